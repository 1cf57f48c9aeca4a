"""What the layout decides for wide tables, merged cells, panels, long titles and missing signs."""

import pytest
from helpers import error_of, write_project
from trees import cell, figure, panels, picture, setter, table, target, text, wide_table

import reportgen
from reportgen.document import tree
from reportgen.document.text import plain
from reportgen.layout import figures, tables

BELOW = cell([], continues=True)


def turned(*blocks):
    return [item.is_landscape for item in setter(list(blocks)).placed()]


def panel_rows(block, front=""):
    laid = setter([block], front=front)
    return figures.set_panels(block, block.content, laid.placed()[0], laid)


def test_only_a_table_that_does_not_fit_is_turned():
    addresses = table([], [["https://example.org/a/long/path/to_some/file-name.html"] * 7], "3")
    assert turned(wide_table(8), wide_table(22, number="2"), addresses) == [False, True, False]
    assert (
        turned(table([], [["a"]], is_landscape=True), figure(picture(9, 9), is_landscape=True)) == [True] * 2
    )


def test_a_few_lines_go_with_a_turned_table_rather_than_have_a_page_of_their_own():
    heading, short = tree.Heading(1, text("Розділ"), target("sec", "1")), tree.Paragraph(text("Рядок."))
    long, lead_in = tree.Paragraph(text("Слово " * 200)), tree.Paragraph(text("Ось:"), keeps_with_next=True)
    assert turned(long, heading, short, wide_table(22), short) == [False, True, True, True, False]
    assert turned(heading, long, short, lead_in, wide_table(22)) == [False, False, False, True, True]
    assert turned(wide_table(22), short, wide_table(22, number="2")) == [True] * 3


def test_a_table_too_wide_for_any_page_is_divided_by_columns():
    laid = setter([wide_table(60)])
    parts = [item.block for item in laid.placed()]
    heads = [[plain(cell.content) for cell in part.head[0]] for part in parts]
    assert len(parts) > 1 and all(head[0] == "Назва" for head in heads)
    assert [name for head in heads for name in head[1:]] == [f"П{i}" for i in range(1, 60)]
    assert all(sum(laid.columns(part).widths) <= 257.01 for part in parts)
    assert [plain(laid.caption(part)).split()[0] for part in parts[:2]] == ["Таблиця", "Продовження"]


def test_rows_are_made_regular():
    rows = [
        [BELOW, "a", "b"],
        [cell("c", columns=2), "d"],
        [BELOW, BELOW],
        [BELOW, "e", cell("f", continues=True)],
    ]
    block = table([["A", "B", "C"]], rows)
    body = tables.set_table(block, setter([block])).body
    assert [[(len(c.columns), c.rows, c.is_covered) for c in row.cells] for row in body] == [
        [(1, 1, False)] * 3,
        [(2, 2, False), (1, 1, False)],
        [(2, 1, True), (1, 1, False)],
        [(1, 1, False)] * 3,
    ]


@pytest.mark.parametrize(
    ("pictures", "columns", "counts"),
    [
        ([picture(175, 120)] * 3, 0, [2, 1]),
        ([picture(175, 120)] * 3, 3, [3]),
        ([picture(57, 40, is_sized=True)] * 4, 0, [3, 1]),
        ([picture(140, 60, is_sized=True)] * 2, 0, [1, 1]),
        ([picture(175, 30)] * 2, 0, [1, 1]),
    ],
)
def test_panels_in_rows(pictures, columns, counts):
    rows = panel_rows(figure(panels(pictures, columns=columns)))
    assert [len(row.panels) for row in rows] == counts
    assert all(sum(panel.picture.width for panel in row.panels) <= 175 for row in rows)


def test_the_letters_of_panels():
    block = figure(panels([picture(20, 20)] * 8, ["схема"]))
    captions = [plain(panel.caption) for row in panel_rows(block) for panel in row.panels]
    assert captions == ["а)\u00a0схема", "б)", "в)", "г)", "д)", "е)", "ж)", "и)"]
    bare = tree.Figure(panels([picture(20, 20)] * 2), None, tree.Target("fig"), block.span)
    assert [panel.caption for panel in panel_rows(bare)[0].panels] == [[], []]


def test_a_missing_pictograph_warns_once_and_a_missing_letter_stops(tmp_path):
    note = "# Стан\n\nГотово ✅, ні ❌, увага ⚠\ufe0f, пуск 🚀, ☐ ☑ 1\ufe0f\u20e3 🇺🇦 $\\text{так ✅}$.\n\n```\n├─ ✅|\n```\n"
    built = reportgen.build(write_project(tmp_path, {"note.md": note}), formats=["tex"])
    (warning,) = built.calculation.warnings
    assert warning.line == 3 and "`✅` as `✓`, `❌` as `✗`, `🚀` as `◊`" in warning.message
    assert "\\texttt{├─~✓~|}" in built.tex.read_text(encoding="utf-8")
    error = error_of(reportgen.build, write_project(tmp_path, {"note.md": "✅\n\n漢\n"}), formats=["tex"])
    assert error.line == 3 and "no glyph for `漢`" in error.message
