"""One figure: panels side by side or one under another, cropped to what is drawn."""

from __future__ import annotations

import io
from typing import TYPE_CHECKING, Any

from reportgen.document.pictures.sizes import MM_PER_INCH
from reportgen.drawing.sketch import Sketch
from reportgen.printing.notation import Notation
from reportgen.values.scalars import Quantity, Text

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.transforms import Bbox

_SHEET = 200
_CHART = (130, 70)
_GAP_BESIDE, _GAP_BELOW, _BORDER = 10, 5, 0.8


class Canvas:
    def __init__(self, notation: Notation) -> None:
        from matplotlib.backends.backend_agg import FigureCanvasAgg
        from matplotlib.figure import Figure

        self._figure = Figure(figsize=(_SHEET / MM_PER_INCH,) * 2, dpi=200)
        FigureCanvasAgg(self._figure)
        self._notation = notation
        self._panels: list[tuple[Axes, bool]] = []
        self._chart: Axes | None = None
        self.shared: dict[
            str, Any
        ] = {}  # for the drawings of one figure to agree on, such as a chart's units

    @property
    def chart(self) -> Axes:
        """The figure's plot, made on first use and shared by its drawings."""
        from matplotlib.ticker import FuncFormatter

        if self._chart is None:
            self._chart = self._figure.add_axes((0, 0, _CHART[0] / _SHEET, _CHART[1] / _SHEET))
            for axis in (self._chart.xaxis, self._chart.yaxis):
                axis.set_major_formatter(FuncFormatter(lambda tick, _: self.number(float(f"{tick:.10g}"))))
            self._panels.append((self._chart, False))
        return self._chart

    def sketch(self, below: bool = False) -> Sketch:
        """A new panel. Beside the others it shares their y; below them it shares their x."""
        axes = self._figure.add_axes((0, 0, 1, 1), xlim=(0, _SHEET), ylim=(0, _SHEET), autoscale_on=False)
        axes.set_axis_off()
        self._panels.append((axes, below))
        return Sketch(axes)

    def number(self, number: float) -> str:
        """A plain number with the note's digits and decimal mark."""
        return self._notation.text(Quantity(number))

    def word(self, text: str) -> str:
        """A text value as the note prints it, through the `words` of its front matter."""
        return self._notation.text(Text(text))

    def _extent(self, axes: Axes) -> Bbox:
        from matplotlib.transforms import Bbox

        if axes is self._chart:
            return axes.get_tightbbox() or axes.bbox
        artists = [*axes.lines, *axes.patches, *axes.texts, *axes.collections]
        for artist in artists:
            artist.set_clip_on(False)
        return Bbox.union([artist.get_window_extent() for artist in artists] or [Bbox.unit()])

    def _finish(self) -> tuple[bytes, tuple[float, float]]:
        """The PDF, and its size in millimetres."""
        from matplotlib.transforms import Bbox

        if not self._panels:
            raise ValueError("nothing was drawn")
        dots = self._figure.dpi / MM_PER_INCH
        whole = self._extent(self._panels[0][0])
        for axes, is_below in self._panels[1:]:
            own = self._extent(axes)
            shift = (
                (0, whole.y0 - _GAP_BELOW * dots - own.y1)
                if is_below
                else (whole.x1 + _GAP_BESIDE * dots - own.x0, 0)
            )
            axes.set_position(axes.get_position().translated(*(part / dots / _SHEET for part in shift)))
            whole = Bbox.union([whole, own.translated(*shift)])
        whole, buffer = whole.padded(_BORDER * dots), io.BytesIO()
        inches = whole.transformed(self._figure.dpi_scale_trans.inverted())
        self._figure.savefig(buffer, format="pdf", bbox_inches=inches, metadata={"CreationDate": None})
        return buffer.getvalue(), (whole.width / dots, whole.height / dots)
