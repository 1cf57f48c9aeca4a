"""Builds one project, once or again and again. Until there is work to do, it imports nothing heavy."""

from __future__ import annotations

import datetime
import gc
import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen import cache
from reportgen.diagnostics import Fault, ProjectError, Report, reporting
from reportgen.layout.fonts import find_fonts
from reportgen.ledger import Ledger, digest_of
from reportgen.limits import within_limits
from reportgen.programs import find_program
from reportgen.progress import Progress
from reportgen.project.folder import project_folder
from reportgen.results import Build, Calculation, Check, Step, Value
from reportgen.writing import replace_files, sparing_sources

if TYPE_CHECKING:
    from reportgen.export.output import Exporter


@dataclass(frozen=True)
class Made:
    """A finished build that is not yet written."""

    build: Build
    files: dict[Path, bytes]
    is_reusable: bool

    def write(self) -> None:
        replace_files(self.files)


@dataclass
class Builder:
    project: Path
    input_file: Path | None
    inputs: Mapping[str, str]
    engine: str
    formats: Collection[str]
    out: Path | None
    allow_code: bool
    ledger: Ledger = field(default_factory=Ledger)
    _exporter: Exporter | None = None

    @property
    def folder(self) -> Path:
        return project_folder(self.project).resolve()

    @property
    def _paths(self) -> tuple[Path, Path]:
        name = self.folder.name
        out = Path("build", name) if self.out is None else self.out
        return out / f"{name}.pdf", out / "tex" / f"{name}.tex"

    def build_once(self, progress: Progress) -> Build:
        with reporting(Report()), progress.step("looking for changes"):
            if unchanged := self._unchanged():
                return unchanged
        self.formats = {*self.formats, "tex"}
        try:
            made = self.make(progress)
        finally:
            self.close()
        with reporting(Report()), progress.step("writing"):
            made.write()
            if made.is_reusable:
                self._remember(made)
        return made.build

    def make(self, progress: Progress) -> Made:
        # The garbage collector would take a fifth of the time, and find little.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return self._make(progress)
        except OSError as error:
            # Our own reads and writes explain themselves; this is a scratch folder on a full disk, or the like.
            fault = Fault(f"the build cannot go on: {error}", "check that the disk has room")
            raise ProjectError([fault.diagnostic()]) from None
        except Fault as fault:
            raise ProjectError([fault.diagnostic()]) from None
        finally:
            if was_collecting:
                gc.enable()

    def _make(self, progress: Progress) -> Made:
        with progress.step("loading"):
            from reportgen.drawing.figures import draw_figures
            from reportgen.export.output import Exporter
            from reportgen.pipeline import work_out

        pdf, tex = self._paths
        self.ledger = Ledger((pdf.resolve(), tex.parent.resolve()))
        self._exporter = self._exporter or Exporter(self.engine, self.formats)
        with progress.step("calculating"):
            note = work_out(self.project, self.input_file, self.inputs, self.allow_code, self.ledger)
        document = note.composition.document
        with reporting(note.report):
            with progress.step("laying out"):
                self._exporter.anticipate(document, note.project)
            with progress.step("drawing figures"), within_limits("drawing the figures", self.allow_code):
                draw_figures(document, note.project, note.report)
            exported = self._exporter.export(document, note.project, note.report, progress)
        files = {pdf: exported.pdf} if exported.pdf else {}
        files |= {tex.parent / name: data for name, data in exported.tex_folder.items()}
        files = sparing_sources(files, pdf.parent, self.folder, self.ledger.states)
        build = Build(note.calculation(), pdf if exported.pdf else None, tex, exported.engine)
        # Python and TeX can read files that the ledger does not know, and a warning must be said again.
        is_reusable = not (self.allow_code or note.project.form != "markdown" or build.calculation.warnings)
        return Made(build, files, is_reusable)

    def prepare(self) -> None:
        """Use the wait for the next edit."""
        if self._exporter:
            self._exporter.prepare()

    def close(self) -> None:
        if self._exporter:
            self._exporter.close()
        cache.prune()

    def _key(self) -> tuple[object, ...]:
        files = (self.folder, self.input_file and self.input_file.absolute(), self._paths[0].absolute())
        options = (dict(self.inputs), self.engine, "pdf" in self.formats, self.allow_code)
        return ("build", *files, *options, find_fonts(), find_program("xelatex"), datetime.date.today())

    def _remember(self, made: Made) -> None:
        written = {path.absolute(): digest_of(path, data) for path, data in made.files.items()}
        states = {str(path): state for path, state in (self.ledger.states | written).items()}
        record = {"states": states, "engine": made.build.engine, **made.build.calculation.to_json()}
        cache.store(json.dumps(record).encode(), *self._key())

    def _unchanged(self) -> Build | None:
        """The last build, if all that it read and wrote is still as it was."""
        stored = cache.load(*self._key())
        if stored is None:
            return None
        record = json.loads(stored)
        if Ledger(states={Path(path): state for path, state in record["states"].items()}).changes():
            return None
        calculation = Calculation(
            {name: Value(**value) for name, value in record["values"].items()},
            [Check(**check) for check in record["checks"]],
            [Step(**step) for step in record["steps"]],
            [],
        )
        pdf, tex = self._paths
        return Build(calculation, pdf if record["engine"] else None, tex, record["engine"])
