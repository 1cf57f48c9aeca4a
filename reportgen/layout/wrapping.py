"""Breaks ragged text into lines, as the engines will: in a cell, under a panel, on the title page."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from reportgen.document import tree
from reportgen.document.tree import Inline, Text
from reportgen.layout.measure import CODE_ADVANCE, MM_PER_POINT, Ruler
from reportgen.printing.notation import NBSP

BREAK_HERE = "\u200b"
# Word's "single" spacing for Times New Roman, in ems; the standard's "1.5" multiplies it.
SINGLE_SPACING = 1.15
_GAP = re.compile(f"([ \t\n]+|{BREAK_HERE})")
# After a slash, a hyphen, a comma and the like, but not inside a number; and between the words of `camelCase`.
_JOINT = re.compile(r"(?<=[\w)][/\\?&=_;:+-])(?=\w)|(?<=[^\W\d][.,])(?=\w)|(?<=[a-z]{2})(?=[A-Z][a-z])")

_Wrapper = tree.Styled | tree.Link


@dataclass(frozen=True)
class Line:
    content: list[Inline]
    height: float  # in millimetres


@dataclass(frozen=True)
class _Piece:
    inline: Inline
    inside: tuple[_Wrapper, ...]
    width: float  # in millimetres
    is_gap: bool = False


@dataclass(frozen=True)
class Wrapping:
    ruler: Ruler
    size: float  # in points
    is_bold: bool = False

    @property
    def pitch(self) -> float:
        return self.size * MM_PER_POINT * SINGLE_SPACING

    def lines(self, inlines: Sequence[Inline], width: float) -> list[Line]:
        if self._is_short(inlines, width):
            return [Line(list(inlines), self.pitch)]
        lines: list[list[_Piece]] = [[]]
        used = 0.0
        for gap, word in self._words(inlines):
            needed = sum(piece.width for piece in word)
            before = sum(piece.width for piece in gap)
            breaks = sum(isinstance(piece.inline, tree.LineBreak) for piece in gap)
            if breaks or (lines[-1] and word and used + before + needed > width):
                lines += [[] for _ in range(breaks or 1)]
            if lines[-1]:
                lines[-1] += gap + word
                used += before + needed
            else:
                lines[-1], used = word, needed
        return [Line(_rejoined(line, 0), self._height(line)) for line in lines]

    def height(self, inlines: Sequence[Inline], width: float) -> float:
        return sum(line.height for line in self.lines(inlines, width))

    def breakable(
        self, inlines: Sequence[Inline], width: float, inside: tuple[_Wrapper, ...] = ()
    ) -> list[Inline]:
        """With places to break in each word that is wider than a line."""
        result: list[Inline] = []
        for inline in inlines:
            if isinstance(inline, _Wrapper):
                inline = replace(inline, content=self.breakable(inline.content, width, (*inside, inline)))
            elif isinstance(inline, Text) and self._width(inline.text, inside) > width:
                words = (self._broken(word, width, inside) for word in _GAP.split(inline.text))
                inline = replace(inline, text="".join(words))
            result.append(inline)
        return result

    def _is_short(self, inlines: Sequence[Inline], width: float) -> bool:
        """Most cells hold a word or a number, and need no taking apart."""
        is_simple = all(isinstance(inline, Text | tree.Math) for inline in inlines)
        return is_simple and self.ruler.line(inlines, self.is_bold) * self.size * MM_PER_POINT <= width

    def _broken(self, word: str, width: float, inside: tuple[_Wrapper, ...]) -> str:
        if self._width(word, inside) <= width or len(word) < 2 or word.isspace():
            return word
        for separator, parts in ((" ", word.split(NBSP)), (BREAK_HERE, parts_of_word(word))):
            if len(parts) > 1:
                return separator.join(self._broken(part, width, inside) for part in parts)
        count = max(1, int(len(word) * width / self._width(word, inside)))
        chunks = (word[start : start + count] for start in range(0, len(word), count))
        return BREAK_HERE.join(self._broken(chunk, width, inside) for chunk in chunks)

    def _width(self, text: str, inside: tuple[_Wrapper, ...]) -> float:
        styles = {wrapper.style for wrapper in inside if isinstance(wrapper, tree.Styled)}
        text = text.replace(BREAK_HERE, "")
        is_bold = self.is_bold or not styles.isdisjoint(("strong", "framed"))
        ems = CODE_ADVANCE * len(text) if "code" in styles else self.ruler.text(text, is_bold)
        return ems * self.size * MM_PER_POINT

    def _height(self, line: list[_Piece]) -> float:
        pictures = (piece.inline.picture for piece in line if isinstance(piece.inline, tree.InlinePicture))
        return max([self.pitch, *(picture.height + 1 for picture in pictures)])

    def _words(self, inlines: Sequence[Inline]) -> Iterator[tuple[list[_Piece], list[_Piece]]]:
        """Each word, after the gap that comes before it."""
        gap: list[_Piece] = []
        for is_gap, pieces in groupby(self._pieces(inlines, ()), lambda piece: piece.is_gap):
            if is_gap:
                gap = list(pieces)
            else:
                yield gap, list(pieces)

    def _pieces(self, inlines: Sequence[Inline], inside: tuple[_Wrapper, ...]) -> Iterator[_Piece]:
        for inline in inlines:
            if isinstance(inline, _Wrapper):
                yield from self._pieces(inline.content, (*inside, inline))
            elif isinstance(inline, Text):
                for position, part in enumerate(_GAP.split(inline.text)):
                    if part:
                        yield _Piece(Text(part), inside, self._width(part, inside), is_gap=position % 2 == 1)
            elif isinstance(inline, tree.InlinePicture):
                gap = _Piece(Text(""), inside, 0, is_gap=True)
                yield from (gap, _Piece(inline, inside, inline.picture.width), gap)
            else:
                width = self.ruler.line([inline]) * self.size * MM_PER_POINT
                yield _Piece(inline, inside, width, is_gap=isinstance(inline, tree.LineBreak))


def parts_of_word(word: str) -> list[str]:
    """Between them an address, a path or a compound may break and still be read."""
    return _JOINT.split(word)


def _rejoined(pieces: list[_Piece], depth: int) -> list[Inline]:
    result: list[Inline] = []
    for _, group in groupby(pieces, lambda piece: id(piece.inside[depth]) if piece.inside[depth:] else 0):
        run = list(group)
        if run[0].inside[depth:]:
            result.append(replace(run[0].inside[depth], content=_rejoined(run, depth + 1)))
        else:
            result += [piece.inline for piece in run]
    return result
