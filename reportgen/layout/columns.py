"""The widths of a table's columns, and the type size at which the table fits the page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from reportgen.document import tree
from reportgen.layout.measure import MM_PER_POINT, Ruler
from reportgen.layout.spans import regular, with_columns
from reportgen.layout.wrapping import parts_of_word

SMALLEST_SIZE = 8
# Rather than go below this size, a table breaks its addresses, paths and compounds.
_READABLE_SIZE = 9
_SIZE_OF_PARTS = 10
# A word or a formula wider than this, in ems, is broken rather than let widen its column.
_WIDEST_WORD = 13
_WIDEST_COMPOUND = 7
_NARROWEST_PICTURE = 15  # in millimetres
_SLACK = 0.15
_PADDING, _TIGHT_PADDING = 1.8, 1.0


@dataclass(frozen=True)
class Columns:
    widths: list[float]  # in millimetres, padding included
    padding: float
    size: float


@dataclass(frozen=True)
class ColumnFitter:
    table: tree.Table
    size: float  # the usual one, in points
    ruler: Ruler

    def fitted(self, width: float) -> Columns | None:
        """None if the table is too wide even in the smallest type."""
        sizes = [(_PADDING, self.size)]
        sizes += [(_TIGHT_PADDING, self.size - step) for step in range(int(self.size - SMALLEST_SIZE) + 1)]
        readable = [(padding, size) for padding, size in sizes if size >= _READABLE_SIZE]
        for trials in (readable, sizes[len(readable) :]):
            for breaks_compounds in (False, True):
                for padding, size in trials:
                    least = self._broken if breaks_compounds else self._whole
                    low = _in_millimetres(least, padding, size)
                    if sum(low) <= width:
                        return Columns(
                            _shared(low, _in_millimetres(self._most, padding, size), width), padding, size
                        )
        return None

    def parts(self, width: float) -> list[tuple[list[int], Columns]]:
        """The columns in as few even parts as fit. Each part repeats the first column, which names the rows."""
        size = min(self.size, _SIZE_OF_PARTS)
        low, high = (_in_millimetres(needs, _TIGHT_PADDING, size) for needs in (self._broken, self._most))
        room, groups = width, _grouped(low, width)
        while (room := room * 0.97) > low[0] + max(low) and len(evener := _grouped(low, room)) == len(groups):
            groups = evener
        return [
            (
                group,
                Columns(
                    _shared([low[i] for i in group], [high[i] for i in group], width), _TIGHT_PADDING, size
                ),
            )
            for group in groups
        ]

    @cached_property
    def _cells(self) -> list[tuple[tree.Cell, range, bool]]:
        """Each with its columns, and whether it is in the head."""
        table = regular(self.table)
        parts = ((table.head, True), (table.body, False))
        return [(*placed, is_head) for rows, is_head in parts for row in rows for placed in with_columns(row)]

    def _per_column(self, needs: Iterator[float], at_least: Sequence[float] = ()) -> list[float]:
        """From what each cell needs, in ems."""
        widths = list(at_least) or [1.0] * self._cells[-1][1].stop
        for (_, columns, _), need in zip(self._cells, needs, strict=True):
            for column in columns:
                widths[column] = max(widths[column], (need + _SLACK) / len(columns))
        return widths

    def _widest_word(self, cell: tree.Cell, breaks_compounds: bool) -> float:
        return min(max(self.ruler.words(self._narrowed(cell.content, breaks_compounds))), _WIDEST_WORD)

    def _narrowed(self, content: Sequence[tree.Inline], breaks_compounds: bool) -> list[tree.Inline]:
        result: list[tree.Inline] = []
        for inline in content:
            if isinstance(inline, tree.InlinePicture):
                inline = tree.InlinePicture(inline.picture.within(_NARROWEST_PICTURE, inline.picture.height))
            elif isinstance(inline, tree.Styled | tree.Link):
                inline = replace(inline, content=self._narrowed(inline.content, breaks_compounds))
            elif isinstance(inline, tree.Text) and breaks_compounds:
                inline = tree.Text(" ".join(map(self._parted, inline.text.split(" "))))
            result.append(inline)
        return result

    def _parted(self, word: str) -> str:
        """A part that is longer than any real word is a code or a key, and breaks anywhere."""
        if self.ruler.text(word) <= _WIDEST_COMPOUND:
            return word
        parts = parts_of_word(word)
        return " ".join(part[:10] if self.ruler.text(part) > _WIDEST_WORD else part for part in parts)

    @cached_property
    def _whole(self) -> list[float]:
        return self._per_column(self._widest_word(cell, False) for cell, _, _ in self._cells)

    @cached_property
    def _broken(self) -> list[float]:
        return self._per_column(self._widest_word(cell, True) for cell, _, _ in self._cells)

    @cached_property
    def _most(self) -> list[float]:
        """The width at which no cell of the body wraps. A heading may, so it asks for half its length."""
        lines = (self._longest_line(cell) / (2 if is_head else 1) for cell, _, is_head in self._cells)
        return self._per_column(lines, self._whole)

    def _longest_line(self, cell: tree.Cell) -> float:
        lines = groupby(cell.content, lambda inline: isinstance(inline, tree.LineBreak))
        return max((self.ruler.line(list(line)) for _, line in lines), default=0)


def _in_millimetres(needs: list[float], padding: float, size: float) -> list[float]:
    return [need * size * MM_PER_POINT + 2 * padding for need in needs]


def _grouped(widths: list[float], room: float) -> list[list[int]]:
    groups = [[0]]
    for column in range(1, len(widths)):
        if len(groups[-1]) > 1 and sum(widths[i] for i in groups[-1]) + widths[column] > room:
            groups.append([0])
        groups[-1].append(column)
    return groups


def _shared(low: list[float], high: list[float], width: float) -> list[float]:
    if sum(high) <= width:
        return [need + (width - sum(high)) / len(high) for need in high]
    # Short columns get all they ask for first; long text wraps in what is left.
    widths, spare = list(low), width - sum(low)
    for index in sorted(range(len(low)), key=lambda i: high[i] - low[i]):
        waiting = sum(high[i] > widths[i] and widths[i] == low[i] for i in range(len(low))) or 1
        extra = min(high[index] - low[index], spare / waiting)
        widths[index] += extra
        spare -= extra
    return widths
