"""HTML inside a line."""

from __future__ import annotations

import re

from markdown_it.rules_inline import StateInline

from reportgen.parse.markdown import tags
from reportgen.parse.markdown.attributes import Attributes, in_tag
from reportgen.parse.markdown.inlines import add_picture, wrap

_STYLES = {
    **dict.fromkeys(("b", "strong", *tags.HEADINGS), "strong"),
    **dict.fromkeys(("i", "em", "cite", "var", "dfn"), "emphasis"),
    **dict.fromkeys(("u", "ins"), "underlined"),
    **dict.fromkeys(("s", "del", "strike"), "struck"),
    **dict.fromkeys(("code", "kbd", "tt", "samp", "pre"), "code"),
    "sup": "raised",
    "sub": "lowered",
    "mark": "marked",
}
_PLAIN = frozenset("a q span font small big abbr time label nobr picture source wbr".split())


def html_tag(state: StateInline, is_silent: bool) -> bool:
    tag = tags.TAG.match(state.src, state.pos, state.posMax)
    if tag is None:
        return False
    name = tag["name"].lower()
    is_whole = tag["closes"] or tag["alone"] or name in tags.EMPTY
    closing = None if is_whole else tags.closing_tag(state.src, name, tag.end(), state.posMax)
    is_known = name in _STYLES or name in _PLAIN or name in (*tags.BLOCKS, *tags.UNPRINTABLE, *tags.EMPTY)
    # Alone, `<b>` may be a mean value and `<input>` a name to be filled in.
    is_text = not (closing or tag["attributes"] or tag["closes"] or name in ("br", "wbr", "hr", "li"))
    if is_text or not (is_known or closing):
        return False
    if not is_silent:
        _add(state, tag, closing, is_known)
    state.pos = (closing or tag).end()
    return True


def _add(state: StateInline, tag: re.Match[str], closing: re.Match[str] | None, is_known: bool) -> None:
    name, attributes = tag["name"].lower(), in_tag(tag["attributes"])
    if name in tags.UNPRINTABLE or not is_known:
        state.push("unprintable", "", 0).content = tag[0][: len(name) + 1]
        if is_known:
            return
    if name == "img" and not tag["closes"]:
        add_picture(state, attributes.get("src"), attributes.get("data-at"), attributes)
    elif name in ("br", "hr"):
        state.push("hardbreak", "br", 0)
    elif name in tags.BLOCKS:
        state.push("own_line", "", 0).meta = {"is_item": name == "li" and not tag["closes"]}
    if closing is None:
        if name in _STYLES:
            state.push("unpaired", "", 0).content = tag[0]
        return
    inner = (tag.end(), closing.start())
    if name in _STYLES:
        wrap(state, "styled", inner, style=_STYLES[name])
    elif name == "a" and attributes.get("href"):
        state.linkLevel += 1
        wrap(state, "link", inner, address=attributes.get("href"))
        state.linkLevel -= 1
    else:
        wrap(
            state, "quoted" if name == "q" else "span", inner, attributes=Attributes(values=attributes.values)
        )
    if name in tags.BLOCKS:
        state.push("own_line", "", 0)
