import re

from calculator import key_in
from formulas import parsed
from helpers import calc

from reportgen.layout.breaking import break_formula
from reportgen.layout.fonts import find_fonts
from reportgen.layout.measure import Ruler
from reportgen.mathematics.latex import latex_of

ROOM = 35
PRODUCTS = " + ".join(f"a * {100 + i}.5" for i in range(15))


def broken(latex, repeat_sign=True):
    return list(map(latex_of, break_formula(parsed(latex), ROOM, Ruler(find_fonts()), repeat_sign)))


def test_a_short_line_stays_whole():
    latex = calc("h = 400 mm\na = 30 mm\nd = h - a").equations[-1]
    assert broken(latex) == [latex]


def test_a_sum_breaks_at_equals_and_then_at_plus_with_the_sign_repeated():
    lines = broken(calc(f"a = 12.34\nS = {PRODUCTS}").equations[-1])
    signs = [line[-4] for line in lines[:-1]]
    assert set(signs) == {"=", "+"}
    assert signs == [line[3] for line in lines[1:]]
    assert next(line for line in lines if "12.34" in line).startswith("{} = 12.34")


def test_a_product_breaks_with_a_cross():
    first, second, *_ = broken("P = " + r" \cdot ".join(["123.45"] * 15))
    assert first.endswith(r"\times {}")
    assert second.startswith(r"{} \times")


def test_a_fraction_or_a_root_too_wide_for_the_line_keeps_its_value():
    for expression in (f"({PRODUCTS}) / (a * 2)", f"sqrt({PRODUCTS})", f"2 * (1 / a + {PRODUCTS})^2"):
        whole = calc(f"a = 12.34\nx = {expression}").steps["x"].substitution
        lines = broken(whole, repeat_sign=False)
        assert len(lines) > 1
        joined = re.sub(r"\{\}|\\bigg[lr]", "", " ".join(lines)).replace(r"\times", r"\cdot")
        assert abs(key_in(joined) / key_in(whole) - 1) < 1e-12


def test_a_bracket_too_wide_for_the_line_gets_a_fixed_size_on_both_lines():
    first, *_, last = broken(r"x = \left[" + " + ".join([r"\frac{123.45}{2}"] * 15) + r"\right]^2")
    assert r"\biggl[" in first and last.endswith(r"\biggr]^{2}")


def test_a_formula_breaks_between_its_parts_before_it_breaks_one():
    part = " + ".join(["123.45"] * 5)
    assert broken(rf"a = {part},\ b = {part}") == [f"a = {part},", f"b = {part}"]
