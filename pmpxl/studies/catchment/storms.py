"""The Storms sheet, where storms are entered; and each one's catchment mean, and the factor that maximises it."""

from pmpxl.studies.catchment import storm_data
from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.catchment.pasting import watch
from pmpxl.studies.catchment.weights import OUTLINE
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.checks import Check, Gravity, Step, first_row, in_row
from pmpxl.studies.kit.entries import all_used, entry_table, key_entry, key_heading, room, rows_of
from pmpxl.studies.kit.formulas import (
    attempt,
    either,
    for_each,
    given,
    is_kept,
    own_or,
    provided,
    sentence,
    when,
    with_unit,
)
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F, between
from pmpxl.studies.kit.study import StudyBook

_DEW_POINTS, _HEIGHTS = between(-40, 35), between(-450, 6000)
_IN_USE = '@[calc_storms_in_use]="yes"'
_TOTALS = "INDEX(in_storm_totals,0,@#)"
REPORTED = "INDEX(calc_reported_totals,0,@#)"  # the same, in the order of the Catchment sheet


def _sound_totals(workings: Page, count: int) -> None:
    workings.section("The Storm totals sheet")
    unnamed = F('SUMPRODUCT((in_total_gauges="")*ISNUMBER(in_storm_totals))')
    workings.field("Totals that have no gauge", unnamed, name="calc_unnamed_totals")
    once = "IFERROR(AND(COUNTIF(calc_total_listed,1)=COUNTA(in_total_gauges),calc_unnamed_totals=0),FALSE)"
    workings.field("Each gauge is listed, and once", F(once), name="calc_totals_are_listed")
    are_numbers = for_each("@[out_total_storms]", f"AND(COUNTA({_TOTALS})=COUNT({_TOTALS}),MIN({_TOTALS})>=0)")
    can_redraw = F("AND(ISNUMBER(@[out_total_shares]),N(@[out_total_shares])<0.999999,COUNT(calc_thiessen)>0)")
    columns = [
        Column("Storm", F("@[out_total_storms]"), "left", "storm"),
        Column("Duration (h)", for_each("@storm", "@[out_total_hours]"), "hours"),
        Column("Its totals are numbers, 0 or more", are_numbers, name="calc_totals_are_numbers"),
        Column("Thiessen's can be redrawn", can_redraw, name="calc_can_redraw"),
    ]
    workings.table(columns, count, open_ended=True)


def _reported(workings: Page, count: int) -> None:
    """Write the totals among which the weights are redrawn, with a row for each gauge of the Catchment sheet."""
    workings.section("Each column of storm totals, at the gauges that are in use")
    place = "ROW(in_total_gauges)-ROW(calc_total_heading)"
    row = F(f'IF(@[calc_gauges_in_use]="yes",SUMPRODUCT(MAX((TRIM(in_total_gauges)=@gauge)*({place}))),0)')
    listed = for_each("@gauge", "SUMPRODUCT(--(TRIM(in_total_gauges)=@gauge))")
    columns = [
        Column("Gauge", F("@[out_gauges]"), "left", "gauge"),
        Column("Rows of that name", listed, "tally", name="calc_total_listed"),
        Column("Its row there", row, "tally", "row"),
    ]
    for number in range(1, count + 1):
        total = f"INDEX(in_storm_totals,@row,{number})"
        columns.append(Column(f"Column {number}", when("@row>0", when(f"ISNUMBER({total})", total)), key=f"c{number}"))
    first = workings.table(columns, rows_of(workings, "out_gauges"), open_ended=True)["c1"]
    workings.book.define("calc_reported_totals", first._replace(right=first.left + count - 1))


def _means(page: Page, basin: Basin, count: int) -> None:
    page.section("Each storm over the catchment")
    page.text(basin.extraction, name="doc_extraction")
    page.text(
        "Every gauge is totalled over the same hours: the catchment's wettest. Where one did not report, Thiessen's "
        "weights are redrawn among the others. Typed weights are shared among them in proportion."
    )
    is_sound = "AND(calc_has_weights,@[calc_totals_are_numbers],calc_totals_are_listed)"
    share = provided(is_sound, f"SUMPRODUCT(--ISNUMBER({REPORTED}),out_gauge_weights)")
    by_others = call("CATCHMENT_MEAN", "calc_latitudes", "calc_longitudes", depths=REPORTED, **OUTLINE)
    redrawn = when("@[calc_can_redraw]", attempt(by_others))
    in_proportion = given("@share", then=attempt(f"SUMPRODUCT({REPORTED},out_gauge_weights)/@share"))
    mean = F('IF(OR(@redrawn="",COUNT(calc_own_weights)>0),@shared,@redrawn)')
    apart = when("AND(ISNUMBER(@mean),N(@redrawn)>0)", "ABS(@mean/@redrawn-1)")
    interval = attempt("FIXED_INTERVAL_FACTOR(@hours/@[calc_total_steps])")
    factored = for_each("@storm", given("@mean", "@interval", then="@mean*@interval"))
    columns = [
        Column("Storm", key_heading("in_total_storms"), "left", "storm", "out_total_storms"),
        Column("Duration (h)", for_each("@storm", "N(@[calc_total_hours])"), "hours", "hours", "out_total_hours"),
        Column("Last reading", for_each("@storm", 'INDEX(in_total_ends,1,@#)&""'), "hours"),
        Column("Weight that reported", for_each("@storm", share), "percent", "share", "out_total_shares"),
        Column(with_unit("Wettest gauge"), given("@share", then=f"MAX({_TOTALS})"), "depth"),
        Column(with_unit("Catchment mean"), mean, "key depth", "mean", "out_storm_means"),
        Column("Interval factor", for_each("@storm", interval), "factor", "interval", "calc_total_intervals"),
        Column(with_unit("With that factor"), factored, "depth", name="out_storm_means_factored"),
        Column("In proportion", in_proportion, "depth", "shared", aside=True),
        Column("By redrawn weights", redrawn, "depth", "redrawn", "calc_redrawn_means", aside=True),
        Column("From the redrawn", apart, "percent", name="calc_from_redrawn", aside=True),
    ]
    page.table(columns, count, name="table_storm_means", open_ended=True)


def _settings(page: Page) -> None:
    page.section("Maximising the storms, and moving them to the catchment")
    note = "Empty: each storm stays at its own height."
    page.input("Height of the catchment", "in_basin_elevation_m", unit="m", note=note, rule=_HEIGHTS)
    note = "At 1000 mb. Empty: the same as where each storm fell."
    page.input("Highest dew point there", "in_basin_dew_point", unit="C", note=note, rule=_DEW_POINTS)
    page.input("Height of the inflow barrier", "in_barrier_m", unit="m", note="Empty: none.", rule=_HEIGHTS)
    page.input("Cap on the moisture factor", "in_cap", note="Empty: none.", rule=between(1, 100))
    note = "For a storm with a month: a Gumbel fit to the Dew points sheet."
    page.input(
        "Period of the highest dew point", "in_dew_point_period", 50, unit="years", note=note, rule=inputs.PERIODS
    )
    note = "Either side of the storm's month."
    page.input("Its season", "in_season_months", 1, unit="months", note=note, rule=between(0, 6, "integer"))


def _entered(book: StudyBook, page: Page, basin: Basin, count: int) -> None:
    page.section("Each storm's weather")
    how = (
        "Type each storm's persisting dew point and the highest for its place and season. A storm that lacks either "
        "is not maximised. Leave the height of the dew points empty if they are already at 1000 mb."
    )
    page.put(page.row, 1, how, "note", span=9)  # the whole sheet is wider than a screen
    page.row += 1
    columns = [
        Column("Storm", style="input text", name="in_storm_names"),
        Column("Month", style="input number", name="in_storm_months", rule=between(1, 12, "integer")),
        Column("Dew point (C)", style="input tenths", name="in_storm_dew_points", rule=_DEW_POINTS),
        Column("Highest dew point (C)", style="input tenths", name="in_max_dew_points", rule=_DEW_POINTS),
        Column("Height of the dew points (m)", style="input count", name="in_dew_point_heights", rule=_HEIGHTS),
        Column("Height where it fell (m)", style="input count", name="in_storm_heights", rule=_HEIGHTS),
        Column("Leave out?", style="input right", name="in_storms_left_out", rule=inputs.YES_OR_NO),
    ]
    entry_table(book, page, columns, basin.storms, count, "table_storm_weather")
    watch(book, "storms", book.names["table_storm_weather"], below=1)
    page.row += 1


def _fitted_dew_points(workings: Page, count: int) -> None:
    workings.section("The highest dew point of each storm's season, where none is typed")
    entered = "INDEX(in_storm_months,@#)"
    month = when(_IN_USE, when('INDEX(in_max_dew_points,@#)=""', provided(f"ISNUMBER({entered})", entered)))
    extreme = call(
        "PERSISTING_EXTREME",
        "in_monthly_dew_points",
        return_period="in_dew_point_period",
        month="@month",
        either_side="in_season_months",
    )
    columns = [
        Column("Storm", F("@[out_storm_names]"), "left"),
        Column("Month", month, key="month"),
        Column("Fitted (C)", given("@month", then=attempt(extreme)), "tenths", name="calc_fitted_dew_points"),
    ]
    workings.table(columns, count, open_ended=True)


def _values(page: Page, count: int) -> None:
    page.section("The storms' weather, as it is used")
    is_used = f'AND(INDEX(in_storm_dew_points,@#)<>"",{is_kept("INDEX(in_storms_left_out,@#)")})'
    highest = when(_IN_USE, own_or("INDEX(in_max_dew_points,@#)", "@[calc_fitted_dew_points]"))
    fell = own_or("INDEX(in_storm_heights,@#)", own_or("in_basin_elevation_m", "0"))

    def reduced(dew_point: str) -> F:
        return when(_IN_USE, attempt(f"DEW_POINT_1000MB({dew_point},{own_or('INDEX(in_dew_point_heights,@#)', '0')})"))

    columns = [
        Column("Storm", key_entry("in_storm_names"), "left", "storm", "out_storm_names"),
        Column("Maximised?", for_each("@storm", either(is_used, "yes", "no")), "right", name="calc_storms_in_use"),
        Column("Highest dew point (C)", highest, "tenths", "most"),
        Column("Dew point, 1000 mb (C)", reduced("INDEX(in_storm_dew_points,@#)"), "tenths", name="out_dew_points"),
        Column("Highest, 1000 mb (C)", reduced("@most"), "tenths", name="out_max_dew_points"),
        Column("Fell at (m)", when(_IN_USE, fell), "count", "fell", "calc_storm_m"),
        Column("Moved to (m)", when(_IN_USE, own_or("in_basin_elevation_m", "@fell")), "count", name="calc_basin_m"),
    ]
    page.table(columns, count, name="table_storm_values", open_ended=True)


def _factors(page: Page, count: int) -> None:
    page.section("Their factors")
    dew, highest, fell, basin = "@[out_dew_points]", "@[out_max_dew_points]", "@[calc_storm_m]", "@[calc_basin_m]"
    at_basin = own_or("in_basin_dew_point", highest)
    capped = call(
        "PMP_PHYSICAL",
        rainfall=1,
        storm_dew_point=dew,
        max_dew_point=f"MAX({dew},{highest})",
        elevation_m=fell,
        cap="in_cap",
    )
    maximised = given("@moisture", then=attempt(capped))
    calls = {
        "moisture": f"MOISTURE_FACTOR({dew},{highest},{fell})",
        "moved": call("TRANSPOSITION_FACTOR", highest, at_basin, source_elevation_m=fell, target_elevation_m=basin),
        "barrier": f"BARRIER_FACTOR({at_basin},{own_or('in_barrier_m', basin)},{basin})",
    }
    each = {key: when(_IN_USE, attempt(factor)) for key, factor in calls.items()}
    whole = when(_IN_USE, given("@used", "@moved", "@barrier", then="@used*@moved*@barrier"))
    columns = [
        Column("Storm", when(_IN_USE, "@[out_storm_names]"), "left"),
        Column("Moisture factor", each["moisture"], "factor", "moisture", "out_moisture_factors"),
        Column("From 1 to the cap", maximised, "factor", "used"),
        Column("Transposition", each["moved"], "factor", "moved", "out_transposition_factors"),
        Column("Barrier", each["barrier"], "factor", "barrier", "out_barrier_factors"),
        Column("Whole factor", whole, "key factor", name="out_storm_factors"),
    ]
    page.table(columns, count, name="table_storm_factors", open_ended=True)


def write(book: StudyBook, basin: Basin, results: Page) -> None:
    """Write the Storms sheet, and on `results` the storms' means and factors."""
    count = room(max(len(basin.storms), book.entered.rows("in_storm_names", "in_storm_dew_points")), 3, 8)
    page = book.page("Storms", [28] + [10] * (2 + storm_data.room_for_areas(book)), landscape=True)
    page.title(
        "Real storms", "Afzali-Gorouh and others (2018), eq. 3, after WMO-No. 1045. The results are on Depth-area."
    )
    totals = book.names["in_storm_totals"].shape[1]
    _sound_totals(book.workings, totals)
    _reported(book.workings, totals)
    _fitted_dew_points(book.workings, count)
    _settings(page)
    _entered(book, page, basin, count)
    storm_data.write_tables(book, page, basin)
    _means(results, basin, totals)
    _values(results, count)
    _factors(results, count)


def _storm(row: Step) -> str:
    """Return the part of a sentence that names the storm and duration in a row."""
    return f"{{INDEX(out_total_storms,{row.name})}} in {{INDEX(out_total_hours,{row.name})}} h"


_NO_FACTOR = '{INDEX(out_storm_names,MATCH("n/a",out_storm_factors,0))}'
_NO_MEAN = first_row("First storm with no mean", "calc_no_mean_row", text("n/a"), "out_storm_means_factored")
_LEAST_SHARE = first_row(
    "Storm that the fewest reported", "calc_least_share_row", "MIN(out_total_shares)", "out_total_shares"
)
_FURTHEST = first_row("Storm that they move most", "calc_furthest_row", "MAX(calc_from_redrawn)", "calc_from_redrawn")
_ITS_MEANS = [
    in_row("Its mean", "calc_furthest_mean", "out_storm_means", _FURTHEST),
    in_row("By redrawn weights", "calc_furthest_redrawn", "calc_redrawn_means", _FURTHEST),
]
_ITS_NAME = Step("Its name", "calc_furthest_storm", for_each(_FURTHEST.name, sentence(_storm(_FURTHEST))))
CHECKS = [
    Check(
        "Gauges of the storm totals",
        "NOT(calc_totals_are_listed)",
        "The storm totals are not used: a gauge of that sheet is there twice or is not on the Catchment sheet, or a "
        "row of totals has no gauge. Give each row one of the Catchment sheet's gauges.",
    ),
    all_used(
        "Columns of storm totals",
        "COUNTA(in_total_hours)",
        "COUNT(out_total_hours)",
        "Each needs its storm's name, and must be within the shaded cells.",
    ),
    Check(
        "Storms' means",
        'COUNTIF(out_storm_means_factored,"n/a")>0',
        f"Storm {_storm(_NO_MEAN)} has no catchment mean. On the Storm totals sheet it needs "
        "depths with no text or negative number among them, a duration, and the time between readings.",
        applies="AND(calc_has_weights,calc_totals_are_listed)",
        steps=[_NO_MEAN],
    ),
    Check(
        "Gauges that reported",
        "MIN(out_total_shares)<0.5",
        f"Gauges with only {{100*MIN(out_total_shares):0}}% of the weight reported storm "
        f"{_storm(_LEAST_SHARE)}, so its catchment mean is uncertain.",
        applies="COUNT(out_total_shares)>0",
        steps=[_LEAST_SHARE],
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Your own weights in a storm",
        "MAX(calc_from_redrawn)>0.01",
        "Since weights are typed, they are not redrawn where a gauge did not report. Storm {calc_furthest_storm} has a "
        "mean of {calc_furthest_mean:depth}, where Thiessen's weights, redrawn, give {calc_furthest_redrawn:depth}.",
        applies="AND(COUNT(calc_own_weights)>0,COUNT(calc_from_redrawn)>0)",
        steps=[_FURTHEST, _ITS_NAME, *_ITS_MEANS],
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Gauges for the storms",
        "out_gauge_count<3",
        "Fewer than three gauges have a weight, so a storm's catchment mean is near its depth at a point.",
        applies="COUNT(out_storm_means)>0",
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Storms' factors",
        'COUNTIF(out_storm_factors,"n/a")>0',
        f"Storm {_NO_FACTOR} has a dew point but cannot be maximised. It needs the highest dew point too. Give dew "
        "points in Celsius, heights in metres, and a cap of 1 or more.",
    ),
    Check(
        "Moisture factors",
        "OR(MIN(out_moisture_factors)<1,MAX(out_moisture_factors)>2)",
        "The moisture factors run from {MIN(out_moisture_factors):2} to {MAX(out_moisture_factors):2}. One below 1 is "
        "used as 1, and one above 2 is very large. Check the dew points.",
        applies="COUNT(out_moisture_factors)>0",
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Storms not maximised",
        'COUNTIF(calc_storms_in_use,"no")>0',
        "Storms that have no dew point or are left out, and so are not in the physical estimate: "
        '{COUNTIF(calc_storms_in_use,"no")}.',
        applies="COUNT(out_storm_factors)>0",
    ),
    Check(
        "Heights of the storms",
        "COUNT(in_basin_elevation_m,in_storm_heights)=0",
        "No height is given for the catchment or the storms, so the moisture is counted from sea level.",
        applies="COUNT(out_storm_factors)>0",
        gravity=Gravity.ASSUMPTION,
    ),
]
