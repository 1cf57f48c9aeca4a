"""Describes a source by the forms in locales/sources.yaml."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from reportgen.diagnostics import Fault
from reportgen.document import tree
from reportgen.document.sources.patterns import by_pattern
from reportgen.document.tree import Inline, Text
from reportgen.printing.notation import NBSP
from reportgen.project.locale import Locale
from reportgen.project.sources.name_words import is_cyrillic
from reportgen.project.sources.work import Name, People, Phrase, Run, Work, phrase_of, text_of
from reportgen.system.resources import PACKAGE, load_yaml

_FIRST_OF_MANY = 3
_FIELD = re.compile(r"([^{}]*)\{(\w+)\}")
_RANGE = re.compile(r"\d\s*[-–—,]+\s*\d")
_DAY = re.compile(r"\d{4}-\d\d-\d\d|\d\d\.\d\d\.\d{4}")
_ITALIC = ("journal", "site")
_IN_SMALL_LETTERS = ("number", "genre", "application", "filed", "published", "adopted", "editing")
_DATES = ("accessed", "adopted", "filed", "published", "event_date")
_IDENTIFYING = ("journal", "url", "doi", "code", "note", "how", "eprint", "whole")
_NUMBERED = ("volume", "issue", "number", "chapter", "article", "version", "pages", "extent")
# `Вип. 8`, `№ 3` or `320 с.`: the author has named what the number counts.
_OWN_TERM = re.compile(
    r"(?i)^(?:№|(?:т|том|вип|вып|ч|кн|с|ст|vol|volume|no|nr|iss|issue|part|pp?|v|version)(?:\.|\s))|\d\s*(?:с|pp?|pages)\b"
)
# The keywords of biblatex that stand for a phrase in the language of the list.
_SYNONYMS = {
    "mathesis": "mastersthesis",
    "masterthesis": "mastersthesis",
    "bathesis": "bachelorsthesis",
    "techreport": "report",
    "resreport": "report",
}
_KEYWORDS = """thesis phdthesis candthesis docthesis mastersthesis bachelorsthesis report patent patreq
    newseries""".split()
_ORDINAL_WORDS = "first second third fourth fifth sixth seventh eighth ninth tenth".split()


@dataclass(frozen=True)
class _Style:
    most_in_heading: int | None
    most_named: int
    forms: dict[str, list[str]]
    ending: list[str]
    terms: dict[str, str]
    terms_in: dict[str, dict[str, str]]


@cache
def _style(language: str) -> _Style:
    styles: dict[str, Any] = load_yaml(PACKAGE / "project" / "locales" / "sources.yaml")
    return _Style(**styles[language])


def check_title(work: Work) -> None:
    if work.fields.get("title") or work.fields.get("text"):
        return
    fault = Fault("the source has no title", "add `title`", span=work.span)
    if not any(work.fields.get(name) for name in _IDENTIFYING):
        raise fault
    work.doubts.append(fault)


def in_a_sentence(work: Work, locale: Locale) -> str:
    """What stands before the number when a source is a sentence's subject: its authors, or a standard's code."""
    if work.kind == "standard":
        return work.text("code")
    people = work.people.get("authors") or work.people.get("editors")
    if not people or not people.names:
        return ""
    surnames = [name.surname for name in people.names]
    if len(surnames) > 2 or people.has_others:
        return f"{surnames[0]} {_spaced(_style(locale.language).terms['others'])}"
    return f" {locale['and']} ".join(surnames)


def described(work: Work, locale: Locale) -> list[Inline]:
    if work.fields.get("text"):
        return [Text(work.text("text"))]
    style = _style(locale.language)
    fields = _Fields(work, style, style.terms | style.terms_in.get(_language(work), {}))
    if pattern := locale.wording.get(f"source_{'article' if work.kind == 'part' else work.kind}"):
        runs = by_pattern(pattern, fields.bare())
    else:
        runs = _by_forms([*style.forms[work.kind], *style.ending], fields.all())
    return [_inline(run, work) for run in runs]


def _by_forms(forms: list[str], fields: dict[str, Phrase]) -> list[Run]:
    runs: list[Run] = []
    for form in forms:
        if zone := _zone(form, fields):
            is_closed = zone[-1].text.endswith((".", "?", "!", "…")) and not zone[-1].formula
            runs += [Run(" "), *zone, *phrase_of("" if is_closed else ".")]
    return runs[1:]


def _language(work: Work) -> str:
    """The letters of the title decide, since `langid` is often a program's default."""
    title = work.text("title") or work.text("journal")
    about = " ".join(
        [title, *map(work.text, ("subtitle", "journal", "city", "publisher", "authors", "code"))]
    )
    names = " ".join(name.surname for people in work.people.values() for name in people.names)
    if not is_cyrillic(title + work.text("journal") + work.text("city") + work.text("authors") + names):
        return "latin"
    if re.search("[іїєґ]", title, re.IGNORECASE):
        return "ukrainian"
    is_russian = work.language.lower().startswith("ru") or re.search("[ыэъё]| и |ие\\b|ия\\b", about)
    return "russian" if is_russian else "ukrainian"


def _zone(form: str, fields: dict[str, Phrase]) -> list[Run]:
    """Takes the fields that it prints out of `fields`."""
    if "{" not in form:
        return [Run(form)]
    runs: list[Run] = []
    strongest = ""
    for sign, name in _FIELD.findall(form):
        # After `{title} / {credits} ; {editing}` with no credits, the editors take the slash.
        strongest = strongest if "/" in strongest or (":" in strongest and sign == " ") else sign
        if not (phrase := fields.pop(name, None)):
            continue
        if runs:
            runs += [Run(_spaced(strongest)), *phrase]
        elif name in _IN_SMALL_LETTERS:
            runs += [replace(phrase[0], text=phrase[0].text[:1].upper() + phrase[0].text[1:]), *phrase[1:]]
        else:
            runs += phrase
        strongest = ""
    return runs


def _spaced(text: str) -> str:
    return text.replace("~", NBSP)


def _inline(run: Run, work: Work) -> Inline:
    if run.formula:
        return tree.Math(run.formula, work.span)
    inline: Inline = Text(run.text)
    for face in dict.fromkeys(run.faces):
        inline = tree.Styled(face, [inline])
    return tree.Link(run.url, [inline]) if run.url else inline


def _surname_first(name: Name) -> str:
    return NBSP.join(filter(None, [name.surname, *name.initials.split(), name.suffix]))


def _initials_first(name: Name) -> str:
    return NBSP.join(filter(None, [*name.initials.split(), name.surname, name.suffix]))


@dataclass
class _Fields:
    """The fields of a source, each with the words that go round it."""

    work: Work
    style: _Style
    terms: dict[str, str]

    def all(self) -> dict[str, Phrase]:
        fields = {name: phrase for name, phrase in self.work.fields.items() if phrase}
        self._arrange(fields)
        worded = {name: self._worded(name, self._tidied(name, phrase)) for name, phrase in fields.items()}
        return worded | self._responsible()

    def bare(self) -> dict[str, Phrase]:
        """Under the names that sources.yaml has, for a template's pattern, which brings its own words."""
        fields = {
            name: phrase if name in _ITALIC else self._tidied(name, phrase)
            for name, phrase in self.work.fields.items()
            if phrase
        }
        authors = self._listed(self.work.people.get("authors", People()))
        standing_in = {"volume": fields.get("issue", ()), "pages": fields.get("extent", ())}
        return standing_in | {"authors": phrase_of(authors)} | fields

    def _arrange(self, fields: dict[str, Phrase]) -> None:
        """One field has several uses: the `pages` of a book are its extent, and its `number` is in a series."""
        kind, pages = self.work.kind, self.work.text("pages")
        is_part = kind in ("article", "part") or "journal" in fields or "chapter" in fields
        if pages and is_part:
            fields.pop("extent", None)
        elif pages and "extent" not in fields and not _RANGE.search(pages):
            fields["extent"] = fields.pop("pages")
        if kind == "article" and "series" in fields:
            fields["section"] = fields.pop("series")
        is_in_series = kind == "part" and "series" in fields and "volume" not in fields
        if (kind == "book" or is_in_series) and "number" in fields:
            number = self._worded("number", fields.pop("number"))
            fields["series"] = (
                [*fields["series"], Run(f"{NBSP}; "), *number] if "series" in fields else number
            )
        if not _DAY.fullmatch(self.work.text("adopted")):
            fields.pop("adopted", None)
        if "adopted" in fields and "journal" not in fields and "city" not in fields:
            fields.pop("year", None)

    def _tidied(self, name: str, phrase: Phrase) -> Phrase:
        text = text_of(phrase)
        if name in _ITALIC:
            return [replace(run, faces=(*run.faces, "emphasis")) for run in phrase]
        if name in _DATES:
            days = re.sub(r"\b(\d{4})-(\d\d)-(\d\d)(?:T[\d:.+Z]+)?", r"\3.\2.\1", text)
            return phrase_of(re.sub(r"(?<=\.\d{4})/(?=\d)", "–", days))
        if name == "pages":
            return phrase_of(re.sub(r"(?<=\d)\s*[-–—]+\s*(?=[A-Za-z]?\d)", "–", text))
        if name == "authors":
            return phrase_of(re.sub(r"(?<!,) (?=\w\.)", NBSP, text))
        if name == "doi" and (doi := re.search(r"10\.\d+/\S+", text)):
            return [Run(re.sub(r"(?i)^doi:\s*", "", text), url=f"https://doi.org/{doi[0]}")]
        if name in ("genre", "section") and (key := _SYNONYMS.get(text, text)) in _KEYWORDS:
            return phrase_of(_spaced(self.terms[key]))
        if name == "section" and text.isdigit():
            return phrase_of(_spaced(self.terms["numbered_series"]).format(text))
        return phrase

    def _worded(self, name: str, phrase: Phrase) -> Phrase:
        text = text_of(phrase)
        if name == "edition":
            return self._edition(text) or phrase
        if "{}" not in self.terms.get(name, "") or (name in _NUMBERED and _OWN_TERM.search(text)):
            return phrase
        before, after = _spaced(self.terms[name]).split("{}")
        return [*phrase_of(before), *phrase, *phrase_of(after)]

    def _edition(self, text: str) -> Phrase:
        """Nothing for one that is already in words, as «2-ге вид., доп.» is."""
        ordinal, comma, remark = text.partition(",")
        word = ordinal.lower().rstrip(".")
        if word in _ORDINAL_WORDS:
            number = _ORDINAL_WORDS.index(word) + 1
        elif found := re.fullmatch(r"([0-9]{1,3})(?:st|nd|rd|th|-?[а-яє]{1,2})?", word):
            number = int(found[1])
        else:
            return []
        endings = self.terms["ordinals"].split()
        ending = self.terms["ordinal"] if 10 <= number % 100 <= 19 else endings[number % 10]
        return phrase_of(_spaced(self.terms["edition"]).format(f"{number}{ending}") + comma + remark)

    def _responsible(self) -> dict[str, Phrase]:
        people = {role: group for role, group in self.work.people.items() if group.names}
        editing = [
            self._in_role(role, people[role])
            for role in ("compilers", "editors", "translators")
            if role in people
        ]
        separator = "; " if self.style.most_in_heading is None else f"{NBSP}; "
        fields = {"editing": phrase_of(separator.join(editing))}
        authors = people.get("authors")
        if people.get("book_authors", authors) != authors:
            fields["book_authors"] = phrase_of(self._listed(people["book_authors"]))
        if authors and not self.work.fields.get("authors"):
            most = self.style.most_in_heading
            leads = most is None or (len(authors.names) <= most and not authors.has_others)
            fields["authors" if leads or not self.work.fields.get("title") else "credits"] = phrase_of(
                self._listed(authors)
            )
        return fields

    def _in_role(self, role: str, people: People) -> str:
        names = self._listed(people, _initials_first)
        if re.match(r"(?:за|під|под|ред|уклад|упоряд|пер)\b", names):
            return names
        forms = _spaced(self.terms[role]).split("|")
        return forms[0 if len(people.names) == 1 and not people.has_others else -1].format(names)

    def _listed(self, people: People, printed: Callable[[Name], str] = _surname_first) -> str:
        is_cut = len(people.names) > self.style.most_named
        names = ", ".join(map(printed, people.names[:_FIRST_OF_MANY] if is_cut else people.names))
        return f"{names} {_spaced(self.terms['others'])}" if is_cut or people.has_others else names
