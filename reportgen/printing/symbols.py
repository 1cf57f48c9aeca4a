"""The symbol that a value or a function prints as."""

from reportgen.evaluate.scope import Binding
from reportgen.mathematics.tree import Formula
from reportgen.parse.names import name_as_symbol


def symbol_of(binding: Binding) -> Formula:
    return binding.symbol or name_as_symbol(binding.name)
