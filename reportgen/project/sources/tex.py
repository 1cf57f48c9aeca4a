"""Reads the TeX of a field as text, faces, links and formulas. None of it is left for an engine."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace

from reportgen.diagnostics import Fault, Span
from reportgen.mathematics.commands import COMMANDS, SIGN_KINDS, kind_of
from reportgen.mathematics.parser import Reading, parse_formula
from reportgen.mathematics.plain import plain_text
from reportgen.mathematics.tokens import Macros, Stream, Token, tokens_of, written
from reportgen.project.sources import tex_signs as signs
from reportgen.project.sources.markup import linked, tidied
from reportgen.project.sources.work import Face, Phrase, Run

_LENGTH = re.compile(r" ?=?-?[\d.]+ ?(?:em|ex|pt|mm|cm)? ?")
_LONGEST_LENGTH = 12


def read_tex(latex: str, span: Span, macros: Macros, warn: Callable[[Fault], None]) -> Phrase:
    try:
        return tidied(_Reader(Stream(tokens_of(latex, span), macros), span, warn).read())
    except Fault as fault:
        message = fault.message.replace("the formula", "this field").replace("this formula", "this field")
        raise Fault(message, *fault.hints, span=span) from None


def address_in(latex: str) -> str:
    """Programs escape the signs of an address as if it were text."""
    spelt = re.sub(r"\\text(?:asciitilde|tildelow)\b ?|\$\\sim\$", "~", latex)
    return re.sub(r"\\(?:url|path)\b|\\(?=\W|_)|[{}]", "", spelt.replace(r"\textunderscore", "_")).strip()


class _Reader:
    def __init__(self, stream: Stream, span: Span, warn: Callable[[Fault], None]) -> None:
        self._stream, self._span, self._warn = stream, span, warn
        self._runs: list[Run] = []
        self._groups = [Run("")]  # an empty run in the face of each open group
        self._accent = ""

    def read(self) -> list[Run]:
        stream = self._stream
        while stream.waiting:
            if ligature := next(filter(self._comes, signs.LIGATURES), None):
                del stream.waiting[-len(ligature) :]
                self._write(signs.LIGATURES[ligature])
            elif stream.upcoming() in stream.macros and stream.upcoming() not in signs.SIGNS:
                stream.peek()
            else:
                self._token(stream.waiting.pop())
        return self._runs

    def _comes(self, text: str) -> bool:
        return all(self._stream.upcoming(position) == sign for position, sign in enumerate(text))

    def _write(self, text: str) -> None:
        if self._accent and text.strip():
            dotted = {"ı": "i", "ȷ": "j"}.get(text[0], text[0])
            text, self._accent = unicodedata.normalize("NFC", dotted + self._accent) + text[1:], ""
        self._runs.append(replace(self._groups[-1], text=text))

    def _token(self, token: Token) -> None:
        stream, text = self._stream, token.text
        if token.is_command and text[-1].isalpha() and text != r"\space":
            stream.skip_spaces()
        if text == "{":
            self._groups.append(self._groups[-1])
        elif text == "}":
            self._groups = self._groups[:-1] or self._groups
        elif text == "$" and self._opens_formula():
            self._formula(stream.until("$", token))
        elif text in signs.SIGNS:
            self._write(signs.SIGNS[text])
        elif text in signs.ACCENTS:
            self._read_accent(text)
        elif token.is_command:
            self._command(token)
        else:
            self._write(text)

    def _opens_formula(self) -> bool:
        """The dollars of `from $5 to $10` are money."""
        rest = "".join(token.text.replace(r"\$", "") for token in reversed(self._stream.waiting))
        return "$" in rest and not re.match(r"\d[^$\\^_]*[ -]\$\d", rest)

    def _read_accent(self, command: str) -> None:
        before = self._runs[-1].text if self._runs else ""
        if command == r"\'" and re.fullmatch("[бпвмфрзд][яюєї]", before.lower() + self._stream.upcoming()):
            self._write("’")
        elif self._comes("{}") or not self._stream.waiting:
            self._write("" if command[1].isalpha() else command[1])
        else:
            self._accent += signs.ACCENTS[command]

    def _command(self, token: Token) -> None:
        stream, name, face = self._stream, token.text, self._groups[-1]
        if name in signs.FACE_OF_ARGUMENT:
            self._open(replace(face, faces=(*face.faces, signs.FACE_OF_ARGUMENT[name])), token)
        elif name in signs.FACE_OF_REST:
            self._groups[-1] = replace(face, faces=(*face.faces, signs.FACE_OF_REST[name]))
        elif name in signs.UPRIGHT:
            self._groups[-1] = replace(face, faces=())
        elif name in signs.QUOTING:
            quoted = stream.argument(token)
            marks = "«»" if re.search("[а-я]", written(quoted), re.IGNORECASE) else "“”"
            stream.push([Token(marks[0]), *quoted, Token(marks[1])])
        elif name in signs.HIDING:
            stream.takes("*")
            stream.argument(token)
        elif name in signs.BEFORE_LENGTH:
            length = _LENGTH.match("".join(stream.upcoming(i)[:1] for i in range(_LONGEST_LENGTH)))
            del stream.waiting[len(stream.waiting) - (length.end() if length else 0) :]
        elif name in (r"\url", r"\path", r"\nolinkurl", r"\doi", r"\verb"):
            self._runs.append(linked(address_in(written(self._verbatim(token)))))
        elif name == r"\href":
            self._open(replace(face, url=linked(address_in(stream.word(token))).url), token)
        elif name == r"\ensuremath":
            self._formula(stream.argument(token))
        else:
            self._other(token)

    def _open(self, face: Run, owner: Token) -> None:
        self._stream.push([*self._stream.argument(owner), Token("}")])
        self._groups.append(face)

    def _verbatim(self, owner: Token) -> list[Token]:
        stream = self._stream
        if stream.upcoming() in ("|", "+", "!", "="):
            return stream.until(stream.waiting.pop().text, owner)
        return stream.argument(owner)

    def _other(self, token: Token) -> None:
        """People type the commands of mathematics with no dollars, and `\\textalpha` is `\\alpha`."""
        stream = self._stream
        name = token.text if token.text in COMMANDS else token.text.replace(r"\text", "\\", 1)
        if kind_of(name) in SIGN_KINDS:
            self._write(COMMANDS[name].value)
        elif kind_of(token.text) in ("quantity", "macro"):
            tokens = [token]
            while stream.upcoming() == "{":
                tokens += [Token("{"), *stream.argument(token), Token("}")]
            self._formula(tokens)
        else:
            has_argument = stream.upcoming() == "{" and stream.upcoming(1) != "}"
            outcome = "only its argument is printed" if has_argument else "it is printed as a word"
            message = f"the command `{token.text}` is not known in a source, so {outcome}"
            self._warn(Fault(message, "write the text itself", span=self._place(token)))
            if not has_argument:
                self._write(token.text[1:] + (" " if stream.upcoming().isalnum() else ""))

    def _place(self, token: Token) -> Span:
        return self._span.find(token.text) or self._span

    def _formula(self, tokens: Sequence[Token]) -> None:
        try:
            formula = parse_formula(tokens, Reading(self._stream.macros))
        except Fault as fault:
            self._warn(Fault(f"{fault.message}; it is printed as text", *fault.hints, span=self._span))
            letters = re.sub(r"[\\{}$]", "", written(tokens))
            self._write(letters)
            return
        text = plain_text(formula).strip()
        # An index with no base, as in `CO$_2$`, belongs to the text before it.
        if index := re.fullmatch(r"([_^])\{?([0-9]+)\}?", written(tokens)):
            face = self._groups[-1]
            place: Face = "lowered" if index[1] == "_" else "raised"
            self._runs.append(replace(face, text=index[2], faces=(*face.faces, place)))
        # Programs write `$\backslash$` and `$<$` for signs that text has too.
        elif len(text) == 1 and text in "\\<>|":
            self._write(text)
        elif formula:
            self._runs.append(Run(text, formula=formula))
