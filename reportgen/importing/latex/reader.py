"""Decides whether a LaTeX document is kept or converted, and puts the converted one together."""

from __future__ import annotations

import re
from pathlib import Path

from reportgen.document.latex.habits import split_bibliography
from reportgen.importing import tree
from reportgen.importing.draft import NOTE, Draft, language_of
from reportgen.importing.gathering import Gatherer
from reportgen.importing.habits.headings import start_at_the_top
from reportgen.importing.habits.parts import name_parts
from reportgen.importing.habits.title_page import take_title_page, without_title_page
from reportgen.importing.latex.converter import Converter
from reportgen.importing.latex.dropped import dropped_text
from reportgen.importing.latex.kept import keep_latex, picture_folders
from reportgen.importing.latex.labels import link_references
from reportgen.importing.latex.source import arguments, arguments_of, definitions, flattened, split
from reportgen.importing.losses import Lost
from reportgen.importing.numbers import settle_numbers
from reportgen.importing.writer import as_yaml, write_note

_TITLE_PAGE = re.compile(r"\\begin\{titlepage\}(.*?)\\end\{titlepage\}", re.DOTALL)
_FIELDS = {
    "institution": "institution",
    "supervisor": "supervisor",
    "group": "group",
    "city": "city",
    "title": "title",
    "subtitle": "kind",
    "author": "author",
    "institute": "institution",
    "date": "date",
}


def read_latex(document: Path) -> Draft:
    draft, path = Draft(), document.resolve()
    gatherer = Gatherer(path.parent, draft)
    latex = flattened(path, gatherer)
    classes = (
        gatherer.find(f"{name}.cls", [path.parent], [".cls"]) for name in arguments_of("documentclass", latex)
    )
    own_class = next(filter(None, classes), None)
    if own_class or "\\begin{calc}" in latex:
        reason = f"it has a class of its own, {own_class.name}" if own_class else "it has calculations"
        draft.remarks = [f"Kept as LaTeX, in note.tex, since {reason}. TeX has not been run on it yet."]
        keep_latex(path, gatherer)
    else:
        draft.say(
            "Converted from LaTeX to Markdown, in our template. To keep the LaTeX as it is instead, "
            f"copy its folder and rename {document.name} to note.tex there."
        )
        _convert(latex, gatherer)
    return draft


def _convert(latex: str, gatherer: Gatherer) -> None:
    draft = gatherer.draft
    preamble, body = split(latex)
    draft.marks.language = language_of(body)
    converter = Converter(gatherer, [gatherer.home, *picture_folders(latex, gatherer.home)])
    converter.define(list(definitions(preamble)))
    body, sources = split_bibliography(body)
    fields, body = _stated_fields(preamble, body, converter)
    page = _TITLE_PAGE.search(body)
    body = _TITLE_PAGE.sub("", body, count=1)
    blocks = converter.blocks(body)
    blocks += dropped_text(body, blocks)
    if page:
        lines = converter.blocks(re.sub(r"\\(?:vspace\*?\{[^{}]*\}|vfill|bigskip)", "\n\n", page[1]))
        typed, blocks = without_title_page(lines, blocks, draft)
    else:
        typed, blocks = take_title_page(blocks, draft)
    blocks += _missing_in(preamble)
    start_at_the_top([block for block in blocks if isinstance(block, tree.Heading)])
    blocks = name_parts(blocks, draft)
    link_references(blocks)
    _gather_sources(latex, sources, blocks, converter)
    front = {**typed, **fields, "language": draft.marks.language, **settle_numbers(blocks, draft)}
    if re.search(r"\\begin\{(?:equation|align|gather|eqnarray|multline)\}", body):
        draft.say(
            "A formula has a number only if the text refers to it; `number_formulas: all` numbers them all."
        )
    draft.texts[NOTE] = write_note(front, blocks, draft)


def _missing_in(preamble: str) -> list[tree.Block]:
    return [
        tree.Paragraph([Lost("file", source=name)]) for name in arguments_of("reportgenmissing", preamble)
    ]


def _stated_fields(preamble: str, body: str, converter: Converter) -> tuple[dict[str, str], str]:
    """Those of `\\title` and its like, and the body without them."""
    fields = {}
    for command, name in _FIELDS.items():
        for text in arguments_of(command, preamble + body)[-1:]:
            if words := converter.words(re.sub(r"\s*\\and\b", ",", text.replace("\\today", ""))):
                fields[name] = words
        if found := re.search(rf"\\{command}(?=\s*[{{\[])", body):
            body = body[: found.start()] + body[arguments(body, found.end(), 1)[1] :]
    return fields, body


def _gather_sources(
    latex: str, items: dict[str, str], blocks: list[tree.Block], converter: Converter
) -> None:
    gatherer = converter.gatherer
    for name in (
        name.strip()
        for text in arguments_of("bibliography|addbibresource", latex)
        for name in text.split(",")
    ):
        path = gatherer.find(f"{name.removesuffix('.bib')}.bib", [gatherer.home], [".bib"])
        if not gatherer.copy(path, "", is_at_top=True):
            blocks.append(tree.Paragraph([Lost("file", source=f"{name.removesuffix('.bib')}.bib")]))
    blocks += [
        tree.Paragraph([Lost("uncited source", source=keys)]) for keys in arguments_of("nocite", latex)
    ]
    if not items:
        return
    texts = {key: converter.words(text) for key, text in items.items()}
    gatherer.draft.files["sources.yaml"] = as_yaml(texts).encode()
    runs = (run for block in tree.walk(blocks) for run in tree.runs_of(block))
    cited = {key for run in runs for item in run if isinstance(item, tree.Citation) for key in item.keys}
    # Only cited sources are listed.
    blocks += [
        tree.Paragraph([Lost("uncited source", text)]) for key, text in texts.items() if key not in cited
    ]
