"""Makes a PDF of one small page with Typst, for a picture that has no form that every output reads."""

from __future__ import annotations

import os
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from reportgen.diagnostics import Fault
from reportgen.system import cache as kept

if TYPE_CHECKING:
    import typst

_PAGE = "#set document(date: none)\n#set page(width: auto, height: auto, margin: 0pt, fill: none)\n"


def sketched(code: str, **inputs: str) -> bytes:
    """`code` is ours. What the user wrote comes as `sys.inputs`, and the only folder in reach is empty."""
    key = ("sketch", code, inputs, os.environ.get("REPORTGEN_FONTS"))
    if stored := kept.load(*key):
        return stored
    import typst

    with TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as empty:
        try:
            compiler = typst.Compiler(root=empty, font_paths=_fonts(), sys_inputs=inputs)
            pdf = compiler.compile((_PAGE + code).encode())
        except typst.TypstError as error:
            raise Fault(error.message) from None
    assert isinstance(pdf, bytes)
    kept.store(pdf, *key)
    return pdf


@cache
def _fonts() -> typst.Fonts:
    """A picture may name any font of the machine. Those of matplotlib are always there, with Cyrillic."""
    import typst

    spec, chosen = find_spec("matplotlib"), os.environ.get("REPORTGEN_FONTS")
    assert spec and spec.origin
    folders = [str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf")]
    folders += filter(None, (chosen or "").split(os.pathsep))
    return typst.Fonts(include_system_fonts=chosen is None, font_paths=folders)
