"""The parts of a .docx file and the links between them, on python-docx's packaging layer."""

from __future__ import annotations

import datetime
import io
import itertools

from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.package import Package as WordPackage

_KINDS = {
    "styles": (CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES),
    "numbering": (CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING),
    "settings": (CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS),
    "footnotes": (CONTENT_TYPE.WML_FOOTNOTES, RELATIONSHIP_TYPE.FOOTNOTES),
    "header": (CONTENT_TYPE.WML_HEADER, RELATIONSHIP_TYPE.HEADER),
    "footer": (CONTENT_TYPE.WML_FOOTER, RELATIONSHIP_TYPE.FOOTER),
    "png": (CONTENT_TYPE.PNG, RELATIONSHIP_TYPE.IMAGE),
    "jpg": (CONTENT_TYPE.JPEG, RELATIONSHIP_TYPE.IMAGE),
}


class _Part(Part):
    """Its content may be set after other parts are linked to it."""

    content = b""

    @property
    def blob(self) -> bytes:
        return self.content


class Package:
    def __init__(self) -> None:
        self._package = WordPackage()
        self._main = _Part(
            PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN, package=self._package
        )
        self._package.relate_to(self._main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
        self._numbers = itertools.count(1)
        self.parts: list[_Part] = [self._main]
        self._footnotes = self._new_part("footnotes", b"")
        self._pictures: dict[bytes, _Part] = {}

    def next_number(self) -> int:
        """For whatever needs an id that is unique in the file."""
        return next(self._numbers)

    def add(self, kind: str, content: bytes) -> str:
        """The id by which the main part refers to the new one."""
        return self._main.relate_to(self._new_part(kind, content), _KINDS[kind][1])

    def add_picture(self, kind: str, content: bytes, is_in_footnote: bool) -> str:
        """The id by which the part that shows it refers to it. One that is shown twice is stored once."""
        if content not in self._pictures:
            self._pictures[content] = self._new_part(kind, content)
        owner = self._footnotes if is_in_footnote else self._main
        return owner.relate_to(self._pictures[content], RELATIONSHIP_TYPE.IMAGE)

    def _new_part(self, kind: str, content: bytes) -> _Part:
        content_type, relation = _KINDS[kind]
        number = self.next_number() if kind in ("header", "footer", "png", "jpg") else ""
        name = (
            f"media/figure{number}.{kind}" if relation == RELATIONSHIP_TYPE.IMAGE else f"{kind}{number}.xml"
        )
        part = _Part(PackURI(f"/word/{name}"), content_type, package=self._package)
        part.content = content
        self.parts.append(part)
        return part

    def set_footnotes(self, content: bytes) -> None:
        self._footnotes.content = content
        self._main.relate_to(self._footnotes, RELATIONSHIP_TYPE.FOOTNOTES)

    def set_body(self, content: bytes) -> None:
        self._main.content = content

    def save(self, metadata: dict[str, str], date: datetime.date) -> bytes:
        properties, buffer = self._package.core_properties, io.BytesIO()
        for name, text in metadata.items():
            setattr(properties, name, text[:255])  # the format's limit
        properties.last_modified_by = "reportgen"
        properties.created = properties.modified = datetime.datetime.combine(date, datetime.time())
        self._package.save(buffer)
        return buffer.getvalue()
