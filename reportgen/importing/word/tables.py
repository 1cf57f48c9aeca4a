"""A Word table as rows of cells, each merged cell once."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from reportgen.importing import tree
from reportgen.importing.word.package import child, is_on, value, whole
from reportgen.importing.word.styles import Properties

_MOST_COLUMNS = 64  # as in Word


def read_table(
    table: Element, properties: Properties, read_blocks: Callable[[Element], list[tree.Block]]
) -> tree.Table:
    rows = [row for row in _parts(table, "tr") if child(row, "trPr", "del") is None]
    placed: list[list[tuple[int, tree.Cell]]] = []
    above: dict[int, tree.Cell] = {}
    for row in rows:
        column = _span(value(row, "trPr", "gridBefore"), 0)
        cells = [(0, tree.Cell([], column))] if column else []
        reaching = {}
        for element in _parts(row, "tc"):
            cell = tree.Cell(read_blocks(element), _span(value(element, "tcPr", "gridSpan"), 1))
            upper = above.get(column)
            if _goes_on(element, "vMerge") and upper and upper.columns == cell.columns:
                upper.rows += 1
                upper.blocks += cell.blocks
                reaching[column] = upper
            elif _goes_on(element, "hMerge") and cells:
                cells[-1][1].columns += cell.columns
                cells[-1][1].blocks += cell.blocks
            else:
                cells.append((column, cell))
                reaching[column] = cell
            column += cell.columns
        placed.append(cells)
        above = reaching
    _drop_unused_lines(placed)
    heads = next((i for i, row in enumerate(rows) if not is_on(value(row, "trPr", "tblHeader"))), 0)
    borders = (child(layer, "tblBorders") for layer in properties.layers)
    own = next((item for item in borders if item is not None), ())
    lines = [*own, *(line for item in table.iter("tcBorders") for line in item)]
    has_rules = any(line.get("val") not in ("nil", "none") for line in lines)
    return tree.Table([[cell for _, cell in row] for row in placed if row], heads, has_rules=has_rules)


def _parts(element: Element, tag: str) -> Iterator[Element]:
    """Rows and cells may be wrapped in content controls."""
    for item in element:
        if item.tag == tag:
            yield item
        elif item.tag in ("sdt", "sdtContent", "customXml", "ins", "moveTo"):
            yield from _parts(item, tag)


def _span(text: str | None, least: int) -> int:
    return min(max(whole(text), least), _MOST_COLUMNS)


def _goes_on(cell: Element, merge: str) -> bool:
    return value(cell, "tcPr", merge) not in (None, "restart")


def _drop_unused_lines(placed: list[list[tuple[int, tree.Cell]]]) -> None:
    """Word's grid keeps a line wherever a border ever stood, and rows that are merged away entirely."""
    starts = {column for row in placed for column, _ in row}
    for index, row in enumerate(placed):
        for column, cell in row:
            cell.columns = len(starts & set(range(column, column + cell.columns)))
            cell.rows = sum(1 for other in placed[index : index + cell.rows] if other)
