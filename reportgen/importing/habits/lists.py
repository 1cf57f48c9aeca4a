"""Lists, whether Word numbered them or the author typed each dash and number."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from reportgen.importing import tree
from reportgen.importing.tree import Block, ItemList, Paragraph, Text

_TYPED = re.compile(
    r"\s*(?:([-–—−]\s+(?!\d)|[-–—−]\t|[•·●▪■○◦*]\s+)|(\d{1,3}[.)]|[a-zа-яієґ]\))(?:\s+|(?=[^\W\d]{2})))"
)
_COUNTED = re.compile(r"(\d{1,9}|[a-zа-яієґ]|[ivx]+)([.)]?)")
_ALPHABETS = ("abcdefghijklmnopqrstuvwxyz", "абвгдежзиклмнпрстуфхцшщюя", "абвгдежиклмнпрстуфхцшщюя")
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv".split()


@dataclass(frozen=True)
class _Item:
    marker: str  # as Markdown writes it
    paragraph: Paragraph

    @property
    def kind(self) -> tuple[str, int]:
        return re.sub(r"[^\W\d]+", "a", re.sub(r"\d+", "1", self.marker)), self.paragraph.indent


def find_lists(blocks: list[Block]) -> list[Block]:
    result: list[Block] = []
    nest: list[tuple[tuple[str, int], ItemList]] = []
    in_sources = False
    for block in blocks:
        # A source has a point after its number, where an item of a list has a bracket.
        in_sources = block.role == "sources" if isinstance(block, tree.Heading) else in_sources
        item = _item(block) if isinstance(block, Paragraph) and not in_sources else None
        if item is None:
            nest = []
            result.append(_with_marker(block) if isinstance(block, Paragraph) else block)
            continue
        kinds = [kind for kind, _ in nest]
        if item.kind in kinds:
            del nest[kinds.index(item.kind) + 1 :]
        else:
            nest = [(kind, listing) for kind, listing in nest if kind[1] <= item.kind[1]]
        is_open = bool(nest) and nest[-1][0] == item.kind
        if is_open and not _follows(nest[-1][1].markers[-1], item.marker):
            nest.pop()
            is_open = False
            if not item.marker[0].isdigit():
                # Markdown would count on, and so change the author's letter.
                (nest[-1][1].items[-1] if nest else result).append(_with_marker(item.paragraph, item.marker))
                continue
        if not is_open:
            listing = ItemList([], [])
            (nest[-1][1].items[-1] if nest else result).append(listing)
            nest.append((item.kind, listing))
        nest[-1][1].items.append([item.paragraph])
        nest[-1][1].markers.append(item.marker)
    return result


def _item(paragraph: Paragraph) -> _Item | None:
    marker, content = paragraph.marker, paragraph.content
    if not marker and paragraph.align == "left" and (typed := _TYPED.match(paragraph.text)):
        marker, content = typed[2] or "-", tree.sliced(content, typed.end())
    counted = _COUNTED.fullmatch(marker)
    if not marker or not content or (re.search(r"\w", marker) and not counted):
        return None
    written = f"{counted[1]}{counted[2] or '.'}" if counted else "-"
    return _Item(written, replace(paragraph, content=content, marker="", align="left"))


def _with_marker(paragraph: Paragraph, marker: str = "") -> Paragraph:
    """A number that no list can have, such as 2.1.3, stays as text."""
    marker = marker or paragraph.marker
    return replace(paragraph, content=[Text(marker and f"{marker} "), *paragraph.content], marker="")


def _follows(last: str, marker: str) -> bool:
    before, own = last[:-1], marker[:-1]
    if marker == "-" or own.isdigit():
        return marker == "-" or int(own) == int(before) + 1
    rows = [_ROMAN, *map(list, _ALPHABETS)]
    return any(before in row[:-1] and row[row.index(before) + 1] == own for row in rows)
