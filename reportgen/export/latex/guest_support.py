"""The two files of macros that go with a note of the author's own class: one read first, one after its preamble."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from reportgen.export.latex.formulas import formula_macros
from reportgen.export.latex.guest import EARLY
from reportgen.export.latex.guest_text import CYRILLIC
from reportgen.export.latex.preamble import font_files, text_fonts
from reportgen.export.latex.programs import PDFLATEX, Program
from reportgen.export.latex.recoding import UTF8, Recoder
from reportgen.export.latex.sign_font import sign_font
from reportgen.layout.fonts import Fonts
from reportgen.mathematics.commands import COMMANDS, SIGN_KINDS
from reportgen.project.latex_sources import LatexSources

LATE = "reportgen-late.tex"
# Signs that LaTeX takes from the class's own typeface.
_IN_TEXT = {
    "¹": r"\textonesuperior",
    "²": r"\texttwosuperior",
    "³": r"\textthreesuperior",
    "°": r"\textdegree",
    "№": r"\textnumero",
    "×": r"\texttimes",
    "±": r"\textpm",
    "·": r"\textperiodcentered",
    "−": "$-$",
    "ʼ": "'",
}
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u030c": "v"}


def support_files(
    latex: str, sources: LatexSources, program: Program, recoder: Recoder, fonts: Fonts
) -> dict[str, bytes]:
    """`latex` is the whole note, with our parts in it, and its own TeX files."""
    early = _resource("guest.tex")
    typed = {character for character in set(latex) if not character.isascii()}
    if program is PDFLATEX:
        if not sources.loading("cmap", "mmap"):
            early += "% Makes the Cyrillic searchable.\n\\IfFileExists{cmap.sty}{\\RequirePackage{cmap}}{}\n"
        by_number = {chr(int(number)) for number in re.findall(r"\\rgchar\{(\d+)\}", latex)}
        signs = {sign for sign in typed | by_number if not CYRILLIC.match(sign)}
        font = sign_font(signs, fonts.fallback.files[0])
        lines = [_resource("guest-pdftex.tex"), *font.lines]
        if typed:
            lines.append(rf"\rg@encoding{{{recoder.encoding}}}")
        lines += _pdftex_signs(signs, typed, recoder)
        if any(name.lower().endswith(".eps") for name, _ in sources.files.everything()):
            lines.append(r"\rg@eps")
        files = font.files
    else:
        lines = [_resource("guest-xetex.tex"), *_xetex_fonts(fonts, CYRILLIC.search(latex) is not None)]
        lines += map(_xetex_sign, sorted(typed))
        files = {f"fonts/{path.name}": path.read_bytes() for path in font_files(fonts)}
    late = "\n".join([r"\makeatletter\rg@packages", *lines, formula_macros()])
    return files | {EARLY: early.encode(), LATE: late.encode()}


def _resource(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


def _math_command(sign: str) -> str | None:
    command = COMMANDS.get(sign)
    if command and command.kind in SIGN_KINDS and not command.latex and command.name.isascii():
        return command.name
    return None


def _pdftex_signs(signs: set[str], typed: set[str], recoder: Recoder) -> Iterator[str]:
    for sign in sorted(signs):
        parts = unicodedata.normalize("NFD", sign)
        letter, accent = parts[0], parts[1:]
        if sign in _IN_TEXT:
            yield rf"\rg@intext{{{ord(sign)}}}{{{_IN_TEXT[sign]}}}"
        elif letter.isascii() and letter.isalpha() and accent in _ACCENTS:
            yield rf"\rg@intext{{{ord(sign)}}}{{\{_ACCENTS[accent]}{{{letter}}}}}"
        if command := _math_command(sign):
            yield rf"\rg@inmath{{{ord(sign)}}}{{{command}}}"
        if sign in typed and recoder.encoding == UTF8:
            yield rf"\rg@typed{{{sign}}}{{{ord(sign):04X}}}{{{ord(sign)}}}"


def _xetex_sign(sign: str) -> str:
    in_text = rf"{{\textnormal{{\char{ord(sign)} }}}}"
    # With unicode-math such a command gives the sign itself again.
    command = _math_command(sign)
    fallback = rf"{{\text{{\rgfallback\char{ord(sign)} }}}}"
    other = rf"\rg@ifunicodemath{{{fallback}}}{{{command}}}" if command else fallback
    return rf"\rg@inmath{{{ord(sign)}}}{{{in_text if CYRILLIC.match(sign) else other}}}"


def _xetex_fonts(fonts: Fonts, has_cyrillic: bool) -> Iterator[str]:
    """LaTeX's own fonts have no Cyrillic, so a family that the author has left at those is replaced."""
    main, fallback = text_fonts(fonts)
    yield rf"\@ifpackageloaded{{fontspec}}{{}}{{\RequirePackage{{fontspec}}{main}}}"
    yield fallback
    if has_cyrillic:
        sans = _first_of(r"\setsansfont", ("Arial", "Liberation Sans"), fonts.fallback.files[0])
        mono = _first_of(r"\setmonofont", ("Courier New", "Liberation Mono"), fonts.code.files[0])
        yield rf"\rg@unlesschosen{{rm}}{{}}{{{main}}}"
        yield rf"\rg@unlesschosen{{sf}}{{sf}}{{{sans}}}"
        yield rf"\rg@unlesschosen{{tt}}{{tt}}{{{mono}}}"


def _first_of(command: str, names: tuple[str, ...], bundled: Path) -> str:
    choice = rf"{command}{{{bundled.name}}}[Path=fonts/, Scale=MatchLowercase]"
    for name in reversed(names):
        choice = rf"\IfFontExistsTF{{{name}}}{{{command}{{{name}}}[Scale=MatchLowercase]}}{{{choice}}}"
    return choice
