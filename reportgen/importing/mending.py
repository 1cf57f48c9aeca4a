"""Builds the draft in a scratch folder, and turns each place that stops the build into a mark."""

from __future__ import annotations

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from reportgen.building.builder import Builder
from reportgen.building.pipeline import work_out
from reportgen.diagnostics import Diagnostic, ProjectError
from reportgen.importing.draft import NOTE, Draft
from reportgen.importing.escaping import escaped
from reportgen.importing.losses import Lost
from reportgen.importing.markdown import (
    FRONT_MATTER,
    Edit,
    edited,
    has_calculations,
    picture_at,
    pieces_of,
    without_picture,
)
from reportgen.parse import prose
from reportgen.project.new import write_project
from reportgen.system.progress import Progress

# A build reports one fault in a paragraph, and those of one phase at a time.
_MOST_ROUNDS = 25
_MOST_SYMBOLS = 20
_GLYPH = re.compile(r"no glyph for `.+` \(U\+([0-9A-F]+)")
_FRONT_KEY = re.compile(r"(?m)^[^\s#-].*(?:\n(?:[ \t]|- ).*)*")
_LINE_OPENING = re.compile(r"[ \t>]*(?:(?:[-*+]|\d+[.)]|#+)[ \t]+)*")


def mend(draft: Draft) -> list[Diagnostic]:
    """The errors that are left."""
    for _ in range(_MOST_ROUNDS):
        errors = _errors_of(draft)
        # Marks in place of a whole alphabet would destroy the text.
        if sum(bool(_GLYPH.search(error.message)) for error in errors) > _MOST_SYMBOLS:
            return errors
        before = dict(draft.texts)
        for name, text in before.items():
            edits = [edit for error in errors for edit in _edits(draft, name, text, error)]
            draft.texts[name] = edited(text, edits)
        if draft.texts == before:
            return errors
    return _errors_of(draft)


def _errors_of(draft: Draft) -> list[Diagnostic]:
    with TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as name:
        folder = Path(name, "project")
        write_project(folder, draft.contents())
        builder = Builder(folder, None, {}, "typst", ("pdf", "tex", "docx"), Path(name, "out"), False)
        try:
            if NOTE in draft.texts:
                builder.make(Progress())
            else:
                # A LaTeX note is a program, which only its user may decide to run.
                work_out(folder, None, {})
        except ProjectError as failure:
            return [item for item in failure.diagnostics if item.severity == "error"]
        finally:
            builder.close()
    return []


def _edits(draft: Draft, name: str, text: str, error: Diagnostic) -> list[Edit]:
    if glyph := _GLYPH.search(error.message):
        return _without_symbol(draft, text, chr(int(glyph[1], 16)))
    if error.file != name or error.line is None or error.column is None:
        return []
    line_start = sum(len(line) + 1 for line in text.split("\n")[: error.line - 1])
    position = line_start + error.column - 1
    if (front := FRONT_MATTER.match(text)) and position < front.end():
        keys = [key for key in _FRONT_KEY.finditer(text, 0, front.end() - 3) if key.start() <= position]
        if keys:
            draft.say(
                f"`{keys[-1][0].partition(':')[0]}` in the front matter is made a comment: {error.message}."
            )
        return [(*key.span(), re.sub("(?m)^", "# ", key[0])) for key in keys[-1:]]
    mark = draft.marks.mark
    pieces = pieces_of(text)
    piece = next((piece for piece in pieces if piece.span.start <= position < piece.span.end), None)
    if isinstance(piece, prose.Mathematics | prose.Citation | prose.Reference):
        kinds = {prose.Mathematics: "formula", prose.Citation: "citation", prose.Reference: "reference"}
        return [
            (
                piece.span.start,
                piece.span.end,
                mark(Lost(kinds[type(piece)], "", piece.span.text, error.message)),
            )
        ]
    # The fault of a calculation is the author's to mend.
    if has_calculations(text):
        return []
    if found := picture_at(text, position):
        return [without_picture(found, draft, Lost("picture", cause=error.message))]
    line = text[line_start:].partition("\n")[0]
    opening = _LINE_OPENING.match(line)
    start = opening.end() if opening else 0
    if line.startswith("==[", start) or not line[start:].strip():
        return []
    typed = f"{mark(Lost('markup', cause=error.message))} {escaped(line[start:])}"
    return [(line_start + start, line_start + len(line), typed)]


def _without_symbol(draft: Draft, text: str, symbol: str) -> list[Edit]:
    """In code and in a field no mark can stand, so only the symbol's number does."""
    number = f"U+{ord(symbol):04X}"
    pieces, edits = pieces_of(text), []
    for found in re.finditer(re.escape(symbol), text):
        piece = next((piece for piece in pieces if piece.span.start <= found.start() < piece.span.end), None)
        if isinstance(piece, prose.Mathematics):
            source = piece.span.text.replace(symbol, number)
            edits.append((piece.span.start, piece.span.end, draft.marks.mark(Lost("formula", source=source))))
        elif isinstance(piece, prose.JinjaText) and not draft.marks.covers(text, found.start()):
            edits.append((*found.span(), draft.marks.mark(Lost("symbol", source=number))))
        elif not isinstance(piece, prose.Comment):
            draft.say(f"The fonts have no {symbol}; in code, marks and fields it is written as {number}.")
            edits.append((*found.span(), number))
    return edits
