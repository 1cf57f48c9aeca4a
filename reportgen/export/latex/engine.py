"""Runs XeLaTeX: with a time limit, as many passes as the references need, and its log read closely."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path

from reportgen.diagnostics import Fault
from reportgen.export.source import ExportedSource
from reportgen.layout.glyphs import missing_glyph
from reportgen.project.files import ProjectFiles

TIME_LIMIT = 120
MOST_PASSES = 5
JOB = "note"


class EngineUnusable(Fault):
    """The installation is at fault and not the note, so another engine may do."""


def find_xelatex() -> str | None:
    return shutil.which("xelatex")


def compile_latex(source: ExportedSource, folder: Path, files: ProjectFiles) -> bytes:
    """Compile in `folder`, which holds the source as note.tex with its files."""
    program = find_xelatex()
    if program is None:
        raise EngineUnusable(
            "XeLaTeX is not installed", "install TeX Live or MiKTeX, or build with `--engine typst`"
        )
    references = folder / f"{JOB}.aux"
    before = None
    for _ in range(MOST_PASSES):
        log = _run_pass(program, folder, source)
        after = references.read_bytes() if references.exists() else b""
        if after == before:
            break
        before = after
    if missing := re.search(r"Missing character: There is no (.)", log):
        raise missing_glyph(missing[1], files)
    if not (folder / f"{JOB}.pdf").is_file():
        raise EngineUnusable("XeLaTeX wrote no PDF", "build with `--engine typst`")
    return (folder / f"{JOB}.pdf").read_bytes()


def _run_pass(program: str, folder: Path, source: ExportedSource) -> str:
    command = [
        program,
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "-file-line-error",
        f"{JOB}.tex",
    ]
    try:
        run = subprocess.run(
            command,
            cwd=folder,
            env=os.environ | {"max_print_line": "10000", "MKTEXTFM": "0"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=TIME_LIMIT,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise Fault(f"XeLaTeX did not finish in {TIME_LIMIT} seconds", "try `--engine typst`") from None
    except OSError as error:
        raise EngineUnusable(
            f"XeLaTeX does not start: {error.strerror}", "build with `--engine typst`"
        ) from None
    log_file = folder / f"{JOB}.log"
    log = (log_file.read_bytes() if log_file.is_file() else run.stdout + run.stderr).decode(
        "utf-8", "replace"
    )
    if run.returncode:
        raise _failure(log, run.stderr.decode("utf-8", "replace"), source)
    return log


def _failure(log: str, errors: str, source: ExportedSource) -> Fault:
    error = re.search(rf"^(?:!|\S*{JOB}\.tex:(\d+):|\S+\.\w+:\d+:) (.*?)\.?$", log, re.MULTILINE)
    message = error[2] if error else (errors or log).strip().rpartition("\n")[2] or "it gave no reason"
    starts = [line for line in source.origins if error and error[1] and line <= int(error[1])]
    if not starts or re.search(r"File `.*\.(sty|cls)' not found", message):
        hint = "install the packages that the README lists, or build with `--engine typst`"
        return EngineUnusable(f"XeLaTeX cannot start the document: {message}", hint)
    return Fault(f"XeLaTeX: {message}", "check the LaTeX written here", span=source.origins[max(starts)])
