"""A property of a paragraph or a run, whether it is set directly or through styles."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from reportgen.importing.word.package import child, is_on, value


@dataclass(frozen=True)
class Properties:
    layers: list[Element]  # the nearest first

    def value(self, *names: str) -> str | None:
        return next((found for layer in self.layers if (found := value(layer, *names)) is not None), None)

    def attribute(self, name: str, attribute: str) -> str | None:
        holders = (child(layer, name) for layer in self.layers)
        return next((h.get(attribute) for h in holders if h is not None and attribute in h.attrib), None)

    def is_on(self, name: str) -> bool:
        return is_on(self.value(name))


class Styles:
    def __init__(self, root: Element) -> None:
        self._styles = {style.get("styleId", ""): style for style in root.iter("style")}
        self._defaults = child(root, "docDefaults", "rPrDefault", "rPr")
        usual = (
            n for n, s in self._styles.items() if s.get("type") == "paragraph" and is_on(s.get("default"))
        )
        self._usual = next(usual, "")

    def chain(self, name: str | None) -> Iterator[Element]:
        seen = set()
        while name in self._styles and name not in seen:
            seen.add(name)
            yield self._styles[name]
            name = value(self._styles[name], "basedOn")

    def of(self, paragraph: Element) -> str:
        return value(paragraph, "pPr", "pStyle") or self._usual

    def name(self, style: str) -> str:
        return (value(self._styles.get(style), "name") or style).casefold()

    def paragraph(self, paragraph: Element) -> Properties:
        return _properties([paragraph, *self.chain(self.of(paragraph))], "pPr")

    def run(self, run: Element, paragraph_style: str) -> Properties:
        own = self.chain(value(run, "rPr", "rStyle"))
        layers = _properties([run, *own, *self.chain(paragraph_style)], "rPr").layers
        return Properties(layers if self._defaults is None else [*layers, self._defaults])

    def table(self, table: Element) -> Properties:
        return _properties([table, *self.chain(value(table, "tblPr", "tblStyle"))], "tblPr")


def _properties(holders: list[Element], name: str) -> Properties:
    return Properties([layer for holder in holders if (layer := child(holder, name)) is not None])
