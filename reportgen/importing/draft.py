"""A project that is not yet written, with what its user should be told."""

from __future__ import annotations

import io
import re
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from reportgen.importing.losses import Marks

NOTE = "note.md"


@dataclass
class Draft:
    texts: dict[str, str] = field(default_factory=dict)  # the Markdown files, which may yet be mended
    files: dict[str, bytes] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    marks: Marks = field(default_factory=Marks)

    def add(self, name: str, data: bytes) -> str:
        """The name that the file gets: the one asked for, unless another file has it."""
        if self.files.get(name) != data:
            name = self.free_name(name)
            self.files[name] = data
        return name

    def free_name(self, name: str) -> str:
        # Windows does not tell capitals from small letters.
        taken = {other.casefold() for other in (*self.files, *self.texts)}
        path, count = PurePosixPath(name), 1
        while name.casefold() in taken:
            count += 1
            name = str(path.with_stem(f"{path.stem}-{count}"))
        return name

    def empty_frame(self) -> str:
        """The name of a picture that holds the place of one that is not carried over."""
        from PIL import Image, ImageDraw

        image, buffer = Image.new("L", (480, 240), "white"), io.BytesIO()
        corners = [(0, 0), (479, 0), (479, 239), (0, 239)]
        ImageDraw.Draw(image).line([corners[i] for i in (0, 1, 2, 3, 0, 2, 1, 3)], "grey", 3)
        image.save(buffer, "PNG", dpi=(200, 200))
        return self.add("pictures/missing.png", buffer.getvalue())

    def say(self, remark: str) -> None:
        if remark not in self.remarks:
            self.remarks.append(remark)

    def contents(self) -> dict[str, bytes]:
        return self.files | {name: text.encode() for name, text in self.texts.items()}


def language_of(text: str) -> str:
    """A few Cyrillic words do not make an English report Ukrainian; listings in a Ukrainian one may be long."""
    cyrillic, latin = (
        len(re.findall(f"[{letters}]{{3,}}", text)) for letters in ("а-яіїєґА-ЯІЇЄҐ", "a-zA-Z")
    )
    return "uk" if cyrillic * 10 > latin else "en"
