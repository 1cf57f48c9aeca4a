"""What a `:::` or a `<div>` makes of the blocks in it: a figure, a callout, a theorem, or centred text."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from markdown_it.tree import SyntaxTreeNode

from reportgen.document import tree
from reportgen.document.markdown.paragraphs import ParagraphBuilder
from reportgen.document.pictures.files import Size, empty_frame
from reportgen.document.references import kind_and_name
from reportgen.document.runs import as_one_run
from reportgen.document.tree import Block, Inline, Text
from reportgen.document.typed_numbers import take_caption, without_letter
from reportgen.parse.markdown.attributes import Attributes

_CALLOUTS = {
    **dict.fromkeys("note info notice remark".split(), "note"),
    **dict.fromkeys("tip hint".split(), "tip"),
    **dict.fromkeys("warning attention".split(), "warning"),
    **dict.fromkeys("caution danger error".split(), "caution"),
    **{word: word for word in ("important", "example", "proof", "solution")},
}
_ALIGNED = {
    "center": "center",
    "centered": "center",
    "text-center": "center",
    "right": "right",
    "text-right": "right",
}
_BREAKS = ("page-break-before", "page-break-after", "break-before", "break-after")
_USED = (
    *_ALIGNED,
    *_BREAKS,
    *"""figure landscape hidden content-hidden content-visible when-format unless-format layout layout-ncol layout-nrow
    fig-cap tbl-cap references columns column panel-tabset callout""".split(),
)

Nodes = Sequence[SyntaxTreeNode]


@dataclass
class DivisionBuilder:
    paragraphs: ParagraphBuilder
    blocks_of: Callable[[Nodes], list[Block]]
    _counts: Counter[str] = field(default_factory=Counter)

    def build(self, node: SyntaxTreeNode) -> list[Block]:
        attributes: Attributes = node.meta["attributes"]
        if _is_hidden(attributes):
            return []
        kinds = (
            word.removeprefix("callout-")
            for word in attributes.classes
            if word.startswith("callout-") or word in _CALLOUTS
        )
        callout, kind = next(kinds, ""), kind_and_name(attributes.name)[0]
        self.paragraphs.inlines.places.warn_of_unused(attributes, (*_USED, callout, f"callout-{callout}"))
        if (
            kind in ("fig", "tbl")
            or "figure" in attributes.classes
            or attributes.get("layout-ncol", "layout")
        ):
            blocks = self._captioned(node.children, attributes, kind or "fig")
        elif callout or kind not in ("", "sec", "eq"):
            title, rest = self._title(node.children, attributes)
            blocks = (
                self.callout(callout, title, rest)
                if callout
                else [self.numbered(kind, attributes, title), *self.blocks_of(rest)]
            )
        else:
            blocks = self.blocks_of(node.children)
        return _placed(blocks, attributes)

    def callout(self, kind: str, title: list[Inline], nodes: Nodes) -> list[Block]:
        locale = self.paragraphs.inlines.notation.locale
        is_own_word = kind not in _CALLOUTS and (locale.language == "en" or not kind.isascii())
        word = kind.capitalize() if is_own_word else locale[f"callout_{_CALLOUTS.get(kind, 'note')}"]
        blocks = self.blocks_of(nodes)
        heading = tree.Paragraph([tree.Styled("strong", title or [Text(word)])], keeps_with_next=bool(blocks))
        return [tree.Quote([heading, *blocks])]

    def numbered(self, kind: str, attributes: Attributes, title: list[Inline]) -> tree.Paragraph:
        """The line over a listing or a theorem. Each kind is counted through the whole note."""
        self._counts[kind] += 1
        target = self.paragraphs.target(kind, attributes)
        target.number = str(self._counts[kind])
        target.anchor = f"{kind}-{target.number}"
        words = f"{self.paragraphs.inlines.notation.locale[f'name_{kind}']}\u00a0{target.number}"
        return tree.Paragraph(
            [Text(f"{words} — " if title else words), *title], keeps_with_next=True, target=target
        )

    def _title(self, nodes: Nodes, attributes: Attributes) -> tuple[list[Inline], Nodes]:
        if nodes and nodes[0].type == "heading":
            return self.paragraphs.labelled(nodes[0].children[0].children)[0], nodes[1:]
        return self.paragraphs.inlines.markdown(attributes.get("title", "name")), nodes

    def _captioned(self, nodes: Nodes, attributes: Attributes, kind: str) -> list[Block]:
        """The caption is an element of its own, or else the last paragraph."""
        own = [node for node in nodes if node.type == "caption"]
        blocks = self.blocks_of([node for node in nodes if node not in own])
        said = self.blocks_of([inner for node in own for inner in node.children])
        is_labelled = bool(kind_and_name(attributes.name)[0])
        if not own and is_labelled and len(blocks) > 1 and isinstance(blocks[-1], tree.Paragraph):
            said = [blocks.pop()]
        caption = as_one_run(said, Text(" ")) or self.paragraphs.inlines.markdown(
            attributes.get("fig-cap", "tbl-cap")
        )
        figures = [
            block
            for block in blocks
            if isinstance(block, tree.Figure) and isinstance(block.content, tree.Picture | tree.Panels)
        ]
        tables = [block for block in blocks if isinstance(block, tree.Table)]
        owner: tree.Figure | tree.Table
        if (
            kind == "fig"
            and figures
            and (caption or is_labelled or not any(figure.caption for figure in figures))
        ):
            owner = self._as_one(figures, attributes)
            blocks = [
                owner if block is figures[0] else block
                for block in blocks
                if not any(block is other for other in figures[1:])
            ]
        elif len(tables) == 1 and (caption or is_labelled):
            owner = tables[0]
        elif is_labelled:
            owner = self._around_other(kind, blocks, attributes)
            blocks = [*blocks, owner] if kind == "fig" else [owner]
        else:
            return [*blocks, *said]
        if attributes.name:
            self.paragraphs.name(owner.target, attributes)
        if caption:
            take_caption(owner, caption)
        return blocks

    def _around_other(
        self, kind: str, blocks: list[Block], attributes: Attributes
    ) -> tree.Figure | tree.Table:
        """For a figure with no picture or a table with no rows, which still takes its number in turn."""
        inlines = self.paragraphs.inlines
        span = inlines.place_of(attributes.name)
        if kind == "tbl":
            return tree.Table(
                [], [[tree.Cell(as_one_run(blocks, tree.LineBreak()))]], None, tree.Target(kind), span
            )
        inlines.places.warn(span, "a figure has no picture", "put one in it: `![](name.png)`")
        return tree.Figure(
            empty_frame("…", Size(), inlines.page, is_small=True), None, tree.Target(kind), span
        )

    def _as_one(self, figures: list[tree.Figure], attributes: Attributes) -> tree.Figure:
        if len(figures) == 1 and isinstance(figures[0].content, tree.Picture):
            return figures[0]
        panels: list[tree.Panel] = []
        for figure in figures:
            if isinstance(figure.content, tree.Panels):
                panels += figure.content.panels
            else:
                panels.append(tree.Panel(figure.picture, without_letter(figure.caption or ()), figure.target))
        columns = attributes.get("layout-ncol")
        content = tree.Panels(panels, int(columns) if re.fullmatch("[1-9]", columns) else 0)
        return tree.Figure(content, None, tree.Target("fig"), figures[0].span)


def _is_hidden(attributes: Attributes) -> bool:
    """Of Quarto's formats, ours are those of paper."""
    when, unless = (attributes.get(key) for key in ("when-format", "unless-format"))
    paper = ("pdf", "latex", "docx", "typst")
    holds = (not when or when in paper) and unless not in paper
    if "content-visible" in attributes.classes:
        return not holds
    is_hidden = "hidden" in attributes.classes or attributes.get("display") == "none"
    return is_hidden or ("content-hidden" in attributes.classes and holds)


def _placed(blocks: list[Block], attributes: Attributes) -> list[Block]:
    side = attributes.get("text-align", "align").lower() or next(
        filter(None, map(_ALIGNED.get, attributes.classes)), ""
    )
    for block in blocks:
        if isinstance(block, tree.Table | tree.Figure) and "landscape" in attributes.classes:
            block.is_landscape = True
        elif (
            isinstance(block, tree.Paragraph)
            and side in ("center", "right")
            and not (block.is_centred or block.is_right_aligned)
        ):
            block.is_centred, block.is_right_aligned, block.is_indented = (
                side == "center",
                side == "right",
                False,
            )
    before, after = (
        attributes.get(f"page-break-{end}", f"break-{end}") in ("always", "page")
        for end in ("before", "after")
    )
    return [*([tree.NewPage()] if before else []), *blocks, *([tree.NewPage()] if after else [])]
