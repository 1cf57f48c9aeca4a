"""LaTeX's labels under the names that Markdown allows, and the references to them."""

from __future__ import annotations

import re
from dataclasses import replace

from reportgen.importing import tree
from reportgen.importing.losses import Lost
from reportgen.importing.tree import Block, Inline, Target, Text

_IN_FORMULA = re.compile(r"\\(label|ref|eqref)\s*\{([^{}]*)\}")
_KINDS = {tree.Heading: "sec", tree.Figure: "fig", tree.Table: "tbl"}


def link_references(blocks: list[Block]) -> None:
    targets: dict[str, Target] = {}

    def free_label(kind: str, anchor: str) -> str:
        name = "-".join(re.findall(r"\w+", re.sub(r"^[a-z]+:(?=\w)", "", anchor))) or "x"
        taken = {target.label for target in targets.values()}
        labels = (f"{kind}:{name}" + (f"_{count}" if count > 1 else "") for count in range(1, len(taken) + 2))
        return next(label for label in labels if label not in taken)

    is_counted = True
    for block in tree.walk(blocks):
        if isinstance(block, tree.Heading) and block.level == 1:
            is_counted = block.role in ("numbered", "appendix")
        if isinstance(block, tree.Heading | tree.Figure | tree.Table) and block.target.anchors:
            if isinstance(block, tree.Heading):
                has_number = is_counted and block.role in ("numbered", "appendix")
            else:
                has_number = block.caption is not None
            if has_number:
                block.target.label = free_label(_KINDS[type(block)], block.target.anchors[0])
                targets |= dict.fromkeys(block.target.anchors, block.target)
        elif isinstance(block, tree.Equation) and isinstance(block.formula, tree.Formula):
            for command, anchor in _IN_FORMULA.findall(block.formula.latex):
                if command == "label" and anchor not in targets:
                    targets[anchor] = Target(label=free_label("eq", anchor))

    def renamed(found: re.Match[str]) -> str:
        return f"\\{found[1]}{{{targets[found[2]].label}}}" if found[2] in targets else found[0]

    def linked(item: Inline) -> Inline:
        if isinstance(item, tree.Formula):
            return replace(item, latex=_IN_FORMULA.sub(renamed, item.latex))
        if isinstance(item, Text) and item.anchor:
            target = targets.get(item.anchor)
            return tree.Reference(target) if target else Lost("reference", source=item.anchor)
        return item

    for block in tree.walk(blocks):
        for run in tree.runs_of(block):
            run[:] = map(linked, run)
        if isinstance(block, tree.Equation) and isinstance(block.formula, tree.Formula):
            _set_label_apart(block, _IN_FORMULA.sub(renamed, block.formula.latex))


def _set_label_apart(equation: tree.Equation, latex: str) -> None:
    """In an `align` each label names its own row, and stays there."""
    labels = list(re.finditer(r"\\label\{(eq:[^{}]*)\}", latex))
    if len(labels) == 1 and not latex.startswith("\\begin"):
        equation.target.label, latex = labels[0][1], latex.replace(labels[0][0], "").strip()
    equation.formula = tree.Formula(latex)
