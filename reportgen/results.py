"""What `calculate` and `build` return, and its form as JSON."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from reportgen.diagnostics import Diagnostic

JSON_VERSION = 1


@dataclass(frozen=True)
class Value:
    """A number in its shown `unit` with `si` beside it, or a text, a truth, or a list of one of these."""

    value: float | str | bool | list[float] | list[str]
    unit: str | None = None
    si: float | list[float] | None = None


@dataclass(frozen=True)
class Check:
    name: str | None
    passed: bool
    utilisation: float | None
    file: str
    line: int


@dataclass(frozen=True)
class Step:
    """The LaTeX of a printed step, before line breaking. A link that is not printed is None."""

    name: str
    file: str
    line: int
    formula: str | None
    substitution: str | None
    result: str


@dataclass(frozen=True)
class Calculation:
    values: dict[str, Value]
    checks: list[Check]
    steps: list[Step]
    warnings: list[Diagnostic]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def to_json(self) -> dict[str, Any]:
        """The object that `reportgen calc --json` prints."""
        values = {
            name: {k: v for k, v in asdict(value).items() if v is not None}
            for name, value in self.values.items()
        }
        checks, steps = ([asdict(item) for item in items] for items in (self.checks, self.steps))
        return {"version": JSON_VERSION, "values": values, "checks": checks, "steps": steps}


@dataclass(frozen=True)
class Build:
    calculation: Calculation
    pdf: Path | None
    tex: Path
    engine: str | None  # "latex" or "typst"; None if no PDF was asked for
