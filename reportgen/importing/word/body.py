"""Walks the text of a Word file. Whatever it meets becomes a block or an inline, or else a mark."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from reportgen.importing import tree
from reportgen.importing.draft import Draft
from reportgen.importing.losses import Lost
from reportgen.importing.tree import Block, Inline, Paragraph, Text
from reportgen.importing.word import equations
from reportgen.importing.word.drawings import read_drawing
from reportgen.importing.word.fields import LINK_SCHEMES, Fields
from reportgen.importing.word.numbering import Numbering
from reportgen.importing.word.package import Package, Part, child, value, whole
from reportgen.importing.word.pictures import Pictures
from reportgen.importing.word.styles import Properties, Styles
from reportgen.importing.word.symbols import UNKNOWN, in_unicode
from reportgen.importing.word.tables import read_table

_REMOVED = ("del", "moveFrom")
_NOT_CONTENT = (*_REMOVED, "pPr", "rPr", "sdtPr", "sdtEndPr", "tcPr", "sectPr", "x:Fallback", "rt")
_SIGNS = {"tab": "\t", "ptab": "\t", "cr": "\n", "br": "\n", "noBreakHyphen": "-"}
_STYLES: dict[str, tree.Style] = {
    "b": "bold",
    "i": "italic",
    "u": "underlined",
    "strike": "struck",
    "dstrike": "struck",
}
_SCRIPTS: dict[str | None, tree.Style] = {"superscript": "raised", "subscript": "lowered"}
_ALIGNMENTS: dict[str | None, tree.Align] = {"center": "center", "right": "right", "end": "right"}
_MONOSPACED = re.compile("courier|consolas|mono|console|menlo|monaco| code", re.IGNORECASE)
_HEADING = re.compile(r"(?:heading|заголовок) ?([1-9])")
_NOTES = {"footnoteReference": "footnotes", "endnoteReference": "endnotes", "commentReference": "comments"}
_BODY_TEXT = 9  # its outline level


@dataclass
class Document:
    """What the parts of one file share."""

    package: Package
    draft: Draft
    frames: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.styles = Styles(self.package.related("styles").root)
        self.numbering = Numbering(self.package.related("numbering").root, self.styles)
        self.pictures = Pictures(self.package, self.draft)
        self.notes = {kind: self.package.related(kind) for kind in _NOTES.values()}
        parts = [self.package.document, *self.notes.values()]
        self.latex = equations.translate(item for part in parts for item in part.root.iter("m:oMath"))


@dataclass
class _Line:
    """A paragraph being read. A page break cuts it in two."""

    style: str
    pieces: list[list[Inline]] = field(default_factory=lambda: [[]])
    following: list[Block] = field(default_factory=list)
    sizes: Counter[float] = field(default_factory=Counter)


@dataclass
class BodyReader:
    document: Document
    part: Part
    _fields: Fields = field(default_factory=Fields)
    _anchors: list[str] = field(default_factory=list)
    _starts_page: bool = False

    def blocks(self, parent: Element) -> list[Block]:
        blocks: list[Block] = []
        joined: list[Inline] = []
        for element in parent:
            if element.tag == "p":
                read = self._paragraph(element, joined)
                is_joined = any(child(element, "pPr", "rPr", name) is not None for name in _REMOVED)
                # With its mark deleted, a paragraph runs on into the next.
                joined = read[0].content if is_joined and isinstance(read[0], Paragraph) else []
                blocks += read[1:] if is_joined else read
            elif element.tag == "tbl":
                table = read_table(element, self.document.styles.table(element), self.blocks)
                blocks += [table] if table.rows else []
            elif element.tag == "bookmarkStart":
                self._anchors.append(element.get("name", ""))
            elif element.tag == "altChunk":
                blocks.append(Paragraph([Lost("embedded object")]))
            elif element.tag in ("m:oMathPara", "m:oMath"):
                blocks += [Paragraph([self._formula(item, True)]) for item in element.iter("m:oMath")]
            elif element.tag not in _NOT_CONTENT:
                blocks += self.blocks(element)
        return [*blocks, Paragraph(joined)] if joined else blocks

    def _paragraph(self, element: Element, opening: list[Inline]) -> list[Block]:
        styles = self.document.styles
        line, properties = _Line(styles.of(element), [list(opening)]), styles.paragraph(element)
        was_in_contents = self._fields.in_contents
        self._inlines(element, line)
        is_deleted = child(element, "pPr", "rPr", "del") is not None
        marker, depth = ("", 0) if is_deleted else self.document.numbering.next(properties, line.style)
        name = styles.name(line.style)
        ends_with_page = re.search(rf"\t[\d{tree.OBJECT}]+\s*$", tree.plain(line.pieces[-1]))
        if (was_in_contents or self._fields.in_contents) and ends_with_page:
            name = "toc 1"
        heading = _HEADING.fullmatch(name)
        level = whole(properties.value("outlineLvl"), int(heading[1]) - 1 if heading else _BODY_TEXT)
        model = Paragraph(
            [],
            _ALIGNMENTS.get(properties.value("jc"), "left"),
            style=name,
            level=level + 1 if 0 <= level < _BODY_TEXT else 0,
            indent=depth,
            size=line.sizes.most_common(1)[0][0] if line.sizes else 0,
        )
        self._starts_page |= properties.is_on("pageBreakBefore")
        blocks: list[Block] = []
        for index, piece in enumerate(line.pieces):
            self._starts_page |= index > 0
            paragraph = replace(model, content=tree.merged(piece), anchors=[])
            if paragraph.text.strip():
                paragraph.marker, paragraph.anchors, paragraph.starts_page = (
                    marker,
                    self._anchors,
                    self._starts_page,
                )
                marker, self._anchors, self._starts_page = "", [], False
            blocks.append(paragraph)
        if (section := child(element, "pPr", "sectPr")) is not None:
            self._starts_page |= value(section, "type") != "continuous"
        return blocks + line.following

    def _inlines(self, parent: Element, line: _Line) -> None:
        for element in parent:
            if element.tag == "r":
                self._run(element, self.document.styles.run(element, line.style), line)
            elif element.tag in ("m:oMathPara", "m:oMath"):
                for equation in element.iter("m:oMath"):
                    self._add(line, self._formula(equation, element is not equation))
            elif element.tag == "bookmarkStart":
                self._anchors.append(element.get("name", ""))
            elif element.tag in ("fldSimple", "hyperlink"):
                self._fields.begin(element.get("instr") or self._link_code(element))
                self._fields.separate()
                self._inlines(element, line)
                self._add(line, *self._fields.end())
            elif element.tag not in _NOT_CONTENT:
                self._inlines(element, line)

    def _link_code(self, element: Element) -> str:
        link, anchor = self.part.links.get(element.get("r:id", "")), element.get("anchor", "")
        if link and link.target.startswith(LINK_SCHEMES):
            return f'HYPERLINK "{link.target}{anchor and f"#{anchor}"}"'
        return f"REF {anchor}"

    def _add(self, line: _Line, *items: Inline) -> None:
        line.pieces[-1] += [shown for item in items for shown in self._fields.shown(item)]

    def _run(self, run: Element, properties: Properties, line: _Line) -> None:
        font = properties.attribute("rFonts", "ascii") or properties.attribute("rFonts", "hAnsi") or ""
        for element in run:
            match element.tag:
                case "t":
                    line.sizes[whole(properties.value("sz")) / 2] += len((element.text or "").strip())
                    self._text(in_unicode(element.text or "", font), properties, line)
                case "sym" if re.fullmatch("[0-9A-Fa-f]{2,4}", element.get("char", "")):
                    sign = chr(int(element.get("char", ""), 16))
                    self._text(in_unicode(sign, element.get("font", "")), properties, line)
                case "br" if element.get("type") == "page":
                    line.pieces.append([])
                case tag if tag in _SIGNS:
                    self._text(_SIGNS[tag], properties, line)
                case "instrText":
                    self._fields.instruct(element.text or "")
                case "fldChar":
                    self._field_sign(element.get("fldCharType"), line)
                case tag if tag in _NOTES:
                    self._add(line, self._note(_NOTES[tag], element.get("id")))
                case "drawing" | "pict" | "object" | "contentPart":
                    inner = BodyReader(self.document, self.part)
                    drawn = read_drawing(element, self.part, self.document.pictures, inner.blocks)
                    self._add(line, *drawn.inlines)
                    line.following += drawn.blocks
                    self.document.frames += filter(None, [drawn.frame])
                case "x:AlternateContent":
                    for choice in element[:1]:
                        self._run(choice, properties, line)
                case "ruby":
                    self._inlines(element, line)

    def _field_sign(self, kind: str | None, line: _Line) -> None:
        if kind == "begin":
            self._fields.begin()
        elif kind == "separate":
            self._fields.separate()
        else:
            self._add(line, *self._fields.end())

    def _text(self, text: str, properties: Properties, line: _Line) -> None:
        if properties.is_on("vanish"):
            if text.strip() and line.pieces[-1][-1:] != [Lost("hidden text")]:
                self._add(line, Lost("hidden text"))
            return
        styles = {style for name, style in _STYLES.items() if properties.is_on(name)}
        if script := _SCRIPTS.get(properties.value("vertAlign") or _moved_by_hand(properties, line)):
            styles.add(script)
        if _MONOSPACED.search(properties.attribute("rFonts", "ascii") or ""):
            styles.add("code")
        for index, part in enumerate(UNKNOWN.split(text.upper() if properties.is_on("caps") else text)):
            self._add(
                line,
                Lost("symbol", source=f"U+{ord(part):04X}") if index % 2 else Text(part, frozenset(styles)),
            )

    def _formula(self, equation: Element, is_display: bool) -> Inline:
        latex, letters = self.document.latex.get(equation), equations.letters_of(equation)
        if latex:
            return tree.Formula(latex, is_display)
        return Lost("formula", source=letters) if letters.strip() else Text("")

    def _note(self, kind: str, number: str | None) -> Inline:
        part = self.document.notes[kind]
        note = next((item for item in part.root if item.get("id") == number), None)
        # A note has no notes of its own, and one that cited itself would never end.
        is_readable = note is not None and self.part is self.document.package.document
        blocks = BodyReader(self.document, part).blocks(note) if is_readable and note is not None else []
        if kind == "comments":
            return Lost("comment", tree.words_in(blocks).replace(tree.OBJECT, "…"))
        return tree.Footnote(blocks)


def _moved_by_hand(properties: Properties, line: _Line) -> str | None:
    """Smaller type off the baseline is an index too. At the line's own size, Word has only aligned it to an object."""
    shift, size = (properties.value(name) or "" for name in ("position", "sz"))
    if not (
        re.fullmatch("-?[1-9][0-9]*", shift)
        and size.isdecimal()
        and int(size) / 2 < max(line.sizes, default=0)
    ):
        return None
    return "subscript" if shift.startswith("-") else "superscript"
