"""Letters in the alphabets of mathematics: which font sets them, and as which characters."""

from __future__ import annotations

import unicodedata
from functools import cache

from reportgen.mathematics.commands import COMMANDS
from reportgen.mathematics.tree import Atom, Text

TEXT_ALPHABETS = (r"\mathrm", r"\mathit", r"\mathbf")


def is_greek(letter: str) -> bool:
    return "Α" <= letter <= "ϵ" and letter.isalpha()


def is_slanted(letter: str) -> bool:
    """As TeX sets a letter that has no alphabet."""
    return letter == "∂" or (
        letter.isalpha() and (letter.isascii() or (is_greek(letter) and letter.islower()))
    )


def as_text(atom: Atom) -> Text | None:
    """The atom as text, if the text font sets it."""
    if atom.alphabet not in TEXT_ALPHABETS:
        return None
    return Text(atom.text, atom.alphabet == r"\mathit", atom.is_bold or atom.alphabet == r"\mathbf")


def glyphs_of(atom: Atom) -> str:
    """The atom in the characters that Unicode has for its alphabet."""
    if not atom.alphabet and not atom.is_bold:
        return atom.text
    return "".join(_glyph(letter, atom.alphabet, atom.is_bold) for letter in atom.text)


@cache
def _glyph(letter: str, alphabet: str, is_bold: bool) -> str:
    """Unicode names these letters regularly, but for a few that it had earlier. Not every alphabet is whole."""
    dropped = ("LATIN", "GREEK", "LETTER", "LUNATE")
    own = " ".join(word for word in unicodedata.name(letter, "").split() if word not in dropped)
    family = COMMANDS[alphabet].value if alphabet else ""
    if alphabet == r"\mathit" or (not alphabet and is_slanted(letter)):
        family = "ITALIC"
    is_bold = is_bold or alphabet == r"\mathbf"
    families = [f"BOLD {family}".strip(), f"{family} BOLD", family] if is_bold else [family]
    for name in families:
        for whole in (f"MATHEMATICAL {name} {own}", f"{name.replace('FRAKTUR', 'BLACK-LETTER')} {own}"):
            try:
                return unicodedata.lookup(whole)
            except KeyError:
                continue
    return letter
