"""Runs the Typst compiler that comes in the `typst` wheel."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

from reportgen.diagnostics import Fault
from reportgen.export.source import ExportedSource
from reportgen.layout.fonts import Fonts


def compile_typst(source: ExportedSource, folder: Path, fonts: Fonts) -> bytes:
    """Compile in `folder`, which holds the source as note.typ with its files."""
    import typst

    # Only our fonts, so that a page looks the same whatever else is installed. Typst reads whole folders.
    (folder / "fonts").mkdir(exist_ok=True)
    for family in filter(None, (fonts.text, fonts.fallback, fonts.code, fonts.mathematics)):
        for path in family.files:
            shutil.copyfile(path, folder / "fonts" / path.name)
    known = typst.Fonts(include_system_fonts=False, font_paths=[str(folder / "fonts")])
    try:
        pdf = typst.compile(str(folder / "note.typ"), root=str(folder), font_paths=known)
    except typst.TypstError as error:
        place = re.search(r"note\.typ:(\d+)", error.diagnostic)
        span = source.origin(int(place[1])) if place else None
        raise Fault(f"Typst: {error.message}", "check the formula or the picture here", span=span) from None
    assert isinstance(pdf, bytes)
    return pdf
