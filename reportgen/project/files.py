"""The one door to a project's files. It confines paths and records what was read."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from reportgen.cache import remembered
from reportgen.diagnostics import Fault, Source, Span, suggest
from reportgen.ledger import FOR_TEX, MOST_BYTES, Ledger

# The prose phase uses these private characters to carry values through Markdown.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ue000-\ue003]")


class ProjectFiles:
    def __init__(self, folder: Path, ledger: Ledger) -> None:
        self.folder = folder.resolve()
        self.ledger = ledger
        self._sources: dict[Path, Source] = {}

    def path(self, name: str) -> Path:
        try:
            path = (self.folder / name.replace("\\", "/")).resolve()
        except (OSError, ValueError, RuntimeError):
            raise Fault(f"`{name}` is not a usable file name") from None
        if not path.is_relative_to(self.folder):
            raise Fault(f"`{name}` is outside the project folder", "copy the file into the project")
        self.ledger.note(self.folder / name.replace("\\", "/"))
        return path

    def exists(self, name: str) -> bool:
        return self.path(name).is_file()

    def read_bytes(self, name: str) -> bytes:
        return _read(self.path(name), name)

    def read(self, name: str) -> Source:
        path = self.path(name)
        return self._source(path, path.relative_to(self.folder).as_posix())

    def read_trusted(self, path: Path, name: str) -> Source:
        """Read a file that the person running the build named, or one of our own."""
        self.ledger.note(path.absolute())
        return self._source(path.resolve(), name)

    def _source(self, path: Path, name: str) -> Source:
        if path not in self._sources:
            self._sources[path] = source_of(name, _decode(_read(path, name), name))
        return self._sources[path]

    def everything(self) -> Iterator[tuple[str, bytes]]:
        """The files that TeX may ask for, when the note is a LaTeX one and we cannot know which."""
        for name in self.ledger.listing(self.folder, FOR_TEX):
            yield name, self.read_bytes(name)

    def locate(self, text: str) -> Span | None:
        """Where a text first stands in the files read, for faults found after positions are gone."""
        return next(filter(None, (source.span().find(text) for source in self._sources.values())), None)


@remembered
def source_of(name: str, text: str) -> Source:
    source = Source(name, unicodedata.normalize("NFC", re.sub(r"\r\n?", "\n", text)))
    if match := _FORBIDDEN.search(source.text):
        message = f"the text holds the invisible character U+{ord(match.group()):04X}"
        raise Fault(message, "delete it, or save the file as UTF-8", span=source.span(*match.span()))
    return source


def _read(path: Path, name: str) -> bytes:
    try:
        if not path.is_file():
            nearby = [item.name for item in path.parent.iterdir()] if path.parent.is_dir() else []
            raise Fault(f"there is no file `{name}`", suggest(path.name, nearby, "check its name and folder"))
        if path.stat().st_size > MOST_BYTES:
            raise Fault(f"`{name}` is larger than {MOST_BYTES // 1_000_000} MB")
        return path.read_bytes()
    except OSError as error:
        raise Fault(f"cannot read `{name}`: {error.strerror}") from None


def _decode(data: bytes, name: str) -> str:
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        readable = Source(name, data.decode("utf-8", errors="replace"))
        span = readable.line_span(data.count(b"\n", 0, error.start) + 1)
        raise Fault("the file is not in UTF-8", "save it with the encoding UTF-8", span=span) from None
