"""Vertical sections: the build-up of a floor or a roof, and a footing in its soil."""

from reportgen.drawing import Canvas, Measure

from .common import DIMENSION_GAP, LIGHT, figures, ground, millimetres, title

_WIDTH = 110
_DEPTH = 32
_THINNEST = 1.2
_BASE = 14
_LINE = 6.5
_HATCHES = ("\\\\\\", "", "...", "xxx", "|||", "")


def layers(canvas: Canvas, names: list[str], thicknesses: Measure, base: str = "", label: str = "") -> None:
    """From the top down. `base` names a slab under them, drawn with no scale."""
    sizes = thicknesses.items
    if isinstance(names, str) or len(names) != len(sizes):
        raise ValueError("each layer needs a name and a thickness")
    sketch, scale, level = canvas.sketch(), _DEPTH / sum(map(millimetres, sizes)), 0.0
    for index, size in enumerate(sizes):
        depth = max(millimetres(size) * scale, _THINNEST)
        hatch = _HATCHES[index % len(_HATCHES)]
        sketch.rectangle((0, level), (_WIDTH, level - depth), "none" if hatch else "0.55", hatch, thick=False)
        level -= depth
    texts = [f"{canvas.word(name)} — {size.to('mm')}" for name, size in zip(names, sizes, strict=True)]
    if base:
        sketch.rectangle((0, level), (_WIDTH, level - _BASE), LIGHT)
        texts.append(base)
        level -= _BASE / 2
    # The flag of a layered leader lists the layers in their order, from the top down.
    top = 4 + _LINE * (len(texts) - 1)
    sketch.line((15, level + 0.6), (15, top))
    for index, text in enumerate(texts):
        sketch.leader([], (15, top - _LINE * index), text[:1].upper() + text[1:])
    title(sketch, _WIDTH / 2, top + _LINE + 2, label)


def footing(
    canvas: Canvas, b: Measure, depth: Measure, above: str = "", below: str = "", label: str = ""
) -> None:
    """The width and the depth are to scale; the steps only suggest a pad."""
    scale = min(55 / millimetres(b), 45 / millimetres(depth))
    half, height = millimetres(b) * scale / 2, millimetres(depth) * scale
    sketch, step = canvas.sketch(), min(height / 4, half / 3)
    right = [
        (half, 0.0),
        (half, step),
        (0.62 * half, step),
        (0.62 * half, 2 * step),
        (half / 4, 2 * step),
        (half / 4, height + 6),
    ]
    sketch.polygon(*right, *((-x, y) for x, y in reversed(right)), fill=LIGHT)
    sketch.line((0, -3), (0, height + 9), style="axis")
    ground(sketch, (-half - 14, height), (-half / 4, height))
    ground(sketch, (half / 4, height), (half + 45, height))
    sketch.line((half, 0), (half + 45, 0), style="dashed")
    sketch.dimension((-half, 0), (half, 0), -DIMENSION_GAP, figures(b))
    sketch.dimension((-half, 0), (-half, height), DIMENSION_GAP, figures(depth))
    sketch.text((half + 4, max(height / 2 - 1, 3)), above.replace("; ", "\n"), "right")
    sketch.text((half + 4, -2.5 * (below.count("; ") + 1) - 1.5), below.replace("; ", "\n"), "right")
    title(sketch, 0, height + 11, label)
