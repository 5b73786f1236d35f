"""Fills each template in a folder with the memory capped, and prints a line for each: its name, and the refusal.

Run as `python -m tests.support.capped FOLDER`. Windows has no such cap, and macOS does not keep to it.
"""

import contextlib
import sys
from pathlib import Path

from pmpxl.errors import PmpxlError
from pmpxl.reports.fields import Fields
from pmpxl.reports.firm import spreadsheet, word_template
from pmpxl.reports.study import Study

STATION = Path(__file__).parents[2] / "workbooks" / "central_park.xlsx"
MORE_BYTES, MORE_SECONDS = 400_000_000, 20  # for each template, beyond what the study has taken; the processor's time


def cap():
    with contextlib.suppress(ImportError, FileNotFoundError):
        import resource

        spent = sum(resource.getrusage(resource.RUSAGE_SELF)[:2])
        resource.setrlimit(resource.RLIMIT_CPU, (int(spent) + MORE_SECONDS, resource.getrlimit(resource.RLIMIT_CPU)[1]))
        held = int(Path("/proc/self/statm").read_text(encoding="ascii").split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (held + MORE_BYTES, resource.getrlimit(resource.RLIMIT_AS)[1]))


if __name__ == "__main__":
    fields = Fields(Study(STATION))
    for path in sorted(Path(sys.argv[1]).iterdir()):
        cap()
        try:
            (word_template if path.suffix == ".docx" else spreadsheet).fill(path.read_bytes(), path.name, fields)
            outcome = "filled"
        except PmpxlError as refusal:
            outcome = str(refusal)
        print(path.name, ascii(outcome), sep="\t", flush=True)
