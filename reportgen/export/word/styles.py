"""The template's type and spacing as Word styles, and the file's settings."""

from __future__ import annotations

from reportgen.export.word.markup import (
    aligned,
    flag,
    paragraph_properties,
    part,
    run_properties,
    size,
    tag,
    twips,
    value,
)
from reportgen.export.word.numbering import HEADING_LEVELS, SECTIONS, in_list
from reportgen.layout.headings import CONTENTS_LEVELS, HeadingStyle, contents_indent, level_style
from reportgen.layout.measure import CODE_SCALE
from reportgen.layout.setter import CODE_GAP, FIGURE_CAPTION_GAP, Setter
from reportgen.layout.tables import NOTE_GAP
from reportgen.project.template import Layout

FONT, CODE_FONT = "Times New Roman", "Courier New"
LANGUAGES = {"uk": "uk-UA", "en": "en-GB"}
SINGLE = 240  # Word's unit of line spacing
FLUSH = tag("ind", left=0, firstLine=0)
KEEP = tag("keepNext")
_NO_HYPHENS = tag("suppressAutoHyphens")
_RAISED = value("vertAlign", "superscript")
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
    based = value("basedOn", "Normal") if kind == "paragraph" and name != "Normal" else ""
    following = value("next", "Normal") if name.startswith("heading") else ""
    inner = (value("name", name), based, following, tag("qFormat"))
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
        *(
            _heading(
                layout,
                f"heading {level}",
                level,
                value("outlineLvl", level - 1),
                in_list(SECTIONS, level - 1),
            )
            for level in range(1, HEADING_LEVELS + 1)
        ),
        _heading(layout, "Unlisted Heading", 1),
        _heading(layout, "Unlisted Subheading", 2),
        *(
            _style(
                f"toc {level}",
                *ragged,
                page_tab,
                spacing(lines=max(1, lines * _CONTENTS_SPACING)),
                tag("ind", left=twips(contents_indent(level)), firstLine=0),
            )
            for level in range(1, CONTENTS_LEVELS + 1)
        ),
        _style("caption", *centred, tag("keepLines"), spacing(FIGURE_CAPTION_GAP, captions.gap, lines)),
        _style("Figure", *centred, spacing(captions.gap)),
        _style("Formula", *centred, spacing()),
        _style("Legend"),
        _style("Table Text", *centred, spacing(), runs=(small,)),
        _style("Table Note", aligned("left"), spacing(NOTE_GAP, captions.gap), runs=(small,)),
        _style(
            "Code",
            *ragged,
            spacing(CODE_GAP, CODE_GAP),
            runs=(font(CODE_FONT), size(text.small_size * CODE_SCALE)),
        ),
        _style("Title Page", *centred),
        _style("Sheet Label", *centred, spacing(), runs=(size(layout.sheets.label_size),)),
        _style("header", *ragged, tag("spacing", after=0, line=20, lineRule="exact")),
        _style("footer", *ragged, tag("spacing", after=0, line=20, lineRule="exact")),
        _style("footnote text", spacing(), runs=(small,)),
        _style("footnote reference", runs=(_RAISED,), kind="character"),
    )


def heading_indent(layout: Layout, style: HeadingStyle) -> str:
    return FLUSH if style.is_centred else tag("ind", left=0, firstLine=twips(layout.text.indent))


def heading_place(layout: Layout, style: HeadingStyle) -> list[str]:
    """The properties in which one heading may differ from the others of its level."""
    return [
        value("pageBreakBefore", int(style.starts_page)),
        spacing(style.gap_above, style.gap_below, layout.text.spacing),
        heading_indent(layout, style),
        aligned("center" if style.is_centred else "left"),
    ]


def _heading(layout: Layout, name: str, level: int, *properties: str) -> str:
    style = level_style(layout, level)
    return _style(
        name,
        KEEP,
        tag("keepLines"),
        _NO_HYPHENS,
        *heading_place(layout, style),
        *properties,
        runs=(flag("b", style.is_bold), size(style.size)),
    )


def settings(setter: Setter) -> bytes:
    mode = {"name": "compatibilityMode", "uri": "http://schemas.microsoft.com/office/word", "val": 15}
    mathematics = {"mathFont": "Cambria Math", "brkBin": "repeat" if setter.repeats_sign else "before"}
    return part(
        "settings",
        flag("autoHyphenation", setter.document.layout.text.hyphenate),
        # Word breaks pages in its own way, so it is asked to renew the numbers in the contents.
        value("updateFields", "true") if setter.has_contents else "",
        tag("footnotePr", tag("footnote", id=-1), tag("footnote", id=0)),
        tag("compat", tag("doNotExpandShiftReturn"), tag("compatSetting", **mode)),
        tag(
            "m:mathPr",
            *(tag(f"m:{name}", m_val=item) for name, item in mathematics.items()),
            tag("m:dispDef"),
        ),
    )
