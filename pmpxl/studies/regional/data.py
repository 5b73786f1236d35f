"""The input sheets: Stations, the annual maxima on Data, and Peaks."""

from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.formulas import when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between
from pmpxl.studies.kit.saved_values import PEAK_HEADINGS
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.regional.inputs import Region
from pmpxl.xlsx.addresses import Area

_BLANK_STATIONS, _BLANK_YEARS, _SPARE = 100, 150, 10


def station_rows(book: StudyBook, region: Region) -> int:
    """Return how many stations the study's tables hold."""
    listed = book.entered.rows(
        "in_names", "in_lat", "in_lon", "in_leave_out", "in_years", "in_mean", "in_sd", "in_largest"
    )
    used = max(len(region.stations), listed, book.entered.columns("in_network", "in_peaks", PEAK_HEADINGS))
    return max(30, used + _SPARE) if used else _BLANK_STATIONS


def _rows(used: int) -> int:
    return max(60, used + 2 * _SPARE) if used else _BLANK_YEARS


def _block(page: Page, years: list[Content], headings: list[Content], columns: list[list[Content]], used: int) -> Area:
    """Write a column of depths for each station. `used` is the number of rows that hold any."""
    page.sheet.fit_to_pages(0, 1 if len(headings) < 200 and used else 0)
    rows = _SPARE if len(headings) > 1000 and page.name == "Peaks" and not used else _rows(used)
    page.entries(["Year" if page.name == "Data" else None], [years], rows)
    block = page.entries(headings, columns, rows, left=2)
    page.holds_depths(block)
    page.sheet.freeze_panes(page.row, 1)
    page.keep_headings(first_column=True)
    return block


def _maxima(book: StudyBook, region: Region, headings: list[Content]) -> None:
    page = book.page("Data", [8] + [10] * len(headings), landscape=True)
    page.title(
        "Annual maxima",
        f"Paste values: a column for each station, under its name. There is room for {len(headings):,}.",
        left=2,
    )
    years = sorted({year for each in region.stations for year in each.maxima})
    maxima: list[list[Content]] = [[each.maxima.get(year) for year in years] for each in region.stations]
    block = _block(page, list(years), headings, maxima, max(len(years), book.entered.rows("in_network")))
    book.define("in_network", block)
    book.define("in_network_names", block.row(-1))
    page.shade_entries(block, f"COUNT($A${block.top}:$A${block.bottom})")
    book.checks.append(stray_entries(page, "in_network", below=3, sideways=True))


def _peaks(book: StudyBook, region: Region, headings: list[Content]) -> None:
    page = book.page("Peaks", [8] + [10] * len(headings), landscape=True)
    subtitle = "Optional. Each station's peaks, about as many as it has years, in the same columns as on Data."
    page.title("Peaks over threshold", subtitle)
    book.optional(page, "COUNTA(in_peaks)>0")
    peaks: list[list[Content]] = [list(each.peaks) for each in region.stations]
    used = max([book.entered.rows("in_peaks"), *map(len, peaks)])
    block = _block(page, [], headings if any(peaks) else [None] * len(headings), peaks, used)
    book.define("in_peaks", block)
    book.define("calc_peak_headings", block.row(-1))


def _stations(book: StudyBook, region: Region) -> None:
    stations = region.stations
    page = book.page("Stations", [28, 11, 11, 10, 24, 9, 9, 9, 9])
    page.title("Stations", "Each is matched to the Data sheet's column of that name. Type yes to leave one out.")
    page.section("The records")
    inputs.units(page, region.units)
    inputs.duration(page, region.duration_h, region.observation_units)
    book.source(region.source, region.checksum)
    page.text(
        "A row with no name takes the Data sheet's column in the same order. For a station with no column there, "
        "type its name and statistics below the others."
    )
    place = f"ROW()-ROW($A${page.row})"
    by_order = when(f"{place}<=COLUMNS(in_network)", f'INDEX(in_network_names,1,{place})&""')
    latitudes, longitudes = ([each.position[index] for each in stations] for index in range(2))
    typed = [
        Column(
            heading,
            [each.statistics[index] for each in stations],
            "entry depth" if index else "entry",
            name=f"in_{heading.lower()}",
            rule=between(0, 30_000),
        )
        for index, heading in enumerate(("Years", "Mean", "SD", "Largest"))
    ]
    columns = [
        Column("Station", F(f'IF(@name="",{by_order},@name&"")'), "left"),
        Column("Latitude", latitudes, "entry", name="in_latitudes", rule=between(-90, 90)),
        Column("Longitude", longitudes, "entry", name="in_longitudes", rule=between(-360, 360)),
        Column("Leave out?", style="entry right", name="in_leave_out", rule=inputs.YES_OR_NO),
        Column("Name", [each.name for each in stations], "entry indent", key="name", name="in_names"),
        *typed,
    ]
    page.keep_headings()
    page.table(columns, station_rows(book, region), name="table_stations", open_ended=True)
    book.define("calc_typed", book.names["in_years"]._replace(right=book.names["in_largest"].right))
    page.shade_entries(book.names["table_stations"]._replace(left=2), "MAX(COUNTA(in_names),COUNTA(in_network_names))")
    book.checks.append(stray_entries(page, "in_names", below=500))


def write(book: StudyBook, region: Region) -> None:
    headings: list[Content] = [each.name if each.maxima else None for each in region.stations]
    headings += [None] * (station_rows(book, region) - len(headings))
    _stations(book, region)
    _maxima(book, region, headings)
    _peaks(book, region, headings)
