"""Word's equations as LaTeX. Pandoc translates them, all in one run."""

from __future__ import annotations

import copy
import io
import json
import re
import zipfile
from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, tostring

from reportgen.importing.word.package import child
from reportgen.importing.word.symbols import UNKNOWN, in_unicode
from reportgen.system.pandoc import PandocRefused, run_pandoc

_SCHEMAS = "http://schemas.openxmlformats.org"
_DOCUMENT = (
    f'<w:document xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:m="{_SCHEMAS}/officeDocument/2006/math">'
    "<w:body>{}</w:body></w:document>"
)
_LINKS = (
    f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships"><Relationship Id="r" Target="word/document.xml" '
    f'Type="{_SCHEMAS}/officeDocument/2006/relationships/officeDocument"/></Relationships>'
)
_TIDIED = [
    (r"\s+", " "),
    # Word numbers an equation by a `#` in a one-row array.
    (
        r"^\\begin\{(array|matrix|aligned)\}(?:\{[lcr]+\})? ?((?:(?!\\\\|\\end|&).)*?)(?:\\\\ ?)?\\end\{\1\}$",
        r"\2",
    ),
    (r"\\bullet\b", r"\\cdot"),
    (r"\\overset\{(?:\\overline\{\}|¯|\\_)\}", r"\\overline"),
    (r"\\mathbf\{([^{}\\]*)\}\\mathbf\{", r"\\mathbf{\1"),
    (r"\{\{ ", "{{"),
    (r"^(?:\\ | )+|(?:\\ | )+$", ""),
]


def translate(equations: Iterable[Element]) -> dict[Element, str]:
    """One that pandoc cannot read is left out."""
    listed = list(equations)
    if not listed:
        return {}
    body = "".join(
        f"<w:p><w:r><w:t>{number}</w:t></w:r>{tostring(_accepted(equation), encoding='unicode')}</w:p>"
        for number, equation in enumerate(listed)
    )
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("_rels/.rels", _LINKS)
        archive.writestr("word/document.xml", _DOCUMENT.format(body))
    try:
        blocks = json.loads(run_pandoc(packed.getvalue(), "--from=docx", "--to=json"))["blocks"]
    except PandocRefused:
        return {}
    found = {}
    for number, *rest in (block["c"] for block in blocks):
        if [item["t"] for item in rest] == ["Math"]:
            found[listed[int(number["c"])]] = _tidied(rest[0]["c"][1])
    return found


def letters_of(equation: Element) -> str:
    return UNKNOWN.sub("?", "".join(item.text or "" for item in _accepted(equation).iter("m:t")))


def _accepted(element: Element) -> Element:
    """Only the mathematics, with its tracked changes accepted."""
    kept = Element(
        element.tag, {name: text for name, text in element.attrib.items() if name.startswith("m:")}
    )
    kept.text = _readable(element.text or "")
    for item in element:
        if (
            item.tag in ("del", "moveFrom", "rPr")
            or child(item, f"{item.tag}Pr", "m:ctrlPr", "del") is not None
        ):
            continue
        if item.tag == "t":
            SubElement(kept, "m:t").text = item.text
        elif item.tag == "r":
            kept.append(_accepted(_renamed(item, "m:r")))
        elif item.tag.startswith("m:"):
            kept.append(_accepted(item))
        else:
            kept.extend(_accepted(item))
    return kept


def _readable(text: str) -> str:
    """A private character in an equation is one of the Symbol font."""
    return in_unicode(UNKNOWN.sub(lambda found: in_unicode(found[0], "symbol"), text), "")


def _renamed(element: Element, tag: str) -> Element:
    renamed = copy.copy(element)
    renamed.tag = tag
    return renamed


def _tidied(latex: str) -> str:
    for pattern, replacement in _TIDIED:
        latex = re.sub(pattern, replacement, latex)
    return latex
