"""Slips of the pen that would put a wrong number on the page without a word."""

import pytest
from helpers import calc, error_of

from reportgen.evaluate import closed_form

BEAM = "q = 12 kN/m\nL = 6 m\nM(x) = q * x * (L - x) / 2\n"


def warnings_of(code, **more):
    return [item.message for item in calc(code, **more).result.warnings]


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("N = 100 kN\nA = 20 cm^2\ns = 1.2 N / A", "`N` is read as a unit"),
        ("g = 2 kPa\nw = 1.35 g", "`g` is read as a unit"),
        ("k = round(3.14159, 2)", "a multiple of 2"),
        ("scope a:\n    b = 1 m\nscope c:\n    b = 2 m\nr = a.b - c.b", "`a.b` and `c.b` print alike"),
        ("x = sin(90 - 30)", "taken as radians"),
        ("L0 = 1 m\nL_0 = 2 m\ncheck L0 < L_0", "print alike"),
    ],
)
def test_a_likely_slip_gets_a_warning(code, words):
    (message,) = warnings_of(code)
    assert words in message


def test_the_explicit_forms_get_no_warning():
    assert not warnings_of("N = 9 kN\nm = 0.9\nF = 1.2 * N + 5 [N]\nL = 6 m\nk = round(3.14, 2.0)")


def test_braces_in_a_formula_get_a_warning():
    assert "quote nothing" in warnings_of("A = 2", after="So $A = {{ A }}$.")[0]


@pytest.mark.parametrize(
    "code",
    [
        "phi = 30 deg\nK = tan(45 + phi / 2)^2",
        "beta = 45 deg\ncheck beta <= 30",
        "check atan(1) <= 30",
        "beta = given(60 deg, max=45)",
        "rho = 1.2 %\ncheck rho <= 4",
    ],
)
def test_a_bare_number_does_not_mix_with_degrees_or_percent(code):
    assert "the bare number" in error_of(calc, code).message


def test_utilisation_follows_the_brackets_of_a_condition():
    worked = calc("s = 95 MPa\ne = 10 mm\ncheck s <= 100 MPa and (e <= 50 mm or e >= 200 mm)")
    assert worked.result.checks[0].utilisation == pytest.approx(0.95)


@pytest.mark.parametrize(
    ("expression", "si"),
    [
        ("integrate(q if abs(x - 2 m) < 90 mm else 0, x, 0, L)", 12e3 * 0.18),
        ("integrate(max(0, q * (1 - abs(x - 10 m) / 200 mm)), x, 0, 24 m)", 12e3 * 0.2),
        ("diff(exp(x / 1 mm), x, 0 m)", 1000),
        ("diff(exp(-x / 2 mm), x, 0 m)", -500),
        ("diff(M(x), x, 0)", 36e3),
    ],
)
def test_calculus_sees_narrow_features(expression, si):
    assert calc(f"{BEAM}r = {expression}").si("r") == pytest.approx(si, rel=1e-6)


def test_a_bare_zero_takes_the_unit_that_its_place_needs():
    worked = calc(
        BEAM + "M_0 = M(0) -> kN*m\ns = 2 kN/m if L > 8 m else 0\nM_s = s * L^2 / 8 -> kN*m\n"
        "f(x) = M(x) + 5 kN*m\nM_f = f(0)\nM_t = (q if L > 8 m else 0) * L^2 + M_f\n"
        "iterate y = 0:\n    z = (y + L) / 2\n    until abs(z - y) < 1 mm\n    next y = z"
    )
    assert [worked[name] for name in ("M_0", "M_s", "M_f", "M_t")] == pytest.approx([0, 0, 5, 5])
    assert worked.si("z") == pytest.approx(6, abs=2e-3)
    assert worked.assert_lines_recompute()


def test_decimal_commas_in_a_list_are_refused():
    error = error_of(calc, "x = given([1.0])", files={"input.yaml": "x: [1,5, 2,5]\n"})
    assert (error.file, "two readings" in error.message) == ("input.yaml", True)


def test_a_closed_form_has_a_time_limit(monkeypatch):
    monkeypatch.setattr(closed_form, "MOST_SECONDS", 0.2)
    code = "y = integrate(sqrt(1 + x^3) * exp(sin(x)) * ln(1 + x^2), x, 0, 1) {closed_form}"
    assert "more than 0.2 seconds" in error_of(calc, code).message


def test_a_key_is_printed_on_its_own_side_of_a_range():
    files = {"t.csv": "t [mm],R [MPa]\n2..20,240\n>20..30,230\n"}
    worked = calc('s = table("t.csv")\nx = 20.0001 mm * 1\nR = lookup(s.R, t=x)', files=files)
    assert "t = 20.0001" in worked.text


def test_a_column_of_marks_is_declared_as_text():
    files = {"t.csv": "mark [text],W [cm^3]\n18,143\n18a,159\n20,184\n"}
    assert calc('s = table("t.csv")\nW = lookup(s.W, mark="18a")', files=files)["W"] == 159


def test_prose_computes_with_a_bare_number():
    assert "6000 mm" in calc("L = 6 m", after="{{ (L | number) * 1000 }} mm").text


def test_a_function_without_brackets_is_no_condition():
    error = error_of(calc, "check 1 < 2", after="{% if failed_checks %}Fails.{% endif %}")
    assert error.message == "`failed_checks` is a function"


def test_a_name_from_a_branch_not_taken_is_explained():
    assert "branch at" in error_of(calc, "L = 6 m\nif L > 7 m:\n    k = 1\nr = 2 * k").hints[0]


def test_a_chain_of_conditions_states_only_the_tightest_limits():
    text = calc("s = 50\nk = 1 if s < 17 else 2 if s <= 35 else 3 if s <= 83 else 4").text
    assert ("s = 50 > 35" in text, r"s = 50 \le 83" in text, "17" in text) == (True, True, False)
