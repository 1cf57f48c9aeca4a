"""Finds other programs, and waits for them within limits."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from reportgen.diagnostics import Fault
from reportgen.system.limits import MOST_MEMORY, PATIENCE_HINT, memory_of, patient

MOST_WRITTEN = 500_000_000
# One long timed wait would poll in steps of 50 ms.
_POLL, _POLLS_PER_LOOK = 0.005, 100


class OutOfTime(Fault):
    pass


def find_program(name: str) -> str | None:
    """Not `shutil.which`: on Windows that starts with the current folder, which may be a stranger's."""
    for folder in filter(Path.is_absolute, map(Path, os.get_exec_path())):
        path = folder / (f"{name}.exe" if os.name == "nt" else name)
        if os.access(path, os.X_OK) and path.is_file():
            return str(path)
    return None


def wait_for(process: subprocess.Popen[bytes], name: str, seconds: float, folder: Path) -> int:
    """The exit status. A program that overruns its time, memory or room in `folder` is killed."""
    seconds = patient(seconds)
    deadline = time.monotonic() + seconds
    _end_by_itself(process, seconds)
    hint = "look for a loop, or a macro that calls itself"
    try:
        while time.monotonic() < deadline:
            for _ in range(_POLLS_PER_LOOK):
                with suppress(subprocess.TimeoutExpired):
                    return process.wait(_POLL)
            if memory_of(process.pid) > MOST_MEMORY:
                raise Fault(f"{name} needs more than {MOST_MEMORY / 1e9:g} GB of memory", hint)
            if _size_of(folder) > MOST_WRITTEN:
                raise Fault(f"{name} has written more than {MOST_WRITTEN // 1_000_000} MB", hint)
        raise OutOfTime(f"{name} did not finish in {seconds:.0f} seconds", hint, PATIENCE_HINT)
    finally:
        process.kill()
        process.wait()


def run_program(command: list[str], name: str, seconds: float, folder: Path, **environment: str) -> int:
    """What it prints goes to `output.txt` and `errors.txt` in the folder, where its size is watched."""
    with (folder / "output.txt").open("wb") as output, (folder / "errors.txt").open("wb") as errors:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
        )
    return wait_for(process, name, seconds, folder)


def _end_by_itself(process: subprocess.Popen[bytes], seconds: float) -> None:
    """In case we are killed while it loops. Only Linux lets one process limit another."""
    if sys.platform == "linux":
        import resource

        with suppress(OSError, OverflowError, ValueError):
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (int(2 * seconds) + 10,) * 2)


def _size_of(folder: Path) -> int:
    with suppress(OSError):
        return sum(path.stat().st_size for path in folder.iterdir())
    return 0
