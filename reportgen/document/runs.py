"""What both readers do with running text: trim it, keep it with what it leads to, and make it of blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import assert_never

from reportgen.document import tree
from reportgen.document.text import joined
from reportgen.document.tree import Block, Inline, Text
from reportgen.printing.notation import NBSP


def trimmed(run: Sequence[Inline]) -> list[Inline]:
    """With no space or line break at either end."""
    content = list(run)
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while content and isinstance(item := content[end], Text | tree.LineBreak):
            if isinstance(item, Text) and strip(item.text):
                content[end] = Text(strip(item.text), item.is_value)
                break
            del content[end]
    return content


def as_one_run(blocks: Iterable[Block], between: Inline) -> list[Inline]:
    lines = [line for block in blocks for line in _lines(block) if line]
    return [item for line in lines for item in (between, *line)][1:]


def _lines(block: Block) -> Iterator[Sequence[Inline]]:
    match block:
        case tree.Paragraph() | tree.RawBlock():
            yield block.content
        case tree.Heading():
            yield [tree.Styled("strong", block.content)]
        case tree.Equation():
            tag = f" {block.target.in_brackets}" if block.target.is_tagged else ""
            yield [tree.Math(block.formula, block.span, block.mentions), Text(block.ending + tag)]
        case tree.Legend():
            yield from ([symbol, Text(" — "), *meaning] for symbol, meaning in block.entries)
        case tree.Code():
            yield from ([tree.Styled("code", [Text(line, is_value=True)])] for line in block.text.split("\n"))
        case tree.Quote():
            yield from (line for inner in block.blocks for line in _lines(inner))
        case tree.ItemList():
            for position, item in enumerate(block.items):
                marker = "–" if block.start is None else f"{block.start + position})"
                yield [
                    Text("" if position in block.labelled else marker + NBSP),
                    *as_one_run(item, tree.LineBreak()),
                ]
        case tree.Table():
            yield block.caption or ()
            yield from (joined((cell.content for cell in row), "; ") for row in block.head + block.body)
        case tree.Figure():
            yield joined(([tree.InlinePicture(picture)] for picture in tree.pictures_of(block)), " ")
            yield from (
                panel.caption
                for panel in (block.content.panels if isinstance(block.content, tree.Panels) else ())
            )
            yield block.caption or ()
        case tree.Contents() | tree.NewPage() | tree.Rule():
            pass
        case _:
            assert_never(block)


def keep_lead_ins(blocks: list[Block]) -> list[Block]:
    """A sentence that leads to a list or a formula stays on its page, and so does a formula's «де»."""
    for block, following in pairwise(blocks):
        if isinstance(block, tree.Paragraph) and isinstance(following, tree.ItemList | tree.Equation):
            last = block.content[-1] if block.content else None
            block.keeps_with_next |= not (isinstance(last, tree.Text) and last.text.endswith("."))
        elif isinstance(block, tree.Equation) and isinstance(following, tree.Paragraph):
            block.keeps_with_next |= not following.is_indented
    return blocks
