"""Reads the log of a TeX run. TeX succeeds with an unknown label or a dropped letter, and says so only there."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

_ERROR = re.compile(r"(?:! ?|(?P<file>(?:[A-Za-z]:)?[^:(\[\s][^:]*\.\w+):(?P<line>\d+): )(?P<message>.*\S)")
_CONTINUATION = re.compile(r"\([\w-]+\) +(.*)| {10,}(\S.*)")
_MISSING = re.compile(
    r"Missing character: There is no (?P<shown>.*?) ?(?:\((?:U\+|\")(?P<code>\w+)\) )?in font (?P<font>.*)!"
)
_UNDEFINED = re.compile(
    r".*Warning: (Reference|Citation) [`'](.*)' (?:on page \S+ )?undefined(?: on input line (\d+))?"
)
_REPEATED = re.compile(r".*Warning: (Label|Citation) `(.*)' multiply defined")
_MARK = re.compile(r"reportgen: (begin|end|line) ?(\d*) ?(.*)")
_CONTEXT_LINES = 25


@dataclass(frozen=True)
class TexError:
    message: str
    file: str | None
    line: int | None
    command: str  # the last that TeX had read
    is_in_ours: bool


@dataclass(frozen=True)
class LostCharacter:
    character: str | None  # None if only its place in a font is known
    font: str
    from_line: int  # where its paragraph begins
    is_in_ours: bool


@dataclass(frozen=True)
class Undefined:
    kind: str  # "Reference" or "Citation"
    key: str
    line: int


@dataclass
class Log:
    text: str
    errors: list[TexError] = field(default_factory=list)
    lost: list[LostCharacter] = field(default_factory=list)
    undefined: list[Undefined] = field(default_factory=list)
    repeated: list[str] = field(default_factory=list)
    parts_set: set[int] = field(default_factory=set)  # the numbers of our parts that TeX came to

    @property
    def has_bitmap_fonts(self) -> bool:
        return re.search(r"\.\d+pk>", self.text) is not None


def read_log(text: str, has_failed: bool) -> Log:
    """A run that did not fail has no errors, whatever an author's message looks like."""
    log, lines = Log(text), re.split(r"\r?\n", text)
    depth, paragraph = 0, 1
    for position, line in enumerate(lines):
        if mark := _MARK.fullmatch(line):
            if mark[1] == "begin":
                depth += 1
                log.parts_set.add(int(mark[2] or 0))
            elif mark[1] == "end":
                depth = max(0, depth - 1)
            elif mark[2] and not mark[3].strip():
                paragraph = int(mark[2])
        elif missing := _MISSING.match(line):
            # TikZ and the like drop stray spaces and signs into this font on purpose.
            if depth or missing["font"] != "nullfont":
                log.lost.append(LostCharacter(_character(missing), missing["font"], paragraph, depth > 0))
        elif undefined := _UNDEFINED.match(line):
            log.undefined.append(Undefined(undefined[1], undefined[2], int(undefined[3] or 0)))
        elif repeated := _REPEATED.match(line):
            log.repeated.append(repeated[2])
        elif has_failed and (error := _ERROR.match(line)):
            log.errors.append(_error(error, lines[position + 1 : position + _CONTEXT_LINES], depth > 0))
    return log


def _character(missing: re.Match[str]) -> str | None:
    if missing["code"]:
        return chr(int(missing["code"], 16))
    return missing["shown"] if len(missing["shown"]) == 1 else None


def _error(error: re.Match[str], following: list[str], is_in_ours: bool) -> TexError:
    words = [error["message"]]
    for line in following:
        if not (more := _CONTINUATION.fullmatch(line)):
            break
        words.append((more[1] or more[2] or "").strip())
    commands = re.findall(r"\\(?:[A-Za-z@_:]+|\S)", "".join(following[:1]))
    return TexError(
        " ".join(filter(None, words)).rstrip("."),
        error["file"] and error["file"].removeprefix("./"),
        int(error["line"]) if error["line"] else None,
        commands[-1] if commands else "",
        is_in_ours,
    )
