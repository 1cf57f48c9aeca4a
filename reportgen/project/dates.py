"""Reads a date in the usual Ukrainian and English spellings."""

import datetime
import re

from reportgen.diagnostics import Fault

_MONTHS = (
    "січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня".split(),
    "january february march april may june july august september october november december".split(),
)
_DAY, _YEAR = r"[«\"“]?(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?[»\"”]?", r"(?P<year>[0-9]{4})"
_NAME = r"(?P<name>[^\W\d_]{3,})\.?"
_FORMS = [
    re.compile(rf"{form}(?: ?(?:р\.?|року))?(?:[ t]00:00(?::00)?)?")
    for form in (
        rf"{_YEAR}[-./](?P<month>[0-9]{{1,2}})[-./]{_DAY}",
        rf"{_DAY}(?P<sign>[-./]) ?(?P<month>[0-9]{{1,2}})(?P=sign) ?(?P<year>[0-9]{{4}}|[0-9]{{2}})",
        rf"{_DAY}\.?[ -](?:of )?{_NAME},?[ -](?P<year>[0-9]{{4}}|[0-9]{{2}})",
        rf"{_NAME} {_DAY},? {_YEAR}",
    )
]


def read_date(text: str, language: str) -> datetime.date | None:
    """None for a text that is no whole date, such as «травень 2026», which then stands as typed."""
    typed = " ".join(text.casefold().split())
    match = next(filter(None, (form.fullmatch(typed) for form in _FORMS)), None)
    if match is None:
        return None
    parts = match.groupdict()
    day, year = int(parts["day"]), int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000
    month = int(parts["month"]) if "month" in parts else _month(parts["name"])
    if month is None:
        return None
    # With points the day comes first everywhere; with slashes or hyphens, not in America.
    if language == "en" and parts.get("sign", ".") != "." and day != month:
        if max(day, month) <= 12 and min(day, month) >= 1:
            hint = f"write `{year}-{month:02}-{day:02}` or `{year}-{day:02}-{month:02}`"
            raise Fault(f"the date `{text}` is ambiguous: the day or the month may come first", hint)
        day, month = max(day, month), min(day, month)
    try:
        return datetime.date(year, month, day)
    except ValueError:
        raise Fault(
            f"there is no such date as `{text}`", "write it like `2026-12-20` or `20.12.2026`"
        ) from None


def _month(name: str) -> int | None:
    numbered = (pair for months in _MONTHS for pair in enumerate(months, 1))
    return next((number for number, month in numbered if month.startswith(name)), None)
