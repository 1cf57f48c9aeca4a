"""A stranger's Markdown project is data: its text stays text, and it reads and runs nothing."""

import pytest
from helpers import HOSTILE, Worked, calc, calc_note, error_of, errors_of, note, squeezed, write_project
from pdfs import Pdf

import reportgen
from reportgen.system.programs import find_program

SECRET = "TOPSECRET"


@pytest.mark.parametrize("template", ["dstu", "dstu-frame", "engineering"])
@pytest.mark.slow
def test_text_from_inputs_and_tables_stays_text(tmp_path, engine, template):
    quoted = "'" + HOSTILE.replace("'", "''") + "'"
    code = 'name = given(text)  # input\nt = table("t.csv")\nx = lookup(t.x, name=name)\nlabel = t.name[1]'
    files = {
        "note.md": calc_note(
            code,
            f"language: en\ntemplate: {template}",
            "# Head {{ name }}\n\nProse: {{ name }}. Field: {{ document.author }}.\n\n| a |\n|--|\n| Cell: {{ label }} |",
        ),
        "input.yaml": f"name: {quoted}\ndocument:\n  author: {quoted}\n  title: {quoted}",
        "t.csv": f"# source: {HOSTILE}\n# column x: {HOSTILE}\nname;x\n{HOSTILE};1",
        "a.tex": SECRET,
    }
    pdf = Pdf(reportgen.build(write_project(tmp_path / "p", files), engine=engine, out=tmp_path / "out").pdf)
    for place in ("Prose: ", "Field: ", "Cell: ", "Prepared by " * (template != "engineering")):
        assert pdf.has(place + HOSTILE), place
    assert pdf.metadata["Author"] == HOSTILE
    assert "49" not in pdf.text and SECRET not in pdf.text


def test_text_in_a_template_or_a_formula_stays_text(tmp_path, engine):
    markup = r'\input{a}#read("a")$x$]'
    template = f"""
        lists: {{dash: '{markup}'}}
        captions: {{dash: '{markup}'}}
        wording: {{where: '{markup}', table: '{markup}', page_column: '{markup}', contents: '{markup}'}}
        title_page: {{en: [{{text: 'Title \\input a #read("a")'}}]}}
    """
    front = f"language: en\ntemplate: own\nwords: {{w: '{markup}'}}"
    code = f"w = given('w')\nx = 2 * 1  # first\ny = 2 * x {{clause='{markup}'}}"
    text = calc_note(code, front, '# One\n\n- item $a = \\VAR{w}$ $\\text{ "); read("a") (" }$')
    project = write_project(tmp_path / "p", {"note.md": text, "own/template.yaml": template})
    pdf = Pdf(reportgen.build(project, engine=engine, out=tmp_path / "out").pdf)
    assert pdf.has(f"{markup} item") and pdf.has(r'Title \input a #read("a")') and pdf.has('read("a") ("')


@pytest.fixture
def stranger(tmp_path):
    """A project beside files that it must not read, with links to them."""
    outside = {"secret.md": SECRET, "secret.csv": f"x\n{SECRET}", "secret/template.yaml": "extends: dstu"}
    write_project(tmp_path, outside)
    project = tmp_path / "project"
    project.mkdir()

    def link(name, target):
        try:
            (project / name).symlink_to(tmp_path / target)
        except OSError:
            pytest.skip("this account may not make symbolic links")

    def refusal(text, links=None):
        for name, target in (links or {}).items():
            link(name, target)
        if "note.md" not in (links or {}):
            write_project(project, {"note.md": text.replace("ROOT", tmp_path.as_posix())})
        return str(errors_of(Worked, project)[0])

    return refusal


@pytest.mark.parametrize("path", ["../secret", "ROOT/secret", "a/../../secret", "..\\\\secret", "C:/secret"])
@pytest.mark.parametrize(
    "text",
    [
        '{% include "PATH.md" %}',
        '{% import "PATH.md" as m %}',
        '{% extends "PATH.md" %}',
        '{% include ["PATH" ~ ".md"] ignore missing %}',
        '```calc\nt = table("PATH.csv")\n```',
        "![a](PATH.md)",
        "---\ntemplate: PATH\n---\nText",
    ],
)
def test_no_path_leads_out(stranger, text, path):
    assert "outside the project folder" in stranger(text.replace("PATH", path))


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ('{% include "a.md" %}', {"a.md": "secret.md"}),
        ('{% include "A.MD" %}', {"a.md": "secret.md"}),
        ('{% include "up/secret.md" %}', {"up": "."}),
        ("![a](a.png)", {"a.png": "secret.md"}),
        ("---\ntemplate: own\n---\nText", {"own": "secret"}),
        ("Text", {"input.yaml": "secret.md"}),
        ("Text [@a]", {"sources.yaml": "secret.md"}),
        ("Text [@a]", {"a.bib": "secret.md"}),
        ("", {"note.md": "secret.md"}),
    ],
)
def test_no_link_leads_out(stranger, text, links):
    assert "outside the project folder" in stranger(text, links)


def test_a_library_name_is_not_a_path():
    assert "no table" in error_of(calc, 't = table("../../units/units")').message


@pytest.mark.parametrize(
    "expression",
    [
        "''.__class__.__mro__",
        "checks.__call__",
        "checks._function",
        "_piece.__self__",
        "self._TemplateReference__context",
        "self.x",
        "range.__globals__",
        "namespace().__class__",
        "'{0.__class__}'.format(1)",
        "'' | attr('__class__')",
        "([1] | map('abs')).gi_frame",
        "[checks] | map(attribute='_function') | first",
        "x._quotation",
        "document.author._marks",
        "cycler.__init__",
        "lipsum.__globals__",
    ],
)
def test_jinja_reaches_no_python_object(expression):
    error = error_of(calc, "x = 1", "author: A", after=f"{{{{ ({expression}) | string }}}}")
    assert error.file == "note.md"


@pytest.mark.parametrize("file", ["input.yaml", "sources.yaml", "own/template.yaml"])
def test_yaml_tags_are_refused(tmp_path, file):
    marker = tmp_path / "made"
    files = {"own/template.yaml": "", file: f"a: !!python/object/apply:os.mkdir ['{marker}']"}
    error = errors_of(note, "---\ntemplate: own\n---\nText [@a]", files)[0]
    assert "tags" in error.message and not marker.exists()


def test_python_files_do_not_run_unasked(tmp_path):
    code = f"import os\nos.mkdir({str(tmp_path / 'made')!r})\ndef own(*_): return 1"
    files = dict.fromkeys(("functions.py", "figures.py", "yaml.py", "own/template.py"), code)
    for line in ("x = own(1)", "figure f:\n    own(1)"):
        project = write_project(tmp_path / "p", files | {"note.md": calc_note(line)})
        assert "--allow-code" in str(error_of(reportgen.build, project, out=tmp_path / "out"))
    assert not (tmp_path / "made").exists()


TEX = [
    r"\input{a}",
    r"\include a",
    r"\csname input\endcsname",
    r"\catcode1=0",
    r"\def\a{\input b}\a",
    r"\write18{a}",
    r"\XeTeXpicfile a",
    r"\text{\input a}",
    r"\begin{input}a\end{input}",
    r"\begin{in{}put}a\end",
    r"\begin a\end",
    "^^5cinput a",
    "\\text{\\in\u00adput a}",
    "\\text{\\in\U000e0001put a}",
    "\\text{^\U000e0001^5cinput a}",
]


@pytest.mark.parametrize("tex", TEX)
def test_tex_outside_the_list_is_refused_wherever_mathematics_may_stand(tex):
    table = {"t.csv": f"# symbol y: {tex}\nx,y\n1,2"}
    for attempt in (
        lambda: note(f"${tex}$"),
        lambda: note(f"$${tex}$$"),
        lambda: note(f"---\ntitle: '${tex}$'\n---\nText"),
        lambda: calc(f'x = 1 {{symbol="{tex}"}}'),
        lambda: calc(f"x = 1  # a ${tex}$"),
        lambda: calc('y = lookup(table("t.csv").y, x=1) * 2', files=table),
        lambda: note(f"{{% set a = {tex!r} %}}$\\VAR{{a}}$"),
    ):
        assert "formula" in errors_of(attempt)[0].message


def test_a_forged_mark_joins_no_command():
    text = '{% set a = "\\ue0000\\ue001" %}`code` [@k] $$\\in\\VAR{a}put$$'
    assert "\\input" not in note(text, {"sources.yaml": "k: A book"}).equations[0]


def test_a_markdown_note_takes_no_tex_from_elsewhere(tmp_path):
    assert "cannot include" in errors_of(note, '{% include "a.tex" %}', {"a.tex": r"\input{b}"})[0].message
    files = {"note.md": "---\npreamble: \\input{b}\n---\nText", "amsmath.sty": r"\input{b}"}
    built = reportgen.build(write_project(tmp_path / "p", files), formats=["tex"], out=tmp_path / "out")
    assert r"\input{b}" not in built.tex.read_text(encoding="utf-8")
    assert not (built.tex.parent / "amsmath.sty").exists()


@pytest.mark.parametrize("engine", ["latex"], indirect=True)
def test_shell_escape_is_off_whatever_the_settings(tmp_path, engine, monkeypatch):
    monkeypatch.setenv("shell_escape", "t")
    text = r"\documentclass{article}\begin{document}escape=\the\shellescape\end{document}"
    pdf = Pdf(
        reportgen.build(
            write_project(tmp_path / "p", {"note.tex": text}), engine=engine, out=tmp_path / "o"
        ).pdf
    )
    assert "escape=0" in squeezed(pdf.text)


def test_a_program_in_the_current_folder_is_never_taken(tmp_path, monkeypatch):
    for name in ("xelatex", "xelatex.exe"):
        (tmp_path / name).touch(0o755)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", ".")
    assert find_program("xelatex") is None
