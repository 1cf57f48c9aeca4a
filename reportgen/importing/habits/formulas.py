"""Formulas on lines of their own, and the numbers typed beside them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from reportgen.importing import tree
from reportgen.importing.losses import Lost
from reportgen.importing.tree import NUMBER, OBJECT, Block, Equation, Formula, Inline, Paragraph, Target

FORMULA_NUMBER = re.compile(rf"\s*\(\s*({NUMBER}[a-zа-я]?)\s*\)\s*")
_AFTER = re.compile(rf"\s*([.,;]?)(?:{FORMULA_NUMBER.pattern}|\s*)([.,;]?)\s*")
_UNIT = re.compile(rf"{OBJECT}\s*([^\W\d_](?:[^\W_]|[/·]){{0,11}})")
# Typed inside the formula, after Word's `#` or a wide gap.
_INNER_NUMBER = re.compile(
    rf"(?:\\#|\\q?quad|(?:\\ ){{2}})(?:\\#|\\q?quad|\\ |\s)*(?:\\left)?\(\s*({NUMBER})\s*(?:\\right)?\)(?:\\ |\s)*$"
)


def set_formulas_apart(blocks: list[Block]) -> list[Block]:
    result: list[Block] = []
    for block in blocks:
        last = result[-1] if result else None
        number = FORMULA_NUMBER.fullmatch(block.text) if isinstance(block, Paragraph) else None
        if number and isinstance(block, Paragraph) and isinstance(last, Equation) and not last.target.number:
            last.target = Target(number[1], [*last.target.anchors, *block.anchors])
        else:
            result += _split(block) if isinstance(block, Paragraph) and not block.level else [block]
    return result


def _split(paragraph: Paragraph) -> Iterator[Block]:
    content = _with_unit_inside(tree.stripped(paragraph.content), paragraph.align == "center")
    for position, item in enumerate(content):
        rest = content[position + 1 :]
        line = tree.plain(rest).partition("\n")[0]
        after = _AFTER.fullmatch(line)
        is_alone = not position and after and len(line) == len(tree.plain(rest)) and not paragraph.marker
        has_number = after and after[2]
        if isinstance(item, Formula):
            is_apart = item.is_display or is_alone
        else:
            is_formula = isinstance(item, Lost) and item.kind in ("formula", "old equation")
            is_apart = is_alone and bool(has_number or is_formula)
        if not is_apart or not isinstance(item, Formula | Lost | tree.Picture):
            continue
        if before := tree.stripped(content[:position]):
            yield replace(paragraph, content=before)
        yield _equation(item, after, paragraph.anchors)
        if rest := tree.stripped(tree.sliced(rest, after.end() if after else 0)):
            yield from _split(Paragraph(rest))
        return
    typed = re.fullmatch(
        rf"(?s)([^{OBJECT}]*=.*?)\s{{2,}}(\({NUMBER}\))", tree.plain(content).replace("\t", "  ")
    )
    yield replace(paragraph, align="center") if typed else paragraph


def _with_unit_inside(content: list[Inline], is_centred: bool) -> list[Inline]:
    """The unit of a result is often typed after the formula, as text."""
    found = _UNIT.match(tree.plain(content))
    after = found and _AFTER.fullmatch(tree.plain(content), found.end())
    if not (found and after and (is_centred or after[2]) and isinstance(formula := content[0], Formula)):
        return content
    texts = (item for item in tree.sliced(content, *found.span(1)) if isinstance(item, tree.Text))
    unit = "".join(
        f"^{{{item.text}}}" if "raised" in item.styles else f"\\text{{{item.text}}}" for item in texts
    )
    return [replace(formula, latex=f"{formula.latex}\\ {unit}"), *tree.sliced(content, found.end())]


def _equation(
    formula: Formula | Lost | tree.Picture, after: re.Match[str] | None, anchors: list[str]
) -> Equation:
    number, ending = (after[2] or "", after[1] or after[3]) if after else ("", "")
    if isinstance(formula, Formula) and not number and (inner := _INNER_NUMBER.search(formula.latex)):
        number, formula = inner[1], Formula(re.sub(r"(?:\\ |\s)+$", "", formula.latex[: inner.start()]))
    return Equation(formula, Target(number, anchors), ending)
