"""Chooses the engine, and replaces the output files only when the new ones are whole."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from reportgen.diagnostics import Fault, Report
from reportgen.document.tree import Document
from reportgen.export.latex.engine import EngineUnusable, compile_latex, find_xelatex
from reportgen.export.latex.writer import write_latex
from reportgen.export.source import ExportedSource
from reportgen.layout.fonts import find_fonts
from reportgen.layout.glyphs import check_glyphs
from reportgen.layout.measure import Ruler
from reportgen.layout.setter import Setter
from reportgen.project.load import Project


@dataclass(frozen=True)
class Written:
    pdf: Path | None
    tex: Path
    engine: str | None


def export(
    document: Document, project: Project, out: Path, engine: str, formats: Collection[str], report: Report
) -> Written:
    fonts = find_fonts()
    check_glyphs(document, fonts, project.files, report)
    report.stop_if_failed()
    setter = Setter(document, Ruler(fonts))
    latex = write_latex(setter, project)
    pdf, used = _typeset(setter, latex, project, engine, report) if "pdf" in formats else (None, None)
    pdf_path, tex_path = out / f"{project.name}.pdf", out / "tex" / f"{project.name}.tex"
    if pdf is not None:
        _replace(pdf_path, pdf)
    for name, data in latex.files.items():
        _replace(tex_path.parent / name, data)
    _replace(tex_path, latex.text.encode())
    return Written(pdf_path if pdf else None, tex_path, used)


def _typeset(
    setter: Setter, latex: ExportedSource, project: Project, engine: str, report: Report
) -> tuple[bytes, str]:
    with tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        if engine == "latex" or (engine == "auto" and find_xelatex()):
            try:
                return compile_latex(latex, _laid_out(latex, folder, "note.tex"), project.files), "latex"
            except EngineUnusable as fault:
                if engine == "latex":
                    raise
                report.add(Fault(fault.message, "the PDF is made with Typst instead"), "warning")
        from reportgen.export.typst.engine import compile_typst
        from reportgen.export.typst.writer import write_typst

        source = write_typst(setter)
        return compile_typst(source, _laid_out(source, folder, "note.typ"), setter.ruler.fonts), "typst"


def _laid_out(source: ExportedSource, folder: Path, main: str) -> Path:
    for name, data in (source.files | {main: source.text.encode()}).items():
        _replace(folder / name, data)
    return folder


def _replace(path: Path, data: bytes) -> None:
    """A reader, or a build that is killed, sees the old file or the new one and never a part."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        is_locked = isinstance(error, PermissionError) and path.is_file()
        hint = "close it in the viewer and build again" if is_locked else "choose another folder with `--out`"
        raise Fault(f"cannot write `{path}`: {error.strerror}", hint) from None
