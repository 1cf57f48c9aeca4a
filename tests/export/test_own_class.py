"""LaTeX notes with a class of their own."""

import io
import os
import subprocess

import pytest
from formulas import uses_of_every_command
from helpers import error_of, note, require_tool, run_command, squeezed, write_project
from pdfs import Pdf
from PIL import Image

import reportgen

slow = pytest.mark.slow
T2A = r"\documentclass{article}\usepackage[T2A]{fontenc}\usepackage[utf8]{inputenc}\usepackage[ukrainian]{babel}"
ARTICLE = r"\documentclass{article}"
CALC = r"""\begin{calc}
h = given(400 mm)         # висота ґанку № 5, її є "межа" α ≤ 30°
R_кр = given(2 MPa)       # міцність
A = h^2 -> cm^2           # площа
check h <= 1 m            # габарит
\end{calc}
Площа \VAR{A}, $A = \VAR{A}$, \VAR{R_кр | named}."""
DEPARTMENT = r"""\ProvidesClass{kafedra}
\LoadClass{article}
\RequirePackage[T2A]{fontenc}
\RequirePackage[cp1251]{inputenc}
\newcommand\kafedra{Кафедра зразкових споруд}
"""
EPS = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 40 40\n0 0 moveto 40 40 lineto stroke\n%%EOF\n"


def document(preamble, text):
    """The text begins on line 3, if the preamble is one line."""
    return f"{preamble}\n\\begin{{document}}\n{text}\n\\end{{document}}\n"


def png():
    buffer = io.BytesIO()
    Image.new("RGB", (20, 20)).save(buffer, "PNG")
    return buffer.getvalue()


class Built:
    def __init__(self, folder, text, files=None):
        require_tool("xelatex")
        require_tool("pdflatex")
        project = write_project(folder / "p", {"note.tex": text, **(files or {})})
        self.result = reportgen.build(project, formats=["pdf", "tex"], out=folder / "out")
        self.pdf = Pdf(self.result.pdf)
        self.warnings = self.result.calculation.warnings
        self.program = "pdflatex" if "pdfTeX" in self.pdf.metadata["Producer"] else "xelatex"

    def has(self, text):
        """The T2A fonts have one glyph for the Latin i and the Ukrainian one."""
        return squeezed(text).replace("і", "i") in squeezed(self.pdf.text).replace("і", "i")


def exported(tmp_path, text, files=None):
    project = write_project(tmp_path / "p", {"note.tex": text, **(files or {})})
    return reportgen.build(project, formats=["tex"], out=tmp_path / "out").tex


@pytest.mark.parametrize(
    ("preamble", "style", "program"),
    [
        (T2A, "", "pdflatex"),
        (ARTICLE, "", "xelatex"),
        (ARTICLE + r"\usepackage[english,ukrainian]{babel}", "", "pdflatex"),
        (ARTICLE + r"\usepackage{ours}", r"\RequirePackage{amsmath, mathtext}", "pdflatex"),
        (ARTICLE + r"\usepackage{ours}", r"% \RequirePackage[T2A]{fontenc}", "xelatex"),
        (ARTICLE, r"\RequirePackage[T2A]{fontenc}", "xelatex"),
        (T2A + r"\usepackage{ours}", r"\RequirePackage{polyglossia}", "xelatex"),
        (T2A + r"\usepackage{ours}", r"\ifluatex\RequirePackage{fontspec}\fi", "pdflatex"),
        ("% !TeX program = xelatex\n" + T2A, "", "xelatex"),
        ("%!TEX TS-program = pdflatex\n" + ARTICLE, "", "pdflatex"),
        ("% !TEX program = lualatex\n" + ARTICLE, "", "xelatex"),
    ],
)
def test_the_program_is_the_one_that_the_note_was_written_for(preamble, style, program, tmp_path):
    tex = exported(tmp_path, document(preamble, "Текст"), {"ours.sty": style})
    assert tex.read_bytes().startswith(f"% !TEX program = {program}\n".encode())


@slow
@pytest.mark.parametrize(
    "preamble",
    [
        T2A + r"\usepackage{hyperref}\usepackage{cleveref}",
        r"\documentclass[twocolumn]{article}\usepackage[cp1251]{inputenc}",
        ARTICLE + r"\usepackage{mathtext}\usepackage[T2A,T1]{fontenc}\newcommand\square{S}",
    ],
)
def test_our_calculations_are_set_by_pdflatex(preamble, tmp_path):
    built = Built(tmp_path, document(preamble, r"\section{Ґанок \VAR{A}}" + "\n" + CALC))
    assert (built.program, built.warnings) == ("pdflatex", [])
    for text in (
        "Ґанок 1600 см²",
        "Міцність",
        "№",
        "її",
        '"межа"',
        "α",
        "≤",
        "°",
        "Площа 1600 см²",
        "МПа",
    ):
        assert built.has(text), built.pdf.text


@slow
def test_pdflatex_takes_every_command_in_a_description(tmp_path):
    uses = [use for use in uses_of_every_command() if "$" not in use]
    lines = "".join(f"a{i} = 1 # ${use}$ {{{{ {i} }}}}\n" for i, use in enumerate(uses))
    built = Built(tmp_path, document(T2A, f"\\begin{{calc}}\n{lines}\\end{{calc}}"))
    assert (built.program, built.warnings, built.has(str(len(uses) - 1))) == ("pdflatex", [], True)


@slow
@pytest.mark.parametrize("encoding", ["cp1251", "utf-8"])
def test_windows_1251_and_utf8_may_be_mixed(encoding, tmp_path):
    text = r"\kafedra. Розділ про ґанок \cite{a}. \input{old} \input{new}\bibliographystyle{unsrt}\bibliography{note}"
    files = {
        "kafedra.cls": DEPARTMENT.encode("cp1251"),
        "old.tex": "Старий роздiл i вiдомiсть.\r\n".encode("cp1251"),
        "new.tex": "Новий: x ≤ 5.\n" + CALC,
        "note.bib": "@misc{a, author={Сергій Зразковий}, title={Опір}}".encode("cp1251"),
    }
    built = Built(tmp_path, document(r"\documentclass{kafedra}", text).encode(encoding), files)
    assert (built.program, built.warnings) == ("pdflatex", [])
    for text in (
        "Кафедра зразкових споруд. Розділ про ґанок [1]. Старий розділ",
        "x ≤ 5",
        "1600 см²",
        "Зразковий",
    ):
        assert built.has(text), built.pdf.text
    run = ["pdflatex", "-interaction=batchmode", "-no-shell-escape", built.result.tex.name]
    assert subprocess.run(run, cwd=built.result.tex.parent, capture_output=True, check=False).returncode == 0


@slow
def test_a_greek_name_labels_its_formula_in_windows_1251(tmp_path):
    text = "\\begin{calc}\nσ_т = 2 MPa * 3\n\\end{calc}\nФормула \\eqref{eq:σ_т}."
    built = Built(tmp_path, document(r"\documentclass{kafedra}", text), {"kafedra.cls": DEPARTMENT})
    assert (built.program, built.warnings, built.has("Формула (1).")) == ("pdflatex", [], True)


def test_a_third_encoding_is_named_and_not_misread(tmp_path):
    text = document(ARTICLE + r"\usepackage[koi8-u]{inputenc}", "текст про балку").encode("koi8-u")
    error = error_of(exported, tmp_path, text)
    assert (error.line, "koi8-u" in error.message) == (1, True)


@slow
@pytest.mark.parametrize(
    ("preamble", "program"),
    [(ARTICLE, "xelatex"), (ARTICLE + r"\usepackage{unicode-math}", "xelatex"), (T2A, "pdflatex")],
)
def test_cyrillic_in_every_family_and_in_formulas(preamble, program, tmp_path):
    built = Built(tmp_path, document(preamble, r"\texttt{код} \textsf{шрифт} $R_{кр}$ $Q_ж ≤ 1$"))
    assert (built.program, built.warnings) == (program, [])
    assert all(map(built.has, ("код", "шрифт", "кр", "ж", "≤"))), built.pdf.text


@slow
@pytest.mark.parametrize("preamble", [T2A, ARTICLE])
def test_a_class_in_an_input_and_a_picture_with_a_point_in_its_name(preamble, tmp_path):
    text = (
        r"\input{setup.sty}" + "\nТекст " + r"\includegraphics{{a_0.3}.png} \ref{none}" + "\n\\end{document}"
    )
    setup = preamble + r"\usepackage{graphicx}\graphicspath{{img/}}\begin{document}"
    built = Built(tmp_path, text, {"setup.sty": setup, "img/a_0.3.png": png()})
    assert [(w.file, w.line, w.message) for w in built.warnings] == [
        ("note.tex", 2, "nothing is labelled `none`")
    ]
    assert built.has("Текст ??")


def test_a_body_that_takes_in_a_whole_document_late_is_still_a_body():
    files = {"plot.tex": r"\BLOCK{if false}\documentclass{standalone}\BLOCK{endif}Графік"}
    assert note("\\section{Дані}\n\\input{plot}", files, name="note.tex").note.project.form == "body"


@slow
def test_files_are_taken_in_as_tex_does(tmp_path):
    files = {
        "parts/a.tex": "First % no line end",
        "parts/b.tex": "second\n\\endinput\nnever",
        "c.tex": "Third",
    }
    text = "\\input{parts/a} and\n\\input parts/b\nstill.\\include{c}Last \\lstinputlisting{code/a.py}"
    built = Built(tmp_path, document(T2A + r"\usepackage{listings}", text), files | {"code/a.py": "pass"})
    assert [page.text.split("\n")[0] for page in built.pdf.pages] == [
        "First and second still.",
        "Third",
        "Last",
    ]
    assert built.has("pass")


@slow
def test_an_eps_picture_is_converted_for_pdflatex(tmp_path):
    require_tool("epstopdf")
    built = Built(tmp_path, document(T2A, r"Схема \includegraphics{img/line}"), {"img/line.eps": EPS})
    assert (built.program, built.warnings, len(built.pdf.pages[0].shapes)) == ("pdflatex", [], 1)


@slow
def test_the_authors_own_var_stays_the_authors(tmp_path):
    text = "\\begin{calc}\nx = 2 + 3\n\\end{calc}\n\\VAR{x} = \\BLOCK{print x}"
    assert Built(tmp_path, document(ARTICLE + r"\newcommand{\VAR}[1]{Var(#1)}", text)).has("Var(x) = 5")


def test_our_tags_may_be_provided_for_other_editors(tmp_path):
    tex = exported(tmp_path, document(ARTICLE + r"\providecommand{\VAR}[1]{?}", r"\VAR{100 + 23}"))
    assert "123" in tex.read_text(encoding="utf-8")


@slow
@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        (r"\cite{nobody}", "there is no source `nobody`"),
        (r"\label{x}\label{x}", "the label `x` is used twice"),
        ("знак 漢", "U+6F22"),
        (r"\par\\ далі", "no line here to end"),
        ("a_b далі", "Missing $"),
    ],
)
@pytest.mark.parametrize("preamble", [T2A, ARTICLE])
def test_what_tex_forgives_is_a_warning_at_its_line(preamble, faulty, words, tmp_path):
    built = Built(
        tmp_path,
        document(preamble, "\\input{part}\n\nУсього \\VAR{2 + 3}."),
        {"part.tex": f"Так\n\n{faulty} $ $\n"},
    )
    assert (built.warnings[0].file, built.warnings[0].line) == ("part.tex", 3), built.warnings
    assert words in built.warnings[0].message and built.has("5.")


@slow
@pytest.mark.parametrize(
    ("preamble", "text", "place", "words"),
    [
        (T2A + r"\usepackage{broken}", "Так", ("broken.sty", 2), r"pdfLaTeX: undefined command `\nosuch`"),
        (T2A + r"\usepackage{needy}", "Так", ("needy.sty", 2), "the package `nosuchpackage.sty`"),
        (T2A + r"\usepackage{late}", r"Так \late", ("late.sty", 2), r"undefined command `\nosuch`"),
        (r"\documentclass{nosuchclass}", "Так", ("note.tex", 1), "the class `nosuchclass.cls`"),
        (ARTICLE + r"\usepackage[klingon]{babel}", "Так", ("note.tex", 1), "language `klingon`"),
        (ARTICLE + r"\usepackage{fontspec}\setmainfont{No Such}", "Так", ("note.tex", 1), "font `No Such`"),
        (T2A, r"Так \includegraphics{img/none}", ("note.tex", 3), "no picture `img/none`"),
        (ARTICLE, r"Так \includegraphics{none.png}", ("note.tex", 3), "no picture `none.png`"),
        (T2A, "Так\n\\input{absent}\n\nНі", ("note.tex", 4), "no file `absent.tex`"),
        (T2A, "Так\n\n\\textbf{без кінця", ("note.tex", 5), "File ended"),
        (T2A, "\\cite{a}\n\\bibliographystyle{nosuch}\\bibliography{a}", ("note.tex", 4), "`nosuch.bst`"),
        (ARTICLE, r"\directlua{tex.print(1)}", ("note.tex", 3), "needs LuaLaTeX"),
        # TeX would get over these, but at the cost of a value.
        (T2A, r"\hspace{\VAR{2 + 3}} Так", ("note.tex", 3), "Illegal unit"),
        (T2A + r"\def\eat#1{}", "Так\n\n\\\\ a\n\\eat{\\VAR{2.5}}", ("note.tex", 5), "no line here"),
        (
            ARTICLE,
            "\\font\\old=cmr10\\relax\n\\begin{calc}\nx = 2 m {hide}\n\\end{calc}\nТакож \\old\\VAR{x}",
            ("note.tex", 7),
            "no glyph",
        ),
    ],
)
def test_an_error_is_named_at_the_users_line(preamble, text, place, words, tmp_path):
    files = {
        "broken.sty": "% ours\n\\nosuch\n",
        "late.sty": "% ours\n\\def\\late{\\nosuch}\n",
        "needy.sty": "% ours\n\\RequirePackage{nosuchpackage}\n\n\\relax\n",
        "a.bib": "@misc{a, title={A}}",
    }
    error = error_of(Built, tmp_path, document(preamble, text), files)
    assert ((error.file, error.line), words in error.message) == (place, True), str(error)
    assert "typst" not in str(error).lower() and "install TeX Live" not in str(error)


@slow
def test_a_calculation_that_tex_skips_is_pointed_out(tmp_path):
    (warning,) = Built(
        tmp_path, document(ARTICLE, "Text") + "\\begin{calc}\nx = 2 + 3\n\\end{calc}\n"
    ).warnings
    assert (warning.line, "not in the PDF" in warning.message) == (6, True)


@slow
def test_without_outline_fonts_the_text_is_still_text(tmp_path):
    built = Built(tmp_path, document(r"\pdfmapfile{}" + T2A, "Балка"))
    assert built.has("Балка") and "cm-super" in str(built.warnings[0])


@slow
def test_xelatex_stands_in_where_the_cyrillic_fonts_are_absent(tmp_path, monkeypatch):
    for name in ("TEXMFVAR", "VARTEXFONTS", "MFINPUTS"):
        monkeypatch.setenv(name, str(tmp_path / "empty"))
    built = Built(tmp_path, document(T2A, CALC))
    assert (built.program, built.pdf.has("Міцність")) == ("xelatex", True)
    assert "lacks the font" in built.warnings[0].message
    assert built.result.tex.read_bytes().startswith(b"% !TEX program = xelatex")


@slow
@pytest.mark.parametrize(
    ("text", "said"),
    [(document(T2A, "Так"), "pdfLaTeX is not installed"), (r"A \raisebox{1pt}{b}", "XeLaTeX")],
)
def test_without_tex_typst_is_not_offered_for_what_it_cannot_set(text, said, tmp_path):
    project = write_project(tmp_path / "p", {"note.tex": text})
    run = run_command("build", project, "--engine", "latex", cwd=tmp_path, env={"PATH": os.devnull})
    assert (run.returncode, said in run.stderr, "typst" in run.stderr.lower()) == (1, True, False), run.stderr


@slow
def test_pdflatex_has_no_shell_escape_either(tmp_path, monkeypatch):
    monkeypatch.setenv("shell_escape", "t")
    assert Built(tmp_path, document(T2A, r"escape=\the\pdfshellescape")).has("escape=0")


@slow
def test_the_frames_of_eskdx_are_drawn(tmp_path):
    built = Built(tmp_path, document(r"\documentclass[utf8]{eskdtext}\ESKDtitle{Балка}", "Текст"))
    assert (built.program, built.warnings, built.has("Формат")) == ("pdflatex", [], True)
