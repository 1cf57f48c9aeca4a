"""The HTML tags that we know. Anything else between angle brackets is text, such as `a <b and c> d`."""

from __future__ import annotations

import re

_VALUED = r"""[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s"'<>]+)"""
_BARE = (
    "open|hidden|nowrap|noshade|controls|autoplay|loop|muted|checked|disabled|reversed|async|defer|markdown"
    "|allowfullscreen|border|alt"
)
TAG = re.compile(
    rf"<(?P<closes>/)?(?P<name>[a-z][a-z0-9-]*)(?![\w-])(?P<attributes>(?:[\s,;]*+(?:{_VALUED}|(?:{_BARE})\b))*+)[\s;]*(?P<alone>/)?>",
    re.IGNORECASE,
)
HEADINGS = frozenset(f"h{level}" for level in range(1, 7))
TABLE_PARTS = frozenset("caption colgroup col thead tbody tfoot tr td th".split())
BLOCKS = frozenset(
    """p div center section article header footer main nav aside address html body blockquote details summary figure
    figcaption ul ol li dl dt dd pre hr table""".split()
).union(HEADINGS, TABLE_PARTS)
# They and what they hold have no place on paper.
UNPRINTABLE = frozenset(
    "script style head iframe video audio object embed canvas svg form button input link meta math".split()
)
EMPTY = frozenset("br hr img col wbr source input link meta embed".split())


def closing_tag(text: str, name: str, start: int, end: int) -> re.Match[str] | None:
    depth = 1
    for tag in re.compile(rf"<(/?){name}(?![\w-])[^<>]*>", re.IGNORECASE).finditer(text, start, end):
        depth += -1 if tag[1] else 1
        if not depth:
            return tag
    return None
