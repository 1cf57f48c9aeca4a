"""The colours that a formula may name, as RRGGBB."""

import re

from reportgen.diagnostics import Fault, suggest

# LaTeX's own, which differ from the web's of the same names.
_NAMED = {
    "black": "000000",
    "blue": "0000FF",
    "brown": "BF8040",
    "cyan": "00FFFF",
    "darkgray": "404040",
    "gray": "808080",
    "green": "00FF00",
    "lightgray": "BFBFBF",
    "lime": "BFFF00",
    "magenta": "FF00FF",
    "olive": "808000",
    "orange": "FF8000",
    "pink": "FFBFBF",
    "purple": "BF0040",
    "red": "FF0000",
    "teal": "008080",
    "violet": "800080",
    "white": "FFFFFF",
    "yellow": "FFFF00",
}
_SCALES = {"rgb": 255, "RGB": 1, "gray": 255}


def colour_of(name: str, model: str) -> str:
    if model in _SCALES:
        return _from_numbers(name, model)
    if code := re.fullmatch("#?([0-9A-Fa-f]{6})|#([0-9A-Fa-f]{3})", name):
        return (code[1] or "".join(2 * digit for digit in code[2])).upper()
    if mixed := re.fullmatch(r"(\w+)!(100|[0-9]{1,2})(?:!(\w+))?", name):
        first, second = (bytes.fromhex(colour_of(part, "")) for part in (mixed[1], mixed[3] or "white"))
        share = int(mixed[2]) / 100
        return (
            bytes(round(share * a + (1 - share) * b) for a, b in zip(first, second, strict=True))
            .hex()
            .upper()
        )
    if name in _NAMED:
        return _NAMED[name]
    from PIL.ImageColor import colormap, getrgb

    if name.lower() not in colormap:
        hint = suggest(name, [*_NAMED, *colormap], "name one such as `red`, or give its code: `#1F77B4`")
        raise Fault(f"the formula has an unknown colour `{name}`", hint)
    return bytes(getrgb(name)[:3]).hex().upper()


def _from_numbers(numbers: str, model: str) -> str:
    try:
        parts = numbers.split(",") * (3 if model == "gray" else 1)
        red, green, blue = (round(float(part) * _SCALES[model]) for part in parts)
        return bytes((red, green, blue)).hex().upper()
    except (ValueError, OverflowError):
        hint = r"write `\color[rgb]{0.1,0.4,0.7}` or `\color[RGB]{31,119,180}`"
        raise Fault(f"cannot read the colour `{numbers}` in the formula", hint) from None
