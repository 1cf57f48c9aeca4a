"""The numbers of headings as Word's multilevel lists, so that Word renumbers them after an edit."""

from __future__ import annotations

from dataclasses import dataclass

from reportgen.document import tree
from reportgen.export.word.markup import part, tag, value
from reportgen.layout.headings import number_prefix

HEADING_LEVELS = 6
SECTIONS = 1  # the list that the Heading styles are linked to
UNNUMBERED = tag("numPr", value("numId", 0))
# The letters by which Word counts. A locale leaves out some of them.
_ALPHABETS = {"upperLetter": "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "russianUpper": "АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЭЮЯ"}


def in_list(number: int, depth: int) -> str:
    return tag("numPr", value("ilvl", depth), value("numId", number))


@dataclass(frozen=True)
class _List:
    """How its top level counts. The levels below add their own numbers after dots."""

    counting: str = "decimal"
    start: int = 1
    word: str = ""  # before the top level's number only
    stem: str = ""  # before every number


@dataclass(frozen=True)
class _Member:
    heading: tree.Heading
    list_number: int
    depth: int


class Numbering:
    """Takes the headings in reading order."""

    def __init__(self, document: tree.Document) -> None:
        self._document = document
        self._lists = [_List()]
        self._open: list[_Member] = []  # the last numbered heading and those that it stands under
        self._appendices: dict[str, int] = {}  # the list that would give each letter next
        self._typed: dict[str, int] = {}  # the list that would give each number next
        self._skipping: dict[tuple[tree.Target | None, int], int] = {}

    def add(self, heading: tree.Heading) -> str:
        """The paragraph property that gives the heading its number."""
        if not heading.target.number:
            return UNNUMBERED
        self._open = [member for member in self._open if member.heading.level < heading.level]
        parent = self._open[-1] if self._open else None
        if heading.role == "appendix":
            member = _Member(heading, self._appendix_list(heading), 0)
        elif heading.target.is_tagged:
            member = _Member(heading, self._typed_list(heading.target.number), 0)
        elif heading.level == 1:
            member = _Member(heading, SECTIONS, 0)
        elif parent and parent.heading.level == heading.level - 1:
            member = _Member(heading, parent.list_number, parent.depth + 1)
        else:
            member = _Member(heading, self._skipping_list(heading, parent), 0)
        self._open.append(member)
        return in_list(member.list_number, member.depth)

    def _new_list(self, counted: _List) -> int:
        self._lists.append(counted)
        return len(self._lists)

    def _appendix_list(self, heading: tree.Heading) -> int:
        """Where the locale leaves out a letter, a new list starts after it."""
        letter = heading.target.number
        counting, alphabet = next(item for item in _ALPHABETS.items() if letter in item[1])
        place = alphabet.index(letter) + 1
        number = self._appendices.get(letter) or self._new_list(
            _List(counting, place, word=number_prefix(self._document, heading))
        )
        self._appendices[alphabet[place : place + 1]] = number
        return number

    def _typed_list(self, number: str) -> int:
        """The author's own numbers, in one list for as long as they follow one another."""
        stem, dot, last = number.rpartition(".")
        if not last.isdigit():
            return self._new_list(_List("none", stem=number))
        own = self._typed.pop(number, 0) or self._new_list(_List(start=int(last), stem=stem + dot))
        self._typed[f"{stem}{dot}{int(last) + 1}"] = own
        return own

    def _skipping_list(self, heading: tree.Heading, parent: _Member | None) -> int:
        """For a heading with no heading one level above it. Word would print a number for the missing one."""
        above = parent.heading.target if parent else None
        key = (above, heading.level)
        if key not in self._skipping:
            self._skipping[key] = self._new_list(_List(stem=f"{above.number}." if above else ""))
        return self._skipping[key]

    def part(self) -> bytes:
        numbered = list(enumerate(self._lists, 1))
        return part(
            "numbering",
            *(_definition(number, counted) for number, counted in numbered),
            *(tag("num", value("abstractNumId", number), numId=number) for number, _ in numbered),
        )


def _definition(number: int, counted: _List) -> str:
    levels = (_level(counted, depth, is_linked=number == SECTIONS) for depth in range(HEADING_LEVELS))
    # Word merges the lists whose `nsid` it cannot tell apart.
    identity = value("nsid", f"{number:08X}")
    return tag("abstractNum", identity, value("multiLevelType", "multilevel"), *levels, abstractNumId=number)


def _level(counted: _List, depth: int, is_linked: bool) -> str:
    is_top = depth == 0
    word = counted.word if is_top else ""
    pattern = word + counted.stem + ".".join(f"%{level}" for level in range(1, depth + 2))
    return tag(
        "lvl",
        value("start", counted.start if is_top else 1),
        value("numFmt", counted.counting if is_top else "decimal"),
        value("pStyle", f"Heading{depth + 1}") if is_linked else "",
        value("suff", "nothing" if word else "space"),
        value("lvlText", pattern),
        value("lvlJc", "left"),
        ilvl=depth,
    )
