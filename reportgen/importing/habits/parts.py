"""The standard parts of a note, known by their names."""

from __future__ import annotations

import re
from typing import Literal

from reportgen.importing import tree
from reportgen.importing.draft import Draft
from reportgen.importing.tree import Block, Heading, Paragraph
from reportgen.project.locale import load_locale

Role = Literal["unnumbered", "abstract", "assignment", "sources"]

APPENDIX = re.compile(
    r"(?i:додаток|приложение|appendix|annex)\s+([A-ZА-ЯІЄ]|\d{1,2})\b[\s.:–—-]*(\([^()]*\)\s*)?"
)
_NAMES: dict[Role, str] = {
    "abstract": "реферат|abstract",
    "assignment": "завдання(?: на .*(?:роботу|про[еє]кт).*)?",
    "sources": "(?:список|перелік|перечень)(?: використан\\w+| использ\\w+| рекомендованої)?"
    " (?:джерел|літератур|посилань|источник|литератур).{0,25}|(?:використана )?література|литература|використані джерела"
    "|бібліографія|references|bibliography|works cited",
    "unnumbered": "вступ|(?:загальні )?висновки|висновок|анотація|додатки|передмова|введение|заключение|выводы"
    "|перелік (?:умовних|скорочень).*|скорочення та умовні познаки|introduction|conclusions?|summary|acknowledge?ments",
}
_COUNTS = re.compile(r"(?i).{0,120}\d+\s*(?:с\.|стор|pages|p\.).*\d+\s*(?:рис|табл|іл|fig|tab|джерел).{0,80}")
# Latin letters that are typed for the Cyrillic ones.
_AS_CYRILLIC = str.maketrans("ABEKMHPCT", "АВЕКМНРСТ")


def role_named(title: str) -> Role | None:
    words = " ".join(title.casefold().split()).rstrip(".:")
    return next((role for role, names in _NAMES.items() if re.fullmatch(names, words)), None)


def name_parts(blocks: list[Block], draft: Draft) -> list[Block]:
    tops = [block for block in blocks if isinstance(block, Heading) and block.level == 1]
    for position, heading in enumerate(tops):
        role = role_named(tree.plain(heading.content)) if heading.role == "unnumbered" else None
        is_late = any(other.role == "numbered" for other in tops[:position])
        is_taken = any(other.role == role for other in tops)
        if role and not is_taken and (role == "sources" or not is_late):
            heading.role = role
    _letter_appendices(tops, draft.marks.language)
    return [_without_counts(block, blocks[:i], draft) for i, block in enumerate(blocks)]


def _letter_appendices(tops: list[Heading], language: str) -> None:
    """Those with other letters than the template would give keep their headings as typed."""
    found = [(top, match) for top in tops if (match := APPENDIX.match(tree.plain(top.content)))]
    letters = "".join(match[1] for _, match in found)
    ours = load_locale(language).letters
    if not "".join(ours).startswith(letters.translate(_AS_CYRILLIC) if language == "uk" else letters):
        return
    for (heading, match), letter in zip(found, ours, strict=False):
        heading.role, heading.target.number = "appendix", letter
        heading.content = tree.sliced(heading.content, match.start(2) if match[2] else match.end())


def _without_counts(block: Block, before: list[Block], draft: Draft) -> Block:
    """The abstract gets its counts of pages and figures from the template."""
    is_first = any(isinstance(other, Heading) and other.role == "abstract" for other in before[-2:])
    if is_first and isinstance(block, Paragraph) and _COUNTS.fullmatch(block.text):
        draft.say("The counts in the abstract are replaced by the template's; yours are kept in a comment.")
        return tree.Comment(block.text)
    return block
