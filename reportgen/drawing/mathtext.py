"""A formula for matplotlib, which reads a small part of LaTeX."""

from __future__ import annotations

from reportgen.diagnostics import Fault
from reportgen.mathematics import tree
from reportgen.mathematics.alphabets import as_text, glyphs_of
from reportgen.mathematics.commands import COMMAND_OF, COMMANDS
from reportgen.mathematics.latex import LatexWriter
from reportgen.mathematics.tree import Formula, Node

_ACCENTS = r"""\hat \breve \bar \grave \acute \tilde \dot \ddot \dddot \vec \widehat \widetilde \overline
    \overrightarrow \overleftarrow \mathring""".split()
_ALIASES = {"≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "→": r"\rightarrow", "∧": r"\wedge", "∨": r"\vee"}
_USUAL = frozenset("⋅×÷±∓≤≥≠≈≡∼→∧∨∈∂∞⌀")


def as_mathtext(formula: Formula) -> str:
    return f"${_MathtextWriter().formula(formula) or '{}'}$"


def _refusal(what: str) -> Fault:
    return Fault(f"a label in a figure cannot hold {what}", "put that in the caption or in the text")


class _MathtextWriter(LatexWriter):
    def braced(self, formula: Formula) -> str:
        return super().braced(formula) if formula else r"{\,}"

    def atom(self, atom: tree.Atom) -> str:
        if as_text(atom):
            return super().atom(tree.Atom(atom.text, alphabet=r"\mathbf" if atom.is_bold else atom.alphabet))
        if atom.alphabet or atom.is_bold:
            return glyphs_of(atom).replace(",", "{,}")
        command = COMMAND_OF.get(atom)
        if atom.text == "|":
            return "|"
        if atom.text in "_#&":
            return self.text(tree.Text(atom.text))
        if atom.text.isascii() and (not command or command.kind != "punct"):
            return super().atom(atom)
        if command and command.latex != "glyph" and (atom.text in _USUAL or "Α" <= atom.text <= "ϵ"):
            return _ALIASES.get(atom.text, command.name)
        sign = "-" if atom == tree.MINUS else atom.text
        return rf"\,{sign}\," if atom.role in ("bin", "rel") and sign != "-" else sign

    def text(self, text: tree.Text) -> str:
        if text.is_italic or text.is_bold:
            letters = "".join(sign if sign.isalnum() else self.text(tree.Text(sign)) for sign in text.text)
            return rf"\math{'bf' if text.is_bold else 'it'}{{{letters}}}"
        # Inside `\text` matplotlib knows no escape but those of the braces.
        parts = text.text.translate(str.maketrans({"\\": "∖", "{": "｛", "}": "｝"})).split("$")
        return r"\$".join(rf"\text{{{part}}}" if part else "" for part in parts)

    def space(self, space: tree.Space) -> str:
        return "\\ " if space == tree.WORD_SPACE else rf"\hspace{{{space.mu / 13:.2f}}}"

    def operator(self, operator: tree.Operator) -> str:
        if operator.is_large:
            return COMMANDS[operator.text].name if operator.text in "∑∏∫∮" else operator.text
        if operator.text.isascii() and operator.text.isalpha():
            return rf"\operatorname{{{operator.text}}}"
        return self.text(tree.Text(operator.text.replace("\u2009", " "))) + r"\,"

    def group(self, group: tree.Group) -> str:
        return super().braced(group.body)

    def fraction(self, fraction: tree.Fraction) -> str:
        parts = self.braced(fraction.above) + self.braced(fraction.below)
        if not fraction.has_bar:
            return rf"\genfrac{{}}{{}}{{0}}{{}}{parts}"
        return (r"\dfrac" if fraction.style == "display" else r"\frac") + parts

    def fenced(self, fenced: tree.Fenced) -> str:
        return self.between(fenced.left, self.braced(fenced.body), fenced.right)

    def delimiter(self, sign: str) -> str:
        return super().delimiter(dict(zip("⟦⟧⟮⟯", "[]()", strict=True)).get(sign, sign))

    def marked(self, marked: tree.Marked) -> str:
        if marked.command not in _ACCENTS:
            raise _refusal(f"`{marked.command}`")
        return super().marked(marked)

    def node(self, node: Node) -> str:
        match node:
            case tree.Delimiter():
                return self.delimiter(node.sign)
            case tree.Sized():
                return self.braced(node.body)
            case tree.Coloured():
                return self.node(node.node)
            case tree.Grid() | tree.Arrow() | tree.Reference():
                raise _refusal("a matrix, rows of formulas, a labelled arrow or a reference")
        return super().node(node)
