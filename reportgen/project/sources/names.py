"""Reads a list of names in BibTeX's order or in the Ukrainian one. A name in doubt stays as it is typed."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from reportgen.project.sources import name_words as lexicon
from reportgen.project.sources.work import Name, People

_OTHERS = re.compile(
    r"(?:^|[\s~,;]+)(?:and\s+)?[\[{]*(?:others|et\.?[\s~]+al|(?:та|і|й)[\s~]+ін(?:ші|ш)?|и[\s~]+др(?:угие)?|\.\.\.)"
    r"\.?[\]}]*\.?\s*$",
    re.IGNORECASE,
)
_PIECE = re.compile(r"\\[A-Za-z]+\s*|\\.|.", re.DOTALL)
# С.Т.Зразковий, ЗразковийС.Т.
_GLUED = re.compile(r"(?<=[A-ZА-ЯІЇЄҐ]\.)(?=[A-ZА-ЯІЇЄҐ]\w\w)|(?<=[а-яіїєґ]{2})(?=[А-ЯІЇЄҐ]\.)")
_CONJUNCTIONS = ("та", "і", "й", "и", "&", "und")
_COMMA = ","


@dataclass(frozen=True)
class _Word:
    text: str
    is_braced: bool = False

    @property
    def initials(self) -> str:
        return "" if self.is_braced and "." not in self.text else lexicon.as_initials(self.text)

    @property
    def is_particle(self) -> bool:
        return not self.is_braced and self.text.lower() in lexicon.PARTICLES and not self.initials

    def is_one_of(self, *texts: str) -> bool:
        return not self.is_braced and self.text in texts


_Words = list[_Word]


def read_people(typed: str, decoded: Callable[[str], str], warn: Callable[[str, str], None]) -> People:
    """`decoded` gives the plain text of a piece of `typed`; `warn` takes a message and a hint."""
    names, others = _OTHERS.subn("", typed.strip())
    words = list(_words(names, decoded))
    listed = _split(words, "and", "AND", "And", ";")
    if _is_organisation(words) and not any(w.initials or w.is_braced or w.text in ",;" for w in words):
        return People([_as_typed(words)], others > 0)
    reader = _Reader(warn, any(_is_surname_comma_given(item) for item in listed))
    return People([name for item in listed for name in reader.names(item)], others > 0)


def _words(typed: str, decoded: Callable[[str], str]) -> Iterator[_Word]:
    depth, word, groups = 0, "", 0
    for piece in [*_PIECE.findall(typed), " "]:
        if depth or not (piece.isspace() or piece in (",", ";", "~", r"\,", "\\ ")):
            depth = max(0, depth + {"{": 1, "}": -1}.get(piece, 0))
            groups += depth == 0
            word += piece
            continue
        text = decoded(word).strip() if word else ""
        if groups == 1 and word.startswith("{") and len(text) > 1:
            yield _Word(text, is_braced=True)
        else:
            yield from map(_Word, _GLUED.sub(" ", text).split())
        if piece in (",", ";"):
            yield _Word(piece)
        word, groups = "", 0


def _split(words: _Words, *separators: str) -> list[_Words]:
    groups = groupby(words, lambda word: word.is_one_of(*separators))
    return [list(group) for is_separator, group in groups if not is_separator]


def _joined(words: _Words) -> str:
    return " ".join(word.text for word in words).replace(" ,", ",").strip(", ")


def _as_typed(words: _Words) -> Name:
    return Name(_joined(words))


def _person(surname: _Words, given: _Words) -> Name:
    """In `Beethoven, Ludwig van` the particle belongs to the surname."""
    while len(given) > 1 and given[-1].is_particle and given[-1].text.islower():
        surname, given = [given[-1], *surname], given[:-1]
    texts = [text for word in given if not word.text.islower() for text in word.text.split()]
    return Name(_joined(surname), lexicon.initials_of(texts or [word.text for word in given]))


def _full(words: _Words) -> _Words:
    return [word for word in words if not word.initials and not word.is_particle]


def _is_suffix(words: _Words) -> bool:
    return len(words) == 1 and words[0].text in lexicon.SUFFIXES


def _has_initials(words: _Words) -> bool:
    return any(word.initials for word in words)


def _is_surname_with_initials(words: _Words) -> bool:
    full = _full(words)
    is_abbreviation = any(lexicon.names_organisation(word.text) for word in words)
    return len(full) == 1 and _has_initials(words) and not is_abbreviation


def _is_surname_comma_given(words: _Words) -> bool:
    parts = _split(words, _COMMA)
    return len(parts) == 2 and len(_full(parts[0])) == 1 and not _has_initials(parts[0])


def _is_organisation(words: _Words) -> bool:
    loose = [word.text for word in words if not word.is_braced and not word.is_particle]
    is_phrase = not _has_initials(words) and any(
        re.search(r"[\d«“]", text)
        or (text.islower() and text not in (*_CONJUNCTIONS, "and", *lexicon.SUFFIXES))
        for text in loose
    )
    return (is_phrase and not _is_surname_comma_given(words)) or any(map(lexicon.names_organisation, loose))


@dataclass
class _Reader:
    warn: Callable[[str, str], None]
    follows_bibtex: bool  # some name of the list is plainly `Surname, Given`
    _is_series: bool = False

    def names(self, words: _Words) -> Iterator[Name]:
        """Those that no `and` parts."""
        if _is_organisation(words):
            yield from self._with_organisation(words)
            return
        for group in _split(words, *_CONJUNCTIONS):
            parts = _split(group, _COMMA)
            # As in `John Sample, Jane Example, and Jo Test`.
            self._is_series = len(parts) > 2 or group[-1].is_one_of(_COMMA)
            if len(parts) > 2 and all(self._is_lone_word(part) for part in parts):
                yield self._in_doubt(group, "put `and` between people, and a comma after each surname")
                continue
            while parts:
                yield from self._take(parts)

    def _is_lone_word(self, part: _Words) -> bool:
        text = part[0].text
        is_known = _has_initials(part) or _is_suffix(part) or lexicon.is_cyrillic(text)
        return len(part) == 1 and not is_known and not text.islower()

    def _with_organisation(self, words: _Words) -> Iterator[Name]:
        parts = _split(words, _COMMA)
        if _is_surname_comma_given(words):
            if not _full(parts[1]):
                yield _person(*parts)
                return
            # Google Scholar takes the last word for a surname: `Organization, World Health`.
            if len(parts[1]) > 1 and parts[1][0].text.istitle():
                yield _as_typed(parts[1] + parts[0])
                return
        for is_person, alike in groupby(parts, _is_surname_with_initials):
            if is_person:
                yield from map(self._without_comma, alike)
            else:
                yield Name(", ".join(map(_joined, alike)))

    def _take(self, parts: list[_Words]) -> Iterator[Name]:
        """Remove the first name from what commas have parted."""
        first, suffix = parts.pop(0), ""
        if len(parts) > 1 and _is_suffix(parts[0]) and not _has_initials(first) and not _is_ordinal(parts):
            suffix = parts.pop(0)[0].text
        elif _ends_in_suffix(first, parts):
            first, suffix = first[:-1], first[-1].text
        names = self._with_next(first, parts) if parts else None
        if names is None:
            names = [self._without_comma(words) for words in _run_together(first)]
        if parts and _is_suffix(parts[0]):
            suffix = parts.pop(0)[0].text
        yield from names[:-1]
        yield replace(names[-1], suffix=suffix or names[-1].suffix)

    def _with_next(self, first: _Words, parts: list[_Words]) -> list[Name] | None:
        """None if `first` is a whole name, and the next part is left for another."""
        second = parts[0]
        if not _full(first) and _has_initials(first) and _full(second):
            # `COX, John` and `КІМ, Сергій`, but not `С. Т., Зразковий`.
            text = _joined(first)
            has_given = lexicon.is_given_name(second[0].text) or not lexicon.is_cyrillic(text)
            is_surname = has_given and text.isalpha() and len(text) > 1
            parts.pop(0)
            return [_person(first, second) if is_surname else self._without_comma(second + first)]
        if _has_initials(second) and not _full(second):
            parts.pop(0)
            is_begun = _has_initials(first) and _full(first)
            return [self._without_comma(first + second) if is_begun else _person(first, second)]
        if _has_initials(first) or _is_suffix(second):
            return None
        if lexicon.is_cyrillic(_joined(first)):
            if _is_rotated(first, second):
                return [self._without_comma(parts.pop(0) + first)]
            if not _gives_names(first, second):
                return None
        elif len(_full(first)) > 1 and len(second) > 1 and not second[-1].initials:
            # `John Sample, Jane Example` has the shape of `Muestra Ejemplo, Ana Luz`.
            if self._is_series or second[0].initials:
                return None
            if not self.follows_bibtex and not first[0].is_particle:
                one, other = _joined(first), _joined(second)
                hint = f"for two people write `{one} and {other}`; for one, `{{{one}}}, {other}`"
                return [self._in_doubt([*first, _Word(_COMMA), *parts.pop(0)], hint)]
        given = parts.pop(0)
        if len(given) > 1 and _is_suffix(given[-1:]):
            return [replace(_person(first, given[:-1]), suffix=given[-1].text)]
        return [_person(first, given)]

    def _without_comma(self, words: _Words) -> Name:
        full = _full(words)
        if len(words) == 1 or not full:
            return _as_typed(words)
        if _may_be_in_capitals(words):
            return self._either_way(words)
        if words[-1].initials:
            surname = [word for word in words if not word.initials]
            if len(surname) == 2 and lexicon.is_given_name(surname[1].text):
                del surname[1]
            return _person(surname, [word for word in words if not any(word is kept for kept in surname)])
        if not _has_initials(words) and not any(word.is_particle or word.is_braced for word in words):
            texts = [word.text for word in words]
            if _starts_with_surname(texts):
                return _person(words[:1], words[1:])
            if lexicon.is_cyrillic(texts[0]) and not _ends_with_surname(texts):
                return self._either_way(words)
        start = _start_of_surname(words)
        return _person(words[start:], words[:start])

    def _either_way(self, words: _Words) -> Name:
        first, last = f"{words[0].text}, {_joined(words[1:])}", f"{words[-1].text}, {_joined(words[:-1])}"
        hint = f"write the surname first, with a comma: `{first}` or `{last}`; put an organisation in braces"
        return self._in_doubt(words, hint)

    def _in_doubt(self, words: _Words, hint: str) -> Name:
        self.warn(f"cannot tell the surname in `{_joined(words)}`, so it is printed as typed", hint)
        return _as_typed(words)


def _may_be_in_capitals(words: _Words) -> bool:
    """The capitals of `Wei LI` and `Сергій КІМ` may be a short surname and no initials."""
    capitals = [word.text for word in words if word.initials and word.text.isalpha() and len(word.text) > 1]
    if len(words) != 2 or not capitals:
        return False
    return capitals[0] in lexicon.SHORT_SURNAMES or any(lexicon.is_given_name(word.text) for word in words)


def _ends_in_suffix(words: _Words, following: list[_Words]) -> bool:
    """In `Sample II` alone they are initials."""
    if len(words) < 2 or not _is_suffix(words[-1:]):
        return False
    has_given = len(words) > 2 or bool(following and not following[0][-1].initials)
    return has_given or words[-1].text not in ("II", "IV")


def _is_ordinal(parts: list[_Words]) -> bool:
    """Whether `II` in `Ivanov, II, Petrov, PP` is initials after all."""
    return bool(parts[0][0].initials) and len(parts) > 2


def _run_together(words: _Words) -> Iterator[_Words]:
    """`Зразковий С. Т. Прикладна В. К.` is two names."""
    runs = [list(run) for _, run in groupby(words, lambda word: bool(word.initials))]
    is_list = (
        len(runs) >= 4 and len(runs) % 2 == 0 and (words[-1].initials or lexicon.is_cyrillic(words[0].text))
    )
    if is_list:
        yield from (one + other for one, other in zip(runs[::2], runs[1::2], strict=True))
    else:
        yield words


def _is_rotated(first: _Words, second: _Words) -> bool:
    """`Тарасович, Зразковий Сергій`: a program has taken the patronymic for the surname."""
    if len(first) != 1 or len(second) != 2 or not lexicon.is_patronymic(first[0].text):
        return False
    return lexicon.is_given_name(second[1].text) and not lexicon.is_given_name(second[0].text)


def _gives_names(first: _Words, second: _Words) -> bool:
    """Whether the Cyrillic words after a comma are the given names of those before it."""
    texts = [word.text for word in _full(second)]
    if len(_full(first)) > 1 and any(lexicon.is_given_name(word.text) for word in first):
        return False
    if len(_full(first)) > 1 and len(texts) > 1 and not lexicon.is_patronymic(texts[-1]):
        return False
    if _is_surname_with_initials(second) and len(second) > 2:
        return False
    if len(texts) == 2 and lexicon.is_patronymic(texts[1]):
        return True
    return len(texts) < 3 and not any(lexicon.looks_like_surname(text) for text in texts)


def _starts_with_surname(texts: list[str]) -> bool:
    first, last = texts[0], texts[-1]
    if len(texts) == 3 and lexicon.is_patronymic(last) and not lexicon.is_patronymic(texts[1]):
        return lexicon.is_cyrillic(first) or lexicon.looks_like_surname(first)
    if len(texts) != 2 or lexicon.is_given_name(first):
        return False
    is_other_surname = lexicon.looks_like_surname(last) or lexicon.is_patronymic(last)
    return lexicon.is_given_name(last) or (
        lexicon.looks_like_surname(first) and not is_other_surname and not lexicon.is_cyrillic(first)
    )


def _ends_with_surname(texts: list[str]) -> bool:
    first, last = texts[0], texts[-1]
    if len(texts) == 3:
        return lexicon.is_patronymic(texts[1])
    return len(texts) == 2 and lexicon.is_given_name(first) and not lexicon.is_given_name(last)


def _start_of_surname(words: _Words) -> int:
    """At a particle, or else at the last word, as in BibTeX; but a Cyrillic one is all that follows the initials."""
    if lexicon.is_cyrillic(words[-1].text) and _has_initials(words):
        return max(position for position, word in enumerate(words) if word.initials) + 1
    particles = (
        position
        for position, word in enumerate(words[:-1])
        if word.is_particle and (word.text.islower() or (position > 0 and word.text not in ("Ben", "Al")))
    )
    return next(particles, len(words) - 1)
