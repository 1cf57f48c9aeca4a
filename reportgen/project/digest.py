"""The fingerprint of a project's sources and inputs, which a signed calculation carries on each page."""

import hashlib

from reportgen.project.load import Project
from reportgen.project.yaml_text import Entry

_LENGTH = 12


def fingerprint_of(project: Project) -> str:
    """Call it once the note has read its files. It is the same wherever the folder lies and however it is saved."""
    files = project.files
    # These are read only later, for drawing and typesetting.
    if project.allow_code and files.exists("figures.py"):
        files.read("figures.py")
    if project.form != "markdown":
        list(files.everything())
    sources = {name: digest for name, digest in files.digests.items() if name != project.input_file}
    # The inputs count by their values, so that `--set` and a line of the input file are one.
    supplied = {name: _content(entry) for name, entry in project.supplied_entries.items()}
    described = ascii([sorted(sources.items()), sorted(supplied.items())])
    return hashlib.sha256(described.encode()).hexdigest()[:_LENGTH]


def _content(entry: Entry) -> object:
    if isinstance(entry.content, dict):
        return [(name, _content(inner)) for name, inner in entry.content.items()]
    return list(map(_content, entry.content)) if isinstance(entry.content, list) else entry.content
