"""Reads the table of commands, `commands.txt`, and looks a row up from either side."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import cast, get_args

from reportgen.mathematics.tree import Atom, Limits, Node, Operator, Role, Space

SIGN_KINDS = frozenset(get_args(Role))
_OPERATORS: dict[str, tuple[Limits, bool]] = {
    "function": ("never", False),
    "limit": ("display", False),
    "integral": ("never", True),
    "large": ("display", True),
}
DELIMITERS = frozenset("()[]{}|‖/\\⟨⟩⌈⌉⌊⌋⟮⟯⟦⟧↑↓↕⇑⇓⇕")


@dataclass(frozen=True)
class Command:
    name: str
    kind: str
    value: str = ""
    latex: str = ""
    typst: str = ""
    word: str = ""

    @cached_property
    def node(self) -> Node | None:
        """What a command with no arguments stands for."""
        if self.kind in SIGN_KINDS:
            return Atom(self.value, cast(Role, self.kind))
        if self.kind in _OPERATORS:
            return Operator(self.value.replace(" ", "\u2009"), *_OPERATORS[self.kind])
        return Space(float(self.value)) if self.kind == "space" else None


def _read() -> dict[str, Command]:
    commands: dict[str, Command] = {}
    for line in Path(__file__).with_name("commands.txt").read_text(encoding="utf-8").split("\n"):
        if line and not line.startswith("#"):
            first, *cells = re.split("  +", line)
            names = first.split(" ")
            command = Command(names[0], *("" if cell == "-" else cell for cell in cells))
            commands |= dict.fromkeys(names, command)
    for command in list(commands.values()):
        if command.node and len(command.value) == 1 and not command.value.isascii():
            commands.setdefault(command.value, command)
    return commands


COMMANDS = _read()
# The way back, for writers.
COMMAND_OF = {node: command for command in COMMANDS.values() if (node := command.node)}
_BY_VALUE = {(command.kind, command.value): command for command in reversed(COMMANDS.values())}


def command_for(kind: str, value: str) -> Command:
    return _BY_VALUE[kind, value]


def node_of(name: str) -> Node:
    node = COMMANDS[name].node
    assert node
    return node


def kind_of(name: str) -> str:
    return COMMANDS[name].kind if name in COMMANDS else ""
