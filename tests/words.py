"""Builds a Word file, looks into its parts, and has LibreOffice set its pages."""

import subprocess
import zipfile

import docx
from helpers import require_tool
from lxml import etree
from pdfs import Pdf

import reportgen
from reportgen.export.word.markup import NAMESPACES


class Word:
    def __init__(self, project, out, **inputs):
        self.path = reportgen.build(project, formats=["docx"], out=out, inputs=inputs).docx
        with zipfile.ZipFile(self.path) as package:
            self.parts = {
                name: etree.fromstring(package.read(name))
                for name in package.namelist()
                if name.endswith(".xml")
            }
        self.paragraphs = docx.Document(self.path).paragraphs

    def find(self, path, part="document"):
        roots = (root for name, root in self.parts.items() if name.startswith(f"word/{part}"))
        return [found for root in roots for found in root.xpath(path, namespaces=NAMESPACES)]

    def styled(self, style):
        return [" ".join(p.text.split()) for p in self.paragraphs if p.style.name.lower() == style]

    def in_libreoffice(self):
        return in_libreoffice(self.path)


def in_libreoffice(path):
    require_tool("soffice")
    folder = path.parent / "converted"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return Pdf(folder / f"{path.stem}.pdf")
