"""Computed tables: a `table` block of columns, rows and totals."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import reduce

from reportgen.diagnostics import Fault, located
from reportgen.evaluate.expressions import Evaluator
from reportgen.evaluate.formula import formula_of, with_variables
from reportgen.evaluate.options import Options, read_options
from reportgen.evaluate.provenance import Origin
from reportgen.evaluate.records import Grid, GridCell, GridColumn, GridRow, Worked
from reportgen.evaluate.scope import Binding, Scope, Words, taken
from reportgen.evaluate.working import element, settle, work
from reportgen.parse import tree
from reportgen.units.unit import ONE, Unit
from reportgen.values import arithmetic
from reportgen.values.collections import Cell, Column, Table, as_quantity, kind_of, spread
from reportgen.values.digits import Precision
from reportgen.values.functions import MOST_ITEMS
from reportgen.values.scalars import Quantity, Text


@dataclass
class _Column:
    line: tree.ColumnLine
    options: Options
    binding: Binding
    precision: Precision | None
    unit: Unit | None
    is_text: bool | None = None

    def fitted(self, worked: Worked) -> Worked:
        """The first cell fixes the column's kind and unit."""
        if not isinstance(worked.value, Quantity | Text):
            raise Fault(f"a cell holds a number or a text, not {kind_of(worked.value)}")
        is_text = isinstance(worked.value, Text)
        if self.is_text not in (None, is_text):
            raise Fault(f"column `{self.binding.name}` mixes texts and numbers")
        self.is_text = is_text
        settle(worked, self.unit, self.precision)
        if isinstance(worked.value, Quantity) and not worked.value.is_bare_zero:
            self.unit = worked.value.unit
        return worked


@dataclass
class Tabulator:
    evaluator: Evaluator
    block: tree.Tabulate
    scope: Scope
    options: Options
    _columns: list[_Column] = field(default_factory=list)
    _rows: list[GridRow] = field(default_factory=list)
    _values: list[dict[str, Cell] | None] = field(default_factory=list)  # None beside a total
    _origins: list[Origin] = field(default_factory=list)

    def build(self) -> Grid:
        self.scope.refuse_taken(self.block.target)
        self._run(self.block.body)
        rows = [row for row in self._values if row is not None]
        if not rows:
            raise Fault("the table has no rows", "add `column` lines, then `row` lines")
        columns = {
            c.binding.name: Column(c.binding.name, c.unit or ONE, symbol=c.binding.symbol)
            for c in self._columns
        }
        table = Table(self.block.target.name, columns, rows, is_computed=True)
        binding = self.scope.define(self.options.binding(self.block.target, table))
        shown = [i for i, column in enumerate(self._columns) if "hide" not in column.options]
        return Grid(
            self.block.span,
            self.options.style,
            binding,
            [self._heading(self._columns[i]) for i in shown],
            [replace(row, cells=[row.cells[i] for i in shown]) for row in self._rows],
        )

    def _heading(self, column: _Column) -> GridColumn:
        symbols = with_variables(self.scope)
        symbols.values = {
            other.binding.name: other.binding for other in self._columns[: self._columns.index(column)]
        }
        formula, options = column.line.formula, column.options
        is_shown = formula is not None and options.style.show != "result"
        return GridColumn(
            column.binding,
            formula_of(self.evaluator, formula, symbols) if formula and is_shown else None,
            options.style,
            (options.text("working") or "") if "working" in options else None,
            "across" in options,
        )

    def _run(self, lines: tree.Block) -> None:
        for line in lines:
            with located(line.span):
                options = read_options(line, self.scope, self.options.style)
                if isinstance(line, tree.ColumnLine):
                    self._add_column(line, options)
                elif isinstance(line, tree.RowLine):
                    self._add_line(line)
                elif isinstance(line, tree.If):
                    self._run(taken_branch(self.evaluator, line, self.scope)[1])
                else:
                    hint = "it holds `column`, `row`, `subtotal`, `total` and `if` lines"
                    raise Fault("this line cannot stand in a `table` block", hint)

    def _add_line(self, line: tree.RowLine) -> None:
        provenance, first = self.evaluator.provenance, len(self._rows)
        with self.evaluator.tracing(line.span) as origin:
            (self._add_rows if line.kind == "row" else self._add_total)(line)
            if provenance and origin:
                provenance.define(self.scope.values[name.name] for name in line.names)
                summed = (i for i in self._rows[-1].sums or () if self._values[i] is not None)
                origin.uses |= dict.fromkeys(self._origins[i] for i in summed)
                self._origins += [origin] * (len(self._rows) - first)
        if provenance and origin and line.kind == "row":
            provenance.use(origin)

    def _add_column(self, line: tree.ColumnLine, options: Options) -> None:
        if self._rows:
            raise Fault("a `column` line follows a row", "put all columns first")
        for column in self._columns:
            if column.binding.name == line.target.name:
                raise taken(line.target, column.binding.span)
        precision = options.precision or self.options.precision
        self._columns.append(
            _Column(line, options, options.binding(line.target, None), precision, options.unit)
        )

    def _add_rows(self, line: tree.RowLine) -> None:
        open_columns = [column for column in self._columns if column.line.formula is None]
        if len(line.cells) != len(open_columns):
            names = ", ".join(column.binding.name for column in open_columns) or "none"
            message = f"the row has {len(line.cells)} values for {len(open_columns)} columns"
            raise Fault(message, f"the columns without a formula are: {names}")
        written = [work(self.evaluator, cell, self.scope) for cell in line.cells]
        values = [worked.value for worked in written]
        rows = spread(values) or [values]
        if line.names and len(rows) > 1:
            raise Fault("`as` names the cells of one row, but this line makes several", "name a `subtotal`")
        if len(self._rows) + len(rows) > MOST_ITEMS:
            raise Fault(f"the table has more than {MOST_ITEMS} rows")
        for index, row in enumerate(rows):
            cells = [
                (
                    cell,
                    replace(worked, value=value, numbers=worked.numbers and element(worked.numbers, index)),
                )
                for cell, worked, value in zip(line.cells, written, row, strict=True)
            ]
            self._add_row(line, cells)

    def _add_row(self, line: tree.RowLine, written: list[tuple[tree.Expr, Worked]]) -> None:
        frame = self.scope.frame({})
        cells: list[GridCell | None] = []
        values: dict[str, Cell] = {}
        for column in self._columns:
            formula = column.line.formula
            expr, worked = (formula, work(self.evaluator, formula, frame)) if formula else written.pop(0)
            with located(expr.span):
                column.fitted(worked)
            assert isinstance(worked.value, Quantity | Text)
            values[column.binding.name] = worked.value
            frame.values[column.binding.name] = replace(column.binding, content=worked.value)
            is_label = (
                isinstance(expr, tree.String) and expr.text not in self.evaluator.project.settings.words
            )
            cells.append(GridCell(quoted(expr, self.scope) if is_label else worked))
        self._append(line, GridRow(cells), values)

    def _add_total(self, line: tree.RowLine) -> None:
        label = line.cells[0]
        if len(line.cells) != 1 or not isinstance(label, tree.String):
            raise Fault(f"`{line.kind}` takes its label in quotes", f'as in `{line.kind} "Total" as q_total`')
        if not self._totalled() or "total" in self._columns[0].options:
            hint = "mark the columns to add up with `{total}`, and keep the first for labels"
            raise Fault("the table has no place for this total", hint)
        start = 0
        if line.kind == "subtotal":
            start = max((i + 1 for i, row in enumerate(self._values) if row is None), default=0)
        rows = [row for row in self._values[start:] if row is not None]
        if not rows:
            raise Fault("there are no rows to add up")
        cells: list[GridCell | None] = [GridCell(quoted(label, self.scope))] + [None] * (
            len(self._columns) - 1
        )
        for index in self._totalled():
            column = self._columns[index]
            terms = [as_quantity(row[column.binding.name] or Text("")) for row in rows]  # type: ignore[arg-type]
            cells[index] = GridCell(column.fitted(Worked(reduce(arithmetic.add, terms))))
        self._append(line, GridRow(cells, range(start, len(self._rows))), None)

    def _totalled(self) -> list[int]:
        return [index for index, column in enumerate(self._columns) if "total" in column.options]

    def _append(self, line: tree.RowLine, row: GridRow, values: dict[str, Cell] | None) -> None:
        if line.names and len(line.names) != len(self._totalled()):
            message = f"`as` gives {len(line.names)} names for {len(self._totalled())} columns"
            raise Fault(message, "it names the cells of the columns marked `{total}`, in their order")
        for name, index in zip(line.names, self._totalled(), strict=False):
            self.scope.refuse_taken(name)
            cell = row.cells[index]
            assert cell
            value = cell.content.value if isinstance(cell.content, Worked) else Text(cell.content.span.text)
            first = row.cells[0].content if row.cells[0] else None
            label = first if isinstance(first, Words) else None
            self.scope.define(
                Binding(
                    name.name, value, name.span, self._columns[index].options.description, row_label=label
                )
            )
        self._rows.append(row)
        self._values.append(values)


def quoted(string: tree.Expr, scope: Scope) -> Words:
    return Words(string.span.source.span(string.span.start + 1, string.span.end - 1), scope)


def taken_branch(evaluator: Evaluator, block: tree.If, scope: Scope) -> tuple[int, tree.Block]:
    for index, branch in enumerate(block.branches):
        if branch.condition is None or evaluator.holds(branch.condition, scope):
            return index, branch.body
    return len(block.branches), ()
