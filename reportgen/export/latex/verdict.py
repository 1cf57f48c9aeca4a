"""Decides what a run of TeX comes to: a PDF, with warnings or without, or an error."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain, groupby

from reportgen.diagnostics import NOWHERE, Fault, Report
from reportgen.export.latex.complaints import CM_SUPER, Complaints
from reportgen.export.latex.engine import JOB, EngineUnusable, Run
from reportgen.export.latex.guest import GuestSource
from reportgen.export.latex.log import Log, TexError
from reportgen.export.latex.programs import XELATEX
from reportgen.export.source import ExportedSource
from reportgen.layout.glyphs import missing_glyph
from reportgen.project.load import Project

MOST_WARNINGS = 20
# After these TeX goes on too, but without a word, a formula, a picture or a whole passage.
_LOSES_TEXT = re.compile(
    r"Undefined control sequence|Environment \S+ undefined|not found|cannot be found|can't find|not loadable"
    r"|Unable to load|Unknown graphics|Cannot determine size|unavailable in encoding|Encoding .* unknown"
    r"|ended before|ended while|Incomplete \\if|Forbidden control|Too many }|extra }|doesn't match its definition"
    r"|Float\(s\) lost|Not in outer par|unprocessed floats|Output routine|Invalid UTF-8|babel Error: Unknown option"
    r"|shell.escape|Emergency stop|Fatal|capacity exceeded|pdfTeX error|(?:Class|Critical Package) \S+ Error"
)
_LAST_WORDS = re.compile("Emergency stop|==> Fatal error")


def strictly(run: Run, source: ExportedSource, project: Project) -> bytes:
    """For a note in our own template, where any complaint is an error."""
    complaints = Complaints(XELATEX, source, project)
    if run.has_failed:
        error = next(iter(run.log.errors), None)
        fault = complaints.error(error) if error else Fault(run.last_words)
        line = error.line if error and error.file == f"{JOB}.tex" else None
        has_begun = r"\begin{document}" in "".join(source.text.split("\n")[: line or 0])
        if fault.span is None and not has_begun:
            message = f"XeLaTeX cannot start the document: {fault.message.removeprefix('XeLaTeX: ')}"
            raise EngineUnusable(message, "`reportgen doctor` tells what to install")
        raise fault
    for undefined in run.log.undefined:
        raise complaints.undefined(undefined)
    for lost in run.log.lost:
        raise missing_glyph(lost.character or "\ufffd", project.files)
    if run.pdf is None:
        raise EngineUnusable("XeLaTeX wrote no PDF")
    return run.pdf


def is_forgivable(log: Log, source: GuestSource) -> bool:
    return bool(log.errors) and _unforgiven(log, source) is None


def forgivingly(run: Run, source: GuestSource, complaints: Complaints, report: Report) -> bytes:
    """For a note with its own class: what TeX gets over is a warning, unless something of ours is lost by it."""
    log = run.log
    if log.errors and (run.pdf is None or _unforgiven(log, source)):
        raise _cause(log, source, complaints)
    if run.has_failed and not log.errors:
        raise Fault(f"{complaints.program.name} failed: {run.last_words}")
    if run.pdf is None:
        span = complaints.sources.find(r"\\begin\{document\}")
        raise Fault("the document has no pages", r"put some text after `\begin{document}`", span=span)
    if lost := [item for item in log.lost if item.is_in_ours]:
        raise complaints.lost(lost)
    for trouble in run.troubles:
        if trouble.loses_all and any(item.kind == "Citation" for item in log.undefined):
            raise complaints.trouble(trouble)
    faults = chain(_calculations_left_out(log, source), _warnings(run, complaints))
    warnings = list({str(fault.diagnostic()): fault for fault in faults}.values())
    for fault in warnings[:MOST_WARNINGS]:
        report.add(fault, "warning")
    if len(warnings) > MOST_WARNINGS:
        report.add(
            Fault(f"{complaints.program.name} has {len(warnings) - MOST_WARNINGS} more complaints"), "warning"
        )
    return run.pdf


def _unforgiven(log: Log, source: GuestSource) -> TexError | None:
    our_lines = {line for part in source.our_parts for line in part.lines}
    for error in log.errors:
        is_on_our_line = error.file == f"{JOB}.tex" and error.line in our_lines
        if error.is_in_ours or is_on_our_line or _LOSES_TEXT.search(error.message):
            return error
    is_all_set = all(
        number in log.parts_set for number, part in enumerate(source.our_parts) if part.is_marked
    )
    return None if is_all_set else log.errors[0]


def _cause(log: Log, source: GuestSource, complaints: Complaints) -> Fault:
    error = _unforgiven(log, source) or log.errors[0]
    if _LAST_WORDS.search(error.message):
        error = log.errors[0]
    if "no legal \\end found" in log.text and _LAST_WORDS.search(error.message):
        lacking = "end" if complaints.sources.find(r"\\begin\{document\}") else "begin"
        note = complaints.project.body.source
        hint = r"the text stands between `\begin{document}` and `\end{document}`"
        span = note.line_span(note.text.rstrip().count("\n") + 1)
        return Fault(rf"TeX came to no `\{lacking}{{document}}`", hint, span=span)
    fault = complaints.error(error)
    if runaway := re.search(r"Runaway \w+\?\n(.{3,})", log.text) if fault.span is None else None:
        # TeX shows how the unclosed text began, with a space after each command.
        start = r"\s*".join(map(re.escape, runaway[1].replace(" ", "")[:20]))
        fault = Fault(
            fault.message, "look for a brace that is not closed", span=complaints.sources.find(start)
        )
    places = map(complaints.place, log.errors[log.errors.index(error) :])
    return fault.at(next(filter(None, places), None)).at(complaints.sources.find(r"\\documentclass"))


def _calculations_left_out(log: Log, source: GuestSource) -> Iterator[Fault]:
    for number, part in enumerate(source.our_parts):
        if part.span is not NOWHERE and number not in log.parts_set:
            hint = r"TeX skips it: look for `\end{document}`, `\iffalse` or a `comment` environment above it"
            yield Fault("this calculation is not in the PDF", hint, span=part.span)
            break


def _warnings(run: Run, complaints: Complaints) -> Iterator[Fault]:
    log = run.log
    # One slip draws several errors after it.
    for _, errors in groupby(log.errors, lambda error: (error.file, error.line)):
        fault = complaints.error(next(errors))
        yield Fault(fault.message, "TeX went on; look at this place in the PDF", span=fault.span)
    for font in dict.fromkeys(item.font for item in log.lost):
        yield complaints.lost([item for item in log.lost if item.font == font])
    yield from map(complaints.trouble, run.troubles)
    for undefined in log.undefined:
        fault = complaints.undefined(undefined)
        yield Fault(fault.message, "the PDF has no number there", span=fault.span)
    yield from map(complaints.repeated, log.repeated)
    if log.has_bitmap_fonts:
        yield Fault("some fonts of the PDF are bitmaps, which look rough on a screen", CM_SUPER)
