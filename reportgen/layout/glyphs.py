"""Makes sure that every character has a glyph. Both engines would otherwise drop it and carry on."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import assert_never

from reportgen.diagnostics import NOWHERE, Fault, Report, Span
from reportgen.document import tree
from reportgen.document.rewriting import rewrite_runs
from reportgen.layout.fonts import Fonts, advances
from reportgen.layout.pictographs import MARK, MODIFIERS, stand_ins
from reportgen.mathematics import tree as math
from reportgen.mathematics.commands import COMMANDS
from reportgen.project.files import ProjectFiles

# Text fonts have only ¹²³, so other indices, as in cm⁴, are set as raised or lowered digits.
_SCRIPTS = re.compile("([¹²³]*[⁰⁴-⁹⁺⁻][⁰¹²³⁴-⁹⁺⁻]*)|([₀-₉₊₋]+)")
_JOINED = re.compile("\u200d[\u2600-\u27bf\U0001f000-\U0001faff]")
_MOST_LISTED = 12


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
    """A missing letter is an error. A missing pictograph is replaced in the document, with a warning."""
    letters, signs = _characters(document)
    mender = _Mender(fonts, can_borrow=not document.has_own_class)
    if all(mender.has(sign) for sign in letters) and all(mender.has_sign(sign) for sign in signs):
        return
    mender.mend(document)
    letters, signs = _characters(document)
    lacking = {sign for sign in letters - mender.in_code if not mender.has(sign)} | mender.lacking
    for character in sorted(lacking | {sign for sign in signs if not mender.has_sign(sign)}):
        report.add(missing_glyph(character, files, signs.get(character, NOWHERE)))
    if mender.replaced:
        report.add(_replacements(mender.replaced, files), "warning")


def _replacements(replaced: dict[str, str], files: ProjectFiles) -> Fault:
    changes = [f"`{sign}` as `{other}`" for sign, other in replaced.items()]
    listed = ", ".join(changes[:_MOST_LISTED]) + (
        f" and {len(changes) - _MOST_LISTED} more" if changes[_MOST_LISTED:] else ""
    )
    hint = f"`{MARK}` only marks the place: " if MARK in replaced.values() else ""
    span = next(filter(None, map(files.locate, replaced)), None)
    return Fault(
        f"the fonts lack some signs, so the page has {listed}",
        hint + "write a word if the sign matters",
        span=span,
    )


@dataclass
class _Mender:
    fonts: Fonts
    can_borrow: bool  # signs from the font of code, which has boxes, arrows and ticks
    replaced: dict[str, str] = field(default_factory=dict)
    lacking: set[str] = field(default_factory=set)
    in_code: set[str] = field(default_factory=set)  # what only that font has, and is set in it

    def has_sign(self, character: str) -> bool:
        """In a formula, which does not use the font of the text."""
        is_invisible = character.isspace() or unicodedata.category(character) == "Cf"
        return is_invisible or character in advances(self.fonts.fallback.files[0])

    def has(self, character: str) -> bool:
        is_shown = not needs_fallback(character, self.fonts) or self.has_sign(character)
        return is_shown and not MODIFIERS.match(character)

    def mend(self, document: tree.Document) -> None:
        rewrite_runs(document, self._run)
        for block in tree.walk_blocks(document.blocks):
            if isinstance(block, tree.Code):
                block.text = "".join(map(self._in_columns, _without_modifiers(block.text)))
            elif isinstance(block, tree.Equation):
                block.formula = math.on_the_line(block.formula, self._node)

    def _is_borrowed(self, character: str, is_code: bool) -> bool:
        is_allowed = is_code or (self.can_borrow and unicodedata.category(character)[0] in "SP")
        return is_allowed and not self.has(character) and character in advances(self.fonts.code.files[0])

    def _shown(self, character: str, is_code: bool, may_borrow: bool = True) -> str:
        """The character itself if it can be set, or else what stands in for it."""
        for text in (character, *stand_ins(character)):
            borrowed = {sign for sign in text if may_borrow and self._is_borrowed(sign, is_code)}
            if all(sign in borrowed or self.has(sign) for sign in text):
                self.in_code |= borrowed
                if text != character:
                    self.replaced[character] = text
                return text
        self.lacking.add(character)
        return character

    def _in_columns(self, character: str) -> str:
        """An emoji takes two columns of an editor."""
        columns = 2 if unicodedata.east_asian_width(character) in "WF" else 1
        return self._shown(character, is_code=True).ljust(columns)

    def _plain(self, text: str) -> str:
        signs = _without_modifiers(text)
        return "".join(
            sign if _SCRIPTS.match(sign) else self._shown(sign, False, may_borrow=False) for sign in signs
        )

    def _node(self, node: math.Node) -> math.Node:
        if isinstance(node, math.Text) and not all(map(self.has, _SCRIPTS.sub("", node.text))):
            return replace(node, text=self._plain(node.text))
        return node

    def _run(self, inlines: Sequence[tree.Inline], is_code: bool = False) -> list[tree.Inline]:
        return [mended for inline in inlines for mended in self._inline(inline, is_code)]

    def _inline(self, inline: tree.Inline, is_code: bool) -> Iterator[tree.Inline]:
        match inline:
            case tree.Text():
                yield from [inline] if all(map(self.has, inline.text)) else self._text(inline, is_code)
            case tree.Styled():
                yield replace(inline, content=self._run(inline.content, is_code or inline.style == "code"))
            case tree.Link():
                yield replace(inline, content=self._run(inline.content, is_code))
            case tree.Footnote():
                yield tree.Footnote(self._run(inline.content))
            case tree.MarginNote():
                yield tree.MarginNote(self._plain(inline.text))
            case tree.Math():
                yield replace(inline, formula=math.on_the_line(inline.formula, self._node))
            case tree.Raw() | tree.Reference() | tree.LineBreak() | tree.PageNumber() | tree.InlinePicture():
                yield inline
            case _:
                assert_never(inline)

    def _text(self, inline: tree.Text, is_code: bool) -> Iterator[tree.Inline]:
        signs = _without_modifiers(inline.text)
        shown = "".join(sign if _SCRIPTS.match(sign) else self._shown(sign, is_code) for sign in signs)
        for is_borrowed, run in groupby(shown, lambda sign: not is_code and self._is_borrowed(sign, False)):
            text = replace(inline, text="".join(run))
            yield tree.Styled("code", [text]) if is_borrowed else text


def _without_modifiers(text: str) -> str:
    """Emoji that are joined into one are taken for the first of them."""
    return _JOINED.sub("", MODIFIERS.sub("", text))
