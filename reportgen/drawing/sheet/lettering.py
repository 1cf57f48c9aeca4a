"""Texts of a sheet with their real widths, so that nothing is placed on a guess."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

from reportgen.drawing.sheet.marks import CAPITAL_HEIGHT, Point, Text
from reportgen.layout.measure import Ruler

_LINE_PITCH = 1.6
_LEAST_SQUEEZE = 0.7


@dataclass(frozen=True)
class Lettering:
    ruler: Ruler
    decimal_mark: str

    def number(self, number: float) -> str:
        """As a dimension shows it: to a tenth of a millimetre, with no zero at the end."""
        return f"{number + 1e-7:.1f}".removesuffix(".0").replace(".", self.decimal_mark)

    def width(self, text: str, height: float) -> float:
        return self.ruler.text(text) * height / CAPITAL_HEIGHT

    def text(self, text: str, at: Point, height: float, align: Literal["left", "center"] = "center") -> Text:
        return Text(text, at, height, self.width(text, height), align)

    def wrapped(self, text: str, height: float, room: float) -> list[str]:
        lines: list[str] = []
        for word in filter(None, text.split(" ")):
            if lines and self.width(f"{lines[-1]} {word}", height) <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def fitted(
        self, text: str, centre: Point, size: Point, height: float, is_left: bool = False
    ) -> list[Text]:
        """Lines that fill a cell: wrapped while it has the height for them, then condensed, then smaller."""
        width, depth = size
        most = max(1, int((depth + (_LINE_PITCH - 1.4) * height) / (_LINE_PITCH * height)))
        lines = self.wrapped(text, height, width)
        if len(lines) > most:
            lines = self.wrapped(text, height, width / _LEAST_SQUEEZE)
        widest = max((self.width(line, height) for line in lines), default=0)
        if height > 1 and (len(lines) > most or widest * _LEAST_SQUEEZE > width):
            return self.fitted(text, centre, size, height * 0.9, is_left)
        texts = []
        for position, line in enumerate(lines):
            baseline = centre[1] + height * (_LINE_PITCH * ((len(lines) - 1) / 2 - position) - 0.4)
            x = centre[0] - width / 2 if is_left else centre[0]
            made = self.text(line, (x, baseline), height, "left" if is_left else "center")
            texts.append(replace(made, squeeze=min(1, width / made.width), width=min(made.width, width)))
        return texts
