"""Gives pdfLaTeX the signs of our fallback font. It reads a TrueType file only through metrics and a list of names."""

from __future__ import annotations

import io
import math
import struct
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

_NAME = "reportgen-signs"
_SLOTS = 250
_USUAL_DEPTH = 0.2
# A TFM file holds only 16 heights and 16 depths, so they are rounded up to these steps of an em.
_HEIGHT_STEP, _DEPTH_STEP, _STEPS = 0.075, 0.05, 16


@dataclass(frozen=True)
class _Glyph:
    character: str
    name: str
    width: float
    height: float
    depth: float


@dataclass
class SignFont:
    files: dict[str, bytes] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)  # of TeX, which declare the fonts and each sign


def sign_font(characters: set[str], path: Path) -> SignFont:
    glyphs, made = _glyphs(sorted(characters), path), SignFont()
    lacking = sorted(map(ord, set(characters) - {glyph.character for glyph in glyphs}))
    made.lines += [rf"\rg@lacking{{{code}}}{{{code:04X}}}" for code in lacking]
    for start in range(0, len(glyphs), _SLOTS):
        font, part = f"{_NAME}{start // _SLOTS}", glyphs[start : start + _SLOTS]
        names = [glyph.name for glyph in part] + [".notdef"] * (256 - len(part))
        listed = "".join(f"/{name}\n" for name in names)
        made.files[f"{font}.enc"] = f"/{font} [\n{listed}] def\n".encode()
        made.files[f"{font}.tfm"] = _metrics(part)
        made.files[f"{_NAME}.ttf"] = _with_usual_depth(path)
        made.lines.append(rf"\pdfmapline{{={font} <{font}.enc <{_NAME}.ttf}}")
        for slot, glyph in enumerate(part):
            unicode = glyph.character.encode("utf-16-be").hex(" ", 2).upper()
            made.lines.append(
                rf"\rg@glyph{{{ord(glyph.character)}}}{{{font}}}{{{slot}}}{{{glyph.name}}}{{{unicode}}}"
            )
    return made


@cache
def _with_usual_depth(path: Path) -> bytes:
    """The font declares the depth of its largest sign, and a PDF reader would take it for another line."""
    from fontTools.ttLib import TTFont

    with TTFont(path, recalcBBoxes=False, recalcTimestamp=False) as font:
        font["hhea"].descent = font["OS/2"].sTypoDescender = -round(_USUAL_DEPTH * font["head"].unitsPerEm)
        saved = io.BytesIO()
        font.save(saved)
    return saved.getvalue()


def _glyphs(characters: list[str], path: Path) -> list[_Glyph]:
    from fontTools.ttLib import TTFont

    with TTFont(path, lazy=True) as font:
        names, em = font.getBestCmap(), font["head"].unitsPerEm
        glyphs = []
        for character in characters:
            if name := names.get(ord(character)):
                top, bottom = (getattr(font["glyf"][name], side, 0) for side in ("yMax", "yMin"))
                glyphs.append(_Glyph(character, name, font["hmtx"][name][0] / em, top / em, -bottom / em))
        return glyphs


def _metrics(glyphs: list[_Glyph]) -> bytes:
    def fixed(numbers: Iterable[float]) -> bytes:
        return b"".join(struct.pack(">i", round(number * 2**20)) for number in numbers)

    def step(size: float, unit: float) -> int:
        return min(max(math.ceil(size / unit), 0), _STEPS - 1)

    checksum_and_size = fixed([0, 10])
    entries = b"".join(
        bytes([slot + 1, step(glyph.height, _HEIGHT_STEP) * _STEPS + step(glyph.depth, _DEPTH_STEP), 0, 0])
        for slot, glyph in enumerate(glyphs)
    )
    widths = fixed([0, *(glyph.width for glyph in glyphs)])
    heights, depths = (fixed(unit * i for i in range(_STEPS)) for unit in (_HEIGHT_STEP, _DEPTH_STEP))
    italic_corrections = fixed([0])
    tables = checksum_and_size + entries + widths + heights + depths + italic_corrections
    sizes = (6 + len(tables) // 4, 2, 0, len(glyphs) - 1, len(glyphs) + 1, _STEPS, _STEPS, 1, 0, 0, 0, 0)
    return struct.pack(">12H", *sizes) + tables
