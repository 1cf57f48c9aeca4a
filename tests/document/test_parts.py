"""The title page, the contents and the list of sources."""

from helpers import as_text, calc, note

from reportgen.document import tree


def title_page(worked):
    return [as_text(content) for _, content in worked.note.composition.document.title_page]


def test_a_title_quotes_values_but_an_input_file_stays_text():
    worked = calc(
        "L = 6 m", "title: Beam of {{ L }}", files={"input.yaml": "document:\n  author: A {{ 7*7 }} *b*"}
    )
    assert "Beam of 6 m" in title_page(worked)
    assert "Prepared by A {{ 7*7 }} *b*" in title_page(worked)


def test_the_contents_follow_the_assignment_and_the_abstract():
    worked = note("# Завдання {-}\n\n# Реферат {-}\n\nТекст.\n\n# Вступ {-}")
    order = [
        as_text(b.content) if isinstance(b, tree.Heading) else "*"
        for b in worked.blocks
        if isinstance(b, tree.Contents) or getattr(b, "level", 0) == 1
    ]
    assert order == ["Завдання", "Реферат", "*", "Вступ"]


BIBTEX = r"""
@article{a, author = {Sample, Anna-Maria and Jo M{\"u}ller}, title = {On 5% of {Beams}},
  journal = {Journal}, year = 2020, number = {2}, pages = {10--15}}
@book{b, title = {Книга}, address = {Місто}, publisher = {Зразок}, year = 2019, pagetotal = 320}
"""


def test_sources_are_listed_in_order_of_citation():
    files = {"refs.bib": BIBTEX, "sources.yaml": "c: Готовий опис.\nd:\n  title: Не згадано"}
    worked = note("Текст [@b], далі [@c; @a] і [@b, с. 5].\n\n# Дані {.appendix}", files)
    assert worked.text.split("\n")[:5] == [
        "Текст [1], далі [2, 3] і [1, с. 5].",
        "# Перелік джерел посилання",
        "1. Книга. Місто : Зразок, 2019. 320 с.",
        "2. Готовий опис.",
        "3. Sample A.-M., Müller J. On 5% of Beams. Journal. 2020. No. 2. P. 10–15.",
    ]
