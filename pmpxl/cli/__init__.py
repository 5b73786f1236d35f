"""The command line. Each command turns its flags into a call of one action, and prints what that gives."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from pmpxl import __version__, files
from pmpxl.cli import addin, deliverables, stations, storms, workbooks
from pmpxl.errors import PmpxlError

# At Python's own 700, much of a study's time goes on searching its cells for garbage that is not there.
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)
_COMMANDS = (
    *(stations.study, workbooks.recalc, stations.maxima, stations.peaks, workbooks.new),
    *(stations.update, workbooks.upgrade),
    *(deliverables.report, deliverables.fields, deliverables.isohyets, storms.storm),
    workbooks.explain,
    *(addin.install, addin.uninstall, addin.doctor),
)
for command in _COMMANDS:
    app.command("map" if command is deliverables.isohyets else None)(command)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"pmpxl {__version__}")
        raise typer.Exit


@app.callback()
def _pmpxl(
    version: Annotated[bool, typer.Option("--version", help="Show the version.", callback=_show_version)] = False,
) -> None:
    """Design rainfall and probable maximum precipitation in a spreadsheet."""


def main(arguments: list[str] | None = None) -> None:
    """Run a command. A refusal is a plain line on standard error and a status other than 0."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # or Python searches them all once more as it exits
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        sys.exit(app(arguments, prog_name="pmpxl", standalone_mode=False) or 0)
    except PmpxlError as refusal:
        print(f"pmpxl: {refusal}", file=sys.stderr)
        sys.exit(1)
    except OSError as error:  # of a temporary folder, say
        print(f"pmpxl: {files.failure(error.filename or 'A file', 'used', error, 'Try again.')}", file=sys.stderr)
        sys.exit(1)
    except typer.Abort:
        sys.exit(130)
    except Exception as error:
        # Typer's usage errors, whose class it does not export.
        if not hasattr(error, "format_message"):
            raise
        message = error.format_message()
        print(message if message.startswith("Usage") else f"pmpxl: {message} See pmpxl --help.", file=sys.stderr)
        sys.exit(2)
