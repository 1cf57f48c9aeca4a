"""The programs that work for TeX between its passes, or before them: BibTeX, Biber, MakeIndex and epstopdf."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from reportgen.project.encoding import is_utf8
from reportgen.system.programs import find_program, run_program

_SECONDS = 300
# What TeX writes, what it reads back, and the style between: an index, a nomenclature, a glossary, acronyms.
_INDEXES = (
    ("idx", "ind", None),
    ("nlo", "nls", "nomencl.ist"),
    ("glo", "gls", "{job}.ist"),
    ("acn", "acr", "{job}.ist"),
)


@dataclass(frozen=True)
class Trouble:
    message: str
    hint: str
    name: str = ""  # as the note's TeX has it
    place: tuple[str, int] | None = None  # a file and a line
    loses_all: bool = False  # of the list of sources


def run_companions(folder: Path, job: str, encoding: str) -> list[Trouble]:
    troubles = list(_indexes(folder, job))
    if (folder / f"{job}.bcf").exists():
        return [*troubles, *_biber(folder, job)]
    for path in sorted(folder.glob("*.aux")):
        if _asks_for_bibtex(path, folder, job):
            troubles += _bibtex(folder, path.stem, encoding)
    return troubles


def eps_as_pdf(data: bytes) -> bytes | None:
    """pdfLaTeX would do this itself, but only through shell escape."""
    with TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as name:
        (Path(name) / "picture.eps").write_bytes(data)
        if _run(["epstopdf", "picture.eps"], Path(name)) == 0:
            with suppress(OSError):
                return (Path(name) / "picture.pdf").read_bytes()
    return None


def _run(command: list[str], folder: Path) -> int | None:
    """None if there is no such program."""
    if path := find_program(command[0]):
        with suppress(OSError):
            return run_program([path, *command[1:]], command[0], _SECONDS, folder, openout_any="p")
    return None


def _text_of(path: Path, encoding: str = "utf-8") -> str:
    return path.read_text(encoding=encoding, errors="replace") if path.is_file() else ""


def _not_installed(name: str) -> Trouble:
    return Trouble(
        f"{name} is not installed", f"add {name} with the package manager of your TeX", loses_all=True
    )


def _asks_for_bibtex(path: Path, folder: Path, job: str) -> bool:
    """An `\\include` has a file of its own, which the main one reads."""
    main = _text_of(folder / f"{job}.aux")
    if path.stem != job:
        return r"\bibdata" in _text_of(path) and f"\\@input{{{path.name}}}" not in main
    included = (_text_of(item) for item in folder.rglob("*.aux") if f"{item.name}}}" in main)
    return any(r"\bibdata" in text for text in [main, *included])


def _bibtex(folder: Path, job: str, encoding: str) -> Iterator[Trouble]:
    if _run(["bibtex", f"./{job}"], folder) is None:
        yield _not_installed("BibTeX")
        return
    # BibTeX takes the first byte of a name for its initial, and cannot change the case of Cyrillic.
    listed = folder / f"{job}.bbl"
    is_cut = encoding != "cp1251" and listed.is_file() and not is_utf8(listed.read_bytes())
    if is_cut or r"\bibstyle{ugost" in _text_of(folder / f"{job}.aux"):
        _run(["bibtexu", f"./{job}"], folder)
    said = _text_of(folder / f"{job}.blg", encoding)
    for kind, name in re.findall(r"I couldn't open (style|database) file (.*)", said):
        what = "bibliography style" if kind == "style" else "file of sources"
        stem = name.removesuffix(".bst").removesuffix(".bib")
        yield Trouble(f"there is no {what} `{name}`", "copy it into the project", stem, loses_all=True)
    for message, line, name in re.findall(r"(?m)^(.+?)\n?---line (\d+) of file (.*\.bib)$", said):
        yield Trouble(f"BibTeX: {message}", "the rest of this entry is left out", place=(name, int(line)))


def _biber(folder: Path, job: str) -> Iterator[Trouble]:
    status = _run(["biber", job], folder)
    if status is None:
        yield _not_installed("Biber")
    elif status:
        errors = re.findall(r"ERROR - (.*)", _text_of(folder / "output.txt"))
        message = errors[0] if errors else "it gave no reason"
        if lacking := re.match("Cannot find '(.*)'", message):
            name = lacking[1]
            yield Trouble(
                f"there is no file of sources `{name}`", "copy it into the project", name, loses_all=True
            )
        elif broken := re.search(r"line (\d+), (.*)", message):
            names = re.findall("Found BibTeX data source '(.*)'", _text_of(folder / "output.txt"))
            place = (names[-1], int(broken[1])) if names else None
            yield Trouble(f"Biber: {broken[2]}", "check this entry", place=place, loses_all=True)
        else:
            yield Trouble(f"Biber: {message}", "check the files of sources", loses_all=True)


def _indexes(folder: Path, job: str) -> Iterator[Trouble]:
    for written, read, style in _INDEXES:
        if _text_of(folder / f"{job}.{written}"):
            options = ["-s", style.format(job=job)] if style else []
            if _run(["makeindex", *options, "-o", f"{job}.{read}", f"{job}.{written}"], folder) != 0:
                yield Trouble("MakeIndex could not sort an index or a list of terms", "that list is left out")
