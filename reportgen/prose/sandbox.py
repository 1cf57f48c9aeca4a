"""What a note's Jinja may use, and how much. Jinja's own sandbox stops code, but not a text that explodes."""

from __future__ import annotations

import re
from collections.abc import Callable, ItemsView, Iterable, KeysView, Sized, ValuesView
from functools import wraps
from typing import Any

from jinja2 import nodes
from jinja2.runtime import Context, LoopContext
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.utils import Namespace
from jinja2.visitor import NodeTransformer

from reportgen.diagnostics import Fault

MOST_STEPS = 100_000
LONGEST_TEXT = 2_000_000
_LARGEST_NUMBER_BITS = 1000
# Making this many characters costs one step.
_STEP_LENGTH = 1000
_ITEM_LENGTH = 20

_FILTERS = """abs batch count d default dictsort first float format groupby int items join last length list map
    max min reject rejectattr replace reverse select selectattr sort string sum title trim unique""".split()
_METHODS = {
    str: ("split", "strip", "startswith", "endswith"),
    dict: ("items", "keys", "values", "get"),
    list: ("index", "count"),
    tuple: ("grouper", "list"),
}


class NoteNamespace(Namespace):
    def __repr__(self) -> str:
        # Its parts may hold one another many times over.
        return "namespace"


class _Metered(NodeTransformer):
    """Sends each loop's items, and each value that a template builds, through the environment."""

    def _through(self, name: str, node: nodes.Node) -> nodes.Expr:
        return nodes.Filter(node, name, [], [], None, None, lineno=node.lineno)

    def visit_For(self, node: nodes.For) -> nodes.Node:
        self.generic_visit(node)
        node.iter = self._through("_counted", node.iter)
        return node

    def visit_List(self, node: nodes.Expr) -> nodes.Node:
        self.generic_visit(node)
        return node if getattr(node, "ctx", "load") != "load" else self._through("_weighed", node)

    visit_Tuple = visit_Dict = visit_Concat = visit_List


class Sandbox(ImmutableSandboxedEnvironment):
    intercepted_binops = frozenset({"+", "*", "**", "%"})

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._steps = 0.0
        self.filters = {name: self._metered(name, self.filters[name]) for name in _FILTERS}
        self.filters |= {"_counted": self._counted, "_weighed": self._weighed}

    def _generate(self, source: nodes.Template, *more: Any, **named: Any) -> str:
        return super()._generate(_Metered().visit(source), *more, **named)

    def _spend(self, steps: float) -> None:
        self._steps += steps
        if self._steps > MOST_STEPS:
            hint = "look for loops inside loops, or a macro that calls itself"
            raise Fault(f"the note's loops, calls and includes take more than {MOST_STEPS} steps", hint)

    def _counted(self, items: Iterable[Any]) -> list[Any]:
        listed = list(items)
        self._spend(len(listed))
        return listed

    def _weighed(self, value: Any) -> Any:
        self._spend(_length_of(value) / _STEP_LENGTH)
        return value

    def _metered(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        skipped = hasattr(function, "jinja_pass_arg")

        @wraps(function)
        def apply(*arguments: Any, **keywords: Any) -> Any:
            value, *others = arguments[skipped:]
            if name == "replace":
                value = str(value)
            elif not isinstance(value, Sized) and name in ("join", "sum"):
                value = self._weighed(list(value))
            if name in ("join", "replace"):
                _refuse_long(
                    len(value) * max((len(str(item)) for item in (*others, *keywords.values())), default=0)
                )
            elif name == "format":
                _refuse_wide(str(value), [*others, *keywords.values()])
            elif name == "batch" and len(others) + len(keywords) > 1:
                _refuse_long(_ITEM_LENGTH * int(others[0] if others else keywords["linecount"]))
            self._spend(_ITEM_LENGTH / _STEP_LENGTH)
            return self._weighed(function(*arguments[:skipped], value, *others, **keywords))

        return apply

    def concat(self, parts: Iterable[str]) -> str:
        kept, length = [], 0
        for part in parts:
            kept.append(part)
            length += len(part)
            _refuse_long(length)
        self._spend(length / _STEP_LENGTH)
        return "".join(kept)

    def get_template(self, *arguments: Any, **keywords: Any) -> Any:
        self._spend(1)
        return super().get_template(*arguments, **keywords)

    def call(self, context: Context, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        self._spend(1)
        self._weighed([*arguments, *keywords.values()])
        if isinstance(function, LoopContext) and arguments:
            arguments = (self._counted(arguments[0]),)
        return self._weighed(super().call(context, function, *arguments, **keywords))

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        is_listed = any(isinstance(obj, kind) and attr in names for kind, names in _METHODS.items())
        is_open = isinstance(obj, LoopContext | Namespace) or type(obj).__name__ == "TemplateModule"
        return (is_listed or is_open) and super().is_safe_attribute(obj, attr, value)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        if isinstance(left, int) and isinstance(right, int):
            bits = left.bit_length() * right if operator == "**" else max(left, right, key=abs).bit_length()
            if bits > _LARGEST_NUMBER_BITS and abs(left) > 1:
                raise Fault("the result is too large to be a number")
        for items, count in ((left, right), (right, left)):
            if operator == "*" and isinstance(items, str | list | tuple) and hasattr(count, "__index__"):
                _refuse_long(_length_of(items) * int(count))
        if operator == "%" and isinstance(left, str):
            _refuse_wide(left, right)
        return self._weighed(super().call_binop(context, operator, left, right))


def _refuse_long(length: int) -> None:
    if length > LONGEST_TEXT:
        raise Fault(
            f"the text grows beyond {LONGEST_TEXT} characters", "look for a loop that repeats too much"
        )


def _refuse_wide(pattern: str, values: Any) -> None:
    if re.search(r"%(?:\([^%]*\))?[-+ #\d.]*?(?:\*|\d{3})", pattern):
        raise Fault("a width or a precision in a format is at most 99")
    _refuse_long(pattern.count("%") * (_length_of(values) + 100))


def _length_of(value: Any) -> int:
    """Roughly how long it is in print. A list that holds another twice counts it twice."""
    length, pending = 0, [value]
    while pending:
        item = pending.pop()
        if isinstance(item, str | range):
            length += len(item) * (1 if isinstance(item, str) else _ITEM_LENGTH)
        elif isinstance(item, dict | list | tuple | KeysView | ValuesView | ItemsView):
            length += _ITEM_LENGTH * len(item)
            pending += [*item, *item.values()] if isinstance(item, dict) else item
        _refuse_long(length)
    return length
