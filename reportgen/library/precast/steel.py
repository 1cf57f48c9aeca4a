"""Bars, plates and the products made of them, with their masses. Sizes are in millimetres."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from typing import Annotated, ClassVar, TypeVar

from reportgen.library.shapes import Path, centred, length_of, with_mirror

Size = Annotated[float, "mm"]
Sizes = Annotated[list[float], "mm"]
Volume = Annotated[float, "m^3"]
MassesPerMetre = Annotated[list[float], "kg/m"]

Made = TypeVar("Made", bound="Product")

STEEL_DENSITY = 7850  # kg/m³
SMOOTH, WIRE, ANCHOR, PLATE = "A240C", "B500", "A400C", "С245"
# Lengths of a loop, in its own diameters.
_LOOP_WIDTH, _LOOP_RISE, _LOOP_HOOK, _LOOP_DEPTH = 5, 5, 5, 30


def _rounded(mass: float | Decimal, decimals: int) -> Decimal:
    return Decimal(f"{mass:.9f}").quantize(Decimal(1).scaleb(-decimals), ROUND_HALF_UP)


class _Weighed:
    """Each sum is of masses as they are printed, so that the schedules add up on a calculator."""

    @property
    def count(self) -> int:
        raise NotImplementedError

    def _exact_mass(self) -> float:
        raise NotImplementedError

    @property
    def unit_mass(self) -> Decimal:
        return _rounded(self._exact_mass(), 2 if self._exact_mass() >= 1 else 3)

    @property
    def mass(self) -> Decimal:
        return _rounded(self.count * self.unit_mass, 2)


@dataclass(frozen=True)
class Bar(_Weighed):
    position: int
    diameter: float
    grade: str
    per_metre: float
    pieces: Sequence[Path]  # as the product's main view shows them
    copies: int = 1  # of each, one behind another
    bent: Path | None = None  # the true shape, if that view shows it edge on

    @property
    def count(self) -> int:
        return len(self.pieces) * self.copies

    @property
    def lengths(self) -> list[int]:
        """To 5 mm for a bent or a sloped bar, whose ends no dimension fixes."""
        paths = [self.bent or piece for piece in self.pieces]
        steps = [
            1 if len(path) == 2 and (path[0][0] == path[1][0] or path[0][1] == path[1][1]) else 5
            for path in paths
        ]
        return [round(length_of(path) / step) * step for path, step in zip(paths, steps, strict=True)]

    def _exact_mass(self) -> float:
        return sum(self.lengths) / len(self.pieces) / 1000 * self.per_metre


@dataclass(frozen=True)
class Plate(_Weighed):
    position: int
    length: float
    width: float
    thickness: float
    grade: str = PLATE

    @property
    def count(self) -> int:
        return 1

    def _exact_mass(self) -> float:
        return self.length * self.width * self.thickness * STEEL_DENSITY / 1e9


@dataclass(frozen=True)
class Product:
    kind: str
    mark: str
    count: int
    parts: Sequence[Bar | Plate]

    @property
    def bars(self) -> list[Bar]:
        return [part for part in self.parts if isinstance(part, Bar)]

    @property
    def unit_mass(self) -> Decimal:
        return sum((part.mass for part in self.parts), Decimal())


@dataclass(frozen=True)
class Embedded(Product):
    """A plate with four anchors at right angles to it, `edges` from its ends and from its sides."""

    edges: tuple[float, float]

    @property
    def plate(self) -> Plate:
        return next(part for part in self.parts if isinstance(part, Plate))


@dataclass(kw_only=True, eq=False)
class Member(Mapping[str, object]):
    """The arguments and the results that all members have. To a note it is the mapping of its results."""

    mark: str
    concrete: str
    volume: Volume
    weight: Annotated[float, "kN"]
    grade: str  # of the main bars
    bar_sizes: Sizes
    bar_masses: MassesPerMetre
    end_cover: Size
    d_mesh: Size
    mesh_cell: Size
    mesh_step: Size
    meshes: float
    t_plate: Size
    d_anchor: Size
    l_anchor: Size
    d_loop: Size
    first_position: float = 1
    products: list[Product] = field(init=False, default_factory=list)
    details: list[Bar] = field(init=False, default_factory=list)

    kind: ClassVar[str]
    units: ClassVar[dict[str, str]] = {"steel": "kg", "tendon_gap": "mm"}

    def __post_init__(self) -> None:
        self._last_position = round(self.first_position) - 1

    @property
    def steel(self) -> Decimal:
        return sum((p.count * p.unit_mass for p in self.products), Decimal()) + sum(
            bar.mass for bar in self.details
        )

    def _results(self) -> dict[str, object]:
        return {"mark": self.mark, "steel": float(self.steel), "next_position": self._last_position + 1}

    def __getitem__(self, name: str) -> object:
        return self._results()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results())

    def __len__(self) -> int:
        return len(self._results())

    def _position(self) -> int:
        self._last_position += 1
        return self._last_position

    def _bar(
        self, diameter: float, grade: str, pieces: Sequence[Path], copies: int = 1, bent: Path | None = None
    ) -> Bar:
        masses = (
            mass
            for size, mass in zip(self.bar_sizes, self.bar_masses, strict=True)
            if abs(size - diameter) < 1e-6
        )
        per_metre = next(masses, None)
        if per_metre is None:
            raise ValueError(f"no mass is given for a bar of {diameter:g} mm")
        return Bar(self._position(), diameter, grade, per_metre, pieces, copies, bent)

    def _mesh(self, mark: str, count: int, width: float, height: float) -> Product:
        xs, ys = (centred(size, self.mesh_cell, 10) for size in (width, height))
        level = self._bar(self.d_mesh, WIRE, [((0, y), (width, y)) for y in ys])
        upright = self._bar(self.d_mesh, WIRE, [((x, 0), (x, height)) for x in xs])
        return self._added(Product("Сітка", mark, count, [level, upright]))

    def _embedded(
        self,
        mark: str,
        count: int,
        size: tuple[float, float],
        edges: tuple[float, float],
        anchor: tuple[float, float],
    ) -> Embedded:
        plate = Plate(self._position(), *size, self.t_plate)
        anchors = self._bar(
            anchor[0], ANCHOR, [((x, 0), (x, anchor[1])) for x in (edges[0], size[0] - edges[0])], copies=2
        )
        return self._added(Embedded("Виріб закладний", mark, count, [plate, anchors], edges))

    def _loops(self, room: float) -> Bar:
        """Two lifting loops, with y = 0 at the concrete's face. `room` is how deep they may go."""
        half, rise, hook = (self.d_loop * size for size in (_LOOP_WIDTH / 2, _LOOP_RISE, _LOOP_HOOK))
        depth = min(_LOOP_DEPTH * self.d_loop, room // 10 * 10)
        right = [(half + hook, -depth), (half, -depth), (half, rise - half / 2), (half / 2, rise)]
        loops = self._bar(self.d_loop, SMOOTH, [with_mirror(right)], copies=2)
        self.details.append(loops)
        return loops

    def _added(self, product: Made) -> Made:
        self.products.append(product)
        return product


def closed_tie(width: float, height: float, diameter: float) -> Path:
    """Along its axis, about (0, 0), with two hooks turned in at the top left corner."""
    x, y, hook = width / 2, height / 2, hook_length(diameter)
    return (
        (-x + 0.8 * hook, y - 0.6 * hook),
        (-x, y),
        (x, y),
        (x, -y),
        (-x, -y),
        (-x, y),
        (-x + 0.6 * hook, y - 0.8 * hook),
    )


def hook_length(diameter: float) -> float:
    return max(10 * diameter, 50)
