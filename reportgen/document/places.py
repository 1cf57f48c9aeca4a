"""Where a piece of the narrated text was typed, and the warnings that are given once for a whole note."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field

from reportgen.diagnostics import NOWHERE, Fault, Report, Span, nearest
from reportgen.parse.markdown.attributes import Attributes
from reportgen.parse.prose import MARK
from reportgen.project.load import Project

# They say nothing about a page, or what the template does anyway.
_HARMLESS = frozenset(
    """alt fig-alt title name lang dir role loading target rel markdown open border fig-align fig-pos align text-align
    fig-env fig-scap short-caption lightbox unlisted nocase collapse icon appearance width height max-width display
    margin src data-at""".split()
)


@dataclass
class Places:
    project: Project
    report: Report
    _said: set[str] = field(default_factory=set)
    _asked: Counter[str] = field(default_factory=Counter)

    def of(self, text: str) -> Span:
        """The best position for a fault found after Jinja has run."""
        lines = [line.strip() for line in re.split(MARK.pattern + "|\n", text)[::2] if line]
        # A macro or a value may have changed a line, but hardly each of its words.
        words = re.findall(r"\\?\w{3,}", " ".join(lines))
        pieces = [*sorted(lines, key=len, reverse=True), *sorted(words, key=len, reverse=True)]
        project = self.project
        found = (project.body.find(piece) or project.files.locate(piece) for piece in pieces if piece)
        return next(filter(None, found), NOWHERE)

    def of_label(self, name: str) -> Span:
        """Each time that one is asked for, the next place that defines it."""
        body, self._asked[name] = self.project.body, self._asked[name] + 1
        found = list(re.compile(rf"#{re.escape(name)}(?![\w-])").finditer(body.source.text, body.start))
        return body.source.span(*found[: self._asked[name]][-1].span()) if found else self.of(name)

    def warn(self, typed: str | Span, message: str, hint: str) -> None:
        """At its first place only: a habit of another program would otherwise bury every other message."""
        if message not in self._said:
            self._said.add(message)
            span = typed if isinstance(typed, Span) else self.of(typed)
            self.report.add(Fault(message, hint, span=span), "warning")

    def warn_of_unused(self, attributes: Attributes, used: Collection[str]) -> None:
        words = [*attributes.classes, *attributes.values]
        for word in (word for word in words if word not in used and word not in _HARMLESS):
            match = nearest(word, used)
            hint = f"did you mean `{match}`?" if match else "the template decides the look; you may remove it"
            self.warn(attributes.typed or word, f"`{word}` has no meaning on the page", hint)
