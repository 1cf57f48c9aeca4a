"""Names and what they stand for."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from reportgen.diagnostics import NOWHERE, AlreadyReported, Fault, Span, spelt_as, suggest
from reportgen.parse import tree
from reportgen.units.spelling import is_unit_word
from reportgen.values.collections import Value
from reportgen.values.scalars import Quantity

if TYPE_CHECKING:
    from reportgen.evaluate.records import Fact


@dataclass(frozen=True)
class Words:
    """Prose written inside a calculation, with the names it may quote."""

    span: Span
    scope: Scope


@dataclass(eq=False)
class Binding:
    name: str
    content: Value | None  # None for a function, and for a value whose line failed
    span: Span = NOWHERE
    description: Words | str | None = None
    symbol: str | None = None
    qualified: str = ""
    row_label: Words | None = None  # for a named cell of a table
    is_input: bool = False  # supplied, or a default that is no formula
    facts: tuple[Fact, ...] = ()  # for a named condition, the comparisons that decided it

    @property
    def value(self) -> Value:
        if self.content is None:
            raise AlreadyReported
        return self.content


@dataclass(frozen=True)
class Function:
    binding: Binding
    definition: tree.Definition
    scope: Scope


PI = Binding("pi", Quantity(math.pi))


@dataclass(eq=False)
class Scope:
    """A named part of a note, a trial pass over a block, or the frame of one function call."""

    parent: Scope | None = None
    prefix: str = ""
    is_trial: bool = False
    is_choice: bool = False
    is_frame: bool = False
    values: dict[str, Binding] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)
    parts: dict[str, Scope] = field(default_factory=dict)
    skipped: dict[str, Span] = field(default_factory=dict)  # names of the branches not taken

    def chain(self) -> Iterator[Scope]:
        scope: Scope | None = self
        while scope is not None:
            yield scope
            scope = scope.parent

    def find(self, name: str) -> Binding | None:
        scope: Scope | None = self
        while scope is not None:
            if name in scope.values:
                return scope.values[name]
            scope = scope.parent
        return PI if name in ("pi", "π") else None

    def find_alike(self, name: str) -> Binding | None:
        """As `find`, or else the name that looks the same with its letters from the other alphabet."""
        alike = (scope.values.get(spelt_as(name, scope.values)) for scope in self.chain())
        return self.find(name) or next(filter(None, alike), None)

    def find_function(self, name: str) -> Function | None:
        return next((scope.functions[name] for scope in self.chain() if name in scope.functions), None)

    def find_part(self, name: str) -> Scope | None:
        return next((scope.parts[name] for scope in self.chain() if name in scope.parts), None)

    def require(self, name: str) -> Binding:
        binding = self.find(name) or self.find_alike(name)
        if binding is None:
            raise self.unknown(name)
        return binding

    def unknown(self, name: str) -> Fault:
        if self.find_function(name):
            return Fault(f"`{name}` is a function", f"give it its arguments: `{name}(x)`")
        if self.find_part(name):
            return Fault(f"`{name}` is a scope", f"name a value in it: `{name}.x`")
        for branch in (scope.skipped[name] for scope in self.chain() if name in scope.skipped):
            hint = f"it is defined only in the branch at {branch.place}, which these inputs do not take"
            return Fault(f"unknown name `{name}`", hint)
        known = [known for scope in self.chain() for known in scope.values]
        hints = [suggest(name, known, f"define it on an earlier line: `{name} = ...`")]
        if is_unit_word(name):
            hints.append(f"a unit stands straight after a number, as in `1 {name}`")
        return Fault(f"unknown name `{name}`", *hints)

    def named_by(self, expr: tree.Expr) -> Binding | None:
        """The binding that `d` or `beam.d` refers to; None for any other expression."""
        if isinstance(expr, tree.Name):
            return self.require(expr.name)
        part = self._part_named_by(expr.owner) if isinstance(expr, tree.Member) else None
        if part is None or not isinstance(expr, tree.Member):
            return None
        return part.own(expr.name)

    def own(self, name: str) -> Binding:
        name = spelt_as(name, self.values)
        if name not in self.values:
            hint = suggest(name, self.values, "it is not defined there")
            raise Fault(f"unknown name `{self.prefix}{name}`", hint)
        return self.values[name]

    def _part_named_by(self, expr: tree.Expr) -> Scope | None:
        if isinstance(expr, tree.Name):
            return None if self.find(expr.name) else self.find_part(expr.name)
        if isinstance(expr, tree.Member) and (outer := self._part_named_by(expr.owner)):
            return outer.parts.get(expr.name)
        return None

    def peers(self) -> Iterator[Scope]:
        """The scopes that share this one's names: a trial pass is part of the scope around it."""
        for scope in self.chain():
            yield scope
            if not scope.is_trial:
                return

    def refuse_taken(self, name: tree.Name) -> None:
        if name.name in ("pi", "π"):
            raise Fault("`pi` is a constant", "choose another name", span=name.span)
        for scope in self.peers():
            if name.name in scope.values:
                raise taken(name, scope.values[name.name].span)
            if name.name in scope.parts:
                raise Fault(f"`{name.name}` already names a scope", "choose another name", span=name.span)

    def define(self, binding: Binding) -> Binding:
        binding.qualified = self.prefix + binding.name
        self.values[binding.name] = binding
        return binding

    def part(self, name: str) -> Scope:
        """Open a named part, or return to it."""
        if name in self.values:
            raise Fault(f"`{name}` already names a value", "choose another name for the scope")
        return self.parts.setdefault(name, Scope(self, f"{self.prefix}{name}."))

    def trial(self, is_choice: bool = False) -> Scope:
        return Scope(self, self.prefix, is_trial=True, is_choice=is_choice)

    def adopt(self, trial: Scope) -> None:
        self.values |= trial.values
        self.functions |= trial.functions
        self.parts |= trial.parts

    def frame(self, values: dict[str, Value]) -> Scope:
        bindings = {name: Binding(name, value) for name, value in values.items()}
        return Scope(self, self.prefix, is_frame=True, values=bindings)

    def bindings(self) -> Iterator[Binding]:
        yield from self.values.values()
        for part in self.parts.values():
            yield from part.bindings()


def taken(name: tree.Name, first: Span) -> Fault:
    where = "by an earlier pass over this line" if first == name.span else f"at {first.place}"
    hint = "a name is given once: choose another, or put the repeated part in a `scope`"
    return Fault(f"`{name.name}` is already defined {where}", hint, span=name.span)
