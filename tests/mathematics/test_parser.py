import re
from pathlib import Path

import pytest
from formulas import parsed, uses_of_every_command

from reportgen.diagnostics import Fault
from reportgen.mathematics.latex import latex_of
from reportgen.mathematics.plain import plain_text
from reportgen.mathematics.spacing import gaps_in
from reportgen.mathematics.tree import Atom, Fraction, Scripts, Tex, walk

LINES = Path(__file__).with_name("readings.txt").read_text(encoding="utf-8").split("\n")
READINGS = [re.split(" +(==|≠) +", line) for line in LINES if line and not line.startswith("#")]


@pytest.mark.parametrize(("first", "relation", "second"), READINGS)
def test_readings(first, relation, second):
    assert parsed(first)
    assert (parsed(first) == parsed(second)) == (relation == "==")


def test_a_formula_is_a_tree_whose_leaves_know_their_places():
    formula = parsed(r"\frac{q L^2}{8}")
    assert formula == (Fraction((Atom("q"), Scripts(Atom("L"), above=(Atom("2"),))), (Atom("8"),)),)
    assert [node.span.column for node in walk(formula) if isinstance(node, Atom)] == [7, 9, 11, 14]


def test_every_row_of_the_table_can_be_read():
    uses = uses_of_every_command()
    assert len(uses) > 700
    assert all(map(parsed, uses))


@pytest.mark.parametrize(
    ("latex", "numbers"),
    [
        ("0,5 + 1{,}25", ["0,5", "1,25"]),
        ("x = 0,5,", ["0,5"]),
        ("f_{c,0,1} g_{0,1}", ["0", "1", "0", "1"]),
        ("(1, 2)", ["1", "2"]),
        (r"i = 1,2,\dots", ["1", "2"]),
        ("1,2,3", ["1", "2", "3"]),
        ("(0.5,1.5)", ["0.5", "1.5"]),
    ],
)
def test_a_decimal_comma(latex, numbers):
    nodes = walk(parsed(latex, decimal_comma=True))
    assert [node.text for node in nodes if isinstance(node, Atom) and node.is_number] == numbers


@pytest.mark.parametrize(
    ("latex", "column", "words"),
    [
        (r"a + \alpah", 5, r"did you mean `\alpha`?"),
        (r"a + \overlin{x}", 5, r"`\overline`"),
        (r"a \cdotx", 3, "put a space"),
        (r"\text{a \input b}", 9, "not available"),
        (r"\def\a{\input b} x \a", 20, "not available"),
        (r"x \frac{a}{b", 11, "lacks a closing `}`"),
        (r"x \frac{a}", 3, "lacks an argument"),
        (r"a } b", 3, "unmatched `}`"),
        (r"x \left( a", 3, r"lacks a closing `\right`"),
        (r"\left x \right)", 1, "needs a bracket"),
        (r"\left( a \\ b \right)", 10, "cannot stand here"),
        (r"x_a_b", 4, "two subscripts"),
        (r"x \begin{matrx} a \end{matrx}", 3, "did you mean `matrix`?"),
        (r"x \begin{matrix} a \end{cases}", 3, r"lacks a closing `\end{matrix}`"),
        (r"\begin{array}{x} a \end{array}", 1, "cannot read the columns"),
        (r"a \color{rde} b", 3, "unknown colour"),
        (r"a \hspace{wide} b", 3, "needs a length"),
        (r"a \hspace{9000cm} b", 3, "wider than the page"),
        (r"a \tag{1} \tag{2}", 11, "two tags"),
        (r"a \norm[2]{b}", 3, "takes no `[2]`"),
        (r"a \SI{5}{\kilo\nevton\per\m}", 15, r"did you mean `\newton`?"),
        (r"a \SI{5}{\m\per}", 3, "ends before it is whole"),
        (r"a \qty(b)", 3, "lacks an argument"),
        (r"a # b", 3, r"write `\#`"),
        (r"\def\a{\a\a} x \a", 16, "grow past 20000 tokens"),
        (r"\def\a{\a} x \a", 14, "grow past 20000 tokens"),
        (r"\newcommand\a{#1} x \a", 21, "has no argument `#1`"),
        ("{" * 40 + "a" + "}" * 40, 33, "nested more than 32 deep"),
        (r"\hat" * 40 + " a", 129, "nested more than 32 deep"),
        (r"\boxed{" * 6 + "a" + "}" * 6, 36, "more than 5 deep"),
        (r"\begin{matrix}" + "a&" * 64 + r"\end{matrix}", 1, "64 columns"),
    ],
)
def test_a_fault_has_its_column_and_its_cause(latex, column, words):
    with pytest.raises(Fault) as caught:
        parsed(latex)
    assert words in " ".join([caught.value.message, *caught.value.hints])
    assert caught.value.span.column == column


@pytest.mark.parametrize(("latex", "count"), [("10^12", 1), ("10^-3", 1), ("x_12", 1), (r"\frac12 x^2 3", 0)])
def test_a_script_that_takes_only_the_first_digit_warns(latex, count):
    doubts = []
    parsed(latex, warn=doubts.append)
    assert len(doubts) == count


@pytest.mark.parametrize(
    ("latex", "kept"),
    [
        (r"a = \SI[round-mode=places]{5}{\metre} + b", r"\SI[round-mode=places]{5}{\metre}"),
        (r"a \raise1pt\hbox{b} \left(c\right) \tag{1}", r"\raise1pt\hbox{b} \left(c\right) "),
        (r"a \hbox to 1cm{b}", r"\hbox to 1cm{b}"),
        (r"\textcolor{ours}{x} + 1", r"\textcolor{ours}{x}"),
        (r"1 + \begin{CD} a @>>> b \end{CD}", r"\begin{CD} a @>>> b \end{CD}"),
        (
            r"\begin{array}{cc} \multicolumn{2}{c}{a} \end{array}",
            r"\begin{array}{cc} \multicolumn{2}{c}{a} \end{array}",
        ),
        (r"\ours{кр}", r"\ours{{\text{кр}}}"),
    ],
)
def test_a_latex_note_keeps_what_we_do_not_know_as_typed(latex, kept):
    assert [node.latex for node in parsed(latex, keeps_unknown=True) if isinstance(node, Tex)] == [kept]


def test_unclosed_brackets_in_a_latex_note_do_not_multiply_the_work():
    with pytest.raises(Fault):
        parsed(r"\left( \sqrt{" * 15, keeps_unknown=True)


@pytest.mark.parametrize(
    ("latex", "style", "gaps"),
    [
        # The TeXbook, chapter 18: thin, medium and thick spaces are 3, 4 and 5 mu.
        ("a + b = c", "text", [0, 4, 4, 5, 5]),
        ("a + b = c", "script", [0, 0, 0, 0, 0]),
        ("-a, (-b) +", "text", [0, 0, 0, 3, 0, 0, 0, 0]),
        (r"2 \sin x \ln(y)", "script", [0, 3, 3, 3, 0, 0, 0]),
        (r"a = -\left(b\right) c", "display", [0, 5, 5, 3, 3]),
    ],
)
def test_gaps(latex, style, gaps):
    assert gaps_in(parsed(latex), style) == gaps


def test_a_pasted_space_widens_only_where_no_sign_does():
    assert parsed("a\u00a0=\u00a05\u00a0b") == parsed("a = 5~b")


def test_plain_text():
    assert plain_text(parsed(r"\sigma'_{\max} \le \frac{a + b}{2} \cdot x^2")) == "σ′_max ≤ (a + b)/2 · x²"


def test_latex_for_other_programs_is_as_a_person_would_type_it():
    latex = r"A_{s} = \frac{12{,}5 \cdot 10^{3}}{\sin(30^{\circ})}\ \text{мм}^{2} - \Delta l"
    assert latex_of(parsed(latex)) == latex
