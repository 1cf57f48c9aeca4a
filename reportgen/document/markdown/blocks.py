"""Turns the narrated Markdown into blocks."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from markdown_it.tree import SyntaxTreeNode

from reportgen.diagnostics import Fault
from reportgen.document import tree
from reportgen.document.elements import is_contents_title
from reportgen.document.inlines import InlineBuilder
from reportgen.document.markdown.code import CodeBuilder
from reportgen.document.markdown.divisions import DivisionBuilder
from reportgen.document.markdown.paragraphs import ParagraphBuilder
from reportgen.document.markdown.pictures import is_gap, lone_picture
from reportgen.document.markdown.tables import head_and_body
from reportgen.document.markdown.tex import TexReader, refuse_tex
from reportgen.document.runs import as_one_run, keep_lead_ins, trimmed
from reportgen.document.tree import Block, Inline, Text
from reportgen.document.typed_numbers import take_caption, with_typed_captions
from reportgen.parse.markdown.attributes import Attributes
from reportgen.parse.markdown.lines import TooDeep
from reportgen.parse.markdown.parser import parse_document
from reportgen.parse.prose import Citation, PictureStart
from reportgen.printing.notation import NBSP
from reportgen.prose import marks

_CAPTION = re.compile(r"(?:[Tt]able|Таблиц[яа])?:\s+")
_CALLOUT = re.compile(r"\[!(\w+)\][-+]?\s*")
_TASK = re.compile(r"\[([ xX])\]\s+")
_ROLES = {
    "unnumbered": "element",
    "appendix": "appendix",
    "abstract": "abstract",
    "assignment": "assignment",
    "sources": "sources",
}

Nodes = Sequence[SyntaxTreeNode]


@dataclass
class MarkdownBuilder:
    inlines: InlineBuilder
    expand: Callable[[marks.BlockMark], list[Block]]
    read_latex: Callable[[str], list[Block]]

    def __post_init__(self) -> None:
        self._paragraphs = ParagraphBuilder(self.inlines, self.expand)
        self._divisions = DivisionBuilder(self._paragraphs, self._blocks)
        self._code = CodeBuilder(self._divisions, self._read)

    def build(self, text: str) -> list[Block]:
        blocks = self._read(text)
        refuse_tex(blocks)
        return blocks

    def _read(self, text: str) -> list[Block]:
        try:
            root, uncalled = parse_document(text, self._width_of)
        except TooDeep as fault:
            raise fault.at(self.inlines.place_of(fault.text)) from None
        for label in uncalled:
            self.inlines.places.warn(
                f"[^{label}]:", f"nothing calls the footnote `{label}`", f"write `[^{label}]` in the text"
            )
        outer = self.inlines.footnotes
        notes = (note for node in root.children if node.type == "footnote_block" for note in node.children)
        self.inlines.footnotes = {note.meta["id"]: partial(self._running, note, Text(" ")) for note in notes}
        try:
            return self._blocks(root.children)
        finally:
            self.inlines.footnotes = outer

    def _width_of(self, text: str) -> int:
        """How many columns the author's text took where this mark stands. Of a value we can only guess."""
        mark = next(self.inlines.narrator.marks.split(text))
        if isinstance(mark, marks.Formula | marks.Mention):
            return len(mark.piece.span.text)
        if isinstance(mark, marks.Quotation) and mark.binding:
            return len(f"{{{{ {mark.binding.name} }}}}")
        if isinstance(mark, Citation):
            return len(mark.span.text)
        return 0 if isinstance(mark, PictureStart) else len(text)

    def _blocks(self, nodes: Nodes) -> list[Block]:
        captions = _table_captions(nodes)
        blocks: list[Block] = []
        for position, node in enumerate(nodes):
            if (
                node.type.endswith("_list")
                and blocks
                and is_contents_title(blocks[-1])
                and _is_contents(node)
            ):
                blocks.append(tree.Contents())
            elif position not in captions.values():
                with self.inlines.report.catching():
                    caption = nodes[captions[position]].children[0] if position in captions else None
                    blocks += self._table(node, caption) if node.type == "table" else self._block(node)
        return keep_lead_ins(with_typed_captions(blocks))

    def _block(self, node: SyntaxTreeNode) -> list[Block]:
        match node.type:
            case "heading":
                return self._heading(node)
            case "paragraph":
                return self._paragraphs.build(node.children[0].children)
            case "bullet_list" | "ordered_list":
                return [self._list(node)]
            case "blockquote":
                return self._quotation(node)
            case "fence":
                return self._code.build(node)
            case "division":
                return self._divisions.build(node)
            case "caption":
                return self._blocks(node.children)
            case "term":
                return [tree.Paragraph([tree.Styled("strong", self._running(node))], keeps_with_next=True)]
            case "tex":
                return TexReader(self.read_latex, self.inlines.places, self.inlines.page).blocks(node.content)
            case "hr":
                return [tree.Rule()]
            case "contents":
                return [tree.Contents()]
            case "unprintable":
                self.inlines.of([node])
        return []

    def _running(self, holder: SyntaxTreeNode, between: Inline | None = None) -> list[Inline]:
        nodes = [node for node in holder.children if node.type != "footnote_anchor"]
        if [node.type for node in nodes] == ["paragraph"]:
            return trimmed(self.inlines.of(nodes[0].children[0].children))
        return as_one_run(self._blocks(nodes), between or tree.LineBreak())

    def _heading(self, node: SyntaxTreeNode) -> list[Block]:
        line = node.children[0].children
        if all(is_gap(part) or lone_picture(part) for part in line):
            return self._paragraphs.build(line)
        content, attributes = self._paragraphs.labelled(line)
        attributes = attributes.plus(node.meta.get("attributes", Attributes()))
        self.inlines.places.warn_of_unused(attributes, _ROLES)
        role = next((_ROLES[word] for word in reversed(_ROLES) if word in attributes.classes), "numbered")
        level = int(node.tag[1]) if role in ("numbered", "element") else 1
        if level == 1 and role == "numbered" and self._paragraphs.in_appendices:
            role = "appendix"
        return [tree.Heading(level, content, self._paragraphs.target("sec", attributes), role)]

    def _list(self, node: SyntaxTreeNode) -> tree.ItemList:
        items, labelled = [], set()
        for item in node.children:
            task = _take_opening(item, _TASK)
            label = ("□" if task[1] == " " else "⊠") if task else item.meta.get("label")
            items.append(blocks := self._blocks(item.children))
            if label:
                if not (blocks and isinstance(blocks[0], tree.Paragraph)):
                    blocks.insert(0, tree.Paragraph([]))
                assert isinstance(blocks[0], tree.Paragraph)
                blocks[0].content = [Text(label + NBSP), *blocks[0].content]
                labelled.add(len(items) - 1)
        start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
        return tree.ItemList(items, start, frozenset(labelled))

    def _quotation(self, node: SyntaxTreeNode) -> list[Block]:
        callout = _take_opening(node, _CALLOUT)
        if callout is None:
            return [tree.Quote(self._blocks(node.children))]
        line = node.children[0].children[0]
        end = next(
            (i for i, part in enumerate(line.children) if part.type.endswith("break")), len(line.children)
        )
        title, line.children = trimmed(self.inlines.of(line.children[:end])), line.children[end + 1 :]
        return self._divisions.callout(callout[1].lower(), title, node.children)

    def _table(self, node: SyntaxTreeNode, caption: SyntaxTreeNode | None) -> list[Block]:
        if overlong := node.meta.get("overlong"):
            hint = r"add a column to the head, or write a bar in the text as `\|`"
            raise Fault("this row has more cells than the head", hint, span=self.inlines.place_of(overlong))
        span = self.inlines.place_of(caption.content if caption else node.meta["typed"])
        head, body = head_and_body(node, self._running, span)
        if caption and (opening := caption.children[0].token):
            opening.content = _CAPTION.sub("", opening.content, count=1)
        content, attributes = self._paragraphs.labelled(caption.children if caption else ())
        content += [
            item
            for part in node.children
            if part.type == "caption"
            for item in self._running(part, Text(" "))
        ]
        attributes = node.meta.get("attributes", Attributes()).plus(attributes)
        self.inlines.places.warn_of_unused(attributes, ["landscape"])
        table = tree.Table(head, body, None, self._paragraphs.target("tbl", attributes), span)
        table.is_landscape = "landscape" in attributes.classes
        if content or caption:
            take_caption(table, content)
        return [table] if head or body else []


def _table_captions(nodes: Nodes) -> dict[int, int]:
    """For each table, the paragraph just before or after it that is its caption."""
    captions: dict[int, int] = {}
    for position, node in enumerate(nodes):
        for near in (position - 1, position + 1) if node.type == "table" else ():
            is_free = 0 <= near < len(nodes) and near not in captions.values() and position not in captions
            if (
                is_free
                and nodes[near].type == "paragraph"
                and _CAPTION.match(nodes[near].children[0].content)
            ):
                captions[position] = near
    return captions


def _take_opening(holder: SyntaxTreeNode, pattern: re.Pattern[str]) -> re.Match[str] | None:
    """Take this off the start of the first paragraph."""
    line = (
        holder.children[0].children[0].children
        if holder.children and holder.children[0].type == "paragraph"
        else []
    )
    first = line[0].token if line and line[0].type == "text" else None
    found = pattern.match(first.content) if first else None
    if first and found:
        first.content = first.content[found.end() :]
    return found


def _is_contents(items: SyntaxTreeNode) -> bool:
    """A list of nothing but links to the note's own headings."""
    lines = [
        [part for part in node.children if not is_gap(part)] for node in items.walk() if node.type == "inline"
    ]
    links = (
        line[-1]
        for line in lines
        if line and not any(re.search(r"[^\W\d]", part.content) for part in line[:-1])
    )
    inward = sum(link.type == "link" and str(link.attrs.get("href", "")).startswith("#") for link in links)
    return inward == len(lines)
