"""From a document to a project folder: read it, see that it builds, and only then write."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from reportgen.diagnostics import Diagnostic, Fault
from reportgen.importing.draft import Draft
from reportgen.importing.gathering import read_bytes
from reportgen.importing.latex.reader import read_latex
from reportgen.importing.losses import Loss
from reportgen.importing.markdown import read_markdown
from reportgen.importing.mending import mend
from reportgen.importing.word.package import SAVE_AS_DOCX
from reportgen.importing.word.reader import read_word
from reportgen.project.new import refuse_used, write_project
from reportgen.system.limits import limited

_SECONDS = 120
_OTHER_WORD_FILES = (".doc", ".odt", ".rtf", ".docm", ".dot", ".dotx", ".pages")


@dataclass(frozen=True)
class Imported:
    remarks: list[str]
    losses: list[Loss]
    errors: list[Diagnostic]  # that still stop the build


def import_document(folder: Path, document: Path) -> Imported:
    refuse_used(folder)
    with limited(f"reading `{document.name}`", "split the document, or save it anew", _SECONDS):
        draft = _read(document)
    if (document.parent / "input.yaml").is_file():
        draft.say("The input.yaml beside the document is not copied; copy it yourself if the note needs it.")
    errors = mend(draft)
    write_project(folder, draft.contents())
    losses = [loss for name, text in draft.texts.items() for loss in draft.marks.found_in(name, text)]
    return Imported(draft.remarks, losses, errors)


def _read(document: Path) -> Draft:
    ending = document.suffix.lower()
    if ending == ".docx":
        return read_word(read_bytes(document), document.name)
    if ending in (".md", ".markdown", ".qmd"):
        return read_markdown(document)
    if ending == ".tex":
        return read_latex(document)
    hint = SAVE_AS_DOCX if ending in _OTHER_WORD_FILES else "name a .docx, .md, .qmd or .tex file"
    raise Fault(f"cannot import `{document.name}`: {ending or 'such'} files are not read", hint)
