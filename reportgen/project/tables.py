"""Reads a CSV table, a project's own or the library's. docs/tables.md gives the format."""

import csv
import re
from dataclasses import dataclass, field

from reportgen.cache import remembered
from reportgen.diagnostics import Fault, Source, Span, located, suggest
from reportgen.project.files import ProjectFiles
from reportgen.resources import LIBRARY
from reportgen.units.spelling import parse_unit
from reportgen.units.unit import ONE
from reportgen.values.collections import Band, Cell, Column, Table
from reportgen.values.reading import split_number
from reportgen.values.scalars import Quantity, Text

_REMARK = re.compile(r'"?#\s*(title|source|note|erratum|cells|column \w+|symbol \w+)\s*:\s*(.*?)"?[,;\t]*$')
_HEADING = re.compile(r"([^\W\d]\w*)\s*(?:\[(.*)\]|\((.*)\)|,(.*))?")
_BAND = re.compile(r"(>?)(.*?)\.\.\s*(<?)(.*)")
_EMPTY = ("", "-", "–", "—")


@remembered
def library_names() -> list[str]:
    return sorted(path.relative_to(LIBRARY).with_suffix("").as_posix() for path in LIBRARY.rglob("*.csv"))


def open_table(name: str, files: ProjectFiles, decimal_comma: bool) -> Table:
    if name.lower().endswith(".csv"):
        return _table_of(files.read(name), name, decimal_comma)
    if name not in library_names():
        raise Fault(
            f"the library has no table `{name}`",
            suggest(name, library_names(), "`reportgen tables` lists the library"),
            'a table of your own is named with its folder and ending: `table("tables/name.csv")`',
        )
    return _table_of(files.read_trusted(LIBRARY / f"{name}.csv", f"{name}.csv"), name, False)


@remembered
def _table_of(source: Source, name: str, decimal_comma: bool) -> Table:
    return _Reader(name, decimal_comma).read(source)


@dataclass
class _Reader:
    name: str
    decimal_comma: bool
    remarks: list[tuple[str, str]] = field(default_factory=list)
    text_columns: set[str] = field(default_factory=set)

    def read(self, source: Source) -> Table:
        lines = self._data_lines(source)
        if len(lines) < 2:
            raise Fault("the table needs a header and at least one row", span=source.line_span(1))
        delimiter = next((sign for sign in ";\t" if sign in lines[0].text), ",")
        header, *body = (_split(line, delimiter) for line in lines)
        for line, cells in zip(lines[1:], body, strict=True):
            if len(cells) != len(header):
                raise Fault(
                    f"the row has {len(cells)} cells, but the header has {len(header)}",
                    "mark an empty cell with a dash; with decimal commas, separate the cells with `;`",
                    span=line,
                )
        with located(lines[0]):
            header, rows = self._unpivoted(header, list(zip(lines[1:], body, strict=True)))
            columns = [self._column(heading) for heading in header]
            if len({column.name for column in columns}) < len(columns):
                raise Fault("two columns have the same name")
        by_column = [self._cells(c, [(line, row[i]) for line, row in rows]) for i, c in enumerate(columns)]
        names = [column.name for column in columns]
        said = dict(self.remarks)
        return Table(
            self.name,
            dict(zip(names, columns, strict=True)),
            [dict(zip(names, cells, strict=True)) for cells in zip(*by_column, strict=True)],
            said.get("title", ""),
            said.get("source", ""),
            [remark for remark in self.remarks if remark[0] in ("note", "erratum")],
        )

    def _data_lines(self, source: Source) -> list[Span]:
        lines = []
        for match in re.finditer(r".+", source.text):
            if remark := _REMARK.match(match.group()):
                self.remarks.append((remark[1], remark[2]))
            elif match.group().strip(",;\t ") and not match.group().lstrip('" ').startswith("#"):
                lines.append(source.span(*match.span()))
        return lines

    def _unpivoted(
        self, header: list[str], rows: list[tuple[Span, list[str]]]
    ) -> tuple[list[str], list[tuple[Span, list[str]]]]:
        """Turn a two-way table, with headings like `curve=a`, into one row per cell."""
        across = {i: heading.split("=", 1) for i, heading in enumerate(header) if "=" in heading}
        if not across:
            return header, rows
        keys = {key.strip() for key, _ in across.values()}
        cells = dict(self.remarks).get("cells")
        if len(keys) > 1 or cells is None:
            raise Fault(
                "a two-way table needs one key across the top and a name for its cells",
                "head the columns `curve=a`, `curve=b`, and put `# cells: phi` above the header",
            )
        down = [i for i in range(len(header)) if i not in across]
        return [*(header[i] for i in down), keys.pop(), cells], [
            (line, [*(row[i] for i in down), value.strip(), row[at]])
            for line, row in rows
            for at, (_, value) in across.items()
        ]

    def _column(self, heading: str) -> Column:
        match = _HEADING.fullmatch(heading)
        if match is None:
            raise Fault(f"cannot read the heading `{heading}`", "write a name and its unit: `R_y [MPa]`")
        name, unit = match[1], match[2] or match[3] or match[4]
        said = dict(self.remarks)
        label, symbol = said.get(f"column {name}", ""), said.get(f"symbol {name}")
        if unit == "text":
            self.text_columns.add(name)
        return Column(name, parse_unit(unit) if unit and unit != "text" else ONE, label, symbol)

    def _cells(self, column: Column, texts: list[tuple[Span, str]]) -> list[Cell]:
        if column.name in self.text_columns:
            return [None if text in _EMPTY else Text(text) for _, text in texts]
        cells: list[Cell] = []
        for line, text in texts:
            with located(line.find(text) or line):
                cells.append(None if text in _EMPTY else self._cell(text, column))
        words = [i for i, cell in enumerate(cells) if isinstance(cell, Text)]
        if not words:
            return cells
        # One word among numbers is a slip of the pen; among words, a number is one more name.
        if column.unit is not ONE or 2 * len(words) < sum(cell is not None for cell in cells):
            line, text = texts[words[0]]
            message = f"cannot read `{text}` as a number in column `{column.name}`"
            hints = (
                "the unit belongs in the header: `t [mm]`",
                f"a range is written `2..20`; a column of names is headed `{column.name} [text]`",
            )
            raise Fault(message, *hints, span=line.find(text) or line)
        return [cell and Text(text) for cell, (_, text) in zip(cells, texts, strict=True)]

    def _cell(self, text: str, column: Column) -> Cell:
        band = _BAND.fullmatch(text)
        if band and (band[2] or band[4]):
            ends = [self._number(end, column) if end.strip() else None for end in (band[2], band[4])]
            if all(
                end is not None or not typed.strip()
                for end, typed in zip(ends, band.group(2, 4), strict=True)
            ):
                return Band(ends[0], ends[1], not band[1], not band[3])
        return self._number(text, column) or Text(text)

    def _number(self, text: str, column: Column) -> Quantity | None:
        parts = split_number(text, self.decimal_comma)
        if parts is None or parts[1]:
            return None
        return Quantity.written(parts[0], column.unit)


def _split(line: Span, delimiter: str) -> list[str]:
    try:
        cells = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise Fault(f"cannot read the row: {error}", span=line) from None
    return [cell.strip() for cell in cells]
