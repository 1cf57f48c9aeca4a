"""What a drawing function is given, a stock one or one in a project's figures.py. See docs/figures.md."""

from reportgen.drawing.canvas import Canvas
from reportgen.drawing.measure import Measure
from reportgen.drawing.sheet.canvas import Sheet
from reportgen.drawing.sheet.view import View
from reportgen.drawing.sketch import Sketch

__all__ = ["Canvas", "Measure", "Sheet", "Sketch", "View"]
