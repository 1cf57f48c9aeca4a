"""A rectangular column. y runs up from its foot, and x across its depth `h` from its axis."""

import math
from dataclasses import dataclass

from reportgen.library.precast.steel import SMOOTH, Bar, Member, Product, Size, closed_tie, hook_length
from reportgen.library.shapes import Path, bar_row, stations

# A deeper section gets side bars, and a wider one pins between its main bars.
_DEEP, _WIDE = 500, 400
_SIDE_BAR, _SIDE_BAR_STEP = 12.0, 400
_LOOPS_FROM_ENDS = 0.2


@dataclass(kw_only=True, eq=False)
class Column(Member):
    height: Size  # above the foundation
    socket: Size
    below_floor: Size
    b: Size
    h: Size
    a: Size
    bars: float  # at each of the two working faces
    d_bar: Size
    d_tie: Size
    s_tie: Size

    kind = "Колона"

    def __post_init__(self) -> None:
        super().__post_init__()
        self.length = self.height + self.socket
        self.across = bar_row(round(self.bars), self.b, self.a)
        spaces = math.ceil((self.h - 2 * self.a) / _SIDE_BAR_STEP) if self.h > _DEEP else 1
        *self.sides, _ = bar_row(spaces + 1, self.h, self.a)[1:]
        self.pinned = self.across[1:-1][:: 2 if len(self.across) % 2 else 1] if self.b > _WIDE else []
        self.cage = self._cage()
        inside = (size - 2 * self.end_cover for size in (self.h, self.b))
        self.mesh = self._mesh("С2", round(self.meshes), *inside)
        self.mesh_places = [
            self.length - self.t_plate - 40 - i * self.mesh_step for i in range(round(self.meshes))
        ]
        self.cap = self._embedded(
            "МН3", 1, (self.h, self.b), (2 * self.a,) * 2, (self.d_anchor, self.l_anchor)
        )
        from_end = round(_LOOPS_FROM_ENDS * self.length / 50) * 50
        self.loop_places = (from_end, self.length - from_end)
        self.loops = self._loops(self.h - self.a)

    def _cage(self) -> Product:
        """Its y starts at the bars' lower ends, `end_cover` above the foot. They stop as far below the cap."""
        length = self.length - 2 * self.end_cover - self.t_plate
        levels, out = stations(50, length - 50, self.s_tie), self.d_bar + self.d_tie
        depth, width = self.h - 2 * self.a + out, self.b - 2 * self.a + out
        seen: list[Path] = [((-depth / 2, y), (depth / 2, y)) for y in levels]
        faces = bar_row(2, self.h, self.a)
        self.main = self._bar(
            self.d_bar, self.grade, [((x, 0), (x, length)) for x in faces], round(self.bars)
        )
        self.ties = self._bar(self.d_tie, SMOOTH, seen, bent=closed_tie(depth, width, self.d_tie))
        self.side_bars: Bar | None = None
        self.side_pins: Bar | None = None
        self.face_pins: Bar | None = None
        if self.sides:
            self.side_bars = self._bar(_SIDE_BAR, self.grade, [((x, 0), (x, length)) for x in self.sides], 2)
            self.side_pins = self._pins(seen, len(self.sides), width)
        if self.pinned:
            self.face_pins = self._pins(seen, len(self.pinned), depth)
        parts = [self.main, self.ties, self.side_bars, self.side_pins, self.face_pins]
        return self._added(Product("Каркас просторовий", "КП2", 1, list(filter(None, parts))))

    def _pins(self, seen: list[Path], copies: int, length: float) -> Bar:
        hook = hook_length(self.d_tie)
        shape = ((0.8 * hook, 0.6 * hook), (0, 0), (length, 0), (length - 0.8 * hook, 0.6 * hook))
        return self._bar(self.d_tie, SMOOTH, seen, copies, shape)
