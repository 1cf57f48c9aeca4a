"""Chooses each view's scale, and gives every view and table a place of its own inside the frame."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reportgen.diagnostics import Fault
from reportgen.drawing.sheet.canvas import WantedView
from reportgen.drawing.sheet.marks import Box, Panel

_LEAST_GAP, _WIDEST_GAP, _GAP_IN_GROUP = 8, 24, 8
_MARGIN = 6
_MAIN_VIEWS = 2

Steps = dict[str, int]  # for each group of views, how far down its list of scales it is
Preference = Callable[[Box], tuple[float, float]]


@dataclass(frozen=True)
class _Block:
    """Panels that move as one, and the corner of the sheet that they tend to."""

    panels: list[Panel]
    box: Box
    preference: Preference


def _in_reading_order(place: Box) -> tuple[float, float]:
    return -round(place.top), place.left


def _down_the_right(place: Box) -> tuple[float, float]:
    return -round(place.right), -place.top


def _over_the_title_block(place: Box) -> tuple[float, float]:
    return -round(place.right), place.bottom


def _along_the_bottom(place: Box) -> tuple[float, float]:
    return round(place.bottom), -place.right


class Arranger:
    def __init__(
        self,
        room: Box,
        title_block: Box,
        views: Sequence[WantedView],
        draw: Callable[[WantedView, float], Panel],
    ) -> None:
        self._room, self._title_block, self._draw = room.grown(-_MARGIN), title_block, draw
        self._groups = {view.group: [other for other in views if other.group == view.group] for view in views}
        self._fixed: list[_Block] = []
        self._rows: dict[tuple[str, int], _Block] = {}

    def add_remarks(self, panel: Panel) -> None:
        self._fixed.append(_Block([panel], panel.box, _over_the_title_block))

    def add_table(self, panel: Panel) -> None:
        is_wide = panel.box.width > self._title_block.width + 1
        self._fixed.append(_Block([panel], panel.box, _along_the_bottom if is_wide else _down_the_right))

    def arranged(self) -> list[Panel]:
        """From their smallest scales, the groups grow in turn while all still fit. Then the gaps widen."""
        steps = {group: len(views[0].scales) - 1 for group, views in self._groups.items()}
        if self._places(steps, _LEAST_GAP) is None:
            raise Fault("the views and tables do not fit on the sheet, even at their smallest scales")
        growing = list(self._groups)
        while growing:
            group = growing.pop(0)
            larger = steps | {group: steps[group] - 1}
            if steps[group] and self._places(larger, _LEAST_GAP) is not None:
                steps = larger
                growing.append(group)
        gaps = range(_WIDEST_GAP, _LEAST_GAP - 1, -1)
        places = next(places for gap in gaps if (places := self._places(steps, gap)) is not None)
        return [
            panel.moved((place.left - block.box.left, place.top - block.box.top))
            for block, place in zip(self._blocks(steps), places, strict=True)
            for panel in block.panels
        ]

    def _blocks(self, steps: Steps) -> list[_Block]:
        return [*self._fixed, *(self._row(group, step) for group, step in steps.items())]

    def _row(self, group: str, step: int) -> _Block:
        """A group's views side by side, on one level."""
        if (group, step) not in self._rows:
            views, panels, left = self._groups[group], [], 0.0
            for panel in (self._draw(view, views[0].scales[step]) for view in views):
                box = panel.box
                panels.append(panel.moved((left - box.left, 0)))
                left += box.width + _GAP_IN_GROUP
            box = Box.around(corner for panel in panels for corner in panel.box.corners)
            self._rows[group, step] = _Block(panels, box, _in_reading_order)
        return self._rows[group, step]

    def _places(self, steps: Steps, gap: float) -> list[Box] | None:
        """In the author's order if that fits; else only the first views keep it, and the tallest come next."""
        blocks = self._blocks(steps)
        for kept in (len(blocks), len(self._fixed) + _MAIN_VIEWS):
            order = list(range(len(blocks)))
            order[kept:] = sorted(
                order[kept:], key=lambda i: -max(blocks[i].box.height, blocks[i].box.width / 3)
            )
            places: dict[int, Box] = {}
            for index in order:
                block, taken = blocks[index], [self._title_block, *places.values()]
                free = self._free_places(block.box, taken, _LEAST_GAP if index < len(self._fixed) else gap)
                if not free:
                    break
                places[index] = min(free, key=block.preference)
            else:
                return [places[index] for index in range(len(blocks))]
        return None

    def _free_places(self, box: Box, taken: list[Box], gap: float) -> list[Box]:
        room = self._room
        lefts = {
            room.left,
            room.right - box.width,
            *(t.right + gap for t in taken),
            *(t.left - gap - box.width for t in taken),
        }
        tops = {
            room.top,
            room.bottom + box.height,
            *(t.bottom - gap for t in taken),
            *(t.top + gap + box.height for t in taken),
        }
        around = [other.grown(gap - 0.01) for other in taken]
        places = (
            Box(left, top - box.height, left + box.width, top)
            for left in sorted(lefts)
            for top in sorted(tops)
            if room.left <= left <= room.right - box.width and room.bottom + box.height <= top <= room.top
        )
        return [place for place in places if not any(map(place.meets, around))]
