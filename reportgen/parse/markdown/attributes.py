"""What braces, or the inside of an HTML tag, say about an element."""

from __future__ import annotations

import html
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

_VALUE = r""""[^"]*"|'[^']*'|[^\s{}]++(?: (?:mm|cm|мм|см|%)(?![\w=-]))?"""
_ITEM = re.compile(rf"(?P<word>-(?![\w-])|[#.=][^\s{{}},]++)|(?P<key>[\w:.-]++) ?= ?(?P<value>{_VALUE})")
BRACES = re.compile(rf"\{{:?(?:[\s,]*+(?:-(?![\w-])|[#.=][^\s{{}},]++|[\w:.-]++ ?= ?(?:{_VALUE})))++\s*\}}")
_IN_A_TAG = re.compile(r"""([\w:-]+)(?:\s*=\s*("[^"]*"|'[^']*'|[^\s>]+))?""")


@dataclass(frozen=True)
class Attributes:
    name: str = ""
    classes: tuple[str, ...] = ()
    values: Mapping[str, str] = field(default_factory=dict)  # with the properties of a `style` among them
    typed: str = ""

    def get(self, *keys: str) -> str:
        return next((self.values[key] for key in keys if key in self.values), "")

    def plus(self, other: Attributes) -> Attributes:
        values = {**self.values, **other.values}
        return Attributes(
            other.name or self.name, self.classes + other.classes, values, other.typed or self.typed
        )


def in_braces(typed: str) -> Attributes:
    name, classes, values = "", [], {}
    for item in _ITEM.finditer(typed.removeprefix("{:").strip("{}")):
        word = item["word"] or ""
        if word.startswith("#"):
            name = word[1:]
        elif word:
            classes.append("unnumbered" if word == "-" else word.removeprefix("."))
        else:
            values[item["key"]] = _unquoted(item["value"].rstrip(",;"))
    return Attributes(name, tuple(classes), _with_style(values), typed)


def in_tag(typed: str) -> Attributes:
    """A page's classes belong to its style sheet, so they are left out."""
    values = {key.lower(): html.unescape(_unquoted(value)) for key, value in _IN_A_TAG.findall(typed)}
    values.pop("class", None)
    return Attributes(values.pop("id", ""), (), _with_style(values))


def _unquoted(value: str) -> str:
    return value[1:-1] if value[:1] in ('"', "'") and value[1:].endswith(value[0]) else value


def _with_style(values: dict[str, str]) -> dict[str, str]:
    properties = (part.partition(":") for part in values.pop("style", "").split(";"))
    return values | {
        key.strip().lower(): value.partition("!")[0].strip() for key, _, value in properties if value
    }
