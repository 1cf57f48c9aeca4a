"""A LaTeX note that is a body for our page templates.

Pandoc reads its structure into our tree, so it gets the template's headings, numbers and tables on
every engine. Whatever pandoc does not know stays raw TeX, which only XeLaTeX can set.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.diagnostics import Fault, Span, located
from reportgen.document import tree
from reportgen.document.formulas import Typed
from reportgen.document.inlines import InlineBuilder
from reportgen.document.latex_habits import (
    HEAD_END,
    OWN_MARKER,
    for_pandoc,
    split_bibliography,
    without_marks,
)
from reportgen.document.markdown import keep_lead_ins
from reportgen.document.pictures import picture
from reportgen.document.tree import Block, Inline, Text
from reportgen.parse.latex_prose import Tex
from reportgen.parse.prose import Citation, Reference
from reportgen.project.template import Align, Layout
from reportgen.prose import marks
from reportgen.system.pandoc import PandocRefused, run_pandoc

Node = dict[str, Any]

_ENVIRONMENT = re.compile(
    r"\s*\\begin\{((?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath)\*?)\}(.*)\\end\{\1\}\s*",
    re.DOTALL,
)
_LABEL = re.compile(r"\\label\{([^{}]*)\}")
# The template does the work of these.
_IGNORED = re.compile(
    r"\\(?:(?:maketitle|tableofcontents|centering|noindent|bibliographystyle|bibliography|printbibliography)\b"
    r"(?:\{[^{}]*\})?|tiny|scriptsize|footnotesize|small|normalsize|large|Large|LARGE|huge|Huge)\s*"
)
_STYLES: dict[str, tree.Style] = {
    "Emph": "emphasis",
    "Strong": "strong",
    "Superscript": "raised",
    "Subscript": "lowered",
    "Underline": "underlined",
}
_ALIGNMENTS: dict[str, Align] = {"AlignCenter": "center", "AlignRight": "right"}


@dataclass
class LatexBodyBuilder:
    inlines: InlineBuilder
    layout: Layout
    expand: Callable[[marks.BlockMark], list[Block]]
    _in_appendices: bool = False

    def build(self, text: str) -> list[Block]:
        latex, origins = self._flattened(text)
        latex, sources = split_bibliography(for_pandoc(latex))
        try:
            for key, item in sources.items():
                described = run_pandoc(item, "--from=latex", "--to=plain", "--wrap=none")
                self.inlines.citations.add(key, " ".join(described.split()), self.inlines.place_of(key))
            parsed = json.loads(run_pandoc(latex, "--from=latex+raw_tex-auto_identifiers", "--to=json"))
        except PandocRefused as refusal:
            line = re.search(r"line (\d+)", refusal.message)
            reason = "; ".join(re.findall(r"^(?:unexpected|expecting) .*", refusal.message, re.MULTILINE))
            span = origins[min(int(line[1]), len(origins)) - 1] if line else None
            hint = r"look for an unclosed brace, `$` or `\begin` on this line or before it"
            raise Fault(f"cannot read the LaTeX: {reason or refusal.message}", hint, span=span) from None
        return self._blocks(parsed["blocks"])

    def _flattened(self, text: str) -> tuple[str, list[Span]]:
        """The TeX with marks only for our own things, and where each of its lines came from."""
        parts, origins = [], [self.inlines.narrator.project.body.source.line_span(1)]
        for piece in re.split("(\ue000[0-9]+\ue001)", text):
            mark = next(self.inlines.narrator.marks.split(piece), "")
            if isinstance(mark, Tex):
                piece, first = mark.span.text, mark.span.line
                origins[-1:] = [mark.span.source.line_span(first + i) for i in range(piece.count("\n") + 1)]
            else:
                origins += origins[-1:] * piece.count("\n")
            parts.append(piece)
        return "".join(parts), origins

    def _blocks(self, nodes: list[Node]) -> list[Block]:
        blocks: list[Block] = []
        for node in nodes:
            with self.inlines.report.catching():
                blocks += self._block(node["t"], node.get("c"))
        return keep_lead_ins(blocks)

    def _block(self, kind: str, content: Any) -> list[Block]:
        match kind:
            case "Header":
                level, (label, classes, _), title = content
                role = (
                    "element"
                    if "unnumbered" in classes
                    else "appendix"
                    if self._in_appendices and level == 1
                    else "numbered"
                )
                return [tree.Heading(min(level, 6), self._run(title), self._target("sec", label), role)]
            case "Para" | "Plain":
                return self._paragraph(content)
            case "BulletList" | "OrderedList":
                start, items = (content[0][0], content[1]) if kind == "OrderedList" else (None, content)
                labelled = frozenset(i for i, item in enumerate(items) if _lost_own_marker(item))
                return [tree.ItemList(list(map(self._blocks, items)), start, labelled)]
            case "DefinitionList":
                terms = [
                    [{"t": "Strong", "c": term}, {"t": "Space"}, *_first_line(meanings[0])]
                    for term, meanings in content
                ]
                return [
                    block
                    for term, (_, meanings) in zip(terms, content, strict=True)
                    for block in self._paragraph(term) + self._blocks(meanings[0][1:])
                ]
            case "BlockQuote":
                return [tree.Quote(self._blocks(content))]
            case "CodeBlock":
                return [tree.Code(self.inlines.narrator.unmarked(content[1]))]
            case "Div":
                return self._division(*content)
            case "Table":
                return [self._table(content, content[0][0])]
            case "Figure":
                return self._figure(*content)
            case "RawBlock":
                return self._raw_block(content[1])
        return []

    def _division(self, attributes: Any, nodes: list[Node]) -> list[Block]:
        if attributes[0] and [node["t"] for node in nodes] == ["Table"]:
            return [self._table(nodes[0]["c"], attributes[0])]
        blocks = self._blocks(nodes)
        for block in blocks:
            if isinstance(block, tree.Paragraph) and "center" in attributes[1]:
                block.is_centred, block.is_indented = True, False
        return blocks

    def _raw_block(self, latex: str) -> list[Block]:
        if latex.strip() == r"\appendix":
            self._in_appendices = True
            return []
        if latex.strip() in (r"\newpage", r"\clearpage"):
            return [tree.NewPage()]
        return [] if _IGNORED.fullmatch(latex) else [tree.RawBlock(list(self._raw(latex)))]

    def _raw(self, latex: str) -> Iterator[Inline]:
        for part in self.inlines.narrator.marks.split(latex):
            if isinstance(part, str):
                yield tree.Raw(
                    without_marks(part),
                    self.inlines.narrator.project.files.locate(part) or self.inlines.place_of(part),
                )
            elif isinstance(part, marks.Quotation):
                yield self.inlines.quotation(part)
            else:
                hint = "move it out of the environment or the command"
                raise Fault(
                    "a calculation cannot stand inside this LaTeX", hint, span=self.inlines.place_of(latex)
                )

    def _target(self, kind: str, label: str) -> tree.Target:
        return self.inlines.references.labelled(kind, label, self.inlines.place_of(f"\\label{{{label}}}"))

    def _paragraph(self, nodes: list[Node]) -> list[Block]:
        blocks: list[Block] = []
        run: list[Node] = []
        for node in [*nodes, None]:
            apart = self._standing_apart(node) if node else None
            if apart is None and node:
                run.append(node)
                continue
            if content := self._run(_stripped(run)):
                first = content[0].text if isinstance(content[0], Text) else ""
                opens_legend = first.split()[:1] == [self.inlines.notation.locale["where"]]
                blocks.append(tree.Paragraph(content, is_indented=not blocks and not opens_legend))
            blocks, run = blocks + (apart() if apart else []), []
        return blocks

    def _standing_apart(self, node: Node) -> Callable[[], list[Block]] | None:
        """What makes the blocks of an inline that needs lines of its own; None for any other."""
        kind, content = node["t"], node.get("c")
        if kind == "Math" and content and content[0]["t"] == "DisplayMath":
            return lambda: self._equations(content[1])
        if kind == "RawInline" and content and _ENVIRONMENT.fullmatch(content[1]):
            return lambda: self._equations(content[1])
        if kind == "Image":
            return lambda: [self._picture(content, None, "")]
        mark = next(self.inlines.narrator.marks.split(content), None) if kind == "Str" and content else None
        return (lambda: self.expand(mark)) if isinstance(mark, marks.BlockMark) else None

    def _equations(self, latex: str) -> list[Block]:
        return self.inlines.formulas.display(self._typed(latex))

    def _typed(self, latex: str) -> Typed:
        return self.inlines.formulas.in_latex(latex, self.inlines.place_of(latex))

    def _run(self, nodes: list[Node]) -> list[Inline]:
        return [inline for node in nodes for inline in self._inline(node["t"], node.get("c"))]

    def _inline(self, kind: str, content: Any) -> Iterator[Inline]:
        match kind:
            case "Str":
                yield from self.inlines.marked(content)
            case "Space" | "SoftBreak":
                yield Text(" ")
            case "LineBreak":
                yield tree.LineBreak()
            case _ if kind in _STYLES:
                yield tree.Styled(_STYLES[kind], self._run(content))
            case "Quoted":
                opening, closing = "«»" if self.inlines.notation.locale.language == "uk" else "“”"
                yield from [Text(opening), *self._run(content[1]), Text(closing)]
            case "Code":
                yield tree.Styled("code", [Text(self.inlines.narrator.unmarked(content[1]))])
            case "Math":
                yield from self.inlines.formulas.inline(self._typed(content[1]))
            case "Link":
                yield tree.Link(content[2][0], self._run(content[1]))
            case "Note":
                yield tree.Footnote(self._text_of(content))
            case "Span":
                # A switch such as `\color` must end with its group.
                run = self._run(content[1])
                has_switch = any(isinstance(inline, tree.Raw) for inline in run)
                yield from [tree.Raw("{"), *run, tree.Raw("}")] if has_switch else run
            case "Cite":
                keys = tuple(
                    (item["citationId"], self._plain(item["citationSuffix"]).strip(", "))
                    for item in content[0]
                )
                yield from self.inlines.citations.cite(Citation(self.inlines.place_of(keys[0][0]), keys))
            case "RawInline":
                yield from self._raw_inline(content[1])
            case "Image":
                raise Fault("a picture cannot stand inside text", span=self.inlines.place_of(content[2][0]))
            case _:
                yield from [
                    tree.Raw(r"\textsc{" if kind == "SmallCaps" else r"\textnormal{"),
                    *self._run(content),
                    tree.Raw("}"),
                ]

    def _raw_inline(self, latex: str) -> Iterator[Inline]:
        if reference := re.fullmatch(r"\\(eq)?ref\{([^{}]*)\}", latex):
            kind, _, name = reference[2].rpartition(":")
            piece = Reference(self.inlines.place_of(latex), kind, name)
            yield self.inlines.references.mention(
                marks.Mention(piece, self.inlines.narrator.interpreter.root), bool(reference[1])
            )
        elif latex.startswith(r"\pageref"):
            hint = r"refer to the number with `\ref`, or give the note its own class"
            raise Fault(r"our templates have no `\pageref`", hint, span=self.inlines.place_of(latex))
        elif not _IGNORED.fullmatch(latex):
            yield from self._raw(latex)

    def _plain(self, nodes: list[Node]) -> str:
        return "".join(inline.text for inline in self._run(nodes) if isinstance(inline, Text))

    def _text_of(self, blocks: list[Node]) -> list[Inline]:
        """The running text of a cell, a caption or a footnote."""
        content: list[Inline] = []
        for node in blocks:
            if node["t"] not in ("Para", "Plain"):
                raise Fault(
                    "a cell, a caption or a footnote can hold only running text here",
                    span=self._first_word(node),
                )
            content += [Text(" ")] * bool(content) + self._run([n for n in node["c"] if not _is_label(n)])
        return content

    def _first_word(self, node: Any) -> Span:
        word = re.search(r'"Str", "c": "([^"]+)"', json.dumps(node, ensure_ascii=False))
        text = word[1] if word else ""
        return self.inlines.narrator.project.files.locate(rf"\caption{{{text}") or self.inlines.place_of(text)

    def _table(self, content: Any, label: str) -> tree.Table:
        _, (_, caption), specifications, head, bodies, foot = content
        span = self._first_word(caption or head)

        def cells(row: Any, is_head: bool) -> list[tree.Cell]:
            made: list[tree.Cell] = []
            for _, own, rows, columns, blocks in row[1]:
                if rows > 1:
                    raise Fault("cells that span rows need a note with its own class", span=span)
                side = (
                    own["t"]
                    if own["t"] != "AlignDefault"
                    else specifications[sum(c.columns for c in made)][0]["t"]
                )
                made.append(
                    tree.Cell(
                        self._text_of(blocks), "center" if is_head else _ALIGNMENTS.get(side, "left"), columns
                    )
                )
            return made

        rows = [row for body in bodies for row in body[2] + body[3]] + foot[1]
        end = next((i for i, row in enumerate(rows) if HEAD_END in json.dumps(row, ensure_ascii=False)), None)
        heads = [cells(row, True) for row in head[1] + rows[: end or 0]]
        if end is not None:
            rows = rows[end + 1 :]
        title = self._text_of(caption) if caption else None
        return tree.Table(heads, [cells(row, False) for row in rows], title, self._target("tbl", label), span)

    def _figure(self, attributes: Any, caption: Any, blocks: list[Node]) -> list[Block]:
        inner = (part for node in blocks for part in (node["c"][1] if node["t"] == "Div" else [node]))
        shown = [node for node in inner if not (node["t"] == "RawBlock" and _IGNORED.fullmatch(node["c"][1]))]
        images = [node["c"] for node in _first_line(shown) if node["t"] == "Image"]
        title = self._text_of(caption[1]) or None
        if len(shown) == 1 and len(images) == 1:
            return [self._picture(images[0], title, attributes[0])]
        if any(node["t"] != "RawBlock" for node in shown):
            raise Fault("a figure holds one picture, or LaTeX that draws one", span=self._first_word(caption))
        raw = tree.RawBlock([inline for node in shown for inline in self._raw(node["c"][1])])
        return [tree.Figure(raw, title, self._target("fig", attributes[0]), self._first_word(caption))]

    def _picture(self, content: Any, caption: list[Inline] | None, label: str) -> tree.Figure:
        files, name = self.inlines.narrator.project.files, content[2][0]
        width = dict(content[0][2]).get("width")
        if width and (share := re.fullmatch(r"([\d.]*)\\(?:text|line|column)width", width)):
            width = f"{float(share[1] or 1) * 100}%"
        scale = 1.0
        if width and (times := re.fullmatch(r"(\d*\.?\d+)times", width)):
            width, scale = None, float(times[1]) or 1
        span = self.inlines.place_of(name)
        with located(span):
            found = next(
                (name + end for end in ("", ".pdf", ".png", ".jpg") if files.exists(name + end)), name
            )
            return tree.Figure(
                picture(files, found, width, self.layout.page, scale),
                caption,
                self._target("fig", label),
                span,
            )


def _first_line(blocks: list[Node]) -> list[Node]:
    return list(blocks[0]["c"]) if blocks and blocks[0]["t"] in ("Para", "Plain") else []


def _lost_own_marker(item: list[Node]) -> bool:
    """Whether a list item has the author's label; the sign of that is taken off."""
    first = next(iter(_first_line(item)), None)
    if first is None or first["t"] != "Str" or not first["c"].startswith(OWN_MARKER):
        return False
    first["c"] = first["c"][1:]
    return True


def _is_label(node: Node) -> bool:
    return node["t"] == "RawInline" and bool(_LABEL.fullmatch(node["c"][1]))


def _stripped(nodes: list[Node]) -> list[Node]:
    kept = [i for i, node in enumerate(nodes) if node["t"] not in ("Space", "SoftBreak")]
    return nodes[kept[0] : kept[-1] + 1] if kept else []
