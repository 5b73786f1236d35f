"""Carrying a saved regional study so that each station keeps its position and peaks, and its formats' faults."""

import re
from collections.abc import Iterator

from pmpxl.records.record import listed
from pmpxl.studies.kit.saved_values import PEAK_HEADINGS, Rows, extent, has_numbers, is_blank, numbers_in
from pmpxl.xlsx.sheet import Stored
from pmpxl.xlsx.workbook import Workbook

_STATISTICS = ("in_years", "in_mean", "in_sd", "in_largest")
_LISTED = ("in_names", "in_latitudes", "in_longitudes", "in_leave_out", *_STATISTICS)

Station = dict[str, Stored]


def _columns_meant(book: Workbook) -> list[int | None]:
    """Return the column of Data, from 0, that each row of Stations stands for in format 1.

    The formula for its name says which, even after other rows were deleted. A row that was inserted has none.
    """
    names = book.locate("out_stations")
    meant = {
        formula.area.top: int(found[1]) - 1
        for formula in book.sheets[names.sheet].formulas()
        if (found := re.search(r"(?i)in_network_names, *1, *(\d+)", formula.text))
    }
    if len(meant) <= names.shape[0] == book.locate("table_pmp").shape[0]:
        return [meant.get(row, row - names.top) for row, _ in names.positions()]
    return [meant.get(row) for row, _ in names.positions()]


def _name_each_row(book: Workbook, entries: dict[str, Rows]) -> Iterator[str]:
    """Give each row of Stations its column's name, and say what could not be matched.

    Format 1 matches a station's row to its column by their order, and later formats by its name.
    """
    rows: list[Station] = [
        dict(zip(_LISTED, (cells[0] for cells in row), strict=True))
        for row in zip(*(entries[name] for name in _LISTED), strict=False)
    ]
    headings = entries["in_network_names"][0]
    sheet = book.locate("in_names").sheet
    meant: list[int | None]
    if len(headings) == book.locate("table_pmp").shape[0]:
        meant = _columns_meant(book)
    elif len(headings) == len(rows):
        meant = list(range(len(rows)))
        yield f"The link from the {sheet} sheet to the maxima: both were resized, and are matched by order. Check it."
    else:
        rows = [row for row in rows if any(not is_blank(row[name]) for name in _STATISTICS)]
        meant = [None] * len(rows)
        yield (
            f'The positions and each "Leave out?" on the {sheet} sheet: a station\'s column was inserted or deleted, '
            "so it is not known whose they are. Enter them again."
        )
    used = max(extent([headings])[1], extent(entries["in_network"])[1])
    by_column = dict(zip(meant, rows, strict=False))
    stations = [by_column.get(column, {}) for column in range(used)]
    replaced = []
    for station, heading in zip(stations, headings, strict=False):
        if not is_blank(heading):
            replaced += [typed] if (typed := station.get("in_names")) not in (None, "", heading) else []
            station["in_names"] = heading
    if replaced:
        yield f"Names on the {sheet} sheet that the headings of the maxima overrule: {listed(replaced)}."
    others = (row for column, row in zip(meant, rows, strict=False) if column is None or column >= used)
    stations += [row for row in others if not all(map(is_blank, row.values()))]
    for name in _LISTED:
        entries[name] = [[station.get(name)] for station in stations]


def _order_peaks(entries: dict[str, Rows]) -> Iterator[str]:
    """Move each station's peaks to the column of its maxima, if any heading is out of place, and name those left."""
    stations, headings = entries["in_network_names"][0], entries[PEAK_HEADINGS][0]
    named = {heading: index for index, heading in enumerate(headings) if not is_blank(heading)}
    if all(name not in stations or stations[index:][:1] == [name] for name, index in named.items()):
        return
    for key in ("in_peaks", PEAK_HEADINGS):
        entries[key] = [[row[named[name]] if name in named else None for name in stations] for row in entries[key]]
    if orphans := [name for name in named if name not in stations]:
        yield f"The peaks of stations that have no maxima: {listed(orphans)}."


def match_stations(book: Workbook, entries: dict[str, Rows]) -> Iterator[str]:
    """Rearrange the entries by station, and say what could not be matched."""
    if book.value("doc_format_version") == 1:
        yield from _name_each_row(book, entries)
    yield from _order_peaks(entries)


def _has_early_table(book: Workbook) -> bool:
    """Return whether the table of stations is from before one model gave all of its depths."""
    return "in_depth_model" not in book.names()


def old_defaults(book: Workbook) -> dict[str, float | str]:
    return {"in_shape": 0.15} if _has_early_table(book) else {}


def remarks(book: Workbook, entries: dict[str, Rows]) -> Iterator[str]:
    if _has_early_table(book) and has_numbers(entries.get("in_shape", [])):
        yield "in_shape keeps your value, which now fixes the growth curve's shape too. Clear it for the region's own."


def faults(book: Workbook) -> Iterator[str]:
    if not _has_early_table(book):
        return
    if numbers_in(book, "out_growth_factor"):
        yield (
            "its table of stations mixes two models, with the 50-year depth from each station's own statistics and "
            "the design depth from the growth curve"
        )
    if numbers_in(book, "in_interval_factor"):
        yield "its own interval factor reaches the modified PMP but not the standard one"
    if numbers_in(book, "out_pooled_shape"):
        yield "its pooled fit takes each station's Km without Hershfield's adjustments"
