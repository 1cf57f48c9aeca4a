"""How a table is set: its fitted cells, those that span rows, and where a page may not end."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from reportgen.document import tree
from reportgen.layout.columns import Columns
from reportgen.layout.measure import MM_PER_POINT
from reportgen.layout.setter import SINGLE_SPACING, Setter
from reportgen.mathematics import tree as math
from reportgen.project.template import Align

# In millimetres.
RULE_WEIGHT = 0.2
NOTE_GAP = 2
_SHORT_TABLE = 50
_ROW_PADDING = 2
_TALL_FORMULA_ROOM = 0.7
# More rows than this are never short, so the rest need no measuring.
_MOST_SHORT_ROWS = 12


@dataclass(frozen=True)
class SetCell:
    content: list[tree.Inline]
    align: Align
    width: float  # of the text, in millimetres
    columns: range
    rows: int  # from this one down
    is_covered: bool  # by the cell above

    @property
    def room(self) -> float:
        """Above and below the text, beyond the usual. A line's own slack keeps only letters clear of the rules."""
        formulas = (item.formula for item in tree.walk_inlines(self.content) if isinstance(item, tree.Math))
        return (
            _TALL_FORMULA_ROOM if any(_is_tall(node) for part in formulas for node in math.walk(part)) else 0
        )


@dataclass(frozen=True)
class SetRow:
    cells: list[SetCell]
    keeps_with_next: bool  # the last row's next is the table's note


@dataclass(frozen=True)
class SetTable:
    columns: Columns
    head: list[SetRow]  # repeated on each page
    body: list[SetRow]
    is_whole: bool  # it moves to the next page rather than split


def set_table(table: tree.Table, setter: Setter) -> SetTable:
    """Neither the head nor the last row stands alone on a page."""
    columns, is_whole = setter.columns(table), _is_short(table, setter)
    rows = []
    all_cells = _set_cells(table.head + table.body, columns, setter)
    last = len(all_cells) - 1
    for position, cells in enumerate(all_cells):
        is_bound = is_whole or position < len(table.head) or position == last - 1
        rows.append(SetRow(cells, keeps_with_next=is_bound if position < last else bool(table.note)))
    return SetTable(columns, rows[: len(table.head)], rows[len(table.head) :], is_whole)


def start_height(table: tree.Table, setter: Setter) -> float:
    """The room for a table's caption, head and first rows, or for all of a short one, in millimetres."""
    layout = setter.document.layout
    height = layout.captions.gap + 2
    if caption := setter.caption(table):
        room = (layout.page.text_width - layout.captions.table_indent) / (layout.text.size * MM_PER_POINT)
        height += setter.ruler.line_count(caption, room) * setter.line_pitch * MM_PER_POINT
    rows = table.head + (table.body if _is_short(table, setter) else table.body[:2])
    return height + _height(rows, setter.columns(table), setter)


def line_count(cell: SetCell, columns: Columns, setter: Setter) -> int:
    return setter.ruler.line_count(cell.content, cell.width / (columns.size * MM_PER_POINT))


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
    starts = accumulate((cell.columns for cell in row), initial=0)
    for cell, start in zip(row, starts, strict=False):
        end = start + cell.columns
        width = sum(columns.widths[start:end]) - 2 * columns.padding
        content = setter.fitted(cell.content, width, columns.size)
        yield SetCell(
            content, cell.align, width, range(start, end), 1 + covered.get(start, 0), cell.continues
        )


def _is_tall(node: math.Node) -> bool:
    return isinstance(node, math.Fraction | math.Grid) or (isinstance(node, math.Operator) and node.is_large)


def _is_short(table: tree.Table, setter: Setter) -> bool:
    return _height(table.body[:_MOST_SHORT_ROWS], setter.columns(table), setter) <= _SHORT_TABLE


def _height(rows: list[list[tree.Cell]], columns: Columns, setter: Setter) -> float:
    pitch = columns.size * MM_PER_POINT * SINGLE_SPACING
    return sum(
        max(line_count(cell, columns, setter) * pitch + 2 * cell.room for cell in cells) + _ROW_PADDING
        for cells in _set_cells(rows, columns, setter)
    )
