"""Reads environments: their rows and cells, and what each row says about its number."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from reportgen.diagnostics import NOWHERE, Fault, Span, suggest
from reportgen.mathematics import tree
from reportgen.mathematics.commands import COMMANDS, kind_of, node_of
from reportgen.mathematics.environments import ENVIRONMENTS, GRIDS, Environment
from reportgen.mathematics.lengths import LENGTH
from reportgen.mathematics.spacing import role_of
from reportgen.mathematics.tokens import Stream, Token, written
from reportgen.mathematics.tree import Formula, Grid

# Word's limits for a matrix.
MOST_COLUMNS, MOST_ROWS = 64, 255
_BRACED = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_REPEATED = re.compile(r"\*\{?(\d\d?)\}?(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\w))")

ReadText = Callable[[Token], Formula]


@dataclass(eq=False)
class Numbering:
    labels: list[tuple[str, Span]] = field(default_factory=list)
    tag: str | None = None
    is_bare: bool = False  # the tag has no brackets
    is_refused: bool = False

    @property
    def is_asked(self) -> bool:
        return bool(self.labels) or self.tag is not None

    def set_tag(self, text: str, span: Span, is_bare: bool) -> None:
        if self.tag is not None:
            raise Fault("the formula has two tags", "keep one", span=span)
        if not text.strip():
            raise Fault("the formula's tag is empty", span=span)
        self.tag, self.is_bare = text.strip(), is_bare

    def absorb(self, other: Numbering) -> None:
        self.labels += other.labels
        if other.tag is not None:
            self.set_tag(other.tag, NOWHERE, other.is_bare)


@dataclass
class Line:
    cells: tuple[Formula, ...]
    numbering: Numbering = field(default_factory=Numbering)
    is_text: bool = False
    inner: list[Numbering] = field(default_factory=list)  # of the grids inside it


@dataclass(frozen=True)
class ReadGrid:
    grid: Grid
    lines: list[Line]
    labels_rows: bool  # a label names its row, and not the whole
    numbers_rows: bool


class GridReader:
    def __init__(self, stream: Stream, read_row: Callable[[], Formula]) -> None:
        self._stream = stream
        self._read_row = read_row
        self.numbering = Numbering()  # of the line being read
        self.numberings: list[Numbering] = []  # of every line, at any depth
        self.read: list[ReadGrid] = []

    def lines(self, read_text: ReadText) -> Formula:
        """A formula, which may have several lines with no environment around them."""
        lines, rules = self._lines(read_text, keeps_empty=False)
        if len(lines) == 1 and len(lines[0].cells) == 1:
            return lines[0].cells[0]
        is_aligned = any(len(line.cells) > 1 for line in lines)
        return (self._grid(ENVIRONMENTS["aligned" if is_aligned else "gathered"], lines, rules),)

    def environment(
        self, begin: Token, read_text: ReadText, expect: Callable[[Token, str], Token]
    ) -> Formula:
        stream = self._stream
        name = stream.word(begin)
        environment = ENVIRONMENTS.get(name.removesuffix("*"))
        if environment is None:
            hint = suggest(name, ENVIRONMENTS)
            raise Fault(f"`\\begin{{{name}}}` is not available in a formula", hint, span=begin.span)
        if environment.grid:
            columns = self._columns(begin, name, environment)
            lines, rules = self._lines(read_text, keeps_empty=GRIDS[environment.grid].style != "display")
            for line in lines:
                line.cells = _as_set(line.cells, name, is_first=line is lines[0])
            if environment.numbers_rows:
                lines = [row for line in lines for row in self._numbered_rows(line, environment)]
            grid = self._grid(environment, lines, rules, columns, is_starred=name.endswith("*"))
            is_fenced = environment.left or environment.right
            formula: Formula = (
                tree.Fenced(environment.left, (grid,), environment.right) if is_fenced else grid,
            )
        else:
            formula = self.lines(read_text)
        if stream.next().text != r"\end" or stream.word(expect(begin, r"\end")) != name:
            raise Fault(f"the formula lacks a closing `\\end{{{name}}}`", span=begin.span)
        return formula

    def _numbered_rows(self, line: Line, environment: Environment) -> list[Line]:
        """A `split` has the one number of the row that holds it, and its signs stand under those of `align`."""
        for numbering in line.inner:
            if numbering in self.numberings:
                self.numberings.remove(numbering)
                line.numbering.absorb(numbering)
        match line.cells:
            case ((Grid(environment="aligned") as split,),) if environment.grid == "aligned":
                *first, last = split.rows
                return [*(Line(row, Numbering(is_refused=True)) for row in first), Line(last, line.numbering)]
        return [line]

    def dotted_cells(self, token: Token) -> Formula:
        self._stream.option(token)
        count = self._stream.word(token)
        if not re.fullmatch("[1-9][0-9]?", count):
            raise Fault(f"`{token.text}` in a formula needs a count of columns", span=token.span)
        self._stream.push(
            [Token("&", token.span), Token(r"\cdots", token.span, is_ours=True)] * (int(count) - 1)
        )
        return (node_of(r"\cdots"),)

    def _columns(self, begin: Token, name: str, environment: Environment) -> str:
        """The letters of the columns, with bars for the rules between them."""
        letters = "lcr" if name.endswith("matrix*") else "tbc"
        option = self._take_option(re.compile(f"[{letters}]"))
        if environment.argument == "count":
            self._stream.argument(begin)
        if environment.argument != "columns":
            return option if letters == "lcr" else ""
        typed = self._stream.word(begin).replace(" ", "")
        columns = _REPEATED.sub(lambda found: (found[2] or found[3] or "") * int(found[1]), typed)
        columns = re.sub(rf"[pmb]{_BRACED}", "l", re.sub(rf"[@!<>]{_BRACED}", "", columns)).replace(":", "|")
        if not re.fullmatch("[lcr|]*", columns):
            hint = rf"give a letter `l`, `c` or `r` for each column: `\begin{{{name}}}{{lcr}}`"
            raise Fault(f"cannot read the columns `{typed}` in the formula", hint, span=begin.span)
        return columns

    def _take_option(self, pattern: re.Pattern[str]) -> str:
        """A bracket that holds anything else is the start of a cell."""
        stream = self._stream
        if stream.upcoming_word() != "[":
            return ""
        ahead = stream.waiting[:-24:-1]
        end = next((i for i, token in enumerate(ahead) if token.text == "]"), 0)
        option = written(ahead[:end])[1:].strip()
        if not pattern.fullmatch(option):
            return ""
        del stream.waiting[-end - 1 :]
        return option

    def _lines(self, read_text: ReadText, keeps_empty: bool) -> tuple[list[Line], set[int]]:
        stream, outer = self._stream, self.numbering
        lines: list[Line] = []
        rules: set[int] = set()
        while True:
            self.numbering = Numbering()
            self.numberings.append(self.numbering)
            while kind_of(stream.next().text) in ("rule", "intertext"):
                if kind_of((token := stream.take()).text) == "rule":
                    rules.add(len(lines))
                elif words := read_text(token):
                    lines.append(Line((words,), is_text=True))
            known = len(self.numberings)
            cells = [self._read_row()]
            while stream.takes("&"):
                cells.append(self._read_row())
            ends_row = COMMANDS.get(stream.next().text) is COMMANDS["\\\\"]
            goes_on = ends_row or kind_of(stream.next().text) == "intertext"
            if any(cells) or not (lines or goes_on) or (keeps_empty and (goes_on or cells[1:])):
                lines.append(Line(tuple(cells), self.numbering, inner=self.numberings[known:]))
            elif lines and self.numbering.is_asked:
                self.numberings.remove(self.numbering)
                lines[-1].numbering.absorb(self.numbering)
            if not goes_on:
                break
            if ends_row:
                stream.take()
                if stream.upcoming() == "*":
                    stream.take()
                self._take_option(LENGTH)
        self.numbering = outer
        return lines, rules

    def _grid(
        self,
        environment: Environment,
        lines: list[Line],
        rules: set[int],
        columns: str = "",
        is_starred: bool = False,
    ) -> Grid:
        width = max(len(line.cells) for line in lines)
        if width > MOST_COLUMNS or len(lines) > MOST_ROWS:
            raise Fault(f"a grid in a formula can have at most {MOST_ROWS} rows and {MOST_COLUMNS} columns")
        sides = columns.replace("|", "") or environment.columns
        if environment.argument == "columns":
            sides = sides.ljust(width, sides[-1])[:width]
        before_bars = (len(columns[:i].replace("|", "")) for i, letter in enumerate(columns) if letter == "|")
        bars = tuple(sorted({min(count, width) for count in before_bars}))
        grid = Grid(environment.grid, tuple(line.cells for line in lines), sides, bars, tuple(sorted(rules)))
        self.read.append(
            ReadGrid(grid, lines, environment.numbers_rows, environment.numbers_rows and not is_starred)
        )
        return grid


def _as_set(cells: tuple[Formula, ...], environment: str, is_first: bool) -> tuple[Formula, ...]:
    if environment.startswith("eqnarray") and cells[1:]:
        return (cells[0], tree.joined(cells[1:]))
    # The sign that opens a continued line still stands between two terms.
    if environment.startswith("multline") and not is_first and cells[0] and role_of(cells[0][0]) == "bin":
        return ((tree.EMPTY, *cells[0]), *cells[1:])
    return cells
