"""Documents whose blocks are given directly, for what the writers must set however it was typed."""

import io

from helpers import Worked, temporary_project
from PIL import Image

from reportgen.diagnostics import NOWHERE, Report
from reportgen.document import tree
from reportgen.export.output import Exporter
from reportgen.layout.fonts import find_fonts
from reportgen.layout.measure import Ruler
from reportgen.layout.setter import Setter
from reportgen.system.progress import Progress


def png(width=40, height=30, colour="grey"):
    buffer = io.BytesIO()
    Image.new("RGB", (width, height), colour).save(buffer, "PNG")
    return buffer.getvalue()


def picture(width, height, is_sized=False):
    return tree.Picture(png(), "png", width, height, is_sized)


def text(words):
    return [tree.Text(words)]


def cell(words="", **settings):
    return tree.Cell(text(words) if isinstance(words, str) else words, **settings)


def target(kind, number):
    return tree.Target(kind, number, anchor=f"{kind}-{number.encode().hex()}")


def table(head, body, number="1", **settings):
    head, body = (
        [[cell(c) if isinstance(c, str) else c for c in row] for row in rows] for rows in (head, body)
    )
    return tree.Table(head, body, text("Назва"), target("tbl", number), NOWHERE, **settings)


def wide_table(columns, rows=3, number="1"):
    body = [["Рядок", *(f"{row + 10}{i:02},5" for i in range(1, columns))] for row in range(rows)]
    return table([["Назва", *(f"П{i}" for i in range(1, columns))]], body, number)


def figure(content, number="1", **settings):
    return tree.Figure(content, text("Назва"), target("fig", number), NOWHERE, **settings)


def panels(pictures, captions=(), columns=0):
    captions = [*map(text, captions), *[[]] * len(pictures)]
    each = zip(pictures, captions, "абвгдежиклмнпрстуфхцшщюя", strict=False)
    return tree.Panels(
        [tree.Panel(p, words, target("fig", f"1, {letter}")) for p, words, letter in each], columns
    )


def _note(template, front):
    return {"note.md": f"---\nlanguage: uk\ntemplate: {template}\n{front}\n---\nТекст.\n"}


def setter(blocks, template="dstu", front=""):
    with temporary_project(_note(template, front)) as folder:
        document = Worked(folder).note.composition.document
    document.blocks = blocks
    return Setter(document, Ruler(find_fonts()))


def exported(blocks, engine, formats=("pdf",), template="dstu", front=""):
    with temporary_project(_note(template, front)) as folder:
        note, exporter = Worked(folder).note, Exporter(engine, formats)
        note.composition.document.blocks = blocks
        try:
            return exporter.export(note.composition.document, note.project, Report(), Progress())
        finally:
            exporter.close()
