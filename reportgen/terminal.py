"""How results and messages are worded in the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import click

from reportgen.diagnostics import Diagnostic
from reportgen.results import Build, Calculation, Check, Value

if TYPE_CHECKING:
    from reportgen.comparison import Difference

_ENGINE_NAMES = {"latex": "XeLaTeX", "typst": "Typst"}


def say(text: str) -> None:
    click.echo(text, err=True)


def shown(value: Value, digits: int = 6) -> str:
    from reportgen.values.digits import Precision
    from reportgen.values.scalars import Quantity

    items = value.value if isinstance(value.value, list) else [value.value]
    texts = (
        str(Quantity(item).figure(Precision(digits)))
        if isinstance(item, float)
        else str(item).lower()
        if isinstance(item, bool)
        else item
        for item in items
    )
    return f"{'; '.join(map(str, texts))} {value.unit or ''}".strip()


def named(check: Check) -> str:
    return f"check {check.name}" if check.name else f"check on line {check.line}"


def used(check: Check, decimals: int = 4) -> str:
    return "" if check.utilisation is None else f", utilisation {check.utilisation:.{decimals}f}"


def verdict(check: Check, decimals: int = 4) -> str:
    return f"{'passed' if check.passed else 'FAILED'}{used(check, decimals)}"


def pdf_written(build: Build) -> str:
    return f"Wrote {build.pdf} with {_ENGINE_NAMES[build.engine or '']} (--engine {build.engine})"


def report(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        word = f"{diagnostic.severity}:"
        colour = "red" if diagnostic.severity == "error" else "yellow"
        say(str(diagnostic).replace(word, click.style(word, fg=colour, bold=True), 1))


def report_warnings(calculation: Calculation) -> None:
    report(calculation.warnings)
    for check in calculation.checks:
        if not check.passed:
            say(f"{check.file}:{check.line}:1: warning: {named(check)} failed{used(check)}")


def difference_lines(difference: Difference) -> Iterator[str]:
    for title, changes in (("Inputs", difference.inputs), ("Results", difference.results)):
        yield from [f"{title}:"] * bool(changes)
        yield from (f"  {change.name}: {_changed_value(change.before, change.after)}" for change in changes)
    for title, is_turned in (("Verdicts", True), ("Utilisation", False)):
        checks = [
            c
            for c in difference.checks
            if ((c.before and c.before.passed) != (c.after and c.after.passed)) == is_turned
        ]
        yield from [f"{title}:"] * bool(checks)
        yield from (f"  {check.name}: {_changed_check(check.before, check.after)}" for check in checks)


def _changed_value(before: Value | None, after: Value | None) -> str:
    """With as many digits as it takes to see the change."""
    sides = [
        value.value if isinstance(value.value, list) else [value.value] for value in (before, after) if value
    ]

    def differ_at(digits: int) -> bool:
        rounded = [
            [f"{item:.{digits}g}" if isinstance(item, float) else item for item in side] for side in sides
        ]
        return (
            len(rounded) < 2
            or rounded[0] != rounded[1]
            or not (before and after and before.unit == after.unit)
        )

    digits = next(filter(differ_at, range(6, 14)), 14)
    old, new = (shown(value, digits) if value else "none" for value in (before, after))
    sizes = [value.si for value in (before, after) if value and isinstance(value.si, float)]
    is_comparable = before and after and len(sizes) == 2 and sizes[0] * sizes[1] > 0 and before.unit != "degC"
    return f"{old} -> {new}" + (f" ({(sizes[1] / sizes[0] - 1) * 100:+.3g} %)" if is_comparable else "")


def _changed_check(before: Check | None, after: Check | None) -> str:
    for decimals in range(4, 15):
        old, new = (verdict(check, decimals) if check else "none" for check in (before, after))
        if old != new:
            break
    return f"{old} -> {new}"
