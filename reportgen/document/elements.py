"""The standard parts of a note, in the standard's order: assignment, abstract, contents, sources."""

from __future__ import annotations

import re
from dataclasses import dataclass

from reportgen.diagnostics import NOWHERE
from reportgen.document import tree
from reportgen.document.fields import Fields
from reportgen.document.text import capitalised, joined, plain, uncapitalised, without_ending
from reportgen.document.tree import Block, Cell, Heading, Inline, Paragraph, Text
from reportgen.printing.notation import NBSP
from reportgen.project.locale import Locale

_BLANK = "_" * 18
_BLANK_STAGES = 4
_ALPHABET = "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя"
_CONTENTS = re.compile(r"зміст|содержание|оглавление|(?:table of )?contents|toc")
_SOURCES = re.compile(
    r"(?:(?:список|перелік|використан\w+) .*)?(?:л[іи]тератур\w|джерел\w?|посилан\w+)|references|bibliography|sources"
)
_BEFORE_CONTENTS = ("assignment", "abstract")


@dataclass
class Elements:
    blocks: list[Block]
    fields: Fields
    locale: Locale

    def _sections(self) -> list[tuple[int, Heading]]:
        return [
            (i, block)
            for i, block in enumerate(self.blocks)
            if isinstance(block, Heading) and block.level == 1
        ]

    def _start_of(self, role: str) -> int | None:
        return next((position for position, heading in self._sections() if heading.role == role), None)

    def _end_of(self, start: int) -> int:
        return next((position for position, _ in self._sections() if position > start), len(self.blocks))

    def element(self, wording: str, role: str = "element") -> Heading:
        return Heading(1, [Text(self.locale[wording])], tree.Target("sec"), role)

    def recognise(self) -> None:
        """An unnumbered heading with a standard name is that element."""
        roles = {self.locale[role].casefold(): role for role in (*_BEFORE_CONTENTS, "sources")}
        for _, heading in self._sections():
            if heading.role == "element":
                heading.role = roles.get(_words(heading).strip().casefold(), "element")

    def take_title(self) -> None:
        """A note with no front matter and one top heading is named by that heading."""
        sections = self._sections()
        if len(sections) == 1 and not self.fields.has_any:
            self.fields.default_title = _words(sections[0][1])

    def remove_own_contents(self) -> bool:
        """Ours stand where the standard puts them, and have a heading. Whether the note asked for any."""
        is_asked = False
        for siblings in tree.block_lists(self.blocks):
            for position, block in reversed(list(enumerate(siblings))):
                if isinstance(block, tree.Contents):
                    is_titled = position > 0 and is_contents_title(siblings[position - 1])
                    del siblings[position - 1 if is_titled else position : position + 1]
                    is_asked = True
        return is_asked

    def add_abstract(self) -> None:
        """From the field of that name, unless the note prints it itself."""
        entry = self.fields.entry("abstract")
        if entry and self._start_of("abstract") is None and not self.fields.is_quoted("abstract"):
            start = self._start_of("assignment")
            position = 0 if start is None else self._end_of(start)
            self.blocks[position:position] = [
                self.element("abstract", "abstract"),
                Paragraph(self.fields.of(entry)),
            ]

    def add_sources(self, entries: list[Block]) -> None:
        for position, block in enumerate(
            self.blocks if entries and self._start_of("sources") is None else ()
        ):
            # Pandoc's users leave an empty heading for the list.
            is_empty = all(
                isinstance(after, Heading | tree.NewPage)
                for after in self.blocks[position + 1 : position + 2]
            )
            if isinstance(block, Heading) and is_empty and _is_named(block, _SOURCES):
                block.level, block.role, block.target.number = 1, "sources", ""
                break
        own, appendices = self._start_of("sources"), self._start_of("appendix")
        if own is not None:
            self.blocks[self._end_of(own) : self._end_of(own)] = entries
        elif entries:
            position = len(self.blocks) if appendices is None else appendices
            self.blocks[position:position] = [self.element("sources", "sources"), *entries]

    def add_contents(self) -> None:
        listed = [position for position, heading in self._sections() if heading.role not in _BEFORE_CONTENTS]
        if listed:
            has_front = listed[0] != self._sections()[0][0]
            self.blocks.insert(listed[0] if has_front else 0, tree.Contents())

    def fill_abstract(self, sources: int) -> None:
        start = self._start_of("abstract")
        if start is None:
            return
        numbered = [
            b
            for b in tree.walk_blocks(self.blocks)
            if isinstance(b, tree.Table | tree.Figure) and b.target.number
        ]
        counts = {
            "count_tables": sum(isinstance(block, tree.Table) for block in numbered),
            "count_figures": sum(isinstance(block, tree.Figure) for block in numbered),
            "count_appendices": sum(heading.role == "appendix" for _, heading in self._sections()),
            "count_sources": sources,
        }
        said = [
            self.locale["count_pages"],
            *(f"{n}{NBSP}{self.locale.counted(key, n)}" for key, n in counts.items() if n),
        ]
        line: list[Inline] = [
            Text(self.locale["counts"] + " "),
            tree.PageNumber("pages"),
            Text(NBSP + ", ".join(said).rstrip(".") + "."),
        ]
        keywords = sorted(
            (word.strip() for word in plain(self.fields.get("keywords")).split(",") if word.strip()),
            key=_alphabetical,
        )
        paragraphs = [Paragraph(line)]
        if keywords:
            paragraphs.append(Paragraph([Text(", ".join(keywords).upper() + ".")]))
        self.blocks[start + 1 : start + 1] = paragraphs

    def fill_assignment(self) -> None:
        """The form goes under an empty assignment heading; an author's own text there replaces it."""
        start = self._start_of("assignment")
        if start is None or self._end_of(start) > start + 1:
            return
        titles = [
            uncapitalised(heading.content) for _, heading in self._sections() if heading.role == "numbered"
        ]
        items: dict[str, list[Inline]] = {
            "assignment_topic": self.fields.get("title"),
            "assignment_due": self.fields.get("due"),
            "assignment_data": self.fields.get("assignment"),
            "assignment_contents": [
                item for item in joined(titles, "; ") if not isinstance(item, tree.Footnote)
            ],
            "assignment_drawings": self.fields.get("drawings"),
            "assignment_issued": self.fields.get("issued"),
        }
        author = joined([self.fields.get("author"), self.fields.get("group")], ", ")
        self.blocks[start + 1 : start + 1] = [
            self._item(self.locale["assignment_author"], author),
            *(
                self._item(f"{i}.{NBSP}{self.locale[key]}", text)
                for i, (key, text) in enumerate(items.items(), 1)
            ),
            Heading(2, [Text(self.locale["schedule"])], tree.Target("sec"), "element"),
            self._schedule(),
            self._signature("assignment_author", "author"),
            self._signature("assignment_supervisor", "supervisor"),
        ]

    def _item(self, name: str, content: list[Inline]) -> Paragraph:
        return Paragraph(
            [Text(f"{name}: "), *(without_ending(content) or [Text(_BLANK)]), Text("." if content else "")]
        )

    def _schedule(self) -> tree.Table:
        entry = self.fields.entry("schedule")
        stages = (
            [([Text(stage)], self.fields.of(due)) for stage, due in entry.mapping.items()] if entry else []
        )
        rows = [
            [Cell([Text(str(number))]), Cell(capitalised(stage), "left"), Cell(due), Cell([])]
            for number, (stage, due) in enumerate(stages or [([Text(NBSP * 50)], [])] * _BLANK_STAGES, 1)
        ]
        head = [Cell([Text(self.locale[f"schedule_{key}"])]) for key in ("number", "stage", "due", "remark")]
        return tree.Table(
            [head], rows, None, tree.Target("tbl", anchor="schedule"), entry.span if entry else NOWHERE
        )

    def _signature(self, wording: str, name: str) -> Paragraph:
        return Paragraph(
            [Text(f"{self.locale[wording]} {_BLANK} "), *self.fields.get(name)],
            keeps_with_next=name == "author",
        )


def is_contents_title(block: Block) -> bool:
    return _is_named(block, _CONTENTS)


def _words(block: Heading | Paragraph) -> str:
    """Without the references, which have no numbers yet."""
    return plain([item for item in tree.walk_inlines(block.content) if isinstance(item, Text | tree.Math)])


def _is_named(block: Block, names: re.Pattern[str]) -> bool:
    return isinstance(block, Heading | Paragraph) and bool(
        names.fullmatch(_words(block).casefold().strip(" :."))
    )


def _alphabetical(word: str) -> list[int]:
    """Unicode's order would put ґ, є, і and ї after я."""
    return [
        _ALPHABET.find(letter) + 0x110000 if letter in _ALPHABET else ord(letter)
        for letter in word.casefold()
    ]
