"""The commands of LaTeX that people put into the text of a pandoc document. None of them reaches TeX."""

from __future__ import annotations

import re

from markdown_it.rules_inline import StateInline

from reportgen.mathematics.commands import COMMANDS, SIGN_KINDS
from reportgen.parse.markdown.attributes import Attributes, in_braces
from reportgen.parse.markdown.inlines import add_picture, wrap

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_COMMAND = re.compile(rf"\\([A-Za-z]+)\*?(?P<option>\[[^\[\]\n]*\](?=\{{))?(?P<groups>(?:{_GROUP})*)")
_PATH = re.compile(r"(?:[A-Za-z]:|\.|\\\w*|%)$")
_STYLES = {
    "textbf": "strong",
    "textit": "emphasis",
    "emph": "emphasis",
    "underline": "underlined",
    "uline": "underlined",
    "texttt": "code",
    "textsuperscript": "raised",
    "textsubscript": "lowered",
    "sout": "struck",
    "hl": "marked",
}
_TEXTS = {
    "LaTeX": "LaTeX",
    "TeX": "TeX",
    "ldots": "…",
    "dots": "…",
    "quad": "\u00a0" * 4,
    "qquad": "\u00a0" * 8,
}
_TOKENS = {
    **dict.fromkeys(("newpage", "pagebreak", "clearpage", "cleardoublepage"), "page_break"),
    **dict.fromkeys(("newline", "linebreak", "par"), "hardbreak"),
    "appendix": "appendices",
}
# The template decides what these would, so they and their arguments print nothing.
_OF_THE_PAGE = frozenset(
    """noindent indent centering raggedright raggedleft hfill vfill vspace hspace smallskip medskip bigskip tiny
    scriptsize footnotesize small normalsize large Large LARGE huge Huge maketitle listoffigures listoftables
    tableofcontents pagestyle thispagestyle pagenumbering setcounter setlength addcontentsline usepackage FloatBarrier
    onehalfspacing singlespacing doublespacing bibliographystyle printbibliography frontmatter mainmatter backmatter
    captionsetup newgeometry restoregeometry color fontsize selectfont nopagebreak needspace sloppy""".split()
)


def tex_command(state: StateInline, is_silent: bool) -> bool:
    if state.src.startswith(("\\ ", "\\\\\n"), state.pos) and state.src[state.pos - 1 : state.pos].strip():
        return _space(state, is_silent)
    found = _COMMAND.match(state.src, state.pos, state.posMax)
    if found is None:
        return False
    name, before = found[1], state.src[max(state.pos - 40, 0) : state.pos]
    is_known = name in _TOKENS or name in _OF_THE_PAGE or name in _TEXTS or bool(_sign(name))
    is_path = re.search(r"\w$", before) or state.src.startswith("\\", found.end()) or _PATH.search(before)
    if not found["groups"] and (not is_known or (is_path and name not in _TOKENS)):
        return False
    if not is_silent:
        _add(state, found)
    state.pos = found.end()
    return True


def _space(state: StateInline, is_silent: bool) -> bool:
    is_break = state.src[state.pos + 1] == "\\"
    if not is_break and re.search(r"[:\\]\S*$", state.src[max(state.pos - 80, 0) : state.pos]):
        return False
    if is_break and not is_silent:
        state.push("hardbreak", "br", 0)
    elif not is_silent:
        state.pending += "\u00a0"
    state.pos += 3 if is_break else 2
    return True


def _sign(name: str) -> str:
    command = COMMANDS.get(f"\\{name}")
    return command.value if command and command.kind in (*SIGN_KINDS, "letter") else ""


def _add(state: StateInline, found: re.Match[str]) -> None:
    name = found[1]
    groups = [
        (g.start() + 1, g.end() - 1) for g in re.compile(_GROUP).finditer(state.src, *found.span("groups"))
    ]
    first = state.src[slice(*groups[0])] if groups else ""
    if name in _TOKENS:
        state.push(_TOKENS[name], "", 0)
    elif name in _OF_THE_PAGE:
        state.push("of_the_page", "", 0).content = f"\\{name}"
    elif text := _TEXTS.get(name) or _sign(name):
        state.pending += text + first
    elif name in _STYLES:
        wrap(state, "styled", groups[0], style=_STYLES[name])
    elif name == "footnote":
        wrap(state, "own_footnote", groups[0])
    elif name in ("url", "href"):
        state.linkLevel += 1
        wrap(state, "link", groups[-1], address=first)
        state.linkLevel -= 1
    elif name == "label":
        state.push("attributes", "", 0).meta = {"attributes": Attributes(first, typed=found[0])}
    elif name == "includegraphics":
        add_picture(state, first, "", in_braces((found["option"] or "").strip("[]").replace(",", " ")))
    elif name in ("mbox", "text", "textrm", "textnormal", "textsf", "textsc", "enquote"):
        wrap(state, "quoted" if name == "enquote" else "span", groups[0], attributes=Attributes())
    elif name in ("textcolor", "colorbox"):
        wrap(state, "span", groups[-1], attributes=Attributes(values={"color": first}))
    else:
        state.push("unknown_tex", "", 0).content = found[0]
