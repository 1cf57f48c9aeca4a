import pytest
from helpers import calc, error_of


def with_input(code, yaml, front="language: uk"):
    return calc(code, front, files={"input.yaml": yaml})


@pytest.mark.parametrize(
    ("unit", "typed", "si"),
    [
        ("MPa", "19,5 МПа", 19.5e6),
        ("mm", "1 200 мм", 1.2),
        ("mm", "1\u00a0200,5\u202fмм", 1.2005),
        ("kN*m", "140,73 кНм", 140730),
        ("kN*m", "140,73 кН м", 140730),
        ("kN", "−5 кН", -5000),
        ("MPa", "2,06·10^5 МПа", 2.06e11),
        ("MPa", "2,06×10⁵ МПа", 2.06e11),
        ("kPa", "3,6 тс/м²", 3.6 * 9806.65),
        ("1/m", "0,015 1/м", 0.015),
        ("", "010", 10),
        ("", "5 %", 0.05),
    ],
)
def test_quantities_as_people_type_them(unit, typed, si):
    assert with_input(f"x = given({unit})", f"x: {typed}").si("x") == pytest.approx(si)


@pytest.mark.parametrize(
    ("code", "yaml", "words"),
    [
        ("x = given(mm)", "x: 200", "write `x: 200 mm`"),
        ("x = given(30 deg)", "x: 45", "write `x: 45 deg`"),
        ("x = given(5 %)", "x: 5", "write `x: 5 %`"),
        ("x = given(kPa)", "x: 3,6 т/м²", "mass against force"),
        ("x = given(mm)", "x: 2 кН", "is a length"),
        ("x = given(1)", "x: nan", "cannot read `nan`"),
        ("x = given(1)", "x: 1,2,3", "cannot read"),
        ("x = given(mm)", "x: 12 34 мм", "cannot read"),
        ("x = given(mm, min=100 mm)", "x: 5 см", "at least 100 mm"),
        ("x = given(1, above=0)", "x: 0", "above 0"),
        ("x = given(1, whole=true)", "x: 1,5", "whole number"),
        ('x = given("a", choices=["a", "b"])', "x: c", "expected one of: a, b"),
        ("x = given(true)", "x: maybe", "`yes` or `no`"),
        ("width = given(1)", "widht: 2", "did you mean `width`?"),
        ("x = 1", "x: 2", "`x` is computed"),
        ("x = given(1)", "x: !!python/object:os.system 1", "tags are not supported"),
        ("x = given(1)", "x:2", "a space after the colon"),
    ],
)
def test_a_bad_input_is_refused_at_its_line(code, yaml, words):
    error = error_of(with_input, code, "# comment\n" + yaml)
    assert (error.file, error.line) == ("input.yaml", 2)
    assert words in str(error)


def test_a_repeated_input_is_refused():
    assert "first given on line 1" in str(error_of(with_input, "x = given(1)", "x: 1\nx: 2"))


def test_a_comma_before_three_digits_is_ambiguous_in_english():
    assert "ambiguous" in error_of(with_input, "x = given(mm)", "x: 1,200 mm", "language: en").message


def test_a_missing_input_shows_what_to_add():
    assert "`x: 1 mm`" in str(error_of(calc, "x = given(mm)"))


def test_neighbouring_inputs_are_one_table_with_their_digits_as_typed():
    worked = with_input(
        'b = given(mm) # ширина\nk = given(1.0) # коефіцієнт\nc = given("C30/35") # бетон', "b: 0,20 м"
    )
    assert worked.tables[0][1:] == [
        ["Ширина", "$b$", "0,20", "м"],
        ["Коефіцієнт", "$k$", "1,0", "—"],
        ["Бетон", "—", "C30/35", "—"],
    ]


def test_a_rule_prints_as_a_step_unless_the_value_is_supplied():
    code = "L = 18 m\nasked = supplied(b)\nb = given(round_up(L / 50, 50 mm)) # width"
    by_rule, adopted = calc(code), calc(code, inputs={"b": "300 mm"})
    assert (by_rule["b"], by_rule["asked"], by_rule.steps["b"].formula) == (400, False, r"\frac{L}{50}")
    assert (adopted["b"], adopted["asked"]) == (300, True)
    assert r"Width $b = 300\ \text{mm}$ (adopted)." in adopted.text
    assert "needs a unit" in error_of(calc, code, inputs={"b": 300}).message


def test_a_supplied_value_stands_where_its_rule_has_none():
    code = 'steel = table("steel/shaped-strength")\nR = given(lookup(steel.R_y, grade="C385", t=5 mm))'
    assert calc(code, inputs={"R": "375 MPa"})["R"] == 375
    assert "needs a unit" in error_of(calc, code, inputs={"R": "375"}).message


def test_brackets_and_default_settle_an_ambiguous_word():
    worked = calc("h = 3 m\na = given(default=h)\nb = given([h])", inputs={"b": "30 min"})
    assert (worked.si("a"), worked.si("b")) == (3, 1800)


def test_text_truth_and_array_inputs():
    code = 'a = given(text)\nb = given(false)\nc = given([1 m, 2 m])\nd = given("square", choices=["square", "round"])'
    worked = with_input(code, "a: 1.10\nb: так\nc: [3 м, 50 см]\nd: Колода", "words: {round: колода}")
    assert (worked["a"], worked["b"], worked.si("c"), worked["d"]) == ("1.10", True, [3, 0.5], "round")


def test_an_input_of_a_branch_not_taken_is_a_warning():
    worked = calc("if 1 > 2:\n    x = given(1)", inputs={"x": 2})
    assert [item.message for item in worked.result.warnings] == ["the input `x` has no effect"]


def test_an_override_wins_over_the_file():
    assert calc("x = given(1)", files={"input.yaml": "x: 2"}, inputs={"x": 3})["x"] == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_marked_encodings_and_windows_line_ends(encoding):
    assert with_input("x = given(mm)", "# ширина\r\nx:\t2 мм\r\n".encode(encoding))["x"] == 2
