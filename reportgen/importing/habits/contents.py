"""Takes out a table of contents, made by Word or typed. The template makes its own."""

from __future__ import annotations

import re

from reportgen.importing import tree
from reportgen.importing.draft import Draft
from reportgen.importing.tree import Block, Paragraph

CONTENTS = re.compile(r"(?i)\s*(?:з ?м ?і ?с ?т|план|содержание|оглавление|(?:table of )?contents)[\s.:]*")
_ENTRY = re.compile(rf"(?s).*?(?:[.…_·\t]\s*(?:\d{{1,3}}|{tree.OBJECT})|[.…]{{3}}|\s\d{{1,3}})\s*")
_LONGEST_ENTRY = 250
_COLUMN_HEAD = re.compile(r"(?i)\s*(?:с|стор|стр|арк|page)\.?\s*")


def without_contents(blocks: list[Block], draft: Draft) -> list[Block]:
    kept: list[Block] = []
    position = 0
    while position < len(blocks):
        block = blocks[position]
        is_title = isinstance(block, Paragraph) and CONTENTS.fullmatch(block.text)
        end = _end_of_entries(blocks, position + 1) if is_title else position
        if end > position + 1 or _is_made(block):
            draft.say("The contents are replaced by the template's.")
            end = max(end, position + 1)
            # Typed lines are known only by their look, so they are not thrown away.
            typed = [tree.words_in([line]) for line in blocks[position + 1 : end] if not _is_made(line)]
            kept += (
                [tree.Comment("\n".join(filter(None, typed)).replace(tree.OBJECT, ""))] if any(typed) else []
            )
            position = end
        else:
            kept.append(block)
            position += 1
    return kept


def _is_made(block: Block) -> bool:
    if not isinstance(block, Paragraph):
        return False
    if block.style == "toc heading":
        return bool(CONTENTS.fullmatch(block.text))
    return bool(re.fullmatch(r"toc \d", block.style)) and len(block.text) < _LONGEST_ENTRY


def _end_of_entries(blocks: list[Block], start: int) -> int:
    """An entry ends with a page number, or repeats a heading further down. A long one takes two lines."""
    end, waiting = start, 0
    lines = [_bare(block.text) if isinstance(block, Paragraph) else "" for block in blocks]
    for position, block in enumerate(blocks[start:], start):
        if isinstance(block, tree.Table):
            numbered = sum(tree.words_in(row[-1].blocks).isdigit() for row in block.rows)
            is_listing = end == start and not waiting and 2 * numbered >= len(block.rows)
            return position + 1 if is_listing else end
        if not isinstance(block, Paragraph) or not block.text.strip() or _COLUMN_HEAD.fullmatch(block.text):
            continue
        is_repeated = lines[position] and lines[position] in lines[position + 1 :]
        has_leader = re.search(r"(?:\t|[.…]{2})\s*\d+\s*$", block.text)
        has_begun = block.level or block.starts_page or lines[position] in lines[start:position]
        if _is_made(block) or has_leader or (not has_begun and (is_repeated or _is_entry(block.text))):
            end, waiting = position + 1, 0
        elif has_begun or waiting or len(block.text) > 150:
            break
        else:
            waiting += 1
    return end


def _is_entry(text: str) -> bool:
    return (
        len(text) < _LONGEST_ENTRY
        and bool(_ENTRY.fullmatch(text))
        and not re.fullmatch(r"\s*\w+\s+\d+\s*", text)
    )


def _bare(text: str) -> str:
    return re.sub(r"[\W\d_]", "", text).casefold()
