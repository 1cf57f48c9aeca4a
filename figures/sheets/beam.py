"""The views of a prestressed pitched beam, and its joint with the column."""

from functools import partial

from reportgen.drawing import Sheet, View
from reportgen.library.precast.beam import Beam
from reportgen.library.precast.column import Column
from reportgen.library.precast.steel import Product
from reportgen.library.shapes import Path, flanged_outline, pitched_outline, shifted, web_recess

from .parts import (
    LONG_SCALES,
    ROW,
    SECTION_SCALES,
    along,
    axis,
    break_line,
    cut_bars,
    draw_bar,
    draw_embedded,
    require,
)


def beam_views(sheet: Sheet, beam: Beam) -> None:
    require(beam, Beam)
    sheet.view(f"{beam.kind} {beam.mark}. Опалубне креслення", partial(_formwork, beam), LONG_SCALES)
    sheet.view(f"{beam.kind} {beam.mark}. Схема армування", partial(_assembly, beam), (20, 25, 40, 50))
    sheet.view("1–1", partial(_span_section, beam), SECTION_SCALES, group="beam sections")
    sheet.view("2–2", partial(_support_section, beam), SECTION_SCALES, group="beam sections")
    sheet.view("Б", partial(_flange, beam), (4, 5))


def bearing_joint(sheet: Sheet, beam: Beam, column: Column) -> None:
    require(beam, Beam)
    require(column, Column)
    sheet.view("А", partial(_joint, beam, column), SECTION_SCALES)


def _haunches(beam: Beam) -> tuple[float, float]:
    """A haunch is a triangle, so it is twice as deep as what it adds to the equal rectangle."""
    return 2 * (beam.t_top - beam.h_top), 2 * (beam.t_bottom - beam.h_bottom)


def _slope(beam: Beam) -> float:
    return (beam.h_mid - beam.h_end) / (beam.length / 2)


def _loop(beam: Beam, x: float) -> Path:
    return shifted(beam.loops.pieces[0], x, beam.top(x))


def _formwork(beam: Beam, view: View) -> None:
    length, half, size = beam.length, beam.length / 2, (beam.length, beam.h_end, beam.h_mid)
    upper, lower = _haunches(beam)
    view.line(*pitched_outline(*size), closed=True)
    view.line(*((x, beam.top(x) - beam.h_top) for x in (0, half, length)), layer="thin")
    view.line((beam.rib, beam.top(beam.rib) - beam.h_top - upper), (beam.rib, beam.h_bottom), layer="thin")
    view.line((beam.rib, beam.h_bottom), (length - beam.rib, beam.h_bottom), layer="thin")
    view.line((length - beam.rib, beam.h_bottom), (length - beam.rib, beam.h_bottom + lower), layer="thin")
    view.line(
        *web_recess(*size, beam.h_top + upper, beam.h_bottom + lower, beam.rib), layer="thin", closed=True
    )
    for x in (beam.bearing, length - beam.bearing):
        draw_embedded(view, beam.bearing_plate, (x, 0), 1, anchors="")
    for x in beam.slab_places:
        for place, side in ((x, 1), (length - x, -1)):
            draw_embedded(
                view,
                beam.slab_plate,
                (place, beam.top(x)),
                -1,
                side * _slope(beam),
                "",
            )
    for x in (beam.loop_place, length - beam.loop_place):
        view.line(*((a, max(b, beam.top(a))) for a, b in _loop(beam, x)[1:-1]), layer="steel")
    axis(view, half, 0, beam.h_mid)
    for name, x in (("1", half), ("2", length - beam.bearing)):
        view.cut(name, (x, -3 * ROW * view.scale), (x, beam.h_mid + 2 * ROW * view.scale))
    view.widths([0, beam.rib, length - beam.rib, length], 0, -ROW)
    view.widths([0, beam.bearing, length - beam.bearing, length], 0, -2 * ROW)
    view.widths([0, length], 0, -3 * ROW)
    view.widths([0, *beam.slab_places], beam.h_mid, 2 * ROW)
    view.widths([length - beam.loop_place, length], beam.h_mid, 2 * ROW)
    for x in (0, *beam.slab_places, length - beam.loop_place, length):
        view.line((x, beam.top(x)), (x, beam.h_mid), layer="dimensions")
    view.heights([0, beam.h_end], 0, -ROW)
    view.heights([0, beam.h_mid], length, 2 * ROW)
    view.line((half, beam.h_mid), (length, beam.h_mid), layer="dimensions")
    view.mark(beam.bearing_plate.mark, (beam.bearing, 0), towards=(-12, -4))
    view.mark(
        beam.slab_plate.mark,
        (length - beam.slab_places[-1] - 50, beam.top(beam.slab_places[-1] - 50)),
        towards=(8, 12),
    )
    view.mark(str(beam.loops.position), _loop(beam, length - beam.loop_place)[3], towards=(6, 10))


def _draw_cage(view: View, cage: Product, until: float) -> None:
    for bar in cage.bars:
        shown = [piece for piece in bar.pieces if piece[0][0] <= until]
        cut = [
            (piece[0], along(piece, min(1, (until - piece[0][0]) / (piece[1][0] - piece[0][0] or 1e-9))))
            for piece in shown
        ]
        draw_bar(view, bar, cut, "links")


def _reinforcement(beam: Beam, view: View, until: float) -> None:
    """From the left end up to x = `until`."""
    _draw_cage(view, beam.end_cage, until)
    _draw_cage(view, beam.mid_cage, until)
    draw_bar(
        view,
        beam.tendon,
        [((0, y), (until, y)) for _, y in beam.tendon_places],
        "bars" if len(beam.tendon_places) < 9 else "links",
    )
    draw_bar(
        view, beam.top_cage.bars[0], [tuple((x, beam.top(x) - beam.a_top) for x in (beam.end_cover, until))]
    )
    longitudinal, ties = beam.bottom_cage.bars
    draw_bar(view, longitudinal, [((beam.end_cover, y), (until, y)) for _, y in beam.corners], "links")
    draw_bar(
        view,
        ties,
        [shifted(tie, beam.end_cover) for tie in ties.pieces if tie[0][0] + beam.end_cover < until],
        "links",
    )
    for x in beam.mesh_places:
        view.line((x, beam.end_cover), (x, beam.end_cover + beam.mesh.bars[1].lengths[0]), layer="bars")
    draw_embedded(view, beam.bearing_plate, (beam.bearing, 0), 1)
    for x in (place for place in beam.slab_places if place < until):
        draw_embedded(view, beam.slab_plate, (x, beam.top(x)), -1, _slope(beam))


def _stirrups(cage: Product) -> list[float]:
    return [piece[0][0] for piece in cage.bars[0].pieces]


def _assembly(beam: Beam, view: View) -> None:
    half, near, far = beam.length / 2, _stirrups(beam.end_cage), _stirrups(beam.mid_cage)
    view.line((half, 0), (0, 0), (0, beam.h_end), (half, beam.h_mid), layer="thin")
    _reinforcement(beam, view, half)
    draw_bar(view, beam.loops, [_loop(beam, beam.loop_place)], "steel")
    splice = shifted(beam.splices.pieces[0][:2], half, beam.h_mid - beam.a_top - view.scale)
    draw_bar(view, beam.splices, [splice])
    axis(view, half, 0, beam.h_mid)
    view.text((half, beam.h_mid), "Вісь симетрії", (0, 4.5))
    view.circle((beam.bearing + 100, beam.h_end / 2), beam.h_end + 8 * view.scale, "thin")
    view.widths([0, *near, *far, half], 0, -2 * ROW)
    view.widths([0, half], 0, -3 * ROW)
    view.mark("А", (beam.bearing + 100, beam.h_end + 4 * view.scale), towards=(-6, 6))
    for cage, share in ((beam.end_cage, near), (beam.mid_cage, far)):
        x = share[len(share) // 2]
        view.mark(cage.mark, (x, 0.7 * beam.top(x)), towards=(6, 0.3 * beam.top(x) / view.scale + 8))
    view.mark(beam.top_cage.mark, (0.17 * half, beam.top(0.17 * half) - beam.a_top), towards=(6, 10))
    view.mark(str(beam.loops.position), _loop(beam, beam.loop_place)[3], towards=(6, 5))
    view.mark(str(beam.splices.position), along(splice, 0.2), towards=(-16, 9))
    view.mark(str(beam.tendon.position), (far[1] + 40, beam.tendon_places[0][1]), towards=(5, -10))
    view.mark(beam.bottom_cage.mark, (far[len(far) // 2] + 40, beam.a_corner), towards=(5, -9))
    view.mark(beam.mesh.mark, (beam.mesh_places[0], beam.h_bottom), towards=(-12, -3))


def _bottom_bars(beam: Beam, view: View) -> None:
    longitudinal, ties = beam.bottom_cage.bars
    cut_bars(view, beam.tendon, beam.tendon_places)
    cut_bars(view, longitudinal, beam.corners)
    draw_bar(view, ties, [shifted((ties.bent or ())[1:-1], 0, beam.h_bottom / 2)], "links")


def _section(beam: Beam, view: View, x: float, cage: Product, outline: Path) -> None:
    height, reach = beam.top(x), beam.b_top / 2
    view.line(*outline, layer="thin", closed=True)
    _bottom_bars(beam, view)
    legs, level, sloped = cage.bars
    under = beam.top(sloped.pieces[0][0][0]) - sloped.pieces[0][0][1]
    for side in (-1, 1):
        draw_bar(
            view,
            legs,
            [((side * beam.leg, beam.end_cover), (side * beam.leg, height - beam.end_cover))],
            "links",
        )
        cut_bars(view, level, [(side * beam.mount, piece[0][1]) for piece in level.pieces])
        cut_bars(view, sloped, [(side * beam.mount, height - under)])
    longitudinal, across = beam.top_cage.bars
    cut_bars(view, longitudinal, [(z, height - beam.a_top) for z in beam.top_places])
    above = height - beam.a_top + (beam.d_top + beam.d_tie) / 2
    draw_bar(view, across, [tuple((z, above) for _, z in across.pieces[0])], "links")
    view.widths([-reach, reach], height, ROW)
    view.widths([-beam.b_bottom / 2, beam.b_bottom / 2], 0, -ROW)
    view.heights([0, height], -reach, -2 * ROW - 2)
    view.heights([height - beam.a_top, height], reach, ROW)
    view.heights([0, beam.a_tendon], beam.b_bottom / 2, ROW)
    view.mark(beam.top_cage.mark, (beam.top_places[-1], height - beam.a_top), towards=(6, -14))
    view.mark(cage.mark, (beam.leg, 0.55 * height), towards=(14, 4))
    view.mark(beam.bottom_cage.mark, beam.corners[-1], towards=(8, 12))
    highest = max(beam.tendon_places, key=lambda place: (place[1], -place[0]))
    view.mark(str(beam.tendon.position), highest, towards=(-beam.b_bottom / 2 / view.scale, 16))


def _span_outline(beam: Beam) -> Path:
    upper, lower = _haunches(beam)
    return flanged_outline(
        beam.h_mid, (beam.b_top, beam.h_top, upper), beam.b_web, (beam.b_bottom, beam.h_bottom, lower)
    )


def _span_section(beam: Beam, view: View) -> None:
    outline, left = _span_outline(beam), -beam.b_top / 2
    _section(beam, view, beam.length / 2, beam.mid_cage, outline)
    view.heights([y for _, y in outline], left, -ROW)
    for x, y in (corner for corner in outline if left < corner[0] < 0):
        view.line((left, y), (x, y), layer="dimensions")
    view.widths([-beam.b_web / 2, beam.b_web / 2], 0.45 * beam.h_mid, 1)
    view.circle((0, beam.h_bottom / 2), 1.15 * (beam.b_bottom**2 + beam.h_bottom**2) ** 0.5, "thin")
    view.mark("Б", (0.4 * beam.b_bottom, -0.25 * beam.h_bottom - 0.1 * beam.b_bottom), towards=(10, -6))


def _support_section(beam: Beam, view: View) -> None:
    height, haunch = beam.top(beam.bearing), 2 * (beam.t_support - beam.h_top)
    outline = flanged_outline(height, (beam.b_top, beam.h_top, haunch), beam.b_bottom, (beam.b_bottom, 0, 0))
    _section(beam, view, beam.bearing, beam.end_cage, outline)
    draw_embedded(view, beam.bearing_plate, (0, 0), 1, is_across=True)
    view.heights([height - beam.h_top, height], -beam.b_top / 2, -ROW)
    view.mark(beam.bearing_plate.mark, (0.4 * beam.b_bottom, 0), towards=(10, -8))


def _flange(beam: Beam, view: View) -> None:
    outline, half = _span_outline(beam), beam.b_bottom / 2
    top = outline[2][1] + 40
    view.line((-beam.b_web / 2, top), *outline[-3:], *outline[:3], (beam.b_web / 2, top), layer="thin")
    break_line(view, (-beam.b_web / 2 - 10, top), (beam.b_web / 2 + 10, top))
    _bottom_bars(beam, view)
    legs, level, _ = beam.mid_cage.bars
    draw_bar(view, legs, [((z, beam.end_cover), (z, top)) for z in (-beam.leg, beam.leg)], "links")
    cut_bars(view, level, [(z, beam.a_corner) for z in (-beam.mount, beam.mount)])
    view.widths([-half, half, *(z for z, _ in beam.tendon_places)], 0, -ROW)
    view.heights([0, beam.h_bottom, *(y for _, y in beam.tendon_places)], -half, -ROW)
    view.heights([0, beam.a_corner, beam.h_bottom - beam.a_corner, beam.h_bottom], half, ROW)
    highest = max(beam.tendon_places, key=lambda place: place[::-1])
    view.mark(
        f"{beam.tendon.position} ({beam.tendon.count} шт.)",
        highest,
        towards=(12, (top - highest[1]) / view.scale),
    )
    view.mark(str(beam.bottom_cage.bars[0].position), beam.corners[1], towards=(-5, 16))


def _joint(beam: Beam, column: Column, view: View) -> None:
    """The column stands on the bearing's axis, where the calculation puts its load."""
    until, depth = beam.rib + 200, column.length - column.mesh_places[-1] + 200
    left, right = beam.bearing - column.h / 2, beam.bearing + column.h / 2
    view.line((until, 0), (0, 0), (0, beam.h_end), (until, beam.top(until)), layer="thin")
    break_line(view, (until, -20), (until, beam.top(until) + 20))
    _reinforcement(beam, view, until)
    view.line((left, -depth), (left, 0), (right, 0), (right, -depth), layer="thin")
    break_line(view, (left - 20, -depth), (right + 20, -depth))
    draw_embedded(view, column.cap, (beam.bearing, 0), -1)
    for bar in column.cage.bars[:2]:
        pieces = [shifted(piece, beam.bearing, column.end_cover - column.length) for piece in bar.pieces]
        shown = [tuple((x, max(y, -depth)) for x, y in piece) for piece in pieces if piece[1][1] > -depth]
        draw_bar(view, bar, shown, "bars" if bar is column.main else "links")
    for y in column.mesh_places:
        view.line(
            (left + column.end_cover, y - column.length),
            (right - column.end_cover, y - column.length),
            layer="bars",
        )
    axis(view, beam.bearing, -depth, beam.h_end)
    axis(view, -beam.end_gap, 0, beam.h_end)
    view.widths([-beam.end_gap, 0, beam.bearing], beam.top(until), ROW)
    view.widths([left, beam.bearing, right], -depth, -ROW)
    view.heights([0, beam.h_end], min(left, -beam.end_gap), -ROW)
    view.heights([0, *(y - column.length for y in column.mesh_places)], left, -ROW)
    plate_end = beam.bearing + beam.l_plate / 2
    view.mark(
        beam.bearing_plate.mark,
        (plate_end - 10, beam.t_plate / 2),
        towards=(max(right - plate_end, 0) / view.scale + 8, -8),
    )
    view.mark(column.cap.mark, (right - 10, -column.t_plate / 2), towards=(8, -14))
    view.mark(column.mesh.mark, (right - 60, column.mesh_places[-1] - column.length), towards=(12, -3))
    view.mark(
        f"{beam.mesh.mark} ({len(beam.mesh_places)} шт.)",
        (beam.mesh_places[-1], 1.7 * beam.h_bottom),
        towards=((until - beam.mesh_places[-1]) / view.scale + 4, 8),
    )
    view.mark(
        beam.slab_plate.mark, (beam.slab_places[0] + 80, beam.top(beam.slab_places[0] + 80)), towards=(16, 9)
    )
