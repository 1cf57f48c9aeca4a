"""The source of a document for one engine, with the files that go beside it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.diagnostics import NOWHERE, Fault, Span
from reportgen.document import tree
from reportgen.system.writing import replace_files


def lay_out(files: dict[str, bytes], folder: Path) -> None:
    replace_files({folder / name: data for name, data in files.items()})


def refuse_authors_tex(document: tree.Document, output: str, hint: str) -> None:
    if document.has_own_class:
        raise Fault(
            f"a LaTeX note with its own class needs XeLaTeX or pdfLaTeX, and cannot go to {output}",
            "build it as a PDF, with `--engine latex`",
        )
    for raw in authors_tex(document):
        first_line = raw.latex.strip().partition("\n")[0]
        raise Fault(f"only XeLaTeX can set `{first_line}`", hint, span=raw.span)


def authors_tex(document: tree.Document) -> Iterator[tree.Raw]:
    for block in tree.walk_blocks(document.blocks):
        for raw in (inline for inline in tree.inlines_of(block) if isinstance(inline, tree.Raw)):
            yield tree.Raw(raw.latex, tree.origin_of(block)) if raw.span is NOWHERE else raw


@dataclass
class ExportedSource:
    files: dict[str, bytes] = field(default_factory=dict)
    has_our_preamble: bool = False
    has_authors_tex: bool = False
    date: datetime.date = field(default_factory=datetime.date.today)
    _parts: list[tuple[str, Span]] = field(default_factory=list)
    _pictures: int = 0

    @property
    def text(self) -> str:
        return "".join(text for text, _ in self._parts)

    def append(self, text: str, origin: Span = NOWHERE) -> None:
        self._parts.append((text, origin))

    def origin(self, line: int) -> Span | None:
        """The place in the note that a line of this source came from."""
        first, found = 1, None
        for text, span in self._parts:
            if first > line:
                break
            if span is not NOWHERE and text.strip("\n%") and line <= first + text.rstrip("\n").count("\n"):
                # The author's own TeX is copied line for line.
                found = span.source.line_span(span.line + line - first) if span.text == text else span
            first += text.count("\n")
        return found

    def find_from(self, line: int, text: str) -> Span | None:
        """Where the author's TeX next has this text, from a line of this source on."""
        lines = self.text.split("\n")
        number = next((i for i in range(max(line, 1), len(lines) + 1) if text in lines[i - 1]), None)
        span = self.origin(number) if number else None
        return span and (span.find(text) or span)

    def find_own(self, text: str, near: Span | None = None) -> Span | None:
        """Where the note itself has this text: on from the line of `near`, or else first."""
        if near is not None:
            return near.source.span(near.start - near.column + 1).find(text)
        return next(filter(None, (span.find(text) for _, span in self._parts)), None)

    def add_picture(self, picture: tree.Picture) -> str:
        """Pictures get plain names: neither engine is safe with every name a user may choose."""
        self._pictures += 1
        name = f"figures/figure-{self._pictures}.{picture.suffix}"
        self.files[name] = picture.data
        return name
