"""From a file to a folder that builds, or to a clear refusal."""

import base64
import io
import zipfile
from pathlib import Path

import pytest
from helpers import Worked, as_text, require_tool, run_command, write_project
from word_files import WordFile, course_work, p, png, table

import reportgen
from reportgen.diagnostics import Fault
from reportgen.document import tree
from reportgen.importing.importer import import_document


def imported(tmp_path, files):
    """The first file is the document."""
    write_project(tmp_path / "old", files)
    result = import_document(tmp_path / "new", tmp_path / "old" / next(iter(files)))
    assert result.errors == []
    return result


def names(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def note(tmp_path):
    return (tmp_path / "new" / "note.md").read_text(encoding="utf-8")


def kinds(result):
    return [loss.lost.kind for loss in result.losses]


def test_a_course_work_prints_with_its_own_numbers(tmp_path):
    data = course_work()
    assert imported(tmp_path, {"a.docx": data}).losses == []
    assert (tmp_path / "old" / "a.docx").read_bytes() == data
    worked = Worked(tmp_path / "new")
    for line in [
        "# ВСТУП",
        "Ціна 5 $ за {{ шт }}, пошта a@b, 2*3*4 <b> і площа 12 м2 [1].",
        "# 1 НАВАНТАЖЕННЯ",
        "# 1.2 Зусилля",
        "[Table 1.1 Навантаження]",
        "[Figure 1.1 Схема балки]",
        "$$M = \\frac{ql}{8},$$ (1.1)",
        "# А Креслення",
        "[Figure А.1 Перекриття]",
    ]:
        assert line.replace(" ", "") in worked.text.replace(" ", "").split("\n")


def test_neighbours_keep_their_own_captions_and_numbers(tmp_path):
    tables = [
        table(["a"] * 2),
        p("Table 1 – Second"),
        table(["b"] * 2),
        p("Table 2 – Third"),
        table(["c"] * 2),
    ]
    imported(tmp_path, {"a.docx": WordFile().saved(*tables, *map(p, ["1. one", "2. two", "1. anew"]))})
    blocks = Worked(tmp_path / "new").blocks
    captions = [as_text(block.caption or ()) for block in blocks if isinstance(block, tree.Table)]
    assert captions == ["", "Second", "Third"]
    assert [len(block.items) for block in blocks if isinstance(block, tree.ItemList)] == [2, 1]


@pytest.mark.slow
def test_a_course_work_builds_with_xelatex(tmp_path):
    require_tool("xelatex")
    imported(tmp_path, {"a.docx": course_work()})
    assert reportgen.build(tmp_path / "new", engine="latex", out=tmp_path / "out").pdf.is_file()


def test_the_command_lists_each_mark_with_its_line(tmp_path):
    old = '<w:r><w:object><o:OLEObject ProgID="Equation.DSMT4"/></w:object></w:r>'
    write_project(tmp_path, {"звіт.DOCX": WordFile().saved(p("Тут є формула", old, "у рядку 𓂀."))})
    done = run_command("new", "new", "--from", "звіт.DOCX", cwd=tmp_path)
    assert done.returncode == 0
    assert "note.md:5: not carried over: old equation\n" in done.stderr
    assert "note.md:5: not carried over: symbol `U+13080`\n" in done.stderr
    assert (
        "Тут є формула ==[не перенесено: формула старого редактора]== у рядку"
        in note(tmp_path).split("\n")[4]
    )


def _zipped(parts):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return buffer.getvalue()


OLD_OFFICE = b"\xd0\xcf\x11\xe0"
REFUSED = {
    "a.doc": (lambda: OLD_OFFICE, "save a copy as .docx"),
    "a.odt": (lambda: b"PK", "save a copy as .docx"),
    "a.rtf": (lambda: b"{\\rtf", "save a copy as .docx"),
    "a.pdf": (lambda: b"%PDF", "name a .docx, .md"),
    "renamed.docx": (lambda: OLD_OFFICE, "old .doc format"),
    "locked.docx": (lambda: OLD_OFFICE + "EncryptedPackage".encode("utf-16-le"), "password"),
    "cut.docx": (lambda: course_work()[:9000], "damaged"),
    "empty.docx": (lambda: b"", "damaged"),
    "other.docx": (lambda: _zipped({"a": ""}), "damaged"),
    "large.docx": (lambda: bytes(20_000_001), "larger than 20 MB"),
    "packed.docx": (lambda: _zipped({"a": bytes(50_000_001)}), "unpacks to more than 50 MB"),
    "entity.docx": (
        lambda: _zipped({"word/document.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
        "entities",
    ),
    "deep.docx": (
        lambda: _zipped({"word/document.xml": f"<a><body>{'<b>' * 5000}{'</b>' * 5000}</body></a>"}),
        "nested",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_says_why_and_leaves_no_folder(tmp_path, name):
    make, words = REFUSED[name]
    with pytest.raises(Fault) as refusal:
        imported(tmp_path, {name: make()})
    assert words in str(refusal.value.diagnostic()) and not (tmp_path / "new").exists()


def test_nothing_is_overwritten(tmp_path):
    write_project(tmp_path, {"new/mine.txt": "mine"})
    with pytest.raises(Fault, match="not empty"):
        imported(tmp_path, {"a.md": "Text."})
    assert names(tmp_path / "new") == ["mine.txt"]


def test_a_failed_write_leaves_no_folder(tmp_path, monkeypatch):
    opened = Path.open

    def open_until_full(path, *arguments, **options):
        if path == tmp_path / "new" / "note.md":
            raise OSError(28, "No space left on device")
        return opened(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", open_until_full)
    with pytest.raises(Fault, match="No space left"):
        imported(tmp_path, {"a.md": "![](img/a.png)", "img/a.png": png()})
    assert not (tmp_path / "new").exists()


def test_markdown_is_unchanged_and_takes_only_what_it_names(tmp_path):
    text = "---\nbibliography: refs.bib\n---\n\n![A](img/a%20b.png)\n\n{{< include _b.qmd >}}\n\n[@k] `![](no.png)`\n"
    files = {"a.qmd": text, "img/a b.png": png(), "_b.qmd": '<img src="c.png">', "c.png": png()}
    result = imported(
        tmp_path, files | {"refs.bib": "@book{k, title={T}}", "other.png": png(), "no.png": png()}
    )
    assert (note(tmp_path), result.losses) == (text, [])
    assert names(tmp_path / "new") == ["_b.qmd", "c.png", "img/a b.png", "note.md", "refs.bib"]


def test_files_from_outside_are_listed_and_only_pictures_are_taken(tmp_path):
    whole = (tmp_path / "old" / "b.png").as_posix()
    text = f"![](../img/a.png)\n\n![][b]\n\n![](../diary.txt)\n\n{{{{< include ../diary.txt >}}}}\n\n[b]: {whole}\n"
    result = imported(
        tmp_path, {"doc/a.md": text, "img/a.png": png(), "b.png": png(), "diary.txt": "private"}
    )
    assert names(tmp_path / "new") == ["note.md", "pictures/a.png", "pictures/b.png"]
    assert "![](pictures/a.png)" in note(tmp_path) and "[b]: pictures/b.png" in note(tmp_path)
    assert sum("from outside" in remark for remark in result.remarks) == 2
    assert kinds(result) == ["picture", "file"]


def test_each_included_note_gets_the_picture_beside_it(tmp_path):
    inside = "![](data:image/png;base64," + base64.b64encode(png(colour="red")).decode() + ")"
    files = {"a.md": f"![](x.png)\n\n{{{{< include b/b.md >}}}}\n\n{inside}", "b/b.md": "![](x.png)"}
    imported(tmp_path, files | {"x.png": png(), "b/x.png": png(colour="gold")})
    assert (tmp_path / "new" / "b" / "b.md").read_text(encoding="utf-8") == "![](b/x.png)"
    assert (tmp_path / "new" / "pictures" / "embedded.png").read_bytes() == png(colour="red")


def test_obsidian_attachments_are_found_by_name(tmp_path):
    files = {
        "notes/a.md": "![[plan.png|300]]\n\n![[Part]]\n",
        ".obsidian/app.json": "{}",
        "files/plan.png": png(),
    }
    result = imported(tmp_path, files | {"more/Part.md": "Embedded words, and a loop: ![[a]]"})
    assert names(tmp_path / "new") == ["note.md", "parts/Part.md", "pictures/plan.png"]
    assert "Embedded words" in Worked(tmp_path / "new").text and kinds(result) == ["file"]


@pytest.mark.parametrize(
    ("text", "kind", "printed"),
    [
        ("Write {{ 7*7 }} here.", "template code", "{{ 7*7 }}"),
        ("Write {% if a %} here.", "template code", "{% if a %}"),
        ("As in [@nobody].", "citation", "[@nobody]"),
        ("So $a \\unheard b$ holds.", "formula", "$a \\unheard b$"),
        ("See @fig:none.", "reference", "@fig:none"),
        ("See @fig:a.\n\n![Plan](gone.png){#fig:a}", "picture", "[Figure 1 Plan]"),
        ("![Plan](broken.png)", "picture", "[Figure 1 Plan]"),
    ],
)
def test_what_would_stop_the_build_becomes_a_mark(tmp_path, text, kind, printed):
    assert kinds(imported(tmp_path, {"a.md": text, "broken.png": b"no picture"})) == [kind]
    assert printed in Worked(tmp_path / "new").text


def test_a_fault_in_a_calculation_is_reported_and_left(tmp_path):
    text = "```calc\na = 1 m + 2 kg\n```\n\nIt is {{ a }}.\n"
    write_project(tmp_path, {"a.md": text})
    done = run_command("new", "new", "--from", "a.md", cwd=tmp_path)
    assert (done.returncode, note(tmp_path)) == (1, text)
    assert "note.md:2:" in done.stderr and "does not build yet" in done.stdout


REPORT = r"""\documentclass{extreport}
\usepackage[cp1251]{inputenc}
\usepackage{mine}
\graphicspath{{img/}}
\makeatletter \renewcommand{\section}{\@startsection{section}{1}{0pt}{1ex}{1ex}{}} \makeatother
\begin{document}
\begin{titlepage}\centering
Зразковий університет\\ \vspace{2cm}
{\Large на тему: <<Балка>>}\\
Виконав: Зразковий С.~Т.\\ \vfill Київ -- 2024
\end{titlepage}
\tableofcontents
\chapter*{Вступ}\addcontentsline{toc}{chapter}{Вступ}
Див. розділ~\ref{ch:main}, рис.~\ref{fig:my_plan}, табл.~\ref{tab:a} і~\eqref{eq:M} \cite[с.~5]{book}. % примітка
\input{parts/main}
\appendix
\chapter{Схеми}
\begin{tikzpicture}\draw (0,0) -- (1,1);\end{tikzpicture}

\begin{unheard}Слова всередині.\end{unheard}
\begin{thebibliography}{9}
\bibitem{book} Зразкова книга. 2020.
\end{thebibliography}
\end{document}
"""
CHAPTER = r"""\chapter{Розрахунок}\label{ch:main}
\begin{equation}\label{eq:M} M = \half q \end{equation}
\begin{figure}[h]\centering\includegraphics[width=0.5\textwidth]{plan}\caption{План}\label{fig:my_plan}\end{figure}
\begin{table}\caption{Дані}\label{tab:a}
\begin{tabular}{|l|r|}\hline \multicolumn{2}{|c|}{Обидва} \\ \hline перший & 2 \\ \hline\end{tabular}\end{table}
"""


def test_latex_is_converted(tmp_path):
    files = {
        "a.tex": REPORT.encode("cp1251"),
        "parts/main.tex": CHAPTER.encode("cp1251"),
        "img/plan.png": png(),
    }
    result = imported(tmp_path, files | {"mine.sty": r"\newcommand{\half}{\frac{1}{2}}"})
    text = note(tmp_path).replace("\u00a0", " ")
    for line in [
        "title: Балка",
        "author: Зразковий С. Т.",
        "# Вступ {-}",
        "Див. розділ @sec:main, рис. @fig:my_plan, табл. @tbl:a і @eq:M [@book, с. 5].",
        "# Розрахунок {#sec:main}",
        "$$M = \\frac{1}{2}q$$ {#eq:M}",
        "![План](img/plan.png){#fig:my_plan width=50%}",
        "Table: Дані {#tbl:a}",
        "# Схеми {.appendix}",
        "Слова всередині.",
    ]:
        assert f"\n{line}\n" in text
    assert kinds(result) == ["drawing", "environment"] and "\\draw (0,0)" in text
    assert "Зразкова книга. 2020." in Worked(tmp_path / "new").text
    assert "rename a.tex to note.tex" in result.remarks[0]


@pytest.mark.parametrize(
    ("latex", "kind", "kept"),
    [
        ("An {open brace.", "markup", "An {open brace."),
        (r"\input{gone}", "file", "gone"),
        (r"An \unheard{word}.", "command", r"\unheard{word}"),
        (r"\nocite{book}", "uncited source", "book"),
        (r"See \ref{none}.", "reference", "none"),
        (r"\begin{table}\caption{A lonely caption}\end{table}", "text", "A lonely caption"),
    ],
)
def test_latex_that_is_not_read_is_marked_and_the_rest_is_carried(tmp_path, latex, kind, kept):
    result = imported(
        tmp_path, {"a.tex": f"\\begin{{document}}\nBefore.\n\n{latex}\n\nAfter.\n\\end{{document}}"}
    )
    assert kinds(result) == [kind] and kept in note(tmp_path)
    assert "\nBefore.\n" in note(tmp_path) and "\nAfter.\n" in note(tmp_path)


def test_a_class_finds_its_picture_by_the_path_that_the_document_gives(tmp_path):
    latex = r"\documentclass{ours}\graphicspath{{img/}}\begin{document}Text.\end{document}"
    imported(
        tmp_path, {"a.tex": latex, "ours.cls": r"\def\logo{\includegraphics{logo}}", "img/logo.png": png()}
    )
    assert names(tmp_path / "new") == ["img/logo.png", "note.tex", "ours.cls"]


def test_latex_with_its_own_class_is_kept(tmp_path):
    latex = "\\documentclass{ours}\\begin{document}Текст записки \\input{one} \\includegraphics{../far}\\end{document}"
    files = {
        "doc/a.tex": latex.encode("cp1251"),
        "doc/ours.cls": "\\LoadClass{article}\\def\\logo{\\includegraphics{logo}}",
    }
    files |= {"doc/one.tex": "One.", "doc/old.tex": "Unused.", "doc/logo.png": png(), "far.png": png()}
    result = imported(tmp_path, files)
    assert names(tmp_path / "new") == ["logo.png", "note.tex", "one.tex", "ours.cls", "outside/far.png"]
    assert (tmp_path / "new" / "note.tex").read_bytes() == latex.replace("../", "outside/").encode("cp1251")
    assert "Kept as LaTeX" in result.remarks[0] and "from outside" in result.remarks[1]
