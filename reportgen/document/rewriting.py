"""Changes every run of text in a finished document."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import assert_never

from reportgen.document import tree
from reportgen.document.tree import Inline

Change = Callable[[Sequence[Inline]], list[Inline]]


def rewrite_runs(document: tree.Document, change: Change) -> None:
    document.title_page = [(line, change(content)) for line, content in document.title_page]
    document.labels = {name: change(content) for name, content in document.labels.items()}
    rewrite_blocks(document.blocks, change)


def rewrite_blocks(blocks: list[tree.Block], change: Change) -> None:
    """In place. Blocks of code and displayed formulas hold no runs, and stay as they are."""
    for block in tree.walk_blocks(blocks):
        match block:
            case tree.Heading() | tree.Paragraph() | tree.RawBlock():
                block.content = change(block.content)
            case tree.Legend():
                block.entries = [(symbol, change(meaning)) for symbol, meaning in block.entries]
            case tree.Table():
                block.head, block.body = (
                    [[replace(cell, content=change(cell.content)) for cell in row] for row in rows]
                    for rows in (block.head, block.body)
                )
                block.caption, block.note = block.caption and change(block.caption), change(block.note)
            case tree.Figure():
                block.caption = block.caption and change(block.caption)
                if isinstance(block.content, tree.Panels):
                    panels = [replace(panel, caption=change(panel.caption)) for panel in block.content.panels]
                    block.content = replace(block.content, panels=panels)
            case tree.Equation() | tree.Code() | tree.ItemList() | tree.Quote():
                pass
            case tree.Contents() | tree.NewPage() | tree.Rule():
                pass
            case _:
                assert_never(block)
