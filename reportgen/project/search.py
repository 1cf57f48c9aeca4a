"""Finds a file of the project where other programs would look for it."""

from __future__ import annotations

import os
import posixpath
from contextlib import suppress
from itertools import islice
from pathlib import Path

from reportgen.diagnostics import Fault
from reportgen.project.files import ProjectFiles

_MOST_FOLDERS = 500


def find_file(files: ProjectFiles, name: str, beside: str, by_name: bool = False) -> str | None:
    """From the project's folder, or else from `beside`. With `by_name`, in any folder, as Obsidian does."""
    name = name.replace("\\", "/")
    places = [name, posixpath.join(beside, name)]
    if name.startswith("/") and not name.startswith("//"):
        places.append(name[1:])
    if by_name:
        places += [posixpath.join(folder, posixpath.basename(name)) for folder in _folders(files)]
    for place in places:
        with suppress(Fault):
            if files.exists(place):
                return posixpath.normpath(place)
    return None


def _folders(files: ProjectFiles) -> list[str]:
    found = []
    for folder, inner, _ in islice(os.walk(files.folder), _MOST_FOLDERS):
        inner[:] = sorted(name for name in inner if not name.startswith(".") and name != "build")
        found.append(Path(folder).relative_to(files.folder).as_posix())
    return found
