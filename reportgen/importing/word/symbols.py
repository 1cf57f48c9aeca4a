"""The characters of the Symbol and Wingdings fonts, which Word keeps by their places in the font."""

import re
import unicodedata

from reportgen.project.encoding import CONTROLS

_PRIVATE = 0xF000
_SYMBOL = {
    0x20: " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼",
    0xA0: "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑",
    0xF1: "⟩∫",
}
_WINGDINGS = {
    0x6C: "●",
    0x6E: "■",
    0x6F: "□",
    0x9F: "•",
    0xA7: "▪",
    0xA8: "□",
    0xDF: "←→↑↓",
    0xE7: "←→↑↓",
    0xFB: "✗✓",
}
_FONTS = {
    name: {start + i: sign for start, signs in rows.items() for i, sign in enumerate(signs)}
    for name, rows in (("symbol", _SYMBOL), ("wingdings", _WINGDINGS))
}
# Those of a private range mean nothing outside their font.
UNKNOWN = re.compile("([\ue000-\uf8ff\ufffc])")
_UNSEEN = re.compile(f"[{CONTROLS}\u00ad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")


def in_unicode(text: str, font: str) -> str:
    signs = _FONTS.get(font.casefold(), {})
    is_pictures = font.casefold().startswith(("wingdings", "webdings"))

    def sign(code: int) -> str:
        place = code - _PRIVATE if code >= _PRIVATE else code
        return signs.get(place) or chr(_PRIVATE + place if is_pictures and 0x20 < place < 0x100 else code)

    text = "".join(sign(ord(character)) for character in text) if signs or is_pictures else text
    return unicodedata.normalize("NFC", _UNSEEN.sub("", re.sub("[\n\r\u2028\u2029]", " ", text)))
