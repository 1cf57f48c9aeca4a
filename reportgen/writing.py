"""Replaces an output file only when the new one is whole."""

import uuid
from contextlib import suppress
from pathlib import Path

from reportgen.diagnostics import Fault


class OutputLocked(Fault):
    """On Windows, a viewer that has the file open keeps us from replacing it."""


def replace_file(path: Path, data: bytes) -> None:
    """A reader, or a build that is killed, sees the old file or the new one and never a part."""
    with suppress(OSError):
        if path.stat().st_size == len(data) and path.read_bytes() == data:
            return
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        message = f"cannot write `{path}`: {error.strerror}"
        if isinstance(error, PermissionError) and path.is_file():
            raise OutputLocked(message, "if a viewer has it open, close it there") from None
        raise Fault(message, "choose another folder with `--out`") from None
