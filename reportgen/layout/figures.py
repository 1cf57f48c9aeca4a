"""How a figure is set: its pictures in rows, each with its letter, at a size that fits the page."""

from __future__ import annotations

from dataclasses import dataclass, replace

from reportgen.document import tree
from reportgen.document.tree import Inline, Picture, Text
from reportgen.layout.measure import MM_PER_POINT
from reportgen.layout.setter import FIGURE_CAPTION_GAP, Placed, Setter
from reportgen.layout.sheets import first_sheet_loss
from reportgen.layout.wrapping import Wrapping
from reportgen.printing.notation import NBSP

# In millimetres.
PANEL_GAP = 4
PANEL_CAPTION_GAP = 1.5
_NARROWEST_CAPTION = 35
# A picture this much wider than high is unreadable beside another.
_STRIP = 2.5
# Rather than shrink its pictures further, a figure takes more columns, and then more pages.
_GOOD_SCALE, _LEAST_SCALE = 0.6, 0.2


@dataclass(frozen=True)
class SetPanel:
    picture: Picture
    width: float  # of its place in the row, which its caption may fill
    target: tree.Target
    caption: list[Inline]  # the letter comes first


@dataclass(frozen=True)
class PanelRow:
    panels: list[SetPanel]
    keeps_with_next: bool


def set_picture(figure: tree.Figure, place: Placed, setter: Setter) -> Picture:
    """A picture that filled the upright page fills the turned one."""
    picture, upright = figure.picture, setter.document.layout.page
    width = setter.page(place.is_landscape).text_width
    is_enlarged = place.is_landscape and picture.width > upright.text_width - 0.01
    if is_enlarged:
        picture = picture.scaled(width / picture.width)
    return picture.within(width, _height_for(figure, place, setter))


def set_panels(figure: tree.Figure, content: tree.Panels, place: Placed, setter: Setter) -> list[PanelRow]:
    width, height = setter.page(place.is_landscape).text_width, _height_for(figure, place, setter)
    count = len(content.panels)
    trials = [content.columns] if content.columns > 0 else [0, *range(2, min(count, 6) + 1)]
    best: tuple[float, list[list[SetPanel]]] = (float("-inf"), [])
    for columns in trials:
        rows = _lettered(figure, content, _places(content.panels, columns, width), setter)
        pictures = sum(max(panel.picture.height for panel in row) for row in rows)
        rest = sum(_caption_height(row, setter) + PANEL_GAP for row in rows)
        scale = min((height - rest) / pictures, 1) if rows else 1
        if scale > best[0]:
            best = (scale, rows)
        if scale >= _GOOD_SCALE:
            break
    scale, rows = best
    is_whole = scale >= _LEAST_SCALE
    return [
        PanelRow(
            [
                _shrunk(panel, scale if is_whole else 1, height - _caption_height(row, setter) - PANEL_GAP)
                for panel in row
            ],
            keeps_with_next=is_whole or row is rows[-1],
        )
        for row in rows
    ]


def _shrunk(panel: SetPanel, scale: float, height: float) -> SetPanel:
    picture = panel.picture.scaled(scale).within(panel.width, max(height, _NARROWEST_CAPTION))
    return replace(panel, picture=picture)


def _height_for(figure: tree.Figure, place: Placed, setter: Setter) -> float:
    """What the page leaves beside the caption, and beside a heading that must stay with the figure."""
    layout, page = setter.document.layout, setter.page(place.is_landscape)
    # Word keeps the gaps around a figure even at the edge of a page.
    taken = place.lead_in + 2 * layout.captions.gap
    if caption := setter.caption(figure):
        lines = setter.ruler.line_count(caption, page.text_width / (layout.text.size * MM_PER_POINT))
        taken += FIGURE_CAPTION_GAP + lines * setter.line_pitch * MM_PER_POINT
    if not (setter.has_contents or place.is_landscape):
        taken += first_sheet_loss(layout.page)
    return max(page.text_height - taken, page.text_height / 4)


def _places(panels: list[tree.Panel], columns: int, width: float) -> list[list[float]]:
    """The width of each panel's place, row by row."""
    if columns:
        columns = min(columns, len(panels), int(width // (3 * PANEL_GAP))) or 1
        each = (width - PANEL_GAP * (columns - 1)) / columns
        return [[each] * len(panels[start : start + columns]) for start in range(0, len(panels), columns)]
    rows: list[list[float]] = []
    for panel in panels:
        picture = panel.picture
        is_as_it_is = picture.is_sized or picture.width > _STRIP * picture.height or len(panels) == 1
        wish = picture.width if is_as_it_is else min(picture.width, width / 2)
        wish = max(wish, _NARROWEST_CAPTION if panel.caption else 3 * PANEL_GAP)
        if rows and sum(rows[-1]) + wish <= width * 1.01:
            rows[-1].append(wish)
        else:
            rows.append([wish])
    return [[wish * (width - PANEL_GAP * (len(row) - 1)) / sum(row) for wish in row] for row in rows]


def _lettered(
    figure: tree.Figure, content: tree.Panels, places: list[list[float]], setter: Setter
) -> list[list[SetPanel]]:
    has_letters = figure.caption is not None or any(panel.caption for panel in content.panels)
    letters, size = setter.document.locale.letters.lower(), setter.document.layout.text.small_size
    waiting = enumerate(content.panels)

    def set_panel(width: float) -> SetPanel:
        position, panel = next(waiting)
        letter = letters[position] if position < len(letters) else str(position + 1)
        caption = [Text(f"{letter}){NBSP if panel.caption else ''}"), *panel.caption] if has_letters else []
        picture = panel.picture.within(width, panel.picture.height)
        fitted = Wrapping(setter.ruler, size).breakable(setter.fitted(caption, width, size), width)
        return SetPanel(picture, width, panel.target, fitted)

    return [list(map(set_panel, row)) for row in places]


def _caption_height(row: list[SetPanel], setter: Setter) -> float:
    wrapping = Wrapping(setter.ruler, setter.document.layout.text.small_size)
    heights = [wrapping.height(panel.caption, panel.width) for panel in row if panel.caption]
    return PANEL_CAPTION_GAP + max(heights) + 1 if heights else 0
