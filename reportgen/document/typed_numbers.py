"""Numbers typed into headings and captions. Each is printed once, and stays what the text calls it."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from reportgen.document import tree
from reportgen.document.numbers import heading_numbers
from reportgen.document.tree import Block, Inline, Text
from reportgen.project.locale import Locale

_NUMBER = r"(?:[A-ZА-Я]\.?)?\d{1,3}(?:[.-]\d{1,3}(?!\d))*"
_WORDS = {
    "fig": r"(?i:рисунок|рисунк\w+|рис\.?|малюн\w+|мал\.|figures?|figs?\.?)",
    "tbl": r"(?i:таблиц\w+|табл\.?|tables?)",
}
# After the number comes a sign, a capital or nothing: «Таблиця 1 містить» opens a sentence.
_CAPTIONS = {
    kind: re.compile(
        rf"\s*{word}\s*(?:(?:№\s*)?(?P<number>{_NUMBER})(?!\.?\d)(?:\s*[-–—.:][-–—.:\s]*|\s+(?=[A-ZА-ЯІЇЄҐ])|\s*$)|[–—:]\s+)"
    )
    for kind, word in _WORDS.items()
}
_SECTION = re.compile(
    r"\s*(?:(?i:розділ|глава|chapter|section|§)\s*(?=\d))?"
    r"(?P<number>(?:\d\d?|[A-ZА-Я](?=\.\d))(?:\.\d\d?)*|[IVX]{1,4}(?=\. ))"
    r"(?:[.):]\s+(?=\S)|\.(?=[^\W\d])|\s+(?:[-–—]\s+)?(?=[A-ZА-ЯІЇЄҐ«“\"]))"
)
_CHAPTER_ALONE = re.compile(r"\s*(?:розділ|глава|chapter)\s+[\dIVX]+\.?\s*$", re.IGNORECASE)
_APPENDIX = re.compile(r"\s*(?i:додаток|appendix|annex)\s+(?P<number>[A-ZА-Я])(?!\w|\.\d)[-–—.:\s]*")
_LONGEST_CAPTION = 400


def _start_of(content: Sequence[Inline]) -> str:
    """The text, with a sign in place of each thing that is not the author's own letters."""
    parts = (_start_of(item.content) if isinstance(item, tree.Styled) else _letters(item) for item in content)
    return "".join(parts)


def _letters(item: Inline) -> str:
    if isinstance(item, Text) and not item.is_value:
        return item.text
    return " " if isinstance(item, tree.LineBreak) else "Z"


def _without(content: Sequence[Inline], count: int) -> list[Inline]:
    kept: list[Inline] = []
    for item in content:
        length = len(_start_of([item]))
        if count <= 0:
            kept.append(item)
        elif isinstance(item, Text) and count < length:
            kept.append(Text(item.text[count:]))
        elif isinstance(item, tree.Styled) and count < length:
            kept.append(replace(item, content=_without(item.content, count)))
        count -= length
    return kept


def _unstyled(content: Sequence[Inline]) -> Sequence[Inline]:
    """The template says how a caption looks."""
    shown = [item for item in content if item != Text("")]
    if len(shown) == 1 and isinstance(shown[0], tree.Styled) and shown[0].style in ("emphasis", "strong"):
        return _unstyled(shown[0].content)
    return content


def take_caption(block: tree.Table | tree.Figure, caption: Sequence[Inline]) -> None:
    typed = _CAPTIONS[block.target.kind].match(_start_of(caption))
    block.caption = _unstyled(_without(caption, typed.end())) if typed else caption
    if typed and typed["number"]:
        block.target.number, block.target.is_tagged = typed["number"], True


def without_letter(caption: Sequence[Inline]) -> Sequence[Inline]:
    """Of one picture among several, which gets its letter from us."""
    letter = re.match(r"\s*\(?[a-zа-я](?:\)\s*|$)", _start_of(caption))
    return _without(caption, letter.end()) if letter else caption


def with_typed_captions(blocks: list[Block]) -> list[Block]:
    """A paragraph such as «Рисунок 1 — Схема» beside a picture or a table becomes its caption."""
    done: list[Block] = []
    waiting = blocks[::-1]
    while waiting:
        block = waiting.pop()
        if isinstance(block, tree.Table | tree.Figure):
            before, after = done[-1] if done else None, waiting[-1] if waiting else None
            leads_on = (
                isinstance(block, tree.Table) and len(waiting) > 1 and isinstance(waiting[-2], tree.Table)
            )
            if caption := _caption_for(block, before):
                take_caption(block, caption)
                done.pop()
            elif not leads_on and (caption := _caption_for(block, after)):
                take_caption(block, caption)
                waiting.pop()
        done.append(block)
    return done


def _caption_for(block: tree.Table | tree.Figure, beside: Block | None) -> Sequence[Inline]:
    if not isinstance(beside, tree.Paragraph):
        return ()
    text = _start_of(beside.content)
    typed = _CAPTIONS[block.target.kind].match(text)
    if typed is None or not typed["number"] or len(text) > _LONGEST_CAPTION:
        return ()
    # The words in a picture's brackets are then only for those who cannot see it.
    is_picture = isinstance(block, tree.Figure) and isinstance(block.content, tree.Picture | tree.Panels)
    gives_way = is_picture and not block.target.label and block.target.number in ("", typed["number"])
    return beside.content if block.caption is None or gives_way else ()


def note_typed_mentions(blocks: list[Block]) -> None:
    """«На рисунку 2» refers to the figure whose caption has that number typed."""
    walked = list(tree.walk_blocks(blocks))
    typed = [b.target for b in walked if isinstance(b, tree.Table | tree.Figure) and b.target.is_tagged]
    text = " ".join(_start_of(b.content) for b in walked if typed and isinstance(b, tree.Paragraph))
    for target in typed:
        others = rf"(?:{_NUMBER}\s*(?:[-–,]|і|й|та|and)\s*)*"
        mention = rf"{_WORDS[target.kind]}\s*{others}{re.escape(target.number)}(?!\.?\d)"
        target.is_cited |= bool(re.search(mention, text))


def take_heading_numbers(
    blocks: list[Block], locale: Locale, is_mentioned: Callable[[tree.Target], bool]
) -> None:
    """Where ours would be the same, they take over. An author who numbers headings leaves the others bare."""
    headings = [block for block in tree.walk_blocks(blocks) if isinstance(block, tree.Heading)]
    typed = [_take_number(heading, locale) for heading in headings]
    if not any(typed):
        return
    pairs = list(zip(headings, typed, strict=True))
    levels = {heading.level for heading, number in pairs if number and heading.role == "numbered"}
    others = [heading for heading, number in pairs if not number and heading.role == "numbered"]
    above = [heading for heading in others if heading.level < min(levels, default=0)]
    is_habit = sum(map(bool, typed)) >= min(2, len(headings)) and not any(
        is_mentioned(h.target) for h in others
    )
    for heading in others:
        if is_habit and heading.level in levels:
            heading.role = "element"
    ours = list(heading_numbers([(heading.level, heading.role) for heading in headings], locale))
    # Under several bare sections, `1.` and `2.` count only the parts of each. A single bare one is a title.
    has_sections = len(above) > 1
    if all(
        number in ("", own) or (has_sections and own.endswith(f".{number}"))
        for number, own in zip(typed, ours, strict=True)
    ):
        return
    for (heading, number), own in zip(pairs, ours, strict=True):
        is_counted = (
            heading.role != "numbered" or not is_habit or (has_sections and heading.level < min(levels))
        )
        heading.target.number, heading.target.is_tagged = number or (own if is_counted else ""), True


def _take_number(heading: tree.Heading, locale: Locale) -> str:
    text = _start_of(heading.content)
    appendix = _APPENDIX.match(text) if heading.level == 1 else None
    if appendix and appendix["number"] in locale.letters and heading.role in ("numbered", "appendix"):
        heading.role, heading.content = "appendix", _without(heading.content, appendix.end())
        return appendix["number"]
    if heading.role != "numbered":
        return ""
    if (appendix or _CHAPTER_ALONE.match(text)) and not heading.target.label:
        heading.role = "element"
    elif typed := _SECTION.match(text):
        heading.content = _without(heading.content, typed.end())
        return typed["number"]
    return ""
