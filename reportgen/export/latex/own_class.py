"""Typesets a note that has a class of its own, with the program that it was written for."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

from reportgen.diagnostics import Fault, Report
from reportgen.export.latex.companions import eps_as_pdf
from reportgen.export.latex.complaints import Complaints
from reportgen.export.latex.engine import JOB, Job, Run, run_tex
from reportgen.export.latex.guest import GuestSource, write_guest
from reportgen.export.latex.guest_support import support_files
from reportgen.export.latex.programs import PDFLATEX, XELATEX, Program, choose_program
from reportgen.export.latex.recoding import recoder_for
from reportgen.export.latex.verdict import forgivingly, is_forgivable
from reportgen.layout.setter import Setter
from reportgen.project.encoding import TEX_ENDINGS, tex_text
from reportgen.project.latex_sources import LatexSources
from reportgen.project.load import Project
from reportgen.system.limits import within_limits
from reportgen.system.progress import Progress

_SIGNS_OF_PDFTEX = re.compile(
    r"t2aenc\.def|(?:ukraine|russian)b\.ldf|inputenc Error|pdftex\.def|Undefined control sequence\.\n.*\\pdf"
)
_NEEDS_XETEX = "Fatal Package fontspec Error"


class OwnClass:
    def __init__(self, setter: Setter, project: Project, report: Report, progress: Progress) -> None:
        self.setter = setter
        self.project = project
        self.report = report
        self.progress = progress
        self.sources = LatexSources(project.files, project.body)
        self.choice = choose_program(self.sources)

    def typeset(self) -> tuple[Job, bytes]:
        job, run = self._with_pdflatex() if self.choice.program is PDFLATEX else self._with_xelatex()
        assert isinstance(job.source, GuestSource)
        return job, forgivingly(
            run, job.source, Complaints(job.program, job.source, self.project), self.report
        )

    def job(self, program: Program) -> Job:
        with self.progress.step("laying out"), within_limits("the layout"):
            source = write_guest(self.setter, self.project.files, program)
            recoder = recoder_for(self.sources, program)
            own = (
                tex_text(data) for name, data in source.files.items() if name.lower().endswith(TEX_ENDINGS)
            )
            latex = "\n".join([source.text, *own])
            for name in self.project.files.named_in(latex.replace(r"\jobname", JOB)):
                # It may only be spoken of, and be too large or lie outside.
                with suppress(Fault):
                    source.files.setdefault(name, self.project.files.read_bytes(name))
            source.files = {name: recoder.file(name, data) for name, data in source.files.items()}
            source.files |= support_files(latex, self.sources, program, recoder, self.setter.ruler.fonts)
            tex = recoder.encoded(source.text)
        if program is PDFLATEX:
            self._convert_eps(source, latex)
        goes_on = partial(is_forgivable, source=source)
        return Job(program, source, tex, recoder.encoding, not recoder.skips_font_encoding, goes_on)

    def _convert_eps(self, source: GuestSource, latex: str) -> None:
        for name, data in list(source.files.items()):
            stem, _, ending = name.rpartition(".")
            converted = f"{stem}-eps-converted-to.pdf"
            if ending.lower() == "eps" and stem.rpartition("/")[2] in latex:
                with self.progress.step("converting pictures"):
                    if pdf := eps_as_pdf(data):
                        source.files[converted] = pdf

    def _run(self, job: Job) -> Run:
        with self.progress.step(f"typesetting with {job.program.name}"):
            return run_tex(job)

    def _with_xelatex(self) -> tuple[Job, Run]:
        job = self.job(XELATEX)
        if not ((self.choice.is_guess or self.choice.suits_both) and PDFLATEX.find()):
            return job, self._run(job)
        if not XELATEX.find():
            return self._with_pdflatex()
        run = self._run(job)
        is_for_pdftex = self.choice.is_guess and _SIGNS_OF_PDFTEX.search(run.log.text) is not None
        if not is_for_pdftex and (run.is_clean or self.choice.is_guess):
            return job, run
        other = self.job(PDFLATEX)
        other_run = self._run(other)
        is_for_pdftex = is_for_pdftex and _NEEDS_XETEX not in other_run.log.text
        is_better = other_run.is_clean or (is_for_pdftex and not run.is_clean)
        return (other, other_run) if is_better else (job, run)

    def _with_pdflatex(self) -> tuple[Job, Run]:
        """XeLaTeX needs no Cyrillic fonts of TeX's own, and a note may have come to rely on it."""
        job = self.job(PDFLATEX)
        run = self._run(job) if PDFLATEX.find() or not XELATEX.find() else None
        if run and (run.is_clean or not XELATEX.find()):
            return job, run
        other = replace(self.job(XELATEX), goes_on_after=None)
        with suppress(Fault):
            if (other_run := self._run(other)).is_clean:
                self._explain_change(job, run)
                return other, other_run
        return job, run or self._run(job)

    def _explain_change(self, job: Job, run: Run | None) -> None:
        cause = Fault("pdfLaTeX is not installed")
        if run:
            complaints = Complaints(PDFLATEX, job.source, self.project)
            cause = Fault(f"pdfLaTeX failed: {run.last_words}")
            if run.log.errors or run.log.lost:
                cause = (
                    complaints.error(run.log.errors[0]) if run.log.errors else complaints.lost(run.log.lost)
                )
        hint = "the PDF is made with XeLaTeX instead; a line `% !TEX program = xelatex` always chooses it"
        self.report.add(Fault(cause.message, hint, span=cause.span), "warning")
