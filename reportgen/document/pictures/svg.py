"""An SVG file as a PDF. The file is cleaned first, so that nothing outside it is read."""

from __future__ import annotations

import re
import zlib
from dataclasses import dataclass, field
from html.entities import html5
from xml.etree.ElementTree import Element, TreeBuilder, tostring
from xml.parsers import expat

from reportgen.diagnostics import Fault, Source, Span
from reportgen.document.pictures.sizes import MILLIMETRES_IN, MM_PER_PIXEL
from reportgen.document.pictures.sketching import sketched
from reportgen.document.pictures.svg_labels import SVG, local_name, set_labels
from reportgen.system.ledger import MOST_BYTES

_GZIP = b"\x1f\x8b"
_MOST_DEPTH = 200
_LONGEST_ENTITY = 2000
_AS_ANOTHER_FORMAT = "open it in the program that drew it, and save it as PDF or PNG"
_ADDRESS = re.compile(
    r"""url\(\s*+["']?+(?!#|data:)([^"')]*)["']?\s*\)|@import\s*+["']([^"']*)["']""", re.IGNORECASE
)
_UNREAD_PICTURE = re.compile(r"\s*data:(image/(?!png|jpe?g|gif|webp|svg)[\w.+-]+)")
_FONT_RULE = re.compile(r"@font-face\s*\{[^}]*\}|@import[^;]*font[^)]*\);?", re.IGNORECASE)
# The renderer knows neither of these, and would paint black.
_LIGHT_OR_DARK = re.compile(r"light-dark\(\s*((?:[^(),]|\([^()]*\))+),(?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)")
_VARIABLE = re.compile(r"var\(\s*(--[\w-]+)\s*(?:,((?:[^()]|\([^()]*\))*))?\)")
_DEFINITION = re.compile(r"(--[\w-]+)\s*:\s*([^;{}]+)")
_FAMILY = re.compile(r"(?<![\w-])(font(?:-family)?\s*:)([^;{}!]*)")
_SERIF = ("Times New Roman", "Liberation Serif", "STIXGeneral")
_MONOSPACE = ("Courier New", "Liberation Mono", "DejaVu Sans Mono")
_CODE = """
#set text(font: ("Arial", "Liberation Sans", "Helvetica", "DejaVu Sans"))
#let width = float(sys.inputs.width) * 1mm
#image(bytes(sys.inputs.svg), format: "svg", width: if width == 0mm { auto } else { width })
"""
# In millimetres. A picture is drawn at this size whatever its own, since TeX has no room for a site plan at 1:1.
_DRAWN_SIDE = 150


@dataclass(frozen=True)
class Converted:
    pdf: bytes
    size: tuple[float, float] | None  # in millimetres, if the file tells it
    warnings: tuple[Fault, ...]


def is_svg(data: bytes, name: str) -> bool:
    start = data[:20_000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if data.startswith(_GZIP):
        return name.lower().endswith((".svg", ".svgz"))
    return start.startswith(b"<") and re.search(rb"<(\w+:)?svg\b", start) is not None


def converted(data: bytes, name: str) -> Converted:
    reader = _Reader(_unpacked(data, name) if data.startswith(_GZIP) else data, name)
    root = reader.read()
    for element in set_labels(root):
        reader.warn(element, "a part that is drawn in HTML", _AS_ANOTHER_FORMAT)
    _clean(root, reader)
    size = _settled_size(root)
    width = size[0] * _DRAWN_SIDE / max(size) if size else 0
    try:
        pdf = sketched(_CODE, svg=tostring(root, encoding="unicode"), width=f"{width:f}")
    except Fault as fault:
        raise Fault(f"cannot draw `{name}`: {fault.message}", _AS_ANOTHER_FORMAT) from None
    return Converted(pdf, size, tuple(reader.warnings.values()))


def _unpacked(data: bytes, name: str) -> bytes:
    try:
        unpacked = zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(data, MOST_BYTES + 1)
    except zlib.error:
        raise Fault(f"`{name}` is damaged", _AS_ANOTHER_FORMAT) from None
    if len(unpacked) > MOST_BYTES:
        raise Fault(f"`{name}` unpacks to more than {MOST_BYTES // 1_000_000} MB", _AS_ANOTHER_FORMAT)
    return unpacked


@dataclass
class _Reader:
    """defusedxml would refuse every entity, and Illustrator's files declare a few harmless ones."""

    data: bytes
    name: str
    warnings: dict[str, Fault] = field(default_factory=dict)
    _lines: dict[Element, int] = field(default_factory=dict)
    _depth: int = 0

    def read(self) -> Element:
        self._builder, self._parser = TreeBuilder(), expat.ParserCreate(namespace_separator="}")
        parser, start = self._parser, len(self.data) - len(self.data.lstrip())
        self._blank_lines = self.data.count(b"\n", 0, start)
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._builder.data, self._declared
        parser.ExternalEntityRefHandler = lambda context, base, address, public: self._skipped(address or "")
        parser.SkippedEntityHandler = lambda name, is_parameter: self._undeclared(name)
        parser.UseForeignDTD(True)  # so that `&nbsp;` is left to us, and is no error
        try:
            parser.Parse(self.data[start:], True)
        except (expat.ExpatError, ValueError, LookupError) as error:
            cause = str(error).partition(": line")[0]
            raise self._fault(f"cannot read `{self.name}` as SVG: {cause}") from None
        root = self._builder.close()
        if root.tag != f"{SVG}svg":
            raise Fault(f"`{self.name}` is a web page and not a picture", "download the picture itself")
        return root

    def warn(self, place: Element | None, what: str, hint: str) -> None:
        if what not in self.warnings:
            span = self._span(self._line if place is None else self._lines.get(place, 1))
            self.warnings[what] = Fault(f"`{self.name}` is printed without {what}", hint, span=span)

    def leave_out(self, place: Element | None, address: str) -> None:
        hint = "embed it in the SVG, or save the whole picture as PDF or PNG"
        self.warn(place, f"`{address[:100]}`, which lies outside it", hint)

    @property
    def _line(self) -> int:
        return self._parser.CurrentLineNumber + self._blank_lines

    def _span(self, line: int) -> Span:
        return Source(self.name, self.data.decode(errors="replace")).line_span(line)

    def _fault(self, message: str) -> Fault:
        return Fault(message, _AS_ANOTHER_FORMAT, span=self._span(self._line))

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > _MOST_DEPTH:
            raise self._fault(f"the groups of `{self.name}` are nested too deeply")
        named = {"{" + key if "}" in key else key: value for key, value in attributes.items()}
        self._lines[self._builder.start(_qualified(tag), named)] = self._line

    def _end(self, tag: str) -> None:
        self._depth -= 1
        self._builder.end(_qualified(tag))

    def _declared(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value and ("&" in value or len(value) > _LONGEST_ENTITY):
            raise self._fault(f"the entity `{name}` of `{self.name}` could grow without end")

    def _skipped(self, address: str) -> int:
        self.leave_out(None, address)
        return 1

    def _undeclared(self, name: str) -> None:
        if f"{name};" in html5:
            self._builder.data(html5[f"{name};"])
        else:
            self.warn(None, f"`&{name};`, which it does not define", _AS_ANOTHER_FORMAT)


def _qualified(tag: str) -> str:
    """A picture copied out of a web page names no namespace."""
    return "{" + tag if "}" in tag else SVG + tag


def _clean(root: Element, reader: _Reader) -> None:
    sheets = [element for element in root.iter() if local_name(element) == "style"]
    variables: dict[str, str] = {}
    for css in [root.get("style", ""), *(sheet.text or "" for sheet in sheets)]:
        for name, value in _DEFINITION.findall(css):
            variables.setdefault(name, value)

    def cleaned(css: str, element: Element) -> str:
        css = _FONT_RULE.sub("", css)
        for address in _ADDRESS.finditer(css):
            reader.leave_out(element, address[1] or address[2] or "")
        css = _VARIABLE.sub(
            lambda use: variables.get(use[1]) or use[2] or "inherit", _ADDRESS.sub("none", css)
        )
        return _FAMILY.sub(lambda rule: rule[1] + _with_twins(rule[2]), _LIGHT_OR_DARK.sub(r"\1", css))

    for sheet in sheets:
        sheet.text = cleaned(sheet.text or "", sheet)
    for element in root.iter():
        for key, value in list(element.items()):
            if key.rpartition("}")[2] == "href":
                if not value.lstrip().startswith(("#", "data:")):
                    del element.attrib[key]
                    if local_name(element) not in ("a", "script", "font-face-uri", "color-profile"):
                        reader.leave_out(element, value)
                elif kind := _UNREAD_PICTURE.match(value):
                    reader.warn(element, f"the `{kind[1]}` picture inside it", _AS_ANOTHER_FORMAT)
            elif key == "font-family":
                element.set(key, _with_twins(value))
            elif key in ("style", "fill", "stroke", "filter", "mask", "clip-path", "stop-color", "color"):
                element.set(key, cleaned(value, element))


def _with_twins(families: str) -> str:
    """The renderer has no general families, and sets whatever it does not find in a sans-serif."""
    if re.search("mono|courier|consol", families, re.IGNORECASE):
        twins = _MONOSPACE
    elif re.search(r"(?<!sans-)(?<!sans )serif|times|georgia|cambria", families, re.IGNORECASE):
        twins = _SERIF
    else:
        return families
    return ", ".join([families.strip(), *(f"'{name}'" for name in twins)])


def _settled_size(root: Element) -> tuple[float, float] | None:
    """What the width or the height leaves unsaid follows from the `viewBox`."""
    width, height = (_millimetres(root.get(side, "")) for side in ("width", "height"))
    box = [_millimetres(number) for number in re.split(r"[\s,]+", root.get("viewBox", "").strip())[2:]]
    if len(box) == 2 and all(box) and not (width and height):
        scale = width / box[0] or height / box[1] or 1
        width, height = box[0] * scale, box[1] * scale
    if not (width and height):
        return None
    root.attrib |= {"width": f"{width / MM_PER_PIXEL:f}", "height": f"{height / MM_PER_PIXEL:f}"}
    return width, height


def _millimetres(length: str) -> float:
    """Zero for a percentage, and for what is no length."""
    match = re.fullmatch(r"\s*\+?(\d*\.?\d+(?:[eE][-+]?\d\d?)?)\.?\s*([a-z]*)\s*", length)
    return float(match[1]) * MILLIMETRES_IN.get(match[2], 0) if match else 0
