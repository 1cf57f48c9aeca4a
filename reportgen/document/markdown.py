"""Turns the narrated Markdown into blocks."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from urllib.parse import unquote

from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from reportgen.diagnostics import Fault, suggest
from reportgen.document import tree
from reportgen.document.inlines import MOST_NESTING, InlineBuilder, markdown_parser
from reportgen.document.pictures import picture
from reportgen.document.tree import Block
from reportgen.parse.prose import LABEL
from reportgen.project.template import Align, Layout
from reportgen.prose import marks
from reportgen.prose.marks import BlockMark

_ATTRIBUTES = re.compile(r"\s*\{((?:\s*+(?:-|[#.][^\s{}]++|\w++=[^\s{}]++))++)\s*\}\s*$")
_CAPTION = re.compile(r"(?:Table|Таблиця)?:\s+")
_CAPTION_AFTER_ROW = re.compile(rf"(\|[ \t]*\n)(?=[ \t]*{_CAPTION.pattern})")
# CommonMark would leave `![](схема 1.png)` as text, for the space in the name.
_PICTURE_WITH_SPACES = re.compile(r'^([ \t]*!\[.*\]\()([^<>"\n]* [^<>"\n]*\.\w{3,4})\)', re.MULTILINE)
_ROLES = {
    "-": "element",
    ".unnumbered": "element",
    ".appendix": "appendix",
    ".abstract": "abstract",
    ".assignment": "assignment",
    ".sources": "sources",
}


def _split_attributes(text: str) -> tuple[str, list[str]]:
    match = _ATTRIBUTES.search(text)
    return (text[: match.start()], match[1].split()) if match else (text, [])


@dataclass
class MarkdownBuilder:
    inlines: InlineBuilder
    layout: Layout
    expand: Callable[[BlockMark], list[Block]]
    _lines: Sequence[str] = ()

    def build(self, text: str) -> list[Block]:
        text = _PICTURE_WITH_SPACES.sub(r"\1<\2>)", _CAPTION_AFTER_ROW.sub("\\1\n", text))
        self._lines = text.split("\n")
        tokens = markdown_parser().parse(text)
        # The parser drops whatever lies deeper than its own limit.
        if deep := next((token for token in tokens if token.level > MOST_NESTING and token.map), None):
            span = self.inlines.place_of(self._lines[(deep.map or [0])[0]])
            raise Fault("the lists and quotations are nested too deeply", "use fewer levels", span=span)
        root = SyntaxTreeNode(tokens)
        for node in root.walk():
            if node.type == "footnote":
                self.inlines.footnotes[node.meta["id"]] = [
                    part for part in node.walk() if part.type == "inline"
                ]
        return self._blocks(root.children)

    def _blocks(self, nodes: Sequence[SyntaxTreeNode]) -> list[Block]:
        captions = self._table_captions(nodes)
        blocks: list[Block] = []
        for position, node in enumerate(nodes):
            if position not in captions.values():
                with self.inlines.report.catching():
                    caption = nodes[captions[position]].children[0] if position in captions else None
                    blocks += self._table(node, caption) if node.type == "table" else self._block(node)
        return keep_lead_ins(blocks)

    def _table_captions(self, nodes: Sequence[SyntaxTreeNode]) -> dict[int, int]:
        """For each table, the paragraph just before or after it that is its caption."""
        captions: dict[int, int] = {}
        for position, node in enumerate(nodes):
            for near in (position - 1, position + 1) if node.type == "table" else ():
                is_free = (
                    0 <= near < len(nodes) and near not in captions.values() and position not in captions
                )
                if (
                    is_free
                    and nodes[near].type == "paragraph"
                    and _CAPTION.match(nodes[near].children[0].content)
                ):
                    captions[position] = near
        return captions

    def _block(self, node: SyntaxTreeNode) -> list[Block]:
        match node.type:
            case "heading":
                return [self._heading(node)]
            case "paragraph":
                return self._paragraph(node.children[0])
            case "bullet_list" | "ordered_list":
                start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
                return [tree.ItemList([self._blocks(item.children) for item in node.children], start)]
            case "blockquote":
                return [tree.Quote(self._blocks(node.children))]
            case "fence" if node.info.split()[:1] == ["calc"]:
                hint = "start the block at the beginning of a line"
                raise Fault("a calculation cannot stand here", hint, span=self.inlines.place_of(node.content))
            case "fence":
                return [tree.Code(self.inlines.narrator.unmarked(node.content).rstrip("\n").expandtabs(4))]
        return []

    def _label(self, kind: str, attributes: list[str], others: Sequence[str] = ()) -> tree.Target:
        name, span = None, None
        for attribute in attributes:
            span = self.inlines.place_of(attribute)
            if label := re.fullmatch(rf"#{kind}:({LABEL})", self.inlines.narrator.unmarked(attribute)):
                name = label[1]
            elif attribute not in others and attribute.partition("=")[0] + "=" not in others:
                hint = suggest(attribute, [f"#{kind}:name", *others])
                raise Fault(f"`{attribute}` means nothing here", hint, span=span)
        return self.inlines.references.target(kind, name, span)

    def _rest(self, inline: SyntaxTreeNode) -> tuple[list[tree.Inline], list[str]]:
        """The inlines of a line, and the attributes in braces at its end."""
        last = inline.children[-1] if inline.children else None
        attributes: list[str] = []
        if last and last.token and last.type == "text":
            last.token.content, attributes = _split_attributes(last.content)
        return self.inlines.of(inline.children), attributes

    def _heading(self, node: SyntaxTreeNode) -> tree.Heading:
        content, attributes = self._rest(node.children[0])
        level, target = int(node.tag[1]), self._label("sec", attributes, list(_ROLES))
        role = next((_ROLES[word] for word in reversed(_ROLES) if word in attributes), "numbered")
        if level > 1 and role not in ("numbered", "element"):
            span = self.inlines.place_of(node.children[0].content)
            raise Fault(
                f"only a top heading can be marked `.{role}`", "start the line with one `#`", span=span
            )
        return tree.Heading(level, content, target, role)

    def _paragraph(self, inline: SyntaxTreeNode) -> list[Block]:
        first, *rest = inline.children or [inline]
        if (
            first.type == "image"
            and not _split_attributes("".join(n.content or n.markup for n in rest))[0].strip()
        ):
            return [self._picture(first, _split_attributes("".join(node.content for node in rest))[1])]
        blocks: list[Block] = []
        for part in self._apart(inline.children):
            if isinstance(part, marks.Formula):
                blocks += self.inlines.formulas.display(self.inlines.formulas.in_markdown(part))
            elif not isinstance(part, list):
                blocks += self.expand(part)
            elif content := _stripped(self.inlines.of(part)):
                first_text = content[0].text if isinstance(content[0], tree.Text) else ""
                if blocks and isinstance(blocks[-1], tree.Equation) and first_text[:1] in tuple(".,;"):
                    blocks[-1].ending = first_text[0]
                    content = _stripped([tree.Text(first_text[1:]), *content[1:]])
                opens_legend = first_text.split()[:1] == [self.inlines.notation.locale["where"]]
                blocks += [tree.Paragraph(content, is_indented=not blocks and not opens_legend)] * bool(
                    content
                )
        return blocks

    def _apart(
        self, nodes: Sequence[SyntaxTreeNode]
    ) -> Iterator[list[SyntaxTreeNode] | marks.Formula | BlockMark]:
        """Runs of inline nodes, split at the marks that stand on lines of their own."""
        run: list[SyntaxTreeNode] = []
        for node in nodes:
            position = 0
            for match in marks.MARK.finditer(node.content if node.type == "text" else ""):
                mark = next(self.inlines.narrator.marks.split(match.group()))
                if isinstance(mark, BlockMark) or (isinstance(mark, marks.Formula) and mark.piece.is_display):
                    yield [*run, _text_node(node.content[position : match.start()])]
                    yield mark
                    run, position = [], match.end()
            run.append(_text_node(node.content[position:]) if position else node)
        yield run

    def _picture(self, node: SyntaxTreeNode, attributes: list[str]) -> tree.Figure:
        name = self.inlines.narrator.unmarked(unquote(str(node.attrs["src"])))
        span = self.inlines.place_of(name)
        target = self._label("fig", attributes, ["width="])
        width = next((item.removeprefix("width=") for item in attributes if item.startswith("width=")), None)
        try:
            content = picture(self.inlines.narrator.project.files, name, width, self.layout.page)
        except Fault as fault:
            raise fault.at(span) from None
        return tree.Figure(content, self.inlines.of(node.children) or None, target, span)

    def _table(self, node: SyntaxTreeNode, caption: SyntaxTreeNode | None) -> list[Block]:
        def cells(row: SyntaxTreeNode, is_head: bool) -> list[tree.Cell]:
            return [
                tree.Cell(self.inlines.of(c.children[0].children), _alignment(c, is_head))
                for c in row.children
            ]

        head, *body = ([cells(row, part.type == "thead") for row in part.children] for part in node.children)
        span = self.inlines.place_of(
            (caption or node.children[0].children[0].children[0].children[0]).content
        )
        self._refuse_extra_cells(node, len(head[0]))
        if caption and (opening := caption.children[0].token):
            opening.content = _CAPTION.sub("", opening.content, count=1)
        content, attributes = self._rest(caption) if caption else (None, [])
        is_headed = any(cell.content for cell in head[0])
        return [
            tree.Table(
                head * is_headed, body[0] if body else [], content, self._label("tbl", attributes), span
            )
        ]

    def _refuse_extra_cells(self, table: SyntaxTreeNode, columns: int) -> None:
        """The parser drops them without a word."""
        for line in self._lines[slice(*table.map or (0, 0))]:
            extra = re.split(r"(?<!\\)\|", line.lstrip(" \t>").removeprefix("|"))[columns:]
            if any(map(str.strip, extra)):
                hint = r"add a column to the head, or write a bar in the text as `\|`"
                raise Fault("this row has more cells than the head", hint, span=self.inlines.place_of(line))


def keep_lead_ins(blocks: list[Block]) -> list[Block]:
    """A sentence that leads to a list or a formula stays on its page, and so does a formula's «де»."""
    for block, following in pairwise(blocks):
        if isinstance(block, tree.Paragraph) and isinstance(following, tree.ItemList | tree.Equation):
            last = block.content[-1] if block.content else None
            block.keeps_with_next |= not (isinstance(last, tree.Text) and last.text.endswith("."))
        elif isinstance(block, tree.Equation) and isinstance(following, tree.Paragraph):
            block.keeps_with_next |= not following.is_indented
    return blocks


def _text_node(text: str) -> SyntaxTreeNode:
    return SyntaxTreeNode([Token("text", "", 0, content=text)], create_root=False)


def _alignment(cell: SyntaxTreeNode, is_head: bool) -> Align:
    style = str(cell.attrs.get("style", ""))
    return "center" if is_head or "center" in style else "right" if "right" in style else "left"


def _stripped(run: list[tree.Inline]) -> list[tree.Inline]:
    content = list(run)
    for end, strip in ((0, str.lstrip), (-1, str.rstrip)):
        while content and isinstance(text := content[end], tree.Text):
            if strip(text.text):
                content[end] = tree.Text(strip(text.text), text.is_value)
                break
            del content[end]
    return content
