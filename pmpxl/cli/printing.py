"""Putting what an action gives on the terminal: results on standard output, and doubts on standard error."""

import csv
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from pmpxl import files
from pmpxl.actions.outcome import Listing, Outcome, Progress, unwatched
from pmpxl.actions.workbooks import MOST_EXPLAINED
from pmpxl.records.record import Note


@contextmanager
def to_standard_output() -> Iterator[None]:
    """Turn a full disk or a closed pipe, met while printing, into a plain refusal."""
    try:
        yield
        if sys.stdout:
            sys.stdout.flush()
    except OSError as error:
        with suppress(OSError):  # or Python would try to write the rest as it exits, and complain
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise files.failure("The output", "written", error, "Send it somewhere else.") from None


def print_notes(notes: Iterable[Note]) -> None:
    for note in notes:
        print(f"Warning: {note.text}" if note.is_warning else note.text, file=sys.stderr)


@to_standard_output()
def print_outcome(outcome: Outcome) -> None:
    for problem in outcome.problems[:MOST_EXPLAINED]:
        print(problem, file=sys.stderr)
    if len(outcome.problems) > MOST_EXPLAINED:
        print(f"And {len(outcome.problems) - MOST_EXPLAINED:,} more cells with errors.", file=sys.stderr)
    width = max((len(label) for label, _ in outcome.headlines), default=0)
    for label, text in outcome.headlines:
        print(f"{label:<{width}}  {text}")
    print_notes(Note(warning, is_warning=True) for warning in outcome.warnings)
    for note in outcome.notes:
        print(note)
    if outcome.written:
        print(f"Wrote {' and '.join(map(str, outcome.written))}")


@to_standard_output()
def print_csv(listing: Listing) -> None:
    """Print a listing as CSV. A heading that a spreadsheet would take for a formula gets an apostrophe before it."""
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow([f"'{each}" if each.startswith(("=", "+", "-", "@")) else each for each in listing.headings])
    table.writerows([f"{cell:.10g}" if isinstance(cell, float) else cell for cell in row] for row in listing.rows)
    print_notes(listing.notes)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Show a progress bar if there is a terminal, and clear it at the end."""
    if not sys.stderr.isatty():
        yield unwatched
        return
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    columns = progress.BarColumn(), progress.TimeElapsedColumn(), "{task.description}"
    with progress.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("")
        yield lambda doing, done, steps: bar.update(task, description=doing, completed=done, total=steps, refresh=True)
