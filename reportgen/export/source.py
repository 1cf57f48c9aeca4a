"""The source of a document for one engine, with the files that go beside it."""

from dataclasses import dataclass, field

from reportgen.diagnostics import Span
from reportgen.document import tree


@dataclass
class ExportedSource:
    text: str = ""
    files: dict[str, bytes] = field(default_factory=dict)
    origins: dict[int, Span] = field(default_factory=dict)  # by line, where in the note it came from

    def add_picture(self, figure: tree.Figure) -> str:
        """Pictures get plain names: neither engine is safe with every name a user may choose."""
        name = f"figures/figure-{sum(name.startswith('figures/') for name in self.files) + 1}.{figure.suffix}"
        self.files[name] = figure.data
        return name
