"""A LaTeX note with a class of its own: the author's TeX as it stands, with our blocks between."""

from __future__ import annotations

from collections.abc import Callable

from reportgen.document import tree
from reportgen.document.inlines import InlineBuilder
from reportgen.parse.latex_prose import Tex
from reportgen.prose import marks


def whole_document(
    text: str, inlines: InlineBuilder, expand: Callable[[marks.BlockMark], list[tree.Block]]
) -> list[tree.Block]:
    blocks: list[tree.Block] = []
    run: list[tree.Inline] = []
    for part in inlines.narrator.marks.split(text):
        if isinstance(part, marks.BlockMark):
            with inlines.report.catching():
                blocks += [tree.RawBlock(run), *expand(part)]
            run = []
        elif isinstance(part, Tex):
            run.append(tree.Raw(part.span.text, part.span))
        elif isinstance(part, marks.Quotation):
            run.append(inlines.quotation(part))
        elif isinstance(part, str):
            run.append(tree.Raw(part))
    return [*blocks, tree.RawBlock(run)]
