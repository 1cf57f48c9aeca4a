"""The steps from paragraphs as they were typed to the parts of a note."""

from __future__ import annotations

import re
from itertools import groupby

from reportgen.importing import tree
from reportgen.importing.draft import Draft
from reportgen.importing.habits.captions import join_captions
from reportgen.importing.habits.contents import without_contents
from reportgen.importing.habits.formulas import set_formulas_apart
from reportgen.importing.habits.headings import find_headings
from reportgen.importing.habits.layout_tables import without_layout_tables
from reportgen.importing.habits.lists import find_lists
from reportgen.importing.habits.parts import name_parts
from reportgen.importing.tree import Block, Paragraph


def structured(typed: list[Block], draft: Draft) -> list[Block]:
    blocks = without_layout_tables(without_contents(typed, draft))
    blocks = [block for block in _with_listings(blocks) if not _is_empty(block)]
    blocks = find_headings(join_captions(set_formulas_apart(blocks)))
    return _with_quotes(find_lists(name_parts(blocks, draft)))


def _is_empty(block: Block) -> bool:
    return isinstance(block, Paragraph) and not block.text.strip()


def _is_code(paragraph: Paragraph) -> bool:
    texts = [item for item in paragraph.content if isinstance(item, tree.Text)]
    is_monospaced = all("code" in item.styles for item in texts if item.text.strip())
    is_styled = paragraph.style in ("source code", "html preformatted", "code")
    return len(texts) == len(paragraph.content) and not paragraph.level and (is_monospaced or is_styled)


def _with_listings(blocks: list[Block]) -> list[Block]:
    """Lines in a typewriter's font are a listing, unless that is the font of the whole text."""
    if all(_is_code(paragraph) or paragraph.level for paragraph in tree.paragraphs_in(blocks)):
        return blocks
    result: list[Block] = []
    for is_code, group in groupby(blocks, lambda block: isinstance(block, Paragraph) and _is_code(block)):
        run = list(group)
        lines = (f"{p.marker} {p.text}" if p.marker else p.text for p in tree.paragraphs_in(run))
        text = re.sub(r"(?m)[ \t]+$", "", "\n".join(lines).replace("\u00a0", " ")).strip("\n")
        result += [tree.Code(text)] if is_code and text else run
    return result


def _with_quotes(blocks: list[Block]) -> list[Block]:
    def is_quoted(block: Block) -> bool:
        return isinstance(block, Paragraph) and block.style in ("quote", "intense quote", "block text")

    groups = ((quoted, list(group)) for quoted, group in groupby(blocks, is_quoted))
    return [block for quoted, group in groups for block in ([tree.Quote(group)] if quoted else group)]
