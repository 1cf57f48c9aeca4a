"""Finds the pictures of a LaTeX body as `\\includegraphics` does."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

from reportgen.diagnostics import Fault, Span, located
from reportgen.document import tree
from reportgen.document.inlines import InlineBuilder
from reportgen.document.pictures.files import Size, read_picture
from reportgen.project.latex_sources import code_of
from reportgen.project.template import Page

_ENDINGS = ("", ".pdf", ".png", ".jpg", ".jpeg", ".svg")
_FOLDERS = re.compile(r"\\graphicspath\s*\{((?:\s*\{[^{}]*\})*)")
_NOT_DONE = re.compile(r"\\includegraphics\s*\[(?:[^\]]*,)?\s*((?:angle|trim|viewport|page)\s*=[^,\]]*)")


@dataclass
class LatexPictures:
    inlines: InlineBuilder
    page: Page
    _folders: list[str] = field(default_factory=lambda: [""])

    def take_folders(self, latex: str) -> None:
        for listed in _FOLDERS.findall(code_of(latex)):
            self._folders += [folder.rstrip("/") + "/" for folder in re.findall(r"\{([^{}]+)\}", listed)]

    def place_of(self, image: Any) -> Span:
        return self.inlines.place_of(image[2][0])

    def read(self, image: Any) -> tree.Picture:
        options, name = dict(image[0][2]), re.sub('[{}"]', "", image[2][0]).strip()
        size = Size(options.get("width"), options.get("height"))
        if times := re.fullmatch(r"(\d*\.?\d+)times", size.width or ""):
            size = Size(None, size.height, float(times[1]) or 1)
        span = self.place_of(image)
        if option := _NOT_DONE.search(span.source.line_span(span.line).text):
            hint = "turn or crop the picture in its own file"
            fault = Fault(f"`{option[1]}` has no effect in our templates", hint, span=span)
            self.inlines.report.add(fault, "warning")
        with located(span):
            files = self.inlines.narrator.project.files
            names = (folder + name + ending for folder in self._folders for ending in _ENDINGS)
            return read_picture(files, next(filter(files.exists, names), name), size, self.page)
