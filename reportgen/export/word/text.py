"""Inlines as Word runs. Formulas and footnotes are gathered for the parts that hold them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import assert_never
from urllib.parse import quote

from reportgen.diagnostics import NOWHERE, Span
from reportgen.document import tree
from reportgen.export.word import markup, shapes
from reportgen.export.word.equations import convert_formulas
from reportgen.export.word.markup import aligned, paragraph, run, tag, text_run, value
from reportgen.export.word.package import Package
from reportgen.export.word.styles import CODE_FONT, font
from reportgen.layout.glyphs import script_runs
from reportgen.layout.setter import BREAK_HERE, MARGIN_NOTE_GAP, Setter

_STYLES = {
    "emphasis": (tag("i"),),
    "strong": (tag("b"),),
    "code": (font(CODE_FONT),),
    "framed": (tag("b"), tag("bdr", val="single", sz=8, space=1, color="000000")),
    "raised": (value("vertAlign", "superscript"),),
    "lowered": (value("vertAlign", "subscript"),),
    "underlined": (value("u", "single"),),
}
# A comment, so that no text of the note can be taken for one.
_FORMULA = re.compile(rb"<!--formula ([0-9]+)-->")
_NOTE_MARK = value("rStyle", "FootnoteReference")
_MARGIN_NOTE_HEIGHT = 20


def bookmark_name(target: tree.Target) -> str:
    """Word hides a bookmark that starts with an underscore, and allows no hyphen."""
    return "_Ref_" + re.sub(r"\W", "_", target.anchor)


@dataclass
class InlineWriter:
    setter: Setter
    package: Package
    pages: int
    page: int = 1  # what a `PAGE` field shows until Word updates it
    footnotes: list[str] = field(default_factory=list)
    _formulas: dict[str, Span] = field(default_factory=dict)
    _numbers: dict[str, int] = field(default_factory=dict)

    def math(self, latex: str, span: Span = NOWHERE) -> str:
        self._formulas.setdefault(latex, span)
        return f"<!--formula {self._numbers.setdefault(latex, len(self._numbers))}-->"

    def fill_in_formulas(self) -> None:
        converted = convert_formulas(self._formulas)
        for part in self.package.parts:
            if part.partname.ext == "xml":
                part.content = _FORMULA.sub(lambda match: converted[int(match[1])].encode(), part.content)

    def bookmarked(self, name: str, content: str) -> str:
        number = self.package.next_number()
        return tag("bookmarkStart", id=number, name=name) + content + tag("bookmarkEnd", id=number)

    def running(self, content: Sequence[tree.Inline], size: float = 0) -> str:
        return self.inlines(self.setter.running(content, size))

    def inlines(self, inlines: Sequence[tree.Inline], *style: str) -> str:
        return "".join(self._inline(inline, style) for inline in inlines)

    def _inline(self, inline: tree.Inline, style: tuple[str, ...]) -> str:
        match inline:
            case tree.Text():
                plain = re.sub("[^\\S\u00a0\u202f]", " ", inline.text.replace(BREAK_HERE, ""))
                return "".join(
                    text_run(part, *style, value("vertAlign", f"{place}script") if place else "")
                    for part, place in script_runs(plain)
                )
            case tree.Math():
                return self.math(inline.latex, inline.span)
            case tree.Styled():
                return self.inlines(inline.content, *style, *_STYLES[inline.style])
            case tree.Link():
                address = quote(inline.url, safe=":/?#@!$&'()*+,;=%")
                start = markup.field_start(f'HYPERLINK "{address}"')
                return start + self.inlines(inline.content, *style) + markup.FIELD_END
            case tree.Reference():
                return self._reference(inline, style)
            case tree.Footnote():
                return self._footnote(inline)
            case tree.MarginNote():
                return self._margin_note(inline)
            case tree.LineBreak():
                return run(tag("br"))
            case tree.PageNumber():
                code, number = ("PAGE", self.page) if inline.of == "page" else ("NUMPAGES", self.pages)
                return markup.field(code, str(number), *style)
            case tree.Raw():
                raise AssertionError("refused before writing")
            case _:
                assert_never(inline)

    def _reference(self, reference: tree.Reference, style: tuple[str, ...]) -> str:
        target = reference.target
        assert target
        code = f"REF {bookmark_name(target)} \\h"
        if target.kind != "sec":
            number = markup.field(f"{code} \\* MERGEFORMAT", target.number, *style)
        elif target.number.isalpha():
            # `\t` drops the word before an appendix's letter. LibreOffice ignores it and would print the word.
            number = markup.quoted_field(f"{code} \\r \\t", target.number, *style)
        else:
            number = markup.field(f"{code} \\r", target.number, *style)
        return text_run("(", *style) + number + text_run(")", *style) if reference.in_brackets else number

    def _footnote(self, note: tree.Footnote) -> str:
        bracket = text_run(")", _NOTE_MARK)
        content = run(tag("footnoteRef"), _NOTE_MARK) + bracket + text_run(" ") + self.inlines(note.content)
        number = len(self.footnotes) + 1
        self.footnotes.append(tag("footnote", paragraph("FootnoteText", content), id=number))
        return run(tag("footnoteReference", id=number), _NOTE_MARK) + bracket

    def _margin_note(self, note: tree.MarginNote) -> str:
        layout = self.setter.document.layout
        left = layout.page.width - layout.page.right + MARGIN_NOTE_GAP
        content = paragraph("TableText", text_run(note.text), aligned("left"))
        box = (left, 0, layout.formulas.clause_width, _MARGIN_NOTE_HEIGHT)
        return shapes.text_box(self.package, box, content, beside="line")
