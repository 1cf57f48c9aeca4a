"""Picture files: checked, sized for the page, and put in a format that both engines read."""

import io
import re
import warnings

from reportgen.diagnostics import Fault
from reportgen.document.tree import Picture
from reportgen.project.files import ProjectFiles
from reportgen.project.template import Page
from reportgen.units.unit import named
from reportgen.values.reading import read_quantity

MM_PER_INCH = 25.4
MOST_PIXELS = 70_000_000
# For the caption, and for the headings that must stay on the page with a picture.
_CAPTION_ROOM = 70
_FORMATS = "use a PNG, JPEG or PDF file"


def picture(files: ProjectFiles, name: str, width: str | None, page: Page, scale: float = 1) -> Picture:
    data = files.read_bytes(name)
    data, suffix, natural = _pdf(data, name) if data.startswith(b"%PDF") else _bitmap(data, name)
    return Picture(data, suffix, *fitted((natural[0] * scale, natural[1] * scale), width, page))


def fitted(natural: tuple[float, float], width: str | None, page: Page) -> tuple[float, float]:
    """The size in millimetres: as asked or as drawn, but never beyond the text box."""
    wanted = natural[0]
    if width is not None:
        value = read_quantity(width, ",")
        if value.si <= 0 or not (value.unit.has("%") or value.unit.dimension == named("mm").dimension):
            raise Fault(f"`{width}` is not a width", "write `width=80mm` or `width=50%`")
        wanted = value.si * (page.text_width if value.is_plain else 1000)
    scale = min(min(wanted, page.text_width) / natural[0], (page.text_height - _CAPTION_ROOM) / natural[1])
    return natural[0] * scale, natural[1] * scale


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
        is_svg = re.search(rb"<svg", data[:2000])
        raise Fault(
            f"cannot read `{name}` as a picture", "save the SVG as PDF" if is_svg else _FORMATS
        ) from None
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
