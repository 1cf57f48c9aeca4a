"""A note's front matter, which may have been written for pandoc, Quarto, Jekyll or Obsidian."""

from __future__ import annotations

import datetime
import re
from dataclasses import dataclass, field, replace

from reportgen.diagnostics import Fault, Source, Span
from reportgen.project.settings import SETTING_NAMES
from reportgen.project.yaml_text import Entry, read_mapping

_FRONT_MATTER = re.compile(r"\s*---[^\S\n]*\n(.*?)^(?:---|\.\.\.)[^\S\n]*$\n?", re.DOTALL | re.MULTILINE)
_COMMENTED_FRONT_MATTER = re.compile(r"\s*% ?---[ \t]*\n((?:%.*\n)*?)% ?---[ \t]*\n")
_TITLE_BLOCK = re.compile(r"% +(?P<title>.*)\n(?:% *(?P<author>.*)\n(?:% *(?P<date>.*)\n)?)?")
_TOP_KEY = re.compile(r"(?m)^([\w-]+):.*(?:\n(?:[ \t#-].*)?$)*")
_NEVER_SKIPPED = (*SETTING_NAMES, "title", "author")
_OUR_NAMES = {"authors": "author", "institute": "institution", "affiliation": "institution"}
_LANGUAGES = {"uk": "uk|ua|ukrainian|українська", "en": "en|english"}
# What the template decides here.
_OF_THE_LOOK = re.compile(
    r"""documentclass|classoption|geometry|papersize|fontsize|linestretch|\w*font(?:options|family)?|margin.*|toc.*|lo[ft]
    |csl|output|theme|css|cssclass(?:es)?|includes?.*|number-?sections|indent|titlepage.*|(?:babel|polyglossia)-.*
    |bibl(?:atex|io-).*|\w+(?:Title|Prefix)|crossref|execute|jupyter|editor|engine|pdf-engine|colorlinks|link-?\w+|urlcolor""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class FrontMatter:
    entries: dict[str, Entry]
    body: Span
    doubts: list[Fault] = field(default_factory=list)


def is_of_another_program(name: str) -> bool:
    return bool(_OF_THE_LOOK.fullmatch(name)) or name in (
        "subtitle",
        "lang",
        "tags",
        "aliases",
        "header-includes",
        *_OUR_NAMES,
    )


def without_front_matter(source: Source) -> Span:
    """Of an included file, which may have been a note of its own."""
    match = _FRONT_MATTER.match(source.text)
    return source.span(match.end()) if match and re.match(r"[\w-]+:\s", match[1]) else source.span()


def split_front_matter(note: Source) -> FrontMatter:
    if commented := _COMMENTED_FRONT_MATTER.match(note.text):
        # A space for each comment sign keeps every position, and YAML takes it as an indent.
        inner = note.span(*commented.span(1))
        return FrontMatter(
            read_mapping(inner, re.sub(r"(?m)^%", " ", inner.text)), note.span(commented.end())
        )
    match = _FRONT_MATTER.match(note.text)
    # A rule at the top and another further down are no front matter.
    if match and not (match[1].startswith("\n") and match[1].strip() and not _TOP_KEY.search(match[1])):
        doubts: list[Fault] = []
        entries = _in_our_words(_readable(note.span(*match.span(1)), doubts), doubts)
        return FrontMatter(entries, note.span(match.end()), doubts)
    if re.match(r"---[ \t]*\n\w+:", note.text):
        raise Fault("the front matter is not closed", "end it with a `---` line", span=note.line_span(1))
    if block := note.name.endswith(".md") and _TITLE_BLOCK.match(note.text):
        spans = {name: note.span(*block.span(name)) for name, text in block.groupdict().items() if text}
        return FrontMatter({name: Entry(s.text, s, s) for name, s in spans.items()}, note.span(block.end()))
    return FrontMatter({}, note.span())


def _readable(span: Span, doubts: list[Fault]) -> dict[str, Entry]:
    """Without the foreign keys that we cannot read, such as those with R's tags."""
    text = span.text
    while True:
        try:
            return read_mapping(span, text)
        except Fault as fault:
            at = fault.span.start - span.start if fault.span else -1
            key = next((key for key in _TOP_KEY.finditer(text) if key.start() <= at <= key.end()), None)
            if key is None or not (is_of_another_program(key[1]) or _is_only_refused(key, fault)):
                raise
            message = f"`{key[1]}` is skipped: {fault.message}"
            doubts.append(Fault(message, span=fault.span))
            text = text[: key.start()] + re.sub(".", " ", key[0]) + text[key.end() :]


def _is_only_refused(key: re.Match[str], fault: Fault) -> bool:
    """Valid YAML, of a kind that we do not read."""
    return key[1] not in _NEVER_SKIPPED and "aliases and tags" in fault.message


def _in_our_words(entries: dict[str, Entry], doubts: list[Fault]) -> dict[str, Entry]:
    ours = {name: entry for name, entry in entries.items() if not _is_foreign_setting(name, entry)}
    idle = [name for name in entries if name not in ours or _OF_THE_LOOK.fullmatch(name)]
    if idle:
        names = ", ".join(f"`{name}`" for name in idle)
        hint = "the look comes from our template: see docs/templates.md"
        doubts.append(
            Fault(
                f"settings of another program do nothing here: {names}", hint, span=entries[idle[0]].key_span
            )
        )
    for foreign, name in _OUR_NAMES.items():
        if foreign in ours and name not in ours:
            ours[name] = ours[foreign]
    for name in filter(ours.__contains__, ("author", "institution")):
        ours[name] = _by_name(ours[name])
    if "language" in ours:
        spelt = (
            code
            for code, words in _LANGUAGES.items()
            if re.fullmatch(rf"(?i)(?:{words})(?:[-_]\w+)?", ours["language"].text)
        )
        ours["language"] = replace(ours["language"], content=next(spelt, ours["language"].text))
    if "date" in ours and re.match(r"`r |\\today$|(?:today|now|last-modified)$", str(ours["date"].content)):
        ours["date"] = replace(ours["date"], content=datetime.date.today().isoformat())
    return ours


def _is_foreign_setting(name: str, entry: Entry) -> bool:
    """Other programs use these names of ours for other things."""
    text = entry.content if isinstance(entry.content, str) else None
    if name == "format":
        return text is None or not text[:1].isdigit()
    if name == "template":
        return bool(text and re.search(r"\.(?:tex|latex|html?|typ|docx)$|^(?:eisvogel|default)$", text))
    return bool(text) if name == "layout" else name == "language" and text is None


def _by_name(entry: Entry) -> Entry:
    """Quarto describes a person by several fields."""
    if isinstance(entry.content, list):
        return replace(entry, content=list(map(_by_name, entry.content)))
    if not isinstance(entry.content, dict):
        return entry
    if "name" in entry.content:
        return _by_name(entry.content["name"])
    parts = (entry.content.get(key) for key in ("literal", "given", "family"))
    return replace(entry, content=" ".join(part.text for part in parts if part))
