"""The document tree as LaTeX, assembled with PyLaTeX."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import assert_never

from pylatex import NoEscape

from reportgen.document import tree
from reportgen.document.fields import SHEETS
from reportgen.document.text import plain
from reportgen.export.latex.preamble import TURNED, font_files, new_document, pdf_string, sheet_macro
from reportgen.export.latex.tables import RowWriter
from reportgen.export.latex.text import InlineWriter
from reportgen.export.source import ExportedSource
from reportgen.layout import figures, headings, sheets, tables
from reportgen.layout.measure import MM_PER_POINT
from reportgen.layout.setter import CODE_GAP, FIGURE_CAPTION_GAP, Placed, Setter, alignment
from reportgen.layout.wrapping import SINGLE_SPACING
from reportgen.project.load import Project

_BODY = "% the body"


def write_latex(setter: Setter, project: Project) -> ExportedSource:
    source = _Writer(setter).write()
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
        self.source = ExportedSource(
            has_our_preamble=setter.document.preamble is None, date=setter.document.date
        )
        self.text = InlineWriter(setter.ruler.fonts, self.layout.formulas.clause_width, self.source)
        self._tables: dict[tree.Target, tables.SetTable] = {}

    def write(self) -> ExportedSource:
        document = new_document(self.setter, self.text)
        placed = self.setter.placed()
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
        if any(item.is_landscape for item in placed):
            opening += "".join(
                sheet_macro(kind, self.setter, self.text, is_landscape=True) for kind in SHEETS
            )
        start = self._title_page() + self._first_page(bool(placed) and placed[0].is_landscape)
        self.source.append(rf"\begin{{document}}{opening}{start}" + "\n\n")
        for position, item in enumerate(placed):
            if position and item.is_landscape != placed[position - 1].is_landscape:
                self.source.append(self._page(item.is_landscape) + "\n")
            if isinstance(item.block, tree.RawBlock):
                for part in self.text.raw_parts(item.block.content):
                    self.source.append(*part)
            else:
                latex = self._room_for_table(placed, position) + self._block(item)
                self.source.append(latex, tree.origin_of(item.block))
            self.source.append("\n\n")
        self.source.append(("" if placed else r"\null") + closing + "\n")
        self.source.files |= {f"fonts/{path.name}": path.read_bytes() for path in font_files(self.text.fonts)}
        return self.source

    def _running(self, content: Sequence[tree.Inline], size: float = 0) -> str:
        return self.text.inlines(self.setter.running(content, size))

    def _page(self, is_landscape: bool) -> str:
        page = self.setter.page(is_landscape)
        sizes = (page.width, page.height, page.left, page.top, page.text_width, page.text_height)
        return rf"\rgpage{{{TURNED if is_landscape else ''}}}" + "".join(f"{{{size:g}}}" for size in sizes)

    def _first_page(self, is_landscape: bool) -> str:
        """The one after the title page."""
        kinds = r"\rgsheet{front}{front}" if self.setter.has_contents else r"\rgsheet{first}{other}"
        if is_landscape:
            return self._page(is_landscape) + kinds
        return kinds + ("" if self.setter.has_contents else self._first_sheet_room())

    def _title_page(self) -> str:
        if not self.setter.document.title_page:
            return ""
        lines = [r"\rgsheet{title}{title}\vbox to\textheight{\rgnohyphens\parskip=0pt"]
        for title in sheets.title_lines(self.setter.document, self.setter.ruler):
            line = title.line
            lines.append(rf"\vskip {line.before:g}mm plus {line.fill:g}fill")
            if title.content:
                style = rf"\rgsize{{{title.size:g}}}{{{title.pitch:.2f}}}\rg{line.align}"
                if line.bold:
                    style += r"\bfseries"
                text = self._running(title.content, title.size)
                lines.append(rf"{{{style}\advance\leftskip {line.left:g}mm \noindent {text}\par}}")
        return "\n".join([*lines, r"\vskip 0pt plus 1fil}\newpage", ""])

    def _first_sheet_room(self) -> str:
        loss = sheets.first_sheet_loss(self.layout.page)
        return rf"\enlargethispage{{-{loss:g}mm}}" if loss else ""

    def _room_for_table(self, placed: list[Placed], position: int) -> str:
        """A long table ignores penalties, so what must stay with one asks for the room in advance."""
        if position and tree.keeps_with_next(placed[position - 1].block):
            return ""
        em, height = self.layout.text.size * MM_PER_POINT, 0.0
        pitch = self.setter.line_pitch * MM_PER_POINT
        for block in (item.block for item in placed[position:]):
            if isinstance(block, tree.Table):
                height += tables.start_height(block, self._set_table(block), self.setter)
                return rf"\rgneed{{{height:.1f}mm}}" + "\n"
            if not isinstance(block, tree.Heading | tree.Paragraph) or not tree.keeps_with_next(block):
                break
            lines = self.setter.ruler.line_count(
                block.content, (self.layout.page.text_width - 15) / em, bold=True
            )
            height += lines * pitch + (2 * self.layout.headings.gap if isinstance(block, tree.Heading) else 0)
        return ""

    def _block(self, item: Placed) -> str:
        block = item.block
        match block:
            case tree.Heading():
                return self._heading(block, item)
            case tree.Paragraph():
                return self._paragraph(block, item)
            case tree.Equation():
                return self._equation(block)
            case tree.Legend():
                return self._legend(block)
            case tree.Table():
                return self._table(block)
            case tree.Figure():
                return self._figure(block, item)
            case tree.Code():
                lines = (rf"\noindent{self.text.code(line)}\par" for line in self.setter.code_lines(block))
                gap = rf"\rggap{{{CODE_GAP:g}mm}}"
                return "\n".join([gap + r"{\rgsmall\parskip=0pt", *lines, "}" + gap])
            case tree.Contents():
                return self._contents()
            case tree.NewPage():
                return r"\newpage"
            case tree.Rule():
                gap = rf"\rggap{{{CODE_GAP:g}mm}}"
                return rf"{gap}\hrule height {tables.RULE_WEIGHT:g}mm{gap}"
            case tree.RawBlock():
                raise AssertionError("the author's TeX is copied part by part, each with its origin")
            case _:
                assert_never(block)

    def _paragraph(self, paragraph: tree.Paragraph, place: Placed) -> str:
        content = self._running(paragraph.content)
        if paragraph.target:
            content = rf"\rganchor{{{paragraph.target.anchor}}}{content}"
        ending = r"\nobreak" if paragraph.keeps_with_next else ""
        if align := alignment(paragraph):
            return rf"{{\rg{align}\noindent {content}\par}}{ending}"
        return rf"\rgpar{{{place.indent:g}}}{{{place.left:g}}}{{{content}}}{ending}"

    def _title(self, content: str, style: headings.HeadingStyle) -> str:
        font = r"\bfseries" if style.is_bold else ""
        font += rf"\rgsize{{{style.size:g}}}{{{self.setter.pitch(style.size):.2f}}}"
        start = r"\rgcenter\noindent" if style.is_centred else r"\rgleft\noindent\hskip\rgindent"
        ending = rf"\vskip {style.gap_below:g}mm" if style.gap_below else ""
        return rf"{{{font}\rgnohyphens\interlinepenalty=10000 {start} {content}\par}}\nobreak{ending}"

    def _heading(self, heading: tree.Heading, place: Placed) -> str:
        style = headings.heading_style(self.layout, heading, place)
        start = r"\newpage" if style.starts_page else rf"\rggap{{{style.gap_above:g}mm}}"
        content, anchor = headings.numbered_title(self.setter.document, heading), heading.target.anchor
        marks = rf"\rganchor{{{anchor}}}\label{{{anchor}}}"
        marks += rf"\bookmark[level={heading.level},dest={anchor}]{{{pdf_string(plain(content))}}}"
        return f"{start}\n{self._title(marks + self._running(content), style)}"

    def _contents(self) -> str:
        document = self.setter.document
        title = headings.contents_title(document)
        marks = rf"\rganchor{{contents}}\bookmark[level=1,dest=contents]{{{pdf_string(title.text)}}}"
        column = self.text.text(document.locale["page_column"])
        return "\n".join(
            [
                r"\newpage\rgsheet{first}{other}" + self._first_sheet_room(),
                self._title(marks + self.text.text(title.text), headings.contents_style(self.layout)),
                rf"{{\rgright\noindent {column}\par}}",
                *(
                    rf"\rgentry{{{entry.indent:g}}}{{{entry.heading.target.anchor}}}{{{self._running(entry.content)}}}"
                    for entry in headings.contents_entries(document)
                ),
                r"\newpage",
            ]
        )

    def _equation(self, equation: tree.Equation) -> str:
        gap, target = f"{self.layout.formulas.gap:g}mm", equation.target
        *lines, last = self.setter.equation_lines(equation)
        written = [rf"\rggap{{{gap}}}{{\lineskiplimit=5pt \lineskip=5pt"]
        for line in lines:
            penalty = r"\nobreak" if line.keeps_with_next else r"\penalty200"
            written.append(rf"\rgline{{{self.text.math(line.formula)}}}{{}}{penalty}")
        number = rf"\rganchor{{{target.anchor}}}{self.text.text(target.in_brackets)}" if target.number else ""
        penalty = r"\nobreak" if last.keeps_with_next else ""
        written.append(rf"\rgline{{{self.text.math(last.formula)}}}{{{number}}}}}{penalty}\vskip {gap}")
        return "\n".join(written)

    def _legend(self, block: tree.Legend) -> str:
        legend, written = self.setter.legend(block), []
        for line in legend.lines:
            word = rf"\hskip {legend.word_start:g}mm {self.text.text(line.word)}" if line.word else ""
            written.append(
                rf"\rglegend{{{legend.symbol_start:.2f}}}{{{legend.symbol_width:.2f}}}{{{word}}}"
                f"{{{self.text.inlines([line.symbol])}}}{{{self._running(line.meaning)}}}"
            )
        return "\n".join(written)

    def _set_table(self, block: tree.Table) -> tables.SetTable:
        if block.target not in self._tables:
            self._tables[block.target] = tables.set_table(block, self.setter)
        return self._tables[block.target]

    def _table(self, block: tree.Table) -> str:
        table, captions = self._set_table(block), self.layout.captions
        columns, count = table.columns, len(table.columns.widths)
        head = list(RowWriter(self.text, columns).rows(table.head))
        repeated = [row.replace(r"\rgfootnote", r"\rgskip") for row in head]

        def above(latex: str) -> str:
            if not block.target.number:
                return ""
            return rf"\rgabove{{{count}}}{{{captions.table_indent:g}}}{{{latex}}} \\"

        caption = rf"\rganchor{{{block.target.anchor}}}" + self._running(self.setter.caption(block))
        # The notes of the caption and the head come out with the first row.
        has_notes = any(isinstance(inline, tree.Footnote) for inline in tree.inlines_of(block))
        body = RowWriter(self.text, columns, has_notes).rows(table.body)
        text_widths = (width - 2 * columns.padding - tables.RULE_WEIGHT for width in columns.widths)
        lines = [
            rf"\rggap{{{captions.gap:g}mm}}",
            rf"{{\rgsize{{{columns.size:g}}}{{{columns.size * SINGLE_SPACING:.2f}}}\tabcolsep={columns.padding:g}mm",
            rf"\rgfixedwidths\begin{{longtable}}{{|{'c|' * count}}}",
            " & ".join(rf"\kern{width:.3f}mm" for width in text_widths) + r" \kill",
            *[above(caption) + r"\hline", *head, r"\endfirsthead"],
            *[above(self._running(self.setter.continuation(block))) + r"\hline", *repeated, r"\endhead"],
            *body,
            r"\end{longtable}}",
        ]
        if block.note:
            note = self._running(block.note, self.layout.text.small_size)
            lines.append(
                rf"\nobreak\vskip {tables.NOTE_GAP:g}mm"
                rf"\rgpar{{{self.layout.text.indent:g}}}{{0}}{{\rgsmall\rightskip=0pt plus 1fil {note}}}"
            )
        return "\n".join([*lines, rf"\vskip {captions.gap * 0.8:g}mm"])

    def _figure(self, figure: tree.Figure, place: Placed) -> str:
        gap = f"{self.layout.captions.gap:g}mm"
        pages = self._figure_parts(figure, place)
        pages[0] = rf"\hypertarget{{{figure.target.anchor}}}{{}}{pages[0]}"
        if words := self.setter.caption(figure):
            pages[-1] += rf"\vskip {FIGURE_CAPTION_GAP:g}mm \noindent {self._running(words)}\par"
        boxes = (rf"\vbox{{\rghold\rgcenter\rgnohyphens{content}}}\rgrelease" for content in pages)
        return rf"\rggap{{{gap}}}" + rf"\vskip {figures.PANEL_GAP:g}mm".join(boxes) + rf"\vskip {gap}"

    def _figure_parts(self, figure: tree.Figure, place: Placed) -> list[str]:
        """A page may end between two of them."""
        match content := figure.content:
            case tree.RawBlock():
                picture = "".join(latex for latex, _ in self.text.raw_parts(content.content))
            case tree.Picture():
                picture = self.text.picture(figures.set_picture(figure, place, self.setter))
            case tree.Panels():
                parts: list[list[str]] = [[]]
                for row in figures.set_panels(figure, content, place, self.setter):
                    panels = rf"\kern{figures.PANEL_GAP:g}mm".join(map(self._panel, row.panels))
                    parts[-1].append(rf"\hbox to\hsize{{\hss{panels}\hss}}")
                    if not row.keeps_with_next:
                        parts.append([])
                return [rf"\kern{figures.PANEL_GAP:g}mm\nointerlineskip".join(rows) for rows in parts]
            case tree.Drawing():
                raise AssertionError("drawn before writing")
            case _:
                assert_never(content)
        return [rf"\noindent{picture}\par"]

    def _panel(self, panel: figures.SetPanel) -> str:
        picture = self.text.picture(panel.picture)
        if panel.target.anchor:
            anchor = rf"\hypertarget{{{panel.target.anchor}}}{{}}"
            picture = rf"\raisebox{{{panel.picture.height:.2f}mm}}[0pt][0pt]{{{anchor}}}{picture}"
        caption = self.text.inlines(panel.caption)
        return rf"\rgpanel{{{panel.width:.2f}}}{{{picture}}}{{{figures.PANEL_CAPTION_GAP:g}}}{{{caption}}}"
