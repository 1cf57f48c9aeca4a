"""LaTeX as tokens with their places, and the stream of them in which macros are expanded."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from reportgen.diagnostics import NOWHERE, Fault, Span
from reportgen.mathematics.commands import COMMANDS, kind_of
from reportgen.mathematics.tree import Formula

MOST_EXPANSION = 20_000
DEFINERS = tuple(
    f"\\{name}"
    for name in "newcommand renewcommand providecommand DeclareMathOperator DeclarePairedDelimiter def let".split()
)
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|[^\S\u00a0\u2009\u202f]+|.", re.DOTALL)
_SPACES = {"\u00a0": "~", "\u2009": r"\,", "\u202f": r"\,", "\\": r"\space"}
_SPACED_SIGN = re.compile("[-+=<>−≤≥≈·×]")
_DOLLARS = (r"\(", r"\)")


@dataclass(frozen=True, slots=True, eq=False)
class Token:
    """A command, a character or a space; or a quoted value, which has no text."""

    text: str
    span: Span = NOWHERE
    value: Formula | None = None
    is_ours: bool = False  # means what our table says, whatever the note has redefined

    @property
    def is_command(self) -> bool:
        return self.text.startswith("\\")


@dataclass(frozen=True)
class Macro:
    body: Sequence[Token]
    count: int = 0
    default: Sequence[Token] | None = None  # of the first argument, which is then optional
    takes_star: bool = False


Macros = Mapping[str, Macro]
FOREIGN = Macro(())  # a LaTeX note's preamble defines it in a way that only TeX can follow


def tokens_of(text: str, span: Span = NOWHERE) -> list[Token]:
    """Each token gets its own place if `span` holds this very text. A `%` is a comment only if it opens a line."""
    is_placed = span.text == text
    places = [
        i for i, sign in enumerate(text) if sign.isspace() or unicodedata.category(sign) not in ("Cf", "Cc")
    ]
    visible = text if len(places) == len(text) else "".join(text[i] for i in places)
    tokens: list[Token] = []
    position, opens_line = 0, False
    while match := _TOKEN.match(visible, position):
        word, position = match[0], match.end()
        if word == "%" and opens_line:
            position += len(visible[position:].partition("\n")[0])
            continue
        opens_line = "\n" in word
        place = span
        if is_placed:
            place = Span(
                span.source, span.start + places[match.start()], span.start + places[position - 1] + 1
            )
        if word == "\u00a0" and _SPACED_SIGN.search(visible, max(match.start() - 1, 0), position + 1):
            # Pasted text has these for ordinary spaces, and a sign makes its own gaps.
            word = " "
        elif word in _SPACES or (word[0] == "\\" and word[1].isspace()):
            word = _SPACES[word[0]]
        elif word in _DOLLARS:
            word = "$"
        tokens.append(Token(" " if word.isspace() else word, place))
    return tokens


def written(tokens: Iterable[Token]) -> str:
    return "".join(token.text for token in tokens).strip()


@cache
def _our_tokens(latex: str) -> tuple[Token, ...]:
    return tuple(Token(token.text, is_ours=True) for token in tokens_of(latex))


@cache
def _our_macro(name: str) -> Macro | None:
    command = COMMANDS.get(name)
    if command is None or command.kind != "macro":
        return None
    count = max(map(int, re.findall(r"#(\d)", command.value)), default=0)
    return Macro(_our_tokens(command.value), count, takes_star=count > 0)


class Stream:
    """Gives tokens one by one. It expands macros as it meets them, and takes definitions in."""

    def __init__(self, tokens: Sequence[Token], macros: Macros) -> None:
        self.waiting = list(reversed(tokens))
        self.macros = dict(macros)
        self._end = Token("", tokens[-1].span if tokens else NOWHERE)
        self._expanded = 0

    def push(self, tokens: Sequence[Token]) -> None:
        self.waiting += reversed(tokens)

    def peek(self) -> Token:
        """The next token that is no macro. Past the end it has neither text nor value."""
        while self.waiting:
            token = self.waiting[-1]
            if not token.is_command:
                return token
            if macro := self._macro(token):
                self._expand(self.waiting.pop(), macro)
            elif token.text in DEFINERS:
                self.define(self.waiting.pop())
            else:
                return token
        return self._end

    def take(self) -> Token:
        token = self.peek()
        del self.waiting[-1:]
        return token

    def next(self) -> Token:
        """As `peek`, after any spaces."""
        while self.peek().text == " ":
            self.waiting.pop()
        return self.peek()

    def upcoming(self, skipped: int = 0) -> str:
        """A token's text as typed, with no macro expanded."""
        return self.waiting[-1 - skipped].text if skipped < len(self.waiting) else ""

    def upcoming_word(self) -> str:
        return next((token.text for token in reversed(self.waiting) if token.text != " "), "")

    def takes(self, text: str) -> bool:
        """Take the next token after any spaces, if it is typed as this."""
        if self.upcoming_word() != text:
            return False
        self.skip_spaces()
        self.waiting.pop()
        return True

    def skip_spaces(self) -> None:
        while self.upcoming() == " ":
            self.waiting.pop()

    def enclose_macro(self) -> None:
        """As an argument, a macro counts for all that it stands for."""
        self.skip_spaces()
        macro = self._macro(self.waiting[-1]) if self.waiting else None
        if macro and not macro.count and macro.body and not self._is_alias(macro):
            token = self.waiting.pop()
            self.push([Token("{", token.span), token, Token("}", token.span)])

    def argument(self, owner: Token) -> list[Token]:
        """One token, or those between braces, as typed."""
        if self.takes("{"):
            return self.until("}", owner)
        self.skip_spaces()
        if not self.waiting or self.waiting[-1].text in ("}", "&"):
            raise lacking_argument(owner)
        return [self.waiting.pop()]

    def option(self, owner: Token) -> list[Token] | None:
        return self.until("]", owner) if self.takes("[") else None

    def until(self, closer: str, owner: Token) -> list[Token]:
        tokens: list[Token] = []
        depth = 0
        while self.waiting and depth >= 0:
            token = self.waiting.pop()
            if token.text == closer and depth == 0:
                return tokens
            if token.text in ("{", "}"):
                depth += 1 if token.text == "{" else -1
            tokens.append(token)
        raise Fault(f"the formula lacks a closing `{closer}`", span=owner.span)

    def word(self, owner: Token) -> str:
        """An argument that is a name or a length."""
        return written(self.argument(owner))

    def _macro(self, token: Token) -> Macro | None:
        if self.is_foreign(token):
            return None
        own = None if token.is_ours else self.macros.get(token.text)
        return own if own is not FOREIGN and own else _our_macro(token.text)

    def is_foreign(self, token: Token) -> bool:
        """A sign of ours reaches TeX by its name, so there it gets the preamble's meaning without this."""
        is_redefined = not token.is_ours and self.macros.get(token.text) is FOREIGN
        return is_redefined and kind_of(token.text) in ("", "macro", "quantity")

    def _is_alias(self, macro: Macro) -> bool:
        return len(macro.body) == 1 and macro.body[0].is_command

    def _expand(self, call: Token, macro: Macro) -> None:
        if macro.takes_star:
            self.takes("*")
            size = written(self.option(call) or ())
            if size and kind_of(size) != "sized":
                raise Fault(f"`{call.text}` takes no `[{size}]` in a formula", span=call.span)
        arguments: list[Sequence[Token]] = []
        if macro.default is not None:
            option = self.option(call)
            arguments.append(macro.default if option is None else option)
        while len(arguments) < macro.count:
            arguments.append(self.argument(call))
        tokens: list[Token] = []
        body = iter(macro.body)
        for token in body:
            number = next(body, token).text if token.text == "#" else None
            if number is None or number == "#":
                tokens.append(Token(token.text, call.span, token.value, token.is_ours))
            elif number in map(str, range(1, macro.count + 1)):
                tokens += arguments[int(number) - 1]
            else:
                hint = rf"give the count of its arguments, as in `\newcommand{{{call.text}}}[1]{{...}}`"
                raise Fault(
                    f"the macro `{call.text}` in this formula has no argument `#{number}`",
                    hint,
                    span=call.span,
                )
            if self._expanded + len(tokens) > MOST_EXPANSION:
                break
        self._expanded += len(tokens) + 1
        if self._expanded > MOST_EXPANSION:
            message = f"the macros of this formula grow past {MOST_EXPANSION} tokens"
            raise EndlessMacro(message, f"see whether `{call.text}` uses itself", span=call.span)
        self.push(tokens)

    def define(self, definer: Token) -> None:
        is_starred = self.takes("*")
        names = [token for token in self.argument(definer) if token.text != " "]
        if len(names) != 1 or not names[0].is_command:
            hint = rf"write `{definer.text}{{\name}}{{...}}`, with Latin letters alone in the name"
            raise Fault(f"`{definer.text}` in a formula needs the name of a command", hint, span=definer.span)
        macro = self._definition(definer, is_starred)
        if definer.text != r"\providecommand" or names[0].text not in self.macros:
            self.macros[names[0].text] = macro

    def _definition(self, definer: Token, is_starred: bool) -> Macro:
        if definer.text == r"\DeclareMathOperator":
            opening = _our_tokens(r"\operatorname*{" if is_starred else r"\operatorname{")
            return Macro([*opening, *self.argument(definer), Token("}")])
        if definer.text == r"\DeclarePairedDelimiter":
            left, right = self.argument(definer), self.argument(definer)
            body = [*_our_tokens(r"\left"), *left, *_our_tokens(r"#1\right"), *right]
            return Macro(body, 1, takes_star=True)
        if definer.text == r"\let":
            self.takes("=")
            meaning = self.argument(definer)
            own = self.macros.get(written(meaning))
            return (own is not FOREIGN and own) or Macro([replace(token, is_ours=True) for token in meaning])
        default = None
        if definer.text == r"\def":
            count = 0
            while self.takes("#") and self.takes(str(count + 1)):
                count += 1
        else:
            typed = written(self.option(definer) or [Token("0")])
            if not re.fullmatch("[0-9]", typed):
                raise Fault("a macro in a formula takes 0 to 9 arguments", span=definer.span)
            count, default = int(typed), self.option(definer)
        if definer.text != r"\def":
            return Macro(self.argument(definer), count, default)
        if not self.takes("{"):
            hint = r"write `\def\name#1#2{...}`, with nothing between the arguments"
            raise Fault(r"cannot read this `\def` in a formula", hint, span=definer.span)
        return Macro(self.until("}", definer), count)


class EndlessMacro(Fault):
    pass


def lacking_argument(owner: Token) -> Fault:
    return Fault(
        f"`{owner.text}` lacks an argument in the formula", "put it in braces: `{...}`", span=owner.span
    )


def with_definitions(macros: Macros, latex: str, span: Span) -> Macros:
    """The macros that hold after this text. A faulty definition is left for whoever reads it as a formula."""
    if not any(definer in latex for definer in DEFINERS):
        return macros
    stream = Stream(tokens_of(latex, span), macros)
    while stream.waiting:
        token = stream.waiting.pop()
        if token.text in DEFINERS:
            with suppress(Fault):
                stream.define(token)
    return stream.macros
