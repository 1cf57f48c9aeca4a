"""Fenced code: a listing, a cell that Quarto would run, or text for another format."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from markdown_it.tree import SyntaxTreeNode

from reportgen.diagnostics import Fault
from reportgen.document import tree
from reportgen.document.markdown.divisions import DivisionBuilder
from reportgen.document.pictures.files import Size, empty_frame
from reportgen.document.references import kind_and_name
from reportgen.document.tree import Block
from reportgen.parse.markdown.attributes import Attributes, in_braces

_CELL = re.compile(r"\{(r|python|julia|ojs|bash|sql|mermaid|dot)\b[ ,]*(?:([\w-]+)(?=[,}]))?(.*)\}")
_OPTION = re.compile(r"(?m)^(?:#|//|%%)\| ?(?:([\w.-]+): *(.*)|.*)\n?")
_DRAWN = ("mermaid", "plantuml", "dot", "dataview", "tikz")


@dataclass
class CodeBuilder:
    divisions: DivisionBuilder
    markdown: Callable[[str], list[Block]]

    def build(self, node: SyntaxTreeNode) -> list[Block]:
        inlines, info = self.divisions.paragraphs.inlines, node.info.strip()
        if info.split()[:1] == ["calc"]:
            hint = "start the block at the beginning of a line"
            raise Fault(
                "a calculation cannot stand here", hint, span=inlines.place_of(node.content.strip() or info)
            )
        code = inlines.narrator.unmarked(node.content).rstrip("\n").expandtabs(4)
        if info in ("{=html}", "{=latex}", "{=tex}"):
            return self.markdown(code)
        if info.startswith("{="):
            inlines.places.warn(info, f"a `{info}` block is left out", "write it in Markdown")
            return []
        if cell := _CELL.fullmatch(info):
            return self._cell(cell, code)
        if info in _DRAWN:
            self._warn_of_drawing(info)
        attributes = in_braces(info[info.find("{") :]) if "{" in info else Attributes()
        caption = inlines.markdown(attributes.get("caption", "lst-cap"))
        if not (caption or kind_and_name(attributes.name)[0] == "lst"):
            return [tree.Code(code)]
        return [self.divisions.numbered("lst", attributes, caption), tree.Code(code)]

    def _warn_of_drawing(self, language: str) -> None:
        places = self.divisions.paragraphs.inlines.places
        places.warn(
            language, f"a `{language}` block is printed as code, and not drawn", "save it as a picture"
        )

    def _cell(self, cell: re.Match[str], code: str) -> list[Block]:
        """What it would have drawn gets an empty frame, so that the text can still refer to it."""
        paragraphs = self.divisions.paragraphs
        inlines = paragraphs.inlines
        options = {key.replace(".", "-"): value for key, value in in_braces(cell[3]).values.items()}
        options |= {key.replace(".", "-"): value.strip("\"' ") for key, value in _OPTION.findall(code)}
        message = "cells of code are not run, so their results are missing"
        inlines.places.warn(cell[0], message, "put each result in as a picture, a table or a `calc` block")
        is_shown = not any(options.get(key, "").lower() in ("false", "f") for key in ("echo", "include"))
        listing = _OPTION.sub("", code).strip("\n")
        blocks: list[Block] = [tree.Code(listing)] if is_shown and listing else []
        label, span = options.get("label") or cell[2] or "", inlines.place_of(cell[0])
        kind = kind_and_name(label)[0] or ("fig" if "fig-cap" in options else "")
        if kind not in ("fig", "tbl"):
            return blocks
        words, caption = (
            inlines.notation.locale["not_run"],
            inlines.markdown(options.get(f"{kind}-cap", "").strip("|>")),
        )
        target = paragraphs.target(kind, Attributes(label))
        if kind == "tbl":
            return [*blocks, tree.Table([], [[tree.Cell([tree.Text(words)])]], caption, target, span)]
        return [*blocks, tree.Figure(empty_frame(words, Size(), inlines.page), caption, target, span)]
