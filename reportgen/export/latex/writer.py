"""The document tree as LaTeX, assembled with PyLaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import assert_never

from pylatex import NoEscape

from reportgen.document import tree
from reportgen.document.text import plain
from reportgen.export.latex.guest import write_guest
from reportgen.export.latex.preamble import font_files, new_document, pdf_string
from reportgen.export.latex.text import InlineWriter
from reportgen.export.source import ExportedSource
from reportgen.layout.columns import Columns
from reportgen.layout.measure import MM_PER_POINT
from reportgen.layout.setter import SINGLE_SPACING, Placed, Setter
from reportgen.project.load import Project

_RULE = 0.2
_BODY = "% the body"


def write_latex(setter: Setter, project: Project) -> ExportedSource:
    source = write_guest(setter, project.files) if setter.document.has_own_class else _Writer(setter).write()
    if project.form == "body":
        source.files = dict(project.files.everything()) | source.files
    source.has_authors_tex, source.date = project.form != "markdown", setter.document.date
    return source


def write_preamble(setter: Setter) -> ExportedSource:
    """The source of the same document with nothing in it."""
    return _Writer(replace(setter, document=replace(setter.document, blocks=[]))).write()


class _Writer:
    def __init__(self, setter: Setter) -> None:
        self.setter = setter
        self.layout = setter.document.layout
        self.text = InlineWriter(setter.ruler.fonts, self.layout.formulas.clause_width)
        self.source = ExportedSource(
            has_our_preamble=setter.document.preamble is None, date=setter.document.date
        )

    def write(self) -> ExportedSource:
        document = new_document(self.setter, self.text)
        placed = list(self.setter.placed(self.setter.document.blocks))
        document.append(NoEscape(_BODY))
        preamble, _, rest = document.dumps().partition(r"\begin{document}")
        opening, _, closing = rest.partition(_BODY)
        self.source.append(preamble)
        if own := self.setter.document.preamble:
            self.source.append(own.latex + "\n", own.span)
        # After the preamble, so that a process that is waiting there still serves the next edit.
        labels = (item for content in self.setter.document.labels.values() for item in content)
        for fingerprint in {item.text for item in labels if isinstance(item, tree.Fingerprint)}:
            opening = rf"\def\rgfingerprint{{{fingerprint}}}{opening}"
        self.source.append(rf"\begin{{document}}{opening}{self._title_page()}" + "\n\n")
        for position, item in enumerate(placed):
            if isinstance(item.block, tree.RawBlock):
                for part in self.text.raw_parts(item.block.content):
                    self.source.append(*part)
            else:
                before = placed[position - 1].block if position else None
                latex = self._room_for_table(placed, position) + self._block(item, before)
                self.source.append(latex, tree.origin_of(item.block))
            self.source.append("\n\n")
        self.source.append(("" if placed else r"\null") + closing + "\n")
        self.source.files |= {f"fonts/{path.name}": path.read_bytes() for path in font_files(self.text.fonts)}
        return self.source

    def _running(self, content: Sequence[tree.Inline], size: float = 0) -> str:
        return self.text.inlines(self.setter.running(content, size))

    def _title_page(self) -> str:
        first = "front" if self.setter.has_contents else "first"
        start = rf"\rgsheet{{{first}}}{{{'front' if self.setter.has_contents else 'other'}}}"
        start += "" if self.setter.has_contents else self._first_sheet_room()
        if not self.setter.document.title_page:
            return start
        lines = [r"\rgsheet{title}{title}\vbox to\textheight{\rgnohyphens\parskip=0pt"]
        for line, content in self.setter.document.title_page:
            size = line.size or self.layout.text.size
            lines.append(rf"\vskip {line.before:g}mm plus {line.fill:g}fill")
            if content:
                style = rf"\rgsize{{{size:g}}}{{{size * 1.3:.2f}}}\rg{line.align}" + r"\bfseries" * line.bold
                lines.append(
                    rf"{{{style}\advance\leftskip {line.left:g}mm \noindent {self._running(content, size)}\par}}"
                )
        return "\n".join([*lines, r"\vskip 0pt plus 1fil}\newpage", start])

    def _first_sheet_room(self) -> str:
        page = self.layout.page
        return (
            rf"\enlargethispage{{{page.bottom - page.first_sheet_bottom:g}mm}}"
            if page.first_sheet_bottom
            else ""
        )

    def _room_for_table(self, placed: list[Placed], position: int) -> str:
        """A long table ignores penalties, so what must stay with one asks for the room in advance."""
        if position and _keeps_with_next(placed[position - 1].block):
            return ""
        em, height = self.layout.text.size * MM_PER_POINT, 0.0
        pitch = self.setter.line_pitch * MM_PER_POINT
        for block in (item.block for item in placed[position:]):
            if isinstance(block, tree.Table):
                return rf"\rgneed{{{height + self.setter.table_start_height(block):.1f}mm}}" + "\n"
            if not isinstance(block, tree.Heading | tree.Paragraph) or not _keeps_with_next(block):
                break
            lines = self.setter.ruler.line_count(
                block.content, (self.layout.page.text_width - 15) / em, bold=True
            )
            height += lines * pitch + (2 * self.layout.headings.gap if isinstance(block, tree.Heading) else 0)
        return ""

    def _block(self, item: Placed, before: tree.Block | None) -> str:
        block = item.block
        match block:
            case tree.Heading():
                return self._heading(block, before)
            case tree.Paragraph():
                anchor = rf"\rganchor{{{block.target.anchor}}}" if block.target else ""
                content = r"\rgcenter " * block.is_centred + anchor + self._running(block.content)
                return (
                    rf"\rgpar{{{item.indent:g}}}{{{item.left:g}}}{{{content}}}"
                    + r"\nobreak" * block.keeps_with_next
                )
            case tree.Equation():
                return self._equation(block)
            case tree.Legend():
                return self._legend(block)
            case tree.Table():
                return self._table(block)
            case tree.Figure():
                return self._figure(block)
            case tree.Code():
                lines = (
                    rf"\noindent\texttt{{{self.text.text(line)}}}\par"
                    for line in self.setter.code_lines(block)
                )
                return "\n".join([r"\rggap{3mm}{\rgsmall\parskip=0pt", *lines, r"}\rggap{3mm}"])
            case tree.Contents():
                return self._contents()
            case tree.NewPage():
                return r"\newpage"
            case tree.RawBlock():
                raise AssertionError("the author's TeX is copied part by part, each with its origin")
            case _:
                assert_never(block)

    def _title(self, content: str, level: int, is_centred: bool) -> str:
        headings = self.layout.headings
        style = r"\bfseries" * (level == 1 or headings.lower_bold)
        if level == 1:
            pitch = headings.section_size * self.setter.line_pitch / self.layout.text.size
            style += rf"\rgsize{{{headings.section_size:g}}}{{{pitch:.2f}}}"
        start = r"\rgcenter\noindent" if is_centred else r"\rgleft\noindent\hskip\rgindent"
        return rf"{{{style}\rgnohyphens\interlinepenalty=10000 {start} {content}\par}}\nobreak"

    def _heading(self, heading: tree.Heading, before: tree.Block | None) -> str:
        gap = f"{self.layout.headings.gap:g}mm"
        start = r"\newpage" if self.setter.starts_page(heading) else rf"\rggap{{{gap}}}"
        if isinstance(before, tree.Heading) and not self.setter.starts_page(heading):
            start = r"\vskip-\lastskip"
        content = self.setter.heading(heading)
        anchor = heading.target.anchor
        marks = rf"\rganchor{{{anchor}}}\label{{{anchor}}}"
        marks += rf"\bookmark[level={heading.level},dest={anchor}]{{{pdf_string(plain(content))}}}"
        is_centred = self.setter.is_centred(heading)
        return (
            f"{start}\n{self._title(marks + self._running(content), heading.level, is_centred)}\\vskip {gap}"
        )

    def _contents(self) -> str:
        headings, title = self.layout.headings, self.setter.contents_title()
        marks = rf"\rganchor{{contents}}\bookmark[level=1,dest=contents]{{{pdf_string(title.text)}}}"
        column = self.text.text(self.setter.document.locale["page_column"])
        return "\n".join(
            [
                r"\newpage\rgsheet{first}{other}" + self._first_sheet_room(),
                self._title(marks + self.text.text(title.text), 1, headings.section_align == "center"),
                rf"{{\rgright\noindent {column}\par}}",
                *(
                    rf"\rgentry{{{5 * (heading.level - 1)}}}{{{heading.target.anchor}}}{{{self._running(content)}}}"
                    for heading, content in self.setter.contents()
                ),
                r"\newpage",
            ]
        )

    def _equation(self, equation: tree.Equation) -> str:
        gap = f"{self.layout.formulas.gap:g}mm"
        *lines, last = map(self.text.math, self.setter.equation_lines(equation))
        number = (
            equation.target.number
            and rf"\rganchor{{{equation.target.anchor}}}({self.text.text(equation.target.number)})"
        )
        # A very long formula may run over to the next page, but never leaves a line alone.
        penalties = [r"\penalty200" if 2 <= i < len(lines) - 2 else r"\nobreak" for i in range(len(lines))]
        written = [rf"\rgline{{{line}}}{{}}{penalty}" for line, penalty in zip(lines, penalties, strict=True)]
        ending = r"\nobreak" * equation.keeps_with_next + rf"\vskip {gap}"
        return "\n".join(
            [
                rf"\rggap{{{gap}}}{{\lineskiplimit=5pt \lineskip=5pt",
                *written,
                rf"\rgline{{{last}}}{{{number}}}}}{ending}",
            ]
        )

    def _legend(self, legend: tree.Legend) -> str:
        word_width, symbol_width = self.setter.legend_column(legend)
        indent = self.layout.formulas.legend_indent
        word = rf"\hskip {indent:g}mm {self.text.text(self.setter.document.locale['where'])}"
        lines = [
            rf"\rglegend{{{indent + word_width:.2f}}}{{{symbol_width:.2f}}}{{{word * (i == 0)}}}"
            f"{{{self.text.inlines([symbol])}}}{{{self._running(meaning)}}}"
            for i, ((symbol, _), meaning) in enumerate(
                zip(legend.entries, self.setter.legend_meanings(legend), strict=True)
            )
        ]
        return "\n".join(lines)

    def _row(
        self,
        row: list[tree.Cell],
        columns: Columns,
        below: list[tree.Cell] | None = None,
        releases_notes: bool = False,
    ) -> str:
        cells, open_columns = [], 0
        while below and below[open_columns].continues:
            open_columns += 1
        for position, (cell, width, content) in enumerate(self.setter.cells(row, columns)):
            macro = (
                "rgtallcell"
                if position < open_columns and self.setter.fits_two_rows(content, width, columns)
                else "rgcell"
            )
            latex = rf"\{macro}{{{width - _RULE:.3f}}}{{\rg{cell.align}}}{{{self.text.inlines(content)}}}"
            latex += r"\rgrelease" * (releases_notes and position == len(row) - 1)
            borders = "c|" if position else "|c|"
            cells.append(
                rf"\multicolumn{{{cell.columns}}}{{{borders}}}{{{latex}}}" if cell.columns > 1 else latex
            )
        rule = rf"\cline{{{open_columns + 1}-{len(columns.widths)}}}" if open_columns else r"\hline"
        return " & ".join(cells) + rf" \\ {rule}"

    def _table(self, table: tree.Table) -> str:
        columns, captions = self.setter.columns(table), self.layout.captions
        count = len(columns.widths)
        has_notes = any(isinstance(inline, tree.Footnote) for inline in tree.inlines_of(table))
        head = [
            self._row(row, columns, below)
            for row, below in zip(table.head, [*table.head[1:], None], strict=False)
        ]

        def above(latex: str) -> str:
            return rf"\rgabove{{{count}}}{{{captions.table_indent:g}}}{{{latex}}} \\" * bool(
                table.target.number
            )

        caption = rf"\rganchor{{{table.target.anchor}}}" + self._running(self.setter.caption(table))
        # The notes of the caption and the head come out with the first row.
        body = [self._row(row, columns, releases_notes=has_notes) for row in table.body]
        if len(body) > 1:
            # The last row never stands alone on a page.
            body[-2] = (
                body[-2].removesuffix(r" \hline")
                + r"* \noalign{\nobreak\hrule height\arrayrulewidth\nobreak}"
            )
        repeated = [row.replace(r"\rgfootnote", r"\rgskip") for row in head]
        lines = [
            rf"\rggap{{{captions.gap:g}mm}}",
            rf"{{\rgsize{{{columns.size:g}}}{{{columns.size * SINGLE_SPACING:.2f}}}\tabcolsep={columns.padding:g}mm",
            rf"\rgfixedwidths\begin{{longtable}}{{|{'c|' * count}}}",
            " & ".join(rf"\kern{width - 2 * columns.padding - _RULE:.3f}mm" for width in columns.widths)
            + r" \kill",
            *[above(caption) + r"\hline", *head, r"\endfirsthead"],
            *[above(self._running(self.setter.continuation(table))) + r"\hline", *repeated, r"\endhead"],
            *body,
            r"\end{longtable}}",
        ]
        if table.note:
            note = self._running(table.note, self.layout.text.small_size)
            lines.append(
                rf"\nobreak\vskip 2mm\rgpar{{{self.layout.text.indent:g}}}{{0}}{{\rgsmall\rightskip=0pt plus 1fil {note}}}"
            )
        return "\n".join([*lines, rf"\vskip {captions.gap * 0.8:g}mm"])

    def _figure(self, figure: tree.Figure) -> str:
        gap = f"{self.layout.captions.gap:g}mm"
        if isinstance(figure.content, tree.RawBlock):
            picture = "".join(latex for latex, _ in self.text.raw_parts(figure.content.content))
        else:
            size = f"width={figure.picture.width:.2f}mm,height={figure.picture.height:.2f}mm"
            picture = rf"\includegraphics[{size}]{{{self.source.add_picture(figure)}}}"
        caption = rf"\vskip 2mm \noindent {self._running(self.setter.caption(figure))}\par" * bool(
            figure.target.number
        )
        anchor = rf"\hypertarget{{{figure.target.anchor}}}{{}}"
        content = rf"\rghold\rgcenter\rgnohyphens{anchor}\noindent{picture}\par{caption}"
        return rf"\rggap{{{gap}}}\vbox{{{content}}}\rgrelease\vskip {gap}"


def _keeps_with_next(block: tree.Block) -> bool:
    return isinstance(block, tree.Heading) or (isinstance(block, tree.Paragraph) and block.keeps_with_next)
