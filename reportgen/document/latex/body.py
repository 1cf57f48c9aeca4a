"""A LaTeX note that is a body for our page templates.

Pandoc reads its structure into our tree, so it gets the template's headings, numbers and tables on
every engine. Whatever pandoc does not know stays raw TeX, which only XeLaTeX can set.
"""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from reportgen.diagnostics import Fault, Span, located
from reportgen.document import tree
from reportgen.document.inlines import InlineBuilder
from reportgen.document.latex.figures import LatexFigures
from reportgen.document.latex.habits import (
    OWN_MARKER,
    as_landscape,
    for_pandoc,
    split_bibliography,
)
from reportgen.document.latex.inlines import IGNORED, LatexInlines, Node, first_line, stripped
from reportgen.document.latex.pictures import LatexPictures
from reportgen.document.latex.tables import table_of
from reportgen.document.runs import keep_lead_ins
from reportgen.document.tree import Block, Text
from reportgen.parse.latex_prose import Tex
from reportgen.project.template import Layout
from reportgen.prose import marks
from reportgen.system.pandoc import PandocRefused, run_pandoc

_ENVIRONMENT = re.compile(
    r"\s*\\begin\{((?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath)\*?)\}(.*)\\end\{\1\}\s*",
    re.DOTALL,
)
_LANDSCAPE = re.compile(r"\s*\\begin\{landscape\}(.*)\\end\{landscape\}\s*", re.DOTALL)


@dataclass
class LatexBodyBuilder:
    inlines: InlineBuilder
    layout: Layout
    expand: Callable[[marks.BlockMark], list[Block]]
    _in_appendices: bool = False

    def __post_init__(self) -> None:
        self.text = LatexInlines(self.inlines, LatexPictures(self.inlines, self.layout.page))
        self.figures = LatexFigures(self.text)
        preamble = self.inlines.narrator.project.settings.fields.get("preamble")
        self._preamble = preamble.text if preamble else ""
        # A note that loads a package for turned pages gets that package's.
        self._turns_pages = not re.search("lscape|rotating", self._preamble)

    def build(self, text: str) -> list[Block]:
        latex, origins = self._flattened(text)
        self.text.pictures.take_folders(f"{self._preamble}\n{latex}")
        latex, sources = split_bibliography(for_pandoc(as_landscape(latex) if self._turns_pages else latex))
        try:
            for key, item in sources.items():
                described = run_pandoc(item, "--from=latex", "--to=plain", "--wrap=none")
                self.inlines.citations.add(key, " ".join(described.split()), self.inlines.place_of(key))
            parsed = _parsed(latex)
        except PandocRefused as refusal:
            line = re.search(r"line (\d+)", refusal.message)
            reason = "; ".join(re.findall(r"^(?:unexpected|expecting) .*", refusal.message, re.MULTILINE))
            span = origins[min(int(line[1]), len(origins)) - 1] if line else None
            hint = r"look for an unclosed brace, `$` or `\begin` on this line or before it"
            raise Fault(f"cannot read the LaTeX: {reason or refusal.message}", hint, span=span) from None
        self._take_sources(parsed["meta"])
        return self._blocks(parsed["blocks"])

    def _take_sources(self, meta: Node) -> None:
        """Pandoc gathers `\\bibliography`, `\\addbibresource` and `\\nocite` here."""
        for file in meta.get("bibliography", {}).get("c", []):
            name = "".join(node.get("c", " ") for node in file["c"]).strip()
            self.inlines.citations.add_file(name, self.inlines.place_of(name.removesuffix(".bib")))
        for node in meta.get("nocite", {}).get("c", []):
            for item in node["c"][0] if node["t"] == "Cite" else ():
                self.inlines.citations.add_uncited(item["citationId"], self.inlines.place_of(r"\nocite"))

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
                return [
                    tree.Heading(min(level, 6), self.text.run(title), self.text.target("sec", label), role)
                ]
            case "Para" | "Plain":
                return self._paragraph(content)
            case "BulletList" | "OrderedList":
                start, items = (content[0][0], content[1]) if kind == "OrderedList" else (None, content)
                labelled = frozenset(i for i, item in enumerate(items) if _lost_own_marker(item))
                return [tree.ItemList(list(map(self._blocks, items)), start, labelled)]
            case "DefinitionList":
                terms = [
                    [{"t": "Strong", "c": term}, {"t": "Space"}, *first_line(meanings[0])]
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
                return [table_of(content, content[0][0], self.text)]
            case "Figure":
                return [self.figures.figure(*content)]
            case "RawBlock":
                return self._raw_block(content[1])
        return []

    def _division(self, attributes: Any, nodes: list[Node]) -> list[Block]:
        if attributes[0] and [node["t"] for node in nodes] == ["Table"]:
            return [table_of(nodes[0]["c"], attributes[0], self.text)]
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
        if self._turns_pages and (landscape := _LANDSCAPE.fullmatch(latex)):
            return self._landscape(landscape[1])
        return [] if IGNORED.fullmatch(latex) else [tree.RawBlock(list(self.text.raw(latex)))]

    def _landscape(self, latex: str) -> list[Block]:
        with located(self.inlines.place_of(r"\begin{landscape}")):
            blocks = self._blocks(_parsed(latex)["blocks"])
        for block in tree.walk_blocks(blocks):
            if isinstance(block, tree.Table | tree.Figure):
                block.is_landscape = True
        return blocks

    def _paragraph(self, nodes: list[Node]) -> list[Block]:
        blocks: list[Block] = []
        run: list[Node] = []
        for node in [*nodes, None]:
            apart = self._standing_apart(node) if node else None
            if apart is None and node:
                run.append(node)
                continue
            if content := self.text.run(stripped(run)):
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
            return lambda: [self.figures.of_picture(content, None, "")]
        mark = next(self.inlines.narrator.marks.split(content), None) if kind == "Str" and content else None
        return (lambda: self.expand(mark)) if isinstance(mark, marks.BlockMark) else None

    def _equations(self, latex: str) -> list[Block]:
        return self.inlines.formulas.display(self.text.typed(latex))


def _parsed(latex: str) -> Any:
    return json.loads(run_pandoc(latex, "--from=latex+raw_tex-auto_identifiers", "--to=json"))


def _lost_own_marker(item: list[Node]) -> bool:
    """Whether a list item has the author's label; the sign of that is taken off."""
    first = next(iter(first_line(item)), None)
    if first is None or first["t"] != "Str" or not first["c"].startswith(OWN_MARKER):
        return False
    first["c"] = first["c"][1:]
    return True
