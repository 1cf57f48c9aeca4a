"""Renders a note: Jinja drives, and each `calc` block runs when the text reaches it."""

from __future__ import annotations

import posixpath
import re
import traceback
from collections.abc import Callable
from typing import Any

from jinja2 import FunctionLoader, TemplateError, TemplateSyntaxError, Undefined, pass_context

from reportgen.diagnostics import AlreadyReported, Fault, Report, Runaway, Source, Span, located
from reportgen.evaluate.forms import is_supplied
from reportgen.evaluate.given import declared_inputs
from reportgen.evaluate.interpreter import Interpreter, Stopped
from reportgen.evaluate.provenance import Origin, Provenance
from reportgen.evaluate.records import Prose, Record, Verdict
from reportgen.evaluate.scope import Binding, Scope, Words
from reportgen.mathematics.tokens import with_definitions
from reportgen.parse import prose
from reportgen.parse.cursor import NAME
from reportgen.parse.latex_prose import Tag, Tex, scan_latex
from reportgen.parse.markdown.scanner import scan_markdown
from reportgen.parse.prose import VAR, Piece
from reportgen.parse.tree import Block
from reportgen.project.encoding import CONTROLS
from reportgen.project.front_matter import without_front_matter
from reportgen.project.load import Project
from reportgen.project.yaml_text import Entry
from reportgen.prose import marks
from reportgen.prose.environment import COMMENT_END, COMMENT_START, NoteEnvironment
from reportgen.prose.foreign_tags import as_our_own, header_macros
from reportgen.prose.marks import Quotation
from reportgen.prose.preamble import preamble_macros
from reportgen.prose.values import (
    NoteFunction,
    NoteValue,
    NotYetDefined,
    case_filters,
    note_filters,
    value_of,
)
from reportgen.system.cache import remembered
from reportgen.values.scalars import Text

_TAG_LINE = re.compile(r"^[ \t]*(\{%(?!\s*(?:include|raw|endraw))(?:(?!%\}).)*%\})[ \t]*\n", re.MULTILINE)
_UNPRINTABLE = re.compile(f"[{CONTROLS}]")
_FORMULA_LABEL = re.compile(r"(?i:eq)[:-](?=([\w.]+))")
_JINJA_HINT = "values go in `{{ name }}`, logic in `{% if ... %}...{% endif %}`; comments are `<!-- -->`"


@remembered
def _mentioned_names(source: Source) -> frozenset[str]:
    return frozenset(name for label in _FORMULA_LABEL.findall(source.text) for name in label.split("."))


class Narrator:
    def __init__(
        self,
        project: Project,
        report: Report,
        plain: Callable[[Quotation], str],
        provenance: Provenance | None = None,
    ) -> None:
        self.project = project
        self.report = report
        self.marks = marks.Marks(project.settings)
        self.interpreter = Interpreter(project, report, self.plain_text, provenance)
        self.records: list[Record] = []
        self._plain = plain
        for doubt in project.doubts:
            report.add(doubt, "warning")
        self._scope = self.interpreter.root
        if project.form == "body" and (preamble := project.settings.fields.get("preamble")):
            self._scope.macros = preamble_macros(preamble.text, preamble.span, project.files)
        if project.form == "markdown":
            self._scope.macros = header_macros(project)
        self._pieces: list[Piece] = []
        self._blocks: list[Block] = []
        self._spans: dict[str, Span] = {}
        self._templates: dict[str, str] = {}
        self._environment = NoteEnvironment(
            self._look_up,
            self._quote,
            loader=FunctionLoader(self._load),
            # With a context Jinja does not finalize constants as it compiles, and compiled notes are kept.
            finalize=pass_context(lambda _, item: self._finalize(item)),
        )
        self._environment.filters |= note_filters(self.marks) | case_filters(project.settings.words)
        self._builtins: dict[str, Any] = self._environment.jinja_globals | {
            "_piece": self._run_piece,
            "_scope": self._run_scope,
            "checks": lambda: self._on_own_line(marks.CheckSummary()),
            "page_break": lambda: self._on_own_line(marks.PageBreak()),
            "failed_checks": lambda: sum(not verdict.passed for verdict in self.verdicts),
            "supplied": self._supplied,
            "document": {
                name: NoteValue(Quotation(Text(entry.content)), self.marks)
                for name, entry in project.settings.fields.items()
                if isinstance(entry.content, str)
            },
        }

    @property
    def verdicts(self) -> list[Verdict]:
        return [record for record in self.records if isinstance(record, Verdict) and record.is_design]

    def is_mentioned(self, name: str) -> bool:
        """Whether any file of the note may refer to the formula of this name."""
        return any(
            name in _mentioned_names(source) for source in {span.source for span in self._spans.values()}
        )

    def input_names(self) -> set[str]:
        """Reads the note's files, and runs nothing."""
        name = self.project.body.source.name
        self._register(name, self.project.body)
        self._guarded(lambda: self._preload(name))
        return declared_inputs(self._blocks)

    def narrate(self) -> str:
        """The note's text with its marks. Faults go to the report."""
        name, text = self.project.body.source.name, ""
        self._register(name, self.project.body)
        is_whole = False
        try:
            with self.report.catching():
                is_whole = self._guarded(lambda: self._preload(name))
                text = self._guarded(lambda: self._environment.get_template(name).render())
        except Stopped:
            pass
        if is_whole:
            self.interpreter.account_for_inputs(self._blocks)
        for part in marks.MARK.finditer(text):
            with self.report.catching():
                list(self.marks.split(part.group()))
        for record in self.records:
            if isinstance(record, Prose) and record.is_warning:
                with self.report.catching():
                    self.report.add(Fault(self.plain_text(record.words), span=record.span), "warning")
        return text

    def render(self, words: Words) -> str:
        """The text of a description, a caption or a `>` line, with its marks."""
        span = words.span
        if not re.search(r"[{$@`\\]|<!--", span.text):
            return re.sub(r"\n\s*>", "\n", span.text)
        name = f"{span.source.name}@{span.start}:{span.text}"
        self._register(name, span)
        outer, self._scope = self._scope, words.scope
        try:
            return re.sub(
                r"\n\s*>", "\n", self._guarded(lambda: self._environment.get_template(name).render())
            )
        finally:
            self._scope = outer

    def render_field(self, entry: Entry) -> str:
        """A field of the front matter. YAML may have folded it, so it is placed by its first line only."""
        text = "\n" * (entry.span.line - 1) + entry.text
        source = Source(entry.span.source.name, text)
        return self.render(Words(source.span(len(text) - len(entry.text)), self.interpreter.root))

    def plain_text(self, words: Words) -> str:
        return self.unmarked(self.render(words))

    def unmarked(self, text: str) -> str:
        def plain(part: str | marks.Mark) -> str:
            if isinstance(part, marks.Formula):
                values = iter(part.values)
                return self.unmarked(VAR.sub(lambda _: next(values), part.piece.latex.text))
            if isinstance(part, Tex):
                return part.span.text
            if isinstance(part, prose.Citation) and part.names_author:
                return part.span.text
            if isinstance(part, marks.Mention):
                return part.piece.name
            return self._plain(part) if isinstance(part, Quotation) else part if isinstance(part, str) else ""

        return "".join(map(plain, self.marks.split(text)))

    def _register(self, name: str, span: Span) -> None:
        if name not in self._templates:
            if name == span.source.name and name.endswith(".tex"):
                if self.project.form == "markdown":
                    raise Fault(f"a Markdown note cannot include the LaTeX file `{name}`")
                pieces = scan_latex(span, self.report, self.project.files.exists, self.project.own_tags)
            else:
                pieces, report = _scanned(span)
                self.report.diagnostics += [d for d in report.diagnostics if d not in self.report.diagnostics]
            self._spans[name] = span
            self._templates[name] = "".join(map(self._as_jinja, pieces))

    def _as_jinja(self, piece: Piece) -> str:
        """Each piece keeps its line count, so that Jinja's line numbers are the file's."""
        text = piece.span.text
        if isinstance(piece, prose.JinjaText):
            return _without_tag_lines(piece.span)
        if isinstance(piece, prose.Included | prose.Shortcode):
            return as_our_own(piece, self.project, self.report)
        if isinstance(piece, Tag):
            return (
                piece.jinja
                + COMMENT_START
                + "\n" * (text.count("\n") - piece.jinja.count("\n"))
                + COMMENT_END
            )
        padding = COMMENT_START + "\n" * text.count("\n") + COMMENT_END
        if isinstance(piece, prose.Comment):
            return padding
        if isinstance(piece, prose.Calc):
            self._blocks.append(piece.block)
        variables = [] if isinstance(piece, prose.Calc | Tex) else VAR.findall(text)
        self._pieces.append(piece)
        arguments = "".join(f", ({' '.join(variable.split())})" for variable in variables)
        return f"{{{{ _piece({len(self._pieces) - 1}{arguments}) }}}}{padding}"

    def _load(self, name: str) -> tuple[str, str, Callable[[], bool]]:
        if name not in self._templates:
            source = self.project.files.read(posixpath.normpath(name))
            self._register(
                name, without_front_matter(source) if self.project.form == "markdown" else source.span()
            )
        return self._templates[name], name, lambda: True

    def _preload(self, name: str) -> bool:
        """Read every included file first: its inputs and syntax count even if a branch skips it."""
        for included in self._environment.includes_of(self._templates[name], name):
            if included and included not in self._templates:
                with located(self._spans[name].find(included)):
                    if self.project.files.exists(included):
                        self._load(included)
                        self._preload(included)
        return True

    def _guarded(self, action: Callable[[], Any]) -> Any:
        """Turn whatever a template raises into a fault at its line."""
        try:
            return action()
        except TemplateSyntaxError as error:
            message = (error.message or "").split(" Jinja was looking")[0].rstrip(".")
            span = self._line(error.filename or error.name or "", error.lineno)
            raise Fault(f"Jinja: {message}", _JINJA_HINT, span=span) from None
        except Fault as fault:
            raise fault.at(self._origin(fault)) from None
        except Runaway as runaway:
            runaway.span = runaway.span or self._origin(runaway)
            raise
        except RecursionError as error:
            hint = "look for a file that includes itself, or a macro that calls itself"
            raise Fault("the note is nested too deeply", hint, span=self._origin(error)) from None
        except (
            TemplateError,
            TypeError,
            ValueError,
            ArithmeticError,
            LookupError,
            AttributeError,
            SyntaxError,
        ) as error:
            frames = traceback.extract_tb(error.__traceback__)
            if any(frame.name == "_run_piece" for frame in frames):
                raise
            raise Fault(f"Jinja: {error}", _JINJA_HINT, span=self._origin(error)) from None

    def _origin(self, error: BaseException) -> Span | None:
        frames = [
            frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename in self._spans
        ]
        return self._line(frames[-1].filename, frames[-1].lineno or 1) if frames else None

    def _line(self, template: str, number: int) -> Span | None:
        span = self._spans.get(template)
        return span and span.source.line_span(span.line + number - 1)

    def _look_up(self, name: str, template: str, line: int) -> Any:
        scope = self._scope

        def fetch() -> Any:
            binding = scope.find(name) if name in self._builtins else scope.find_alike(name)
            return self._quoted(binding) if binding else scope.find_part(name)

        def required() -> Any:
            if (found := fetch()) is None:
                raise scope.unknown(name)
            return found

        if name in ("_piece", "_scope") or (found := fetch()) is None:
            if name in self._builtins:
                own = self._builtins[name]
                return NoteFunction(name, own) if callable(own) and name[0] != "_" else own
            whole = self._line(template, line)
            assert whole
            word = re.compile(rf"(?:\{{[{{%]|\\VAR\{{)[^}}]*?\b({re.escape(name)})\b").search(
                whole.source.text, whole.start, whole.end
            )
            return NotYetDefined(
                name, scope, whole.source.span(*word.span(1)) if word else whole, self.marks, required
            )
        return found

    def _quoted(self, binding: Binding) -> Any:
        if binding.content is None:
            return _Failed(binding.name, self._scope, binding.span, self.marks, lambda: binding.value)
        return NoteValue(Quotation(binding.value, binding), self.marks)

    def _quote(self, scope: Scope, name: str) -> Any:
        return scope.parts.get(name) or self._quoted(scope.own(name))

    def _finalize(self, item: Any) -> Any:
        if isinstance(item, float):
            return NoteValue(Quotation(value_of(item)), self.marks)
        if isinstance(item, str) and (sign := _UNPRINTABLE.search(item)):
            raise Fault(f"the text holds the invisible character U+{ord(sign.group()):04X}")
        if isinstance(item, list | tuple):
            return ", ".join(str(self._finalize(part)) for part in item)
        if isinstance(item, Scope | dict) or (callable(item) and not isinstance(item, Undefined)):
            raise Fault(
                "this cannot be printed", "name a value, or call a function with brackets: `{{ checks() }}`"
            )
        return "" if item is None else item

    def _on_own_line(self, mark: marks.Mark, indent: str = "") -> str:
        return f"\n\n{indent}{self.marks.add(mark)}\n\n"

    def _run_piece(self, index: int, *variables: Any) -> str:
        piece, scope = self._pieces[index], self._scope
        printed = iter([str(self._finalize(variable)) for variable in variables])
        match piece:
            case prose.Calc():
                records = self.interpreter.run_block(piece, scope)
                self.records += records
                caption = Words(piece.caption, scope) if piece.caption else None
                mark = marks.Calculation(records, piece.label, caption, piece.span)
                # After a list's marker, an empty line would end the item.
                is_after_marker = piece.span.column > 1 and self.project.form == "markdown"
                return (
                    f"{self.marks.add(mark)}\n" if is_after_marker else self._on_own_line(mark, piece.indent)
                )
            case prose.PictureStart():
                attribute = " data-at=" if piece.span.text == "<img" else ""
                return piece.span.text + attribute + self.marks.add(piece)
            case prose.Mathematics():
                root = self.interpreter.root
                formula = marks.Formula(piece, list(printed), scope, root.macros)
                root.macros = with_definitions(root.macros, piece.latex.text, piece.latex)
                return self.marks.add(formula)
            case prose.Reference():
                return self.marks.add(marks.Mention(piece, scope))
            case prose.Citation() | Tex():
                return self.marks.add(piece)
        return VAR.sub(lambda _: next(printed), piece.span.text)

    def _run_scope(self, name: Any, /, caller: Callable[[], str], **values: Any) -> str:
        text = name._name if isinstance(name, NotYetDefined) else self.unmarked(str(name))
        if not NAME.fullmatch(text):
            raise Fault(
                f"`{text}` cannot name a scope", "use letters, digits and underscores, starting with a letter"
            )
        outer = self._scope
        self._scope = outer.part(text)
        try:
            for key, item in values.items():
                if key in self._scope.values:
                    raise Fault(
                        f"`{key}` is already defined in scope `{text}`", "give each repeat its own scope name"
                    )
                binding = self._scope.define(Binding(key, value_of(item)))
                if provenance := self.interpreter.evaluator.provenance:
                    given = item._quotation.binding if isinstance(item, NoteValue) else None
                    provenance.origins[binding] = Origin(self._running_line(), {given: None} if given else {})
            return caller()
        finally:
            self._scope = outer

    def _running_line(self) -> Span:
        """The line of the note that Jinja is on."""
        for frame, line in traceback.walk_stack(None):
            if template := frame.f_globals.get("__jinja_template__"):
                return self._line(template.name, template.get_corresponding_lineno(line)) or self.project.body
        return self.project.body

    def _supplied(self, name: Any) -> bool:
        binding = name._quotation.binding if isinstance(name, NoteValue) else None
        text = binding.name if binding else name._name if isinstance(name, NotYetDefined) else str(name)
        span = self.project.files.locate("supplied(") or self.project.body
        return is_supplied(self.interpreter.evaluator, text, self._scope, span)


@remembered
def _scanned(span: Span) -> tuple[list[Piece], Report]:
    report = Report()
    return scan_markdown(span, report), report


def _without_tag_lines(span: Span) -> str:
    """A tag alone on its line leaves no blank line, so a loop can write the rows of a table."""
    parts, position = [], span.start
    for line in _TAG_LINE.finditer(span.source.text, span.start, span.end):
        parts += [span.source.text[position : line.start()], f"{line[1]}{COMMENT_START}\n{COMMENT_END}"]
        position = line.end()
    return "".join(parts) + span.source.text[position : span.end]


class _Failed(NotYetDefined):
    """A value whose own line is reported: printing it is harmless, testing it ends the run."""

    __slots__ = ()

    @property
    def _undefined_message(self) -> str:
        raise AlreadyReported
