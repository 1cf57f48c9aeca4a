"""Headings, whether a style says so or the author only made them look so."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from typing import Literal

from reportgen.importing import tree
from reportgen.importing.habits.captions import caption_kind
from reportgen.importing.habits.parts import APPENDIX, role_named
from reportgen.importing.losses import Lost
from reportgen.importing.tree import Block, Heading, Inline, Paragraph, Target, Text

_CHAPTER = r"(?i:розділ|глава|раздел|chapter|section)"
_NUMBER = re.compile(
    rf"\s*(?:(?P<word>{_CHAPTER})\s*)?(?P<number>(?:[A-ZА-Я]\.)?\d{{1,2}}(?:\.\d{{1,2}})*|(?(word)[IVXІ]+|(?!)))"
    r"(?:\.?\s+(?:[-–—]\s+)?|[.:]\s*(?=\D)|\.?$)"
)
_LONGEST = 200
_ROMAN = {text: str(number) for number, text in enumerate("I II III IV V VI VII VIII IX X XI XII".split(), 1)}


def find_headings(blocks: list[Block]) -> list[Block]:
    paragraphs = [block for block in blocks if isinstance(block, Paragraph)]
    sizes: Counter[float] = Counter()
    for paragraph in paragraphs:
        sizes[paragraph.size] += len(paragraph.text)
    finder = _Finder(max(sizes, key=sizes.__getitem__, default=0))
    result: list[Block] = []
    for position, block in enumerate(blocks):
        last = result[-1] if result else None
        if not isinstance(block, Paragraph):
            result.append(block)
        elif isinstance(last, Heading) and finder.goes_on(last, block):
            last.content = tree.stripped([*last.content, Text(" "), *_title(block.content)])
        else:
            # A reviewer's comment is no part of a title.
            comments = [item for item in block.content if isinstance(item, Lost) and item.kind == "comment"]
            bare = replace(block, content=[item for item in block.content if item not in comments])
            heading = finder.heading(bare, blocks[position + 1 : position + 2])
            result += [heading, *(Paragraph([item]) for item in comments)] if heading else [block]
    headings = [block for block in result if isinstance(block, Heading)]
    for heading in headings:
        if not heading.content:
            heading.content, heading.role, heading.target = (
                finder.untitled[heading.target],
                "unnumbered",
                Target(),
            )
    start_at_the_top(headings)
    return result


@dataclass
class _Finder:
    usual_size: float
    untitled: dict[Target, list[Inline]] = field(default_factory=dict)  # as typed, in case no title follows
    _last_number: list[str] = field(default_factory=list)
    _last_item: int = 0  # of a list in bold, inside the section
    _in_sections: bool = False

    def heading(self, paragraph: Paragraph, following: list[Block]) -> Heading | None:
        text = paragraph.text.strip()
        if len(text) > (2 * _LONGEST if paragraph.level else _LONGEST) or not re.search(r"\w", text):
            return None
        is_counted = bool(re.search(r"\w", paragraph.marker))
        content = [Text(f"{paragraph.marker} "), *paragraph.content] if is_counted else paragraph.content
        found = _NUMBER.match(tree.plain(content))
        title = _title(tree.sliced(content, found.end()) if found else content)
        number = _ROMAN.get(found["number"].replace("І", "I"), found["number"]) if found else ""
        level = (
            self._numbered_level(paragraph, found, title, following)
            if found
            else self._level(paragraph, title)
        )
        if not level:
            return None
        if number:
            self._last_number, self._last_item = number.split("."), 0
        if level == 1:
            self._in_sections = bool(number)
        role: Literal["numbered", "unnumbered"] = "numbered" if number else "unnumbered"
        target = Target(number, paragraph.anchors)
        self.untitled[target] = _title(content)
        return Heading(min(level, 6), title, role, target, paragraph.starts_page)

    def goes_on(self, heading: Heading, paragraph: Paragraph) -> bool:
        """«РОЗДІЛ 1» and «ДОДАТОК А» have their titles on the next line, and a long title is broken by hand."""
        text, before = paragraph.text.strip(), tree.plain(heading.content)
        is_new = _NUMBER.match(text) or paragraph.marker or APPENDIX.match(text) or caption_kind(paragraph)
        if is_new or paragraph.starts_page or len(text) > _LONGEST or tree.OBJECT in text:
            return False
        if not before or ((appendix := APPENDIX.match(before)) and appendix.end() == len(before)):
            return bool(paragraph.level or paragraph.align == "center" or self._stands_out(paragraph))
        is_alike = heading.level == 1 and before.isupper() and text.isupper() and paragraph.align == "center"
        return is_alike and not (role_named(before) or role_named(text) or paragraph.level)

    def _stands_out(self, paragraph: Paragraph) -> bool:
        return tree.is_all(paragraph.content, "bold") or paragraph.size >= self.usual_size + 2

    def _numbered_level(
        self, paragraph: Paragraph, found: re.Match[str], title: list[Inline], following: list[Block]
    ) -> int:
        parts, words = found["number"].split("."), tree.plain(title)
        if paragraph.level:
            return len(parts) if len(parts) > 1 or found["word"] else paragraph.level
        if found["word"] and not words:
            return 1
        if not words[:1].isupper() or paragraph.text.rstrip()[-1] in ";," or "=" in words:
            return 0
        opens = [block.marker or block.text for block in following if isinstance(block, Paragraph)]
        is_parent = any(re.match(rf"\s*{parts[0]}\.1\b", text) for text in opens)
        is_top = paragraph.align == "center" or paragraph.starts_page or is_parent or bool(found["word"])
        is_capitals = words.isupper() and len(words) > 5
        if self._stands_out(paragraph) or is_capitals:
            # A bold «1.» inside a section starts a list.
            if self._last_number and parts == [str(self._last_item + 1)] and not (is_top or is_capitals):
                self._last_item += 1
                return 0
            return len(parts)
        if not self._is_next(parts) or paragraph.text.rstrip()[-1] in ".:" or len(words) > 120:
            return 0
        return len(parts) if len(parts) > 1 or is_top else 0

    def _is_next(self, parts: list[str]) -> bool:
        *parent, own = parts
        last = [*self._last_number, *["0"] * len(parts)]
        before = last[len(parent)]
        is_in_turn = own.isdigit() and before.isdigit() and int(own) == int(before) + 1
        return last[: len(parent)] == parent and is_in_turn

    def _level(self, paragraph: Paragraph, title: list[Inline]) -> int:
        words, text = tree.plain(title), paragraph.text.strip()
        is_centred, stands_out = paragraph.align == "center", self._stands_out(paragraph)
        is_marked = is_centred or words.isupper() or paragraph.starts_page
        if paragraph.level:
            return 1 if APPENDIX.match(words) else paragraph.level
        if paragraph.marker or caption_kind(paragraph) or tree.OBJECT in text:
            return 0
        if APPENDIX.match(words) and (is_marked or stands_out or paragraph.align == "right"):
            return 0 if text.endswith(".") and not (is_centred or stands_out) and len(words) > 12 else 1
        if role_named(words) and (is_marked or (stands_out and not text.endswith(":"))):
            return 1
        if text[-1] in ":;," or "=" in text or not text[0].isupper() or len(words) < 4:
            return 0
        if is_centred and (stands_out or words.isupper()):
            return 2 if self._in_sections and not (words.isupper() or paragraph.starts_page) else 1
        return 2 if paragraph.size >= self.usual_size + 2 and tree.is_all(paragraph.content, "bold") else 0


def _title(content: list[Inline]) -> list[Inline]:
    title = tree.unstyled(tree.stripped(content))
    return tree.stripped(title, ".:") if re.search(r"\w{4}[.:]$", tree.plain(title)) else title


def start_at_the_top(headings: list[Heading]) -> None:
    """Some use only the second style, and some skip one."""
    used = sorted({heading.level for heading in headings})
    for heading in headings:
        if "." not in heading.target.number:
            heading.level = used.index(heading.level) + 1
