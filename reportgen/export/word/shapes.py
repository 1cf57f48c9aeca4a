"""Pictures in the text, and the lines and text boxes that stand at fixed places on a page."""

from __future__ import annotations

import io

from reportgen.document import tree
from reportgen.export.word.markup import NAMESPACES, emus, run, tag
from reportgen.export.word.package import Package
from reportgen.layout.measure import MM_PER_POINT
from reportgen.system import cache

_DOTS_PER_MM = 12
_NO_DISTANCE = dict.fromkeys(("distT", "distB", "distL", "distR"), 0)
_BOX_TYPE = (
    '<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">'
    '<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_FLOWS = {90: "layout-flow:vertical;mso-layout-flow-alt:bottom-to-top", -90: "layout-flow:vertical"}
Box = tuple[float, float, float, float]


def _outline(width: float, height: float) -> str:
    size = tag("a:xfrm", tag("a:off", x=0, y=0), tag("a:ext", cx=emus(width), cy=emus(height)))
    return size + tag("a:prstGeom", tag("a:avLst"), prst="rect")


def _graphic(kind: str, content: str) -> str:
    return tag("a:graphic", tag("a:graphicData", content, uri=NAMESPACES[kind]))


def picture(package: Package, content: tree.Picture, description: str, is_in_footnote: bool = False) -> str:
    data, kind = (_as_png(content), "png") if content.suffix == "pdf" else (content.data, content.suffix)
    number = package.next_number()
    inner = (
        tag("pic:nvPicPr", tag("pic:cNvPr", id=number, name=f"Picture {number}"), tag("pic:cNvPicPr")),
        tag(
            "pic:blipFill",
            tag("a:blip", r_embed=package.add_picture(kind, data, is_in_footnote)),
            tag("a:stretch", tag("a:fillRect")),
        ),
        tag("pic:spPr", _outline(content.width, content.height)),
    )
    placed = tag(
        "wp:inline",
        tag("wp:extent", cx=emus(content.width), cy=emus(content.height)),
        tag("wp:docPr", id=number, name=f"Picture {number}", descr=description),
        _graphic("pic", tag("pic:pic", *inner)),
        **_NO_DISTANCE,
    )
    return run(tag("drawing", placed))


def _as_png(content: tree.Picture) -> bytes:
    """Word cannot show a PDF."""
    key = ("png", content.data, content.width)
    if stored := cache.load(*key):
        return stored
    import pypdfium2

    buffer = io.BytesIO()
    with pypdfium2.PdfDocument(content.data) as document:
        page = document[0]
        page.render(content.width * _DOTS_PER_MM / page.get_width()).to_pil().save(buffer, "PNG")
    cache.store(buffer.getvalue(), *key)
    return buffer.getvalue()


def line(package: Package, box: Box, weight: float) -> str:
    """As a thin rectangle: LibreOffice gives a line of no height a slant."""
    x, y, width, height = box
    box = (x - weight / 2, y - weight / 2, width + weight, height + weight)
    black = (tag("a:solidFill", tag("a:srgbClr", val="000000")), tag("a:ln", tag("a:noFill")))
    shape = tag("wps:cNvSpPr") + tag("wps:spPr", _outline(*box[2:]), *black) + tag("wps:bodyPr")
    return _anchored(package, box, shape)


def text_box(package: Package, box: Box, content: str, angle: int = 0, beside: str = "page") -> str:
    """`beside` is what y counts from: the page or the line.

    In VML, since LibreOffice misplaces the text of a DrawingML box in a header that only one page shows.
    """
    number = package.next_number()
    sides = ("margin-left", "margin-top", "width", "height")
    style = {
        "position": "absolute",
        **{side: f"{length / MM_PER_POINT:.2f}pt" for side, length in zip(sides, box, strict=True)},
        "z-index": -number,  # behind the text
        "mso-position-horizontal-relative": "page",
        "mso-position-vertical-relative": beside,
    }
    flow = {"style": _FLOWS[angle]} if angle else {}
    shape = tag(
        "v:shape",
        tag("v:textbox", tag("txbxContent", content), inset="0,0,0,0", **flow),
        id=f"Box{number}",
        type="#_x0000_t202",
        style=";".join(f"{name}:{setting}" for name, setting in style.items()),
        o_allowincell="f",
        filled="f",
        stroked="f",
    )
    return run(tag("pict", shape))


def with_box_type(content: str) -> str:
    """Each part of the file declares the type of its text boxes once, before the first of them."""
    return content.replace("<w:pict>", f"<w:pict>{_BOX_TYPE}", 1)


def _anchored(package: Package, box: Box, shape: str) -> str:
    x, y, width, height = map(emus, box)
    number = package.next_number()
    flags = {"simplePos": 0, "behindDoc": 1, "locked": 1, "layoutInCell": 0, "allowOverlap": 1}
    anchor = tag(
        "wp:anchor",
        tag("wp:simplePos", x=0, y=0),
        tag("wp:positionH", tag("wp:posOffset", str(x)), relativeFrom="page"),
        tag("wp:positionV", tag("wp:posOffset", str(y)), relativeFrom="page"),
        tag("wp:extent", cx=width, cy=height),
        tag("wp:wrapNone"),
        tag("wp:docPr", id=number, name=f"Shape {number}"),
        _graphic("wps", tag("wps:wsp", shape)),
        relativeHeight=number,
        **flags,
        **_NO_DISTANCE,
    )
    return run(tag("mc:AlternateContent", tag("mc:Choice", tag("drawing", anchor), Requires="wps")))
