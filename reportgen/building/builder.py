"""Builds one project, once or again and again. Until there is work to do, it imports nothing heavy."""

from __future__ import annotations

import datetime
import gc
import json
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.diagnostics import Fault, Report, reporting, restored_warning, saved_warning
from reportgen.layout.fonts import find_fonts
from reportgen.project.folder import project_folder
from reportgen.project.overrides import Overrides
from reportgen.results import Build, Calculation, calculation_from_json
from reportgen.system import cache
from reportgen.system.ledger import Ledger, digest_of
from reportgen.system.limits import within_limits
from reportgen.system.programs import find_program
from reportgen.system.progress import Progress
from reportgen.system.writing import replace_files, safe_outputs

if TYPE_CHECKING:
    from reportgen.export.output import Exporter


@dataclass(frozen=True)
class PendingBuild:
    """A finished build that is not yet written."""

    build: Build
    files: dict[Path, bytes]
    is_reusable: bool

    def write(self) -> None:
        replace_files(self.files)


@dataclass
class Builder:
    """What to build and how. It keeps its engines until it is closed, and a copy made by `replace` shares them."""

    project: Path
    input_file: Path | None
    inputs: Overrides
    engine: str
    formats: Collection[str]
    out: Path | None
    allow_code: bool
    name: str | None = None  # of the output files, if not the project's
    ledger: Ledger = field(default_factory=Ledger)
    _exporter: Exporter | None = None

    @property
    def folder(self) -> Path:
        return project_folder(self.project).resolve()

    @property
    def out_folder(self) -> Path:
        return Path("build", self.folder.name) if self.out is None else self.out

    def path_for(self, kind: str) -> Path:
        folder = self.out_folder / "tex" / (self.name or "") if kind == "tex" else self.out_folder
        return folder / (
            (self.name or self.folder.name) + ("-drawing.pdf" if kind == "drawing" else f".{kind}")
        )

    def build_once(self, progress: Progress) -> Build:
        try:
            return self.unchanged(progress) or self.build(progress)
        finally:
            self.close()

    def build(self, progress: Progress) -> Build:
        pending = self.make(progress)
        with reporting(Report()), progress.step("writing"):
            pending.write()
            if pending.is_reusable:
                self._remember(pending)
        return pending.build

    def make(self, progress: Progress) -> PendingBuild:
        # The garbage collector would take a fifth of the time, and find little.
        was_collecting = gc.isenabled()
        gc.disable()
        with reporting(Report()):
            try:
                pending = self._make(progress)
            except OSError as error:
                # Our own reads and writes explain themselves; this is a scratch folder on a full disk.
                raise Fault(f"the build cannot go on: {error}", "check that the disk has room") from None
            finally:
                if was_collecting:
                    gc.enable()
        return pending

    def _make(self, progress: Progress) -> PendingBuild:
        with progress.step("loading"):
            from reportgen.building.pipeline import work_out
            from reportgen.drawing.figures import draw_figures
            from reportgen.export.output import Exporter

        pdf, tex, docx = map(self.path_for, ("pdf", "tex", "docx"))
        sheet_paths = (self.path_for("dxf"), self.path_for("drawing"))
        self.ledger = Ledger((pdf.resolve(), sheet_paths[1].resolve(), (self.out_folder / "tex").resolve()))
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
            sheet_files = {}
            if "drawing" in self.formats:
                with progress.step("drawing the sheet"), within_limits("drawing the sheet", self.allow_code):
                    sheet_files = dict(zip(sheet_paths, note.sheet.files(document), strict=True))
        files = {path: data for path, data in ((pdf, exported.pdf), (docx, exported.docx)) if data}
        files |= {tex.parent / name: data for name, data in exported.tex_folder.items()}
        if exported.tex:
            files[tex] = exported.tex
        files = safe_outputs(files | sheet_files, self.out_folder, self.folder, self.ledger.states)
        # Python and TeX can read files that the ledger does not know.
        ran_code = any(name.endswith(".py") for name in note.project.files.digests)
        # A XeLaTeX that failed to start may have been mended since.
        has_fallen_back = exported.engine == "typst" and self._exporter.tries_latex
        is_reusable = note.project.form == "markdown" and not (ran_code or has_fallen_back)
        built = self._built(note.calculation(), exported.engine, exported.program)
        return PendingBuild(built, files, is_reusable)

    def _built(self, calculation: Calculation, engine: str | None, program: str | None = None) -> Build:
        pdf, docx = (self.path_for(kind) if kind in self.formats else None for kind in ("pdf", "docx"))
        dxf, drawing = (
            self.path_for(kind) if "drawing" in self.formats else None for kind in ("dxf", "drawing")
        )
        return Build(calculation, pdf, self.path_for("tex"), engine, docx, dxf, drawing, program)

    def prepare(self) -> None:
        """Use the wait for the next edit."""
        if self._exporter:
            self._exporter.prepare()

    def close(self) -> None:
        if self._exporter:
            self._exporter.close()
        cache.prune()

    def _key(self) -> tuple[object, ...]:
        files = (self.folder, self.input_file and self.input_file.absolute(), self.path_for("pdf").absolute())
        options = (dict(self.inputs), self.engine, sorted(self.formats), self.allow_code)
        # A title page with no date shows the year.
        return ("build", *files, *options, find_fonts(), find_program("xelatex"), datetime.date.today().year)

    def _remember(self, pending: PendingBuild) -> None:
        written = {path.absolute(): digest_of(path, data) for path, data in pending.files.items()}
        states = {str(path): state for path, state in (self.ledger.states | written).items()}
        calculation = pending.build.calculation
        warnings = list(map(saved_warning, calculation.warnings))
        record = {
            "states": states,
            "engine": pending.build.engine,
            "warnings": warnings,
            **calculation.to_json(),
        }
        cache.store(json.dumps(record).encode(), *self._key())

    def unchanged(self, progress: Progress) -> Build | None:
        """The last build, if all that it read and wrote is still as it was."""
        with reporting(Report()), progress.step("looking for changes"):
            record = json.loads(cache.load(*self._key()) or b"{}")
            states = {Path(path): state for path, state in record.get("states", {}).items()}
            if states and not Ledger(states=states).changes():
                warnings = [restored_warning(*saved) for saved in record["warnings"]]
                return self._built(calculation_from_json(record, warnings), record["engine"])
        return None
