"""The built-in functions whose arguments are ordinary values."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial, reduce

from reportgen.diagnostics import Fault
from reportgen.units.unit import ONE, Unit, named
from reportgen.units.usual import describe
from reportgen.values import arithmetic
from reportgen.values.arithmetic import NOISE, OutOfDomain, common_unit, finite
from reportgen.values.collections import Array, Value, array_of, as_quantity, items_of, spread
from reportgen.values.digits import Figure, denoised, trimmed
from reportgen.values.scalars import ZERO_CELSIUS, Quantity

MOST_ITEMS = 10_000


def _plain(name: str, value: Quantity) -> float:
    if not value.is_plain:
        raise Fault(
            f"`{name}` takes a plain number, not {describe(value.unit)}",
            f"in an empirical formula take the bare number: `number(x, {value.unit})`",
        )
    return value.si


def _of_number(name: str, function: Callable[[float], float], unit: str, value: Quantity) -> Quantity:
    try:
        return finite(function(_plain(name, value)), named(unit) if unit else ONE)
    except (ValueError, OverflowError):
        raise OutOfDomain(f"`{name}` is undefined for {value}") from None


def _trigonometric(name: str, angle: Quantity) -> Quantity:
    radians = _plain(name, angle)
    if angle.unit is ONE and angle.typed is not None and abs(radians) > math.tau:
        raise Fault(
            f"the angle {angle} has no unit, and would be taken as radians",
            f"write `{angle} deg`, or `{angle} rad` if radians are meant",
        )
    noise = 1e-15 * min(abs(radians), 1e3)
    sine, cosine = (0.0 if abs(x) < noise else x for x in (math.sin(radians), math.cos(radians)))
    above, below = {"sin": (sine, 1.0), "cos": (cosine, 1.0), "tan": (sine, cosine), "cot": (cosine, sine)}[
        name
    ]
    if below == 0:
        raise OutOfDomain(f"`{name}` is undefined for {angle}")
    return finite(above / below, ONE)


def _square_root(value: Quantity) -> Quantity:
    if value.si < 0:
        raise OutOfDomain(
            f"square root of a negative number ({value})",
            "the formula does not apply to these inputs; guard it with `if` or `require`",
        )
    return arithmetic.power(value, Quantity(0.5))


def _kelvin(reading: Quantity) -> Quantity:
    if not reading.unit.is_reading:
        raise Fault(f"`kelvin` takes a Celsius reading, not {describe(reading.unit)}")
    return Quantity(reading.si + ZERO_CELSIUS, named("K"))


def whole_steps(name: str, count: float, noise: float = NOISE) -> int:
    slack = noise * abs(count)
    if name == "round_up":
        return math.ceil(count - slack)
    if name == "round_down":
        return math.floor(count + slack)
    return int(math.copysign(math.floor(abs(count) + 0.5 + slack), count))


def _round(name: str, value: Quantity, step: Quantity | None = None) -> Quantity:
    if step is None:
        if value.unit is not ONE:
            raise Fault(
                f"`{name}` needs a step for {describe(value.unit)}", f"as in `{name}(x, 5 {value.unit})`"
            )
        step = Quantity(1.0)
    common_unit([value, step], "round with")
    if step.si <= 0:
        raise Fault(f"the rounding step must be positive, not {step}")
    count = whole_steps(name, finite(value.si / step.si, ONE).si)
    return Quantity.written(Figure(trimmed(count * denoised(step.number))), step.unit)


def _remainder(value: Quantity, step: Quantity) -> Quantity:
    return arithmetic.subtract(value, _round("round_down", value, step))


def _extreme(pick: Callable[..., Quantity], values: Sequence[Quantity]) -> Quantity:
    unit = common_unit(values, "compare")
    return replace(pick(values, key=lambda value: value.si).shown_in(unit), precision=None)


def _range(first: Quantity, last: Quantity, step: Quantity | None = None) -> Value:
    step = step or Quantity(1.0)
    arithmetic.add(first, step)
    common_unit([first, last], "make a range from")
    if step.si == 0 or not 0 <= (last.si - first.si) / step.si < MOST_ITEMS:
        raise Fault(f"steps of {step} do not lead from {first} to {last} within {MOST_ITEMS} values")
    unit = last.unit if first.is_bare_zero else first.unit
    start, stride = denoised(first.si / unit.size), denoised(step.si / unit.size)
    count = whole_steps("round_down", (last.si - first.si) / step.si) + 1
    return array_of([Quantity.written(Figure(start + i * stride), unit) for i in range(count)])


@dataclass(frozen=True)
class Builtin:
    call: Callable[..., Value]
    least: int = 1
    most: int = 1


TRIGONOMETRIC = ("sin", "cos", "tan", "cot")
ROUNDING = ("round", "round_up", "round_down")

_OF_NUMBER: dict[str, tuple[Callable[[float], float], str]] = {
    "ln": (math.log, ""),
    "log10": (math.log10, ""),
    "exp": (math.exp, ""),
    "sinh": (math.sinh, ""),
    "cosh": (math.cosh, ""),
    "tanh": (math.tanh, ""),
    "asin": (math.asin, "deg"),
    "acos": (math.acos, "deg"),
    "atan": (math.atan, "deg"),
}

# These work on each element of an array.
ELEMENTWISE: dict[str, Builtin] = {
    "sqrt": Builtin(_square_root),
    "abs": Builtin(lambda value: Quantity(abs(value.si), value.unit)),
    "kelvin": Builtin(_kelvin),
    "mod": Builtin(_remainder, 2, 2),
    **{name: Builtin(partial(_of_number, name, *rest)) for name, rest in _OF_NUMBER.items()},
    **{name: Builtin(partial(_trigonometric, name)) for name in TRIGONOMETRIC},
    **{name: Builtin(partial(_round, name), 1, 2) for name in ROUNDING},
}

# These take any mix of single values and arrays, and give one value.
REDUCING: dict[str, Callable[[Sequence[Quantity]], Quantity]] = {
    "min": partial(_extreme, min),
    "max": partial(_extreme, max),
    "sum": partial(reduce, arithmetic.add),
}

_WHOLE: dict[str, Builtin] = {
    "range": Builtin(lambda *bounds: _range(*map(as_quantity, bounds)), 2, 3),
    "count": Builtin(lambda items: Quantity.written(Figure(Decimal(len(items_of(items)))))),
}

BUILTIN_NAMES = frozenset({*ELEMENTWISE, *REDUCING, *_WHOLE})


def check_count(name: str, given: int, least: int, most: int) -> None:
    if not least <= given <= most:
        wanted = str(least) if least == most else f"{least} to {most}"
        raise Fault(f"`{name}` takes {wanted} argument{'s' * (most != 1)}, not {given}")


def elementwise(function: Callable[..., Value], arguments: Sequence[Value]) -> Value:
    rows = spread(arguments)
    if rows is None:
        return function(*map(as_quantity, arguments))
    return array_of([function(*map(as_quantity, row)) for row in rows])


def call_builtin(name: str, arguments: Sequence[Value]) -> Value:
    if name in REDUCING:
        check_count(name, len(arguments), 1, MOST_ITEMS)
        groups = [item.items if isinstance(item, Array) else [as_quantity(item)] for item in arguments]
        return REDUCING[name]([item for group in groups for item in group])
    builtin = ELEMENTWISE.get(name) or _WHOLE[name]
    check_count(name, len(arguments), builtin.least, builtin.most)
    return elementwise(builtin.call, arguments) if name in ELEMENTWISE else builtin.call(*arguments)


def bare_number(unit: Unit, value: Quantity) -> Quantity:
    shown = value.shown_in(unit)
    return Quantity(shown.number, ONE, shown.typed)


def with_unit(unit: Unit, value: Quantity) -> Quantity:
    if not value.is_plain:
        raise Fault(
            f"`quantity` takes a plain number, not {describe(value.unit)}",
            "take each operand as a bare number first: `number(f, MPa)`",
        )
    return finite(value.si * unit.size, unit)
