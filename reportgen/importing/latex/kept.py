"""A LaTeX document that stays LaTeX: its own bytes, and those of the files that it needs."""

from __future__ import annotations

import re
from pathlib import Path

from reportgen.importing.gathering import PICTURES, Gatherer, read_bytes
from reportgen.importing.latex.source import arguments_of, without_comments

_OF_A_CLASS = (".cls", ".sty", ".clo", ".def", ".cfg", ".fd", ".ldf", ".rtx", ".bst", ".bbx", ".cbx", ".lbx")
_TEXTS = (".tex", ".tikz", *_OF_A_CLASS)
_NEEDED = (*_TEXTS, ".bib", *PICTURES, ".eps")
_ARGUMENT = re.compile(r"\{\{?([^{}#\\\n]{1,200})\}(\.\w+\})?|\\input[ ]+([\w./-]+)")
# These read a file of any kind, which is copied only from the document's own folder.
_READERS = "lstinputlisting|verbatiminput|VerbatimInput|csvreader|csvautotabular|pgfplotstableread"


def keep_latex(document: Path, gatherer: Gatherer) -> None:
    """Macros can name a file too, so each argument that is the name of a file counts."""
    draft, home = gatherer.draft, gatherer.home
    draft.files["note.tex"] = read_bytes(document)
    waiting, folders = [(document, "note.tex")], [home]
    for path in sorted(item for item in home.iterdir() if item.suffix.lower() in _OF_A_CLASS):
        if (own := gatherer.find(path.name, [home], _OF_A_CLASS)) and (name := gatherer.copy(own, "")):
            waiting.append((own, name))
    seen = dict(waiting)
    while waiting:
        path, name = waiting.pop()
        latex = without_comments(_readable(draft.files[name]))
        if more := [folder for folder in picture_folders(latex, home) if folder not in folders]:
            # The files read so far may name pictures there.
            folders += more
            waiting += seen.items()
        for typed in _names_in(latex):
            for found in _files_named(typed, gatherer, [*folders, path.parent]):
                copy = None if found == document else gatherer.copy(found, "outside/")
                if copy and copy.startswith("outside/"):
                    _rename(draft.files, name, typed, copy)
                if copy and found not in seen and found.suffix.lower() in _TEXTS:
                    seen[found] = copy
                    waiting.append((found, copy))
        for typed in arguments_of(_READERS, latex):
            listed = gatherer.find(typed, [home], [Path(typed).suffix.lower()])
            gatherer.copy(listed if listed and listed.is_relative_to(home) else None, "")


def picture_folders(latex: str, home: Path) -> list[Path]:
    names = (
        name for text in arguments_of("graphicspath", latex) for name in re.findall(r"\{([^{}]*)\}", text)
    )
    return [home / name for name in names if not re.match(r"[/\\]{2}", name)]


def _readable(data: bytes) -> str:
    """Enough to find the names of files, whatever the encoding."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("cp1251", errors="replace")


def _names_in(latex: str) -> list[str]:
    texts = (found[3] or found[1] + (found[2] or "}")[:-1] for found in _ARGUMENT.finditer(latex))
    return list(dict.fromkeys(name.strip(' "') for text in texts for name in (text, *text.split(","))))


def _files_named(name: str, gatherer: Gatherer, folders: list[Path]) -> list[Path]:
    spellings = [name, *(name + ending for ending in _NEEDED if re.fullmatch(r"\S*\w", name))]
    return list(filter(None, (gatherer.find(spelling, folders, _NEEDED) for spelling in spellings)))


def _rename(files: dict[str, bytes], holder: str, typed: str, copy: str) -> None:
    has_ending = typed.lower().endswith(Path(copy).suffix.lower())
    new = copy if has_ending else copy.removesuffix(Path(copy).suffix)
    for encoding in ("utf-8", "cp1251"):
        old = re.escape(typed.encode(encoding, errors="replace"))
        parts = re.split(rb"(?<=[{, ])" + old + rb"(?=[},\s])", files[holder])
        files[holder] = new.encode(encoding, errors="replace").join(parts)
