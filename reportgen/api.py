"""The two public functions. docs/commands.md describes them."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.results import Build, Calculation

if TYPE_CHECKING:
    from reportgen.pipeline import Note

ENGINES = ("auto", "latex", "typst")
FORMATS = ("pdf", "tex")

PathLike = str | os.PathLike[str]
Inputs = Mapping[str, str | float | bool]


def _work_out(
    project: PathLike, input_file: PathLike | None, inputs: Inputs | None, allow_code: bool
) -> Note:
    from reportgen.pipeline import work_out

    overrides = {name: str(value) for name, value in (inputs or {}).items()}
    return work_out(Path(project), None if input_file is None else Path(input_file), overrides, allow_code)


def calculate(
    project: PathLike,
    *,
    input_file: PathLike | None = None,
    inputs: Inputs | None = None,
    allow_code: bool = False,
) -> Calculation:
    """Run a project's calculations, writing nothing. A failed check is a result; an error raises `ProjectError`."""
    return _work_out(project, input_file, inputs, allow_code).calculation()


def build(
    project: PathLike,
    *,
    input_file: PathLike | None = None,
    inputs: Inputs | None = None,
    engine: str = "auto",
    formats: Collection[str] = ("pdf",),
    out: PathLike | None = None,
    allow_code: bool = False,
) -> Build:
    """Typeset a project into `out`, or into `build/<project>`. On `ProjectError` the old files stay."""
    from reportgen.drawing.figures import draw_figures
    from reportgen.export.output import export
    from reportgen.pipeline import reporting

    formats = formats.split(",") if isinstance(formats, str) else formats
    if engine not in ENGINES:
        raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    if not formats or set(formats) - set(FORMATS):
        raise ValueError(f"formats must be among {', '.join(FORMATS)}, not {formats!r}")
    note = _work_out(project, input_file, inputs, allow_code)
    folder = Path("build", note.project.name) if out is None else Path(out)
    with reporting(note.report):
        draw_figures(note.composition.document, note.project, note.report)
        written = export(note.composition.document, note.project, folder, engine, formats, note.report)
    return Build(note.calculation(), written.pdf, written.tex, written.engine)
