"""The command line: arguments in, text and an exit status out."""

from __future__ import annotations

import io
import json
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from reportgen import api
from reportgen.diagnostics import Diagnostic, Fault, ProjectError
from reportgen.results import Calculation, Check, Value

EXIT_ERROR, EXIT_CHECK_FAILED = 1, 3
_ENGINE_NAMES = {"latex": "XeLaTeX", "typst": "Typst"}


def _inputs(context: click.Context, option: click.Parameter, settings: tuple[str, ...]) -> dict[str, str]:
    for setting in settings:
        if not setting.partition("=")[0].strip() or "=" not in setting:
            raise click.BadParameter(f'`{setting}` is not NAME=VALUE; write, for example, --set "b=200 mm"')
    return {name.strip(): value for name, _, value in (setting.partition("=") for setting in settings)}


def _formats(context: click.Context, option: click.Parameter, text: str) -> list[str]:
    formats = [name.strip() for name in text.split(",")]
    for name in formats:
        if name not in api.FORMATS:
            raise click.BadParameter(f"`{name}` is not one of {', '.join(api.FORMATS)}")
    return formats


def _project_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in (
        click.option(
            "--allow-code", is_flag=True, help="Run the project's own Python files, if you trust them."
        ),
        click.option(
            "--set",
            "inputs",
            multiple=True,
            metavar="NAME=VALUE",
            callback=_inputs,
            help="Override an input.",
        ),
        click.option(
            "--input", "input_file", type=Path, metavar="FILE", help="Read this in place of input.yaml."
        ),
        click.argument("project", type=Path),
    ):
        command = option(command)
    return command


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="reportgen")
def commands() -> None:
    """Turn a project folder into an A4 note with its calculations worked out."""


@commands.command()
@_project_options
@click.option(
    "--engine",
    type=click.Choice(api.ENGINES),
    default="auto",
    help="auto takes XeLaTeX if it works, else Typst.",
)
@click.option(
    "--format", "formats", default="pdf", metavar="pdf,tex", callback=_formats, help="What to write."
)
@click.option("--out", type=Path, metavar="DIR", help="Write here in place of build/<project>.")
def build(**arguments: Any) -> None:
    """Typeset the note as a PDF."""
    result = api.build(**arguments)
    if result.pdf and result.engine:
        click.echo(f"Wrote {result.pdf} with {_ENGINE_NAMES[result.engine]} (--engine {result.engine})")
    click.echo(f"Wrote {result.tex}")
    _finish(result.calculation)


@commands.command()
@_project_options
@click.option("--json", "as_json", is_flag=True, help="Print values, checks and steps as JSON.")
def calc(as_json: bool, **arguments: Any) -> None:
    """Print the results and checks, without typesetting."""
    calculation = api.calculate(**arguments)
    if as_json:
        click.echo(json.dumps(calculation.to_json(), indent=1))
    else:
        for name, value in calculation.values.items():
            click.echo(f"{name} = {_shown(value)}")
        for check in calculation.checks:
            click.echo(f"{_named(check)}: {'passed' if check.passed else 'FAILED'}{_used(check)}")
    _finish(calculation)


@commands.command()
@click.argument("name", required=False)
def tables(name: str | None) -> None:
    """List the library's tables, or show the one named."""
    from reportgen.library.listing import list_tables, show_table

    show_table(name) if name else list_tables()


@commands.command()
@click.argument("folder", type=Path, metavar="DIR")
@click.option("--from", "example", metavar="EXAMPLE", help="Start from one of the worked projects.")
def new(folder: Path, example: str | None) -> None:
    """Make a project folder that builds at once."""
    from reportgen.project.new import make_project

    make_project(folder, example)
    click.echo(f'Made {folder}. Edit its input.yaml and its note, then run: reportgen build "{folder}"')


@commands.command()
def doctor() -> None:
    """Check the engines and the fonts, and say what to install."""
    from reportgen.doctor import examine

    findings = examine()
    for finding in findings:
        click.echo(finding)
    if not any(finding.is_engine and finding.works for finding in findings):
        sys.exit(EXIT_ERROR)


def _shown(value: Value) -> str:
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


def _named(check: Check) -> str:
    return f"check {check.name}" if check.name else f"check on line {check.line}"


def _used(check: Check) -> str:
    return "" if check.utilisation is None else f", utilisation {check.utilisation:.4f}"


def _report(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        word = f"{diagnostic.severity}:"
        colour = "red" if diagnostic.severity == "error" else "yellow"
        click.echo(str(diagnostic).replace(word, click.style(word, fg=colour, bold=True), 1), err=True)


def _finish(calculation: Calculation) -> None:
    _report(calculation.warnings)
    for check in calculation.checks:
        if not check.passed:
            click.echo(
                f"{check.file}:{check.line}:1: warning: {_named(check)} failed{_used(check)}", err=True
            )
    if not calculation.passed:
        sys.exit(EXIT_CHECK_FAILED)


def main() -> None:
    # A redirected stream takes the locale's encoding, which on Windows lacks Greek or Cyrillic.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        commands(prog_name="reportgen")
    except (ProjectError, Fault) as error:
        _report(error.diagnostics if isinstance(error, ProjectError) else [error.diagnostic()])
        sys.exit(EXIT_ERROR)
