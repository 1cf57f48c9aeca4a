"""Which unit a result is shown in, and what a dimension is called in messages."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from reportgen.diagnostics import Fault
from reportgen.units.spelling import parse_unit
from reportgen.units.unit import NO_DIMENSION, ONE, Dimension, Unit, named, same_size, unit_of

# Name, coherent SI unit, then the usual units. A later one wins only if the operands give it exactly.
_KINDS = (
    ("a length", "m", "mm"),
    ("an area", "m^2", "cm^2"),
    ("a volume or section modulus", "m^3", "cm^3"),
    ("a second moment of area", "m^4", "cm^4"),
    ("a curvature", "1/m", "1/m"),
    ("a force", "N", "kN"),
    ("a moment", "N*m", "kN*m"),
    ("a stress", "Pa", "MPa", "kPa", "Pa"),
    ("a force per length", "N/m", "kN/m"),
    ("a unit weight", "N/m^3", "kN/m^3"),
    ("a bending stiffness", "N*m^2", "kN*m^2"),
    ("a mass", "kg", "kg"),
    ("a mass per length", "kg/m", "kg/m"),
    ("a mass per area", "kg/m^2", "kg/m^2"),
    ("a density", "kg/m^3", "kg/m^3"),
    ("a time", "s", "s"),
    ("a frequency", "1/s", "1/s"),
    ("a speed", "m/s", "m/s"),
    ("an acceleration", "m/s^2", "m/s^2"),
    ("a power", "W", "kW", "W"),
    ("a voltage", "V", "V"),
    ("a resistance", "ohm", "ohm"),
    ("a thermal resistance", "m^2*K/W", "m^2*K/W"),
    ("a thermal transmittance", "W/(m^2*K)", "W/(m^2*K)"),
    ("a heat flux", "W/m^2", "W/m^2"),
    ("a temperature difference", "K", "K"),
    ("a Celsius reading", "degC", "degC"),
    ("a rate of rotation", "rev/s", "rev/min"),
)
_BASE_NAMES = ("kg", "m", "s", "K", "A", "mol", "rev", "degC")


@cache
def _kinds() -> dict[Dimension, tuple[str, Unit, list[Unit]]]:
    return {
        parse_unit(si).dimension: (name, parse_unit(si), [parse_unit(text) for text in usual])
        for name, si, *usual in _KINDS
    }


def describe(unit: Unit) -> str:
    """For messages: "a length (mm)"."""
    if unit.dimension == NO_DIMENSION:
        return f"an angle ({unit})" if unit.is_angle else "a plain number"
    kind = _kinds().get(unit.dimension)
    return (
        f"{kind[0]} ({shown_unit(unit, [unit] if len(unit.factors) < 3 else [])})" if kind else f"in {unit}"
    )


def shown_unit(natural: Unit, operands: Iterable[Unit]) -> Unit:
    """The unit for a result whose operands' units multiply out to `natural`."""
    if natural.dimension == NO_DIMENSION:
        return natural if len(natural.factors) == 1 and natural.factors[0][1] == 1 else ONE
    for unit in operands:
        if dict(unit.factors) == dict(natural.factors):
            return unit
    is_geometric = natural.dimension == Dimension(length=natural.dimension.length)
    if is_geometric and len(natural.factors) == 1:
        return natural
    if kind := _kinds().get(natural.dimension):
        if len(natural.factors) == 1 and natural.factors[0][1] == 1 and not natural.dimension.mass:
            return natural
        return next((unit for unit in kind[2] if same_size(unit.size, natural.size)), kind[2][0])
    kinds_used = {named(name).dimension for name, _ in natural.factors}
    if len(kinds_used) == len(natural.factors) <= 2:
        return natural
    return WorkingUnits(named("kN"), named("m")).unit_for(natural.dimension) or si_unit(natural.dimension)


def si_unit(dimension: Dimension) -> Unit:
    if kind := _kinds().get(dimension):
        return kind[1]
    return unit_of(tuple((name, power) for name, power in zip(_BASE_NAMES, dimension, strict=True) if power))


@dataclass(frozen=True)
class WorkingUnits:
    """The force and the length that bare numbers are substituted in."""

    force: Unit
    length: Unit

    def unit_for(self, dimension: Dimension) -> Unit | None:
        """None when the dimension is not made of force, length and temperature alone."""
        forces = dimension.mass
        if dimension.time != -2 * forces or dimension.current or dimension.substance or dimension.turn:
            return None
        unit = self.force**forces * self.length ** (dimension.length - forces)
        if unit is parse_unit("N/mm^2"):
            return named("MPa")
        return unit * named("K") ** dimension.temperature * named("degC") ** dimension.reading


def parse_working_units(text: str) -> WorkingUnits:
    units = {unit.dimension: unit for unit in map(parse_unit, text.replace(",", " ").split())}
    force, length = units.get(named("N").dimension), units.get(named("m").dimension)
    if len(units) != 2 or force is None or length is None:
        raise Fault(f"`{text}` is not a force and a length", "write `N, mm`, `kN, cm` or `kN, m`")
    return WorkingUnits(force, length)


def has_fractional_power(unit: Unit) -> bool:
    return any(Fraction(power).denominator != 1 for power in unit.dimension)


def mismatch_hints(left: Unit, right: Unit) -> list[str]:
    """Explain the mismatches that have a well-known cause."""
    ratio = (left / right).dimension
    if ratio in (Dimension(length=1, time=-2), Dimension(length=-1, time=2)):
        return [
            "this is mass against force: `t` and `kg` are masses",
            "write a weight in `tf` (тс) or `kgf` (кгс), or multiply the mass by gravity",
        ]
    if ratio.turn:
        return [
            "a revolution is neither a radian nor a plain number",
            "count turns with `n / 1 rev`; an angular speed is `2 * pi * n / 1 rev`",
        ]
    if ratio.reading:
        return [
            "`degC` is a thermometer reading; a difference is in `K` or `delta_degC`",
            "`kelvin(t)` gives the absolute temperature of a reading",
        ]
    if has_fractional_power(left) or has_fractional_power(right):
        return ["in an empirical formula take bare numbers: `quantity(0.3 * number(f, MPa)^(2/3), MPa)`"]
    return []
