"""A study's tabs: their jobs, which set their order and their colours, and the index that links to them."""

from collections.abc import Iterable, Sequence
from enum import Enum
from typing import NamedTuple

from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.styles import GREY, NAVY
from pmpxl.xlsx.addresses import quoted

_GAP, _NAME_WIDTH, _ABOUT_WIDTH = 2, 14, 44


class Job(Enum):
    """What a sheet is for, in the order of the tabs. Each has its heading in the index, and its colour."""

    SUMMARY = "Summary", NAVY
    TYPING = "Where to type", "#E0B020"
    RESULTS = "Results", "#3C9A5F"
    WORKINGS = "Checks and workings", GREY

    def __init__(self, heading: str, colour: str) -> None:
        self.heading, self.colour = heading, colour


class Tab(NamedTuple):
    """A sheet's name, its job, and a few words on what it holds."""

    name: str
    job: Job
    holds: str = ""


def in_order(tabs: Iterable[Tab]) -> list[Tab]:
    """Sort the tabs by their job. Those of one job keep their order."""
    return sorted(tabs, key=lambda tab: list(Job).index(tab.job))


def write_index(summary: Page, tabs: Sequence[Tab], top: int) -> None:
    """Write a link to each other sheet, under its job, to the right of what the summary prints."""
    left, row = len(summary.widths) + 2, top
    for column, width in enumerate((_GAP, _NAME_WIDTH, _ABOUT_WIDTH), start=left - 2):
        summary.sheet.set_column(column, column, width, summary.book.format(""))
    for job in list(Job)[1:]:
        look = summary.book.format("key", bottom=2, bottom_color=job.colour, font_color=NAVY, valign="bottom")
        summary.sheet.write_row(row - 1, left - 1, [job.heading, None], look)
        row += 1
        for tab in (each for each in tabs if each.job is job):
            link = f"internal:{quoted(tab.name)}!A1"
            summary.sheet.write_url(row - 1, left - 1, link, summary.book.format("link"), tab.name)
            summary.put(row, left + 1, tab.holds, "aside")
            row += 1
