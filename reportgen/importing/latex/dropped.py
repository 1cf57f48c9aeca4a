"""Pandoc passes over some things without a word, such as a second caption. This finds the text that went so."""

from __future__ import annotations

import re
from collections.abc import Iterator

from reportgen.importing import tree
from reportgen.importing.latex.rewriting import prepared
from reportgen.importing.losses import Lost
from reportgen.importing.tree import Block

# Options and short titles are not printed.
_OPTION = re.compile(r"(\\[A-Za-z]+\*?|\\begin\{\w+\})\s*\[[^\]]*\]")
_PHRASE = re.compile(r"(?<![\w\\'\"`^~])(?:[^\W\d_]+(?:,? [^\W\d_]+)+|[А-яІЇЄҐіїєґ]{4,})(?![\w\\])")


def dropped_text(body: str, blocks: list[Block]) -> list[Block]:
    kept = _letters(" ".join(_texts(blocks)))
    phrases = dict.fromkeys(_PHRASE.findall(_OPTION.sub(r"\1", prepared(body))))
    return [tree.Paragraph([Lost("text", text)]) for text in phrases if _letters(text) not in kept]


def _letters(text: str) -> str:
    return re.sub(r"[\W\d_]", "", text).casefold()


def _texts(blocks: list[Block]) -> Iterator[str]:
    for block in tree.walk(blocks):
        items = [item for run in tree.runs_of(block) for item in run]
        if isinstance(block, tree.Code | tree.Comment):
            yield block.text
        elif isinstance(block, tree.Equation):
            items.append(block.formula)
        elif isinstance(block, tree.Figure):
            items += [part for part, _ in block.parts]
        for item in items:
            yield from (text for text in vars(item).values() if isinstance(text, str))
