"""The quick way through XeLaTeX: held processes, and the references of the build before."""

from __future__ import annotations

import datetime
from contextlib import closing, suppress

from reportgen.diagnostics import Fault
from reportgen.export.latex.engine import (
    JOB,
    MOST_PASSES,
    Job,
    find_xelatex,
    finished_run,
    run_tex,
    seconds_for,
)
from reportgen.export.latex.held import BEGIN, HeldPass
from reportgen.export.latex.programs import XELATEX
from reportgen.export.latex.verdict import strictly
from reportgen.export.source import ExportedSource
from reportgen.project.load import Project
from reportgen.system import cache


class LatexRunner:
    def __init__(self) -> None:
        self.passes = 0  # of the last build that went the quick way
        self._held: list[HeldPass] = []
        self._expected: tuple[str, str, datetime.date, dict[str, bytes]] | None = None
        self._references: bytes | None = None

    @property
    def is_waiting(self) -> bool:
        return bool(self._held)

    def compile(self, source: ExportedSource, project: Project) -> bytes:
        # The author's own preamble may read files that change, so it cannot be read ahead.
        if find_xelatex() and source.has_our_preamble and (pdf := self._quickly(source, project)):
            return pdf
        # The plain way also finds the cause of a failure, with nothing kept that could be to blame.
        return strictly(run_tex(Job(XELATEX, source, source.text.encode())), source, project)

    def anticipate(self, source: ExportedSource, project: Project) -> None:
        """Start the processes for a source of which only the preamble is known yet."""
        program = find_xelatex()
        if program and source.has_our_preamble:
            self._expected = (program, source.text.partition(BEGIN)[0], source.date, _fonts_of(source))
            if self._references is None:
                self._references = cache.load("references", project.files.folder) or b""
            self.prepare()

    def prepare(self) -> None:
        """Have two processes waiting, on the guess that the preamble stays the same."""
        if self._expected is None or self._references is None:
            return
        if self._held and self._held[0].started_for != self._expected[1:3]:
            self.close()
        with suppress(OSError, Fault):
            while len(self._held) < 2:
                self._held.append(HeldPass(*self._expected))
            if self._held[0].references is None:
                self._held[0].begin(self._references)

    def close(self) -> None:
        while self._held:
            self._held.pop().close()

    def _quickly(self, source: ExportedSource, project: Project) -> bytes | None:
        self.anticipate(source, project)
        body, fonts = source.text.partition(BEGIN)[2], _fonts_of(source)
        others = {name: data for name, data in source.files.items() if name not in fonts}
        for count in range(1, MOST_PASSES + 1):
            self.passes = count
            if not self._held:
                self.prepare()
            if not self._held:
                break
            with suppress(OSError), closing(self._held.pop(0)) as held:
                if held.references is None:
                    held.begin(self._references or b"")
                held.start_body(body, others)
                if not held.succeeded(seconds_for(source)):
                    break
                self._references = (held.folder / f"{JOB}.aux").read_bytes()
                if self._references == held.references:
                    cache.store(self._references, "references", project.files.folder)
                    return strictly(finished_run(held.folder, XELATEX, 0), source, project)
        self._references = b""
        return None


def _fonts_of(source: ExportedSource) -> dict[str, bytes]:
    return {name: data for name, data in source.files.items() if name.startswith("fonts/")}
