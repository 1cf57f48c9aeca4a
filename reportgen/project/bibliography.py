"""Finds a project's files of sources, and looks a source up in them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePath

from reportgen.diagnostics import Fault, Source, Span
from reportgen.project.encoding import CONTROLS, decode
from reportgen.project.files import ProjectFiles
from reportgen.project.sources.csl import json_records, yaml_records
from reportgen.project.sources.own import own_records
from reportgen.project.sources.work import Record, Work
from reportgen.project.yaml_text import Entry
from reportgen.system.ledger import BIBLIOGRAPHIES

_BIBTEX = (".bib", ".bibtex", ".biblatex")
_ENDINGS = (*_BIBTEX, ".json", ".yaml", ".yml")


@dataclass
class Bibliography:
    records: dict[str, list[Record]] = field(default_factory=dict)
    keyless: list[Record] = field(default_factory=list)
    unreadable: list[Fault] = field(default_factory=list)  # of whole files

    def work(self, key: str) -> Work:
        """A key may be given twice to one source, but not to two."""
        first, *others = self.records[key]
        work = first.read()
        for other in others:
            message = f"the source `{key}` is also given at {first.span.place}"
            if _title(other.read()) != _title(work):
                hint = "the two differ in title: remove one, or give it another key"
                raise Fault(message, hint, span=other.span)
            work.doubts.append(Fault(f"{message}, and that one is used", "keep one", span=other.span))
        return work

    def complaints(self, cited: Iterable[str]) -> list[Fault]:
        """About all but the cited sources, which speak for themselves when they are read."""
        faults = [fault for record in self.keyless for fault in record.complaints]
        skipped = set(cited)
        for key, (first, *others) in self.records.items():
            if key not in skipped:
                message = f"the source `{key}` is also given at {first.span.place}"
                faults += first.complaints
                faults += [Fault(message, "give each a key of its own", span=other.span) for other in others]
        return faults


def _title(work: Work) -> str:
    return re.sub(r"\W", "", work.text("text") or work.text("title")).casefold()


def file_named(files: ProjectFiles, name: str) -> str:
    """The name in the project of a file that a note asks for, perhaps without its `.bib`."""
    if not name.lower().endswith(_ENDINGS):
        if PurePath(name).suffix and files.exists(name) and not files.exists(f"{name}.bib"):
            raise Fault(f"cannot read sources from `{name}`", "export them as BibTeX or as CSL JSON")
        name += ".bib"
    if not files.exists(name):
        files.read_bytes(name)  # raises the usual fault, with its hint
    return files.path(name).relative_to(files.folder).as_posix()


def read_bibliography(files: ProjectFiles, named: Iterable[str], references: Entry | None) -> Bibliography:
    """What the note holds or names hides a source of the same key in a file that merely lies beside it."""
    bibliography, chosen = Bibliography(), dict.fromkeys(named)
    beside = files.ledger.listing(files.folder, BIBLIOGRAPHIES)
    records = list(yaml_records(references)) if references else []
    bibtex: list[Source] = []
    for name in dict.fromkeys([*chosen, "sources.yaml", *beside]):
        try:
            if name.lower().endswith(_BIBTEX):
                bibtex.append(_salvaged(files, name))
            elif name.lower().endswith(".json"):
                records += json_records(_salvaged(files, name))
            elif files.exists(name):
                records += own_records(files.read(name))
        except Fault as fault:
            bibliography.unreadable.append(fault)
    if bibtex:
        from reportgen.project.sources.biblatex import bibtex_records

        records += bibtex_records(tuple(bibtex))
    unnamed = set(beside) - set(chosen)
    preferred = {record.key for record in records if record.span.source.name in chosen}
    for record in records:
        if not record.key:
            bibliography.keyless.append(record)
        elif record.key not in preferred or record.span.source.name not in unnamed:
            bibliography.records.setdefault(record.key, []).append(record)
    return bibliography


def _salvaged(files: ProjectFiles, name: str) -> Source:
    """An abstract pasted from a PDF may be one huge line, or hold any bytes. That must not cost the whole file."""
    try:
        return files.read(name)
    except Fault as fault:
        data = files.read_bytes(name)
        try:
            text = decode(data, name)
        except Fault:
            text = data.decode(_declared_encoding(data), errors="replace")
            if not re.search(r"(?m)^\W*@\w+\s*\{", text):
                raise fault from None
    lines = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff"))
    return Source(name, unicodedata.normalize("NFC", re.sub(f"[{CONTROLS}\ue000-\ue003]", "\ufffd", lines)))


def _declared_encoding(data: bytes) -> str:
    """JabRef names it in the first lines."""
    declared = re.search(rb"(?i)Encoding: *(?:(?:cp|windows-)(125\d)|(iso-?8859[-_]1)\b)", data[:300])
    if declared is None:
        return "utf-8"
    return f"cp{declared[1].decode()}" if declared[1] and declared[1] != b"1259" else "cp1252"


def names_in(entry: Entry | None) -> list[tuple[str, Span]]:
    """The texts of a field of the front matter that is one text or a list."""
    if entry is None:
        return []
    items = entry.content if isinstance(entry.content, list) else [entry]
    return [
        (item.content.strip(), item.span) for item in items if isinstance(item.content, str) and item.content
    ]
