"""Citations, and the list of sources in the order of their first mention."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

from reportgen.diagnostics import Fault, Report, Span, suggest
from reportgen.document import tree
from reportgen.document.text import joined
from reportgen.document.tree import Inline, Target, Text
from reportgen.parse.prose import Citation
from reportgen.printing.notation import NBSP
from reportgen.project.bibliography import Work, read_bibliography, read_named
from reportgen.project.load import Project
from reportgen.project.locale import Locale

_PARTS = re.compile(r"<([^<>]*)>|([^<>]+)")
_FIELD = re.compile(r"(\*?)\{(\w+)\}\1")


@dataclass
class Citations:
    project: Project
    locale: Locale
    report: Report
    _targets: dict[str, Target] = field(default_factory=dict)

    @cached_property
    def _works(self) -> dict[str, Work]:
        return read_bibliography(self.project.files)

    def knows(self, key: str) -> bool:
        return key in self._works

    def add(self, key: str, text: str, span: Span) -> None:
        """A source that the note itself describes. It is listed even if the text never cites it."""
        self._works[key] = Work("book", {"text": text}, span)
        self._targets[key] = Target("source")

    def add_file(self, name: str, span: Span) -> None:
        """A file of sources that the note names, with or without its `.bib`. Call it before `cite`."""
        try:
            self._works.update(read_named(self.project.files, name))
        except Fault as fault:
            self.report.add(fault.at(span), "warning")

    def cite(self, citation: Citation) -> list[Inline]:
        parts: list[list[Inline]] = []
        for key, locator in citation.keys:
            if key not in self._works:
                hint = suggest(key, self._works, "describe it in sources.yaml or in a .bib file")
                raise Fault(f"there is no source `{key}`", hint, span=citation.span)
            target = self._targets.setdefault(key, Target("source"))
            parts.append([tree.Reference(target), Text(f", {locator}" if locator else "")])
        has_locators = any(locator for _, locator in citation.keys)
        return [Text("["), *joined(parts, "; " if has_locators else f",{NBSP}"), Text("]")]

    def listing(self, blocks: list[tree.Block]) -> list[tree.Block]:
        """Number the cited sources as the reader meets them, and list them."""
        inlines = (inline for block in tree.walk_blocks(blocks) for inline in tree.inlines_of(block))
        met = [inline.target for inline in inlines if isinstance(inline, tree.Reference)]
        keys = {target: key for key, target in self._targets.items()}
        entries: list[tree.Block] = []
        for number, target in enumerate((t for t in dict.fromkeys([*met, *keys]) if t and t in keys), 1):
            target.number, target.anchor = str(number), f"source-{number}"
            entries.append(
                tree.Paragraph(
                    [Text(f"{number}.{NBSP}"), *self._described(self._works[keys[target]])], target=target
                )
            )
        return entries

    def _described(self, work: Work) -> list[Inline]:
        if work.fields.get("text"):
            return [Text(work.fields["text"])]
        if not work.fields.get("title"):
            raise Fault("the source has no title", "add `title`", span=work.span)
        content: list[Inline] = []
        tail = ""
        for optional, required in _PARTS.findall(self.locale[f"source_{work.kind}"]):
            pattern = optional or required
            if all(work.fields.get(name) for _, name in _FIELD.findall(pattern)):
                literals = _FIELD.split(pattern)
                for position in range(0, len(literals), 3):
                    tail = _append_literal(content, tail, literals[position])
                    if position + 2 < len(literals):
                        name = literals[position + 2]
                        text = _tidied(name, work.fields[name])
                        content.append(_styled(name, text, is_italic=bool(literals[position + 1])))
                        tail = (
                            ""
                            if name == "authors" and not literals[position + 3].startswith(".")
                            else text[-1]
                        )
        return content


def _append_literal(content: list[Inline], tail: str, literal: str) -> str:
    """Where a part is dropped, the signs on both sides of it must not pile up."""
    if tail in (".", "?", "!"):
        literal = re.sub(r"^ ?[.,:]", "", literal)
    elif tail == "," and literal.startswith(".") and isinstance(content[-1], Text):
        content[-1] = Text(content[-1].text[:-1])
    content += [Text(re.sub(r" (?=:|с\.|pp\.$)|(?<=№) |(?<=С\.) $", NBSP, literal))] * bool(literal)
    return literal[-1:] or tail


def _tidied(name: str, text: str) -> str:
    if name == "accessed":
        return re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\3.\2.\1", text)
    if name == "authors":
        return re.sub(r"(?<!,) (?=\w\.)", NBSP, text)
    return re.sub(r"(?<=\d)\s*-+\s*(?=\d)", "–", text) if name == "pages" else text


def _styled(name: str, text: str, is_italic: bool) -> Inline:
    if name == "url" and text.startswith(("http://", "https://")):
        return tree.Link(text, [Text(text)])
    return tree.Styled("emphasis", [Text(text)]) if is_italic else Text(text)
