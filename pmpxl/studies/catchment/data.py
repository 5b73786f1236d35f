"""The Data sheet: a row for each year, and a column of annual maxima for each gauge and duration."""

from pmpxl.records.record import INCOMPLETE
from pmpxl.studies.catchment.basin import Basin, Gauge
from pmpxl.studies.catchment.lists import Listed, write_lists
from pmpxl.studies.catchment.pasting import names_as_headings
from pmpxl.studies.kit.checks import Check, Gravity, stray_entries
from pmpxl.studies.kit.entries import entry, heading_inputs, room
from pmpxl.studies.kit.formulas import when
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F
from pmpxl.studies.kit.study import StudyBook

RECORD = "INDEX(in_gauge_maxima,0,{row})"
IN_ORDER = "SUM(calc_years_back)=0"


def _cells(gauge: Gauge, hours: float) -> dict[int, Content]:
    """Return a column's cells by year. An incomplete year is a text, which every formula passes over."""
    dropped = {year: f"{INCOMPLETE} {depth:g}" for year, depth in gauge.incomplete.get(hours, {}).items()}
    return {**dropped, **gauge.maxima[hours]}


def _years(workings: Page, rows: int) -> None:
    """Write the steps that find the years which are repeated, are no years or are out of order."""
    workings.section("The years of the Data sheet")
    steps = [
        Column("As typed", when("@#<=ROWS(calc_data_years)", entry("calc_data_years")), key="typed"),
        Column("Year, or the last", F("IF(ISNUMBER(@typed),@typed,N(@^year))"), key="year"),
        Column("Goes back", when("@year<N(@^year)", "1"), name="calc_years_back"),
    ]
    is_faulty = 'IF(@typed="",FALSE,OR(COUNTIF(calc_data_years,@typed)>1,MOD(N(@typed),1)>0,ISERROR(LEFT(@typed,1)+0)))'
    write_lists(workings, steps, [Listed("Repeated, or no year", "calc_faulty_years", is_faulty, "@typed")], rows)


def write(book: StudyBook, basin: Basin) -> None:
    records = [(gauge.name, hours, _cells(gauge, hours)) for gauge in basin.gauges for hours in gauge.maxima]
    years = sorted({year for *_, cells in records for year in cells})
    count = room(max(len(records), book.entered.columns("in_gauge_maxima", "in_maxima_")), 6, 36)
    rows = room(max(len(years), book.entered.rows("in_gauge_maxima")), 15, 100)
    page = book.page("Data", [14] + [14.5] * count, landscape=True)
    how = f'Paste at "Year", with the gauges\' names, and give each column its duration. To use an "{INCOMPLETE}" depth'
    page.title("Annual maxima, as read", f"{how}, clear that word.", left=2)
    page.sheet.set_print_scale(55)
    durations = [hours for _, hours, _ in records]
    heading_inputs(page, "Duration (h)", "in_maxima_hours", durations, page.area(1, 2, 1, count), "hours")
    page.keep_headings(first_column=True, frozen=True)
    book.define("calc_data_years", page.entries(["Year"], [years], rows))
    depths = [[cells.get(year) for year in years] for *_, cells in records]
    block = page.entries([None] * count, depths, rows, left=2)
    names_as_headings(page, "Year", "in_maxima_gauges", [name for name, *_ in records], block)
    book.define("in_gauge_maxima", block)
    page.holds_depths(block)
    page.shade_entries(block._replace(left=1), "COUNT(calc_data_years)")
    book.checks.append(stray_entries(page, "in_gauge_maxima", below=3, sideways=True))
    read_durations(book, "in_maxima_hours", "calc_maxima_hours", "Durations on the Data sheet")
    _years(book.workings, rows)


CHECKS = [
    Check(
        "Years",
        'calc_faulty_years<>""',
        "In the Data sheet's first column, these are there twice or are no years: {calc_faulty_years}. Every row "
        "counts as a year, so keep one for each, and clear any row of means or headings.",
        gravity=Gravity.DATA,
    ),
    Check(
        "Order of the years",
        f"NOT({IN_ORDER})",
        "The years on the Data sheet do not rise. No result depends on their order, but trends, change points and "
        "serial correlation are not checked until the rows are sorted.",
        gravity=Gravity.ADVICE,
    ),
]
