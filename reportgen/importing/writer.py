"""Writes the tree as a note.md that a person can go on editing."""

from __future__ import annotations

import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import assert_never

import yaml

from reportgen.importing import tree
from reportgen.importing.draft import Draft
from reportgen.importing.escaping import as_code_block, as_comment, as_line, escaped
from reportgen.importing.inline_writer import InlineWriter, picture
from reportgen.importing.losses import Lost
from reportgen.importing.tree import Block, Inline, Text
from reportgen.project.locale import load_locale

_ROLES = {"numbered": "", "unnumbered": "-"}
_RULES = {"left": "---", "center": ":-:", "right": "--:"}


def write_note(front: Mapping[str, object], blocks: Sequence[Block], draft: Draft) -> str:
    writer = _Writer(draft)
    parts = [_front_matter(front), writer.blocks(blocks), *writer.footnotes()]
    return "\n\n".join(filter(None, parts)) + "\n"


def _front_matter(front: Mapping[str, object]) -> str:
    # A field is read as Markdown only if it holds one of these signs.
    fields = {
        name: escaped(value) if isinstance(value, str) and re.search(r"\{[{%]|\$|\\VAR", value) else value
        for name, value in front.items()
    }
    return f"---\n{as_yaml(fields)}---"


def as_yaml(entries: Mapping[str, object]) -> str:
    return yaml.safe_dump(dict(entries), allow_unicode=True, sort_keys=False, width=10_000)


class _Writer:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._inlines = InlineWriter(draft.marks)
        self._locale = load_locale(draft.marks.language)

    def blocks(self, blocks: Sequence[Block]) -> str:
        parts = []
        last: Block | None = None
        for block in blocks:
            if isinstance(block, tree.ItemList) and isinstance(last, tree.ItemList):
                block = _apart_from(last, block)
            # Between two tables, a caption would go to the first if that has none.
            is_second = isinstance(block, tree.Table) and isinstance(last, tree.Table)
            parts.append(
                self._table(block, is_second) if isinstance(block, tree.Table) else self._block(block)
            )
            last = last if isinstance(block, tree.Comment) else block
        return "\n\n".join(filter(None, parts))

    def footnotes(self) -> Iterator[str]:
        for number, note in enumerate(self._inlines.footnotes, 1):
            text = self.blocks([tree.Paragraph(line) for line in _lines(note.blocks)])
            yield f"[^{number}]: {textwrap.indent(text, '    ').lstrip() or '&nbsp;'}"

    def _block(self, block: Block) -> str:
        match block:
            case tree.Paragraph():
                return self._paragraph(block)
            case tree.Heading():
                return self._heading(block)
            case tree.ItemList():
                return self._list(block)
            case tree.Table():
                return self._table(block)
            case tree.Figure():
                return self._figure(block)
            case tree.Equation():
                return self._equation(block)
            case tree.Code():
                return as_code_block(block.text)
            case tree.Quote():
                return "\n".join(f"> {line}".rstrip() for line in self.blocks(block.blocks).split("\n"))
            case tree.Comment():
                return as_comment(block.text)
            case _:
                assert_never(block)

    def _one_line(self, content: Sequence[Inline], is_bracketed: bool = False) -> str:
        return self._inlines.line(content, is_bracketed).replace("\n", " ")

    def _paragraph(self, paragraph: tree.Paragraph) -> str:
        lines = self._inlines.line(paragraph.content).split("\n")
        if paragraph.align != "left" and any(lines):
            return f'<p align="{paragraph.align}">{"<br>".join(lines)}</p>'
        return "<br>\n".join(map(as_line, lines))

    def _heading(self, heading: tree.Heading) -> str:
        target = heading.target
        title = re.sub("#$", r"\\#", self._one_line(heading.content))
        words = (_ROLES.get(heading.role, f".{heading.role}"), target.label and f"#{target.label}")
        attributes = " ".join(filter(None, words))
        # Without a point or a capital after it, a number is read as the start of the title.
        number = target.keeps_number and target.number + ("" if title[:1].isupper() else ".")
        parts = (
            "#" * heading.level,
            number,
            title,
            attributes and f"{{{attributes}}}",
        )
        return " ".join(part for part in parts if part)

    def _list(self, listing: tree.ItemList) -> str:
        items = []
        for marker, blocks in zip(listing.markers, listing.items, strict=True):
            is_tight = (
                len(blocks) == 2 and isinstance(blocks[1], tree.ItemList) and blocks[1].markers[0] == "-"
            )
            text = ("\n" if is_tight else "\n\n").join(filter(None, map(self._block, blocks)))
            items.append(f"{marker} {textwrap.indent(text, ' ' * (len(marker) + 1)).lstrip()}".rstrip())
        return ("\n\n" if any("\n\n" in item for item in items) else "\n").join(items)

    def _caption(self, word: str, block: tree.Table | tree.Figure) -> str:
        text = self._one_line(block.caption or [], is_bracketed=word == "figure")
        # A caption with no words would be no caption.
        if block.caption is not None and block.target.number and (block.target.keeps_number or not text):
            return f"{self._locale[word]} {block.target.number.replace('-', '.')}" + (text and f" — {text}")
        return text

    def _figure(self, figure: tree.Figure) -> str:
        caption, label = self._caption("figure", figure), figure.target.label
        pictures = [(part, own) for part, own in figure.parts if isinstance(part, tree.Picture)]
        marks = [
            self._one_line([part, Text(" "), *own]) for part, own in figure.parts if isinstance(part, Lost)
        ]
        if caption and not pictures:
            pictures = [(tree.Picture(self._draft.empty_frame()), [])]
        if len(pictures) == 1 and not pictures[0][1]:
            return "\n\n".join([*marks, picture(pictures[0][0], caption, label)])
        lines = [picture(part, self._one_line(own, is_bracketed=True)) for part, own in pictures]
        if not caption:
            return "\n\n".join(filter(None, [*marks, "\n".join(lines)]))
        opening = f"::: {{#{label}}}"
        return "\n\n".join([*marks, "\n".join([opening, *lines, "", as_line(caption), ":::"])])

    def _equation(self, equation: tree.Equation) -> str:
        target, formula = equation.target, equation.formula
        if not isinstance(formula, tree.Formula):
            number = target.number and f" ({target.number})"
            return self._paragraph(tree.Paragraph([formula, Text(equation.ending + number)], "center"))
        tag = f" \\tag{{{target.number}}}" if target.keeps_number else ""
        return f"$${formula.latex}{equation.ending}{tag}$$" + (target.label and f" {{#{target.label}}}")

    def _table(self, table: tree.Table, has_caption_below: bool = False) -> str:
        caption, label = self._caption("table", table), table.target.label
        is_plain = table.head_rows < 2 and all(c.columns == c.rows == 1 for row in table.rows for c in row)
        grid = self._pipe_table(table) if is_plain else self._html_table(table)
        line = caption and f"Table: {caption}{label and f' {{#{label}}}'}"
        return "\n\n".join(filter(None, (grid, line) if has_caption_below else (line, grid)))

    def _pipe_table(self, table: tree.Table) -> str:
        width = max(map(len, table.rows))
        rows = [
            [self._cell(cell.blocks, index < table.head_rows).replace("|", "\\|") for cell in row]
            for index, row in enumerate(table.rows)
        ]
        head, *body = rows if table.head_rows else [[], *rows]
        rules = [
            _RULES[_alignment([cell for row in table.rows[table.head_rows :] for cell in row[i : i + 1]])]
            for i in range(width)
        ]
        return "\n".join(f"| {' | '.join(row + [''] * (width - len(row)))} |" for row in (head, rules, *body))

    def _html_table(self, table: tree.Table) -> str:
        lines = []
        for index, row in enumerate(table.rows):
            cells = "".join(self._html_cell(cell, index < table.head_rows) for cell in row)
            lines.append(f"<tr>{cells}</tr>")
        head, body = lines[: table.head_rows], lines[table.head_rows :]
        return "\n".join(["<table>", *(head and ["<thead>", *head, "</thead>"]), *body, "</table>"])

    def _html_cell(self, cell: tree.Cell, is_head: bool) -> str:
        tag, align = ("th", "left") if is_head else ("td", _alignment([cell]))
        values = {"colspan": cell.columns, "rowspan": cell.rows, "align": align}
        attributes = "".join(
            f' {name}="{value}"' for name, value in values.items() if value not in (1, "left")
        )
        text = as_line(self._cell(cell.blocks, is_head)).replace("\\`", "&#96;")
        return f"<{tag}{attributes}>{text}</{tag}>"

    def _cell(self, blocks: Sequence[Block], is_head: bool) -> str:
        lines = (self._inlines.line(tree.unstyled(line) if is_head else line) for line in _lines(blocks))
        return "\n".join(filter(None, lines)).replace("\n", "<br>")


def _apart_from(last: tree.ItemList, listing: tree.ItemList) -> tree.ItemList:
    """Two numbered lists in a row would be read as one, unless their signs differ."""
    sign = {".": ")", ")": "."}.get(last.markers[0][-1])
    if not sign or not listing.markers[0][0].isdigit():
        return listing
    return tree.ItemList(listing.items, [marker[:-1] + sign for marker in listing.markers])


def _alignment(cells: Sequence[tree.Cell]) -> tree.Align:
    counts = Counter(p.align for cell in cells for p in tree.paragraphs_in(cell.blocks) if p.text.strip())
    return counts.most_common(1)[0][0] if counts else "left"


def _lines(blocks: Sequence[Block]) -> Iterator[list[Inline]]:
    """A cell holds only lines."""
    for block in blocks:
        match block:
            case tree.Paragraph():
                yield [Text(block.marker and f"{block.marker} "), *block.content]
            case tree.Heading():
                yield block.content
            case tree.ItemList():
                for marker, item in zip(block.markers, block.items, strict=True):
                    first, *rest = list(_lines(item)) or [[]]
                    yield from ([Text("– " if marker == "-" else f"{marker} "), *first], *rest)
            case tree.Table():
                if max(map(len, block.rows)) > 1:
                    yield [Lost("table inside a table")]
                for row in block.rows:
                    lines = [line for cell in row for line in _lines(cell.blocks)]
                    yield [item for line in lines for item in (Text("; "), *line)][1:]
            case tree.Figure():
                yield from ([part, *own] for part, own in block.parts)
                yield block.caption or []
            case tree.Equation():
                number = block.target.number and f" ({block.target.number})"
                yield [block.formula, Text(block.ending + number)]
            case tree.Code():
                yield [Text(block.text, frozenset({"code"}))]
            case tree.Quote():
                yield from _lines(block.blocks)
            case tree.Comment():
                pass
            case _:
                assert_never(block)
