"""Times one tool on a generated note, in a fresh process: `formulas.py reportgen|handcalcs|build COUNT`.

A smaller note with other numbers runs first, so that imports are not counted.
"""

import os
import runpy
import sys
import tempfile
import time
from pathlib import Path

import psutil

from run import peak_of

INPUTS = {"q": (12, "kN/m"), "L": (6, "m"), "b": (200, "mm"), "h": (400, "mm")}
SHAPES = (
    "M_{n} = {k} * q * L**2 / 8",
    "W_{n} = {k} * b * h**2 / 6",
    "d_{n} = sqrt(b**2 + ({k} * h)**2)",
    "V_{n} = q * (L - {k} * h) / 2",
)


def formulas(count: int, start: float) -> list[str]:
    return [SHAPES[n % len(SHAPES)].format(n=n, k=f"{start + n / 10_000:.4f}") for n in range(count)]


def with_reportgen(folder: Path, lines: list[str], builds: bool) -> None:
    import reportgen

    given = [f"{name} = {number} {unit}" for name, (number, unit) in INPUTS.items()]
    blocks = [given, *(lines[i : i + 10] for i in range(0, len(lines), 10))]
    text = "".join(
        "Text.\n\n```calc\n" + "\n".join(block).replace("**", "^") + "\n```\n\n" for block in blocks
    )
    (folder / "note.md").write_text(text, encoding="utf-8")
    result = (
        reportgen.build(folder, out=folder / "out").calculation if builds else reportgen.calculate(folder)
    )
    assert sum(bool(step.substitution) for step in result.steps) == len(lines)


def with_handcalcs(folder: Path, lines: list[str]) -> None:
    """On bare floats, which is its quickest way."""
    head = f"from math import sqrt\nfrom handcalcs.decorator import handcalc\n@handcalc()\ndef note({', '.join(INPUTS)}):\n"
    (folder / "note.py").write_text(
        head + "".join(f"    {line}\n" for line in lines) + "    return locals()\n", encoding="utf-8"
    )
    latex, _ = runpy.run_path(str(folder / "note.py"))["note"](*(number for number, _ in INPUTS.values()))
    assert latex.count("&=") >= len(lines)


if __name__ == "__main__":
    tool, count = sys.argv[1], int(sys.argv[2])
    for lines in (formulas(8, 2), formulas(count, 1)):
        with tempfile.TemporaryDirectory() as name:
            os.environ["REPORTGEN_CACHE"] = str(Path(name, "cache"))
            start = time.perf_counter()
            with_handcalcs(Path(name), lines) if tool == "handcalcs" else with_reportgen(
                Path(name), lines, tool == "build"
            )
            seconds = time.perf_counter() - start
    print(seconds, *[peak_of(psutil.Process())] * (tool == "build"))
