"""A table's cells as a full grid, whatever rows it was given; and some of its columns as a table of their own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from reportgen.document import tree
from reportgen.document.tree import Cell

Rows = list[list[Cell]]


def with_columns(row: Sequence[Cell]) -> Iterator[tuple[Cell, range]]:
    for cell, end in zip(row, accumulate(cell.columns for cell in row), strict=True):
        yield cell, range(end - cell.columns, end)


def regular(table: tree.Table) -> tree.Table:
    """Each row has every column, and there is a body. A cell goes on only below one of its own width."""
    head, body = (table.head, table.body) if table.body else ([], table.head or [[]])
    count = max(1, *(sum(cell.columns for cell in row) for row in head + body))
    return replace(table, head=_regular(head, count), body=_regular(body, count))


def _regular(rows: Rows, count: int) -> Rows:
    result: Rows = []
    for row in rows:
        row = [*row, *[Cell([])] * (count - sum(cell.columns for cell in row))]
        is_plain = not any(cell.continues for cell in row)
        result.append(row if is_plain else list(_below(row, result[-1] if result else [])))
    return result


def _below(row: list[Cell], above: list[Cell]) -> Iterator[Cell]:
    """The lower part of a wide cell may come as one cell, or as one for each column."""
    cells = list(with_columns(row))
    free = {column for cell, columns in cells if cell.continues and not cell.content for column in columns}
    going_on = {columns.start: columns for _, columns in with_columns(above) if free.issuperset(columns)}
    taken = {column for columns in going_on.values() for column in columns}
    for cell, columns in cells:
        if columns.start not in free:
            yield replace(cell, continues=False)
            continue
        for column in columns:
            if column in going_on:
                yield replace(cell, columns=len(going_on[column]))
            elif column not in taken:
                yield Cell([])


def only_columns(rows: Rows, kept: Sequence[int], first_new: int) -> Rows:
    """A cell that starts before the column `first_new` was printed already, and so were its footnotes."""
    result: Rows = []
    for row in rows:
        result.append([])
        for cell, columns in with_columns(row):
            if count := sum(column in kept for column in columns):
                is_repeated = columns.start < first_new
                content = [i for i in cell.content if not (is_repeated and isinstance(i, tree.Footnote))]
                result[-1].append(replace(cell, content=content, columns=count))
    return result
