"""Chooses the engine, and keeps it for the next build."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from reportgen.diagnostics import Fault, Report
from reportgen.document.tree import Document
from reportgen.export.latex.engine import EngineUnusable, find_xelatex
from reportgen.export.latex.runner import LatexRunner
from reportgen.export.latex.writer import write_latex
from reportgen.layout.fonts import find_fonts
from reportgen.layout.glyphs import check_glyphs
from reportgen.layout.measure import Ruler
from reportgen.layout.setter import Setter
from reportgen.progress import Progress
from reportgen.project.load import Project

if TYPE_CHECKING:
    from reportgen.export.typst.engine import TypstRunner


@dataclass(frozen=True)
class Exported:
    pdf: bytes | None
    engine: str | None
    tex_folder: dict[str, bytes]


@dataclass
class Exporter:
    engine: str
    formats: Collection[str]
    latex: LatexRunner = field(default_factory=LatexRunner)
    _typst: TypstRunner | None = None

    def export(self, document: Document, project: Project, report: Report, progress: Progress) -> Exported:
        with progress.step("laying out"):
            fonts = find_fonts()
            check_glyphs(document, fonts, project.files, report)
            report.stop_if_failed()
            setter = Setter(document, Ruler(fonts))
            source = write_latex(setter, project)
        folder = source.files | {f"{project.name}.tex": source.text.encode()}
        if "pdf" not in self.formats:
            return Exported(None, None, folder)
        if self.engine == "latex" or (self.engine == "auto" and find_xelatex()):
            try:
                with progress.step("typesetting with XeLaTeX"):
                    return Exported(self.latex.compile(source, project), "latex", folder)
            except EngineUnusable as fault:
                if self.engine == "latex":
                    raise
                report.add(Fault(fault.message, "the PDF is made with Typst instead"), "warning")
        with progress.step("converting for Typst"):
            from reportgen.export.typst.engine import TypstRunner
            from reportgen.export.typst.writer import write_typst

            source = write_typst(setter, project.files.folder)
        with progress.step("typesetting with Typst"):
            self._typst = self._typst or TypstRunner(fonts)
            return Exported(self._typst.compile(source), "typst", folder)

    def close(self) -> None:
        self.latex.close()
        if self._typst:
            self._typst.close()
            self._typst = None
