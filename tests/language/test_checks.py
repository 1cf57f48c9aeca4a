import pytest
from helpers import calc, error_of, errors_of


def test_a_near_miss_fails_and_its_digits_show_why():
    worked = calc("x = 0.66808 / 2\ncheck near: x <= 0.334", after="{{ checks() }}")
    assert not worked.result.passed
    assert worked.equations[-1] == "x = 0.33404 > 0.334"
    assert "The check fails; utilisation 1.0001." in worked.text
    assert worked.tables[0][1] == ["near", "$0.33404 > 0.334$", "1.0001", "FAIL"]


def test_noise_does_not_fail_a_check():
    check = calc("check 3*0.1 m <= 0.3 m").result.checks[0]
    assert (check.passed, check.utilisation, check.name, check.line) == (True, 1, None, 5)


def test_noise_does_not_pass_a_strict_one():
    assert not calc("check 0.3 m < 3*0.1 m").result.passed


def test_a_failed_value_gives_no_verdict_and_no_second_error():
    error = error_of(
        calc, "a = 0\nx = 1 / a\ny = x + 1\ncheck y <= 1", after="{{ y }} {% if y > 1 %}!{% endif %}"
    )
    assert (error.message, error.line, error.column) == ("division by zero", 6, 7)


def test_independent_errors_are_reported_together():
    errors = errors_of(calc, "a = 1 m + 1 s\nb = c\nd = (1 +\ne = a + d\nf = 1 / 0")
    assert [error.line for error in errors] == [5, 6, 7, 9]


@pytest.mark.parametrize(
    ("condition", "passed", "utilisation"),
    [
        ("2 kN <= 8000 N", True, 0.25),
        ("8 kN >= 2 kN", True, 0.25),
        ("1 <= 2 <= 2.5", True, 0.8),
        ("3 <= 2 and 1 <= 4", False, 1.5),
        ("3 <= 2 or 1 <= 4", True, 0.25),
        ("-5 <= -2", True, None),
        ("1 m > 0", True, None),
        ("not 3 <= 2", True, None),
        ("10 degC <= 20 degC", True, None),
        ('"a" == "b"', False, None),
    ],
)
def test_utilisation(condition, passed, utilisation):
    check = calc(f"check {condition}", after="{{ checks() }}").result.checks[0]
    assert (check.passed, check.utilisation) == (passed, utilisation)


def test_both_sides_are_worked_out_in_one_unit():
    worked = calc("N = 100 kN\nA = 5 cm^2\nR = 0.24 GPa\ncheck N / A <= R * 0.9 -> MPa")
    assert (
        r"= 200\ \text{MPa} \le R \cdot 0.9 = 0.24 \cdot 10^{3} \cdot 0.9 = 216\ \text{MPa}"
        in worked.equations[-1]
    )


def test_the_summary_holds_checks_that_come_after_it():
    worked = calc("a = 1", after="{{ checks() }}\n\n```calc\ncheck a <= 2 {hide} # late\n```")
    assert worked.tables[0][1][0] == "Late"


def test_require_stops_with_its_message_and_the_numbers():
    error = error_of(calc, 'K = 0.5\nrequire K > 1, "K is {{ K }}, too small"\nx = sqrt(K - 1)')
    assert (error.message, error.line) == ("K is 0.5, too small", 6)
    assert "0.5 <= 1" in error.hints[0]


def test_warn_is_printed_and_reported():
    worked = calc('K = 6\nif K > 5:\n    warn "K = {{ K }} is unusual"')
    assert [(item.message, item.line) for item in worked.result.warnings] == [("K = 6 is unusual", 7)]
    assert "Warning: K = 6 is unusual" in worked.text
