"""How a table is set: its fitted cells, those that span rows, and where a page may not end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from reportgen.document import tree
from reportgen.layout.columns import Columns
from reportgen.layout.measure import MM_PER_POINT
from reportgen.layout.setter import Setter
from reportgen.layout.spans import regular, with_columns
from reportgen.layout.wrapping import Line, Wrapping
from reportgen.mathematics import tree as math
from reportgen.project.template import Align

# In millimetres.
RULE_WEIGHT = 0.2
NOTE_GAP = 2
_SHORT_TABLE = 50
_ROW_PADDING = 2
_TALL_FORMULA_ROOM = 0.7
# The least that any output has between the text of two rows.
ROW_GAP = 0.9
# Shares of the page's height. What is taller is not repeated, not kept on one page, not kept with the row before.
_TALLEST_HEAD, _TALLEST_WHOLE, _TALLEST_LAST_ROW = 0.33, 0.4, 0.15


@dataclass(frozen=True)
class SetCell:
    content: list[tree.Inline]
    align: Align
    width: float  # of the text, in millimetres
    columns: range
    rows: int  # from this one down
    is_covered: bool  # by the cell above
    lines: list[Line]

    @property
    def height(self) -> float:
        return sum(line.height for line in self.lines) + 2 * self.room

    @cached_property
    def room(self) -> float:
        """Above and below the text, beyond the usual. A line's own slack keeps only letters clear of the rules."""
        inlines = list(tree.walk_inlines(self.content))
        formulas = (item.formula for item in inlines if isinstance(item, tree.Math))
        has_picture = any(isinstance(item, tree.InlinePicture) for item in inlines)
        is_tall = has_picture or any(_is_tall(node) for part in formulas for node in math.walk(part))
        return _TALL_FORMULA_ROOM if is_tall else 0


@dataclass(frozen=True)
class SetRow:
    cells: list[SetCell]
    keeps_with_next: bool  # the last row's next is the table's note
    height: float  # of its text, with its share of the cells that span it
    is_loose: bool  # it, or the rows that share a cell with it, may go over a page; so text starts at the top
    may_split: bool  # a page may end inside it

    @property
    def has_spans(self) -> bool:
        return any(cell.rows > 1 or cell.is_covered for cell in self.cells)


@dataclass(frozen=True)
class SetTable:
    columns: Columns
    head: list[SetRow]  # repeated on each page
    body: list[SetRow]
    is_whole: bool  # it moves to the next page rather than split


def set_table(table: tree.Table, setter: Setter) -> SetTable:
    """Neither the head nor the last row stands alone on a page."""
    columns, page = setter.columns(table), setter.page(setter.is_landscape(table))
    table = regular(table)
    cells = _set_cells(table.head + table.body, columns, setter)
    heights, head, last = _heights(cells), len(table.head), len(cells) - 1
    if _total(heights[:head]) > _TALLEST_HEAD * page.text_height:
        head = 0
    is_whole = _total(heights[head:]) <= min(_SHORT_TABLE, _TALLEST_WHOLE * page.text_height)
    holds_last = heights[last] <= _TALLEST_LAST_ROW * page.text_height
    rows = []
    for band in _bands(cells):
        is_loose = _total(heights[band.start : band.stop]) > _TALLEST_WHOLE * page.text_height
        for position in band:
            is_tied = not is_loose and position + 1 in band
            is_bound = is_whole or is_tied or position < head or (position == last - 1 and holds_last)
            keeps = is_bound if position < last else bool(table.note)
            may_split = is_loose and heights[position] > _TALLEST_LAST_ROW * page.text_height
            rows.append(
                SetRow(cells[position], keeps and not may_split, heights[position], is_loose, may_split)
            )
    return SetTable(columns, rows[:head], rows[head:], is_whole)


def start_height(block: tree.Table, table: SetTable, setter: Setter) -> float:
    """The room for a table's caption, head and first rows, or for all of a short one, in millimetres."""
    layout, page = setter.document.layout, setter.page(setter.is_landscape(block))
    height = layout.captions.gap + 2
    if caption := setter.caption(block):
        room = (page.text_width - layout.captions.table_indent) / (layout.text.size * MM_PER_POINT)
        height += setter.ruler.line_count(caption, room) * setter.line_pitch * MM_PER_POINT
    kept = next(
        (count for count, row in enumerate(table.body, 1) if not row.keeps_with_next), len(table.body)
    )
    rows = table.head + table.body[: max(kept, 2)]
    first_lines = (max(sum(line.height for line in cell.lines[:2]) for cell in row.cells) for row in rows)
    return height + _total(
        [start if row.is_loose else row.height for row, start in zip(rows, first_lines, strict=True)]
    )


def _set_cells(rows: list[list[tree.Cell]], columns: Columns, setter: Setter) -> list[list[SetCell]]:
    """From the bottom up, since a cell learns its height from those that it covers."""
    set_rows: list[list[SetCell]] = []
    covered: dict[int, int] = {}
    for row in reversed(rows):
        cells = list(_set_row(row, covered, columns, setter))
        covered = {cell.columns.start: cell.rows for cell in cells if cell.is_covered}
        set_rows.append(cells)
    return set_rows[::-1]


def _set_row(
    row: list[tree.Cell], covered: dict[int, int], columns: Columns, setter: Setter
) -> Iterator[SetCell]:
    """`covered` tells, by column, how many rows below belong to the cell in this one."""
    wrapping = Wrapping(setter.ruler, columns.size)
    for cell, own in with_columns(row):
        width = sum(columns.widths[own.start : own.stop]) - 2 * columns.padding
        content = wrapping.breakable(setter.fitted(cell.content, width, columns.size), width - RULE_WEIGHT)
        rows, lines = 1 + covered.get(own.start, 0), wrapping.lines(content, width - RULE_WEIGHT)
        yield SetCell(content, cell.align, width, own, rows, cell.continues, lines)


def _bands(rows: list[list[SetCell]]) -> Iterator[range]:
    """The runs of rows that share cells."""
    start = 0
    for end, cells in enumerate(rows, 1):
        if all(cell.rows == 1 for cell in cells):
            yield range(start, end)
            start = end


def _heights(rows: list[list[SetCell]]) -> list[float]:
    """What a cell over several rows lacks is shared among them."""
    heights = [max((cell.height for cell in cells if cell.rows == 1), default=0) for cells in rows]
    for start, cells in enumerate(rows):
        for cell in cells:
            if cell.rows > 1 and not cell.is_covered:
                spanned = heights[start : start + cell.rows]
                lack = max(cell.height - sum(spanned) - ROW_GAP * (cell.rows - 1), 0)
                heights[start : start + cell.rows] = [height + lack / cell.rows for height in spanned]
    return heights


def _total(heights: list[float]) -> float:
    return sum(heights) + _ROW_PADDING * len(heights)


def _is_tall(node: math.Node) -> bool:
    return isinstance(node, math.Fraction | math.Grid) or (isinstance(node, math.Operator) and node.is_large)
