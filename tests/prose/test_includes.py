from helpers import error_of, note


def test_an_error_in_an_include_names_that_file():
    error = error_of(note, '{% include "b.md" %}', {"b.md": "line\n\ntext {{ absent }}"})
    assert (error.file, error.line, error.column) == ("b.md", 3, 9)


def test_a_constant_in_the_text_is_the_same_on_a_second_build():
    """The compiled note is kept between builds, and its marks are not."""
    text = "{{ 2.5 }} and {{ x }}\n\n```calc\nx = 7 m {hide}\n```\n"
    assert [note(text).text for _ in range(2)] == ["2.5 and 7 m"] * 2
