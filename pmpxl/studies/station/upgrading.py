"""Carrying the longer maxima of a saved study, which had a sheet of their own, into the rows of its record."""

from collections.abc import Iterator
from itertools import zip_longest

from pmpxl.records.record import listed
from pmpxl.studies.kit.saved_values import Rows, is_blank
from pmpxl.studies.sheets.gauge.data import RESTATED
from pmpxl.studies.station.longer_maxima import HOURS, TYPED
from pmpxl.xlsx.sheet import Stored
from pmpxl.xlsx.workbook import Workbook


def _places(record: list[tuple[Stored, ...]], longer: list[tuple[Stored, ...]]) -> list[int | None]:
    """Find the record's row for each row of longer maxima. Both are given as a year and the shorter maximum.

    A row stays in its place if it repeats the record's maximum there, and no year says otherwise. If not, it goes to
    the only row of its year.
    """
    years = [year for year, _ in record]
    places: list[int | None] = []
    for row, (year, depth) in enumerate(longer):
        own_year, own_depth = record[row] if row < len(record) else (None, None)
        is_same_year = is_blank(year) or is_blank(own_year) or year == own_year
        if is_same_year and not is_blank(depth) and depth == own_depth:
            places.append(row)
        else:
            places.append(years.index(year) if not is_blank(year) and years.count(year) == 1 else None)
    return places


def rearrange(book: Workbook, entered: dict[str, Rows]) -> Iterator[str]:
    """Put each longer maximum in the row of its year, and name those that have no such row."""
    restated = [[row[0] for row in entered.pop(name, [])] for name in RESTATED]
    if "in_longer_years" not in book.names() or book.locate("in_longer_years") == book.locate("in_years"):
        return
    record = list(zip_longest(*([row[0] for row in entered[name]] for name in RESTATED.values())))
    longer = list(zip_longest(*restated))
    places = _places(record, longer)
    for hours, name in zip(HOURS, TYPED, strict=True):
        moved: Rows = [[None] for _ in record]
        lost = []
        for row, ((depth,), (year, _), place) in enumerate(zip(entered[name], longer, places, strict=False), start=1):
            if is_blank(depth):
                continue
            if place is None or moved[place] != [None]:
                lost.append(f"{year:g}" if isinstance(year, float) else str(year or f"entry {row}"))
            else:
                moved[place] = [depth]
        entered[name] = moved
        if lost:
            yield f"The {hours} h maxima that have no row of their own year on the Data sheet: {listed(lost)}."
