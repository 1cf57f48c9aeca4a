"""Writes an author's text so that Markdown, Jinja and TeX all take it for text, with as few escapes as will do."""

import re

_MARKUP = re.compile(
    r"""(?P<entity>\\(?=[()\[\]]) | <(?![\s\d=]) | (?<=\])\( | (?<=!)\[(?!\^) | \[(?=[\[!]|[ xX]\]|_*TOC))
    | (?P<footnote>\[(?=\^))
    | [\\`*$^~{@] | (?<![^\W_])_ | _(?![^\W_]) | &(?=\#?\w+;) | (?<==)= | =(?==) | (?<=-)- | (?<=%)% | (?<=\+)\+
    | (?<=\]): | :(?=[a-z_+-][\w+-]*:) | :(?=//\S*?(?:[\\`*$^~{@\[\]<]|\W_|_\W|_$|--|==|%%|\+\+))""",
    re.VERBOSE,
)
_BLOCK_SIGN = re.compile(
    r"^(?:(?=[#>+=|:!%-])|\(?(?:\d{1,9}|[^\W\d_]|[ivxlcIVXLC]+)(?=[.)](?:\s|$))|(?:Table|Таблиця)(?=:))"
)


def escaped(text: str, is_bracketed: bool = False) -> str:
    """`is_bracketed` is for the text of a link, a picture or a mark."""
    if is_bracketed and re.search(r"[\[\]]", re.sub(r"\[[^\[\]]*\]", "", text)):
        return escaped(text).replace("[", "&#91;").replace("]", "&#93;")
    return _MARKUP.sub(_escape, text)


def _escape(found: re.Match[str]) -> str:
    """A backslash would make a bracket open a formula, so those become entities."""
    if found["footnote"]:
        return "<span>[</span>"
    if found["entity"]:
        return "&lt;" if found[0] == "<" else f"&#{ord(found[0])};"
    return f"\\{found[0]}"


def joined(before: str, after: str) -> str:
    """Two pieces that are each harmless may spell markup together, and a mark must not touch a word."""
    if (before.endswith("]==") and re.match(r"[\w=]", after)) or (
        after.startswith("==[") and re.match(r"[\w=]", before[-1:])
    ):
        return f"{before} {after}"
    if before.endswith("]") and after.startswith(("(", ":")):
        return f"{before}&#{ord(after[0])};{after[1:]}"
    if before.endswith("!") and after.startswith("["):
        return f"{before[:-1]}&#33;{after}"
    if before.endswith("\\\\") and after.startswith(tuple("()[]")):
        return f"{before[:-2]}&#92;{after}"
    return before + after


def as_line(markdown: str) -> str:
    """A line that starts like a list, a heading or a caption, and is none."""
    return markdown if markdown.startswith(("![", "==[")) else _BLOCK_SIGN.sub(r"\g<0>\\", markdown)


def as_code(text: str) -> str:
    ticks = "`" * (_longest_ticks(text) + 1)
    gap = " " if "`" in text else ""
    return f"{ticks}{gap}{_without_values(text)}{gap}{ticks}"


def as_code_block(text: str) -> str:
    fence = "`" * max(3, _longest_ticks(text) + 1)
    return f"{fence}\n{_without_values(text)}\n{fence}"


def as_comment(text: str) -> str:
    return "<!--\n" + text.strip().replace("-->", "-- >") + "\n-->"


def _longest_ticks(text: str) -> int:
    return max(map(len, re.findall("`+", text)), default=0)


def _without_values(code: str) -> str:
    """`\\VAR{…}` quotes a value even in code."""
    return code.replace("\\VAR{", "\\VAR {")
