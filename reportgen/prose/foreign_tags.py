"""Quarto's shortcodes and Obsidian's embedded notes, as Jinja; and the macros in pandoc's front matter."""

from __future__ import annotations

import json
import posixpath
import re

from reportgen.diagnostics import Fault, Report
from reportgen.mathematics.tokens import Macros, with_definitions
from reportgen.parse.prose import Included, Shortcode
from reportgen.project.load import Project
from reportgen.project.search import find_file


def as_our_own(piece: Included | Shortcode, project: Project, report: Report) -> str:
    if isinstance(piece, Included):
        folder = posixpath.dirname(piece.span.source.name)
        if name := find_file(project.files, piece.name, folder, by_name=piece.span.text.startswith("!")):
            return f"{{% include {json.dumps(name, ensure_ascii=False)} %}}"
        if not piece.span.text.startswith("!"):
            report.add(Fault(f"there is no file `{piece.name}`", "copy it into the project", span=piece.span))
        hint = "copy that note into the project; only a whole note can be embedded"
        return _left_out(piece, hint, report)
    match piece.words:
        case ("pagebreak",):
            return "{{ page_break() }}"
        case ("meta", name) if re.fullmatch(r"[\w-]+", name) and name in project.settings.fields:
            return f'{{{{ document["{name}"] }}}}'
    return _left_out(piece, "remove it, or put its text in its place", report)


def header_macros(project: Project) -> Macros:
    """Only those that we can read: the rest of a header is for pandoc's TeX."""
    header = project.settings.fields.get("header-includes")
    macros: Macros = {}
    for entry in (header.content if isinstance(header.content, list) else [header]) if header else ():
        if isinstance(entry.content, str):
            macros = with_definitions(macros, entry.content, entry.span)
    return macros


def _left_out(piece: Included | Shortcode, hint: str, report: Report) -> str:
    if not report.speaks_of(piece.span):
        report.add(Fault(f"`{piece.span.text}` is left out", hint, span=piece.span), "warning")
    return ""
