"""Dimensioned cross-sections, to scale."""

from reportgen.drawing import Canvas, Measure, Sketch
from reportgen.library.shapes import bar_row

from .common import DIMENSION_GAP, LIGHT, SECTION_SIZE, choice, figures, millimetres, title

_HATCHES = {"concrete": "", "timber": "//", "steel": "////", "masonry": "//"}
_UNKNOWN_BAR = 2.4
_HALF_BRICK, _JOINT = 120, 10


def _outline(
    canvas: Canvas, b: Measure, h: Measure, label: str, left: float = DIMENSION_GAP
) -> tuple[Sketch, float, float, float]:
    """A panel with the two overall dimensions; returns it with the scale, the width and the height."""
    scale = min(SECTION_SIZE / millimetres(h), 2 * SECTION_SIZE / millimetres(b))
    width, height = millimetres(b) * scale, millimetres(h) * scale
    canvas.shared["section_height"] = height
    sketch = canvas.sketch()
    sketch.dimension((0, 0), (width, 0), -DIMENSION_GAP, figures(b))
    sketch.dimension((0, 0), (0, height), left, figures(h))
    title(sketch, width / 2, height + 7, label)
    return sketch, scale, width, height


def rectangular_section(
    canvas: Canvas,
    b: Measure,
    h: Measure,
    a: Measure | None = None,
    bars: Measure | None = None,
    diameter: Measure | None = None,
    bars_label: str = "",
    a_top: Measure | None = None,
    top_bars: Measure | None = None,
    top_diameter: Measure | None = None,
    top_label: str = "",
    material: str = "concrete",
    label: str = "",
) -> None:
    sketch, scale, width, height = _outline(canvas, b, h, label, DIMENSION_GAP * (2 if a or a_top else 1))
    sketch.rectangle((0, 0), (width, height), hatch=_HATCHES[choice(material, *_HATCHES)])
    layers = ((a, bars, diameter, bars_label, False), (a_top, top_bars, top_diameter, top_label, True))
    for distance, count, size, text, is_top in layers:
        if distance is None:
            if count or size:
                raise ValueError("bars need their distance from the face: `a` or `a_top`")
            continue
        inset = millimetres(distance) * scale
        if inset >= height:
            raise ValueError(f"bars at {distance} from the face lie outside the section")
        level, face = (height - inset, height) if is_top else (inset, 0.0)
        number = round(count.to("").number) if count else 2
        if not 1 <= number <= 100:
            raise ValueError(f"a row holds 1 to 100 bars, not {number}")
        edge = min(inset, width / 4)
        places = [(width / 2 + x, level) for x in bar_row(number, width, edge)]
        for place in places:
            sketch.circle(
                place, max(millimetres(size) * scale, 0.8) if size else _UNKNOWN_BAR, "black", thick=False
            )
        sketch.dimension(
            (0, face), (0, level), -DIMENSION_GAP if is_top else DIMENSION_GAP, figures(distance)
        )
        text = text or (f"{number}Ø{figures(size)}" if size else "")
        if text:
            sketch.leader(places[-4:], (width + 3, level + (-9 if is_top else 7)), text)


def i_section(canvas: Canvas, h: Measure, b: Measure, s: Measure, t: Measure, label: str = "") -> None:
    sketch, scale, width, height = _outline(canvas, b, h, label)
    web, flange, middle = millimetres(s) * scale, millimetres(t) * scale, width / 2
    if web >= width or 2 * flange >= height:
        raise ValueError("the web and the flanges do not fit in the section")
    right = [(width, 0.0), (width, flange), (middle + web / 2, flange)]
    right += [(x, height - y) for x, y in reversed(right)]
    sketch.polygon(*right, *((width - x, y) for x, y in reversed(right)), fill=LIGHT)
    _centre_lines(sketch, width, height)
    sketch.dimension((width, height), (width, height - flange), DIMENSION_GAP, figures(t))
    sketch.dimension((middle + web / 2, 0.68 * height), (middle - web / 2, 0.68 * height), 0, figures(s))


def round_section(canvas: Canvas, d: Measure, material: str = "timber", label: str = "") -> None:
    millimetres(d)
    sketch, size = canvas.sketch(), 0.8 * SECTION_SIZE
    sketch.circle((size / 2, size / 2), size, hatch=_HATCHES[choice(material, *_HATCHES)])
    _centre_lines(sketch, size, size)
    sketch.dimension((0, size / 2), (size, size / 2), -size / 2 - DIMENSION_GAP, f"Ø{figures(d)}")
    title(sketch, size / 2, size + 7, label)


def brick_section(canvas: Canvas, b: Measure, h: Measure, label: str = "") -> None:
    """One course of standard bricks, 250 by 120 mm with 10 mm joints."""
    sketch, scale, width, height = _outline(canvas, b, h, label)
    sketch.rectangle((0, 0), (width, height))
    module = _HALF_BRICK + _JOINT
    across, along = ((millimetres(side) + _JOINT) / module for side in (b, h))
    if max(abs(count - round(count)) for count in (across, along)) > 1e-6 or across * along > 900:
        sketch.rectangle((0, 0), (width, height), hatch=_HATCHES["masonry"])
        return

    def brick(column: int, row: int, columns: int, rows: int) -> None:
        corner = (column * module * scale, row * module * scale)
        opposite = (((column + columns) * module - _JOINT) * scale, ((row + rows) * module - _JOINT) * scale)
        sketch.rectangle(corner, opposite, fill=LIGHT, thick=False)

    columns, rows = round(across), round(along)
    # Headers fill the width; an odd half-brick is a row of stretchers along one side.
    for column in range(0, columns - 1, 2):
        for row in range(rows):
            brick(column, row, 2, 1)
    for row in range(0, rows, 2) if columns % 2 else ():
        brick(columns - 1, row, 1, min(2, rows - row))


def _centre_lines(sketch: Sketch, width: float, height: float) -> None:
    sketch.line((-3, height / 2), (width + 3, height / 2), style="axis")
    sketch.line((width / 2, -3), (width / 2, height + 3), style="axis")
