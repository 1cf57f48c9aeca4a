"""An environment of LaTeX in a Markdown note. It is read as in a LaTeX body, but nothing of it reaches TeX."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from reportgen.diagnostics import Fault
from reportgen.document import tree
from reportgen.document.pictures.files import Size, empty_frame
from reportgen.document.places import Places
from reportgen.document.rewriting import rewrite_blocks
from reportgen.document.tree import Block, Inline
from reportgen.project.template import Page

_HINT = "write it in Markdown, or save it as a picture"


@dataclass
class TexReader:
    read: Callable[[str], list[Block]]
    places: Places
    page: Page

    def blocks(self, latex: str) -> list[Block]:
        try:
            return self._kept(self.read(latex))
        except Fault as fault:
            raise Fault(fault.message, *fault.hints, span=self.places.of(latex)) from None

    def _kept(self, blocks: list[Block]) -> list[Block]:
        for siblings in tree.block_lists(blocks):
            for block in siblings:
                if isinstance(block, tree.Figure) and isinstance(block.content, tree.RawBlock):
                    self._run(block.content.content)
                    block.content = empty_frame("LaTeX", Size(), self.page)
            rewrite_blocks(siblings, self._run)
            siblings[:] = [block for block in siblings if not isinstance(block, tree.RawBlock)]
        return blocks

    def _run(self, inlines: Sequence[Inline]) -> list[Inline]:
        kept: list[Inline] = []
        for inline in inlines:
            if isinstance(inline, tree.Styled | tree.Link | tree.Footnote):
                kept.append(replace(inline, content=self._run(inline.content)))
            elif not isinstance(inline, tree.Raw):
                kept.append(inline)
            elif typed := inline.latex.strip("{} \n").partition("\n")[0][:40]:
                closed = typed + "}" * (typed.count("{") - typed.count("}"))
                self.places.warn(
                    typed, f"`{closed}` is left out: a Markdown note cannot pass it to TeX", _HINT
                )
        return kept


def refuse_tex(blocks: list[Block]) -> None:
    """The last guard of the promise that a Markdown note is data."""
    for block in tree.walk_blocks(blocks):
        if any(isinstance(inline, tree.Raw) for inline in tree.inlines_of(block)):
            raise Fault("a Markdown note cannot pass this to TeX", _HINT, span=tree.origin_of(block))
