"""Turns Markdown inline tokens, and the marks inside them, into inlines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.footnote import footnote_plugin

from reportgen.diagnostics import NOWHERE, Fault, Report, Span
from reportgen.document import tree
from reportgen.document.citations import Citations
from reportgen.document.formulas import FormulaBuilder
from reportgen.document.references import References
from reportgen.document.tree import Inline, Math, Text
from reportgen.evaluate.scope import Words
from reportgen.parse.prose import Citation
from reportgen.printing.notation import NBSP, Notation
from reportgen.prose import marks
from reportgen.prose.narrator import Narrator
from reportgen.system.cache import recall

MOST_NESTING = 20
_TIMES = re.compile(r"(?<=[^\W_]|[)\ue001])\*(?=[^\W_]|[(\ue000])")
_LINK_SCHEMES = ("http://", "https://", "mailto:")


def markdown_parser() -> MarkdownIt:
    # An indented paragraph is far more often pasted from Word than meant as code.
    parser = (
        MarkdownIt("commonmark", {"html": False, "maxNesting": MOST_NESTING + 4})
        .enable("table")
        .disable("code")
    )
    parser.inline.ruler.before("emphasis", "times", _times_sign)
    return parser.use(footnote_plugin)


def _times_sign(state: StateInline, is_silent: bool) -> bool:
    """In `2*3*4` the stars multiply; CommonMark would print 234."""
    if not _TIMES.match(state.src, state.pos):
        return False
    state.pending += "" if is_silent else "*"
    state.pos += 1
    return True


def quoted_text(notation: Notation, quotation: marks.Quotation) -> str:
    value = notation.text(quotation.value, with_unit=quotation.form != "number")
    if quotation.binding and quotation.form in ("symbol", "named"):
        return quotation.binding.name + (f" = {value}" if quotation.form == "named" else "")
    return value


@dataclass
class InlineBuilder:
    narrator: Narrator
    notation: Notation
    references: References
    citations: Citations
    report: Report
    footnotes: dict[int, list[SyntaxTreeNode]] = field(default_factory=dict)
    _parser: MarkdownIt = field(default_factory=markdown_parser)

    def __post_init__(self) -> None:
        self.formulas = FormulaBuilder(
            self.narrator, self.notation, self.references, self.citations, self.report
        )

    def place_of(self, text: str) -> Span:
        """The best position for a fault found after Jinja has run."""
        lines = [line.strip() for line in re.split(marks.MARK.pattern + "|\n", text)[::2] if line]
        # A macro or a value may have changed a line, but hardly each of its words.
        words = re.findall(r"\\?\w{3,}", " ".join(lines))
        pieces = [*sorted(lines, key=len, reverse=True), *sorted(words, key=len, reverse=True)]
        project = self.narrator.project
        found = (project.body.find(piece) or project.files.locate(piece) for piece in pieces if piece)
        return next(filter(None, found), NOWHERE)

    def words(self, words: Words | str | None) -> list[Inline]:
        """A description or a caption. A plain string is data, and stays text."""
        if not isinstance(words, Words):
            return [Text(words)] if words else []
        with self.report.catching(words.span):
            return self.markdown(self.narrator.render(words))
        return []

    def markdown(self, text: str) -> list[Inline]:
        root = recall(("inline", text), lambda: SyntaxTreeNode(self._parser.parseInline(text.strip())))
        return self.of(root.children[0].children)

    def of(self, nodes: Sequence[SyntaxTreeNode]) -> list[Inline]:
        return [inline for node in nodes for inline in self._node(node)]

    def _node(self, node: SyntaxTreeNode) -> Iterator[Inline]:
        match node.type:
            case "text":
                yield from self.marked(node.content)
            case "em" | "strong":
                yield tree.Styled("emphasis" if node.type == "em" else "strong", self.of(node.children))
            case "code_inline":
                yield tree.Styled("code", [Text(self.narrator.unmarked(node.content), is_value=True)])
            case "link":
                url, content = str(node.attrs["href"]), self.of(node.children)
                yield from [tree.Link(url, content)] if url.startswith(_LINK_SCHEMES) else content
            case "softbreak":
                yield Text(" ")
            case "hardbreak":
                yield tree.LineBreak()
            case "footnote_ref":
                paragraphs = self.footnotes.pop(node.meta["id"], None)
                if paragraphs is None:
                    span = self.place_of(f"[^{node.meta.get('label', '')}]")
                    raise Fault("this footnote is used twice, or where none can stand", span=span)
                yield tree.Footnote(
                    [item for part in paragraphs for item in (*self.of(part.children), Text(" "))][:-1]
                )
            case "image":
                hint = "put it in a paragraph of its own"
                raise Fault(
                    "a picture cannot stand inside text", hint, span=self.place_of(f"![{node.content}")
                )

    def marked(self, text: str) -> Iterator[Inline]:
        parts = list(self.narrator.marks.split(text))
        for before, part, after in zip(["", *parts], parts, [*parts[1:], ""], strict=False):
            match part:
                case str():
                    if undefined := re.search(r"\[\^[^\]\s]+\]", part):
                        hint = f"add a line `{undefined.group()}: its text`"
                        raise Fault("this footnote has no text", hint, span=self.place_of(undefined.group()))
                    yield Text(_typographic(part, binds_next=isinstance(after, marks.Mention | Citation)))
                case marks.Quotation():
                    yield self.quotation(part)
                case marks.Formula():
                    yield from self.formulas.inline(self.formulas.in_markdown(part))
                case Citation():
                    yield from self.citations.cite(part)
                case marks.Mention():
                    is_bracketed = str(before).endswith("(") and str(after).startswith(")")
                    yield self.references.mention(part, part.piece.kind == "eq" and not is_bracketed)
                case _:
                    raise Fault(
                        "a calculation or a table cannot stand inside a line", span=self.place_of(text)
                    )

    def quotation(self, quotation: marks.Quotation) -> Inline:
        if quotation.form in ("symbol", "named"):
            return Math(self.formulas.quoted(quotation))
        return Text(quoted_text(self.notation, quotation), is_value=True)


def _typographic(text: str, binds_next: bool) -> str:
    """An apostrophe inside a word curls; a reference never starts a line."""
    text = re.sub(r"(?<=\w)['ʼ](?=\w)", "’", text)
    return re.sub(r" $", NBSP, text) if binds_next else text
