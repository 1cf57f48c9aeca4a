"""Word's sections: the page, and the frame that each kind of sheet carries in its header."""

from __future__ import annotations

from dataclasses import dataclass, replace

from reportgen.export.pagination import Pagination
from reportgen.export.word import shapes
from reportgen.export.word.markup import (
    aligned,
    flag,
    paragraph,
    part,
    size,
    tag,
    twips,
    value,
)
from reportgen.export.word.text import InlineWriter
from reportgen.layout.measure import MM_PER_POINT
from reportgen.layout.sheets import LABEL_PADDING, FittedLabel, first_sheet_loss, fitted_sheet

# A box clips a line that is higher than itself, and Word's lines are higher than their type.
_LABEL_SPARE = 1.5
_LABEL_SPACING = 1.05
_TO_EDGE = 3


@dataclass
class Sections:
    text: InlineWriter
    pagination: Pagination

    _has_first_sheet: bool = False

    def properties(self, kind: str, is_landscape: bool = False) -> str:
        """The first section of the other sheets starts with the first sheet, which may have a frame of its own."""
        document, first_sheet = self.text.setter.document, self.pagination.first_sheet
        page, sheets = self.text.setter.page(is_landscape), document.layout.sheets
        differs = sheets.first != sheets.other or first_sheet_loss(page) > 0
        is_first_apart = kind == "other" and differs and not self._has_first_sheet
        self._has_first_sheet |= kind == "other"
        starts = {
            "title": 1,
            "front": 2 if document.title_page else 1,
            "other": first_sheet + 1 if is_first_apart else first_sheet,
        }
        references = self._references("default", self._frame(kind, starts[kind], is_landscape), 0)
        if is_first_apart:
            # A section has one bottom margin, so a tall footer keeps the text off the tall title block.
            footer_height = 0 if is_landscape else page.bottom + first_sheet_loss(page) - _TO_EDGE
            references += self._references(
                "first", self._frame("first", first_sheet, is_landscape), footer_height
            )
        margins = {side: twips(getattr(page, side)) for side in ("top", "right", "bottom", "left")}
        return tag(
            "sectPr",
            references,
            tag("footnotePr", value("numRestart", "eachPage")),
            tag(
                "pgSz",
                w=twips(page.width),
                h=twips(page.height),
                **({"orient": "landscape"} if page.width > page.height else {}),
            ),
            tag(
                "pgMar",
                **margins,
                header=twips(_TO_EDGE),
                footer=twips(_TO_EDGE),
                gutter=0,
            ),
            flag("titlePg", is_first_apart),
        )

    def _frame(self, kind: str, page: int, is_landscape: bool) -> str:
        """`page` is the first one that carries it."""
        text = replace(self.text, page=page)
        sheet = fitted_sheet(text.setter.document, kind, text.setter.ruler, is_landscape)
        lines = (shapes.line(text.package, (x, y, w, h), weight) for x, y, w, h, weight in sheet.lines)
        return shapes.with_box_type("".join([*lines, *(_label(label, text) for label in sheet.labels)]))

    def _references(self, place: str, header: str, footer_height: float) -> str:
        room = (
            tag("spacing", after=0, line=twips(footer_height), lineRule="exact") if footer_height > 0 else ""
        )
        parts = {
            "header": part("hdr", paragraph("Header", header)),
            "footer": part("ftr", paragraph("Footer", "", room)),
        }
        return "".join(
            tag(f"{kind}Reference", type=place, r_id=self.text.package.add(kind, content))
            for kind, content in parts.items()
        )


def _label(fitted: FittedLabel, text: InlineWriter) -> str:
    label, pitch = fitted.label, fitted.size * _LABEL_SPACING
    squeeze = value("w", round(100 * fitted.squeeze)) if fitted.squeeze < 1 else ""
    style = (flag("b", label.bold), size(fitted.size), squeeze)
    runs = text.inlines(fitted.content, *style)
    if fitted.angle < 0:
        # In text that runs downwards LibreOffice stands this sign upright, as it would a Chinese one.
        runs = runs.replace("№", "Nº")
    content = paragraph(
        "SheetLabel",
        runs,
        tag("spacing", after=0, line=round(20 * pitch), lineRule="exact"),
        aligned(label.align),
    )
    room = fitted.length / (fitted.size * MM_PER_POINT * fitted.squeeze)
    depth = text.setter.ruler.line_count(fitted.content, room, label.bold) * pitch * MM_PER_POINT
    return shapes.text_box(text.package, _centred_box(fitted, depth), content, fitted.angle)


def _centred_box(fitted: FittedLabel, depth: float) -> shapes.Box:
    """LibreOffice sets the text at the top of a box, so the box starts where centred text would."""
    x, y, width, height = fitted.box
    if fitted.angle:
        margin = (width - depth) / 2
        left = x + margin if fitted.angle > 0 else x - _LABEL_SPARE
        return left, y + LABEL_PADDING, width - margin + _LABEL_SPARE, fitted.length
    margin = (height - depth) / 2
    return x + LABEL_PADDING, y + margin, fitted.length, height - margin + _LABEL_SPARE
