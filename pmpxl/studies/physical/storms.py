"""The Storms sheet, where each storm is maximised."""

from pmpxl.core.fitting.models import FROM_LMOMENTS
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, stray_entries
from pmpxl.studies.kit.formulas import attempt, either, for_each, given, is_kept, own_or, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.physical.inputs import Evidence

_BLANK_STORMS, _SCREENFUL = 20, 30
_DEW_POINTS, _HEIGHTS, _WINDS = between(-40, 35), between(-450, 6000), between(0, 500)
_HIGHEST_WIND = "MAX(@[calc_winds],@[calc_max_winds])"
_IN_USE = '@[calc_in_use]="yes"'


def extreme(key: str, month: str) -> str:
    return call(
        "PERSISTING_EXTREME",
        f"in_monthly_{key}s",
        return_period=f"in_{key}_period",
        month=month,
        either_side="in_season_months",
        distribution="in_weather_distribution",
    )


def _settings(page: Page) -> None:
    page.section("The highest persisting values")
    page.input("Return period of the dew point", "in_dew_point_period", 50, unit="years", rule=inputs.PERIODS)
    page.input("Return period of the wind", "in_wind_period", 100, unit="years", rule=inputs.PERIODS)
    page.input("Fitted by L-moments to", "in_weather_distribution", "Gumbel", rule=inputs.distributions(FROM_LMOMENTS))
    note = "Either side of the storm's month. Empty, or a storm with no month: the whole year."
    page.input("Season", "in_season_months", 1, unit="months", note=note, rule=between(0, 6, "integer"))
    note = "Brings dew points to 1000 mb. Leave 0 if they already are."
    page.input("Height of the station", "in_station_elevation_m", 0, unit="m", note=note, rule=_HEIGHTS)
    page.section("Moving the storms to the basin")
    page.input("Height of the basin", "in_basin_elevation_m", unit="m", note="Empty: the station's.", rule=_HEIGHTS)
    note = "At 1000 mb. Empty: the same as at the station."
    page.input("Highest dew point at the basin", "in_basin_dew_point", unit="C", note=note, rule=_DEW_POINTS)
    page.input("Height of the inflow barrier", "in_barrier_m", unit="m", note="Empty: none.", rule=_HEIGHTS)


def _as_used(page: Page) -> None:
    page.section("The Storms sheet's choices, as they are used")
    page.field("Height of the station", own_or("in_station_elevation_m", "0"), name="calc_station_m", unit="m")
    page.field("Height of the basin", own_or("in_basin_elevation_m", "calc_station_m"), name="calc_basin_m", unit="m")
    page.field("Height of the barrier", own_or("in_barrier_m", "calc_basin_m"), name="calc_barrier_m", unit="m")
    page.field("Maximised for wind", F('TRIM(in_use_wind)="yes"'), name="calc_with_wind", note="From the summary.")
    page.field("A factor is very large above", 2, name="calc_large")


def _fixed_choices(book: StudyBook, page: Page, evidence: Evidence) -> None:
    page.text(evidence.extraction, name="doc_extraction")
    if not evidence.persisting_h:
        return
    hours = evidence.record.duration_h or 24
    page.text(
        f"Fixed when this study was made: the number of storms, their duration of {hours:g} h, the hours that a value "
        "must persist, and the wind's sector. No cell changes them. Make the study again with --storms, --duration, "
        "--persisting or --sector."
    )
    says = f"The storms were taken over {hours:g} h, and Data now says {{in_duration_h}} h. Make the study again."
    book.checks.append(Check("Duration of the storms", f"ABS(in_duration_h-{hours!r})>0.001", says))


def _observed(page: Page, evidence: Evidence, count: int) -> None:
    cells: list[list[Content]] = [[storm[index] for storm in evidence.storms] for index in range(5)]
    unit = f" ({evidence.record.wind_unit})" if evidence.record.wind_unit else ""
    columns = [
        Column("Storm", cells[0], "input text", name="in_storms"),
        Column("Month", cells[1], "input number", name="in_storm_months", rule=between(1, 12, "integer")),
        Column(with_unit("Depth"), cells[2], "input depth", name="in_storm_depths", rule=between(0, 30_000)),
        Column("Persisting dew point (C)", cells[3], "input tenths", name="in_storm_dew_points", rule=_DEW_POINTS),
        Column(f"Persisting wind{unit}", cells[4], "input tenths", name="in_storm_winds", rule=_WINDS),
        Column("Your own highest dew point (C)", style="input tenths", name="in_max_dew_points", rule=_DEW_POINTS),
        Column("Your own highest wind", style="input tenths", name="in_max_winds", rule=_WINDS),
        Column("Leave out?", style="input right", name="in_storms_left_out", rule=inputs.YES_OR_NO),
    ]
    page.table(columns, count, name="table_storms")
    names = page.book.names
    page.book.define("calc_storm_numbers", names["in_storm_months"]._replace(right=names["in_max_winds"].right))


def _entry(name: str) -> str:
    """Return a formula that reads a storm's entry by its place, so that an inserted or deleted row is followed."""
    return f"INDEX({name},@[calc_storm_rows])"


def _as_entered(name: str) -> F:
    return when(_IN_USE, for_each(_entry(name), _entry(name)))


def _values(page: Page, count: int) -> None:
    page.section("Each storm's values, at the station")
    is_used = f'AND({_entry("in_storm_depths")}<>"",{is_kept(_entry("in_storms_left_out"))})'
    month = for_each("in_season_months", _as_entered("in_storm_months"))
    own_dew_point = when(_IN_USE, own_or(_entry("in_max_dew_points"), "@dew"))
    is_fitted = f'ISNUMBER(@dew),{_entry("in_max_dew_points")}=""'
    lacks_month = when(_IN_USE, f'IF(AND(@month="",{is_fitted}),1,0)')
    passed_on = "AND(calc_with_wind,ISNUMBER(@[out_wind_factors]))"
    columns = [
        Column("Row of the Storms sheet's table", list(range(1, count + 1)), "left", key="row", name="calc_storm_rows"),
        Column("In use", when("@row<=ROWS(in_storms)", either(is_used, "yes")), name="calc_in_use"),
        Column("Month of its season", month, key="month", name="calc_months"),
        Column("Dew point (C)", _as_entered("in_storm_dew_points"), "tenths", name="calc_dew_points"),
        Column("Highest, fitted (C)", when(_IN_USE, attempt(extreme("dew_point", "@month"))), "tenths", key="dew"),
        Column("Highest, as used (C)", own_dew_point, "tenths", name="calc_max_dew_points"),
        Column("Wind", _as_entered("in_storm_winds"), "tenths", key="wind", name="calc_winds"),
        Column(
            "Highest, fitted", when(_IN_USE, attempt(extreme("wind", "@month"))), "tenths", name="calc_fitted_winds"
        ),
        Column("Wind, if maximised", when(passed_on, "@wind"), "tenths", key="used", name="calc_used_winds"),
        Column("Highest, likewise", for_each("@used", _HIGHEST_WIND), "tenths", name="calc_used_max_winds"),
        Column("Fitted with no month", lacks_month, name="calc_lacks_month"),
    ]
    page.table(columns, count, open_ended=True)


def _maximised(**winds: str) -> F:
    """Return a storm's maximised depth at the basin. A highest dew point below the storm's own is raised to it."""
    at_station = call(
        "PMP_PHYSICAL",
        "@[out_storm_depths]",
        storm_dew_point="@[out_dew_points]",
        max_dew_point="MAX(@[out_dew_points],@[out_max_dew_points])",
        elevation_m="calc_station_m",
        cap="in_cap",
        **winds,
    )
    moved = f"{at_station}*@[out_transposition_factors]*@[out_barrier_factors]"
    return given("@[out_moisture_factors]", then=attempt(moved))


def _flag(factor: str, what: str, lacking: str) -> str:
    large = either(f"{factor}>calc_large", f"{what} factor very large")
    return f'IF(ISNUMBER({factor}),IF({factor}<1,"{what} factor below 1",{large}),"{lacking}")'


def _each(formula: str) -> F:
    return when(_IN_USE, attempt(formula))


def _maximisation(page: Page, count: int) -> None:
    page.section("Each storm maximised", new_page=True)
    name = when(_IN_USE, own_or(f'{_entry("in_storms")}&""', '"Storm "&@[calc_storm_rows]'))
    highest_wind = when(_IN_USE, own_or(_entry("in_max_winds"), "@[calc_fitted_winds]"))
    factor = given("@moisture", then="MIN(MAX(1,@moisture)*IF(calc_with_wind,MAX(1,@wind),1),in_cap)")
    at_basin = own_or("in_basin_dew_point", "@highest")
    moved = call(
        "TRANSPOSITION_FACTOR",
        "@highest",
        at_basin,
        source_elevation_m="calc_station_m",
        target_elevation_m="calc_basin_m",
    )
    flag = F('IF(@[calc_moisture_flags]="",@[calc_wind_flags],@[calc_moisture_flags])')
    columns = [
        Column("Storm", name, "left", name="out_storms"),
        Column(with_unit("Depth"), when(_IN_USE, _entry("in_storm_depths")), "depth", name="out_storm_depths"),
        Column(
            "Dew point, 1000 mb (C)",
            _each("DEW_POINT_1000MB(@[calc_dew_points],calc_station_m)"),
            "tenths",
            "dew",
            "out_dew_points",
        ),
        Column(
            "Highest, 1000 mb (C)",
            _each("DEW_POINT_1000MB(@[calc_max_dew_points],calc_station_m)"),
            "tenths",
            "highest",
            "out_max_dew_points",
        ),
        Column(
            "Moisture factor",
            _each("MOISTURE_FACTOR(@dew,@highest,calc_station_m)"),
            "ratio",
            "moisture",
            "out_moisture_factors",
        ),
        Column("Highest wind", highest_wind, "tenths", key="most", name="calc_max_winds"),
        Column("Wind factor", _each("WIND_FACTOR(@[calc_winds],@most)"), "ratio", "wind", "out_wind_factors"),
        Column("Factor used", factor, "ratio"),
        Column(
            "Transposition",
            _each(moved),
            "ratio",
            name="out_transposition_factors",
        ),
        Column(
            "Barrier",
            _each(f"BARRIER_FACTOR({at_basin},calc_barrier_m,calc_basin_m)"),
            "ratio",
            name="out_barrier_factors",
        ),
        Column(
            with_unit("Maximised"),
            _maximised(storm_wind="@[calc_used_winds]", max_wind="@[calc_used_max_winds]"),
            "key depth",
            name="out_maximised",
        ),
        Column("Flag", flag, "warning indent", name="out_flags"),
    ]
    page.table(columns, count, name="table_maximised", open_ended=True)
    page.text(
        "A moisture or wind factor below 1 is flagged and used as 1, and so is the wind factor of a calm. The cap "
        "applies to their product."
    )


def _both_ways(page: Page, count: int) -> None:
    page.section("Each storm both ways, for the summary's comparison")
    by_wind = _maximised(storm_wind="@[calc_winds]", max_wind=_HIGHEST_WIND)
    with_wind = F(f"IF(ISNUMBER(@[out_wind_factors]),{by_wind},@alone)")
    columns = [
        Column("Storm", F("@[out_storms]"), "left"),
        Column(with_unit("Moisture alone"), _maximised(), "depth", key="alone", name="calc_moisture_pmps"),
        Column(with_unit("With wind"), with_wind, "depth", name="calc_wind_pmps"),
    ]
    page.table(columns, count, open_ended=True)


def _flags_and_points(page: Page, count: int) -> None:
    """Write each storm's flags and chart points. A storm with no value is drawn on top of the controlling one."""
    page.section("Each storm's flags, and its points on the chart")
    moisture = when(_IN_USE, _flag("@[out_moisture_factors]", "Moisture", "No moisture factor"))
    wind = when(f"AND(calc_with_wind,{_IN_USE})", _flag("@[out_wind_factors]", "Wind", "Calm, or no wind"))
    controlling = "IF(ISNUMBER(out_pmp_physical),MATCH(out_pmp_physical,out_maximised,0),0)"
    columns = [
        Column("Moisture", moisture, "left", name="calc_moisture_flags"),
        Column("Wind", wind, "left", name="calc_wind_flags"),
        Column("Storm", F(f"IF(ISNUMBER(@[out_maximised]),@#,{controlling})"), key="row", name="plot_storm_x"),
        Column("Observed", F("IF(@row=0,0,INDEX(out_storm_depths,@row))"), name="plot_storm_observed"),
        Column("Maximised", F("IF(@row=0,0,INDEX(out_maximised,@row))"), name="plot_storm_maximised"),
    ]
    page.table(columns, count)


def write(book: StudyBook, evidence: Evidence) -> None:
    entered = book.entered.rows("in_storms", "in_storm_months", "in_storm_de", "in_storm_winds", "in_max_")
    count = max(_BLANK_STORMS, len(evidence.storms) + 4, entered + 4)
    page = book.page("Storms", [28] + [11] * 7 + [12, 9, 11, 24])
    page.title("Storm maximisation", "Afzali-Gorouh and others (2018), eq. 3 to 5, after WMO-No. 1045.")
    _fixed_choices(book, page, evidence)
    page.keep_headings(frozen=count > _SCREENFUL)
    _observed(page, evidence, count)
    book.checks.append(stray_entries(page, "in_storm_depths"))
    page.row += 1
    _settings(page)
    _maximisation(page, count)
    _as_used(book.workings)
    _values(book.workings, count)
    _both_ways(page, count)
    _flags_and_points(book.workings, count)
