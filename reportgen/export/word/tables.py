"""Word tables: the note's own, and the invisible one that puts a number beside a formula."""

from __future__ import annotations

from collections.abc import Sequence

from reportgen.document import tree
from reportgen.export.word.markup import aligned, flag, paragraph, size, tag, twips, value
from reportgen.export.word.text import InlineWriter
from reportgen.layout.columns import Columns
from reportgen.layout.measure import MM_PER_POINT
from reportgen.layout.tables import RULE_WEIGHT, SetCell, SetRow, set_table

_SIDES = ("top", "left", "bottom", "right", "insideH", "insideV")
_CELL_MARGIN = 0.8
_RULE_EIGHTHS = int(8 * RULE_WEIGHT / MM_PER_POINT)  # of a point


def _table(widths: Sequence[float], rows: list[str], padding: float, is_ruled: bool) -> str:
    above = _CELL_MARGIN if is_ruled else 0
    margins = {"top": above, "left": padding, "bottom": above, "right": padding}
    rules = (tag(side, val="single", sz=_RULE_EIGHTHS, space=0, color="000000") for side in _SIDES)
    properties = (
        tag("tblW", w=sum(map(twips, widths)), type="dxa"),
        tag("tblBorders", *rules) if is_ruled else "",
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


def ruled_table(block: tree.Table, text: InlineWriter) -> str:
    table = set_table(block, text.setter)
    rows = [_row(row, table.columns, text, is_head=True) for row in table.head]
    rows += [_row(row, table.columns, text, is_head=False) for row in table.body]
    return _table(table.columns.widths, rows, table.columns.padding, is_ruled=True)


def _row(row: SetRow, columns: Columns, text: InlineWriter, is_head: bool) -> str:
    is_smaller = columns.size != text.setter.document.layout.text.small_size
    cells = []
    for cell in row.cells:
        runs = text.cell(cell.content, cell.align, size(columns.size) if is_smaller else "")
        inner = paragraph("TableText", runs, aligned(cell.align), flag("keepNext", row.keeps_with_next))
        cells.append(_cell(cell.width + 2 * columns.padding, inner, *_spans(cell)))
    return tag("tr", tag("trPr", tag("cantSplit"), flag("tblHeader", is_head)), *cells)


def _spans(cell: SetCell) -> list[str]:
    spans = [value("gridSpan", len(cell.columns))] if len(cell.columns) > 1 else []
    if cell.is_covered:
        spans.append(value("vMerge", "continue"))
    elif cell.rows > 1:
        spans.append(value("vMerge", "restart"))
    return spans
