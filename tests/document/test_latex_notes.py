import io

import pytest
from helpers import error_of, note, require_tool, write_project
from pdfs import Pdf
from PIL import Image

import reportgen
from reportgen.document import tree

BODY = r"""\newcommand{\strength}{f_{cd}}
\section{Data}\label{data}
% \VAR{commented}
\input{parts/values}
We get \VAR{d} and $\strength = \frac{{\VAR{d}}}{2}$ in section~\ref{data},
see \eqref{eq:d}, \eqref{own} and Table~\ref{tab:t}.
\begin{align}
  a &= 1 \label{own} \\
  b &= 2
\end{align}
\begin{table}
  \caption{Rows}\label{tab:t}
  \begin{tabular}{lr}
    n & value \\ \hline
    \BLOCK{for i in range(2)}
    \VAR{i} & \VAR{d * i} \\
    \BLOCK{endfor}
  \end{tabular}
\end{table}
"""
VALUES = {
    "parts/values.tex": "\\begin{calc}\nh = given(400 mm) # depth\nd = h - 30 mm # effective depth\n\\end{calc}\n"
}
WHOLE = r"""\documentclass[a4paper,12pt]{article}
\begin{document}
\section{Розрахунок для \VAR{h}}\label{sec:a}
\begin{calc}
h = given(400 mm)   # висота
a = given(30 mm)    # захисний шар
k = 2 {hide}        # коефіцієнт
d = h - k * a       # робоча висота
check d <= h        # межа
figure f:           # переріз
    rectangular_section(h, h)
\end{calc}
За формулою~\eqref{eq:d} у розділі~\ref{sec:a} маємо $d = \VAR{d}$; рисунок~\ref{fig:f}. MORE

\VAR{checks()}
\end{document}
"""


def build(tmp_path, text, files=None, engine="latex"):
    if engine == "latex":
        require_tool("xelatex")
    project = write_project(tmp_path / "note", {"note.tex": text, **(files or {})})
    return Pdf(reportgen.build(project, engine=engine, out=tmp_path / "out").pdf)


def test_a_body_becomes_the_same_tree_as_markdown():
    worked = note(BODY, VALUES, name="note.tex")
    assert (
        r"We get 370 mm and $f_{cd} = \frac{{370\ \text{mm}}}{2}$ in section 1, see (1.1), (1.2) and Table 1.1."
        in worked.text
    )
    assert worked.equations[-2:] == [
        rf"\begin{{aligned}} {row} \end{{aligned}}" for row in ("a & = 1", "b & = 2")
    ]
    assert worked.tables == [[["n", "value"], ["0", "0 mm"], ["1", "370 mm"]]]
    assert (worked.steps["d"].file, worked.steps["d"].line) == ("parts/values.tex", 3)


def test_a_body_builds_on_both_engines(engine, tmp_path):
    assert build(tmp_path, BODY, VALUES, engine).has("Table 1.1 — Rows")


@pytest.mark.slow
def test_raw_tex_and_a_preamble_need_xelatex(tmp_path):
    text = "% ---\n% preamble: \\newcommand\\ours[1]{<#1>}\n% ---\nFirst.\n\nA \\ours{\\VAR{2 + 3}} b.\n"
    error = error_of(build, tmp_path, text, engine="typst")
    assert (error.line, error.message.startswith("only XeLaTeX")) == (6, True)
    assert build(tmp_path, text).has("A <5> b.")


@pytest.mark.parametrize(
    ("faulty", "words"),
    [
        ("and \\nosuchcommand{x} here", "undefined command `\\nosuchcommand`"),
        ("and $\\nosuchsign$ here", "undefined command `\\nosuchsign`"),
        ("and \\VAR{nothing} here", "unknown name `nothing`"),
        ("and } here", ""),
    ],
)
@pytest.mark.parametrize("form", ["body", "whole"])
@pytest.mark.slow
def test_an_error_is_reported_at_the_line_of_the_users_file(form, faulty, words, tmp_path):
    text = (
        BODY + "\nSome text\n" + faulty + "\n"
        if form == "body"
        else WHOLE.replace("MORE", "\nтекст\n" + faulty)
    )
    error = error_of(build, tmp_path, text, VALUES)
    assert (error.file, error.line) == ("note.tex", text[: text.index(faulty)].count("\n") + 1), str(error)
    assert words in error.message


def test_an_unknown_label_is_an_error_in_a_body():
    error = error_of(note, "Some text\nand \\ref{nowhere} here\n", name="note.tex")
    assert (error.line, error.message) == (2, "nothing is labelled `nowhere`")


def test_a_whole_document_keeps_its_own_class(tmp_path):
    own = {"ours.sty": "\\newcommand\\hello{Привіт}"}
    pdf = build(
        tmp_path,
        WHOLE.replace("\\begin{document}", "\\usepackage{ours}\n\\begin{document}").replace(
            "MORE", "\\hello"
        ),
        own,
    )
    assert len(pdf.pages) <= 2
    for text in (
        "1 Розрахунок для 400 мм",
        "За формулою (1) у розділі 1 маємо",
        "340 мм; рисунок 1. Привіт",
        "Table 2: Результати перевірок",
    ):
        assert pdf.has(text), pdf.text


def test_a_whole_document_cannot_use_typst(tmp_path):
    assert "needs XeLaTeX" in error_of(build, tmp_path, WHOLE, engine="typst").message


def test_a_missing_package_is_reported_where_it_is_asked_for(tmp_path):
    error = error_of(
        build,
        tmp_path,
        WHOLE.replace("\\begin{document}", "\\usepackage{nosuchpackage}\n\n\\begin{document}"),
    )
    assert (error.line, "nosuchpackage.sty" in error.message) == (2, True)


HABITS = r"""\section{Схема}\addcontentsline{toc}{section}{Схема}
<<Лапки>> "--- тире, \No 5, м\textsuperscript{2}, {\small малий} \cite{x}.
\paragraph{Абзац.} Текст.
\begin{itemize}
\item[$M$] момент;
\item опір.
\end{itemize}
\begin{align} a &= b \\[2mm] c &= d \end{align}
\begin{equation}\begin{split} p &= q \\ r &= s \end{split}\end{equation}
\begin{table}\caption{Стиснута}\small
\resizebox{\textwidth}{!}{%
\begin{tabular}{ll} А & Б \\ \hline 1 & 2\footnote{У клітинці.} \end{tabular}%
}\end{table}
\begin{longtable}{ll}
\caption{Довга} \\ В & Г \\ \hline \endfirsthead
\multicolumn{2}{r}{Далі} \\ В & Г \\ \endhead
3 & 4 \\
\end{longtable}
\begin{figure}\begin{center}\includegraphics[scale=0.5]{dot}\end{center}\caption{Схема}\end{figure}
\begin{thebibliography}{9}
\bibitem{y} Друге~джерело.
\bibitem{x} Автор. \emph{Назва}.
\end{thebibliography}
"""


def square_picture():
    buffer = io.BytesIO()
    Image.new("RGB", (200, 200)).save(buffer, "PNG", dpi=(254, 254))
    return {"dot.png": buffer.getvalue()}


def test_common_habits_keep_their_content():
    worked = note(HABITS, square_picture(), name="note.tex")
    for text in (
        "«Лапки» — тире, № 5, м2, малий [1].",
        "\nАбзац. Текст.",
        "$M$ момент;",
        "[Table 1.1 Стиснута]",
    ):
        assert text in " ".join(filter(None, worked.text.split(" ")))
    assert worked.text.endswith("1. Автор. Назва.\n2. Друге джерело.")
    assert worked.equations[0] == r"\begin{aligned} a & = b \\ c & = d \end{aligned}"
    assert worked.tables[1] == [["В", "Г"], ["3", "4"]]
    figure = next(block for block in worked.blocks if isinstance(block, tree.Figure))
    assert figure.picture.width == pytest.approx(10)


@pytest.mark.slow
def test_common_habits_build_on_both_engines(engine, tmp_path):
    pdf = build(tmp_path, HABITS, square_picture(), engine)
    assert pdf.has("У клітинці.") and pdf.has("— опір") and not pdf.has("момент; опір")


def test_what_a_template_cannot_do_is_refused_at_its_line():
    error = error_of(note, "\\section{Data}\\label{data}\n\nSee\n\\pageref{data}\n", name="note.tex")
    assert (error.line, "template" in error.message) == (4, True)


def test_a_tag_is_the_number_of_its_formula():
    assert "See (7).\n$$a$$ (7)" in note(r"See \eqref{x}. \[ a \tag{7} \label{x} \]", name="note.tex").text


@pytest.mark.slow
def test_a_formula_with_a_command_that_we_lack_needs_xelatex(tmp_path):
    text = (
        "% ---\n% preamble: \\newcommand\\twice[1]{#1#1}\n% ---\n\\[ \\twice{7} +\n  \\raisebox{1pt}{8} \\]\n"
    )
    error = error_of(build, tmp_path, text, engine="typst")
    assert (error.line, error.column, "`\\raisebox`" in error.message) == (5, 3, True)
    assert build(tmp_path, text).has("77 + 8")


def with_preamble(preamble, text, files=None):
    return note(f"% ---\n% preamble: {preamble}\n% ---\n{text}\n", files, name="note.tex")


def test_the_files_of_a_preamble_define_macros_that_win_over_ours():
    files = {
        "mine.sty": "\\newcommand\\R{R_y} % \\renewcommand\\R{}\n\\input{mine.sty}",
        "defs.tex": r"\def\N{N_{Ed}}",
    }
    worked = with_preamble(r"\usepackage[x]{bm, mine}\input{defs}", r"\[ \R + \N + \Z \]", files)
    assert worked.equations == [r"R_{y} + N_{Ed} + \mathbb{Z}"]


@pytest.mark.parametrize(
    ("preamble", "formula"),
    [
        (r"\usepackage{physics}", r"\braket{a}{b}"),
        (r"\usepackage{chemformula}", r"\ch{H2O}"),
        (r"\usepackage{siunitx}", r"\SI{1.234}{\kilo\newton}"),
        (r"\NewDocumentCommand\R{o}{R}", r"\R[1]"),
        (r"\newcommand\N[1]{\ifx#1\empty a\else b\fi}", r"\N{c}"),
        (r"\makeatletter\def\Z{\my@z}", r"\Z"),
    ],
)
def test_xelatex_gets_as_typed_what_the_preamble_defines_in_its_own_way(preamble, formula):
    assert with_preamble(preamble, rf"\[ {formula} \]").equations == [formula]


def test_a_body_that_loads_siunitx_builds_without_tex(tmp_path):
    text = (
        "% ---\n% preamble: \\usepackage{siunitx}\n% ---\n\\[ q = \\SI{1.5}{\\kilo\\newton\\per\\metre} \\]\n"
    )
    assert build(tmp_path, text, engine="typst").has("kN/m")


def test_a_cyrillic_preamble_for_pdflatex_builds(tmp_path):
    preamble = "\\usepackage[T2A]{fontenc}\n\\usepackage[utf8]{inputenc}\n\\begin{document}"
    assert build(tmp_path, WHOLE.replace("\\begin{document}", preamble)).has("Розрахунок для")
