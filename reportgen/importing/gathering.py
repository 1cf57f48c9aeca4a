"""Finds the files that a document names, and gives each a place in the project."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from reportgen.diagnostics import Fault
from reportgen.importing.draft import Draft
from reportgen.project.files import ProjectFiles
from reportgen.system.ledger import Ledger

PICTURES = (".pdf", ".png", ".jpg", ".jpeg", ".svg", ".gif", ".bmp", ".tif", ".tiff", ".webp")
_MOST_SEARCHED = 50_000
# A file by one of these names would be taken for the project's own.
_RESERVED = ("note.md", "note.tex")


def read_bytes(path: Path) -> bytes:
    """Within the limits of a project's files."""
    return ProjectFiles(path.resolve().parent, Ledger()).read_bytes(path.resolve().name)


def read_text(path: Path) -> str:
    return ProjectFiles(path.resolve().parent, Ledger()).read(path.resolve().name).text


def is_web_address(name: str) -> bool:
    return bool(re.match(r"(?!file:)[A-Za-z][\w+.-]+:", name))


@dataclass
class Gatherer:
    home: Path  # the document's folder
    draft: Draft
    _names: dict[Path, str] = field(default_factory=dict)

    def find(self, name: str, folders: Sequence[Path], endings: Collection[str]) -> Path | None:
        """Only a file with one of the endings, so that a document cannot have any other copied."""
        name = re.sub(r"^file:/{3}(?=[A-Za-z]:)|^file://(?=/)", "", name.strip()).replace("\\", "/")
        # On Windows, to look at `//host/file` is to call that host.
        if not name or name.startswith("//") or is_web_address(name) or name.startswith("file:"):
            return None
        for folder in folders:
            # A site names its files from its own root.
            for path in filter(None, (_on_disk(folder / name), _on_disk(folder / name.lstrip("/")))):
                if path.suffix.lower() in endings:
                    return path
        return None

    def find_by_name(self, name: str, endings: Collection[str]) -> Path | None:
        """As Obsidian does, anywhere in the vault. The nearest wins."""
        wanted = "/" + _loosely(name.replace("\\", "/"))
        found = [path for path in self._all_files if _loosely(path.as_posix()).endswith(wanted)]
        found.sort(key=lambda path: (not path.is_relative_to(self.home), len(path.parts), path))
        return next(filter(None, (self.find(path.name, [path.parent], endings) for path in found)), None)

    @cached_property
    def vault(self) -> Path | None:
        return next((item for item in (self.home, *self.home.parents) if (item / ".obsidian").is_dir()), None)

    @cached_property
    def _all_files(self) -> list[Path]:
        paths: list[Path] = []
        for root, folders, names in os.walk(self.vault or self.home):
            folders[:] = [name for name in folders if not name.startswith(".")]
            paths += [Path(root, name) for name in names]
            if len(paths) > _MOST_SEARCHED:
                break
        return paths

    def name_of(self, path: Path) -> str | None:
        return self._names.get(path)

    def place(self, path: Path, folder: str, is_at_top: bool = False) -> str:
        """Its name in the project. One from outside the document's folder goes into `folder`."""
        is_inside = path.is_relative_to(self.home)
        name = (
            path.relative_to(self.home).as_posix() if is_inside and not is_at_top else f"{folder}{path.name}"
        )
        if name.casefold() in _RESERVED:
            name = f"parts/{name}"
        name = self._names[path] = self.draft.free_name(name)
        if not is_inside:
            self.draft.say(f"Copied from outside the document's folder: {path}, as {name}")
        return name

    def copy(self, path: Path | None, folder: str, is_at_top: bool = False) -> str | None:
        """None if there is no file, or it cannot be read."""
        if path and path not in self._names:
            try:
                data = read_bytes(path)
            except Fault as fault:
                self.draft.say(f"Not copied: {fault.message}.")
                return None
            self.draft.files[self.place(path, folder, is_at_top)] = data
        return self._names[path] if path else None


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _on_disk(path: Path) -> Path | None:
    """The file itself and not a link to it, in whichever case its name was typed."""
    try:
        found = Path(path.anchor)
        for part in path.parts[1:]:
            alike = (
                ()
                if (found / part).exists()
                else (i.name for i in found.iterdir() if _loosely(i.name) == _loosely(part))
            )
            found /= next(iter(alike), part)
        return found.resolve() if found.is_file() else None
    except (OSError, ValueError, RuntimeError):
        return None
