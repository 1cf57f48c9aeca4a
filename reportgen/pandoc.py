"""Runs the pandoc that comes in the `pypandoc-binary` wheel."""

import os
import subprocess
from importlib.util import find_spec
from pathlib import Path

from reportgen.cache import remembered
from reportgen.diagnostics import Fault

_TIME_LIMIT = 120


class PandocRefused(Fault):
    """Pandoc ran but could not read its input; the message is its own."""


@remembered
def run_pandoc(text: str, *arguments: str) -> str:
    # The wheel's own program and never one on the PATH, whose version may write other Typst.
    spec = find_spec("pypandoc")
    assert spec and spec.origin
    program = Path(spec.origin).parent / "files" / ("pandoc.exe" if os.name == "nt" else "pandoc")
    try:
        command = [str(program), "--sandbox", *arguments]
        run = subprocess.run(
            command, input=text.encode(), capture_output=True, timeout=_TIME_LIMIT, check=False
        )
    except (OSError, subprocess.SubprocessError) as error:
        raise Fault(f"pandoc failed: {error}", "reinstall reportgen") from None
    if run.returncode:
        raise PandocRefused(run.stderr.decode("utf-8", "replace").strip())
    return run.stdout.decode("utf-8")
