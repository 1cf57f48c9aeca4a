"""Runs every example in the documentation, a page at a time, in a folder of its own.

A block marked `file=` or `append=` is written there. A `calc`, `markdown` or `latex` block is a note, and a
`yaml` block its front matter; a `text` block after one holds lines that `calc` must print.
"""

import json
import re
import shlex

import pytest
from click.testing import CliRunner
from helpers import ROOT, calc_note, run_command
from markdown_it import MarkdownIt

import reportgen
from reportgen.cli import commands
from reportgen.units.spelling import parse_unit

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run_note(folder, kind, content):
    text = {"calc": calc_note(content), "yaml": f"---\n{content}---\nText."}.get(kind, content)
    path = folder / ("note.tex" if kind == "latex" else "note.md")
    path.write_text(text, encoding="utf-8")
    reportgen.build(folder, engine="typst", formats=["tex" if "documentclass" in text else "pdf"])
    printed = CliRunner().invoke(commands, ["calc", str(folder)])
    path.unlink()
    assert printed.exit_code == 0, printed.output
    return printed.output


def run_console(folder, content):
    for command, *expected in (part.splitlines() for part in content.split("$ reportgen ")[1:]):
        run = run_command(*shlex.split(command), cwd=folder)
        status = (
            1
            if "error:" in "".join(expected)
            else 3
            if "FAILED" in "".join(expected) and not command.startswith("diff")
            else 0
        )
        assert run.returncode == status, run.stderr
        assert set(expected) <= set((run.stdout + run.stderr).splitlines()), run.stdout + run.stderr


def assert_same_keys(example, actual):
    assert example.keys() == actual.keys()
    assert example["values"].items() <= actual["values"].items()
    assert example["checks"][0].keys() == actual["checks"][0].keys()
    assert example["steps"][0] in actual["steps"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
@pytest.mark.slow
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    printed = ""
    for fence in (
        token for token in MarkdownIt().parse(page.read_text(encoding="utf-8")) if token.type == "fence"
    ):
        kind, _, target = fence.info.partition(" ")
        if target:
            mode, _, name = target.partition("=")
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            with (tmp_path / name).open({"file": "w", "append": "a"}[mode], encoding="utf-8") as file:
                file.write(fence.content)
        elif kind == "text":
            assert set(fence.content.splitlines()) <= set(printed.splitlines()), printed
        elif kind == "console":
            run_console(tmp_path, fence.content)
        elif kind == "python":
            exec(fence.content, {})
        elif kind == "json":
            assert_same_keys(json.loads(fence.content), reportgen.calculate("beam").to_json())
        elif kind != "sh":
            assert kind in ("calc", "markdown", "latex", "yaml")
            printed = run_note(tmp_path, kind, fence.content)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, anchor in re.findall(
        r"\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)",
        re.sub(r"`!\[[^`]*`", "", page.read_text(encoding="utf-8")),
    ):
        headings = re.findall(
            r"(?m)^#+ (.*)", (page.parent / name if name else page).read_text(encoding="utf-8")
        )
        assert not anchor or anchor in [heading.lower().replace(" ", "-") for heading in headings], (
            name,
            anchor,
        )


def test_the_listed_units_exist():
    table = (ROOT / "docs" / "units.md").read_text(encoding="utf-8").split("| Kind |")[1].split("\n\n")[0]
    words = " ".join(re.findall(r"`([^`]*)`", table)).split()
    assert len([parse_unit(word) for word in words]) > 100
