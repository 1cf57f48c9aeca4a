"""Reads LaTeX mathematics into the tree. Only what the table of commands lists gets through."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import cast, get_args

from reportgen.diagnostics import Fault, Span, located
from reportgen.mathematics import tree
from reportgen.mathematics.alphabets import TEXT_ALPHABETS, is_greek
from reportgen.mathematics.colours import colour_of
from reportgen.mathematics.commands import COMMANDS, DELIMITERS, Command, kind_of, node_of
from reportgen.mathematics.grids import GridReader, Numbering
from reportgen.mathematics.lengths import read_length
from reportgen.mathematics.plain import plain_text
from reportgen.mathematics.quantities import QuantityReader
from reportgen.mathematics.rows import Row
from reportgen.mathematics.spacing import role_of
from reportgen.mathematics.text_mode import TextReader
from reportgen.mathematics.tokens import (
    EndlessMacro,
    Macros,
    Stream,
    Token,
    lacking_argument,
    tokens_of,
    written,
)
from reportgen.mathematics.tree import Atom, Formula, Group, Limits, Node, Role, Style
from reportgen.mathematics.unknown import GridFault, as_typed, take_as_typed, unknown_command
from reportgen.system.cache import recall

MOST_DEPTH = 32
# TeX sets the argument of some commands four times over, so its work grows as a power of their depth.
MOST_COSTLY_DEPTH = 5
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True))
_LOWERED = dict(zip("₀₁₂₃₄₅₆₇₈₉₊₋", "0123456789+-", strict=True))
_PRIMES = {"'": 1, "’": 1, "′": 1, "″": 2, "‴": 3}
_AS_DELIMITER = {".": "", "<": "⟨", ">": "⟩", "∣": "|", "∥": "‖"}
_DIGITS = frozenset("0123456789")


@dataclass(frozen=True)
class Reading:
    """What a formula's place in a note means for it."""

    macros: Macros = field(default_factory=dict)
    decimal_comma: bool = False
    keeps_unknown: bool = False  # a LaTeX note may use any package
    refer: Callable[[str, str, Span], tree.Numbered] | None = None  # given the command and its argument
    warn: Callable[[Fault], None] = lambda doubt: None


def parse_formula(tokens: Sequence[Token], reading: Reading) -> Formula:
    return Parser(tokens, reading).whole()


def parse_symbol(latex: str, around: Span, macros: Macros) -> Formula:
    """`around` is the place of a text that holds the symbol."""
    if macros:
        return _read_symbol(latex, around, macros)
    return recall((parse_symbol, latex, around), lambda: _read_symbol(latex, around, {}))


def _read_symbol(latex: str, around: Span, macros: Macros) -> Formula:
    span = around.find(latex) or around
    with located(span):
        return parse_formula(tokens_of(latex, span), Reading(macros))


class Parser:
    def __init__(self, tokens: Sequence[Token], reading: Reading) -> None:
        self.stream = Stream(tokens, reading.macros)
        self.reading = reading
        self.grids = GridReader(self.stream, self.row)
        self._text = TextReader(self.stream, self)
        self._alphabet, self._is_bold, self._in_index = "", False, False
        self._depth = self._costly_depth = 0
        self._unreadable: dict[Token, Fault] = {}

    def whole(self) -> Formula:
        formula = self.grids.lines(self._text.words)
        if (token := self.stream.next()).text:
            raise _misplaced(token)
        return formula

    @contextmanager
    def nested(self) -> Iterator[None]:
        """A level of depth, at whose end the alphabet is what it was."""
        before = (self._depth, self._costly_depth, self._alphabet, self._is_bold, self._in_index)
        self._depth += 1
        try:
            if self._depth > MOST_DEPTH:
                span = self.stream.waiting[-1].span if self.stream.waiting else None
                raise Fault(f"the formula is nested more than {MOST_DEPTH} deep", span=span)
            yield
        finally:
            self._depth, self._costly_depth, self._alphabet, self._is_bold, self._in_index = before

    def row(self) -> Formula:
        """Up to whatever closes it, which is left for the caller."""
        with self.nested():
            row = Row()
            while not _closes(token := self.stream.next()):
                if kind_of(token.text) == "infix":
                    form = COMMANDS[self.stream.take().text].value
                    if form == "rule":
                        with located(token.span):
                            form = "bar" if read_length(self.stream, token) else ""
                    return _fraction_between(form, row.formula(), self.row())
                self._extend(row, token)
            return row.formula()

    def closed_row(self, opener: Token, closer: str) -> Formula:
        formula = self.row()
        self.expect(opener, closer)
        return formula

    def expect(self, opener: Token, closer: str) -> Token:
        token = self.stream.take()
        if token.text in ("&", "\\\\"):
            raise _misplaced(token)
        if token.text != closer:
            raise Fault(f"the formula lacks a closing `{closer}`", span=opener.span)
        return token

    def _extend(self, row: Row, token: Token) -> None:
        kind = kind_of(token.text)
        if token.text in _RAISED or token.text in _LOWERED:
            self._spell_script(token)
        elif token.text in ("^", "_"):
            row.add_script(self.stream.take(), self.script(token))
        elif token.text in _PRIMES:
            row.add_primes(self.stream.take(), _PRIMES[token.text])
        elif token.value is not None:
            self.stream.take()
            row.add_value(self._in_alphabet(token.value), is_raised=self.stream.next().text == "^")
        elif kind == "limits":
            row.set_limits(cast(Limits, COMMANDS[self.stream.take().text].value))
        elif kind == "style":
            row.set_style(cast(Style, COMMANDS[self.stream.take().text].value))
        elif kind == "switch":
            self._set_alphabet(COMMANDS[self.stream.take().text].value)
        elif kind == "colour" and (colour := self._colour_switch()):
            row.set_colour(colour)
        else:
            row.nodes += self.item()

    def _colour_switch(self) -> str:
        """Empty if the colour is one that only the note's own preamble knows."""
        waiting = list(self.stream.waiting) if self.reading.keeps_unknown else None
        try:
            return self._colour(self.stream.take())
        except Fault:
            if waiting is None:
                raise
            self.stream.waiting = waiting
            return ""

    def _spell_script(self, first: Token) -> None:
        """Put `^{-1}` in place of a typed `⁻¹`."""
        sign, small = ("^", _RAISED) if first.text in _RAISED else ("_", _LOWERED)
        text = ""
        while self.stream.upcoming() in small:
            text += small[self.stream.take().text]
        self.stream.push([Token(part, first.span) for part in f"{sign}{{{text}}}"])

    def script(self, sign: Token) -> Formula:
        before, self._in_index = self._in_index, sign.text == "_"
        try:
            first = self.stream.upcoming()
            script = self.argument(sign)
        finally:
            self._in_index = before
        if (first in _DIGITS or (first, sign.text) == ("-", "^")) and self.stream.upcoming() in _DIGITS:
            hint = f"put the whole of it in braces: `{sign.text}{{...}}`; or, if it is right, a space after `{first}`"
            place = "raised" if sign.text == "^" else "lowered"
            self.reading.warn(Fault(f"only `{first}` is {place} here", hint, span=sign.span))
        return script

    def argument(self, owner: Token) -> Formula:
        self.stream.enclose_macro()
        token = self.stream.next()
        if token.text == "{":
            return self.closed_row(self.stream.take(), "}")
        if _closes(token) or token.text in ("^", "_"):
            raise lacking_argument(owner)
        if token.text in _PRIMES:
            return (node_of(r"\prime"),) * _PRIMES[self.stream.take().text]
        with self.nested():
            return self.item(is_alone=True)

    def _option(self, owner: Token) -> Formula:
        option = self.stream.option(owner)
        if option is None:
            return ()
        self.stream.push([Token("{", owner.span), *option, Token("}", owner.span)])
        body = self.argument(owner)
        # Braces around the whole only hide a `]` inside.
        match body:
            case (Group(role="ord", body=inner),):
                return inner
        return body

    def item(self, is_alone: bool = False) -> Formula:
        """A sign, a group, or a command with its arguments. Alone, a digit does not start a number."""
        token = self.stream.next()
        if not (self.reading.keeps_unknown and token.is_command):
            return self._item(self.stream.take(), is_alone)
        waiting = list(self.stream.waiting)
        # What failed once is not tried again, or each unclosed `\left` would double the work.
        fault = self._unreadable.get(token)
        if fault is None:
            try:
                return self._item(self.stream.take(), is_alone)
            except Fault as caught:
                if isinstance(caught, EndlessMacro) or (
                    isinstance(caught, GridFault) and token.text != r"\begin"
                ):
                    raise
                fault = self._unreadable[token] = caught.at(token.span)
        self.stream.waiting = waiting
        return (take_as_typed(self.stream, fault),)

    def _item(self, token: Token, is_alone: bool) -> Formula:
        text = token.text
        if token.value is not None:
            return self._in_alphabet(token.value)
        if text == "{":
            return _grouped(self.closed_row(token, "}"))
        if self.stream.is_foreign(token) and kind_of(text) != "quantity":
            raise unknown_command(token, self.stream.macros)
        if command := COMMANDS.get(text):
            node = command.node
            if isinstance(node, Atom):
                return (self._lettered(Atom(node.text, node.role, span=token.span)),)
            with located(token.span):
                return (node,) if node else self._command(token, command)
        if token.is_command:
            raise unknown_command(token, self.stream.macros)
        if text == "#":
            raise Fault("`#` cannot stand here in a formula", r"write `\#`", span=token.span)
        if text in _DIGITS:
            numbers = [text] if is_alone else self._numbers(text)
            return tree.joined(([self._lettered(Atom(n, span=token.span))] for n in numbers), tree.COMMA)
        if text.isascii() and text.isalpha():
            if self._alphabet in TEXT_ALPHABETS and not is_alone:
                text += self._run(lambda letter: letter.isascii())
            return (self._lettered(Atom(text, span=token.span)),)
        if _is_text(text):
            if text.isalpha():
                text += self._run(_is_text)
            return (self._lettered(tree.Text(text, span=token.span)),)
        return (Atom(text, span=token.span),)

    def _run(self, belongs: Callable[[str], bool]) -> str:
        letters = ""
        while (letter := self.stream.upcoming()).isalpha() and belongs(letter):
            letters += self.stream.take().text
        return letters

    def _numbers(self, number: str) -> list[str]:
        """The number that starts with this digit; or the items of `1,2,3`, whose commas cannot be decimal."""
        upcoming = self.stream.upcoming
        # In an index, as in f_{c,0,1}, a comma between digits is only a separator.
        marks = (".", ",") if self.reading.decimal_comma and not self._in_index else (".",)
        is_braced = False
        while True:
            if upcoming() in _DIGITS or (upcoming() in marks and upcoming(1) in _DIGITS):
                number += self.stream.take().text
            elif (upcoming(), upcoming(1), upcoming(2)) == ("{", ",", "}") and upcoming(3) in _DIGITS:
                del self.stream.waiting[-3:]
                number, is_braced = number + ",", True
            else:
                break
        goes_on = upcoming() == "," and upcoming(1) in (".", r"\dots", r"\ldots", r"\cdots", "…")
        is_list = number.count(",") > 1 or goes_on or ("," in number and "." in number)
        return number.split(",") if is_list and not is_braced else [number]

    def _set_alphabet(self, name: str) -> None:
        self._alphabet = "" if name == r"\mathnormal" else name

    def _in_alphabet(self, value: Formula) -> Formula:
        return tree.on_the_line(value, self._lettered) if self._alphabet or self._is_bold else value

    def _lettered(self, node: Node) -> Node:
        alphabet = self._alphabet
        if not (alphabet or self._is_bold):
            return node
        is_bold, is_italic = self._is_bold or alphabet == r"\mathbf", alphabet == r"\mathit"
        if isinstance(node, tree.Text):
            return replace(node, is_italic=node.is_italic or is_italic, is_bold=node.is_bold or is_bold)
        if not isinstance(node, Atom):
            return node
        if node.text.isascii() and node.text[0].isalnum():
            return replace(node, alphabet=alphabet, is_bold=self._is_bold)
        if is_greek(node.text) and (is_italic if node.text.isupper() else alphabet == r"\mathrm"):
            return tree.Text(node.text, is_italic, is_bold, span=node.span)
        return replace(node, is_bold=is_bold) if is_greek(node.text) or node.text in "∇∂" else node

    def _command(self, token: Token, command: Command) -> Formula:
        stream = self.stream
        match command.kind:
            case "fraction":
                if token.text == r"\cfrac":
                    stream.option(token)
                style = cast(Style, command.value) or None
                return (tree.Fraction(self.argument(token), self.argument(token), style),)
            case "genfrac":
                return self._general_fraction(token)
            case "root":
                if command.value == "of":
                    stream.push(
                        [Token("["), Token("{"), *stream.until(r"\of", token), Token("}"), Token("]")]
                    )
                degree = self._costly(token, self._option) if stream.upcoming_word() == "[" else ()
                body = self._costly(token, self.argument) if degree else self.argument(token)
                return (tree.Root(body, degree),)
            case "accent" | "brace":
                return (tree.Marked(command.name, self.argument(token)),)
            case "mark" | "box":
                if command.name == r"\smash":
                    stream.option(token)
                return (tree.Marked(command.name, self._costly(token, self.argument)),)
            case "arrow":
                below = self._costly(token, self._option)
                return (tree.Arrow(command.value, self._costly(token, self.argument), below),)
            case "stacked":
                return _stacked(self.argument(token), self.argument(token), command.value)
            case "not":
                return _negated(self._costly(token, self.argument))
            case "left":
                return (self._fenced(token),)
            case "sized":
                size, role = command.value.split()
                sign = self._delimiter(token)
                return (tree.Delimiter(sign, int(size), cast(Role, role)),) if sign else ()
            case "alphabet" | "switch" | "bold":
                return self._in_own_alphabet(token, command)
            case "class":
                return _classed(self.argument(token), cast(Role, command.value))
            case "operatorname":
                return (self._operator(token),)
            case "quantity":
                return self._quantity(token, command.value)
            case "text":
                if token.text == r"\hbox" and stream.upcoming_word() != "{":
                    raise lacking_argument(token)
                return self._text.read(token)
            case "letter":
                return (tree.Text(command.value, span=token.span),)
            case "mathematics":
                return self.argument(token)
            case "coloured" | "colour":
                return _coloured(self._colour(token), self.argument(token))
            case "length":
                return (tree.Space(read_length(stream, token)),)
            case "dots":
                is_between_signs = kind_of(stream.next().text) in ("bin", "rel", "large", "integral")
                return (node_of(r"\cdots" if is_between_signs else r"\ldots"),)
            case "begin":
                return self.grids.environment(token, self._text.words, self.expect)
            case "dotted":
                return self.grids.dotted_cells(token)
            case "label" | "tag" | "eqno" | "nonumber":
                self._number_row(token, command.kind, self.grids.numbering)
                return ()
            case "reference" if self.reading.refer:
                return (tree.Reference(self.reading.refer(command.name, stream.word(token), token.span)),)
            case "ignored":
                for _ in range(int(command.value)):
                    stream.takes("*")
                    stream.argument(token)
                return ()
        raise _misplaced(token)

    def _quantity(self, token: Token, form: str) -> Formula:
        """If the note loads siunitx, XeLaTeX leaves the work to it, since its settings may round the number."""
        stream, before = self.stream, list(self.stream.waiting)
        tokens = QuantityReader(stream, token, self.reading.decimal_comma).read(form)
        typed = as_typed([token, *reversed(before[len(stream.waiting) :])])
        stream.push([*tokens, Token("}", token.span)])
        formula = self.closed_row(token, "}")
        return (
            (tree.Tex(typed, formula),)
            if stream.is_foreign(token) and self.reading.keeps_unknown
            else formula
        )

    def _costly(self, token: Token, read: Callable[[Token], Formula]) -> Formula:
        if self._costly_depth >= MOST_COSTLY_DEPTH:
            message = f"the formula has commands such as `{token.text}` more than {MOST_COSTLY_DEPTH} deep"
            raise Fault(message, span=token.span)
        self._costly_depth += 1
        try:
            return read(token)
        finally:
            self._costly_depth -= 1

    def _in_own_alphabet(self, token: Token, command: Command) -> Formula:
        before = (self._alphabet, self._is_bold)
        if command.kind == "bold":
            self._is_bold = True
        else:
            self._set_alphabet(command.value if command.kind == "switch" else command.name)
        try:
            body = self.argument(token)
        finally:
            self._alphabet, self._is_bold = before
        return body if len(body) == 1 and not isinstance(body[0], tree.Scripts) else (Group(body),)

    def _operator(self, token: Token) -> Node:
        limits: Limits = "display" if self.stream.takes("*") else "never"
        name = self._in_own_alphabet(token, COMMANDS[r"\mathrm"])
        parts = name[0].body if isinstance(name[0], Group) else name
        letters = [_in_a_name(part) for part in parts]
        if letters and all(letters):
            return tree.Operator("".join(letters), limits)
        return Group(parts, "op", limits)

    def _colour(self, token: Token) -> str:
        model = written(self.stream.option(token) or ())
        with located(token.span):
            return colour_of(self.stream.word(token), model)

    def _delimiter(self, owner: Token) -> str:
        if self.stream.takes("{"):
            self.stream.push(self.stream.until("}", owner))
        self.stream.next()
        token = self.stream.take()
        node = COMMANDS[token.text].node if token.text in COMMANDS else None
        sign = _AS_DELIMITER.get(node.text, node.text) if isinstance(node, Atom) else None
        if sign is None or (sign and sign not in DELIMITERS):
            hint = r"a bracket is one of `( [ \{ | \| \langle \lceil \lfloor`, or `.` for none"
            raise Fault(f"`{owner.text}` in a formula needs a bracket after it", hint, span=owner.span)
        return sign

    def _fenced(self, opener: Token) -> Node:
        left, body = self._delimiter(opener), self.row()
        while kind_of(self.stream.next().text) == "middle":
            if sign := self._delimiter(self.stream.take()):
                body += (tree.Delimiter(sign, 0),)
            body += self.row()
        return tree.Fenced(left, body, self._delimiter(self.expect(opener, r"\right")))

    def _general_fraction(self, token: Token) -> Formula:
        fences = []
        for _ in range(2):
            sign = self.stream.argument(token)
            self.stream.push(sign or [Token(".")])
            fences.append(self._delimiter(token))
        has_bar = not re.match(r"0+\.?0*[a-z ]", self.stream.word(token))
        style = dict(zip("0123", get_args(Style), strict=True)).get(self.stream.word(token))
        fraction = tree.Fraction(self.argument(token), self.argument(token), style, has_bar)
        return (tree.Fenced(fences[0], (fraction,), fences[1]),) if any(fences) else (fraction,)

    def _number_row(self, token: Token, kind: str, numbering: Numbering) -> None:
        if kind == "label":
            numbering.labels.append((self.stream.word(token), token.span))
        elif kind == "nonumber":
            numbering.is_refused = True
        elif kind == "eqno":
            numbering.set_tag(plain_text(self.row()), token.span, is_bare=True)
        else:
            is_bare = self.stream.takes("*")
            numbering.set_tag(plain_text(self._text.words(token)), token.span, is_bare)


def _closes(token: Token) -> bool:
    if token.value is not None:
        return False
    return token.text in ("", "}", "&", "$") or kind_of(token.text) in ("closer", "middle", "intertext")


def _is_text(sign: str) -> bool:
    """The mathematics font has no Cyrillic, no accented letter and no quotation mark."""
    if sign in COMMANDS:
        return False
    is_letter = sign.isalpha() and not sign.isascii() and not "℀" <= sign <= "⅏" and sign < "\U0001d400"
    return is_letter or sign in '"`№«»“”„‘—' or unicodedata.category(sign).startswith(("M", "N"))


def _in_a_name(node: Node) -> str:
    if isinstance(node, tree.Space):
        return "\u2009" if node.mu > 0 else ""
    if isinstance(node, Atom) and not node.is_bold:
        if node.alphabet == r"\mathrm" or node.text == ".":
            return node.text
        return "-" if node == tree.MINUS else ""
    is_word = isinstance(node, tree.Text) and node == tree.Text(node.text) and node.text.isalnum()
    return plain_text((node,)) if is_word else ""


def _grouped(body: Formula) -> Formula:
    """Braces around one ordinary sign, or around a size, change nothing."""
    is_plain = (
        len(body) == 1 and isinstance(body[0], Atom | tree.Text | tree.Sized) and role_of(body[0]) == "ord"
    )
    return body if is_plain else (Group(body),)


def _classed(body: Formula, role: Role) -> Formula:
    return _grouped(body) if role == "ord" else (Group(body, role, "display" if role == "op" else "never"),)


def _coloured(colour: str, body: Formula) -> Formula:
    row = Row()
    row.set_colour(colour)
    row.nodes += body
    return row.formula()


def _stacked(label: Formula, base: Formula, side: str) -> Formula:
    """As amsmath does it: an operator with limits, which keeps the class of its sign."""
    operator = Group(base, "op", "always")
    scripts = tree.Scripts(operator, above=label) if side == "over" else tree.Scripts(operator, below=label)
    role = role_of(base[0]) if len(base) == 1 else "ord"
    return (Group((scripts,), role if role in ("bin", "rel", "op") else "ord"),)


def _negated(body: Formula) -> Formula:
    if len(body) == 1 and isinstance(body[0], Atom):
        crossed = unicodedata.normalize("NFC", body[0].text + "\u0338")
        if crossed in COMMANDS:
            return (node_of(crossed),)
    return (Group((tree.Marked(r"\cancel", body),), "rel" if body and role_of(body[0]) == "rel" else "ord"),)


def _fraction_between(form: str, above: Formula, below: Formula) -> Formula:
    fraction = tree.Fraction(above, below, has_bar=form == "bar")
    return (tree.Fenced(form[0], (fraction,), form[1]),) if len(form) == 2 else (fraction,)


def _misplaced(token: Token) -> Fault:
    if token.text in ("}", r"\right", r"\end", r"\middle"):
        return Fault(f"the formula has an unmatched `{token.text}`", span=token.span)
    hints = {
        "&": r"close the braces and each `\left` before it; the sign itself is `\&`",
        "\\\\": r"close the braces and each `\left` before it, or put the lines in `\begin{aligned}`",
        "$": r"the sign itself is `\$`",
    }
    hint = hints.get(token.text, "it belongs at the start of a row" if kind_of(token.text) == "rule" else "")
    return Fault(f"`{token.text}` cannot stand here in a formula", *filter(None, [hint]), span=token.span)
