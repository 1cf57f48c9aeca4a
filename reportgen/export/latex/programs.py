"""The programs that typeset LaTeX, and which of them a note with its own class was written for."""

from __future__ import annotations

import re
from dataclasses import dataclass

from reportgen.project.latex_sources import LatexSources
from reportgen.system.programs import find_program


@dataclass(frozen=True)
class Program:
    name: str
    command: str

    def find(self) -> str | None:
        return find_program(self.command)


XELATEX, PDFLATEX = Program("XeLaTeX", "xelatex"), Program("pdfLaTeX", "pdflatex")

_ASKED = re.compile(r"^%\s*!\s*TEX\s+(?:TS-)?program\s*=\s*(\w+)", re.IGNORECASE | re.MULTILINE)
# Not LuaLaTeX: Lua can delete and rename files even with shell escape off.
_BY_NAME = {"pdflatex": PDFLATEX, "latex": PDFLATEX, "xelatex": XELATEX}
UNICODE_PACKAGES = ("fontspec", "polyglossia", "unicode-math", "xltxtra", "xecyr", "mathspec")
_CYRILLIC_SETUP = (
    r"\[[^\]]*\b(?:T2[ABC]|cp1251|koi8-[ru]|cp866)\b[^\]]*\]"
    r"|\[[^\]]*\b(?:ukrainian|ukraineb|russianb?)\b[^\]]*\]\s*\{babel\}"
)
_BRANCH = r"(?i)\\if(?:xetex|pdftex|tutex|pdf)\b|XeTeXversion"
_LUA_BRANCH = r"(?i)\\ifluatex\b"
_PDFTEX_PACKAGES = ("inputenc", "cmap", "mmap")


@dataclass(frozen=True)
class Choice:
    program: Program
    suits_both: bool = False  # its class has a branch for each
    is_guess: bool = False  # its own files do not tell, but a class that is installed with TeX may


def choose_program(sources: LatexSources) -> Choice:
    comment = _ASKED.search(sources.body.source.text)
    asked = comment[1].lower() if comment else ""
    if asked in _BY_NAME:
        return Choice(_BY_NAME[asked])
    is_for_pdftex = bool(sources.find(_CYRILLIC_SETUP) or sources.loading("mathtext", "pscyr"))
    if sources.loading(*UNICODE_PACKAGES):
        has_branch = is_for_pdftex and sources.find(_BRANCH) is not None
        # XeLaTeX would take the branch that is meant for pdfLaTeX.
        if is_for_pdftex and not has_branch and sources.find(_LUA_BRANCH):
            return Choice(PDFLATEX)
        return Choice(XELATEX, suits_both=has_branch)
    if asked == "lualatex":
        return Choice(XELATEX)
    # With no Cyrillic encoding, pdfLaTeX could not have set the author's Cyrillic.
    is_latin = not sources.find(r"[\u0400-\u04ff]")
    if is_for_pdftex or (is_latin and sources.loading(*_PDFTEX_PACKAGES)):
        return Choice(PDFLATEX)
    return Choice(XELATEX, is_guess=True)
