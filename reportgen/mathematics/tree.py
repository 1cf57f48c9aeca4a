"""The nodes of a formula. The parser and our own printer both build them, and every output is written from them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, Protocol, assert_never

from reportgen.diagnostics import NOWHERE, Fault, Span

# TeX's classes, which decide the gaps between neighbours.
Role = Literal["ord", "op", "bin", "rel", "open", "close", "punct", "inner"]
Style = Literal["display", "text", "script", "scriptscript"]
# When an operator's scripts stand above and below it.
Limits = Literal["never", "display", "always"]


@dataclass(frozen=True, slots=True)
class Atom:
    """A sign, a letter or a number; in an alphabet of the text font, a whole word."""

    text: str
    role: Role = "ord"
    alphabet: str = ""  # its command, such as `\mathrm`
    is_bold: bool = False
    span: Span = field(default=NOWHERE, compare=False, repr=False)

    @property
    def is_number(self) -> bool:
        return "0" <= self.text[0] <= "9"


@dataclass(frozen=True, slots=True)
class Text:
    text: str
    is_italic: bool = False
    is_bold: bool = False
    is_code: bool = False
    span: Span = field(default=NOWHERE, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Space:
    mu: float  # eighteenths of an em


@dataclass(frozen=True, slots=True)
class Operator:
    """A function's name, or a large sign such as ∑."""

    text: str
    limits: Limits = "never"
    is_large: bool = False


@dataclass(frozen=True, slots=True)
class Group:
    body: Formula = ()
    role: Role = "ord"
    limits: Limits = "never"


@dataclass(frozen=True, slots=True)
class Scripts:
    base: Node
    below: Formula | None = None
    above: Formula | None = None
    primes: int = 0


@dataclass(frozen=True, slots=True)
class Fraction:
    above: Formula
    below: Formula
    style: Style | None = None
    has_bar: bool = True


@dataclass(frozen=True, slots=True)
class Root:
    body: Formula
    degree: Formula = ()


@dataclass(frozen=True, slots=True)
class Fenced:
    """Between brackets that grow with the body. Either may be empty."""

    left: str
    body: Formula
    right: str


@dataclass(frozen=True, slots=True)
class Delimiter:
    """A bracket of size 1 to 4, or of size 0: as tall as the fences around it."""

    sign: str
    size: int
    role: Role = "ord"


@dataclass(frozen=True, slots=True)
class Marked:
    """With an accent, a line, a brace or a box. The command's row has the form for each output."""

    command: str
    body: Formula


@dataclass(frozen=True, slots=True)
class Arrow:
    """As long as its labels."""

    sign: str
    above: Formula = ()
    below: Formula = ()


@dataclass(frozen=True, slots=True)
class Grid:
    environment: str
    rows: tuple[tuple[Formula, ...], ...]
    columns: str  # l, c or r for each; the letters repeat if there are more columns
    column_rules: tuple[int, ...] = ()  # how many columns stand before each rule
    row_rules: tuple[int, ...] = ()

    @property
    def width(self) -> int:
        return max(map(len, self.rows))

    def side(self, column: int) -> str:
        return self.columns[column % len(self.columns)]


@dataclass(frozen=True, slots=True)
class Sized:
    style: Style
    body: Formula


@dataclass(frozen=True, slots=True)
class Coloured:
    """One node, so that a colour changes no gap and no line break."""

    colour: str  # as RRGGBB
    node: Node


class Numbered(Protocol):
    @property
    def text(self) -> str: ...


@dataclass(frozen=True, slots=True)
class Reference:
    """A number that is known only when the whole note is."""

    number: Numbered


@dataclass(frozen=True, slots=True)
class Tex:
    """A part of a LaTeX note that XeLaTeX gets as typed."""

    latex: str
    otherwise: Formula | Fault = field(compare=False)  # what the other outputs set, or report

    def stand_in(self) -> Formula:
        if isinstance(self.otherwise, Fault):
            raise self.otherwise
        return self.otherwise


Node = (
    Atom
    | Text
    | Space
    | Operator
    | Group
    | Scripts
    | Fraction
    | Root
    | Fenced
    | Delimiter
    | Marked
    | Arrow
    | Grid
    | Sized
    | Coloured
    | Reference
    | Tex
)
Formula = tuple[Node, ...]

EMPTY = Group()
WORD_SPACE = Space(4.5)
MINUS, PLUS, EQUALS = Atom("−", "bin"), Atom("+", "bin"), Atom("=", "rel")
DOT, TIMES, SLASH = Atom("⋅", "bin"), Atom("×", "bin"), Atom("/")
COMMA, SEMICOLON, DEGREE = Atom(",", "punct"), Atom(";", "punct"), Atom("°")
OPENING, CLOSING = Atom("(", "open"), Atom(")", "close")


def joined(parts: Iterable[Iterable[Node]], *separator: Node) -> Formula:
    nodes: list[Node] = []
    for position, part in enumerate(parts):
        if position:
            nodes += separator
        nodes += part
    return tuple(nodes)


def number(digits: str) -> Formula:
    return (MINUS, Atom(digits[1:])) if digits.startswith("-") else (Atom(digits),)


def scripted(formula: Formula, below: Formula | None = None, above: Formula | None = None) -> Formula:
    """With scripts on its last node, beside any that it has."""
    last = formula[-1] if formula else EMPTY
    if not isinstance(last, Scripts):
        last = Scripts(last, below, above)
    elif (below and last.below) or (above and last.above):
        last = Scripts(Group((last,)), below, above)
    else:
        last = replace(last, below=below or last.below, above=above or last.above)
    return (*formula[:-1], last)


def parts_of(node: Node) -> tuple[Formula, ...]:
    match node:
        case Atom() | Text() | Space() | Operator() | Delimiter() | Reference() | Tex():
            return ()
        case Scripts():
            return ((node.base,), node.below or (), node.above or ())
        case Fraction() | Arrow():
            return (node.above, node.below)
        case Group() | Fenced() | Marked() | Sized():
            return (node.body,)
        case Root():
            return (node.degree, node.body)
        case Grid():
            return tuple(cell for row in node.rows for cell in row)
        case Coloured():
            return ((node.node,),)
        case _:
            assert_never(node)


def walk(formula: Formula) -> Iterator[Node]:
    """Every node, in reading order."""
    waiting = list(reversed(formula))
    while waiting:
        node = waiting.pop()
        yield node
        if not isinstance(node, Atom):
            for part in reversed(parts_of(node)):
                waiting += reversed(part)


def on_the_line(formula: Formula, change: Callable[[Node], Node]) -> Formula:
    """With each node changed that is not in a script, a matrix or a size of its own; inner nodes first."""

    def changed(node: Node) -> Node:
        match node:
            case Atom() | Text() | Space() | Operator() | Delimiter() | Reference() | Tex():
                pass
            case Grid(environment="cases"):
                rows = tuple(tuple(on_the_line(cell, change) for cell in row) for row in node.rows)
                node = replace(node, rows=rows)
            case Arrow() | Grid() | Sized():
                pass
            case Scripts():
                node = Scripts(changed(node.base), node.below, node.above, node.primes)
            case Fraction():
                node = replace(
                    node, above=on_the_line(node.above, change), below=on_the_line(node.below, change)
                )
            case Group() | Fenced() | Marked() | Root():
                node = replace(node, body=on_the_line(node.body, change))
            case Coloured():
                node = Coloured(node.colour, changed(node.node))
            case _:
                assert_never(node)
        return change(node)

    return tuple(map(changed, formula))


def full_size(formula: Formula) -> Formula:
    """A fraction inside a fraction, or in a table's cell, would otherwise be too small to key in."""

    def enlarged(node: Node) -> Node:
        return replace(node, style="display") if isinstance(node, Fraction) and not node.style else node

    return on_the_line(formula, enlarged)
