"""One sheet of an .xlsx workbook as a grid of texts. A message's line is the sheet's row."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from contextlib import closing
from typing import Any

from reportgen.diagnostics import Fault, suggest
from reportgen.project.encoding import source_of
from reportgen.project.grid import Grid, GridRow, is_comment, refuse_too_many
from reportgen.system.cache import remembered

MOST_UNPACKED_BYTES = 50_000_000
_MOST_ROWS = 1_048_576
_MERGED = re.compile(rb'<(?:\w+:)?mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"')
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row(?=[^<>]*\shidden="(?:1|true)")[^<>]*\sr="([0-9]{1,7})"')

Cells = dict[tuple[int, int], str]


def refuse_too_large(archive: zipfile.ZipFile, name: str) -> None:
    if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise Fault(f"`{name}` unpacks to more than {MOST_UNPACKED_BYTES // 1_000_000} MB")


@remembered
def read_workbook(data: bytes, name: str, sheet: str | None) -> Grid:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            refuse_too_large(archive, name)
        # openpyxl warns of each feature of Excel that it skips.
        with warnings.catch_warnings(action="ignore"):
            cells, hidden = _cells(data, name, sheet)
    except (Fault, MemoryError):
        raise
    except Exception:  # a damaged file fails in many ways
        hint = "save it from the spreadsheet as .xlsx, without a password"
        raise Fault(f"cannot read `{name}` as a workbook", hint) from None
    columns = sorted({column for _, column in cells})
    numbers = sorted({row for row, _ in cells})
    refuse_too_many(len(columns) * len(numbers), None)
    lines = {row: " | ".join(cells.get((row, column), "") for column in columns) for row in numbers}
    source = source_of(name, "\n".join(lines.get(row, "") for row in range(1, max(numbers, default=0) + 1)))
    spans = (source.span(*line.span()) for line in re.finditer(".+", source.text))
    rows = [
        GridRow(span, [cells.get((row, column), "") for column in columns])
        for row, span in zip(numbers, spans, strict=True)
    ]
    comments = [" ".join(row.filled) for row in rows if is_comment(row.filled[0])]
    kept = {number: row for number, row in zip(numbers, rows, strict=True) if not is_comment(row.filled[0])}
    return Grid(source, list(kept.values()), comments, None, tuple(kept[n] for n in kept if n in hidden))


def _cells(data: bytes, name: str, sheet: str | None) -> tuple[Cells, set[int]]:
    """The texts by row and column, and the numbers of the hidden rows."""
    from openpyxl import load_workbook

    with (
        closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as results,
        closing(load_workbook(io.BytesIO(data), read_only=True)) as formulas,
    ):
        title = _chosen(formulas, name, sheet)
        saved = _filled(results[title], keeps_empty_text=True)
        for place, cell in _filled(formulas[title]).items():
            if place not in saved:
                hint = "open the workbook in a spreadsheet and save it, so that its formulas are calculated"
                raise Fault(f"the formula in cell {cell.coordinate} of `{name}` has no saved result", hint)
        cells = {place: text for place, cell in saved.items() if (text := source_of(name, _text(cell)).text)}
        # openpyxl tells of merged cells and hidden rows only outside its read-only mode, which is far larger.
        with results[title]._get_source() as part:
            markup = part.read()
    _repeat_merged(cells, _MERGED.findall(markup))
    return cells, {int(number) for number in _HIDDEN_ROW.findall(markup)}


def _chosen(book: Any, name: str, sheet: str | None) -> str:
    titles: list[str] = [page.title for page in book.worksheets]
    if sheet is not None:
        if sheet not in titles:
            raise Fault(f"`{name}` has no sheet `{sheet}`", suggest(sheet, titles))
        return sheet
    used = [title for title in titles if book[title].sheet_state == "visible" and _filled(book[title])]
    if len(used) > 1:
        hint = f'keep one, or in a note name it: `table("{name}", sheet="{used[0]}")`'
        raise Fault(f"`{name}` has several sheets: {', '.join(used)}", hint)
    return (used or titles)[0]


def _filled(page: Any, keeps_empty_text: bool = False) -> dict[tuple[int, int], Any]:
    # Some programs state a wrong size for the sheet.
    page.reset_dimensions()
    found = {}
    for _, row in zip(range(_MOST_ROWS), page.iter_rows(), strict=False):
        for cell in row:
            if cell.value is not None or (keeps_empty_text and cell.data_type == "str"):
                found[cell.row, cell.column] = cell
        refuse_too_many(len(found), None)
    return found


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        # A cell that shows 5 % holds 0.05. A quoted or escaped sign is only printed.
        is_percent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        return f"{value * 100:.15g}%" if is_percent else f"{value:.15g}"
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    return " ".join(str("" if value is None else value).split())


def _repeat_merged(cells: Cells, merged: list[bytes]) -> None:
    """A cell merged downwards speaks for each of its rows."""
    from openpyxl.utils import range_boundaries

    rows = sorted({row for row, _ in cells})
    for extent in merged:
        column, top, _, bottom = (bound or 0 for bound in range_boundaries(extent.decode()))
        if text := cells.get((top, column)):
            cells |= {(row, column): text for row in rows if top < row <= bottom}
