"""A source as the list needs it, whichever file it came from."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from reportgen.diagnostics import Fault, Span
from reportgen.mathematics.tree import Formula

Face = Literal["emphasis", "strong", "code", "raised", "lowered", "underlined"]


@dataclass(frozen=True)
class Run:
    """A stretch of a field in one face."""

    text: str
    faces: tuple[Face, ...] = ()
    url: str = ""
    formula: Formula | None = None  # `text` is then its plain reading


Phrase = Sequence[Run]


def text_of(phrase: Phrase) -> str:
    return "".join(run.text for run in phrase)


def phrase_of(text: str) -> Phrase:
    return [Run(text)] if text else []


def years_in(date: str) -> Phrase:
    """2020 for 2020-05-17, and 1984–1986 for 1984/1986."""
    years = re.sub(
        r"(\d{4})-(?:0\d|1[012])(?:-\d\d)?(?!\d)(?:T[\d:.+Z]+)?|\d\d\.\d\d\.(\d{4})", r"\1\2", date
    )
    return phrase_of(re.sub(r"(?<=\d{4})/(?=\d{4}$|$)", "–", years))


@dataclass(frozen=True)
class Name:
    """An organisation, or a name that we cannot take apart, is all `surname`."""

    surname: str
    initials: str = ""
    suffix: str = ""


@dataclass
class People:
    names: list[Name] = field(default_factory=list)
    has_others: bool = False


@dataclass
class Work:
    """`kind` names a form in locales/sources.yaml, and the forms name the `fields`."""

    kind: str
    span: Span
    fields: dict[str, Phrase] = field(default_factory=dict)
    people: dict[str, People] = field(default_factory=dict)  # authors, editors, compilers, translators
    language: str = ""  # as the file states it
    doubts: list[Fault] = field(default_factory=list)

    def text(self, name: str) -> str:
        return text_of(self.fields.get(name, ()))


@dataclass(frozen=True)
class Record:
    """A source in its file. It is read only if cited, so a fault in it troubles no other."""

    key: str
    span: Span
    read: Callable[[], Work]
    complaints: Sequence[Fault] = ()  # those that show without reading it


def broken(key: str, span: Span, fault: Fault) -> Record:
    def refuse() -> Work:
        raise fault

    return Record(key, span, refuse, [fault])
