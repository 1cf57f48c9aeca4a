"""WordprocessingML as strings. Text is escaped here, and nowhere else."""

from __future__ import annotations

import re
from xml.sax.saxutils import escape, quoteattr

_OPEN_XML = "http://schemas.openxmlformats.org"
NAMESPACES = {
    "w": f"{_OPEN_XML}/wordprocessingml/2006/main",
    "m": f"{_OPEN_XML}/officeDocument/2006/math",
    "r": f"{_OPEN_XML}/officeDocument/2006/relationships",
    "wp": f"{_OPEN_XML}/drawingml/2006/wordprocessingDrawing",
    "a": f"{_OPEN_XML}/drawingml/2006/main",
    "pic": f"{_OPEN_XML}/drawingml/2006/picture",
    "mc": f"{_OPEN_XML}/markup-compatibility/2006",
    "v": "urn:schemas-microsoft-com:vml",
    "o": "urn:schemas-microsoft-com:office:office",
    "wps": "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
}
# Word refuses a file whose properties are out of the schema's order.
_PARAGRAPH_ORDER = """pStyle keepNext keepLines pageBreakBefore widowControl numPr pBdr tabs suppressAutoHyphens
    spacing ind jc outlineLvl rPr sectPr""".split()
_RUN_ORDER = "rStyle rFonts b i strike color w position sz u bdr shd vertAlign lang".split()
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def emus(millimetres: float) -> int:
    return round(millimetres * 36000)


def text(content: str) -> str:
    return escape(_NOT_IN_XML.sub("", content))


def tag(name: str, /, *children: str, **attributes: object) -> str:
    """A name with no prefix is in `w:`, and so are its attributes. `r_id` stands for `r:id`."""
    prefix = "" if ":" in name else "w:"
    written = "".join(
        f" {key.replace('_', ':') if '_' in key else prefix + key}={quoteattr(_NOT_IN_XML.sub('', str(value)))}"
        for key, value in attributes.items()
    )
    inner = "".join(children)
    return f"<{prefix}{name}{written}>{inner}</{prefix}{name}>" if inner else f"<{prefix}{name}{written}/>"


def value(name: str, setting: object) -> str:
    return tag(name, val=setting)


def part(name: str, *children: str) -> bytes:
    declared = " ".join(f'xmlns:{prefix}="{address}"' for prefix, address in NAMESPACES.items())
    opening = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
    return f"{opening}<w:{name} {declared}>{''.join(children)}</w:{name}>".encode()


def _ordered(name: str, order: list[str], properties: tuple[str, ...]) -> str:
    """Of two properties of one kind, the later holds."""
    kinds = {re.split("[ />]", item[3:])[0]: item for item in properties if item}
    return tag(name, *(kinds[kind] for kind in sorted(kinds, key=order.index))) if kinds else ""


def paragraph_properties(*properties: str) -> str:
    return _ordered("pPr", _PARAGRAPH_ORDER, properties)


def run_properties(*properties: str) -> str:
    return _ordered("rPr", _RUN_ORDER, properties)


def paragraph(style: str, content: str, *properties: str) -> str:
    named = "" if style == "Normal" else value("pStyle", style)
    return tag("p", paragraph_properties(named, *properties), content)


def run(content: str, *properties: str) -> str:
    return tag("r", run_properties(*properties), content)


def text_run(content: str, *properties: str) -> str:
    pieces = (tag("t", text(piece), xml_space="preserve") for piece in content.split("\u00ad"))
    return run(tag("softHyphen").join(pieces), *properties) if content else ""


def size(points: float) -> str:
    return value("sz", round(2 * points))


def flag(name: str, is_on: bool) -> str:
    """A property that says yes by being there."""
    return tag(name) if is_on else ""


def aligned(align: str) -> str:
    return value("jc", align)


def _code(instruction: str, *properties: str) -> str:
    return run(tag("instrText", f" {text(instruction)} ", xml_space="preserve"), *properties)


def _field_mark(kind: str, *properties: str) -> str:
    return run(tag("fldChar", fldCharType=kind), *properties)


def field_start(instruction: str, *properties: str) -> str:
    return (
        _field_mark("begin", *properties)
        + _code(instruction, *properties)
        + _field_mark("separate", *properties)
    )


FIELD_END = _field_mark("end")


def field(instruction: str, shown: str, *properties: str) -> str:
    """A field with its result already in place."""
    return field_start(instruction, *properties) + text_run(shown, *properties) + FIELD_END


def quoted_field(instruction: str, shown: str, *properties: str) -> str:
    """A field inside a `QUOTE` field. Word updates it as any other, and LibreOffice leaves it as it is."""
    inner = _field_mark("begin", *properties) + _code(instruction, *properties) + FIELD_END
    start = _field_mark("begin", *properties) + _code("QUOTE", *properties) + inner
    return start + _field_mark("separate", *properties) + text_run(shown, *properties) + FIELD_END
