"""TeX's rules for the gaps in a formula and the sizes of its parts. Whatever is not TeX follows them from here."""

from __future__ import annotations

from typing import TypeGuard, assert_never

from reportgen.mathematics import tree
from reportgen.mathematics.commands import COMMANDS
from reportgen.mathematics.tree import Formula, Limits, Node, Role, Style

_ROLES: tuple[Role, ...] = ("ord", "op", "bin", "rel", "open", "close", "punct", "inner")
# In mu, by the left neighbour and then the right one. A negative gap holds only outside scripts.
_ROWS = (
    (0, 3, -4, -5, 0, 0, 0, -3),
    (3, 3, 0, -5, 0, 0, 0, -3),
    (-4, -4, 0, 0, -4, 0, 0, -4),
    (-5, -5, 0, 0, -5, 0, 0, -5),
    (0, 0, 0, 0, 0, 0, 0, 0),
    (0, 3, -4, -5, 0, 0, 0, -3),
    (-3, -3, 0, -3, -3, -3, -3, -3),
    (-3, 3, -4, -5, -3, 0, -3, -3),
)
_GAPS = {
    (left, right): gap
    for left, row in zip(_ROLES, _ROWS, strict=True)
    for right, gap in zip(_ROLES, row, strict=True)
}
IN_SCRIPT: dict[Style, Style] = {
    "display": "script",
    "text": "script",
    "script": "scriptscript",
    "scriptscript": "scriptscript",
}
IN_FRACTION: dict[Style, Style] = IN_SCRIPT | {"display": "text"}


def role_of(node: Node) -> Role:
    match node:
        case tree.Atom() | tree.Group() | tree.Delimiter():
            return node.role
        case tree.Scripts():
            return role_of(node.base)
        case tree.Text() | tree.Space() | tree.Fraction() | tree.Root() | tree.Grid() | tree.Sized():
            return "ord"
        case tree.Reference() | tree.Tex():
            return "ord"
        case tree.Operator():
            return "op"
        case tree.Fenced():
            return "inner"
        case tree.Marked():
            return "op" if COMMANDS[node.command].kind == "brace" else "ord"
        case tree.Arrow():
            return "rel"
        case tree.Coloured():
            return role_of(node.node)
        case _:
            assert_never(node)


def roles_in(formula: Formula) -> list[Role | None]:
    """As they turn out in their places: a sign that lacks an operand is ordinary. A space has none."""
    roles: list[Role | None] = []
    last = -1
    for position, node in enumerate(formula):
        if isinstance(node, tree.Space):
            roles.append(None)
            continue
        role = role_of(node)
        before = roles[last] if last >= 0 else "open"
        if role == "bin" and before in ("bin", "op", "rel", "open", "punct"):
            role = "ord"
        elif before == "bin" and (role in ("rel", "close", "punct") or is_middle(node)):
            roles[last] = "ord"
        roles.append("open" if is_middle(node) else role)
        last = position
    if last >= 0 and roles[last] == "bin":
        roles[last] = "ord"
    return roles


def is_middle(node: Node) -> TypeGuard[tree.Delimiter]:
    """A `\\middle` closes what is before it and opens what follows."""
    return isinstance(node, tree.Delimiter) and not node.size


def gaps_in(formula: Formula, style: Style) -> list[float]:
    """The gap before each node, in mu."""
    is_small = style in ("script", "scriptscript")
    gaps: list[float] = []
    before: Role | None = None
    for node, role in zip(formula, roles_in(formula), strict=True):
        gap = _GAPS[before, "close" if is_middle(node) else role] if before and role else 0
        gaps.append(0 if is_small and gap < 0 else abs(gap))
        before = role or before
    return gaps


def limits_of(base: Node) -> Limits:
    if isinstance(base, tree.Coloured):
        return limits_of(base.node)
    if isinstance(base, tree.Operator | tree.Group):
        return base.limits
    return "always" if isinstance(base, tree.Marked) and role_of(base) == "op" else "never"


def has_limits(base: Node, style: Style) -> bool:
    """Whether its scripts stand above and below it."""
    return limits_of(base) in ("always", style)
