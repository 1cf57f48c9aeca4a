"""Puts the narrated note together as one document."""

from __future__ import annotations

from dataclasses import dataclass

from reportgen.diagnostics import Report
from reportgen.document import tree
from reportgen.document.calculations import CalculationBuilder
from reportgen.document.fields import Fields
from reportgen.document.inlines import InlineBuilder
from reportgen.document.markdown import BlockMark, MarkdownBuilder
from reportgen.document.references import References, cite_the_uncited, number_blocks
from reportgen.document.sentences import Sentences
from reportgen.document.tables import TableBuilder
from reportgen.evaluate.records import Step
from reportgen.printing.lines import Line, LineWriter
from reportgen.printing.notation import Notation
from reportgen.project.template import Layout
from reportgen.prose import marks
from reportgen.prose.narrator import Narrator


@dataclass(frozen=True)
class Composition:
    document: tree.Document
    steps: list[tuple[Step, Line]]
    lines: list[Line]  # every printed line, those of checks and tables too


def compose(narrator: Narrator, text: str, layout: Layout, notation: Notation, report: Report) -> Composition:
    settings, references = narrator.project.settings, References()
    inlines = InlineBuilder(narrator, notation, references, report)
    sentences = Sentences(inlines, LineWriter(notation), settings.legend)
    tables = TableBuilder(sentences)
    calculations = CalculationBuilder(sentences, tables, layout.formulas.clause_width > 0)

    def expand(mark: BlockMark) -> list[tree.Block]:
        if isinstance(mark, marks.Calculation):
            return calculations.build(mark)
        return [tables.checks(narrator.verdicts) if isinstance(mark, marks.CheckSummary) else tree.NewPage()]

    blocks = MarkdownBuilder(inlines, layout, expand).build(text)
    if layout.contents and any(isinstance(block, tree.Heading) for block in blocks):
        blocks.insert(0, tree.Contents())
    document = tree.Document(layout, notation.locale, blocks)
    with report.catching():
        Fields(inlines, layout).fill(document)
    # A block that failed has lost its labels, so references to them would only add noise.
    report.stop_if_failed()
    references.resolve(report)
    number_blocks(blocks, notation.locale, layout.numbering == "section", settings.number_formulas == "all")
    references.refuse_unnumbered(report)
    report.stop_if_failed()
    if layout.captions.must_be_cited:
        cite_the_uncited(blocks, report)
    return Composition(document, calculations.steps, sentences.lines.written)
