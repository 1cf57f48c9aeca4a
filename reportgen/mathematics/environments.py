"""The environments of a formula, each as one of a few kinds of grid."""

from __future__ import annotations

from dataclasses import dataclass

from reportgen.mathematics.tree import Style


@dataclass(frozen=True)
class GridKind:
    """How a grid is set: the size of its cells, and the gaps between them in mu."""

    style: Style
    column_gap: float
    row_gap: float
    pairs_columns: bool = (
        False  # the gap stands only between pairs, and the second of a pair may open with a sign
    )


GRIDS = {
    "matrix": GridKind("text", 15, 8),
    "smallmatrix": GridKind("script", 8, 3),
    "subarray": GridKind("script", 0, 1),
    "array": GridKind("text", 15, 8),
    "cases": GridKind("text", 18, 9),
    "dcases": GridKind("display", 18, 9),
    "aligned": GridKind("display", 36, 10, pairs_columns=True),
    "alignedat": GridKind("display", 0, 10, pairs_columns=True),
    "gathered": GridKind("display", 18, 10),
}


@dataclass(frozen=True)
class Environment:
    grid: str  # empty if it only holds a formula
    columns: str = "c"
    left: str = ""
    right: str = ""
    argument: str = ""  # "columns", or "count" for one that says nothing new
    numbers_rows: bool = False


_FENCES = {"": ("", ""), "p": ("(", ")"), "b": ("[", "]"), "B": ("{", "}"), "v": ("|", "|"), "V": ("‖", "‖")}
# Any of them may have a star.
ENVIRONMENTS = {
    **{
        f"{p}{kind}": Environment(kind, "c", *fences)
        for p, fences in _FENCES.items()
        for kind in ("matrix", "smallmatrix")
    },
    "array": Environment("array", argument="columns"),
    "subarray": Environment("subarray", argument="columns"),
    "cases": Environment("cases", "l", "{"),
    "dcases": Environment("dcases", "l", "{"),
    "rcases": Environment("cases", "l", right="}"),
    "drcases": Environment("dcases", "l", right="}"),
    "aligned": Environment("aligned", "rl"),
    "split": Environment("aligned", "rl"),
    "alignedat": Environment("alignedat", "rl", argument="count"),
    "gathered": Environment("gathered"),
    "multline": Environment("gathered"),
    "multlined": Environment("gathered"),
    "align": Environment("aligned", "rl", numbers_rows=True),
    "flalign": Environment("aligned", "rl", numbers_rows=True),
    "eqnarray": Environment("aligned", "rl", numbers_rows=True),
    "alignat": Environment("alignedat", "rl", argument="count", numbers_rows=True),
    "gather": Environment("gathered", numbers_rows=True),
    "equation": Environment(""),
    "displaymath": Environment(""),
    "math": Environment(""),
    "subequations": Environment(""),
}
