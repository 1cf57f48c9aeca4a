"""What a drawing function is given, a stock one or one in a project's figures.py. See docs/figures.md."""

from reportgen.drawing.canvas import Canvas
from reportgen.drawing.measure import Measure
from reportgen.drawing.sketch import Sketch

__all__ = ["Canvas", "Measure", "Sketch"]
