"""Tables drawn with text: pipe tables, and pandoc's simple, multiline and grid tables."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, takewhile

from markdown_it.rules_block import StateBlock

from reportgen.parse.markdown.lines import (
    add_blocks,
    add_paragraph,
    element,
    line_at,
    lines_from,
    starts_block,
)
from reportgen.parse.prose import MARK

_PIPE_RULE = re.compile(r"\s*\|?\s*:?[-–—]+:?\s*(?:[|+]\s*:?[-–—]+:?\s*)*\|?")
_BAR = re.compile(r"\\.|`[^`]+`|\[\[[^\[\]]+\]\]|\|")
_COLUMN_RULE = re.compile(r"\s*-{2,}(?: +-+)+")
_WHOLE_RULE = re.compile(r"\s*-{3,}")
_BORDER = re.compile(r"\s*\+(?:[-=:]+\+)+")
_FILLER = "\0"


@dataclass(frozen=True)
class _Cell:
    text: str
    align: str = ""
    columns: int = 1
    rows: int = 1


def _add_table(
    state: StateBlock,
    rows: Sequence[Sequence[_Cell]],
    head: int,
    typed: str,
    add: Callable[[StateBlock, str], None] = add_paragraph,
    overlong: str = "",
) -> None:
    with element(state, "table", typed=typed, overlong=overlong):
        for position, row in enumerate(rows):
            with element(state, "row", is_head=position < head):
                for cell in row:
                    with element(state, "cell", align=cell.align, columns=cell.columns, rows=cell.rows):
                        add(state, cell.text)


def _side(rule: str) -> str:
    if not rule.endswith(":"):
        return ""
    return "center" if rule.startswith(":") else "right"


def pipe_table(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    first = line_at(state, start)
    if "|" not in first or start + 1 >= end or state.sCount[start + 1] < state.blkIndent:
        return False
    rule = line_at(state, start + 1)
    is_heading = re.match(r"\s*(?:#+ |[-*+] |>|\d+[.)] )", first) and len(_split(first)) != len(_split(rule))
    if not _PIPE_RULE.fullmatch(rule) or re.match(r"\s*- |\s*-+$", rule) or is_heading:
        return False
    if is_silent:
        return True
    lines = [first]
    for number, line in enumerate(lines_from(state, start + 2, end), start + 2):
        if "|" not in line or (not line.lstrip().startswith("|") and starts_block(state, number, end)):
            break
        lines.append(line)
    sides = [_side(part) for part in _split(rule.replace("+", "|"))]
    count = max(len(sides), len(_split(first)))
    rows = [
        [
            _Cell(text, side)
            for text, side in zip([*texts, *[""] * count][:count], [*sides, *[""] * count], strict=False)
        ]
        for texts in map(_split, lines)
    ]
    overlong = next((line for line in lines if any(_split(line)[count:])), "")
    _add_table(state, rows, 1, first, overlong=overlong)
    state.line = start + len(lines) + 1
    return True


def _split(line: str) -> list[str]:
    text = line.strip()
    bars = [found.start() for found in _BAR.finditer(text) if found[0] == "|"]
    edges = [-1] if bars[:1] != [0] else []
    edges += bars if bars[-1:] == [len(text) - 1] else [*bars, len(text)]
    return [text[left + 1 : right].strip().replace("\\|", "|") for left, right in pairwise(edges)]


def _signs(state: StateBlock, line: str) -> list[str]:
    """One item for each column of the line as it was typed: a mark takes the room of what it stands for."""
    signs: list[str] = []
    held = ""
    for position, part in enumerate(re.split(f"({MARK.pattern.replace('(', '(?:')})", line.expandtabs(4))):
        width = state.env["width_of"](part) if position % 2 else len(part)
        if not width:
            held += part
            continue
        first, *rest = [part, *[_FILLER] * (width - 1)] if position % 2 else list(part)
        signs, held = [*signs, held + first, *rest], ""
    return signs


def _text(signs: Sequence[str]) -> str:
    return "".join(signs).replace(_FILLER, "")


def dashed_table(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    opening = [line_at(state, number) for number in range(start, min(start + 2, end))]
    if not (any(map(_COLUMN_RULE.fullmatch, opening)) or _WHOLE_RULE.fullmatch(opening[0])):
        return False
    first_block = list(takewhile(bool, lines_from(state, start, end)))
    at = next((i for i, line in enumerate(first_block) if _COLUMN_RULE.fullmatch(line)), None)
    if at is None or at + 1 == len(first_block):
        return False
    is_framed = at == 0 or _is_rule(first_block[0])
    lines = list(lines_from(state, start, end)) if is_framed else first_block
    close = _closing_rule(lines, at + 1)
    if is_framed and close is None:
        return False
    if is_silent:
        return True
    head, body = lines[int(is_framed) : at], lines[at + 1 : close or len(first_block)]
    if not all(body) or (is_framed and head and _is_one_row(body, lines[at])):
        groups = [list(group) for is_filled, group in groupby(body, bool) if is_filled]
    else:
        groups = [[line] for line in body]
    extents = [found.span() for found in re.finditer("-+", lines[at])]
    sides = [_flush_side(_signs(state, (head or body)[0]), extent) for extent in extents]
    rows = [
        [
            _Cell("\n".join(filter(None, texts)), side)
            for texts, side in zip(
                zip(*(_by_columns(state, line, extents) for line in group), strict=True), sides, strict=True
            )
        ]
        for group in ([head] if head else []) + groups
    ]
    _add_table(state, rows, int(bool(head)), (head or body)[0])
    state.line = start + (close + 1 if close else len(first_block))
    return True


def _is_rule(line: str) -> bool:
    return bool(_WHOLE_RULE.fullmatch(line) or _COLUMN_RULE.fullmatch(line))


def _closing_rule(lines: list[str], start: int) -> int | None:
    for position in range(start + 1, len(lines)):
        if _is_rule(lines[position]):
            return position
        if lines[position].startswith("# "):
            break
    return None


def _is_one_row(body: list[str], rule: str) -> bool:
    """With no blank line between them, lines are rows of their own if each fills the first column."""
    first_column = len(rule) - len(rule.lstrip().lstrip("-"))
    return not all(line[:first_column].strip() for line in body)


def _by_columns(state: StateBlock, line: str, extents: list[tuple[int, int]]) -> list[str]:
    """A quoted value has moved what follows it, so wide gaps count for more than places do."""
    parts = re.split(r"\s{2,}", line.strip())
    if len(parts) == len(extents):
        return parts
    signs = _signs(state, line)
    cells: list[list[str]] = [[] for _ in extents]
    for word in re.finditer(r"\S+", "".join(sign[-1] for sign in signs)):
        middle = (word.start() + word.end()) / 2
        column = max((i for i, (left, _) in enumerate(extents) if left <= middle), default=0)
        cells[column].append(_text(signs[word.start() : word.end()]))
    return [" ".join(words) for words in cells]


def _flush_side(signs: list[str], extent: tuple[int, int]) -> str:
    text = "".join(sign[-1] for sign in signs[slice(*extent)]).ljust(extent[1] - extent[0])
    if not text.strip() or text[0] != " ":
        return ""
    return "center" if text[-1] == " " else "right"


def grid_table(state: StateBlock, start: int, end: int, is_silent: bool) -> bool:
    if not _BORDER.fullmatch(line_at(state, start)):
        return False
    lines = list(
        takewhile(lambda line: line[:1] in ("+", "|"), map(str.strip, lines_from(state, start, end)))
    )
    if len(lines) < 3 or is_silent:
        return len(lines) >= 3
    edges = sorted(
        {i for line in lines if _BORDER.fullmatch(line) for i, sign in enumerate(line) if sign == "+"}
    )
    cut = [_cut(_signs(state, line), edges) for line in lines]
    borders = [i for i, line in enumerate(cut) if any(map(line.is_border, range(len(edges) - 1)))]
    if borders[-1] != len(lines) - 1:
        borders.append(len(lines))
    head = next(
        (row for row, at in enumerate(borders[:-1]) if "=" in lines[at] and _BORDER.fullmatch(lines[at])), 0
    )
    sides = [_side(part) for part in cut[borders[head]].parts]
    _add_table(state, list(_grid_rows(cut, borders, sides)), head, lines[1], add_blocks)
    state.line = start + len(lines)
    return True


@dataclass(frozen=True)
class _CutLine:
    parts: list[str]  # one for each column
    joints: list[str]  # the sign at the left edge of each

    def is_border(self, column: int) -> bool:
        return self.joints[column] in "+-=" and bool(re.fullmatch("[-=:]+", self.parts[column]))

    def text(self, columns: range) -> str:
        joined = "".join(self.joints[column] + self.parts[column] for column in columns)
        return joined.removeprefix(self.joints[columns.start]).rstrip()


def _cut(signs: list[str], edges: list[int]) -> _CutLine:
    bars = [i for i, sign in enumerate(signs) if sign == "|" and signs[i - 1] != "\\"]
    if len(bars) == len(edges):
        edges = bars
    elif len(signs) != edges[-1] + 1:
        # A value has moved the bars, so each edge goes to a bar that is near it.
        near = [min(bars, key=lambda bar: abs(bar - edge), default=edge) for edge in edges]
        edges = [
            bar if edge == min(edges, key=lambda other: abs(bar - other)) else edge
            for edge, bar in zip(edges, near, strict=True)
        ]
        edges[-1] = len(signs) - 1 if signs[-1] == "|" else len(signs)
    return _CutLine(
        [_text(signs[left + 1 : right]) for left, right in pairwise(edges)],
        [_text(signs[left : left + 1]) for left in edges[:-1]],
    )


def _grid_rows(lines: list[_CutLine], borders: list[int], sides: list[str]) -> Iterator[list[_Cell]]:
    taken: set[tuple[int, int]] = set()
    count, last = len(sides), len(borders) - 1
    for row in range(last):
        cells = []
        first_line = lines[min(borders[row] + 1, len(lines) - 1)]
        for column in range(count):
            if (row, column) not in taken:
                right = next(
                    (i for i in range(column + 1, count) if first_line.joints[i] in ("|", "+")), count
                )
                below = next((i for i in range(row + 1, last) if lines[borders[i]].is_border(column)), last)
                taken |= {(r, c) for r in range(row, below) for c in range(column, right)}
                texts = (line.text(range(column, right)) for line in lines[borders[row] + 1 : borders[below]])
                cells.append(_Cell("\n".join(texts), sides[column], right - column, below - row))
        yield cells
