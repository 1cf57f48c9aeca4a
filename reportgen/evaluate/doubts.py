"""Expressions that are valid, but that the author may well have meant otherwise."""

from collections.abc import Iterator

from reportgen.cache import remembered
from reportgen.diagnostics import Fault
from reportgen.evaluate.scope import Scope
from reportgen.parse import tree

# Metres stand in every note, and so does a coefficient `m`.
_TOO_COMMON = ("m", "м")
_LIKE_DECIMALS = ("1", "2", "3", "4")


@remembered
def _suspects(expr: tree.Expr) -> list[tree.Expr]:
    return [node for node in tree.walk(expr) if isinstance(node, tree.Call) or getattr(node, "unit", None)]


def doubts_in(expr: tree.Expr, scope: Scope) -> Iterator[Fault]:
    for node in _suspects(expr):
        if isinstance(node, tree.Number) and node.unit and not node.unit.bracketed:
            word = node.unit.text
            if scope.find(word) and word not in _TOO_COMMON:
                hint = f"write `{node.figure} * {word}` for the product, or `{node.figure} [{word}]` for the unit"
                yield Fault(
                    f"`{word}` is read as a unit here, but it is also a defined name", hint, span=node.span
                )
        elif isinstance(node, tree.Call) and node.name == "round" and len(node.arguments) == 2:
            step = node.arguments[1].span.text
            if step in _LIKE_DECIMALS:
                hint = f"for decimals write `round(x, {10 ** -int(step):g})`; for this multiple, `round(x, {step}.0)`"
                yield Fault(f"this rounds to a multiple of {step}, not to decimals", hint, span=node.span)
