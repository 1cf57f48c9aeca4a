"""What the exporters share: measures from the template, broken formulas, list markers, fitted labels."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import assert_never

from reportgen.document import tree
from reportgen.document.text import in_capitals
from reportgen.document.tree import Block, Inline, Text
from reportgen.layout.breaking import break_formula
from reportgen.layout.columns import Columns, fit_columns
from reportgen.layout.measure import MM_PER_POINT, Ruler, full_size
from reportgen.printing.notation import NBSP
from reportgen.project.template import Label
from reportgen.system.cache import remembered

# Word's "single" spacing for Times New Roman, in ems; the standard's "1.5" multiplies it.
SINGLE_SPACING = 1.15
LABEL_PADDING = 1.0
BREAK_HERE = "\u200b"
NUMBER_ROOM = 14
_SMALLEST_LABEL = 7
_CONTENTS_LEVELS = 3
_SHORT_TABLE = 50
_BREAKABLE = re.compile(r"[^/?&=_.-]{1,10}[/?&=_.-]*(?=.)|[/?&=_.-]{10}")
_SPACE_THAT_BINDS = re.compile(
    r"(?i:\b(таблиц\w+|рисун\w+|додат\w+|пункт\w*|п\.|ДБН|ДСТУ|EN|table|figure|annex|clause)) (?=\d|[A-ZА-Я]\b)| (?=—|× )"
)
# A line must not break at the slash of кН/м, or at the hyphen of В.2.6-98:2009.
KEPT_WHOLE = re.compile(r"((?<![\w/])\w{1,3}/\w{1,3}(?![\w/])|\b[А-Я]\.\d\.\d-\d{1,3}:\d{4})")
_LONG_WORD = re.compile(r"[^\s\u200b]{28,}|https?://\S+")


@remembered
def _with_breaks(text: str) -> Text:
    bound = _SPACE_THAT_BINDS.sub(rf"\1{NBSP}", text)
    return Text(_LONG_WORD.sub(lambda word: _BREAKABLE.sub(rf"\g<0>{BREAK_HERE}", word.group()), bound))


@dataclass(frozen=True)
class Placed:
    """A block with its first-line indent, in millimetres; lists and quotes are flattened to these."""

    block: tree.LeafBlock
    indent: float = 0
    left: float = 0


@dataclass(frozen=True)
class FittedLabel:
    """A label in page coordinates. `squeeze` condenses a line that no smaller type would fit."""

    label: Label
    content: list[Inline]
    box: tuple[float, float, float, float]
    size: float
    squeeze: float

    @property
    def length(self) -> float:
        """The room along the text."""
        return self.box[3 if self.label.turned else 2] - 2 * LABEL_PADDING


@dataclass(frozen=True)
class Sheet:
    lines: list[tuple[float, float, float, float, float]]  # x, y, width, height, thickness
    labels: list[FittedLabel]


@dataclass(frozen=True)
class Setter:
    document: tree.Document
    ruler: Ruler
    _columns: dict[tree.Target, Columns] = field(default_factory=dict)

    @property
    def line_pitch(self) -> float:
        """From baseline to baseline, in points."""
        text = self.document.layout.text
        return text.size * SINGLE_SPACING * text.spacing

    @property
    def repeats_sign(self) -> bool:
        return self.document.locale.language in self.document.layout.formulas.repeat_sign

    @property
    def has_contents(self) -> bool:
        return any(isinstance(block, tree.Contents) for block in self.document.blocks)

    def placed(self, blocks: list[Block], depth: int = 0, left: float = 0) -> Iterator[Placed]:
        layout = self.document.layout
        for block in blocks:
            match block:
                case tree.Quote():
                    yield from self.placed(block.blocks, depth, left + layout.lists.indent)
                case tree.ItemList():
                    for position in range(len(block.items)):
                        yield from self.placed(self._marked_item(block, position, depth), depth + 1, left)
                case tree.Paragraph():
                    indent = layout.text.indent + max(depth - 1, 0) * layout.lists.indent
                    yield Placed(block, indent if block.is_indented else 0, left)
                case tree.Heading() | tree.Equation() | tree.Legend() | tree.Table() | tree.Figure():
                    yield Placed(block, 0, left)
                case tree.RawBlock() | tree.Code() | tree.Contents() | tree.NewPage():
                    yield Placed(block, 0, left)
                case _:
                    assert_never(block)

    def _marked_item(self, block: tree.ItemList, position: int, depth: int) -> list[Block]:
        """The blocks of one item, the first of them a paragraph that opens with the marker."""
        item = block.items[position]
        marker = Text("" if position in block.labelled else self._marker(block, position, depth) + NBSP)
        if item and isinstance(first := item[0], tree.Paragraph):
            return [replace(first, content=[marker, *first.content]), *item[1:]]
        return [tree.Paragraph([marker]), *item]

    def _marker(self, block: tree.ItemList, position: int, depth: int) -> str:
        lists, letters = self.document.layout.lists, self.document.locale.letters.lower()
        if block.start is None:
            return lists.dash
        is_nested = any(isinstance(inner, tree.ItemList) for item in block.items for inner in item)
        has_letters = depth == 0 and (lists.letters == "always" or (lists.letters == "nested" and is_nested))
        number = block.start + position
        return f"{letters[number - 1] if has_letters and 1 <= number <= len(letters) else number})"

    def heading(self, heading: tree.Heading) -> list[Inline]:
        """The heading as printed, with its number. An appendix's title goes on a line of its own."""
        number, is_capital = heading.target.number, self.document.layout.headings.section_capitals
        if heading.role == "appendix":
            word = self.document.locale["appendix"]
            return [
                Text(f"{word.upper() if is_capital else word}{NBSP}{number}"),
                tree.LineBreak(),
                *heading.content,
            ]
        content = in_capitals(heading.content) if heading.level == 1 and is_capital else heading.content
        return [Text(f"{number}{NBSP}" if number else ""), *content]

    def starts_page(self, heading: tree.Heading) -> bool:
        headings = self.document.layout.headings
        return heading.level == 1 and (
            headings.section_new_page if heading.role == "numbered" else headings.element_new_page
        )

    def is_centred(self, heading: tree.Heading) -> bool:
        return heading.level == 1 and (
            self.document.layout.headings.section_align == "center" or heading.role == "appendix"
        )

    def contents_title(self) -> Text:
        word = self.document.locale["contents"]
        return Text(word.upper() if self.document.layout.headings.section_capitals else word)

    def contents(self) -> Iterator[tuple[tree.Heading, list[Inline]]]:
        """The headings that follow the contents, each as it is listed."""
        is_listed = False
        for block in self.document.blocks:
            is_listed = is_listed or isinstance(block, tree.Contents)
            if is_listed and isinstance(block, tree.Heading) and block.level <= _CONTENTS_LEVELS:
                content = (item for item in self.heading(block) if not isinstance(item, tree.Footnote))
                yield block, [Text(" ") if isinstance(item, tree.LineBreak) else item for item in content]

    def caption(self, block: tree.Table | tree.Figure) -> list[Inline]:
        word = self.document.locale["table" if isinstance(block, tree.Table) else "figure"]
        dash = f"{NBSP}{self.document.layout.captions.dash} " if block.caption else ""
        return [Text(f"{word}{NBSP}{block.target.number}{dash}"), *(block.caption or ())]

    def continuation(self, table: tree.Table) -> list[Inline]:
        return [Text(f"{self.document.locale['table_continued']}{NBSP}{table.target.number}")]

    def equation_lines(self, equation: tree.Equation, share: float = 1) -> list[str]:
        """`share` is how much of the line to use, for a font that is wider than ours."""
        layout = self.document.layout
        room = (layout.page.text_width - NUMBER_ROOM * bool(equation.target.number)) / (
            layout.text.size * MM_PER_POINT
        )
        return break_formula(
            full_size(equation.latex) + equation.ending, room * share, self.ruler, self.repeats_sign
        )

    def running(self, inlines: Sequence[Inline], size: float = 0) -> list[Inline]:
        layout = self.document.layout
        return self.fitted(inlines, layout.page.text_width - layout.text.indent, size or layout.text.size)

    def fitted(self, inlines: Sequence[Inline], width: float, size: float) -> list[Inline]:
        """Inline formulas and long words, broken so that none is wider than its line."""
        room = width / (size * MM_PER_POINT)
        fitted: list[Inline] = []
        for inline in inlines:
            match inline:
                case tree.Math():
                    lines = break_formula(inline.latex, room, self.ruler, self.repeats_sign, False)
                    fitted += [
                        part for line in lines for part in (tree.LineBreak(), replace(inline, latex=line))
                    ][1:]
                case tree.Styled() | tree.Link():
                    fitted.append(replace(inline, content=self.fitted(inline.content, width, size)))
                case Text():
                    fitted.append(_with_breaks(inline.text))
                case tree.Raw() | tree.Reference() | tree.Footnote() | tree.MarginNote():
                    fitted.append(inline)
                case tree.LineBreak() | tree.PageNumber():
                    fitted.append(inline)
                case _:
                    assert_never(inline)
        return fitted

    def columns(self, table: tree.Table) -> Columns:
        layout = self.document.layout
        if table.target not in self._columns:
            self._columns[table.target] = fit_columns(
                table, layout.page.text_width, layout.text.small_size, self.ruler
            )
        return self._columns[table.target]

    def cells(
        self, row: list[tree.Cell], columns: Columns
    ) -> Iterator[tuple[tree.Cell, float, list[Inline]]]:
        """Each cell with the width of its text, and that text fitted to it."""
        start = 0
        for cell in row:
            width = sum(columns.widths[start : start + cell.columns]) - 2 * columns.padding
            start += cell.columns
            yield cell, width, self.fitted(cell.content, width, columns.size)

    def legend_column(self, legend: tree.Legend) -> tuple[float, float]:
        """The widths of «де» with its space, and of the symbols, in millimetres."""
        em = self.document.layout.text.size * MM_PER_POINT
        symbols = max(self.ruler.line([symbol]) for symbol, _ in legend.entries)
        return self.ruler.text(self.document.locale["where"] + "  ") * em, (symbols + 0.3) * em

    def legend_meanings(self, legend: tree.Legend) -> list[list[Inline]]:
        dash, last = self.document.layout.captions.dash, len(legend.entries) - 1
        return [
            [Text(dash + NBSP), *text, Text(";."[i == last])] for i, (_, text) in enumerate(legend.entries)
        ]

    def code_lines(self, code: tree.Code) -> list[str]:
        layout = self.document.layout
        count = int(layout.page.text_width / (0.602 * 0.85 * layout.text.small_size * MM_PER_POINT))
        lines = [
            line[i : i + count] for line in code.text.split("\n") for i in range(0, len(line) or 1, count)
        ]
        return [line.replace(" ", NBSP) or NBSP for line in lines]

    def sheet(self, kind: str) -> Sheet:
        sheet = self.unfitted_sheet(kind)
        return Sheet(sheet.lines, list(map(self._fitted, sheet.labels)))

    def unfitted_sheet(self, kind: str) -> Sheet:
        """With each label at its full size, for a drawing, whose lettering is fitted by its own rules."""
        layout = self.document.layout
        lines, labels = [], []
        for drawing in layout.drawings_on(kind):
            left, top = drawing.origin
            for shapes, weight in ((drawing.thin, layout.sheets.thin), (drawing.thick, layout.sheets.thick)):
                for x, y, width, height in shapes:
                    edges = {
                        (x, y, width, 0),
                        (x, y + height, width, 0),
                        (x, y, 0, height),
                        (x + width, y, 0, height),
                    }
                    lines += [(left + a, top + b, w, h, weight) for a, b, w, h in sorted(edges) if w or h]
            labels += [
                self._label(label, left, top) for label in drawing.labels if self.document.label(label)
            ]
        return Sheet(lines, labels)

    def _label(self, label: Label, left: float, top: float) -> FittedLabel:
        layout, content = self.document.layout, self.document.label(label)
        x, y, width, height = label.box
        if not width and not height:
            # An empty box stands for the middle of the top margin, whatever the margins are.
            page = layout.page
            x, y, width, height = (
                page.left - LABEL_PADDING,
                page.top / 2 - 2,
                page.text_width + 2 * LABEL_PADDING,
                8,
            )
        size = label.size or layout.sheets.label_size
        return FittedLabel(label, content, (left + x, top + y, width, height), size, squeeze=1.0)

    def _fitted(self, placed: FittedLabel) -> FittedLabel:
        label, content, size, squeeze = placed.label, placed.content, placed.size, placed.squeeze
        depth = placed.box[2 if label.turned else 3]
        widest = max(self.ruler.words(content, label.bold))
        while True:
            em = size * MM_PER_POINT
            room = placed.length / (em * squeeze)
            count = self.ruler.line_count(content, room * 0.98, label.bold)
            if (widest <= room * 0.98 and count * em <= max(depth - 0.4, em)) or squeeze < 0.05:
                return replace(placed, size=size, squeeze=squeeze)
            size, squeeze = (size - 0.5, squeeze) if size > _SMALLEST_LABEL else (size, squeeze * 0.95)

    def table_start_height(self, table: tree.Table) -> float:
        """The room for a table's caption, head and first rows, or for all of a short one, in millimetres."""
        layout, columns = self.document.layout, self.columns(table)
        height = layout.captions.gap + 2
        if table.target.number:
            room = (layout.page.text_width - layout.captions.table_indent) / (layout.text.size * MM_PER_POINT)
            height += self.ruler.line_count(self.caption(table), room) * self.line_pitch * MM_PER_POINT
        rows = table.head + (table.body if self.is_short(table) else table.body[:2])
        return height + self._height(rows, columns)

    def _height(self, rows: list[list[tree.Cell]], columns: Columns) -> float:
        em = columns.size * MM_PER_POINT
        counts = (
            max(self.ruler.line_count(text, width / em) for _, width, text in self.cells(row, columns))
            for row in rows
        )
        return sum(count * em * SINGLE_SPACING + 2 for count in counts)

    def is_short(self, table: tree.Table) -> bool:
        """A short table moves to the next page whole, rather than split."""
        return self._height(table.body[:12], self.columns(table)) <= _SHORT_TABLE

    def fits_two_rows(self, content: Sequence[Inline], width: float, columns: Columns) -> bool:
        return self.ruler.line_count(content, width / (columns.size * MM_PER_POINT)) <= 2
