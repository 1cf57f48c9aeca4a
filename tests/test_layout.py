"""The structure that docs/architecture.md describes."""

import ast

from helpers import ROOT

SOURCE = ROOT / "reportgen"
PUBLIC_FACE = {"__init__", "__main__", "api", "cli", "diagnostics", "results"}
# Each may import only those before it.
LAYERS = """diagnostics system mathematics results units values builtin project library parse evaluate printing prose
    document layout drawing export building importing api commands cli __main__ __init__""".split()
PACKAGES = sorted(path.parent.name for path in SOURCE.glob("*/__init__.py"))


def _imported(node):
    if isinstance(node, ast.Import):
        return [alias.name for alias in node.names]
    if isinstance(node, ast.ImportFrom):
        assert not node.level, "a relative import would hide its direction"
        return [f"{node.module}.{alias.name}" for alias in node.names]
    return []


def test_imports_run_one_way():
    for path in SOURCE.rglob("*.py"):
        own = path.relative_to(SOURCE).parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            for used in (name.split(".")[1] for name in _imported(node) if name.startswith("reportgen.")):
                assert LAYERS.index(used) <= LAYERS.index(own), f"{path} imports {used}"


def test_the_root_holds_only_the_public_face():
    assert {path.stem for path in SOURCE.glob("*.py")} == PUBLIC_FACE


def test_the_tests_mirror_the_source():
    files = [*(ROOT / "tests").glob("*/test_*.py"), *(ROOT / "tests").glob("*/*.cases")]
    folders = {path.parent.name for path in files}
    assert folders == {*PACKAGES, "projects", "release"}


def test_the_quick_suite_has_tests_of_every_package():
    def has_quick_test(path):
        text = path.read_text(encoding="utf-8")
        return "pytestmark" not in text and text.count("def test_") > text.count("@pytest.mark.slow")

    for folder in (ROOT / "tests" / package for package in PACKAGES):
        assert any(folder.glob("*.cases")) or any(map(has_quick_test, folder.glob("test_*.py"))), folder.name
