"""The running text of a LaTeX body, from pandoc's nodes."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.diagnostics import Fault, Span
from reportgen.document import tree
from reportgen.document.formulas import Typed
from reportgen.document.inlines import InlineBuilder
from reportgen.document.latex.habits import without_marks
from reportgen.document.latex.pictures import LatexPictures
from reportgen.document.tree import Inline, Text
from reportgen.parse.prose import Citation, Reference
from reportgen.prose import marks

Node = dict[str, Any]

_LABEL = re.compile(r"\\label\{([^{}]*)\}")
# The template does the work of these.
IGNORED = re.compile(
    r"\\(?:(?:maketitle|tableofcontents|centering|noindent|bibliographystyle|bibliography|printbibliography)\b"
    r"(?:\[[^\]]*\])?(?:\{[^{}]*\})?|tiny|scriptsize|footnotesize|small|normalsize|large|Large|LARGE|huge|Huge)\s*"
)
_STYLES: dict[str, tree.Style] = {
    "Emph": "emphasis",
    "Strong": "strong",
    "Superscript": "raised",
    "Subscript": "lowered",
    "Underline": "underlined",
}


@dataclass
class LatexInlines:
    inlines: InlineBuilder
    pictures: LatexPictures

    def raw(self, latex: str) -> Iterator[Inline]:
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

    def target(self, kind: str, label: str) -> tree.Target:
        return self.inlines.references.labelled(kind, label, self.inlines.place_of(f"\\label{{{label}}}"))

    def typed(self, latex: str) -> Typed:
        return self.inlines.formulas.in_latex(latex, self.inlines.place_of(latex))

    def run(self, nodes: list[Node]) -> list[Inline]:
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
                yield tree.Styled(_STYLES[kind], self.run(content))
            case "Quoted":
                opening, closing = "«»" if self.inlines.notation.locale.language == "uk" else "“”"
                yield from [Text(opening), *self.run(content[1]), Text(closing)]
            case "Code":
                yield tree.Styled("code", [Text(self.inlines.narrator.unmarked(content[1]))])
            case "Math":
                yield from self.inlines.formulas.inline(self.typed(content[1]))
            case "Link":
                yield tree.Link(content[2][0], self.run(content[1]))
            case "Note":
                yield tree.Footnote(self.text_of(content))
            case "Span":
                # A switch such as `\color` must end with its group.
                run = self.run(content[1])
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
                yield tree.InlinePicture(self.pictures.read(content))
            case _:
                yield from [
                    tree.Raw(r"\textsc{" if kind == "SmallCaps" else r"\textnormal{"),
                    *self.run(content),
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
        elif not IGNORED.fullmatch(latex):
            yield from self.raw(latex)

    def _plain(self, nodes: list[Node]) -> str:
        return "".join(inline.text for inline in self.run(nodes) if isinstance(inline, Text))

    def text_of(self, blocks: list[Node]) -> list[Inline]:
        """The running text of a cell, a caption or a footnote."""
        content: list[Inline] = []
        for node in blocks:
            if node["t"] not in ("Para", "Plain"):
                raise Fault(
                    "a cell, a caption or a footnote can hold only running text here",
                    span=self.first_word(node),
                )
            if content:
                content.append(Text(" "))
            content += self.run([n for n in node["c"] if not _is_label(n)])
        return content

    def first_word(self, node: Any) -> Span:
        word = re.search(r'"Str", "c": "([^"]+)"', json.dumps(node, ensure_ascii=False))
        text = word[1] if word else ""
        return self.inlines.narrator.project.files.locate(rf"\caption{{{text}") or self.inlines.place_of(text)


def first_line(blocks: list[Node]) -> list[Node]:
    return list(blocks[0]["c"]) if blocks and blocks[0]["t"] in ("Para", "Plain") else []


def label_in(blocks: list[Node]) -> str:
    """Pandoc does not look for a label inside a caption."""
    return next((node["c"][1][len(r"\label{") : -1] for node in first_line(blocks) if _is_label(node)), "")


def _is_label(node: Node) -> bool:
    return node["t"] == "RawInline" and bool(_LABEL.fullmatch(node["c"][1]))


def stripped(nodes: list[Node]) -> list[Node]:
    kept = [i for i, node in enumerate(nodes) if node["t"] not in ("Space", "SoftBreak")]
    return nodes[kept[0] : kept[-1] + 1] if kept else []
