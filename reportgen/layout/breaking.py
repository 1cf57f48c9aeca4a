"""Breaks a formula that is too wide: at a relation first, then at a sum, then at a product."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from reportgen.layout.formula_width import FENCE
from reportgen.layout.measure import Ruler
from reportgen.mathematics import tree
from reportgen.mathematics.commands import COMMAND_OF, node_of
from reportgen.mathematics.spacing import gaps_in, is_middle, role_of, roles_in
from reportgen.mathematics.tree import Atom, Formula, Node, Style
from reportgen.system.cache import remembered

# What a break costs, by the sign it falls on; each level of brackets adds to it.
_COST_OF_A_WIDE_SPACE, _COST_OF_A_RELATION, _COST_OF_A_SUM = 0, 2, 40
_COSTS: dict[Node, float] = {
    tree.EQUALS: 12,
    tree.SEMICOLON: 30,
    tree.COMMA: 60,
    tree.SLASH: 120,
    tree.DOT: 170,
    tree.TIMES: 170,
}
_COST_OF_A_LINE = 100
_COST_OF_A_BRACKET = 45
# A line that ends inside a link should not also hold the start of that link's neighbour.
_COST_OF_MIXING = 160
_SIGN_WIDTH = 1.35
_TALL_FENCE = 3
_HALF = (Atom("1"), tree.SLASH, Atom("2"))
_COLON = node_of(":")


@dataclass
class _Piece:
    node: Node
    width: float
    cost: float | None = None  # of breaking at this piece, if it is a sign that allows it

    @property
    def is_link(self) -> bool:
        return self.cost is not None and self.cost <= _COSTS[tree.EQUALS]


@dataclass
class _Flattener:
    ruler: Ruler
    room: float
    style: Style
    pieces: list[_Piece] = field(default_factory=list)

    def add(self, formula: Formula, depth: int) -> None:
        gaps = [*gaps_in(formula, self.style), 0]
        roles = roles_in(formula)
        follows_operand = False
        for position, node in enumerate(formula):
            role = roles[position]
            width = self.ruler.widths.node(node, self.style)
            if not self._opened(node, width, depth):
                if isinstance(node, Atom) and role in ("open", "close"):
                    depth = max(0, depth + (1 if role == "open" else -1))
                cost = _cost(node, role, formula[position + 1 : position + 2])
                if cost is not None and (follows_operand or role is None):
                    cost += depth * _COST_OF_A_BRACKET
                else:
                    cost = None
                self.pieces.append(_Piece(node, width, cost))
            # A sign takes the gaps on both sides of it away with it.
            after = roles[position + 1] if position + 1 < len(formula) else None
            own = gaps[position] if role in ("bin", "rel") else 0
            self.pieces[-1].width += (own + (0 if after in ("bin", "rel") else gaps[position + 1])) / 18
            if role:
                follows_operand = role not in ("bin", "rel", "open", "punct") and node != tree.SLASH

    def _opened(self, node: Node, width: float, depth: int) -> bool:
        """Spell a wide node out along the line, so that it can be broken."""
        base = node.base if isinstance(node, tree.Scripts) else node
        if isinstance(base, tree.Fenced) and width > self.room / 2 and not _has_grid(base.body):
            self._fenced(base, depth, node if isinstance(node, tree.Scripts) else None)
        elif width <= self.room:
            return False
        elif isinstance(node, tree.Fraction) and node.has_bar:
            self._linear_fraction(node, depth)
        elif isinstance(node, tree.Root) and not node.degree:
            self._fenced(tree.Fenced("(", node.body, ")"), depth, tree.Scripts(tree.EMPTY, above=_HALF))
        elif isinstance(node, tree.Group) and node.role == "ord" and node.body:
            self.add(node.body, depth)
        else:
            return False
        return True

    def _fenced(self, fenced: tree.Fenced, depth: int, scripts: tree.Scripts | None = None) -> None:
        """A bracket that grows cannot be closed on another line, so both get a fixed size."""
        is_tall = self.style == "display" and any(map(_is_tall, tree.walk(fenced.body)))

        def fixed(sign: str, role: tree.Role) -> Node:
            if not sign:
                return tree.Group((), role)
            if is_tall or Atom(sign, role) not in COMMAND_OF:
                return tree.Delimiter(sign, _TALL_FENCE if is_tall else 1, role)
            return Atom(sign, role)

        self.pieces.append(_Piece(fixed(fenced.left, "open"), FENCE + 0.1))
        self.add(
            tuple(fixed(node.sign, "ord") if is_middle(node) else node for node in fenced.body), depth + 1
        )
        closing = fixed(fenced.right, "close")
        if scripts:
            closing = replace(scripts, base=closing)
        self.pieces.append(_Piece(closing, self.ruler.widths.node(closing, self.style) + 0.1))

    def _linear_fraction(self, fraction: tree.Fraction, depth: int) -> None:
        self._fenced(tree.Fenced("(", fraction.above, ")"), depth)
        self.pieces.append(_Piece(tree.SLASH, 0.5, _COSTS[tree.SLASH] + depth * _COST_OF_A_BRACKET))
        if len(fraction.below) == 1 and isinstance(
            fraction.below[0], Atom | tree.Scripts | tree.Fenced | tree.Root
        ):
            self.add(fraction.below, depth)
        else:
            self._fenced(tree.Fenced("(", fraction.below, ")"), depth)


def _cost(node: Node, role: tree.Role | None, following: Formula) -> float | None:
    if isinstance(node, tree.Space):
        return _COST_OF_A_WIDE_SPACE if node.mu >= 18 else None
    sign = node.node if isinstance(node, tree.Coloured) else node
    if not isinstance(sign, Atom) or sign == _COLON:
        return None
    # A power of ten is part of its number.
    if (
        sign == tree.DOT
        and following
        and isinstance(following[0], tree.Scripts)
        and following[0].base == Atom("10")
    ):
        return None
    if sign == tree.COMMA and following and isinstance(following[0], tree.Space):
        return _COST_OF_A_RELATION
    if role == "rel":
        return _COSTS.get(sign, _COST_OF_A_RELATION)
    return _COSTS.get(sign, _COST_OF_A_SUM if role == "bin" else None)


def _is_tall(node: Node) -> bool:
    return isinstance(node, tree.Fraction | tree.Grid) or (isinstance(node, tree.Operator) and node.is_large)


def _has_grid(body: Formula) -> bool:
    """Its brackets could be of any height."""
    return any(isinstance(node, tree.Grid) and node.environment != "subarray" for node in tree.walk(body))


def break_formula(
    formula: Formula, room: float, ruler: Ruler, repeat_sign: bool, style: Style = "display"
) -> list[Formula]:
    """The lines of a formula, each at most `room` ems wide if any break allows it."""
    if ruler.formula(formula, style) <= room:
        return [formula]
    return list(_broken(formula, room, ruler, repeat_sign, style))


@remembered
def _broken(formula: Formula, room: float, ruler: Ruler, repeat_sign: bool, style: Style) -> list[Formula]:
    if len(formula) == 1 and isinstance(sized := formula[0], tree.Sized):
        return [
            (replace(sized, body=line),)
            for line in _broken(sized.body, room, ruler, repeat_sign, sized.style)
        ]
    flattener = _Flattener(ruler, room - 2 * _SIGN_WIDTH, style)
    flattener.add(formula, 0)
    pieces = flattener.pieces
    breaks = _cheapest_breaks(pieces, room)
    lines = []
    for start, end in zip([-1, *breaks], [*breaks, len(pieces)], strict=True):
        line = [piece.node for piece in pieces[start + 1 : end]]
        if start >= 0:
            if line[:1] == [tree.WORD_SPACE]:
                del line[0]
            if sign := _repeated(pieces[start].node):
                line[:0] = [tree.EMPTY, sign]
        if end < len(pieces):
            if role_of(pieces[end].node) == "punct":
                line.append(pieces[end].node)
            elif repeat_sign and (sign := _repeated(pieces[end].node)):
                line += [sign, tree.EMPTY]
        if line:
            lines.append(tuple(line))
    return lines


def _repeated(sign: Node) -> Node | None:
    """The sign with which the next line opens."""
    if isinstance(sign, tree.Space) or role_of(sign) == "punct":
        return None
    return tree.TIMES if sign == tree.DOT else sign


def _cheapest_breaks(pieces: list[_Piece], room: float) -> list[int]:
    places = [-1, *(i for i, piece in enumerate(pieces) if piece.cost is not None), len(pieces)]
    before = [0.0]
    for piece in pieces:
        before.append(before[-1] + piece.width)
    # The `=` after a short symbol stays with what follows it.
    links = [i for i, piece in enumerate(pieces) if piece.is_link and before[i] > room / 5]
    best: dict[int, tuple[float, list[int]]] = {-1: (0, [])}
    for position, end in enumerate(places[1:], 1):
        options: list[tuple[float, list[int]]] = []
        for start in reversed(places[:position]):
            signs = [pieces[i] for i in (start, end) if 0 <= i < len(pieces)]
            width = before[end] - before[start + 1] + _SIGN_WIDTH * len(signs)
            if width > room and options:
                break
            cost = _COST_OF_A_LINE + 1000 * max(0, width - room) + 10 * (1 - min(width / room, 1)) ** 2
            ends_inside_link = end < len(pieces) and not pieces[end].is_link
            if ends_inside_link and any(start < i < end for i in links):
                cost += _COST_OF_MIXING
            if end < len(pieces):
                cost += pieces[end].cost or 0
                if before[end] <= room / 5:
                    cost += _COST_OF_A_LINE
            options.append((best[start][0] + cost, [*best[start][1], end]))
        best[end] = min(options)
    return best[len(pieces)][1][:-1]
