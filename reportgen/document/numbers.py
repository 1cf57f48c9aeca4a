"""The numbers of headings, formulas, tables and figures. One that the author has typed stands."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from reportgen.diagnostics import Fault, Report
from reportgen.document import tree
from reportgen.project.locale import Locale

_Counted = tree.Equation | tree.Table | tree.Figure


def heading_numbers(headings: Sequence[tuple[int, str]], locale: Locale) -> Iterator[str]:
    """For headings of these levels and roles, in reading order."""
    sections = [0] * 6
    appendices, is_appendix, is_numbered = 0, False, True
    for level, role in headings:
        if level == 1:
            is_appendix, is_numbered = role == "appendix", role in ("numbered", "appendix")
            sections[1:] = [0] * 5
        if role == "appendix":
            if appendices == len(locale.letters):
                raise Fault(f"a note can have at most {appendices} appendices")
            appendices += 1
        elif role == "numbered" and is_numbered:
            sections[level - 1 :] = [sections[level - 1] + 1] + [0] * (6 - level)
        else:
            yield ""
            continue
        chapter = locale.letters[appendices - 1] if is_appendix else str(sections[0] or "")
        yield ".".join(filter(None, [chapter, *(str(number or "") for number in sections[1:level])]))


def level_siblings(blocks: list[tree.Block]) -> None:
    """A `###` and then a `##` under one heading would both be counted as its first part."""
    above: list[tree.Heading] = []
    families: dict[int | None, list[tree.Heading]] = {}
    for heading in tree.walk_blocks(blocks):
        if isinstance(heading, tree.Heading):
            above = [other for other in above if other.level < heading.level]
            if heading.level > 1 and heading.role == "numbered":
                families.setdefault(id(above[-1]) if above else None, []).append(heading)
            above.append(heading)
    for family in families.values():
        for heading in family:
            heading.level = family[-1].level


def number_blocks(blocks: list[tree.Block], locale: Locale, by_section: bool, all_formulas: bool) -> None:
    walked = list(tree.walk_blocks(blocks))
    numbers = heading_numbers([(b.level, b.role) for b in walked if isinstance(b, tree.Heading)], locale)
    typed = {
        (block.target.kind, block.target.number)
        for block in walked
        if isinstance(block, tree.Table | tree.Figure) and block.target.is_tagged
    }
    prefix = ""
    counts: Counter[tuple[str, str]] = Counter()
    for position, block in enumerate(walked):
        if not isinstance(block, tree.Heading | _Counted):
            continue
        target = block.target
        target.anchor = f"{target.kind}-{position}"
        if isinstance(block, tree.Heading):
            counted = next(numbers)
            target.number = target.number if target.is_tagged else counted
            if block.level == 1 and target.number:
                prefix = f"{target.number}." if by_section or block.role == "appendix" else ""
            continue
        if isinstance(block, tree.Figure) and isinstance(block.content, tree.Panels):
            target.is_cited |= any(panel.target.is_cited for panel in block.content.panels)
        if _has_number(block, all_formulas) and not target.is_tagged:
            while not target.number or (target.kind, target.number) in typed:
                counts[target.kind, prefix] += 1
                target.number = f"{prefix}{counts[target.kind, prefix]}"
        if isinstance(block, tree.Figure) and isinstance(block.content, tree.Panels):
            _letter_panels(block.content, target, locale)


def _has_number(block: _Counted, all_formulas: bool) -> bool:
    if isinstance(block, tree.Equation):
        return block.target.is_cited or all_formulas
    return block.caption is not None or block.target.is_cited


def _letter_panels(panels: tree.Panels, figure: tree.Target, locale: Locale) -> None:
    for position, (panel, letter) in enumerate(zip(panels.panels, locale.letters.lower(), strict=False)):
        panel.target.anchor = f"{figure.anchor}-{position}"
        panel.target.number = f"{figure.number},\u00a0{letter}" if figure.number else letter


def point_out_equal_numbers(blocks: list[tree.Block], report: Report) -> None:
    """A tag may be the very number that another formula is given."""
    equations = [block for block in tree.walk_blocks(blocks) if isinstance(block, tree.Equation)]
    counted = {block.target.number for block in equations if not block.target.is_tagged}
    for block in equations:
        if block.target.is_tagged and block.target.number in counted:
            hint = "choose another tag, or label this formula and cite it, and it is numbered in turn"
            message = f"another formula has the number ({block.target.number}) too"
            report.add(Fault(message, hint, span=block.span), "warning")
