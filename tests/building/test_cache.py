"""Whatever is kept between builds must never show in the result."""

import json
import random
import re
import subprocess
import sys
import threading
from contextlib import closing

import pypdfium2
import pytest
from helpers import require_tool, run_command, write_project
from pypdf import PdfReader

import reportgen
from reportgen.building.builder import Builder
from reportgen.system import progress
from reportgen.system.progress import Progress

NOTE = """\
---
title: {title}
template: {template}
digits: {digits}
---
{more}# Балка {{#sec:beam}}

{words} у розділі @sec:beam, формула @eq:M, рисунок @fig:beam.[^a]

[^a]: Виноска.

```calc
L = given(6 m)                  # проліт
loads = table("loads.csv")
q = lookup(loads.q, kind="a")   # навантаження
M = q * L^2 / 8                 # момент
figure beam:                    # схема
    beam_scheme(L, q=q)         # {label}
    moment_diagram(curve(q * x * (L - x) / 2, x, 0, L))
```
"""
CHOICES = {
    "title": ["Перша", "Друга"],
    "template": ["dstu", "dstu-frame"],
    "digits": [4, 3],
    "more": ["", "# Вступна частина\n\n$$a = b$$ {#eq:z}\n\nДив. @eq:z.\n\n{{ page_break() }}\n\n"],
    "words": ["Коротко", "Дуже довго. " * 300],
    "label": ["Вага", "Сніг"],
    "L": ["6 m", "6000 mm", "7.25 m"],
    "q": ["12", "12.00", "13.37"],
}


def write_note(folder, chosen):
    files = {"input.yaml": f"L: {chosen['L']}\n", "loads.csv": f"kind,q [kN/m]\na,{chosen['q']}\n"}
    return write_project(folder, {"note.md": NOTE.format(**chosen), **files})


def first_choices():
    return {name: options[0] for name, options in CHOICES.items()}


def appearance(path):
    with closing(pypdfium2.PdfDocument(path.read_bytes())) as document:
        pages = [
            (hash(page.render().to_pil().tobytes()), page.get_textpage().get_text_range())
            for page in document
        ]
    reader = PdfReader(path)
    bookmarks = [(item.title, reader.get_destination_page_number(item)) for item in reader.outline]
    return pages, bookmarks, reader.metadata.title


def clean_build(project, engine, out):
    """In a new process, with an empty cache."""
    run = run_command(
        "build", project, "--engine", engine, "--out", out, env={"REPORTGEN_CACHE": str(out / "cache")}
    )
    assert run.returncode == 0, run.stderr
    return out / "beam.pdf"


@pytest.mark.slow
def test_a_kept_builder_equals_a_clean_build_over_random_edits(engine, tmp_path):
    rng, chosen = random.Random(1), first_choices()
    project = write_note(tmp_path / "beam", chosen)
    with closing(Builder(project, None, {}, engine, ["pdf", "tex"], tmp_path / "kept", False)) as builder:
        builder.make(Progress())
        for count, name in enumerate(rng.sample(list(CHOICES), len(CHOICES)) + rng.sample(list(CHOICES), 2)):
            builder.prepare()
            chosen[name] = rng.choice([option for option in CHOICES[name] if option != chosen[name]])
            write_note(project, chosen)
            made = builder.make(Progress())
            made.write()
            clean = clean_build(project, engine, tmp_path / str(count))
            assert appearance(made.build.pdf) == appearance(clean), name
            assert made.build.tex.read_bytes() == (clean.parent / "tex" / "beam.tex").read_bytes()


@pytest.mark.slow
def test_held_passes_equal_plain_ones_and_repeat_only_when_references_move(tmp_path):
    require_tool("xelatex")
    project = write_note(tmp_path / "beam", first_choices())
    with closing(Builder(project, None, {}, "latex", ["pdf", "tex"], tmp_path / "out", False)) as builder:
        passes = []
        for change in ({}, {"words": "Інакше"}, {"more": CHOICES["more"][1]}):
            write_note(project, first_choices() | change)
            made = builder.make(Progress())
            passes.append(builder._exporter.latex.passes)
            builder.prepare()
    assert passes[1] == 1 and min(passes[0], passes[2]) > 1
    made.write()
    for _ in range(3):
        subprocess.run(
            ["xelatex", "-halt-on-error", "beam"], cwd=made.build.tex.parent, capture_output=True, check=True
        )
    assert appearance(made.build.pdf) == appearance(made.build.tex.with_suffix(".pdf"))


@pytest.mark.slow
def test_a_damaged_cache_is_rebuilt_silently(engine, tmp_path, monkeypatch):
    monkeypatch.setenv("REPORTGEN_CACHE", str(tmp_path / "cache"))
    project = write_note(tmp_path / "beam", first_choices())
    first = reportgen.build(project, engine=engine, out=tmp_path / "out")
    expected = appearance(first.pdf)
    for damage in (
        lambda data: data[: len(data) // 2],
        lambda data: data[:40] + data[40:].replace(b"1", b"7"),
    ):
        entries = list((tmp_path / "cache").iterdir())
        assert len(entries) >= 2
        for entry in entries:
            entry.write_bytes(damage(entry.read_bytes()))
        assert reportgen.build(project, engine=engine, out=tmp_path / "out") == first
        assert appearance(first.pdf) == expected


def test_a_cache_that_cannot_be_written_does_no_harm(tmp_path, monkeypatch):
    project = write_note(tmp_path / "beam", first_choices())
    monkeypatch.setenv("REPORTGEN_CACHE", str(project / "note.md" / "cache"))
    assert reportgen.build(project, engine="typst", out=tmp_path / "out").pdf.is_file()


def test_an_unchanged_build_loads_nothing_heavy_and_any_change_ends_that(tmp_path):
    project, out = write_note(tmp_path / "beam", first_choices()), tmp_path / "out"

    def build(**options):
        return reportgen.build(project, engine="typst", out=out, **options)

    first = build()
    script = "import json, reportgen, sys; reportgen.build(sys.argv[1], engine='typst', out=sys.argv[2]); "
    loaded = subprocess.check_output(
        [sys.executable, "-c", script + "print(json.dumps([*sys.modules]))", project, out]
    )
    assert not {"numpy", "sympy", "pint", "matplotlib", "jinja2", "typst"} & set(json.loads(loaded))
    assert build() == first

    assert build(inputs={"L": "2 m"}).calculation.values["M"].value == 6
    assert build() == first and "54" in appearance(first.pdf)[0][2][1]
    first.pdf.write_bytes(b"not a PDF")
    assert build().pdf.read_bytes().startswith(b"%PDF")
    write_note(project, first_choices() | {"q": "24"})
    assert build().calculation.values["M"].value == 108


def test_timings_name_each_step(tmp_path):
    project = write_note(tmp_path / "beam", first_choices())
    run = run_command("build", project, "--engine", "typst", "--timings", cwd=tmp_path)
    steps = set(re.findall(r"\d s  (.*)", run.stderr))
    assert {"calculating", "drawing figures", "typesetting with Typst", "total"} <= steps


@pytest.mark.parametrize(("patience", "expected"), [(0, ["waiting..."]), (600, [])])
def test_only_a_long_step_is_announced(patience, expected, monkeypatch):
    monkeypatch.setattr(progress, "PATIENCE", patience)
    said, spoken = [], threading.Event()
    with Progress(lambda text: (said.append(text), spoken.set())).step("waiting"):
        spoken.wait(30 if expected else 0.05)
    assert said == expected
