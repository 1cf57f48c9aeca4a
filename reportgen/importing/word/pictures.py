"""The pictures of a Word file, saved as the page showed them: cropped, turned and at their size."""

from __future__ import annotations

import io
import re
import warnings
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from xml.etree.ElementTree import Element

from reportgen.document.pictures.files import MOST_PIXELS
from reportgen.importing.draft import Draft
from reportgen.importing.losses import Lost
from reportgen.importing.tree import Picture
from reportgen.importing.word.package import Package, Part, child, is_on, whole

_EMU_PER_MM = 36_000
_MM = {"pt": 25.4 / 72, "in": 25.4, "cm": 10, "mm": 1, "px": 25.4 / 96}
_BITMAPS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
_LOW = 15  # millimetres
_SIDES = ("left", "top", "right", "bottom")


@dataclass(frozen=True)
class _View:
    width: float = 0  # in millimetres, before it is turned
    crop: tuple[float, ...] = (0, 0, 0, 0)  # the share cut from each side
    degrees: float = 0
    flips: tuple[bool, bool] = (False, False)


@dataclass
class Pictures:
    package: Package
    draft: Draft
    _names: dict[bytes, str] = field(default_factory=dict)

    def drawn(self, picture: Element, drawing: Element, part: Part) -> Picture | Lost:
        """A picture of DrawingML, which Word has written since 2007."""
        blip, cut = (child(picture, "x:blipFill", name) for name in ("x:blip", "x:srcRect"))
        frame = child(picture, "x:spPr", "x:xfrm")
        is_alone = len(list(drawing.iter("x:pic"))) == 1
        extent = next(drawing.iter("x:extent"), None) if is_alone else child(frame, "x:ext")
        cuts, turns, sizes, links = (
            {} if item is None else item.attrib for item in (cut, frame, extent, blip)
        )
        view = _View(
            whole(sizes.get("cx")) / _EMU_PER_MM,
            tuple(whole(cuts.get(side[0])) / 100_000 for side in _SIDES),
            whole(turns.get("rot")) / 60_000,
            (is_on(turns.get("flipH")), is_on(turns.get("flipV"))),
        )
        return self._saved(part, links.get("r:embed") or links.get("r:link", ""), view)

    def legacy(self, shape: Element, image: Element, part: Part) -> Picture | Lost:
        """A picture of VML, as in a file that was once a .doc."""
        width = re.search(r"(?<![\w-])width:(\d+(?:\.\d+)?)(pt|in|cm|mm|px)", shape.get("style", ""))
        crop = tuple(_share(image.get(f"crop{side}", "")) for side in _SIDES)
        view = _View(float(width[1]) * _MM[width[2]] if width else 0, crop)
        return self._saved(part, image.get("r:id") or image.get("r:href", ""), view)

    def _saved(self, part: Part, name: str, view: _View) -> Picture | Lost:
        link = part.links.get(name)
        if link and link.is_external:
            return Lost("linked picture", source=link.target)
        data = self.package.data(link.target) if link else b""
        if not link or not data:
            return Lost("picture")
        shown = _as_shown(data, view)
        if shown is None:
            suffix = re.sub(r"[^a-z]", "", PurePosixPath(link.target).suffix.lower())
            suffix = suffix if suffix in ("emf", "wmf", "emz", "wmz", "svg", "pdf", "eps") else "bin"
            if suffix not in ("svg", "pdf"):
                return Lost("picture in an unsupported format", source=self._named(data, suffix))
            shown = data, suffix, view.width, view.width
        data, suffix, width, height = shown
        size = f"width={max(round(width), 1)}mm" if width > 0 else ""
        return Picture(self._named(data, suffix), size, 0 < height < _LOW)

    def _named(self, data: bytes, suffix: str) -> str:
        if data not in self._names:
            self._names[data] = self.draft.add(f"pictures/{len(self._names) + 1}.{suffix}", data)
        return self._names[data]


def _share(text: str) -> float:
    if text.endswith("f"):
        return whole(text[:-1]) / 65_536
    return float(text) if re.fullmatch(r"\d?\.\d+", text) else 0


def _as_shown(data: bytes, view: _View) -> tuple[bytes, str, float, float] | None:
    """The file, its ending, width and height; None if it is no bitmap that we can read."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings(action="ignore"):
            image: Image.Image = Image.open(io.BytesIO(data), formats=_BITMAPS)
        if image.width * image.height > MOST_PIXELS:
            return None
        image.load()
        is_photo = image.format in ("JPEG", "MPO")
        if view == _View(view.width) and image.format in ("PNG", "JPEG"):
            return data, "jpg" if is_photo else "png", view.width, view.width * image.height / image.width
        left, top, right, bottom = (max(share, 0) for share in view.crop)
        across, down = image.size
        box = (left * across, top * down, (1 - right) * across, (1 - bottom) * down)
        image = image.convert("RGB" if is_photo else "RGBA").crop(box)
        image = ImageOps.mirror(image) if view.flips[0] else image
        image = ImageOps.flip(image) if view.flips[1] else image
        turned = image.rotate(-view.degrees, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
        buffer = io.BytesIO()
        turned.save(buffer, "JPEG" if is_photo else "PNG", quality=95)
        scale = view.width / image.width
        return buffer.getvalue(), "jpg" if is_photo else "png", scale * turned.width, scale * turned.height
    except Exception:  # a damaged file fails in many ways
        return None
