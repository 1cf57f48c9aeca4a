"""The figures of a LaTeX body: one picture, several as panels, or LaTeX that draws one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.diagnostics import Fault, Span
from reportgen.document import tree
from reportgen.document.latex.inlines import IGNORED, LatexInlines, Node, label_in, stripped
from reportgen.document.tree import Inline
from reportgen.document.typed_numbers import without_letter

# The layout spaces the panels by itself.
_GAP = re.compile(
    r"\s*\\(?:[hv]fill?|q?quad|[hv]space\*?\{[^{}]*\}|(?:small|med|big)skip|par|newline|label\{[^{}]*\})\s*"
)


@dataclass
class LatexFigures:
    text: LatexInlines

    def of_picture(self, image: Any, caption: list[Inline] | None, label: str) -> tree.Figure:
        pictures = self.text.pictures
        return tree.Figure(
            pictures.read(image), caption, self.text.target("fig", label), pictures.place_of(image)
        )

    def figure(self, attributes: Any, caption: Any, blocks: list[Node]) -> tree.Figure:
        title, span = self.text.text_of(caption[1]) or None, self.text.first_word(caption)
        label = label_in(caption[1]) or attributes[0] or label_in(blocks)
        shown = [node for node in _undivided(blocks) if not _is_raw(node, IGNORED)]
        if all(node["t"] == "RawBlock" for node in shown):
            raw = tree.RawBlock([inline for node in shown for inline in self.text.raw(node["c"][1])])
            return tree.Figure(raw, title, self.text.target("fig", label), span)
        panels = [panel for node in shown for panel in self._panels(node, span)]
        if not panels:
            raise _not_a_picture(span)
        is_single = len(panels) == 1 and not (panels[0].caption or panels[0].target.label)
        # Pandoc gives a figure that has no label the last one inside it.
        if label in (panel.target.label for panel in panels):
            label = ""
        content = panels[0].picture if is_single else tree.Panels(panels)
        return tree.Figure(content, title, self.text.target("fig", label), span)

    def _panels(self, node: Node, span: Span) -> list[tree.Panel]:
        if node["t"] == "Figure":
            inner = self.figure(*node["c"])
            if not isinstance(inner.content, tree.Picture):
                raise _not_a_picture(span)
            return [tree.Panel(inner.content, without_letter(inner.caption or ()), inner.target)]
        if _is_raw(node, _GAP):
            return []
        if node["t"] not in ("Para", "Plain"):
            raise _not_a_picture(span)
        return self._in_paragraph(node["c"], span)

    def _in_paragraph(self, nodes: list[Node], span: Span) -> list[tree.Panel]:
        """The words after a picture are its own caption."""
        images: list[tuple[Any, list[Node]]] = []
        for node in _without_spans(nodes):
            if node["t"] == "Image":
                images.append((node["c"], []))
            elif node["t"] == "LineBreak" or _is_raw(node, _GAP) or _is_raw(node, IGNORED):
                continue
            elif images:
                images[-1][1].append(node)
            elif not _is_blank(node):
                raise _not_a_picture(span)
        return [
            tree.Panel(
                self.text.pictures.read(image),
                () if all(map(_is_blank, words)) else without_letter(self.text.run(stripped(words))),
                tree.Target("fig"),
            )
            for image, words in images
        ]


def _not_a_picture(span: Span) -> Fault:
    return Fault("a figure holds pictures, or LaTeX that draws one", span=span)


def _is_raw(node: Node, pattern: re.Pattern[str]) -> bool:
    return node["t"] in ("RawBlock", "RawInline") and bool(pattern.fullmatch(node["c"][1]))


def _is_blank(node: Node) -> bool:
    return node["t"] in ("Space", "SoftBreak") or (node["t"] == "Str" and node["c"].isspace())


def _undivided(blocks: list[Node]) -> Iterator[Node]:
    for node in blocks:
        yield from _undivided(node["c"][1]) if node["t"] == "Div" else [node]


def _without_spans(nodes: list[Node]) -> Iterator[Node]:
    for node in nodes:
        yield from _without_spans(node["c"][1]) if node["t"] == "Span" else [node]
