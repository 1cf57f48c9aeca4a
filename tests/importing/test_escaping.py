"""The user's text stays text, as the build itself reads the written note."""

import random

import pytest
from helpers import HOSTILE, Worked, as_text, write_project

from reportgen.document import tree as page
from reportgen.importing import tree
from reportgen.importing.draft import Draft
from reportgen.importing.writer import write_note

PIECES = r"""a б 1 x_1 * ** _ __ ` $ $$ @ @fig:a [ ] ( ) { } {{ }} {% %} {# < > <b> <!-- --> & &amp; \ \\ \( \) \[ \] |
    ~ ~~ ^ == = + ++ - -- --- # ! : ::: % %% . 1. а) [1] [^1]
    [@a] [[a]] ![a](b) [x] [TOC] :smile: \VAR{a}
    \newpage {-} {.a} ... \begin{align} \ref{a} \newcommand{\a}{b} Table: (c) "q" www.a.b ^id #tag""".split()
STYLES = ["bold", "italic", "underlined", "struck", "raised", "lowered"]


def _printed(folder, blocks):
    write_project(folder, {"note.md": write_note({"language": "en"}, blocks, Draft()).encode()})
    worked = Worked(folder)
    assert [warning for warning in worked.result.warnings if "never refers" not in warning.message] == []
    return worked


def _texts(seed):
    chance = random.Random(seed)
    made = (
        "".join(chance.choice(PIECES) + chance.choice(["", "", " "]) for _ in range(chance.randint(1, 6)))
        for _ in range(150)
    )
    return [HOSTILE.replace("'", "’"), *(text.strip() for text in made)]


def _paragraphs(worked):
    return [as_text(block.content) for block in worked.blocks if isinstance(block, page.Paragraph)]


@pytest.mark.parametrize("seed", range(4))
def test_a_paragraph_is_printed_as_typed(tmp_path, seed):
    texts = _texts(seed)
    worked = _printed(tmp_path, [tree.Paragraph([tree.Text(text)]) for text in texts])
    assert _paragraphs(worked) == texts


@pytest.mark.parametrize("seed", range(4))
def test_styles_leave_no_signs_on_the_page(tmp_path, seed):
    chance, texts = random.Random(seed), _texts(seed)
    rows = [texts[start : start + 3] for start in range(0, len(texts), 3)]
    runs = [
        [tree.Text(text, frozenset(chance.sample(STYLES[:5], chance.randint(0, 2)))) for text in row]
        for row in rows
    ]
    assert _paragraphs(_printed(tmp_path, list(map(tree.Paragraph, runs)))) == list(map("".join, rows))


@pytest.mark.parametrize("columns", [1, 2], ids=["pipe", "html"])
def test_a_cell_is_printed_as_typed(tmp_path, columns):
    texts = _texts(9)
    rows = [[tree.Cell([tree.Paragraph([tree.Text(text)])], columns)] for text in texts]
    assert [row[0] for row in _printed(tmp_path, [tree.Table(rows)]).tables[0]] == texts


def test_a_heading_is_printed_as_typed(tmp_path):
    texts = [f"On {text}" for text in _texts(7)]
    worked = _printed(tmp_path, [tree.Heading(1, [tree.Text(text)], "numbered") for text in texts])
    assert [as_text(block.content) for block in worked.blocks if isinstance(block, page.Heading)] == texts
