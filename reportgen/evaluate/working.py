"""Works an expression out for the page: the branch really taken, with symbols and with numbers."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import reduce

from reportgen.diagnostics import Fault, located
from reportgen.evaluate import calculus, lookup
from reportgen.evaluate.expressions import Evaluator
from reportgen.evaluate.formula import formula_of
from reportgen.evaluate.records import Applied, Equation, Fact, Known, Measured, Rounding, Symbol, Worked
from reportgen.evaluate.scope import Binding, Function, Scope
from reportgen.parse import tree
from reportgen.parse.tree import Expr
from reportgen.units.unit import Unit
from reportgen.units.usual import has_fractional_power, mismatch_hints, shown_unit
from reportgen.values.collections import Array, Row, Table, TextArray, Value, as_quantity, kind_of
from reportgen.values.digits import Precision
from reportgen.values.functions import REDUCING, ROUNDING, elementwise
from reportgen.values.scalars import Quantity, Truth

MOST_TERMS_SHOWN = 16

Pair = tuple[Expr, Expr]


def work(evaluator: Evaluator, expr: Expr, scope: Scope, closed: bool = False) -> Worked:
    worked = Worked(evaluator.value(expr, scope))
    if isinstance(worked.value, Truth):
        worked.facts = facts_of(evaluator, expr, scope)
    elif not isinstance(worked.value, Table):
        _Worker(evaluator, worked, scope).fill(expr)
    if closed:
        from reportgen.evaluate.closed_form import closed_form

        simplified = work(evaluator, closed_form(evaluator, expr, scope), scope)
        worked.closed_form, worked.numbers = simplified.formula, simplified.numbers
        worked.value = as_quantity(simplified.value).shown_in(as_quantity(worked.value).unit)
    return worked


def settle(worked: Worked, unit: Unit | None, precision: Precision | None) -> Worked:
    """Give a result the unit and the precision that it is shown in."""
    value = worked.value
    if not isinstance(value, Quantity | Array):
        if unit is not None:
            raise Fault(f"{kind_of(value)} has no unit to show")
        return worked
    parts = tree.walk(worked.numbers) if worked.numbers else ()
    operands = [part.value.unit for part in parts if isinstance(part, Known) and hasattr(part.value, "unit")]
    is_bare = worked.numbers is None or isinstance(worked.formula, Symbol | Known | tree.Listing | None)
    if unit is not None:
        if is_bare:
            refuse_cycles_as_radians(value.unit, unit)
    elif (is_bare and not worked.closed_form) or isinstance(worked.numbers, Measured):
        unit = value.unit
    else:
        unit = shown_unit(value.unit, operands)
        if has_fractional_power(unit) and unit not in operands:
            hints = [*mismatch_hints(unit, unit), "if this unit is meant, name it after `->`"]
            raise Fault(f"the result has the unit {unit}, with a fractional power", *hints)
    shown = unit

    def show(item: Quantity) -> Quantity:
        return replace(item.shown_in(shown), precision=precision or (item.precision if is_bare else None))

    worked.value = elementwise(show, [value])
    return worked


def refuse_cycles_as_radians(have: Unit, want: Unit) -> None:
    for cycles, angles in ((have, want), (want, have)):
        if cycles.has("Hz", "kHz") and angles.has("rad", "mrad", "deg"):
            raise Fault(f"`{have}` does not convert to `{want}`: a cycle is 2π radians", "write `2 * pi * f`")


def facts_of(evaluator: Evaluator, condition: Expr, scope: Scope, every: bool = False) -> list[Fact]:
    """The comparisons that decide a condition; with `every`, all parts of an `and` even after one fails."""
    condition = tree.ungrouped(condition)
    match condition:
        case tree.Comparison():
            sides = [_side(evaluator, operand, scope) for operand in condition.operands]
            facts = [
                Fact(sides[i], relation, sides[i + 1], evaluator.link_holds(condition, i, scope))
                for i, relation in enumerate(condition.relations)
            ]
            return facts if every else [fact for fact in facts if not fact.holds][:1] or facts
        case tree.Not():
            return facts_of(evaluator, condition.operand, scope)
        case tree.Logic():
            decisive = condition.operator == "or"
            left = facts_of(evaluator, condition.left, scope, every)
            shows_both = every and not decisive
            if evaluator.holds(condition.left, scope) == decisive and not shows_both:
                return left
            right = facts_of(evaluator, condition.right, scope, every)
            return (
                right
                if evaluator.holds(condition.right, scope) == decisive and not shows_both
                else left + right
            )
        case tree.Conditional():
            taken = condition.then if evaluator.holds(condition.condition, scope) else condition.otherwise
            return facts_of(evaluator, condition.condition, scope) + facts_of(evaluator, taken, scope, every)
        case tree.Call() if function := scope.find_function(condition.name):
            frame = evaluator.frame_for(
                function, [evaluator.value(item, scope) for item in condition.arguments]
            )
            return facts_of(evaluator, function.definition.body, frame, every)
    binding = scope.named_by(condition)
    return list(binding.facts) if binding else []


def _side(evaluator: Evaluator, expr: Expr, scope: Scope) -> Worked:
    with located(expr.span):
        return settle(work(evaluator, expr, scope), None, None)


def element(numbers: Expr, index: int) -> Expr:
    """The substitution for one element of an array formula."""
    if isinstance(numbers, Known) and isinstance(numbers.value, Array | TextArray):
        return Known(numbers.value.items[index])
    return tree.map_children(numbers, lambda child: element(child, index))


@dataclass
class _Worker:
    evaluator: Evaluator
    worked: Worked
    scope: Scope
    arguments: dict[Binding, Expr] = field(default_factory=dict)

    def fill(self, expr: Expr) -> None:
        """A formula that is nothing but a look-up or a root has no symbolic link of its own."""
        expr = self._taken(expr)
        worked = self.worked
        if isinstance(expr, tree.Call) and expr.name in ("lookup", "interpolate"):
            found = self._read_table(expr)
            worked.numbers, worked.aids = found.numbers, worked.aids + found.aids
        elif isinstance(expr, tree.Call) and expr.name == "solve":
            self._state_equation(expr)
        elif isinstance(expr, tree.Call) and (function := self.scope.find_function(expr.name)):
            worked.formula, worked.numbers = self._applied(expr, function, is_whole=True)
        elif isinstance(worked.value, Row) or (
            isinstance(expr, tree.Member) and not self.scope.named_by(expr)
        ):
            worked.numbers = Known(worked.value)
        else:
            worked.formula, worked.numbers = self.pair(expr)
            if isinstance(expr, tree.Call) and expr.name in ROUNDING and isinstance(worked.value, Quantity):
                value, *step = (self.evaluator.quantity(argument, self.scope) for argument in expr.arguments)
                formula, numbers = (next(tree.children(call)) for call in (worked.formula, worked.numbers))
                worked.rounding = Rounding(
                    expr.name, Worked(value, formula, numbers), step[0] if step else None
                )

    def _taken(self, expr: Expr) -> Expr:
        expr = tree.ungrouped(expr)
        while isinstance(expr, tree.Conditional):
            self.worked.facts += facts_of(self.evaluator, expr.condition, self.scope)
            taken = expr.then if self.evaluator.holds(expr.condition, self.scope) else expr.otherwise
            expr = tree.ungrouped(taken)
        return expr

    def _known(self, expr: Expr) -> Known:
        value = self.evaluator.value(expr, self.scope)
        if isinstance(expr, tree.Call) and isinstance(value, Quantity) and value.typed is None:
            value = value.shown_in(shown_unit(value.unit, []))
        return Known(value)

    def pair(self, expr: Expr) -> Pair:
        match expr:
            case tree.Group(inner=tree.Conditional()) | tree.Conditional():
                formula, numbers = self.pair(self._taken(expr))
                is_zero = isinstance(numbers, Known) and getattr(numbers.value, "is_bare_zero", False)
                return formula, self._known(expr) if is_zero else numbers
            case tree.Group():
                formula, numbers = self.pair(expr.inner)
                return tree.Group(formula), tree.Group(numbers)
            case tree.Negation(operand=tree.Number()):
                return self._known(expr), self._known(expr)
            case tree.Negation():
                formula, numbers = self.pair(expr.operand)
                return tree.Negation(formula), tree.Negation(numbers)
            case tree.Binary():
                left, right = self.pair(expr.left), self.pair(expr.right)
                return tree.Binary(expr.operator, left[0], right[0]), tree.Binary(
                    expr.operator, left[1], right[1]
                )
            case tree.Listing():
                return tree.Listing(tuple(self.pair(item)[0] for item in expr.items)), self._known(expr)
            case tree.Call():
                return self._call(expr)
            case tree.Name() if (binding := self.scope.require(expr.name)) in self.arguments:
                return Symbol(binding), self.arguments[binding]
            case tree.Member(owner=tree.Call()):
                return Symbol(Binding(expr.name, None)), self._known(expr)
        return formula_of(self.evaluator, expr, self.scope), self._known(expr)

    def _call(self, call: tree.Call) -> Pair:
        if call.name in ("lookup", "interpolate"):
            found = self._read_table(call)
            column = found.readings[0].column
            symbol = lookup.column_symbol(column) if column else Known(found.value)
            if isinstance(symbol, Symbol):
                self.worked.aids += [*found.aids, (symbol, Worked(found.value, numbers=found.numbers))]
            return symbol, Known(found.value)
        if call.name == "solve":
            unknown = self._state_equation(call)
            self.worked.aids.append((unknown, Worked(self._known(call).value)))
            return unknown, self._known(call)
        if call.name in calculus.CALCULUS_FORMS:
            formula = formula_of(self.evaluator, call, self.scope)
            if call.name in ("maximize", "minimize"):
                place = calculus.extreme(self.evaluator, call, self.scope)[0]
                self.worked.attained_at.append((Symbol(Binding(calculus.variable_of(call), None)), place))
            return formula, self._known(call)
        if call.name in ("number", "quantity"):
            unit = call.arguments[1]
            assert isinstance(unit, tree.UnitText)
            formula, numbers = self.pair(call.arguments[0])
            measured = Measured(formula, self.evaluator.unit(unit, self.scope), call.name == "quantity")
            return measured, replace(measured, inner=numbers)
        if call.name in ("range", "count") or call.name in self.evaluator.forms:
            return self._known(call), self._known(call)
        if self.evaluator.python_function(call, self.scope):
            return formula_of(self.evaluator, call, self.scope), self._known(call)
        if function := self.scope.find_function(call.name):
            return self._applied(call, function, is_whole=False)
        formulas, numbers_list = zip(*map(self.pair, call.arguments), strict=True)
        if call.name in REDUCING:
            return tree.Call(call.name, formulas), self._reduced(call, numbers_list)
        return tree.Call(call.name, formulas), tree.Call(call.name, numbers_list)

    def _reduced(self, call: tree.Call, arguments: tuple[Expr, ...]) -> Expr:
        terms: list[Expr] = []
        for written, numbers in zip(call.arguments, arguments, strict=True):
            value = self.evaluator.value(written, self.scope)
            terms += (
                [element(numbers, i) for i in range(len(value.si))] if isinstance(value, Array) else [numbers]
            )
        if len(terms) > MOST_TERMS_SHOWN:
            return self._known(call)
        if call.name == "sum":
            return reduce(lambda total, term: tree.Binary("+", total, term), terms)
        return tree.Call(call.name, tuple(terms))

    def _applied(self, call: tree.Call, function: Function, is_whole: bool) -> Pair:
        """Substitute into the function's body where a calculator could follow; else give its value."""
        formulas, numbers = zip(*map(self.pair, call.arguments), strict=True)
        formula = Applied(Symbol(function.binding), formulas)
        body = function.definition.body
        calls = [node.name for node in tree.walk(body) if isinstance(node, tree.Call)]
        is_opaque = any(name in calculus.CALCULUS_FORMS for name in calls) or (
            not is_whole and any(map(function.scope.find_function, calls))
        )
        values: list[Value] = [self.evaluator.value(argument, self.scope) for argument in call.arguments]
        if is_opaque or self.arguments or any(isinstance(value, Array | TextArray) for value in values):
            return formula, self._known(call)
        frame = self.evaluator.frame_for(function, values)
        bound = {
            binding: written if binding.value == value else Known(binding.value)
            for binding, value, written in zip(frame.values.values(), values, numbers, strict=True)
        }
        return formula, _Worker(self.evaluator, self.worked, frame, bound).pair(body)[1]

    def _read_table(self, call: tree.Call) -> Worked:
        found = (lookup.look_up if call.name == "lookup" else lookup.interpolate)(
            self.evaluator, call, self.scope
        )
        self.worked.readings += found.readings
        return found

    def _state_equation(self, call: tree.Call) -> Symbol:
        formula = formula_of(self.evaluator, call, self.scope)
        assert isinstance(formula, tree.Call) and isinstance(formula.arguments[1], Symbol)
        low, high = calculus.interval(self.evaluator, call, self.scope)
        self.worked.equations.append(Equation(formula.arguments[0], formula.arguments[1], low, high))
        return formula.arguments[1]
