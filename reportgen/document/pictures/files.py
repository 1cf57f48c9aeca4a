"""Picture files: checked, sized for the page, and put in a format that both engines read."""

import io
import re
import warnings

from reportgen.diagnostics import Fault
from reportgen.document.pictures.sizes import MM_PER_INCH, Size
from reportgen.document.pictures.sketching import sketched
from reportgen.document.tree import Picture
from reportgen.project.files import ProjectFiles
from reportgen.project.template import Page

__all__ = ["Size", "embedded", "empty_frame", "read_picture"]

MOST_PIXELS = 70_000_000
_FORMATS = "use a PNG, JPEG, SVG or PDF file"
# In millimetres. A frame that is asked to be smaller than the least is one line high.
_USUAL_FRAME, _LEAST_FRAME = (120, 30), (30, 10)
_MOST_LETTERS, _MOST_LETTERS_IN_LINE = 300, 32
_FRAME = """
#set text(font: ("Times New Roman", "Liberation Serif", "STIXGeneral"), size: 10pt, fill: luma(60), overhang: false)
#let (words, width, height) = (sys.inputs.words, float(sys.inputs.width) * 1mm, float(sys.inputs.height) * 1mm)
#let frame = box.with(stroke: (thickness: 0.2mm, dash: "dashed"))
#pad(0.1mm, if width == 0mm { frame(inset: 0.9mm, words) } else { context {
  let lines = block(width: width - 4.2mm, align(center, words.split("\\u{200b}").join(box())))
  frame(width: width - 0.2mm, height: calc.max(height - 0.2mm, measure(lines).height + 4mm), align(center + horizon, lines))
} })
"""


def read_picture(files: ProjectFiles, name: str, size: Size, page: Page) -> Picture:
    return embedded(files.read_bytes(name), name, size, page)


def embedded(data: bytes, name: str, size: Size, page: Page) -> Picture:
    """The format is told by the content. `name` is for messages."""
    from reportgen.document.pictures import svg

    left_out: tuple[Fault, ...] = ()
    if svg.is_svg(data, name):
        drawn = svg.converted(data, name)
        data, suffix, natural = _pdf(drawn.pdf, name)
        natural, left_out = drawn.size or natural, drawn.warnings
    else:
        data, suffix, natural = _pdf(data, name) if data.startswith(b"%PDF") else _bitmap(data, name)
    return Picture(data, suffix, *size.fitted(natural, page), any(size.asked(page)), left_out)


def empty_frame(words: str, size: Size, page: Page, is_small: bool = False) -> Picture:
    """It marks the place of a picture that we do not have."""
    asked = size.asked(page)
    is_small = is_small or any(side and side < least for side, least in zip(asked, _LEAST_FRAME, strict=True))
    words = _shortened(" ".join(words.split()), _MOST_LETTERS_IN_LINE if is_small else _MOST_LETTERS)
    width = min(asked[0] or _USUAL_FRAME[0], page.text_width)
    height = min(asked[1] or min(_USUAL_FRAME[1], width / 2), page.text_height / 2)
    if is_small:
        width = 0
    else:
        words = re.sub(r"\S{9,}", lambda word: "\u200b".join(word[0]), words)
    data, suffix, natural = _pdf(
        sketched(_FRAME, words=words, width=f"{width:f}", height=f"{height:f}"), words
    )
    return Picture(data, suffix, *natural, is_sized=any(asked)).within(page.text_width, page.text_height)


def _shortened(words: str, most: int) -> str:
    """An address tells most by its two ends."""
    return words if len(words) <= most else f"{words[: most // 2]}…{words[1 - most // 2 :]}"


def _pdf(data: bytes, name: str) -> tuple[bytes, str, tuple[float, float]]:
    from pypdf import PdfReader

    try:
        first = PdfReader(io.BytesIO(data)).pages[0]
        width, height = (
            abs(float(side)) / 72 * MM_PER_INCH for side in (first.cropbox.width, first.cropbox.height)
        )
        is_turned = first.rotation % 180 != 0
    except Exception:  # a damaged file fails in many ways
        width = height = 0
    if not width or not height:
        raise Fault(f"cannot read `{name}` as a PDF", "export it again, without a password")
    return data, "pdf", (height, width) if is_turned else (width, height)


def _unreadable(data: bytes, name: str) -> Fault:
    ending = name.rpartition(".")[2].lower()
    if (
        ending in ("emf", "wmf", "emz", "wmz")
        or data[40:44] == b" EMF"
        or data.startswith(b"\xd7\xcd\xc6\x9a")
    ):
        hint = (
            "in Word, right-click it and choose Save as Picture, as PNG or SVG; or convert it with Inkscape"
        )
        return Fault(f"`{name}` is a Windows metafile (EMF or WMF), which cannot go into a PDF", hint)
    if data.startswith((b"%!PS", b"\xc5\xd0\xd3\xc6")):
        return Fault(f"`{name}` is PostScript, which cannot go into a PDF as it is", "save it as PDF or SVG")
    if data.startswith(b"version https://git-lfs"):
        return Fault(f"`{name}` only points to a file in Git LFS", "download the picture itself")
    return Fault(f"cannot read `{name}` as a picture", _FORMATS)


def _bitmap(data: bytes, name: str) -> tuple[bytes, str, tuple[float, float]]:
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP"))
        if image.width * image.height > MOST_PIXELS:
            raise Image.DecompressionBombError
        image.load()
    except Image.DecompressionBombError:
        message = f"`{name}` has more than {MOST_PIXELS // 1_000_000} million pixels"
        raise Fault(message, "save it at a lower resolution") from None
    except (OSError, ValueError, SyntaxError):
        raise _unreadable(data, name) from None
    dots = float(image.info.get("dpi", (96,))[0])
    suffix = {"PNG": "png", "JPEG": "jpg"}.get(image.format or "")
    # One engine obeys a camera's rotation tag and the other does not, so the pixels are turned here.
    if suffix is None or image.getexif().get(0x0112, 1) != 1:
        upright, buffer = ImageOps.exif_transpose(image), io.BytesIO()
        upright.convert("RGB" if suffix == "jpg" else "RGBA").save(
            buffer, "JPEG" if suffix == "jpg" else "PNG", quality=95
        )
        data, suffix, size = buffer.getvalue(), suffix or "png", upright.size
    else:
        size = image.size
    scale = MM_PER_INCH / (dots if dots >= 30 else 96)
    return data, suffix, (size[0] * scale, size[1] * scale)
