"""Engineering knowledge that any project may use. The core knows none of it."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

# Each function's module, imported only when a note calls it.
_FUNCTIONS = {
    "lever_rod_beam": ("lever_rod", "lever_rod_beam"),
    "precast_beam": ("precast.beam", "Beam"),
    "precast_column": ("precast.column", "Column"),
}


def library_function(name: str) -> Callable[..., Any] | None:
    if name not in _FUNCTIONS:
        return None
    module, attribute = _FUNCTIONS[name]
    function: Callable[..., Any] = getattr(import_module(f"{__name__}.{module}"), attribute)
    return function
