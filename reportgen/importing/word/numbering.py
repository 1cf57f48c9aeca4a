"""The numbers and bullets that Word puts before paragraphs. The file holds only the rules for counting them."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

from reportgen.importing.word.package import child, value, whole
from reportgen.importing.word.styles import Properties, Styles

BULLET = "–"
_LATIN, _CYRILLIC = "abcdefghijklmnopqrstuvwxyz", "абвгдежзиклмнопрстуфхцчшщыэюя"
_ROMAN = {"c": 100, "xc": 90, "l": 50, "xl": 40, "x": 10, "ix": 9, "v": 5, "iv": 4, "i": 1}
_MOST_COUNTED = 399


class Numbering:
    def __init__(self, root: Element, styles: Styles) -> None:
        self._styles = styles
        self._lists = {item.get("numId"): item for item in root.findall("num")}
        self._rules = {item.get("abstractNumId"): item for item in root.findall("abstractNum")}
        self._counts: dict[Element, dict[int, int]] = {}
        self._begun: set[tuple[Element, int]] = set()

    def next(self, properties: Properties, style: str) -> tuple[str, int]:
        """The paragraph's marker, and its indent in twentieths of a point."""
        own = self._lists.get(properties.value("numPr", "numId"))
        rules = self._rules_of(own)
        if own is None or rules is None:
            return "", 0
        levels = {whole(level.get("ilvl")): level for level in (*rules.iter("lvl"), *own.iter("lvl"))}
        by_style = next((depth for depth, level in levels.items() if value(level, "pStyle") == style), 0)
        depth = whole(properties.value("numPr", "ilvl"), by_style)
        if depth not in levels:
            return "", 0
        counts = self._counts.setdefault(rules, {})
        starts = {depth: whole(value(level, "start"), 1) for depth, level in levels.items()}
        counts[depth] = counts.get(depth, starts[depth] - 1) + 1
        for override in own.findall("lvlOverride") if (own, depth) not in self._begun else ():
            if whole(override.get("ilvl")) == depth:
                counts[depth] = whole(value(override, "startOverride"), counts[depth])
        self._begun.add((own, depth))
        for other in starts:
            if other > depth:
                counts.pop(other, None)
            else:
                counts.setdefault(other, starts[other])

        def shown(found: re.Match[str]) -> str:
            place = int(found[1]) - 1
            form = value(levels.get(place), "numFmt") if child(levels[depth], "isLgl") is None else None
            return spelt(counts.get(place, 1), form or "decimal")

        is_bullet = value(levels[depth], "numFmt") == "bullet"
        marker = BULLET if is_bullet else re.sub(r"%([1-9])", shown, value(levels[depth], "lvlText") or "")
        indent = child(levels[depth], "pPr", "ind")
        return marker.strip(), depth * 10_000 + (0 if indent is None else whole(indent.get("left")))

    def _rules_of(self, own: Element | None) -> Element | None:
        rules = self._rules.get(value(own, "abstractNumId"))
        for style in self._styles.chain(value(rules, "numStyleLink")):
            return self._rules.get(
                value(self._lists.get(value(style, "pPr", "numPr", "numId")), "abstractNumId")
            )
        return rules


def spelt(count: int, form: str) -> str:
    if form == "none":
        return ""
    if not 0 < count <= _MOST_COUNTED:
        return str(count)
    if form.endswith("Roman"):
        text = ""
        for letters, size in _ROMAN.items():
            times, count = divmod(count, size)
            text += letters * times
    elif form.endswith("Letter") or form.startswith("russian"):
        alphabet = _CYRILLIC if form.startswith("russian") else _LATIN
        rounds, position = divmod(count - 1, len(alphabet))
        text = alphabet[position] * (rounds + 1)
    else:
        return str(count)
    return text.upper() if "upper" in form.lower() else text
