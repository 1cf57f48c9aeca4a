"""Loose rows cut into single lines, for an engine that can end a page only between rows."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil

from reportgen.document.tree import Inline
from reportgen.layout.tables import SetCell, SetRow

_LEAST_LINES = 2  # of a row, on either side of the end of a page


@dataclass(frozen=True)
class Strip:
    cells: list[SetCell]  # each with one line at most; a picture in it rises over the strips before
    is_first: bool  # of its row
    is_last: bool
    keeps_with_next: bool


class StripCutter:
    """It takes the rows in order, since the text of a cell that spans them runs on from one to the next."""

    def __init__(self, pitch: float) -> None:
        self._pitch = pitch
        # None is the room for a picture in the line that follows.
        self._waiting: dict[int, tuple[SetCell, list[list[Inline] | None]]] = {}

    def strips(self, row: SetRow) -> Iterator[Strip]:
        for cell in row.cells:
            if not cell.is_covered:
                self._waiting[cell.columns.start] = (cell, list(self._lines(cell)))
        ending = (len(self._waiting[cell.columns.start][1]) for cell in row.cells if cell.rows == 1)
        count = max([1, *ending])
        may_split = row.may_split or count > 4 * _LEAST_LINES
        for number in range(1, count + 1):
            is_bound = not may_split or min(number, count - number) < _LEAST_LINES
            keeps = row.keeps_with_next if number == count else is_bound
            keeps |= any(self._waiting[cell.columns.start][1][:1] == [None] for cell in row.cells)
            yield Strip(list(map(self._next_line, row.cells)), number == 1, number == count, keeps)

    def _lines(self, cell: SetCell) -> Iterator[list[Inline] | None]:
        for line in cell.lines:
            yield from [None] * (ceil(line.height / self._pitch) - 1)
            yield line.content

    def _next_line(self, cell: SetCell) -> SetCell:
        owner, lines = self._waiting[cell.columns.start]
        return replace(cell, align=owner.align, content=(lines.pop(0) if lines else None) or [])
