"""A spreadsheet program's end of one click on the menu.

The work is done by `pmpxl.menu` in a process of its own, which sends steps for the program to show. A step is a line
of JSON, and each but "work" gets one text in reply. LibreOffice's Python runs a copy of this file, so it uses the
standard library alone.
"""

from __future__ import annotations

import contextlib
import json
import os
import queue
import shutil
import subprocess
import tempfile
import threading
from pathlib import Path
from typing import IO, NamedTuple

FAILED = "\t"  # starts a reply that says why the program could not carry a step out

# These point at LibreOffice's own Python and libraries.
_NOT_INHERITED = ("PYTHONPATH", "PYTHONHOME", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "URE_BOOTSTRAP")
_PATIENCE_SECONDS = 0.1


class Step(NamedTuple):
    """One thing for the spreadsheet program to show or do.

    `pmpxl.menu.screen` has the kinds, and what each of them puts in the other fields.
    """

    kind: str
    text: str = ""
    detail: str = ""
    patterns: str = ""


class Click(NamedTuple):
    """What was clicked, and where. `workbook` is its path if it has one, and is empty if none is open.

    `cell` is the active one. `selection` has the address of each selected range, with commas between them.
    """

    program: str
    command: str
    workbook: str
    sheet: str
    cell: str
    selection: str = ""


def start_python(python: str, module: str) -> subprocess.Popen[bytes]:
    """Start a module in pmpxl's Python, with pipes to its input and output.

    With -E and -P, neither the environment nor the current folder can change which code runs.

    A program with windows may have no standard error to hand on.
    """
    return subprocess.Popen(
        [python, "-E", "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        cwd=Path(python).parent,
        env={name: value for name, value in os.environ.items() if name not in _NOT_INHERITED},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


class Conversation:
    def __init__(self, python: str, click: Click) -> None:
        self._process = start_python(python, "pmpxl.menu")
        self._scratch = tempfile.mkdtemp(prefix="pmpxl-")
        self._lines: queue.Queue[bytes] = queue.Queue()
        self._step = Step("work", "Starting")
        threading.Thread(target=self._listen, args=(self._process.stdout,), daemon=True).start()
        self._send([self._scratch, *click])

    def _listen(self, output: IO[bytes]) -> None:
        with output:
            for line in output:
                self._lines.put(line)
        self._lines.put(b"")

    def _send(self, message: object) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):  # the next step says that it has stopped
            self._process.stdin.write(json.dumps(message).encode("ascii") + b"\n")
            self._process.stdin.flush()

    def advance(self, reply: str) -> Step:
        """Answer the last step and get the next, which is "work" again if there is none yet. It never waits long."""
        if self._step.kind in ("lost", "end"):
            return Step("end")
        if self._step.kind != "work":
            self._send(reply)
            self._step = Step("work", "Working")
        try:
            self._step = Step(*json.loads(self._lines.get(timeout=_PATIENCE_SECONDS)))
        except queue.Empty:
            pass
        except ValueError:
            self._step = Step("lost")
            return Step("refuse", "pmpxl's Python stopped without a word. In a terminal, run: pmpxl doctor")
        return self._step

    def close(self) -> None:
        """Stop the process, even if it is still working, and remove its temporary folder.

        That is safe, because a file is renamed into place only once it is whole.
        """
        assert self._process.stdin
        with contextlib.suppress(OSError):
            self._process.stdin.close()
        self._process.kill()
        self._process.wait()
        shutil.rmtree(self._scratch, ignore_errors=True)
