"""Brings a note and its own TeX files to the one encoding that TeX is told of, line for line.

A note that pdfLaTeX reads as Windows-1251 stays so: its class and its listings may need a letter to be one byte.
"""

from __future__ import annotations

import re
from dataclasses import dataclass

from reportgen.diagnostics import Fault
from reportgen.export.latex.programs import PDFLATEX, UNICODE_PACKAGES, Program
from reportgen.project.encoding import TEX_ENDINGS, is_utf8, tex_text
from reportgen.project.latex_sources import LatexSources, code_of

CP1251, UTF8 = "cp1251", "utf8"
_NAMED = r"(?:cp1251|utf8x?)"
_DECLARATION = re.compile(
    rf"{_NAMED}(?=[^\[\]{{}}]*\]\s*\{{inputenc\}}|\}}\{{inputenc\}})"
    rf"|(?<=\\inputencoding\{{){_NAMED}|(?<=bibencoding=){_NAMED}"
)
_FONT_ENCODING = re.compile(r"\\(?:usepackage|RequirePackage)\s*\[[^\]\n]*T2[ABC][^\]\n]*\]\s?\{fontenc\}")
_LABEL = re.compile(r"\\(?:label|(?:eq|page|auto|name|[cC])?ref)\*?\{[^{}]*\}")
_OLD_OPTION, _NEW_OPTION = r"\[[^\]]*cp1251[^\]]*\]", r"\[[^\]]*utf-?8[^\]]*\]"
_OTHER_ENCODING = (
    r"\\(?:documentclass|usepackage|RequirePackage)\s*\[[^\]]*"
    r"\b(?P<it>koi8-[ru]|cp866\w*|cp125[02-8]|latin\d+|ansinew|applemac|maccyr)\b"
)


@dataclass(frozen=True)
class Recoder:
    encoding: str
    skips_font_encoding: bool
    is_foreign: bool  # the note names some third encoding, and its files are left as they are

    def encoded(self, latex: str) -> bytes:
        for found in reversed(list(_DECLARATION.finditer(code_of(latex)))):
            if not found[0].startswith(self.encoding):
                latex = latex[: found.start()] + self.encoding + latex[found.end() :]
        if self.skips_font_encoding:
            latex = _FONT_ENCODING.sub(lambda line: r"\relax" + "\n" * line[0].count("\n"), latex)
        if self.encoding == CP1251:
            # There a Cyrillic letter is a command, which a label cannot hold, and our labels are names of values.
            latex = _LABEL.sub(lambda label: numbered(label[0]), latex)
        return "".join(map(self._character, latex)).encode(self.encoding)

    def file(self, name: str, data: bytes) -> bytes:
        if not name.lower().endswith(TEX_ENDINGS) or (self.is_foreign and not is_utf8(data)):
            return data
        return self.encoded(tex_text(data))

    def _character(self, character: str) -> str:
        return character if character.encode(self.encoding, errors="ignore") else numbered(character)


def numbered(text: str) -> str:
    """With each character beyond ASCII as a command that takes its number."""
    return "".join(sign if sign.isascii() else rf"\rgchar{{{ord(sign)}}}" for sign in text)


def recoder_for(sources: LatexSources, program: Program) -> Recoder:
    other = sources.find(_OTHER_ENCODING)
    is_foreign = other is not None and not sources.find(_OLD_OPTION)
    if other and is_foreign and (misread := [name for name, data in _texts(sources) if not is_utf8(data)]):
        message = f"`{misread[0]}` is in the encoding {other.text}, and we read only UTF-8 and Windows-1251"
        raise Fault(message, "save the note's files with the encoding UTF-8", span=other)
    if program is PDFLATEX:
        return Recoder(_encoding_of(sources), False, is_foreign)
    # Under XeLaTeX a T2A line selects fonts that have no Unicode. Some use those for mathematics alone.
    keeps_t2a = sources.loading(*UNICODE_PACKAGES) and sources.find(r"\\DeclareSymbolFont\{\w+\}\{T2A\}")
    return Recoder(UTF8, not keeps_t2a, is_foreign)


def _encoding_of(sources: LatexSources) -> str:
    """That which the note names; if it names both or neither, that of most of its text."""
    names_old, names_new = sources.find(_OLD_OPTION), sources.find(_NEW_OPTION)
    if bool(names_old) != bool(names_new):
        return CP1251 if names_old else UTF8
    texts = [data for _, data in _texts(sources)]
    old = sum(len(data) for data in texts if not is_utf8(data))
    new = sum(len(data) for data in texts if is_utf8(data) and not data.isascii())
    return CP1251 if old > new else UTF8


def _texts(sources: LatexSources) -> list[tuple[str, bytes]]:
    names = (source.name for source in sources.code if source.name.endswith(".tex"))
    return [(name, sources.files.peek(name)) for name in names]
