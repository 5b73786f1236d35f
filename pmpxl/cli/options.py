"""Options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from pmpxl import files
from pmpxl.errors import PmpxlError

Output = Annotated[Path, typer.Option("--output", "-o", help="The file to write.", show_default=False)]
Force = Annotated[bool, typer.Option("--force", help="Replace the output if it exists.")]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="NAME=VALUE", help="Set a named cell or Sheet!A1. May be repeated."),
]


def check_output(output: Path, suffixes: tuple[str, ...], force: bool) -> None:
    if output.suffix.lower() not in suffixes:
        raise PmpxlError(f"{output} would not open under that name. End it in {' or '.join(suffixes)}.")
    files.check_target(output, force=force)
