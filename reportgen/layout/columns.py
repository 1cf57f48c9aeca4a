"""The widths of a table's columns, and the type size at which the table fits the page."""

from __future__ import annotations

from dataclasses import dataclass

from reportgen.diagnostics import Fault
from reportgen.document import tree
from reportgen.layout.measure import MM_PER_POINT, Ruler

SMALLEST_SIZE = 8
# A formula wider than this, in ems, is broken rather than let widen its column.
_WIDEST_WORD = 13
_SLACK = 0.15


@dataclass(frozen=True)
class Columns:
    widths: list[float]  # in millimetres, padding included
    padding: float
    size: float


def fit_columns(table: tree.Table, width: float, size: float, ruler: Ruler) -> Columns:
    least, most = _needs(table, ruler)
    for padding, trial_size in [
        (1.8, size),
        *((1.0, size - step) for step in range(int(size - SMALLEST_SIZE) + 1)),
    ]:
        em = trial_size * MM_PER_POINT
        low, high = ([need * em + 2 * padding for need in needs] for needs in (least, most))
        if sum(low) <= width:
            return Columns(_shared(low, high, width), padding, trial_size)
    hint = "split it in two, or shorten the longest words of its headings"
    raise Fault(f"the table is too wide for the page, even in {SMALLEST_SIZE} pt type", hint, span=table.span)


def _needs(table: tree.Table, ruler: Ruler) -> tuple[list[float], list[float]]:
    """Per column, in ems: the widest word, and the width at which no body cell wraps."""
    rows = table.head + table.body
    count = sum(cell.columns for cell in rows[0])
    least, most = [1.0] * count, [1.0] * count
    for position, row in enumerate(rows):
        start = 0
        for cell in row:
            word = min(max(ruler.words(cell.content)), _WIDEST_WORD) + _SLACK
            # A heading may wrap, so it asks for no more than half its length.
            line = ruler.line(cell.content) / (2 if position < len(table.head) else 1) + _SLACK
            for index in range(start, start + cell.columns):
                least[index] = max(least[index], word / cell.columns)
                most[index] = max(most[index], word / cell.columns, line / cell.columns)
            start += cell.columns
    return least, most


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
