"""One view of a sheet. It is drawn at true size in millimetres; offsets are in millimetres of paper."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from reportgen.drawing.sheet.lettering import Lettering
from reportgen.drawing.sheet.marks import (
    LAYERS,
    SMALL,
    TITLE,
    USUAL,
    Box,
    Circle,
    Dimension,
    Line,
    Mark,
    Panel,
    Point,
    Text,
    moved,
)
from reportgen.drawing.sheet.room import Room

_SMALLEST_DOT = 0.35
_ABOVE_LINE = 1.1
_CUT_GAP, _CUT_LENGTH = 2, 6
_TITLE_GAP = 5


class View:
    """x runs right and y runs up. `scale` is the n of 1:n that the sheet has chosen."""

    def __init__(self, scale: float, lettering: Lettering) -> None:
        self.scale = scale
        self._lettering = lettering
        self._marks: list[Mark] = []
        self._dimensions: list[tuple[Dimension, int]] = []
        self._leaders: list[tuple[str, list[Point], Point]] = []

    def _paper(self, point: Point) -> Point:
        return point[0] / self.scale, point[1] / self.scale

    def line(
        self,
        *points: Point,
        layer: str = "outline",
        closed: bool = False,
        filled: bool = False,
        part: str = "",
    ) -> None:
        self._marks.append(
            Line(tuple(map(self._paper, points)), _known(layer), closed or filled, filled, part)
        )

    def rectangle(
        self, corner: Point, opposite: Point, layer: str = "outline", filled: bool = False, part: str = ""
    ) -> None:
        self.line(*Box.around([corner, opposite]).corners, layer=layer, closed=True, filled=filled, part=part)

    def circle(
        self, centre: Point, diameter: float, layer: str = "outline", filled: bool = False, part: str = ""
    ) -> None:
        radius = max(diameter / 2 / self.scale, _SMALLEST_DOT)
        self._marks.append(Circle(self._paper(centre), radius, _known(layer), filled, part))

    def text(self, at: Point, text: str, offset: Point = (0, 0)) -> None:
        """Centred on the point, with its baseline there."""
        self._marks.append(self._lettering.text(text, moved(self._paper(at), offset), USUAL))

    def cut(self, name: str, start: Point, end: Point) -> None:
        """The strokes and the name of a section, beyond each end of the line that it cuts along."""
        first, last = self._paper(start), self._paper(end)
        for point, other in ((first, last), (last, first)):
            x, y = ((own - far) / math.dist(point, other) for own, far in zip(point, other, strict=True))
            inner, outer = (moved(point, (x * step, y * step)) for step in (_CUT_GAP, _CUT_GAP + _CUT_LENGTH))
            middle = ((inner[0] + outer[0]) / 2, (inner[1] + outer[1]) / 2)
            beside = moved(middle, (3, -USUAL / 2) if abs(y) > abs(x) else (0, 1.8))
            self._marks += [Line((inner, outer), "outline"), self._lettering.text(name, beside, USUAL)]

    def widths(self, xs: Sequence[float], y: float, offset: float) -> None:
        """A chain of level dimensions, `offset` above y. Equal steps in a row become one: `12×100=1200`."""
        self._chain(xs, y, offset, is_upright=False)

    def heights(self, ys: Sequence[float], x: float, offset: float) -> None:
        """The same upright, `offset` to the right of x."""
        self._chain(ys, x, offset, is_upright=True)

    def mark(self, text: str, *targets: Point, towards: Point = (8, 8)) -> None:
        """A leader to a shelf with a position or a remark. It takes the free place nearest to `towards`."""
        self._leaders.append((text, list(map(self._paper, targets)), towards))

    def _chain(self, places: Sequence[float], base: float, offset: float, is_upright: bool) -> None:
        def point(along: float, across: float) -> Point:
            return (across, along) if is_upright else (along, across)

        spans = []
        for step, equal in groupby(
            pairwise(sorted({round(place, 6) for place in places})), lambda p: round(p[1] - p[0], 3)
        ):
            run = list(equal)
            joined = [(run[0][0], run[-1][1], f"{len(run)}×{self._lettering.number(step)}=")]
            spans += joined if len(run) > 2 else [(*pair, "") for pair in run]
        level = base / self.scale + offset
        for position, (low, high, prefix) in enumerate(spans):
            middle = point(
                (low + high) / 2 / self.scale, level + (-_ABOVE_LINE if is_upright else _ABOVE_LINE)
            )
            label = self._lettering.text(prefix + self._lettering.number(high - low), middle, SMALL)
            ends = (self._paper(point(place, base)) for place in (low, high))
            dimension = Dimension(
                next(ends),
                next(ends),
                point(low / self.scale, level),
                is_upright,
                self.scale,
                prefix,
                replace(label, is_turned=is_upright, layer="dimensions"),
            )
            self._dimensions.append(
                (dimension, (position == len(spans) - 1) - (position == 0 and len(spans) > 1))
            )

    def _finish(self, title: str) -> Panel:
        """Numbers and leaders go last, each to the first place where it touches nothing."""
        room = Room([*self._marks, *(line for dimension, _ in self._dimensions for line in dimension.lines)])
        marks = list(self._marks)
        # Those that fit between their ticks keep their places.
        for dimension, outward in sorted(self._dimensions, key=lambda item: not room.is_free(item[0].label)):
            label = next(filter(room.is_free, _label_places(dimension, outward)))
            room.take([label])
            marks.append(replace(dimension, label=label))
        for text, targets, towards in self._leaders:
            leader = next(filter(room.admits, self._leader_places(text, targets, towards)), None)
            if leader is None:
                raise ValueError(f"there is no free place for the mark `{text}` in `{title}`")
            room.take(leader)
            room.leaders += [ends for line in leader if isinstance(line, Line) for ends in line.segments]
            marks += leader
        if not marks:
            raise ValueError(f"nothing is drawn in `{title}`")
        box = Panel(title, marks).box
        lines = self._lettering.wrapped(
            f"{title} (1:{self._lettering.number(self.scale)})", TITLE, max(box.width, 62)
        )
        for position, line in enumerate(reversed(lines)):
            at = ((box.left + box.right) / 2, box.top + _TITLE_GAP + 1.6 * TITLE * position)
            marks.append(self._lettering.text(line, at, TITLE))
        return Panel(title, marks)

    def _leader_places(self, text: str, targets: list[Point], towards: Point) -> Iterator[list[Mark]]:
        wanted = moved(targets[0], towards)
        reach = range(-60, 61, 2)
        for shift in sorted(((x, y) for x in reach for y in reach), key=lambda shift: math.hypot(*shift)):
            x, y = bend = moved(wanted, shift)
            # A leader is never level or upright, where it would pass for a line of the view.
            if min(abs(x - targets[0][0]), abs(y - targets[0][1])) >= 2:
                length = math.copysign(self._lettering.width(text, USUAL) + 2, x - targets[0][0])
                label = self._lettering.text(text, (x + length / 2, y + 1.4), USUAL)
                lines = [
                    Line((targets[0], bend, (x + length, y)), "marks"),
                    *(Line((t, bend), "marks") for t in targets[1:]),
                ]
                yield [replace(label, layer="marks"), *lines]


def _known(layer: str) -> str:
    if layer not in LAYERS:
        raise ValueError(f"there is no layer `{layer}`; the layers are {', '.join(LAYERS)}")
    return layer


def _label_places(dimension: Dimension, outward: int) -> Iterator[Text]:
    """Between the ticks; else past the chain's end; else further from the dimension line."""
    label, axis = dimension.label, int(dimension.is_upright)
    past = (math.dist(dimension.start, dimension.end) + label.width) / 2 + 1.5
    away = math.copysign(1, dimension.foot[1 - axis] - dimension.start[1 - axis])
    is_outside = (away > 0) != dimension.is_upright
    first = 1.7 if is_outside else SMALL + 2 * _ABOVE_LINE + 1.2
    slack = (math.dist(dimension.start, dimension.end) - label.width) / 2
    shifts = [(side * float(step), 0.0) for step in range(max(1, int(slack))) for side in (-1, 1)]
    shifts += [(outward * past, 0.0)] * abs(outward)
    shifts += [(0, away * (first + 0.5 * step)) for step in range(2000)]
    for along, across in shifts:
        yield label.moved((across, along) if axis else (along, across))
