"""Values travel through Markdown as numbered marks, so that no value is ever read as markup."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from reportgen.diagnostics import Span
from reportgen.evaluate.records import Record
from reportgen.evaluate.scope import Binding, Scope, Words
from reportgen.mathematics.tokens import Macros
from reportgen.parse.latex_prose import Tex
from reportgen.parse.prose import MARK as MARK
from reportgen.parse.prose import Citation, Mathematics, PictureStart, Reference
from reportgen.project.settings import Settings
from reportgen.values.collections import Value


@dataclass(frozen=True)
class Quotation:
    value: Value
    binding: Binding | None = None
    form: str = "value"  # or: number, symbol, named


@dataclass(frozen=True)
class Forward:
    """A value that the prose quotes before the line that computes it."""

    resolve: Callable[[], Quotation]


@dataclass(frozen=True)
class Calculation:
    records: list[Record]
    label: str | None
    caption: Words | None
    span: Span


@dataclass(frozen=True)
class Formula:
    piece: Mathematics
    values: Sequence[str]  # what each `\\VAR` in it gave, with its marks
    scope: Scope
    macros: Macros  # those defined above it


@dataclass(frozen=True)
class Mention:
    piece: Reference
    scope: Scope


@dataclass(frozen=True)
class CheckSummary:
    pass


@dataclass(frozen=True)
class PageBreak:
    pass


BlockMark = Calculation | CheckSummary | PageBreak
Mark = Quotation | Forward | Formula | Mention | Citation | PictureStart | Tex | BlockMark


class Marks:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings  # for the values that print as marks
        self._marks: list[Mark] = []

    def add(self, mark: Mark) -> str:
        self._marks.append(mark)
        return f"\ue000{len(self._marks) - 1}\ue001"

    def split(self, text: str) -> Iterator[str | Mark]:
        """The text and the marks in it, in order, with forward values resolved."""
        for position, part in enumerate(MARK.split(text)):
            if position % 2 and int(part) < len(self._marks):
                mark = self._marks[int(part)]
                yield mark.resolve() if isinstance(mark, Forward) else mark
            elif part:
                yield part
