"""What Word draws among the text: pictures, text boxes, shapes, charts and other programs' objects."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from reportgen.importing import tree
from reportgen.importing.habits.captions import caption_kind, is_picture
from reportgen.importing.losses import Lost
from reportgen.importing.word.package import Part
from reportgen.importing.word.pictures import Pictures
from reportgen.importing.word.symbols import UNKNOWN, in_unicode

# The cells of a title block, by ДСТУ or ГОСТ.
FRAME = re.compile(r"(?is)^(?=.*№\s*док)(?=.*\b(?:арк|лист))(?=.*\b(?:підп|подп))")
_SHAPES = {
    f"x:{name}" for name in "wsp shape rect roundrect oval line polyline arc curve contentPart".split()
}


@dataclass(frozen=True)
class Drawn:
    inlines: list[tree.Inline]
    blocks: list[tree.Block]  # of a text box, to follow the paragraph
    frame: str = ""  # the words of a title block


def read_drawing(
    drawing: Element, part: Part, pictures: Pictures, read_blocks: Callable[[Element], list[tree.Block]]
) -> Drawn:
    inside = list(_outside_boxes(drawing))
    program = next(
        (e.get("ProgID") or e.get("progId") for e in inside if e.tag in ("x:OLEObject", "objectEmbed")), None
    )
    if program and re.match("Equation|MathType|opendocument.Math", program):
        return Drawn([Lost("old equation")], [])
    kinds = " ".join(element.get("uri", "") for element in inside if element.tag == "x:graphicData")
    if "chart" in kinds or "diagram" in kinds:
        lost = Lost("chart" if "chart" in kinds else "SmartArt", _words_of_parts(inside, part, pictures))
        return Drawn([lost], [])
    shown: list[tree.Inline] = [pictures.drawn(e, drawing, part) for e in inside if e.tag == "x:pic"]
    shapes = []
    for shape in (element for element in inside if element.tag in _SHAPES and "x:hr" not in element.attrib):
        images = [item for item in shape if item.tag == "x:imagedata" and {"r:id", "r:href"} & {*item.attrib}]
        shown += [pictures.legacy(shape, image, part) for image in images]
        shapes += [] if images else [shape]
    if drawing.tag == "object" and not any(isinstance(item, tree.Picture) for item in shown):
        saved = (item.source for item in shown if isinstance(item, Lost))
        return Drawn([Lost("embedded object", program or "", next(saved, ""))], [])
    boxes = [read_blocks(element) for element in inside if element.tag == "txbxContent"]
    lettered = [element.get("string", "") for element in inside if element.tag == "x:textpath"]
    words = "; ".join(filter(None, [*map(tree.words_in, boxes), *lettered])).replace(tree.OBJECT, "…")
    if FRAME.match(words):
        return Drawn([], [], words)
    if len(shapes) == len(boxes) == 1 and words:
        # Word puts a floating picture's caption in a box, and nothing is lost without the box.
        lines = [line for line in tree.paragraphs_in(boxes[0]) if line.text.strip()]
        is_figure = all(is_picture(line) or caption_kind(line) for line in lines)
        return Drawn(shown, boxes[0] if is_figure else [tree.Paragraph([Lost("text box")]), *boxes[0]])
    is_rule = any("x:hr" in element.attrib for element in inside)
    is_lost = shapes or not (shown or is_rule)
    return Drawn([*shown, Lost("shape", words)] if is_lost else shown, [])


def _outside_boxes(element: Element) -> Iterator[Element]:
    for item in element:
        if item.tag != "x:Fallback":
            yield item
            yield from () if item.tag == "txbxContent" else _outside_boxes(item)


def _words_of_parts(inside: list[Element], part: Part, pictures: Pictures) -> str:
    """The title of a chart, or the words of a diagram."""
    links = (part.links.get(element.get("r:dm") or element.get("r:id", "")) for element in inside)
    roots = (pictures.package.part(link.target).root for link in links if link and not link.is_external)
    lines = (
        "".join(item.text or "" for item in line.iter("x:t")) for root in roots for line in root.iter("x:p")
    )
    return UNKNOWN.sub("", in_unicode("; ".join(filter(None, lines)), ""))
