"""How wide a formula will be, in ems. It errs a little on the wide side."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import assert_never

from reportgen.layout.grids import padded_rows
from reportgen.mathematics import tree
from reportgen.mathematics.alphabets import as_text
from reportgen.mathematics.commands import COMMANDS
from reportgen.mathematics.environments import GRIDS
from reportgen.mathematics.spacing import IN_FRACTION, IN_SCRIPT, gaps_in, has_limits
from reportgen.mathematics.tree import Formula, Node, Style

SCALES: dict[Style, float] = {"display": 1, "text": 1, "script": 0.74, "scriptscript": 0.55}
FENCE = 0.55
# Signs are set in the mathematics font, which we do not open: any of those that we choose is close to these.
_SIGN = 0.76
_SIGNS = {"⋅": 0.3, "∘": 0.5, "∗": 0.55, "/": 0.4, "|": 0.3, "∣": 0.3, ":": 0.28, "°": 0.4, "!": 0.35}
_SIGNS |= dict.fromkeys("()[]⟨⟩⌈⌉⌊⌋", 0.4) | dict.fromkeys(",;.", 0.27) | dict.fromkeys("{}‖", 0.5)
_SIGNS |= dict.fromkeys("…⋯∞→←↔⇒⇐⇔↦", 1.0) | dict.fromkeys("⟶⟵⟷⟹⟸⟺⟼", 1.45)
_INTEGRALS = {"∫": 0.95, "∮": 0.95, "∬": 1.5, "∭": 2.0}
_SLANT = 0.05


@dataclass(frozen=True)
class FormulaWidth:
    text: Callable[[str, bool], float]  # the width of a text, regular or bold

    def of(self, formula: Formula, style: Style) -> float:
        nodes = sum(self.node(node, style) for node in formula)
        return nodes + SCALES[style] * sum(gaps_in(formula, style)) / 18 if len(formula) > 1 else nodes

    def columns(self, grid: tree.Grid) -> list[list[float]]:
        """The widths of the cells, column by column."""
        style = GRIDS[grid.environment].style
        return [[self.of(cell, style) for cell in column] for column in zip(*padded_rows(grid), strict=True)]

    def node(self, node: Node, style: Style) -> float:
        scale = SCALES[style]
        match node:
            case tree.Atom():
                return scale * self._atom(node)
            case tree.Scripts():
                small = IN_SCRIPT[style]
                above = self.of(node.above or (), small) + 0.3 * scale * node.primes
                scripts = max(self.of(node.below or (), small), above) + 0.06
                base = self.node(node.base, style)
                return max(base, scripts) if has_limits(node.base, style) else base + scripts
            case tree.Text():
                return scale * self.text(node.text, node.is_bold)
            case tree.Space():
                return scale * node.mu / 18
            case tree.Fraction():
                inner = IN_FRACTION[node.style or style]
                return 0.26 + max(self.of(node.above, inner), self.of(node.below, inner))
            case tree.Operator():
                return scale * (
                    _INTEGRALS.get(node.text, 1.35) if node.is_large else self.text(node.text, False)
                )
            case tree.Group():
                return self.of(node.body, style)
            case tree.Root():
                return scale + max(self.of(node.degree, "scriptscript") - 0.2, 0) + self.of(node.body, style)
            case tree.Fenced():
                fences = sum(FENCE if sign else 0.1 for sign in (node.left, node.right))
                return scale * fences + self.of(node.body, style)
            case tree.Delimiter():
                return 0.45 + 0.06 * node.size
            case tree.Marked():
                if "narrow" in COMMANDS[node.command].value:
                    return 0
                return self.of(node.body, style) + (0.6 if node.command == r"\boxed" else 0)
            case tree.Arrow():
                return scale + max(self.of(label, IN_SCRIPT[style]) for label in (node.above, node.below))
            case tree.Grid():
                return sum(map(max, self.columns(node)))
            case tree.Sized():
                return self.of(node.body, node.style)
            case tree.Coloured():
                return self.node(node.node, style)
            case tree.Reference():
                return scale * self.text(node.number.text, False)
            case tree.Tex():
                is_read = isinstance(node.otherwise, tuple)
                return self.of(node.stand_in(), style) if is_read else scale * 0.25 * len(node.latex)
            case _:
                assert_never(node)

    def _atom(self, atom: tree.Atom) -> float:
        if text := as_text(atom):
            return self.text(text.text, text.is_bold) + (_SLANT if text.is_italic else 0)
        if atom.is_number:
            return self.text(atom.text, atom.is_bold)
        if atom.text.isalpha():
            return self.text(atom.text, atom.is_bold) + (_SLANT if atom.text.isascii() else 2 * _SLANT)
        return _SIGNS.get(atom.text, _SIGN)
