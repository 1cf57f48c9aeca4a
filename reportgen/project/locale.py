"""The words and number conventions of a note's language, from `locales/`."""

from dataclasses import dataclass
from functools import cache

from reportgen.system.resources import PACKAGE, load_yaml


@dataclass(frozen=True)
class Locale:
    language: str
    decimal_mark: str
    separator: str
    hyphenation: str
    date_format: str
    letters: str  # for appendices and lists, without the letters that are easily confused
    functions: dict[str, str]
    wording: dict[str, str]

    def __getitem__(self, key: str) -> str:
        return self.wording[key]

    def counted(self, key: str, count: int) -> str:
        """The form of a word after a number: `one|many`, or `one|few|many` as Ukrainian needs."""
        forms = self.wording[key].split("|")
        if len(forms) < 3:
            return forms[0 if count == 1 else -1]
        last = 0 if 11 <= count % 100 <= 14 else count % 10
        return forms[0 if last == 1 else 1 if 2 <= last <= 4 else 2]


@cache
def load_locale(language: str) -> Locale:
    return Locale(language, **load_yaml(PACKAGE / "project" / "locales" / f"{language}.yaml"))
