"""Block rules: fenced divisions, lists with other markers, definitions, lines, indented code and TeX."""

from __future__ import annotations

import re
import textwrap
from itertools import takewhile

from markdown_it.rules_block import StateBlock

from reportgen.parse.markdown.attributes import BRACES, Attributes, in_braces
from reportgen.parse.markdown.lines import (
    add_blocks,
    add_paragraph,
    element,
    line_at,
    lines_from,
    starts_block,
)
from reportgen.parse.prose import MARK

_DIVISION = re.compile(r"\s*:{3,}\s*(?P<said>.*?)[\s:]*")
_FENCE = re.compile(r"\s*(`{3,}|~{3,})")
_ADMONITION = re.compile(r'\s*(?:!!!|\?\?\?\+?) +(\w+)(?: +"(.*)")?')
_LETTER = r"(?:[a-zа-яіїєґ]|[ivx]{2,4})"
_MARKER = re.compile(
    rf"(?P<indent> *)(?:(?P<counted>#[.)]|\(@[\w-]*\))|"
    rf"(?P<own>{_LETTER}\)|\((?:{_LETTER}|\d\d?)\)|[A-Z]\)|(?:[a-z]|[ivx]{{2,4}})\.|[A-Z]\.(?=  )|[•–—]))[ \t]+(?=\S)"
)
_DEFINITION = re.compile(r" {0,3}(?::|~(?=  ))[ \t]+(?=\S)")
_OPENS_TABLE = re.compile(r"\s*(?:\+[-=:]|<table|-{2,})|.*\|")
_ENVIRONMENT = re.compile(r"\s*\\begin\{([A-Za-z]+\*?)\}")
_CONTENTS = re.compile(r"\s*(?:\[TOC\]|\[\[_?TOC_?\]\]|\\tableofcontents)", re.IGNORECASE)
_NOTEBOOK_LANGUAGES = ("python", "julia", "R")
_LIKE_CODE = re.compile(r"[;{}]$|\w\(.*\)|^\s*(?:[$#>]|//|import |def |pip |sudo |git |cd |python)| --?[a-z]")


def division(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    opening = _DIVISION.fullmatch(line_at(state, start))
    if opening is None or is_silent:
        return opening is not None
    inside: list[str] = []
    depth, fence = int(bool(opening["said"])), ""
    for line in lines_from(state, start + 1, end) if depth else ():
        if ticks := _FENCE.match(line):
            fence = "" if fence and ticks[1].startswith(fence) else fence or ticks[1]
        elif not fence and (found := _DIVISION.fullmatch(line)):
            depth += 1 if found["said"] else -1
        if not depth:
            break
        inside.append(line)
    with element(state, "division", attributes=_said(opening["said"])):
        add_blocks(state, "\n".join(inside))
    state.line = start + 1 + len(inside) + int(bool(opening["said"]) and not depth)
    return True


def _said(text: str) -> Attributes:
    if BRACES.fullmatch(text):
        return in_braces(text)
    kind, title = re.split(r"[\s\[]|$", text.replace("{", "").replace("}", ""), maxsplit=1)
    return Attributes(
        classes=(kind,) if kind else (), values={"title": title.strip(" ]")} if title else {}, typed=text
    )


def admonition(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    opening = _ADMONITION.fullmatch(line_at(state, start))
    if opening is None or is_silent:
        return opening is not None
    inside = list(takewhile(lambda line: not line[:2].strip(), lines_from(state, start + 1, end)))
    attributes = Attributes(classes=(f"callout-{opening[1].lower()}",), values={"title": opening[2] or ""})
    with element(state, "division", attributes=attributes):
        add_blocks(state, "\n".join(inside))
    state.line = start + 1 + len(inside)
    return True


def _item(state: StateBlock, start: int, end: int, width: int, is_next: re.Pattern[str]) -> list[str]:
    """The lines of an item whose text starts at this column, with the blank ones after it."""
    first = line_at(state, start)
    indent = len(first) - len(first.lstrip())
    lines = [first[width:]]
    for number, line in enumerate(lines_from(state, start + 1, end), start + 1):
        own = len(line.expandtabs(4)) - len(line.expandtabs(4).lstrip())
        if (
            line
            and own < indent + 2
            and (not lines[-1] or is_next.match(line) or starts_block(state, number, end))
        ):
            break
        lines.append(line.expandtabs(4)[min(own, width) :])
    return lines


def other_list(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    """With `#.`, which is counted, or with a marker such as `а)`, which is printed as it is."""
    first = _MARKER.match(line_at(state, start))
    if first is None:
        return False
    if is_silent:
        # Elsewhere a line may start so only because the sentence was wrapped there.
        return bool(first["counted"]) or line_at(state, start - 1).endswith((":", ";")) or first["own"] == "•"
    with element(state, "ordered_list" if first["counted"] else "bullet_list"):
        marker: re.Match[str] | None = first
        while marker and bool(marker["counted"]) == bool(first["counted"]):
            lines = _item(state, start, end, marker.end(), _next_marker(marker))
            with element(state, "list_item", label="" if marker["own"] == "•" else marker["own"] or ""):
                add_blocks(state, "\n".join(lines))
            start += len(lines)
            marker = _MARKER.match(next(lines_from(state, start, end), ""))
    state.line = start
    return True


def _next_marker(marker: re.Match[str]) -> re.Pattern[str]:
    """Inside an item with a letter, a wrapped line may well start with a dash."""
    return _MARKER if marker["own"] in ("–", "—") else re.compile(rf"(?! *[–—]){_MARKER.pattern}")


def definition(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    at = start + 2 if start + 1 < end and state.isEmpty(start + 1) else start + 1
    if not _is_definition(state, at, end):
        return False
    if is_silent:
        return True
    with element(state, "term"):
        add_paragraph(state, line_at(state, start))
    while marker := _is_definition(state, at, end):
        lines = _item(state, at, end, marker.end(), _DEFINITION)
        with element(state, "blockquote"):
            add_blocks(state, "\n".join(lines))
        at += len(lines)
    state.line = at
    return True


def _is_definition(state: StateBlock, at: int, end: int) -> re.Match[str] | None:
    """Before a table, a colon opens its caption."""
    marker = _DEFINITION.match(next(lines_from(state, at, end), ""))
    if marker is None:
        return None
    ahead = [*lines_from(state, at + 1, min(at + 8, end)), ""]
    after = [line for line in ahead[ahead.index("") :] if line][:2]
    return None if any(map(_OPENS_TABLE.match, [ahead[0], *after])) else marker


def line_block(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    lines = list(takewhile(re.compile(r"\|(?: [^|]*)?").fullmatch, lines_from(state, start, end)))
    if len(lines) < 2 or is_silent:
        return len(lines) >= 2
    add_paragraph(state, "<br>".join(line[2:] for line in lines))
    state.line = start + len(lines)
    return True


def indented_code(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    """Only if it looks like a program: an indented paragraph is far more often pasted from Word."""
    if state.sCount[start] - state.blkIndent < 4:
        return False
    lines = list(takewhile(lambda line: not line.expandtabs(4)[:4].strip(), lines_from(state, start, end)))
    code = textwrap.dedent("\n".join(lines).expandtabs(4)).strip("\n")
    first = code.partition("\n\n")[0].split("\n")
    is_prose = (
        MARK.search(code)
        or re.match(r"[-*+|<!:]|\d+[.)] |#+ [A-ZА-ЯІЇЄ]|[^\x00-\x7f]", code)
        or first[-1].endswith(".")
    )
    # A notebook that is saved as Markdown has the output of its cells so.
    is_in_notebook = any(token.info in _NOTEBOOK_LANGUAGES for token in state.tokens)
    if is_prose or not (is_in_notebook or any(map(_LIKE_CODE.search, first))):
        return False
    if not is_silent:
        state.push("fence", "code", 0).content = code
        state.line = start + len(lines)
    return True


def tex_environment(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    opening = _ENVIRONMENT.match(line_at(state, start))
    if opening is None or state.src.find(rf"\end{{{opening[1]}}}", state.bMarks[start]) < 0:
        return False
    lines: list[str] = []
    depth = 0
    for line in lines_from(state, start, end):
        lines.append(line)
        depth += line.count(rf"\begin{{{opening[1]}}}") - line.count(rf"\end{{{opening[1]}}}")
        if depth <= 0:
            break
    if depth <= 0 and not is_silent:
        state.push("tex", "", 0).content = "\n".join(lines)
        state.line = start + len(lines)
    return depth <= 0


def contents(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    is_contents = bool(_CONTENTS.fullmatch(line_at(state, start)))
    if is_contents and not is_silent:
        state.push("contents", "", 0)
        state.line = start + 1
    return is_contents
