"""What belongs to a sheet and not to the text: its frame with fitted labels, and the title page."""

from __future__ import annotations

from dataclasses import dataclass, replace

from reportgen.document import tree
from reportgen.document.tree import Inline
from reportgen.layout.measure import MM_PER_POINT, Ruler
from reportgen.project.template import Label, Page, TitleLine

LABEL_PADDING = 1.0
_SMALLEST_LABEL = 7
_TITLE_SPACING = 1.3


@dataclass(frozen=True)
class FittedLabel:
    """A label in page coordinates. `squeeze` condenses a line that no smaller type would fit."""

    label: Label
    content: list[Inline]
    box: tuple[float, float, float, float]
    size: float
    squeeze: float

    @property
    def length(self) -> float:
        """The room along the text."""
        return self.box[3 if self.label.turned else 2] - 2 * LABEL_PADDING


@dataclass(frozen=True)
class Sheet:
    lines: list[tuple[float, float, float, float, float]]  # x, y, width, height, thickness
    labels: list[FittedLabel]


@dataclass(frozen=True)
class SetTitleLine:
    line: TitleLine
    content: list[Inline]
    size: float  # in points
    pitch: float


def title_lines(document: tree.Document) -> list[SetTitleLine]:
    lines = []
    for line, content in document.title_page:
        size = line.size or document.layout.text.size
        lines.append(SetTitleLine(line, content, size, size * _TITLE_SPACING))
    return lines


def first_sheet_loss(page: Page) -> float:
    """How much less height the text has above the tall title block, in millimetres."""
    return max(page.first_sheet_bottom - page.bottom, 0)


def fitted_sheet(document: tree.Document, kind: str, ruler: Ruler) -> Sheet:
    sheet = unfitted_sheet(document, kind)
    return Sheet(sheet.lines, [_fitted(label, ruler) for label in sheet.labels])


def unfitted_sheet(document: tree.Document, kind: str) -> Sheet:
    """With each label at its full size, for a drawing, whose lettering is fitted by its own rules."""
    layout = document.layout
    lines, labels = [], []
    for drawing in layout.drawings_on(kind):
        left, top = drawing.origin
        for shapes, weight in ((drawing.thin, layout.sheets.thin), (drawing.thick, layout.sheets.thick)):
            for x, y, width, height in shapes:
                edges = {
                    (x, y, width, 0),
                    (x, y + height, width, 0),
                    (x, y, 0, height),
                    (x + width, y, 0, height),
                }
                lines += [(left + a, top + b, w, h, weight) for a, b, w, h in sorted(edges) if w or h]
        labels += [_label(document, label, left, top) for label in drawing.labels if document.label(label)]
    return Sheet(lines, labels)


def _label(document: tree.Document, label: Label, left: float, top: float) -> FittedLabel:
    layout, content = document.layout, document.label(label)
    x, y, width, height = label.box
    if not width and not height:
        # An empty box stands for the middle of the top margin, whatever the margins are.
        page = layout.page
        x, y, width, height = (
            page.left - LABEL_PADDING,
            page.top / 2 - 2,
            page.text_width + 2 * LABEL_PADDING,
            8,
        )
    size = label.size or layout.sheets.label_size
    return FittedLabel(label, content, (left + x, top + y, width, height), size, squeeze=1.0)


def _fitted(placed: FittedLabel, ruler: Ruler) -> FittedLabel:
    label, content, size, squeeze = placed.label, placed.content, placed.size, placed.squeeze
    depth = placed.box[2 if label.turned else 3]
    widest = max(ruler.words(content, label.bold))
    while True:
        em = size * MM_PER_POINT
        room = placed.length / (em * squeeze)
        count = ruler.line_count(content, room * 0.98, label.bold)
        if (widest <= room * 0.98 and count * em <= max(depth - 0.4, em)) or squeeze < 0.05:
            return replace(placed, size=size, squeeze=squeeze)
        size, squeeze = (size - 0.5, squeeze) if size > _SMALLEST_LABEL else (size, squeeze * 0.95)
