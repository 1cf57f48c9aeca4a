"""Sizes and marks that the stock drawings share, so that they line up in one figure."""

from reportgen.drawing import Measure, Sketch

SECTION_SIZE = 50
SPAN_LENGTH = 120
DIMENSION_GAP = 9
LIGHT = "0.88"


def millimetres(size: Measure) -> float:
    number = size.to("mm").number
    if number <= 0:
        raise ValueError(f"a size must be positive, not {size}")
    return number


def figures(size: Measure) -> str:
    """A dimension's number: in millimetres and with no unit, as on a drawing."""
    return size.to("mm").digits


def choice(word: str, *allowed: str) -> str:
    if word not in allowed:
        raise ValueError(f"`{word}` is not one of {', '.join(allowed)}")
    return word


def title(sketch: Sketch, x: float, y: float, label: str) -> None:
    if label:
        sketch.text((x, y), label, "above")


def ground(sketch: Sketch, start: tuple[float, float], end: tuple[float, float]) -> None:
    """A fixed surface, hatched on the right of the way from start to end."""
    sketch.line(start, end, thick=True)
    (x_1, y_1), (x_2, y_2) = start, end
    length = abs(x_2 - x_1) + abs(y_2 - y_1)
    along_x, along_y = (x_2 - x_1) / length, (y_2 - y_1) / length
    count = max(round(length / 1.8), 1)
    for step in range(1, count + 1):
        x, y = x_1 + (x_2 - x_1) * step / count, y_1 + (y_2 - y_1) * step / count
        sketch.line((x, y), (x + 1.8 * (along_y - along_x), y - 1.8 * (along_x + along_y)))
