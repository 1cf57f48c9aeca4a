"""Tables that only place things on the page: a formula and its number, pictures and their captions."""

from __future__ import annotations

import re

from reportgen.importing import tree
from reportgen.importing.habits.captions import caption_kind, is_picture
from reportgen.importing.habits.formulas import FORMULA_NUMBER
from reportgen.importing.tree import Block, Paragraph, Table, Text


def without_layout_tables(blocks: list[Block]) -> list[Block]:
    return [item for block in blocks for item in (_opened(block) if isinstance(block, Table) else [block])]


def _opened(table: Table) -> list[Block]:
    cells = [cell for row in table.rows for cell in row]
    if len(cells) == 1 or (max(map(len, table.rows)) == 1 and not table.has_rules):
        return without_layout_tables([block for cell in cells for block in cell.blocks])
    if not all(isinstance(block, Paragraph) for cell in cells for block in cell.blocks):
        return [table]
    rows = [[p for cell in row for p in _filled(cell)] for row in table.rows]
    if any(rows) and all(_is_numbered_formula(row, table.has_rules) for row in rows if row):
        return [_as_line(row) for row in rows if row]
    paragraphs = [paragraph for row in rows for paragraph in row]
    words = [paragraph for paragraph in paragraphs if not is_picture(paragraph)]
    are_captions = all(caption_kind(p) == "figure" or re.match(r"\s*\(?\w\)", p.text) for p in words)
    if len(words) == len(paragraphs) or not are_captions:
        return [table]
    return [*paragraphs]


def _filled(cell: tree.Cell) -> list[Paragraph]:
    return [block for block in cell.blocks if isinstance(block, Paragraph) and block.text.strip()]


def _is_numbered_formula(row: list[Paragraph], has_rules: bool) -> bool:
    *formula, number = row
    if not FORMULA_NUMBER.fullmatch(number.text):
        return not has_rules and len(row) == 1 and number.text.strip(" ,.;") == tree.OBJECT
    return len(formula) == 1 and bool(re.search(f"[={tree.OBJECT}]", formula[0].text))


def _as_line(row: list[Paragraph]) -> Paragraph:
    content = [item for paragraph in row for item in (*paragraph.content, Text("\t"))]
    return Paragraph(content, "center", [anchor for paragraph in row for anchor in paragraph.anchors])
