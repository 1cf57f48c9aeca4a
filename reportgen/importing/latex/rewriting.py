"""What is done to LaTeX before pandoc reads it, and what is left out because it only sets the look."""

from __future__ import annotations

import re

from reportgen.document.latex.habits import for_pandoc
from reportgen.importing.latex.source import VERBATIM, arguments

# Each by the number of its arguments.
_OF_THE_LOOK = {
    0: """maketitle tableofcontents centering raggedright raggedleft noindent indent tiny
        scriptsize footnotesize small normalsize large Large LARGE huge Huge normalfont selectfont rmfamily sffamily
        sc sf upshape mdseries smallskip medskip bigskip vfill vfil hfill hfil sloppy fussy protect relax leavevmode
        onehalfspacing singlespacing doublespacing phantomsection FloatBarrier frontmatter mainmatter backmatter
        nopagebreak nolinebreak allowbreak printbibliography makeatletter makeatother xspace null strut hrule
        hrulefill dotfill samepage begingroup endgroup frenchspacing nobreak unskip ignorespaces""",
    1: """vspace hspace thispagestyle pagestyle pagenumbering bibliographystyle bibliography selectlanguage linespread
        setstretch captionsetup lstset hypersetup index enlargethispage newgeometry stepcounter refstepcounter
        graphicspath hyphenation phantom vphantom hphantom needspace markright rowcolor cellcolor color""",
    2: "setlength addtolength setcounter addtocounter fontsize numberwithin counterwithin markboth addtocontents rule",
    3: "addcontentsline definecolor",
}
_COUNTS = {name: count for count, names in _OF_THE_LOOK.items() for name in names.split()}
# Of these only the last argument is text.
_WRAPPERS = {
    "fbox": 1,
    "framebox": 1,
    "makebox": 1,
    "centerline": 1,
    "makecell": 1,
    "thead": 1,
    "shortstack": 1,
}
_WRAPPERS |= {
    "text": 1,
    "parbox": 2,
    "raisebox": 2,
    "rotatebox": 2,
    "scalebox": 2,
    "adjustbox": 2,
    "resizebox": 3,
}
_MATHEMATICS = (
    r"\$\$.*?\$\$|\$(?:\\.|[^$\\])+\$|\\\[.*?\\\]|\\\(.*?\\\)"
    r"|\\begin\{(?P<display>(?:equation|align|alignat|flalign|gather|multline|eqnarray|tikzpicture|picture)\*?)\}.*?\\end\{(?P=display)\}"
)
_COMMAND = re.compile(rf"{VERBATIM}|{_MATHEMATICS}|\\(?P<name>[A-Za-z]+)\*?|\\.", re.DOTALL)
_BOXES = re.compile(
    r"\\begin\{(?:landscape|sloppypar|samepage|small|footnotesize|scriptsize|normalsize|large|Large|singlespace|onehalfspace"
    r"|appendices|subequations|spacing\}\{[^{}]*|multicols\}\{\d|adjustbox\}\{[^{}]*)\}"
    r"|\\end\{(?:landscape|sloppypar|samepage|small|footnotesize|scriptsize|normalsize|large|Large|singlespace|onehalfspace"
    r"|appendices|subequations|spacing|multicols|adjustbox)\}"
)
_GAP = re.compile(
    r"\\(?:[vh]skip|kern|lower|raise|parindent|parskip)\s*=?\s*-?[\d.]+\s*(?:pt|em|ex|mm|cm|in)\s?"
)
_FIGURE = re.compile(
    VERBATIM + r"|\\begin\{figure\*?\}(?:\[[^\]]*\])?(?P<inner>.*?)\\end\{figure\*?\}", re.DOTALL
)
_MINIPAGE = re.compile(r"\\begin\{minipage\}(?:\[[^\]]*\])*\{[^{}]*\}(.*?)\\end\{minipage\}", re.DOTALL)
_REWRITES = [
    (r"\\begin\{appendices\}", r"\\appendix "),
    (_BOXES.pattern, ""),
    (r"\\begin\{(em|itshape|bfseries)\}(.*?)\\end\{\1\}", r"{\\\1 \2}"),
    (r"\\begin\{wrap(figure|table)\}(?:\[[^\]]*\])?\{[^{}]*\}(?:\[[^\]]*\])?\{[^{}]*\}", r"\\begin{\1}"),
    (r"\\(begin|end)\{(?:wrap|sideways|SC)?(figure|table)\*?\}", r"\\\1{\2}"),
    (r"\\begin\{abstract\}(.*?)\\end\{abstract\}", r"\\begin{quote}\\reportgenabstract \1\\end{quote}"),
    (r"(\\begin\{(?:itemize|enumerate|description)\})\s*\[[^\]]*\]", r"\1"),
    (r"(\\includegraphics\s*(?:\[[^\]]*\])?)\{\{([^{}]*)\}(\.\w+)\}", r"\1{\2\3}"),
]


def is_of_the_look(latex: str) -> bool:
    """For what a macro has brought in."""
    return not _without_look(latex).strip(" \n{}") or bool(
        re.match(r"\\(?:(?:re)?new|provide|def\b|let\b|Declare)(?!page|line)|\\[-/@]$", latex)
    )


def without_gaps(latex: str) -> str:
    return _GAP.sub("{}", latex)


def prepared(latex: str) -> str:
    latex = _FIGURE.sub(_with_own_figures, _without_look(without_gaps(latex)))
    for pattern, replacement in _REWRITES:
        latex = re.sub(
            f"{pattern}|{VERBATIM}",
            lambda found: found[0] if found["listing"] or found["bar"] else found.expand(replacement),  # noqa: B023
            latex,
            flags=re.DOTALL,
        )
    return for_pandoc(latex)


def _with_own_figures(found: re.Match[str]) -> str:
    """Pandoc keeps one caption of a figure, and knows a part only as `subfigure`."""
    if found["inner"] is None:
        return found[0]
    inner = found["inner"].replace("\\subcaption{", "\\caption{")
    while part := re.search(r"\\sub(?:float|figure)\s*(?:\[([^\]]*)\])?(?=\s*\{)", inner):
        texts, end = arguments(inner, part.end(), 1)
        own = f"\\begin{{subfigure}}{{1cm}}{''.join(texts)}\\caption{{{part[1] or ''}}}\\end{{subfigure}}"
        inner = inner[: part.start()] + own + inner[end:]
    if any("\\caption" in page for page in _MINIPAGE.findall(inner)):
        if "\\caption" not in _MINIPAGE.sub("", inner):
            return _MINIPAGE.sub(r"\\begin{figure}\1\\end{figure}", inner)
        inner = _MINIPAGE.sub(r"\\begin{subfigure}{1cm}\1\\end{subfigure}", inner)
    return f"\\begin{{figure}}{inner}\\end{{figure}}"


def _without_look(latex: str) -> str:
    parts, position = [], 0
    while found := _COMMAND.search(latex, position):
        name, end = found["name"], found.end()
        new = found[0]
        is_defined = re.search(
            r"(?:command\*?\s*\{?|\\def|\\let)\s*$", latex[max(found.start() - 12, 0) : found.start()]
        )
        if name in _WRAPPERS and not is_defined:
            texts, end = arguments(latex, end, _WRAPPERS[name])
            inner = _without_look("".join(texts[-1:]))
            new = (
                "{"
                + (inner.replace("\\\\", " ") if name in ("makecell", "thead", "shortstack") else inner)
                + "}"
            )
        elif name in _COUNTS and not is_defined:
            bare = re.compile(r"\s*\\[A-Za-z]+").match(latex, end) if _COUNTS[name] == 2 else None
            _, end = arguments(latex, bare.end() if bare else end, _COUNTS[name] - bool(bare))
            option = re.compile(r"\[[^\]]*\]").match(latex, end) if name == "printbibliography" else None
            end = option.end() if option else end
            new = "\t" if name in ("hfill", "hspace") else " "
        parts += [latex[position : found.start()], new]
        position = end
    return "".join([*parts, latex[position:]])
