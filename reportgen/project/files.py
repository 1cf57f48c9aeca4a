"""The one door to a project's files. It confines paths and records what was read."""

import hashlib
import os
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PureWindowsPath

from reportgen.diagnostics import Fault, Source, Span, suggest
from reportgen.project.encoding import decode, source_of
from reportgen.project.grid import Grid, read_csv
from reportgen.project.workbook import read_workbook
from reportgen.system.ledger import FOR_TEX, MOST_BYTES, Ledger

MOST_TEXT_BYTES = 2_000_000
TABLE_ENDINGS = (".csv", ".tsv", ".xlsx")
_NAMED_WITHOUT_ENDING = (".cls", ".sty", ".bib", ".bst", ".ldf", ".lbx", ".dbx", ".mps")


class ProjectFiles:
    def __init__(self, folder: Path, ledger: Ledger) -> None:
        self.folder = folder.resolve()
        self.ledger = ledger
        self.digests: dict[str, str] = {}  # of all that was read, by its name in the project
        self._sources: dict[Path, Source] = {}

    def path(self, name: str) -> Path:
        outside = Fault(f"`{name}` is outside the project folder", "copy the file into the project")
        written = PureWindowsPath(name)
        # Before any look at the disk: on Windows, to resolve `//host/file` is to call that host.
        if written.anchor or not Path(os.path.normpath(self.folder.joinpath(*written.parts))).is_relative_to(
            self.folder
        ):
            raise outside
        try:
            found = self.folder
            for part in written.parts:
                found = _spelt_on_disk(found, part)
            path = found.resolve()
            path.is_file()
        except (OSError, ValueError, RuntimeError):
            raise Fault(f"`{name}` is not a usable file name") from None
        # The folder's own parent would be listed in the hint for a missing file.
        if not path.is_relative_to(self.folder) or path == self.folder:
            raise outside
        self.ledger.note(self.folder.joinpath(*written.parts))
        self.ledger.note(found)
        return path

    def exists(self, name: str) -> bool:
        return self.path(name).is_file()

    def read_bytes(self, name: str) -> bytes:
        path = self.path(name)
        data = _read(path, name, MOST_BYTES)
        self._digest(path.relative_to(self.folder).as_posix(), data)
        return data

    def peek(self, name: str) -> bytes:
        """Read a text that is no part of the fingerprint by this reading."""
        return _read(self.path(name), name, MOST_TEXT_BYTES)

    def _digest(self, name: str, data: bytes) -> None:
        self.digests.setdefault(unicodedata.normalize("NFC", name), hashlib.sha256(data).hexdigest())

    def read(self, name: str) -> Source:
        path = self.path(name)
        return self._source(path, path.relative_to(self.folder).as_posix())

    def read_trusted(self, path: Path, name: str) -> Source:
        """Read a file that the person running the build named, or one of our own."""
        self.ledger.note(path.absolute())
        return self._source(path.resolve(), name)

    def _source(self, path: Path, name: str) -> Source:
        if path not in self._sources:
            self._sources[path] = _text_of(path, name)
            self._digest(name, self._sources[path].text.encode())
        return self._sources[path]

    def read_grid(self, name: str, sheet: str | None = None) -> Grid:
        if _is_workbook(name, sheet):
            return read_workbook(self.read_bytes(name), name, sheet)
        return read_csv(self.read(name))

    def everything(self) -> Iterator[tuple[str, bytes]]:
        """The files that TeX may ask for, when the note is a LaTeX one and we cannot know which."""
        for name in self.ledger.listing(self.folder, FOR_TEX):
            yield name, self.read_bytes(name)

    def named_in(self, latex: str) -> Iterator[str]:
        """Files of any kind whose names stand in this TeX: a listing, a table of data, a part of a class."""
        folded = _loosely(latex)
        for root, folders, names in os.walk(self.folder):
            folders[:] = sorted(
                name
                for name in folders
                if name != "build"
                and not name.startswith(".")
                and Path(root, name) not in self.ledger.outputs
            )
            for path in (Path(root, name) for name in sorted(names) if not name.startswith(".")):
                word = path.stem if path.suffix.lower() in _NAMED_WITHOUT_ENDING else path.name
                if _loosely(word) in folded and path not in self.ledger.outputs:
                    yield path.relative_to(self.folder).as_posix()

    def locate(self, text: str) -> Span | None:
        """Where a text first stands in the files read, for faults found after positions are gone."""
        return next(filter(None, (source.span().find(text) for source in self._sources.values())), None)


def read_named_json(path: Path) -> Source:
    """A program may have written it, as one long line."""
    return Source(str(path), decode(_read(path, str(path), MOST_BYTES), str(path)).removeprefix("\ufeff"))


def read_named_grid(path: Path) -> Grid:
    if _is_workbook(path.name, None):
        return read_workbook(_read(path, str(path), MOST_BYTES), str(path), None)
    return read_csv(_text_of(path, str(path)))


def _is_workbook(name: str, sheet: str | None) -> bool:
    is_workbook = name.lower().endswith(".xlsx")
    if sheet is not None and not is_workbook:
        raise Fault(f"`{name}` is not a workbook, so it has no sheets", "remove `sheet=`")
    return is_workbook


def _spelt_on_disk(folder: Path, name: str) -> Path:
    """A project made on Windows may differ in case, and one from macOS in how й and ї are stored."""
    with suppress(OSError):
        if not os.path.lexists(folder / name):
            alike = [item for item in folder.iterdir() if _loosely(item.name) == _loosely(name)]
            if len(alike) == 1:
                return alike[0]
    return folder / name


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def _text_of(path: Path, name: str) -> Source:
    return source_of(name, decode(_read(path, name, MOST_TEXT_BYTES), name))


def _read(path: Path, name: str, most_bytes: int) -> bytes:
    try:
        if not path.is_file():
            nearby = [item.name for item in path.parent.iterdir()] if path.parent.is_dir() else []
            raise Fault(f"there is no file `{name}`", suggest(path.name, nearby, "check its name and folder"))
        if path.stat().st_size > most_bytes:
            raise Fault(f"`{name}` is larger than {most_bytes // 1_000_000} MB")
        return path.read_bytes()
    except OSError as error:
        raise Fault(f"cannot read `{name}`: {error.strerror}") from None
