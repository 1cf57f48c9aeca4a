"""Splits a Markdown file into Jinja text and the pieces that Jinja must not touch."""

from __future__ import annotations

import re
from dataclasses import replace

from reportgen.diagnostics import Fault, Report, Source, Span
from reportgen.mathematics.tokens import DEFINERS
from reportgen.parse.prose import (
    LABEL,
    VAR,
    Calc,
    Citation,
    Comment,
    Included,
    JinjaText,
    Mathematics,
    PictureStart,
    Piece,
    Reference,
    Shortcode,
    Verbatim,
)
from reportgen.parse.statements import parse_block

_KINDS = "sec|eq|fig|tbl|lst|thm|lem|cor|prp|def|exm|exr"
REFERENCE = re.compile(rf"(?P<bare>-)?@(?P<kind>(?i:{_KINDS}))(?P<joint>[:-])(?P<name>{LABEL}(?:\(\))?)")
_A_REFERENCE = rf"@(?i:{_KINDS})[:-]{LABEL}(?:\(\))?"
_REFERENCES = rf"[-+]?{_A_REFERENCE}(?:\s*[;,]\s*-?{_A_REFERENCE})*"
_CITATION = (
    rf"\[(?P<prefix>[^\[\]@${{}}\\\n]{{1,60}}\s)?-?(?!{_A_REFERENCE})@[^\[\]\n]+(?:\n[^\[\]\n]+)?\](?!\()"
)
JINJA = (
    r"""\{%-?\s*raw\s*-?%\}.*?\{%-?\s*endraw\s*-?%\}|\{[{%](?>"[^"\n]*"|'[^'\n]*'|[^\n]|\n(?!\n))*?[}%]\}"""
)

_DISPLAYS = "equation|align|alignat|flalign|gather|multline|eqnarray"
_DEFINER = "|".join(map(re.escape, DEFINERS))
_LIKE_BACKTICKS = "'‘’ʼ´\""
_MARKDOWN = re.compile(
    rf"""(?P<fence>^(?P<indent>[ \t>]*(?:(?:[-*+]|\d+[.)])[ \t]+)*)(?P<ticks>`{{3,}}|~{{3,}})(?P<info>[^`\n]*)$)
    |(?P<quotes>^[ \t]*[{_LIKE_BACKTICKS}]{{3}}[ \t]*calc\b)
    |(?P<comment><!--)
    |(?P<aside>(?<!\S)%%(?:[^\n]+?|[ \t]*\n(?:(?!```).)*?)%%)
    |(?P<html><(?P<tag>pre|code|script|style)\b[^<>]*>.*?</(?P=tag)>)
    |\{{\{{<\s*(?P<shortcode>[^\n]*?)\s*>\}}\}}
    |!\[\[(?P<embedded>[^\[\]|\n]*?[^\[\]|\s\\])(?<!\.\w\w\w)(?<!\.\w\w\w\w)[ ]*(?:\\?\|[^\[\]\n]*)?\]\]
    |(?P<picture>!\[\[|!\[(?=[^\n]*\]\()|<img(?=\s))
    |(?P<definition>^[ \t]*(?:{_DEFINER})\*?[ \t]*\{{?\\[A-Za-z])
    |(?P<jinja>{JINJA}|\{{[{{%])
    |(?P<var>{VAR.pattern})
    |\\?\\\((?P<rounded>(?:[^\n$]|\n(?!\s*\n))+?)\\?\\\)
    |\\?\\\[(?P<squared>(?:[^\n$]|\n(?!\s*\n))+?)\\?\\\]
    |\\(?P<command>(?:eq|auto|[cC])?ref|cite[pt]?|(?:text|paren|auto)cite)(?:\[(?P<locator>[^\[\]\n]*)\])?\{{(?P<keys>[^{{}}\n]+)\}}
    |\\@ref\((?P<bookdown>[^()\s]+)\)
    |(?P<escape>\\[\\$`@{{\[])
    |(?P<code>(?<!`)(?P<run>`+)(?!`)(?:[^\n]|\n(?!\n))+?(?<!`)(?P=run)(?!`))
    |\$\$(?P<display>(?:[^\n]|\n(?!\s*\n))+?|[ \t]*\n(?:(?!\n\#|```)[^$])+\n[ \t]*)\$\$
        (?:[ \t]*\n?[ \t]*\{{[ ]*\#(?P<label>[\w:.-]+)[^{{}}\n]*\}})?
    |\$`(?P<ticked>[^`\n]+)`\$
    |\$(?![\s$])(?P<inline>(?>\\text\w*\{{[^{{}}\n]*\}}|\\.|[^$\\\n]|\n(?!\s*\n))+?)(?<!\s)\$(?!\d)
    |(?<![\w$])(?<!\d[ ])\$(?P<spaced>(?>\\.|[^$\\\n])+)\$(?![ ]?\d)
    |(?P<environment>\\begin\{{(?P<name>(?:{_DISPLAYS})\*?)\}}(?:[^\n]|\n(?!\s*\n))*?\\end\{{(?P=name)\}})
    |(?P<references>\[(?:[^\W\d]+\.?[ ](?=@\w+-))?{_REFERENCES}\](?!\()|\{{{_REFERENCES}\}}|(?<![\w/]){_A_REFERENCE})
    |(?P<citation>{_CITATION})
    |(?<![\w/.@-])@(?P<key>\w+(?:[-.:/]\w+)*)(?:[ ]\[(?P<place>[^\[\]@^${{\n]{{1,30}})\](?![(\[]))?""",
    re.VERBOSE | re.MULTILINE | re.DOTALL,
)
# On GitHub, `[@name]` with such a line is a link to a person.
_LINK_LIKE_CITATION = re.compile(r"^ {0,3}(\[@[^\[\]\n]+\]): *<?https?://\S+$", re.MULTILINE)
_WORD = re.compile(r"[A-Za-z]{3}|[А-яІЇЄҐіїєґ]")
_CALC_INFO = re.compile(rf"\s*calc\s*(?:\{{\#tbl:({LABEL})\}})?\s*(?:\#\s*(.*\S))?\s*")


def scan_markdown(whole: Span, report: Report) -> list[Piece]:
    source, position = whole.source, whole.start
    pieces: list[Piece] = []
    text_start = position
    links = set(_LINK_LIKE_CITATION.findall(whole.text))
    while match := _MARKDOWN.search(source.text, position, whole.end):
        position = match.end()
        if match["jinja"] or match["citation"] in links:
            continue
        try:
            found = _references(match, source) if match["references"] else _pieces(match, whole, report)
        except Fault as fault:
            report.add(fault.at(source.span(*match.span())))
            found = [Comment(source.span(match.start(), whole.end))]
        for piece in found:
            pieces += [JinjaText(source.span(text_start, piece.span.start)), piece]
            text_start = position = piece.span.end
        if not found:
            position = match.start() + 2
    return [*pieces, JinjaText(source.span(text_start, whole.end))]


def _pieces(match: re.Match[str], whole: Span, report: Report) -> list[Piece]:
    """Nothing, if it only looked like a formula."""
    for form in ("rounded", "squared", "spaced"):
        if match[form]:
            span, latex = whole.source.span(*match.span()), whole.source.span(*match.span(form))
            return [Mathematics(span, latex, form == "squared")] if _is_formula(form, span, latex) else []
    return [_piece(match, whole, report)]


def _is_formula(form: str, span: Span, latex: Span) -> bool:
    """`\\[1\\]` is how Markdown escapes brackets, and a dollar may be a price."""
    text = latex.text.strip()
    has_command = bool(re.search(r"\\[A-Za-z]|[_^]\{", text))
    if form == "squared":
        before = span.source.text[span.start - span.column + 1 : span.start]
        has_own_lines = not before.strip(" \t>") and latex.text.lstrip(" ").startswith("\n")
        has_sign = re.search(r"[=+^]", text) and not re.search("[А-я]", text)
        return has_command or has_own_lines or bool(has_sign)
    has_prose = re.search(r"[^\W\d]{3} +[^\W\d]{2}|^\||\|$", text)
    has_script = re.search(r"\w[_^]\w|=", text) and not has_prose
    return has_command or bool(
        has_script or (re.search(r"\w", text) and not (has_prose or _WORD.search(text)))
    )


def _references(match: re.Match[str], source: Source) -> list[Piece]:
    """Brackets around them only group them, as in pandoc-crossref and Quarto."""
    found = list(REFERENCE.finditer(source.text, *match.span()))
    is_grouped = match["references"][0] in "[{"
    start = match.start() + int(is_grouped)
    has_own_word = source.text[start].isalpha()
    pieces: list[Piece] = [Comment(source.span(match.start(), start if has_own_word else found[0].start()))]
    for item in found:
        has_word = (item["joint"] == "-" or match["references"].startswith(("[", "{+"))) and not item["bare"]
        is_first = item is found[0] and not has_own_word
        pieces.append(
            Reference(source.span(*item.span()), item["kind"].lower(), item["name"], has_word and is_first)
        )
    return [*pieces, Comment(source.span(found[-1].end(), match.end()))] if is_grouped else pieces[1:]


def _piece(match: re.Match[str], whole: Span, report: Report) -> Piece:
    source = whole.source
    span = source.span(*match.span())
    if match["fence"]:
        return _fenced(match, whole, report)
    if match["quotes"]:
        hint = "open it with ```calc and close it with ```: the backtick is on the key left of 1, in the Latin layout"
        raise Fault("a calc block stands between backticks, not quotation marks", hint)
    if match["comment"] or match["aside"]:
        end = match.end() if match["aside"] else source.text.find("-->", match.end(), whole.end) + 3
        if end < match.end():
            raise Fault("the comment is not closed", "end it with `-->`")
        is_alone = source.text.startswith("\n", end) and span.column == 1
        return Comment(source.span(match.start(), end + 1 if is_alone else end))
    if match["shortcode"] is not None:
        words = tuple(word.strip("\"'") for word in re.findall(r"\"[^\"]*\"|\S+", match["shortcode"]))
        return Included(span, words[1]) if words[:1] == ("include",) and words[1:] else Shortcode(span, words)
    if match["embedded"]:
        return Included(
            span, match["embedded"].strip() + ("" if match["embedded"].endswith(".md") else ".md")
        )
    if match["picture"]:
        return PictureStart(span)
    if match["environment"]:
        return Mathematics(span, span, is_display=True)
    if match["definition"]:
        span = source.span(match.start(), _end_of_definition(source.text, match.start(), whole.end))
        return Mathematics(span, span, is_display=True)
    if form := next((form for form in ("display", "inline", "ticked") if match[form]), None):
        label = match["label"] and re.sub("^eq[:-]", "", match["label"])
        return Mathematics(span, source.span(*match.span(form)), form == "display", label)
    if match["command"] or match["bookdown"]:
        return _in_words_of_tex(match, span)
    if match["citation"]:
        parts = source.text[match.end("prefix") if match["prefix"] else match.start() + 1 : match.end() - 1]
        cited = citation(span, [re.sub(r"^[^@,]*@", "", part) for part in " ".join(parts.split()).split(";")])
        return replace(cited, prefix=(match["prefix"] or "").strip())
    if match["key"]:
        return Citation(span, ((match["key"], match["place"] or ""),), names_author=True)
    return Verbatim(span, is_code=not match["var"])


def _in_words_of_tex(match: re.Match[str], span: Span) -> Piece:
    command = match["command"] or "ref"
    if "cite" not in command:
        label, has_word = match["keys"] or match["bookdown"], command not in ("ref", "eqref")
        return Reference(
            span, "", label, has_word, None if has_word or match["bookdown"] else command == "eqref"
        )
    *others, last = map(str.strip, match["keys"].split(","))
    keys = (*((key, "") for key in others), (last, (match["locator"] or "").replace("~", "\u00a0")))
    return Citation(span, keys)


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
    quote = ">" if ">" in match["indent"] else ""
    closing = re.compile(rf"^[ \t{quote}]*{ticks}{ticks[0]}*[ \t]*$", re.MULTILINE).search(
        source.text, match.end(), whole.end
    )
    reopened = re.compile(rf"^[ \t]*{ticks}\s*calc\b", re.MULTILINE).search(
        source.text, match.end(), whole.end
    )
    if closing is None or (reopened and reopened.start() < closing.start()):
        raise Fault("the block is not closed", f"end it with a line of {ticks}")
    is_in_line = bool(match["indent"].strip())
    span = source.span(match.start("ticks") if is_in_line else match.start(), closing.end())
    code = source.span(match.end() + 1, closing.start())
    if match["info"].strip() in ("math", "{math}"):
        return Mathematics(source.span(match.start("ticks"), closing.end()), code, is_display=True)
    if quote or not re.match(r"\s*\{?\.?[cс][aа]l[cс]\b", match["info"], re.IGNORECASE):
        return Verbatim(span)
    info = _CALC_INFO.fullmatch(source.text, *match.span("info"))
    if info is None:
        hint = "write `calc` in small Latin letters; a label and a caption may follow: `calc {#tbl:data} # Caption`"
        report.add(
            Fault("cannot read the opening of this block", hint, span=source.span(*match.span("info")))
        )
    caption = source.span(*info.span(2)) if info and info[2] else None
    indent = re.sub(r"\S", " ", match["indent"])
    return Calc(span, parse_block(code, report), code, indent, info[1] if info else None, caption)
