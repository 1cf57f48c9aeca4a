"""The TeX files that a LaTeX note reads from its own folder, and what they say of it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from reportgen.diagnostics import Fault, Source, Span
from reportgen.project.encoding import tex_source
from reportgen.project.files import ProjectFiles

OPTIONS = r"\s*(?:\[[^\]]*\])?\s*"
VERBATIM = r"\\begin\{(?P<shown>verbatim\*?|Verbatim|lstlisting|minted)\}.*?\\end\{(?P=shown)\}"
_NOT_CODE = re.compile(
    rf"(?P<escaped>\\[\\%])|{VERBATIM}|\\verb(?P<bar>[^a-zA-Z\s])[^\n]*?(?P=bar)|%[^\n]*", re.DOTALL
)
_ENDINGS = {
    **dict.fromkeys(("documentclass", "LoadClass", "LoadClassWithOptions"), (".cls",)),
    **dict.fromkeys(("usepackage", "RequirePackage", "RequirePackageWithOptions"), (".sty",)),
    **dict.fromkeys(("input", "include", "InputIfFileExists", "subfile"), (".tex", "")),
}
_LOADING = re.compile(rf"\\({'|'.join(_ENDINGS)})(?![A-Za-z@]){OPTIONS}(?:\{{([^{{}}]*)\}}|([\w./-]+))")
DEFINES_TAG = re.compile(
    r"\\(?:newcommand|def|let|DeclareMathOperator|DeclareRobustCommand)\*?\s*\{?\\(VAR|BLOCK)\b"
)


def code_of(latex: str) -> str:
    """With spaces for its comments and verbatim text, so that every position stays."""
    return _NOT_CODE.sub(lambda found: found["escaped"] or re.sub(".", " ", found[0]), latex)


@dataclass(frozen=True)
class LatexSources:
    files: ProjectFiles
    body: Span

    @cached_property
    def code(self) -> dict[Source, str]:
        """The note first, and then each file that it loads, directly or not."""
        note = self.body.source
        found = {note: re.sub(".", " ", note.text[: self.body.start]) + code_of(self.body.text)}
        waiting, seen = [note], {note.name}
        while waiting:
            for name in _loaded_by(found[waiting.pop(0)]):
                # A file that we cannot read is for TeX to find or to miss.
                with suppress(Fault):
                    if name not in seen and self.files.exists(name):
                        seen.add(name)
                        source = tex_source(name, self.files.peek(name))
                        found[source] = code_of(source.text)
                        waiting.append(source)
        return found

    def find_all(self, pattern: str) -> Iterator[Span]:
        """Where the code matches: the group `it`, if the pattern has one."""
        for source, code in self.code.items():
            for found in re.finditer(pattern, code):
                yield source.span(*found.span("it" if "it" in found.re.groupindex else 0))

    def find(self, pattern: str) -> Span | None:
        return next(self.find_all(pattern), None)

    def find_name(self, name: str) -> Span | None:
        """Where a file, a package, a font or a key stands as a whole argument, or as an item of one."""
        return self.find(rf"(?:[{{\[,=]|\\input )\s*(?:\./)?(?P<it>{re.escape(name)})\s*(?:[}}\],\n]|$)")

    def loading(self, *packages: str) -> Span | None:
        names = "|".join(packages)
        return self.find(
            rf"\\(?:usepackage|RequirePackage){OPTIONS}\{{(?:[^{{}}]*,)?\s*(?P<it>{names})\s*[,}}]"
        )

    @property
    def has_own_class(self) -> bool:
        """A body may take in a picture that is a document by itself; its own text then comes first."""
        if r"\documentclass" in self.code[self.body.source]:
            return True
        opening = r"\\(?:(?:sub)*section|chapter|begin\{(?!document))"
        text = re.split(opening, self.code[self.body.source], maxsplit=1)[0]
        start = LatexSources(self.files, self.body.source.span(self.body.start, len(text)))
        return start.find(r"\\documentclass\b") is not None

    @property
    def own_tags(self) -> set[str]:
        """Which of `\\VAR` and `\\BLOCK` are the author's own macros.

        A style may define them only so that the note compiles without us; a calculation tells that.
        """
        calculates = self.find(r"\\begin\{calc\}") is not None
        return {
            name
            for source, code in self.code.items()
            if source.name.endswith(".tex") or not calculates
            for name in DEFINES_TAG.findall(code)
        }


def _loaded_by(code: str) -> Iterator[str]:
    for loading in _LOADING.finditer(code):
        for name in (loading[2] or loading[3] or "").split(","):
            yield from (name.strip() + ending for ending in _ENDINGS[loading[1]])
