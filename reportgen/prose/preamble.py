"""What the preamble of a LaTeX note means for its formulas: its macros, and those of the files that it loads."""

from __future__ import annotations

import re
from contextlib import suppress

from reportgen.diagnostics import Fault, Span
from reportgen.mathematics.commands import COMMANDS
from reportgen.mathematics.tokens import FOREIGN, Macro, Macros, with_definitions
from reportgen.mathematics.unknown import is_primitive
from reportgen.project.files import ProjectFiles

# Names from our table to which a package gives its own meaning or settings.
_OF_PACKAGES = {
    "siunitx": " ".join(name for name, command in COMMANDS.items() if command.kind == "quantity"),
    "physics": r"\braket \dd \grad \qty",
    "chemformula": r"\ch",
    "chemmacros": r"\ch",
}
_COMMENT = re.compile(r"(\\.)|%.*")
_LOADING = re.compile(
    r"\\(usepackage|RequirePackage|input)\b\s*(?:\[[^\]]*\])?\s*(?:\{([^{}]*)\}|([\w./-]+))"
)
_OTHER_DEFINITION = re.compile(
    r"\\(?:[gex]?def|DeclareRobustCommand|(?:New|Renew|Declare)DocumentCommand|(?:re)?newrobustcmd"
    r"|DeclareMath(?:Symbol|Alphabet)|DeclarePairedDelimiterX)\*?\s*\{?\s*(\\[A-Za-z]+)(?![A-Za-z@_])"
)


def preamble_macros(latex: str, span: Span, files: ProjectFiles) -> Macros:
    macros = _read({}, latex, span, files, set())
    # Such a macro needs XeLaTeX anyway, and its parts, such as a condition's, make sense only together.
    return {name: FOREIGN if _needs_tex(macro) else macro for name, macro in macros.items()}


def _read(macros: Macros, latex: str, span: Span, files: ProjectFiles, seen: set[str]) -> Macros:
    latex = _COMMENT.sub(lambda found: found[1] or "", latex)
    start = 0
    for loading in _LOADING.finditer(latex):
        macros, start = _defined(macros, latex[start : loading.start()], span), loading.end()
        for name in map(str.strip, (loading[2] or loading[3] or "").split(",")):
            is_package = loading[1] != "input"
            if is_package:
                macros = {**macros, **dict.fromkeys(_OF_PACKAGES.get(name, "").split(), FOREIGN)}
            for file in [f"{name}.sty"] if is_package else [f"{name}.tex", name]:
                # A file that we cannot read is for TeX to find or to miss.
                with suppress(Fault):
                    if file not in seen and files.exists(file):
                        seen.add(file)
                        source = files.read(file)
                        macros = _read(macros, source.text, source.span(), files, seen)
    return _defined(macros, latex[start:], span)


def _defined(macros: Macros, latex: str, span: Span) -> Macros:
    return with_definitions(
        {**macros, **dict.fromkeys(_OTHER_DEFINITION.findall(latex), FOREIGN)}, latex, span
    )


def _needs_tex(macro: Macro) -> bool:
    return any(token.text in ("@", r"\@") or is_primitive(token.text) for token in macro.body)
