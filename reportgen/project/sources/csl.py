"""Sources in the Citation Style Language's data format, as Zotero and pandoc write it in JSON or YAML."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from reportgen.diagnostics import Fault, Source, Span
from reportgen.project.sources.markup import linked, tidied
from reportgen.project.sources.name_words import initials_of
from reportgen.project.sources.names import read_people
from reportgen.project.sources.tex import read_tex
from reportgen.project.sources.work import (
    Name,
    People,
    Phrase,
    Record,
    Run,
    Work,
    broken,
    phrase_of,
    years_in,
)
from reportgen.project.yaml_text import Entry

_TYPES = {
    "article": "article article-journal article-magazine article-newspaper review",
    "part": "chapter paper-conference entry entry-dictionary entry-encyclopedia",
    "thesis": "thesis",
    "report": "report",
    "patent": "patent",
    "standard": "standard",
    "law": "legislation bill regulation treaty",
    "web": "webpage post post-weblog",
}
_KINDS = {name: kind for kind, names in _TYPES.items() for name in names.split()}
_FIELDS = {
    "title": "title",
    "container-title": "journal",
    "collection-title": "series",
    "edition": "edition",
    "version": "version",
    "publisher-place": "city",
    "publisher": "publisher",
    "volume": "volume",
    "issue": "number",
    "number": "number",
    "page": "pages",
    "number-of-pages": "extent",
    "genre": "genre",
}
_FIELDS_OF_KIND = {
    "article": {"number": "article"},
    "thesis": {"publisher": "institution"},
    "report": {"publisher": "institution"},
    "patent": {"number": "code", "publisher-place": "country"},
    "standard": {"number": "code"},
    "web": {"container-title": "site"},
}
_PEOPLE = {"author": "authors", "editor": "editors", "compiler": "compilers", "translator": "translators"}
_DATE_OF_KIND = {"patent": "published", "law": "adopted"}


def json_records(source: Source) -> Iterator[Record]:
    try:
        data = json.loads(source.text, parse_int=str, parse_float=str)
    except (ValueError, RecursionError) as error:
        span = source.line_span(getattr(error, "lineno", 1))
        raise Fault("cannot read this as JSON", "export the file again as CSL JSON", span=span) from None
    items = data.get("references", data.get("items", [data])) if isinstance(data, dict) else data
    position = 0
    for item in items if isinstance(items, list) else [items]:
        quoted = json.dumps(_key(item), ensure_ascii=False)
        span = source.span(position).find(quoted) or source.span(position, position + 1)
        position = span.start
        yield _record(item, span, is_markdown=False)


def yaml_records(references: Entry) -> Iterator[Record]:
    for item in references.content if isinstance(references.content, list) else ():
        place = item.content.get("id", item) if isinstance(item.content, dict) else item
        yield _record(_data(item), place.span, is_markdown=True)


def _data(entry: Entry) -> Any:
    if isinstance(entry.content, dict):
        return {name: _data(value) for name, value in entry.content.items()}
    return entry.content if isinstance(entry.content, str) else list(map(_data, entry.content))


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(item for item in value if isinstance(item, str))
    return value if isinstance(value, str) else ""


def _key(item: Any) -> str:
    return _text(item.get("citation-key") or item.get("id")) if isinstance(item, dict) else ""


def _record(item: Any, span: Span, is_markdown: bool) -> Record:
    if not _key(item):
        return broken("", span, Fault("this source has no `id`", "give it one, to cite it by", span=span))
    named = {name.lower(): value for name, value in item.items()}
    return Record(_key(item), span, partial(_work, named, span, is_markdown))


def _work(item: dict[str, Any], span: Span, is_markdown: bool) -> Work:
    kind = _KINDS.get(_text(item.get("type")), "article" if "container-title" in item else "book")
    work = Work(kind, span, language=_text(item.get("language")))
    for name, ours in (_FIELDS | _FIELDS_OF_KIND.get(kind, {})).items():
        if text := _text(item.get(name)):
            work.fields.setdefault(ours, _markdown(text, work) if is_markdown else tidied([Run(text)]))
    for name, role in _PEOPLE.items():
        if name in item:
            work.people[role] = _people(item[name], work)
    if kind in ("thesis", "patent"):
        work.fields.setdefault("genre", phrase_of(kind))
    issued = _date(item.get("issued"))
    work.fields["year"] = years_in(issued)
    if kind in _DATE_OF_KIND:
        work.fields[_DATE_OF_KIND[kind]] = phrase_of(issued)
    work.fields["doi"] = phrase_of(_text(item.get("doi")))
    if url := _text(item.get("url")):
        work.fields |= {"url": [linked(url)], "accessed": phrase_of(_date(item.get("accessed")))}
    return work


def _markdown(text: str, work: Work) -> Phrase:
    """Pandoc reads the values of YAML as Markdown; titles use only its stars and dollars."""
    tagged = re.sub(r"\*(\S[^*]*)\*", r"<i>\1</i>", re.sub(r"\*\*(\S[^*]*)\*\*", r"<b>\1</b>", text))
    return read_tex(re.sub(r"\[([^][]*)\]\{\.nocase\}", r"\1", tagged), work.span, {}, work.doubts.append)


def _people(value: Any, work: Work) -> People:
    def warn(message: str, hint: str) -> None:
        work.doubts.append(Fault(message, hint, span=work.span))

    people = People()
    for person in value if isinstance(value, list) else [value]:
        if isinstance(person, dict):
            parts = ("dropping-particle", "non-dropping-particle", "family", "literal")
            surname = " ".join(filter(None, (_text(person.get(part)) for part in parts)))
            given = _text(person.get("given"))
            name = Name(surname, initials_of(given.split()), _text(person.get("suffix")))
            people.names.append(name if surname else Name(given))
        else:
            typed = read_people(_text(person), lambda word: word.strip("{}"), warn)
            people = People(people.names + typed.names, typed.has_others)
    return people


def _date(value: Any) -> str:
    """As 2020-05-17, or as much of it as there is."""
    while isinstance(value, list) and value and not isinstance(value[0], str):
        value = value[0]
    if isinstance(value, dict):
        if "date-parts" in value:
            return _date(value["date-parts"])
        value = (
            value.get("literal") or value.get("raw") or [value.get(part) for part in ("year", "month", "day")]
        )
    if isinstance(value, list):
        return "-".join(part.zfill(2) for part in value if isinstance(part, str))
    return _text(value)
