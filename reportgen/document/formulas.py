"""The formulas that an author types, with their quoted values, labels and references."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from reportgen.diagnostics import NOWHERE, Fault, Report, Span, located
from reportgen.document import tree
from reportgen.document.references import References
from reportgen.document.sources.citations import Citations
from reportgen.document.text import plain
from reportgen.evaluate.scope import Scope
from reportgen.mathematics import tree as math
from reportgen.mathematics.displays import Display, parse_display
from reportgen.mathematics.parser import Reading, parse_formula
from reportgen.mathematics.tokens import DEFINERS, Macros, Token, tokens_of
from reportgen.parse.prose import VAR, Citation, Reference
from reportgen.printing.notation import Notation
from reportgen.printing.symbols import symbol_of
from reportgen.prose import marks
from reportgen.prose.narrator import Narrator


@dataclass(frozen=True)
class Typed:
    """A formula as it stands in the note."""

    tokens: list[Token]
    span: Span
    scope: Scope
    macros: Macros
    label: str | None = None  # one given outside it


@dataclass(eq=False)
class _Mention:
    """A reference or a citation inside a formula."""

    inlines: Sequence[tree.Inline]

    @property
    def text(self) -> str:
        return plain(self.inlines)


@dataclass
class FormulaBuilder:
    narrator: Narrator
    notation: Notation
    references: References
    citations: Citations
    report: Report
    _mentions: list[tree.Inline] = field(default_factory=list)

    def in_markdown(self, formula: marks.Formula) -> Typed:
        latex = formula.piece.latex
        if quoted := re.search(r"\{\{ (\w[^{}]*?) \}\}", latex.text):
            hint = f"to quote the value write `\\VAR{{{quoted[1]}}}`"
            fault = Fault("inside a formula, braces quote nothing", hint, span=formula.piece.span)
            self.report.add(fault, "warning")
        tokens: list[Token] = []
        start = latex.start
        for tag, value in zip(VAR.finditer(latex.source.text, start, latex.end), formula.values, strict=True):
            before, place = latex.source.span(start, tag.start()), latex.source.span(*tag.span())
            # A number that Jinja has counted is one thing too, as an index.
            quoted_tokens = (
                [Token("", place, math.number(value))] if re.fullmatch("-?[0-9]+", value) else None
            )
            tokens += [*tokens_of(before.text, before), *(quoted_tokens or self._tokens(value, place))]
            start = tag.end()
        rest = latex.source.span(start, latex.end)
        tokens += tokens_of(rest.text, rest)
        if _line_before(formula.piece.span).lstrip().startswith(">"):
            tokens = [
                token for token in tokens if token.text != ">" or _line_before(token.span).strip(" \t>")
            ]
        return Typed(tokens, formula.piece.span, formula.scope, formula.macros, formula.piece.label)

    def in_latex(self, text: str, span: Span) -> Typed:
        """Pandoc has read the body's own macros, so only those of the preamble are left."""
        root = self.narrator.interpreter.root
        bare = re.sub(r"(\\.)|%.*", lambda found: found[1] or "", text)
        # The place found is that of the longest line or word; the other lines lie around it.
        around = span.source.span(max(0, span.start - len(text)), span.end + len(text))
        lines = bare.splitlines(keepends=True)
        tokens = [token for line in lines for token in self._tokens(line, span, around)]
        return Typed(tokens, span, root, root.macros)

    def _tokens(self, text: str, span: Span, around: Span = NOWHERE) -> Iterator[Token]:
        for part in self.narrator.marks.split(text):
            if isinstance(part, str):
                yield from tokens_of(part, around.find(part) or span)
            elif isinstance(part, marks.Quotation):
                yield Token("", span, self.quoted(part))

    def quoted(self, quotation: marks.Quotation) -> math.Formula:
        if quotation.binding and quotation.form == "symbol":
            return symbol_of(quotation.binding)
        if quotation.binding and quotation.form == "named":
            return self.notation.equated(symbol_of(quotation.binding), quotation.value)
        return self.notation.value(quotation.value, with_unit=quotation.form != "number")

    def inline(self, typed: Typed) -> Sequence[tree.Inline]:
        with located(typed.span):
            formula = parse_formula(typed.tokens, self._reading(typed))
        if all(isinstance(node, math.Reference) for node in formula):
            return self._mentions
        return [tree.Math(formula, typed.span, self._mentions)]

    def display(self, typed: Typed) -> list[tree.Block]:
        numbers_all = self.narrator.project.settings.number_formulas == "all"
        with located(typed.span):
            displays = parse_display(typed.tokens, self._reading(typed), numbers_all)
            if not displays and (typed.label or not any(token.text in DEFINERS for token in typed.tokens)):
                self.report.add(Fault("the formula is empty", span=typed.span), "warning")
            if displays and typed.label:
                displays[-1].numbering.labels.append((typed.label, typed.span))
            return [self._block(display, typed, display is displays[-1]) for display in displays]

    def _block(self, display: Display, typed: Typed, is_last: bool) -> tree.Block:
        if display.is_text:
            return tree.Paragraph(
                [_as_inline(node, typed.span) for node in display.formula], is_indented=False
            )
        numbering = display.numbering
        labels = [(self._label(name, typed.scope), span) for name, span in numbering.labels]
        first, place = labels[0] if labels else ("", None)
        target = self.references.labelled("eq", first, place)
        for label, span in labels[1:]:
            self.references.name(target, label, span)
        if numbering.tag is not None:
            target.number, target.is_tagged, target.is_bare = numbering.tag, True, numbering.is_bare
        equation = tree.Equation(display.formula, target, typed.span, among=display.among)
        equation.mentions = self._mentions if is_last else ()
        return equation

    def _label(self, name: str, scope: Scope) -> str:
        """In Markdown a formula is cited as `@eq:name`, whether or not its label starts with `eq:`."""
        if self.narrator.project.form != "markdown":
            return name
        return f"eq:{scope.prefix}{re.sub('^eq[:-]', '', name)}"

    def _reading(self, typed: Typed) -> Reading:
        self._mentions = []
        return Reading(
            typed.macros,
            decimal_comma=self.notation.locale.decimal_mark == ",",
            keeps_unknown=self.narrator.project.form != "markdown",
            refer=partial(self._mention, typed.scope),
            warn=lambda doubt: self.report.add(doubt, "warning"),
        )

    def _mention(self, scope: Scope, command: str, label: str, span: Span) -> _Mention:
        inlines: Sequence[tree.Inline]
        if command == r"\cite":
            inlines = self.citations.cite(
                Citation(span, tuple((key.strip(), "") for key in label.split(",")))
            )
        else:
            kind, _, name = (
                ("", "", label) if self.narrator.project.form == "markdown" else label.rpartition(":")
            )
            mention = marks.Mention(Reference(span, kind, name), scope)
            inlines = [self.references.mention(mention, in_brackets=command == r"\eqref")]
        self._mentions += inlines
        return _Mention(inlines)


def _line_before(span: Span) -> str:
    return span.source.text[span.start - span.column + 1 : span.start]


def _as_inline(node: math.Node, span: Span) -> tree.Inline:
    if not isinstance(node, math.Text):
        return tree.Math((node,), span)
    if node.is_bold or node.is_italic:
        return tree.Styled("strong" if node.is_bold else "emphasis", [tree.Text(node.text)])
    return tree.Text(node.text)
