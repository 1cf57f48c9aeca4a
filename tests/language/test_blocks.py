import math

import pytest
from helpers import calc, error_of

BRANCHES = """
    x = given(1)
    if x < 0:
        y = -1
    elif x < 10:
        > A small value, {{ x }},
        > on two lines.
        y = 2 * x
    else:
        y = 100     # cap
"""


def test_if_block_prints_the_conditions_and_one_branch():
    worked = calc(BRANCHES)
    assert worked["y"] == 2
    assert "Here $x = 1 \\ge 0$ and $x = 1 < 10$.\nA small value, 1, on two lines." in worked.text
    assert "Since $x = 50 \\ge 10$, cap $y = 100$." in calc(BRANCHES, inputs={"x": 50}).text


def test_a_named_condition_shows_its_comparison_where_it_is_used():
    assert (
        "Since $M = 5 > 4$, width $w = 1$."
        in calc("M = 5\ncracked = M > 4 {hide}\nw = 1 if cracked else 0 # width").text
    )


def test_a_text_condition_is_said_in_words():
    code = 'shape = "round" {hide} # the shape\nk = 1 if shape == "square" else 2 # factor'
    assert "Since the shape — log, not square, factor $k = 2$." in calc(code, "words: {round: log}").text


def test_scopes_reuse_names_and_take_their_own_inputs():
    code = "k = 2\nscope beam:\n    b = given(1)\n    d = k * b\nscope post:\n    b = given(5)\n    d = b + beam.d"
    worked = calc(code, after="{{ post.d }} @eq:beam.d", files={"input.yaml": "beam:\n  b: 10"})
    assert (worked["beam.d"], worked["post.d"]) == (20, 25)
    assert worked.text.endswith("25 (1)")
    assert "did you mean `beam.b`?" in str(error_of(calc, code, inputs={"b": 3}))


CHOOSE = """
    A_req = given(3 cm^2)
    choose d in [12 mm, 16 mm, 20 mm, 25 mm]: {rejected OPTION} # diameter
        require d > 12 mm, "too thin"
        A = pi * d^2 / 4 -> cm^2
        check area: A >= A_req   # area
"""


def test_choose_prints_the_first_pass_that_holds_and_those_rejected():
    worked = calc(CHOOSE.replace("OPTION", ""))
    assert (worked["d"], worked["A"]) == (20, pytest.approx(math.pi))
    assert [check.passed for check in worked.result.checks] == [True]
    assert worked.tables[0][1:] == [["12 mm", "—", "outside the method"], ["16 mm", "1.492", "fails"]]


def test_choose_can_keep_the_last_candidate_as_a_failure():
    worked = calc(CHOOSE.replace(" OPTION", ", otherwise=last"), inputs={"A_req": "9 cm^2"})
    assert (worked["d"], worked.result.passed) == (25, False)


def test_iterate_lists_every_pass_and_prints_the_last():
    worked = calc(
        "iterate x = 1 m:\n    y = (x + 2 m^2 / x) / 2\n    until abs(y - x) <= 1 mm\n    next x = y"
    )
    # Heron's approximations of the root of 2 are 3/2, 17/12, 577/408, 665857/470832.
    assert [row[2] for row in worked.tables[0][1:]] == ["1.5", "1.417", "1.414", "1.414"]
    assert (worked["x"], worked["y"]) == pytest.approx((577 / 408, 665857 / 470832), rel=1e-13)
    assert len([step for step in worked.result.steps if step.name == "y"]) == 1
    worked.assert_lines_recompute()


def test_iterate_can_stop_at_its_cap():
    worked = calc(
        "iterate x = 1, n = 0: {max=3, otherwise=last}\n    until x > 100\n    next x = 2 * x\n    next n = x"
    )
    assert (worked["x"], worked["n"]) == (4, 2)
    assert "have not converged" in worked.text


BEAM = "q = 12 kN/m\nL = 6 m\nM(x) = q * x * (L - x) / 2\n"


@pytest.mark.parametrize(
    ("expression", "si", "unit"),
    [
        ("integrate(M(x), x, 0, L)", 12e3 * 6**3 / 12, "kN*m^2"),
        ("integrate(q * (L / 2 - x), x, 0, L)", 0, "kN*m"),
        ("integrate(sin(a), a, 0 deg, 180 deg)", 2, ""),
        ("integrate(1 / sqrt(x), x, 0, 1)", 2, ""),
        ("integrate(q if 1 m <= x <= 1.001 m else 0, x, 0, L)", 12, "kN"),
        ("integrate(integrate(x * y, y, 0, x), x, 0, 2)", 2, ""),
        ("diff(M(x), x, 1 m)", 24e3, "kN"),
        ("diff(M(x), x, 3 m)", 0, "kN"),
        ("diff(ln(x), x, 0.001)", 1000, ""),
        ("solve(M(x) == 30 kN*m, x, 0, L / 2)", 1, "m"),
        ("solve(x^3 - 2, x, 0, 5)", 2 ** (1 / 3), ""),
        ("maximize(M(x), x, 0, L)", 54e3, "kN*m"),
        ("maximize(M(x), x, 0, 1 m)", 30e3, "kN*m"),
        ("maximize(x * sin(x), x, 0, 10)", 7.916727371587782, ""),
        ("maximize(1 - abs(x - 0.3001), x, 0, 1)", 1, ""),
        ("minimize(x + 4 / x, x, 0.1, 9)", 4, ""),
        ("argmax(M(x), x, 1 m, L)", 3, "m"),
    ],
)
def test_calculus(expression, si, unit):
    worked = calc(f"{BEAM}v = {expression}")
    assert (worked.si("v"), worked.unit("v")) == (pytest.approx(si, rel=1e-7), unit)


def test_calculus_is_typeset_as_mathematics():
    worked = calc(
        BEAM
        + "A = integrate(M(x), x, 0, L)\nx_0 = solve(M(x) == 30 kN*m, x, 0, 3 m)\nV(x) = diff(M(x), x)\nW = V(1 m)"
    )
    assert worked.steps["A"].formula == r"\int_{0}^{L} M(x)\,\mathrm{d}x"
    assert r"M(x) = 30\ \text{kN·m},\quad 0\ \text{m} \le x \le 3\ \text{m}" in worked.equations
    assert r"V(x) = \frac{\mathrm{d}}{\mathrm{d}x} M(x)" in worked.equations
    assert worked["W"] == pytest.approx(24)


@pytest.mark.parametrize(
    ("expression", "closed"),
    [
        ("integrate(M(x), x, 0, L)", r"\frac{q \cdot L^{3}}{12} = \frac{12 \cdot 6^{3}}{12} = 216"),
        ("maximize(M(x), x, 0, L)", r"\frac{q \cdot L^{2}}{8} = \frac{12 \cdot 6^{2}}{8} = 54"),
        ("diff(M(x), x, 0 m)", r"\frac{q \cdot L}{2} = \frac{12 \cdot 6}{2} = 36"),
        ("solve(diff(M(x), x) == 0, x, 1 m, L)", r"\frac{L}{2} = \frac{6}{2} = 3"),
        ("integrate(1 / x, x, 2 m, L)", r"\ln\left(\frac{6}{2}\right) = 1.099"),
    ],
)
def test_closed_forms_are_substituted_like_any_formula(expression, closed):
    assert closed in calc(f"{BEAM}v = {expression} {{closed_form}}").equations[-1]


def test_a_function_can_show_its_closed_form():
    assert calc("f(a) = integrate(a * t^2, t, 0, 1) {closed_form}").equations[0].endswith(r"= \frac{a}{3}")


def test_until_picks_a_candidate_without_being_a_design_check():
    worked = calc("choose n in [1, 2, 3, 4]:\n    until n^2 > 5")
    assert (worked["n"], worked.result.checks) == (3, [])
