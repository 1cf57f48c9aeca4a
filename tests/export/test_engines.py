import subprocess

import pytest
from helpers import DATA, calc_note, error_of, require_tool, run_command, write_project
from pdfs import MM, Pdf

import reportgen

HOSTILE = r"O'Neil & Co_50% {x} \input{a} #b <i> =1+1 {{ 7*7 }} ^^5c ~ $"


def build(folder, files, **options):
    return reportgen.build(write_project(folder / "note", files), out=folder / "out", **options)


def test_the_sample(engine, tmp_path):
    result = reportgen.build(DATA / "beam", engine=engine, out=tmp_path)
    pdf = Pdf(result.pdf)
    assert (result.engine, result.pdf.name, result.calculation.passed) == (engine, "beam.pdf", True)
    assert all(
        pdf.has(text) for text in ("0,2636", "За формулою (2.1) потрібно 12,56 см²", "Коваленко О. І.")
    )
    chars = next(page.chars for page in pdf.pages if "Відносний момент" in page.text)
    for before, comma, after in zip(chars, chars[1:], chars[2:], strict=False):
        if comma["text"] == "," and before["text"].isdigit() and after["text"].isdigit():
            assert after["x0"] - comma["x1"] < 0.5


@pytest.mark.slow
def test_a_failed_check_is_printed_and_gives_status_3(engine, tmp_path):
    run = run_command("build", DATA / "beam", "--engine", engine, "--set", "M=200 kN*m", cwd=tmp_path)
    assert run.returncode == 3
    assert "check single failed" in run.stderr
    assert Pdf(tmp_path / "build" / "beam" / "beam.pdf").has("Умова не виконується")


def test_text_from_an_input_stays_text(engine, tmp_path):
    files = {
        "note.md": calc_note('t = given(text) # a text\nu = given(["a"])', after="{{ t }}\n\n$x = \\VAR{t}$")
    }
    pdf = Pdf(build(tmp_path, files, engine=engine, inputs={"t": HOSTILE, "document.author": HOSTILE}).pdf)
    assert pdf.pages[0].text.replace("\n", " ").count(r"\input{a}") == 1
    assert pdf.has(HOSTILE)
    assert "49" not in pdf.text


@pytest.mark.parametrize("text", ["Text 漢 here.", "Text $x_{漢}$ here."])
def test_a_letter_that_the_fonts_lack_stops_the_build(text, engine, tmp_path):
    error = error_of(build, tmp_path, {"note.md": f"# Title\n\n{text}"}, engine=engine)
    assert (error.line, "U+6F22" in error.message) == (3, True)


@pytest.mark.slow
def test_a_formula_that_the_engine_refuses_is_reported_at_its_line(engine, tmp_path):
    error = error_of(build, tmp_path, {"note.md": "Fine $a$.\n\nBad $a^$.\n\nFine."}, engine=engine)
    assert (error.file, error.line) == ("note.md", 3)


def test_an_empty_note_builds(engine, tmp_path):
    assert Pdf(build(tmp_path, {"note.md": ""}, engine=engine).pdf).pages


@pytest.mark.slow
def test_with_no_fonts_installed_the_bundled_one_is_used(engine, tmp_path):
    run = run_command(
        "build", DATA / "beam", "--engine", engine, "--out", tmp_path, env={"REPORTGEN_FONTS": ""}
    )
    assert run.returncode == 0, run.stderr
    pdf = Pdf(tmp_path / "beam.pdf")
    assert pdf.has("Вихідні дані")
    assert "STIX" in pdf.pages[0].chars[0]["fontname"]


@pytest.mark.slow
def test_the_exported_folder_compiles_with_plain_xelatex(tmp_path):
    require_tool("xelatex")
    result = reportgen.build(DATA / "stress", formats=["tex"], out=tmp_path)
    assert result.pdf is None
    for _ in range(2):
        subprocess.run(
            ["xelatex", "-interaction=batchmode", result.tex.name],
            cwd=result.tex.parent,
            check=True,
            capture_output=True,
        )
    assert "??" not in Pdf(result.tex.with_suffix(".pdf")).text


def test_a_department_overrides_the_page_from_its_own_template(engine, tmp_path):
    files = {
        "note.md": "---\ntemplate: ours\nlayout:\n  text: {indent: 15}\n---\n# Розділ\n\nТекст.",
        "ours/template.yaml": "extends: dstu\npage: {left: 3 см}\nwording: {contents: План}\n"
        "title_page: {uk: [{text: Наша кафедра}]}",
    }
    pdf = Pdf(build(tmp_path, files, engine=engine).pdf)
    assert (pdf.pages[0].text, pdf.has("ПЛАН")) == ("Наша кафедра", True)
    assert pdf.pages[2].lines[-1]["x0"] * MM == pytest.approx(45, abs=0.5)


@pytest.mark.parametrize(
    ("front", "words"),
    [
        ("template: dtsu", "did you mean `dstu`?"),
        ("layout: {page: {lefft: 3}}", "did you mean `left`?"),
        ("layout: {page: {left: 150}}", "less than 80 mm"),
    ],
)
def test_a_bad_layout_is_refused(front, words, tmp_path):
    error = error_of(build, tmp_path, {"note.md": f"---\n{front}\n---\n"})
    assert (error.line, words in str(error)) == (2, True)
