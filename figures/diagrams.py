"""Diagrams along a beam, which go under its scheme, and over a section's depth, which go beside it."""

import numpy as np

from reportgen.drawing import Canvas, Measure, Sketch

from .common import DIMENSION_GAP, SECTION_SIZE, SPAN_LENGTH, figures, millimetres, title

_ORDINATE = 16
_SECTION_ORDINATE = 15


def moment_diagram(canvas: Canvas, x: Measure, moment: Measure, label: str = "") -> None:
    """Drawn on the side in tension: a sagging, positive moment goes down."""
    moment.to("kN*m")
    _along_beam(canvas, x, moment, -1, label or moment.symbol or "$M$")


def shear_diagram(canvas: Canvas, x: Measure, shear: Measure, label: str = "") -> None:
    shear.to("kN")
    _along_beam(canvas, x, shear, 1, label or shear.symbol or "$V$")


def _along_beam(canvas: Canvas, x: Measure, values: Measure, up: int, label: str) -> None:
    places, numbers = x.to("mm").numbers, values.numbers
    if len(places) != len(numbers) or len(places) < 2 or places[-1] <= places[0]:
        raise ValueError("a diagram needs as many values as places, from left to right")
    largest = float(np.abs(numbers).max()) or 1.0
    xs = (places - places[0]) / (places[-1] - places[0]) * SPAN_LENGTH
    ys = up * numbers / largest * _ORDINATE
    sketch = canvas.sketch(below=True)
    sketch.polygon((0, 0), *zip(xs.tolist(), ys.tolist(), strict=True), (SPAN_LENGTH, 0), hatch="|||")
    for index in {int(numbers.argmax()), int(numbers.argmin())}:
        if abs(numbers[index]) > 1e-6 * largest:
            text = values.like(float(numbers[index])).digits
            sketch.text(
                (float(xs[index]), 1.04 * float(ys[index])), text, "above" if ys[index] > 0 else "below"
            )
    sketch.text((SPAN_LENGTH + 5, 0), f"{label}, {values.unit}", "right")


def _over_depth(
    canvas: Canvas, h: Measure, x: Measure, a: Measure | None, label: str
) -> tuple[Sketch, float, float, float]:
    """A panel as tall as the section before it; returns it with the top, the neutral axis and the bars' level."""
    top = canvas.shared.get("section_height", SECTION_SIZE)
    scale = top / millimetres(h)
    neutral, bars = top - millimetres(x) * scale, millimetres(a) * scale if a else 0.0
    if neutral <= bars:
        raise ValueError(f"the compressed depth {x} leaves nothing in tension")
    sketch = canvas.sketch()
    sketch.line((0, 0), (0, top), thick=True)
    title(sketch, 0, top + 7, label)
    return sketch, top, neutral, bars


def strain_diagram(
    canvas: Canvas,
    h: Measure,
    x: Measure,
    top: Measure,
    a: Measure | None = None,
    bottom: Measure | None = None,
    label: str = "",
) -> None:
    """`x` is the compressed depth; `bottom` is the strain `a` above the bottom face."""
    sketch, height, neutral, bars = _over_depth(canvas, h, x, a, label)
    slope = _SECTION_ORDINATE / max(height - neutral, neutral - bars)
    right, left = slope * (height - neutral), -slope * (neutral - bars)
    sketch.polygon((0, height), (right, height), (left, bars), (0, bars), hatch="---")
    sketch.axes.text(0, height + 0.8, top.named, va="bottom")
    if bottom is not None:
        sketch.text((left / 2, 0), bottom.named, "below")
    sketch.dimension((0, neutral), (0, height), DIMENSION_GAP - 3, figures(x))


def stress_diagram(
    canvas: Canvas,
    strains: Measure,
    stresses: Measure,
    h: Measure,
    x: Measure,
    a: Measure | None = None,
    tension: Measure | None = None,
    label: str = "",
) -> None:
    """The curve runs from the neutral axis to the top face; `tension` is the force or stress in the bars."""
    sketch, height, neutral, bars = _over_depth(canvas, h, x, a, label)
    levels, numbers = strains.numbers, stresses.to("MPa").numbers
    if len(levels) != len(numbers) or len(levels) < 2 or levels[-1] <= levels[0] or numbers.max() <= 0:
        raise ValueError("the stress curve needs rising strains and a positive stress")
    ys = neutral + (levels - levels[0]) / (levels[-1] - levels[0]) * (height - neutral)
    xs = numbers / numbers.max() * _SECTION_ORDINATE
    sketch.polygon((0, neutral), *zip(xs.tolist(), ys.tolist(), strict=True), (0, height), hatch="---")
    sketch.text(
        (_SECTION_ORDINATE / 2, height), str(stresses.like(float(f"{stresses.numbers.max():.3g}"))), "above"
    )
    if tension is not None:
        sketch.arrow((0, bars), (_SECTION_ORDINATE, bars))
        sketch.text((_SECTION_ORDINATE / 2, 0), tension.named, "below")
