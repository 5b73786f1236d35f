"""The entries that read station files or cells: the reader's questions as choices, and its flags typed into a box."""

import re
import shlex
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from pmpxl import actions
from pmpxl.actions.asking import settle
from pmpxl.actions.outcome import Outcome
from pmpxl.cli.stations import parse_study_flags
from pmpxl.errors import PmpxlError, Question
from pmpxl.menu.results import show_outcome
from pmpxl.menu.screen import Screen
from pmpxl.menu.selection import selected_cells
from pmpxl.records.options import Options
from pmpxl.records.record import Note
from pmpxl.studies import templates

_TYPE_FLAGS = 'Type reading options, such as --units in --column "Rain 1". Help lists them under Input files.'
_GIVING_FLAGS = "To give such an option, use {} > With reading options."
_FLAG = re.compile(r"(?<!\S)--[a-z]")


def _words(typed: str) -> list[str]:
    """Split the typed options into words.

    Only double quotes group words, so that an apostrophe or a backslash in a heading is itself.
    """
    reader = shlex.shlex(typed, posix=True)
    reader.whitespace_split, reader.quotes, reader.escape, reader.commenters = True, '"', "", ""
    try:
        return list(reader)
    except ValueError:
        raise PmpxlError("A quotation mark among the --options is never closed.") from None


def _read(screen: Screen, typed: str, make: Callable[[Options, str | None, list[str]], Outcome]) -> Outcome:
    """Call `make` with the options, template and settings that were typed, and again after each answer.

    A refusal that names a flag asks for it.
    """
    answers: list[str] = []
    while True:
        try:
            options, named, settings = parse_study_flags(_words(typed))
            return make(options.answered(answers), named, settings)
        except Question as question:
            answers += settle(question, screen.choose).flags
        except PmpxlError as refusal:
            if not _FLAG.search(str(refusal)):
                raise
            typed, answers = screen.type(f"{refusal}\n\n{_TYPE_FLAGS}", typed), []


def pick_outline(screen: Screen, question: str) -> Path | None:
    suffixes = ".geojson", ".json", ".kml", ".kmz", ".shp", ".zip", ".gpkg"
    return screen.pick("Choose the outline", *suffixes)[0] if screen.confirm(question) else None


def _new_study(screen: Screen, choice: str, cells: Path | None = None, notes: Sequence[Note] = ()) -> None:
    """Make a study of the selected `cells`, or else of the files that the user picks."""
    has_nearby = choice == "nearby"
    if has_nearby:
        then = "the files" if cells else "its own files, and after them those"
        question = f"Which kind of study? You then choose {then} of the nearby gauges."
        takers = [each for each in templates.every() if each.has_storm]
        choice = takers[screen.choose(question, [f"{each.label} study" for each in takers])].name
    template = None if choice in ("usual", "options") else choice
    paths = [cells] if cells else screen.pick("Choose the station files", several=True)
    typed = screen.type(_TYPE_FLAGS) if choice == "options" else ""
    screen.folder = screen.folder if cells else paths[0].parent
    nearby = screen.pick("Choose the files of the nearby recording gauges", several=True) if has_nearby else []
    question = "Read the catchment's outline from a file? Without one, you type its area and the gauges' weights."
    basin = pick_outline(screen, question) if template and templates.template(template).takes_outline else None
    output = screen.save_as("Save the study as", f"{paths[0].stem} study", ".xlsx")

    def make(options: Options, named: str | None, settings: list[str]) -> Outcome:
        options = replace(options, basin=options.basin or basin, nearby=options.nearby or tuple(nearby))
        return actions.study(paths, output, options, named or template, settings, force=True, progress=screen.progress)

    screen.work("Reading the files")
    outcome = _read(screen, typed, make)
    if any(map(_FLAG.search, outcome.warnings)):
        outcome.notes.append(_GIVING_FLAGS.format(f"New study from {'the selected cells' if cells else 'files'}"))
    outcome.warnings[:0] = [note.text for note in notes if note.is_warning]
    outcome.notes += [note.text for note in notes if not note.is_warning]
    show_outcome(screen, outcome)


def study(screen: Screen, choice: str) -> None:
    _new_study(screen, choice)


def study_of_cells(screen: Screen, choice: str) -> None:
    _new_study(screen, choice, *selected_cells(screen))


def update(screen: Screen, choice: str) -> None:
    book = screen.snapshot()
    actions.template_of(book)  # any other workbook is refused before files are asked for
    paths = screen.pick("Choose the newer files", several=True)
    typed = screen.type(_TYPE_FLAGS) if choice == "options" else ""
    output = screen.save_as("Save the updated study as", f"{book.stem} updated", ".xlsx")

    def make(options: Options, named: str | None, settings: list[str]) -> Outcome:
        if named or settings:
            raise PmpxlError("An update keeps the study's kind and inputs. Leave out --template and --set.")
        return actions.update(book, paths, output, options, force=True, progress=screen.progress)

    outcome = _read(screen, typed, make)
    if any(map(_FLAG.search, outcome.warnings)):
        outcome.notes.append(_GIVING_FLAGS.format("Update from newer files"))
    show_outcome(screen, outcome)
