"""The size of a picture, as people write it in Markdown, HTML and LaTeX."""

import re
from dataclasses import dataclass

from reportgen.diagnostics import Fault
from reportgen.project.template import Page
from reportgen.units.unit import named
from reportgen.values.reading import read_quantity

MM_PER_INCH = 25.4
MM_PER_PIXEL = MM_PER_INCH / 96
_POINT = MM_PER_INCH / 72
# An em is that of 12 pt type, as in a browser and in pandoc.
MILLIMETRES_IN = {
    **dict.fromkeys(("", "px", "пкс"), MM_PER_PIXEL),
    **dict.fromkeys(("mm", "мм"), 1.0),
    **dict.fromkeys(("cm", "см"), 10.0),
    **dict.fromkeys(("in", "inch", "inches"), MM_PER_INCH),
    **dict.fromkeys(("pt", "bp", "пт"), _POINT),
    **dict.fromkeys(("pc", "em", "rem"), 12 * _POINT),
    **dict.fromkeys(("ex", "ch"), 6 * _POINT),
    r"\baselineskip": 14.4 * _POINT,
}
_LENGTH = re.compile(r"(\d+(?:[.,]\d*)?|[.,]\d+)?\s*(\S*)")
_UNSAID = ("", "auto", "initial", "inherit", "unset", "fit-content", "!")
# For the caption, and for the headings that must stay on the page with a picture.
_CAPTION_ROOM = 70
_LEAST_SIDE = 0.1


@dataclass(frozen=True)
class Size:
    width: str | None = None
    height: str | None = None
    scale: float = 1

    def asked(self, page: Page) -> tuple[float | None, float | None]:
        """The width and the height in millimetres, if they are given."""
        return (
            _length(self.width or "", "width", page.text_width, page),
            _length(self.height or "", "height", page.text_height, page),
        )

    def fitted(self, natural: tuple[float, float], page: Page) -> tuple[float, float]:
        """In millimetres: as asked or as drawn, in its own proportions, and never beyond the text box."""
        if not self.scale > 0:
            raise Fault("a picture's scale must be more than zero", "write `scale=0.5` for half the size")
        width, height = self.asked(page)
        wanted = [side / own for side, own in zip((width, height), natural, strict=True) if side]
        highest = page.text_height if height else page.text_height - _CAPTION_ROOM
        scale = min(min(wanted, default=self.scale), page.text_width / natural[0], highest / natural[1])
        return max(natural[0] * scale, _LEAST_SIDE), max(natural[1] * scale, _LEAST_SIDE)


def _length(written: str, side: str, whole: float, page: Page) -> float | None:
    text = written.strip("\"'{}; \t").lower()
    if text in _UNSAID:
        return None
    units = MILLIMETRES_IN | {
        **dict.fromkeys(("%", r"\%"), whole / 100),
        **dict.fromkeys((r"\textwidth", r"\linewidth", r"\columnwidth", r"\hsize"), page.text_width),
        **dict.fromkeys((r"\textheight", r"\vsize"), page.text_height),
        r"\paperwidth": page.width,
        r"\paperheight": page.height,
        "vw": page.text_width / 100,
        "vh": page.text_height / 100,
    }
    match = _LENGTH.fullmatch(text)
    if match and match[2] in units and (match[1] or match[2].startswith("\\")):
        length = float((match[1] or "1").replace(",", ".")) * units[match[2]]
        # Nobody asks for half a pixel: `0.5` is half the text's width.
        if not match[2] and length <= MM_PER_PIXEL:
            length *= whole / MM_PER_PIXEL
    else:
        length = _in_other_units(written)
    if length <= 0:
        raise Fault(f"`{written}` is not a {side}", f"write `{side}=80mm` or `{side}=50%`")
    return length


def _in_other_units(text: str) -> float:
    """Zero for what is no length."""
    try:
        value = read_quantity(text, ",")
    except Fault:
        return 0
    return value.si * 1000 if value.unit.dimension == named("mm").dimension else 0
