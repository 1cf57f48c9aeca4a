"""Labels, the references to them, and the numbers that both end up with."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from reportgen.diagnostics import Fault, Report, Span, suggest
from reportgen.document import tree
from reportgen.document.tree import Target
from reportgen.project.locale import Locale
from reportgen.prose.marks import Mention

_HOW_TO_LABEL = {
    "sec": "label a heading with `{#sec:name}`",
    "eq": "a formula is labelled by the name it assigns; a hidden line or an input has no number",
    "fig": "label a picture with `{#fig:name}`",
    "tbl": "label a table's caption with `{#tbl:name}`",
}


@dataclass
class References:
    _targets: dict[str, Target] = field(default_factory=dict)
    _mentions: list[tuple[tree.Reference, Mention]] = field(default_factory=list)

    def target(self, kind: str, name: str | None = None, span: Span | None = None) -> Target:
        return self.labelled(kind, f"{kind}:{name}" if name else "", span)

    def labelled(self, kind: str, label: str, span: Span | None) -> Target:
        """With a `span`, the label is the author's own and must be unique; else the first keeps it."""
        target = Target(kind, label=label if label not in self._targets else "")
        if label:
            self.name(target, label, span)
        return target

    def name(self, target: Target, label: str, span: Span | None) -> None:
        if self._targets.setdefault(label, target) is not target and span:
            raise Fault(f"the label `{label}` is used twice", "rename one", span=span)

    def mention(self, mention: Mention, in_brackets: bool) -> tree.Reference:
        reference = tree.Reference(None, in_brackets)
        self._mentions.append((reference, mention))
        return reference

    def resolve(self, report: Report, leave_unknown: bool = False) -> None:
        """`leave_unknown` is for a note whose other labels only TeX knows."""
        for reference, mention in self._mentions:
            kind, name = mention.piece.kind, mention.piece.name
            start = f"{kind}:" if kind else ""
            labels = (
                start + scope.prefix + name + end for scope in mention.scope.chain() for end in ("", "()")
            )
            reference.target = next(
                (self._targets[label] for label in labels if label in self._targets), None
            )
            if reference.target is not None:
                reference.target.is_cited = True
            elif leave_unknown:
                reference.target = Target(kind, label=start + name)
            else:
                known = (label.removeprefix(start) for label in self._targets if label.startswith(start))
                hint = suggest(
                    name, known, _HOW_TO_LABEL.get(kind, "label a heading, a formula, a table or a figure")
                )
                report.add(Fault(f"nothing is labelled `{start}{name}`", hint, span=mention.piece.span))

    def refuse_unnumbered(self, report: Report) -> None:
        for reference, mention in self._mentions:
            if reference.target and not reference.target.number:
                hint = "refer to it in words, or let it be numbered"
                report.add(
                    Fault(
                        f"`{mention.piece.span.text}` has no number to print", hint, span=mention.piece.span
                    )
                )


def number_blocks(blocks: list[tree.Block], locale: Locale, by_section: bool, all_formulas: bool) -> None:
    sections = [0] * 6
    appendices, is_appendix, prefix, is_numbered = 0, False, "", True
    counts: Counter[tuple[str, str]] = Counter()
    for position, block in enumerate(tree.walk_blocks(blocks)):
        if not isinstance(block, tree.Heading | tree.Equation | tree.Table | tree.Figure):
            continue
        target = block.target
        target.anchor = f"{target.kind}-{position}"
        if not isinstance(block, tree.Heading):
            has_number = (
                target.is_cited or all_formulas
                if isinstance(block, tree.Equation)
                else block.caption is not None
            )
            if has_number and not target.is_tagged:
                counts[target.kind, prefix] += 1
                target.number = f"{prefix}{counts[target.kind, prefix]}"
            continue
        if block.level == 1:
            is_appendix, is_numbered = block.role == "appendix", block.role in ("numbered", "appendix")
            sections[1:] = [0] * 5
        if block.role == "appendix":
            if appendices == len(locale.letters):
                raise Fault(f"a note can have at most {appendices} appendices")
            appendices += 1
        elif block.role == "numbered" and is_numbered:
            sections[block.level - 1 :] = [sections[block.level - 1] + 1] + [0] * (6 - block.level)
        else:
            continue
        chapter = locale.letters[appendices - 1] if is_appendix else str(sections[0] or "")
        parts = [chapter, *(str(number or "") for number in sections[1 : block.level])]
        target.number = ".".join(filter(None, parts))
        if block.level == 1:
            prefix = f"{chapter}." if by_section or is_appendix else ""


def point_out_equal_numbers(blocks: list[tree.Block], report: Report) -> None:
    """A tag may be the very number that another formula is given."""
    equations = [block for block in tree.walk_blocks(blocks) if isinstance(block, tree.Equation)]
    counted = {block.target.number for block in equations if not block.target.is_tagged}
    for block in equations:
        if block.target.is_tagged and block.target.number in counted:
            hint = "choose another tag, or label this formula and cite it, and it is numbered in turn"
            message = f"another formula has the number ({block.target.number}) too"
            report.add(Fault(message, hint, span=block.span), "warning")


def cite_the_uncited(blocks: list[tree.Block], report: Report) -> None:
    """The standard wants every table and figure cited: cite ours, and point out the author's."""
    for siblings in tree.block_lists(blocks):
        for position, block in reversed(list(enumerate(siblings))):
            if (
                isinstance(block, tree.Table | tree.Figure)
                and block.target.number
                and not block.target.is_cited
            ):
                if block.introduction:
                    before, _, after = block.introduction.partition("{number}")
                    content: list[tree.Inline] = [
                        tree.Text(before),
                        tree.Reference(block.target),
                        tree.Text(after),
                    ]
                    siblings.insert(
                        position, tree.Paragraph(content, keeps_with_next=isinstance(block, tree.Table))
                    )
                else:
                    word, kind = type(block).__name__.lower(), block.target.kind
                    hint = f"label it `{{#{kind}:name}}` and write `@{kind}:name` in the text"
                    report.add(
                        Fault(f"the text never refers to this {word}", hint, span=block.span), "warning"
                    )
