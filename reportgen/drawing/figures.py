"""Draws every figure of a document with matplotlib, in the note's font."""

from __future__ import annotations

import re
import struct
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reportgen import cache
from reportgen.diagnostics import Fault, Report, located
from reportgen.document import tree
from reportgen.document.pictures import fitted
from reportgen.document.text import plain
from reportgen.drawing.canvas import Canvas
from reportgen.drawing.catalogue import Catalogue
from reportgen.drawing.measure import Measure
from reportgen.drawing.style import note_style
from reportgen.evaluate.records import Argument
from reportgen.evaluate.scope import Words
from reportgen.layout.fonts import find_fonts
from reportgen.printing.notation import Notation
from reportgen.printing.symbols import symbol_of
from reportgen.project.load import Project
from reportgen.values.collections import Array, Row, TextArray
from reportgen.values.scalars import Quantity, Truth

_SIZE = struct.Struct("<dd")


def draw_figures(document: tree.Document, project: Project, report: Report) -> None:
    """Replace each drawing in the document by its picture."""
    notation = Notation(document.locale, project.settings.style.precision, project.settings.words)
    catalogue = Catalogue(project)
    for figure in tree.walk_blocks(document.blocks):
        if isinstance(figure, tree.Figure) and isinstance(drawing := figure.content, tree.Drawing):
            with report.catching(), located(figure.span):
                painter = _Painter(drawing, catalogue, notation)
                data, size = _painted(painter, document.layout.text.small_size, project)
                figure.content = tree.Picture(data, "pdf", *fitted(size, drawing.width, document.layout.page))
    report.stop_if_failed()


def _painted(painter: _Painter, type_size: float, project: Project) -> tuple[bytes, tuple[float, float]]:
    key = ("figure", painter.content(), painter.notation, find_fonts(), type_size)
    # The project's own code may draw from anything.
    is_stock = not any(painter.catalogue.is_own(call.name) for call in painter.drawing.calls)
    if is_stock and (stored := cache.load(*key)):
        return stored[_SIZE.size :], _SIZE.unpack_from(stored)
    with note_style(find_fonts(), type_size, project):
        data, size = painter.paint()
    if is_stock:
        cache.store(_SIZE.pack(*size) + data, *key)
    return data, size


def _as_mathtext(latex: str) -> str:
    """Matplotlib reads a subset of LaTeX, and spaces a comma as punctuation unless it is braced."""
    latex = re.sub(r"\\([lg]e)(?![a-z])", r"\\\1q", latex).replace(r"\textit", r"\mathit")
    return f"${latex}$"


def _escaped(text: str) -> str:
    return text.replace("$", r"\$")


@dataclass
class _Painter:
    drawing: tree.Drawing
    catalogue: Catalogue
    notation: Notation

    def content(self) -> list[object]:
        """All that the drawing functions are given."""
        parts: list[object] = []
        for call in self.drawing.calls:
            parts.append((call.name, len(call.arguments), *call.keywords))
            for given in map(self._argument, [*call.arguments, *call.keywords.values()]):
                parts.append(given._content() if isinstance(given, Measure) else given)
        return parts

    def paint(self) -> tuple[bytes, tuple[float, float]]:
        canvas = Canvas(self.notation)
        for call in self.drawing.calls:
            self.catalogue.call(call, canvas, self._argument)
        with self.catalogue.as_fault():
            return canvas._finish()

    def _argument(self, argument: Argument) -> Any:
        content = argument.content
        if isinstance(content, Words):
            return self._text(self.drawing.texts[content])
        if isinstance(content, Quantity | Array):
            symbol = (
                argument.binding
                and argument.binding.symbol != ""
                and _as_mathtext(symbol_of(argument.binding))
            )
            return Measure(content, symbol or "", self.notation)
        if isinstance(content, TextArray):
            return [_escaped(item.text) for item in content.items]
        if isinstance(content, Row):
            raise Fault("a figure cannot take a function's whole result", "give it the parts that it needs")
        return content.holds if isinstance(content, Truth) else _escaped(str(content))

    def _text(self, inlines: Sequence[tree.Inline]) -> str:
        return "".join(
            _as_mathtext(i.latex) if isinstance(i, tree.Math) else _escaped(plain([i])) for i in inlines
        )
