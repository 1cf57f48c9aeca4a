"""Turns a project folder into an explanatory note. Only the names listed here are public."""

from reportgen.api import build, calculate
from reportgen.diagnostics import Diagnostic, ProjectError
from reportgen.results import Build, Calculation, Check, Step, Value

__all__ = [
    "Build",
    "Calculation",
    "Check",
    "Diagnostic",
    "ProjectError",
    "Step",
    "Value",
    "build",
    "calculate",
]
