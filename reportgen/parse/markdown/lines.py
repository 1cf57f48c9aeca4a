"""What the block rules share: the lines ahead, and a way to read some of them as Markdown again."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from markdown_it.rules_block import StateBlock

from reportgen.diagnostics import Fault

MOST_NESTING = 20


class TooDeep(Fault):
    def __init__(self, text: str) -> None:
        super().__init__("the lists and quotations are nested too deeply", "use fewer levels")
        self.text = text


def line_at(state: StateBlock, number: int) -> str:
    """Without the indent or the `>` of whatever holds it."""
    return state.getLines(number, number + 1, state.blkIndent, False).rstrip()


def lines_from(state: StateBlock, start: int, end: int) -> Iterator[str]:
    """Up to the end of the list item or the quotation that holds them."""
    for number in range(start, end):
        if not state.isEmpty(number) and state.sCount[number] < state.blkIndent:
            return
        yield line_at(state, number)


def starts_block(state: StateBlock, number: int, end: int) -> bool:
    """Whether this line would end a paragraph."""
    outer, state.parentType = state.parentType, "paragraph"
    try:
        return any(rule(state, number, end, True) for rule in state.md.block.ruler.getRules("paragraph"))
    finally:
        state.parentType = outer


@contextmanager
def element(state: StateBlock, kind: str, **meta: Any) -> Iterator[None]:
    if state.level + state.env.get("depth", 0) > MOST_NESTING:
        raise TooDeep(state.src)
    state.push(f"{kind}_open", "", 1).meta = meta
    yield
    state.push(f"{kind}_close", "", -1)


def add_blocks(state: StateBlock, text: str) -> None:
    outer = state.env.get("depth", 0)
    state.env["depth"] = outer + state.level
    state.md.block.parse(textwrap.dedent(text), state.md, state.env, state.tokens)
    state.env["depth"] = outer


def add_paragraph(state: StateBlock, text: str) -> None:
    with element(state, "paragraph"):
        add_inline(state, text)


def add_inline(state: StateBlock, text: str) -> None:
    token = state.push("inline", "", 0)
    token.content, token.children = text.strip(), []
