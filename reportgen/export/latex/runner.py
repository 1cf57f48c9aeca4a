"""The quick way through XeLaTeX: held processes, and the references of the build before."""

from __future__ import annotations

from contextlib import closing

from reportgen import cache
from reportgen.export.latex.engine import JOB, MOST_PASSES, checked_pdf, compile_latex, find_xelatex
from reportgen.export.latex.held import BEGIN, HeldPass
from reportgen.export.source import ExportedSource
from reportgen.project.load import Project


class LatexRunner:
    def __init__(self) -> None:
        self.passes = 0  # of the last build that went the quick way
        self._held: list[HeldPass] = []
        self._last: tuple[str, str, dict[str, bytes], bytes] | None = None

    def compile(self, source: ExportedSource, project: Project) -> bytes:
        program = find_xelatex()
        # The author's own preamble may read files that change, so it cannot be read ahead.
        if program and source.has_our_preamble and (pdf := self._quickly(program, source, project)):
            return pdf
        # The plain way also finds the cause of a failure, with nothing kept that could be to blame.
        return compile_latex(source, project.files)

    def prepare(self) -> None:
        """Start the processes for the next build, on the guess that its preamble is the same."""
        if self._last:
            program, preamble, fonts, references = self._last
            self._fill(program, preamble, fonts)
            if self._held[0].references is None:
                self._held[0].begin(references)

    def close(self) -> None:
        while self._held:
            self._held.pop().close()

    def _fill(self, program: str, preamble: str, fonts: dict[str, bytes]) -> None:
        if self._held and self._held[0].preamble != preamble:
            self.close()
        while len(self._held) < 2:
            self._held.append(HeldPass(program, preamble, fonts))

    def _quickly(self, program: str, source: ExportedSource, project: Project) -> bytes | None:
        preamble, _, body = source.text.partition(BEGIN)
        fonts = {name: data for name, data in source.files.items() if name.startswith("fonts/")}
        others = {name: data for name, data in source.files.items() if name not in fonts}
        key = ("references", project.files.folder)
        references = self._last[3] if self._last else cache.load(*key) or b""
        for self.passes in range(1, MOST_PASSES + 1):
            try:
                if not self._held or self._held[0].preamble != preamble:
                    self._fill(program, preamble, fonts)
                with closing(self._held.pop(0)) as held:
                    if held.references is None:
                        held.begin(references)
                    held.start_body(body, others)
                    if not held.succeeded():
                        return None
                    references = (held.folder / f"{JOB}.aux").read_bytes()
                    if references == held.references:
                        pdf = checked_pdf(held.folder, project.files)
                        self._last = (program, preamble, fonts, references)
                        cache.store(references, *key)
                        return pdf
            except OSError:
                return None
        return None
