"""A Markdown document as a note: the same text, with the files that it names brought into the project."""

from __future__ import annotations

import base64
import binascii
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import unquote

from reportgen.diagnostics import Fault, Report, Source
from reportgen.importing.draft import NOTE, Draft, language_of
from reportgen.importing.escaping import escaped, joined
from reportgen.importing.gathering import PICTURES, Gatherer, is_web_address, read_bytes, read_text
from reportgen.importing.inline_writer import address
from reportgen.importing.losses import Lost
from reportgen.parse import prose
from reportgen.parse.markdown.scanner import JINJA, scan_markdown
from reportgen.project.encoding import decode, source_of

NOTES = (".md", ".markdown", ".qmd")
FRONT_MATTER = re.compile(r"\s*---[ \t]*\n(?:.*\n)*?(?:---|\.\.\.)[ \t]*$", re.MULTILINE)
_BRACKETED = r"(?:\\.|[^\[\]\\]|\[[^\[\]]*\])*+"
_ATTRIBUTES = r"(?:\{[^{}%]*\})?"
_PICTURES = re.compile(
    rf"""!\[\[(?P<embedded>[^\[\]|\n]+?)(?:\\?\|[^\[\]\n]*)?\]\]
    |!\[(?P<caption>{_BRACKETED})\]
        (?:\(\s*(?:<(?P<bracketed>[^<>\n]*)>|(?P<name>(?:[^()\n]|\([^()\n]*\))*?))(?:\s+(?:"[^"\n]*"|'[^'\n]*'|=\d*x\d*))?\s*\){_ATTRIBUTES}
        |(?:\[(?P<key>[^\[\]\n]*)\])?)
    |<img\s[^<>]*?(?<![\w-])src\s*=\s*(?:"(?P<quoted>[^"]*)"|'(?P<single>[^']*)'|(?P<bare>[^\s<>]+))[^<>]*>
    |\\includegraphics(?:\[[^\]]*\])?\{{(?P<tex>[^{{}}]+)\}}""",
    re.VERBOSE,
)
_INCLUDES = re.compile(
    r"""\{(?:\{<|%-?)\s*include\s+(?:"(?P<quoted>[^"\n]+)"|'(?P<single>[^'\n]+)'|(?P<name>\S+))\s*(?:>\}|-?%)\}"""
)
_DEFINITION = re.compile(
    r"(?m)^ {0,3}\[(?P<key>[^\[\]^\n]+)\]:\s*(?:<(?P<bracketed>[^<>\n]*)>|(?P<name>\S+))"
)
_DATA = re.compile(r"data:image/(png|jpe?g|gif|webp|bmp|svg)(?:\+xml)?;base64,([\w+/=]+)")
_BIBLIOGRAPHY = re.compile(r"(?m)^bibliography:(.*(?:\n[ \t]*- .*)*)")
_JINJA = re.compile(rf"(?s)(?!\{{\{{<)(?:{JINJA}|\{{[{{%])")
_OUR_TAGS = re.compile(r"\{%-?\s*raw\b|\{\{\s*(?:page_break\(\)|document\.\w+)\s*\}\}")
_EMBEDDED = "pictures/embedded"
_MOST_DEPTH = 20

Edit = tuple[int, int, str]


def read_markdown(document: Path) -> Draft:
    draft = Draft()
    path = document.resolve()
    text = _without_embedded_data(decode(read_bytes(path), document.name), draft)
    text = source_of(document.name, text).text
    draft.marks.language = language_of(text)
    draft.texts[NOTE] = ""
    gatherer = Gatherer(path.parent, draft)
    draft.texts[NOTE] = _Note(path, gatherer, has_calculations(text), (path,)).gathered(text)
    unnamed = [item.name for item in path.parent.glob("*.bib") if not gatherer.name_of(item.resolve())]
    if unnamed and "[@" in text and not _BIBLIOGRAPHY.search(text):
        draft.say(
            f"{unnamed[0]} is not copied: to use it, add `bibliography: {unnamed[0]}` and import again."
        )
    return draft


def has_calculations(text: str) -> bool:
    return bool(re.search(r"(?m)^\s*(?:```|~~~)\s*calc\b", text))


def pieces_of(text: str) -> list[prose.Piece]:
    front = FRONT_MATTER.match(text)
    return scan_markdown(Source("", text).span(front.end() if front else 0), Report())


def picture_at(text: str, position: int) -> re.Match[str] | None:
    return next(
        (found for found in _PICTURES.finditer(text) if found.start() <= position < found.end()), None
    )


def without_picture(found: re.Match[str], draft: Draft, lost: Lost) -> Edit:
    """A figure with a caption or a label gets an empty frame, so that it keeps its number."""
    text, group = found.string, _name_in(found)
    indent = text[text.rfind("\n", 0, found.start()) + 1 : found.start()]
    is_alone = not indent.strip() and not text[found.end() :].partition("\n")[0].strip()
    if not (is_alone and group in ("name", "bracketed") and (found["caption"] or "{#" in found[0])):
        return *found.span(), draft.marks.mark(replace(lost, words=found["caption"] or ""))
    framed = (
        text[found.start() : found.start(group)] + draft.empty_frame() + text[found.end(group) : found.end()]
    )
    return *found.span(), f"{draft.marks.mark(lost)}\n\n{indent}{framed}"


def edited(text: str, edits: list[Edit]) -> str:
    """Of two edits that overlap, the first is made."""
    done, position = "", 0
    for start, end, new in sorted(edits, key=lambda edit: edit[0]):
        if start >= position:
            done = _apart(_apart(done, text[position:start]), new)
            position = end
    return _apart(done, text[position:])


def _apart(before: str, after: str) -> str:
    return joined(before, after) if before.endswith("]==") or after.startswith("==[") else before + after


def _without_embedded_data(text: str, draft: Draft) -> str:
    """Google Docs writes each picture into the text, on a line too long for a note."""

    def saved(found: re.Match[str]) -> str:
        try:
            return draft.add(f"{_EMBEDDED}.{found[1]}", base64.b64decode(found[2]))
        except binascii.Error:
            return "damaged.png"

    return _DATA.sub(saved, text)


def _name_in(found: re.Match[str]) -> str:
    """The group that holds the name of the file."""
    return next(
        (name for name, text in found.groupdict().items() if text and name not in ("caption", "key")), ""
    )


@dataclass
class _Note:
    path: Path
    gatherer: Gatherer
    runs_jinja: bool
    including: tuple[Path, ...]

    def gathered(self, text: str) -> str:
        pieces = pieces_of(text)
        literal = prose.Verbatim | prose.Comment | prose.Calc | prose.Mathematics
        skipped = [piece.span for piece in pieces if isinstance(piece, literal)]
        edits = list(self._bibliography(text))
        for pattern, edit in ((_INCLUDES, self._include), (_PICTURES, self._picture)):
            for found in pattern.finditer(text):
                if not any(span.start <= found.start() < span.end for span in skipped):
                    edits += edit(found)
        for span in (
            piece.span for piece in pieces if isinstance(piece, prose.JinjaText) and not self.runs_jinja
        ):
            for found in _JINJA.finditer(text, span.start, span.end):
                if not (_OUR_TAGS.match(found[0]) or _INCLUDES.fullmatch(found[0])):
                    edits.append((*found.span(), f"{self._mark(Lost('template code'))} {escaped(found[0])}"))
        return edited(text, edits)

    def _mark(self, lost: Lost) -> str:
        return self.gatherer.draft.marks.mark(lost)

    def _find(self, name: str, endings: tuple[str, ...], by_name: bool = False) -> Path | None:
        folders = [self.path.parent, self.gatherer.home]
        spellings = [name, unquote(name), *(name + ending for ending in endings)]
        paths = (self.gatherer.find(spelling, folders, endings) for spelling in spellings)
        named = (self.gatherer.find_by_name(spelling, endings) for spelling in spellings if by_name)
        return next(filter(None, paths), None) or next(filter(None, named), None)

    def _picture(self, found: re.Match[str]) -> Iterator[Edit]:
        place = found
        if not _name_in(found):
            key = (found["key"] or found["caption"] or "").casefold()
            definitions = (
                item for item in _DEFINITION.finditer(found.string) if item["key"].casefold() == key
            )
            place = next(definitions, found)
        group = _name_in(place)
        name = place[group].strip() if group else ""
        if (
            not name
            or is_web_address(name)
            or (name.startswith(_EMBEDDED) and name in self.gatherer.draft.files)
            or (self.runs_jinja and "{" in name)
        ):
            return
        if group == "embedded" and not re.search(r"(?<!\.md)(?<=\.\w{3})$|\.\w{4}$", name):
            yield from self._included(found, self._find(name, NOTES, by_name=True), name)
            return
        is_short = group == "embedded" or (bool(self.gatherer.vault) and not re.search(r"[/\\]", name))
        bare = re.sub(r"[?#].*", "", name)
        path = self._find(name, PICTURES) or self._find(bare, PICTURES, by_name=is_short)
        copied = self.gatherer.copy(path, "pictures/")
        if copied is None:
            yield without_picture(found, self.gatherer.draft, Lost("picture", source=name))
        elif copied != unquote(name):
            yield *place.span(group), copied if group in ("embedded", "tex") else address(copied)

    def _include(self, found: re.Match[str]) -> Iterator[Edit]:
        name = found[_name_in(found)]
        yield from self._included(found, self._find(name, NOTES), name)

    def _included(self, found: re.Match[str], path: Path | None, name: str) -> Iterator[Edit]:
        copied = path and self._copied_note(path)
        if not copied:
            yield *found.span(), self._mark(Lost("file", source=name))
        elif copied != name or found[0].startswith(f"{{% include {name}"):
            yield *found.span(), f"{{% include {json.dumps(copied, ensure_ascii=False)} %}}"

    def _copied_note(self, path: Path) -> str | None:
        if path in self.including or len(self.including) > _MOST_DEPTH:
            return None
        if name := self.gatherer.name_of(path):
            return name
        draft = self.gatherer.draft
        try:
            text = read_text(path)
        except Fault as fault:
            draft.say(f"Not copied: {path.name}: {fault.message}.")
            return None
        name = self.gatherer.place(path, "parts/")
        draft.texts[name] = ""
        note = _Note(path, self.gatherer, self.runs_jinja or has_calculations(text), (*self.including, path))
        draft.texts[name] = note.gathered(text)
        return name

    def _bibliography(self, text: str) -> Iterator[Edit]:
        front = FRONT_MATTER.match(text)
        found = front and _BIBLIOGRAPHY.search(text, 0, front.end())
        if not found:
            return
        names = [name.strip(" \t-'\"") for name in re.split(r"[,\[\]\n]", re.sub(r"\s#.*", "", found[1]))]
        copied = {
            name: self.gatherer.copy(self._find(name, (".bib",)), "", is_at_top=True)
            for name in filter(None, names)
        }
        for name in (name for name, copy in copied.items() if not copy):
            self.gatherer.draft.say(
                f"The bibliography {name} is not copied: it is missing, or is no .bib file."
            )
        if any(name != copy for name, copy in copied.items()):
            kept = list(filter(None, copied.values()))
            yield (
                *found.span(),
                f"bibliography: {json.dumps(kept, ensure_ascii=False)}"
                if kept
                else f"# {found[0]}".replace("\n", "\n# "),
            )
