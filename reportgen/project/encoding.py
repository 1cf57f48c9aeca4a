"""Turns the bytes of a text file into clean text, whichever editor or spreadsheet saved it."""

import codecs
import re
import unicodedata

from reportgen.diagnostics import Fault, Source, fold_look_alikes
from reportgen.system.cache import remembered

LONGEST_LINE = 20_000
# A lone surrogate is a byte of the command line that the system could not decode.
CONTROLS = "\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff"
# The prose phase uses these private characters to carry values through Markdown.
_FORBIDDEN = re.compile(f"[{CONTROLS}\ue000-\ue003]")
# Word's own line and page breaks arrive as \v and \f.
_LINE_END = re.compile("\r*\n|[\r\v\f\x85\u2028\u2029]")
# Marks of width and direction come along with pasted text, and could hide or reorder a digit.
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_OTHER_FORMATS = {b"PK\x03\x04": "a zipped Office", b"\xd0\xcf\x11\xe0": "an old Office", b"{\\rtf": "an RTF"}
TEX_ENDINGS = tuple(
    ".tex .cls .sty .clo .def .cfg .ldf .inc .tikz .pgf .pdf_tex .bib .bst .bbl .bbx .cbx .lbx".split()
)
_SAVE = "save it with the encoding UTF-8"
_LETTERS = "а-яёіїєґ"


def decode(data: bytes, name: str) -> str:
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise Fault(f"`{name}` is {kind} file and not plain text", "save it as text or CSV, in UTF-8")
    encoding = next((encoding for mark, encoding in _MARKS.items() if data.startswith(mark)), None)
    encoding = encoding or _unmarked_utf16(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is None and (text := _as_windows_1251(data) or _as_old_tex(data, name)):
            return text
        before = data[: error.start].decode(encoding or "utf-8", errors="replace")
        readable = Source(name, _LINE_END.sub("\n", data.decode(encoding or "utf-8", errors="replace")))
        raise Fault(
            f"the file is damaged: this is not valid {encoding.upper()}"
            if encoding
            else "cannot tell the file's encoding: it is not UTF-8, and does not read as Windows-1251",
            _SAVE,
            span=readable.line_span(len(_LINE_END.findall(before)) + 1),
        ) from None


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16 each space, digit and line end has a zero byte, always on the same side."""
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) < max(len(data) / 20, 10 * min(even, odd), 2):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _as_windows_1251(data: bytes) -> str | None:
    """Any bytes decode as Windows-1251, so the result must also look like Cyrillic text."""
    text = data.decode("cp1251", errors="replace")
    is_partly_utf8 = re.search(f"[{_LETTERS}]{{3}}", data.decode("utf-8", errors="replace"), re.IGNORECASE)
    if is_partly_utf8 or re.search(
        "[\ufffd\u0402\u0403\u0405\u0408-\u040f\u0452\u0453\u0455\u0458-\u045f]", text
    ):
        return None
    words = [word for word in re.findall(r"[^\W\d_µ]+", text) if not word.isascii()]
    long_words = [word for word in words if len(word) > 1]
    if long_words:
        return text if sum(map(_is_cyrillic_word, long_words)) >= 0.75 * len(long_words) else None
    # Lone letters prove little: the ² and × of a Western code page read as І and Ч.
    return text if all(word in "мтсНАВЕКМОРСТХ" for word in words) else None


def _as_old_tex(data: bytes, name: str) -> str | None:
    """Commands and a Latin i run into the words of such a file, and a few lines may be in UTF-8."""
    if not name.lower().endswith(TEX_ENDINGS):
        return None
    old = b"\n".join(line for line in data.split(b"\n") if not is_utf8(line))
    words = re.sub(rb"\\[A-Za-z]+|[iI](?=[\xe0-\xff]{2})|(?<=[\xc0-\xff]{2})[iI]", b" ", old)
    return (
        tex_text(data)
        if re.search(rb"(?m)^[^%\n]*\[[^\]%]*cp1251", data) or _as_windows_1251(words)
        else None
    )


def is_utf8(data: bytes) -> bool:
    return data.decode("utf-8", errors="ignore").encode() == data


def tex_text(data: bytes) -> str:
    """Each line as UTF-8, or failing that as Windows-1251."""
    lines = data.removeprefix(codecs.BOM_UTF8).split(b"\n")
    return "\n".join(line.decode("utf-8" if is_utf8(line) else "cp1251", errors="replace") for line in lines)


def tex_source(name: str, data: bytes) -> Source:
    """A file that TeX reads by itself, with its lines as TeX counts them."""
    return Source(name, re.sub("\r\n?", "\n", tex_text(data)))


def _is_cyrillic_word(word: str) -> bool:
    """In another Cyrillic code page the cases swap; in a Western one the alphabets mix."""
    is_mixed = re.search("[A-Za-z]", word) and not (
        fold_look_alikes(word).isascii() and word.isupper() and "І" not in word
    )
    return not is_mixed and not re.match(f"[{_LETTERS}][{_LETTERS.upper()}]{{3}}", word)


@remembered
def source_of(name: str, text: str) -> Source:
    cleaned = _INVISIBLE.sub("", _LINE_END.sub("\n", text.rstrip("\x00\x1a")))
    source = Source(name, unicodedata.normalize("NFC", cleaned))
    if match := _FORBIDDEN.search(source.text):
        message = f"the text holds the invisible character U+{ord(match.group()):04X}"
        raise Fault(message, f"delete it, or {_SAVE}", span=source.span(*match.span()))
    for number, line in enumerate(source.text.split("\n"), 1):
        if len(line) > LONGEST_LINE:
            message = f"the line is longer than {LONGEST_LINE} characters"
            raise Fault(message, "break it into several", span=source.line_span(number))
    return source
