"""XeLaTeX processes that are started ahead, and wait with the preamble read.

A process stops twice on a `\\read` from its input: for the references of the pass before, and then for the body.
If we die, it meets the end of that input and quits.
"""

from __future__ import annotations

import datetime
import os
import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from reportgen.export.latex.engine import JOB, tex_command, tex_environment
from reportgen.export.source import lay_out
from reportgen.system.programs import wait_for

BEGIN = "\\begin{document}"
_WAIT = r"\scrollmode\read-1 to\rgresume\nonstopmode"


class HeldPass:
    def __init__(self, program: str, preamble: str, date: datetime.date, fonts: dict[str, bytes]) -> None:
        self.started_for = (preamble, date)
        self.references: bytes | None = None
        self._folder = TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True)
        self.folder = Path(self._folder.name)
        driver = f"{preamble}{_WAIT}\n{BEGIN}\\rgloadfonts{_WAIT}\n\\input{{body}}\n"
        lay_out(fonts | {f"{JOB}.tex": driver.encode()}, self.folder)
        self._process = subprocess.Popen(
            tex_command(program),
            cwd=self.folder,
            env=os.environ | tex_environment(date),
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )

    def begin(self, references: bytes) -> None:
        self.references = references
        lay_out({f"{JOB}.aux": references}, self.folder)
        self._resume()

    def start_body(self, body: str, files: dict[str, bytes]) -> None:
        lay_out(files | {"body.tex": body.encode()}, self.folder)
        self._resume()

    def succeeded(self, seconds: float) -> bool:
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()
        return wait_for(self._process, "XeLaTeX", seconds, self.folder) == 0

    def close(self) -> None:
        assert self._process.stdin
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()
        self._folder.cleanup()

    def _resume(self) -> None:
        assert self._process.stdin
        # A process that has died shows in its exit status.
        with suppress(OSError):
            self._process.stdin.write(b"\n")
            self._process.stdin.flush()
