"""The drawing functions that a note may name: the stock ones, and its own if it is trusted."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable
from functools import cache

from reportgen.diagnostics import Fault, suggest
from reportgen.project.code import OwnCode, reason_of
from reportgen.project.load import Project
from reportgen.resources import FIGURES

_STOCK_MODULE = "reportgen_stock_figures"

DrawingFunction = Callable[..., object]


@cache
def stock_drawings() -> dict[str, DrawingFunction]:
    spec = importlib.util.spec_from_file_location(_STOCK_MODULE, FIGURES / "__init__.py")
    assert spec and spec.loader
    module = sys.modules[_STOCK_MODULE] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return {name: getattr(module, name) for name in module.__all__}


class Catalogue:
    def __init__(self, project: Project) -> None:
        self._own = OwnCode(project.files, "figures.py", project.allow_code)

    def find(self, name: str) -> DrawingFunction:
        known = stock_drawings() | self._own.functions
        if name not in known:
            raise Fault(f"there is no drawing `{name}`", self._own.hint or suggest(name, known))
        return known[name]

    def is_own(self, name: str) -> bool:
        return name in self._own.functions

    def fault_of(self, error: BaseException) -> Fault:
        hint = "docs/figures.md describes each drawing's arguments"
        return self._own.fault_of(error) or Fault(f"cannot draw this: {reason_of(error)}", hint)
