"""Rounding to a step, and the remainder."""

import math
from collections.abc import Callable
from functools import partial

from reportgen.builtin.notation import Rounded
from reportgen.builtin.record import Builtin
from reportgen.builtin.unit_rules import Stepped
from reportgen.units.unit import ONE, Unit
from reportgen.values import arithmetic
from reportgen.values.arithmetic import NOISE, denoised_sum, finite
from reportgen.values.digits import Figure, denoised, trimmed
from reportgen.values.scalars import Quantity

# From a count of steps, and the share of it that is only noise, to a whole count.
Whole = Callable[[float, float], int]


def _up(count: float, noise: float) -> int:
    return math.ceil(count - noise * abs(count))


def whole_below(count: float, noise: float = NOISE) -> int:
    return math.floor(count + noise * abs(count))


def _nearest(count: float, noise: float) -> int:
    return int(math.copysign(math.floor(abs(count) * (1 + noise) + 0.5), count))


def _count(whole: Whole, x: float, step: float = 1.0, noise: float = NOISE) -> int:
    if step <= 0:
        raise ValueError
    return whole(x / step, noise)


def _numeric(whole: Whole, x: float, step: float = 1.0, noise: float = NOISE) -> float:
    return step * _count(whole, x, step, noise)


def _exact(whole: Whole, unit: Unit, value: Quantity, step: Quantity | None = None) -> Quantity:
    size = step.number if step else 1.0
    count = whole(finite(unit.from_si(value.si) / size, ONE).si, NOISE)
    return Quantity.written(Figure(trimmed(count * denoised(size))), unit)


def _rounding(name: str, help: str, whole: Whole, notation: Rounded, *aliases: str) -> Builtin:
    return Builtin(
        name,
        "x, [step]",
        help,
        partial(_numeric, whole),
        Stepped(),
        notation,
        piece=partial(_count, whole),
        jumps=True,
        exact=partial(_exact, whole),
        aliases=aliases,
        in_format_1=True,
    )


FUNCTIONS = [
    _rounding(
        "round_up",
        "up to a multiple of the step, or to a whole number",
        _up,
        Rounded("⌈", "⌉", "≥"),
        "ceil",
    ),
    _rounding("round_down", "down, likewise", whole_below, Rounded("⌊", "⌋", "≤"), "floor"),
    _rounding("round", "to the nearest; halves go away from zero", _nearest, Rounded("(", ")", "≈")),
    Builtin(
        "mod",
        "x, step",
        "the remainder, from 0 up to the step",
        lambda x, step, noise=NOISE: denoised_sum(x, -_numeric(whole_below, x, step, noise)),
        Stepped(),
        piece=partial(_count, whole_below),
        jumps=True,
        exact=lambda unit, x, step: arithmetic.subtract(x, _exact(whole_below, unit, x, step)),
        in_format_1=True,
    ),
]
