"""Single values: a quantity, a text, a truth."""

from __future__ import annotations

import math
from dataclasses import dataclass

from reportgen.diagnostics import Fault, fold_look_alikes
from reportgen.units.unit import NO_DIMENSION, ONE, Unit, same_size
from reportgen.units.usual import describe, mismatch_hints
from reportgen.values.digits import Figure, Precision, rounded

ZERO_CELSIUS = 273.15


@dataclass(frozen=True, slots=True)
class Quantity:
    si: float  # in coherent SI units, except that a Celsius reading stays in degrees Celsius
    unit: Unit = ONE
    typed: Figure | None = None  # the digits a person wrote, in `unit`
    precision: Precision | None = None

    @classmethod
    def written(cls, figure: Figure, unit: Unit = ONE) -> Quantity:
        si = float(figure.exact) * unit.size
        if not math.isfinite(si) or (figure.mantissa and not si):
            raise Fault(f"the number {figure} is out of range")
        return cls(si, unit, figure)

    @property
    def number(self) -> float:
        return float(self.typed.exact) if self.typed else self.si / self.unit.size

    @property
    def is_plain(self) -> bool:
        return self.unit.dimension == NO_DIMENSION

    @property
    def is_bare_zero(self) -> bool:
        """A typed 0 suits any dimension, as it does on paper."""
        return self.si == 0 and self.unit is ONE and self.typed is not None

    def shown_in(self, unit: Unit) -> Quantity:
        if unit.dimension != self.unit.dimension and not self.is_bare_zero:
            hints = mismatch_hints(self.unit, unit) or ["look for a missing or an extra factor"]
            raise Fault(f"the value is {describe(self.unit)}, but `{unit}` is for {describe(unit)}", *hints)
        typed = self.typed if same_size(unit.size, self.unit.size) else None
        return Quantity(self.si, unit, typed, self.precision)

    def figure(self, default: Precision, extra: int = 0) -> Figure:
        if self.typed is not None and (self.precision is None or extra):
            return self.typed
        precision = (self.precision or default).plus(extra)
        number = rounded(self.number, precision)
        return Figure(number) if precision.decimals is not None else Figure.of(number)

    def __str__(self) -> str:
        return f"{self.figure(Precision(6))} {self.unit}".strip()


@dataclass(frozen=True, slots=True)
class Text:
    text: str

    def matches(self, other: Text) -> bool:
        return fold_look_alikes(self.text).split() == fold_look_alikes(other.text).split()

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class Truth:
    holds: bool

    def __str__(self) -> str:
        return "true" if self.holds else "false"


Scalar = Quantity | Text | Truth
