"""A view of each cage, mesh, embedded part and bent bar of the members."""

from functools import partial

from reportgen.drawing import Sheet, View
from reportgen.library.precast.column import Column
from reportgen.library.precast.steel import Bar, Embedded, Member, Product
from reportgen.library.shapes import Point

from .parts import ROW, along, draw_bar, require

_SMALL_SCALES = (10, 20)
_LONG, _NARROW_PLATE = 2000, 100


def product_views(sheet: Sheet, *members: Member) -> None:
    for member in members:
        require(member, Member)
    # A column's cage stands upright, among the column's own views.
    products = [
        p
        for member in members
        for p in member.products
        if not (isinstance(member, Column) and p is member.cage)
    ]
    scales: tuple[int, ...]
    for product in products:
        title = product.mark if isinstance(product, Embedded) else f"{product.kind.split()[0]} {product.mark}"
        if isinstance(product, Embedded):
            scales = (5, 10) if product.plate.width < _NARROW_PLATE else _SMALL_SCALES
            sheet.view(title, partial(_embedded, product), scales)
        elif max(length for bar in product.bars for length in bar.lengths) > _LONG:
            is_deep = max(y for x, y in _points(product)) > _LONG / 4
            scales, group = ((25, 40, 50), "web cages") if is_deep else ((40, 50, 75, 100), "")
            sheet.view(title, partial(_cage, product), scales, group)
        else:
            sheet.view(title, partial(_cage, product), _SMALL_SCALES)
    for member in members:
        for bar in sorted(
            [*member.details, *(b for p in member.products for b in p.bars)], key=lambda bar: bar.position
        ):
            if bar.bent or len(bar.pieces[0]) > 2:
                sheet.view(
                    f"Поз. {bar.position}",
                    partial(_bent, bar),
                    (20,) if bar.lengths[0] > _LONG else _SMALL_SCALES,
                )


def _points(product: Product) -> list[Point]:
    return [point for bar in product.bars for piece in bar.pieces for point in piece]


def _cage(product: Product, view: View) -> None:
    xs, ys = zip(*_points(product), strict=True)
    left, right, low, high = min(xs), max(xs), min(ys), max(ys)
    pieces = [piece for bar in product.bars for piece in bar.pieces]
    uprights = [piece for piece in pieces if piece[0][0] == piece[1][0]]
    levels = [piece[0][1] for piece in pieces if piece[0][1] == piece[1][1]]
    first, last = uprights[0][1][1], uprights[-1][1][1]
    view.widths([left, *(piece[0][0] for piece in uprights), right], low, -ROW)
    view.widths([left, right], low, -2 * ROW)
    if any(bar.bent for bar in product.bars):
        view.heights(levels, left, -ROW)
    else:
        view.heights([low, *levels, first], left, -ROW)
        view.heights([low, last], right, ROW)
    for number, bar in enumerate(product.bars):
        is_upright = bar.pieces[0] in uprights
        draw_bar(view, bar, bar.pieces, "links" if is_upright or bar.diameter < 10 else "bars")
        # Midway between two crossings, so that it is plain which bar is meant.
        if is_upright:
            target = (
                bar.pieces[len(bar.pieces) // 3][0][0],
                sum(sorted(levels)[-2:]) / 2 if len(levels) > 1 else first / 2,
            )
        else:
            index = min(int((0.55 + 0.12 * number) * len(uprights)), len(uprights) - 2)
            x, (start, end) = (uprights[index][0][0] + uprights[index + 1][0][0]) / 2, bar.pieces[-1]
            target = along((start, end), (x - start[0]) / (end[0] - start[0]))
        view.mark(str(bar.position), target, towards=(5, (high - target[1]) / view.scale + 4))


def _embedded(product: Embedded, view: View) -> None:
    """The plate edge on with its anchors up, and its plan below."""
    plate, (anchors,) = product.plate, product.bars
    reach, top = anchors.lengths[0], -8 * view.scale
    xs, zs = (
        [edge, size - edge] for edge, size in zip(product.edges, (plate.length, plate.width), strict=True)
    )
    view.rectangle((0, 0), (plate.length, plate.thickness), "steel", part=str(plate.position))
    view.rectangle((0, top - plate.width), (plate.length, top), "steel", part=str(plate.position))
    for x in xs:
        view.rectangle(
            (x - anchors.diameter / 2, plate.thickness),
            (x + anchors.diameter / 2, plate.thickness + reach),
            "links",
        )
        for z in zs:
            view.circle((x, top - z), anchors.diameter, "bars", filled=True, part=str(anchors.position))
    view.heights([0, plate.thickness, plate.thickness + reach], 0, -ROW)
    view.widths([0, *xs, plate.length], top - plate.width, -ROW)
    view.widths([0, plate.length], top - plate.width, -2 * ROW)
    view.heights([top, *(top - z for z in zs), top - plate.width], 0, -ROW)
    view.heights([top - plate.width, top], plate.length, ROW)
    view.mark(str(anchors.position), (xs[1], plate.thickness + 0.6 * reach), towards=(7, 5))
    view.mark(str(plate.position), (plate.length, plate.thickness / 2), towards=(5, 4))


def _bent(bar: Bar, view: View) -> None:
    """Dimensioned along the bar's axis."""
    shape = bar.bent or bar.pieces[0]
    xs, ys = zip(*shape, strict=True)
    draw_bar(view, bar, [shape])
    is_loop = len(shape) == 8
    view.widths([min(xs), max(xs), *([xs[1], xs[-2]] if is_loop else [])], min(ys), -ROW)
    view.heights([min(ys), max(ys), *[0.0] * is_loop], min(xs), -ROW)
    view.text(((min(xs) + max(xs)) / 2, max(ys)), f"Ø{bar.diameter:g}, L = {bar.lengths[0]}", (0, 3))
