"""The sheet as DXF: model space holds it at paper size, and each scale has a dimension style."""

from __future__ import annotations

import io
import re
from typing import Any

import ezdxf
from ezdxf.enums import TextEntityAlignment

from reportgen.drawing.sheet.marks import (
    LAYERS,
    OVERRUN,
    SMALL,
    TICK,
    Circle,
    Dimension,
    Line,
    Mark,
    Panel,
    Point,
    Text,
    moved,
)

APPLICATION, STYLE = "REPORTGEN", "Drawing"
_MILLIMETRES, _BY_LAYER = 4, 256
_AS_THE_LAYER = dict.fromkeys(("dimclrd", "dimclre", "dimclrt"), _BY_LAYER) | {"dimlwd": -1, "dimlwe": -1}
_ALIGNMENTS = {"left": TextEntityAlignment.LEFT, "center": TextEntityAlignment.CENTER}


def write_dxf(panels: list[Panel], size: Point, decimal_mark: str) -> bytes:
    # From this version on a DXF is UTF-8, so Ukrainian needs no code page.
    document: Any = ezdxf.new("R2013", units=_MILLIMETRES)  # type: ignore[attr-defined]
    document.header["$LWDISPLAY"] = 1
    document.appids.add(APPLICATION)
    document.styles.add(STYLE, font="times.ttf").set_extended_font_data("Times New Roman")
    for name, layer in LAYERS.items():
        if layer.dashes:
            strokes = [-length if position % 2 else length for position, length in enumerate(layer.dashes)]
            document.linetypes.add(name, [sum(layer.dashes), *strokes])
        style = {"linetype": name if layer.dashes else "Continuous", "lineweight": round(100 * layer.weight)}
        document.layers.add(name, color=layer.colour, **style)
    space = document.modelspace()
    space.reset_limits((0, 0), size)
    space.reset_extents((0, 0, 0), (*size, 0))
    document.set_modelspace_vport(size[1] * 1.05, (size[0] / 2, size[1] / 2))
    for panel in panels:
        for mark in panel.marks:
            entity = _entity(document, mark, decimal_mark)
            entity.set_xdata(
                APPLICATION,
                [(1000, _as_text(name[:100])) for name in (panel.name, getattr(mark, "part", ""))],
            )
    buffer = io.StringIO()
    document.write(buffer)
    return buffer.getvalue().encode()


def _as_text(text: str) -> str:
    """CAD reads `%%c`, `^J` and `\\U+0041` as codes."""
    text = re.sub("%(?=%)|(?<=%)%", "%%%", " ".join(text.split())).replace("^", "^ ")
    return re.sub(r"\\(?=[UM]\+)|(?<=%)<(?=\\)", lambda sign: f"\\U+{ord(sign[0]):04X}", text)


def _entity(document: Any, mark: Mark, decimal_mark: str) -> Any:
    space = document.modelspace()
    if isinstance(mark, Dimension):
        return _dimension(document, mark, decimal_mark)
    layer = {"layer": mark.layer}
    if isinstance(mark, Text):
        form = {"style": STYLE, "width": mark.squeeze}
        text = space.add_text(
            _as_text(mark.text),
            height=mark.height,
            rotation=90 if mark.is_turned else 0,
            dxfattribs=layer | form,
        )
        return text.set_placement(mark.at, align=_ALIGNMENTS[mark.align])
    if mark.is_filled:
        paths = space.add_hatch(_BY_LAYER, dxfattribs=layer).paths
        if isinstance(mark, Line):
            paths.add_polyline_path(mark.points)
        else:
            paths.add_edge_path().add_arc(mark.centre, mark.radius)
    # The outline of a filled shape is thin, or it would swell a bar's section.
    weight = {"lineweight": 13} if mark.is_filled else {}
    if isinstance(mark, Circle):
        return space.add_circle(mark.centre, mark.radius, dxfattribs=layer | weight)
    return space.add_lwpolyline(mark.points, close=mark.is_closed, dxfattribs=layer | weight)


def _dimension(document: Any, mark: Dimension, decimal_mark: str) -> Any:
    name = f"1-{mark.scale:g}"
    if name not in document.dimstyles:
        lettering = {"dimtxsty": STYLE, "dimtxt": SMALL, "dimgap": 1, "dimtad": 1, "dimtih": 0, "dimtoh": 0}
        number = {
            "dimlfac": mark.scale,
            "dimdec": 1,
            "dimzin": 8,
            "dimdsep": ord(decimal_mark),
            "dimrnd": 0.1,
        }
        lines = {
            "dimtsz": TICK * 0.7,
            "dimasz": TICK,
            "dimexo": 0,
            "dimexe": OVERRUN,
            "dimdle": 0,
            "dimtmove": 2,
        }
        document.dimstyles.add(name, dxfattribs=lettering | number | lines | _AS_THE_LAYER)
    lift = mark.label.height / 2
    made = document.modelspace().add_linear_dim(
        mark.foot,
        mark.start,
        mark.end,
        location=moved(mark.label.at, (-lift, 0) if mark.is_upright else (0, lift)),
        text=f"{mark.prefix}<>",
        angle=90 if mark.is_upright else 0,
        dimstyle=name,
        dxfattribs={"layer": "dimensions"},
    )
    made.render()
    return made.dimension
