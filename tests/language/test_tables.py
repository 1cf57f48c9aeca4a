import pytest
from helpers import calc, error_of

FILES = {
    "steel.csv": """\
        # source: Sample code, table 1
        # column grade: steel
        grade,t [mm],R [MPa]
        C245,2..20,240
        C245,>20..30,230
        C255,2..3.9,-
        C255,4..10,250
        """,
    "grid.csv": "# cells: z [kN]\nx [m];y=0;y=10\n0;0;10\n2;4;30\n4;8;-\n",
}


def with_tables(code, **keywords):
    return calc('steel = table("steel.csv")\ngrid = table("grid.csv")\n' + code, files=FILES, **keywords)


@pytest.mark.parametrize(
    ("t", "strength"), [("2 mm", 240), ("2 cm", 240), ("0.1 m * 0.2", 240), ("20.1 mm", 230)]
)
def test_lookup_by_key_and_range(t, strength):
    assert with_tables(f'R = lookup(steel.R, grade="C245", t={t})')["R"] == strength


def test_lookup_cites_the_source_and_the_keys():
    text = with_tables('R = lookup(steel.R, grade="С255", t=5 mm) # strength').text
    assert r"Strength $R = 250\ \text{MPa}$ (Sample code, table 1: steel С255, $t = 5\ \text{mm}$)." in text


def test_lookup_of_a_row():
    worked = with_tables('row = lookup(steel, grade="C255", t=5 mm)\nx = 2 * row.R')
    assert (worked["row"], worked["row.R"], worked["x"]) == ("C255", 250, 500)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ('lookup(steel.R, grade="C385", t=5 mm)', ["C385 is not in table `steel.csv`", "it has C245, C255"]),
        ('lookup(steel.R, grade="C245", t=31 mm)', ["31 mm is not in", "2..20 mm, >20..30 mm"]),
        ('lookup(steel.R, grade="C255", t=3 mm)', ["empty cell", "steel.csv"]),
        ('lookup(steel.R, grade="C245")', ["several rows", "`t=`"]),
        ('lookup(steel.R, grade="C245", t=5)', ["holds a length"]),
        ('lookup(steel.Ry, grade="C245")', ["did you mean `R`?"]),
        ("interpolate(grid.z, x=5 m, y=0)", ["grid.csv", "from 0 m to 4 m", "never extrapolated"]),
        ("interpolate(grid.z, x=3 m, y=5)", ["empty cell"]),
        ("interpolate(grid.z, x=1 m)", ["several rows"]),
    ],
)
def test_a_value_off_the_table(call, words):
    error = error_of(with_tables, f"v = {call}")
    assert all(part in str(error) for part in words), str(error)


def test_interpolation_shows_its_neighbours_and_its_arithmetic():
    worked = with_tables("z = interpolate(grid.z, x=500 mm, y=10)")
    assert worked["z"] == 15
    assert worked.steps["z"].substitution == r"10 + (30 - 10) \cdot \frac{0.5 - 0}{2 - 0}"
    assert r"between $z(0\ \text{m}) = 10\ \text{kN}$ and $z(2\ \text{m}) = 30\ \text{kN}$" in worked.text


def test_interpolation_in_two_arguments():
    worked = with_tables("z = interpolate(grid.z, x=1.5 m, y=2)")
    # The bilinear weights of the corners 0, 4, 10 and 30.
    assert worked["z"] == pytest.approx(0.75 * 0.8 * 4 + 0.25 * 0.2 * 10 + 0.75 * 0.2 * 30)
    assert worked.assert_lines_recompute() == 3


def test_a_point_of_the_table_needs_no_neighbour():
    assert with_tables("z = interpolate(grid.z, x=4 m, y=0)")["z"] == 8


def test_an_interpolation_inside_a_formula_is_worked_out_first():
    worked = with_tables("v = 2 * interpolate(grid.z, x=1 m, y=0)")
    assert worked.equations[-2].startswith("z = 0 + (4 - 0)")
    assert worked.equations[-1] == r"v = 2 \cdot z = 2 \cdot 2 = 4\ \text{kN}"


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("a,b\n1,2,5\n", 2, "3 cells"),
        ("a,b\n1,2\n2,3\n3,4O\n", 4, "cannot read `4O`"),
        ("a,b [kNN]\n1,2\n", 1, "unknown unit"),
        ("a,a\n1,2\n", 1, "same name"),
        ("a,b=1\n1,2\n", 1, "# cells"),
    ],
)
def test_a_bad_table_is_refused_at_its_line(text, line, words):
    error = error_of(calc, 't = table("t.csv")', files={"t.csv": text})
    assert (error.file, error.line) == ("t.csv", line)
    assert words in str(error)


def test_arrays_compute_by_element_and_sum_term_by_term():
    worked = calc(
        "t = [20 mm, 3 cm]\ng = [10 kN/m^3, 20 kN/m^3] * t -> kPa\nq = sum(g)\nn = count(t)\nlast = t[n]"
    )
    assert (worked["g"], worked["n"], worked["last"]) == ([0.2, 0.6], 2, 30)
    assert (worked.steps["q"].formula, worked.steps["q"].substitution) == (r"\sum g", "0.2 + 0.6")


def test_a_range_includes_its_end():
    assert calc("x = range(0.1, 0.4, 0.1)")["x"] == [0.1, 0.2, 0.3, 0.4]


def test_a_load_collection():
    worked = calc("""
        table loads:                                  # loads
            column item
            column q_n -> kPa {total, working}
            column gamma
            column q_d = q_n * gamma {total}
            row ["tile", "screed"], [20 kN/m^3, 18 kN/m^3] * [0.01 m, 0.05 m], 1.2
            subtotal "Floor" as g_n, g_d
            row "Slab", 3 kPa, 1.1
            subtotal "Structure"
            total "All" as q_n, q_d
        x = sum(loads.q_d)
    """)
    assert [worked[name] for name in ("g_n", "g_d", "q_n", "q_d", "x")] == pytest.approx(
        [1.1, 1.32, 4.1, 4.62, 4.62]
    )
    assert worked.tables[0][1] == ["Tile", r"$20 \cdot 0.01$", "0.2", "1.2", "0.24"]
    assert [row[-1] for row in worked.tables[0][3:]] == ["1.32", "3.3", "3.3", "4.62"]


def test_rows_get_digits_until_the_total_is_their_printed_sum():
    worked = calc(
        'table t:\n    column n\n    column x = 1 / 3 {total, decimals=1}\n    row range(1, 12)\n    total "Sum"'
    )
    *rows, total = (float(row[1]) for row in worked.tables[0][1:])
    assert total == 4
    assert abs(sum(rows) - total) <= 0.1


def test_a_column_can_run_across_the_top():
    worked = calc(
        "table t:\n    column a\n    column k {across}\n    column p = a * k\n    row [1, 2], 10\n    row [1, 2], 20"
    )
    assert worked.tables[0] == [
        ["$a$", "$k$ = 10", "$k$ = 20"],
        ["", "$p$", "$p$"],
        ["1", "10", "20"],
        ["2", "20", "40"],
    ]
