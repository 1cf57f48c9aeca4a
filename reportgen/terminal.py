"""How results and messages are worded in the terminal."""

from __future__ import annotations

from collections.abc import Iterable

import click

from reportgen.diagnostics import Diagnostic
from reportgen.results import Build, Calculation, Check, Value

_ENGINE_NAMES = {"latex": "XeLaTeX", "typst": "Typst"}


def say(text: str) -> None:
    click.echo(text, err=True)


def shown(value: Value) -> str:
    from reportgen.values.scalars import Quantity

    items = value.value if isinstance(value.value, list) else [value.value]
    texts = (
        str(Quantity(item))
        if isinstance(item, float)
        else str(item).lower()
        if isinstance(item, bool)
        else item
        for item in items
    )
    return f"{'; '.join(map(str, texts))} {value.unit or ''}".strip()


def named(check: Check) -> str:
    return f"check {check.name}" if check.name else f"check on line {check.line}"


def used(check: Check) -> str:
    return "" if check.utilisation is None else f", utilisation {check.utilisation:.4f}"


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
