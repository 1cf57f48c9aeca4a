"""Reads the text inside a formula: the argument of `\\text` and its like."""

from __future__ import annotations

import unicodedata
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Protocol

from reportgen.diagnostics import Fault
from reportgen.mathematics import tree
from reportgen.mathematics.commands import COMMANDS, SIGN_KINDS
from reportgen.mathematics.tokens import Stream, Token, lacking_argument
from reportgen.mathematics.tree import Formula, Node, Text

_ACCENTS = {"\\'": "\u0301", "\\`": "\u0300", '\\"': "\u0308", "\\^": "\u0302", "\\~": "\u0303"}
_SIGNS_OF_TEXT = frozenset("%#&$_{}°§¶©®…£‰")
_SPACES = {"~": "\u00a0", r"\space": " "}


class Mathematics(Protocol):
    """What the parser of formulas does for the text inside them."""

    def nested(self) -> AbstractContextManager[None]: ...
    def item(self, is_alone: bool = False) -> Formula: ...
    def closed_row(self, opener: Token, closer: str) -> Formula: ...
    def script(self, sign: Token) -> Formula: ...


class TextReader:
    def __init__(self, stream: Stream, mathematics: Mathematics) -> None:
        self._stream = stream
        self._mathematics = mathematics

    def read(self, command: Token, around: Text | None = None) -> Formula:
        """The argument of a command that also says which face it is in."""
        alphabet = COMMANDS[command.text].value
        nodes = self.words(command, _in_face(around or Text(""), alphabet))
        # The text font has no sans-serif face, and the mathematics font has one only for Latin letters.
        word = nodes[0].text if len(nodes) == 1 and isinstance(nodes[0], Text) else ""
        if alphabet == r"\mathsf" and word.isascii() and word.isalpha():
            return tuple(tree.Atom(letter, alphabet=alphabet) for letter in word)
        return nodes

    def words(self, owner: Token, face: Text | None = None) -> Formula:
        """`face` is an empty text in the face to use."""
        stream = self._stream
        if not stream.takes("{"):
            stream.push([*stream.argument(owner), Token("}")])
        face, nodes = face or Text(""), list[Node]()
        with self._mathematics.nested():
            while (token := stream.peek()).text != "}":
                command = COMMANDS.get(token.text)
                if command and command.kind == "switch":
                    face = _in_face(face, command.value)
                    stream.take()
                    stream.skip_spaces()
                elif token.text in ("^", "_") and (token.text == "^" or _opens_index(stream.upcoming(1))):
                    script = self._mathematics.script(stream.take())
                    base = () if not nodes or isinstance(nodes[-1], tree.Space) else (nodes.pop(),)
                    nodes += (
                        tree.scripted(base, above=script)
                        if token.text == "^"
                        else tree.scripted(base, script)
                    )
                else:
                    for node in self._piece(token, face, owner):
                        _append(nodes, node)
            stream.take()
        return tuple(nodes)

    def _piece(self, token: Token, face: Text, owner: Token) -> Formula:
        stream, text = self._stream, token.text
        if token.value is not None:
            stream.take()
            return token.value
        if not text:
            raise Fault("the formula lacks a closing `}`", span=owner.span)
        if text == "{":
            return self.words(token, face)
        if text == "$":
            return (tree.Group(self._mathematics.closed_row(stream.take(), "$")),)
        command = COMMANDS.get(text)
        if command and command.kind == "text":
            return self.read(stream.take(), face)
        letters = self._letters(token)
        if letters is None:
            return self._mathematics.item()
        return (replace(face, text=letters, span=token.span),)

    def _letters(self, token: Token) -> str | None:
        """Take the next token if it is plain text."""
        stream, text = self._stream, token.text
        if text in _ACCENTS:
            letter = stream.word(stream.take())
            if len(letter) != 1 or not letter.isalpha():
                raise lacking_argument(token)
            return unicodedata.normalize("NFC", letter + _ACCENTS[text])
        if text in _SPACES or not token.is_command:
            stream.take()
            dashes = 1
            while text == "-" and dashes < 3 and stream.upcoming() == "-":
                stream.take()
                dashes += 1
            return "-–—"[dashes - 1] if text == "-" else _SPACES.get(text, text)
        command = COMMANDS.get(r"\ldots" if text == r"\dots" else text)
        if command and (
            command.kind == "letter" or (command.kind in SIGN_KINDS and command.value in _SIGNS_OF_TEXT)
        ):
            stream.take()
            if text[-1].isalpha():
                stream.skip_spaces()
            return command.value
        return None


def _opens_index(text: str) -> bool:
    """`CO_2` has an index, but `max_iter` is a word."""
    return text == "{" or text.isdigit()


def _in_face(face: Text, alphabet: str) -> Text:
    if alphabet == r"\mathrm":
        return Text("")
    return Text(
        "",
        face.is_italic or alphabet == r"\mathit",
        face.is_bold or alphabet == r"\mathbf",
        face.is_code or alphabet == r"\mathtt",
    )


def _append(nodes: list[Node], node: Node) -> None:
    last = nodes[-1] if nodes else None
    if isinstance(node, Text) and isinstance(last, Text) and replace(last, text=node.text) == node:
        is_one_place = last.span.source is node.span.source and last.span.start <= node.span.start
        nodes[-1] = replace(
            last, text=last.text + node.text, span=last.span.to(node.span) if is_one_place else last.span
        )
    else:
        nodes.append(node)
