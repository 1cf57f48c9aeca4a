"""Numbers, units, names and dates as people type them, in the input file, after --set and in a note."""

import pytest
from helpers import DATA, as_text, calc, error_of, run_command

UK, EN = "language: uk", "language: en"
GRAVITY = 9.80665


def read(text, unit="1", front=UK):
    """The value in SI, which must be the same from the file and from the command line."""
    code = "x = given(1)" if unit == "1" else f"x = given([{unit}])"
    from_file = calc(code, front, files={"input.yaml": f"x: {text}"}).si("x")
    assert calc(code, front, inputs={"x": text}).si("x") == from_file
    return from_file


NUMBERS = {
    1200.5: [
        "1200,5",
        "1200.5",
        "1 200,5",
        "1\u00a0200,5",
        "1\u202f200.5",
        "1\u2009200,5",
        "1'200.5",
        "1,200.5",
        "1.200,5",
        "+1200,5",
        "“1200,5”",
    ],
    1200000: [
        "1 200 000",
        "1,200,000",
        "1.200.000",
        "1,2e6",
        "1.2E+06",
        "1,2Е6",
        "1,2·10^6",
        "1,2×10⁶",
        "1,2 x 10^6",
        "1,2х10^(6)",
        "1.2*10**6",
        "1,2∙10^{6}",
    ],
    -0.5: ["-0,5", "−0,5", "–0,5", "—0,5", "‑0,5", "−.5", "-5e-1", "−5·10⁻¹", "-5×10^−1"],
    1000: ["10^3", "10³", "1000."],
}


@pytest.mark.parametrize("front", [UK, EN])
@pytest.mark.parametrize("expected", NUMBERS)
def test_numbers(expected, front):
    assert {text: read(text, front=front) for text in NUMBERS[expected]} == dict.fromkeys(
        NUMBERS[expected], expected
    )


def test_a_comma_before_three_digits():
    assert read("1,200") == 1.2
    assert read("0,200", front=EN) == 0.2
    error = error_of(read, "1,200 mm", "mm", EN)
    assert (error.file, error.line, error.hints) == ("input.yaml", 1, ("write `1200` or `1.200`",))


UNITS = {
    (
        "kN*m",
        2e3,
    ): "кН·м|кН*м|кН×м|кН⋅м|кН∙м|кН•м|кН м|кНм|кН.м|кН-м|кН х м|кНхм|kNm|kN.m|kN x m|кHм|kНm|КНм|кН * м",
    (
        "MPa",
        2e6,
    ): "МПа|MPa|MПa|МПА|Мпа|Mpa|Н/мм²|Н/мм2|N/mm^2|H/мм2|N/mm**2|N / mm²|N·mm⁻²|N·mm-2|Н/кв.мм|N/mm^{2}",
    ("MPa", 2e4 * GRAVITY): "кгс/см²|кгс/см2|кгс/кв. см|кГ/см2|kgf/cm^2|кгc/cм2",
    ("kN", 2e3 * GRAVITY): "тс|tf|тc",
    ("kN*m", 2e3 * GRAVITY): "тс·м|тсм|тс м",
    ("kN/m", 2e3): "кН/м|кН/м.п.|кН/пог. м|кН/п.м|KN/m",
    ("m^3", 2): "м³|м3|куб. м|м куб.|m^3",
    ("mm", 2e-3): "мм|мм.|ММ|㎜",
    ("cm^4", 2e-8): "см⁴|см4|cм4",
    ("degC", 275.15): "°C|°С|ºC|° C|℃",
    ("kN*m^2", 2e3): "кНм2|кН·м²|kNm²",
}


@pytest.mark.parametrize(("unit", "si"), UNITS)
def test_units(unit, si):
    for spelling in UNITS[unit, si].split("|"):
        assert (spelling, read(f"2 {spelling}", unit)) == (spelling, pytest.approx(si, rel=1e-12))
    assert read("2" + UNITS[unit, si].split("|")[0], unit) == pytest.approx(si, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("2", "write `x: 2 MPa`"),
        ("2 мПа", "is in the millipascal"),
        ("2 mpa", "`MPa` is the megapascal"),
        ("2 кг/см²", "mass against force"),
        ("2·105 МПа", "as a number"),
        ("1,2,3 МПа", "as a number"),
        ("12 34 МПа", "as a number"),
        ("2-3 МПа", "as a number"),
        ("2О МПа", "unknown unit"),
        ("1e999 МПа", "out of range"),
        ("900 МПа", "at most 500"),
        *((word, "as a number") for word in ("NaN", ".nan", "nan МПа", "inf", "-.inf", "∞", "null", "~")),
    ],
)
def test_refused_with_line_and_hint(text, said):
    error = error_of(calc, "x = given(MPa, max=500 MPa)", UK, files={"input.yaml": f"# data\nx: {text}"})
    assert (error.file, error.line) == ("input.yaml", 2)
    assert said in str(error)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a: 1\na: 2", "first given on line 1"),
        ("a: 1\nа: 2", "first given on line 1"),
        ("a: 1\nspam: 2", "one of: a, span"),
    ],
)
def test_a_duplicate_or_misspelt_input(text, said):
    error = error_of(calc, "a = given(1)\nspan = given(1)", files={"input.yaml": text})
    assert error.line == 2 and said in error.hints[0]


def test_an_input_set_twice():
    run = run_command("calc", DATA / "beam", "--set", "b=1 m", "--set", "b=2 m")
    assert run.returncode == 2 and "given twice" in run.stderr


@pytest.mark.parametrize(
    ("expression", "si"),
    [
        ("1 200 mm", 1.2),
        ("given(1\u00a0200.5 мм)", 1.2005),
        ("5 m – 2 m − 1 m", 2),
        ("2∙3 m", 6),
        ("2.1·10⁵ МПа", 2.1e11),
        ("2.1*10^5 MPa", 2.1e11),
        ("3 * 2×10^-3 m", 0.006),
        ("1.5е−3", 0.0015),
        ("12 / 2*10^3", 6000),
        ("2 кHм", 2000),
        ("2 кгс/см2", 2e4 * GRAVITY),
        ("1 if “С25/30” == «C25/30» else 0", 1),
    ],
)
def test_in_a_calculation(expression, si):
    assert calc(f"x = {expression}").si("x") == pytest.approx(si, rel=1e-12)


@pytest.mark.parametrize(
    ("expression", "said"),
    [("max(100 200)", "two readings"), ("[100 200 300]", "two readings"), ("1 / 2*10^3 m", "exponent")],
)
def test_ambiguous_in_a_calculation(expression, said):
    assert said in error_of(calc, f"x = {expression}").message


def test_look_alike_names():
    """The first of each pair is Latin, and the second Cyrillic."""
    worked = calc(
        """
        M = given(kN*m)
        a = given(1 m)
        x = 100
        P = М / а
        I = integrate(х^2, x, 0, 3)
        J = integrate(х^2, x, 0, 3) {closed_form}
        steel = lookup(table("t.csv").R_y, grade="А400С")
        """,
        after="Force {{ Р }}; {{ supplied(а) }}.",
        files={"input.yaml": "М: 6 kN*m\na: 5 m", "t.csv": "grade,R_у [MPa]\nA400C,365"},
        inputs={"а": "2 m"},
    )
    assert (worked.si("P"), worked["steel"]) == (3000, 365)
    assert worked["I"] == pytest.approx(9) and worked["J"] == pytest.approx(9)
    assert "Force 3 kN; True." in worked.text and not worked.result.warnings


def test_two_inputs_that_only_an_alphabet_tells_apart():
    assert "alphabets" in error_of(calc, "a = given(1)\nа = given(2)").message


def printed_date(text, front):
    worked = calc("x = 1", f"{front}\ntemplate: engineering", inputs={"document.date": text})
    return as_text(worked.note.composition.document.labels["{date}"])


@pytest.mark.parametrize(
    "text",
    [
        *"2026-03-15|15.03.2026|15.3.26|15/03/2026|15-03-2026|2026.03.15|15.03.2026 р.|15 березня 2026 року".split(
            "|"
        ),
        *"«15» березня 2026 р.|15 бер. 2026|15 March 2026|15. March 2026".split("|"),
        *"March 15, 2026|15th Mar 2026|15-Mar-26|2026-03-15 00:00:00".split("|"),
    ],
)
def test_dates(text):
    assert (printed_date(text, UK), printed_date(text, EN)) == ("15.03.2026", "2026-03-15")


def test_dates_that_are_doubtful_or_not_whole():
    assert printed_date("01/02/2026", UK) == "01.02.2026"
    assert printed_date("03/15/2026", EN) == "2026-03-15"
    assert printed_date("травень 2026", UK) == "травень 2026"
    assert "ambiguous" in error_of(printed_date, "01/02/2026", EN).message
    assert "no such date" in error_of(printed_date, "31.02.2026", UK).message


def test_the_title_page_takes_its_year_from_the_date():
    document = calc("x = 1", f"{UK}\ndate: 1 вересня 2019").note.composition.document
    assert as_text(document.title_page[-1][1]) == "2019"


def test_a_field_cut_short_by_a_hash_is_pointed_out():
    worked = calc("x = 1", files={"input.yaml": "document:\n  title: Beam #2\n  group: A  # a comment"})
    assert [warning.message for warning in worked.result.warnings] == ["`title` is cut short at `#`"]
