"""Reads a project's sources from sources.yaml and from its BibTeX files."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen.diagnostics import Fault, Source, Span, suggest
from reportgen.project.files import ProjectFiles
from reportgen.project.yaml_text import Entry, read_mapping
from reportgen.system.ledger import BIBLIOGRAPHIES

KINDS = ("book", "article", "standard", "web")
FIELDS = """type text authors title subtitle edition city publisher year pages journal volume number
    doi code effective site url accessed""".split()
_BIBTEX_KINDS = {
    "article": "article",
    "inproceedings": "article",
    "incollection": "article",
    "standard": "standard",
    "online": "web",
}
_BIBTEX_FIELDS = {
    "address": "city",
    "location": "city",
    "institution": "publisher",
    "school": "publisher",
    "journaltitle": "journal",
    "booktitle": "journal",
    "pagetotal": "pages",
    "urldate": "accessed",
    "organization": "site",
}


@dataclass(frozen=True)
class Work:
    kind: str
    fields: dict[str, str]
    span: Span


def read_bibliography(files: ProjectFiles) -> dict[str, Work]:
    found: list[tuple[str, Work]] = []
    if files.exists("sources.yaml"):
        found += [
            (key, _from_yaml(entry)) for key, entry in read_mapping(files.read("sources.yaml").span()).items()
        ]
    for path in map(Path, files.ledger.listing(files.folder, BIBLIOGRAPHIES)):
        found += _from_bibtex(files.read(path.name))
    works: dict[str, Work] = {}
    for key, work in found:
        if works.setdefault(key, work) is not work:
            raise Fault(
                f"the source `{key}` is also given at {works[key].span.place}", "keep one", span=work.span
            )
    return works


def read_named(files: ProjectFiles, name: str) -> dict[str, Work]:
    return dict(_from_bibtex(files.read(name if name.lower().endswith(".bib") else f"{name}.bib")))


def _from_yaml(entry: Entry) -> Work:
    if isinstance(entry.content, str):
        return Work("book", {"text": entry.content}, entry.key_span)
    fields = {}
    for name, value in entry.mapping.items():
        if name not in FIELDS:
            raise Fault(f"a source has no field `{name}`", suggest(name, FIELDS), span=value.key_span)
        fields[name] = ", ".join(
            item.text for item in (value.content if isinstance(value.content, list) else [value])
        )
    telling = {"journal": "article", "code": "standard", "publisher": "book", "url": "web"}
    kind = fields.get("type") or next((kind for name, kind in telling.items() if name in fields), "book")
    if kind not in KINDS:
        raise Fault(
            f"`{kind}` is not a type of source", suggest(kind, KINDS), span=entry.mapping["type"].span
        )
    return Work(kind, fields, entry.key_span)


def _from_bibtex(source: Source) -> list[tuple[str, Work]]:
    from pybtex.database import parse_string
    from pybtex.exceptions import PybtexError

    try:
        entries = parse_string(source.text, "bibtex").entries
        return [
            (key, _work(entry, source.span().find(key) or source.line_span(1)))
            for key, entry in entries.items()
        ]
    except (PybtexError, UnicodeError) as error:
        span = source.line_span(getattr(error, "lineno", None) or 1)
        raise Fault(
            f"cannot read the BibTeX: {error}", "check the braces and the commas", span=span
        ) from None


def _work(entry: Any, span: Span) -> Work:
    fields = {_BIBTEX_FIELDS.get(name.lower(), name.lower()): text for name, text in entry.fields.items()}
    fields = {name: text if name in ("url", "doi") else _plain(text) for name, text in fields.items()}
    fields["authors"] = ", ".join(map(_surname_first, entry.persons.get("author", [])))
    fields.setdefault("year", fields.get("date", "")[:4])
    kind = _BIBTEX_KINDS.get(entry.type, "web" if entry.type == "misc" and "url" in fields else "book")
    if kind == "standard":
        fields.setdefault("code", fields.get("number", ""))
    return Work(kind, fields, span)


def _surname_first(person: Any) -> str:
    given = re.findall(r"(-?)(\w)\w*", _plain(" ".join(person.first_names + person.middle_names)))
    initials = "".join(f"{hyphen or ' '}{letter}." for hyphen, letter in given)
    return _plain(" ".join(person.prelast_names + person.last_names)) + initials


def _plain(latex: str) -> str:
    from pybtex.richtext import Text

    # The decoder would take a bare % for the start of a comment.
    return " ".join(str(Text.from_latex(re.sub(r"(?<!\\)%", r"\\%", latex))).split())
