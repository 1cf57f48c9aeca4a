"""Engineering knowledge that any project may use. The core knows none of it."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

# Each function's module, imported only when a note calls it.
_FUNCTIONS = {"lever_rod_beam": "lever_rod"}


def library_function(name: str) -> Callable[..., Any] | None:
    return getattr(import_module(f"{__name__}.{_FUNCTIONS[name]}"), name) if name in _FUNCTIONS else None
