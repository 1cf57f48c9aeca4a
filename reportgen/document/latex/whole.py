"""A LaTeX note with a class of its own: the author's TeX as it stands, with our blocks between."""

from __future__ import annotations

from collections.abc import Callable

from reportgen.document import tree
from reportgen.document.inlines import InlineBuilder
from reportgen.parse.latex_prose import FileEdge, Tex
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
        elif isinstance(part, FileEdge):
            run.append(tree.Raw(_at_edge(part, run), part.span))
        elif isinstance(part, Tex):
            run.append(tree.Raw(part.span.text, part.span))
        elif isinstance(part, marks.Quotation):
            run.append(inlines.quotation(part))
        elif isinstance(part, str):
            run.append(tree.Raw(part))
    return [*blocks, tree.RawBlock(run)]


def _at_edge(edge: FileEdge, before: list[tree.Inline]) -> str:
    """What TeX itself does there. The end of a file ends its last line, but not a paragraph."""
    new_page = r"\clearpage " if edge.turns_page else ""
    if edge.is_start:
        return new_page
    is_line_ended = bool(before) and isinstance(before[-1], tree.Raw) and before[-1].latex.endswith("\n")
    rest_of_line = edge.span.source.text[edge.span.end :].partition("\n")[0]
    return ("" if is_line_ended else "\n") + new_page + ("" if rest_of_line.strip() else "%")
