"""Joins captions to their pictures and tables, and a continued table to its start."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Literal

from reportgen.importing import tree
from reportgen.importing.losses import Lost
from reportgen.importing.tree import NUMBER, Block, Figure, Inline, Paragraph, Picture, Table, Target

FIGURE_WORD = r"рис(?:ун[а-я]+)?|мал(?:юн[а-я]+)?|fig(?:ure)?s?"
TABLE_WORD = r"табл(?:иц[а-яії]+)?|tab(?:le)?s?"
_CAPTION = re.compile(
    rf"\s*(?i:(?P<figure>рис(?:унок)?|мал(?:юнок)?|fig(?:ure)?)|табл(?:иц[яа])?|table)\.?\s*№?\s*"
    rf"(?P<number>{NUMBER})(?![\w,])\s*(?P<sign>[.:]?\s*[-–—−‒]|[.:])?\s*"
)
_CONTINUED = re.compile(
    rf"(?i)\s*(?:(?:продовж|закінч|кінець|продолж|оконч|continu|end of)\w*\.?(?: of)?\s+(?:{TABLE_WORD})\.?\s*(?:{NUMBER})?"
    rf"|(?:{TABLE_WORD})\.?\s*{NUMBER}\W+(?:продовж|закінч|продолж|cont)[\w’']*)\W*"
)
_DRAWN = ("chart", "SmartArt", "shape", "drawing", "embedded object")
_PART = re.compile(r"(?<!\S)\(?[a-zа-яі]\)\s*")


def is_picture(paragraph: Paragraph) -> bool:
    items = [item for item in paragraph.content if tree.plain([item]).strip()]
    return bool(items) and all(map(_is_drawn, items))


def _is_drawn(item: Inline) -> bool:
    return isinstance(item, Picture) or (
        isinstance(item, Lost) and (item.kind in _DRAWN or "picture" in item.kind)
    )


def caption_kind(block: Block | None) -> Literal["figure", "table"] | None:
    found = _CAPTION.match(block.text) if isinstance(block, Paragraph) else None
    if not found or not isinstance(block, Paragraph):
        return None
    # «Рисунок 1 показує, що…» is a sentence.
    if not found["sign"] and block.text[found.end() :][:1].islower() and block.style != "caption":
        return None
    return "figure" if found["figure"] else "table"


def join_captions(typed: list[Block]) -> list[Block]:
    blocks = _with_figures(_with_tables_joined([part for block in typed for part in _pictures_apart(block)]))
    for kind, holder, usual in (("figure", Figure, -1), ("table", Table, 1)):
        places = [i for i, block in enumerate(blocks) if caption_kind(block) == kind]
        near = {step: sum(isinstance(_at(blocks, i + step), holder) for i in places) for step in (-1, 1)}
        first = usual if near[usual] >= near[-usual] else -usual
        for step in (first, -first):
            blocks = _joined(blocks, kind, holder, step)
    return blocks


def _at(blocks: list[Block], position: int) -> Block | None:
    return blocks[position] if 0 <= position < len(blocks) else None


def _pictures_apart(block: Block) -> list[Block]:
    """A picture is often in one paragraph with its caption, or anchored in the text beside it."""
    if not isinstance(block, Paragraph) or is_picture(block):
        return [block]
    is_caption = (
        caption_kind(replace(block, content=[item for item in block.content if not _is_drawn(item)]))
        == "figure"
    )
    drawn = [item for item in block.content if _is_drawn(item) and (is_caption or not _is_small(item))]
    if not drawn:
        return [block]
    words = replace(block, content=tree.stripped([item for item in block.content if item not in drawn]))
    is_first = tree.stripped(block.content)[0] in drawn or is_caption
    return [Paragraph(drawn), words] if is_first else [words, Paragraph(drawn)]


def _is_small(item: Inline) -> bool:
    """An icon, or a formula as a picture, belongs in its sentence."""
    return item.is_low if isinstance(item, Picture) else isinstance(item, Lost) and item.kind != "chart"


def _with_figures(blocks: list[Block]) -> list[Block]:
    result: list[Block] = []
    for block in blocks:
        last = _at(result, len(result) - 1)
        if isinstance(block, Paragraph) and is_picture(block):
            if not isinstance(last, Figure):
                result.append(last := Figure([]))
            for item in block.content:
                # A scheme drawn line by line gets one mark.
                if isinstance(item, Picture) or (isinstance(item, Lost) and (item, []) not in last.parts):
                    last.parts.append((item, []))
            last.target.anchors += block.anchors
        elif not (isinstance(block, Paragraph) and isinstance(last, Figure) and _letters(last, block)):
            result.append(block)
    for position, (figure, key, caption) in enumerate(zip(result, result[1:], result[2:], strict=False)):
        # A key to the picture's numbers stands between it and its caption.
        is_key = (
            isinstance(figure, Figure) and isinstance(key, Paragraph) and not (caption_kind(key) or key.level)
        )
        if is_key and caption_kind(caption) == "figure" and not isinstance(_at(result, position + 3), Figure):
            result[position + 1 : position + 3] = caption, key
    return result


def _letters(figure: Figure, line: Paragraph) -> bool:
    """Takes a line such as «а) план  б) розріз» for the captions of the pictures above it."""
    marks = list(_PART.finditer(line.text))
    bare = [i for i, (_, own) in enumerate(figure.parts) if not own]
    if not marks or line.text[: marks[0].start()].strip() or len(marks) > len(bare) or len(line.text) > 200:
        return False
    if len(marks) == len(figure.parts) == 1 and line.align != "center":
        return False
    ends = [*(mark.start() for mark in marks[1:]), None]
    for index, mark, end in zip(bare, marks, ends, strict=False):
        figure.parts[index] = (
            figure.parts[index][0],
            tree.stripped(tree.sliced(line.content, mark.start(), end)),
        )
    return True


def _joined(blocks: list[Block], kind: str, holder: type[Figure | Table], step: int) -> list[Block]:
    taken: set[int] = set()
    for position, block in enumerate(blocks):
        if not isinstance(block, Paragraph):
            continue
        found = _CAPTION.match(block.text) if caption_kind(block) == kind else None
        if not found and (
            block.style not in ("caption", "image caption", "table caption") or caption_kind(block)
        ):
            continue
        words, used = tree.sliced(block.content, found.end() if found else 0), {position}
        following = _at(blocks, position + 1)
        # An older rule puts «Таблиця 1» at the right, and the title on the next line.
        if not words and step == 1 and isinstance(following, Paragraph) and len(following.text) < 250:
            words, used = following.content, {position, position + 1}
        owner = _at(blocks, position + step * len(used))
        if isinstance(owner, holder) and owner.caption is None:
            owner.caption = tree.unstyled(tree.stripped(words))
            if re.search(r"\w{4}\.$", tree.plain(owner.caption)):
                owner.caption = tree.stripped(owner.caption, ".")
            owner.target = Target(found["number"] if found else "", [*owner.target.anchors, *block.anchors])
            taken |= used
    return [block for position, block in enumerate(blocks) if position not in taken]


def _with_tables_joined(blocks: list[Block]) -> list[Block]:
    result: list[Block] = []
    for block in blocks:
        if isinstance(block, Table):
            block.head_rows = block.head_rows or _head_rows(block)
            start, line = _at(result, len(result) - 2), _at(result, len(result) - 1)
            is_continued = isinstance(line, Paragraph) and _CONTINUED.fullmatch(line.text)
            if is_continued and isinstance(start, Table) and _width(start) == _width(block):
                result.pop()
                _append(start, block)
                continue
            block.rows = [
                row for row in block.rows if not _CONTINUED.fullmatch(" ".join(_words(row)))
            ] or block.rows
        result.append(block)
    return result


def _head_rows(table: Table) -> int:
    """The first row, with those that its cells reach down into."""
    count = 1
    for index, row in enumerate(table.rows):
        if index < count:
            count = max(count, *(index + cell.rows for cell in row))
    return count if count < len(table.rows) else 0


def _width(table: Table) -> int:
    return max(sum(cell.columns for cell in row) for row in table.rows)


def _words(row: list[tree.Cell]) -> list[str]:
    return [tree.words_in(cell.blocks) for cell in row]


def _append(table: Table, rest: Table) -> None:
    """The rest repeats the head, or only the numbers of the columns."""
    numbers = [str(number + 1) for number in range(_width(table))]
    top = [_words(row) for row in table.rows[: table.head_rows + 1]]
    repeated = [*top[: table.head_rows], *([numbers] if numbers in top else [])]
    rows = list(rest.rows)
    while rows and _words(rows[0]) in repeated:
        repeated.remove(_words(rows.pop(0)))
    if numbers in top[table.head_rows :]:
        table.head_rows += 1
    table.rows += rows
