"""Design schemes of beams and columns, with their supports and loads."""

import math
from itertools import pairwise

import numpy as np

from reportgen.drawing import Canvas, Measure, Sketch

from .common import DIMENSION_GAP, SPAN_LENGTH, choice, figures, ground, millimetres, title

_COLUMN_HEIGHT = 50
_HINGE = 1.8
_LOAD_HEIGHT = 7


def _pin(sketch: Sketch, x: float) -> None:
    sketch.polygon((x, 0), (x - 2.8, -5), (x + 2.8, -5), thick=False)
    ground(sketch, (x - 4.5, -5), (x + 4.5, -5))
    sketch.circle((x, 0), _HINGE, "white", thick=False)


def _link(sketch: Sketch, at: tuple[float, float], upright: bool) -> None:
    """A rod with a hinge at each end: it holds the member in one direction only."""
    x, y = at
    end = (x, y - 5) if upright else (x + 6, y)
    sketch.line(at, end)
    ground(
        sketch,
        *(((x - 4.5, y - 5.9), (x + 4.5, y - 5.9)) if upright else ((x + 6.9, y - 4), (x + 6.9, y + 4))),
    )
    for hinge in (at, end):
        sketch.circle(hinge, _HINGE, "white", thick=False)


def _load(sketch: Sketch, x: float, top: float, size: float, thick: bool) -> None:
    """A positive load points down."""
    tail, tip = (top, 1.0) if size >= 0 else (1.0, top)
    sketch.arrow((x, tail), (x, tip), thick)


def beam_scheme(
    canvas: Canvas,
    span: Measure,
    supports: str = "simple",
    q: Measure | None = None,
    forces: Measure | None = None,
    at: Measure | None = None,
    overhang: Measure | None = None,
    label: str = "",
) -> None:
    sketch, scale = canvas.sketch(below=True), SPAN_LENGTH / millimetres(span)
    choice(supports, "simple", "cantilever", "fixed", "propped")
    sketch.line((0, 0), (SPAN_LENGTH, 0), thick=True)
    inset = millimetres(overhang) if overhang else 0.0
    if inset and (supports != "simple" or 2 * inset >= millimetres(span)):
        raise ValueError("an overhang needs simple supports, and must be under half the length")
    _pin(sketch, inset * scale) if supports == "simple" else ground(sketch, (0, 5), (0, -5))
    if supports == "fixed":
        ground(sketch, (SPAN_LENGTH, -5), (SPAN_LENGTH, 5))
    elif supports != "cantilever":
        _link(sketch, (SPAN_LENGTH - inset * scale, 0), upright=True)

    if (forces is None) != (at is None) or (forces and at and len(forces.items) != len(at.items)):
        raise ValueError("each of `forces` needs its place in `at`")
    places = at.to("mm").numbers.tolist() if at else []
    if any(not 0 <= place * scale <= SPAN_LENGTH * (1 + 1e-9) for place in places):
        raise ValueError("a force lies outside the span")
    top = 1.0
    if q is not None:
        top += _LOAD_HEIGHT
        sketch.line((0, top), (SPAN_LENGTH, top))
        for x in np.linspace(0, SPAN_LENGTH, 17).tolist():
            _load(sketch, x, top, q.to("kN/m").number, thick=False)
        gap = max(
            pairwise([0, *sorted(place * scale for place in places), SPAN_LENGTH]),
            key=lambda ends: ends[1] - ends[0],
        )
        sketch.text((sum(gap) / 2, top), q.named, "above")
    for force, place in zip(forces.items if forces else [], places, strict=True):
        _load(sketch, place * scale, top + 11, force.to("kN").number, thick=True)
        sketch.text((place * scale, top + 11), force.named if len(places) == 1 else str(force), "above")

    stations = sorted({0.0, inset, *places, millimetres(span) - inset, millimetres(span)})
    depth = -DIMENSION_GAP - 7.0
    if len(stations) > 2:
        for start, end in pairwise(stations):
            sketch.dimension((start * scale, -8), (end * scale, -8), depth + 8, canvas.number(end - start))
        depth -= DIMENSION_GAP - 1
    sketch.dimension((0, -8), (SPAN_LENGTH, -8), depth + 8, figures(span))
    title(sketch, SPAN_LENGTH / 2, top + (18 if forces else 8), label)


def column_scheme(
    canvas: Canvas, length: Measure, force: Measure, supports: str = "pinned", label: str = ""
) -> None:
    """The dashed line is the buckled shape."""
    millimetres(length)
    sketch, top = canvas.sketch(), _COLUMN_HEIGHT
    share = np.linspace(0, 1, 41)
    root = 4.4934  # of tan(x) = x, for a column fixed at one end and pinned at the other
    shapes = {
        "pinned": np.sin(math.pi * share),
        "propped": np.sin(root * share) / root - np.cos(root * share) + 1 - share,
        "fixed": 1 - np.cos(math.tau * share),
        "cantilever": 1 - np.cos(math.pi * share / 2),
        "elastic": 1 - np.cos(2 * math.pi * share / 3),
    }
    shape = shapes[choice(supports, *shapes)]
    sketch.line((0, 0), (0, top), thick=True)
    sketch.line(
        *zip((-5 * shape / shape.max()).tolist(), (share * top).tolist(), strict=True), style="dashed"
    )
    _pin(sketch, 0) if supports == "pinned" else ground(sketch, (-6, 0), (6, 0))
    if supports == "fixed":
        ground(sketch, (-1.2, top + 1), (-1.2, top - 5))
        ground(sketch, (1.2, top - 5), (1.2, top + 1))
    elif supports == "elastic":
        sketch.line((0, top), *((1.5 + turn, top + 1.5 * (-1) ** turn) for turn in range(6)), (8, top))
        ground(sketch, (8, top - 4), (8, top + 4))
    elif supports != "cantilever":
        _link(sketch, (0, top), upright=False)
    sketch.arrow((0, top + 13), (0, top + 1.5))
    sketch.text((1, top + 11), force.named, "right")
    sketch.dimension((-6, 0), (-6, top), DIMENSION_GAP, figures(length))
    title(sketch, 0, top + 16, label)
