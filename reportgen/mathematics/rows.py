"""A row of nodes while it is read: scripts, limits, sizes and colours find their owners here."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from itertools import groupby

from reportgen.diagnostics import Fault
from reportgen.mathematics import tree
from reportgen.mathematics.commands import node_of
from reportgen.mathematics.spacing import role_of
from reportgen.mathematics.tokens import Token
from reportgen.mathematics.tree import Formula, Limits, Node, Scripts, Style

_PRIME = node_of(r"\prime")
_RINGS = ((node_of(r"\circ"),), (tree.DEGREE,))


@dataclass
class Row:
    nodes: list[Node] = field(default_factory=list)
    # By the position from which each holds. They wait for the end, since a script may still join the last node.
    _styles: dict[int, Style] = field(default_factory=dict)
    _colours: dict[int, str] = field(default_factory=dict)

    def set_style(self, style: Style) -> None:
        self._styles[len(self.nodes)] = style

    def set_colour(self, colour: str) -> None:
        self._colours[len(self.nodes)] = colour

    def set_limits(self, limits: Limits) -> None:
        last = self.nodes[-1] if self.nodes else None
        base = last.base if isinstance(last, Scripts) else last
        if isinstance(base, tree.Operator) or (isinstance(base, tree.Group) and base.role == "op"):
            base = replace(base, limits=limits)
            self.nodes[-1] = replace(last, base=base) if isinstance(last, Scripts) else base

    def add_script(self, sign: Token, script: Formula) -> None:
        scripts = self._take_base()
        if (scripts.above if sign.text == "^" else scripts.below) is not None:
            raise _doubled(sign)
        if sign.text == "_":
            self.nodes.append(replace(scripts, below=script))
            return
        primes = 0
        while script and (count := _primes_in(script[0])):
            primes, script = primes + count, script[1:]
        above = script if script or not primes else None
        self.nodes.append(replace(scripts, above=above, primes=scripts.primes + primes))

    def add_primes(self, sign: Token, count: int) -> None:
        scripts = self._take_base()
        if scripts.above is not None:
            raise _doubled(sign)
        self.nodes.append(replace(scripts, primes=scripts.primes + count))

    def add_value(self, value: Formula, is_raised: bool) -> None:
        """Typed by hand, a negative value after a sign, or one with a unit under a power, would get brackets."""
        is_negative = value[:1] == (tree.MINUS,)
        first = value[0].base if value and isinstance(value[0], Scripts) else value[0] if value else None
        is_number = is_negative or (isinstance(first, tree.Atom) and first.is_number)
        follows_sign = bool(self.nodes) and (role_of(self.nodes[-1]) == "bin" or self.nodes[-1] == tree.SLASH)
        if (is_number and is_raised and len(value) > 1) or (is_negative and follows_sign):
            value = (tree.OPENING, *value, tree.CLOSING)
        self.nodes += value

    def _take_base(self) -> Scripts:
        if not self.nodes or isinstance(self.nodes[-1], tree.Space):
            return Scripts(tree.EMPTY)
        last = self.nodes.pop()
        return last if isinstance(last, Scripts) else Scripts(last)

    def formula(self) -> Formula:
        styled: list[tuple[Style | None, Node]] = []
        style, colour = None, ""
        for position, node in enumerate(self.nodes):
            style, colour = self._styles.get(position, style), self._colours.get(position, colour)
            for part in _with_degree_sign(node):
                is_coloured = colour and not isinstance(part, tree.Coloured | tree.Space)
                styled.append((style, tree.Coloured(colour, part) if is_coloured else part))
        nodes: list[Node] = []
        for style, run in groupby(styled, lambda pair: pair[0]):
            body = tuple(node for _, node in run)
            nodes += [tree.Sized(style, body)] if style else body
        return tuple(nodes)


def _with_degree_sign(node: Node) -> Formula:
    """A raised ring is how LaTeX spells the degree sign."""
    if isinstance(node, Scripts) and node.above in _RINGS and node.below is None and not node.primes:
        if node.base == tree.EMPTY:
            return (tree.DEGREE,)
        if role_of(node.base) in ("ord", "close", "inner"):
            return (node.base, tree.DEGREE)
    return (node,)


def _primes_in(node: Node) -> int:
    if isinstance(node, Scripts) and node == Scripts(tree.EMPTY, primes=node.primes):
        return node.primes
    return int(node == _PRIME)


def _doubled(sign: Token) -> Fault:
    what = "subscripts" if sign.text == "_" else "superscripts"
    hint = "show with braces what belongs to what: `{a_b}_c` or `a_{b_c}`"
    return Fault(f"the formula has two {what} on one sign", hint, span=sign.span)
