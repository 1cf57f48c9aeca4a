"""Finds out what this machine can typeset with, by building a small note on each engine."""

from __future__ import annotations

import platform
import tempfile
from dataclasses import dataclass
from pathlib import Path

from reportgen.api import build
from reportgen.diagnostics import ProjectError
from reportgen.export.latex.engine import find_xelatex
from reportgen.export.latex.programs import PDFLATEX
from reportgen.layout.fonts import find_fonts

_PROBE = "# Перевірка\n\n```calc\nd = 400 mm - 30 mm  # робоча висота\n```\n"
_PDFLATEX_PROBE = (
    r"\documentclass{article}\usepackage[T2A]{fontenc}\usepackage[ukrainian]{babel}"
    r"\begin{document}Перевірка\end{document}"
)
_INSTALL_TEX = {
    "Windows": "install MiKTeX (`winget install MiKTeX.MiKTeX`) and let it fetch missing packages, or TeX Live",
    "Darwin": "`brew install --cask basictex`, then "
    "`sudo tlmgr install hyphen-ukrainian tex-gyre-math cyrillic lh cm-super babel-ukrainian`",
    "Linux": "on Debian or Ubuntu, "
    "`sudo apt install texlive-xetex texlive-latex-recommended texlive-lang-cyrillic cm-super`",
}
_INSTALL_TEXT_FONT = {
    "Windows": "restore Times New Roman under Settings, Fonts",
    "Darwin": "restore Times New Roman in Font Book",
    "Linux": "on Debian or Ubuntu, `sudo apt install fonts-liberation`",
}
_INSTALL_MATH_FONT = {
    "Windows": "install the font TeX Gyre Termes Math or STIX Two Math",
    "Darwin": "install the font TeX Gyre Termes Math or STIX Two Math",
    "Linux": "on Debian or Ubuntu, `sudo apt install fonts-texgyre-math`",
}


@dataclass(frozen=True)
class Finding:
    subject: str
    works: bool
    state: str
    advice: dict[str, str]
    is_engine: bool = False

    def __str__(self) -> str:
        lines = [f"{'ok     ' if self.works else 'missing'}  {self.subject}: {self.state}"]
        systems = sorted(self.advice, key=lambda system: system != platform.system())
        lines += [
            f"{'':9}{system.replace('Darwin', 'macOS')}: {self.advice[system]}"
            for system in systems
            if not self.works
        ]
        return "\n".join(lines)


def _trouble_with(engine: str, file: str = "note.md", text: str = _PROBE) -> str | None:
    with tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as name:
        (Path(name) / file).write_text(text, encoding="utf-8")
        try:
            warnings = build(name, engine=engine, out=Path(name) / "build").calculation.warnings
        except ProjectError as error:
            return error.diagnostics[0].message
    return warnings[0].message if warnings else None


def examine() -> list[Finding]:
    fonts, typst, latex = find_fonts(), _trouble_with("typst"), _trouble_with("latex")
    optional = "; it is optional, except for a LaTeX note with raw TeX or its own class"
    pdflatex = _trouble_with("latex", "note.tex", _PDFLATEX_PROBE)
    for_classes = "; it is optional, except for a LaTeX class with T2A fonts"
    has_times = fonts.text is not fonts.fallback
    text = fonts.text.name if has_times else f"{fonts.text.name} stands in"
    mathematics = (
        fonts.mathematics.name if fonts.mathematics else "none like Times; Computer Modern stands in"
    )
    return [
        Finding(
            "Typst", not typst, typst or "built in, and works", {"Any system": "reinstall reportgen"}, True
        ),
        Finding(
            "XeLaTeX", not latex, latex + optional if latex else f"{find_xelatex()} works", _INSTALL_TEX, True
        ),
        Finding(
            "pdfLaTeX",
            not pdflatex,
            pdflatex + for_classes if pdflatex else f"{PDFLATEX.find()} works",
            _INSTALL_TEX,
        ),
        Finding("text font", has_times, text, _INSTALL_TEXT_FONT),
        Finding("mathematics font", fonts.mathematics is not None, mathematics, _INSTALL_MATH_FONT),
    ]
