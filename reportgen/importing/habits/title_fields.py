"""Reads the fields of a title page from its lines. A line that is not wholly understood is handed back."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.importing.tree import Paragraph

PLACE_AND_YEAR = re.compile(
    r"(?:(?:м\.\s*)?(?P<city>[A-ZА-ЯІЇЄ][^\W\d]+(?:[- ][A-ZА-ЯІЇЄ][^\W\d]+)?)[\s,–—−-]+)?"
    r"(?P<year>(?:19|20)\d\d)(?:\s*(?:р|рік|року|г)\.?)?"
)
# The designation of a design document, such as ЗРАЗОК.00.000 ПЗ.
CODE = re.compile(r"\b[A-ZА-ЯІЇЄ]{2,}[\w-]*[. ]\d[\w.-]*\d[ .]?ПЗ\b")
_MONTHS = "january february march april may june july august september october november december".split()
_WORD = r"[A-ZА-ЯІЇЄҐ][^\W\d_]+(?:[’'ʼ-][^\W\d_]+)*"
_INITIALS = r"[A-ZА-ЯІЇЄҐ]\.\s?(?:[A-ZА-ЯІЇЄҐ](?:\.|\b))?"
_NAME = re.compile(
    rf"(?<![\w.-])(?:{_WORD}\s{_INITIALS}(?!\s?{_WORD})|{_INITIALS}\s?{_WORD}|{_WORD}(?: {_WORD}){{1,2}})"
)
_RANK = r"(?i:(?:(?:[кд]\.\s?[\w.-]+\.\s?н\.|доц|проф|асист|ас\b|ст\.|старший|викл|канд|техн|наук|dr\b|prof)\w*[.,\s]*)*)"
_PEOPLE = {
    "author": re.compile(
        r"(?i)\b(?:(?:роботу )?викона(?:в|ла|ли|вець)|выполнила?|розроби(?:в|ла)|підготува(?:в|ла)"
        r"|студент\w*|здобувач\w*|автор"
        r"|(?:prepared|submitted|written) by|^by|author|student)\b(?:\s?\(\w+\))?:?"
    ),
    "supervisor": re.compile(
        r"(?i)\b(?:(?:науковий )?керівник(?: роботи| про[еє]кту)?|перевіри(?:в|ла)|прийня(?:в|ла)|^викладач|руководитель"
        r"|проверила?|supervis(?:or|ed by)|advis[eo]r|instructor|checked by)\b(?:\s?\(\w+\))?:?"
    ),
}
_OTHER_PEOPLE = re.compile(
    r"(?i)рецензент|консультант|нормоконтрол|завідувач|зав\. ?каф|члени? коміс|затвердж|reviewer"
)
# A field that a line opens with its own words. The value is the rest of the line, or else the next one.
_LABELS = {
    "title": r"(?:на тему|тема(?: роботи| про[еє]кту)?|topic|title)\b",
    "discipline": r"(?:(?:з|із|по) )?(?:навчальної )?(?:дисциплін[иаі]|дисциплине|курсу|предмету)\b|course:",
    "speciality": r"(?:(?:зі|за) )?спеціальн[оі]ст[іью]+\b",
    "department": r"кафедра\b",
}
_WHOLE_LINES = {
    "ministry": r"(?:міністерство|министерство|ministry)\b.*",
    "faculty": r"(?:.* )?(?:факультет|faculty|school of)\b.*|навчально-науковий інститут.*",
    "institution": r".*(?:університет|інститут|академія|коледж|політехніка"
    r"|университет|институт|university|institute|college).*",
    "department": r"department of .*",
    "document": r"(?:розрахунково-)?пояснювальна записка|звіт|отч[её]т|реферат|(?:[\w-]+ ){1,2}(?:робота|про[еє]кт|работа)"
    r"(?: ?№ ?\d+)?|(?:[\w’']+ ){0,2}(?:report|thesis)",
    "kind": r"(?:до|з|із|про|по|о|к) .*(?:робот|работ|про[еє]кт|практик).*",
}
_GROUP = re.compile(r"(?i:\b(?:груп[иаы]|гр\.|group))\s*:?\s*(\S*\d[^\s,;]*)|(\S*\d[^\s,;]*) (?i:групи)\b")
_SMALL_LETTER = "[а-яіїєґ]"
_PROMPT = re.compile(r"(?i)\((?:підпис|прізвище|назва|повн|шифр|посада|дата|ініціали)[^()]*\)")


@dataclass
class _Line:
    text: str
    paragraph: Paragraph
    is_used: bool = False


def read_fields(typed: Sequence[tuple[str, Paragraph]]) -> tuple[dict[str, str], list[str]]:
    lines = [_Line(text, paragraph) for text, paragraph in _in_reading_order(typed) if re.search(r"\w", text)]
    fields: dict[str, str] = {}
    for position, line in enumerate(lines):
        if not line.is_used:
            _read_line(line, lines[position + 1 :], fields)
    _read_people([line for line in lines if not line.is_used], fields)
    if "title" not in fields:
        _guess_title(lines, fields)
    return fields, [line.text for line in lines if not line.is_used]


def _in_reading_order(typed: Sequence[tuple[str, Paragraph]]) -> list[tuple[str, Paragraph]]:
    """The author and the supervisor may stand side by side, parted by tabs."""
    left, right = [], []
    is_double = False
    for text, paragraph in typed:
        is_double |= all(pattern.search(text) for pattern in _PEOPLE.values())
        columns = re.split(r"\t\s*|\s{4,}", text.rstrip(), maxsplit=1) if is_double else [text]
        left.append((_cleaned(columns[0]), paragraph))
        right += [(_cleaned(column), paragraph) for column in columns[1:]]
    return left + right


def _cleaned(text: str) -> str:
    return " ".join(re.sub(r"_+", " ", _PROMPT.sub("", text)).split())


def _read_line(line: _Line, following: list[_Line], fields: dict[str, str]) -> None:
    found = PLACE_AND_YEAR.fullmatch(line.text)
    if found and (found["city"] or "").casefold() not in _MONTHS:
        fields |= {name: text for name, text in found.groupdict().items() if text}
        line.is_used = True
    elif CODE.fullmatch(line.text):
        fields["code"], line.is_used = line.text, True
    elif len(following) == 1 and following[0].text[:4].isdigit() and re.fullmatch(_WORD, line.text):
        fields["city"], line.is_used = line.text, True
    for name, label in _LABELS.items():
        if (
            not line.is_used
            and name not in fields
            and (found := re.match(rf"(?i)(?:{label})[\s:]*", line.text))
        ):
            line.is_used = True
            if text := _continued(line.text[found.end() :], following, _SMALL_LETTER):
                fields[name] = _unquoted(text) if name != "speciality" else text
    if line.is_used or any(pattern.search(line.text) for pattern in _PEOPLE.values()):
        return
    name = next((name for name, form in _WHOLE_LINES.items() if re.fullmatch(f"(?i){form}", line.text)), "")
    if name == "document" and name in fields:
        name = "kind"
    if name == "institution" and name in fields:
        name = "faculty"
    if name and name not in fields:
        fields[name], line.is_used = line.text, True
        if name == "institution":
            fields[name] = _continued(
                line.text, following, goes_on=r"[«\"“]|імені|ім\.|ІМЕНІ|" + _SMALL_LETTER
            )


def _continued(text: str, following: list[_Line], goes_on: str = "(?!)") -> str:
    for line in following[:4]:
        is_open = not text or text.count("«") > text.count("»") or text.count("“") > text.count("”")
        is_other = any(
            re.match(f"(?i){form}", line.text)
            for form in (*_LABELS.values(), _WHOLE_LINES["faculty"], _WHOLE_LINES["kind"])
        )
        if is_other or any(p.match(line.text) for p in _PEOPLE.values()):
            break
        if not (is_open or (re.match(goes_on, line.text) and not re.search(r"\d", line.text))):
            break
        text, line.is_used = f"{text} {line.text}".strip(), True
    return text


def _unquoted(text: str) -> str:
    """The template has quotation marks of its own."""
    inner = re.fullmatch(r"[«\"“„]\s*(.*?)\s*([»\"”“])\.?", text)
    if not inner:
        return text
    return inner[1] + ("»" if inner[1].count("«") > inner[1].count("»") else "")


def _read_people(lines: list[_Line], fields: dict[str, str]) -> None:
    role, distance = "", 0
    for line in lines:
        rest, distance = line.text, distance + 1
        labelled = [name for name, pattern in _PEOPLE.items() if pattern.search(rest)]
        if len(labelled) > 1 or _OTHER_PEOPLE.search(rest):
            role = ""
            continue
        if labelled:
            role, distance, rest = labelled[0], 0, _PEOPLE[labelled[0]].sub("", rest)
        if "group" not in fields and (group := _GROUP.search(rest)):
            fields["group"], rest = group[1] or group[2], rest.replace(group[0], "")
        name = re.search(_RANK + _NAME.pattern, rest) if role and distance < 5 and "«" not in rest else None
        if name and role not in fields:
            fields[role], rest = name[0].strip(), rest.replace(name[0], "")
        line.is_used = not re.search(r"\w", re.sub(r"(?i)\bст\.", "", rest))


def _guess_title(lines: list[_Line], fields: dict[str, str]) -> None:
    """With no «на тему», it is the line in quotation marks or in the largest type."""
    free = [line for line in lines if not line.is_used]
    largest = max((line.paragraph.size for line in free), default=0)
    usual = min((line.paragraph.size for line in lines), default=0)
    styled = [line for line in free if line.paragraph.style == "title"]
    large = [line for line in free if line.paragraph.size == largest > usual + 3]
    quoted = next((i for i, line in enumerate(free) if re.match('[«“"][^\\W\\d]', line.text)), None)
    if quoted is not None and not styled:
        fields["title"], free[quoted].is_used = (
            _unquoted(_continued(free[quoted].text, free[quoted + 1 :])),
            True,
        )
    elif chosen := styled or large:
        fields["title"] = " ".join(line.text for line in chosen)
        for line in chosen:
            line.is_used = True
