"""Word's fields: an instruction, and the result that was last shown for it."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from reportgen.importing.losses import Lost
from reportgen.importing.tree import Inline, Text
from reportgen.importing.word.symbols import in_unicode

LINK_SCHEMES = ("http://", "https://", "mailto:")


@dataclass
class _Field:
    code: str = ""
    has_result: bool = False
    is_shown: bool = False

    @property
    def words(self) -> list[str]:
        name, *rest = [word.strip('"') for word in re.findall(r'"[^"]*"|\S+', self.code)] or [""]
        return [name.upper(), *rest, ""]


@dataclass
class Fields:
    """Those that are open. One may hold others, and run over many paragraphs."""

    _open: list[_Field] = field(default_factory=list)
    _counts: Counter[str] = field(default_factory=Counter)

    @property
    def in_contents(self) -> bool:
        return any(item.words[0] == "TOC" for item in self._open)

    def begin(self, code: str = "") -> None:
        self._open.append(_Field(code))

    def instruct(self, code: str) -> None:
        """The result of a field inside another's instruction is written as an instruction too."""
        for item in reversed(self._open):
            if not item.has_result:
                item.code += code
                return
            item.is_shown = True

    def separate(self) -> None:
        if self._open:
            self._open[-1].has_result = True

    def end(self) -> list[Inline]:
        """What the field stands for, if it has shown nothing."""
        if not self._open:
            return []
        ended = self._open.pop()
        name, argument, *_ = ended.words
        if name == "SEQ":
            self._counts[argument] += 1
        if ended.is_shown:
            return []
        if name == "SEQ" and "\\h" not in ended.words:
            return [Text(str(self._counts[argument]))]
        if name == "SYMBOL" and re.fullmatch("[0-9]{2,3}", argument):
            return [Text(in_unicode(chr(int(argument)), "symbol" if "Symbol" in ended.code else ""))]
        if name in ("MACROBUTTON", "GOTOBUTTON") and not argument.startswith("MTEdit"):
            # MathType keeps an equation's number inside the instruction.
            return [
                Text(" ".join(word for word in ended.words[2:] if word not in ("\\*", "MERGEFORMAT")).strip())
            ]
        if name == "EQ":
            return [Lost("old equation", source=ended.code)]
        if name == "FORMCHECKBOX":
            return [Lost("symbol", source=name)]
        return [Lost("file", source=argument)] if name.startswith("INCLUDE") else []

    def shown(self, item: Inline) -> list[Inline]:
        """An inline as the open fields show it."""
        if item == Text(""):
            return []
        # Else a field that was never closed would swallow the rest of the document.
        self.separate()
        for outer in reversed(self._open):
            name, argument, *_ = outer.words
            if not outer.has_result:
                outer.code += item.text if isinstance(item, Text) else ""
                return []
            was_shown, outer.is_shown = outer.is_shown, True
            if not isinstance(item, Text):
                continue
            if name == "PAGEREF":
                return [] if was_shown else [Lost("page reference", item.text)]
            if name == "REF":
                item = replace(item, anchor=argument)
            elif name == "HYPERLINK" and argument.startswith(LINK_SCHEMES):
                item = replace(item, link=argument)
        return [item]
