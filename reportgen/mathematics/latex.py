"""The tree as ordinary LaTeX with amsmath and amssymb, which the parser reads back to the same tree."""

from __future__ import annotations

from collections.abc import Iterable
from typing import assert_never, get_args

from reportgen.mathematics import tree
from reportgen.mathematics.commands import COMMAND_OF, COMMANDS, command_for
from reportgen.mathematics.environments import ENVIRONMENTS
from reportgen.mathematics.spacing import roles_in
from reportgen.mathematics.tree import Formula, Limits, Node

_TEXT_ESCAPES = {sign: "\\" + sign for sign in "{}$&#_%"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "\u00a0": "~",
}
_LIMITS: dict[Limits, str] = {"never": r"\nolimits", "display": r"\displaylimits", "always": r"\limits"}
_DELIMITERS = {"": ".", "\\": r"\backslash", "{": r"\{", "}": r"\}", "‖": r"\|"}
_BRACED_CASES = {
    (kind.grid, kind.left, kind.right): name for name, kind in ENVIRONMENTS.items() if "cases" in name
}


def latex_of(formula: Formula) -> str:
    return LatexWriter().formula(formula)


def _ends_in_command(latex: str) -> bool:
    name = latex.rpartition("\\")
    return bool(name[1]) and name[2].isalpha()


def _sequence(parts: Iterable[str]) -> str:
    """With a space wherever a letter would run into the name of a command."""
    written: list[str] = []
    for part in filter(None, parts):
        if written and part[0].isalnum() and _ends_in_command(written[-1]):
            written.append(" ")
        written.append(part)
    return "".join(written)


class LatexWriter:
    """Those that write for one reader of LaTeX override what that reader needs otherwise."""

    def formula(self, formula: Formula) -> str:
        if len(formula) == 1:
            return self.node(formula[0])
        parts: list[str] = []
        roles = roles_in(formula)
        for position, node in enumerate(formula):
            before = formula[position - 1] if position else None
            if before and _are_apart(before, node, roles[position - 1], roles[position]):
                parts.append(" ")
            parts.append(self.degree(before) if node == tree.DEGREE else self.node(node))
        return _sequence(parts)

    def node(self, node: Node) -> str:
        match node:
            case tree.Atom():
                return self.degree(None) if node == tree.DEGREE else self.atom(node)
            case tree.Text():
                return self.text(node)
            case tree.Scripts():
                return self.scripts(node)
            case tree.Space():
                return self.space(node)
            case tree.Fraction():
                return self.fraction(node)
            case tree.Operator():
                return self.operator(node)
            case tree.Group():
                return self.group(node)
            case tree.Root():
                return rf"\sqrt{self.option(node.degree)}{self.braced(node.body)}"
            case tree.Fenced():
                return self.fenced(node)
            case tree.Delimiter():
                size = command_for("sized", f"{node.size} {node.role}").name if node.size else r"\middle"
                return size + self.delimiter(node.sign)
            case tree.Marked():
                return self.marked(node)
            case tree.Arrow():
                return self.arrow(node)
            case tree.Grid():
                return self.grid(node)
            case tree.Sized():
                return self.sized(node)
            case tree.Coloured():
                return self.coloured(node)
            case tree.Reference():
                return self.text(tree.Text(node.number.text))
            case tree.Tex():
                return node.latex
            case _:
                assert_never(node)

    def braced(self, formula: Formula) -> str:
        return f"{{{self.formula(formula)}}}"

    def option(self, formula: Formula) -> str:
        latex = self.formula(formula)
        if not latex:
            return ""
        is_group = len(formula) == 1 and isinstance(formula[0], tree.Group)
        return f"[{{{latex}}}]" if is_group or "]" in latex else f"[{latex}]"

    def degree(self, before: Node | None) -> str:
        return r"^{\circ}" if isinstance(before, tree.Atom) and before.is_number else r"{}^{\circ}"

    def atom(self, atom: tree.Atom) -> str:
        if atom.is_number:
            latex = atom.text.replace(",", "{,}")
        else:
            command = COMMAND_OF.get(tree.Atom(atom.text, atom.role) if atom.is_bold else atom)
            latex = command.name if command else atom.text
        if atom.alphabet:
            latex = f"{atom.alphabet}{{{latex}}}"
        return rf"\boldsymbol{{{latex}}}" if atom.is_bold else latex

    def text(self, text: tree.Text) -> str:
        latex = self.letters(text.text)
        faces = {r"\texttt": text.is_code, r"\textit": text.is_italic, r"\textbf": text.is_bold}
        for command in [name for name, is_set in faces.items() if is_set] or [r"\text"]:
            latex = f"{command}{{{latex}}}"
        return latex

    def letters(self, text: str) -> str:
        escaped = (_TEXT_ESCAPES.get(letter, letter) for letter in text)
        # Two hyphens would be a dash, and two spaces one.
        pairs = zip(" " + text, text, escaped, strict=False)
        return "".join(
            f"{{}}{latex}" if position and before == letter and letter in "- " else latex
            for position, (before, letter, latex) in enumerate(pairs)
        )

    def space(self, space: tree.Space) -> str:
        if space == tree.WORD_SPACE:
            return "\\ "
        return COMMAND_OF[space].name if space in COMMAND_OF else rf"\mspace{{{space.mu:g}mu}}"

    def operator(self, operator: tree.Operator) -> str:
        for usual in get_args(Limits):
            if command := COMMAND_OF.get(tree.Operator(operator.text, usual, operator.is_large)):
                return command.name + ("" if usual == operator.limits else _LIMITS[operator.limits])
        name = operator.text.replace("\u2009", r"\,")
        if operator.limits == "never":
            return rf"\operatorname{{{name}}}"
        return rf"\operatorname*{{{name}}}" + (r"\limits" if operator.limits == "always" else "")

    def limits(self, limits: Limits) -> str:
        return _LIMITS[limits]

    def group(self, group: tree.Group) -> str:
        if group.role == "ord":
            return self.braced(group.body)
        is_usual = group.role != "op" or group.limits == "display"
        return rf"\math{group.role}{self.braced(group.body)}" + ("" if is_usual else _LIMITS[group.limits])

    def base(self, base: Node) -> str:
        needs_braces = base == tree.DEGREE or isinstance(base, tree.Scripts | tree.Space)
        return self.braced((base,)) if needs_braces else self.node(base)

    def scripts(self, scripts: tree.Scripts) -> str:
        below = "" if scripts.below is None else f"_{self.braced(scripts.below)}"
        above = "" if scripts.above is None else f"^{self.braced(scripts.above)}"
        primes = "'" * scripts.primes
        # TeX joins primes and a superscript only if nothing stands between them.
        return self.base(scripts.base) + (primes + above + below if primes else below + above)

    def fraction(self, fraction: tree.Fraction) -> str:
        parts = self.braced(fraction.above) + self.braced(fraction.below)
        if fraction.has_bar and fraction.style in (None, "display", "text"):
            return command_for("fraction", fraction.style or "").name + parts
        style = get_args(tree.Style).index(fraction.style) if fraction.style else ""
        return rf"\genfrac{{}}{{}}{{{'' if fraction.has_bar else '0pt'}}}{{{style}}}{parts}"

    def delimiter(self, sign: str) -> str:
        return _DELIMITERS.get(sign) or (sign if sign.isascii() else COMMANDS[sign].name)

    def fenced(self, fenced: tree.Fenced) -> str:
        grid = fenced.body[0] if len(fenced.body) == 1 else None
        if isinstance(grid, tree.Grid) and (
            name := _BRACED_CASES.get((grid.environment, fenced.left, fenced.right))
        ):
            return self.grid(grid, name)
        return self.between(fenced.left, self.formula(fenced.body), fenced.right)

    def between(self, left: str, latex: str, right: str) -> str:
        return _sequence([r"\left" + self.delimiter(left), latex, r"\right" + self.delimiter(right)])

    def marked(self, marked: tree.Marked) -> str:
        return marked.command + self.braced(marked.body)

    def arrow(self, arrow: tree.Arrow) -> str:
        return command_for("arrow", arrow.sign).name + self.option(arrow.below) + self.braced(arrow.above)

    def sized(self, sized: tree.Sized) -> str:
        return f"{{\\{sized.style}style {self.formula(sized.body)}}}"

    def coloured(self, coloured: tree.Coloured) -> str:
        return rf"\textcolor[HTML]{{{coloured.colour}}}{self.braced((coloured.node,))}"

    def grid(self, grid: tree.Grid, name: str = "") -> str:
        name, argument = name or grid.environment, ""
        environment = ENVIRONMENTS[name]
        if environment.argument == "columns":
            argument = f"{{{with_rules(grid, grid.columns)}}}"
        elif environment.argument == "count":
            argument = f"{{{(grid.width + 1) // 2}}}"
        elif grid.columns != environment.columns:
            name, argument = f"{name}*", f"[{grid.columns}]"
        rows = (" & ".join(map(self.formula, row)) for row in grid.rows)
        # After `\\` or `\begin`, a bracket could open an option.
        body = ruled_rows(grid, (rf"\relax {row}" if row.startswith("[") else row for row in rows))
        if not any(grid.rows[-1]) and len(grid.rows) not in grid.row_rules and len(grid.rows) > 1:
            body += r" \\"
        return rf"\begin{{{name}}}{argument} {body} \end{{{name}}}"


def with_rules(grid: tree.Grid, columns: Iterable[str]) -> str:
    """The columns of an `array`, with bars for the grid's rules."""
    parts = [
        ("|" if position in grid.column_rules else "") + column
        for position, column in enumerate([*columns, ""])
    ]
    return "".join(parts)


def ruled_rows(grid: tree.Grid, rows: Iterable[str]) -> str:
    lines = [rf"\hline {row}" if position in grid.row_rules else row for position, row in enumerate(rows)]
    if len(lines) in grid.row_rules:
        lines.append(r"\hline")
    return r" \\ ".join(lines)


def _are_apart(before: Node, node: Node, left: tree.Role | None, right: tree.Role | None) -> bool:
    """Whether a space goes between them: for the reader, or to keep two numbers or two words apart."""
    if left is None or right is None:
        return False
    if "bin" in (left, right) or "rel" in (left, right) or isinstance(before, tree.Tex):
        return True
    if left == "op":
        return right not in ("open", "inner", "close", "punct")
    first = node.base if isinstance(node, tree.Scripts) else node
    starts_number = isinstance(first, tree.Atom) and first.is_number and not first.alphabet
    ends_number = isinstance(before, tree.Atom) and (before.is_number or before.text == ".")
    is_braced_comma = before == tree.Group((tree.COMMA,))
    return starts_number and (ends_number or is_braced_comma)
