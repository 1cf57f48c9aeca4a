"""Computes the value of an expression."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from reportgen.diagnostics import AlreadyReported, Fault, Span, located, suggest
from reportgen.evaluate.provenance import Origin, Provenance
from reportgen.evaluate.python_calls import PythonFunction, call_python, find_python
from reportgen.evaluate.records import Known
from reportgen.evaluate.scope import Binding, Function, Scope
from reportgen.parse import tree
from reportgen.parse.mathematics import checked_mathematics
from reportgen.parse.tree import Expr
from reportgen.project.code import OwnCode
from reportgen.project.files import ProjectFiles
from reportgen.project.load import Project
from reportgen.project.tables import open_table
from reportgen.units.spelling import is_unit_word, parse_unit, unit_words
from reportgen.units.unit import ONE, Unit
from reportgen.units.usual import shown_unit
from reportgen.values import arithmetic, functions
from reportgen.values.collections import (
    Row,
    Table,
    Value,
    array_of,
    as_quantity,
    as_text,
    as_truth,
    items_of,
    kind_of,
    spread,
)
from reportgen.values.scalars import Quantity, Text, Truth

MOST_CALL_DEPTH = 20
MOST_FRAMES = 1_000_000
_MOST_RESULTS = 5000

# A form is a built-in that reads its own arguments, because they are not plain values.
Form = Callable[["Evaluator", tree.Call, Scope], Value]


@dataclass
class Evaluator:
    project: Project
    forms: dict[str, Form]
    provenance: Provenance | None = None
    asked_about: list[tuple[str, Span]] = field(default_factory=list)
    _tables: dict[tuple[str, str | None], Table] = field(default_factory=dict)
    _remembered: dict[tuple[Expr, Scope], Value] = field(default_factory=dict)
    _literals: dict[Expr, Quantity] = field(default_factory=dict)
    _results: dict[tuple[object, ...], Value] = field(default_factory=dict)
    _depth: int = 0
    _frames: int = 0

    def value(self, expr: Expr, scope: Scope) -> Value:
        try:
            return self._value(expr, scope)
        except Fault as fault:
            raise fault.at(expr.span) from None

    def quantity(self, expr: Expr, scope: Scope) -> Quantity:
        with located(expr.span):
            return as_quantity(self.value(expr, scope))

    def holds(self, expr: Expr, scope: Scope) -> bool:
        with located(expr.span):
            return as_truth(self.value(expr, scope))

    def _value(self, expr: Expr, scope: Scope) -> Value:
        match expr:
            case tree.Name():
                return self._read(scope.require(expr.name))
            case tree.Binary():
                return self._binary(expr, scope)
            case tree.Number():
                return self._number(expr, scope)
            case tree.Group():
                return self.value(expr.inner, scope)
            case tree.Call():
                return self._remembered_call(expr, scope)
            case tree.Negation():
                return functions.elementwise(arithmetic.negate, [self.value(expr.operand, scope)])
            case tree.Conditional():
                return self._conditional(expr, scope)
            case tree.Comparison():
                return Truth(all(self.link_holds(expr, i, scope) for i in range(len(expr.relations))))
            case tree.Logic():
                first = self.holds(expr.left, scope)
                return Truth(first if first == (expr.operator == "or") else self.holds(expr.right, scope))
            case tree.Not():
                return Truth(not self.holds(expr.operand, scope))
            case tree.Member():
                return self._member(expr, scope)
            case tree.Index():
                return self._element(expr, scope)
            case tree.Listing():
                return array_of([self.value(item, scope) for item in expr.items])
            case tree.String():
                return Text(expr.text)
            case tree.Boolean():
                return Truth(expr.holds)
            case Known():
                return expr.value
        raise Fault("expected a value here")

    def _read(self, binding: Binding) -> Value:
        if self.provenance:
            self.provenance.use(binding)
        return binding.value

    def tracing(self, span: Span, is_condition: bool = False) -> AbstractContextManager[Origin | None]:
        """Puts what is read inside it down to this line, if anyone asks."""
        if self.provenance is None:
            return nullcontext()
        # A remembered result would hide what its function reads.
        self._results.clear()
        return self.provenance.line(span, is_condition)

    def _conditional(self, expr: tree.Conditional, scope: Scope) -> Value:
        """A bare 0 takes the unit of the other branch, so that later lines hold for either."""
        taken, other = (expr.then, expr.otherwise)[:: 1 if self.holds(expr.condition, scope) else -1]
        value = self.value(taken, scope)
        if isinstance(value, Quantity) and value.is_bare_zero:
            with suppress(Fault), self.tracing(expr.span):
                unit = self.quantity(other, scope).unit
                return Quantity(0.0, shown_unit(unit, [unit]), value.typed)
        return value

    def with_zero_units(self, body: Expr, scope: Scope, values: dict[str, Value]) -> dict[str, Value]:
        """Give each bare 0 the unit that the body needs, so that `M(0)` is still a moment."""
        zeros = {name: v.typed for name, v in values.items() if isinstance(v, Quantity) and v.is_bare_zero}
        if not zeros:
            return values
        near = (scope.find(node.name) for node in tree.walk(body) if isinstance(node, tree.Name))
        units = [
            binding.content.unit for binding in near if binding and isinstance(binding.content, Quantity)
        ]
        for unit in dict.fromkeys([ONE, *units, parse_unit("m")]):
            with suppress(Fault):
                self.value(body, self.frame(scope, values | dict.fromkeys(zeros, Quantity(0.0, unit))))
                return values | {name: Quantity(0.0, unit, typed) for name, typed in zeros.items()}
        return values

    def _binary(self, expr: tree.Binary, scope: Scope) -> Value:
        left, right = self.value(expr.left, scope), self.value(expr.right, scope)
        operator = arithmetic.OPERATORS[expr.operator]
        try:
            if type(left) is Quantity and type(right) is Quantity:
                return operator(left, right)
            return functions.elementwise(operator, [left, right])
        except Fault as fault:
            raise fault.at(expr.operator_span) from None

    def _number(self, expr: tree.Number, scope: Scope) -> Quantity:
        unit = self.unit(expr.unit, scope) if expr.unit else ONE
        if expr not in self._literals:
            self._literals[expr] = Quantity.written(expr.figure, unit)
        return self._literals[expr]

    def unit(self, typed: tree.UnitText, scope: Scope) -> Unit:
        words = [] if typed.bracketed else unit_words(typed.text)
        with located(typed.span):
            if words and scope.find(words[0]) and not is_unit_word(words[0]):
                raise Fault(
                    f"`{words[0]}` is a name, not a unit", f"write the product with `*`: `2 * {words[0]}`"
                )
            for word in filter(scope.find, words[1:]):
                hints = ["to multiply or divide by the name, put spaces around the operator"]
                if is_unit_word(word):
                    hints.append(f"for the unit, use brackets: `[{typed.text}]`")
                raise Fault(f"`{word}` in the unit `{typed.text}` is also a defined name", *hints)
            return parse_unit(typed.text)

    def link_holds(self, expr: tree.Comparison, index: int, scope: Scope) -> bool:
        left, right = (self.value(operand, scope) for operand in expr.operands[index : index + 2])
        with located(expr.span):
            return related(left, expr.relations[index], right)

    def _member(self, expr: tree.Member, scope: Scope) -> Value:
        if binding := scope.named_by(expr):
            return self._read(binding)
        owner = self.value(expr.owner, scope)
        if isinstance(owner, Row):
            if self.provenance:
                self.provenance.use_cell(owner.table, owner.cells, owner.table.column(expr.name).name)
            return owner.get(expr.name)
        if isinstance(owner, Table):
            return owner.array(expr.name)
        raise Fault(f"{kind_of(owner)} has no part `{expr.name}`", "a dot follows a table, a row or a scope")

    def _element(self, expr: tree.Index, scope: Scope) -> Value:
        items, position = items_of(self.value(expr.owner, scope)), self.quantity(expr.position, scope)
        index = round(position.si)
        if not position.is_plain or abs(position.si - index) > 1e-9 or not 1 <= index <= len(items):
            raise Fault(f"there is no element {position}", f"positions run from 1 to {len(items)}")
        return items[index - 1]

    def _remembered_call(self, call: tree.Call, scope: Scope) -> Value:
        """A statement is evaluated for its value and again for its working; a root is found once."""
        if scope.is_frame:
            return self._call(call, scope)
        if (call, scope) not in self._remembered:
            self._remembered[call, scope] = self._call(call, scope)
        return self._remembered[call, scope]

    def _call(self, call: tree.Call, scope: Scope) -> Value:
        if call.name in self.forms:
            return self.forms[call.name](self, call, scope)
        arguments = [self.value(argument, scope) for argument in call.arguments]
        if in_python := self.python_function(call, scope):
            keywords = {keyword.name: self.value(keyword.value, scope) for keyword in call.keywords}
            return call_python(call.name, in_python, arguments, keywords, self._own_code)
        function = self.function(call, scope)
        if function is None:
            return functions.call_builtin(call.name, arguments)
        if self.provenance:
            self.provenance.use(function.binding)
        rows = spread(arguments)
        if rows is None:
            return self._apply(function, arguments, call)
        return array_of([self._apply(function, row, call) for row in rows])

    @cached_property
    def _own_code(self) -> OwnCode:
        return OwnCode(self.project.files, "functions.py", self.project.allow_code)

    def python_function(self, call: tree.Call, scope: Scope) -> PythonFunction | None:
        """The note's own names come first, so that a new library function never changes a note."""
        if call.name in functions.BUILTIN_NAMES or call.name in self.forms or scope.find_function(call.name):
            return None
        return find_python(call.name, self._own_code)

    def function(self, call: tree.Call, scope: Scope) -> Function | None:
        """The note's own function of this name, or None for a built-in."""
        function = scope.find_function(call.name)
        if function is None and call.name not in functions.BUILTIN_NAMES:
            raise self._unknown_function(call.name, scope)
        if call.keywords:
            raise Fault(f"`{call.name}` takes no named arguments", span=call.keywords[0].span)
        if function:
            count = len(function.definition.parameters)
            functions.check_count(call.name, len(call.arguments), count, count)
        return function

    def _unknown_function(self, name: str, scope: Scope) -> Exception:
        if binding := scope.find(name):
            if binding.content is None:
                return AlreadyReported()
            return Fault(
                f"`{name}` is a value, not a function", f"write a product with `*`: `{name} * (...)`"
            )
        if name in _OTHER_SPELLINGS:
            return Fault(f"unknown function `{name}`", f"write {_OTHER_SPELLINGS[name]}")
        known = [*functions.BUILTIN_NAMES, *self.forms, *(own for s in scope.chain() for own in s.functions)]
        return Fault(
            f"unknown function `{name}`",
            self._own_code.hint or suggest(name, known, f"define it first: `{name}(x) = ...`"),
        )

    def frame_for(self, function: Function, arguments: list[Value]) -> Scope:
        names = [parameter.name for parameter in function.definition.parameters]
        values = dict(zip(names, arguments, strict=True))
        return self.frame(
            function.scope, self.with_zero_units(function.definition.body, function.scope, values)
        )

    def frame(self, scope: Scope, values: dict[str, Value]) -> Scope:
        self._frames += 1
        if self._frames > MOST_FRAMES:
            raise Fault(
                f"the note needs more than {MOST_FRAMES} function evaluations",
                "look for integrals and roots nested deeper than intended",
            )
        return scope.frame(values)

    def _apply(self, function: Function, arguments: list[Value], call: tree.Call) -> Value:
        if self._depth >= MOST_CALL_DEPTH:
            raise Fault(f"functions call each other more than {MOST_CALL_DEPTH} deep")
        # Functions are pure, and a root search asks for the same integral again and again.
        key = (function.binding, *arguments) if all(type(item) is Quantity for item in arguments) else None
        if key is None:
            return self._applied(function, arguments, call)
        if key not in self._results:
            if len(self._results) > _MOST_RESULTS:
                self._results.clear()
            self._results[key] = self._applied(function, arguments, call)
        return self._results[key]

    def _applied(self, function: Function, arguments: list[Value], call: tree.Call) -> Value:
        self._depth += 1
        try:
            value = self.value(function.definition.body, self.frame_for(function, arguments))
            if shown := function.definition.tail.unit:
                with located(shown.span):
                    return as_quantity(value).shown_in(parse_unit(shown.text))
            return value
        except Fault as fault:
            fault.hints += (f"in `{call.span.text}`, called at {call.span.place}",)
            raise
        finally:
            self._depth -= 1

    def table(self, name: str, sheet: str | None) -> Table:
        if (name, sheet) not in self._tables:
            files, language = self.project.files, self.project.settings.language
            self._tables[name, sheet] = _with_checked_symbols(
                open_table(name, sheet, files, language == "uk"), files
            )
        return self._tables[name, sheet]


def _with_checked_symbols(table: Table, files: ProjectFiles) -> Table:
    columns = dict(table.columns)
    for name, column in table.columns.items():
        if column.symbol:
            with located(files.locate(column.symbol)):
                columns[name] = replace(column, symbol=checked_mathematics(column.symbol))
    return replace(table, columns=columns)


_OTHER_SPELLINGS = {
    "log": "`ln` for the natural logarithm or `log10` for the decimal one",
    "lg": "`log10`",
    "tg": "`tan`",
    "ctg": "`cot`",
    "arctg": "`atan`",
    "ceil": "`round_up`",
    "floor": "`round_down`",
}


def related(left: Value, relation: str, right: Value) -> bool:
    if isinstance(left, Quantity) and isinstance(right, Quantity):
        return arithmetic.compare(left, relation, right)
    if relation in ("==", "!="):
        if isinstance(left, Text) and isinstance(right, Text):
            return left.matches(right) == (relation == "==")
        if isinstance(left, Truth) and isinstance(right, Truth):
            return (left == right) == (relation == "==")
    raise Fault(f"cannot compare {kind_of(left)} and {kind_of(right)} with `{relation}`")


def arguments_of(call: tree.Call, count: int, example: str) -> tuple[Expr, ...]:
    if len(call.arguments) != count or call.keywords:
        raise Fault(f"`{call.name}` takes {count} argument{'s' * (count != 1)}", f"as in `{example}`")
    return call.arguments


def _measured(evaluator: Evaluator, call: tree.Call, scope: Scope) -> Value:
    inner, unit = arguments_of(call, 2, f"{call.name}(x, MPa)")
    assert isinstance(unit, tree.UnitText)
    function = functions.bare_number if call.name == "number" else functions.with_unit
    return functions.elementwise(
        partial(function, evaluator.unit(unit, scope)), [evaluator.value(inner, scope)]
    )


def _table(evaluator: Evaluator, call: tree.Call, scope: Scope) -> Value:
    others = tuple(keyword for keyword in call.keywords if keyword.name != "sheet")
    (name,) = arguments_of(replace(call, keywords=others), 1, 'table("tables/loads.csv")')
    sheet = as_text(evaluator.value(call.keywords[0].value, scope)) if call.keywords else None
    return evaluator.table(as_text(evaluator.value(name, scope)), sheet)


def _supplied(evaluator: Evaluator, call: tree.Call, scope: Scope) -> Value:
    (argument,) = arguments_of(call, 1, "supplied(b)")
    if not isinstance(argument, tree.Name | tree.Member):
        raise Fault("`supplied` takes the name of an input", "as in `supplied(b)`")
    return Truth(is_supplied(evaluator, argument.span.text, scope, argument.span))


def is_supplied(evaluator: Evaluator, name: str, scope: Scope, span: Span) -> bool:
    evaluator.asked_about.append((name, span))
    binding = scope.find_alike(name)
    qualified = binding.qualified if binding else name if "." in name else scope.prefix + name
    return evaluator.project.supplied(qualified) is not None


def _misplaced_given(evaluator: Evaluator, call: tree.Call, scope: Scope) -> Value:
    raise Fault("`given` must be the whole right side of a line", "give the input a line of its own")


BASIC_FORMS: dict[str, Form] = {
    "number": _measured,
    "quantity": _measured,
    "table": _table,
    "supplied": _supplied,
    "given": _misplaced_given,
}
