"""How each heading is set, and what the contents list."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from reportgen.document import tree
from reportgen.document.text import in_capitals
from reportgen.document.tree import Inline, Text
from reportgen.layout.setter import Placed
from reportgen.layout.turning import starts_page
from reportgen.printing.notation import NBSP
from reportgen.project.template import Layout

CONTENTS_LEVELS = 3
_CONTENTS_STEP = 5


@dataclass(frozen=True)
class HeadingStyle:
    size: float  # in points
    is_bold: bool
    is_centred: bool
    starts_page: bool
    gap_above: float  # in millimetres
    gap_below: float


@dataclass(frozen=True)
class ContentsEntry:
    heading: tree.Heading
    content: list[Inline]
    indent: float


def level_style(layout: Layout, level: int) -> HeadingStyle:
    """That of a numbered heading with text on both sides of it."""
    headings, is_section = layout.headings, level == 1
    opens_page = is_section and headings.section_new_page
    return HeadingStyle(
        size=headings.section_size if is_section else layout.text.size,
        is_bold=is_section or headings.lower_bold,
        is_centred=is_section and headings.section_align == "center",
        starts_page=opens_page,
        gap_above=0 if opens_page else headings.gap,
        gap_below=headings.gap,
    )


def heading_style(layout: Layout, heading: tree.Heading, place: Placed) -> HeadingStyle:
    """Headings that follow one another have no gap between them."""
    usual, gap = level_style(layout, heading.level), layout.headings.gap
    opens_page = starts_page(layout, heading)
    return replace(
        usual,
        is_centred=usual.is_centred or heading.role == "appendix",
        starts_page=opens_page,
        gap_above=0 if opens_page or isinstance(place.before, tree.Heading) else gap,
        gap_below=0 if isinstance(place.after, tree.Heading) else gap,
    )


def number_prefix(document: tree.Document, heading: tree.Heading) -> str:
    """What stands before the number: an appendix is named as one."""
    return _section_case(document, document.locale["appendix"]) + NBSP if heading.role == "appendix" else ""


def title_of(document: tree.Document, heading: tree.Heading) -> list[Inline]:
    """What follows the number. An appendix's title goes on a line of its own."""
    if heading.role == "appendix":
        return [tree.LineBreak(), *heading.content]
    if heading.level == 1 and document.layout.headings.section_capitals:
        return in_capitals(heading.content)
    return list(heading.content)


def numbered_title(document: tree.Document, heading: tree.Heading) -> list[Inline]:
    number = number_prefix(document, heading) + heading.target.number
    if number and heading.role != "appendix":
        number += NBSP
    return [Text(number), *title_of(document, heading)]


def contents_title(document: tree.Document) -> Text:
    return Text(_section_case(document, document.locale["contents"]))


def contents_style(layout: Layout) -> HeadingStyle:
    """That of the title of the contents, which open a sheet and have the page column's name right below."""
    return replace(level_style(layout, 1), gap_above=0, gap_below=0)


def contents_indent(level: int) -> float:
    return _CONTENTS_STEP * (level - 1)


def contents_entries(document: tree.Document) -> Iterator[ContentsEntry]:
    """The headings that follow the contents, each as it is listed."""
    is_listed = False
    for block in document.blocks:
        is_listed = is_listed or isinstance(block, tree.Contents)
        if is_listed and isinstance(block, tree.Heading) and block.level <= CONTENTS_LEVELS:
            content: list[Inline] = [
                Text(" ") if isinstance(item, tree.LineBreak) else item
                for item in numbered_title(document, block)
                if not isinstance(item, tree.Footnote | tree.InlinePicture)
            ]
            yield ContentsEntry(block, content, contents_indent(block.level))


def _section_case(document: tree.Document, word: str) -> str:
    return word.upper() if document.layout.headings.section_capitals else word
