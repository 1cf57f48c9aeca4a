"""Labels, and the references to them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from reportgen.diagnostics import Fault, Report, Span, suggest
from reportgen.document import tree
from reportgen.document.tree import Target
from reportgen.prose.marks import Mention

_HOW_TO_LABEL = {
    "sec": "label a heading with `{#sec:name}`",
    "eq": "a formula is labelled by the name it assigns; a hidden line or an input has no number",
    "fig": "label a picture with `{#fig:name}`",
    "tbl": "label a table's caption with `{#tbl:name}`",
}
_KINDS = {kind: kind for kind in "sec eq fig tbl lst thm lem cor prp def exm exr".split()}
_KINDS |= {"tab": "tbl", "рис": "fig", "табл": "tbl", "розд": "sec"}


@dataclass
class References:
    _targets: dict[str, Target] = field(default_factory=dict)
    _mentions: list[tuple[tree.Reference, Mention]] = field(default_factory=list)
    _repeated: dict[str, Span] = field(default_factory=dict)

    def is_mentioned(self, target: Target) -> bool:
        """A guess by names, for the time before the references are resolved."""
        names = (kind_and_name(mention.piece.name)[1] for _, mention in self._mentions)
        return target.label.partition(":")[2] in names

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
            self._repeated.setdefault(label, span)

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
                label + end
                for scope in mention.scope.chain()
                for label in _readings(kind, name, scope.prefix)
                for end in ("", "()")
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
        for label, span in self._repeated.items():
            fault = Fault(f"the label `{label}` is used twice", "rename one", span=span)
            report.add(fault, "error" if self._targets[label].is_cited else "warning")

    def refuse_unnumbered(self, report: Report) -> None:
        for reference, mention in self._mentions:
            if reference.target and not reference.target.number:
                hint = "refer to it in words, or let it be numbered"
                report.add(
                    Fault(
                        f"`{mention.piece.span.text}` has no number to print", hint, span=mention.piece.span
                    )
                )


def kind_and_name(label: str) -> tuple[str, str]:
    """Of a label as any dialect spells it: `fig:a`, `fig-a`, `tab:a`, «рис:а». The kind is empty if it has none."""
    word, *name = re.split("[:-]", label, maxsplit=1)
    kind = _KINDS.get(word.lower(), "")
    return (kind, name[0]) if kind and any(name) else ("", label)


def _readings(kind: str, name: str, prefix: str) -> list[str]:
    if kind:
        return [f"{kind}:{prefix}{name}"]
    own, rest = kind_and_name(name)
    return [
        prefix + name,
        *(f"{each}:{prefix}{rest}" for each in ([own] if own else _HOW_TO_LABEL)),
        f"eq:{prefix}{name}",
    ]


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
