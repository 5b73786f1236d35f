"""The input sheets: Stations, the annual maxima on Data, and Peaks."""

from pmpxl.studies.kit import by_year, inputs
from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.parts import Column, Content, between
from pmpxl.studies.kit.saved_values import PEAK_HEADINGS
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.regional.inputs import Region

_BLANK_STATIONS, _BLANK_YEARS, _SPARE = 100, 150, 10
STATISTICS = ("Years", "Mean", "SD", "Largest")
TABLE = by_year.YearTable("in_network", "in_network_names", "in_network_years", "in_network_left_out", "calc_network")


def station_rows(book: StudyBook, region: Region) -> int:
    """Return how many stations the study's tables hold."""
    listed = book.entered.rows(
        "in_names", "in_lat", "in_lon", "in_leave_out", "in_years", "in_mean", "in_sd", "in_largest"
    )
    used = max(len(region.stations), listed, book.entered.columns("in_network", "in_peaks", PEAK_HEADINGS))
    return max(30, used + _SPARE) if used else _BLANK_STATIONS


def _rows(used: int) -> int:
    return max(60, used + 2 * _SPARE) if used else _BLANK_YEARS


def _maxima(book: StudyBook, region: Region, headings: list[Content]) -> None:
    page = book.page("Data", [10] * (len(headings) + 2), landscape=True)
    subtitle = f"A column for each station, under its name, in any order. There is room for {len(headings):,}."
    page.title("Annual maxima", subtitle, left=2)
    by_year.write_hint(page, TABLE, 'Paste from "Year". A blank loses that value alone.')
    maxima = [each.maxima for each in region.stations]
    used = max(len(set().union(*maxima)), book.entered.rows(TABLE.maxima))
    page.sheet.fit_to_pages(0, 1 if len(headings) < 200 and used else 0)
    by_year.write(book, page, TABLE, headings, maxima, rows=_rows(used))
    by_year.list_left_out(book, TABLE, "Their peaks are still used.")


def _peaks(book: StudyBook, region: Region, headings: list[Content]) -> None:
    page = book.page("Peaks", [10] * len(headings), landscape=True)
    subtitle = "Optional. Each station's peaks, about as many as it has years, under its name, in any order."
    page.title("Peaks over threshold", subtitle)
    book.optional(page, "COUNTA(in_peaks)>0")
    peaks: list[list[Content]] = [list(each.peaks) for each in region.stations]
    used = max([book.entered.rows("in_peaks"), *map(len, peaks)])
    page.sheet.fit_to_pages(0, 1 if len(headings) < 200 and used else 0)
    page.keep_headings(frozen=True)
    block = page.entries([None] * len(headings), peaks, _SPARE if len(headings) > 1000 and not used else _rows(used))
    for column, heading in enumerate(headings, start=1):
        page.put(page.row, column, heading if any(peaks) else None, "input key hours")
    page.holds_depths(block)
    page.shade_entries(block, f"COUNT($A${block.top}:$A${block.bottom})")
    book.define("in_peaks", block)
    book.define("calc_peak_headings", block.row(-1))
    book.checks.append(stray_entries(page, "in_peaks", below=3))


def _stations(book: StudyBook, region: Region) -> None:
    stations = region.stations
    page = book.page("Stations", [28, 11, 11, 11, 11, 11, 11, 11])
    page.title("Stations", "In any order: each is matched to the Data sheet's column of that name.")
    inputs.units(page, region.units)
    inputs.duration(page, region.duration_h, region.observation_units)
    book.source(region.source, region.checksum)
    page.text("Type statistics only for a station with no column on Data. To leave a station out, type yes.")
    latitudes, longitudes = ([each.position[index] for each in stations] for index in range(2))
    typed = [
        Column(
            heading,
            [each.statistics[index] for each in stations],
            "entry depth" if index else "entry",
            name=f"in_{heading.lower()}",
            rule=between(0, 30_000),
        )
        for index, heading in enumerate(STATISTICS)
    ]
    columns = [
        Column("Station", [each.name for each in stations], "entry left", name="in_names"),
        Column("Latitude", latitudes, "entry", name="in_latitudes", rule=between(-90, 90)),
        Column("Longitude", longitudes, "entry", name="in_longitudes", rule=between(-360, 360)),
        *typed,
        Column("Leave out?", style="entry right", name="in_leave_out", rule=inputs.YES_OR_NO),
    ]
    page.keep_headings(frozen=True)
    page.table(columns, station_rows(book, region), name="calc_listed", open_ended=True)
    book.define("calc_typed", book.names["in_years"]._replace(right=book.names["in_largest"].right))
    page.shade_entries(book.names["calc_listed"], "MAX(COUNTA(in_names),COUNTA(in_network_names))")
    book.checks.append(stray_entries(page, "in_names", below=500))


def write(book: StudyBook, region: Region) -> None:
    headings: list[Content] = [each.name if each.maxima else None for each in region.stations]
    headings += [None] * (station_rows(book, region) - len(headings))
    _stations(book, region)
    _maxima(book, region, headings)
    _peaks(book, region, headings)
