"""No command destroys a file that it reads, and a failure to write is put in plain words."""

import os
import shutil
import stat
import subprocess
import sys

import pytest

from tests.support.helpers import CENTRAL_PARK, ROOT

STUDY = ROOT / "workbooks" / "central_park.xlsx"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's links, modes, limits and /dev/full")


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("mine.xlsx", ["study", "FILE"]),
        ("mine.xlsx", ["study", CENTRAL_PARK, "--nearby", "FILE"]),
        ("mine.xlsx", ["recalc", "FILE", "--values-only"]),
        ("mine.xlsx", ["recalc", "FILE", "--portable"]),
        ("mine.xlsx", ["upgrade", "FILE"]),
        ("mine.xlsx", ["report", STUDY, "--template", "FILE"]),
        ("mine.csv", ["storm", "FILE"]),
        ("mine.geojson", ["map", STUDY, "--basin", "FILE"]),
    ],
)
def test_an_input_is_never_the_output(pmpxl, folder, name, command):
    path = shutil.copy(STUDY, folder / name)
    (folder / "sub").mkdir()
    for output in (path, folder / "sub" / ".." / name):
        said = pmpxl(*(path if word == "FILE" else word for word in command), "-o", output, "--force", fails=True).err
        assert "being read, and it would be lost" in said
    assert path.read_bytes() == STUDY.read_bytes()


def test_force_refuses_a_read_only_file(pmpxl, folder):
    (target := folder / "signed.docx").write_bytes(b"mine")
    target.chmod(0o444)
    assert "is read-only" in pmpxl("new", "report", "-o", target, "--force", fails=True).err
    assert target.read_bytes() == b"mine"


@on_linux
def test_force_follows_a_link_and_keeps_the_mode(pmpxl, folder):
    (target := folder / "shared.docx").write_bytes(b"old")
    target.chmod(0o660)
    (link := folder / "link.docx").symlink_to(target)
    pmpxl("new", "report", "-o", link, "--force")
    assert link.is_symlink() and target.read_bytes().startswith(b"PK")
    assert stat.S_IMODE(target.stat().st_mode) == 0o660


@on_linux
def test_a_pipe_is_not_replaced(pmpxl, folder):
    os.mkfifo(pipe := folder / "pipe.docx")
    assert "device or pipe" in pmpxl("new", "report", "-o", pipe, "--force", fails=True).err
    assert pipe.is_fifo()


@on_linux
def test_an_overlong_name(pmpxl, folder):
    name = folder / ("x" * 300)
    for command in (
        ["new", "report", "-o", f"{name}.docx"],
        ["maxima", name],
        ["study", name, "-o", folder / "s.xlsx"],
    ):
        assert "(File name too long). Give a shorter name." in pmpxl(*command, fails=True).err


def run(*arguments, **how):
    command = [sys.executable, "-m", "pmpxl", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, text=True, encoding="utf-8", **how)


@on_linux
@pytest.mark.parametrize(("fault", "reason"), [("full", "No space left on device"), ("closed", "Broken pipe")])
def test_printing_to_a_full_disk_or_a_closed_pipe(fault, reason):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as closed, os.fdopen(os.open("/dev/full", os.O_WRONLY), "wb") as full:
        ended = run("maxima", CENTRAL_PARK, stdout=full if fault == "full" else closed)
    assert ended.returncode == 1 and "Error" not in ended.stderr
    assert ended.stderr.splitlines()[-1].startswith(f"pmpxl: The output cannot be written ({reason}).")


@on_linux
def test_a_dss_file_with_no_room_for_it(folder):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    ended = run("storm", ROOT / "tests/fixtures/format_1/idf.xlsx", "-o", folder / "storm.dss", preexec_fn=limit)
    assert ended.returncode == 1 and "cannot be written (File too large)" in ended.stderr
    assert list(folder.iterdir()) == []
