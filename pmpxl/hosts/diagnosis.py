"""What `pmpxl doctor` reports, and the links of the chain that both hosts share."""

import subprocess
import sys
from collections.abc import Iterator
from tempfile import TemporaryFile
from typing import NamedTuple

from pmpxl import __version__

# The Gumbel depth is 40 - 12 ln(-ln 0.99) = 95.2.
PROBE_FORMULA, PROBE_RESULT = "ROUND(GUMBEL_QUANTILE(100,40,12),0)", "95"


class Finding(NamedTuple):
    subject: str
    is_sound: bool
    found: str
    cure: str

    def __str__(self) -> str:
        line = f"{'ok' if self.is_sound else 'FAULT':<6}{self.subject}: {self.found}"
        return line if self.is_sound else f"{line}\n      {self.cure}"


def try_python(code: str) -> tuple[bool, str]:
    """Run code in this interpreter as a host would start it: whether it ran, and its last line.

    Its output goes to files. A pipe would stay open for as long as any process that it starts.
    """
    with TemporaryFile() as output, TemporaryFile() as errors:
        command = [sys.executable, "-E", "-P", "-X", "utf8", "-c", code]
        try:
            failed = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, timeout=120)
        except (OSError, subprocess.TimeoutExpired) as error:
            return False, str(error)
        (said := errors if failed else output).seek(0)
        lines = said.read().decode("utf-8", "replace").strip().splitlines()
    return not failed, lines[-1] if lines else ""


def diagnose_python() -> Iterator[Finding]:
    yield Finding("Python", True, f"{sys.version.split()[0]} at {sys.executable}", "")
    ran, said = try_python("from pmpxl.udfs import GUMBEL_QUANTILE as f; print(round(f(100, 40, 12)))")
    sound = ran and said == PROBE_RESULT
    cure = "Install pmpxl into this Python with pip. A host ignores PYTHONPATH and the current folder."
    yield Finding(f"pmpxl {__version__}", sound, "its functions compute" if sound else said, cure)
