"""Describes a source by a template's own pattern: a part in <> is dropped if a field of it is empty."""

import re
from dataclasses import replace

from reportgen.printing.notation import NBSP
from reportgen.project.sources.work import Phrase, Run, phrase_of

_PARTS = re.compile(r"<([^<>]*)>|([^<>]+)")
_FIELD = re.compile(r"(\*?)\{(\w+)\}\1")


def by_pattern(pattern: str, fields: dict[str, Phrase]) -> list[Run]:
    runs: list[Run] = []
    tail = ""
    for optional, required in _PARTS.findall(pattern):
        part = optional or required
        if not all(fields.get(name) for _, name in _FIELD.findall(part)):
            continue
        first, *rest = _FIELD.split(part)
        tail = _append_literal(runs, tail, first)
        for star, name, literal in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
            runs += [replace(run, faces=(*run.faces, "emphasis")) if star else run for run in fields[name]]
            # The point after an initial closes no sentence.
            tail = "" if name == "authors" and not literal.startswith(".") else runs[-1].text[-1:]
            tail = _append_literal(runs, tail, literal)
    return runs


def _append_literal(runs: list[Run], tail: str, literal: str) -> str:
    """Where a part is dropped, the signs on both sides of it must not pile up."""
    if tail in (".", "?", "!"):
        literal = re.sub(r"^ ?[.,:]", "", literal)
    elif tail == "," and literal.startswith("."):
        runs[-1] = replace(runs[-1], text=runs[-1].text[:-1])
    runs += phrase_of(re.sub(r" (?=:|с\.|pp\.$)|(?<=№) |(?<=С\.) $", NBSP, literal))
    return literal[-1:] or tail
