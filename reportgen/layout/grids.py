"""The cells of a grid in a formula, with the gaps between them made part of them."""

from __future__ import annotations

from reportgen.mathematics.environments import GRIDS
from reportgen.mathematics.tree import EMPTY, Formula, Grid, Space


def padded_rows(grid: Grid) -> list[list[Formula]]:
    """Every row has every column. A writer sets the cells edge to edge, and draws any rules between them."""
    kind, count = GRIDS[grid.environment], grid.width
    halves = [_gap_before(grid, column) / 2 for column in range(count + 1)]
    rows = []
    for row in grid.rows:
        cells = []
        for column, cell in enumerate([*row, *[()] * (count - len(row))]):
            if kind.pairs_columns and column % 2 and cell:
                cell = (EMPTY, *cell)
            cells.append((*_space(halves[column]), *cell, *_space(halves[column + 1])))
        rows.append(cells)
    return rows


def _gap_before(grid: Grid, column: int) -> float:
    kind = GRIDS[grid.environment]
    if column in (0, grid.width):
        if column in grid.column_rules or grid.row_rules:
            return kind.column_gap
        # Clear of a bracket.
        return 0 if kind.style != "text" and grid.environment != "dcases" else 4
    return 0 if kind.pairs_columns and column % 2 else kind.column_gap


def _space(mu: float) -> Formula:
    return (Space(mu),) if mu else ()
