"""Our inlines inside a document with the author's own class, whose fonts and shorthands we do not know."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from reportgen.document import tree
from reportgen.export.latex.recoding import numbered
from reportgen.export.latex.text import InlineWriter
from reportgen.mathematics.tree import Formula

CYRILLIC = re.compile("[А-яЁёІіЇїЄєҐґЎў]")
_FALLBACK = re.compile(r"\{\\rgfallback ([^\x00-\x7f])\}")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]")
# Babel gives the first a meaning, and LaTeX's oldest fonts have other signs in the places of the rest.
_NAMED = {'"': r"\textquotedbl{}", "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
_LIGATURE = re.compile(r"(?<!\\)([-,'`])(?=\1)|([!?])(?=`)")
# Every input encoding that we write has these, and every font of LaTeX's.
_COMMON = "–—‘’“”„«»…§"


@dataclass(frozen=True)
class GuestInlines(InlineWriter):
    is_for_pdftex: bool = False

    def reference(self, reference: tree.Reference) -> str:
        assert reference.target
        return rf"\{'eqref' if reference.in_brackets else 'ref'}{{{reference.target.label}}}"

    def text(self, text: str) -> str:
        latex = _LIGATURE.sub(r"\g<0>{}", super().text(text)).translate(str.maketrans(_NAMED))
        return _with_numbered_signs(latex)

    def math(self, formula: Formula) -> str:
        latex = super().math(formula)
        return _with_numbered_signs(latex) if self.is_for_pdftex else latex


def _with_numbered_signs(latex: str) -> str:
    """The class's font may lack any sign, so each goes by its number, to be looked for at the time."""
    return _NOT_ASCII.sub(lambda found: _character(found[0]), _FALLBACK.sub(r"\1", latex))


def _character(character: str) -> str:
    if CYRILLIC.match(character) or character in _COMMON:
        return character
    return "" if unicodedata.category(character) == "Cf" else numbered(character)
