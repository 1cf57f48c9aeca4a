"""The tables of a LaTeX body, from pandoc's nodes."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import Any

from reportgen.document import tree
from reportgen.document.latex.habits import HEAD_END
from reportgen.document.latex.inlines import LatexInlines, label_in
from reportgen.project.template import Align

_ALIGNMENTS: dict[str, Align] = {"AlignCenter": "center", "AlignRight": "right"}


def table_of(content: Any, label: str, text: LatexInlines) -> tree.Table:
    _, (_, caption), specifications, head, bodies, foot = content
    sides = [side["t"] for side, _ in specifications]
    rows = [row for body in bodies for row in body[2] + body[3]] + foot[1]
    end = next((i for i, row in enumerate(rows) if HEAD_END in json.dumps(row, ensure_ascii=False)), None)
    heads = [
        [replace(cell, align="center") for cell in row]
        for row in _rows(head[1] + rows[: end or 0], sides, text)
    ]
    _join_upwards(heads)
    body = list(_rows(rows if end is None else rows[end + 1 :], sides, text))
    title = text.text_of(caption) if caption else None
    return tree.Table(
        heads, body, title, text.target("tbl", label or label_in(caption)), text.first_word(caption or head)
    )


def _rows(rows: list[Any], sides: list[str], text: LatexInlines) -> Iterator[list[tree.Cell]]:
    """Pandoc leaves out the cells that a `\\multirow` covers, and our tree has them."""
    covered: dict[int, tuple[tree.Cell, int]] = {}  # by column: the cell above, and how many rows it has left
    for _, nodes in rows:
        cells: list[tree.Cell] = []
        waiting, column = list(nodes), 0
        while waiting or column in covered:
            if column in covered:
                above, height = covered.pop(column)
                cell = replace(above, content=(), continues=True)
            else:
                _, own, height, width, blocks = waiting.pop(0)
                side = own["t"] if own["t"] != "AlignDefault" else sides[min(column, len(sides) - 1)]
                cell = tree.Cell(text.text_of(blocks), _ALIGNMENTS.get(side, "left"), width)
            if height > 1:
                covered[column] = (cell, height - 1)
            cells.append(cell)
            column += cell.columns
        yield cells


def _join_upwards(heads: list[list[tree.Cell]]) -> None:
    """Pandoc ends a span at what it takes for the head, which is one row. An empty heading continues the one above."""
    for above, row in pairwise(heads):
        places = set(zip(_starts(above), (cell.columns for cell in above), strict=False))
        for position, (start, cell) in enumerate(zip(_starts(row), row, strict=False)):
            if not cell.content and (start, cell.columns) in places:
                row[position] = replace(cell, continues=True)


def _starts(row: list[tree.Cell]) -> list[int]:
    return list(accumulate((cell.columns for cell in row), initial=0))
