"""Lengths in a formula, as mu: a space grows and shrinks with the type around it."""

import re

from reportgen.diagnostics import Fault
from reportgen.mathematics.tokens import Stream, Token

_POINT = 18 / 12  # a fixed length is taken as it would be in type of 12 pt
_LINE = 34 * 18
_UNITS = {
    "mu": 1,
    "em": 18,
    "ex": 8,
    "pt": _POINT,
    "bp": _POINT,
    "px": 0.75 * _POINT,
    "pc": 12 * _POINT,
    "mm": 2.845 * _POINT,
    "cm": 28.45 * _POINT,
    "in": 72.27 * _POINT,
    r"\textwidth": _LINE,
    r"\linewidth": _LINE,
    r"\arraycolsep": 5 * _POINT,
    r"\baselineskip": 1.2 * 18,
    r"\fill": 0,
}
LENGTH = re.compile(rf"([-+]?) ?([0-9]+[.,]?[0-9]*|[.,][0-9]+|(?=\\)) ?({'|'.join(map(re.escape, _UNITS))})")
_LONGEST_TYPED = 16


def read_length(stream: Stream, owner: Token) -> float:
    stream.takes("*")
    if stream.upcoming_word() == "{":
        typed = stream.word(owner)
    else:
        typed = ""
        stream.skip_spaces()
        while stream.waiting and len(typed) < _LONGEST_TYPED and not LENGTH.fullmatch(typed):
            typed += stream.waiting.pop().text or "?"
    length = LENGTH.fullmatch(typed)
    if length is None:
        raise Fault(f"`{owner.text}` in a formula needs a length", r"write it as in `\hspace{5mm}`")
    mu = float(length[1] + (length[2].replace(",", ".") or "1")) * _UNITS[length[3]]
    if abs(mu) > _LINE:
        raise Fault("this space in the formula is wider than the page")
    return round(mu, 2)
