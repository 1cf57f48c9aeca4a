"""Inlines as Word runs. Formulas and footnotes are gathered for the parts that hold them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import assert_never
from urllib.parse import quote

from reportgen.document import tree
from reportgen.export.word import markup, shapes
from reportgen.export.word.formulas import OmmlWriter
from reportgen.export.word.markup import aligned, paragraph, run, tag, text_run, value
from reportgen.export.word.package import Package
from reportgen.export.word.styles import CODE_FONT, font
from reportgen.layout.glyphs import script_runs
from reportgen.layout.setter import MARGIN_NOTE_GAP, Setter
from reportgen.layout.wrapping import BREAK_HERE
from reportgen.mathematics.tree import Formula, Style

_STYLES = {
    "emphasis": (tag("i"),),
    "strong": (tag("b"),),
    "code": (font(CODE_FONT),),
    "framed": (tag("b"), tag("bdr", val="single", sz=8, space=1, color="000000")),
    "raised": (value("vertAlign", "superscript"),),
    "lowered": (value("vertAlign", "subscript"),),
    "underlined": (value("u", "single"),),
    "struck": (tag("strike"),),
    "marked": (tag("shd", val="clear", color="auto", fill="FFF280"),),
}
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
    is_in_footnote: bool = False

    @cached_property
    def _figures(self) -> dict[tree.Target, tree.Target]:
        """The figure of each panel."""
        return {
            panel.target: block.target
            for block in tree.walk_blocks(self.setter.document.blocks)
            if isinstance(block, tree.Figure) and isinstance(block.content, tree.Panels)
            for panel in block.content.panels
        }

    def math(self, formula: Formula, style: Style, *properties: str) -> str:
        return OmmlWriter(self.setter.ruler.widths, properties).equation(formula, style)

    def bookmarked(self, name: str, content: str) -> str:
        number = self.package.next_number()
        return tag("bookmarkStart", id=number, name=name) + content + tag("bookmarkEnd", id=number)

    def running(self, content: Sequence[tree.Inline], size: float = 0) -> str:
        return self.line(self.setter.running(content, size))

    def line(self, inlines: Sequence[tree.Inline], *style: str) -> str:
        """All of a paragraph. If it held nothing but formulas, Word would centre them."""
        is_bare = all(
            isinstance(item, tree.Math | tree.LineBreak) or item == tree.Text("") for item in inlines
        )
        has_formula = any(isinstance(item, tree.Math) for item in inlines)
        return self.inlines(inlines, *style) + (text_run("\u200b", *style) if is_bare and has_formula else "")

    def cell(self, inlines: Sequence[tree.Inline], align: str, *style: str) -> str:
        """A lone formula is a display, as only there Word sets a fraction at full size."""
        content = [item for item in inlines if not (isinstance(item, tree.Text) and not item.text)]
        if len(content) == 1 and isinstance(content[0], tree.Math):
            settings = tag("m:oMathParaPr", tag("m:jc", m_val=align))
            return tag("m:oMathPara", settings, self.inlines(content, *style))
        return self.line(content, *style)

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
                # As in the PDF, a formula takes only its size from the text around it.
                return self.math(
                    inline.formula, "text", *(item for item in style if item.startswith("<w:sz "))
                )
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
            case tree.InlinePicture():
                return shapes.picture(self.package, inline.picture, "", is_in_footnote=self.is_in_footnote)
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
        if target in self._figures:
            number = self._panel_reference(target, self._figures[target], style)
        elif target.kind != "sec":
            number = markup.field(f"{code} \\* MERGEFORMAT", target.number, *style)
        elif target.number.isalpha():
            # `\t` drops the word before an appendix's letter. LibreOffice ignores it and would print the word.
            number = markup.quoted_field(f"{code} \\r \\t", target.number, *style)
        else:
            number = markup.field(f"{code} \\r", target.number, *style)
        return text_run("(", *style) + number + text_run(")", *style) if reference.in_brackets else number

    def _panel_reference(self, panel: tree.Target, figure: tree.Target, style: tuple[str, ...]) -> str:
        """Its whole number stands nowhere for a field to quote: the figure's is a field, and the letter a link."""
        is_composed = figure.number and panel.number.startswith(figure.number)
        start = self._reference(tree.Reference(figure), style) if is_composed else ""
        letter = text_run(panel.number.removeprefix(figure.number), *style)
        return (
            start + markup.field_start(f'HYPERLINK \\l "{bookmark_name(panel)}"') + letter + markup.FIELD_END
        )

    def _footnote(self, note: tree.Footnote) -> str:
        bracket = text_run(")", _NOTE_MARK)
        content = run(tag("footnoteRef"), _NOTE_MARK) + bracket + text_run(" ")
        content += replace(self, is_in_footnote=True).inlines(note.content)
        number = len(self.footnotes) + 1
        self.footnotes.append(tag("footnote", paragraph("FootnoteText", content), id=number))
        return run(tag("footnoteReference", id=number), _NOTE_MARK) + bracket

    def _margin_note(self, note: tree.MarginNote) -> str:
        layout = self.setter.document.layout
        left = layout.page.width - layout.page.right + MARGIN_NOTE_GAP
        content = paragraph("TableText", text_run(note.text), aligned("left"))
        box = (left, 0, layout.formulas.clause_width, _MARGIN_NOTE_HEIGHT)
        return shapes.text_box(self.package, box, content, beside="line")
