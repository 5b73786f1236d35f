"""The one list from which Excel's ribbon and LibreOffice's menu are made. `pmpxl.menu` carries each entry out."""

from collections.abc import Iterator

from pmpxl.hosts.menus import Entry, Menu
from pmpxl.studies import templates

_STORM_FORMATS = {
    "hec-hms": "HEC-HMS",
    "swmm-gage": "SWMM rain gage file",
    "swmm": "SWMM time series",
    "dss": "HEC-DSS",
}
_STUDIES = {
    "usual": "Station or regional study",
    **{each.name: f"{each.label} study" for each in templates.every() if each.name not in templates.USUAL},
    "nearby": "With nearby gauges",
    "options": "With reading options",
}
MENU: Menu = {
    "Start": (
        Entry(
            "study",
            "New study from files",
            "Read station files into a new, computed workbook.",
            "ImportTextFile",
            _STUDIES,
        ),
        Entry(
            "cells",
            "New study from the selected cells",
            "Read the selected cells, or the table around one cell, into a new, computed workbook.",
            "TableInsert",
            _STUDIES,
        ),
        Entry(
            "blank",
            "Blank study",
            "Make an empty study to paste data into.",
            "FileNew",
            {each.name: each.label for each in templates.every()},
        ),
        Entry(
            "update",
            "Update from newer files",
            "Put newer data into a copy of the study on the screen. It keeps your own entries, and lists what changes.",
            "RefreshAll",
            {"usual": "Read as the study's were", "options": "With reading options"},
        ),
    ),
    "Deliver": (
        Entry(
            "report",
            "Word report",
            "Write a report of the study on the screen, or fill your firm's own template.",
            "ExportWord",
            {"standard": "Standard report, A4", "letter": "Standard report, Letter", "firm": "The firm's template"},
        ),
        Entry(
            "map",
            "Map",
            "Draw the isohyets of a regional study or of a physical study's storm, or a catchment and its gauges.",
            "PictureInsertFromFile",
            {
                "pmp": "Modified PMP",
                "pmp-standard": "Standard PMP",
                "design": "Design depth",
                "50-year": "50-year depth",
                "mean": "Mean annual maximum",
                "largest": "Largest observation",
                "km": "Km",
                "storm": "A storm at its gauges",
                "catchment": "A catchment and its gauges",
            },
        ),
        Entry(
            "storm",
            "Export storm",
            "Write the study's design storm for a flood model.",
            "ExportTextFile",
            _STORM_FORMATS,
        ),
        Entry(
            "storms",
            "Export storm set",
            "Write storms of several durations and return periods in one file, to find the critical duration.",
            "ExportTextFile",
            _STORM_FORMATS,
        ),
        Entry(
            "copy",
            "Copy for a reviewer",
            "Write a copy that needs no add-in. A portable one still recalculates.",
            "FileSaveAs",
            {"portable": "Portable", "values": "Values only"},
        ),
    ),
    "Support": (
        Entry("upgrade", "Upgrade", "Carry the study into today's template, and list what changes.", "Refresh"),
        Entry("explain", "Explain this error", "Say why the active cell shows an error or n/a.", "ErrorChecking"),
        Entry("check", "Check installation", "Check each link to Python, and open the self-test.", "AcceptInvitation"),
        Entry("help", "Help", "Open the manual.", "Help"),
    ),
}


def entries() -> Iterator[Entry]:
    for group in MENU.values():
        yield from group
