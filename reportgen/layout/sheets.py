"""What belongs to a sheet and not to the text: its frame with fitted labels, and the title page."""

from __future__ import annotations

from dataclasses import dataclass, replace

from reportgen.document import tree
from reportgen.document.tree import Inline
from reportgen.layout.measure import MM_PER_POINT, Ruler
from reportgen.layout.wrapping import Wrapping
from reportgen.project.template import Label, Page, TitleLine

LABEL_PADDING = 1.0
_SMALLEST_LABEL = 7
_TITLE_SPACING = 1.3
_SMALLEST_TITLE = 10
# In millimetres: the outputs do not break lines quite alike.
_TITLE_SLACK = 8


@dataclass(frozen=True)
class FittedLabel:
    """A label in page coordinates. `squeeze` condenses a line that no smaller type would fit."""

    label: Label
    content: list[Inline]
    box: tuple[float, float, float, float]
    size: float
    squeeze: float
    angle: int  # in degrees, anticlockwise

    @property
    def length(self) -> float:
        """The room along the text."""
        return self.box[3 if self.angle else 2] - 2 * LABEL_PADDING


@dataclass(frozen=True)
class Sheet:
    lines: list[tuple[float, float, float, float, float]]  # x, y, width, height, thickness
    labels: list[FittedLabel]


@dataclass(frozen=True)
class SetTitleLine:
    line: TitleLine
    content: list[Inline]
    size: float  # in points
    height: float  # in millimetres

    @property
    def pitch(self) -> float:
        return self.size * _TITLE_SPACING


def title_lines(document: tree.Document, ruler: Ruler) -> list[SetTitleLine]:
    """Until they fit one page, the tallest text shrinks; and when that has become small, all of them."""
    page = document.layout.page

    def set_line(line: TitleLine, content: list[Inline], size: float) -> SetTitleLine:
        wrapping, width = Wrapping(ruler, size, line.bold), (page.text_width - line.left) * 0.99
        count = len(wrapping.lines(wrapping.breakable(content, width), width)) if content else 0
        return SetTitleLine(line, content, size, count * size * _TITLE_SPACING * MM_PER_POINT)

    lines = [
        set_line(line, text, line.size or document.layout.text.size) for line, text in document.title_page
    ]
    while free_title_height(lines, page) < 0 and any(title.size > 1 for title in lines):
        tallest = max(lines, key=lambda title: title.height)
        is_alone = tallest.size > _SMALLEST_TITLE and tallest.height > 2 * tallest.pitch * MM_PER_POINT
        for position, title in enumerate(lines):
            if title is tallest or not is_alone:
                closer = replace(title.line, before=title.line.before * 0.95)
                lines[position] = set_line(closer, title.content, max(title.size - 0.5, 1))
    return lines


def free_title_height(lines: list[SetTitleLine], page: Page) -> float:
    return page.text_height - _TITLE_SLACK - sum(title.line.before + title.height for title in lines)


def first_sheet_loss(page: Page) -> float:
    """How much less height the text has above the tall title block, in millimetres."""
    return max(page.first_sheet_bottom - page.bottom, 0)


def fitted_sheet(document: tree.Document, kind: str, ruler: Ruler, is_landscape: bool = False) -> Sheet:
    sheet = unfitted_sheet(document, kind)
    sheet = Sheet(sheet.lines, [_fitted(label, ruler) for label in sheet.labels])
    return _turned(sheet, document.layout.page) if is_landscape else sheet


def _turned(sheet: Sheet, page: Page) -> Sheet:
    """The frame turns with the paper, so that in the bound note it stands as on every other sheet."""

    def box(x: float, y: float, width: float, height: float) -> tuple[float, float, float, float]:
        return page.height - y - height, x, height, width

    return Sheet(
        [(*box(*line[:4]), line[4]) for line in sheet.lines],
        [replace(label, box=box(*label.box), angle=label.angle - 90) for label in sheet.labels],
    )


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
    layout = document.layout
    content: list[Inline] = [
        item for item in document.label(label) if not isinstance(item, tree.InlinePicture)
    ]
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
    return FittedLabel(
        label, content, (left + x, top + y, width, height), size, 1.0, 90 if label.turned else 0
    )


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
