"""Chooses the engine, and keeps it for the next build."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from reportgen.diagnostics import Fault, Report
from reportgen.document.tree import Document
from reportgen.export.latex.engine import EngineUnusable, find_xelatex
from reportgen.export.latex.runner import LatexRunner
from reportgen.export.latex.writer import write_latex, write_preamble
from reportgen.export.source import ExportedSource
from reportgen.layout.fonts import find_fonts
from reportgen.layout.glyphs import check_glyphs
from reportgen.layout.measure import Ruler
from reportgen.layout.setter import Setter
from reportgen.limits import within_limits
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

    @property
    def _tries_latex(self) -> bool:
        return self.engine == "latex" or (self.engine == "auto" and find_xelatex() is not None)

    def anticipate(self, document: Document, project: Project) -> None:
        """Let XeLaTeX read the preamble while we draw the figures."""
        if (
            self._tries_latex
            and "pdf" in self.formats
            and not (document.has_own_class or self.latex.is_waiting)
        ):
            self.latex.anticipate(write_preamble(Setter(document, Ruler(find_fonts()))), project)

    def export(self, document: Document, project: Project, report: Report, progress: Progress) -> Exported:
        with progress.step("laying out"), within_limits("the layout"):
            fonts = find_fonts()
            check_glyphs(document, fonts, project.files, report)
            report.stop_if_failed()
            setter = Setter(document, Ruler(fonts))
            tries_latex = self._tries_latex
            source = (
                write_latex(setter, project) if tries_latex or "tex" in self.formats else ExportedSource()
            )
        folder = source.files | {f"{project.name}.tex": source.text.encode()} if "tex" in self.formats else {}
        if "pdf" not in self.formats:
            return Exported(None, None, folder)
        if tries_latex:
            try:
                with progress.step("typesetting with XeLaTeX"):
                    return Exported(self.latex.compile(source, project), "latex", folder)
            except EngineUnusable as fault:
                if self.engine == "latex":
                    raise
                report.add(Fault(fault.message, "the PDF is made with Typst instead"), "warning")
        with progress.step("converting for Typst"), within_limits("the layout"):
            from reportgen.export.typst.engine import TypstRunner
            from reportgen.export.typst.writer import write_typst

            source = write_typst(setter, project.files.folder)
        with progress.step("typesetting with Typst"):
            self._typst = self._typst or TypstRunner(fonts)
            return Exported(self._typst.compile(source), "typst", folder)

    def prepare(self) -> None:
        self.latex.prepare()
        if self._typst:
            self._typst.forget_the_old()

    def close(self) -> None:
        self.latex.close()
        if self._typst:
            self._typst.close()
            self._typst = None
