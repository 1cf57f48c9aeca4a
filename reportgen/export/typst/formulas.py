"""A formula as Typst's mathematics, with TeX's gaps. The functions that it calls are in `formulas.typ`.

Every sign is an escape, so that none can be taken for syntax or for a name, and no space is typed.
"""

from __future__ import annotations

from typing import assert_never

from reportgen.export.typst.strings import typst_string
from reportgen.layout.grids import padded_rows
from reportgen.mathematics import tree
from reportgen.mathematics.alphabets import as_text, glyphs_of
from reportgen.mathematics.commands import COMMANDS
from reportgen.mathematics.environments import GRIDS
from reportgen.mathematics.spacing import IN_FRACTION, IN_SCRIPT, gaps_in, has_limits
from reportgen.mathematics.tree import Formula, Node, Style
from reportgen.system.cache import remembered

_SIZES: dict[Style, str] = {
    "display": "display",
    "text": "inline",
    "script": "script",
    "scriptscript": "sscript",
}
# In ems; each picks the glyph that amsmath's `\big` to `\Bigg` do.
_DELIMITER_SIZES = (1.0, 1.5, 2.0, 2.5)


@remembered
def typst_formula(formula: Formula, style: Style) -> str:
    return _row(formula, style)


def _row(formula: Formula, style: Style) -> str:
    """Spaces in a row become one, since after a relation Typst keeps only the widest."""
    parts: list[str] = []
    mu = 0.0
    for gap, node in zip(gaps_in(formula, style), formula, strict=True):
        mu += gap
        if isinstance(node, tree.Space):
            mu += node.mu
            continue
        if parts or mu:
            parts.append(_space(mu))
        parts.append(_node(node, style))
        mu = 0
    if mu:
        parts.append(_space(mu))
    return "".join(parts) or "#blank;"


def _space(mu: float) -> str:
    return f"#mu{mu:g};" if mu in (0, 3, 4, 5) else f"#h({mu / 18:.4f}em);"


def _signs(text: str) -> str:
    return "".join(f"\\u{{{ord(sign):x}}}" for sign in text)


def _sized(code: str, style: Style) -> str:
    return f"{_SIZES[style]}({code},cramped:#false)"


def _node(node: Node, style: Style) -> str:
    match node:
        case tree.Atom():
            return _atom(node)
        case tree.Scripts():
            return _scripts(node, style)
        case tree.Text():
            return _text(node)
        case tree.Space():
            return _space(node.mu)
        case tree.Fraction():
            parts = (_row(part, IN_FRACTION[node.style or style]) for part in (node.above, node.below))
            fraction = f"{'frac' if node.has_bar else 'atop'}({','.join(parts)})"
            return _sized(fraction, node.style) if node.style not in (None, style) else fraction
        case tree.Operator():
            return _signs(node.text) if node.is_large else _text(tree.Text(node.text))
        case tree.Group():
            return _row(node.body, style)
        case tree.Root():
            body = _row(node.body, style)
            return f"root({_row(node.degree, 'scriptscript')},{body})" if node.degree else f"sqrt({body})"
        case tree.Fenced():
            return f"fenced({_signs(node.left) or '#none'},{_row(node.body, style)},{_signs(node.right) or '#none'})"
        case tree.Delimiter():
            if not node.size:
                return f"mid({_signs(node.sign)})"
            return f"stretch({_signs(node.sign)},size:#{_DELIMITER_SIZES[node.size - 1]}em)"
        case tree.Marked():
            command, body = COMMANDS[node.command], _row(node.body, style)
            return command.typst.replace("#1", _sized(body, style) if command.kind == "box" else body)
        case tree.Arrow():
            labels = (
                _row(label, IN_SCRIPT[style]) if label else "#none" for label in (node.above, node.below)
            )
            return f"arrowed({_signs(node.sign)},{','.join(labels)})"
        case tree.Grid():
            return _grid(node)
        case tree.Sized():
            return _sized(_row(node.body, node.style), node.style)
        case tree.Coloured():
            return f'coloured(#"{node.colour}",{_node(node.node, style)})'
        case tree.Reference():
            return _text(tree.Text(node.number.text))
        case tree.Tex():
            return _row(node.stand_in(), style)
        case _:
            assert_never(node)


def _atom(atom: tree.Atom) -> str:
    if text := as_text(atom):
        return _text(text)
    if atom == tree.DEGREE:
        return _text(tree.Text(atom.text))
    glyphs = glyphs_of(atom)
    return typst_string(glyphs) if atom.is_number else _signs(glyphs)


def _text(text: tree.Text) -> str:
    arguments = ["#" + typst_string(text.text.replace(" ", "\u00a0"))]
    if text.is_italic:
        arguments.append('style:#"italic"')
    if text.is_bold:
        arguments.append('weight:#"bold"')
    return f"{'typed' if text.is_code else 'words'}({','.join(arguments)})"


def _scripts(scripts: tree.Scripts, style: Style) -> str:
    base, small = _node(scripts.base, style), IN_SCRIPT[style]
    above = f"primes(#{scripts.primes})" if scripts.primes else ""
    if scripts.above:
        above += _row(scripts.above, small)
    side = "r"
    if has_limits(scripts.base, style):
        base, side = f"limits({base})", ""
    elif isinstance(scripts.base, tree.Group):
        # Typst would merge the scripts of a group with those around it.
        base = f"scripts({base})"
    arguments = [base]
    if above:
        arguments.append(f"t{side}:{above}")
    if scripts.below:
        arguments.append(f"b{side}:{_row(scripts.below, small)}")
    return f"attach({','.join(arguments)})"


def _grid(grid: tree.Grid) -> str:
    kind = GRIDS[grid.environment]
    is_ruled = bool(grid.row_rules or grid.column_rules)
    rows = []
    for row in padded_rows(grid):
        cells = []
        for column, cell in enumerate(row):
            content = _sized(_row(cell, kind.style), kind.style)
            if is_ruled:
                # Typst's rules overhang by the gap between rows, so here the cells carry that gap.
                content = f"padded({content},#{kind.row_gap / 36:.3f}em)"
            cells.append({"l": f"&{content}", "r": f"{content}&", "c": content}[grid.side(column)])
        rows.append(",".join(cells))
    options = f"delim:#none,column-gap:#0em,row-gap:#{0 if is_ruled else kind.row_gap / 18:.3f}em"
    if is_ruled:
        lines = ("".join(f"{place}," for place in places) for places in (grid.row_rules, grid.column_rules))
        options += ",augment:#(hline:({}),vline:({}),stroke:0.05em)".format(*lines)
    return _sized(f"mat({options},{';'.join(rows)})", kind.style)
