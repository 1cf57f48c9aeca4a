"""Reads a number or a quantity as people type it in an input file or a table."""

import re
from decimal import Decimal

from reportgen.diagnostics import Fault
from reportgen.units.spelling import FROM_SUPERSCRIPT, SUPERSCRIPTS, parse_unit
from reportgen.units.unit import ONE
from reportgen.values.digits import Figure
from reportgen.values.scalars import Quantity

_MINUS = str.maketrans("−–‒", "---")
_NUMBER = re.compile(
    rf"""(?P<sign>[-+]?)\s*
    (?P<digits>(?:[0-9]{{1,3}}(?:\s[0-9]{{3}}(?![0-9]))+|[0-9]+)(?:[.,][0-9]+)?|[.,][0-9]+)
    (?:[eEеЕ](?P<e>[-+]?[0-9]{{1,3}})
      |\s*[*·⋅×xх]\s*10(?:(?:\^|\*\*)\(?(?P<caret>[-+]?[0-9]{{1,3}})\)?|(?P<raised>⁻?[{SUPERSCRIPTS[:-1]}]{{1,3}}))
    )?""",
    re.VERBOSE,
)


def split_number(text: str, decimal_comma: bool) -> tuple[Figure, str] | None:
    """The number that a text starts with, and the rest."""
    text = text.strip().translate(_MINUS)
    match = _NUMBER.match(text)
    if match is None:
        return None
    digits = re.sub(r"\s", "", match["digits"])
    if not decimal_comma and re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise Fault(
            f"`{digits}` is ambiguous: the comma may mark thousands or decimals",
            f"write `{digits.replace(',', '')}` or `{digits.replace(',', '.')}`",
        )
    power = match["e"] or match["caret"] or (match["raised"] or "0").translate(FROM_SUPERSCRIPT)
    mantissa = Decimal(match["sign"] + digits.replace(",", "."))
    return Figure(mantissa if mantissa else abs(mantissa), int(power)), text[match.end() :].strip()


def read_quantity(text: str, decimal_comma: bool) -> Quantity:
    parts = split_number(text, decimal_comma)
    if parts is None or re.match(r"[.,]?\d(?!/[^\W\d])", parts[1]):
        raise Fault(f"cannot read `{text}` as a number", "write it like `12.5`, `12,5` or `1.2e-3`")
    figure, unit = parts
    return Quantity.written(figure, parse_unit(unit) if unit else ONE)


def read_truth(text: str) -> bool:
    word = text.strip().lower()
    if word not in ("yes", "true", "так", "no", "false", "ні"):
        raise Fault(f"expected `yes` or `no`, found `{text}`")
    return word in ("yes", "true", "так")
