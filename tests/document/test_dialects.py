"""Markdown as other programs have it. `dialects.txt` holds each note, and after `-->` the outline of its page."""

import io
import os
import random
import re
from contextlib import suppress
from pathlib import Path

import pytest
from helpers import Worked, note, write_project
from pdfs import Pdf
from PIL import Image
from words import Word

import reportgen
from reportgen.document import tree
from reportgen.mathematics.latex import latex_of

TEXT = Path(__file__).with_name("dialects.txt").read_text(encoding="utf-8")
CASES = re.findall(r"(?ms)^=== ([^\n]*)\n(.*?)^-->\n(.*?)\n*(?=^=== |\Z)", TEXT)
# The engineering template does not ask that each figure be cited, and counts them through.
PLAIN = "document:\n  template: engineering\n  layout: {contents: false}\n"


def png(width, height):
    data = io.BytesIO()
    Image.new("RGB", (width, height), "gray").save(data, "PNG", dpi=(254, 254))
    return data.getvalue()


FILES = {
    "a.png": png(400, 200),
    "b.png": png(300, 200),
    "icon.png": png(40, 40),
    "схема 1.png": png(400, 200),
    "files/deep.png": png(500, 200),
    "files/Other.md": "---\ntags: [x]\n---\nEmbedded.\n",
    "one/part.md": "![](own.png)\n",
    "one/own.png": png(600, 200),
    "two/part.md": '<img src="own.png">\n',
    "two/own.png": png(700, 200),
    "sources.yaml": "book: A book.\nsec-2020: A report.\n",
    "input.yaml": PLAIN,
}


def run(inlines):
    return "".join(map(inline, inlines)).replace("\u00a0", " ")


def inline(item):
    match item:
        case tree.Styled():
            return f"{item.style}({run(item.content)})"
        case tree.Link():
            return f"link({item.url}, {run(item.content)})"
        case tree.Footnote():
            return f"footnote({run(item.content)})"
        case tree.Math():
            return f"${latex_of(item.formula)}$"
        case tree.InlinePicture():
            return size(item.picture)
        case tree.LineBreak():
            return "¶"
    return getattr(item, "text", "…")


def size(picture):
    return f"picture({picture.width:.0f})"


def cell(item):
    sides = {"left": "", "center": "^", "right": ">"}
    return "↑" if item.continues else sides[item.align] + run(item.content) + "+" * (item.columns - 1)


def outline(blocks):
    for block in blocks:
        title = (
            f"{block.target.number} {run(getattr(block, 'caption', None) or ())}".strip()
            if getattr(block, "target", None)
            else ""
        )
        match block:
            case tree.Heading():
                yield " ".join(filter(None, ["#" * block.level, title, run(block.content)]))
            case tree.Paragraph():
                yield ("^" if block.is_centred else ">" if block.is_right_aligned else "") + run(
                    block.content
                )
            case tree.Equation():
                yield f"$${latex_of(block.formula)}$${block.ending} {title}".strip()
            case tree.ItemList():
                for position, item in enumerate(block.items):
                    marker = (
                        ""
                        if position in block.labelled
                        else "- "
                        if block.start is None
                        else f"{block.start + position}) "
                    )
                    yield from ((marker if i == 0 else "  ") + line for i, line in enumerate(outline(item)))
            case tree.Quote():
                yield from (f"> {line}" for line in outline(block.blocks))
            case tree.Code():
                yield from (f"code: {line}".strip() for line in block.text.split("\n"))
            case tree.Table():
                yield f"table {title}".strip() + (" landscape" if block.is_landscape else "")
                yield from (
                    "head: "
                    + " | ".join(
                        run(c.content) + "+" * (c.columns - 1) + "↑" * c.continues for c in row
                    ).strip()
                    for row in block.head
                )
                yield from (" | ".join(map(cell, row)).strip() for row in block.body)
            case tree.Figure(content=tree.Panels(panels=panels)):
                yield (
                    f"figure {title}".strip()
                    + ": "
                    + ", ".join(f"{size(p.picture)} {run(p.caption)}".strip() for p in panels)
                )
            case tree.Figure():
                yield f"figure {title}".strip() + f": {size(block.picture)}"
            case _:
                yield type(block).__name__


@pytest.mark.parametrize(("text", "expected"), [case[1:] for case in CASES], ids=[case[0] for case in CASES])
def test_dialects(text, expected):
    try:
        worked = note(text, FILES)
        lines, messages = list(outline(worked.note.composition.document.blocks)), worked.result.warnings
    except reportgen.ProjectError as error:
        lines, messages = [], error.diagnostics
    lines += [f"{m.severity} {m.line}: {m.message}" for m in sorted(messages, key=lambda m: m.line or 0)]
    assert "\n".join(lines) == expected


PIECES = re.findall(r"\n+|\S+", "\n".join(text for _, text, _ in CASES))


def soup(chance):
    """The lines of two cases, some cut short, doubled, indented or with a stray piece in them."""
    lines = []
    for line in (line for _, text, _ in chance.sample(CASES, 2) for line in text.split("\n")):
        cut = chance.randint(0, len(line))
        others = [
            [],
            [line, line],
            [line[:cut]],
            [line[cut:]],
            [chance.choice(["  ", "    ", "> ", "- "]) + line],
        ]
        lines += chance.choice([*[[line]] * 12, *others, [line[:cut] + chance.choice(PIECES) + line[cut:]]])
    return "\n".join(lines)


def test_damaged_markdown_is_read_or_refused(tmp_path):
    chance, read = random.Random(5), 0
    project = write_project(tmp_path, FILES)
    for _ in range(60 * int(os.environ.get("REPORTGEN_FUZZ", "1"))):
        (project / "note.md").write_text(text := soup(chance), encoding="utf-8")
        with suppress(reportgen.ProjectError):
            assert "\ue000" not in "".join(outline(Worked(project).note.composition.document.blocks)), text
            read += 1
    assert read > 15


def all_in_one():
    texts = [
        text for _, text, expected in CASES if "error" not in expected and not text.startswith(("---", "% "))
    ]
    label = re.compile(r"(?i)(?:fig|tbl|eq|sec|lst|thm|рис|tab)[:-](?!cap|align|2020)|\[\^")
    # Each case gets labels of its own.
    return "\n\n".join(label.sub(rf"\g<0>n{i}", text) for i, text in enumerate(texts))


@pytest.mark.slow
def test_all_of_it_reaches_the_page(engine, tmp_path):
    project = write_project(tmp_path / "note", {"note.md": all_in_one(), **FILES})
    pdf = Pdf(reportgen.build(project, engine=engine, out=tmp_path / "out").pdf)
    assert pdf.has("Embedded.") and not re.search(r":::|<td|\\newpage|\]\{", pdf.text)


@pytest.mark.slow
def test_word_numbers_headings_as_they_were_typed(tmp_path):
    text = "# Звіт\n\n## 3. Мета\n\n## 4. Хід\n\n### 4.2 Дослід\n\n## IV. Кінець\n"
    pdf = Word(write_project(tmp_path / "note", {"note.md": text}), tmp_path).in_libreoffice()
    assert all(pdf.text.count(title) == 2 for title in ("3 Мета", "4 Хід", "4.2 Дослід", "IV Кінець"))


def title_page(text):
    document = note(text).note.composition.document
    return "\n".join(run(content) for _, content in document.title_page).casefold()


def test_the_fields_of_other_programs_reach_the_title_page():
    author = "authors:\n  - name: {given: Сергій, family: Зразковий}\n    email: x"
    front = f"title: Балка\nsubtitle: Робота 2\n{author}\ninstitute: Зразковий інститут"
    page = title_page(f"---\n{front}\n---\nТекст.\n")
    assert all(text in page for text in ("балка", "робота 2", "сергій зразковий", "зразковий інститут"))


def test_a_date_that_is_not_whole_gives_the_title_page_its_year():
    assert "2019" in title_page("---\ntitle: Балка\ndate: травень 2019\n---\nТекст.\n")


@pytest.mark.parametrize("text", ["% Балка\n% Зразковий С. Т.\n\nТекст.\n", "# Балка\n\n## Дані\n"])
def test_a_note_with_no_front_matter_has_a_title(text):
    assert "балка" in title_page(text)
