"""The widths of text and mathematics, from the font's own metrics."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import repeat
from typing import assert_never

from reportgen.document import tree
from reportgen.layout.fonts import Fonts, advances
from reportgen.parse import mathematics
from reportgen.parse.mathematics import TOKEN
from reportgen.system.cache import remembered

MM_PER_POINT = 25.4 / 72
CODE_SCALE = 0.85
CODE_ADVANCE = 0.602 * CODE_SCALE  # of each character, in ems of the text around it
SCRIPT = 0.72
FRAME_PADDING = 0.5

RELATION_TOKENS = {"=", "<", ">", *(f"\\{name}" for name in mathematics.RELATIONS)}
_SPACES = {
    "\\,": 0.17,
    "\\:": 0.22,
    "\\;": 0.28,
    "\\ ": 0.25,
    "\\!": -0.17,
    "\\quad": 1,
    "\\qquad": 2,
    " ": 0,
    "~": 0.25,
}
_FIXED = {
    "+": 1.2,
    "-": 1.2,
    "\\cdot": 0.74,
    "\\times": 1.2,
    "\\pm": 1.2,
    "(": 0.4,
    ")": 0.4,
    ",": 0.42,
    ";": 0.45,
}
_LARGE = {"\\sum": 1.5, "\\prod": 1.5, "\\int": 1.1, "\\iint": 1.7, "\\oint": 1.1}
_ONE_ARGUMENT = {f"\\{name}" for name in (*mathematics.STYLES, *mathematics.TEXT_COMMANDS, "sqrt")}
_TWO_ARGUMENTS = {f"\\{name}" for name in mathematics.FRACTIONS}


@dataclass
class Atom:
    """One piece of a formula with its scripts: a sign, a group, a command, or a `\\left…\\right` pair."""

    head: str
    latex: str
    arguments: list[list[Atom]] = field(default_factory=list)
    scripts: list[list[Atom]] = field(default_factory=list)
    script_latex: str = ""
    fences: tuple[str, str] = ("", "")


def parse_formula(latex: str) -> list[Atom]:
    return _Reader(TOKEN.findall(latex)).atoms(None)


def latex_of(atoms: Sequence[Atom]) -> str:
    return "".join(atom.latex for atom in atoms).strip()


def with_fractions(latex: str, rewrite: Callable[[Atom, str], str]) -> str:
    """Rewrite each fraction that is not in a script, given its atom and its `{above}{below}`."""

    def rewritten(atom: Atom) -> str:
        inner = [with_fractions(latex_of(part), rewrite) for part in atom.arguments if "frac" in atom.latex]
        if atom.head == "\\begin":
            return atom.latex
        if inner and atom.head in _TWO_ARGUMENTS:
            return rewrite(atom, f"{{{inner[0]}}}{{{inner[1]}}}") + atom.script_latex
        return atom.latex.replace(latex_of(atom.arguments[0]), inner[0], 1) if inner else atom.latex

    return "".join(map(rewritten, parse_formula(latex))) if "frac" in latex else latex


@remembered
def full_size(latex: str) -> str:
    """A fraction inside a fraction, or in a table's cell, would otherwise be too small to key in."""
    return with_fractions(
        latex, lambda atom, parts: (atom.head if atom.head == "\\tfrac" else "\\dfrac") + parts
    )


@dataclass
class _Reader:
    tokens: list[str]
    position: int = 0

    def _take(self, skip_spaces: bool = False) -> str:
        while skip_spaces and self._peek() == " ":
            self.position += 1
        self.position += 1
        return self.tokens[self.position - 1] if self.position <= len(self.tokens) else ""

    def _peek(self) -> str:
        return self.tokens[self.position] if self.position < len(self.tokens) else ""

    def atoms(self, closer: str | None) -> list[Atom]:
        atoms: list[Atom] = []
        while self._peek() and not (
            closer and self._peek().startswith(closer) and self._peek() != "\\rightarrow"
        ):
            start = self.position
            atom = self._atom()
            body_end = self.position
            while self._peek() in ("^", "_"):
                self._take()
                atom.scripts.append(self._argument())
            atom.script_latex = "".join(self.tokens[body_end : self.position])
            atom.latex = "".join(self.tokens[start : self.position])
            atoms.append(atom)
        self._take()
        return atoms

    def _argument(self) -> list[Atom]:
        while self._peek() == " ":
            self._take()
        start, atom = self.position, self._atom()
        atom.latex = "".join(self.tokens[start : self.position])
        return atom.arguments[0] if atom.head == "{" else [atom]

    def _atom(self) -> Atom:
        head = self._take()
        if head == "{":
            return Atom(head, "", [self.atoms("}")])
        if head.startswith("\\begin"):
            return Atom("\\begin", "", [self.atoms("\\end")])
        if head == "\\left":
            opening, inner = self._take(skip_spaces=True), self.atoms("\\right")
            return Atom(head, "", [inner], fences=(opening, self._take(skip_spaces=True)))
        if head == "\\sqrt" and self._peek() == "[":
            self.atoms("]")
            return Atom("\\root", "", [self._argument()])
        count = 2 if head in _TWO_ARGUMENTS else 1 if head in _ONE_ARGUMENT else 0
        return Atom(head, "", [self._argument() for _ in range(count)])


@dataclass(frozen=True)
class Ruler:
    """Widths in ems. They err a little on the wide side."""

    fonts: Fonts

    @cached_property
    def _faces(self) -> list[dict[str, float]]:
        return [advances(path) for path in self.fonts.text.files[:2]]

    def text(self, text: str, bold: bool = False) -> float:
        return sum(map(self._faces[bold].get, text, repeat(0.8)))

    @remembered
    def formula(self, latex: str, display: bool) -> float:
        return self.atoms(parse_formula(latex), display)

    def atoms(self, atoms: Sequence[Atom], display: bool, tight: bool = False) -> float:
        return sum(self.atom(atom, display, tight) for atom in atoms)

    def atom(self, atom: Atom, display: bool, tight: bool = False) -> float:
        scripts = max((SCRIPT * self.atoms(script, False, True) + 0.06 for script in atom.scripts), default=0)
        body = self._body(atom, display, tight)
        return (
            max(body, scripts)
            if display and atom.head in ("\\max", "\\min", "\\sum", "\\lim")
            else body + scripts
        )

    def _body(self, atom: Atom, display: bool, tight: bool) -> float:
        head = atom.head
        if head[1:] in (*mathematics.TEXT_COMMANDS, "operatorname"):
            return self.text("".join(part.latex[-1:] for part in atom.arguments[0])) + 0.2 * (head[1] == "o")
        if head in _TWO_ARGUMENTS:
            is_full = display or head == "\\dfrac"
            return 0.26 + max(self.atoms(part, False, not is_full) for part in atom.arguments) * (
                1 if is_full else SCRIPT
            )
        if head == "\\begin":
            rows = re.split(r"\\\\", latex_of(atom.arguments[0]))
            columns = [[self.formula(cell, display) + 0.9 for cell in row.split("&")] for row in rows]
            return sum(max(row[i] for row in columns if i < len(row)) for i in range(max(map(len, columns))))
        if atom.arguments:
            if atom.latex.startswith("{,}"):
                return 0.26
            around = {"\\left": 1.3, "\\sqrt": 1.0, "\\root": 1.2}.get(head, 0)
            return around + self.atoms(atom.arguments[0], display, tight)
        if head in RELATION_TOKENS or head in _FIXED:
            spaced = 1.32 if head in RELATION_TOKENS else _FIXED[head]
            return spaced - 0.45 if tight and spaced > 0.7 else spaced
        if head[1:] in mathematics.NAMED:
            return self.text(head[1:]) + 0.2
        if head in _SPACES or head in _LARGE:
            return _SPACES.get(head, _LARGE.get(head, 0))
        return 0.62 if head.startswith("\\") else self.text(head) + 0.05 * head.isalpha()

    def pieces(self, inlines: Sequence[tree.Inline], bold: bool = False) -> Iterator[float | None]:
        """The width of each piece of running text, with None at each space where a line may break."""
        for inline in inlines:
            match inline:
                case tree.Text() | tree.Reference():
                    for position, word in enumerate(inline.text.split(" ")):
                        if position:
                            yield None
                        yield self.text(word, bold)
                case tree.Math():
                    yield self.formula(inline.latex, False)
                case tree.Styled(style="code"):
                    yield sum(
                        CODE_ADVANCE * len(part.text)
                        for part in inline.content
                        if isinstance(part, tree.Text)
                    )
                case tree.Styled(style="framed"):
                    yield self.line(inline.content, True) + 2 * FRAME_PADDING
                case tree.Styled() | tree.Link():
                    yield from self.pieces(inline.content, bold or getattr(inline, "style", "") == "strong")
                case tree.LineBreak():
                    yield None
                case tree.Footnote():
                    yield 0.7
                case tree.PageNumber():
                    yield 1.5
                case tree.Raw() | tree.MarginNote():
                    pass
                case _:
                    assert_never(inline)

    def words(self, inlines: Sequence[tree.Inline], bold: bool = False) -> list[float]:
        words = [0.0]
        for piece in self.pieces(inlines, bold):
            words[-1:] = [words[-1], 0.0] if piece is None else [words[-1] + piece]
        return words

    def line(self, inlines: Sequence[tree.Inline], bold: bool = False) -> float:
        words = self.words(inlines, bold)
        return sum(words) + self.text(" ") * (len(words) - 1)

    def line_count(self, inlines: Sequence[tree.Inline], width: float, bold: bool = False) -> int:
        count, used = 1, -self.text(" ")
        for word in self.words(inlines, bold):
            used += self.text(" ") + word
            if used > width and used > word:
                count, used = count + 1, word
        return count
