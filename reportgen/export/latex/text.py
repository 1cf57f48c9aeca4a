"""Inlines as LaTeX. Every character of text is escaped here, and nowhere else."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import assert_never

from reportgen.diagnostics import NOWHERE, Span
from reportgen.document import tree
from reportgen.export.latex.formulas import XelatexWriter
from reportgen.export.source import ExportedSource
from reportgen.layout.fonts import Fonts, advances
from reportgen.layout.glyphs import needs_fallback, script_runs
from reportgen.layout.setter import KEPT_WHOLE, PICTURE_DROP
from reportgen.layout.wrapping import BREAK_HERE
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
}
# These are drawn word by word, so that a line may break inside them.
_RULED = ("marked", "underlined", "struck")
_BETWEEN_WORDS = re.compile(f"([^\\S\u00a0\u202f]+|{BREAK_HERE}|(?<=\\w\\w-)(?=[^\\W\\d]))")
_URL_SAFE = re.compile(r"[^A-Za-z0-9\-._:/?@!*+,;=()%#&]")


@dataclass(frozen=True)
class InlineWriter:
    fonts: Fonts
    clause_width: float = 0
    source: ExportedSource = field(default_factory=ExportedSource, compare=False)  # takes the pictures
    rules: tuple[str, ...] = ()  # the ruled styles that the text is inside
    is_code: bool = False

    @remembered
    def text(self, text: str) -> str:
        if self.is_code:
            return "".join(map(self._character, text))
        runs = (("".join(map(self._character, part)), place) for part, place in script_runs(text))
        return "".join(rf"\text{place}script{{{part}}}" if place else part for part, place in runs)

    def _character(self, character: str) -> str:
        if character in _ESCAPES:
            return _ESCAPES[character]
        if character.isspace():
            return " "
        if unicodedata.category(character) in ("Cf", "Cc"):
            return ""
        if self.is_code and character in advances(self.fonts.code.files[0]):
            return character
        if needs_fallback(character, self.fonts):
            return rf"{{\rgfallback {character}}}"
        return rf"{{\rmfamily {character}}}" if self.is_code else character

    @remembered
    def math(self, formula: Formula) -> str:
        return XelatexWriter(self.text).formula(formula)

    def inlines(self, inlines: Sequence[tree.Inline]) -> str:
        return "".join(map(self._inline, inlines))

    def code(self, text: str) -> str:
        return rf"\texttt{{{replace(self, is_code=True).text(text)}}}"

    def picture(self, picture: tree.Picture) -> str:
        size = f"width={picture.width:.2f}mm,height={picture.height:.2f}mm"
        return rf"\includegraphics[{size}]{{{self.source.add_picture(picture)}}}"

    def _styled(self, styled: tree.Styled) -> str:
        if styled.style in _RULED:
            rules = tuple(rule for rule in _RULED if rule == styled.style or rule in self.rules)
            return replace(self, rules=rules).inlines(styled.content)
        inner = replace(self, is_code=True) if styled.style == "code" else self
        return f"{_STYLES[styled.style]}{{{inner.inlines(styled.content)}}}"

    def _ruled(self, word: str) -> str:
        for rule in reversed(self.rules):
            word = rf"\rgruled{{{rule}}}{{{word}}}"
        return word

    def _ruled_text(self, text: str) -> Iterator[str]:
        for position, part in enumerate(_BETWEEN_WORDS.split(text)):
            if position % 2:
                yield rf"\rgruledspace{{{','.join(self.rules)}}}" if part.isspace() else _ESCAPES[BREAK_HERE]
            elif part:
                yield self._ruled(self.text(part))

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
            case tree.Text() if self.rules:
                return "".join(self._ruled_text(inline.text))
            case tree.Text():
                parts = enumerate(map(self.text, KEPT_WHOLE.split(inline.text)))
                return "".join(rf"\mbox{{{part}}}" if i % 2 and "-" in part else part for i, part in parts)
            case tree.Math():
                return self._ruled(rf"\({self.math(inline.formula)}\)")
            case tree.Styled():
                return self._styled(inline)
            case tree.Link():
                url = _URL_SAFE.sub(
                    lambda sign: "".join(f"%{byte:02X}" for byte in sign.group().encode()), inline.url
                )
                url = re.sub("[%#&]", r"\\\g<0>", url)
                return rf"\href{{{url}}}{{{self.inlines(inline.content)}}}"
            case tree.Reference():
                return self._ruled(self.reference(inline))
            case tree.Raw():
                return inline.latex
            case tree.Footnote():
                return rf"\rgfootnote{{{replace(self, rules=(), is_code=False).inlines(inline.content)}}}"
            case tree.MarginNote():
                return rf"\rgmargin{{{self.clause_width:g}}}{{{self.text(inline.text)}}}"
            case tree.InlinePicture():
                return rf"\rginline{{{PICTURE_DROP:g}}}{{{self.picture(inline.picture)}}}"
            case tree.LineBreak():
                return r"\rgbreak "
            case tree.PageNumber():
                return r"\thepage{}" if inline.of == "page" else r"\rgpages{}"
            case _:
                assert_never(inline)
