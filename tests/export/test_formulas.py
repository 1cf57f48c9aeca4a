"""Formulas in the three outputs: all that we accept builds, and the two PDFs agree."""

import re
import unicodedata
from collections import Counter
from functools import cache

import pytest
from formulas import nested, readable, soups, uses_of_every_command
from helpers import DATA, require_tool, write_project
from pdfs import Pdf
from words import Word

import reportgen
from reportgen.mathematics.commands import COMMANDS

BARE_PAGE = "---\nlanguage: uk\nlayout:\n  contents: false\n  title_page: {uk: []}\n---\n"
SAMPLER = (DATA / "sampler" / "note.md").read_text(encoding="utf-8")
MACROS = "\n".join(re.findall(r"(?m)^\\.*", SAMPLER))
EM = 14  # in points
CASES = [
    r"2\;3",
    r"12\;\text{кН}",
    r"\begin{cases}x+y=1\\x-y=2\end{cases}",
    r"\left\{\begin{aligned}x+y&=1\\x-y&=2\\\end{aligned}\right.",
    r"\left.\frac{a}{b}\right\|_0^L",
    r"\text{(}K\text{)} \textbf{3,5} f_{cd}^*",
]


def one_to_a_page(formulas):
    return BARE_PAGE + MACROS + "\n\n" + "\n\n{{ page_break() }}\n\n".join(f"$${f}$$" for f in formulas)


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    """The glyphs of each formula, by engine."""
    signs = [row.name for row in dict.fromkeys(COMMANDS.values()) if row.node]
    rows = [
        " ".join(f"{i} {name} " for i, name in enumerate(signs[k : k + 8])) + "9"
        for k in range(0, len(signs), 8)
    ]
    formulas = [*CASES, *(f for f in re.findall(r"\$\$(.*?)\$\$", SAMPLER) if r"\label" not in f), *rows]
    project = write_project(tmp_path_factory.mktemp("note"), {"note.md": one_to_a_page(formulas)})

    @cache
    def built(engine):
        pdf = Pdf(reportgen.build(project, engine=engine, out=tmp_path_factory.mktemp(engine)).pdf)
        return dict(zip(formulas, pdf.pages, strict=True))

    return built


def glyphs(page):
    """Without the page's number."""
    return [char for char in page.chars if char["top"] > 50]


def ink_height(pdf_page, left):
    """Of the first or the last stroke from the left, in ems."""
    image = pdf_page.render(3).to_pil().convert("L").point(lambda shade: 255 if shade < 128 else 0)
    image = image.crop((0, 150, image.width, image.height))
    x0 = image.getbbox()[0]
    strip = (
        image.crop((x0, 0, x0 + 18, image.height))
        if left
        else image.crop((x0 + 36, 0, x0 + 54, image.height))
    )
    return (strip.getbbox()[3] - strip.getbbox()[1]) / 3 / EM


def test_a_space_between_numbers_stays(engine, pages):
    for formula, at in ((CASES[0], 0), (CASES[1], 1)):
        before, after = glyphs(pages(engine)[formula])[at : at + 2]
        assert after["x0"] - before["x1"] == pytest.approx(5 / 18 * EM, abs=0.2)


def test_a_brace_or_a_bar_is_as_tall_as_what_it_holds(engine, tmp_path):
    import pypdfium2

    project = write_project(tmp_path / "note", {"note.md": one_to_a_page(CASES[2:5])})
    pdf = pypdfium2.PdfDocument(reportgen.build(project, engine=engine, out=tmp_path / "out").pdf)
    assert ink_height(pdf[0], left=True) > 2
    assert ink_height(pdf[1], left=True) > 2
    assert ink_height(pdf[2], left=False) > 1.5


# The engines name the pieces of a stretched sign differently, or not at all, and draw arrows of other signs.
STRETCHED = re.compile(r"\(cid:\d+\)|[][(){}|∣‖∥⎛-⎭⏞⏟\u0300-\u036f\u20d0-\u20ff]")
SAME = str.maketrans("∶ıȷ", ":ij")


def placed(page, formula):
    """Each glyph with its size and its distance from the formula's start, in the order of the glyphs."""
    chars = glyphs(page)
    start = min(char["x0"] for char in chars)
    is_stretching = re.search(r"\\(left|[bB]ig|begin|over|under|wide)", formula)
    found = (
        (unicodedata.normalize("NFKC", c["text"]).translate(SAME), c["x0"] - start, c["size"]) for c in chars
    )
    return sorted(item for item in found if not (is_stretching and STRETCHED.fullmatch(item[0])))


@pytest.mark.slow
def test_the_two_pdfs_have_the_same_glyphs_and_gaps(pages):
    require_tool("xelatex")
    compared = 0
    for formula, page in pages("latex").items():
        if r"\xrightarrow" in formula:
            continue
        ours, theirs = placed(page, formula), placed(pages("typst")[formula], formula)
        assert Counter(glyph for glyph, *_ in ours) == Counter(glyph for glyph, *_ in theirs), formula
        pairs = sorted(zip(ours, theirs, strict=True), key=lambda pair: pair[0][1])
        shifts = [one[1] - other[1] for one, other in pairs]
        for (one, other), shift, last in zip(pairs, shifts, [shifts[0], *shifts], strict=False):
            assert abs(shift - last) < 0.12 * EM, (formula, one)
            assert one[2] == pytest.approx(other[2], abs=0.2), (formula, one)
        compared += len(pairs)
    assert compared > 1500


def accepted():
    """Every command, and seeded nonsense that the parser takes, in a line and apart."""
    texts = readable([*uses_of_every_command(), *soups(3, 400), *nested(3, 100)])
    usable = [text for text in texts if not re.search(r"\\(newcommand|def|let)|\$|\{\{|\\\s*$", text)]
    return BARE_PAGE + "".join(
        f"$${f}$$\n\n" if i % 3 else f"Т ${f.strip()}{{}}$\n\n" for i, f in enumerate(usable)
    )


@pytest.mark.slow
def test_whatever_we_accept_builds(engine, tmp_path):
    project = write_project(tmp_path / "note", {"note.md": accepted()})
    pdf = Pdf(reportgen.build(project, engine=engine, out=tmp_path / "out").pdf)
    assert pdf.has("∞") and not re.search(r"frac|words|mu\d|blank", pdf.text)


@pytest.mark.slow
def test_libreoffice_reads_whatever_we_accept(tmp_path):
    text = Word(write_project(tmp_path / "note", {"note.md": accepted()}), tmp_path).in_libreoffice().text
    assert "∞" in text and "¿" not in text


@pytest.mark.slow
def test_a_note_with_its_own_class_takes_every_command_in_a_description(tmp_path):
    require_tool("xelatex")
    uses = [use for use in uses_of_every_command() if "$" not in use]
    lines = "".join(f"a{i} = 1 # ${use}$ {{{{ {i} }}}}\n" for i, use in enumerate(uses))
    text = f"\\documentclass{{article}}\n\\begin{{document}}\n\\begin{{calc}}\n{lines}\\end{{calc}}\n\\end{{document}}\n"
    project = write_project(tmp_path / "note", {"note.tex": text})
    assert Pdf(reportgen.build(project, engine="latex", out=tmp_path / "out").pdf).has(str(len(uses) - 1))


def test_rows_with_numbers_of_their_own_stay_aligned(engine, tmp_path):
    rows = r"a &= 1 \tag{i} \\ b + c + d &= 2 + 3 \tag{ii} \\ &= 5 \tag*{end}"
    project = write_project(
        tmp_path / "note", {"note.md": BARE_PAGE + rf"$$\begin{{align}}{rows}\end{{align}}$$"}
    )
    (page,) = Pdf(reportgen.build(project, engine=engine, out=tmp_path / "out").pdf).pages
    places = [char["x0"] for char in page.chars if char["text"] == "="]
    assert places == pytest.approx([places[0]] * 3, abs=0.3)
    assert [line.split()[-1] for line in page.text.split("\n")[-3:]] == ["(i)", "(ii)", "end"]


def test_a_fraction_in_a_cell_keeps_clear_of_the_rules(engine, tmp_path):
    import pypdfium2

    project = write_project(tmp_path / "note", {"note.md": BARE_PAGE + "| |\n|:-:|\n| $\\dfrac{8}{8}$ |\n"})
    page = pypdfium2.PdfDocument(reportgen.build(project, engine=engine, out=tmp_path / "out").pdf)[0]
    image = page.render(4).to_pil().convert("L").point(lambda shade: 255 if shade < 128 else 0)
    image = image.crop((0, 200, image.width, image.height))
    table = image.crop(image.getbbox())
    inside = table.crop((8, 5, table.width - 8, table.height - 5))
    _, top, _, bottom = inside.getbbox()
    assert min(top, inside.height - bottom) > 4


def test_many_rows_run_over_to_the_next_page(engine, tmp_path):
    rows = r" \\ ".join(f"x_{{{i}}} &= {i}" for i in range(60))
    project = write_project(tmp_path / "note", {"note.md": BARE_PAGE + f"$${rows}$$"})
    pdf = Pdf(reportgen.build(project, engine=engine, out=tmp_path / "out").pdf)
    assert len(pdf.pages) == 2 and pdf.text.count("=") == 60


def test_no_process_is_started_to_set_a_formula(tmp_path, monkeypatch):
    monkeypatch.setattr("reportgen.system.pandoc.run_program", lambda *_: pytest.fail("pandoc ran"))
    built = reportgen.build(DATA / "sampler", engine="typst", formats=["pdf", "docx"], out=tmp_path)
    assert Pdf(built.pdf).has("інакше") and built.docx.is_file()


@pytest.fixture(scope="module")
def sampler(tmp_path_factory):
    return Word(DATA / "sampler", tmp_path_factory.mktemp("word"))


def test_word_keeps_the_bold_of_a_number(sampler):
    assert sampler.find("//m:r[m:t='1,5']/m:rPr/m:sty/@m:val") == ["b"]
    assert sampler.find("//m:r[m:t='3,5']/w:rPr/w:b")


def test_a_matrix_in_word_has_its_settings_in_the_order_of_the_schema(sampler):
    orders = {tuple(child.tag.partition("}")[2] for child in item) for item in sampler.find("//m:mcPr")}
    assert orders == {("count", "mcJc")}


def test_a_lone_formula_in_a_cell_of_word_keeps_its_alignment(sampler):
    sides = sampler.find("(//w:tbl)[last()]/w:tr[2]/w:tc//m:oMathParaPr/m:jc/@m:val")
    assert sides == ["left", "right"]


def test_formulas_in_a_shrunk_table_of_word_shrink_with_it(tmp_path):
    rows = ["Найменування", "--", "$x^2$ і y"]
    table = "\n".join("|" + f"{cell}|" * 7 for cell in rows)
    word = Word(write_project(tmp_path / "note", {"note.md": BARE_PAGE + table}), tmp_path)
    (size,) = set(word.find("//w:tc//w:r[w:t]/w:rPr/w:sz/@w:val"))
    assert int(size) < 24
    assert word.find("//m:r/w:rPr/w:sz/@w:val") == [size] * len(word.find("//m:r"))


@pytest.mark.slow
def test_libreoffice_reads_the_sampler(sampler):
    pdf = sampler.in_libreoffice()
    assert "¿" not in pdf.text and pdf.has("інакше")
    assert "\u0338" in pdf.text
