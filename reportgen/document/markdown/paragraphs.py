"""A Markdown paragraph as blocks: its text, and the formulas, calculations and pictures that stand apart."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from reportgen.document import tree
from reportgen.document.inlines import InlineBuilder
from reportgen.document.markdown.pictures import Shown, is_badge, is_gap, lone_picture, with_their_attributes
from reportgen.document.references import kind_and_name
from reportgen.document.runs import trimmed
from reportgen.document.tree import Block, Inline
from reportgen.document.typed_numbers import take_caption
from reportgen.parse.markdown.attributes import Attributes
from reportgen.parse.prose import MARK
from reportgen.prose import marks

# In millimetres. A higher picture in a sentence gets lines of its own.
_HIGHEST_IN_LINE = 12

Nodes = Sequence[SyntaxTreeNode]


@dataclass
class ParagraphBuilder:
    inlines: InlineBuilder
    expand: Callable[[marks.BlockMark], list[Block]]
    in_appendices: bool = False

    def labelled(self, nodes: Nodes) -> tuple[list[Inline], Attributes]:
        """A heading or a caption, and what its `\\label` and the braces at its end say."""
        kept, attributes = list(with_their_attributes(nodes)), Attributes()
        last = next((node for node in reversed(kept) if not is_gap(node)), None)
        for node in [
            node for node in kept if node.type == "attributes" and (node is last or not node.content)
        ]:
            attributes = attributes.plus(node.meta["attributes"])
            kept.remove(node)
        return trimmed(self.inlines.of(kept)), attributes

    def target(self, kind: str, attributes: Attributes) -> tree.Target:
        target = tree.Target(kind)
        if attributes.name:
            self.name(target, attributes)
        return target

    def name(self, target: tree.Target, attributes: Attributes) -> None:
        """A label need not start with its kind."""
        kind, name = kind_and_name(self.inlines.narrator.unmarked(attributes.name))
        target.label = f"{kind or target.kind}:{name}"
        self.inlines.references.name(target, target.label, self.inlines.places.of_label(attributes.name))

    def build(self, nodes: Nodes) -> list[Block]:
        blocks: list[Block] = []
        pictures: list[Shown] = []
        for part in [*self._apart(list(with_their_attributes(nodes))), None]:
            if isinstance(part, Shown):
                pictures.append(part)
                continue
            content = trimmed(self.inlines.of(part)) if isinstance(part, list) else []
            if isinstance(part, list) and not content:
                continue
            blocks, pictures = blocks + self._figures(pictures), []
            if isinstance(part, marks.Formula):
                blocks += self.inlines.formulas.display(self.inlines.formulas.in_markdown(part))
            elif isinstance(part, list):
                blocks += self._text(content, blocks[-1] if blocks else None)
            elif part:
                blocks += self.expand(part)
        return blocks

    def _text(self, content: list[Inline], before: Block | None) -> list[Block]:
        first = content[0].text if isinstance(content[0], tree.Text) else ""
        if isinstance(before, tree.Equation | tree.Figure) and first[:1] in tuple(".,;"):
            if isinstance(before, tree.Equation):
                before.ending = first[0]
            content = trimmed([tree.Text(first[1:]), *content[1:]])
        goes_on = before is not None and not isinstance(before, tree.Figure | tree.NewPage)
        opens_legend = first.split()[:1] == [self.inlines.notation.locale["where"]]
        return [tree.Paragraph(content, is_indented=not goes_on and not opens_legend)] if content else []

    def _apart(
        self, nodes: Nodes
    ) -> Iterator[list[SyntaxTreeNode] | marks.Formula | marks.BlockMark | Shown]:
        """Runs of inline nodes, split at whatever stands on lines of its own."""
        run: list[SyntaxTreeNode] = []
        for position, node in enumerate(nodes):
            self.in_appendices |= node.type == "appendices"
            shown = self._shown_apart(nodes, position)
            if shown or node.type in ("page_break", "appendices"):
                yield run
                yield shown or (marks.PageBreak() if node.type == "page_break" else [])
                run = []
                continue
            start = 0
            for match in MARK.finditer(node.content if node.type == "text" else ""):
                mark = next(self.inlines.narrator.marks.split(match.group()))
                if isinstance(mark, marks.BlockMark) or (
                    isinstance(mark, marks.Formula) and mark.piece.is_display
                ):
                    yield [*run, _text_node(node.content[start : match.start()])]
                    yield mark
                    run, start = [], match.end()
            run.append(_text_node(node.content[start:]) if start else node)
        yield run

    def _shown_apart(self, nodes: Nodes, position: int) -> Shown | None:
        picture = lone_picture(nodes[position])
        if picture is None or is_badge(picture):
            return None
        is_alone = _ends_line(nodes[:position][::-1]) and _ends_line(nodes[position + 1 :])
        shown = self.inlines.pictures.read(picture, is_in_line=not is_alone)
        return shown if is_alone or shown.attributes.name or shown.picture.height > _HIGHEST_IN_LINE else None

    def _figures(self, pictures: list[Shown]) -> list[Block]:
        """Pictures that touch stand side by side, unless they have captions or labels of their own."""
        if len(pictures) < 2 or any(shown.words or shown.attributes.name for shown in pictures):
            return [self.figure(shown) for shown in pictures]
        panels = tree.Panels([tree.Panel(shown.picture, (), tree.Target("fig")) for shown in pictures])
        return [tree.Figure(panels, None, tree.Target("fig"), pictures[0].span)]

    def figure(self, shown: Shown) -> tree.Figure:
        caption, own = self.labelled(shown.words)
        attributes = own.plus(shown.attributes)
        figure = tree.Figure(shown.picture, None, self.target("fig", attributes), shown.span)
        figure.is_landscape = "landscape" in attributes.classes
        if caption:
            take_caption(figure, caption)
        return figure


def _ends_line(following: Nodes) -> bool:
    """Whether no word comes before the end of the line."""
    for node in following:
        if node.type in ("softbreak", "hardbreak", "own_line"):
            return True
        if not (
            is_gap(node)
            or lone_picture(node)
            or (node.type == "text" and node.content.strip() in tuple(".,;"))
        ):
            return False
    return True


def _text_node(text: str) -> SyntaxTreeNode:
    return SyntaxTreeNode([Token("text", "", 0, content=text)], create_root=False)
