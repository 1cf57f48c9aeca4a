"""A table from Markdown, with its merged cells laid on a grid."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from markdown_it.tree import SyntaxTreeNode

from reportgen.diagnostics import Fault, Span
from reportgen.document import tree
from reportgen.project.template import Align

_MOST_COLUMNS = 200
_SIDES: dict[str, Align] = {"center": "center", "right": "right"}

Rows = list[list[tree.Cell]]


def head_and_body(
    table: SyntaxTreeNode, content_of: Callable[[SyntaxTreeNode], list[tree.Inline]], span: Span
) -> tuple[Rows, Rows]:
    rows = [node for node in table.children if node.type == "row"]
    head = sum(node.meta["is_head"] for node in rows)
    placed: dict[tuple[int, int], tree.Cell | None] = {}  # None is under a cell that starts further left
    for number, row in enumerate(rows):
        column = 0
        for node in row.children:
            while (number, column) in placed:
                column += 1
            free = (n for n in range(1, node.meta["columns"]) if (number, column + n) in placed)
            width, height = next(free, node.meta["columns"]), min(node.meta["rows"], len(rows) - number)
            if column + width > _MOST_COLUMNS:
                raise Fault(f"a table can have at most {_MOST_COLUMNS} columns", span=span)
            head = max(head, number + height) if number < head else head
            align = "center" if number < head else _SIDES.get(node.meta["align"].lower(), "left")
            cell = tree.Cell(content_of(node), align, width)
            for below in range(height):
                placed |= dict.fromkeys((number + below, column + n) for n in range(width))
                placed[number + below, column] = replace(cell, content=(), continues=True) if below else cell
    count = max((column + 1 for _, column in placed), default=0)
    grid = [
        [own for column in range(count) if (own := placed.get((number, column), tree.Cell(())))]
        for number in range(len(rows) if count else 0)
    ]
    return (grid[:head] if _has_text(grid[:head]) or head == len(grid) else []), grid[head:]


def _has_text(rows: Sequence[Sequence[tree.Cell]]) -> bool:
    return any(cell.content for row in rows for cell in row)
