"""HTML's block elements, as the tokens of their Markdown twins. The text between the tags is Markdown again."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile

from markdown_it.rules_block import StateBlock

from reportgen.parse.markdown import tags
from reportgen.parse.markdown.attributes import Attributes, in_tag
from reportgen.parse.markdown.lines import (
    MOST_NESTING,
    TooDeep,
    add_blocks,
    add_inline,
    element,
    line_at,
    lines_from,
)

_CODE_OR_TAG = re.compile(
    rf"(?<![\\`])(?P<ticks>`+)[^`\n][^\n]*?(?P=ticks)|{tags.TAG.pattern}", re.IGNORECASE | re.DOTALL
)
_EMPTY_TAG = re.compile(rf"<(?:{'|'.join(sorted(tags.EMPTY))})\b", re.IGNORECASE)
_CELLS = ("td", "th")
# HTML lets an author leave out the closing tag of these, before any of those.
_ENDED_BY = {
    "p": tags.BLOCKS,
    "li": ("li",),
    "dt": ("dt", "dd"),
    "dd": ("dt", "dd"),
    "colgroup": tags.TABLE_PARTS - {"col"},
    **dict.fromkeys(_CELLS, tags.TABLE_PARTS),
    "tr": ("tr", "thead", "tbody", "tfoot"),
    **dict.fromkeys(("thead", "tbody"), ("tbody", "tfoot")),
}
_KINDS = {"blockquote": "blockquote", "dt": "term", "summary": "term", "figcaption": "caption"}


@dataclass(eq=False)
class _Element:
    name: str
    attributes: Attributes = field(default_factory=Attributes)
    parts: list[_Element | str] = field(default_factory=list)

    def within(self, *names: str) -> Iterator[_Element]:
        return (part for part in self.parts if isinstance(part, _Element) and part.name in names)

    @property
    def text(self) -> str:
        return "".join(part if isinstance(part, str) else part.text for part in self.parts)


def html_block(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    opening = re.match(
        r"</?([a-z][a-z0-9]*)(?![\w-])|<!doctype", line_at(state, start).lstrip(), re.IGNORECASE
    )
    name = (opening[1] or "html").lower() if opening else ""
    if name not in tags.BLOCKS and name not in tags.UNPRINTABLE:
        return False
    text = "\n".join(takewhile(bool, lines_from(state, start, end)))
    # Most elements end before the first empty line, and the rest of a long note need not be joined for them.
    is_closed = 2 * text.count("</") >= text.count("<") - len(_EMPTY_TAG.findall(text))
    if not is_closed and state.src.find("</", state.bMarks[start]) >= 0:
        text = "\n".join(lines_from(state, start, end))
    first = re.match(r"\s*<![^>]*>", text) or tags.TAG.match(text, text.find("<"))
    if first is None or is_silent:
        return first is not None
    root, stop = _read(text, first.end() if first[0].lstrip().startswith("<!") else 0)
    _add_parts(state, root)
    state.line = start + text.count("\n", 0, stop) + 1
    return True


def _read(text: str, position: int) -> tuple[_Element, int]:
    """The elements up to the end of the line on which all are closed, and that place."""
    opened = [_Element("")]
    while True:
        limit = _limit(text, position, opened)
        tag = _next_tag(text, position, limit, may_overrun=len(opened) == 1)
        opened[-1].parts.append(text[position : tag.start() if tag else limit])
        if tag is None:
            return opened[0], limit
        name, position = tag["name"].lower(), tag.end()
        if tag["closes"]:
            depth = max((i for i, item in enumerate(opened) if item.name == name), default=len(opened))
            del opened[depth:]
            continue
        while name in _ENDED_BY.get(opened[-1].name, ()):
            opened.pop()
        opened[-1].parts.append(new := _Element(name, in_tag(tag["attributes"])))
        if name in tags.EMPTY or tag["alone"]:
            continue
        closing = tags.closing_tag(text, name, position, len(text))
        if closing and (name == "pre" or name in tags.UNPRINTABLE):
            new.parts, position = [text[position : closing.start()]], closing.end()
        elif name not in tags.UNPRINTABLE:
            opened.append(new)
            if closing is None:
                new.attributes = new.attributes.plus(Attributes(classes=("unclosed",)))
        if len(opened) > MOST_NESTING:
            raise TooDeep(tag[0])


def _limit(text: str, position: int, opened: list[_Element]) -> int:
    """An element that is never closed ends with its paragraph."""
    if len(opened) > 1 and "unclosed" not in opened[1].attributes.classes:
        return len(text)
    found = re.compile(r"\n[ \t]*\n" if len(opened) > 1 else r"\n").search(text, position)
    return found.start() if found else len(text)


def _next_tag(text: str, position: int, limit: int, may_overrun: bool) -> re.Match[str] | None:
    """A tag that starts before the limit may go on over several lines."""
    for found in _CODE_OR_TAG.finditer(text, position, len(text) if may_overrun else limit):
        if found.start() >= limit:
            return None
        name = (found["name"] or "").lower()
        if name in tags.BLOCKS or name in tags.UNPRINTABLE:
            return found
    return None


def _add_parts(state: StateBlock, parent: _Element) -> None:
    for part in parent.parts:
        if isinstance(part, _Element):
            _add(state, part)
        elif part.strip():
            add_blocks(state, _without_layout(part))


def _without_layout(text: str) -> str:
    """The indent of HTML's own nesting means nothing; what is indented beyond the first line keeps that."""
    first = re.search(r"(?m)^([ \t]*)\S", text)
    assert first
    indent = len(first[1]) if first.start() else 1000
    return re.sub(rf"(?m)^[ \t]{{0,{indent}}}", "", text)


def _add(state: StateBlock, item: _Element) -> None:
    name, attributes = item.name, item.attributes
    if name in tags.UNPRINTABLE:
        state.push("unprintable", "", 0).content = f"<{name}"
    elif name == "hr":
        state.push("hr", "hr", 0)
    elif name == "pre":
        code = re.sub(r"(?i)</?(?:code|span|b|i|samp|kbd|strong|em)\b[^<>]*>", "", item.text)
        state.push("fence", "code", 0).content = html.unescape(code).strip("\n")
    elif name in tags.HEADINGS:
        state.push("heading_open", name, 1).meta = {"attributes": Attributes(attributes.name)}
        add_inline(state, " ".join(item.text.split()))
        state.push("heading_close", name, -1)
    elif name in ("ul", "ol") and any(item.within("li")):
        _add_list(state, item)
    elif name == "table":
        _add_table(state, item)
    else:
        with element(state, _KINDS.get(name, "division"), attributes=_of_division(item)):
            _add_parts(state, item)


def _of_division(item: _Element) -> Attributes:
    values = (
        {**item.attributes.values, "align": "center"} if item.name == "center" else item.attributes.values
    )
    return Attributes(item.attributes.name, ("figure",) if item.name == "figure" else (), values)


def _add_list(state: StateBlock, item: _Element) -> None:
    kind, start = "ordered_list" if item.name == "ol" else "bullet_list", item.attributes.get("start")
    items: list[_Element] = []
    for part in item.parts:
        if isinstance(part, _Element) and part.name == "li":
            items.append(part)
        elif items:
            items[-1].parts.append(part)
        elif isinstance(part, _Element) or part.strip():
            items.append(_Element("li", parts=[part]))
    with element(state, kind):
        state.tokens[-1].attrs = {"start": int(start) if re.fullmatch("[0-9]{1,9}", start) else 1}
        for entry in items:
            with element(state, "list_item"):
                _add_parts(state, entry)


def _add_table(state: StateBlock, table: _Element) -> None:
    groups = [table, *table.within("thead", "tbody", "tfoot")]
    rows = [
        (row, group.name)
        for part in table.parts
        if isinstance(part, _Element)
        for group in [part if part in groups else _Element("", parts=[part])]
        for row in group.within("tr")
    ]
    # As a browser does, what stands outside every cell goes before the table.
    for holder in (*groups, *(row for row, _ in rows)):
        strays = [part for part in holder.parts if isinstance(part, str) or part.name not in tags.TABLE_PARTS]
        _add_parts(state, _Element("", parts=strays))
    rows[:0] = [(group, group.name) for group in groups if any(group.within(*_CELLS))]
    with element(state, "table", attributes=Attributes(table.attributes.name), typed="<table"):
        for caption in table.within("caption"):
            with element(state, "caption"):
                _add_parts(state, caption)
        is_head = True
        for row, group_name in rows:
            is_head = is_head and (group_name == "thead" or not any(row.within("td")))
            with element(state, "row", is_head=is_head):
                for cell in row.within(*_CELLS):
                    own = row.attributes.plus(cell.attributes)
                    spans = {"columns": _count(own.get("colspan")), "rows": _count(own.get("rowspan"))}
                    with element(state, "cell", align=own.get("text-align", "align"), **spans):
                        _add_parts(state, cell)


def _count(typed: str) -> int:
    return max(int(typed), 1) if re.fullmatch("[0-9]{1,3}", typed) else 1
