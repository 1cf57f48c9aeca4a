"""Makes a project's folder, whole or not at all. Without a document, it is a copy of a worked project."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from reportgen.diagnostics import Fault, suggest
from reportgen.system.resources import PROJECTS

DEFAULT_EXAMPLE = "starter"


def example_names() -> list[str]:
    return sorted(path.parent.name for path in PROJECTS.glob("*/note.*"))


def names_document(origin: str) -> bool:
    """No example has a point in its name."""
    return bool(Path(origin).suffix)


def make_project(folder: Path, example: str | None) -> None:
    example = example or DEFAULT_EXAMPLE
    if example not in example_names():
        hints = (
            suggest(example, example_names()),
            "a document of your own is named with its ending: report.docx",
        )
        raise Fault(f"there is no example `{example}`", *hints)
    # Contents only: an installed copy may be read-only, and the new one must not be.
    top = PROJECTS / example
    paths = [path for path in top.rglob("*") if path.is_file() and "__pycache__" not in path.parts]
    write_project(folder, {path.relative_to(top).as_posix(): path.read_bytes() for path in paths})


def refuse_used(folder: Path) -> None:
    try:
        is_used = folder.exists() and (not folder.is_dir() or any(folder.iterdir()))
    except OSError as error:
        raise _unwritable(folder, error) from None
    if is_used:
        raise Fault(
            f"`{folder}` already exists and is not empty", "name a new folder; nothing is overwritten"
        )


def write_project(folder: Path, files: Mapping[str, bytes]) -> None:
    refuse_used(folder)
    made: list[Path] = []
    try:
        for name, data in files.items():
            path = folder / name
            for parent in reversed(path.parents):
                if not parent.exists():
                    parent.mkdir()
                    made.append(parent)
            with path.open("xb") as file:
                made.append(path)
                file.write(data)
    except BaseException as error:
        for path in reversed(made):
            with suppress(OSError):
                path.rmdir() if path.is_dir() else path.unlink()
        if isinstance(error, OSError):
            raise _unwritable(folder, error) from None
        raise


def _unwritable(folder: Path, error: OSError) -> Fault:
    return Fault(f"cannot write `{folder}`: {error.strerror}", "choose another folder")
