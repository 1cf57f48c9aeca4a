"""Word's sections: the page, and the frame that each kind of sheet carries in its header."""

from __future__ import annotations

from dataclasses import dataclass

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
from reportgen.layout.sheets import LABEL_PADDING, FittedLabel, first_sheet_loss, fitted_sheet

# A box clips a line that is higher than itself, and Word's lines are higher than their type.
_LABEL_SPARE = 1.5
_TO_EDGE = 3


@dataclass
class Sections:
    text: InlineWriter

    @property
    def has_own_first_sheet(self) -> bool:
        layout = self.text.setter.document.layout
        return layout.sheets.first != layout.sheets.other or first_sheet_loss(layout.page) > 0

    def frame(self, kind: str) -> str:
        sheet = fitted_sheet(self.text.setter.document, kind, self.text.setter.ruler)
        lines = (shapes.line(self.text.package, (x, y, w, h), weight) for x, y, w, h, weight in sheet.lines)
        return "".join([*lines, *map(self._label, sheet.labels)])

    def properties(self, kind: str) -> str:
        """The main section's first page has an empty header, and its frame is anchored in the text.

        LibreOffice scatters the text boxes of a first page's own header.
        """
        page = self.text.setter.document.layout.page
        references = self._references("default", self.frame(kind), 0)
        is_first_apart = kind == "other" and self.has_own_first_sheet
        if is_first_apart:
            # A section has one bottom margin, so a tall footer keeps the text off the tall title block.
            references += self._references("first", "", page.bottom + first_sheet_loss(page) - _TO_EDGE)
        margins = {side: twips(getattr(page, side)) for side in ("top", "right", "bottom", "left")}
        return tag(
            "sectPr",
            references,
            tag("footnotePr", value("numRestart", "eachPage")),
            tag("pgSz", w=twips(page.width), h=twips(page.height)),
            tag(
                "pgMar",
                **margins,
                header=twips(_TO_EDGE),
                footer=twips(_TO_EDGE),
                gutter=0,
            ),
            flag("titlePg", is_first_apart),
        )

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

    def _label(self, fitted: FittedLabel) -> str:
        (x, y, width, height), label = fitted.box, fitted.label
        across, down = (-_LABEL_SPARE, LABEL_PADDING) if label.turned else (LABEL_PADDING, -_LABEL_SPARE)
        style = (
            flag("b", label.bold),
            size(fitted.size),
            value("w", round(100 * fitted.squeeze)) if fitted.squeeze < 1 else "",
        )
        pitch = tag("spacing", after=0, line=round(21 * fitted.size), lineRule="exact")
        content = paragraph(
            "SheetLabel", self.text.inlines(fitted.content, *style), pitch, aligned(label.align)
        )
        box = (x + across, y + down, width - 2 * across, height - 2 * down)
        return shapes.text_box(self.text.package, box, content, label.turned)
