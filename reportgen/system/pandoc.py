"""Runs the pandoc that comes in the `pypandoc-binary` wheel."""

import os
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from reportgen.diagnostics import Fault
from reportgen.system.cache import remembered
from reportgen.system.programs import run_program

_SECONDS = 20


class PandocRefused(Fault):
    """Pandoc ran but could not read its input; the message is its own."""


@remembered
def run_pandoc(text: str | bytes, *arguments: str) -> str:
    # The wheel's own program and never one on the PATH, whose version may read otherwise.
    spec = find_spec("pypandoc")
    assert spec and spec.origin
    program = Path(spec.origin).parent / "files" / ("pandoc.exe" if os.name == "nt" else "pandoc")
    with TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / "input").write_bytes(text.encode() if isinstance(text, str) else text)
        try:
            status = run_program(
                [str(program), "--sandbox", "--eol=lf", *arguments, "--output=result", "input"],
                "pandoc",
                _SECONDS,
                folder,
            )
        except OSError as error:
            raise Fault(f"pandoc failed: {error}", "reinstall reportgen") from None
        if status:
            raise PandocRefused((folder / "errors.txt").read_text(encoding="utf-8", errors="replace").strip())
        return (folder / "result").read_bytes().decode()
