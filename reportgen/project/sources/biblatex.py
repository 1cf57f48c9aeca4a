"""What the types and fields of BibTeX, biblatex and the GOST styles mean."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from functools import partial

from reportgen.diagnostics import Fault, Source
from reportgen.mathematics.tokens import Macros
from reportgen.project.sources.bibtex import BibEntry, Field, read_database
from reportgen.project.sources.markup import linked
from reportgen.project.sources.names import read_people
from reportgen.project.sources.tex import address_in, read_tex
from reportgen.project.sources.work import People, Record, Work, broken, phrase_of, text_of, years_in

_DAMAGED = "\ufffd"
_TYPES = {
    "article": "article periodical review suppperiodical",
    "part": "inproceedings conference incollection inbook inreference bookinbook suppbook suppcollection",
    "thesis": "thesis phdthesis mastersthesis masterthesis bachelorsthesis candthesis docthesis",
    "report": "report techreport",
    "patent": "patent",
    "standard": "standard",
    "law": "legislation legal jurisdiction law",
    "web": "online electronic www webpage website",
    "book": "book mvbook booklet collection mvcollection proceedings mvproceedings reference mvreference manual",
}
_KINDS = {name: kind for kind, names in _TYPES.items() for name in names.split()}
_NO_SOURCES = ("xdata", "set", "control", "ieeetranbstctl")
# Each of our fields, and those that may give it, the best first.
_FIELDS = {
    "title": "title",
    "subtitle": "subtitle",
    "addition": "titleaddon",
    "whole": "maintitle",
    "edition": "edition",
    "version": "version",
    "city": "address location",
    "publisher": "publisher institution school organization",
    "year": "year date",
    "volume": "volume",
    "number": "number issue",
    "article": "articleno eid",
    "pages": "pages",
    "extent": "pagetotal numpages",
    "series": "series",
    "how": "howpublished",
    "note": "note",
    "addendum": "addendum",
    "accessed": "urldate lastaccessed lastchecked accessed accessdate",
}
_BY_INSTITUTION = {
    "genre": "type",
    "institution": "school institution organization",
    "publisher": "publisher",
}
_FIELDS_OF_KIND = {
    "article": {"journal": "journal journaltitle booktitle", "journal_subtitle": "journalsubtitle"},
    "part": {
        "journal": "booktitle eventtitle journal journaltitle",
        "journal_subtitle": "booksubtitle booktitleaddon",
        "venue": "venue",
        "event_date": "eventdate",
    },
    "book": {"genre": "type"},
    "thesis": _BY_INSTITUTION | {"speciality": "specialitycode speciality number", "number": ""},
    "report": _BY_INSTITUTION,
    "patent": {
        "genre": "type",
        "code": "number",
        "country": "location address nationality",
        "class": "ipc",
        "institution": "holder assignee",
        "application": "requestnumber",
        "filed": "requestdate",
        "published": "publicationdate date year",
        "bulletin": "publication",
    },
    "standard": {"code": "code number", "effective": "effective"},
    "law": {"genre": "type", "adopted": "date", "journal": "journal journaltitle"},
    "web": {"site": "organization journal journaltitle booktitle publisher institution", "city": ""},
}
_PEOPLE = {
    "authors": "author",
    "editors": "editor",
    "compilers": "compiler",
    "translators": "translator",
    "book_authors": "bookauthor",
}
_OF_THE_BOOK = {"title": "booktitle", "subtitle": "booksubtitle", "titleaddon": "booktitleaddon"}
_NOT_INHERITED = (*_OF_THE_BOOK, "crossref", "xdata", "doi", "note")
_CHAPTER = re.compile(r"[\dIVXL][\dIVXL.–-]*")
_STANDARD = re.compile(r"\{?(?:ДСТУ|ДБН|ГОСТ|СНиП|СНіП|ISO|IEC|EN)\b")
_ADDRESS = re.compile(r"(?:(?:URL|Режим доступу|Available(?: at)?):?\s*)?(https?://\S+)", re.IGNORECASE)
_ACCESSED = re.compile(
    r"[\[(]?(?:online[;,] )?(?:дата звернення|дата обращения|(?:last )?accessed(?: on)?):? (.*?)[\])]?\.?",
    re.IGNORECASE,
)


def bibtex_records(sources: tuple[Source, ...]) -> Iterator[Record]:
    database = read_database(sources)
    by_key = {entry.key.casefold(): entry for entry in reversed(database.entries)}
    for entry in database.entries:
        if entry.fault:
            yield broken(entry.key, entry.span, entry.fault)
        elif entry.type not in _NO_SOURCES:
            yield Record(entry.key, entry.span, partial(_work, entry, by_key, database.macros), entry.doubts)


def _work(entry: BibEntry, by_key: Mapping[str, BibEntry], macros: Macros) -> Work:
    doubts = list(entry.doubts)
    fields = _with_inherited(entry, by_key, doubts)
    if entry.type == "inbook":
        fields = _as_part_of_book(fields)
    work = Work(_kind(entry.type, fields), entry.span, doubts=doubts)
    for name, givers in (_FIELDS | _FIELDS_OF_KIND.get(work.kind, {})).items():
        if given := _first(fields, givers):
            work.fields[name] = read_tex(given.latex, given.span, macros, doubts.append)
    for role, name in _PEOPLE.items():
        if given := _first(fields, name):
            work.people[role] = _people(given, macros, doubts)
    if _latex(fields, "editortype") == "compiler" and "editors" in work.people:
        work.people.setdefault("compilers", work.people.pop("editors"))
    if work.kind in ("thesis", "patent") or (work.kind == "report" and "number" in fields):
        work.fields.setdefault("genre", phrase_of(entry.type))
    if work.kind == "book" and _CHAPTER.fullmatch(_latex(fields, "chapter")):
        work.fields["chapter"] = phrase_of(fields["chapter"].latex)
    if work.kind == "patent":
        _spell_countries(work)
    if " and " in work.text("city"):
        work.fields["city"] = phrase_of(work.text("city").replace(" and ", " ; "))
    work.fields["year"] = years_in(work.text("year"))
    work.language = _latex(fields, "langid language hyphenation")
    _add_addresses(work, fields)
    return work


def _latex(fields: Mapping[str, Field], names: str) -> str:
    found = _first(fields, names)
    return found.latex.strip() if found else ""


def _first(fields: Mapping[str, Field], names: str) -> Field | None:
    found = next((fields[name] for name in names.split() if name in fields), None)
    if found and _DAMAGED in found.latex:
        hint = "save the file with the encoding UTF-8, and check these letters"
        raise Fault(
            "some letters of this field cannot be read", hint, span=found.span.find(_DAMAGED) or found.span
        )
    return found


def _with_inherited(entry: BibEntry, by_key: Mapping[str, BibEntry], doubts: list[Fault]) -> dict[str, Field]:
    fields, family = dict(entry.fields), [entry]
    for child in family:
        link = _first(child.fields, "crossref xdata")
        for key in link.latex.split(",") if link else ():
            parent = by_key.get(key.strip().casefold())
            if link and parent is None:
                message = f"there is no entry `{key.strip()}`, so its fields are missing from `{entry.key}`"
                doubts.append(Fault(message, "add it to the file", span=link.span))
            elif parent and parent.fault:
                raise parent.fault
            elif parent and not any(parent is known for known in family):
                family.append(parent)
                fields = _bequest(parent, entry.type) | fields
    return fields


def _bequest(parent: BibEntry, heir_type: str) -> dict[str, Field]:
    fields = {name: value for name, value in parent.fields.items() if name not in _NOT_INHERITED}
    titles = {name: parent.fields[name] for name in _OF_THE_BOOK if name in parent.fields}
    if parent.type.startswith("mv") and "title" in titles:
        return {"maintitle": titles["title"]} | fields
    is_part = _KINDS.get(heir_type) in ("part", "article")
    if is_part and "booktitle" not in fields:
        fields |= {_OF_THE_BOOK[name]: value for name, value in titles.items()}
    # BibTeX's `@inbook` with no title of its own is some pages of the book.
    return fields if is_part and heir_type != "inbook" else titles | fields


def _as_part_of_book(fields: dict[str, Field]) -> dict[str, Field]:
    """In BibTeX the title of an `@inbook` is the book's, and its `chapter` is a number or the part's title."""
    if "booktitle" in fields or "title" not in fields or _CHAPTER.fullmatch(_latex(fields, "chapter") or "1"):
        return fields
    return fields | {"title": fields["chapter"], "booktitle": fields["title"]}


def _kind(entry_type: str, fields: Mapping[str, Field]) -> str:
    kind = _KINDS.get(entry_type)
    if kind in (None, "report", "book") and _STANDARD.match(_latex(fields, "number")):
        return "standard"
    has_journal = "journal" in fields or "journaltitle" in fields
    if kind == "article" and not has_journal and "booktitle" in fields:
        return "part"
    if entry_type == "inbook" and _latex(fields, "booktitle") in ("", _latex(fields, "title")):
        return "book"
    if kind:
        return kind
    if has_journal and ("volume" in fields or "pages" in fields):
        return "article"
    is_online = "url" in fields or "http" in _latex(fields, "howpublished")
    if is_online and "address" not in fields and "location" not in fields:
        return "web"
    if has_journal:
        return "article"
    return "part" if "booktitle" in fields else "book"


def _spell_countries(work: Work) -> None:
    """biblatex has keywords for them: `patentus`, `countryde`."""
    if keyword := re.fullmatch("(patent|patreq)([a-z]{2})", work.text("genre")):
        work.fields["genre"] = phrase_of(keyword[1])
        work.fields.setdefault("country", phrase_of(keyword[2].upper()))
    if codes := re.findall(r"\bcountry([a-z]{2})\b", work.text("country")):
        work.fields["country"] = phrase_of(", ".join(codes).upper())


def _people(given: Field, macros: Macros, doubts: list[Fault]) -> People:
    return read_people(
        given.latex,
        lambda latex: text_of(read_tex(latex, given.span, macros, doubts.append)),
        lambda message, hint: doubts.append(Fault(message, hint, span=given.span)),
    )


def _add_addresses(work: Work, fields: Mapping[str, Field]) -> None:
    """BibTeX's own styles have no `url` and no `urldate`, so people put them in other fields."""
    url, doi, eprint = (address_in(_latex(fields, name)) for name in ("url", "doi", "eprint"))
    # Mendeley joins every address that it knows.
    url = re.split(r"\s+(?=https?://)", url)[0]
    for name, origin in (("how", "howpublished"), ("note", "note")):
        address = _ADDRESS.fullmatch(address_in(_latex(fields, origin)))
        if address and url in ("", address[1]):
            url = address[1]
            work.fields.pop(name, None)
    if url and "accessed" not in work.fields and (accessed := _ACCESSED.fullmatch(work.text("note"))):
        work.fields["accessed"] = phrase_of(accessed[1])
        del work.fields["note"]
    archive = _latex(fields, "eprinttype archiveprefix")
    if eprint and archive.lower() == "arxiv" and eprint not in url + work.text("journal") + work.text("note"):
        work.fields["eprint"] = phrase_of(f"arXiv:{eprint.removeprefix('arXiv:')}")
    work.fields["doi"] = phrase_of(doi)
    if url and not (
        doi and re.fullmatch(rf"https?://(?:dx\.)?doi\.org/{re.escape(doi)}|{re.escape(doi)}", url)
    ):
        work.fields["url"] = [linked(url)]
    else:
        work.fields.pop("accessed", None)
