"""The drawing functions that a note may name: the stock ones, and its own if it is trusted."""

from __future__ import annotations

import importlib.util
import inspect
import sys
import traceback
import types
from collections.abc import Callable
from functools import cache, cached_property

from reportgen.diagnostics import Fault, Source, suggest
from reportgen.project.files import ProjectFiles
from reportgen.resources import FIGURES

OWN_FILE = "figures.py"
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
    def __init__(self, files: ProjectFiles, allow_code: bool) -> None:
        self._files = files
        self._has_own = files.exists(OWN_FILE)
        self._allow_code = allow_code

    def find(self, name: str) -> DrawingFunction:
        known = stock_drawings() | (self._own if self._has_own and self._allow_code else {})
        if name in known:
            return known[name]
        if self._has_own and not self._allow_code:
            hint = f"if it is in the project's {OWN_FILE} and you trust that code, build with `--allow-code`"
            raise Fault(f"`{name}` is not a stock drawing", hint)
        raise Fault(f"there is no drawing `{name}`", suggest(name, known))

    @cached_property
    def _own(self) -> dict[str, DrawingFunction]:
        source = self._files.read(OWN_FILE)
        module = sys.modules["reportgen_own_figures"] = types.ModuleType("reportgen_own_figures")
        try:
            exec(compile(source.text, OWN_FILE, "exec"), vars(module))
        except (Exception, SystemExit) as error:
            raise self.fault_of(error) from None
        functions = inspect.getmembers(module, inspect.isfunction)
        return {name: function for name, function in functions if function.__module__ == module.__name__}

    def fault_of(self, error: BaseException) -> Fault:
        """An exception of drawing code, at its line if that is the project's own."""
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == OWN_FILE
        ]
        if isinstance(error, SyntaxError):
            lines.append(error.lineno)
        reason = " ".join(str(getattr(error, "msg", error)).split())
        if not lines:
            return Fault(f"cannot draw this: {reason}", "docs/figures.md describes each drawing's arguments")
        source: Source = self._files.read(OWN_FILE)
        return Fault(f"{type(error).__name__}: {reason}", span=source.line_span(lines[-1] or 1))
