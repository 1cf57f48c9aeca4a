"""Finds a typed title page, and takes it out for the template's."""

from __future__ import annotations

import re
from collections.abc import Iterator

from reportgen.importing import tree
from reportgen.importing.draft import Draft
from reportgen.importing.habits.contents import CONTENTS
from reportgen.importing.habits.parts import role_named
from reportgen.importing.habits.title_fields import PLACE_AND_YEAR, read_fields
from reportgen.importing.losses import Lost
from reportgen.importing.tree import Block, Paragraph

_TELLING = (
    "міністерство|министерство|ministry",
    "університет|інститут|академія|коледж|университет|институт|university|institute|college",
    "кафедра|факультет|department|faculty|school of",
    "викона[вл]|выполнил|студент|здобувач|розробив|submitted|prepared by|student|author",
    "керівник|перевіри|прийня[вл]|руководитель|проверил|supervis|advis[eo]r|instructor",
    "на тему|тема:|дисциплін|пояснювальна записка|курсов|лабораторн|thesis|report",
)
_BY_STYLE = {"title": "title", "subtitle": "kind", "author": "author", "date": "date"}
_MOST_LINES, _LONGEST_LINE = 70, 300


def take_title_page(blocks: list[Block], draft: Draft) -> tuple[dict[str, str], list[Block]]:
    end = _end_of_page(blocks)
    words = tree.words_in(blocks[:end]).casefold()
    if sum(bool(re.search(pattern, words)) for pattern in _TELLING) >= 2 or _is_cover(blocks, end):
        return without_title_page(blocks[:end], blocks[end:], draft)
    fields: dict[str, str] = {}
    kept: list[Block] = []
    for position, block in enumerate(blocks):
        if not isinstance(block, Paragraph) or (block.text.strip() and block.style not in _BY_STYLE):
            return fields, kept + blocks[position:]
        if tree.OBJECT in block.text:
            kept.append(block)
        elif text := " ".join(block.text.split()):
            name = _BY_STYLE[block.style]
            fields[name] = (", " if name == "author" else " ").join(filter(None, (fields.get(name), text)))
    return fields, kept


def without_title_page(
    page: list[Block], text: list[Block], draft: Draft
) -> tuple[dict[str, str], list[Block]]:
    """The fields, and the text with the page's other lines in a comment. Marks go last, or they would take a page."""
    paragraphs = tree.paragraphs_in(page)
    fields, rest = read_fields(list(_lines(paragraphs)))
    blocks: list[Block] = [tree.Comment("\n".join(rest)), *text] if rest else list(text)
    for item in (item for paragraph in paragraphs for item in paragraph.content):
        if isinstance(item, tree.Picture):
            blocks.append(Paragraph([Lost("picture of the title page", source=item.name)]))
        elif isinstance(item, tree.Formula) or (isinstance(item, Lost) and _is_worth_a_mark(item)):
            blocks.append(Paragraph([item]))
    draft.say(
        "The title page is replaced by the template's: check its fields at the top of note.md."
        + (" Its other lines are kept in a comment there." if rest else "")
    )
    return fields, blocks


def _is_worth_a_mark(lost: Lost) -> bool:
    """The boxes and rules of a title page go with it."""
    return lost.kind != "text box" and lost != Lost("shape")


def _lines(paragraphs: list[Paragraph]) -> Iterator[tuple[str, Paragraph]]:
    for paragraph in paragraphs:
        for line in paragraph.text.replace(tree.OBJECT, "").split("\n"):
            yield line, paragraph


def _is_cover(blocks: list[Block], end: int) -> bool:
    """A page of a few centred lines."""
    filled = [paragraph for paragraph in tree.paragraphs_in(blocks[:end]) if paragraph.text.strip()]
    placed = sum(paragraph.align != "left" or paragraph.style in _BY_STYLE for paragraph in filled)
    is_page = any(paragraph.starts_page for paragraph in tree.paragraphs_in(blocks[end : end + 1]))
    has_title = any(paragraph.style == "title" or paragraph.size >= 18 for paragraph in filled)
    has_table = any(isinstance(block, tree.Table) and block.has_rules for block in blocks[:end])
    return is_page and has_title and not has_table and len(filled) < 20 and placed * 3 >= len(filled) * 2


def _end_of_page(blocks: list[Block]) -> int:
    """0 if running text comes before anything that ends a title page."""
    count, has_people = 0, False
    for position, block in enumerate(blocks):
        filled = [paragraph for paragraph in tree.paragraphs_in([block]) if paragraph.text.strip()]
        if not filled:
            continue
        text = filled[0].text.strip()
        # «Реферат» may also be the kind of the work.
        is_part = CONTENTS.fullmatch(text) or (
            role_named(text) and (has_people or role_named(text) != "abstract")
        )
        if count and (filled[0].starts_page or is_part or filled[0].style.startswith("toc ")):
            return position
        count += len(filled)
        if count > _MOST_LINES or any(len(" ".join(p.text.split())) > _LONGEST_LINE for p in filled):
            return 0
        has_people |= any(re.search(_TELLING[3], paragraph.text.casefold()) for paragraph in filled)
        if has_people and PLACE_AND_YEAR.fullmatch(filled[-1].text.strip().rpartition("\n")[2].strip()):
            return position + 1
    return 0
