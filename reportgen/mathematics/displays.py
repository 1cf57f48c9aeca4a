"""A formula on lines of its own, cut into as many parts as it needs numbers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from reportgen.mathematics.environments import GRIDS
from reportgen.mathematics.grids import Line, Numbering, ReadGrid
from reportgen.mathematics.parser import Parser, Reading
from reportgen.mathematics.tokens import Token
from reportgen.mathematics.tree import Formula, Grid


@dataclass(frozen=True)
class Display:
    formula: Formula
    numbering: Numbering
    among: Grid | None = None  # the rows that it is some of, and stays aligned with
    is_text: bool = False  # words between the rows


def parse_display(tokens: Sequence[Token], reading: Reading, numbers_all: bool) -> list[Display]:
    """Nothing, if the tokens only define macros."""
    parser = Parser(tokens, reading)
    formula = parser.whole()
    read = next((item for item in parser.grids.read if formula and item.grid is formula[0]), None)
    if read is None or not _is_cut(read, numbers_all):
        return [Display(formula, _united(parser.grids.numberings))] if formula else []
    among = replace(
        read.grid, rows=tuple(line.cells for line in read.lines if not line.is_text), row_rules=()
    )
    displays: list[Display] = []
    waiting: list[Line] = []
    for position, line in enumerate(read.lines):
        if line.is_text:
            displays.append(Display(line.cells[0], line.numbering, is_text=True))
            continue
        waiting.append(line)
        following = read.lines[position + 1 : position + 2]
        has_number = line.numbering.is_asked or (
            numbers_all and read.numbers_rows and not line.numbering.is_refused
        )
        if has_number or not following or following[0].is_text:
            displays.append(
                Display((replace(among, rows=tuple(item.cells for item in waiting)),), line.numbering, among)
            )
            waiting = []
    own = {id(line.numbering) for line in read.lines}
    last = displays[-1]
    last.numbering.absorb(_united([item for item in parser.grids.numberings if id(item) not in own]))
    return [*displays[:-1], replace(last, formula=last.formula + formula[1:])]


def _is_cut(read: ReadGrid, numbers_all: bool) -> bool:
    if GRIDS[read.grid.environment].style != "display" or len(read.lines) == 1 or read.lines[-1].is_text:
        return False
    asked = sum(line.numbering.is_asked for line in read.lines)
    has_text = any(line.is_text for line in read.lines)
    # One label anywhere in an `aligned` names the whole of it.
    return has_text or asked > 1 or (read.labels_rows and asked == 1) or (read.numbers_rows and numbers_all)


def _united(numberings: list[Numbering]) -> Numbering:
    whole = Numbering()
    for numbering in numberings:
        whole.absorb(numbering)
    return whole
