"""Text that only a browser or Inkscape can set, as plain SVG text: the labels of draw.io and Mermaid, and flowed text."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement

SVG = "{http://www.w3.org/2000/svg}"
_LINES_APART = {"br", "div", "p", "li", "tr", "h1", "h2", "h3", "h4", "flowPara", "flowDiv"}
_NOT_TEXT = {"style", "script", "flowRegion"}
_DRAWN = {"img", "svg", "math", "canvas", "video", "iframe", "table"}
_SCRIPTS = {"sub": "\ue000", "sup": "\ue001"}  # private marks, which end at the third
_SCRIPT = re.compile("([\ue000\ue001])([^\ue002]*)\ue002?")
# In ems.
_LETTER, _PITCH, _BASELINE = 0.53, 1.2, 0.95
_SHARES = {"center": 0.5, "flex-end": 1.0}
_ANCHORS = {0.0: "start", 0.5: "middle", 1.0: "end"}


@dataclass(frozen=True)
class _Place:
    """The point that a label is aligned on, and how much of the label lies left of it and above it."""

    x: float
    y: float
    left: float
    above: float
    width: float  # at which it wraps, if not zero


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def set_labels(root: Element) -> list[Element]:
    """In place. Returns the elements that hold more than text, and so are not shown in full."""
    lost = []
    for parent in list(root.iter()):
        if local_name(parent) == "switch" and _is_apology(parent):
            parent.clear()
        for position, child in enumerate(parent):
            if local_name(child) == "flowRoot":
                parent[position] = _flowed(child)
            elif local_name(child) == "foreignObject" and not _has_good_fallback(parent, child):
                if any(local_name(inner) in _DRAWN for inner in child.iter()):
                    lost.append(child)
                parent[position] = _label(child)
    return lost


def _is_apology(switch: Element) -> bool:
    """draw.io ends a file with a link that says "Text is not SVG - cannot display"."""
    return [local_name(child) for child in switch] == ["g", "a"] and "Extensibility" in str(switch[0].attrib)


def _has_good_fallback(parent: Element, html: Element) -> bool:
    """draw.io cuts the text of its own to one line, with three dots."""
    if local_name(parent) != "switch" or parent[-1] is html:
        return False
    if local_name(parent[-1]) != "text":
        return True
    lines = _lines(html)
    return not lines or lines == _lines(parent[-1])


def _text(element: Element) -> Iterator[str]:
    name = local_name(element)
    if name not in _NOT_TEXT:
        yield "\n" if name in _LINES_APART else _SCRIPTS.get(name, "")
        yield re.sub(r"\s+", " ", element.text or "")
        for child in element:
            yield from _text(child)
            yield re.sub(r"\s+", " ", child.tail or "")
        yield "\n" if name in _LINES_APART else "\ue002" if name in _SCRIPTS else ""


def _lines(element: Element) -> list[str]:
    return [line.strip() for line in "".join(_text(element)).split("\n") if line.strip()]


def _rules(element: Element) -> dict[str, str]:
    rules = (rule.partition(":") for rule in element.get("style", "").split(";"))
    return {name.strip(): value.strip() for name, _, value in rules if name.strip()}


def _runs(element: Element, outer: dict[str, str]) -> Iterator[tuple[dict[str, str], str]]:
    style = (
        outer | ({"font-weight": "bold"} if local_name(element) in ("b", "strong") else {}) | _rules(element)
    )
    yield style, element.text or ""
    for child in element:
        yield from _runs(child, style) if local_name(child) not in _NOT_TEXT else ()
        yield style, child.tail or ""


def _style(element: Element) -> dict[str, str]:
    """A label is set in one style, that of its longest run of text."""
    return max(_runs(element, {}), key=lambda run: len(run[1].strip()))[0]


def _number(text: str | None) -> float:
    match = re.match(r"\s*(-?\d*\.?\d+)(?![\d.]*%)", text or "")
    return float(match[1]) if match else 0


def _label(html: Element) -> Element:
    style = _style(html)
    x, y, width, height = (_number(html.get(name)) for name in ("x", "y", "width", "height"))
    wraps = style.get("white-space") != "nowrap"
    box = _rules(html[0]) if len(html) else {}
    if "padding-top" in box and "margin-left" in box:
        # draw.io spreads the object over the whole picture, and places a box inside it.
        left, above = (
            _SHARES.get(box.get(name, "").removeprefix("unsafe "), 0.0)
            for name in ("justify-content", "align-items")
        )
        width = _number(box.get("width"))
        place = _Place(
            x + _number(box["margin-left"]) + width * left,
            y + _number(box["padding-top"]),
            left,
            above,
            width if wraps else 0,
        )
    elif width and height:
        place = _Place(x + width / 2, y + height / 2, 0.5, 0.5, width if wraps else 0)
    else:
        place = _Place(x, y, 0, 0, 0)
    size = _number(style.get("font-size")) or 14
    look = {
        "fill": style.get("color", "black"),
        "stroke": "none",
        "font-family": style.get("font-family", "sans-serif"),
        "font-weight": style.get("font-weight", "normal"),
    }
    return _set(
        html,
        place,
        size,
        ";".join(f"{name}:{value}" for name, value in look.items()),
        style.get("background-color"),
    )


def _flowed(flow: Element) -> Element:
    style, box = _style(flow), next(flow.iter(f"{SVG}rect"), flow)
    x, y, width = (_number(box.get(name)) for name in ("x", "y", "width"))
    left = next((share for share, name in _ANCHORS.items() if name == style.get("text-anchor")), 0.0)
    size = _number(style.get("font-size") or flow.get("font-size")) or 12
    return _set(flow, _Place(x + width * left, y, left, 0, width), size, flow.get("style", ""))


def _set(source: Element, place: _Place, size: float, look: str, background: str | None = None) -> Element:
    lines = _lines(source)
    if place.width > size > 0:
        count = round(place.width / (size * _LETTER))
        lines = [part for line in lines for part in textwrap.wrap(line, count, break_long_words=False)]
    group = Element(f"{SVG}g", transform=source.get("transform", ""))
    top = place.y - place.above * len(lines) * size * _PITCH
    if background and lines:
        width, height = max(map(len, lines)) * size * _LETTER, len(lines) * size * _PITCH
        box = {"x": place.x - place.left * width, "y": top, "width": width, "height": height}
        SubElement(
            group,
            f"{SVG}rect",
            {name: f"{value:f}" for name, value in box.items()},
            style=f"fill:{background};stroke:none",
        )
    for number, line in enumerate(lines):
        text = SubElement(
            group, f"{SVG}text", x=f"{place.x:f}", y=f"{top + (number * _PITCH + _BASELINE) * size:f}"
        )
        text.set("style", f"{look};font-size:{size:f}px;text-anchor:{_ANCHORS[place.left]}")
        text.text, *rest = _SCRIPT.split(line)
        for mark, script, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            shift = "sub" if mark == _SCRIPTS["sub"] else "super"
            span = SubElement(text, f"{SVG}tspan", {"baseline-shift": shift, "font-size": f"{0.75 * size:f}"})
            span.text, span.tail = script, after
    return group
