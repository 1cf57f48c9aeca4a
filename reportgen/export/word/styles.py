"""The template's type and spacing as Word styles, and the file's settings."""

from __future__ import annotations

from reportgen.export.word.markup import (
    aligned,
    paragraph_properties,
    part,
    run_properties,
    size,
    tag,
    twips,
    value,
)
from reportgen.layout.setter import Setter

FONT, CODE_FONT = "Times New Roman", "Courier New"
LANGUAGES = {"uk": "uk-UA", "en": "en-GB"}
HEADING_LEVELS = 6
SINGLE = 240  # Word's unit of line spacing
FLUSH = tag("ind", left=0, firstLine=0)
KEEP = tag("keepNext")
_NO_HYPHENS = tag("suppressAutoHyphens")
_RAISED = value("vertAlign", "superscript")
_CONTENTS_STEP = 5
# A little closer than the text, so that contents that fill one page of the PDF do not spill over here.
_CONTENTS_SPACING = 0.93


def font(name: str) -> str:
    return tag("rFonts", ascii=name, hAnsi=name, cs=name, eastAsia=name)


def spacing(before: float = 0, after: float = 0, lines: float = 1) -> str:
    return tag(
        "spacing", before=twips(before), after=twips(after), line=round(SINGLE * lines), lineRule="auto"
    )


def _style(name: str, *properties: str, runs: tuple[str, ...] = (), kind: str = "paragraph") -> str:
    """Word knows its built-in styles by name, and shows them in its own language."""
    identifier = name.title().replace(" ", "").replace("Toc", "TOC")
    is_custom = name[0].isupper() and name != "Normal"
    flags = {"default": 1} if name == "Normal" else {"customStyle": 1} if is_custom else {}
    based = value("basedOn", "Normal") * (kind == "paragraph" and name != "Normal")
    inner = (value("name", name), based, value("next", "Normal") * name.startswith("heading"), tag("qFormat"))
    return tag(
        "style",
        *inner,
        paragraph_properties(*properties),
        run_properties(*runs),
        type=kind,
        **flags,
        styleId=identifier,
    )


def styles(setter: Setter) -> bytes:
    layout = setter.document.layout
    text, captions = layout.text, layout.captions
    small, lines, indent = size(text.small_size), text.spacing, tag("ind", firstLine=twips(text.indent))
    ragged, centred = (FLUSH, aligned("left"), _NO_HYPHENS), (FLUSH, aligned("center"), _NO_HYPHENS)
    language = value("lang", LANGUAGES[setter.document.locale.language])
    defaults = tag("rPrDefault", run_properties(font(FONT), size(text.size), language))
    page_tab = tag("tabs", tag("tab", val="right", leader="dot", pos=twips(layout.page.text_width)))
    body = (tag("widowControl"), indent, aligned("both" if text.justify else "left"))
    return part(
        "styles",
        tag("docDefaults", defaults),
        _style("Normal", *body, spacing(0, text.paragraph_gap, lines), runs=(font(FONT), size(text.size))),
        *(_heading(setter, f"heading {level}", level) for level in range(1, HEADING_LEVELS + 1)),
        _heading(setter, "Unlisted Heading", 1),
        _heading(setter, "Unlisted Subheading", 2),
        *(
            _style(
                f"toc {i + 1}",
                *ragged,
                page_tab,
                spacing(lines=max(1, lines * _CONTENTS_SPACING)),
                tag("ind", left=twips(_CONTENTS_STEP * i), firstLine=0),
            )
            for i in range(3)
        ),
        _style("caption", *centred, tag("keepLines"), spacing(2, captions.gap, lines)),
        _style("Figure", *centred, spacing(captions.gap)),
        _style("Formula", *centred, spacing()),
        _style("Legend"),
        _style("Table Text", *centred, spacing(), runs=(small,)),
        _style("Table Note", aligned("left"), spacing(2, captions.gap), runs=(small,)),
        _style("Code", *ragged, spacing(), runs=(font(CODE_FONT), size(text.small_size * 0.85))),
        _style("Title Page", *centred),
        _style("Sheet Label", *centred, spacing(), runs=(size(layout.sheets.label_size),)),
        _style("header", *ragged, tag("spacing", after=0, line=20, lineRule="exact")),
        _style("footer", *ragged, tag("spacing", after=0, line=20, lineRule="exact")),
        _style("footnote text", spacing(), runs=(small,)),
        _style("footnote reference", runs=(_RAISED,), kind="character"),
    )


def _heading(setter: Setter, name: str, level: int) -> str:
    layout = setter.document.layout
    headings = layout.headings
    is_centred = level == 1 and headings.section_align == "center"
    return _style(
        name,
        KEEP,
        tag("keepLines"),
        tag("pageBreakBefore") * (level == 1 and headings.section_new_page),
        _NO_HYPHENS,
        spacing(
            0 if level == 1 and headings.section_new_page else headings.gap, headings.gap, layout.text.spacing
        ),
        FLUSH * is_centred,
        aligned("center" if is_centred else "left"),
        value("outlineLvl", level - 1) * name.startswith("heading"),
        runs=(tag("b") * (level == 1 or headings.lower_bold), size(headings.section_size) * (level == 1)),
    )


def settings(setter: Setter) -> bytes:
    mode = {"name": "compatibilityMode", "uri": "http://schemas.microsoft.com/office/word", "val": 15}
    mathematics = {"mathFont": "Cambria Math", "brkBin": "repeat" if setter.repeats_sign else "before"}
    return part(
        "settings",
        tag("autoHyphenation") * setter.document.layout.text.hyphenate,
        # Word breaks pages in its own way, so it is asked to renew the numbers in the contents.
        value("updateFields", "true") * setter.has_contents,
        tag("footnotePr", tag("footnote", id=-1), tag("footnote", id=0)),
        tag("compat", tag("doNotExpandShiftReturn"), tag("compatSetting", **mode)),
        tag(
            "m:mathPr",
            *(tag(f"m:{name}", m_val=item) for name, item in mathematics.items()),
            tag("m:dispDef"),
        ),
    )
