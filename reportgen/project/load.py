"""Opens a project: finds its note and gathers the inputs from the file and the command line."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal

from reportgen.diagnostics import Fault, Span, fold_look_alikes, spelt_as
from reportgen.project.encoding import source_of
from reportgen.project.files import ProjectFiles
from reportgen.project.folder import project_folder
from reportgen.project.front_matter import split_front_matter
from reportgen.project.latex_sources import LatexSources
from reportgen.project.overrides import DOCUMENT, Overrides, Placed
from reportgen.project.settings import Settings, read_settings
from reportgen.project.yaml_text import Entry, read_mapping
from reportgen.system.ledger import Ledger


@dataclass(frozen=True)
class Project:
    name: str
    files: ProjectFiles
    body: Span
    settings: Settings
    inputs: dict[str, Entry]
    supplied_entries: dict[str, Entry]  # the inputs, and the fields that override the front matter
    input_file: str
    allow_code: bool
    doubts: list[Fault]  # about the front matter

    def supplied(self, name: str) -> Entry | None:
        """An empty value counts as not supplied."""
        entry = self.inputs.get(spelt_as(name, self.inputs))
        return entry if entry is not None and entry.content != "" else None

    @cached_property
    def form(self) -> Literal["markdown", "body", "document"]:
        """A LaTeX note is a body for our templates, or a whole document with a class of its own."""
        if not self.body.source.name.endswith(".tex"):
            return "markdown"
        return "document" if LatexSources(self.files, self.body).has_own_class else "body"

    @cached_property
    def own_tags(self) -> set[str]:
        return LatexSources(self.files, self.body).own_tags


def open_project(
    folder: Path,
    input_file: Path | None,
    overrides: Overrides,
    allow_code: bool,
    ledger: Ledger,
) -> Project:
    folder = project_folder(folder)
    files = ProjectFiles(folder, ledger)
    notes = [name for name in ("note.md", "note.tex") if files.exists(name)]
    if not notes:
        raise Fault(
            f"the folder `{folder}` has no note.md or note.tex", "start a project with `reportgen new`"
        )
    if len(notes) > 1:
        raise Fault(f"the folder `{folder}` has both note.md and note.tex", "keep one")
    note = files.read(notes[0])
    front = split_front_matter(note)

    entries: dict[str, Entry] = {}
    if input_file is not None:
        entries = _flattened(read_mapping(files.read_trusted(input_file, str(input_file)).span()))
    elif files.exists("input.yaml"):
        entries = _flattened(read_mapping(files.read("input.yaml").span()))
    else:
        _refuse_misnamed_input(files)
    for name, text in overrides.items():
        entries[spelt_as(name, entries)] = _override(name, text)

    document = {name.removeprefix(DOCUMENT): e for name, e in entries.items() if name.startswith(DOCUMENT)}
    inputs = {name: entry for name, entry in entries.items() if not name.startswith(DOCUMENT)}
    settings = read_settings(front.entries | document, note.text)
    return Project(
        files.folder.name,
        files,
        front.body,
        settings,
        inputs,
        entries,
        str(input_file or "input.yaml"),
        allow_code,
        front.doubts,
    )


def _refuse_misnamed_input(files: ProjectFiles) -> None:
    """The note would be built on its defaults, and nobody told."""
    for name in filter(files.exists, ("input.yml", "input.yaml.txt", "inputs.yaml")):
        hint = "rename it to `input.yaml`; Windows may be hiding its ending"
        raise Fault(f"the project has `{name}` but no `input.yaml`", hint)


def _flattened(entries: dict[str, Entry], prefix: str = "") -> dict[str, Entry]:
    """Nested names become dotted ones: `b` under `beam:` is `beam.b`."""
    flat: dict[str, Entry] = {}
    seen: dict[str, Entry] = {}
    for name, entry in entries.items():
        is_group = prefix != DOCUMENT and (isinstance(entry.content, dict) or prefix + name == "document")
        inner = _flattened(entry.mapping, f"{prefix}{name}.") if is_group else {prefix + name: entry}
        for full_name, value in inner.items():
            if (first := seen.setdefault(fold_look_alikes(full_name), value)) is not value:
                hint = f"it is first given on line {first.key_span.line}; keep one"
                raise Fault(f"`{full_name}` is given twice", hint, span=value.key_span)
        flat |= inner
    return flat


def _override(name: str, given: str | Placed) -> Entry:
    if isinstance(given, str):
        source = source_of("--set", f"{name}={given}")
        sign = source.text.index("=")
        given = Placed(source.text[sign + 1 :], source.span(sign + 1), source.span(0, sign))
    text, value, key = given.text.strip(), given.span, given.key_span
    if re.fullmatch(r"\[.*\]", text) and not name.startswith(DOCUMENT):
        return Entry([Entry(item.strip(), value, key) for item in re.split(r";|,\s", text[1:-1])], value, key)
    return Entry(text, value, key)
