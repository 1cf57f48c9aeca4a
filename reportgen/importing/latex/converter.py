"""Pandoc's reading of LaTeX as our tree. What pandoc leaves unread becomes a mark that quotes it."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from reportgen.diagnostics import Fault
from reportgen.document.latex.habits import HEAD_END, OWN_MARKER, without_marks
from reportgen.importing import tree
from reportgen.importing.gathering import PICTURES, Gatherer, read_text
from reportgen.importing.habits.formulas import set_formulas_apart
from reportgen.importing.latex.rewriting import is_of_the_look, prepared, without_gaps
from reportgen.importing.latex.source import MISSING, arguments, halves
from reportgen.importing.losses import Lost
from reportgen.importing.tree import Block, Inline, Paragraph, Target, Text
from reportgen.project.locale import load_locale
from reportgen.system.pandoc import PandocRefused, run_pandoc

Node = dict[str, Any]
Styles = frozenset[tree.Style]

_STYLES: dict[str, tree.Style] = {
    "Emph": "italic",
    "Strong": "bold",
    "Underline": "underlined",
    "Strikeout": "struck",
    "Superscript": "raised",
    "Subscript": "lowered",
}
_ALIGNMENTS: dict[str, tree.Align] = {
    "AlignCenter": "center",
    "AlignRight": "right",
    "center": "center",
    "flushright": "right",
}
_SPACES = {"Space": " ", "SoftBreak": " ", "LineBreak": "\n"}
_ENVIRONMENT = re.compile(r"\s*\\begin\{([^{}]+)\}(.*)\\end\{\1\}\s*", re.DOTALL)
_DRAWINGS = ("tikzpicture", "picture", "pspicture", "circuitikz", "tikzcd", "forest", "axis")
_REFERENCE = re.compile(r"\\(label|(?:eq|auto|[cCv]|name|page|sub)?ref)\*?\s*\{([^{}]*)\}")
_NEW_PAGE = re.compile(r"\\(?:newpage|clearpage|cleardoublepage|pagebreak)\b")
_SIGNS = {
    "\\quad": " ",
    "\\qquad": " ",
    "\\enspace": " ",
    "\\linebreak": " ",
    "\\par": "\n",
    "\\textnumero": "№",
}


@dataclass
class Converter:
    gatherer: Gatherer
    picture_folders: list[Path]
    _macros: str = ""
    _in_appendices: bool = False
    _starts_page: bool = False
    _last_heading: tree.Heading | None = None

    def define(self, macros: list[str]) -> None:
        """Without those that pandoc cannot read; where one of them is used, it is marked."""
        if macros and self._parsed("\n".join(macros)) == []:
            self._macros += without_gaps("\n".join(macros)) + "\n"
        elif len(macros) > 1:
            self.define(macros[: len(macros) // 2])
            self.define(macros[len(macros) // 2 :])

    def blocks(self, latex: str) -> list[Block]:
        nodes = self._parsed(latex)
        if nodes is not None:
            return self._blocks(nodes)
        if parts := halves(latex.strip()):
            return [block for part in parts for block in self.blocks(part)]
        return [Paragraph([Lost("markup", cause="pandoc cannot read this LaTeX")]), tree.Code(latex.strip())]

    def words(self, latex: str) -> str:
        """As plain text, for a field or a source."""
        try:
            text = run_pandoc(self._macros + prepared(latex), "--from=latex", "--to=plain", "--wrap=none")
        except PandocRefused:
            text = latex
        return " ".join(text.split())

    def _parsed(self, latex: str) -> list[Node] | None:
        try:
            text = run_pandoc(
                f"{self._macros}\n{prepared(latex)}", "--from=latex+raw_tex-auto_identifiers", "--to=json"
            )
        except PandocRefused:
            return None
        return [
            node
            for node in json.loads(text)["blocks"]
            if node["t"] != "RawBlock" or not is_of_the_look(node["c"][1])
        ]

    def _blocks(self, nodes: list[Node]) -> list[Block]:
        return [block for node in nodes for block in self._block(node["t"], node.get("c"))]

    def _block(self, kind: str, content: Any) -> list[Block]:
        match kind:
            case "Para" | "Plain":
                return self._paragraph(self._run(content))
            case "Header":
                return [self._heading(*content)]
            case "BulletList" | "OrderedList":
                start, items = (content[0][0], content[1]) if kind == "OrderedList" else (0, content)
                lists = list(map(self._blocks, items))
                if OWN_MARKER in json.dumps([item[:1] for item in items], ensure_ascii=False):
                    return [block for item in lists for block in item]
                return [tree.ItemList(lists, [f"{start + i}." if start else "-" for i in range(len(items))])]
            case "DefinitionList":
                return [block for term, meanings in content for block in self._definition(term, meanings)]
            case "BlockQuote":
                blocks = self._blocks(content)
                return blocks if blocks and isinstance(blocks[0], tree.Heading) else [tree.Quote(blocks)]
            case "CodeBlock":
                caption = dict(content[0][2]).get("caption", "")
                return [*self._paragraph([Text(caption and self.words(caption))]), tree.Code(content[1])]
            case "LineBlock":
                return [block for line in content for block in self._paragraph(self._run(line))]
            case "Div":
                return self._division(content[0][0], content[0][1], self._blocks(content[1]))
            case "Table":
                return [self._table(*content)]
            case "Figure":
                return self._figure(content[0][0], content[1][1], content[2])
            case "RawBlock":
                return self._raw_block(without_marks(content[1]))
        return []

    def _paragraph(self, content: list[Inline]) -> list[Block]:
        anchors = [item.name for item in content if isinstance(item, _Label)]
        shown = tree.stripped([item for item in content if not isinstance(item, _Label)])
        if self._last_heading:
            self._last_heading.target.anchors += (
                anchors if not shown or isinstance(content[0], _Label) else []
            )
        if not shown:
            return [Paragraph([], anchors=anchors)] if anchors else []
        starts_page, self._starts_page, self._last_heading = self._starts_page, False, None
        if all(isinstance(item, tree.Picture) or not tree.plain([item]).strip() for item in shown):
            parts: list[tuple[tree.Picture | Lost, list[Inline]]] = [
                (i, []) for i in shown if isinstance(i, tree.Picture)
            ]
            return [tree.Figure(parts, target=Target(anchors=anchors))]
        paragraph = Paragraph(shown, anchors=anchors, starts_page=starts_page)
        is_displayed = any(isinstance(item, tree.Formula) and item.is_display for item in shown)
        return set_formulas_apart([paragraph]) if is_displayed else [paragraph]

    def _heading(self, level: int, attributes: list[Any], title: list[Node]) -> tree.Heading:
        content, anchors = self._line(title)
        heading = tree.Heading(
            level, tree.unstyled(content), "numbered", Target(anchors=anchors), self._starts_page
        )
        heading.target.anchors += filter(None, attributes[:1])
        if "unnumbered" in attributes[1]:
            heading.role = "unnumbered"
        elif self._in_appendices and level == 1:
            heading.role = "appendix"
        self._starts_page, self._last_heading = False, heading
        return heading

    def _definition(self, term: list[Node], meanings: list[list[Node]]) -> list[Block]:
        name = self._run([{"t": "Strong", "c": term}, {"t": "Space"}])
        blocks = [block for meaning in meanings for block in self._blocks(meaning)]
        if blocks and isinstance(blocks[0], Paragraph):
            return [*self._paragraph(name + blocks[0].content), *blocks[1:]]
        return [*self._paragraph(name), *blocks]

    def _division(self, label: str, classes: list[str], blocks: list[Block]) -> list[Block]:
        for block in blocks:
            if isinstance(block, Paragraph):
                block.align = next(
                    (_ALIGNMENTS[name] for name in classes if name in _ALIGNMENTS), block.align
                )
        for table in [block for block in tree.walk(blocks) if isinstance(block, tree.Table)][:1]:
            table.target.anchors += filter(None, [label])
        return blocks

    def _table(
        self, attributes: list[Any], caption: list[Any], columns: list[Any], *parts: Any
    ) -> tree.Table:
        head, bodies, foot = parts
        typed = [*head[1], *(row for body in bodies for row in (*body[2], *body[3])), *foot[1]]
        rows: list[list[tree.Cell]] = []
        head_rows = len(head[1])
        for _, cells in typed:
            if HEAD_END in json.dumps(cells, ensure_ascii=False):
                head_rows = len(rows)
                continue
            is_whole = len(cells) == len(columns)
            rows.append([self._cell(c, columns[i][0]["t"] if is_whole else "") for i, c in enumerate(cells)])
        words, anchors = self._caption(caption[1])
        target = Target(anchors=[*filter(None, attributes[:1]), *anchors])
        return tree.Table(rows or [[tree.Cell([])]], head_rows, words, target)

    def _cell(self, cell: list[Any], usual: str) -> tree.Cell:
        _, align, rows, columns, nodes = cell
        return tree.Cell(self._division("", [align["t"], usual], self._blocks(nodes)), columns, rows)

    def _caption(self, nodes: list[Node]) -> tuple[list[Inline] | None, list[str]]:
        words, anchors = self._line(
            [item for node in nodes if node["t"] in ("Plain", "Para") for item in node["c"]]
        )
        return words or None, anchors

    def _figure(self, label: str, caption: list[Node], nodes: list[Node]) -> list[Block]:
        words, anchors = self._caption(caption)
        figure, others = tree.Figure([], words, Target(anchors=[*filter(None, [label]), *anchors])), []
        for block in self._blocks(nodes):
            if isinstance(block, tree.Figure):
                (first, own), *rest = block.parts or [(Lost("picture"), [])]
                figure.parts += [(first, block.caption or own), *rest]
                figure.target.anchors += block.target.anchors
            elif isinstance(block, Paragraph) and all(
                isinstance(i, Lost) or not tree.plain([i]).strip() for i in block.content
            ):
                figure.parts += [(item, []) for item in block.content if isinstance(item, Lost)]
                figure.target.anchors += block.anchors
            else:
                others.append(block)
        return [*others, figure]

    def _raw_block(self, latex: str) -> list[Block]:
        if found := _ENVIRONMENT.fullmatch(latex):
            if found[1].rstrip("*") in _DRAWINGS:
                return [Paragraph([Lost("drawing", source=found[1])]), tree.Comment(latex)]
            if found[1] in ("flalign", "flalign*"):
                return [tree.Equation(tree.Formula(" ".join(latex.split())))]
            return [Paragraph([Lost("environment", source=found[1])]), *self.blocks(found[2])]
        if found := re.match(r"\\(?:lstinputlisting|verbatiminput|VerbatimInput)\b", latex):
            return self._listing("".join(arguments(latex, found.end(), 1)[0]))
        if latex.startswith("\\reportgenabstract"):
            return [
                tree.Heading(
                    1, [Text(load_locale(self.gatherer.draft.marks.language)["abstract"])], "abstract"
                )
            ]
        return self._paragraph(list(self._raw(latex, frozenset())))

    def _listing(self, name: str) -> list[Block]:
        """Any kind of file can be a listing, so only one in the document's folder is read."""
        path = self.gatherer.find(name, [self.gatherer.home], [Path(name).suffix.lower()])
        try:
            if path and path.is_relative_to(self.gatherer.home):
                return [tree.Code(read_text(path).strip("\n"))]
        except Fault as fault:
            return [Paragraph([Lost("file", source=name, cause=fault.message)])]
        return [Paragraph([Lost("file", source=name)])]

    def _line(self, nodes: list[Node]) -> tuple[list[Inline], list[str]]:
        run = self._run(nodes)
        return tree.stripped([i for i in run if not isinstance(i, _Label)]), [
            i.name for i in run if isinstance(i, _Label)
        ]

    def _run(self, nodes: list[Node], styles: Styles = frozenset()) -> list[Inline]:
        return [item for node in nodes for item in self._inline(node["t"], node.get("c"), styles)]

    def _inline(self, kind: str, content: Any, styles: Styles) -> Iterator[Inline]:
        match kind:
            case "Str":
                yield Text(content.replace(OWN_MARKER, ""), styles)
            case _ if kind in _SPACES:
                yield Text(_SPACES[kind], styles)
            case _ if kind in _STYLES:
                yield from self._run(content, styles | {_STYLES[kind]})
            case "SmallCaps":
                yield from self._run(content, styles)
            case "Span":
                yield from [_Label(name=name) for key, name in content[0][2] if key == "label"]
                yield from self._run(content[1], styles)
            case "Quoted":
                quotes = "‘’" if content[0]["t"] == "SingleQuote" else "“”"
                yield from (Text(quotes[0], styles), *self._run(content[1], styles), Text(quotes[1], styles))
            case "Code":
                yield Text(content[1], styles | {"code"})
            case "Math":
                yield _formula(content[1], content[0]["t"] == "DisplayMath")
            case "Link":
                url = content[2][0] if re.match("https?://|mailto:", content[2][0]) else ""
                yield from (
                    replace(i, link=url) if isinstance(i, Text) else i for i in self._run(content[1], styles)
                )
            case "Image":
                yield self._picture(content[2][0], dict(content[0][2]))
            case "Note":
                yield tree.Footnote(self._blocks(content))
            case "Cite":
                locator = tree.plain(self._run(content[0][-1]["citationSuffix"])).strip(" ,")
                yield tree.Citation(tuple(item["citationId"] for item in content[0]), locator)
            case "RawInline":
                yield from self._raw(without_marks(content[1]).strip(), styles)

    def _raw(self, latex: str, styles: Styles) -> Iterator[Inline]:
        if found := _REFERENCE.fullmatch(latex):
            if found[1] == "label":
                yield _Label(name=found[2])
            elif found[1] == "pageref":
                yield Lost("page reference", source=found[2])
            else:
                for position, name in enumerate(found[2].split(",") if found[1][0] in "cC" else [found[2]]):
                    yield from (Text(", " if position else ""), Text("?", anchor=name.strip()))
        elif _NEW_PAGE.match(latex):
            self._starts_page = True
        elif latex.strip() == "\\appendix":
            self._in_appendices = True
        elif latex.startswith(MISSING):
            yield Lost("file", source=latex.removeprefix(MISSING).strip("{}"))
        elif latex.removesuffix("{}") in _SIGNS:
            yield Text(_SIGNS[latex.removesuffix("{}")], styles)
        elif (found := _ENVIRONMENT.fullmatch(latex)) and found[1] in _DRAWINGS:
            yield Lost("drawing", source=found[1])
        elif found := re.match(r"\\[hm]box\s*(?=\{)", latex):
            lines = tree.paragraphs_in(self.blocks(latex[found.end() :]))
            yield from (item for line in lines for item in line.content)
        elif not is_of_the_look(latex):
            yield Lost("command", source=latex)

    def _picture(self, name: str, options: dict[str, str]) -> tree.Picture | Lost:
        spellings = [name, *(name + ending for ending in PICTURES)]
        paths = (
            self.gatherer.find(spelling.strip('"'), self.picture_folders, PICTURES) for spelling in spellings
        )
        copied = self.gatherer.copy(next(filter(None, paths), None), "pictures/")
        return tree.Picture(copied, _size(options)) if copied else Lost("picture", source=name)


@dataclass(frozen=True)
class _Label(Text):
    """Only on its way to the heading or the figure that it names."""

    text: str = ""
    name: str = ""


def _size(options: dict[str, str]) -> str:
    for side in ("width", "height"):
        text = options.get(side, "").replace(" ", "")
        if share := re.fullmatch(r"(\d*\.?\d+)?\\(?:text|line|column|paper)(?:width|height)", text):
            return f"{side}={float(share[1] or 1) * 100:g}%"
        if re.fullmatch(r"\d*\.?\d+(?:mm|cm|in|pt|%)", text):
            return f"{side}={text}"
    return ""


def _formula(latex: str, is_display: bool) -> tree.Formula:
    text = " ".join(without_marks(latex).split())
    found = _ENVIRONMENT.fullmatch(text)
    bare = found[2].strip() if found and found[1] in ("equation", "equation*", "displaymath") else text
    return tree.Formula(bare + ("{}" if bare.endswith("\\") or not bare else ""), is_display)
