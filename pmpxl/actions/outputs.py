"""Refusing an output's name before any long work is done for it."""

from pathlib import Path

from pmpxl import files
from pmpxl.errors import PmpxlError


def check_output(output: Path, suffixes: tuple[str, ...], force: bool) -> None:
    if output.suffix.lower() not in suffixes:
        raise PmpxlError(f"{output} would not open under that name. End it in {' or '.join(suffixes)}.")
    files.check_target(output, force=force)
