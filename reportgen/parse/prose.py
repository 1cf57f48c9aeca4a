"""Splits a Markdown file into Jinja text and the pieces that Jinja must not touch."""

from __future__ import annotations

import re
from dataclasses import dataclass

from reportgen.diagnostics import Fault, Report, Span
from reportgen.mathematics.tokens import DEFINERS
from reportgen.parse.statements import parse_block
from reportgen.parse.tree import Block

VAR = re.compile(r"\\VAR\{((?:[^{}]|\{[^{}]*\})*)\}")
LABEL = r"\w+(?:[-.]\w+)*"
REFERENCE = re.compile(rf"@(sec|eq|fig|tbl):({LABEL}(?:\(\))?)")
_CITATION = r"\[@(?!(?:sec|eq|fig|tbl):)[^\[\]\n]+\](?!\()"
JINJA = (
    r"""\{%-?\s*raw\s*-?%\}.*?\{%-?\s*endraw\s*-?%\}|\{[{%](?>"[^"\n]*"|'[^'\n]*'|[^\n]|\n(?!\n))*?[}%]\}"""
)

_DISPLAYS = "equation|align|alignat|flalign|gather|multline|eqnarray"
_DEFINER = "|".join(map(re.escape, DEFINERS))
_LIKE_BACKTICKS = "'‘’ʼ´\""
_MARKDOWN = re.compile(
    rf"""(?P<fence>^(?P<indent>[ \t]*)(?P<ticks>`{{3,}}|~{{3,}})(?P<info>[^`\n]*)$)
    |(?P<quotes>^[ \t]*[{_LIKE_BACKTICKS}]{{3}}[ \t]*calc\b)
    |(?P<comment><!--)
    |(?P<definition>^[ \t]*(?:{_DEFINER})\*?[ \t]*\{{?\\[A-Za-z])
    |(?P<jinja>{JINJA}|\{{[{{%])
    |(?P<var>{VAR.pattern})
    |(?P<escape>\\[\\$`@{{\[])
    |(?P<code>(?<!`)(?P<run>`+)(?!`)(?:[^\n]|\n(?!\n))+?(?<!`)(?P=run)(?!`))
    |\$\$(?P<display>(?:[^\n]|\n(?!\s*\n))+?)\$\$(?:[ \t]*\{{\#eq:(?P<label>{LABEL})\}})?
    |\$(?![\s$])(?P<inline>(?>\\text\w*\{{[^{{}}\n]*\}}|\\.|[^$\\\n]|\n(?!\s*\n))+?)(?<!\s)\$(?!\d)
    |(?P<environment>\\begin\{{(?P<name>(?:{_DISPLAYS})\*?)\}}(?:[^\n]|\n(?!\s*\n))*?\\end\{{(?P=name)\}})
    |(?P<citation>{_CITATION})
    |(?<![\w/])(?P<reference>{REFERENCE.pattern})""",
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
_CALC_INFO = re.compile(rf"\s*calc\s*(?:\{{\#tbl:({LABEL})\}})?\s*(?:\#\s*(.*\S))?\s*")


@dataclass(frozen=True)
class Piece:
    span: Span


@dataclass(frozen=True)
class JinjaText(Piece):
    pass


@dataclass(frozen=True)
class Comment(Piece):
    pass


@dataclass(frozen=True)
class Verbatim(Piece):
    """Text that goes on as it stands, but for its `\\VAR{...}`."""

    is_code: bool = True


@dataclass(frozen=True)
class Calc(Piece):
    block: Block
    code: Span
    indent: str = ""
    label: str | None = None  # with `caption`, for the block's table of inputs
    caption: Span | None = None


@dataclass(frozen=True)
class Mathematics(Piece):
    latex: Span
    is_display: bool
    label: str | None = None


@dataclass(frozen=True)
class Reference(Piece):
    kind: str
    name: str


@dataclass(frozen=True)
class Citation(Piece):
    keys: tuple[tuple[str, str], ...]  # each with its locator, such as a page
    prefix: str = ""  # as in `[see @key]`
    names_author: bool = False  # as `@key` does outside brackets


def scan_markdown(whole: Span, report: Report) -> list[Piece]:
    source, position = whole.source, whole.start
    pieces: list[Piece] = []
    text_start = position
    while match := _MARKDOWN.search(source.text, position, whole.end):
        position = match.end()
        if match["jinja"]:
            continue
        try:
            piece = _piece(match, whole, report)
        except Fault as fault:
            report.add(fault.at(source.span(*match.span())))
            piece = Comment(source.span(match.start(), whole.end))
        pieces += [JinjaText(source.span(text_start, match.start())), piece]
        text_start = position = piece.span.end
    return [*pieces, JinjaText(source.span(text_start, whole.end))]


def _piece(match: re.Match[str], whole: Span, report: Report) -> Piece:
    source = whole.source
    span = source.span(*match.span())
    if match["fence"]:
        return _fenced(match, whole, report)
    if match["quotes"]:
        hint = "open it with ```calc and close it with ```: the backtick is on the key left of 1, in the Latin layout"
        raise Fault("a calc block stands between backticks, not quotation marks", hint)
    if match["comment"]:
        end = source.text.find("-->", match.end(), whole.end)
        if end < 0:
            raise Fault("the comment is not closed", "end it with `-->`")
        is_alone = source.text.startswith("\n", end + 3) and span.column == 1
        return Comment(source.span(match.start(), end + 3 + is_alone))
    if match["environment"]:
        return Mathematics(span, span, is_display=True)
    if match["definition"]:
        span = source.span(match.start(), _end_of_definition(source.text, match.start(), whole.end))
        return Mathematics(span, span, is_display=True)
    if match["display"] or match["inline"]:
        latex = source.span(*match.span("display" if match["display"] else "inline"))
        return Mathematics(span, latex, bool(match["display"]), match["label"])
    if match["citation"]:
        return citation(span, [part.strip().removeprefix("@") for part in span.text[1:-1].split(";")])
    if reference := match["reference"] and REFERENCE.fullmatch(match["reference"]):
        return Reference(span, reference[1], reference[2])
    return Verbatim(span, is_code=not match["var"])


def _end_of_definition(text: str, start: int, limit: int) -> int:
    """A macro defined on a line of its own ends with the first line that leaves no brace open."""
    depth = 0
    for sign in re.compile(r"\\.|[{}\n]").finditer(text, start, limit):
        if sign[0] == "\n" and (depth <= 0 or text.startswith("\n", sign.end())):
            return sign.start()
        depth += {"{": 1, "}": -1}.get(sign[0], 0)
    return limit


def citation(span: Span, parts: list[str]) -> Citation:
    pairs = (part.partition(",") for part in parts)
    return Citation(span, tuple((key.strip(), locator.strip()) for key, _, locator in pairs))


def _fenced(match: re.Match[str], whole: Span, report: Report) -> Piece:
    source, ticks = whole.source, match["ticks"]
    closing = re.compile(rf"^[ \t]*{ticks}{ticks[0]}*[ \t]*$", re.MULTILINE).search(
        source.text, match.end(), whole.end
    )
    reopened = re.compile(rf"^[ \t]*{ticks}\s*calc\b", re.MULTILINE).search(
        source.text, match.end(), whole.end
    )
    if closing is None or (reopened and reopened.start() < closing.start()):
        raise Fault("the block is not closed", f"end it with a line of {ticks}")
    span = source.span(match.start(), closing.end())
    if not re.match(r"\s*\{?\.?[cс][aа]l[cс]\b", match["info"], re.IGNORECASE):
        return Verbatim(span)
    info = _CALC_INFO.fullmatch(source.text, *match.span("info"))
    if info is None:
        hint = "write `calc` in small Latin letters; a label and a caption may follow: `calc {#tbl:data} # Caption`"
        report.add(
            Fault("cannot read the opening of this block", hint, span=source.span(*match.span("info")))
        )
    code = source.span(match.end() + 1, closing.start())
    caption = source.span(*info.span(2)) if info and info[2] else None
    return Calc(span, parse_block(code, report), code, match["indent"], info[1] if info else None, caption)
