"""Marks that the views of precast members share."""

from collections.abc import Sequence

from reportgen.drawing import View
from reportgen.library.precast.steel import Bar, Embedded, Member
from reportgen.library.shapes import Path, Point

ROW = 7  # between rows of dimensions, on paper
SECTION_SCALES = (10, 20)
LONG_SCALES = (20, 25, 40, 50, 75, 100)


def require(member: object, kind: type[Member]) -> None:
    if not isinstance(member, kind):
        raise ValueError(
            f"this drawing takes the result of `precast_{kind.__name__.lower()}`".replace("_member", "_…")
        )


def draw_bar(view: View, bar: Bar, paths: Sequence[Path], layer: str = "bars") -> None:
    for path in dict.fromkeys(paths):
        view.line(*path, layer=layer, part=str(bar.position))


def cut_bars(view: View, bar: Bar, places: Sequence[Point]) -> None:
    for place in places:
        view.circle(place, bar.diameter, "bars", filled=True, part=str(bar.position))


def draw_embedded(
    view: View,
    product: Embedded,
    face: Point,
    up: int,
    slope: float = 0,
    anchors: str = "steel",
    is_across: bool = False,
) -> None:
    """Edge on, flush with a face whose middle is `face`. `up` is 1 if the anchors go up from it, else -1."""

    def point(along: float, depth: float) -> Point:
        return face[0] + along, face[1] + slope * along + up * depth

    half, thickness = (
        (product.plate.width if is_across else product.plate.length) / 2,
        product.plate.thickness,
    )
    view.line(
        point(-half, 0),
        point(half, 0),
        point(half, thickness),
        point(-half, thickness),
        layer="steel",
        filled=True,
    )
    edge = product.edges[is_across]
    for along in (edge - half, half - edge) if anchors else ():
        view.line(
            point(along, thickness), point(along, thickness + product.bars[0].lengths[0]), layer=anchors
        )


def break_line(view: View, start: Point, end: Point) -> None:
    """A level or upright line with a zigzag, where a view is cut short."""
    x, y, kink = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2, 1.5 * view.scale
    zigzag = [(-kink, 0), (-kink / 2, kink), (kink / 2, -kink), (kink, 0)]
    middle = [(x + b, y + a) if start[0] == end[0] else (x + a, y + b) for a, b in zigzag]
    view.line(start, *middle, end, layer="thin")


def axis(view: View, x: float, low: float, high: float) -> None:
    view.line((x, low - 3 * view.scale), (x, high + 3 * view.scale), layer="axes")


def along(path: Sequence[Point], share: float) -> Point:
    (x_1, y_1), (x_2, y_2) = path[0], path[1]
    return x_1 + (x_2 - x_1) * share, y_1 + (y_2 - y_1) * share
