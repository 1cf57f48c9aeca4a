"""The HTML that catalogues leave in a title, and the last tidying of a field."""

import html
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from reportgen.project.sources.work import Face, Phrase, Run, text_of

_TAG = re.compile(r"<(/?)(i|em|b|strong|sub|sup|scp|sc|span|tt)(?: [\w-]+=[^<>]*)?>", re.IGNORECASE)
_FACES: dict[str, Face] = {
    "i": "emphasis",
    "em": "emphasis",
    "b": "strong",
    "strong": "strong",
    "sub": "lowered",
    "sup": "raised",
    "tt": "code",
}


def linked(address: str) -> Run:
    return Run(address, url=address if address.startswith(("http://", "https://")) else "")


def tidied(runs: Phrase) -> Phrase:
    tidy = [run if run.formula else replace(run, text=_typeset(run)) for run in _untagged(_merged(runs))]
    if tidy:
        tidy[0] = replace(tidy[0], text=tidy[0].text.lstrip())
        tidy[-1] = replace(tidy[-1], text=tidy[-1].text.rstrip())
    return [run for run in tidy if run.text or run.formula]


def _merged(runs: Phrase) -> Iterator[Run]:
    for face, group in groupby(runs, lambda run: replace(run, text="")):
        alike = list(group)
        yield from alike if face.formula else [replace(face, text=text_of(alike))]


def _untagged(runs: Iterator[Run]) -> Iterator[Run]:
    tagged: list[Face] = []
    for run in runs:
        if run.formula:
            yield run
            continue
        start = 0
        for tag in _TAG.finditer(run.text):
            yield replace(run, text=run.text[start : tag.start()], faces=(*run.faces, *tagged))
            start, face = tag.end(), _FACES.get(tag[2].lower())
            if face and not tag[1]:
                tagged.append(face)
            elif face and face in tagged:
                tagged.remove(face)
        yield replace(run, text=run.text[start:], faces=(*run.faces, *tagged))


def _typeset(run: Run) -> str:
    if run.text == run.url:
        return run.text
    text = re.sub(r"&(?:[a-z]+|#\d{2,5});", lambda entity: html.unescape(entity[0]), run.text)
    return re.sub(r"(?<=\w)['ʼ‘](?=\w)", "’", re.sub(r"[^\S\u00a0]+", " ", text))
