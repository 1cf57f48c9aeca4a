"""Word tables: the note's own, and the invisible one that puts a number beside a formula."""

from __future__ import annotations

from collections.abc import Sequence

from reportgen.document import tree
from reportgen.export.word.markup import aligned, paragraph, size, tag, twips, value
from reportgen.export.word.styles import KEEP
from reportgen.export.word.text import InlineWriter
from reportgen.layout.columns import Columns

_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_CELL_MARGIN = 0.8


def _table(widths: Sequence[float], rows: list[str], padding: float, is_ruled: bool) -> str:
    margins = {
        "top": _CELL_MARGIN * is_ruled,
        "left": padding,
        "bottom": _CELL_MARGIN * is_ruled,
        "right": padding,
    }
    properties = (
        tag("tblW", w=sum(map(twips, widths)), type="dxa"),
        tag("tblBorders", *(tag(side, val="single", sz=4, space=0, color="000000") for side in _SIDES))
        * is_ruled,
        tag("tblLayout", type="fixed"),
        tag("tblCellMar", *(tag(side, w=twips(margin), type="dxa") for side, margin in margins.items())),
    )
    grid = tag("tblGrid", *(tag("gridCol", w=twips(width)) for width in widths))
    return tag("tbl", tag("tblPr", *properties), grid, *rows)


def _cell(width: float, content: str, *properties: str) -> str:
    return tag(
        "tc",
        tag("tcPr", tag("tcW", w=twips(width), type="dxa"), *properties, value("vAlign", "center")),
        content,
    )


def side_by_side(widths: Sequence[float], paragraphs: Sequence[str]) -> str:
    cells = (_cell(width, content) for width, content in zip(widths, paragraphs, strict=True))
    return _table(widths, [tag("tr", tag("trPr", tag("cantSplit")), *cells)], 0, is_ruled=False)


def ruled_table(table: tree.Table, text: InlineWriter) -> str:
    columns, rows = text.setter.columns(table), table.head + table.body
    is_short = text.setter.is_short(table)
    written = []
    for position, (row, below) in enumerate(zip(rows, [*rows[1:], []], strict=True)):
        is_head = position < len(table.head)
        # Neither the head nor the last row stands alone on a page.
        keeps = (is_head or is_short or position == len(rows) - 2) if below else bool(table.note)
        cells = _cells(row, below, columns, text, keeps)
        written.append(tag("tr", tag("trPr", tag("cantSplit"), tag("tblHeader") * is_head), *cells))
    return _table(columns.widths, written, columns.padding, is_ruled=True)


def _cells(
    row: list[tree.Cell], below: list[tree.Cell], columns: Columns, text: InlineWriter, keeps: bool
) -> list[str]:
    is_smaller = columns.size != text.setter.document.layout.text.small_size
    cells = []
    for position, (cell, width, content) in enumerate(text.setter.cells(row, columns)):
        opens = position < len(below) and below[position].continues
        merging = value("vMerge", "continue" if cell.continues else "restart") * (cell.continues or opens)
        runs = text.inlines(content, size(columns.size) * is_smaller)
        inner = paragraph("TableText", runs, aligned(cell.align), KEEP * keeps)
        spanning = value("gridSpan", cell.columns) * (cell.columns > 1)
        cells.append(_cell(width + 2 * columns.padding, inner, spanning, merging))
    return cells
