"""Puts what TeX has said into our words, at the user's own file and line."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath

from reportgen.diagnostics import Fault, Span
from reportgen.export.latex.companions import Trouble
from reportgen.export.latex.engine import JOB
from reportgen.export.latex.log import LostCharacter, TexError, Undefined
from reportgen.export.latex.programs import Program
from reportgen.export.source import ExportedSource
from reportgen.layout.glyphs import missing_glyph
from reportgen.project.encoding import tex_source
from reportgen.project.latex_sources import LatexSources
from reportgen.project.load import Project

_INSTALL = "add it with the package manager of your TeX"
_FETCH = f"copy it into the project, or {_INSTALL}"
_CYRILLIC = (
    "add the Cyrillic support of your TeX: on Debian or Ubuntu, `sudo apt install texlive-lang-cyrillic`"
)
CM_SUPER = (
    "add cm-super with the package manager of your TeX: on Debian or Ubuntu, `sudo apt install cm-super`"
)
_CHECK = "check the LaTeX written here"
_FILE = re.compile(r"File [`'](.*?)' not found|I can't find file `(.*?)'|Unable to load picture.* '(.*)'")
_LANGUAGE = re.compile(r"babel Error: (?:Unknown (?:option|language)|You haven't \w+ the \w+) [`']?([\w-]+)")
_FONT = re.compile(r'The font "(.*?)" cannot be found')
_METRICS = re.compile(r"Font \S+?=(\S+).* not loadable|Font (\S+) at \d+ not found")
_KINDS = {".sty": "package", ".cls": "class"}
_EPS = "-eps-converted-to.pdf"


@dataclass
class Complaints:
    program: Program
    source: ExportedSource
    project: Project

    @cached_property
    def sources(self) -> LatexSources:
        return LatexSources(self.project.files, self.project.body)

    def error(self, error: TexError) -> Fault:
        message, span = error.message, self.place(error)
        if lacking := _FILE.search(message):
            return self._lacking_file(lacking[1] or lacking[2] or lacking[3] or "", span)
        if language := _LANGUAGE.search(message):
            name = language[1]
            hint = _CYRILLIC if name in ("ukrainian", "russian") else f"check its spelling, or {_INSTALL}"
            if "Unknown option" not in message:
                hint = r"name it among the options of `\usepackage[...]{babel}`"
            return Fault(f"babel does not have the language `{name}`", hint, span=self._named(name, span))
        if font := _FONT.search(message):
            hint = "install it, or name a font that this computer has"
            return Fault(f"the font `{font[1]}` is not installed", hint, span=self._named(font[1], span))
        if metrics := _METRICS.search(message):
            name = metrics[1] or metrics[2]
            hint = _CYRILLIC if re.match(r"l[abc]\w\w\d", name) else _INSTALL
            return Fault(f"{self.program.name} lacks the font `{name}`", hint, span=span)
        if message == "Undefined control sequence":
            return self._undefined_command(error.command, span)
        if "shell-escape" in message or "shell escape" in message:
            hint = "do without it: `listings` sets code, and a picture can be saved as a PDF"
            span = self._package_of(error) or span
            return Fault("this package starts other programs, which a note may not do", hint, span=span)
        if "scalable fonts" in message:
            return Fault("microtype needs outline fonts", CM_SUPER, span=self.sources.loading("microtype"))
        if re.search("requires? Lua|only .*with Lua", message, re.IGNORECASE):
            return self._needs_lua(self._package_of(error) or span)
        message = re.sub(r"^LaTeX Error: ", "", message)
        return Fault(f"{self.program.name}: {message}", _CHECK, span=span or self._package_of(error))

    def place(self, error: TexError) -> Span | None:
        if error.file is None or error.line is None:
            return None
        if error.file == f"{JOB}.tex":
            return self.source.origin(error.line)
        return self._line_of(error.file, error.line)

    def lost(self, lost: list[LostCharacter]) -> Fault:
        """The characters that one font lacks, at the first of them."""
        first = lost[0]
        characters = list(dict.fromkeys(item.character for item in lost if item.character))
        word = "".join(item.character or "" for item in lost[:3])
        places = (
            self.source.find_from(first.from_line, text) or self.sources.find(re.escape(text))
            for text in (word, word[:1])
            if text
        )
        span = next(filter(None, places), None) or self.source.origin(first.from_line)
        if len(characters) == 1 and span and span.text == first.character:
            return missing_glyph(characters[0], self.project.files, span)
        font = re.split("[:/;]", first.font.strip('"[').rpartition("fonts/")[2])[0].rstrip("]")
        listed = " ".join(characters[:12]) + (" …" if len(characters) > 12 else "")
        what = f"`{listed}`" if listed else "a character of this paragraph"
        return Fault(f"the font `{font}` has no glyph for {what}", "choose a font that has it", span=span)

    def undefined(self, undefined: Undefined) -> Fault:
        key = undefined.key
        what = "nothing is labelled" if undefined.kind == "Reference" else "there is no source"
        line = self.source.origin(undefined.line)
        span = (line and line.find(key)) or self.sources.find_name(key) or self.project.files.locate(key)
        return Fault(f"{what} `{key}`", span=span or line)

    def repeated(self, label: str) -> Fault:
        places = list(self.sources.find_all(rf"\\(?:label|bibitem)\{{(?P<it>{re.escape(label)})\}}"))
        hint = "a reference gets the number of the last; rename one"
        return Fault(f"the label `{label}` is used twice", hint, span=places[-1] if places else None)

    def trouble(self, trouble: Trouble) -> Fault:
        span = self._line_of(*trouble.place) if trouble.place else None
        if trouble.name:
            span = self.sources.find_name(trouble.name)
        span = span or self.sources.find(r"\\(?:bibliography|addbibresource|printindex|printnomenclature)\b")
        return Fault(trouble.message, trouble.hint, span=span)

    def _line_of(self, name: str, line: int) -> Span | None:
        """None for a file that is not the project's."""
        with suppress(Fault):
            if self.project.files.exists(name):
                return tex_source(name, self.project.files.peek(name)).line_span(line)
        return None

    def _named(self, name: str, near: Span | None) -> Span | None:
        return (
            (near and near.find(name)) or self.sources.find_name(name) or self.source.find_own(name) or near
        )

    def _package_of(self, error: TexError) -> Span | None:
        """Where the note loads the installed package or class that the error lies in."""
        said = re.match(r"(?:Package|Class) (\S+) Error", error.message)
        names = [PurePosixPath(error.file or "").stem, said[1] if said else ""]
        return next(filter(None, map(self.sources.find_name, filter(None, names))), None)

    def _lacking_file(self, name: str, span: Span | None) -> Fault:
        name = re.sub(r"\((\.\w+)\)$", r"\1", name)
        path = PurePosixPath(name)
        stem = name.removesuffix(_EPS) if name.endswith(_EPS) else name.removesuffix(path.suffix)
        if kind := _KINDS.get(path.suffix):
            span = self.sources.find_name(stem) or self._in_preamble(stem)
            is_withdrawn = stem == "pscyr" and span is not None
            hint = "neither TeX Live nor MiKTeX has it; remove it from this line" if is_withdrawn else _FETCH
            return Fault(f"the {kind} `{name}` is not installed, and not in the project", hint, span=span)
        near, span = span, self.sources.find_name(name) or self.sources.find_name(stem)
        span = (near and near.find(stem)) or span or near
        if any(file.endswith(f"{PurePosixPath(stem).name}.eps") for file in self.source.files):
            hint = "save it as a PDF, or install Ghostscript and epstopdf"
            return Fault(f"cannot convert the EPS picture `{stem}`", hint, span=span)
        if span and r"\includegraphics" in span.source.line_span(span.line).text:
            return Fault(
                f"there is no picture `{name}` that TeX can read", "check its name and folder", span=span
            )
        return Fault(f"there is no file `{name}`", "check its name and folder" if span else _FETCH, span=span)

    def _in_preamble(self, name: str) -> Span | None:
        preamble = self.project.settings.fields.get("preamble")
        return preamble.span.find(name) if preamble else None

    def _undefined_command(self, command: str, span: Span | None) -> Fault:
        """TeX names the line that it has come to, which may end an argument or use a macro."""
        pattern = re.escape(command) + "(?![A-Za-z@])"
        found = span and (span.find(command) or self._last_before(pattern, span))
        span = found or self.sources.find(pattern) or self.source.find_own(command, span) or span
        if command in (r"\directlua", r"\luaexec"):
            return self._needs_lua(span)
        hint = "check its spelling, or load the package that defines it"
        return Fault(f"{self.program.name}: undefined command `{command}`", hint, span=span)

    def _last_before(self, pattern: str, span: Span) -> Span | None:
        places = [
            place
            for place in self.sources.find_all(pattern)
            if place.source.name == span.source.name and place.start < span.end
        ]
        return places[-1] if places else None

    def _needs_lua(self, span: Span | None) -> Fault:
        hint = "do without it: LuaLaTeX is never run, since Lua code can delete files"
        return Fault("this needs LuaLaTeX", hint, span=span)
