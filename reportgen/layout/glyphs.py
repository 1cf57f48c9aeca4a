"""Makes sure that every character has a glyph. Both engines would otherwise drop it and carry on."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from reportgen.diagnostics import NOWHERE, Fault, Report, Span
from reportgen.document import tree
from reportgen.layout.fonts import Fonts, advances
from reportgen.mathematics import tree as math
from reportgen.mathematics.commands import COMMANDS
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


def _characters(document: tree.Document) -> tuple[set[str], dict[str, Span]]:
    """Those of the text; and those in formulas that our table of commands lacks, each with its first place."""
    runs = [*(content for _, content in document.title_page), *document.labels.values()]
    inlines = [item for run in runs for item in tree.walk_inlines(run)]
    inlines += [item for block in tree.walk_blocks(document.blocks) for item in tree.inlines_of(block)]
    texts = [
        block.target.number for block in tree.walk_blocks(document.blocks) if isinstance(block, tree.Equation)
    ]
    signs: dict[str, Span] = {}
    for inline in inlines:
        if isinstance(inline, tree.Text | tree.MarginNote):
            texts.append(inline.text)
        elif isinstance(inline, tree.Math):
            for node in math.walk(inline.formula):
                if isinstance(node, math.Text) or (isinstance(node, math.Operator) and not node.is_large):
                    texts.append(node.text)
                elif isinstance(node, math.Atom) and not node.text.isascii() and node.text not in COMMANDS:
                    signs.setdefault(node.text, node.span)
    return set(_SCRIPTS.sub("", " ".join(texts))), signs


def missing_glyph(character: str, files: ProjectFiles, span: Span = NOWHERE) -> Fault:
    name = unicodedata.name(character, "unnamed").lower()
    message = f"the fonts have no glyph for `{character}` (U+{ord(character):04X}, {name})"
    return Fault(message, "replace it with a word or another sign", span=span).at(files.locate(character))


def check_glyphs(document: tree.Document, fonts: Fonts, files: ProjectFiles, report: Report) -> None:
    letters, signs = _characters(document)
    for character in sorted({*letters, *signs}):
        is_invisible = character.isspace() or unicodedata.category(character) == "Cf"
        is_in_text_font = character not in signs and not needs_fallback(character, fonts)
        if not (is_invisible or is_in_text_font or character in advances(fonts.fallback.files[0])):
            report.add(missing_glyph(character, files, signs.get(character, NOWHERE)))
