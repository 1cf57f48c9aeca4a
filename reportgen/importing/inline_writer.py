"""Writes a run of inlines as Markdown."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import assert_never
from urllib.parse import quote

from reportgen.importing import tree
from reportgen.importing.escaping import as_code, escaped, joined
from reportgen.importing.losses import Lost, Marks
from reportgen.importing.tree import Inline, Style, Text

# From the outermost: each style's sign, and its tag for where Markdown would not see the sign.
_FORMS: dict[Style, tuple[str, str]] = {
    "bold": ("**", "b"),
    "italic": ("*", "i"),
    "underlined": ("", "u"),
    "struck": ("", "s"),
    "raised": ("^", "sup"),
    "lowered": ("~", "sub"),
}


@dataclass
class InlineWriter:
    marks: Marks
    footnotes: list[tree.Footnote] = field(default_factory=list)

    def line(self, content: Sequence[Inline], is_bracketed: bool = False) -> str:
        """A line break is left as it is, for the caller to write."""
        return self._run(tree.stripped(_evenly_spaced(content)), is_bracketed)

    def _run(self, content: Sequence[Inline], is_bracketed: bool) -> str:
        items = tree.merged(content)
        written, position = "", 0
        while position < len(items):
            item, end = items[position], position + 1
            style = next((style for style in _FORMS if _has(item, style)), None)
            if style:
                while end < len(items) and _has(items[end], style):
                    end += 1
            after = tree.plain(items[end : end + 1])[:2]
            if style:
                written += self._styled(items[position:end], style, written[-1:], after, is_bracketed)
            else:
                written = joined(written, self._inline(item, written[-1:], after, is_bracketed))
            position = end
        return written

    def _styled(self, items: list[Inline], style: Style, before: str, after: str, is_bracketed: bool) -> str:
        bare = [replace(i, styles=i.styles - {style}) if isinstance(i, Text) else i for i in items]
        whole = self._run(bare, is_bracketed)
        inner = whole.strip()
        lead, tail = whole[: len(whole) - len(whole.lstrip())], whole[len(whole.rstrip()) :]
        is_script = style in ("raised", "lowered")
        if not inner or (style in ("bold", "italic") and not re.search(r"\w", inner)):
            return whole
        sign, tag = _FORMS[style]
        around = (lead or before)[-1:] + (tail or after)[:1]
        if is_script:
            is_seen = inner.isalnum() and len(inner) < 9 and before.isalpha() and not lead
            is_seen = is_seen and not re.match(rf"[\w(^~{{+−{tree.OBJECT}-]", tail or after)
        else:
            is_seen = bool(sign) and not re.search(rf"[\w*~&{tree.OBJECT}]", around) and "\n" not in inner
        return f"{lead}{sign}{inner}{sign}{tail}" if is_seen else f"{lead}<{tag}>{inner}</{tag}>{tail}"

    def _inline(self, item: Inline, before: str, after: str, is_bracketed: bool) -> str:
        match item:
            case Text():
                return _text(item, is_bracketed)
            case tree.Formula():
                # A dollar sign before a digit is read as money.
                return f"\\({item.latex}\\)" if after[:1].isdigit() or before == "$" else f"${item.latex}$"
            case tree.Picture():
                return picture(item)
            case tree.Footnote():
                self.footnotes.append(item)
                return f"[^{len(self.footnotes)}]"
            case tree.Reference():
                is_touched = re.match(r"[\w/]", before) or re.match(r"[-.:]?\w|\(\)", after)
                return f"[-@{item.target.label}]" if is_touched else f"@{item.target.label}"
            case tree.Citation():
                locator = item.locator and f", {escaped(item.locator).replace(';', ',')}"
                return f"[{'; '.join(f'@{key}' for key in item.keys)}{locator}]"
            case Lost():
                return self.marks.mark(item)
            case _:
                assert_never(item)


def picture(item: tree.Picture, caption: str = "", label: str = "") -> str:
    attributes = " ".join(filter(None, (label and f"#{label}", item.size)))
    return f"![{caption}]({address(item.name)})" + (attributes and f"{{{attributes}}}")


def address(name: str) -> str:
    return re.sub(r"[\s()<>{}\[\]$%#?@`\\|\"'&]", lambda found: quote(found[0]), name)


def _has(item: Inline, style: Style) -> bool:
    return isinstance(item, Text) and style in item.styles


def _text(item: Text, is_bracketed: bool) -> str:
    core = item.text.strip()
    if not core:
        return item.text
    if "code" in item.styles:
        written = "\n".join(line and as_code(line) for line in core.split("\n"))
    else:
        written = escaped(core, is_bracketed or bool(item.link))
    if item.link:
        url = re.sub(r"[\s()<>{}$`\\|\"]", lambda found: quote(found[0]), item.link)
        written = f"<{url}>" if core == url else f"[{written}]({url})"
    return item.text.replace(core, written, 1)


def _evenly_spaced(content: Sequence[Inline]) -> list[Inline]:
    """People place text with tabs and rows of spaces."""
    spaced: list[Inline] = []
    for item in tree.merged(content):
        if isinstance(item, Text):
            text = re.sub(r"\s*\n\s*", "\n", re.sub(r"[^\S\n]{2,}|\t", " ", item.text))
            follows_space = tree.plain(spaced[-1:]).endswith((" ", "\n"))
            item = replace(item, text=text.lstrip(" ") if follows_space else text)
        spaced += tree.merged([item])
    return spaced
