"""Our own format, sources.yaml. Its values are printed as they are typed."""

import re
from collections.abc import Iterator
from functools import partial

from reportgen.diagnostics import Fault, Source, Span, suggest
from reportgen.project.sources.csl import yaml_records
from reportgen.project.sources.markup import linked
from reportgen.project.sources.names import read_people
from reportgen.project.sources.work import Record, Work, broken, phrase_of
from reportgen.project.yaml_text import Entry, read_mapping

KINDS = ("book", "article", "standard", "web")
FIELDS = """type text authors title subtitle edition city publisher year pages journal volume number
    doi code effective site url accessed""".split()
_KEY = re.compile(r"""(?m)^["']?([^\s#"'-][^\n"']*?)["']?:(?=\s|$)""")


def own_records(source: Source) -> list[Record]:
    try:
        return list(_records(source.span()))
    except Fault:
        keys = list(_KEY.finditer(source.text))
        if not keys:
            raise
    # The fault is in one of the sources, so each is read alone.
    records: list[Record] = []
    for key, end in zip(keys, [*(key.start() for key in keys[1:]), None], strict=True):
        try:
            records += _records(source.span(key.start() if records else 0, end))
        except Fault as fault:
            records.append(broken(key[1], source.span(*key.span(1)), fault))
    return records


def _records(span: Span) -> Iterator[Record]:
    for key, entry in read_mapping(span).items():
        if key == "references" and isinstance(entry.content, list):
            yield from yaml_records(entry)
            continue
        try:
            fields = _fields(entry)
        except Fault as fault:
            yield broken(key, entry.key_span, fault)
        else:
            yield Record(key, entry.key_span, partial(_work, fields, entry.key_span))


def _fields(entry: Entry) -> dict[str, str]:
    if isinstance(entry.content, str):
        return {"type": "book", "text": entry.content}
    fields = {}
    for name, value in entry.mapping.items():
        if name not in FIELDS:
            raise Fault(f"a source has no field `{name}`", suggest(name, FIELDS), span=value.key_span)
        items = value.content if isinstance(value.content, list) else [value]
        fields[name] = ", ".join(item.text for item in items)
    telling = {"journal": "article", "code": "standard", "publisher": "book", "url": "web"}
    kind = fields.get("type") or next((kind for name, kind in telling.items() if name in fields), "book")
    if kind not in KINDS:
        span = entry.mapping["type"].span
        raise Fault(f"`{kind}` is not a type of source", suggest(kind, KINDS), span=span)
    return fields | {"type": kind}


def _work(typed: dict[str, str], span: Span) -> Work:
    work = Work(typed["type"], span, {name: phrase_of(text) for name, text in typed.items()})
    if typed.get("url"):
        work.fields["url"] = [linked(typed["url"])]
    if work.kind == "article" and "volume" in typed:
        work.fields["issue"] = work.fields.pop("volume")
    if typed.get("authors"):
        # Only `@key` in a sentence needs them taken apart, so a doubt is no matter for the list.
        work.people["authors"] = read_people(typed["authors"], str, lambda message, hint: None)
    return work
