"""Splits a LaTeX file into the author's TeX, its `\\VAR` and `\\BLOCK` tags, and its calculations."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from reportgen.diagnostics import Fault, Report, Source, Span
from reportgen.parse.prose import LABEL, Calc, Comment, Piece
from reportgen.parse.statements import parse_block
from reportgen.project.latex_sources import DEFINES_TAG, code_of

_BRACED = r"""\{(?P<code>(?>"[^"\n]*"|'[^'\n]*'|[^{}]|\{[^{}]*\})*)\}"""
_LATEX = re.compile(
    rf"""\\[\\%]
    |\\begin\{{(?P<verbatim>verbatim|lstlisting)\}}.*?\\end\{{(?P=verbatim)\}}
    |\\verb(?P<bar>[^a-zA-Z\s])[^\n]*?(?P=bar)
    |%[^\n]*
    |(?P<calc>\\begin\{{calc\}})(?:\[tbl:(?P<label>{LABEL})\])?(?:[ \t]*\#[ \t]*(?P<caption>[^\n]*\S))?
    |^[ \t]*(?P<end>\\endinput)(?![a-zA-Z])
    |\\input[ ]+(?P<bare>[\w./-]+)
    |\\(?P<tag>VAR|BLOCK|input|include)(?![a-zA-Z])(?:{_BRACED})?""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
# An author may provide our tags, so that the note also compiles without us.
_PROVIDES = re.compile(r"\\providecommand\*?\s*\{?$")
_END_OF_CALC = re.compile(r"^[ \t]*\\end\{calc\}", re.MULTILINE)


@dataclass(frozen=True)
class Tex(Piece):
    pass


@dataclass(frozen=True)
class FileEdge(Tex):
    """Stands, with no text, before and after a file that is taken in."""

    is_start: bool
    turns_page: bool


@dataclass(frozen=True)
class Tag(Piece):
    jinja: str


def scan_latex(
    whole: Span, report: Report, is_own_file: Callable[[str], bool], own_tags: Collection[str] = ()
) -> list[Piece]:
    """`own_tags` are those of `VAR` and `BLOCK` that another file defines as the author's macros."""
    source, position = whole.source, whole.start
    own_tags = {*own_tags, *DEFINES_TAG.findall(code_of(whole.text))}
    pieces: list[Piece] = []
    text_start = position
    while match := _LATEX.search(source.text, position, whole.end):
        position = match.end()
        found: Sequence[Piece] = ()
        try:
            if match["calc"]:
                found = [_calc(match, whole, report)]
            elif match["end"]:
                found = [Comment(source.span(match.start(), whole.end))]
            elif match["bare"] or match["tag"] in ("input", "include"):
                found = _inclusion(match, source, is_own_file)
            elif match["tag"] and match["tag"] not in own_tags:
                found = _tag(match, whole)
            elif match["tag"]:
                position = match.end("tag")
        except Fault as fault:
            report.add(fault.at(source.span(*match.span())))
            found = [Comment(source.span(match.start(), whole.end))]
        if found:
            pieces += [Tex(source.span(text_start, found[0].span.start)), *found]
            text_start = position = found[-1].span.end
    pieces.append(Tex(source.span(text_start, whole.end)))
    return [piece for piece in pieces if piece.span.text or isinstance(piece, FileEdge)]


def _calc(match: re.Match[str], whole: Span, report: Report) -> Calc:
    source = whole.source
    end = _END_OF_CALC.search(source.text, match.end(), whole.end)
    if end is None:
        raise Fault("the block is not closed", r"end it with a line `\end{calc}`")
    rest_of_line = source.text.index("\n", match.end())
    if source.text[match.end() : rest_of_line].strip()[:1] not in ("", "%"):
        raise Fault(
            "cannot read the opening of this block",
            r"write `\begin{calc}`, or `\begin{calc}[tbl:data] # Caption`",
        )
    code = source.span(rest_of_line + 1, end.start())
    caption = source.span(*match.span("caption")) if match["caption"] else None
    return Calc(
        source.span(match.start(), end.end()), parse_block(code, report), code, "", match["label"], caption
    )


def _inclusion(match: re.Match[str], source: Source, is_own_file: Callable[[str], bool]) -> list[Piece]:
    """Nothing for a file that is left to TeX."""
    written, (start, end) = match["bare"] or match["code"] or "", match.span()
    name = written.strip().removesuffix(".tex") + ".tex"
    if not (re.fullmatch(r'[^\\"#]+', written) and is_own_file(name)):
        return []
    turns_page = match["tag"] == "include"
    return [
        FileEdge(source.span(start, start), True, turns_page),
        Tag(source.span(start, end), f'{{% include "{name}" %}}'),
        FileEdge(source.span(end, end), False, turns_page),
    ]


def _tag(match: re.Match[str], whole: Span) -> list[Piece]:
    tag, code, span = match["tag"], match["code"], whole.source.span(*match.span())
    if code is None:
        if _PROVIDES.search(whole.source.text, max(0, span.start - 30), span.start):
            return []
        raise Fault(f"`\\{tag}` needs its braces", f"write `\\{tag}{{...}}`")
    if tag == "VAR":
        return [Tag(span, f"{{{{ {code} }}}}")]
    # A `\BLOCK` alone on its line takes the line with it: a blank one would end a paragraph.
    if whole.source.line_span(span.line) == span:
        end = whole.source.text.find("\n", span.end, whole.end)
        span = whole.source.span(span.start, whole.end if end < 0 else end + 1)
    return [Tag(span, f"{{% {code} %}}")]
