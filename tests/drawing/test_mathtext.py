import pytest
from formulas import parsed, uses_of_every_command
from matplotlib.mathtext import MathTextParser

from reportgen.diagnostics import Fault
from reportgen.drawing.mathtext import as_mathtext


def test_a_symbol_is_written_as_matplotlib_spells_it():
    assert as_mathtext(parsed(r"A'_s \le \sigma_{\textit{кр}}")) == r"$A'_{s} \leq \sigma_{\mathit{кр}}$"


@pytest.mark.slow
def test_matplotlib_reads_every_command_that_a_label_may_hold():
    parser, refused = MathTextParser("path"), 0
    uses = uses_of_every_command()
    for use in uses:
        try:
            assert parser.parse(as_mathtext(parsed(use))).width > 0
        except Fault as fault:
            assert "a label in a figure cannot hold" in fault.message
            refused += 1
    assert refused < len(uses) / 8
