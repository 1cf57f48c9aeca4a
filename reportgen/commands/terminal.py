"""How results and messages are worded in the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import click

from reportgen.diagnostics import Diagnostic
from reportgen.results import Build, Calculation, Check, Value, items_in

if TYPE_CHECKING:
    from reportgen.commands.comparison import Difference

_ENGINE_NAMES = {"latex": "XeLaTeX", "typst": "Typst"}
_READINGS = ("degC", "degF")  # a percentage of one means nothing


def say(text: str) -> None:
    click.echo(text, err=True)


def shown(value: Value, digits: int = 6) -> str:
    texts = (_item_text(item, digits) for item in items_in(value.value))
    return f"{'; '.join(texts)} {value.unit or ''}".strip()


def _item_text(item: float | bool | str, digits: int) -> str:
    from reportgen.values.digits import Precision
    from reportgen.values.scalars import Quantity

    if isinstance(item, float):
        return str(Quantity(item).figure(Precision(digits)))
    return str(item).lower() if isinstance(item, bool) else str(item)


def named(check: Check) -> str:
    return f"check {check.name}" if check.name else f"check on line {check.line}"


def used(check: Check, decimals: int = 4) -> str:
    return "" if check.utilisation is None else f", utilisation {check.utilisation:.{decimals}f}"


def verdict(check: Check, decimals: int = 4) -> str:
    return f"{'passed' if check.passed else 'FAILED'}{used(check, decimals)}"


def pdf_written(build: Build) -> str:
    program = build._program or _ENGINE_NAMES[build.engine or ""]
    return f"Wrote {build.pdf} with {program} (--engine {build.engine})"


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
    sections = {
        "Inputs": [(c.name, _changed_value(c.before, c.after)) for c in difference.inputs],
        "Results": [(c.name, _changed_value(c.before, c.after)) for c in difference.results],
        "Verdicts": [],
        "Utilisation": [],
    }
    for check in difference.checks:
        has_same_verdict = check.before and check.after and check.before.passed == check.after.passed
        title = "Utilisation" if has_same_verdict else "Verdicts"
        sections[title].append((check.name, _changed_check(check.before, check.after)))
    for title, changes in sections.items():
        if changes:
            yield f"{title}:"
            yield from (f"  {name}: {change}" for name, change in changes)


def _changed_value(before: Value | None, after: Value | None) -> str:
    """With as many digits as it takes to see the change."""
    if before is None or after is None:
        return " -> ".join(shown(value) if value else "none" for value in (before, after))

    def rounded(value: Value, digits: int) -> list[object]:
        items = items_in(value.value)
        return [value.unit, *(f"{item:.{digits}g}" if isinstance(item, float) else item for item in items)]

    digits = next((count for count in range(6, 14) if rounded(before, count) != rounded(after, count)), 14)
    change = f"{shown(before, digits)} -> {shown(after, digits)}"
    old, new = before.si, after.si
    if isinstance(old, float) and isinstance(new, float) and old * new > 0 and before.unit not in _READINGS:
        change += f" ({(new / old - 1) * 100:+.3g} %)"
    return change


def _changed_check(before: Check | None, after: Check | None) -> str:
    for decimals in range(4, 15):
        old, new = (verdict(check, decimals) if check else "none" for check in (before, after))
        if old != new:
            break
    return f"{old} -> {new}"
