"""A formula for TeX: ordinary LaTeX, but for what needs a package or a font that may be missing.

The macros that it uses are in `formulas.tex`.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from reportgen.layout.formula_width import SCALES
from reportgen.layout.grids import padded_rows
from reportgen.mathematics import tree
from reportgen.mathematics.alphabets import as_text, glyphs_of
from reportgen.mathematics.commands import COMMAND_OF, COMMANDS, command_for
from reportgen.mathematics.environments import GRIDS
from reportgen.mathematics.latex import LatexWriter, ruled_rows, with_rules
from reportgen.mathematics.spacing import limits_of, role_of
from reportgen.mathematics.tree import Node


def formula_macros() -> str:
    return Path(__file__).with_name("formulas.tex").read_text(encoding="utf-8")


class XelatexWriter(LatexWriter):
    def __init__(self, escaped: Callable[[str], str]) -> None:
        self._escaped = escaped

    def degree(self, before: Node | None) -> str:
        return self.text(tree.Text("°"))

    def atom(self, atom: tree.Atom) -> str:
        if text := as_text(atom):
            return self.text(text) if atom.is_bold else super().atom(atom)
        command = COMMAND_OF.get(atom)
        is_plain = not (atom.alphabet or atom.is_bold)
        if is_plain and (command.latex != "glyph" if command else atom.text.isascii()):
            return super().atom(atom)
        signs = "".join(_sign(glyph) for glyph in glyphs_of(atom))
        # unicode-math may give the sign another class, but a letter must stay bare to carry an accent well.
        return signs if len(atom.text) == 1 and atom.text.isalpha() else rf"\math{atom.role}{{{signs}}}"

    def text(self, text: tree.Text) -> str:
        """In the note's regular type, whatever stands around the formula."""
        latex = self.letters(text.text)
        for switch, is_set in (
            (r"\ttfamily", text.is_code),
            (r"\itshape", text.is_italic),
            (r"\bfseries", text.is_bold),
        ):
            if is_set:
                latex = f"{switch}{{}}{latex}"
        return rf"\textnormal{{{latex}}}"

    def letters(self, text: str) -> str:
        return self._escaped(text.replace(" ", "\u00a0"))

    def space(self, space: tree.Space) -> str:
        """A width in mu neither stretches with the line nor keeps its size in an index."""
        return r"\," if space.mu == 3 else rf"\mkern{space.mu:g}mu "

    def operator(self, operator: tree.Operator) -> str:
        if operator.is_large and COMMANDS[operator.text].latex == "glyph":
            return self._as_operator(_sign(operator.text), operator.limits)
        if operator.is_large or operator.text.replace("\u2009", "").isascii():
            return super().operator(operator)
        return self._as_operator(self.text(tree.Text(operator.text)), operator.limits)

    def _as_operator(self, latex: str, limits: tree.Limits) -> str:
        return rf"\mathop{{{latex}}}{self.limits(limits)}"

    def group(self, group: tree.Group) -> str:
        if group.role != "op":
            return super().group(group)
        # Without the kern TeX would centre a lone sign on the axis.
        return self._as_operator(rf"\kern0pt {self.formula(group.body)}", group.limits)

    def base(self, base: Node) -> str:
        if not isinstance(base, tree.Coloured):
            return super().base(base)
        if role_of(base) != "op":
            return rf"\math{role_of(base)}{{{self.node(base)}}}"
        return self._as_operator(self.node(base), limits_of(base))

    def delimiter(self, sign: str) -> str:
        return sign if sign in COMMANDS and COMMANDS[sign].latex == "glyph" else super().delimiter(sign)

    def fenced(self, fenced: tree.Fenced) -> str:
        return self.between(fenced.left, self.formula(fenced.body), fenced.right)

    def marked(self, marked: tree.Marked) -> str:
        command = COMMANDS[marked.command]
        latex = (command.latex or command.name) + self.braced(marked.body)
        # These are no atoms to TeX, and would have no gaps beside them.
        return f"{{{latex}}}" if command.kind in ("box", "mark") else latex

    def arrow(self, arrow: tree.Arrow) -> str:
        command = command_for("arrow", arrow.sign)
        return (command.latex or command.name) + self.option(arrow.below) + self.braced(arrow.above)

    def coloured(self, coloured: tree.Coloured) -> str:
        shares = " ".join(f"{byte / 255:.3f}" for byte in bytes.fromhex(coloured.colour))
        return rf"\rgcolour{{{shares}}}{{{self.node(coloured.node)}}}"

    def grid(self, grid: tree.Grid, name: str = "") -> str:
        kind, last = GRIDS[grid.environment], len(grid.rows) - 1
        half = f"{kind.row_gap * SCALES[kind.style] / 36:.3f}"
        is_ruled = bool(grid.row_rules or grid.column_rules)
        rows = []
        for position, row in enumerate(padded_rows(grid)):
            above, below = (half if is_ruled or position != edge else "0" for edge in (0, last))
            opening = rf"\rgpadded{{{above}}}{{{below}}}{{\{kind.style}style\rgstrut "
            rows.append(" & ".join(f"{opening}{self.formula(cell)}}}" for cell in row))
        columns = with_rules(grid, (f"@{{}}{grid.side(column)}@{{}}" for column in range(grid.width)))
        return rf"\rggrid{{{columns}}}{{{ruled_rows(grid, rows)}}}"


def _sign(glyph: str) -> str:
    if glyph.isascii():
        return {",": "{,}", "_": r"\text{\_}"}.get(glyph, glyph)
    return rf"\rgsign{{{glyph}}}"
