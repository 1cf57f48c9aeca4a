"""Word files for tests, written as the XML that Word writes."""

import io
from xml.sax.saxutils import escape

import docx
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm
from PIL import Image

_SPACES = (
    nsdecls("w", "m", "r", "wp", "a", "pic")
    + ' xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office"'
)
CENTRED, RIGHT, BOLD = '<w:jc w:val="center"/>', '<w:jc w:val="right"/>', "<w:b/>"
PAGE_BREAK = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>'
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"


def png(size=(60, 40), colour="teal"):
    buffer = io.BytesIO()
    Image.new("RGB", size, colour).save(buffer, "PNG")
    return buffer.getvalue()


def run(text, look=""):
    parts = (f'<w:t xml:space="preserve">{escape(part)}</w:t>' for part in text.split("\t"))
    return f"<w:r><w:rPr>{look}</w:rPr>{'<w:tab/>'.join(parts)}</w:r>"


def p(*parts, look=""):
    """A part is text, or else the XML of a run."""
    runs = (part if part.startswith(("<w:", "<m:")) else run(part) for part in parts)
    return f"<w:p><w:pPr>{look}</w:pPr>{''.join(runs)}</w:p>"


def centred(text, look=""):
    return p(run(text, look), look=CENTRED)


def styled(style, *parts):
    return p(*parts, look=f'<w:pStyle w:val="{style}"/>')


def field(code, shown):
    begin, separate, end = (
        f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")
    )
    return f"{begin}<w:r><w:instrText>{code}</w:instrText></w:r>{separate}{shown and run(shown)}{end}"


def bookmark(name):
    return f'<w:bookmarkStart w:id="1" w:name="{name}"/><w:bookmarkEnd w:id="1"/>'


def letters(text):
    return f"<m:r><m:t>{escape(text)}</m:t></m:r>"


def equation(*parts):
    return (
        f"<m:oMath>{''.join(part if part.startswith('<m:') else letters(part) for part in parts)}</m:oMath>"
    )


def fraction(above, below):
    return f"<m:f><m:num>{letters(above)}</m:num><m:den>{letters(below)}</m:den></m:f>"


def cell(content, look=""):
    return f"<w:tc><w:tcPr>{look}</w:tcPr>{content if content.startswith('<w:') else p(content)}</w:tc>"


def table(*rows, style="TableGrid"):
    lines = ("".join(item if item.startswith("<w:tc>") else cell(item) for item in row) for row in rows)
    return f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/></w:tblPr><w:tr>{"</w:tr><w:tr>".join(lines)}</w:tr></w:tbl>'


class WordFile:
    def __init__(self):
        self.document = docx.Document()

    def picture(self, width=80, data=None):
        inline = self.document.part.new_pic_inline(io.BytesIO(data or png()), Mm(width), None)
        return f"<w:r><w:drawing>{inline.xml}</w:drawing></w:r>"

    def link(self, kind, target):
        return self.document.part.relate_to(target, _RELATION + kind, is_external=True)

    def part(self, kind, name, content):
        if isinstance(content, str):
            content = f"<w:{kind} {_SPACES}>{content}</w:{kind}>".encode()
        part = docx.opc.part.Part(docx.opc.packuri.PackURI(f"/word/{name}"), "application/xml", content)
        return self.document.part.relate_to(part, _RELATION + kind)

    def define(self, styles="", numbering=""):
        self.document.styles.element.extend(_parsed(styles))
        self.document.part.numbering_part.element.extend(_parsed(numbering))

    def saved(self, *blocks):
        self.document.element.body[:0] = _parsed("".join(blocks))
        buffer = io.BytesIO()
        self.document.save(buffer)
        return buffer.getvalue()


def _parsed(xml):
    return list(parse_xml(f"<w:body {_SPACES}>{xml}</w:body>"))


def course_work():
    """As a student types one: no styles, and every number by hand."""
    file = WordFile()
    title = [
        *map(
            centred,
            ["МІНІСТЕРСТВО ОСВІТИ І НАУКИ УКРАЇНИ", "Зразковий технічний університет", "імені Прикладного"],
        ),
        centred("Кафедра будівельних конструкцій"),
        centred("КУРСОВА РОБОТА", BOLD),
        centred("з дисципліни «Опір матеріалів»"),
        *map(centred, ["на тему:", "«Розрахунок балки", "перекриття»"]),
        *(
            p(text, look=RIGHT)
            for text in ["Виконав:", "студент групи ЗР-21", "Зразковий С. Т.", "Варіант 7"]
        ),
        p("Перевірила: доц. Прикладна В. К.", look=RIGHT),
        centred("Київ – 2024"),
        PAGE_BREAK,
    ]
    contents = [
        centred("ЗМІСТ", BOLD),
        p("Вступ……………3"),
        p("1 Навантаження\t4"),
        p("Висновки.......7"),
        PAGE_BREAK,
    ]
    down, on = '<w:vMerge w:val="restart"/>', cell("", "<w:vMerge/>")
    head = [[cell("Шар", down), cell("Навантаження, кПа", '<w:gridSpan w:val="2"/>')], [on, "норм.", "розр."]]
    text = [
        centred("ВСТУП", BOLD),
        p(
            "Ціна 5 $ за {{ шт }}, пошта a@b, 2*3*4 <b> і площа 12 м",
            run("2", '<w:vertAlign w:val="superscript"/>'),
            " [1].",
        ),
        PAGE_BREAK,
        *(centred(line, BOLD) for line in ["РОЗДІЛ 1", "НАВАНТАЖЕННЯ"]),
        p(run("1.1 Збір навантажень", BOLD)),
        p("Навантаження зведено в таблиці 1.1, схему дано на рис. 1.1. Враховано:"),
        *map(p, ["– власну вагу;", "– сніг:", "а) взимку;", "б) навесні."]),
        p("Таблиця 1.1 – Навантаження"),
        table(*head, ["Плита", "3,0", "3,3"]),
        p("Продовження таблиці 1.1", look=RIGHT),
        table(*head, ["Стяжка", "0,5", "0,65"]),
        p(file.picture(), look=CENTRED),
        centred("Рисунок 1.1 — Схема балки"),
        p("1.2 Зусилля"),
        p("Момент знаходимо за формулою (1.1):"),
        table([p(equation("M=", fraction("ql", "8")), ","), "(1.1)"], style="TableNormal"),
        p("де q – навантаження, кН/м."),
        PAGE_BREAK,
        centred("ВИСНОВКИ", BOLD),
        p("Міцність забезпечено."),
        centred("СПИСОК ВИКОРИСТАНИХ ДЖЕРЕЛ", BOLD),
        p("1. Зразковий С. Т. Зразкова книга. Київ, 2020."),
        p("2. Прикладна В. К. Інша книга. Львів, 2021."),
        *(centred(line, BOLD) for line in ["ДОДАТОК А", "Креслення"]),
        table(
            [p(file.picture(50)), p(file.picture(50, png(colour="gold")))],
            ["а) план", "б) розріз"],
            style="TableNormal",
        ),
        centred("Рисунок А.1 – Перекриття"),
    ]
    return file.saved(*title, *contents, *text)
