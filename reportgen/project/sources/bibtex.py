"""The syntax of BibTeX files: pybtex's scanner, run on one entry at a time and taught to keep places."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pybtex.database.input.bibtex import LowLevelParser, month_names
from pybtex.scanner import Literal, Pattern, PrematureEOF, PybtexSyntaxError

from reportgen.diagnostics import Fault, Source, Span
from reportgen.mathematics.tokens import Macros, with_definitions
from reportgen.system.cache import remembered

_ON_NEW_LINE = re.compile(r"(?m)^[^\S\n]*@[^\S\n]*\w+\s*[{(]")
_COMMENT_OR_ENTRY = re.compile(r"(?m)%.*|@\s*(?P<type>\w+)\s*[{(]|^@(?P<unopened>\w+) +(?P<key>\S+), *$")
_WORD = r"""[^\s"#%'(),={}@]+"""
_STRAY_FIELD = re.compile(rf"(?:\s|%.*\n)*,?\s*{_WORD}\s*=")
_FORM = "write each field as `name = {value},` and give every `{` its `}`"


@dataclass(frozen=True)
class Field:
    latex: str
    span: Span


@dataclass
class BibEntry:
    type: str
    span: Span  # of its key, once that is read
    key: str = ""
    fields: dict[str, Field] = field(default_factory=dict)
    doubts: list[Fault] = field(default_factory=list)
    fault: Fault | None = None


@dataclass(frozen=True)
class Database:
    entries: list[BibEntry]
    macros: Macros  # from `@preamble`


@remembered
def read_database(sources: tuple[Source, ...]) -> Database:
    """The files are read together, since one may hold the `@string`s of another."""
    strings: dict[str, str] = dict(month_names)
    for source in sources:
        list(_entries(source, strings, only="string"))
    entries: list[BibEntry] = []
    macros: Macros = {}
    for entry in (entry for source in sources for entry in _entries(source, strings)):
        if entry.type == "preamble" and not entry.fault:
            macros = with_definitions(macros, entry.fields["preamble"].latex, entry.span)
        elif entry.type != "string" or entry.fault:
            entries.append(entry)
    return Database(entries, macros)


def _entries(source: Source, strings: dict[str, str], only: str = "") -> Iterator[BibEntry]:
    text, position, end = source.text, 0, 0
    while found := _COMMENT_OR_ENTRY.search(text, position):
        position, kind = found.end(), (found["type"] or "").lower()
        if kind == "comment":
            position = _end_of_comment(text, position)
        elif found["unopened"] and not only:
            span = source.span(*found.span())
            fault = Fault("the entry lacks its opening `{`", "put it before the key", span=span)
            yield BibEntry(found["unopened"], span, found["key"], fault=fault)
        elif kind and only in ("", kind):
            # An unclosed brace must not swallow the entries that follow.
            if end < position:
                following = _ON_NEW_LINE.search(text, position)
                end = following.start() if following else len(text)
            scanner = _Scanner(
                source.span(position, end), BibEntry(kind, source.span(*found.span())), strings
            )
            yield scanner.read(scanner.RBRACE if found[0].endswith("{") else scanner.RPAREN)
            if not scanner.entry.fault:
                position += scanner.pos


def _end_of_comment(text: str, start: int) -> int:
    depth = 1
    for brace in re.compile("[{}]").finditer(text, start):
        depth += 1 if brace[0] == "{" else -1
        if depth == 0:
            return brace.end()
    return start


class _Scanner(LowLevelParser):  # type: ignore[misc]
    WHITESPACE = Pattern(r"(?:\s|%.*)+", "a space")
    NAME = Pattern(_WORD, "a name")
    NUMBER = Pattern(r"\d[\w./:–-]*", "a number")
    KEY = Pattern(r"[^,{}\n]+(?=\s*[,}])", "a key")

    def __init__(self, body: Span, entry: BibEntry, strings: dict[str, str]) -> None:
        super().__init__(body.text)
        self.entry = entry
        self._body, self._strings = body, strings
        self._field = entry.span

    def read(self, closer: Literal) -> BibEntry:
        entry = self.entry
        try:
            if entry.type == "preamble":
                self.parse_value()
                entry.fields["preamble"] = Field("".join(self.current_value), entry.span)
            elif entry.type != "string":
                self._read_key()
            self._read_fields(closer)
        except PybtexSyntaxError as error:
            entry.fault = self._refusal(error)
        except Fault as fault:
            entry.fault = fault
        if entry.type == "string":
            self._strings |= {name: value.latex for name, value in entry.fields.items()}
        return entry

    def _read_key(self) -> None:
        key = self.optional([self.KEY])
        if key is None or re.search(r"=\s*$|\s=", key.value):
            hint = f"start it as `@{self.entry.type}{{key,` with a key of your own and a comma"
            raise Fault("the entry has no key", hint, span=self.entry.span)
        self.entry.key, self.entry.span = key.value.strip(), self._just_read(key.value).stripped()

    def _read_fields(self, closer: Literal) -> None:
        is_separated = True
        while (token := self.required([closer, self.COMMA, self.NAME])).pattern is not closer:
            if token.pattern is self.NAME:
                before, name = self._field, self._just_read(token.value)
                self.required([self.EQUALS])
                if not is_separated:
                    self._doubt(f"no comma follows the field `{before.text}`", "add one", before)
                self._field = name
                self._read_value(name)
            is_separated = token.pattern is self.COMMA
        if _STRAY_FIELD.match(self.text, self.pos):
            hint = "remove the `}` that has no `{`"
            raise Fault("the entry ends before its last fields", hint, span=self._just_read("}"))

    def _read_value(self, name: Span) -> None:
        self.eat_whitespace()
        if self.text.startswith((",", "}"), self.pos):
            self._doubt(f"the field `{name.text}` has no value", "fill it in or remove it", name)
            return
        self.parse_value()
        value = Field("".join(self.current_value), name.to(self._just_read("")))
        if not value.latex.strip() and self.entry.type != "string":
            return
        first = self.entry.fields.setdefault(name.text.lower(), value)
        if first is not value:
            message = f"the field `{name.text}` is given twice; the one on line {first.span.line} is used"
            self._doubt(message, "keep one", name)

    def substitute_macro(self, name: str) -> str:
        if name.lower() not in self._strings:
            message = f"`{name}` has no braces and no `@string` defines it, so it is read as it stands"
            self._doubt(message, f"if it is no abbreviation, write `{{{name}}}`", self._just_read(name))
        return self._strings.get(name.lower(), name)

    def _just_read(self, text: str) -> Span:
        end = self._body.start + self.pos
        return self._body.source.span(end - len(text), end)

    def _doubt(self, message: str, hint: str, span: Span) -> None:
        self.entry.doubts.append(Fault(message, hint, span=span))

    def _refusal(self, error: PybtexSyntaxError) -> Fault:
        what = f"the entry `{self.entry.key}`" if self.entry.key else "this entry"
        if isinstance(error, PrematureEOF):
            span = self._field if self._field.start > self.entry.span.start else self.entry.span
            return Fault(f"a brace or a quotation mark of {what} is not closed", _FORM, span=span)
        start = self._body.start + self.pos
        return Fault(f"cannot read {what} from here on", _FORM, span=self._body.source.span(start, start + 1))
