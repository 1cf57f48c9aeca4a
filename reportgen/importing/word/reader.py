"""A Word file as a note."""

from __future__ import annotations

import re

from reportgen.importing import tree
from reportgen.importing.draft import NOTE, Draft, language_of
from reportgen.importing.habits.structure import structured
from reportgen.importing.habits.title_fields import CODE
from reportgen.importing.habits.title_page import take_title_page
from reportgen.importing.losses import Lost
from reportgen.importing.numbers import settle_numbers
from reportgen.importing.word.body import BodyReader, Document
from reportgen.importing.word.drawings import FRAME
from reportgen.importing.word.package import Package
from reportgen.importing.writer import write_note


def read_word(data: bytes, name: str) -> Draft:
    draft, package = Draft(), Package(data, name)
    document, root = Document(package, draft), package.document.root
    blocks = BodyReader(document, package.document).blocks(root.findall("body")[0])
    if any(element.tag in ("ins", "del", "moveTo") for element in root.iter()):
        draft.say("Tracked changes are accepted.")
    language = draft.marks.language = language_of(tree.words_in(blocks))
    fields, blocks = take_title_page(blocks, draft)
    blocks = [*structured(blocks, draft), *_margins(document)]
    front: dict[str, object] = {**fields, "language": language}
    if document.frames:
        draft.say("The drawn frame is replaced by that of the template `dstu-frame`.")
        front["template"] = "dstu-frame"
        if code := CODE.search(" ; ".join(document.frames)):
            front.setdefault("code", code[0])
        blocks.append(tree.Comment("\n".join(dict.fromkeys(document.frames))))
    front |= settle_numbers(blocks, draft)
    draft.texts[NOTE] = write_note(front, blocks, draft)
    return draft


def _margins(document: Document) -> list[tree.Block]:
    """Marks for the headers and footers that say more than a page number."""
    main = document.package.document
    used = (e.get("r:id", "") for e in main.root.iter() if e.tag in ("headerReference", "footerReference"))
    said: dict[str, None] = {}
    for link in filter(None, map(main.links.get, used)):
        part = document.package.part(link.target)
        blocks = BodyReader(document, part).blocks(part.root)
        words = " ".join(tree.words_in(blocks).replace(tree.OBJECT, " ").split())
        pictures = [
            i.name for p in tree.paragraphs_in(blocks) for i in p.content if isinstance(i, tree.Picture)
        ]
        if FRAME.match(words):
            document.frames.append(words)
        elif pictures or re.search(r"[^\W\d]", re.sub(r"(?i)\b(?:page|of|стор\w*|с|з)\b", "", words)):
            said[" ".join([words, *pictures]).strip()] = None
    return [tree.Paragraph([Lost("header or footer", words)]) for words in said]
