"""A key that is equal for two formulas only if they print alike, whichever build made them."""

from collections.abc import Hashable

from reportgen.diagnostics import Span
from reportgen.evaluate.scope import PI, Binding
from reportgen.parse.tree import Expr
from reportgen.units.unit import Unit
from reportgen.values.scalars import Quantity, Text, Truth


def fingerprint(part: object) -> Hashable:
    if isinstance(part, Expr):
        return (type(part), *[fingerprint(inner) for inner in vars(part).values() if type(inner) is not Span])
    if isinstance(part, Quantity):
        # As text, since 12 and 12.0 are equal decimals.
        typed = part.typed and (str(part.typed.mantissa), part.typed.power)
        return (
            part.si.hex() if isinstance(part.si, float) else part.si,
            part.unit,
            typed,
            part.precision,
            part is PI.content,
        )
    if isinstance(part, Binding):
        return (part.name, part.symbol)
    if isinstance(part, tuple):
        return tuple(map(fingerprint, part))
    # Arrays and rows are not worth comparing: a new object equals nothing.
    return part if part is None or isinstance(part, (str, bool, Unit, Text, Truth)) else object()
