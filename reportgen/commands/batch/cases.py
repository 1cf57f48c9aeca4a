"""The cases of a batch: the rows of a roster, or every combination of some values."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from reportgen.diagnostics import Diagnostic, Fault, fold_look_alikes, located, spelt_as
from reportgen.project.files import read_named_grid
from reportgen.project.grid import SPREADSHEET_ERROR, GridRow, headed, without_titles
from reportgen.project.headings import EMPTY
from reportgen.project.overrides import DOCUMENT, Placed
from reportgen.project.tables import decimal_mark_of
from reportgen.values.reading import DecimalMark, split_number

MOST_CASES = 10_000
_FILE = "file"
_HEADING = re.compile(r"(?:#.*|№.*|([^\W\d][\w.]*)\s*(?:\[(.*)\]|\((.*)\)|,(.*))?)")
_USUAL_HEADINGS = {
    "піб": "author",
    "п.і.б.": "author",
    "студент": "author",
    "здобувач": "author",
    "прізвище": "author",
    "name": "author",
    "група": "group",
    "керівник": "supervisor",
    "варіант": "variant",
    "файл": _FILE,
}
_RESERVED_ON_WINDOWS = re.compile(r"(?i:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)")
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Case:
    label: str  # how messages name it
    name: str  # of its files
    given: dict[str, str]  # as the summary shows it
    overrides: dict[str, str | Placed] = field(default_factory=dict)
    errors: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True)
class Names:
    """What a heading may name in this project."""

    inputs: Collection[str]
    fields: Collection[str]

    def of(self, heading: str) -> str:
        """An input comes before a field of the same name, and an exact name before a usual one."""
        if heading.startswith(DOCUMENT) or spelt_as(heading.rpartition(".")[2], self.inputs) in self.inputs:
            return heading
        usual = _USUAL_HEADINGS.get(heading.casefold(), heading.casefold())
        for name in (heading, usual):
            if name in self.fields and name not in self.inputs:
                return DOCUMENT + name
        # Never by case alone: `l` and `L` are two quantities.
        return usual if usual in ("variant", _FILE) else heading


def roster_cases(path: Path, names: Names, decimal_comma: bool) -> list[Case]:
    grid = read_named_grid(path)
    if len(grid.rows) < 2:
        raise Fault("the roster needs a header and at least one row", span=grid.source.line_span(1))
    header, *rows = without_titles(grid.rows, _HEADING)
    _refuse_too_many(len(rows))
    columns = _columns(headed([header])[0], names)
    mark = decimal_mark_of(grid, decimal_comma)
    cases = []
    for row in rows:
        case = Case(f"row {row.span.line}", f"row-{row.span.line}", {})
        try:
            cells = headed([header, row])[1][0]
            case = _identified(case, columns, cells)
            cases.append(replace(case, overrides=_overrides(columns, cells, header, mark)))
        except Fault as fault:
            cases.append(replace(case, errors=(fault.diagnostic(),)))
    return _named_apart(cases)


@dataclass(frozen=True)
class _Column:
    position: int
    heading: str
    name: str
    unit: str


def _columns(header: GridRow, names: Names) -> list[_Column]:
    columns: dict[str, _Column] = {}
    for position, heading in enumerate(header.cells):
        match = _HEADING.fullmatch(heading)
        with located(header.place_of(heading)):
            if match is None:
                hint = (
                    "name an input or a field, as in `L [m]` or `author`; start with `#` to skip the column"
                )
                raise Fault(f"cannot read the heading `{heading}`", hint)
            if match[1]:
                name, unit = names.of(match[1]), (match[2] or match[3] or match[4] or "").strip()
                if fold_look_alikes(name) in columns:
                    raise Fault(f"two columns give `{name}`", "keep one")
                columns[fold_look_alikes(name)] = _Column(position, heading, name, unit)
    if not columns:
        raise Fault("no column names an input or a field", span=header.span)
    return list(columns.values())


def _identified(case: Case, columns: list[_Column], row: GridRow) -> Case:
    """Not by the row's number, so that a new row leaves the others' files as they are."""
    texts = {c.name: row.cells[c.position] for c in columns if not EMPTY.fullmatch(row.cells[c.position])}
    first = next((f"{name.removeprefix(DOCUMENT)}-{text}" for name, text in texts.items()), case.name)
    name = texts.get(_FILE) or texts.get(f"{DOCUMENT}author") or first
    given = {column.heading: row.cells[column.position] for column in columns if column.name != _FILE}
    return Case(f"{case.label} ({name})", re.sub(r"(?i:\.pdf|\.docx)$", "", name), given)


def _overrides(
    columns: list[_Column], row: GridRow, header: GridRow, mark: DecimalMark
) -> dict[str, str | Placed]:
    overrides: dict[str, str | Placed] = {}
    for column in columns:
        text = row.cells[column.position]
        if column.name == _FILE or EMPTY.fullmatch(text):
            continue
        span = row.place_of(text)
        with located(span):
            if SPREADSHEET_ERROR.fullmatch(text):
                raise Fault(f"the cell under `{column.heading}` holds `{text}` in place of a value")
            if not column.name.startswith(DOCUMENT):
                text = _as_input(text, column.unit, mark)
        overrides[column.name] = Placed(text, span, header.place_of(column.heading))
    return overrides


def _as_input(text: str, unit: str, mark: DecimalMark) -> str:
    """The roster's own numbers decide what its commas mean, whatever the note's language."""
    parts = split_number(text, mark)
    if parts is None:
        return text
    if re.match(r"\W?\d{1,3},\d{3}(?![\d.,])", text):
        text = text.replace(",", ".", 1)
    return text if parts[1] or unit in ("", "text") else f"{text} {unit}"


def each_cases(listed: Mapping[str, str], names: Names) -> list[Case]:
    values = {name: _values(text) for name, text in listed.items()}
    _refuse_too_many(math.prod(map(len, values.values())))
    widths = {
        name: max(map(len, texts)) if all(map(str.isdigit, texts)) else 0 for name, texts in values.items()
    }
    cases = []
    for combination in itertools.product(*values.values()):
        given = dict(zip(values, combination, strict=True))
        label = ", ".join(f"{name}={text}" for name, text in given.items())
        file_name = "-".join(f"{name}-{text.zfill(widths[name])}" for name, text in given.items())
        cases.append(Case(label, file_name, given, {names.of(name): text for name, text in given.items()}))
    return _named_apart(cases)


def _values(text: str) -> list[str]:
    """`1..30`, `6..9 m`, `C20/25;C25/30` or `1,4,7..9`."""
    values: list[str] = []
    if ";" not in text and re.search(r"\d,\d+\s*[^\d\s,.]", text):
        raise Fault(f"`{text}` has two readings: a decimal comma or a list", "separate the values with `;`")
    for item in filter(None, map(str.strip, text.split(";" if ";" in text else ","))):
        if bounds := re.fullmatch(r"(-?[0-9]{1,9})\s*\.\.\s*(-?[0-9]{1,9})(?![\d.,])(.*)", item):
            numbers = range(int(bounds[1]), int(bounds[2]) + 1)
            _refuse_too_many(len(numbers))
            if not numbers:
                raise Fault(f"the range `{item}` is empty", "give the smaller number first")
            values += [f"{number}{bounds[3]}" for number in numbers]
        elif ".." in item:
            raise Fault(
                f"cannot read the range `{item}`", "its ends are whole numbers, as in `1..30` or `6..9 m`"
            )
        else:
            values.append(item)
    if not values:
        raise Fault("`--each` needs values", "write, for example, `--each variant=1..30`")
    return values


def _refuse_too_many(count: int) -> None:
    if count > MOST_CASES:
        raise Fault(f"a batch holds at most {MOST_CASES} cases, not {count}")


def _named_apart(cases: list[Case]) -> list[Case]:
    """Names that every system takes, that lead nowhere else, and that differ even where case is ignored."""
    taken: set[str] = set()
    named = []
    for case in cases:
        stem = re.sub(r"[^\w .,()’'+-]+", "_", case.name)[:_LONGEST_NAME].strip(" .-") or "case"
        stem = f"_{stem}" if _RESERVED_ON_WINDOWS.match(stem) else stem
        candidates = (stem if count == 1 else f"{stem} ({count})" for count in itertools.count(1))
        name = next(candidate for candidate in candidates if candidate.casefold() not in taken)
        taken.add(name.casefold())
        named.append(replace(case, name=name))
    return named
