"""Sizes, SVG files and empty frames."""

import base64
import gzip

import pypdfium2
import pytest
from helpers import write_project
from trees import png

import reportgen
from reportgen.diagnostics import Fault
from reportgen.document.pictures.files import Size, embedded, empty_frame
from reportgen.project.template import Page

PAGE = Page(width=210, height=297, left=25, right=10, top=20, bottom=20)
XHTML = 'xmlns="http://www.w3.org/1999/xhtml"'


def svg(body, size='width="100" height="50"', before=""):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f"{before}<svg {spaces} {size}>\n{body}</svg>".encode()


def read(data, name="a.svg", **size):
    return embedded(data, name, Size(**size), PAGE)


def words(picture):
    return " ".join(pypdfium2.PdfDocument(picture.data)[0].get_textpage().get_text_bounded().split())


def middle(picture):
    image = pypdfium2.PdfDocument(picture.data)[0].render(0.2).to_pil().convert("RGB")
    return image.getpixel((image.width // 2, image.height // 2))


@pytest.mark.parametrize(
    ("size", "width"),
    [
        ({"width": "80mm"}, 80),
        ({"width": "8 см"}, 80),
        ({"width": "8,5cm"}, 85),
        ({"width": '"3in"'}, 76.2),
        ({"width": "384px"}, 101.6),
        ({"width": "384"}, 101.6),
        ({"width": "72pt"}, 25.4),
        ({"width": "6em"}, 25.4),
        ({"width": "0,1 м"}, 100),
        ({"width": "40%"}, 70),
        ({"width": "0.4"}, 70),
        ({"width": r"0.5\textwidth"}, 87.5),
        ({"width": r"\linewidth"}, 175),
        ({"width": "300%"}, 175),
        ({"width": "auto"}, 25.4),
        ({"scale": 2}, 50.8),
        ({"height": "85%"}, 0.85 * 257 / 2),
        ({"width": "80mm", "height": "100mm"}, 50),
        ({"width": "30mm", "height": "100mm"}, 30),
    ],
)
def test_a_size_in_any_usual_form_keeps_the_proportions(size, width):
    picture = read(png(96, 192) if "height" in size else png(96, 48), "a.png", **size)
    assert picture.width == pytest.approx(width)
    assert picture.height == pytest.approx(width * 2 if "height" in size else width / 2)


@pytest.mark.parametrize("width", ["wide", "0", "-5mm", "3 kg", "mm", "%"])
def test_what_is_no_size(width):
    with pytest.raises(Fault, match="is not a width"):
        read(png(), width=width)


@pytest.mark.parametrize(
    ("size", "expected"),
    [
        ('width="80mm" height="4cm"', (80, 40)),
        ('viewBox="0 0 96 192"', (25.4, 50.8)),
        ('width="100%" viewBox="0,0,96,192"', (25.4, 50.8)),
        ('width="72pt" viewBox="0 0 2 1"', (25.4, 12.7)),
        ('width="35000mm" height="7000mm"', (175, 35)),
        ("", (25.4, 12.7)),
    ],
)
def test_the_size_of_an_svg(size, expected):
    picture = read(svg('<rect width="96" height="48"/>', size))
    assert (picture.width, picture.height) == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize("font", ["", "Helvetica", "No Such Font", "serif", "monospace"])
def test_cyrillic_text_shows_in_any_font(font):
    assert words(read(svg(f'<text y="20" font-family="{font}">Ґанок їжака</text>'))) == "Ґанок їжака"


def test_packed_recoded_and_careless_files():
    text = '<text y="20">Балка&nbsp;Б1</text>'
    recoded = svg(text, before='<?xml version="1.0" encoding="windows-1251"?>').decode().encode("cp1251")
    own_entity = svg('<text y="20">&name; Б1</text>', before='<!DOCTYPE svg [<!ENTITY name "Балка">]>')
    bare = f'\n<?xml version="1.0"?><svg width="99" height="40">{text}</svg>'.encode()
    for data in (gzip.compress(svg(text)), recoded, own_entity, bare):
        assert words(read(data, "a.svgz")) == "Балка Б1"


def test_labels_in_html_and_flowed_text_are_set_in_full():
    box = "display: flex; align-items: unsafe center; justify-content: unsafe center; width: 118px"
    drawio = f"""<switch><foreignObject width="100%" height="100%"><div {XHTML}
        style="{box}; padding-top: 30px; margin-left: 1px"><div>Збір навантажень<br/>на раму</div></div>
        </foreignObject><text x="60" y="34">Збір наван...</text></switch>
        <switch><g requiredFeatures="http://www.w3.org/TR/SVG11/feature#Extensibility"/>
        <a xlink:href="https://example.org"><text y="50">Text is not SVG</text></a></switch>"""
    mermaid = f'<foreignObject width="90" height="24"><div {XHTML}><p>Початок</p></div></foreignObject>'
    flowed = '<flowRoot><flowRegion><rect width="99" height="50"/></flowRegion><flowPara>Вузол</flowPara></flowRoot>'
    pictures = [read(svg(body, 'width="120" height="60"')) for body in (drawio, mermaid, flowed)]
    assert list(map(words, pictures)) == ["Збір навантажень на раму", "Початок", "Вузол"]
    assert not any(picture.warnings for picture in pictures)


@pytest.mark.parametrize(
    "fill", ["light-dark(rgb(0, 0, 255), rgb(9, 9, 9))", "var(--ink, blue)", "var(--own)"]
)
def test_colours_for_a_browser(fill):
    body = f'<style>:root {{--own: blue}}</style><rect width="100" height="50" style="fill: {fill}"/>'
    assert middle(read(svg(body))) == (0, 0, 255)


def test_an_svg_reads_nothing_outside_itself(tmp_path, monkeypatch):
    write_project(tmp_path, {"red.png": png(colour="red"), "words.txt": "чуже"})
    monkeypatch.chdir(tmp_path)

    def image(address):
        return svg(f'<image width="100" height="50" xlink:href="{address}"/>')

    def inside(kind, data):
        return f"data:image/{kind};base64,{base64.b64encode(data).decode()}"

    assert middle(read(image(inside("png", png(colour="red"))))) == (255, 0, 0)
    for address in ("red.png", str(tmp_path / "red.png"), (tmp_path / "red.png").as_uri()):
        picture = read(image(address))
        (warning,) = picture.warnings
        assert middle(picture) == (255, 255, 255)
        assert "lies outside it" in warning.message and warning.span.place == "a.svg:2"
        assert middle(read(image(inside("svg+xml", image(address))))) == (255, 255, 255)
    entity = f'<!DOCTYPE svg [<!ENTITY x SYSTEM "{(tmp_path / "words.txt").as_uri()}">]>'
    picture = read(svg('<text y="20">своє &x;</text>', before=entity))
    assert words(picture) == "своє" and len(picture.warnings) == 1
    assert "look.css" in read(svg("<style>@import url(look.css);</style>")).warnings[0].message
    assert "image/x-emf" in read(image(inside("x-emf", b"0"))).warnings[0].message


def test_a_build_tells_what_an_svg_lacks(tmp_path):
    files = {"note.md": "![](a.svg)\n", "a.svg": svg('<image width="9" height="9" href="photo.png"/>')}
    built = reportgen.build(write_project(tmp_path, files), formats=["tex"])
    assert [(item.file, item.line) for item in built.calculation.warnings] == [("a.svg", 2)]


@pytest.mark.parametrize(
    ("data", "name", "message"),
    [
        (svg("<g>"), "a.svg", "as SVG: mismatched tag"),
        (svg("<g>" * 999 + "</g>" * 999), "a.svg", "nested too deeply"),
        (svg("&b;", before='<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>'), "a.svg", "could grow"),
        (gzip.compress(b" " * 21_000_000), "a.svgz", "unpacks to more than"),
        (b"<html><body><svg/></body></html>", "a.svg", "a web page"),
        (b"\xd7\xcd\xc6\x9a" + bytes(60), "a.png", "Windows metafile"),
        (bytes(60), "a.EMF", "Windows metafile"),
        (b"%!PS-Adobe-3.0 EPSF-3.0", "a.eps", "PostScript"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_cannot_be_shown(data, name, message):
    with pytest.raises(Fault, match=message):
        read(data, name)


def test_an_empty_frame_holds_its_whole_address():
    address = 'https://example.org/схеми/#a_$b"\\' + "0123456789" * 20
    frame = empty_frame(address, Size(width="60mm"), PAGE)
    assert frame.width == pytest.approx(60, abs=0.1) and words(frame).replace(" ", "") == address
    for small in (
        empty_frame(address, Size(), PAGE, is_small=True),
        empty_frame(address, Size("16px"), PAGE),
    ):
        assert small.height < 5 and small.width < 70 and words(small).startswith("https://example")
