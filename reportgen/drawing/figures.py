"""Draws every figure of a document with matplotlib, in the note's font."""

from __future__ import annotations

import inspect
import logging
import re
import struct
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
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
from reportgen.evaluate.records import Argument, DrawingCall
from reportgen.evaluate.scope import Words
from reportgen.layout.fonts import Fonts, find_fonts
from reportgen.layout.glyphs import missing_glyph
from reportgen.printing.notation import Notation
from reportgen.printing.symbols import symbol_of
from reportgen.project.load import Project
from reportgen.resources import FIGURES
from reportgen.values.collections import Array, TextArray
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
    with _note_style(find_fonts(), type_size, project):
        data, size = painter.paint()
    if is_stock:
        cache.store(_SIZE.pack(*size) + data, *key)
    return data, size


@contextmanager
def _note_style(fonts: Fonts, size: float, project: Project) -> Iterator[None]:
    import matplotlib
    from matplotlib.font_manager import fontManager

    known = {entry.fname for entry in fontManager.ttflist}
    for path in fonts.text.files:
        if str(path) not in known:
            fontManager.addfont(path)
    # Subsetting a font logs remarks about its tables that mean nothing to a user.
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    name = fonts.text.name
    own: dict[Any, Any] = {"font.family": [name, fonts.fallback.name, "DejaVu Serif"], "font.size": size}
    faces = {
        "rm": "",
        "it": ":italic",
        "bf": ":bold",
        "bfit": ":italic:bold",
        "cal": ":italic",
        "sf": "",
        "tt": "",
    }
    own |= {f"mathtext.{face}": name + style for face, style in faces.items()}
    with matplotlib.rc_context(), warnings.catch_warnings(record=True) as caught:
        # A user's own matplotlibrc must not change the note.
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(
            matplotlib.rc_params_from_file(FIGURES / "style.mplstyle", use_default_template=False)
        )
        matplotlib.rcParams.update(own)
        warnings.simplefilter("always")
        yield
    for warning in caught:
        if missing := re.match(r"Glyph (\d+) ", str(warning.message)):
            raise missing_glyph(chr(int(missing[1])), project.files)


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
            with located(call.span), self._as_fault():
                self._draw(canvas, call)
        with self._as_fault():
            return canvas._finish()

    @contextmanager
    def _as_fault(self) -> Iterator[None]:
        try:
            yield
        except Fault:
            raise
        except (Exception, SystemExit) as error:
            raise self.catalogue.fault_of(error) from None

    def _draw(self, canvas: Canvas, call: DrawingCall) -> None:
        function = self.catalogue.find(call.name)
        arguments = [canvas, *map(self._argument, call.arguments)]
        keywords = {name: self._argument(argument) for name, argument in call.keywords.items()}
        signature = inspect.signature(function)
        try:
            signature.bind(*arguments, **keywords)
        except TypeError as error:
            usage = ", ".join(list(signature.parameters)[1:])
            raise Fault(f"`{call.name}`: {error}", f"its arguments are {call.name}({usage})") from None
        function(*arguments, **keywords)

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
        return content.holds if isinstance(content, Truth) else _escaped(str(content))

    def _text(self, inlines: Sequence[tree.Inline]) -> str:
        return "".join(
            _as_mathtext(i.latex) if isinstance(i, tree.Math) else _escaped(plain([i])) for i in inlines
        )
