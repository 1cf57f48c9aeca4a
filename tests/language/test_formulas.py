"""How a step is computed and printed."""

import pytest
from helpers import calc, error_of

from reportgen.printing.symbols import name_as_symbol


@pytest.mark.parametrize(
    ("code", "formula", "substitution", "result"),
    [
        ("a = 3\nb = 7\nx = 1/2*(a+b)", r"\frac{1}{2} \cdot (a + b)", r"\frac{1}{2} \cdot (3 + 7)", "5"),
        ("c = 9\na = 2\nb = 3\nx = c-(a+b)", "c - (a + b)", "9 - (2 + 3)", "4"),
        ("a = -7\nb = -1\nc = -1\nx = a+b*c", r"a + b \cdot c", r"-7 + (-1) \cdot (-1)", "-6"),
        ("n = -3\nx = n^2", "n^{2}", "(-3)^{2}", "9"),
        ("a = 3 {hide}\nb = 4 {hide}\nx = a^2+b^2", "a^{2} + b^{2}", "3^{2} + 4^{2}", "25"),
        ("E = 200000 MPa\neps = 0.00035\nx = E*eps", r"E \cdot \varepsilon", r"200000 \cdot 0.00035", "70"),
        (
            "M = 12 kN*m\nW = 100 cm^3\nx = M/W -> MPa",
            r"\frac{M}{W}",
            r"\frac{12 \cdot 10^{6}}{100 \cdot 10^{3}}",
            "120",
        ),
        (
            "f = 30 MPa\nx = quantity(0.3*number(f, MPa)^(2/3), MPa)",
            r"0.3 \cdot f^{2/3}",
            r"0.3 \cdot 30^{2/3}",
            "2.896",
        ),
        ("y = 4\nx = 1/y", r"\frac{1}{y}", r"\frac{1}{4}", "0.25"),
        (
            "a = 2\nb = 3\nc = 4\nd = 5\nx = a*b/c*d",
            r"\frac{a \cdot b}{c} \cdot d",
            r"\frac{2 \cdot 3}{4} \cdot 5",
            "7.5",
        ),
        ("a = -2\nx = -a", "-a", "-(-2)", "2"),
        ("a = -2\nx = 3 * (a)", r"3 \cdot (a)", r"3 \cdot (-2)", "-6"),
        ("x = -2^2", None, "-2^{2}", "-4"),
        ("x = 2^3**2", None, "2^{3^{2}}", "512"),
        ("x = 2^(1/2*4)", None, r"2^{(1/2) \cdot 4}", "4"),
        ("y = 5 mm\nx = y", "y", None, "5"),
        ("x = 200 mm", None, None, "200"),
        ("d = 2 m\nx = pi * d", r"\pi \cdot d", r"\pi \cdot 2", "6.283"),
        (
            "F = 2 kN\nx = F^2 / 1 N -> kN",
            r"\frac{F^{2}}{1\ \text{N}}",
            r"\frac{(2 \cdot 10^{3})^{2}}{1}",
            r"4000 \cdot 10^{3}",
        ),
        ("a = 30 deg\nx = sin(a)", r"\sin(a)", r"\sin(30^{\circ})", "0.5"),
        ("A_prime = 3\nx = A_prime^2", "(A')^{2}", "3^{2}", "9"),
        ("y = 2\nx = y + 1 {show=result}", None, None, "3"),
        ("y = 2\nx = y + 1 {show=formula}", "y + 1", None, "3"),
        ("y = 2\nx = y + 1 {show=substitution}", None, "2 + 1", "3"),
        (
            "y = 2 m\nx = y + 30 cm -> m {substitute=units}",
            r"y + 30\ \text{cm}",
            r"2\ \text{m} + 30\ \text{cm}",
            "2.3",
        ),
    ],
)
def test_links(code, formula, substitution, result):
    step = calc(code).steps["x"]
    assert (step.formula, step.substitution, step.result) == (formula, substitution, result)


def test_close_operands_get_digits_to_show_their_difference():
    step = calc("p = 2000.0008 / 2\nq = 2000.0002 / 2\nx = 1/(p-q)").steps["x"]
    assert (step.substitution, step.result) == (r"\frac{1}{1000.0004 - 1000.0001}", "3333")


def test_ukrainian_separates_arguments_with_a_semicolon():
    assert calc("x = max(1.5, 2.25)", "language: uk").equations == [r"x = \max(1{,}5;\ 2{,}25) = 2{,}25"]


def test_a_last_link_converts_from_the_working_unit():
    worked = calc("F = 457.2 kN\nf = 364 MPa\nA = F / f -> cm^2")
    assert worked.equations[-1].endswith(r"= 1256\ \text{mm}^{2} = 12.56\ \text{cm}^{2}")


def test_working_units_can_be_kilonewtons_and_centimetres():
    step = calc("M = 140.73 kN*m\nW = 900 cm^3\ns = M / W", "working_units: kN, cm").steps["s"]
    assert (step.substitution, step.result) == (r"\frac{14073}{900}", "15.64")


def test_an_empirical_part_is_scaled_to_the_working_units():
    worked = calc("A = 10 cm^2\nP = A * quantity(40 * 0.5, MPa) -> kN", "working_units: kN, cm")
    assert worked.steps["P"].substitution == r"10 \cdot 40 \cdot 0.5 \cdot 10^{-1}"
    assert worked["P"] == 20


def test_a_line_with_mass_is_worked_in_si():
    assert (
        calc("t = 22 mm\nq = 500 kg/m^3 * t * 10 m/s^2 -> Pa").steps["q"].substitution
        == r"500 \cdot 0.022 \cdot 10"
    )


@pytest.mark.parametrize(
    ("code", "printed"),
    [
        ("x = 5 / 2 {decimals=0}", "3"),
        ("x = -5 / 2 {decimals=0}", "-3"),
        ("x = 2.675 * 1 {digits=3}", "2.68"),
        ("x = 1234567.8 * 1", "1234568"),
        ("x = 0.79998 * 1", "0.8000"),
        ("x = 9.99996 * 1", "10.00"),
        ("x = 0.4 * 2", "0.8"),
        ("x = 1.50", "1.50"),
        ("x = 1 / 3e7", r"3.333 \cdot 10^{-8}"),
        ("x = 0.3 - 3 * 0.1", "0"),
        ("x = -0.001 * 1 {decimals=1}", "0.0"),
    ],
)
def test_rounding(code, printed):
    assert calc(code).steps["x"].result == printed


def test_display_never_changes_a_value():
    worked = calc("a = 1 / 3 {digits=1}\nb = a * 3000")
    assert worked["b"] == 1000
    assert worked.assert_lines_recompute() == 2


def test_an_operand_is_never_shown_as_zero():
    assert "0.0004" in calc("a = 0.0002 * 2 {decimals=1}\nb = 1 + a {digits=1}").steps["b"].substitution


@pytest.mark.parametrize(
    ("name", "symbol"),
    [
        ("alpha_m", r"\alpha_{m}"),
        ("f_c_0_d", "f_{c,0,d}"),
        ("A_s_prime", "A'_{s}"),
        ("lambda_bar", r"\bar{\lambda}"),
        ("Delta_P_r", r"\Delta P_{r}"),
        ("A_вант", r"A_{\text{вант}}"),
        ("σ_доп", r"\sigma_{\text{доп}}"),
        ("ΔH", r"\Delta H"),
        ("lambda", r"\lambda"),
        ("metal", r"\mathit{metal}"),
        ("L0", "L_{0}"),
        ("M_gamma", r"M_{\gamma}"),
    ],
)
def test_symbols(name, symbol):
    assert name_as_symbol(name) == symbol
    assert calc(f"{name} = 2\nx = {name} + 1").steps["x"].formula == f"{symbol} + 1"


def test_the_two_phis_are_different_names():
    assert calc("ϕ = 1\nφ = 2", after="{{ ϕ }} {{ φ }}").text.endswith("1 2")


def test_a_conditional_says_how_it_stands_and_shows_one_branch():
    assert "Since $f = 50 > 40$, factor $k = 0.9$." in calc("f = 50\nk = 1 if f <= 40 else 0.9 # factor").text


def test_the_branch_not_taken_is_not_computed():
    assert calc("a = 0\nx = 1 / a if a > 0 else 7")["x"] == 7


def test_a_rounding_is_said_in_words_with_digits_that_explain_it():
    worked = calc("L = 20001 mm\nb = round_up(L / 50, 50 mm)")
    assert worked["b"] == 450
    assert worked.equations[-1] == r"b \ge \frac{L}{50} = \frac{20001}{50} = 400.02\ \text{mm}"
    assert r"Adopt $b = 450\ \text{mm}$ (a multiple of 50 mm)." in worked.text


@pytest.mark.parametrize(
    ("call", "value"),
    [
        ("round_up(3 * 0.1, 0.1)", 0.3),
        ("round_down(0.3, 0.1)", 0.3),
        ("round(2.5)", 3),
        ("round(-2.5)", -3),
        ("mod(7, 2)", 1),
    ],
)
def test_rounding_to_a_step_forgives_noise(call, value):
    assert calc(f"x = {call}")["x"] == value


def test_the_legend_explains_a_hidden_symbol_once():
    worked = calc("k = 2 MPa {hide} # Stiffness\na = 3 # length\nx = k * a\ny = k / a")
    assert worked.text.count("where") == 1
    assert "$$,\nwhere $k$ stiffness, MPa" in worked.text


def test_the_legend_can_repeat_the_table_of_inputs():
    code = "a = given(1) # first\nb = given(2) # second\nx = b + a"
    assert "where" not in calc(code).text
    assert "where $b$ second; $a$ first" in calc(code, "legend: first").text


def test_a_function_prints_its_definition_and_substitutes_into_its_body():
    worked = calc("q = 2 kN/m\nM(x) = q * x^2 / 2\nM_1 = M(1 m + 2 m)")
    assert worked.equations[-2] == r"M(x) = \frac{q \cdot x^{2}}{2}"
    assert worked.steps["M_1"].substitution == r"\frac{2 \cdot (1 + 2)^{2}}{2}"
    assert (worked["M_1"], worked.unit("M_1")) == (9, "kN*m")


def test_a_fault_inside_a_function_names_the_call():
    error = error_of(calc, "f(x) = 1 / x\ny = f(0)")
    assert error.line == 5
    assert "called at note.md:6" in str(error)
