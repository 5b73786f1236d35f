"""Export storm set: the durations and return periods, typed into boxes."""

from pathlib import Path

from pmpxl import actions
from pmpxl.actions.outcome import Outcome
from pmpxl.actions.storms import storm_period
from pmpxl.errors import PmpxlError
from pmpxl.menu.results import in_menu_words
from pmpxl.menu.screen import Screen

_QUESTIONS = {
    "--durations": "Type the storms' durations, with commas between them: hours, or such as 30min or 2d.",
    "--return-periods": "Type the return periods in years, with commas between them, such as 10, 100, 1000.",
}


def write_set(screen: Screen, book: Path, file_format: str) -> Outcome:
    """Ask for the durations and return periods, and write that set of storms.

    A PMP is asked for no return period. A list that is refused is asked for again, as it was typed.
    """
    from pmpxl.reports.model_files.storm_files import FORMATS

    offered = {"--durations": "1, 3, 6, 12, 24", "--return-periods": storm_period(book)}
    typed = {flag: screen.type(_QUESTIONS[flag], text) for flag, text in offered.items() if text is not None}
    output = screen.save_as("Save the storms as", f"{book.stem} storms", FORMATS[file_format].suffix)
    while True:
        screen.work("Computing the storms")
        try:
            return actions.storm(
                book,
                output,
                file_format,
                force=True,
                durations=typed["--durations"],
                return_periods=typed.get("--return-periods"),
                progress=lambda doing, *_: screen.work(doing),
            )
        except PmpxlError as refusal:
            if not (flag := next((each for each in typed if str(refusal).startswith(each)), "")):
                raise
            typed[flag] = screen.type(f"{in_menu_words(str(refusal))}\n\n{_QUESTIONS[flag]}", typed[flag])
