"""The Weather sheet: each month's highest persisting dew point and wind."""

from math import isnan

from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.entries import room
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column
from pmpxl.studies.kit.study import StudyBook

_BLANK_YEARS = 60
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def write_months(book: StudyBook, page: Page, key: str, title: str, years: dict[int, list[float]]) -> None:
    page.section(title)
    columns = [Column("Year", list(years), "entry left")]
    for index, month in enumerate(_MONTHS):
        values = [None if isnan(row[index]) else row[index] for row in years.values()]
        columns.append(Column(month, values, "entry tenths", key=month))
    used = max(len(years), book.entered.rows(f"in_monthly_{key}s"))
    january = page.table(columns, room(used, 10, _BLANK_YEARS), open_ended=True)["Jan"]
    book.define(f"in_monthly_{key}s", january._replace(right=13))
    page.shade_entries(january._replace(left=1, right=13), "1000")
    book.checks.append(stray_entries(page, f"in_monthly_{key}s"))


def write(book: StudyBook, monthly: dict[str, dict[int, list[float]]]) -> None:
    """Write the sheet from the monthly values of "dew_point" and "wind", by year."""
    page = book.page("Weather", [8] + [7] * 12)
    subtitle = "The highest of each month, at the station's own height. Empty: the month is incomplete."
    page.title("Persisting values", subtitle)
    book.optional(page, "COUNTA(in_monthly_dew_points,in_monthly_winds)>0")
    for key, title in (("dew_point", "Dew point (C)"), ("wind", "Wind speed, in the storms' unit")):
        write_months(book, page, key, title, monthly.get(key, {}))
