"""A pitched roof beam, its flanged sections, and a one-storey frame under wind."""

import numpy as np

from reportgen.drawing import Canvas, Measure
from reportgen.library.shapes import bar_row, bundle, flanged_outline, pitched_outline, web_recess

from .common import DIMENSION_GAP, LIGHT, figures, ground, millimetres, title

_BEAM_LENGTH = 145
_SECTION_HEIGHT = 78
_COVER = 25
_FRAME_WIDTH, _FRAME_HEIGHT = 105, 50


def pitched_beam(
    canvas: Canvas,
    length: Measure,
    h_end: Measure,
    h_mid: Measure,
    t_top: Measure,
    t_bottom: Measure,
    bearing: Measure,
    rib: Measure,
    label: str = "",
) -> None:
    """`bearing` is from the end to the support's axis; `rib` is the length of the solid end."""
    sketch, scale, whole = canvas.sketch(below=True), _BEAM_LENGTH / millimetres(length), _BEAM_LENGTH
    end, middle, top, bottom, axis, solid = (
        millimetres(size) * scale for size in (h_end, h_mid, t_top, t_bottom, bearing, rib)
    )
    sketch.polygon(*pitched_outline(whole, end, middle))
    sketch.line((0, end - top), (whole / 2, middle - top), (whole, end - top))
    sketch.polygon(*web_recess(whole, end, middle, top, bottom, solid), thick=False)
    sketch.dimension(
        (axis, 0),
        (whole - axis, 0),
        -DIMENSION_GAP - 3,
        canvas.number(millimetres(length) - 2 * millimetres(bearing)),
    )
    sketch.dimension((0, 0), (whole, 0), -2 * DIMENSION_GAP - 2, figures(length))
    sketch.dimension((0, 0), (0, end), 6, figures(h_end))
    sketch.dimension((whole, 0), (whole, middle), -DIMENSION_GAP, figures(h_mid))
    sketch.line((whole / 2, middle), (whole, middle))
    for name, x in (("1", whole / 2), ("2", axis + 1.5)):
        for y, side in ((middle + 2, 1), (-1.5, -1)):
            sketch.line((x, y), (x, y + 4 * side), thick=True)
            sketch.text((x + 0.5, y + 2.5 * side), name, "right")
    title(sketch, whole / 2, middle + 9, label)


def flanged_section(
    canvas: Canvas,
    h: Measure,
    b_top: Measure,
    t_top: Measure,
    b_web: Measure,
    b_bottom: Measure | None = None,
    t_bottom: Measure | None = None,
    a: Measure | None = None,
    bars: Measure | None = None,
    diameter: Measure | None = None,
    bars_label: str = "",
    a_top: Measure | None = None,
    top_bars: Measure | None = None,
    top_diameter: Measure | None = None,
    top_label: str = "",
    label: str = "",
) -> None:
    """An I or a T. The first section of a figure sets the scale for the others."""
    scale = canvas.shared.setdefault("flanged_scale", _SECTION_HEIGHT / millimetres(h))
    height, flange = millimetres(h) * scale, millimetres(t_top) * scale
    top, web, bottom = (millimetres(width) * scale / 2 for width in (b_top, b_web, b_bottom or b_web))
    foot = millimetres(t_bottom) * scale if t_bottom else 0.0
    if flange + foot >= height:
        raise ValueError("the flanges do not fit in the section's depth")
    sketch, widest = canvas.sketch(), max(top, bottom)
    sketch.polygon(*flanged_outline(height, (2 * top, flange, 0), 2 * web, (2 * bottom, foot, 0)), fill=LIGHT)
    sketch.dimension((-top, height), (top, height), 6, figures(b_top))
    sketch.dimension((-bottom, 0), (bottom, 0), -DIMENSION_GAP, figures(b_bottom or b_web))
    sketch.dimension((-widest, 0), (-widest, height), 2 * DIMENSION_GAP - 3, figures(h))
    sketch.dimension((-widest, height - flange), (-widest, height), DIMENSION_GAP - 3, figures(t_top))
    if t_bottom:
        sketch.dimension((-widest, foot), (-widest, 0), 3 - DIMENSION_GAP, figures(t_bottom))
        sketch.dimension((web, height / 2), (-web, height / 2), 0, figures(b_web))
    if a and bars and diameter:
        level = millimetres(a) * scale
        room = (size / scale - 2 * _COVER for size in (2 * bottom, 2 * level))
        for x, y in bundle(_count(bars), millimetres(diameter), *room):
            sketch.circle((x * scale, level + y * scale), millimetres(diameter) * scale, "black", thick=False)
        sketch.leader([(0, level)], (widest + 3, level + 12), bars_label or f"{bars}Ø{figures(diameter)}")
    if a_top and top_bars and top_diameter:
        level = height - millimetres(a_top) * scale
        places = [(x, level) for x in bar_row(_count(top_bars), 2 * top, height - level)]
        for place in places:
            sketch.circle(place, millimetres(top_diameter) * scale, "black", thick=False)
        sketch.leader(
            places[-1:], (widest + 3, level - 14), top_label or f"{top_bars}Ø{figures(top_diameter)}"
        )
    title(sketch, 0, height + 13, label)


def _count(bars: Measure) -> int:
    count = round(bars.to("").number)
    if not 1 <= count <= 500:
        raise ValueError(f"a flange holds 1 to 500 bars, not {count}")
    return count


def frame_scheme(
    canvas: Canvas,
    spans: Measure,
    span: Measure,
    height: Measure,
    q_1: Measure,
    q_2: Measure,
    W_1: Measure,
    W_2: Measure,
    label: str = "",
) -> None:
    """Columns fixed at the foot and pinned to the beams; the wind blows from the left."""
    count = round(spans.to("").number)
    if not 1 <= count <= 12:
        raise ValueError(f"a frame has 1 to 12 spans, not {count}")
    scale = min(_FRAME_WIDTH / (count * millimetres(span)), _FRAME_HEIGHT / millimetres(height))
    bay, top = millimetres(span) * scale, millimetres(height) * scale
    sketch, whole = canvas.sketch(below=True), count * bay
    sketch.line((0, top), (whole, top), thick=True)
    for x in (index * bay for index in range(count + 1)):
        sketch.line((x, 0), (x, top), thick=True)
        ground(sketch, (x - 4, 0), (x + 4, 0))
        sketch.circle((x, top), 1.8, "white", thick=False)
        if x:
            sketch.dimension((x - bay, -3), (x, -3), -DIMENSION_GAP - 4, figures(span))
    for start, pressure, force, side in ((-8, q_1, W_1, "left"), (whole + 1, q_2, W_2, "right")):
        for y in np.linspace(1.5, top - 2.5, max(round(top / 5), 3)).tolist():
            sketch.arrow((start, y), (start + 7, y), thick=False)
        edge = start if side == "left" else start + 7
        sketch.line((edge, 1.5), (edge, top - 2.5))
        sketch.text((edge + (6 if side == "left" else -6), -6), pressure.named, side)
        sketch.arrow(
            *(((-14, top), (-1.2, top)) if side == "left" else ((whole + 1.2, top), (whole + 14, top)))
        )
        sketch.text((-8 if side == "left" else whole + 8, top + 1), force.named, "above")
    sketch.dimension((-10, 0), (-10, top), DIMENSION_GAP, figures(height))
    title(sketch, whole / 2, top + 7, label)
