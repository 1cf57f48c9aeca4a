"""Whatever runs away ends with a message. The commands run under a cap on memory, where the system has one."""

import io
import os
import subprocess
import sys
import time
from contextlib import suppress

import pytest
from helpers import calc, calc_note, error_of, errors_of, note, write_project
from PIL import Image

import reportgen
from reportgen.diagnostics import Fault
from reportgen.drawing.catalogue import stock_drawings
from reportgen.system import limits, programs

CAPPED = """
import contextlib
with contextlib.suppress(ImportError, ValueError):
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
from reportgen.cli import main
main()
"""
ALIASES = "a: &a [x, x]\n" + "".join(
    f"{new}: &{new} [{f'*{old}, ' * 9}]\n" for old, new in zip("abcdefghijk", "bcdefghijkl", strict=True)
)


def run_capped(tmp_path, files, *options):
    command = [
        sys.executable,
        "-c",
        CAPPED,
        "build",
        write_project(tmp_path / "p", files),
        "--out",
        tmp_path / "out",
        *options,
    ]
    environment = os.environ | {"REPORTGEN_PATIENCE": "0.3", "OPENBLAS_NUM_THREADS": "1"}
    run = subprocess.run(
        command, env=environment, capture_output=True, encoding="utf-8", timeout=100, check=False
    )
    assert run.returncode == 1 and "Traceback" not in run.stderr, run.stderr
    assert not (tmp_path / "out").exists()
    return run.stderr


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"note.md": calc_note("x = 9^9^9^9")}, "note.md:5:8: error: the result is too large"),
        ({"note.md": calc_note("f(x) = x * 9^9^9^9 {closed_form}")}, "too large for a closed form"),
        ({"note.md": "{{ 9 ** (9 ** (9 ** 9)) }}"}, "note.md:1:1: error: the result is too large"),
        ({"note.md": '{% include "a.md" %}', "a.md": '{% include "note.md" %}'}, "includes itself"),
        ({"note.md": "Text", "input.yaml": ALIASES}, "input.yaml:2:8: error: YAML aliases"),
    ],
)
@pytest.mark.slow
def test_the_classic_bombs(tmp_path, files, said):
    assert said in run_capped(tmp_path, files)


@pytest.mark.parametrize("engine", ["latex"], indirect=True)
@pytest.mark.parametrize("loop", [r"\def\a{\a}\a", r"\loop\message{again and again}\iftrue\repeat"])
@pytest.mark.slow
def test_an_endless_tex_loop(tmp_path, engine, loop):
    text = rf"\documentclass{{article}}\begin{{document}}{loop}\end{{document}}"
    assert "XeLaTeX did not finish in 6 seconds" in run_capped(
        tmp_path, {"note.tex": text}, "--engine", engine
    )


@pytest.mark.slow
def test_an_endless_macro_in_a_latex_body(tmp_path):
    assert "error:" in run_capped(tmp_path, {"note.tex": r"\def\a{\a x\a}\a"})


@pytest.mark.parametrize(
    "text",
    [
        "{% for a in range(9999) %}{% for b in range(9999) %}{% endfor %}{% endfor %}",
        "{% for a in range(10 ** 9) %}{% endfor %}",
        "{% for a in [1] recursive %}{{ loop(range(9999)) if loop.depth < 4 }}{% endfor %}",
        "{% macro m(n) %}{{ m(n - 1) ~ m(n - 1) if n }}{% endmacro %}{{ m(50) }}",
        "{{ 'a' * 10 ** 10 }}",
        "{{ 'a' | center(10 ** 10) }}",
        "{{ 'a'.ljust(10 ** 10) }}",
        "{{ '%9999999999d' % 1 }}",
        "{{ '%*d' | format(10 ** 10, 1) }}",
        "{{ ('a' * 99999) | replace('a', 'b' * 99999) }}",
        "{{ range(99999) | join('b' * 99999) }}",
        "{{ [1] | batch(10 ** 10, 0) | list }}",
        "{% for a in range(9999) %}" + "word " * 999 + "{% endfor %}",
        *(
            "{% set n = namespace(a=START) %}{% for i in range(99) %}{% set n.a = STEP %}{% endfor %}{{ n.a }}".replace(
                "START", start
            ).replace("STEP", step)
            for start, step in [
                ("'a'", "n.a ~ n.a"),
                ("'a'", "n.a + n.a"),
                ("1", "[n.a, n.a]"),
                ("1", "dict(a=n.a, b=n.a)"),
                ("9", "n.a * n.a"),
            ]
        ),
        "{{ " + "(" * 3000 + "1" + ")" * 3000 + " }}",
        "{% if 1 %}" * 200 + "{% endif %}" * 200,
        "{{ " + "'a' " * 200,
    ],
    ids=lambda text: text[-60:],
)
@pytest.mark.slow
def test_jinja_that_would_explode(text):
    assert "seconds" not in error_of(note, text).message


@pytest.mark.parametrize(
    ("text", "files", "said"),
    [
        ("word\n" * 500_000, {}, "larger than 2 MB"),
        ("word " * 5000, {}, "line is longer"),
        ("{% for a in range(600) %}{{ page_break() }}{% endfor %}", {}, "prints more than"),
        ("$" + "{" * 40 + "}" * 40 + "$", {}, "nested more than 32"),
        ("> " * 30 + "lost", {}, "nested"),
        ("Text", {"input.yaml": "a: " + "[" * 50 + "]" * 50}, "nested more than 20"),
        (calc_note("x = " + "(" * 50 + "1" + ")" * 50), {}, "nested more than 30"),
        (calc_note("x = range(1, 1e9)"), {}, "within 10000"),
        (calc_note("x = 1 m^999"), {}, "too large"),
        (calc_note('t = table("t.csv")'), {"t.csv": "a,b,c\n" * 70_000}, "more than 200000 cells"),
    ],
    ids=lambda value: str(value)[:20],
)
@pytest.mark.slow
def test_stated_limits(text, files, said):
    assert said in error_of(note, text, files).message


def test_a_picture_of_too_many_pixels():
    buffer = io.BytesIO()
    Image.new("1", (9000, 9000)).save(buffer, "PNG")
    assert "million pixels" in error_of(note, "![a](a.png)", {"a.png": buffer.getvalue()}).message


NESTED_CHOICE = """
    choose a in range(1, 9999) {otherwise=last}:
        choose b in range(1, 9999) {otherwise=last}:
            check a + b < 0
"""


@pytest.mark.slow
def test_a_calculation_that_takes_too_long_stops_at_its_line(monkeypatch):
    calc("x = 1 m")
    monkeypatch.setattr(limits, "STEP_SECONDS", 1)
    error = error_of(calc, NESTED_CHOICE)
    assert error.message == "the calculation takes more than 1 seconds" and error.line in (5, 6, 7)


@pytest.mark.slow
def test_a_drawing_that_takes_too_long(tmp_path, monkeypatch):
    def endless(canvas):
        while canvas:
            pass

    monkeypatch.setitem(stock_drawings(False), "endless", endless)
    monkeypatch.setattr(limits, "STEP_SECONDS", 3)
    project = write_project(tmp_path / "p", {"note.md": calc_note("figure f:\n    endless()")})
    error = errors_of(reportgen.build, project, formats=["tex"], out=tmp_path / "out")[0]
    assert error.message.startswith("drawing the figures takes more than") and error.line in (5, 6)


@pytest.mark.slow
def test_work_that_swells_is_stopped(monkeypatch):
    monkeypatch.setattr(limits, "MOST_MEMORY", 20_000_000)
    kept = []
    with pytest.raises(Fault, match="GB of memory"), limits.limited("the work", "", 60):
        while len(kept) < 500_000:
            kept.append(b"x" * (1000 + sum(range(2000)) % 2))


@pytest.mark.slow
def test_a_program_that_writes_without_end_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(programs, "MOST_WRITTEN", 1_000_000)
    with pytest.raises(Fault, match="has written more than 1 MB"):
        programs.run_program([sys.executable, "-c", "while True: print('x')"], "it", 60, tmp_path)


def test_work_that_swallows_the_first_stop_gets_another():
    end = time.monotonic() + 30
    with pytest.raises(Fault, match="takes more than"), limits.limited("the work", "", 0.1):
        with suppress(BaseException):
            while time.monotonic() < end:
                pass
        while time.monotonic() < end:
            pass
