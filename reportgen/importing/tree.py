"""A document on its way from Word or LaTeX to Markdown. Unlike the note's own tree, it knows how it was typed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from reportgen.importing.losses import Lost

Style = Literal["bold", "italic", "underlined", "struck", "raised", "lowered", "code"]
Align = Literal["left", "center", "right"]
# Stands in `plain` for each inline that is not text.
OBJECT = "\ufffc"
# As in «Рисунок 1.2», «Таблиця А.1» and «(3)».
NUMBER = r"(?:[A-ZА-ЯІЇЄ]\.?)?\d+(?:[.-]\d+)*"


@dataclass(frozen=True)
class Text:
    """It may hold tabs and line breaks."""

    text: str
    styles: frozenset[Style] = frozenset()
    link: str = ""
    anchor: str = ""  # of the cross-reference that shows this text


@dataclass(frozen=True)
class Formula:
    latex: str
    is_display: bool = False


@dataclass(frozen=True)
class Picture:
    name: str
    size: str = ""  # as an attribute, such as `width=80mm`
    is_low: bool = False  # no taller than a formula in a line


@dataclass(frozen=True)
class Footnote:
    blocks: list[Block]


@dataclass(eq=False)
class Target:
    """What can have a number and be referred to."""

    number: str = ""  # the author's
    anchors: list[str] = field(default_factory=list)
    label: str = ""  # set once the text refers to it
    keeps_number: bool = False


@dataclass(frozen=True)
class Reference:
    target: Target


@dataclass(frozen=True)
class Citation:
    keys: tuple[str, ...]
    locator: str = ""


Inline = Text | Formula | Picture | Footnote | Reference | Citation | Lost


@dataclass
class Paragraph:
    content: list[Inline]
    align: Align = "left"
    anchors: list[str] = field(default_factory=list)
    style: str = ""  # its name, in small letters
    level: int = 0  # in the outline
    marker: str = ""  # the number or the bullet that Word puts before it
    indent: int = 0
    size: float = 0
    starts_page: bool = False

    @property
    def text(self) -> str:
        return plain(self.content)


@dataclass
class Heading:
    level: int
    content: list[Inline]
    role: Literal["numbered", "unnumbered", "appendix", "abstract", "assignment", "sources"]
    target: Target = field(default_factory=Target)
    starts_page: bool = False


@dataclass
class ItemList:
    items: list[list[Block]]
    markers: list[str]


@dataclass
class Cell:
    blocks: list[Block]
    columns: int = 1
    rows: int = 1


@dataclass
class Table:
    rows: list[list[Cell]]
    head_rows: int = 1
    caption: list[Inline] | None = None
    target: Target = field(default_factory=Target)
    has_rules: bool = True


@dataclass
class Figure:
    parts: list[tuple[Picture | Lost, list[Inline]]]  # each with its own caption
    caption: list[Inline] | None = None
    target: Target = field(default_factory=Target)


@dataclass
class Equation:
    formula: Formula | Lost | Picture
    target: Target = field(default_factory=Target)
    ending: str = ""


@dataclass
class Code:
    text: str


@dataclass
class Quote:
    blocks: list[Block]


@dataclass
class Comment:
    """Kept in the note, and not printed."""

    text: str


Block = Paragraph | Heading | ItemList | Table | Figure | Equation | Code | Quote | Comment


def plain(content: Sequence[Inline]) -> str:
    return "".join(item.text if isinstance(item, Text) else OBJECT for item in content)


def sliced(content: Sequence[Inline], start: int, end: int | None = None) -> list[Inline]:
    """The positions are those of `plain`."""
    kept: list[Inline] = []
    position = 0
    for item in content:
        whole = plain([item])
        part = whole[max(start - position, 0) : None if end is None else max(end - position, 0)]
        if part:
            kept.append(replace(item, text=part) if isinstance(item, Text) else item)
        position += len(whole)
    return kept


def stripped(content: Sequence[Inline], signs: str = "") -> list[Inline]:
    """Without spaces at either end, and without `signs` at the last."""
    text = plain(content)
    return sliced(content, len(text) - len(text.lstrip()), len(text.rstrip().rstrip(signs + " ")))


def merged(content: Sequence[Inline]) -> list[Inline]:
    """Word cuts a text into runs wherever it was edited."""
    runs: list[Inline] = []
    for item in content:
        last = runs[-1] if runs else None
        if isinstance(item, Text) and isinstance(last, Text) and replace(last, text=item.text) == item:
            runs[-1] = replace(last, text=last.text + item.text)
        elif not isinstance(item, Text) or item.text:
            runs.append(item)
    return runs


def unstyled(content: Sequence[Inline]) -> list[Inline]:
    """For a heading or a caption, whose look is the template's."""
    shared = {style for style in ("bold", "italic", "underlined") if is_all(content, style)}
    return merged([replace(i, styles=i.styles - shared) if isinstance(i, Text) else i for i in content])


def is_all(content: Sequence[Inline], style: str) -> bool:
    texts = [item for item in content if isinstance(item, Text) and re.search(r"[^\W\d]", item.text)]
    return bool(texts) and all(style in item.styles for item in texts)


def block_lists(blocks: list[Block]) -> Iterator[list[Block]]:
    """This list and all those inside it."""
    yield blocks
    for block in blocks:
        for inner in _inner_lists(block):
            yield from block_lists(inner)


def walk(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        yield block
        for inner in _inner_lists(block):
            yield from walk(inner)


def _inner_lists(block: Block) -> Iterator[list[Block]]:
    match block:
        case ItemList():
            yield from block.items
        case Table():
            yield from (cell.blocks for row in block.rows for cell in row)
        case Quote():
            yield block.blocks
    for run in runs_of(block):
        yield from (item.blocks for item in run if isinstance(item, Footnote))


def runs_of(block: Block) -> list[list[Inline]]:
    """The block's own lists of inlines, to be changed in place."""
    match block:
        case Paragraph() | Heading():
            return [block.content]
        case Table():
            return [block.caption or []]
        case Figure():
            return [*(caption for _, caption in block.parts), block.caption or []]
    return []


def paragraphs_in(blocks: Sequence[Block]) -> list[Paragraph]:
    return [block for block in walk(blocks) if isinstance(block, Paragraph)]


def words_in(blocks: Sequence[Block]) -> str:
    return " ".join(" ".join(paragraph.text for paragraph in paragraphs_in(blocks)).split())
