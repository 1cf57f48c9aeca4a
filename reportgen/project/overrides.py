"""Values given from outside a project: after `--set`, or in a roster."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from reportgen.diagnostics import Span

DOCUMENT = "document."


@dataclass(frozen=True)
class Placed:
    """A value with the cell and the heading that messages about it point to."""

    text: str
    span: Span = field(repr=False)
    key_span: Span = field(repr=False)


Overrides = Mapping[str, str | Placed]
