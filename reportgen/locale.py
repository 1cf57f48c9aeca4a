"""The words and number conventions of a note's language, from `locales/`."""

from dataclasses import dataclass
from functools import cache

from reportgen.resources import PACKAGE, load_yaml


@dataclass(frozen=True)
class Locale:
    language: str
    decimal_mark: str
    separator: str
    hyphenation: str
    letters: str  # for appendices and lists, without the letters that are easily confused
    functions: dict[str, str]
    wording: dict[str, str]

    def __getitem__(self, key: str) -> str:
        return self.wording[key]


@cache
def load_locale(language: str) -> Locale:
    return Locale(language, **load_yaml(PACKAGE / "locales" / f"{language}.yaml"))
