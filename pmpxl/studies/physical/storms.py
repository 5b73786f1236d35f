"""The Storms sheet, where each storm is maximised, and the Weather sheet of monthly persisting values."""

from math import isnan

from pmpxl.core.fitting.models import FROM_LMOMENTS
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, Content, F, between, one_of
from pmpxl.studies.physical.inputs import Evidence

_STORMS, _YEARS = 20, 60
_DEW_POINTS, _HEIGHTS = between(-40, 35), between(-450, 6000)
_FLAGS = (
    'IF(@rain="","",IF(NOT(ISNUMBER(@moisture)),"No moisture factor",IF(@moisture<1,"Moisture factor below 1",'
    'IF(@moisture>calc_large,"Moisture factor very large",IF(calc_with_wind,IF(NOT(ISNUMBER(@wind)),"Calm, or no wind",'
    'IF(@wind<1,"Wind factor below 1",IF(@wind>calc_large,"Wind factor very large",""))),"")))))'
)


def _settings(page: Page) -> None:
    page.section("The highest persisting values")
    for what, key, period in (("dew point", "dew_point", 50), ("wind", "wind", 100)):
        page.field(
            f"Return period of the {what}", period, "input number", f"in_{key}_period", "years", rule=frame.PERIODS
        )
    page.field("Fitted by L-moments to", "gumbel", "input right", "in_weather_distribution", rule=one_of(FROM_LMOMENTS))
    note = "Either side of the storm's month. Empty, or a storm with no month: the whole year."
    page.field("Season", 1, "input number", "in_season_months", "months", note, rule=between(0, 6, "integer"))
    note = "Brings dew points to 1000 mb. Leave 0 if they already are."
    page.field("Height of the station", 0, "input number", "in_station_elevation_m", "m", note, rule=_HEIGHTS)
    page.section("Moving the storms to the basin")
    page.field(
        "Height of the basin", None, "input number", "in_basin_elevation_m", "m", "Empty: the station's.", rule=_HEIGHTS
    )
    note = "At 1000 mb. Empty: the same as at the station."
    page.field(
        "Highest dew point at the basin", None, "input number", "in_basin_dew_point", "C", note, rule=_DEW_POINTS
    )
    page.field("Height of the inflow barrier", None, "input number", "in_barrier_m", "m", "Empty: none.", rule=_HEIGHTS)


def _extreme(key: str) -> Array:
    return Array(
        f"IFERROR(PERSISTING_EXTREME(in_monthly_{key}s,in_{key}_period,calc_months,in_season_months,"
        'in_weather_distribution),"")'
    )


def _observed(page: Page, evidence: Evidence, count: int) -> None:
    cells: list[list[Content]] = [[storm[index] for storm in evidence.storms] for index in range(5)]
    page.section("The storms")
    page.text(evidence.extraction, name="doc_extraction")
    unit = f" ({evidence.record.wind_unit})" if evidence.record.wind_unit else ""
    page.table(
        [
            Column("Storm", cells[0], "input text", name="in_storms"),
            Column("Month", cells[1], "input number", name="in_storm_months", rule=between(1, 12, "integer")),
            Column(frame.with_unit("Depth"), cells[2], "input depth", name="in_storm_depths", rule=between(0, 30_000)),
            Column("Persisting dew point (C)", cells[3], "input tenths", name="in_storm_dew_points", rule=_DEW_POINTS),
            Column(f"Persisting wind{unit}", cells[4], "input tenths", name="in_storm_winds", rule=between(0, 500)),
            Column("Your own highest dew point (C)", (), "input tenths", name="in_max_dew_points", rule=_DEW_POINTS),
            Column("Your own highest wind", (), "input tenths", name="in_max_winds", rule=between(0, 500)),
            Column("Leave out?", (), "input right", name="in_storms_left_out", rule=one_of(("yes", "no"))),
        ],
        count,
        name="table_storms",
    )


def write_workings(page: Page) -> None:
    page.field("A factor is very large above", 2, "number", "calc_large")
    page.field("With wind", F('TRIM(in_use_wind)="yes"'), "right", "calc_with_wind")
    page.field(
        "Basin height",
        F('IF(in_basin_elevation_m="",in_station_elevation_m+0,in_basin_elevation_m)'),
        "number",
        "calc_basin_m",
    )
    page.field("Barrier height", F('IF(in_barrier_m="",calc_basin_m,in_barrier_m)'), "number", "calc_barrier_m")
    page.field("Station height", F("in_station_elevation_m+0"), "number", "calc_station_m")
    in_use = f'AND(@[in_storm_depths]<>"",{frame.is_kept("@[in_storms_left_out]")})'

    def own_or(name: str, fitted: str) -> F:
        return F(f'IF(@used,IF(@[{name}]="",{fitted},@[{name}]),"")')

    page.section("Each storm")
    page.table(
        [
            Column("In use", F(in_use), "right", "used"),
            Column(
                "Month",
                F('IF(OR(in_season_months="",@[in_storm_months]=""),"",@[in_storm_months])'),
                name="calc_months",
            ),
            Column("Fitted dew point", _extreme("dew_point"), key="dew"),
            Column("Fitted wind", _extreme("wind"), key="wind"),
            Column("Depth", own_or("in_storm_depths", '""'), name="calc_rain"),
            Column("Dew point", own_or("in_storm_dew_points", '""'), name="calc_dew_points"),
            Column("Wind", own_or("in_storm_winds", '""'), name="calc_winds"),
            Column("Highest dew point", own_or("in_max_dew_points", "@dew"), name="calc_max_dew_points"),
            Column("Highest wind", own_or("in_max_winds", "@wind"), name="calc_max_winds"),
            Column(
                "At the basin",
                F('IF(in_basin_dew_point="",@[out_max_dew_points],in_basin_dew_point)'),
                name="calc_basin_dew_points",
            ),
            Column("Moisture alone", quiet(_maximised("MAX(1,@[out_moisture_factors]+0)")), name="calc_moisture_pmps"),
            Column(
                "With wind",
                quiet(_maximised(_both("@[out_moisture_factors]", "@[out_wind_factors]"))),
                name="calc_wind_pmps",
            ),
        ],
        page.book.names["in_storms"].shape[0],
    )


def _both(moisture: str, wind: str) -> str:
    return f"MAX(1,{moisture}+0)*MAX(1,{wind})"


def _capped(factor: str) -> str:
    return f'IF(in_cap="",{factor},MIN(in_cap+0,{factor}))'


def _maximised(factor: str) -> str:
    return f"@[out_storm_depths]*{_capped(factor)}*@[out_transposition_factors]*@[out_barrier_factors]"


def _maximisation(page: Page, count: int) -> None:
    def each(function: str, arguments: str) -> Array:
        return Array(f'IFERROR({function}({arguments}),"")')

    factor = _capped(f"IF(calc_with_wind,{_both('@moisture', '@wind')},MAX(1,@moisture+0))")
    page.section("Each storm maximised", new_page=True)
    page.table(
        [
            Column(
                "Storm", F('IF(@rain="","",IF(@[in_storms]="","Storm @#",@[in_storms]&""))'), "left", name="out_storms"
            ),
            Column(frame.with_unit("Depth"), F("INDEX(calc_rain,@#)"), "depth", "rain", "out_storm_depths"),
            Column(
                "Dew point, 1000 mb (C)",
                each("DEW_POINT_1000MB", "calc_dew_points,calc_station_m"),
                "tenths",
                name="out_dew_points",
            ),
            Column(
                "Highest, 1000 mb (C)",
                each("DEW_POINT_1000MB", "calc_max_dew_points,calc_station_m"),
                "tenths",
                name="out_max_dew_points",
            ),
            Column(
                "Moisture factor",
                each("MOISTURE_FACTOR", "out_dew_points,out_max_dew_points,calc_station_m"),
                "ratio",
                "moisture",
                "out_moisture_factors",
            ),
            Column("Highest wind", F("INDEX(calc_max_winds,@#)"), "tenths"),
            Column(
                "Wind factor", each("WIND_FACTOR", "calc_winds,calc_max_winds"), "ratio", "wind", "out_wind_factors"
            ),
            Column("Factor used", quiet(factor), "ratio", "factor"),
            Column(
                "Transposition",
                each("TRANSPOSITION_FACTOR", "out_max_dew_points,calc_basin_dew_points,calc_station_m,calc_basin_m"),
                "ratio",
                "moved",
                "out_transposition_factors",
            ),
            Column(
                "Barrier",
                each("BARRIER_FACTOR", "calc_basin_dew_points,calc_barrier_m,calc_basin_m"),
                "ratio",
                "barrier",
                "out_barrier_factors",
            ),
            Column(
                frame.with_unit("Maximised"), quiet("@rain*@factor*@moved*@barrier"), "key depth", name="out_maximised"
            ),
            Column("Flag", F(_FLAGS), "warning indent", name="out_flags"),
        ],
        count,
        name="table_maximised",
    )
    page.text(
        "A moisture or wind factor below 1 is flagged and used as 1, and so is the wind factor of a calm. The cap "
        "applies to their product."
    )


def _weather(book: Book, evidence: Evidence) -> None:
    page = book.page("Weather", [8] + [7] * 12)
    page.title(
        "Persisting values", "The highest of each month, at the station's own height. Empty: the month is incomplete."
    )
    for key, title in (("dew_point", "Dew point (C)"), ("wind", "Wind speed, in the storms' unit")):
        years = evidence.monthly.get(key, {})
        page.section(title)
        columns = [Column("Year", list(years), "entry left")]
        for month in range(12):
            values = [None if isnan(row[month]) else row[month] for row in years.values()]
            columns.append(
                Column(
                    "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"[4 * month : 4 * month + 3],
                    values,
                    "entry tenths",
                    "first" * (not month),
                )
            )
        first = page.table(columns, len(years) + 10 if years else _YEARS, open_ended=True)["first"]
        book.define(f"in_monthly_{key}s", first._replace(right=13))
        page.shade_entries(first._replace(left=1, right=13), "1000")


def write(book: Book, evidence: Evidence) -> None:
    count = max(_STORMS, len(evidence.storms) + 4)
    page = book.page("Storms", [28] + [11] * 7 + [12, 9, 11, 24], landscape=True)
    page.title("Storm maximisation", "Afzali-Gorouh and others (2018), eq. 3 to 5, after WMO-No. 1045.")
    _settings(page)
    _observed(page, evidence, count)
    _maximisation(page, count)
    _weather(book, evidence)
