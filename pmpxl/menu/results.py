"""Showing what an action gives, in the menu's words, and opening what it wrote."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from pmpxl.actions.outcome import Outcome
from pmpxl.actions.workbooks import MOST_EXPLAINED
from pmpxl.menu.screen import Screen

# Advice that names a command, and the entry that does the same.
_ENTRIES = {
    "run pmpxl upgrade": "use pmpxl > Upgrade",
    "pmpxl upgrade": "pmpxl > Upgrade",
    "pmpxl study or pmpxl new": "pmpxl > New study from files, or Blank study",
    "pmpxl storm --format swmm-gage": "Export storm > SWMM rain gage file",
    "--format swmm-gage": "Export storm set > SWMM rain gage file",
    "--format swmm": "Export storm > SWMM time series",
    "--set in_storm_step_min=": "the storm's step",
    "--durations has": "The list of durations has",
    "--durations": "the durations",
    "--return-periods has": "The list of return periods has",
    "a copy made with --values-only": "a copy of the values only",
}
_SPREADSHEETS, _DOCUMENTS = (".xlsx", ".xlsm", ".csv"), (".docx", ".docm")


def in_menu_words(text: str) -> str:
    for command, entry in _ENTRIES.items():
        text = text.replace(command, entry)
    return text


def open_outside(path: Path) -> bool:
    """Open a file with the program that the system has for it. Return False if there is no way to ask."""
    if sys.platform == "win32":
        try:
            os.startfile(path)
        except OSError:
            return False
        return True
    opener = shutil.which("open" if sys.platform == "darwin" else "xdg-open")
    if opener:
        nowhere = subprocess.DEVNULL
        subprocess.Popen([opener, path], stdin=nowhere, stdout=nowhere, stderr=nowhere, start_new_session=True)
    return bool(opener)


def open_result(screen: Screen, path: Path) -> None:
    """Open a file that was written. A model's file has no program of its own, so its folder is opened."""
    suffix = path.suffix.lower()
    if suffix in _SPREADSHEETS or (suffix in _DOCUMENTS and not screen.in_excel):
        screen.open(path)
    elif not open_outside(path.parent if suffix == ".dat" else path):
        screen.say(f"No program was found to open {path}. Open it yourself.")


def show_outcome(screen: Screen, outcome: Outcome) -> None:
    """Show what an action has to say, and open what it wrote.

    The message comes first, so that no new window hides a warning.
    """
    more = len(outcome.problems) - MOST_EXPLAINED
    problems = [str(problem) for problem in outcome.problems[:MOST_EXPLAINED]]
    if more > 0:
        problems.append(f"And {more:,} more cells with errors.")
    paragraphs = [
        [f"Wrote {path}" for path in outcome.written],
        [in_menu_words(f"Warning: {warning}") for warning in outcome.warnings],
        [f"{label}: {text}" for label, text in outcome.headlines],
        list(map(in_menu_words, outcome.notes)),
        problems,
    ]
    screen.say("\n\n".join("\n".join(lines) for lines in paragraphs if lines))
    open_result(screen, outcome.written[0])
