"""The widths of text and mathematics, from the font's own metrics."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import assert_never

from reportgen.document import tree
from reportgen.document.text import plain
from reportgen.layout.fonts import Fonts, advances
from reportgen.layout.formula_width import FormulaWidth
from reportgen.mathematics.tree import Formula, Style
from reportgen.system.cache import remembered

MM_PER_POINT = 25.4 / 72
CODE_SCALE = 0.85
CODE_ADVANCE = 0.602 * CODE_SCALE  # of each character, in ems of the text around it
FRAME_PADDING = 0.5
# A picture has no width in ems, so it is taken as if among type of this size.
_USUAL_CELL_SIZE = 12


@dataclass(frozen=True)
class Ruler:
    """Widths in ems. They err a little on the wide side."""

    fonts: Fonts

    @cached_property
    def _faces(self) -> list[dict[str, float]]:
        return [advances(path) for path in self.fonts.text.files[:2]]

    def text(self, text: str, bold: bool = False) -> float:
        return sum(map(self._faces[bold].get, text, repeat(0.8)))

    @cached_property
    def widths(self) -> FormulaWidth:
        return FormulaWidth(self.text)

    @remembered
    def formula(self, formula: Formula, style: Style) -> float:
        return self.widths.of(formula, style)

    def pieces(self, inlines: Sequence[tree.Inline], bold: bool = False) -> Iterator[float | None]:
        """The width of each piece of running text, with None at each space where a line may break."""
        for inline in inlines:
            match inline:
                case tree.Text() | tree.Reference():
                    for position, word in enumerate(inline.text.split(" ")):
                        if position:
                            yield None
                        yield self.text(word, bold)
                case tree.Math():
                    yield self.formula(inline.formula, "text")
                case tree.Styled(style="code"):
                    for position, word in enumerate(plain(inline.content).split(" ")):
                        if position:
                            yield CODE_ADVANCE - self.text(" ")
                            yield None
                        yield CODE_ADVANCE * len(word)
                case tree.Styled(style="framed"):
                    yield self.line(inline.content, True) + 2 * FRAME_PADDING
                case tree.Styled() | tree.Link():
                    yield from self.pieces(inline.content, bold or getattr(inline, "style", "") == "strong")
                case tree.LineBreak():
                    yield None
                case tree.Footnote():
                    yield 0.7
                case tree.PageNumber():
                    yield 1.5
                case tree.InlinePicture():
                    yield inline.picture.width / (_USUAL_CELL_SIZE * MM_PER_POINT)
                case tree.Raw() | tree.MarginNote():
                    pass
                case _:
                    assert_never(inline)

    def words(self, inlines: Sequence[tree.Inline], bold: bool = False) -> list[float]:
        words = [0.0]
        for piece in self.pieces(inlines, bold):
            words[-1:] = [words[-1], 0.0] if piece is None else [words[-1] + piece]
        return words

    def line(self, inlines: Sequence[tree.Inline], bold: bool = False) -> float:
        words = self.words(inlines, bold)
        return sum(words) + self.text(" ") * (len(words) - 1)

    def line_count(self, inlines: Sequence[tree.Inline], width: float, bold: bool = False) -> int:
        count, used = 1, -self.text(" ")
        for word in self.words(inlines, bold):
            used += self.text(" ") + word
            if used > width and used > word:
                count, used = count + 1, word
        return count
