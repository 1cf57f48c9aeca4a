"""Makes sure that every character has a glyph. Both engines would otherwise drop it and carry on."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from reportgen.diagnostics import Fault, Report
from reportgen.document import tree
from reportgen.layout.fonts import Fonts, advances
from reportgen.project.files import ProjectFiles

# Text fonts have only ¹²³, so other indices, as in cm⁴, are set as raised or lowered digits.
_SCRIPTS = re.compile("([¹²³]*[⁰⁴-⁹⁺⁻][⁰¹²³⁴-⁹⁺⁻]*)|([₀-₉₊₋]+)")


def script_runs(text: str) -> Iterator[tuple[str, str]]:
    """The parts of a text, each with its place: "super", "sub", or "" for the baseline."""
    for position, part in enumerate(_SCRIPTS.split(text)):
        if part:
            place = ("", "super", "sub")[position % 3]
            yield unicodedata.normalize("NFKC", part) if place else part, place


def needs_fallback(character: str, fonts: Fonts) -> bool:
    return not character.isascii() and not all(character in advances(path) for path in fonts.text.files)


def _texts(document: tree.Document) -> Iterator[str]:
    runs = [*(content for _, content in document.title_page), *document.labels.values()]
    inlines = [item for run in runs for item in tree.walk_inlines(run)]
    inlines += [item for block in tree.walk_blocks(document.blocks) for item in tree.inlines_of(block)]
    for inline in inlines:
        if isinstance(inline, tree.Text | tree.MarginNote | tree.Math):
            yield inline.latex if isinstance(inline, tree.Math) else _SCRIPTS.sub("", inline.text)


def missing_glyph(character: str, files: ProjectFiles) -> Fault:
    name = unicodedata.name(character, "unnamed").lower()
    message = f"the fonts have no glyph for `{character}` (U+{ord(character):04X}, {name})"
    return Fault(message, "replace it with a word or another sign", span=files.locate(character))


def check_glyphs(document: tree.Document, fonts: Fonts, files: ProjectFiles, report: Report) -> None:
    for character in sorted(set("".join(_texts(document)))):
        is_invisible = character.isspace() or unicodedata.category(character) == "Cf"
        if (
            not is_invisible
            and needs_fallback(character, fonts)
            and character not in advances(fonts.fallback.files[0])
        ):
            report.add(missing_glyph(character, files))
