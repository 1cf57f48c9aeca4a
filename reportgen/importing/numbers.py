"""Decides which of the author's numbers give way to ours, and makes the mentions of them live.

A number that the text mentions in plain words must come out as it was typed.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from reportgen.importing import tree
from reportgen.importing.draft import Draft
from reportgen.importing.habits.captions import FIGURE_WORD, TABLE_WORD
from reportgen.importing.tree import NUMBER, Block, Equation, Figure, Heading, Inline, Table, Target, Text
from reportgen.project.locale import load_locale

_MORE = rf"(?:\s*(?:[,–—]|і|й|та|и|and)\s*{NUMBER}(?!\d|,\d))*"
_MENTIONS = {
    "fig": re.compile(rf"\b(?i:{FIGURE_WORD})\.?\s*№?\s*({NUMBER}{_MORE})"),
    "tbl": re.compile(rf"\b(?i:{TABLE_WORD})\.?\s*№?\s*({NUMBER}{_MORE})"),
    "eq": re.compile(
        rf"(?i:формул|рівнян|вираз|залежн|умов|нерівн|уравнен|formula|equation|eq\b)\w*\.?\s*((?:\({NUMBER}\)[\s,–—-]*(?:і|й|та|and)?\s*)+)"
    ),
}
# «табл. 3 ДБН В.2.6-98», «табл. 3 [2]» and «[2, табл. 3]» are another document's.
_FOREIGN_AFTER = re.compile(
    r"[\s,]*(?:\[|[^\[\]]{0,20}\]|(?:з |of |in )?(?:ДБН|ДСТУ|ГОСТ|СНиП|СНіП|EN|ISO)\b)"
)
_WORDS = {"fig": "figures", "tbl": "tables", "eq": "formulas"}


@dataclass(frozen=True)
class _Numbered:
    kind: str
    target: Target
    chapter: str
    is_in_appendix: bool
    can_be_cited: bool


def settle_numbers(blocks: list[Block], draft: Draft) -> dict[str, object]:
    """The settings that keep the author's way of numbering."""
    items = list(_numbered(blocks, draft.marks.language))
    anchored = {anchor: item for item in items if item.can_be_cited for anchor in item.target.anchors}
    runs = [run for block in tree.walk(blocks) for run in tree.runs_of(block)]
    for run in runs:
        run[:] = [new for item in tree.merged(run) for new in _live(item, anchored)]
    typed = [item.target.number for item in items if item.kind != "sec" and item.target.number]
    is_continuous = sum(map(str.isdigit, typed)) * 2 > len(typed)
    settings: dict[str, object] = {}
    for kind in _MENTIONS:
        own = [item for item in items if item.kind == kind]
        if kind == "eq":
            settings |= _settle_formulas(own, runs, is_continuous)
        elif not _come_out_the_same(own, is_continuous):
            if any(_MENTIONS[kind].search(tree.plain(run)) for run in runs):
                _keep(own)
            else:
                draft.say(f"The {_WORDS[kind]} are numbered anew, and some numbers have changed.")
        if kind != "eq":
            _link_mentions(own, runs)
    _label(items, runs)
    if layout := _layout(blocks, is_continuous):
        settings["layout"] = layout
    return settings


def _numbered(blocks: list[Block], language: str) -> Iterator[_Numbered]:
    """As the build will count. Headings keep their own numbers unless all come out the same."""
    counts, chapter, is_appendix, is_counted = [0] * 6, "", False, True
    letters = iter(load_locale(language).letters)
    headings: list[tuple[Heading, str]] = []
    for block in tree.walk(blocks):
        if isinstance(block, Heading):
            if block.level == 1:
                is_counted = block.role in ("numbered", "appendix")
                is_appendix = block.role == "appendix"
            ours = ""
            if block.role == "appendix":
                ours = chapter = next(letters, "")
                counts[1:] = [0] * 5
            elif block.role == "numbered" and is_counted:
                counts[block.level - 1 :] = [counts[block.level - 1] + 1] + [0] * (6 - block.level)
                chapter = chapter if is_appendix else str(counts[0] or "")
                ours = ".".join(filter(None, [chapter, *(str(n or "") for n in counts[1 : block.level])]))
            headings.append((block, ours))
            yield _Numbered("sec", block.target, chapter, is_appendix, bool(ours))
        elif isinstance(block, Table | Figure) and block.caption is not None:
            yield _Numbered(
                "tbl" if isinstance(block, Table) else "fig", block.target, chapter, is_appendix, True
            )
        elif isinstance(block, Equation):
            yield _Numbered("eq", block.target, chapter, is_appendix, isinstance(block.formula, tree.Formula))
    if any(heading.target.number not in ("", ours) for heading, ours in headings):
        for heading, _ in headings:
            heading.target.keeps_number = heading.role == "numbered" and heading.target.number[:1].isalnum()


def _come_out_the_same(items: list[_Numbered], is_continuous: bool) -> bool:
    counts: Counter[str] = Counter()
    for item in items:
        prefix = f"{item.chapter}." if item.chapter and (item.is_in_appendix or not is_continuous) else ""
        counts[prefix] += 1
        if item.target.number not in ("", f"{prefix}{counts[prefix]}"):
            return False
    return True


def _keep(items: list[_Numbered]) -> None:
    for item in items:
        item.target.keeps_number = bool(item.target.number)


def _settle_formulas(
    items: list[_Numbered], runs: list[list[Inline]], is_continuous: bool
) -> dict[str, object]:
    """We number a formula only if it is cited, so one that is not needs its tag."""
    _link_mentions(items, runs)
    cited = {inline.target for run in runs for inline in run if isinstance(inline, tree.Reference)}
    numbered = [item for item in items if item.target.number]
    if (
        numbered
        and all(item.can_be_cited for item in numbered)
        and _come_out_the_same(numbered, is_continuous)
    ):
        if all(item.target in cited for item in numbered):
            return {}
        if len(numbered) == len(items):
            return {"number_formulas": "all"}
    _keep(numbered)
    return {}


def _live(item: Inline, anchored: dict[str, _Numbered]) -> list[Inline]:
    """A cross-reference shows a number, with or without words around it; one that shows a title stays text."""
    if not isinstance(item, Text) or not item.anchor:
        return [item]
    text, goal = replace(item, anchor=""), anchored.get(item.anchor)
    number = re.match(rf"(\s*(?:[^\W\d]+\.?\s+)?\(?)({NUMBER})(?!\w)", item.text)
    if not goal or not number or not goal.target.number:
        return [text]
    return _with_reference([text], *number.span(2), goal)


def _with_reference(run: list[Inline], start: int, end: int, goal: _Numbered) -> list[Inline]:
    return [*tree.sliced(run, 0, start), tree.Reference(goal.target), *tree.sliced(run, end)]


def _link_mentions(items: list[_Numbered], runs: list[list[Inline]]) -> None:
    counts = Counter(item.target.number for item in items)
    known = {
        item.target.number: item for item in items if item.can_be_cited and counts[item.target.number] == 1
    }
    for run in runs if known else ():
        text = tree.plain(run)
        for mention in reversed(list(_MENTIONS[items[0].kind].finditer(text))):
            if not _FOREIGN_AFTER.match(text, mention.end()):
                for number in reversed(list(re.compile(NUMBER).finditer(text, *mention.span(1)))):
                    if number[0] in known:
                        run[:] = _with_reference(run, *number.span(), known[number[0]])


def _label(items: list[_Numbered], runs: list[list[Inline]]) -> None:
    cited = {inline.target for run in runs for inline in run if isinstance(inline, tree.Reference)}
    taken = {item.target.label for item in items}
    counts: Counter[str] = Counter()
    for item in items:
        counts[item.kind] += 1
        if not item.target.label and (item.target in cited or item.kind in ("fig", "tbl")):
            stem = f"{item.kind}:{item.target.number.replace('.', '-') or counts[item.kind]}"
            names = (f"{stem}_{count}" if count > 1 else stem for count in range(1, len(items) + 2))
            item.target.label = next(name for name in names if name not in taken)
            taken.add(item.target.label)


def _layout(blocks: list[Block], is_continuous: bool) -> dict[str, object]:
    tops = [block for block in blocks if isinstance(block, Heading) and block.level == 1]
    layout: dict[str, object] = {}
    if is_continuous and any(top.role == "numbered" for top in tops):
        layout["numbering"] = "continuous"
    if len(tops) > 2 and not any(top.starts_page for top in tops[1:]):
        layout["headings"] = {"section_new_page": False, "element_new_page": False}
    return layout
