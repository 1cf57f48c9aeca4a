"""Seeded trees and seeded nonsense: the LaTeX of a tree reads back as that tree, and nothing but a Fault is raised."""

import os
from contextlib import suppress

import pytest
from formulas import nested, parsed, readable, soups, uses_of_every_command
from hypothesis import given, settings
from hypothesis import strategies as st

from reportgen.diagnostics import Fault
from reportgen.mathematics import tree
from reportgen.mathematics.commands import COMMAND_OF, COMMANDS, DELIMITERS, node_of
from reportgen.mathematics.displays import parse_display
from reportgen.mathematics.latex import latex_of
from reportgen.mathematics.parser import Reading
from reportgen.mathematics.tokens import tokens_of

SCALE = int(os.environ.get("REPORTGEN_FUZZ", "1"))
ALPHABETS = [r"\mathrm", r"\mathit", r"\mathbf", r"\mathbb", r"\mathcal", ""]
ACCENTS = sorted({row.name for row in COMMANDS.values() if row.kind in ("accent", "brace")})
STYLES = ["display", "text", "script", "scriptscript"]
# Raised, these two are the degree sign and primes, which have nodes of their own.
SIGNS = [node for node in COMMAND_OF if node not in (node_of(r"\circ"), node_of(r"\prime"), tree.DEGREE)]

leaves = st.one_of(
    st.sampled_from(SIGNS),
    st.builds(
        tree.Atom,
        st.sampled_from("a Z 0 12 3.5 0,25".split()),
        alphabet=st.sampled_from(ALPHABETS),
        is_bold=st.booleans(),
    ),
    st.builds(
        tree.Text,
        st.text("aб -{}\\^~_%$#&'", min_size=1, max_size=6),
        st.booleans(),
        st.booleans(),
        st.booleans(),
    ),
    st.builds(
        tree.Operator,
        st.sampled_from(["tg", "сер", "sin", "arg\u2009max"]),
        st.sampled_from(["never", "display", "always"]),
    ),
    st.builds(
        tree.Delimiter,
        st.sampled_from(sorted(DELIMITERS)),
        st.integers(1, 4),
        st.sampled_from(["ord", "open", "rel"]),
    ),
    st.builds(tree.Space, st.sampled_from([1.5, -7, 54])),
)


def compounds(nodes):
    rows, filled = (st.lists(nodes, min_size=least, max_size=3).map(tuple) for least in (0, 1))
    fences = st.sampled_from(["", *sorted(DELIMITERS)])
    cells = st.lists(st.tuples(filled, rows), min_size=1, max_size=3).map(tuple)
    return st.one_of(
        st.builds(
            tree.Scripts,
            nodes.filter(lambda n: not isinstance(n, tree.Scripts | tree.Space)),
            filled,
            st.none() | filled,
            st.integers(0, 2),
        ),
        st.builds(tree.Fraction, rows, rows, st.sampled_from([None, *STYLES]), st.booleans()),
        st.builds(tree.Root, rows, st.lists(leaves, max_size=2).map(tuple)),
        st.builds(tree.Fenced, fences, rows, fences),
        st.builds(tree.Marked, st.sampled_from(ACCENTS), rows),
        st.builds(
            tree.Group,
            st.lists(nodes, min_size=2, max_size=3).map(tuple),
            st.sampled_from(["ord", "bin", "inner"]),
        ),
        st.builds(tree.Sized, st.sampled_from(STYLES), filled),
        st.builds(tree.Arrow, st.just("→"), rows, st.lists(leaves, max_size=2).map(tuple)),
        st.builds(
            tree.Coloured,
            st.just("1F77B4"),
            nodes.filter(lambda n: not isinstance(n, tree.Coloured | tree.Space)),
        ),
        st.builds(tree.Grid, st.just("aligned"), cells, st.just("rl")),
        st.builds(
            tree.Grid,
            st.just("array"),
            cells,
            st.just("lr"),
            st.sampled_from([(), (0, 1, 2)]),
            st.sampled_from([(), (0, 1)]),
        ),
    )


@pytest.mark.filterwarnings("ignore:Generating overly large repr")
@settings(max_examples=300 * SCALE)
@given(st.lists(st.recursive(leaves, compounds, max_leaves=10), max_size=4).map(tuple))
def test_a_tree_comes_back_from_its_latex(formula):
    assert parsed(latex_of(formula)) == formula


def test_whatever_is_read_comes_back_from_its_latex():
    texts = list(readable([*uses_of_every_command(), *nested(1, 200 * SCALE)]))
    assert len(texts) > 900
    for text in texts:
        assert parsed(latex_of(parsed(text))) == parsed(text), text


@pytest.mark.slow
@pytest.mark.parametrize("keeps_unknown", [False, True])
def test_nonsense_is_read_or_refused_at_a_place(keeps_unknown):
    refused = 0
    for text in soups(2, 1500 * SCALE):
        try:
            latex_of(parsed(text, keeps_unknown=keeps_unknown, decimal_comma=True))
        except Fault as fault:
            assert fault.span, text
            refused += 1
        with suppress(Fault):
            parse_display(tokens_of(text), Reading(keeps_unknown=keeps_unknown), numbers_all=True)
    assert 0 < refused < 1500 * SCALE
