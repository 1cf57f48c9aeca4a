"""A prestressed double-pitched I-beam. x runs from its left end, y from its soffit, and z across from its axis."""

import math
from dataclasses import dataclass
from typing import Annotated

from reportgen.library.precast.steel import SMOOTH, WIRE, Bar, Member, Product, Size, closed_tie
from reportgen.library.shapes import (
    Path,
    Point,
    bar_row,
    bundle,
    centred,
    least_gap,
    pitched_height,
)

_SIDE_BAR_STEP = 400
_BELOW_TOP_BARS = 30
_SPLICE_DIAMETERS = 30
_FREE_END = 25
_TENDON_COVER = 20
_SLAB_PLATE, _SLAB_ANCHOR = (200.0, 70.0), (8.0, 120.0)


@dataclass(kw_only=True, eq=False)
class Beam(Member):
    length: Size
    h_end: Size
    h_mid: Size
    b_web: Size
    b_top: Size
    h_top: Size
    t_top: Size  # of the rectangle that equals the flange with its haunches, in the span
    t_support: Size  # the same where the web is solid
    b_bottom: Size
    h_bottom: Size
    t_bottom: Size
    rib: Size
    bearing: Size
    end_gap: Size
    tendons: float
    d_tendon: Size
    tendon_grade: str
    tendon_mass: Annotated[float, "kg/m"]
    a_tendon: Size
    d_bottom: Size
    a_corner: Size
    top_bars: float
    d_top: Size
    a_top: Size
    d_stirrup: Size
    stirrup_grade: str
    first_stirrup: Size
    s_end: Size
    end_steps: float
    s_mid: Size
    web_cover: Size
    d_mount: Size
    lap: Size
    d_tie: Size
    s_tie: Size
    l_plate: Size
    slab_width: Size

    kind = "Балка"

    def __post_init__(self) -> None:
        super().__post_init__()
        half = self.length / 2
        self.leg = self.b_web / 2 - self.web_cover - self.d_stirrup / 2
        self.mount = max(self.leg - (self.d_stirrup + self.d_mount) / 2, self.d_mount / 2)
        self.corners = [
            (z, y)
            for z in bar_row(2, self.b_bottom, self.a_corner)
            for y in (self.a_corner, self.h_bottom - self.a_corner)
        ]
        spaces = round(self.top_bars) - 1
        self.top_places = bar_row(spaces + 1, (self.b_top - 2 * self.a_top) / spaces // 5 * 5 * spaces, 0)
        self.tendon_places = self._tendon_places()
        whole = [((0.0, y), (self.length, y)) for _, y in self.tendon_places]
        self.tendon = Bar(self._position(), self.d_tendon, self.tendon_grade, self.tendon_mass, whole)
        self.details.append(self.tendon)

        near = [self.first_stirrup + step * self.s_end for step in range(round(self.end_steps) + 1)]
        # From the middle outwards, so that no step there is longer than `s_mid`.
        count = math.ceil((half - self.s_mid / 2 - near[-1]) / self.s_mid - 1e-9)
        far = [half - self.s_mid * (step - 0.5) for step in range(count, 0, -1)]
        if not far:
            raise ValueError("the close stirrups reach the middle of the span")
        self.end_cage = self._web_cage("КР1", near, self.end_cover, near[-1] + _FREE_END)
        self.mid_cage = self._web_cage("КР2", far, near[-1] + _FREE_END - self.lap, half)
        self.top_cage = self._top_cage()
        self.bottom_cage = self._bottom_cage()
        self.mesh = self._mesh(
            "С1", 2 * round(self.meshes), self.b_bottom - 2 * self.end_cover, 2 * self.h_bottom
        )
        self.mesh_places = [
            self.first_stirrup + _FREE_END + i * self.mesh_step for i in range(round(self.meshes))
        ]
        # Its anchors stand in line with the stirrups' legs, where no tendon runs.
        edges = (50, self.b_bottom / 2 - self.leg)
        self.bearing_plate = self._embedded(
            "МН1", 2, (self.l_plate, self.b_bottom), edges, (self.d_anchor, self.l_anchor)
        )
        self.slab_places = self._slab_places()
        # In pairs at the flange's edges, so that a lifting loop can pass between them.
        self.slab_plate = self._embedded(
            "МН2", 4 * len(self.slab_places), _SLAB_PLATE, (40, 20), _SLAB_ANCHOR
        )
        self.splices = self._splices()
        self.loop_place = self.length / 4
        self.loops = self._loops(self.top(self.loop_place) - self.h_bottom - 50)

    def top(self, x: float) -> float:
        return pitched_height(x, self.length, self.h_end, self.h_mid)

    def _results(self) -> dict[str, object]:
        return super()._results() | {"tendon_gap": least_gap(self.tendon_places, self.d_tendon)}

    def _tendon_places(self) -> list[Point]:
        others = [(corner, self.d_bottom) for corner in self.corners] + [
            ((self.mount, self.a_corner), self.d_mount)
        ]
        room = (
            self.b_bottom - 2 * _TENDON_COVER,
            2 * (min(self.a_tendon, self.h_bottom - self.a_tendon) - _TENDON_COVER),
        )
        # Inside the flange's ties, which go round the corner bars.
        tied = (
            self.b_bottom - 2 * self.a_corner + self.d_bottom,
            self.h_bottom - 2 * self.a_corner + self.d_bottom,
        )
        width, depth = map(min, room, tied)
        about_centroid = [((z, y - self.a_tendon), size) for (z, y), size in others]
        places = bundle(
            round(self.tendons),
            self.d_tendon,
            width,
            depth,
            about_centroid,
            [(self.leg, max(self.d_stirrup, self.d_anchor))],
        )
        return [(z, y + self.a_tendon) for z, y in places]

    def _web_cage(self, mark: str, stirrups: list[float], start: float, end: float) -> Product:
        """One leg of each stirrup. There is a cage at each face of the web, in each half of the beam."""
        under = self.a_top + _BELOW_TOP_BARS
        count = max(math.floor((self.top(start) - under - 200 - self.a_corner) / _SIDE_BAR_STEP), 0) + 1
        levels = [self.a_corner + step * _SIDE_BAR_STEP for step in range(count)]
        legs: list[Path] = [
            ((x, self.end_cover), (x, math.floor((self.top(x) - self.end_cover) / 5 + 1e-9) * 5))
            for x in stirrups
        ]
        parts = [
            self._bar(self.d_stirrup, self.stirrup_grade, legs),
            self._bar(self.d_mount, SMOOTH, [((start, y), (end, y)) for y in levels]),
            self._bar(self.d_mount, SMOOTH, [tuple((x, self.top(x) - under) for x in (start, end))]),
        ]
        return self._added(Product("Каркас плоский", mark, 4, parts))

    def _top_cage(self) -> Product:
        """In its own plane, which follows the slope from an end to the ridge."""
        slope = math.hypot(self.length / 2, self.h_mid - self.h_end)
        length, reach = (slope - self.end_cover) // 10 * 10, self.b_top / 2 - self.end_cover
        along = self._bar(self.d_top, self.grade, [((0, z), (length, z)) for z in self.top_places])
        across = [((x, -reach), (x, reach)) for x in centred(length, self.s_tie, 50)]
        return self._added(Product("Каркас плоский", "КР3", 2, [along, self._bar(self.d_tie, WIRE, across)]))

    def _bottom_cage(self) -> Product:
        length, low, high = self.length - 2 * self.end_cover, self.a_corner, self.h_bottom - self.a_corner
        along = self._bar(self.d_bottom, self.grade, [((0, y), (length, y)) for y in (low, high)], copies=2)
        out = (self.d_bottom + self.d_tie) / 2
        tie = closed_tie(self.b_bottom - 2 * (self.a_corner - out), high - low + 2 * out, self.d_tie)
        seen = [((x, low - out), (x, high + out)) for x in centred(length, self.s_tie, 50)]
        return self._added(
            Product("Каркас просторовий", "КП1", 1, [along, self._bar(self.d_tie, WIRE, seen, bent=tie)])
        )

    def _slab_places(self) -> list[float]:
        """In the left half: at the end, beside the ridge, and under each joint of the slabs."""
        half, edge = self.length / 2, _SLAB_PLATE[0] / 2
        joints = (half - step * self.slab_width for step in range(1, math.ceil(half / self.slab_width)))
        return sorted([edge, half - edge, *(x for x in joints if x > 4 * edge)])

    def _splices(self) -> Bar:
        """They join the two top cages over the ridge."""
        run = _SPLICE_DIAMETERS * self.d_top
        drop = round(self.h_mid - self.top(self.length / 2 - run))
        splices = self._bar(
            self.d_top, self.grade, [((-run, -drop), (0, 0), (run, -drop))], round(self.top_bars)
        )
        self.details.append(splices)
        return splices
