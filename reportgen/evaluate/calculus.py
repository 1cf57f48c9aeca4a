"""`integrate`, `diff`, `solve` and the extremes: units outside, plain floats inside."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from reportgen.diagnostics import Fault, NotApplicable, located
from reportgen.evaluate.compiled import Compiled, NotPlain, compiled
from reportgen.evaluate.expressions import Evaluator, Form, arguments_of
from reportgen.evaluate.scope import Scope
from reportgen.parse import tree
from reportgen.units.unit import ONE, Unit, named
from reportgen.values import arithmetic, numerics
from reportgen.values.arithmetic import common_unit
from reportgen.values.collections import Value, as_quantity
from reportgen.values.scalars import Quantity

# Without branches the dimensions are the same everywhere; a second point catches a variable exponent.
_CHECKED_POINTS = 2
_KINKED = ("abs", "min", "max")
EXTREMES = ("maximize", "minimize", "argmax", "argmin")


@dataclass
class Curve:
    """An expression as a function of one of its names, over SI magnitudes."""

    evaluator: Evaluator
    body: tree.Expr
    variable: str
    scope: Scope
    unit: Unit
    result_unit: Unit | None = None
    _calls: int = 0
    _fast: Compiled | None = None

    def frame(self, x: float) -> Scope:
        return self.evaluator.frame(self.scope, {self.variable: Quantity(float(x), self.unit)})

    def __call__(self, x: float) -> float:
        self._calls += 1
        if self._calls == _CHECKED_POINTS + 1:
            with suppress(NotPlain):
                self._fast = compiled(self.evaluator, self.body, self.scope, [self.variable])
        if self._fast:
            try:
                if math.isfinite(y := self._fast([x])):
                    return y
            except (ArithmeticError, ValueError):
                pass
        return self._checked(x)

    def _checked(self, x: float) -> float:
        try:
            y = self.evaluator.quantity(self.body, self.frame(x))
        except Fault as fault:
            fault.hints += (f"at {self.variable} = {Quantity(float(x), self.unit)}",)
            raise
        if y.unit is not self.result_unit and not y.is_bare_zero:
            if self.result_unit is not None:
                common_unit([Quantity(1, self.result_unit), y], "join in one curve")
            self.result_unit = self.result_unit or y.unit
        return y.si

    def result(self, si: float) -> Quantity:
        return Quantity(si, self.result_unit or ONE)


def variable_of(call: tree.Call) -> str:
    variable = call.arguments[1]
    if not isinstance(variable, tree.Name):
        raise Fault(f"the second argument of `{call.name}` is the variable's name", span=variable.span)
    return variable.name


def interval(evaluator: Evaluator, call: tree.Call, scope: Scope) -> tuple[Quantity, Quantity]:
    left = "f(x) == 0" if call.name == "solve" else "f(x)"
    bounds = arguments_of(call, 4, f"{call.name}({left}, x, 0, L)")[2:]
    low, high = (evaluator.quantity(bound, scope) for bound in bounds)
    unit = common_unit([low, high], "take as limits")
    if call.name != "integrate" and low.si >= high.si:
        raise NotApplicable(f"the interval from {low} to {high} is empty", "give the lower limit first")
    return low.shown_in(unit), high.shown_in(unit)


def _step_unit(unit: Unit) -> Unit:
    """The unit of a change of the variable. Angles change in radians, as in all of calculus."""
    return named("K") if unit.is_reading else ONE if unit.dimension == ONE.dimension else unit


def _branches(evaluator: Evaluator, expr: tree.Expr, scope: Scope) -> Iterator[bool]:
    """Which way each condition goes, in the expression and in the functions that it calls."""
    if isinstance(expr, tree.Conditional):
        for link in tree.walk(expr.condition):
            if isinstance(link, tree.Comparison):
                yield from _links(evaluator, link, scope)
        with suppress(arithmetic.OutOfDomain):
            yield from _branches(evaluator, expr.condition, scope)
        taken = expr.then if evaluator.holds(expr.condition, scope) else expr.otherwise
        yield from _branches(evaluator, taken, scope)
    elif not (isinstance(expr, tree.Call) and expr.name in CALCULUS_FORMS):
        for child in tree.children(expr):
            yield from _branches(evaluator, child, scope)
        if isinstance(expr, tree.Call) and expr.name in _KINKED:
            values = [evaluator.value(argument, scope) for argument in expr.arguments]
            sizes = [value.si for value in values if isinstance(value, Quantity)] + [0] * (expr.name == "abs")
            yield from (one > other for one, other in combinations(sizes, 2))
        if isinstance(expr, tree.Call) and (function := scope.find_function(expr.name)):
            frame = evaluator.frame_for(function, [evaluator.value(item, scope) for item in expr.arguments])
            yield from _branches(evaluator, function.definition.body, frame)


def _links(evaluator: Evaluator, comparison: tree.Comparison, scope: Scope) -> Iterator[bool]:
    for index in range(len(comparison.relations)):
        try:
            yield evaluator.link_holds(comparison, index, scope)
        except arithmetic.OutOfDomain:
            yield False


def _is_piecewise(expr: tree.Expr, scope: Scope, kinks: tuple[str, ...] = _KINKED) -> bool:
    for node in tree.walk(expr):
        function = scope.find_function(node.name) if isinstance(node, tree.Call) else None
        is_kinked = isinstance(node, tree.Call) and node.name in kinks
        if (
            is_kinked
            or isinstance(node, tree.Conditional)
            or (function and _is_piecewise(function.definition.body, function.scope, kinks))
        ):
            return True
    return False


def breaks_of(curve: Curve, low: float, high: float) -> list[float]:
    """Where a piecewise curve changes branch. Quadrature alone can step over a narrow piece."""
    if not _is_piecewise(curve.body, curve.scope):
        return []

    def branches(x: float) -> tuple[bool, ...]:
        try:
            return tuple(_branches(curve.evaluator, curve.body, curve.frame(x)))
        except arithmetic.OutOfDomain:
            return ()

    found: list[float] = []
    pending = list(pairwise((x, branches(x)) for x in np.linspace(low, high, 17).tolist()))
    while pending and len(found) < 100:
        (x_1, left), (x_2, right) = pending.pop()
        middle = (x_1 + x_2) / 2
        if left != right and abs(x_2 - x_1) <= 1e-13 * max(abs(low), abs(high)):
            found.append(middle)
        elif left != right:
            point = (middle, branches(middle))
            pending += [((x_1, left), point), (point, (x_2, right))]
    margin = 1e-10 * abs(high - low)
    return sorted(x for x in found if min(abs(x - low), abs(x - high)) > margin)


def _integrate(evaluator: Evaluator, call: tree.Call, scope: Scope) -> Value:
    low, high = interval(evaluator, call, scope)
    curve = Curve(evaluator, call.arguments[0], variable_of(call), scope, low.unit)
    if low.si == high.si:
        curve(low.si)
    total = numerics.integral(curve, low.si, high.si, breaks_of(curve, low.si, high.si))
    if total is None:
        hint = "look for a point where the integrand is infinite"
        raise NotApplicable(f"the integral from {low} to {high} does not converge", hint)
    return arithmetic.multiply(curve.result(total), Quantity(1, _step_unit(low.unit)))


def _solve(evaluator: Evaluator, call: tree.Call, scope: Scope) -> Value:
    low, high = interval(evaluator, call, scope)
    equation = tree.ungrouped(call.arguments[0])
    if isinstance(equation, tree.Comparison):
        if equation.relations != ("==",):
            raise Fault("`solve` takes one equation", "write it with `==`", span=equation.span)
        equation = tree.Binary("-", *equation.operands, span=equation.span)
    curve = Curve(evaluator, equation, variable_of(call), scope, low.unit)
    found = [Quantity(root, low.unit) for root in numerics.roots(curve, low.si, high.si)]
    if not found:
        ends = " and ".join(str(curve.result(curve(end.si))) for end in (low, high))
        hint = f"at the two ends the sides differ by {ends}; widen the interval or check the equation"
        raise NotApplicable(f"the equation has no root from {low} to {high}", hint)
    if len(found) > 1:
        hint = f"narrow the interval to one of {', '.join(map(str, found[:5]))}"
        raise Fault(f"the equation has several roots from {low} to {high}", hint)
    return found[0]


def extreme(evaluator: Evaluator, call: tree.Call, scope: Scope) -> tuple[Quantity, Quantity]:
    """Where the extreme is, and its value."""
    low, high = interval(evaluator, call, scope)
    curve = Curve(evaluator, call.arguments[0], variable_of(call), scope, low.unit)
    sign = 1 if "max" in call.name else -1
    place = numerics.peak(lambda x: sign * curve(x), low.si, high.si)
    breaks = breaks_of(curve, low.si, high.si)
    for start, end in pairwise([low.si, *breaks, high.si] if breaks else []):
        place = max(
            place, numerics.peak(lambda x: sign * curve(x), start, end), key=lambda x: sign * curve(x)
        )
    has_jumps = breaks and _is_piecewise(curve.body, curve.scope, kinks=())
    if not has_jumps and numerics.is_pole(lambda x: sign * curve(x), place, low.si, high.si):
        raise NotApplicable(f"the expression grows without limit near {Quantity(place, low.unit)}")
    return Quantity(place, low.unit), curve.result(curve(place))


def _extreme(evaluator: Evaluator, call: tree.Call, scope: Scope) -> Value:
    return extreme(evaluator, call, scope)[0 if call.name.startswith("arg") else 1]


def _diff(evaluator: Evaluator, call: tree.Call, scope: Scope) -> Value:
    arguments_of(call, 2 if len(call.arguments) == 2 else 3, "diff(M(x), x, 2 m)")
    variable = variable_of(call)
    at = evaluator.quantity(call.arguments[-1], scope)
    at = as_quantity(evaluator.with_zero_units(call.arguments[0], scope, {variable: at})[variable])
    curve = Curve(evaluator, call.arguments[0], variable, scope, at.unit)
    with located(call.span):
        rate = numerics.slope(curve, at.si, (abs(at.si) or at.unit.size) / 20)
    if rate is None:
        raise NotApplicable(f"there is no single derivative at {at}", "the curve has a kink or a jump there")
    return arithmetic.divide(curve.result(rate), Quantity(1, _step_unit(at.unit)))


CALCULUS_FORMS: dict[str, Form] = {
    "integrate": _integrate,
    "diff": _diff,
    "solve": _solve,
    **dict.fromkeys(EXTREMES, _extreme),
}
