"""The input sheets: Stations, the annual maxima on Data, and Peaks."""

from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.parts import Column, Content, F, between, one_of
from pmpxl.studies.regional.inputs import Region

_BLANK_ROOM, _SPARE = (100, 150), 10


def room(region: Region) -> int:
    """For stations."""
    return max(30, len(region.stations) + _SPARE) if region.stations else _BLANK_ROOM[0]


def _block(
    book: Book,
    name: str,
    title: str,
    subtitle: str,
    first: list[Content],
    headings: list[Content],
    columns: list[list[Content]],
) -> None:
    page = book.page(name, [8] + [10] * len(headings), landscape=True)
    page.sheet.fit_to_pages(0, 1 if len(headings) < 200 and any(columns) else 0)
    page.title(title, subtitle)
    rows = max(60, max(map(len, columns), default=0) + 2 * _SPARE) if any(columns) else _BLANK_ROOM[1]
    rows = _SPARE if name == "Peaks" and len(headings) > 1000 and not any(columns) else rows
    page.entries(["Year" if name == "Data" else None], [first], rows)
    block = page.entries(headings, columns, rows, left=2)
    page.sheet.freeze_panes(page.row, 1)
    page.keep_headings(page.row)
    book.define("in_network" if name == "Data" else "in_peaks", block)
    if name == "Data":
        book.define("in_network_names", block._replace(top=page.row, bottom=page.row))
        book.define("calc_below", block._replace(top=block.bottom + 1, bottom=block.bottom + 3))
        book.define("calc_beside", block._replace(left=block.right + 1, right=block.right + 3))
        page.shade_entries(block, f"COUNT($A${block.top}:$A${block.bottom})")


def write(book: Book, region: Region) -> None:
    stations, count = region.stations, room(region)
    page = book.page("Stations", [28, 11, 11, 10, 16, 9, 9, 9, 9])
    page.title("Stations", "In the order of the Data sheet's columns. Type yes to leave one out of everything.")
    page.section("The records")
    frame.units_input(page, region.units)
    frame.duration_inputs(page, region.duration_h, region.observation_units)
    frame.source_block(page, region.source, region.checksum)
    page.text("For a station with no column on the Data sheet, type its name and statistics on the right.")
    typed: list[list[Content]] = [[each.statistics[index] for each in stations] for index in range(4)]
    name = F('IF(INDEX(in_network_names,1,@#)<>"",INDEX(in_network_names,1,@#)&"",@own&"")')
    page.keep_headings(page.row)
    page.table(
        [
            Column("Station", name, "left", name="out_stations"),
            Column(
                "Latitude", [each.position[0] for each in stations], "entry", name="in_latitudes", rule=between(-90, 90)
            ),
            Column(
                "Longitude",
                [each.position[1] for each in stations],
                "entry",
                name="in_longitudes",
                rule=between(-360, 360),
            ),
            Column("Leave out?", (), "entry right", name="in_leave_out", rule=one_of(("yes", "no"))),
            Column(
                "Name", [None if each.maxima else each.name for each in stations], "entry indent", "own", "in_names"
            ),
            *(
                Column(heading, cells, "entry", name=f"in_{heading.lower()}", rule=between(0, 30_000))
                for heading, cells in zip(("Years", "Mean", "SD", "Largest"), typed, strict=True)
            ),
        ],
        count,
        name="table_stations",
        open_ended=True,
    )
    page.shade_entries(book.names["table_stations"]._replace(left=2), "calc_last_station")

    years = sorted({year for each in stations for year in each.maxima})
    headings: list[Content] = [each.name if each.maxima else None for each in stations]
    headings += [None] * (count - len(stations))
    maxima: list[list[Content]] = [[each.maxima.get(year) for year in years] for each in stations]
    subtitle = f"Paste values: a column for each station, under its name. There is room for {count:,}."
    _block(book, "Data", "Annual maxima", subtitle, list(years), headings, maxima)
    subtitle = "Optional. Each station's peaks, about as many as it has years, in the same columns as on Data."
    peaks: list[list[Content]] = [list(each.peaks) for each in stations]
    _block(
        book,
        "Peaks",
        "Peaks over threshold",
        subtitle,
        [],
        [heading if any(peaks) else None for heading in headings],
        peaks,
    )
