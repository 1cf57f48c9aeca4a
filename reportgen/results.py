"""What `calculate` and `build` return, and its form as JSON."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, fields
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
    inputs: list[str]  # the names of the values that were given and not computed

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    def to_json(self) -> dict[str, Any]:
        """The object that `reportgen calc --json` prints."""
        values = {name: json_of(value) for name, value in self.values.items()}
        checks, steps = (list(map(json_of, items)) for items in (self.checks, self.steps))
        return {
            "version": JSON_VERSION,
            "values": values,
            "checks": checks,
            "steps": steps,
            "inputs": self.inputs,
        }


def json_of(item: Value | Check | Step) -> dict[str, Any]:
    return {
        key: part for key, part in asdict(item).items() if part is not None or not isinstance(item, Value)
    }


def calculation_from_json(saved: dict[str, Any], warnings: list[Diagnostic]) -> Calculation:
    """Keys that a later release has added are passed over."""

    def made(kind: Any, item: dict[str, Any]) -> Any:
        return kind(**{part.name: item[part.name] for part in fields(kind) if part.name in item})

    return Calculation(
        {name: made(Value, value) for name, value in saved["values"].items()},
        [made(Check, check) for check in saved["checks"]],
        [made(Step, step) for step in saved.get("steps", [])],
        warnings,
        list(saved.get("inputs", [])),
    )


@dataclass(frozen=True)
class Build:
    calculation: Calculation
    pdf: Path | None
    tex: Path
    engine: str | None  # "latex" or "typst"; None if no PDF was asked for
    docx: Path | None
    dxf: Path | None
    drawing: Path | None  # the PDF of the drawing sheet
    _program: str | None = field(default=None, repr=False)  # that set a LaTeX note with its own class


def items_in(part: Any) -> list[Any]:
    """The `value` or the `si` of a `Value` as a list, whether or not it is an array."""
    return part if isinstance(part, list) else [part]
