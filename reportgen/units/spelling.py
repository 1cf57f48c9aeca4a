"""Reads a unit as people write it: `kN*m`, `кН·м`, `кНм`, `N/mm^2`, `см2`, `W/(m*K)`."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from functools import cache

from reportgen.diagnostics import Fault, fold_look_alikes, suggest
from reportgen.units.unit import ONE, Power, Unit, named, unit_names, unit_of

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
FROM_SUPERSCRIPT = str.maketrans(SUPERSCRIPTS, "0123456789-")
TIMES = "*·⋅×∙•∗✕"

WORD = rf"(?:[%‰℃]|Δ?°[CС]?|[^\W\d_{SUPERSCRIPTS}][^\W{SUPERSCRIPTS}]*)"
_POWER = rf"(?:(?:\^|\*\*)(?:-?\d+(?:\.\d+)?|\(-?\d+(?:[./]\d+)?\))|[{SUPERSCRIPTS}]+)"
_FACTOR = rf"{WORD}{_POWER}?"
_PRODUCT = rf"{_FACTOR}(?:[{TIMES}/]{_FACTOR})*"
_PART = rf"(?:{_FACTOR}|\({_PRODUCT}\){_POWER}?)"
# The shape of a unit without spaces. Whether its words are units is decided later.
UNIT_SHAPE = re.compile(rf"(?:1/)?{_PART}(?:[{TIMES}/]{_PART})*")

_TOKEN = re.compile(rf"(?P<word>{WORD})|(?P<power>{_POWER})|(?P<sign>[{TIMES}/()1])")
_FORCES = ("N", "kN", "MN", "kgf", "tf")
_LENGTHS = ("mm", "cm", "m")
# In any other case these could still mean nothing else. That does not hold for mPa or nm.
_CASE_IS_FREE = re.compile("(?:k(?:N|Pa|gf|g|W|J)|tf|GPa|[mc]m|MPa)(?:[*][mc]?m)?")
_METRE = "[мcс]?м|[mc]?m"
# Habits of hand and of keyboard, each with its plain spelling, applied in order.
_HABITS = [
    (re.compile(habit), plain)
    for habit, plain in {
        "[−–‒‐‑]": "-",
        "[∕⁄]": "/",
        r"[º˚]\s?|°\s(?=[CС]\b)": "°",
        rf"\b(?:кв|sq)\.?\s?({_METRE})\b\.?|\b({_METRE})\.?\s?кв\b\.?": r"\1\2^2",
        rf"\b(?:куб|cu)\.?\s?({_METRE})\b\.?|\b({_METRE})\.?\s?куб\b\.?": r"\1\2^3",
        r"\bп(?:ог)?\.\s?м\b\.?|\bм\.?\s?п(?:ог)?\b\.?": "м",
        r"\bр\.": "рік",
        r"\^\{([^{}]*)\}": r"^(\1)",
        r"(?<=[^\W\d])-(?=[1-4]\b)": "^-",
        rf"\.$|(?<=[^\W\d])\.(?=\s*[{TIMES}/)\s])": "",
        r"(?<=\w)(?:[.-]|\s[xх]\s)(?=[^\W\d])": "*",
        rf"\s*([{TIMES}/^])\s*": r"\1",
        r"(?<=\()\s+|\s+(?=\))": "",
        r"\s+|(?<=[⁰¹²³⁴⁵⁶⁷⁸⁹)])(?=[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹])": "*",
    }.items()
]


@cache
def _spellings() -> dict[str, Unit | str]:
    known: dict[str, Unit | str] = {}
    for entry in unit_names().values():
        known.update(dict.fromkeys(entry.spellings, entry.name))
    # Moments are commonly written with no sign between the force and the length.
    for force in _FORCES:
        for length in _LENGTHS:
            for language in ("en", "uk"):
                joined = unit_names()[force].printed[language] + unit_names()[length].printed[language]
                known[joined] = named(force) * named(length)
    return known | {"rpm": named("rev") / named("min"), "kWh": named("kW") * named("h")}


def _word(word: str) -> Unit | None:
    stem = word.rstrip("0123456789")
    found = _spellings().get(stem)
    if found is None or word[len(stem) :] not in ("", "2", "3", "4", "6"):
        return None
    unit = named(found) if isinstance(found, str) else found
    if stem == word:
        return unit
    # Only lengths and seconds take a plain digit as a power: `h2` and `N3` are names.
    return unit ** int(word[-1]) if found in (*_LENGTHS, "dm", "km", "s") else None


def unit_words(text: str) -> list[str]:
    return re.findall(WORD, text)


def is_unit_word(word: str) -> bool:
    return _word(word) is not None


@cache
def parse_unit(text: str) -> Unit:
    # East Asian keyboards and some PDFs have one character for a whole unit, such as ㎜.
    tight = re.sub("[\u3380-\u33df]", lambda sign: unicodedata.normalize("NFKC", sign[0]), text.strip())
    for habit, plain in _HABITS:
        tight = habit.sub(plain, tight)
    if tight == "1":
        return ONE
    if not UNIT_SHAPE.fullmatch(tight):
        lost = ["Windows-1251 has no ² or ³ and saves them as `?`: write `^2`, or save as UTF-8"] * (
            "?" in text
        )
        raise Fault(f"cannot read the unit `{text}`", *lost, "write units like `kN*m`, `N/mm^2` or `W/(m*K)`")
    tokens = [(match.lastgroup or "", match.group()) for match in _TOKEN.finditer(tight)]
    unit = _read_product(tokens[::-1])
    if unit.has("degC") and unit is not named("degC"):
        # In a compound unit, as in 1/°C, a degree can only be a difference.
        return unit_of(tuple(("delta_degC" if n == "degC" else n, power) for n, power in unit.factors))
    return unit


def _read_product(stack: list[tuple[str, str]]) -> Unit:
    unit, divide = ONE, False
    while stack:
        kind, token = stack.pop()
        if token == ")":
            break
        if kind == "sign" and token not in "(1":
            divide = token == "/"
            continue
        part = _read_product(stack) if token == "(" else ONE if token == "1" else _known_word(token)
        if stack and stack[-1][0] == "power":
            # In a joined word such as kNm², the power belongs to the last unit alone.
            last = unit_of(part.factors[-1:]) if kind == "word" and token != "rpm" else part
            part = part / last * last ** _read_power(stack.pop()[1])
        unit = unit / part if divide else unit * part
    return unit


def _folded(word: str) -> str:
    return fold_look_alikes(word).replace("к", "k")


def _loose_word(word: str) -> Unit | None:
    """A word with letters of both alphabets, or in the wrong case. Only where a unit must stand."""
    stem = word.rstrip("0123456789")
    for spelling in _spellings():
        if _folded(spelling) == _folded(stem):
            return _word(spelling + word[len(stem) :])
    for spelling, unit in _spellings().items():
        is_same = _folded(spelling.upper()) == _folded(stem.upper())
        if is_same and _CASE_IS_FREE.fullmatch(str(unit)) and (unit != "MPa" or stem[0].isupper()):
            return _word(spelling + word[len(stem) :])
    return None


def _joined_words(word: str) -> Unit | None:
    """A force and a length with no sign or with the letter x between them, as in `кНхм` and `kNm2`."""
    for cut in range(1, len(word)):
        force, length = (_word(part) or _loose_word(part) for part in (word[:cut], word[cut:].lstrip("xх")))
        if force and length and str(force) in _FORCES and length.has(*_LENGTHS):
            return force * length if len(length.factors) == 1 else None
    return None


def _known_word(word: str) -> Unit:
    unit = _word(word) or _loose_word(word) or _joined_words(word)
    if unit is None:
        hint = suggest(word, _spellings(), "docs/units.md lists the units")
        raise Fault(f"unknown unit `{word}`", hint)
    return unit


def _read_power(token: str) -> Power:
    try:
        power = Fraction(token.translate(FROM_SUPERSCRIPT).strip("^*()"))
    except (ValueError, ZeroDivisionError):
        raise Fault(f"cannot read the power `{token}` of a unit") from None
    if abs(power) > 12:
        raise Fault(f"the power `{token}` of a unit is too large", "the limit is 12")
    return int(power) if power.denominator == 1 else power
