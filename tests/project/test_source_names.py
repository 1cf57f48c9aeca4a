"""Names as people and their programs write them in a BibTeX file."""

import pytest
from helpers import note

ONE, TWO = "Зразковий С. Т.", "Зразковий С. Т., Прикладна В. К."


def listed(author, title="Назва"):
    bibtex = f"@book{{a,\n title = {{{title}}},\n author = {{{author}}}}}"
    worked = note("Текст [@a].", {"a.bib": bibtex})
    return worked.text.split("\n")[-1].removeprefix("1. "), list(worked.result.warnings)


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("Зразковий С. Т.", ONE),
        ("Зразковий С.Т.", ONE),
        ("Зразковий С.Т", ONE),
        ("Зразковий С Т", ONE),
        ("Зразковий СТ", ONE),
        ("Зразковий~С.\\,Т.", ONE),
        ("Зразковий\u00a0С.\u00a0Т.", ONE),
        ("ЗразковийС.Т.", ONE),
        ("Зразковий, С. Т.", ONE),
        ("Зразковий,С.Т.", ONE),
        ("Зразковий, СТ", ONE),
        ("{Зразковий С. Т.}", ONE),
        ("{Зразковий}, {С.~Т.}", ONE),
        ("С. Т. Зразковий", ONE),
        ("С.Т.Зразковий", ONE),
        ("СТ Зразковий", ONE),
        ("Зразковий Сергій Тарасович", ONE),
        ("Зразковий, Сергій Тарасович", ONE),
        ("Сергій Тарасович Зразковий", ONE),
        ("Сергій Т. Зразковий", ONE),
        ("Зразковий Сергій Т.", ONE),
        ("Тарасович, Зразковий Сергій", ONE),
        ("Т., Зразковий С.", ONE),
        ("С.Т., Зразковий", ONE),
        ("Сергій Зразковий", "Зразковий С."),
        ("Зразковий Сергій", "Зразковий С."),
        ("Зразковий, Джон", "Зразковий Дж."),
        ("Богдан, Роман", "Богдан Р."),
        ("Зразкович Сергій Тарасович", "Зразкович С. Т."),
        ("Сергій Тарасович Зразкович", "Зразкович С. Т."),
        ("Зразкович, Сергій Тарасович", "Зразкович С. Т."),
        ("Зразок'єва-Прикладна В. К.", "Зразок’єва-Прикладна В. К."),
        ("ЗРАЗКОВИЙ С. Т.", "ЗРАЗКОВИЙ С. Т."),
        ("Зразковий І. І.", "Зразковий І. І."),
        (r"{\CYRZ\cyrr\cyra\cyrz\cyro\cyrk}, {\cyrchar\CYRS}. {\cyrchar\CYRT}.", "Зразок С. Т."),
        (r"{\cyrchar\CYRZ}{\cyrchar\cyrr}{\cyrchar\cyra}{\cyrchar\cyrz} {\cyrchar\CYRS}.", "Зраз С."),
        ("Зразковий С. Т. and Прикладна В.К.", TWO),
        ("Зразковий С. Т., Прикладна В.К.", TWO),
        ("Зразковий С.Т.,Прикладна В.К.,", TWO),
        ("Зразковий, С. Т., Прикладна, В. К.", TWO),
        ("Зразковий, С. Т., & Прикладна, В. К.", TWO),
        ("Зразковий, С. Т.; Прикладна, В. К.", TWO),
        ("Зразковий СТ, Прикладна ВК", TWO),
        ("Зразковий С. Т. та Прикладна В. К.", TWO),
        ("С. Т. Зразковий і В. К. Прикладна", TWO),
        ("С. Т. Зразковий, В. К. Прикладна", TWO),
        ("Зразковий С. Т. Прикладна В. К.", TWO),
        ("Зразковий Сергій Тарасович, Прикладна Віра Кирилівна", TWO),
        ("Зразковий, Сергій Тарасович, Прикладна, Віра Кирилівна", TWO),
        ("Сергій Зразковий, Віра Прикладна", "Зразковий С., Прикладна В."),
        ("Зразковий, Прикладна", "Зразковий, Прикладна."),
        ("Sample, John Adam", "Sample J. A."),
        ("John Adam Sample", "Sample J. A."),
        ("J. Adam Sample", "Sample J. A."),
        ("Sample, J. Adam", "Sample J. A."),
        ("Sample JA", "Sample J. A."),
        ("Sample J.A., Example B.", "Sample J. A., Example B."),
        ("Sample, J.-P.", "Sample J.-P."),
        ("Sample, Yu. Ye.", "Sample Yu. Ye."),
        ("Sample, Yu A", "Sample Y. A."),
        ("Sample, II and Example, IV", "Sample I. I., Example I. V."),
        ("Sample II, Example IV", "Sample I. I., Example I. V."),
        ("Zrazkovyi Serhii Tarasovych", "Zrazkovyi S. T."),
        ("Zrazkovyi Serhii", "Zrazkovyi S."),
        ("Vzirets Andrii", "Vzirets A."),
        ("Зразковий, Савелий Иванович", "Зразковий С. И."),
        ("СТ, Зразковий", ONE),
        ("COX, John A.", "COX J. A."),
        ("Serhii Zrazkovyi", "Zrazkovyi S."),
        ("Jan van der Sample", "van der Sample J."),
        ("van der Sample, Jan", "van der Sample J."),
        ("Sample, Jan van der", "van der Sample J."),
        ("Jan Van Sample", "Van Sample J."),
        ("Ben Sample and Di Example", "Sample B., Example D."),
        ("Sample, Jr., John", "Sample J. Jr."),
        ("Sample, John, Jr.", "Sample J. Jr."),
        ("Sample Jr., John", "Sample J. Jr."),
        ("John Sample Jr.", "Sample J. Jr."),
        ("John Sample, Jr.", "Sample J. Jr."),
        ("John Sample III", "Sample J. III."),
        ("Muestra Ejemplo, Ana", "Muestra Ejemplo A."),
        ("Ana {Muestra Ejemplo}", "Muestra Ejemplo A."),
        ("Muestra Ejemplo, Ana Luz and Sample, John", "Muestra Ejemplo A. L., Sample J."),
        ("John Sample, Jane Example, and Jo Test", "Sample J., Example J., Test J."),
        ("J. Sample, B. Example", "Sample J., Example B."),
        (r"S{\"a}mple, {\'E}mile and Pr\'{i}klad, \v{S}.", "Sämple É., Príklad Š."),
        ("{Зразок і партнери}", "Зразок і партнери."),
        ("Міністерство зразків, прикладів та взірців", "Міністерство зразків, прикладів та взірців."),
        ("Інститут зразків ім. С. Т. Зразкового", "Інститут зразків ім. С. Т. Зразкового."),
        ("ТОВ Зразок", "ТОВ Зразок."),
        ("Зразковий С. Т., Інститут зразків", "Зразковий С. Т., Інститут зразків."),
        ("Sample Institute of Tests and Trials", "Sample Institute of Tests and Trials."),
        ("Organization, World Sample", "World Sample Organization."),
        ("Sample, Inc.", "Sample, Inc."),
        ("Sample, John and {Sample and Sons}", "Sample J., Sample and Sons."),
        ("Bureau, J. A.", "Bureau J. A."),
    ],
)
def test_a_name_is_printed_surname_first(typed, printed):
    assert listed(typed) == (f"{printed} Назва.", [])


@pytest.mark.parametrize("others", [" and others", " та ін.", ", та інші", " [та ін.]", " et al.", " і ін."])
def test_unnamed_authors_put_the_title_first(others):
    assert listed(ONE + others) == (f"Назва / {ONE} та ін.", [])
    assert listed(f"Sample, John{others}", "Title") == ("Title / Sample J. et al.", [])


def test_four_authors_are_all_named_and_of_five_three():
    four = "Перший А. and Другий Б. and Третій В. and Четвертий Г."
    assert listed(four)[0] == "Назва / Перший А., Другий Б., Третій В., Четвертий Г."
    assert listed(f"{four} and П’ятий Д.")[0] == "Назва / Перший А., Другий Б., Третій В. та ін."


@pytest.mark.parametrize(
    ("typed", "offered", "printed"),
    [
        ("Роман Богдан", "Богдан, Роман", "Богдан Р."),
        ("Роман Богдан", "Роман, Богдан", "Роман Б."),
        ("Мурат Взірець", "Взірець, Мурат", "Взірець М."),
        ("Сергій КІМ", "КІМ, Сергій", "КІМ С."),
        ("Wei LI", "LI, Wei", "LI W."),
        ("John Sample, Jane Example", "John Sample and Jane Example", "Sample J., Example J."),
        ("Muestra Ejemplo, Ana Luz", "{Muestra Ejemplo}, Ana Luz", "Muestra Ejemplo A. L."),
    ],
)
def test_a_name_with_two_readings_stays_as_typed_and_the_hint_settles_it(typed, offered, printed):
    text, [warning] = listed(typed)
    assert text == f"{typed}. Назва."
    assert (warning.file, warning.line) == ("a.bib", 3)
    assert f"`{offered}`" in warning.hints[0]
    assert listed(offered) == (f"{printed} Назва.", [])


def test_a_doubtful_name_in_a_source_that_is_not_cited_gives_no_warning():
    bibtex = "@book{a, title={Назва}}\n@book{b, title={Інша}, author={Роман Богдан}}"
    assert not note("Текст [@a].", {"a.bib": bibtex}).result.warnings
