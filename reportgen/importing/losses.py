"""What could not be carried over: how it is marked in the note, and how it is listed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from reportgen.importing.escaping import as_code, escaped

_OPENING = {"en": "not carried over", "uk": "не перенесено"}
# Each kind by its English name: its Ukrainian name, and what the user can do about it.
_RETYPE = "type it between dollar signs"
_AS_PICTURE = "save it as a PNG, SVG or PDF picture, and put that in its place"
_KINDS = {
    "old equation": (
        "формула старого редактора",
        f"an Equation Editor or MathType object: {_RETYPE}, or convert it in Word and import again",
    ),
    "formula": ("формула", "correct it; docs/mathematics.md lists the commands"),
    "embedded object": ("вбудований об’єкт", _AS_PICTURE),
    "chart": ("діаграма", _AS_PICTURE),
    "SmartArt": ("схема SmartArt", _AS_PICTURE),
    "shape": ("фігура", _AS_PICTURE),
    "drawing": ("рисунок, заданий командами", _AS_PICTURE),
    "text box": ("рамка напису", "its text follows the mark; move it where it belongs"),
    "picture in an unsupported format": ("рисунок у непідтримуваному форматі", _AS_PICTURE),
    "linked picture": ("зв’язаний рисунок", "it is not inside the document; copy it into the project"),
    "picture": ("рисунок", "put a PNG, JPEG, SVG or PDF file into the project, and name it here"),
    "picture of the title page": ("рисунок з титульного аркуша", "the template has no place for it"),
    "file": ("файл", "copy it into the project, and name it here"),
    "comment": ("примітка рецензента", "delete the mark once it is answered"),
    "hidden text": ("прихований текст", "look at it in Word"),
    "header or footer": ("колонтитул", "the template makes its own; see docs/templates.md"),
    "table inside a table": ("таблиця в таблиці", "its rows follow the mark as lines"),
    "page reference": ("посилання на сторінку", "pages have moved; refer to a section or a figure instead"),
    "reference": ("посилання", "nothing with a number has this label"),
    "citation": ("посилання на джерело", "describe the source in sources.yaml or a .bib file"),
    "uncited source": (
        "джерело без посилання",
        "a source is listed once the text cites it",
    ),
    "text": ("текст", "pandoc passed over it; find it in the original, and type it in its place"),
    "symbol": ("символ", "replace it with a word or another sign"),
    "command": ("команда", "write it in Markdown, or delete it"),
    "environment": ("оточення", "its text follows the mark"),
    "template code": ("код шаблону", "it is printed as typed, and not run"),
    "markup": ("розмітка", "it is printed as typed; docs/prose.md has the forms that are read"),
}


@dataclass(frozen=True)
class Lost:
    kind: str
    words: str = ""  # the author's, that went with it
    source: str = ""  # a name or a piece of markup
    cause: str = ""  # the build's own words, for the list


@dataclass(frozen=True)
class Loss:
    file: str
    line: int
    lost: Lost

    @property
    def advice(self) -> str:
        return _KINDS[self.lost.kind][1]


@dataclass
class Marks:
    """Remembers its marks, so that their lines can be found once the note is final."""

    language: str = "en"
    _made: dict[str, Lost] = field(default_factory=dict)

    def mark(self, lost: Lost) -> str:
        name = _KINDS[lost.kind][0] if self.language == "uk" else lost.kind
        quotes = "«{}»" if self.language == "uk" else "“{}”"
        words = lost.words and quotes.format(escaped(" ".join(lost.words.split()), is_bracketed=True))
        source = lost.source and as_code(" ".join(re.sub("=(?==)", "= ", lost.source).split()))
        text = f"==[{_OPENING[self.language]}: {' '.join(filter(None, (name, source, words)))}]=="
        self._made[text] = lost
        return text

    def covers(self, text: str, position: int) -> bool:
        return text.rfind("==[", 0, position) > text.rfind("]==", 0, position)

    def found_in(self, file: str, text: str) -> Iterator[Loss]:
        for number, line in enumerate(text.split("\n"), 1):
            # A pipe table has escaped the bars of a mark.
            bare = line.replace("\\|", "|")
            for mark, lost in self._made.items() if "==[" in line else ():
                yield from [Loss(file, number, lost)] * bare.count(mark.replace("\\|", "|"))
