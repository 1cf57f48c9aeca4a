"""Rewrites the habits of LaTeX authors that pandoc would misread, and keeps every line in its place."""

import re
from collections.abc import Callable

# Opens a list item that has the author's own label.
OWN_MARKER = "\ue002"
# Fills a row of its own below the head of a table. Pandoc takes no more than one row for the head.
HEAD_END = "\ue003"
_HEAD_END_ROW = rf" {HEAD_END}\\ "
_HIDDEN_RULES = re.compile(r"\\midrule\[\{\ue004(.*?)\ue004\}\]", re.DOTALL)

_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_VERBATIM = re.compile(
    r"(\\begin\{(?:verbatim|lstlisting|description)\}.*?\\end\{(?:verbatim|lstlisting|description)\}|\\verb\|[^|\n]*\|)",
    re.DOTALL,
)
_BIBLIOGRAPHY = re.compile(rf"\\begin\{{thebibliography\}}{_GROUP}(.*?)\\end\{{thebibliography\}}", re.DOTALL)
_ROW = r"(?:(?!\\\\|\\end\{).)*\\\\"
_PART_RULE = r"\\(?:cline|cmidrule)(?:\[[^\]]*\])?(?:\([^)]*\))?\{[^{}]*\}"
# A head ends at `\endhead`, at the first `\midrule`, or at the rule below a second row that `\cline` sets off.
_HEAD = (
    rf"\\begin\{{(?:tabular[x*]?|longtable)\}}(?:{_GROUP}\s*\\caption{_ROW})?+"
    rf"(?:(?:{_ROW}){{1,4}}?\s*(?:\\(?:hline|midrule)\s*)?\\endhead\b"
    rf"|(?:{_ROW}){{1,3}}?\s*\\midrule\b(?:\[[^\]]*\])?|{_ROW}\s*{_PART_RULE}{_ROW}\s*\\hline\b)"
)
_OPTION = r"(?:\[[^\]]*\])"
_PICTURE = rf"\s*(?:\\centering\s*)?\\include(?:graphics|svg)\s*{_OPTION}?{_GROUP}\s*(?:\\label{_GROUP}\s*)?"
_BOX = re.compile(rf"\\begin\{{(subfigure|minipage)\}}{_OPTION}*\s*({_GROUP})(.*?)\\end\{{\1\}}", re.DOTALL)
_SIDEWAYS = re.compile(r"\\begin\{sideways(table|figure)\}(.*?)\\end\{sideways\1\}", re.DOTALL)
_SHARE = r"([\d.]*)\s*\\(?:text|line|column)width"


def _panel(caption: str | None, picture: str) -> str:
    return rf"\begin{{subfigure}}{{}}{picture}\caption{{{caption or ''}}}\end{{subfigure}}"


def _box(found: re.Match[str]) -> str:
    """Pandoc forgets the width of a box, of which its picture takes a share."""
    kind, width, inside = found.groups()
    if share := re.fullmatch(rf"\{{{_SHARE}\}}", width):
        inside = re.sub(
            rf"width\s*=\s*{_SHARE}",
            lambda own: rf"width={_number(own[1]) * _number(share[1]):.3f}\textwidth",
            inside,
        )
    if r"\subcaption" in inside:
        kind, inside = "subfigure", inside.replace(r"\subcaption", r"\caption")
    return rf"\begin{{{kind}}}{width}{inside}\end{{{kind}}}"


def _number(text: str) -> float:
    return float(text) if re.fullmatch(r"\d*\.?\d+|\d+\.", text) else 1


def _figure(found: re.Match[str]) -> str:
    """Boxes that have captions of their own are figures of their own; pandoc would keep the last caption."""
    if r"\includegraphics" not in found[0]:
        return found[0]
    inside = _BOX.sub(_box, found[1])
    boxes = [box[3] for box in _BOX.finditer(inside) if box[1] == "minipage"]
    around = re.sub(
        rf"{_OPTION}|\\(?:centering|hfill|q?quad)\b|\\hspace{_GROUP}|%.*", "", _BOX.sub("", inside)
    )
    is_several = len(boxes) > 1 and all(r"\caption" in box for box in boxes) and not around.strip()
    return "".join(rf"\begin{{figure}}{part}\end{{figure}}" for part in (boxes if is_several else [inside]))


_REWRITES: list[tuple[str, Callable[[re.Match[str]], str]]] = [
    (r"\\begin\{figure\*?\}(.*?)\\end\{figure\*?\}", _figure),
    (
        rf"\\sub(?:float|figure)\s*{_OPTION}??(?:\[([^\]]*)\])?\s*\{{[\s%]*({_PICTURE})[\s%]*\}}",
        lambda found: _panel(found[1], found[2]),
    ),
    (
        rf"\\subcaptionbox\s*({_GROUP}){_OPTION}*\s*\{{[\s%]*({_PICTURE})[\s%]*\}}",
        lambda found: _panel(found[1][1:-1], found[2]),
    ),
    (rf"\\center(?:line)?\s*\{{({_PICTURE})\}}", lambda found: found[1]),
    # The template repeats a long table's head and fits a wide table by itself.
    (r"\\endfirsthead\b(?:(?!\\end\{longtable).)*?(\\endhead\b)", lambda found: found[1]),
    (r"(\\endhead\b)(?:(?!\\end\{longtable).)*\\end(?:last)?foot\b", lambda found: found[1]),
    (_HEAD, lambda found: found[0] + _HEAD_END_ROW),
    # Pandoc would print the columns of a partial rule in the next cell, but skips the option of a whole one.
    (rf"{_PART_RULE}(?:\s*{_PART_RULE})*", lambda found: f"\\midrule[{{\ue004{found[0]}\ue004}}]"),
    (
        rf"\\(?:resizebox{_GROUP}|scalebox){_GROUP}\{{[\s%]*(\\begin\{{tabular\}}.*?\\end\{{tabular\}})[\s%]*\}}",
        lambda found: found[1],
    ),
    (rf"\\addcontentsline{_GROUP}{_GROUP}{_GROUP}", lambda _: ""),
    (r"\\item\s*\[([^\[\]]+)\][ \t]*", lambda found: rf"\item {OWN_MARKER}{found[1]}~"),
    (rf"\\(?:sub)?paragraph\*?({_GROUP})", lambda found: rf"\par\textbf{found[1]} "),
    # Pandoc keeps neither `scale` nor a space after `\No`.
    (
        r"(\\includegraphics\s*\[[^\]]*?)\bscale\s*=\s*([\d.]+)",
        lambda found: f"{found[1]}width={found[2]}times",
    ),
    (r"\\No\b(?:\{\})?[ ~]?", lambda _: "№~"),
    (r'"---', lambda _: "---"),
    (r"<<(?=\S)([^<>$]*)(?<=\S)>>", lambda found: f"«{found[1]}»"),
]


def for_pandoc(latex: str) -> str:
    parts = _VERBATIM.split(latex)
    for pattern, rewritten in _REWRITES:
        parts[::2] = [_replaced(re.compile(pattern, re.DOTALL), rewritten, part) for part in parts[::2]]
    return "".join(parts)


def as_landscape(latex: str) -> str:
    """With each sideways table or figure as an ordinary one on a turned page."""
    parts = _VERBATIM.split(latex)
    parts[::2] = [
        _SIDEWAYS.sub(r"\\begin{landscape}\\begin{\1}\2\\end{\1}\\end{landscape}", part)
        for part in parts[::2]
    ]
    return "".join(parts)


def without_marks(latex: str) -> str:
    """For TeX that pandoc left unread, and that goes on to XeLaTeX."""
    return _HIDDEN_RULES.sub(r"\1", latex).replace(OWN_MARKER, "").replace(_HEAD_END_ROW, "")


def split_bibliography(latex: str) -> tuple[str, dict[str, str]]:
    """The text without its `thebibliography`, and the LaTeX of each item by its key."""
    items: dict[str, str] = {}
    for found in _BIBLIOGRAPHY.finditer(latex):
        _, *parts = re.split(r"(?m)^[^%\n]*?\\bibitem(?:\[[^\]]*\])?\{([^{}]*)\}", found[1])
        items |= dict(zip(parts[::2], parts[1::2], strict=True))
    return _replaced(_BIBLIOGRAPHY, lambda _: "", latex), items


def _replaced(pattern: re.Pattern[str], rewritten: Callable[[re.Match[str]], str], latex: str) -> str:
    def in_place(found: re.Match[str]) -> str:
        new = rewritten(found)
        return new + "%\n" * (found.group().count("\n") - new.count("\n"))

    return pattern.sub(in_place, latex)
