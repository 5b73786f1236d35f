"""What each entry of `pmpxl.actions.menu_entries` does. `Screen.save_as` has asked before any file is replaced."""

import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from pmpxl import actions
from pmpxl.errors import PmpxlError
from pmpxl.menu.reading import pick_outline, study, study_of_cells, update
from pmpxl.menu.results import in_menu_words, open_result, show_outcome
from pmpxl.menu.screen import Cancelled, Screen
from pmpxl.menu.storm_sets import write_set
from pmpxl.studies import templates
from pmpxl.studies.kit.template import Template


def _study_on(screen: Screen, suits: Callable[[Template], bool] = lambda _: True, purpose: str = "") -> Path:
    """Return a copy of the study on the screen. One that does not suit is refused before a name is asked for."""
    snapshot = screen.snapshot()
    template = templates.template(actions.template_of(snapshot))
    if not suits(template):
        needed = templates.named_where(suits)
        raise PmpxlError(f"{screen.workbook_name} is a {template.name} study. {purpose} needs a {needed} one.")
    return snapshot


def blank(screen: Screen, template: str) -> None:
    output = screen.save_as("Save the blank study as", f"{template} study", ".xlsx")
    screen.work("Laying out the workbook")
    screen.open(actions.new(template, output, force=True).written[0])


def report(screen: Screen, choice: str) -> None:
    book, template = _study_on(screen), None
    if choice == "firm":
        (template,) = screen.pick("Choose the firm's template", ".docx", ".docm", ".xlsx", ".xlsm")
    output = screen.save_as(
        "Save the report as", f"{book.stem} report", template.suffix.lower() if template else ".docx"
    )
    screen.work("Writing the report")
    paper = choice if choice == "letter" else None
    show_outcome(screen, actions.report(book, output, template, force=True, is_snapshot=True, paper=paper))


def _gauged_storm(screen: Screen, book: Path) -> tuple[str, float]:
    storms = actions.gauged_storms(book)
    answers = [f"{name}, in {hours:g} h" for name, hours in storms]
    return storms[screen.choose("Which storm?", answers) if len(storms) > 1 else 0]


def isohyets(screen: Screen, choice: str) -> None:
    if choice == "storm":
        book = _study_on(screen, lambda each: each.map == "storm", "A storm's map")
        value, (name, hours) = "pmp", _gauged_storm(screen, book)
    elif choice == "catchment":
        book = _study_on(screen, lambda each: each.map == "catchment", "That map")
        value, name, hours = "pmp", None, None
    else:
        book = _study_on(screen, lambda each: each.map == "stations", "A map")
        value, name, hours = choice, None, None
    basin = None if choice == "catchment" else pick_outline(screen, "Draw a basin's outline on the map, from a file?")
    output = screen.save_as("Save the map as", f"{book.stem} {choice}", ".png", beside=".geojson")
    screen.work("Drawing the map")
    show_outcome(screen, actions.isohyets(book, output, value, basin, storm_name=name, duration_h=hours, force=True))


def _study_with_a_storm(screen: Screen) -> Path:
    return _study_on(screen, lambda each: each.has_storm, "A storm")


def storm(screen: Screen, file_format: str) -> None:
    from pmpxl.reports.model_files.storm_files import FORMATS

    book = _study_with_a_storm(screen)
    output = screen.save_as("Save the storm as", f"{book.stem} storm", FORMATS[file_format].suffix)
    screen.work("Computing the storm")
    show_outcome(screen, actions.storm(book, output, file_format, force=True))


def storms(screen: Screen, file_format: str) -> None:
    show_outcome(screen, write_set(screen, _study_with_a_storm(screen), file_format))


def copy(screen: Screen, kind: str) -> None:
    book = screen.snapshot()
    output = screen.save_as("Save the copy as", f"{book.stem} {kind}", book.suffix)
    screen.work("Making the copy")
    outcome = actions.recalc(book, output, values_only=kind == "values", portable=kind == "portable", force=True)
    show_outcome(screen, outcome)


def upgrade(screen: Screen, _: str) -> None:
    book = _study_on(screen)
    output = screen.save_as("Save the upgraded study as", f"{book.stem} upgraded", ".xlsx")
    screen.work("Upgrading the study")
    show_outcome(screen, actions.upgrade(book, output, force=True))


def explain(screen: Screen, _: str) -> None:
    book = screen.snapshot()
    if not screen.click.cell:
        raise PmpxlError("No cell is selected. Click the cell that shows the error, and try again.")
    screen.work("Following the formula")
    sheet = screen.click.sheet.replace("'", "''")
    screen.say("\n\n".join(actions.explain(book, f"'{sheet}'!{screen.click.cell}").notes))


def check(screen: Screen, _: str) -> None:
    """Check the installation, and open the self-test.

    LibreOffice cannot be examined from outside while it runs. The self-test examines it from inside.
    """
    screen.work("Checking the installation")
    findings = list(actions.doctor(["excel"] if screen.in_excel else []))
    faults = [f"{each.subject}: {each.found}. {each.cure}" for each in findings if not each.is_sound]
    sound = [f"{each.subject}: {each.found}" for each in findings if each.is_sound]
    verdict = f"Faults found: {len(faults)}." if faults else "No fault found."
    text = "\n".join([f"{verdict} The self-test opens next, and must show PASS.", *faults, "", *sound])
    screen.say(text, is_refusal=bool(faults))
    folder = Path(tempfile.mkdtemp(prefix="pmpxl-"))  # Excel cannot open two workbooks of one name
    screen.open(actions.new("self-test", folder / f"Self-test {folder.name}.xlsx").written[0])


def manual(screen: Screen, _: str) -> None:
    screen.work("Opening the manual")
    open_result(screen, actions.manual(Path(tempfile.mkdtemp(prefix="pmpxl-"))).written[0])


ENTRIES: dict[str, Callable[[Screen, str], None]] = {
    "study": study,
    "cells": study_of_cells,
    "blank": blank,
    "update": update,
    "report": report,
    "map": isohyets,
    "storm": storm,
    "storms": storms,
    "copy": copy,
    "upgrade": upgrade,
    "explain": explain,
    "check": check,
    "help": manual,
}


def carry_out(screen: Screen) -> None:
    """Do what the user clicked. There is no terminal, so even a fault of pmpxl's own is put in words."""
    name, _, choice = screen.click.command.partition(".")
    try:
        with suppress(Cancelled):
            if name not in ENTRIES:
                raise PmpxlError("This menu is from another version of pmpxl. In a terminal, run: pmpxl install")
            ENTRIES[name](screen, choice)
    except PmpxlError as refusal:
        screen.say(in_menu_words(str(refusal)), is_refusal=True)
    except Exception as error:
        screen.say(f"That failed unexpectedly ({error!r}). This is a fault in pmpxl. Report it.", is_refusal=True)
