"""A build that is killed, finds the disk full or meets another leaves nothing broken, and spares the sources."""

import errno
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from helpers import DATA, error_of, run_command, write_project
from pdfs import Pdf

import reportgen

# Dies with no cleaning up, halfway through the nth file that it writes into a given folder.
DYING = """
import os, pathlib, sys
folder, left = sys.argv.pop(1), int(sys.argv.pop(1))
write = pathlib.Path.write_bytes
def write_or_die(path, data):
    global left
    left -= str(path).startswith(folder)
    if left == 0:
        write(path, data[: len(data) // 2])
        os._exit(9)
    return write(path, data)
pathlib.Path.write_bytes = write_or_die
from reportgen.cli import main
main()
"""


@pytest.fixture
def beam(tmp_path, monkeypatch):
    monkeypatch.setenv("REPORTGEN_CACHE", str(tmp_path / "cache"))
    return Path(shutil.copytree(DATA / "beam", tmp_path / "beam"))


def build(project, height=400, **options):
    options = {"engine": "typst", "out": project.parent / "out"} | options
    return reportgen.build(project, inputs={"h": f"{height} mm"}, **options)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(("folder", "count"), [("out", 1), ("out", 2), ("cache", 1)])
@pytest.mark.slow
def test_a_killed_build(beam, tmp_path, folder, count):
    pdf = build(beam).pdf
    arguments = ["build", beam, "--engine", "typst", "--out", pdf.parent, "--set", "h=450 mm"]
    killed = subprocess.run(
        [sys.executable, "-c", DYING, tmp_path / folder, str(count), *arguments], check=False
    )
    assert killed.returncode == 9
    assert Pdf(pdf).has("370 мм") or Pdf(pdf).has("420 мм")
    for draft in pdf.parent.rglob("*.tmp"):
        os.utime(draft, (0, 0))
    assert Pdf(build(beam, 450).pdf).has("420 мм")
    assert not list(pdf.parent.rglob("*.tmp"))


def fill_disk(monkeypatch, is_full):
    write = Path.write_bytes

    def write_half(path, data):
        if is_full(path):
            write(path, data[: len(data) // 2])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, data)

    monkeypatch.setattr(Path, "write_bytes", write_half)


@pytest.mark.parametrize("part", ["out", "tex", "reportgen-"])
@pytest.mark.slow
def test_a_full_disk_leaves_the_old_output(beam, monkeypatch, engine, part):
    out = build(beam, engine=engine).pdf.parent
    before = contents(out)
    fill_disk(monkeypatch, lambda path: path.parent.name.startswith(part))
    assert "No space left" in error_of(build, beam, 450, engine=engine).message
    assert contents(out) == before


def test_no_room_even_for_a_scratch_folder(beam, monkeypatch, engine):
    def refuse(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tempfile, "mkdtemp", refuse)
    assert "No space left" in error_of(build, beam, engine=engine).message


def test_a_full_cache_only_costs_time(beam, tmp_path, monkeypatch):
    fill_disk(monkeypatch, lambda path: path.parent.name == "cache")
    assert Pdf(build(beam).pdf).has("370 мм")
    assert not contents(tmp_path / "cache")


@pytest.mark.slow
def test_two_builds_at_once(beam, tmp_path, engine):
    command = [
        sys.executable,
        "-m",
        "reportgen",
        "build",
        beam,
        "--engine",
        engine,
        "--out",
        tmp_path / "out",
    ]
    runs = [subprocess.Popen([*command, "--set", f"h={height} mm"]) for height in (400, 450)]
    assert [run.wait() for run in runs] == [0, 0]
    pdf = tmp_path / "out" / "beam.pdf"
    assert Pdf(pdf).has("370 мм") != Pdf(pdf).has("420 мм")
    for height, depth in ((400, "370 мм"), (450, "420 мм")):
        assert Pdf(build(beam, height, engine=engine).pdf).has(depth)


def test_a_build_writes_nothing_into_the_project(beam):
    (beam / "functions.py").write_text("def own(): return 1", encoding="utf-8")
    before = contents(beam)
    build(beam, allow_code=True)
    assert contents(beam) == before


@pytest.mark.parametrize("name", ["beam.pdf", "tex/beam.tex"])
def test_output_never_replaces_a_file_of_the_project(beam, name):
    before = contents(write_project(beam, {name: "mine"}))
    assert "project's own files" in error_of(build, beam, out=beam).message
    assert contents(beam) == before


def test_our_own_output_in_the_project_is_replaced(beam):
    for out in (beam, beam / "build"):
        build(beam, out=out)
        assert Pdf(build(beam, 450, out=out).pdf).has("420 мм")


@pytest.mark.slow
def test_a_link_named_build_does_not_lead_the_output_elsewhere(beam, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    try:
        (beam / "build").symlink_to(tmp_path / "elsewhere", target_is_directory=True)
    except OSError:
        pytest.skip("this account may not make symbolic links")
    run = run_command("build", ".", "--format", "tex", cwd=beam)
    assert "through a link" in run.stderr and not contents(tmp_path / "elsewhere")


@pytest.mark.parametrize("target", ["beam", "beam/note.md"])
def test_new_never_overwrites(beam, tmp_path, target):
    before = contents(beam)
    run = run_command("new", tmp_path / target)
    assert run.returncode == 1 and "nothing is overwritten" in run.stderr
    assert contents(beam) == before
