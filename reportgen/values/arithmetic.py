"""Operators on quantities, with their dimension rules."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache

from reportgen.diagnostics import Fault
from reportgen.units.unit import NO_DIMENSION, ONE, Unit, named, unit_of
from reportgen.units.usual import describe, mismatch_hints, shown_unit, si_unit
from reportgen.values.digits import Figure
from reportgen.values.scalars import Quantity

# Two values this close, relative to their size, differ only by floating-point noise.
NOISE = 1e-12


class OutOfDomain(Fault):
    """The operation is undefined for these numbers, though it would be for others."""


def finite(si: float, unit: Unit) -> Quantity:
    if not math.isfinite(si):
        raise OutOfDomain("the result is too large to be a number")
    return Quantity(si, unit)


def common_unit(values: Sequence[Quantity], action: str) -> Unit:
    units = [value.unit for value in values if not value.is_bare_zero] or [ONE]
    first = units[0]
    for unit in units:
        if unit.dimension != first.dimension:
            hints = mismatch_hints(first, unit) or [_mismatch_hint(first, unit)]
            raise Fault(f"cannot {action} {describe(first)} and {describe(unit)}", *hints)
    if all(unit is first for unit in units):
        return first
    if first.dimension == NO_DIMENSION:
        _refuse_unmarked(values, units, action)
        return named("deg") if all(unit.is_angle for unit in units) else ONE
    if all(dict(unit.factors) == dict(first.factors) for unit in units):
        return first
    return _usual(first, tuple(units))


def _refuse_unmarked(values: Sequence[Quantity], units: list[Unit], action: str) -> None:
    """Beside degrees a typed 45 is surely degrees, and a limit of 4 on a percentage is surely 4 %."""
    for value in (value for value in values if value.unit is ONE and value.typed and value.si):
        for unit in units:
            is_degrees = unit.has("deg") or (unit.is_angle and abs(value.si) > math.tau)
            if is_degrees or (unit.has("%") and action == "compare" and abs(value.si) > 1):
                hint = f"write `{value} deg` or `{value} rad`" if is_degrees else f"write `{value} %`"
                raise Fault(f"cannot {action} a value in `{unit}` and the bare number {value}", hint)


@cache
def _usual(first: Unit, units: tuple[Unit, ...]) -> Unit:
    settled = {shown_unit(unit, []) for unit in units}
    if len(settled) == 1:
        return settled.pop()
    # The spare factor keeps the SI unit from being taken as the author's own choice.
    return shown_unit(si_unit(first.dimension) * named("km") / named("dm"), [])


def _mismatch_hint(left: Unit, right: Unit) -> str:
    if left.has("h") or right.has("h"):
        return "`h` after a number is hours; to multiply by a name write `2 * h`"
    if ONE in (left, right):
        return f"a plain number needs its unit here, as in `5 {shown_unit(left * right, [left, right])}`"
    return "both must be the same kind of quantity; look for a missing or an extra factor"


def denoised_sum(left: float, right: float) -> float:
    total = left + right
    largest = max(abs(left), abs(right))
    if abs(total) < largest / 100:
        # Cancellation promotes the operands' noise to leading digits: 0.3 - 3*0.1 must be 0.
        decimal = round(total, 13 - math.floor(math.log10(largest))) + 0.0
        if abs(decimal - total) <= 8 * math.ulp(largest):
            return decimal
    return total


def add(left: Quantity, right: Quantity) -> Quantity:
    return _combine(left, right, 1, "add")


def subtract(left: Quantity, right: Quantity) -> Quantity:
    return _combine(left, right, -1, "subtract")


def _combine(left: Quantity, right: Quantity, sign: int, action: str) -> Quantity:
    total = denoised_sum(left.si, sign * right.si)
    if left.unit.is_reading or right.unit.is_reading:
        return finite(total, _temperature_unit(left.unit, right.unit, sign))
    return finite(total, left.unit if left.unit is right.unit else common_unit([left, right], action))


def _temperature_unit(left: Unit, right: Unit, sign: int) -> Unit:
    difference = named("K").dimension
    if left is right and sign < 0:
        return named("K")
    if right.dimension == difference or (left.dimension == difference and sign > 0):
        return named("degC")
    raise Fault(
        f"cannot {'add' if sign > 0 else 'subtract'} {describe(left)} and {describe(right)}",
        "a difference is in `K` or `delta_degC`; the mean of two readings is `t_1 + (t_2 - t_1) / 2`",
    )


def _refuse_reading(*values: Quantity) -> None:
    if any(value.unit.is_reading for value in values):
        raise Fault("a Celsius reading cannot be multiplied or divided", *mismatch_hints(named("degC"), ONE))


@cache
def _tidy(unit: Unit) -> Unit:
    """Drop ratios that have done their work: 5 % of a force is a force."""
    if unit.dimension == NO_DIMENSION:
        return unit if len(unit.factors) == 1 and unit.factors[0][1] == 1 else ONE
    return unit_of(tuple(factor for factor in unit.factors if named(factor[0]).dimension != NO_DIMENSION))


def multiply(left: Quantity, right: Quantity) -> Quantity:
    _refuse_reading(left, right)
    if right.unit is ONE or left.unit is ONE:
        return finite(left.si * right.si, left.unit * right.unit)
    return finite(left.si * right.si, _tidy(left.unit * right.unit))


def divide(left: Quantity, right: Quantity) -> Quantity:
    _refuse_reading(left, right)
    if right.si == 0:
        raise OutOfDomain("division by zero", "the divisor is zero for these inputs")
    return finite(left.si / right.si, left.unit if right.unit is ONE else _tidy(left.unit / right.unit))


def power(base: Quantity, exponent: Quantity) -> Quantity:
    _refuse_reading(base)
    if not exponent.is_plain:
        raise Fault(f"an exponent must be a plain number, not {describe(exponent.unit)}")
    unit = ONE
    if not base.is_plain:
        ratio = Fraction(exponent.si).limit_denominator(12)
        if not math.isclose(ratio, exponent.si, rel_tol=NOISE) or abs(ratio) > 12:
            raise Fault(
                f"cannot raise {describe(base.unit)} to the power {exponent}",
                f"in an empirical formula take the bare number: `number(x, {base.unit})`",
            )
        unit = base.unit ** (int(ratio) if ratio.denominator == 1 else ratio)
    if base.si == 0 and exponent.si < 0:
        raise OutOfDomain("division by zero", "zero is raised to a negative power")
    try:
        return finite(math.pow(base.si, exponent.si), unit)
    except ValueError:
        raise OutOfDomain(f"a negative number ({base}) has no fractional power") from None
    except OverflowError:
        raise OutOfDomain("the result is too large to be a number") from None


def negate(value: Quantity) -> Quantity:
    typed = value.typed and Figure(-value.typed.mantissa, value.typed.power)
    return Quantity(0.0 - value.si, value.unit, typed)


OPERATORS: dict[str, Callable[[Quantity, Quantity], Quantity]] = {
    "+": add,
    "-": subtract,
    "*": multiply,
    "/": divide,
    "^": power,
}

# The signs of (left - right) for which each relation holds.
RELATIONS = {"<": (-1,), "<=": (-1, 0), ">": (1,), ">=": (0, 1), "==": (0,), "!=": (-1, 1)}
OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def compare(left: Quantity, relation: str, right: Quantity) -> bool:
    common_unit([left, right], "compare")
    if math.isclose(left.si, right.si, rel_tol=NOISE):
        return 0 in RELATIONS[relation]
    return (1 if left.si > right.si else -1) in RELATIONS[relation]
