"""The installed product stands without the checkout."""

import ast
import os
import subprocess
import sys
import zipfile

from helpers import DATA, ROOT

# Each may import only those before it.
LAYERS = """diagnostics resources limits programs cache ledger progress writing locale pandoc results units values project
    library parse evaluate printing prose
    document layout drawing export pipeline builder api explanation comparison doctor terminal
    batch watch cli __main__ __init__""".split()


def test_imports_run_one_way():
    for path in (ROOT / "reportgen").rglob("*.py"):
        own = path.relative_to(ROOT / "reportgen").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("reportgen"):
                used = [*node.module.split(".")[1:], node.names[0].name][0]
                assert LAYERS.index(used) <= LAYERS.index(own), f"{path} imports {used}"


def test_the_wheel_builds_a_note_with_no_tex_on_the_path(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT],
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {name.split("/")[0].split("-")[0] for name in wheel.namelist()} == {"reportgen"}
        wheel.extractall(tmp_path / "site")

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site"), "PATH": str(tmp_path)}
        return subprocess.run(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, check=True, capture_output=True
        ).stdout

    assert b"site" in run(
        "-c",
        "import reportgen.resources as r; print(r.TEMPLATES.relative_to(r.PACKAGE), r.PACKAGE.parent.name)",
    )
    run("-m", "reportgen", "new", "column", "--from", "steel-column")
    for project in ("column", DATA / "beam"):
        assert b"Typst" in run("-m", "reportgen", "build", project)
