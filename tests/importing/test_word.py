"""Word files, by the Markdown that they become."""

import io

import pytest
from PIL import Image
from word_files import (
    BOLD,
    CENTRED,
    PAGE_BREAK,
    RIGHT,
    WordFile,
    bookmark,
    cell,
    centred,
    course_work,
    equation,
    field,
    fraction,
    p,
    png,
    run,
    styled,
    table,
)

from reportgen.importing.word.reader import read_word

RAISED, LOWERED = (f'<w:vertAlign w:val="{place}"/>' for place in ("superscript", "subscript"))


def note(*blocks, file=None):
    return read_word((file or WordFile()).saved(*blocks), "a.docx").texts["note.md"]


def body(*blocks, file=None):
    return [line for line in note(*blocks, file=file).split("\n---\n", 1)[1].split("\n") if line]


def test_small_type_moved_off_the_line_is_an_index():
    def moved(text, shift, size):
        return run(text, f'<w:position w:val="{shift}"/><w:sz w:val="{size}"/>')

    typed = p(moved("Take 10", 0, 28), moved("3", 8, 19), moved(" for R", -12, 28), moved("y", -2, 19))
    assert body(typed) == ["Take 10<sup>3</sup> for R~y~"]


def test_a_typed_title_page_gives_its_fields_and_keeps_the_rest():
    text = read_word(course_work(), "a.docx").texts["note.md"]
    for line in [
        "institution: Зразковий технічний університет імені Прикладного",
        "department: будівельних конструкцій",
        "document: КУРСОВА РОБОТА",
        "discipline: Опір матеріалів",
        "title: Розрахунок балки перекриття",
        "author: Зразковий С. Т.",
        "group: ЗР-21",
        "supervisor: доц. Прикладна В. К.",
        "city: Київ",
        "year: '2024'",
        "<!--\nВаріант 7\n-->",
    ]:
        assert f"\n{line}\n" in text
    assert "ЗМІСТ" not in text


@pytest.mark.parametrize(
    "people",
    [
        [p("Виконав:\t\tПеревірила:"), p("ст. гр. ЗР-21\t\tдоцент"), p("Зразковий С. Т.\t\tПрикладна В. К.")],
        [table([p("Виконав:") + p("Зразковий С. Т."), p("Перевірила:") + p("Прикладна В. К.")])],
        [table(["Студент", "______", "Зразковий С. Т."], ["Керівник", "(підпис)", "Прикладна В. К."])],
        [p("Керівник Прикладна В. К."), p("Рецензент Інший І. І."), p("Виконав Зразковий С. Т.")],
    ],
    ids=["tabs", "columns", "rows", "lines"],
)
def test_the_author_is_not_taken_for_the_supervisor(people):
    text = note(centred("Зразковий університет"), *people, PAGE_BREAK, p("Текст роботи."))
    assert "author: Зразковий С. Т.\n" in text and "supervisor: Прикладна В. К.\n" in text


def test_a_title_may_run_over_lines():
    lines = [
        "Кафедра механіки",
        "Тема: Модуль пружності",
        "сталевого дроту",
        "варіант 7",
        "Виконав Зразковий С. Т.",
    ]
    assert "title: Модуль пружності сталевого дроту\n" in note(*map(centred, lines), PAGE_BREAK, p("Текст."))


def test_a_first_page_of_running_text_is_no_title_page():
    words = "The university and its department report on the work of each student. " * 6
    assert body(p(words), PAGE_BREAK, p("More.")) == [words.strip(), "More."]


def test_contents_made_by_word_go_and_the_text_after_them_stays():
    begin, end = field('TOC \\o "1-3"', "|").split(run("|"))
    entries = [p(begin, "Loads\t", field("PAGEREF _Toc1", "3")), p("Forces\t4"), p(end)]
    assert body(centred("Contents", BOLD), *entries, styled("Heading1", "Loads")) == ["# Loads {-}"]
    assert body(p(begin, "Loads\t3"), p("A field that is never closed.")) == ["A field that is never closed."]


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ([centred("1 ВИХІДНІ ДАНІ", BOLD), p(run("1.1. Опис.", BOLD))], ["# ВИХІДНІ ДАНІ", "## Опис"]),
        ([p(run("1. Опис", BOLD)), p(run("3. Далі", BOLD), look=CENTRED)], ["# 1 Опис", "# 3 Далі"]),
        ([centred("РЕФЕРАТ"), centred("ВСТУП")], ["# РЕФЕРАТ {.abstract}", "# ВСТУП {-}"]),
        ([p("Додаток А", look=RIGHT), centred("Схеми")], ["# Схеми {.appendix}"]),
        ([centred("ДОДАТОК В", BOLD), centred("Схеми")], ["# ДОДАТОК В Схеми {-}"]),
        ([centred("ПЕРЕЛІК ПОСИЛАНЬ"), p("1. Книга")], ["# ПЕРЕЛІК ПОСИЛАНЬ {.sources}", "1\\. Книга"]),
        ([centred("РОЗДІЛ І. ОПИС", BOLD)], ["# ОПИС"]),
        ([centred("Розділ 1", BOLD), p("Без назви.")], ["# Розділ 1 {-}", "Без назви."]),
        (
            [p(run(text, BOLD)) for text in ("1 Опис", "1. Раз", "2. Два")],
            ["# Опис", "1. **Раз**", "2. **Два**"],
        ),
        ([p("1.5 МПа досить для цього.")], ["1.5 МПа досить для цього."]),
        ([p("Додаток А містить схеми.")], ["Додаток А містить схеми."]),
        ([p(run("Мета роботи:", BOLD), " вивчити")], ["**Мета роботи:** вивчити"]),
    ],
)
def test_headings_are_known_by_their_look(typed, written):
    assert body(p("Текст записки."), *typed)[1:] == written


def test_a_custom_style_gives_its_level_and_word_counts_the_numbers():
    file = WordFile()
    levels = "".join(
        f'<w:lvl w:ilvl="{i}"><w:start w:val="{2 - i}"/><w:lvlText w:val="{text}"/></w:lvl>'
        for i, text in enumerate(["%1", "%1.%2"])
    )
    style = (
        '<w:style w:type="paragraph" w:styleId="{0}"><w:name w:val="Мій {0}"/>'
        '<w:pPr><w:numPr><w:ilvl w:val="{1}"/><w:numId w:val="70"/></w:numPr>'
        '<w:outlineLvl w:val="{1}"/></w:pPr></w:style>'
    )
    file.define(
        style.format("a", 0) + style.format("b", 1),
        f'<w:abstractNum w:abstractNumId="70">{levels}</w:abstractNum>'
        '<w:num w:numId="70"><w:abstractNumId w:val="70"/></w:num>',
    )
    typed = [
        styled("a", "One"),
        styled("b", bookmark("x"), "Two"),
        styled("b", "Three"),
        p("See ", field("REF x \\r", "9.9")),
    ]
    assert body(*typed, file=file) == ["# 2 One", "## 2.1 Two {#sec:2-1}", "## 2.2 Three", "See @sec:2-1"]


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        (["1) one:", "- a", "• b", "2) two"], ["1) one:", "   - a", "   - b", "2) two"]),
        (["1. one", "5. five"], ["1. one", "5) five"]),
        (["- 5 °C outside"], ["\\- 5 °C outside"]),
    ],
)
def test_typed_lists(typed, written):
    assert body(*map(p, typed)) == written


def test_a_list_of_word_counts_on_after_a_paragraph():
    typed = [
        styled("ListNumber", "one"),
        p("Text."),
        styled("ListNumber", "two"),
        styled("ListBullet", "dot"),
    ]
    assert [line.strip() for line in body(*typed)] == ["1. one", "Text.", "2. two", "- dot"]


def test_a_continued_table_with_merged_cells_is_one_table():
    text = read_word(course_work(), "a.docx").texts["note.md"]
    assert (
        "Table: Навантаження {#tbl:1-1}\n\n<table>\n<thead>\n"
        '<tr><th rowspan="2">Шар</th><th colspan="2">Навантаження, кПа</th></tr>\n'
        "<tr><th>норм.</th><th>розр.</th></tr>\n</thead>\n<tr><td>Плита</td><td>3,0</td><td>3,3</td></tr>\n"
        "<tr><td>Стяжка</td><td>0,5</td><td>0,65</td></tr>\n</table>"
    ) in text


def test_a_plain_table_is_a_pipe_table():
    rows = table(["a|b", "c"], [cell(p("1") + p("2")), cell(centred("3"))])
    assert body(p("Table 1", look=RIGHT), centred("Loads"), rows) == [
        "Table: Loads {#tbl:1}",
        "| a\\|b | c |",
        "| --- | :-: |",
        "| 1<br>2 | 3 |",
    ]


def test_a_cross_reference_follows_its_caption():
    file = WordFile()
    caption = p(bookmark("_Ref1"), "Figure ", field("SEQ Figure", "1"), ". Plan")
    assert body(
        p("See ", field("REF _Ref1 \\h", "Figure 7"), "."), table([p(file.picture())], [caption]), file=file
    ) == [
        "See Figure @fig:1.",
        "![Plan](pictures/1.png){#fig:1 width=80mm}",
    ]


@pytest.mark.parametrize(
    ("number", "said", "mention", "caption"),
    [
        (1, "на рис. 1", "на рис. @fig:1", "План"),
        (4, "на рис. 4", "на рис. @fig:4", "Рисунок 4 — План"),
        (4, "нижче", "нижче", "План"),
        (1, "на рис. 1 ДБН", "на рис. 1 ДБН", "План"),
        (1, "[2, рис. 1]", "[2, рис. 1]", "План"),
    ],
)
def test_a_number_that_the_text_mentions_never_changes(number, said, mention, caption):
    file = WordFile()
    assert body(p(f"Дивись {said}"), p(file.picture(), f"Рис. {number}. План"), file=file) == [
        f"Дивись {mention}",
        f"![{caption}](pictures/1.png){{#fig:{number} width=80mm}}",
    ]


def test_a_picture_is_cropped_as_on_the_page():
    file = WordFile()
    picture = file.picture(30, png((100, 40))).replace(
        "<a:stretch>", '<a:srcRect l="25000" r="25000"/><a:stretch>'
    )
    draft = read_word(file.saved(p(picture)), "a.docx")
    assert Image.open(io.BytesIO(draft.files["pictures/1.png"])).size == (50, 40)


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ([p("So ", equation("a=", fraction("b", "2")), " holds")], ["So $a = \\frac{b}{2}$ holds"]),
        ([p(equation("a=1"), " кН/м", run("2", RAISED), "\t(7)")], ["$$a = 1\\ \\text{кН/м}^{2} \\tag{7}$$"]),
        ([p(equation("a=1"), ",\t(7)")], ["$$a = 1, \\tag{7}$$"]),
        (
            [p("By formula (1):"), table([p(equation("a=1")), "(1)"])],
            ["By formula (@eq:1):", "$$a = 1$$ {#eq:1}"],
        ),
        ([p(f"<m:oMathPara>{equation('a=1#(2.3)')}</m:oMathPara>")], ["$$a = 1 \\tag{2.3}$$"]),
        (
            [p(equation("a=", f"<m:box><m:e><w:del>{equation('1')[9:-10]}</w:del></m:e></m:box>", "2"))],
            ["$$a = 2$$"],
        ),
    ],
)
def test_equations(typed, written):
    assert body(*typed) == written


def test_scripts_symbols_and_tracked_changes():
    symbol = '<w:rFonts w:ascii="Symbol"/>'
    typed = [
        p(
            run("s", symbol),
            run("max", LOWERED),
            " ",
            '<w:r><w:sym w:font="Symbol" w:char="F0A3"/></w:r>',
            " 10",
            run("−3", RAISED),
        ),
        p("It is ", "<w:del><w:r><w:delText>not </w:delText></w:r></w:del>", look="<w:rPr><w:del/></w:rPr>"),
        p(f"<w:ins>{run('safe')}</w:ins>"),
    ]
    assert body(*typed) == ["σ~max~ ≤ 10<sup>−3</sup>", "It is safe"]


def test_footnotes_endnotes_and_comments():
    file = WordFile()
    for kind, text in (("footnote", p("One.") + p("Two.")), ("endnote", p("End.")), ("comment", p("Why?"))):
        file.part(f"{kind}s", f"{kind}s.xml", f'<w:{kind} w:id="2">{text}</w:{kind}>')
    marks = (f'<w:r><w:{kind}Reference w:id="2"/></w:r>' for kind in ("footnote", "endnote", "comment"))
    assert body(p("Text", *marks), file=file) == [
        "Text[^1][^2]==[not carried over: comment “Why?”]==",
        "[^1]: One.",
        "    Two.",
        "[^2]: End.",
    ]


def test_a_comment_does_not_hide_a_heading():
    file = WordFile()
    file.part("comments", "comments.xml", f'<w:comment w:id="2">{p("Коротше")}</w:comment>')
    typed = p("ВСТУП", '<w:r><w:commentReference w:id="2"/></w:r>', look=CENTRED)
    assert body(typed, file=file) == ["# ВСТУП {-}", "==[не перенесено: примітка рецензента «Коротше»]=="]


def _graphic(kind):
    return f'<w:drawing><wp:inline><a:graphic><a:graphicData uri="x/{kind}"/></a:graphic></wp:inline></w:drawing>'


@pytest.mark.parametrize(
    ("drawn", "written"),
    [
        ('<w:object><v:shape/><o:OLEObject ProgID="Equation.3"/></w:object>', "old equation]=="),
        ('<w:object><o:OLEObject ProgID="Visio.Drawing"/></w:object>', "embedded object “Visio.Drawing”]=="),
        (_graphic("chart"), "chart]=="),
        (_graphic("diagram"), "SmartArt]=="),
        (_graphic("unheard-of"), "shape]=="),
        (
            f"<w:pict><v:rect><v:textbox><w:txbxContent>{p('In')}</w:txbxContent></v:textbox></v:rect></w:pict>",
            "text box]== In",
        ),
        (
            '<w:pict><v:shape><v:imagedata r:id="EMF"/></v:shape></w:pict>',
            "picture in an unsupported format `pictures/1.emf`]==",
        ),
        ('<w:pict><v:shape><v:imagedata r:id="LINK"/></v:shape></w:pict>', "linked picture `beside.png`]=="),
        ('<w:sym w:font="Wingdings" w:char="F04A"/>', "symbol `U+F04A`]=="),
        ("<w:rPr><w:vanish/></w:rPr><w:t>secret</w:t>", "hidden text]=="),
    ],
)
def test_what_cannot_be_carried_is_marked(drawn, written):
    file = WordFile()
    drawn = drawn.replace("EMF", file.part("image", "a.emf", b"\x01\0\0\0")).replace(
        "LINK", file.link("image", "beside.png")
    )
    assert " ".join(body(p(f"<w:r>{drawn}</w:r>"), file=file)).count(f"==[not carried over: {written}") == 1


def test_a_lost_chart_keeps_its_caption_and_number():
    assert body(p(f"<w:r>{_graphic('chart')}</w:r>"), centred("Рисунок 1 – Графік")) == [
        "==[не перенесено: діаграма]==",
        "![Графік](pictures/missing.png){#fig:1}",
    ]


def test_a_drawn_frame_chooses_the_template_with_a_frame():
    file = WordFile()
    block = table(["Зм.", "Арк.", "№ докум.", "Підпис", "ЗРАЗОК.00.000 ПЗ"])
    footer = f'<w:sectPr><w:footerReference r:id="{file.part("footer", "f.xml", block)}"/></w:sectPr>'
    text = note(p("Текст записки.", look=footer), file=file)
    assert "template: dstu-frame\ncode: ЗРАЗОК.00.000 ПЗ\n" in text
