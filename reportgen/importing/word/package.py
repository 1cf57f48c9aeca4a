"""The parts of a .docx file, read within the limits that a workbook has."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from reportgen.diagnostics import Fault
from reportgen.project.workbook import refuse_too_large

SAVE_AS_DOCX = "open it in Word or LibreOffice, and save a copy as .docx"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
# By the end of the address, which differs between the usual and the strict form of the format.
_PREFIXES = {
    r"wordprocessingml/(2006/)?main": "",
    r"officeDocument/(2006/)?math": "m:",
    r"officeDocument/(2006/)?relationships": "r:",
    r"package/2006/relationships": "",
}


@dataclass(frozen=True)
class Link:
    kind: str
    target: str
    is_external: bool


@dataclass(frozen=True)
class Part:
    """Names have no namespaces: Word's own are bare, those of formulas start with `m:`, and others with `x:`."""

    root: Element
    links: dict[str, Link]


class Package:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        if data.startswith(_OLD_OFFICE):
            if "EncryptedPackage".encode("utf-16-le") in data:
                raise Fault(
                    f"`{name}` is protected by a password", "in Word, save a copy without the password"
                )
            raise Fault(f"`{name}` is in the old .doc format", SAVE_AS_DOCX)
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                refuse_too_large(archive, name)
                self._parts = {_key(item.filename): archive.read(item) for item in archive.infolist()}
        except (Fault, MemoryError):
            raise
        except Exception:  # a damaged file fails in many ways
            raise self.damaged() from None
        main = next((link for link in self._links("").values() if link.kind == "officeDocument"), None)
        self.document = self.part(main.target if main else "word/document.xml")
        if self.document.root.find("body") is None:
            raise self.damaged()

    def damaged(self) -> Fault:
        return Fault(
            f"cannot read `{self.name}` as a Word file: it is damaged, or of another kind", SAVE_AS_DOCX
        )

    def data(self, name: str) -> bytes:
        return self._parts.get(_key(name), b"")

    def part(self, name: str) -> Part:
        return Part(self._parsed(name), self._links(name))

    def related(self, kind: str) -> Part:
        """An empty part, if the document has none of the kind."""
        link = next((link for link in self.document.links.values() if link.kind == kind), None)
        return self.part(link.target) if link and not link.is_external else Part(Element(""), {})

    def _links(self, name: str) -> dict[str, Link]:
        folder, file = posixpath.split(name)
        links = {}
        for item in self._parsed(posixpath.join(folder, "_rels", f"{file}.rels")):
            target, is_external = item.get("Target", ""), item.get("TargetMode") == "External"
            if not is_external:
                target = posixpath.normpath(posixpath.join(folder, target))
            links[item.get("Id", "")] = Link(item.get("Type", "").rpartition("/")[2], target, is_external)
        return links

    def _parsed(self, name: str) -> Element:
        if not (data := self.data(name)):
            return Element("")
        try:
            root: Element = ElementTree.fromstring(data, forbid_dtd=True)
        except DefusedXmlException:
            raise Fault(
                f"`{self.name}` defines XML entities, which no Word file does", SAVE_AS_DOCX
            ) from None
        except (ElementTree.ParseError, ValueError, LookupError):
            raise self.damaged() from None
        names: dict[str, str] = {}
        for element in root.iter():
            for full in {element.tag, *element.attrib} - names.keys():
                names[full] = _short(full)
            element.tag = names[element.tag]
            element.attrib = {names[full]: text for full, text in element.attrib.items()}
        return root


def _key(name: str) -> str:
    return unquote(name).replace("\\", "/").lstrip("/").casefold()


def _short(name: str) -> str:
    space, _, local = name.rpartition("}")
    prefixes = (prefix for end, prefix in _PREFIXES.items() if re.search(f"{end}$", space))
    return (next(prefixes, "x:") if space else "") + local


def child(element: Element | None, *names: str) -> Element | None:
    """`find` would take the colon of a name for a namespace."""
    for name in names:
        element = None if element is None else next((item for item in element if item.tag == name), None)
    return element


def value(element: Element | None, *names: str) -> str | None:
    found = child(element, *names)
    return None if found is None else found.get("val", "")


def whole(text: str | None, default: int = 0) -> int:
    return int(text) if text and re.fullmatch(r"-?[0-9]{1,12}", text) else default


def is_on(text: str | None) -> bool:
    return text not in (None, "0", "false", "off", "none")
