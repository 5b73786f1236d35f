"""The Weather sheet: each month's highest persisting dew point and wind."""

from math import isnan

from pmpxl.studies.kit.checks import Check, Step, stray_entries
from pmpxl.studies.kit.entries import room
from pmpxl.studies.kit.formulas import either
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content
from pmpxl.studies.kit.study import StudyBook

_BLANK_YEARS, _ROOM = 60, 100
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


def _block(book: StudyBook, page: Page, key: str, years: dict[int, list[float]], left: int, rows: int) -> None:
    """Write one quantity's years and months from the column `left`, with the checks of what may be pasted there."""
    months: list[list[Content]] = [
        [None if isnan(row[index]) else row[index] for row in years.values()] for index in range(len(_MONTHS))
    ]
    block = page.entries(["Year", *_MONTHS], [list(years), *months], rows, left)
    values, dated = f"in_monthly_{key}s", f"calc_{key}_years"
    book.define(values, block._replace(left=left + 1))
    book.define(dated, block.column(0))
    page.shade_entries(block, f"COUNTA({dated})")
    what = f"{key.replace('_', ' ')}s"
    twice = Step("A year entered twice", f"calc_{key}_twice", f'IFERROR(MODE({dated}),"")')
    in_june = f"INDEX({values},0,6)"
    undated = Step("Rows with no year", f"calc_{key}_undated", f"SUMPRODUCT(ISNUMBER({in_june})*(1-ISNUMBER({dated})))")
    book.checks += [
        stray_entries(page, values, below=500),
        Check(
            f"Years of the {what}",
            f'OR({twice.name}<>"",{undated.name}>0)',
            either(
                f'{twice.name}=""',
                f"A row of the Weather sheet's {what} has no year, and is used. Clear it if it holds headings.",
                f"The Weather sheet's {what} have {{{twice.name}}} more than once. Clear all but one of its rows.",
            ),
            applies=f"COUNT({dated})>0",
            steps=[twice, undated],
        ),
    ]


def write(book: StudyBook, monthly: dict[str, dict[int, list[float]]]) -> None:
    """Write the sheet from the monthly values of "dew_point" and "wind", by year. Their tables stand side by side."""
    titles = {"dew_point": "Dew point (C)", "wind": "Wind speed, in the storms' unit"}
    width = 1 + len(_MONTHS)
    page = book.page("Weather", [*[6] * width, 2, *[6] * width], landscape=True)
    subtitle = "The highest of each month, at the station's own height. Empty: the month is incomplete."
    page.title("Persisting values", subtitle)
    book.optional(page, "COUNTA(in_monthly_dew_points,in_monthly_winds)>0")
    used = max(*(len(monthly.get(key, {})) for key in titles), book.entered.rows("in_monthly_"))
    lefts = dict(zip(titles, (1, width + 2), strict=True))
    for key, title in titles.items():
        page.put(page.row, lefts[key], title, "section", width)
    page.row += 1
    page.keep_headings(frozen=True)
    for key in titles:
        _block(book, page, key, monthly.get(key, {}), lefts[key], max(used + 20, _ROOM))
