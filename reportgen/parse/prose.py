"""The pieces of a note's text: what goes to Jinja, and what Jinja must not touch."""

from __future__ import annotations

import re
from dataclasses import dataclass

from reportgen.diagnostics import Span
from reportgen.parse.tree import Block

VAR = re.compile(r"\\VAR\{((?:[^{}]|\{[^{}]*\})*)\}")
# Where a value, a formula or a reference stands while the text is read as Markdown.
MARK = re.compile("\ue000([0-9]+)\ue001")
LABEL = r"\w+(?:[-.]\w+)*"


@dataclass(frozen=True)
class Piece:
    span: Span


@dataclass(frozen=True)
class JinjaText(Piece):
    pass


@dataclass(frozen=True)
class Comment(Piece):
    pass


@dataclass(frozen=True)
class Verbatim(Piece):
    """Text that goes on as it stands, but for its `\\VAR{...}`."""

    is_code: bool = True


@dataclass(frozen=True)
class Calc(Piece):
    block: Block
    code: Span
    indent: str = ""
    label: str | None = None  # with `caption`, for the block's table of inputs
    caption: Span | None = None


@dataclass(frozen=True)
class Mathematics(Piece):
    latex: Span
    is_display: bool
    label: str | None = None


@dataclass(frozen=True)
class Reference(Piece):
    kind: str  # empty if the label may be of any kind
    name: str
    has_word: bool = False  # "Figure 1" and not "1", unless the author has typed the word
    is_bracketed: bool | None = None  # if None, a formula's number has brackets


@dataclass(frozen=True)
class PictureStart(Piece):
    """Tells a picture which file names it."""


@dataclass(frozen=True)
class Included(Piece):
    """Another file, in Quarto's or Obsidian's words."""

    name: str


@dataclass(frozen=True)
class Shortcode(Piece):
    words: tuple[str, ...]


@dataclass(frozen=True)
class Citation(Piece):
    keys: tuple[tuple[str, str], ...]  # each with its locator, such as a page
    prefix: str = ""  # as in `[see @key]`
    names_author: bool = False  # as `@key` does outside brackets
