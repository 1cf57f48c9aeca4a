"""Small projects for tests, and what they print."""

import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import textwrap
import unicodedata
from contextlib import contextmanager
from pathlib import Path

import pytest
from calculator import assert_recomputes

from reportgen import ProjectError
from reportgen.building.pipeline import work_out
from reportgen.document import tree
from reportgen.mathematics.latex import latex_of

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
PROJECTS = ROOT / "projects"


HOSTILE = r"O'Neil & Co_50% {x} \input{a} #b <i> =1+1 {{ 7*7 }}"


def require_tool(name):
    if shutil.which(name) is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{name} is not installed")


def write_project(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else textwrap.dedent(content).encode())
    return folder


@contextmanager
def temporary_project(files):
    with tempfile.TemporaryDirectory() as name:
        yield write_project(Path(name), files)


def calc_note(code, front="language: en", after=""):
    """The first line of `code` is line 5 of the note, if the front matter is one line."""
    return f"---\n{front}\n---\n```calc\n{textwrap.dedent(code).strip()}\n```\n\n{after}\n"


class Worked:
    def __init__(self, folder, inputs=None):
        self.note = work_out(Path(folder), None, {name: str(value) for name, value in (inputs or {}).items()})
        self.result = self.note.calculation()
        self.steps = {step.name: step for step in self.result.steps}
        self.blocks = list(tree.walk_blocks(self.note.composition.document.blocks))

    def __getitem__(self, name):
        return self.result.values[name].value

    def si(self, name):
        return self.result.values[name].si

    def unit(self, name):
        return self.result.values[name].unit

    @property
    def equations(self):
        return [latex_of(block.formula) for block in self.blocks if isinstance(block, tree.Equation)]

    @property
    def tables(self):
        tables = (block for block in self.blocks if isinstance(block, tree.Table))
        return [[[as_text(cell.content) for cell in row] for row in t.head + t.body] for t in tables]

    @property
    def text(self):
        """The note as plain lines, with mathematics between dollar signs."""
        return "\n".join(filter(None, map(_block_text, self.blocks)))

    def assert_lines_recompute(self):
        printed = self.note.composition.lines
        lines = [
            (latex_of(line.substitution), latex_of(line.result)) for line in printed if line.substitution
        ]
        # The calculator takes no units, so it cannot follow `substitute=units`.
        lines = [line for line in lines if r"\text{" not in line[0]]
        for substitution, result in lines:
            assert_recomputes(substitution, result)
        return len(lines)


def as_text(inlines):
    parts = (
        f"${latex_of(item.formula)}$" if isinstance(item, tree.Math) else getattr(item, "text", "")
        for item in tree.walk_inlines(inlines)
    )
    return "".join(parts).replace("\u00a0", " ")


def _block_text(block):
    number = block.target.number if getattr(block, "target", None) else ""
    match block:
        case tree.Heading():
            return f"# {number} {as_text(block.content)}".replace("  ", " ")
        case tree.Paragraph():
            return as_text(block.content)
        case tree.Equation():
            return f"$${latex_of(block.formula)}$${block.ending}" + (f" ({number})" if number else "")
        case tree.Legend():
            return "where " + "; ".join(
                f"${latex_of(sign.formula)}$ {as_text(text)}" for sign, text in block.entries
            )
        case tree.Table() | tree.Figure():
            return f"[{type(block).__name__} {number} {as_text(block.caption or ())}]"
        case tree.Code():
            return block.text


def note(text, files=None, inputs=None, name="note.md"):
    with temporary_project({name: text, **(files or {})}) as folder:
        return Worked(folder, inputs)


def calc(code, front="language: en", after="", files=None, inputs=None):
    return note(calc_note(code, front, after), files, inputs)


def errors_of(action, *arguments, **keywords):
    with pytest.raises(ProjectError) as caught:
        action(*arguments, **keywords)
    return [item for item in caught.value.diagnostics if item.severity == "error"]


def error_of(action, *arguments, **keywords):
    errors = errors_of(action, *arguments, **keywords)
    assert len(errors) == 1, "\n".join(map(str, errors))
    return errors[0]


def run_command(*arguments, cwd=None, env=None):
    command = [sys.executable, "-m", "reportgen", *map(str, arguments)]
    environment = os.environ | (env or {})
    return subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", check=False
    )


def squeezed(text):
    # A font may map its semicolon back to the Greek question mark, which NFC undoes.
    return re.sub(r"\s+", "", unicodedata.normalize("NFC", text))


def workbook(rows, change=None):
    """An .xlsx file with these rows; `change` is given its sheet."""
    from openpyxl import Workbook

    book, buffer = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    if change:
        change(book.active)
    book.save(buffer)
    return buffer.getvalue()
