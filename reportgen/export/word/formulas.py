"""A formula as Word's own mathematics, OMML, in the forms that LibreOffice reads too.

LibreOffice turns the runs into its own formula language. There a sign of ASCII is syntax, so it is written as
ordinary text, and `+ = < >` need something on each side of them.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import assert_never

from reportgen.export.word import markup
from reportgen.export.word.markup import run_properties, tag, value
from reportgen.export.word.styles import CODE_FONT, font
from reportgen.layout.formula_width import FormulaWidth
from reportgen.layout.grids import padded_rows
from reportgen.mathematics import tree
from reportgen.mathematics.alphabets import glyphs_of, is_greek, is_slanted
from reportgen.mathematics.commands import COMMANDS
from reportgen.mathematics.environments import GRIDS
from reportgen.mathematics.spacing import (
    IN_FRACTION,
    IN_SCRIPT,
    gaps_in,
    has_limits,
    is_middle,
    role_of,
    roles_in,
)
from reportgen.mathematics.tree import Formula, Node, Style

_NEED_OPERANDS = frozenset("+=<>")
_OPENING, _CLOSING = "([{⟨⌈⌊⟦", ")]}⟩⌉⌋⟧"
# LibreOffice drops any other sign of an n-ary operator.
_N_ARY = frozenset("∑∏∐∫∬∭∮∯∰")
_SPACES = {"\u2003": 18, "\u2002": 9, "\u00a0": 4.5, "\u2009": 3}
_SIDES = {"l": "left", "c": "center", "r": "right"}
_LONG_ARROWS = dict(zip("→←↔⇒⇐⇔", "⟶⟵⟷⟹⟸⟺", strict=True))
_NOTHING = "\u200b"


def _setting(name: str, setting: object = 1) -> str:
    return tag(f"m:{name}", m_val=setting)


@dataclass(frozen=True)
class OmmlWriter:
    widths: FormulaWidth
    properties: tuple[str, ...] = ()  # Word's own, such as the size, for every run

    def equation(self, formula: Formula, style: Style) -> str:
        return tag("m:oMath", self._row(formula, style))

    def _row(self, formula: Formula, style: Style) -> str:
        if len(formula) == 1 and _sign_of(formula[0]) in _NEED_OPERANDS:
            return self._run(_sign_of(formula[0]), tag("m:lit"))
        nodes = _paired(formula)
        roles, gaps = roles_in(nodes), gaps_in(nodes, style)
        parts: list[str] = []
        position, follows_operand = 0, False
        while position < len(nodes):
            node = nodes[position]
            if gaps[position] and _needs_space(nodes[position - 1], node):
                parts.append(self._space(gaps[position]))
            if _sign_of(node) in _NEED_OPERANDS and not follows_operand:
                parts.append(self._words(_NOTHING))
            end = position + 1
            if operator := _n_ary(node):
                while (
                    end < len(nodes)
                    and roles[end] not in ("bin", "rel", "punct")
                    and not _is_wide(nodes[end])
                ):
                    end += 1
                parts.append(self._n_ary(operator, nodes[position + 1 : end], style))
            else:
                parts.append(self._node(node, style))
            if parts[-1]:
                follows_operand = _sign_of(node) not in _NEED_OPERANDS
            position = end
        return "".join(parts) if follows_operand else "".join(parts) + self._words(_NOTHING)

    def _element(self, name: str, settings: list[str], **parts: str) -> str:
        """An object with its settings, and then its parts in the order given."""
        if self.properties:
            settings = [*settings, tag("m:ctrlPr", run_properties(*self.properties))]
        own = tag(f"m:{name}Pr", *settings) if settings else ""
        return tag(f"m:{name}", own, *(tag(f"m:{part}", content) for part, content in parts.items()))

    def _run(self, text: str, *settings: str, properties: tuple[str, ...] = ()) -> str:
        own = tag("m:rPr", *settings) if settings else ""
        content = tag("m:t", markup.text(text), xml_space="preserve")
        return tag("m:r", own, run_properties(*self.properties, *properties), content)

    def _words(self, text: str, *properties: str) -> str:
        # A straight quotation mark would end the text in LibreOffice.
        curled = re.sub(r'(?<![^\s(])"(?=\w)', "“", text).replace('"', "”")
        return self._run(curled, tag("m:nor"), properties=properties)

    def _space(self, mu: float) -> str:
        spaces = ""
        for space, width in _SPACES.items():
            count = int((mu + 1) // width) if mu > 0 else 0
            spaces, mu = spaces + space * count, mu - width * count
        return self._words(spaces) if spaces else ""

    def _node(self, node: Node, style: Style) -> str:
        match node:
            case tree.Atom():
                return self._atom(node)
            case tree.Scripts():
                return self._scripts(node, style)
            case tree.Text():
                faces = {tag("b"): node.is_bold, tag("i"): node.is_italic, font(CODE_FONT): node.is_code}
                return self._words(node.text, *(face for face, is_set in faces.items() if is_set))
            case tree.Space():
                return self._space(node.mu)
            case tree.Fraction():
                above, below = (
                    self._row(part, IN_FRACTION[node.style or style]) for part in (node.above, node.below)
                )
                return self._element(
                    "f", [] if node.has_bar else [_setting("type", "noBar")], num=above, den=below
                )
            case tree.Operator():
                return self._run(node.text, tag("m:lit")) if node.is_large else self._words(node.text)
            case tree.Group(role="rel", body=(tree.Marked(command=r"\cancel", body=(tree.Atom() as sign,)),)):
                # LibreOffice draws no stroke, and would turn the relation into its opposite.
                return self._run(f"{sign.text}\u0338", tag("m:lit"))
            case tree.Group():
                return self._row(node.body, style) if node.body else self._words(_NOTHING)
            case tree.Root():
                degree = self._row(node.degree, "scriptscript") if node.degree else ""
                return self._element(
                    "rad", [] if degree else [_setting("degHide")], deg=degree, e=self._row(node.body, style)
                )
            case tree.Fenced():
                return self._fenced(node, style)
            case tree.Delimiter():
                return self._words(node.sign)
            case tree.Marked():
                return self._marked(node, style)
            case tree.Arrow():
                arrow = tree.Group((tree.Atom(_LONG_ARROWS[node.sign], "rel"),), "op", "always")
                return self._scripts(tree.Scripts(arrow, node.below or None, node.above or None), style)
            case tree.Grid():
                return self._grid(node)
            case tree.Sized():
                return self._row(node.body, node.style)
            case tree.Coloured():
                return self._in_colour(node.colour)._node(node.node, style)
            case tree.Reference():
                return self._words(node.number.text)
            case tree.Tex():
                return self._row(node.stand_in(), style)
            case _:
                assert_never(node)

    def _fenced(self, fenced: tree.Fenced, style: Style) -> str:
        """LibreOffice cannot read a bracket that faces outwards, so that one does not grow."""
        left = fenced.left if fenced.left in f"{_OPENING}|‖" else ""
        right = fenced.right if fenced.right in f"{_CLOSING}|‖" else ""
        fences = [_setting("begChr", left), _setting("endChr", right)]
        before = self._words(fenced.left) if left != fenced.left else ""
        after = self._words(fenced.right) if right != fenced.right else ""
        return before + self._element("d", fences, e=self._row(fenced.body, style)) + after

    def _in_colour(self, colour: str) -> OmmlWriter:
        return replace(self, properties=(*self.properties, value("color", colour)))

    def _atom(self, atom: tree.Atom) -> str:
        is_bold = atom.is_bold or atom.alphabet == r"\mathbf"
        if atom.is_number and atom.alphabet in ("", r"\mathbf", r"\mathrm"):
            return self._run(atom.text, _setting("sty", "b")) if is_bold else self._run(atom.text)
        if atom.alphabet == r"\mathit" and not is_bold:
            # Letter by letter, since LibreOffice has keywords such as `red` and `sup`.
            return "".join(map(self._run, atom.text))
        if atom.alphabet == r"\mathrm" and not is_bold:
            return self._words(atom.text)
        if atom.alphabet or is_bold:
            # LibreOffice reads no alphabet but the characters' own.
            is_italic = atom.alphabet == r"\mathit" or (not atom.alphabet and is_slanted(atom.text))
            weight = ("bi" if is_italic else "b") if is_bold else "p"
            return self._run(glyphs_of(atom), tag("m:lit"), _setting("sty", weight))
        if _is_text(atom):
            return self._words(atom.text)
        return self._run(atom.text)

    def _scripts(self, scripts: tree.Scripts, style: Style) -> str:
        base = self._row((scripts.base,), style)
        if scripts.primes:
            # The sign is a raised one already, and as a superscript it would be too small to see.
            base += self._words("′" * scripts.primes)
        below, above = (
            self._row(part, IN_SCRIPT[style]) if part else "" for part in (scripts.below, scripts.above)
        )
        if has_limits(scripts.base, style):
            base = self._element("limLow", [], e=base, lim=below) if below else base
            return self._element("limUpp", [], e=base, lim=above) if above else base
        if below and above:
            return self._element("sSubSup", [], e=base, sub=below, sup=above)
        if below:
            return self._element("sSub", [], e=base, sub=below)
        return self._element("sSup", [], e=base, sup=above) if above else base

    def _n_ary(self, scripts: tree.Scripts, operand: Formula, style: Style) -> str:
        assert isinstance(scripts.base, tree.Operator)
        below, above = (
            self._row(part, IN_SCRIPT[style]) if part else "" for part in (scripts.below, scripts.above)
        )
        settings = [
            _setting("chr", scripts.base.text),
            _setting("limLoc", "undOvr" if has_limits(scripts.base, style) else "subSup"),
            _setting("subHide", int(not below)),
            _setting("supHide", int(not above)),
        ]
        return self._element("nary", settings, sub=below, sup=above, e=self._row(operand, style))

    def _marked(self, marked: tree.Marked, style: Style) -> str:
        command, body = COMMANDS[marked.command], self._row(marked.body, style)
        if not command.word:
            return body
        name, *pairs = command.word.split()
        settings = []
        for setting, _, text in (pair.partition("=") for pair in pairs):
            settings.append(_setting(setting, chr(int(text[2:], 16)) if text.startswith("U+") else text or 1))
        element = self._element(name, settings, e=body)
        # LibreOffice skips a phantom, and the sign beside it would lack an operand.
        return element + self._words(_NOTHING) if name == "phant" else element

    def _grid(self, grid: tree.Grid) -> str:
        """LibreOffice centres every cell, so spaces on its far side bring each to the width of its column."""
        kind, widths = GRIDS[grid.environment], self.widths.columns(grid)
        rows = []
        for position, row in enumerate(padded_rows(grid) if kind.pairs_columns else grid.rows):
            cells = []
            for column, cell in enumerate([*row, *[()] * (grid.width - len(row))]):
                spare = (tree.Space(18 * (max(widths[column]) - widths[column][position])),)
                filled = {"l": cell + spare, "r": spare + cell, "c": cell}[grid.side(column)]
                cells.append(tag("m:e", self._row(filled, kind.style)))
            rows.append(tag("m:mr", *cells))
        columns = (
            tag("m:mc", tag("m:mcPr", _setting("count"), _setting("mcJc", _SIDES[grid.side(column)])))
            for column in range(grid.width)
        )
        no_gap = (_setting("cGpRule", 3), _setting("cGp", 0)) if kind.pairs_columns else ()
        settings = (_setting("plcHide"), *no_gap, tag("m:mcs", *columns))
        return tag("m:m", tag("m:mPr", *settings), *rows)


def _is_text(atom: tree.Atom) -> bool:
    if atom.text.isascii():
        return not atom.text.isalnum() and atom.text not in _NEED_OPERANDS
    return atom == tree.DEGREE or (is_greek(atom.text) and not is_slanted(atom.text))


def _sign_of(node: Node) -> str:
    if isinstance(node, tree.Coloured):
        return _sign_of(node.node)
    return node.text if isinstance(node, tree.Atom) else ""


def _is_spaced_by_word(node: Node) -> bool:
    sign = node.node if isinstance(node, tree.Coloured) else node
    return isinstance(sign, tree.Atom) and sign.role in ("bin", "rel") and not _is_text(sign)


def _needs_space(before: Node, node: Node) -> bool:
    """Word sets the gaps around its operators and objects, but not around text."""
    if _is_spaced_by_word(before) or _is_spaced_by_word(node) or _n_ary(node):
        return False
    return role_of(before) == "punct" or not any(isinstance(item, tree.Fenced) for item in (before, node))


def _is_wide(node: Node) -> bool:
    return isinstance(node, tree.Space) and node.mu >= 18


def _n_ary(node: Node) -> tree.Scripts | None:
    scripts = node if isinstance(node, tree.Scripts) else tree.Scripts(node)
    is_n_ary = isinstance(scripts.base, tree.Operator) and scripts.base.text in _N_ARY and not scripts.primes
    return scripts if is_n_ary else None


def _bracket_of(node: Node) -> str:
    if isinstance(node, tree.Delimiter) and not is_middle(node):
        return node.sign
    return node.text if isinstance(node, tree.Atom) else ""


def _paired(formula: Formula) -> Formula:
    """Brackets that match become one object, as when they are typed in Word."""
    nodes: list[Node] = []
    opened: list[int] = []
    for node in formula:
        base = node.base if isinstance(node, tree.Scripts) else node
        sign = _bracket_of(base)
        is_tall_bar = isinstance(base, tree.Delimiter) and base is not node and sign == "|"
        if sign and sign in _OPENING and base is node:
            opened.append(len(nodes))
        elif (sign and sign in _CLOSING and opened) or (is_tall_bar and nodes):
            if is_tall_bar:
                # The bar of a value taken at some point grows with the term before it.
                signs = (
                    i + 1 for i, item in enumerate(nodes) if role_of(item) in ("rel", "bin", "open", "punct")
                )
                start = max([0, *signs, *(i + 1 for i in opened)])
                fenced = tree.Fenced("", tuple(nodes[start:]), sign)
            else:
                start = opened.pop()
                fenced = tree.Fenced(_bracket_of(nodes[start]), tuple(nodes[start + 1 :]), sign)
            del nodes[start:]
            node = replace(node, base=fenced) if isinstance(node, tree.Scripts) else fenced
        nodes.append(node)
    return tuple(nodes)
