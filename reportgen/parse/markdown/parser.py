"""CommonMark with our rules added."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.footnote import footnote_plugin

from reportgen.parse.markdown import blocks, inlines, tables
from reportgen.parse.markdown.html_blocks import html_block
from reportgen.parse.markdown.inline_html import html_tag
from reportgen.parse.markdown.inline_tex import tex_command
from reportgen.parse.markdown.lines import MOST_NESTING, TooDeep

_ENDS_TEXT: Any = {"alt": ["paragraph", "reference", "blockquote"]}


class _Parser(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        """Which addresses are links, and which are pictures of the project, is decided later."""
        return True


@cache
def _parser() -> MarkdownIt:
    parser = _Parser("commonmark", {"html": False, "maxNesting": MOST_NESTING + 4})
    parser.enable("strikethrough").disable("code").use(footnote_plugin)
    block, inline = parser.block.ruler, parser.inline.ruler
    for rule in (blocks.division, blocks.admonition, blocks.tex_environment, blocks.contents, html_block):
        block.before("fence", rule.__name__, rule, _ENDS_TEXT)
    block.before("fence", "pipe_table", tables.pipe_table, {"alt": ["paragraph", "reference"]})
    block.before("fence", "grid_table", tables.grid_table, _ENDS_TEXT)
    for rule in (tables.dashed_table, blocks.line_block, blocks.indented_code):
        block.after("fence", rule.__name__, rule)
    block.after("list", "other_list", blocks.other_list, _ENDS_TEXT)
    block.before("lheading", "definition", blocks.definition)
    for own in (
        tex_command,
        inlines.sign,
        inlines.styled,
        inlines.address,
        inlines.wiki_link,
        inlines.braces,
    ):
        inline.before("escape", own.__name__, own)
    inline.before("link", "span", inlines.span)
    inline.after("image", "loose_picture", inlines.loose_picture)
    inline.after("footnote_ref", "lost_footnote", inlines.lost_footnote)
    inline.after("autolink", "html_tag", html_tag)
    return parser


def parse_document(text: str, width_of: Callable[[str], int]) -> tuple[SyntaxTreeNode, list[str]]:
    """The tree, and the labels of the footnotes that nothing calls. `width_of` tells how wide a mark was typed."""
    state: dict[str, Any] = {"width_of": width_of}
    tokens = _parser().parse(text, state)
    # The parser drops whatever lies deeper than its own limit.
    for position, token in enumerate(tokens):
        if token.level > MOST_NESTING:
            after = (item.content for item in tokens[position:] if item.content)
            raise TooDeep(text.split("\n")[token.map[0]] if token.map else next(after, ""))
    _keep_lines_of_obsidian(tokens)
    called = state.get("footnotes", {}).get("refs", {})
    return SyntaxTreeNode(tokens), [label[1:] for label, number in called.items() if number < 0]


def _keep_lines_of_obsidian(tokens: list[Token]) -> None:
    """Obsidian, known by its links, shows each line on its own. A small letter tells a wrapped sentence."""
    runs = [token.children for token in tokens if token.children]
    if not any(item.type == "wiki_link" or item.meta.get("is_by_name") for run in runs for item in run):
        return
    for run in runs:
        for before, item, after in zip(run, run[1:], run[2:], strict=False):
            if item.type == "softbreak" and before.type != "hardbreak" and not after.content[:1].islower():
                item.type = "hardbreak"


def parse_line(text: str) -> list[SyntaxTreeNode]:
    root = SyntaxTreeNode(_parser().parseInline(text.strip()))
    return root.children[0].children
