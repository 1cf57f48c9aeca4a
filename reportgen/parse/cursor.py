"""Reads one logical line a token at a time. Units depend on context, so there is no token list."""

import re
from functools import cache

from reportgen.diagnostics import Fault, Span
from reportgen.units.spelling import SUPERSCRIPTS

NAME = re.compile(rf"[^\W\d{SUPERSCRIPTS}][^\W{SUPERSCRIPTS}]*")
# A comment inside brackets runs to its line's end and is skipped; the last one is the description.
_SPACE = re.compile(r"(?:\s+|#[^\n]*\n)*")


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern)


class Cursor:
    def __init__(self, span: Span) -> None:
        self.source = span.source
        self.position = span.start
        self.end = span.end
        self._skipped = (-1, -1)

    def peek(self, pattern: re.Pattern[str] | str) -> re.Match[str] | None:
        # A dozen patterns are tried at each position, so the space there is skipped once.
        if self._skipped[0] != self.position:
            space = _SPACE.match(self.source.text, self.position, self.end)
            self._skipped = (self.position, space.end() if space else self.position)
        compiled = _compiled(pattern) if isinstance(pattern, str) else pattern
        return compiled.match(self.source.text, self._skipped[1], self.end)

    def take(self, pattern: re.Pattern[str] | str) -> Span | None:
        match = self.peek(pattern)
        if match is None:
            return None
        self.position = match.end()
        return self.source.span(*match.span())

    def take_word(self, word: str) -> Span | None:
        return self.take(rf"{word}\b")

    def expect(self, pattern: re.Pattern[str] | str, wanted: str, hint: str) -> Span:
        span = self.take(pattern)
        if span is None:
            raise self.unexpected(wanted, hint)
        return span

    @property
    def at_end(self) -> bool:
        return self.peek(r"#|\Z") is not None

    def since(self, start: Span) -> Span:
        return self.source.span(start.start, self.position)

    def unexpected(self, wanted: str, hint: str) -> Fault:
        token = self.peek(r"->|\w+|[^#]")
        if token is None:
            span = self.source.span(self.position, self.position + 1)
            return Fault(f"expected {wanted}, but the line ends", hint, span=span)
        return Fault(
            f"expected {wanted}, found `{token.group()}`", hint, span=self.source.span(*token.span())
        )
