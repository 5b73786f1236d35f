"""Recalculating a firm's own formulas in another process, because a runaway one cannot be stopped from inside."""

import contextlib
import os
import pickle
import subprocess
import sys
from pathlib import Path

from pmpxl.errors import PmpxlError
from pmpxl.hosts.recalc import Problem, recalculate
from pmpxl.reports.firm import limits
from pmpxl.xlsx.workbook import Workbook

_CURE = "Look for a text that doubles from cell to cell, or a formula over a huge range."
_SETTINGS = {"OPENBLAS_NUM_THREADS": "1", "RUST_BACKTRACE": "0"}  # each thread would take its share of the memory
_OUT_OF_MEMORY = ("MemoryError", "memory allocation")  # in Python's words, and in the engine's


def recalculated(content: bytes, label: str) -> tuple[bytes, list[Problem]]:
    """Recalculate a workbook in another process, and return it with a list of the formulas that failed."""
    try:
        run = subprocess.run(
            [sys.executable, "-P", "-m", __name__],
            input=pickle.dumps((content, label)),
            capture_output=True,
            timeout=limits.FORMULA_SECONDS,
            env=os.environ | _SETTINGS | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise PmpxlError(f"{label}: its formulas take more than {limits.FORMULA_SECONDS} seconds. {_CURE}") from None
    except OSError as error:
        raise PmpxlError(f"{label} cannot be computed: Python did not start ({error.strerror}). Try again.") from None
    if run.returncode:
        said = run.stderr.decode(errors="replace").strip()
        if run.returncode < 0 or any(words in said for words in _OUT_OF_MEMORY):
            raise _out_of_memory(label)
        last_line = said.rpartition("\n")[2]
        raise PmpxlError(
            f"{label} cannot be computed ({last_line}). This is a fault in pmpxl. Report it, with the file."
        )
    result: tuple[bytes, list[Problem]] | str = pickle.loads(run.stdout)
    if isinstance(result, str):
        raise _out_of_memory(label) if "MemoryError" in result else PmpxlError(result)
    return result


def _out_of_memory(label: str) -> PmpxlError:
    return PmpxlError(f"{label}: its formulas need more memory than a report may take. {_CURE}")


def _cap_memory() -> None:
    """Limit this process's memory, on Linux. Elsewhere the process ends when the system has no more to give."""
    if sys.platform == "linux":
        import resource

        with contextlib.suppress(OSError):
            held = int(Path("/proc/self/statm").read_text(encoding="ascii").split()[0]) * resource.getpagesize()
            now, most = resource.getrlimit(resource.RLIMIT_AS)
            if now == resource.RLIM_INFINITY or now > held + limits.FORMULA_BYTES:
                resource.setrlimit(resource.RLIMIT_AS, (held + limits.FORMULA_BYTES, most))


def _compute(content: bytes, label: str) -> tuple[bytes, list[Problem]]:
    book = Workbook(content, label)
    problems = recalculate(book)
    for sheet in book.sheets.values():
        for formula in sheet.formulas():
            values = map(sheet.value, formula.area.positions())
            if any(isinstance(value, str) and len(value) > limits.CELL_CHARACTERS for value in values):
                raise PmpxlError(
                    f"{label}, {sheet.name}!{formula.area.cells}: the formula gives more than the "
                    f"{limits.CELL_CHARACTERS:,} characters that Excel allows. Shorten its text."
                )
    return book.to_bytes(), problems


def _main() -> None:
    _cap_memory()
    try:
        answer = pickle.dumps(_compute(*pickle.load(sys.stdin.buffer)))
    except PmpxlError as refusal:
        answer = pickle.dumps(str(refusal))
    sys.stdout.buffer.write(answer)


if __name__ == "__main__":
    _main()
