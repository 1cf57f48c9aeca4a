"""The pictures that Markdown names: where each is, how large, and which of them make one figure."""

from __future__ import annotations

import base64
import binascii
import posixpath
import re
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import unquote, unquote_to_bytes

from markdown_it.tree import SyntaxTreeNode

from reportgen.diagnostics import Fault, Span, located
from reportgen.document.pictures.files import Size, embedded, empty_frame, read_picture
from reportgen.document.places import Places
from reportgen.document.tree import Picture
from reportgen.parse.markdown.attributes import Attributes
from reportgen.parse.markdown.parser import parse_line
from reportgen.parse.prose import PictureStart
from reportgen.project.search import find_file
from reportgen.project.template import Page
from reportgen.prose.narrator import Narrator

_WEB = re.compile(r"(?:https?:|ftp:)?//", re.IGNORECASE)
_BADGE = re.compile(r"badge|shields\.io|travis-ci", re.IGNORECASE)
_SIZE_IN_WORDS = re.compile(r"\|\s*(?:(\d+%?)(?:x(\d+))?|center|left|right)\s*$")
# What an editor puts there by itself.
_NO_WORDS = re.compile(
    r"(?i)(?:alt(?: text)?|image|img|png|svg|untitled|(?:pasted )?image[ -]?\d+|[^\\/]*\.(?:png|jpe?g|gif|svg))?"
)
_ENDINGS = (".png", ".jpg", ".jpeg", ".svg", ".pdf")
_USED = ("width", "height", "scale", "zoom", "out-width", "out.width", "landscape", "keepaspectratio")


@dataclass(frozen=True)
class Shown:
    picture: Picture
    words: Sequence[SyntaxTreeNode]
    attributes: Attributes
    span: Span


@dataclass
class PictureReader:
    narrator: Narrator
    page: Page
    places: Places

    def read(self, node: SyntaxTreeNode, is_in_line: bool = False) -> Shown:
        address, words = str(node.attrs["src"]), node.content
        attributes: Attributes = node.meta.get("attributes", Attributes())
        attributes = attributes.plus(node.meta.get("braces", Attributes()))
        starts = (
            mark for mark in self.narrator.marks.split(address + words) if isinstance(mark, PictureStart)
        )
        start = next(starts, None)
        name = self.narrator.unmarked(address if address.startswith("data:") else unquote(address))
        span = _span_of(name, start) if start else self.places.of(name)
        while typed := _SIZE_IN_WORDS.search(words):
            size = {key: value for key, value in (("width", typed[1]), ("height", typed[2])) if value}
            words, attributes = words[: typed.start()], Attributes(values=size).plus(attributes)
        self.places.warn_of_unused(attributes, _USED)
        with located(span):
            picture = self._picture(
                name, span, _size(attributes), is_in_line, node.meta.get("is_by_name", False)
            )
        if _NO_WORDS.fullmatch(self.narrator.unmarked(words).strip()) or node.meta.get("is_by_name"):
            return Shown(picture, (), attributes, span)
        return Shown(picture, node.children if words == node.content else parse_line(words), attributes, span)

    def _picture(self, name: str, span: Span, size: Size, is_in_line: bool, is_by_name: bool) -> Picture:
        if name.startswith("data:"):
            return embedded(_data_of(name), "the picture in this line", size, self.page)
        if _WEB.match(name):
            hint = "download it into the project, and write the file's name in place of the address"
            self.places.report.add(
                Fault("a picture at a web address is not fetched", hint, span=span), "warning"
            )
            return empty_frame(name, size, self.page, is_small=is_in_line or bool(_BADGE.search(name)))
        if not name.strip():
            raise Fault("the picture has no file", "write its name in the brackets: `![Caption](name.png)`")
        files, folder = self.narrator.project.files, posixpath.dirname(span.source.name)
        bare = re.sub(r"[?#].*", "", name)
        readings = [name, bare, *(bare + ending for ending in _ENDINGS)]
        found = (find_file(files, reading, folder, is_by_name) for reading in readings)
        return read_picture(files, next(filter(None, found), name), size, self.page)


def _span_of(name: str, start: PictureStart) -> Span:
    line = start.span.source.line_span(start.span.line)
    return line.source.span(start.span.start, line.end).find(name) or start.span


def _size(attributes: Attributes) -> Size:
    scale = re.fullmatch(r"(\d*\.?\d+)(%?)", attributes.get("scale", "zoom"))
    times = float(scale[1]) / (100 if scale[2] else 1) if scale else 1
    return Size(
        attributes.get("width", "out-width", "out.width") or None,
        attributes.get("height") or None,
        times or 1,
    )


def _data_of(address: str) -> bytes:
    head, _, data = address.partition(",")
    try:
        return base64.b64decode(unquote(data)) if head.endswith(";base64") else unquote_to_bytes(data)
    except (binascii.Error, ValueError):
        raise Fault("the picture in this line is damaged", "save it as a file, and name that") from None


def with_their_attributes(nodes: Sequence[SyntaxTreeNode]) -> list[SyntaxTreeNode]:
    """Braces after a picture go into it, even from the next line; after a link or code they are dropped."""
    kept: list[SyntaxTreeNode] = []
    for node in nodes:
        if node.type == "attributes" and kept:
            owner = next((before for before in reversed(kept) if not is_gap(before)), node)
            if picture := lone_picture(owner):
                picture.meta["braces"] = node.meta["attributes"]
                continue
            if kept[-1].type in ("link", "code_inline") and re.match(r"\{[.:#=]|\{target", node.content):
                continue
        kept.append(node)
    return kept


def lone_picture(node: SyntaxTreeNode) -> SyntaxTreeNode | None:
    """The picture that this is, or that is all of this link or span."""
    if node.type == "image":
        return node
    inner = [part for part in with_their_attributes(node.children) if not is_gap(part)]
    return lone_picture(inner[0]) if len(inner) == 1 and node.type != "own_footnote" else None


def is_gap(node: SyntaxTreeNode) -> bool:
    return node.type in ("softbreak", "hardbreak", "own_line") or (
        node.type == "text" and not node.content.strip()
    )


def is_badge(picture: SyntaxTreeNode) -> bool:
    address = str(picture.attrs["src"])
    return bool(_WEB.match(address) and _BADGE.search(address))
