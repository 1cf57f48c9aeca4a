"""Which page each heading fell on, read from a PDF's bookmarks."""

from __future__ import annotations

import io
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.document import tree


@dataclass(frozen=True)
class Pagination:
    count: int
    pages: dict[tree.Target, int]
    first_sheet: int  # the page of the contents, or else the one after the title page


def pagination_of(pdf: bytes, document: tree.Document) -> Pagination:
    from pypdf import PdfReader

    reader = PdfReader(io.BytesIO(pdf))
    marked = (
        block
        for block in tree.walk_blocks(document.blocks)
        if isinstance(block, tree.Heading | tree.Contents)
    )
    pages = (
        (reader.get_destination_page_number(bookmark) or 0) + 1 for bookmark in _flattened(reader.outline)
    )
    headings, first_sheet = {}, 2 if document.title_page else 1
    for block, page in zip(marked, pages, strict=True):
        if isinstance(block, tree.Heading):
            headings[block.target] = page
        else:
            first_sheet = page
    return Pagination(len(reader.pages), headings, first_sheet)


def _flattened(outline: list[Any]) -> Iterator[Any]:
    for item in outline:
        yield from _flattened(item) if isinstance(item, list) else [item]
