import math

import pytest
from helpers import calc

from reportgen.units.spelling import parse_unit
from reportgen.units.unit import unit_names


@pytest.mark.parametrize(
    ("typed", "si"),
    [
        ("25 kN/m^3", 25e3),
        ("25 [kN / m^3]", 25e3),
        ("25 кН/м³", 25e3),
        ("2 kNm", 2e3),
        ("2 Nm", 2),
        ("2 кН·см", 20),
        ("3 см2", 3e-4),
        ("200mm", 0.2),
        ("1 кгс/см²", 98066.5),
        ("1 тс", 9806.65),
        ("2 W/(m*K)", 2),
        ("1e-5 [1/degC]", 1e-5),
        ("10 mm/2", 0.005),
        ("5 %", 0.05),
        ("1.72 ‰", 0.00172),
        ("180°", math.pi),
        ("20 °C", 293.15),
        ("2 h", 7200),
        ("1 in", 0.0254),
        ("120 rpm", 2),
    ],
)
def test_spellings(typed, si):
    assert calc(f"x = {typed}").si("x") == pytest.approx(si, rel=1e-12)


def test_every_printed_name_reads_back_as_its_unit():
    for name, entry in unit_names().items():
        for printed in set(entry.printed.values()) - {"d", "р."}:
            assert parse_unit(printed).size == parse_unit(name).size, printed


def test_unit_letters_stay_free_as_names():
    assert calc("m = 2 kg\nN = 3 N\nh = 4 m\nA = h * h * N / m").si("A") == 24


@pytest.mark.parametrize(
    ("expression", "unit", "value"),
    [
        ("18 m / 50", "m", 0.36),
        ("200 mm * 400 mm", "mm^2", 80000),
        ("1 m + 30 cm", "mm", 1300),
        ("12 kN/m * (6 m)^2 / 8", "kN*m", 54),
        ("12 kN*m / 100 cm^3", "MPa", 120),
        ("20 kN/m^3 * 2 m", "kPa", 40),
        ("2 kPa * 3 m", "kN/m", 6),
        ("12 kN/m * 500 mm", "kN", 6),
        ("100 kN / (20 MPa * 100 mm)", "mm", 50),
        ("3 mm / 2 m", "", 0.0015),
        ("2 tf*m * 3", "tf*m", 6),
        ("5 % * 200 kN", "kN", 10),
        ("2 * 5 %", "%", 10),
        ("sqrt(400 cm^2)", "cm", 20),
        ("7850 kg/m^3 * 10 cm^2", "kg/m", 7.85),
        ("200 GPa * 1000 cm^4", "kN*m^2", 2000),
        ("1 MPa + 500 kPa", "MPa", 1.5),
        ("atan(1)", "deg", 45),
        ("30 deg + 15 deg", "deg", 45),
        ("25 degC - 5 degC", "K", 20),
        ("25 degC + 5 K", "degC", 30),
        ("kelvin(20 degC)", "K", 293.15),
        ("1e-5 [1/K] * (30 degC - -10 degC) * 10 m -> mm", "mm", 4),
        ("2 * pi * 60 rpm / 1 rev -> rad/s", "rad/s", math.tau),
        ("0.01 -> %", "%", 1),
        ("2 m * 90 deg", "m", math.pi),
    ],
)
def test_the_unit_shown(expression, unit, value):
    worked = calc(f"x = {expression}")
    assert (worked.unit("x"), worked["x"]) == (unit, pytest.approx(value))
    worked.assert_lines_recompute()
