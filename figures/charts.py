"""Plots of functions and arrays. The first drawing of a chart fixes its units."""

import numpy as np
from numpy.typing import NDArray

from reportgen.drawing import Canvas, Measure

from .common import LIGHT, choice

_OFFSETS = {"above": (0, 7), "below": (0, -7), "left": (-7, 0), "right": (7, 0)}


def _axis_title(name: str, measure: Measure) -> str:
    return ", ".join(filter(None, (name, measure.unit)))


def _coordinates(canvas: Canvas, x: Measure, y: Measure) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    if "units" not in canvas.shared:
        canvas.shared["units"] = (x, y)
        axes(canvas, *canvas.shared.get("titles", ()))
    first_x, first_y = canvas.shared["units"]
    xs, ys = x.to(first_x).numbers, y.to(first_y).numbers
    if len(xs) != len(ys):
        raise ValueError(f"there are {len(xs)} values of x and {len(ys)} of y")
    return xs, ys


def axes(canvas: Canvas, x: str = "", y: str = "") -> None:
    canvas.shared["titles"] = (x, y)
    if "units" in canvas.shared:
        first_x, first_y = canvas.shared["units"]
        canvas.chart.set_xlabel(_axis_title(x or first_x.symbol, first_x))
        canvas.chart.set_ylabel(_axis_title(y or first_y.symbol, first_y))


def plot(canvas: Canvas, x: Measure, y: Measure, markers: bool = False, label: str = "") -> None:
    xs, ys = _coordinates(canvas, x, y)
    canvas.chart.plot(xs, ys, marker="o" if markers else "", markersize=3.5, label=label)
    if label:
        canvas.chart.legend()
    # A curve that starts from zero starts from the axis.
    if ys.min() == 0:
        canvas.chart.lines[-1].sticky_edges.y.append(0)


def point(canvas: Canvas, x: Measure, y: Measure, side: str = "above", label: str = "") -> None:
    xs, ys = _coordinates(canvas, x, y)
    chart = canvas.chart
    style = {"color": "black", "markerfacecolor": "white", "clip_on": False, "zorder": 5}
    chart.plot(xs, ys, marker="o", linestyle="none", **style)  # type: ignore[arg-type]
    dx, dy = _OFFSETS[choice(side, *_OFFSETS)]
    left, right = chart.get_xlim()
    for each_x, each_y in zip(xs, ys, strict=True) if label else ():
        # Near an edge the label turns inwards.
        share = (each_x - left) / (right - left)
        across = "right" if dx < 0 or share > 0.8 else "left" if dx > 0 or share < 0.2 else "center"
        chart.annotate(
            label,
            (each_x, each_y),
            xytext=(dx or {"right": -3, "left": 3, "center": 0}[across], dy),
            textcoords="offset points",
            ha=across,
            va="bottom" if dy > 0 else "top" if dy < 0 else "center",
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5},
            zorder=1.9,
        )


def bar_chart(canvas: Canvas, names: list[str], values: Measure, label: str = "") -> None:
    chart = canvas.chart
    if isinstance(names, str) or len(names) != len(values.items):
        raise ValueError("each value needs a name")
    box = chart.get_position()
    chart.set_position((box.x0, box.y0, box.width * 0.8, box.height * min(len(names) / 6, 2)))
    bars = chart.barh(range(len(names)), values.numbers, height=0.6, color=LIGHT, edgecolor="black")
    chart.bar_label(bars, [item.digits for item in values.items], padding=4)
    chart.set_yticks(range(len(names)), [canvas.word(name) for name in names])
    chart.set_xlabel(_axis_title(label or values.symbol, values))
    chart.margins(x=0.15)
    chart.invert_yaxis()
    chart.grid(axis="y", visible=False)
