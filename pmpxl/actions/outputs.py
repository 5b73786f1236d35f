"""Refusing an output's name before any long work is done for it."""

from collections.abc import Iterable
from pathlib import Path

from pmpxl import files
from pmpxl.errors import PmpxlError


def check_output(output: Path, suffixes: tuple[str, ...], force: bool, *, reads: Iterable[Path | None]) -> None:
    """Refuse an output that would not open, cannot be written, or is one of the files that the action `reads`.

    `force` allows another file to be replaced, but never one of those.
    """
    if output.suffix.lower() not in suffixes:
        raise PmpxlError(f"{output} would not open under that name. End it in {' or '.join(suffixes)}.")
    if source := next((path for path in reads if path and files.are_one(path, output)), None):
        which = "one of the files being read" if source == output else f"the same file as {source}, which is being read"
        raise PmpxlError(f"{output} is {which}, and it would be lost. Choose another name.")
    files.check_target(output, force=force)
