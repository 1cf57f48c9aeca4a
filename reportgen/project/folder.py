"""Finds a project's folder. It imports nothing heavy, since an unchanged build needs no more."""

from pathlib import Path

from reportgen.diagnostics import Fault


def project_folder(named: Path) -> Path:
    """A project may be named by its folder or by its note."""
    try:
        if named.is_dir() or (named.is_file() and named.stem == "note"):
            return named if named.is_dir() else named.parent
    except OSError as error:
        raise Fault(f"cannot open `{named}`: {error.strerror}") from None
    raise Fault(f"there is no project folder `{named}`", "name the folder that holds note.md")
