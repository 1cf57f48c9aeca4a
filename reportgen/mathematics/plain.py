"""A formula as plain text, for bookmarks, tags and the lettering of a drawing."""

from __future__ import annotations

from typing import assert_never

from reportgen.mathematics import tree
from reportgen.mathematics.commands import COMMANDS
from reportgen.mathematics.spacing import roles_in
from reportgen.mathematics.tree import Formula, Node

_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
# Text fonts have these, and not the signs of mathematics.
_IN_TEXT = str.maketrans("⋅∗", "·*")


def plain_text(formula: Formula) -> str:
    parts = zip(map(_plain, formula), roles_in(formula), strict=True)
    return "".join(f" {text} " if role in ("bin", "rel") else text for text, role in parts).replace("  ", " ")


def _bracketed(formula: Formula) -> str:
    return plain_text(formula) if len(formula) == 1 else f"({plain_text(formula)})"


def _plain(node: Node) -> str:
    match node:
        case tree.Atom():
            return node.text.translate(_IN_TEXT)
        case tree.Text() | tree.Operator():
            return node.text
        case tree.Space():
            return " " if node.mu > 0 else ""
        case tree.Group() | tree.Sized():
            return plain_text(node.body)
        case tree.Marked():
            return "" if "hidden" in COMMANDS[node.command].value else plain_text(node.body)
        case tree.Scripts():
            below = f"_{plain_text(node.below)}" if node.below else ""
            return _plain(node.base) + "′" * node.primes + below + _raised(node.above or ())
        case tree.Fraction():
            return _bracketed(node.above) + ("/" if node.has_bar else " ") + _bracketed(node.below)
        case tree.Root():
            return f"{_raised(node.degree)}√{_bracketed(node.body)}"
        case tree.Fenced():
            return node.left + plain_text(node.body) + node.right
        case tree.Delimiter() | tree.Arrow():
            return node.sign
        case tree.Grid():
            return "; ".join(" ".join(map(plain_text, row)) for row in node.rows)
        case tree.Coloured():
            return _plain(node.node)
        case tree.Reference():
            return node.number.text
        case tree.Tex():
            return plain_text(node.otherwise) if isinstance(node.otherwise, tuple) else ""
        case _:
            assert_never(node)


def _raised(script: Formula) -> str:
    text = plain_text(script)
    return text.translate(_RAISED) if not text.strip("0123456789−") else f"^{_bracketed(script)}"
