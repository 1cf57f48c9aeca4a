"""Inlines as LaTeX. Every character of text is escaped here, and nowhere else."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import assert_never

from reportgen.diagnostics import NOWHERE, Span
from reportgen.document import tree
from reportgen.export.latex.formulas import XelatexWriter
from reportgen.layout.fonts import Fonts
from reportgen.layout.glyphs import needs_fallback, script_runs
from reportgen.layout.setter import BREAK_HERE, KEPT_WHOLE
from reportgen.mathematics.tree import Formula
from reportgen.system.cache import remembered

_ESCAPES = {sign: "\\" + sign for sign in "{}$&#_%"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "\u00a0": "~",
    "\u202f": r"\,",
    "\u00ad": r"\-",
    BREAK_HERE: r"\penalty500{}",
}
_STYLES = {
    "emphasis": r"\emph",
    "strong": r"\textbf",
    "code": r"\texttt",
    "framed": r"\rgframed",
    "raised": r"\textsuperscript",
    "lowered": r"\textsubscript",
    "underlined": r"\underline",
}
_URL_SAFE = re.compile(r"[^A-Za-z0-9\-._:/?@!*+,;=()%#&]")


@dataclass(frozen=True)
class InlineWriter:
    fonts: Fonts
    clause_width: float = 0

    @remembered
    def text(self, text: str) -> str:
        runs = (("".join(map(self._character, part)), place) for part, place in script_runs(text))
        return "".join(rf"\text{place}script{{{part}}}" if place else part for part, place in runs)

    def _character(self, character: str) -> str:
        if character in _ESCAPES:
            return _ESCAPES[character]
        if character.isspace():
            return " "
        if unicodedata.category(character) in ("Cf", "Cc"):
            return ""
        return rf"{{\rgfallback {character}}}" if needs_fallback(character, self.fonts) else character

    @remembered
    def math(self, formula: Formula) -> str:
        return XelatexWriter(self.text).formula(formula)

    def inlines(self, inlines: Sequence[tree.Inline]) -> str:
        return "".join(map(self._inline, inlines))

    def reference(self, reference: tree.Reference) -> str:
        assert reference.target
        return rf"\hyperlink{{{reference.target.anchor}}}{{{self.text(reference.text)}}}"

    def raw_parts(self, content: Sequence[tree.Inline]) -> Iterator[tuple[str, Span]]:
        """The author's TeX with our values in it, which must hold in text and in mathematics alike."""
        for item in content:
            if isinstance(item, tree.Raw):
                yield item.latex, item.span
            elif isinstance(item, tree.Math):
                yield rf"\ensuremath{{{self.math(item.formula)}}}", NOWHERE
            else:
                yield rf"\text{{{self._inline(item)}}}", NOWHERE

    def _inline(self, inline: tree.Inline) -> str:
        match inline:
            case tree.Fingerprint():
                return r"\rgfingerprint{}"
            case tree.Text():
                parts = enumerate(map(self.text, KEPT_WHOLE.split(inline.text)))
                return "".join(rf"\mbox{{{part}}}" if i % 2 and "-" in part else part for i, part in parts)
            case tree.Math():
                return rf"\({self.math(inline.formula)}\)"
            case tree.Styled():
                return f"{_STYLES[inline.style]}{{{self.inlines(inline.content)}}}"
            case tree.Link():
                url = _URL_SAFE.sub(
                    lambda sign: "".join(f"%{byte:02X}" for byte in sign.group().encode()), inline.url
                )
                url = re.sub("[%#&]", r"\\\g<0>", url)
                return rf"\href{{{url}}}{{{self.inlines(inline.content)}}}"
            case tree.Reference():
                return self.reference(inline)
            case tree.Raw():
                return inline.latex
            case tree.Footnote():
                return rf"\rgfootnote{{{self.inlines(inline.content)}}}"
            case tree.MarginNote():
                return rf"\rgmargin{{{self.clause_width:g}}}{{{self.text(inline.text)}}}"
            case tree.LineBreak():
                return r"\rgbreak "
            case tree.PageNumber():
                return r"\thepage{}" if inline.of == "page" else r"\rgpages{}"
            case _:
                assert_never(inline)
