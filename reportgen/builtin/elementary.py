"""Roots, logarithms, signs and the scales of temperature."""

import math

from reportgen.builtin.notation import Bars, Named, Root, Shifted
from reportgen.builtin.record import Builtin, in_sympy
from reportgen.builtin.unit_rules import Converted, FromZero, Plain, Ratio, Rooted
from reportgen.values.arithmetic import denoised_sum
from reportgen.values.scalars import ZERO_CELSIUS


def snapped_to_one(x: float) -> float:
    """`0.1 * 3 / 0.3` is 1 on paper, and its logarithm 0."""
    return math.copysign(1.0, x) if abs(abs(x) - 1) < 1e-15 else x


def _root(x: float, degree: float) -> float:
    return -math.pow(-x, 1 / degree) if x < 0 and degree % 2 == 1 else math.pow(x, 1 / degree)


def _sign(x: float) -> float:
    return math.copysign(1.0, x) if x else 0.0


FUNCTIONS = [
    Builtin(
        "sqrt",
        "x",
        "the square root",
        math.sqrt,
        Rooted(2),
        Root(2),
        in_sympy("sqrt"),
        undefined="square root of a negative number ({values})",
        in_format_1=True,
    ),
    Builtin(
        "cbrt",
        "x",
        "the cube root; `x^(1/3)` prints as a power",
        math.cbrt,
        Rooted(3),
        Root(3),
        in_sympy("cbrt"),
    ),
    Builtin("root", "x, n", "the root of degree n", _root, Rooted(), Root(), in_sympy("root")),
    Builtin(
        "abs",
        "x",
        "the size, without its sign",
        abs,
        FromZero(),
        Bars(),
        in_sympy("Abs"),
        lambda x: x > 0,
        in_format_1=True,
    ),
    Builtin("sign", "x", "−1, 0 or 1", _sign, Ratio(), symbolic=in_sympy("sign"), piece=_sign, jumps=True),
    Builtin(
        "exp", "x", "e to the power x", math.exp, Plain(), Named(r"\exp"), in_sympy("exp"), in_format_1=True
    ),
    Builtin(
        "ln",
        "x",
        "the natural logarithm",
        lambda x: math.log(snapped_to_one(x)),
        Plain(),
        Named(r"\ln"),
        in_sympy("log"),
        in_format_1=True,
    ),
    Builtin(
        "log10",
        "x",
        "the decimal logarithm",
        lambda x: math.log10(snapped_to_one(x)),
        Plain(),
        Named(r"\log", "10"),
        lambda sympy, x: sympy.log(x, 10),
        aliases=("lg",),
        in_format_1=True,
    ),
    Builtin(
        "log2",
        "x",
        "the binary logarithm",
        lambda x: math.log2(snapped_to_one(x)),
        Plain(),
        Named(r"\log", "2"),
        lambda sympy, x: sympy.log(x, 2),
    ),
    Builtin(
        "kelvin",
        "t",
        "the absolute temperature of a thermometer reading",
        lambda t: t + ZERO_CELSIUS,
        Converted("degC", "K", "a Celsius or Fahrenheit reading"),
        Shifted("+", str(ZERO_CELSIUS)),
        in_format_1=True,
    ),
    Builtin(
        "celsius",
        "T",
        "the thermometer reading of an absolute temperature",
        lambda t: denoised_sum(t, -ZERO_CELSIUS),
        Converted("K", "degC", "an absolute temperature"),
        Shifted("-", str(ZERO_CELSIUS)),
    ),
]
