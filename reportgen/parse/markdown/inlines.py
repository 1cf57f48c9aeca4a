"""Inline rules. Each is narrower than its dialect's, since `a^2+b^2` or `x==y` in an engineer's note is text."""

from __future__ import annotations

import re
from typing import Any

from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from reportgen.parse.markdown.attributes import BRACES, Attributes, in_braces

_TIMES = re.compile(r"(?<=[^\W_]|[)\ue001])\*(?=[^\W_]|[(\ue000])")
_RAISED = re.compile(
    r"\^(?!\[)((?:\\ |[^\s^])+)\^(?![\w({\ue000]|[-+−]\d.?\^)|(?<![\w)])\^(\w+)\^|\^([-−]?\d+)\^(?=[^\W\d])"
)
_LOWERED = re.compile(r"(?<=[^\W\d]|[*)\ue001])~(?![^\W\d]{3,}~\w)((?:\\ |[^\s~]){1,24})(?<!\.)~(?!~)")
_MARKED = re.compile(r"(?<![\w=])==(?![\s=])(.+?)(?<![\s=])==(?![\w=])", re.DOTALL)
_DASH = re.compile(r"(?<!-)(?:---(?![->])|(?<=\s)--(?=\s)|(?<=[\w\ue001])--(?=[\w\ue000]))")
_ADDRESS = re.compile(r"(?:(?<=\bhttp)|(?<=\bhttps))://[^\s<>\ue000]*[^\s<>\ue000.,;:!?)\]*_\"'»|]")
_EMOJI = re.compile(r"(?<![\w:]):([a-z][a-z0-9_+-]+|\+1):(?!\w)")
_WIKI = re.compile(r"(!?)\[\[(?=[^\[\]]*[^\W\d])([^\[\]|\n]+?)(?: *\\?\| *([^\[\]\n]*))?\]\](?![(\]])")
_FOOTNOTE = re.compile(r"\[\^[^\]\s]+\]")
_BLOCK_NAME = re.compile(r"(?:(?<=\s)|^)\^(?=[\w-]*[a-z])[A-Za-z0-9-]{4,}$")
_LOOSE_ADDRESS = re.compile(
    r"""\(\s*([^<>"\n]*?\.\w{3,4})(?: +=(\d*%?)x?(\d*%?))?(?: +(?:"[^"\n]*"|'[^'\n]*'))?\s*\)"""
)


def wrap(state: StateInline, kind: str, inner: tuple[int, int], **meta: Any) -> None:
    """Read a stretch of the text as the content of a new element."""
    outer = state.posMax
    state.pos, state.posMax = inner
    state.push(f"{kind}_open", "", 1).meta = meta
    state.md.inline.tokenize(state)
    state.push(f"{kind}_close", "", -1)
    state.posMax = outer


def add_picture(state: StateInline, address: str, words: str, attributes: Attributes, **meta: Any) -> None:
    children: list[Token] = []
    state.md.inline.parse(words, state.md, state.env, children)
    token = state.push("image", "img", 0)
    token.attrs, token.children, token.content = {"src": address}, children, words
    token.meta = {"attributes": attributes, **meta}


def _at(pattern: re.Pattern[str], state: StateInline) -> re.Match[str] | None:
    return pattern.match(state.src, state.pos, state.posMax)


def sign(state: StateInline, is_silent: bool) -> bool:
    """In `2*3*4` the stars multiply; CommonMark would print 234."""
    if found := _at(_TIMES, state):
        text = "*"
    elif found := _at(_DASH, state):
        text = "—" if len(found[0]) == 3 else "–"
    elif found := _at(_BLOCK_NAME, state):
        text = ""
    elif found := _at(_EMOJI, state):
        from rich.emoji import Emoji

        text = Emoji.replace(found[0])
    else:
        return False
    if not is_silent:
        state.pending += text
    state.pos = found.end()
    return True


def styled(state: StateInline, is_silent: bool) -> bool:
    for style, pattern in (("raised", _RAISED), ("lowered", _LOWERED), ("marked", _MARKED)):
        if found := _at(pattern, state):
            if not is_silent:
                wrap(state, "styled", found.span(found.lastindex or 0), style=style)
            state.pos = found.end()
            return True
    return False


def address(state: StateInline, is_silent: bool) -> bool:
    """A bare address is a link, and no sign in it is markup."""
    found = _at(_ADDRESS, state)
    scheme = re.search("https?$", state.pending)
    if found is None or scheme is None or is_silent or state.linkLevel:
        return False
    is_cut_short = found[0].count("(") > found[0].count(")") and state.src.startswith(")", found.end())
    url = scheme[0] + found[0] + (")" if is_cut_short else "")
    state.pending = state.pending[: scheme.start()]
    state.push("link_open", "a", 1).attrs = {"href": url}
    state.push("text", "", 0).content = url
    state.push("link_close", "a", -1)
    state.pos += len(url) - len(scheme[0])
    return True


def wiki_link(state: StateInline, is_silent: bool) -> bool:
    found = _at(_WIKI, state)
    if found is None:
        return False
    if not is_silent and found[1]:
        add_picture(
            state, found[2].strip(), f"|{found[3]}" if found[3] else "", Attributes(), is_by_name=True
        )
    elif not is_silent:
        token = state.push("wiki_link", "", 0)
        token.content, token.meta = (
            found[3] or found[2].rpartition("/")[2].strip("#").replace("#", " › "),
            {"to": found[2]},
        )
    state.pos = found.end()
    return True


def loose_picture(state: StateInline, is_silent: bool) -> bool:
    """CommonMark would leave `![](схема 1.png)` as text, for the space in the name."""
    if not state.src.startswith("![", state.pos):
        return False
    end = state.md.helpers.parseLinkLabel(state, state.pos + 1, False)
    found = _LOOSE_ADDRESS.match(state.src, end + 1, state.posMax) if end > 0 else None
    if found is None:
        return False
    if not is_silent:
        size = {key: value for key, value in (("width", found[2]), ("height", found[3])) if value}
        add_picture(state, found[1], state.src[state.pos + 2 : end], Attributes(values=size))
    state.pos = found.end()
    return True


def span(state: StateInline, is_silent: bool) -> bool:
    if state.src[state.pos] != "[" or "]{" not in state.src:
        return False
    end = state.md.helpers.parseLinkLabel(state, state.pos, False)
    braces = BRACES.match(state.src, end + 1, state.posMax) if end > 0 else None
    if braces is None:
        return False
    if not is_silent:
        wrap(state, "span", (state.pos + 1, end), attributes=in_braces(braces[0]))
    state.pos = braces.end()
    return True


def lost_footnote(state: StateInline, is_silent: bool) -> bool:
    """One that has its text has been taken by now."""
    found = _at(_FOOTNOTE, state)
    if found and not is_silent:
        state.push("lost_footnote", "", 0).content = found[0]
        state.pos = found.end()
    return bool(found) and not is_silent


def braces(state: StateInline, is_silent: bool) -> bool:
    """Whoever stands before them takes them; if nobody does, they are text."""
    found = _at(BRACES, state)
    if found is None:
        return False
    if not is_silent:
        token = state.push("attributes", "", 0)
        token.content, token.meta = found[0], {"attributes": in_braces(found[0])}
    state.pos = found.end()
    return True
