"""Our formulas, tables and figures inside a document with the author's own class.

They use only standard environments, so that the class gives them its look and its numbers.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import assert_never

from reportgen.diagnostics import Fault, Span
from reportgen.document import tree
from reportgen.export.latex.formulas import formula_macros
from reportgen.export.latex.preamble import font_files, text_fonts
from reportgen.export.latex.text import InlineWriter
from reportgen.export.source import ExportedSource
from reportgen.layout.equations import EquationSetter
from reportgen.layout.setter import Setter
from reportgen.project.files import ProjectFiles

# The standard classes have lines of 33 to 35 ems. A wider formula is shrunk by `\rgfit`.
_ROOM = 30
_BEGIN = re.compile(r"^[^%\n]*?(\\begin\{document\})", re.MULTILINE)
# The usual line of a Cyrillic preamble; under XeLaTeX it selects fonts that have no Unicode.
_OLD_ENCODING = re.compile(r"\\usepackage\[[^\]\n]*T2[ABC][^\]\n]*\]\{fontenc\}")
_SUPPORT = r"""\makeatletter
\RequirePackage{amsmath}\RequirePackage{graphicx}\RequirePackage{array}\RequirePackage{longtable}
\@ifpackageloaded{fontspec}{}{\RequirePackage{fontspec}%(main)s}
%(fallback)s
\@ifpackageloaded{unicode-math}{}{\@ifundefined{varnothing}{\RequirePackage{amssymb}}{}}
\providecommand\href[2]{#2}
\newcommand\rgbreak{\newline}
\newcommand\rgfootnote{\footnote}
\newcommand\rgframed[1]{\fbox{\bfseries#1}}
\newcommand\rgfit[1]{\sbox\z@{$\displaystyle#1$}\ifdim\wd\z@>0.92\linewidth\resizebox{0.92\linewidth}{!}{\box\z@}\else\box\z@\fi}
\makeatother
"""
_COLUMN_STYLES = {"left": r"\raggedright", "center": r"\centering", "right": r"\raggedleft"}


def write_guest(setter: Setter, files: ProjectFiles) -> ExportedSource:
    return _GuestWriter(setter, files).write()


class _GuestInlines(InlineWriter):
    def reference(self, reference: tree.Reference) -> str:
        assert reference.target
        return rf"\{'eqref' if reference.in_brackets else 'ref'}{{{reference.target.label}}}"


class _GuestWriter:
    def __init__(self, setter: Setter, files: ProjectFiles) -> None:
        self.setter = setter
        self.files = files
        self.text = _GuestInlines(setter.ruler.fonts)
        self.source = ExportedSource(files=dict(files.everything()))
        runs = (block.content for block in setter.document.blocks if isinstance(block, tree.RawBlock))
        self.authors_tex = "".join(item.latex for run in runs for item in run if isinstance(item, tree.Raw))

    def write(self) -> ExportedSource:
        main, fallback = text_fonts(self.text.fonts)
        support = _SUPPORT % {"main": main, "fallback": fallback} + formula_macros()
        for latex, span in self._parts():
            begin, is_as_typed = _BEGIN.search(latex) if support else None, span.text == latex
            latex = _OLD_ENCODING.sub(lambda line: " " * len(line.group()), latex) if support else latex
            if begin and is_as_typed:
                cut = span.start + begin.start(1)
                self.source.append(latex[: begin.start(1)], span.source.span(span.start, cut))
                self.source.append("\n" + support, span.source.span(cut, begin.end(1) + span.start))
                latex, span, support = latex[begin.start(1) :], span.source.span(cut, span.end), ""
            self.source.append(latex, span)
        if support:
            raise Fault(
                r"the note has a `\documentclass` but no `\begin{document}`",
                span=self.files.locate(r"\documentclass"),
            )
        self.source.files |= {f"fonts/{path.name}": path.read_bytes() for path in font_files(self.text.fonts)}
        return self.source

    def _parts(self) -> Iterator[tuple[str, Span]]:
        for block in self.setter.document.blocks:
            if isinstance(block, tree.RawBlock):
                yield from self.text.raw_parts(block.content)
            else:
                yield self._block(block) + "\n", tree.origin_of(block)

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

    def _table(self, table: tree.Table) -> str:
        widths = self.setter.columns(table).widths
        shares = [width / sum(widths) for width in widths]
        head = [r"\hline", *(self._row(row, shares) for row in table.head)]
        caption = (
            [rf"\caption{{{self.text.inlines(table.caption)}}}{self._label(table.target)} \\"]
            if table.caption
            else []
        )
        return "\n".join(
            [
                rf"\par{{\small\tabcolsep=3pt \renewcommand\arraystretch{{1.25}}\begin{{longtable}}{{{'c' * len(shares)}}}",
                *[*caption, *head, r"\endfirsthead", *head, r"\endhead"],
                *(self._row(row, shares) for row in table.body),
                rf"\end{{longtable}}{self.text.inlines(table.note)}\par}}",
            ]
        )
