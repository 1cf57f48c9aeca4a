"""A LaTeX document as one text, and the little of TeX's syntax that is needed before pandoc reads it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from reportgen.diagnostics import Fault
from reportgen.importing.gathering import Gatherer, read_text

# Stands where a file could not be read.
MISSING = "\\reportgenmissing"
VERBATIM = (
    r"\\begin\{(?P<listing>verbatim\*?|Verbatim|lstlisting|minted)\}.*?\\end\{(?P=listing)\}"
    r"|\\verb\*?(?P<bar>[^a-zA-Z\s])[^\n]*?(?P=bar)"
)
_COMMENT = re.compile(
    rf"{VERBATIM}|\\(?:url|href)\{{[^{{}}\n]*\}}"
    r"|(?P<hidden>\\begin\{comment\}.*?\\end\{comment\}|%[^\n]*(?:\n(?![ \t]*\n)[ \t]*)?)|\\.",
    re.DOTALL,
)
_INPUT = re.compile(
    rf"{VERBATIM}|\\(?:input|include|subfile)(?:\s*\{{(?P<name>[^{{}}#\\]+)\}}|[ ]+(?P<bare>[\w./-]+))"
    r"|\\(?:usepackage|RequirePackage)\s*(?:\[[^\]]*\])?\s*\{(?P<packages>[^{}]*)\}",
    re.DOTALL,
)
_DEFINER = re.compile(
    r"\\(?:(?P<groups>(?:re)?new(?:command|environment)|providecommand|DeclareMathOperator|DeclareRobustCommand|newtheorem)\*?"
    r"\s*(?:\{\s*(?P<braced>[^{}]+?)\s*\}|(?P<name>\\\w+))|def\s*(?P<defined>\\\w+)[#\d\s]*(?=\{)|let\s*(?P<alias>\\\w+)\s*=?\s*\\\w+(?![\w@]))"
)
# To redefine these is to change the look, which the template decides.
_STRUCTURAL = re.compile(
    r"\\?(?:the\w+|label\w*|(?:sub)*(?:section|paragraph)|chapter|part|maketitle|tableofcontents|caption|item|itemize|enumerate"
    r"|appendix|ref|eqref|cite|footnote|title|author|date|abstract|figure|table|titlepage|equation|begin|end|par|emph)"
)
_MOST_DEPTH, _LONGEST = 20, 5_000_000


def without_comments(latex: str) -> str:
    def shown(found: re.Match[str]) -> str:
        if not found["hidden"]:
            return found[0]
        # A command before the comment must not run into the next line's letters.
        return " " if re.search(r"\\[A-Za-z]+$", latex[max(found.start() - 40, 0) : found.start()]) else ""

    return _COMMENT.sub(shown, latex)


def flattened(path: Path, gatherer: Gatherer, including: tuple[Path, ...] = ()) -> str:
    """With the text of each `\\input`, and of each package that lies beside it."""
    length = 0

    def inner(found: re.Match[str]) -> str:
        nonlocal length
        name = (found["name"] or found["bare"] or "").strip(' "')
        names = [f"{item.strip()}.sty" for item in found["packages"].split(",")] if found["packages"] else []
        texts = [_text_of([own], path, gatherer, including) or "" for own in names]
        if name:
            text = _text_of([f"{name}.tex", name], path, gatherer, including)
            texts = [f"{MISSING}{{{name}}}" if text is None else text]
        length += sum(map(len, texts))
        if length > _LONGEST:
            raise Fault(f"with the files that it includes, `{path.name}` is too long", "import it in parts")
        if found[0].startswith("\\include"):
            return f"\n\n\\clearpage\n{texts[0]}\n\n"
        return "\n".join(texts) if name else "\n".join([found[0], *texts])

    return _INPUT.sub(inner, without_comments(read_text(path)).partition("\\endinput")[0])


def _text_of(names: list[str], naming: Path, gatherer: Gatherer, including: tuple[Path, ...]) -> str | None:
    paths = (gatherer.find(name, [gatherer.home, naming.parent], (".tex", ".sty", ".tikz")) for name in names)
    path = next(filter(None, paths), None)
    if path is None or path in (*including, naming) or len(including) > _MOST_DEPTH:
        return None
    if not path.is_relative_to(gatherer.home):
        gatherer.draft.say(f"Read from outside the document's folder: {path}")
    text = flattened(path, gatherer, (*including, naming)).removesuffix("\n")
    return split(text)[1] if "{subfiles}" in text else text


def split(latex: str) -> tuple[str, str]:
    """The preamble and the body."""
    found = re.search(r"\\begin\s*\{document\}", latex)
    body = latex[found.end() if found else 0 :]
    return latex[: found.start() if found else 0], "".join(re.split(r"\\end\s*\{document\}", body)[:1])


def arguments(latex: str, position: int, count: int) -> tuple[list[str], int]:
    """Up to `count` arguments in braces, and where they end. Those in square brackets are passed over."""
    found: list[str] = []
    while len(found) < count and (opening := re.compile(r"(?:\s*\[[^\]]*\])*\s*\{").match(latex, position)):
        depth = 1
        for sign in re.compile(r"\\.|[{}]", re.DOTALL).finditer(latex, opening.end()):
            depth += {"{": 1, "}": -1}.get(sign[0], 0)
            if not depth:
                found.append(latex[opening.end() : sign.start()])
                position = sign.end()
                break
        else:
            break
    return found, position


def arguments_of(command: str, latex: str) -> list[str]:
    """The first argument of each use of a command."""
    uses = re.finditer(rf"\\(?:{command})(?![A-Za-z@])", latex)
    return [text for use in uses for text in arguments(latex, use.end(), 1)[0]]


def definitions(preamble: str) -> Iterator[str]:
    """The author's own macros. The rest of a preamble is about the look, and often more than pandoc can read."""
    position = 0
    while found := _DEFINER.search(preamble, position):
        count = 0 if found["alias"] else 2 if "environment" in (found["groups"] or "") else 1
        _, position = arguments(preamble, found.end(), count)
        name = found["braced"] or found["name"] or found["defined"] or found["alias"]
        text = preamble[found.start() : position]
        if not (_STRUCTURAL.fullmatch(name) or re.search(r"\\\w*@|##", text)):
            yield text


def halves(latex: str) -> list[str]:
    """Cut at the empty line nearest to the middle that is outside all braces and environments."""
    depth, cuts = 0, []
    for sign in re.finditer(r"\\begin\b|\\end\b|\\.|[{}]|\n\s*\n", latex):
        depth += {"{": 1, "\\begin": 1, "}": -1, "\\end": -1}.get(sign[0], 0)
        if depth <= 0 and sign[0].isspace():
            cuts.append(sign.start())
    # Where something is left open, any empty line will do.
    cuts = cuts or [found.start() for found in re.finditer(r"\n\s*\n", latex) if depth]
    cut = min(cuts, key=lambda place: abs(2 * place - len(latex)), default=None)
    return [] if cut is None else [latex[:cut], latex[cut:]]
