"""Runs TeX: with a time limit, and as many passes as the references need."""

from __future__ import annotations

import calendar
import datetime
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from reportgen.diagnostics import Fault
from reportgen.export.latex.companions import Trouble, run_companions
from reportgen.export.latex.log import Log, read_log
from reportgen.export.latex.programs import XELATEX, Program
from reportgen.export.source import ExportedSource, lay_out
from reportgen.system.limits import patient
from reportgen.system.programs import OutOfTime, run_program

# Our own TeX has no loops, and a first run may have fonts to index and packages to fetch.
OUR_TEX_SECONDS, AUTHORS_TEX_SECONDS = 300, 20
MOST_PASSES = 5
JOB = "note"
_READ_BACK = (".aux", ".toc", ".lof", ".lot", ".out", ".bbl")
_MADE_FONT = re.compile(rb"mktex(?:tfm|pk): .* successfully generated")


class EngineUnusable(Fault):
    """The installation is at fault and not the note, so another engine may do."""


def find_xelatex() -> str | None:
    return XELATEX.find()


def tex_command(path: str, halts: bool = True) -> list[str]:
    options = ["-interaction=nonstopmode", "-no-shell-escape", "-file-line-error"]
    return [path, *options, *(["-halt-on-error"] if halts else []), f"{JOB}.tex"]


def tex_environment(date: datetime.date) -> dict[str, str]:
    """With the note's date in place of the clock, the same source gives the same bytes."""
    seconds = max(0, calendar.timegm(date.timetuple()))
    dated = {"SOURCE_DATE_EPOCH": str(seconds), "FORCE_SOURCE_DATE": "1"}
    return dated | {"max_print_line": "10000", "MKTEXTFM": "0", "openout_any": "p"}


def seconds_for(source: ExportedSource) -> float:
    return AUTHORS_TEX_SECONDS if source.has_authors_tex else OUR_TEX_SECONDS


@dataclass(frozen=True)
class Job:
    program: Program
    source: ExportedSource
    tex: bytes
    encoding: str = "utf-8"
    makes_fonts: bool = False  # TeX Live has the T2A fonts only as programs for METAFONT
    goes_on_after: Callable[[Log], bool] | None = None  # errors; with none, TeX halts at the first


@dataclass
class Run:
    log: Log
    has_failed: bool
    pdf: bytes | None
    last_words: str  # of a program that failed with no error in its log
    troubles: list[Trouble] = field(default_factory=list)

    @property
    def is_clean(self) -> bool:
        return not (self.has_failed or self.log.lost)


def run_tex(job: Job) -> Run:
    """From nothing, in a folder of its own."""
    path = job.program.find()
    if path is None:
        raise EngineUnusable(
            f"{job.program.name} is not installed", "`reportgen doctor` tells what to install"
        )
    with TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as name:
        folder, before, troubles = Path(name), None, []
        lay_out(job.source.files | {f"{JOB}.tex": job.tex}, folder)
        for count in range(MOST_PASSES):
            run = finished_run(folder, job.program, _run_pass(path, folder, job), job.encoding)
            if run.has_failed and not (run.pdf and job.goes_on_after and job.goes_on_after(run.log)):
                break
            if count == 0 and job.source.has_authors_tex:
                troubles = run_companions(folder, JOB, job.encoding)
            after = [item.read_bytes() for item in sorted(folder.rglob("*")) if item.suffix in _READ_BACK]
            if after == before:
                break
            before = after
        run.troubles = troubles
        return run


def finished_run(folder: Path, program: Program, status: int, encoding: str = "utf-8") -> Run:
    log, output, errors = (
        _bytes_of(folder / name).decode(encoding, errors="replace")
        for name in (f"{JOB}.log", "output.txt", "errors.txt")
    )
    pdf = _bytes_of(folder / f"{JOB}.pdf")
    is_whole = pdf.rstrip().endswith(b"%%EOF")
    if pdf and not is_whole and not status:
        hint = f"make room on the disk that holds `{folder.parent}`"
        raise Fault(f"{program.name} wrote only a part of the PDF", hint)
    said = [line for line in (errors or log or output).splitlines() if line.strip()]
    last_words = next((line for line in said if "fatal" in line), said[-1] if said else "it gave no reason")
    return Run(
        read_log(log or output + errors, status != 0), status != 0, pdf if is_whole else None, last_words
    )


def _run_pass(path: str, folder: Path, job: Job) -> int:
    command = tex_command(path, halts=job.goes_on_after is None)
    environment = tex_environment(job.source.date) | ({"MKTEXTFM": "1"} if job.makes_fonts else {})
    deadline = time.monotonic() + patient(OUR_TEX_SECONDS)
    while True:
        try:
            return run_program(command, job.program.name, seconds_for(job.source), folder, **environment)
        except OSError as error:
            raise EngineUnusable(
                f"{job.program.name} does not start: {error.strerror}",
                "`reportgen doctor` tells what to install",
            ) from None
        except OutOfTime:
            # The fonts that it has made are kept, so the next try gets further.
            if time.monotonic() > deadline or not _MADE_FONT.search(_bytes_of(folder / "errors.txt")):
                raise
            for name in (f"{JOB}{ending}" for ending in _READ_BACK if ending != ".bbl"):
                (folder / name).unlink(missing_ok=True)


def _bytes_of(path: Path) -> bytes:
    return path.read_bytes() if path.is_file() else b""
