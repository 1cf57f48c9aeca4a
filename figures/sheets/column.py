"""The views of a rectangular column."""

from functools import partial

from reportgen.drawing import Sheet, View
from reportgen.library.precast.column import Column
from reportgen.library.shapes import Path, bar_row, shifted

from .parts import LONG_SCALES, ROW, SECTION_SCALES, axis, cut_bars, draw_bar, draw_embedded, require


def column_views(sheet: Sheet, column: Column) -> None:
    require(column, Column)
    name = f"{column.kind}\u00a0{column.mark}"
    sheet.view(f"{name}. Опалубка", partial(_formwork, column, sheet), LONG_SCALES, group="column")
    sheet.view(f"{name}. Армування", partial(_assembly, column), LONG_SCALES, group="column")
    sheet.view(f"Каркас {column.cage.mark}", partial(_cage, column), LONG_SCALES, group="column")
    sheet.view("3–3", partial(_section, column), SECTION_SCALES)


def _loop(column: Column, y: float) -> Path:
    return tuple((column.h / 2 + out, y + side) for side, out in column.loops.pieces[0])


def _level(view: View, x: float, y: float, text: str, side: int) -> None:
    """A level mark whose shelf is above its line, or with `side` -1, below."""
    step = view.scale
    tip = x + 8 * step
    view.line((x, y), (tip + 3 * step, y), layer="dimensions")
    view.line(
        (tip - 1.5 * step, y + 1.5 * side * step),
        (tip, y),
        (tip + 1.5 * step, y + 1.5 * side * step),
        layer="links",
    )
    shelf = y + (4 if side > 0 else -8) * step
    view.line((tip, y), (tip, shelf), (tip + 19 * step, shelf), layer="dimensions")
    view.text((tip, shelf), text, (10.5, 1.4))


def _formwork(column: Column, sheet: Sheet, view: View) -> None:
    half, length, floor = column.h / 2, column.length, column.socket + column.below_floor
    view.rectangle((-half, 0), (half, length))
    axis(view, 0, 0, length)
    draw_embedded(view, column.cap, (0, length), -1, anchors="")
    for y in column.loop_places:
        view.line(*((max(x, half), level) for x, level in _loop(column, y)[1:-1]), layer="steel")
    view.heights([0, *column.loop_places, length], -half, -ROW)
    view.heights([0, column.socket, length], -half, -2 * ROW)
    view.heights([0, length], -half, -3 * ROW)
    view.widths([-half, half], 0, -ROW - 2)
    for y, side in ((length, 1), (floor, 1), (column.socket, -1)):
        _level(view, half, y, "+" * (y > floor) + sheet.number((y - floor) / 1000, 3), side)
    view.mark(column.cap.mark, (half / 2, length), towards=(10, -10))
    view.mark(str(column.loops.position), _loop(column, column.loop_places[1])[3], towards=(6, -6))


def _assembly(column: Column, view: View) -> None:
    half, length = column.h / 2, column.length
    view.rectangle((-half, 0), (half, length), "thin")
    _draw_cage(column, view, column.end_cover)
    draw_embedded(view, column.cap, (0, length), -1)
    draw_bar(view, column.loops, [_loop(column, y) for y in column.loop_places], "steel")
    for y in column.mesh_places:
        view.line((column.end_cover - half, y), (half - column.end_cover, y), layer="bars")
    middle = column.ties.pieces[len(column.ties.pieces) // 2][0][1] + column.s_tie / 2
    view.cut("3", (-half, middle), (half, middle))
    view.heights([length, *column.mesh_places], -half, -ROW)
    view.mark(column.cap.mark, (half / 2, length), towards=(8, 5))
    view.mark(f"{column.mesh.mark} ({column.mesh.count} шт.)", (0, column.mesh_places[-1]), towards=(12, -7))
    view.mark(column.cage.mark, (half - column.a, 0.62 * length), towards=(7, 6))
    view.mark(str(column.loops.position), _loop(column, column.loop_places[0])[3], towards=(5, 6))


def _draw_cage(column: Column, view: View, lift: float) -> None:
    for bar, layer in ((column.main, "bars"), (column.ties, "links"), (column.side_bars, "links")):
        if bar:
            draw_bar(view, bar, [shifted(piece, 0, lift) for piece in bar.pieces], layer)


def _cage(column: Column, view: View) -> None:
    reach, length = column.h / 2 - column.a, column.main.lengths[0]
    levels = [piece[0][1] for piece in column.ties.pieces]
    _draw_cage(column, view, 0)
    view.heights([0, *levels, length], -reach, -ROW - 1)
    view.heights([0, length], -reach, -2 * ROW - 1)
    view.widths([-reach, reach], 0, -ROW)
    view.mark(str(column.main.position), (reach, 0.75 * length), towards=(7, 6))
    view.mark(str(column.ties.position), (reach / 3, levels[len(levels) // 2]), towards=(10, 6))
    if column.side_bars:
        view.mark(str(column.side_bars.position), (column.sides[-1], 0.3 * length), towards=(12, 6))


def _section(column: Column, view: View) -> None:
    half, side, faces = column.h / 2, column.b / 2, bar_row(2, column.h, column.a)
    tie = column.ties.bent or ()
    right, top = tie[2]
    view.rectangle((-half, -side), (half, side), "thin")
    cut_bars(view, column.main, [(x, z) for x in faces for z in column.across])
    draw_bar(view, column.ties, [tie], "links")
    view.widths([-half, *faces, *column.sides, half], -side, -ROW)
    view.widths([-half, half], -side, -2 * ROW)
    view.heights([-side, *column.across, side], -half, -ROW)
    view.heights([-side, side], -half, -2 * ROW)
    view.mark(str(column.main.position), (faces[1], column.across[-1]), towards=(9, 8))
    view.mark(str(column.ties.position), (right / 2, top), towards=(-5, 11))
    if column.side_bars and column.side_pins:
        beside = (column.side_bars.diameter + column.d_tie) / 2
        cut_bars(
            view,
            column.side_bars,
            [(x, z) for x in column.sides for z in (column.across[0], column.across[-1])],
        )
        draw_bar(
            view, column.side_pins, [((x + beside, -top), (x + beside, top)) for x in column.sides], "links"
        )
        view.mark(str(column.side_bars.position), (column.sides[0], column.across[-1]), towards=(-7, 11))
        view.mark(str(column.side_pins.position), (column.sides[-1] + beside, -top / 3), towards=(6, 3))
    if column.face_pins:
        levels = [z + (column.d_bar + column.d_tie) / 2 for z in column.pinned]
        draw_bar(view, column.face_pins, [((-right, z), (right, z)) for z in levels], "links")
        view.mark(str(column.face_pins.position), (0.8 * right, levels[0]), towards=(14, -4))
