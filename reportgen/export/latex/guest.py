"""Our formulas, tables and figures inside a document with the author's own class.

They use only standard environments, so that the class gives them its look and its numbers.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from typing import assert_never

from reportgen.diagnostics import NOWHERE, Span
from reportgen.document import tree
from reportgen.export.latex.guest_text import GuestInlines
from reportgen.export.latex.programs import PDFLATEX, Program
from reportgen.export.source import ExportedSource
from reportgen.layout.equations import EquationSetter
from reportgen.layout.setter import Setter
from reportgen.project.files import ProjectFiles

# The standard classes have lines of 33 to 35 ems. A wider formula is shrunk by `\rgfit`.
_ROOM = 30
# Our ruler measures Times, and Computer Modern is wider. The padding of a cell is in ems.
_WIDER_TYPE, _PADDING = 1.15, 0.7
_COLUMN_STYLES = {"left": r"\raggedright", "center": r"\centering", "right": r"\raggedleft"}
EARLY = "reportgen-early.tex"


@dataclass(frozen=True)
class OurPart:
    """A calculation or a quoted value, by the lines of the source that it takes."""

    lines: range
    span: Span  # known only for a calculation
    is_marked: bool = True  # a bare number for TeX to read can carry no mark for the log


@dataclass
class GuestSource(ExportedSource):
    our_parts: list[OurPart] = field(default_factory=list)


def write_guest(setter: Setter, files: ProjectFiles, program: Program) -> GuestSource:
    return _GuestWriter(setter, files, program).write()


class _GuestWriter:
    def __init__(self, setter: Setter, files: ProjectFiles, program: Program) -> None:
        self.setter = setter
        self.program = program
        self.source = GuestSource(dict(files.everything()), has_authors_tex=True, date=setter.document.date)
        self.text = GuestInlines(setter.ruler.fonts, source=self.source, is_for_pdftex=program is PDFLATEX)
        self.line = 1
        runs = (block.content for block in setter.document.blocks if isinstance(block, tree.RawBlock))
        self.authors_tex = "".join(item.latex for run in runs for item in run if isinstance(item, tree.Raw))

    def write(self) -> GuestSource:
        self._append(f"% !TEX program = {self.program.command}\n\\input{{{EARLY}}}\n")
        for block in self.setter.document.blocks:
            if isinstance(block, tree.RawBlock):
                for item in block.content:
                    self._inline(item)
            else:
                latex = rf"\rgbegin{{{len(self.source.our_parts)}}}{self._block(block)}\rgend"
                self._append_ours(latex + "\n", tree.origin_of(block))
        return self.source

    def _inline(self, item: tree.Inline) -> None:
        """A value must hold in text and in mathematics alike."""
        number = len(self.source.our_parts)
        if isinstance(item, tree.Math):
            self._append_ours(rf"\rgformula{{{number}}}{{{self.text.math(item.formula)}}}")
        elif not isinstance(item, tree.Raw):
            self._append_ours(rf"\rgvalue{{{number}}}{{{self.text.inlines([item])}}}")
        elif item.span is NOWHERE and item.latex.strip():
            self._append_ours(item.latex, is_marked=False)
        else:
            self._append(item.latex, item.span)

    def _append(self, latex: str, span: Span = NOWHERE) -> None:
        self.source.append(latex, span)
        self.line += latex.count("\n")

    def _append_ours(self, latex: str, span: Span = NOWHERE, is_marked: bool = True) -> None:
        lines = range(self.line, self.line + latex.rstrip("\n").count("\n") + 1)
        self.source.our_parts.append(OurPart(lines, span, is_marked))
        self._append(latex, span)

    def _label(self, target: tree.Target) -> str:
        return rf"\label{{{target.label}}}" if target.label else ""

    def _block(self, block: tree.Block) -> str:
        inlines = self.text.inlines
        match block:
            case tree.Paragraph():
                return (r"\par " if block.is_indented else r"\par\noindent ") + inlines(block.content)
            case tree.Equation():
                return self._equation(block)
            case tree.Legend():
                lines = self.setter.legend(block).lines
                entries = (f"{inlines([line.symbol])} {inlines(line.meaning)}" for line in lines)
                return f"{self.text.text(lines[0].word)} " + r"\newline ".join(entries) + r"\par"
            case tree.Table():
                return self._table(block)
            case tree.Figure():
                size = rf"width=\ifdim{block.picture.width:.1f}mm>\linewidth\linewidth\else{block.picture.width:.1f}mm\fi"
                caption = (
                    rf"\caption{{{inlines(block.caption)}}}{self._label(block.target)}"
                    if block.caption
                    else ""
                )
                picture = rf"\includegraphics[{size}]{{{self.source.add_picture(block.picture)}}}"
                return rf"\begin{{figure}}[htbp]\centering{picture}{caption}\end{{figure}}"
            case tree.NewPage():
                return r"\newpage"
            case (
                tree.RawBlock()
                | tree.Heading()
                | tree.ItemList()
                | tree.Quote()
                | tree.Code()
                | tree.Contents()
                | tree.Rule()
            ):
                raise AssertionError("in a note with its own class this stays the author's TeX")
            case _:
                assert_never(block)

    def _equation(self, equation: tree.Equation) -> str:
        target, repeats = equation.target, self.setter.repeats_sign
        lines = EquationSetter(self.setter.ruler, _ROOM, repeats).lines(equation)
        body = r"\notag\\ ".join(rf"\rgfit{{{self.text.math(line)}}}" for line in lines)
        is_numbered = target.is_cited or (target.label and f"ref{{{target.label}}}" in self.authors_tex)
        ending = self._label(target) if is_numbered else r"\notag"
        return rf"\begin{{gather}}{body}{ending}\end{{gather}}"

    def _row(self, row: Sequence[tree.Cell], shares: list[float]) -> str:
        cells, start = [], 0
        for cell in row:
            width = rf"\dimexpr{sum(shares[start : start + cell.columns]):.4f}\linewidth-2\tabcolsep-1.5\arrayrulewidth"
            left_rule = "|" if start == 0 else ""
            kind = rf"{left_rule}>{{{_COLUMN_STYLES[cell.align]}\arraybackslash}}m{{{width}}}|"
            cells.append(rf"\multicolumn{{{cell.columns}}}{{{kind}}}{{{self.text.inlines(cell.content)}}}")
            start += cell.columns
        return " & ".join(cells) + r" \\ \hline"

    def _least_width(self, table: tree.Table, shares: list[float]) -> float:
        """In ems, for each word to fit its cell."""
        least = 0.0
        for row in table.head + table.body:
            starts = accumulate((cell.columns for cell in row), initial=0)
            for cell, start in zip(row, starts, strict=False):
                words = [item for item in cell.content if not isinstance(item, tree.Math)]
                word = max(self.setter.ruler.words(words)) * _WIDER_TYPE + _PADDING
                least = max(least, word / sum(shares[start : start + cell.columns]))
        return least

    def _table(self, table: tree.Table) -> str:
        widths = self.setter.columns(table).widths
        shares = [width / sum(widths) for width in widths]
        head = "\n".join([r"\hline", *(self._row(row, shares) for row in table.head)])
        caption = (
            rf"\caption{{{self.text.inlines(table.caption)}}}{self._label(table.target)}"
            if table.caption
            else ""
        )
        body = "\n".join(self._row(row, shares) for row in table.body)
        return (
            rf"\par{{\rgtablesize{{{self._least_width(table, shares):.1f}}}"
            + f"\\rgtable{{{'c' * len(shares)}}}{{{caption}}}\n{{{head}}}\n{{{body}}}"
            + rf"{self.text.inlines(table.note)}\par}}"
        )
