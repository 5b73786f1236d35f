"""The report of a physical study."""

from pmpxl.errors import PmpxlError
from pmpxl.reports.equations import Symbol
from pmpxl.reports.figures import mapped
from pmpxl.reports.standard import station
from pmpxl.reports.standard.parts import common, exhibits, moisture, statistical, storm
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.rows import Row

_MOST_MAPS = 3
_SETTINGS = {
    "in_dew_point_period": "Return period of the highest dew point (years)",
    "in_wind_period": "Return period of the highest wind (years)",
    "in_weather_distribution": "Their distribution",
    "in_season_months": "Months either side of the storm's",
    "in_use_wind": "Maximised for wind too",
    "in_cap": "Cap on the factors",
    "in_station_elevation_m": "Height of the station (m)",
    "in_basin_elevation_m": "Height of the basin (m)",
    "in_basin_dew_point": "Highest dew point at the basin (°C)",
    "in_barrier_m": "Height of the inflow barrier (m)",
    "in_area_km2": "Area of the basin (km²)",
}
_IF_EMPTY = {"in_season_months": "the whole year", "in_cap": "none", "in_area_km2": "a point"}


def summary(draft: Draft) -> None:
    others = statistical.summary_rows(draft)
    has_basin = draft.has("in_area_km2") or draft.value("out_pmp_basin") != draft.value("out_pmp_physical_factored")
    says = (
        "This report gives the probable maximum precipitation (PMP) for {in_duration_h} h, from {count} maximised for "
        "{what}. The controlling storm is {out_controlling_storm}, with {out_controlling_depth:depth}. It gives a "
        "physical PMP of {out_pmp_physical_factored:depth} at a point"
    )
    says += ", and {out_pmp_basin:depth} over the basin." if has_basin else "."
    says += " [adopted] sets it beside the statistical estimates." if others else " [adopted] has the values."
    if draft.has("out_storm_sum"):
        says += " The design storm is based on {basis}."
    draft.text(
        says,
        basis=storm.basis(draft),
        count=f"{count} storms" if (count := len(draft.numbers("out_maximised"))) > 1 else "one storm",
        what="moisture and wind" if draft.value("calc_with_wind") else "moisture",
    )
    how = "By the depth-area envelope" if draft.has("out_basin_envelope") else "Areal factor {out_area_factor}"
    physical = [["Physical PMP, at a point", "{out_pmp_physical_factored}", "", "The controlling storm, maximised"]]
    if has_basin:
        physical.append(["Physical PMP, over the basin", "{out_pmp_basin}", "", how])
    largest = ["Largest observation", "{out_largest_observed}", "", "At the gauge, before any factor"]
    rows = [
        *([*map(draft.fill, row)] for row in physical),
        *others,
        *storm.summary_rows(draft),
        [*map(draft.fill, largest)],
    ]
    draft.own_table("adopted", "Adopted values", ["Quantity", "Depth ({unit})", "95% limits ({unit})", "Basis"], rows)
    draft.text(
        "Each PMP includes a fixed-interval factor of {out_interval_factor}"
        + (", and the statistical ones an areal factor of {out_area_factor}" if others else "")
        + ". {cautions}",
        cautions=statistical.cautions(draft),
    )
    common.end_summary(draft, "figure_storms")


def _storm_maps(draft: Draft) -> None:
    """Place maps of the first storms on the Gauges sheet. The checks warn of rows that cannot be mapped."""
    try:
        storms = [*mapped.gauged_storms(draft.study.book)]
    except PmpxlError:
        return
    for number, (name, hours) in enumerate(storms[:_MOST_MAPS]):
        try:
            drawn = exhibits.isohyet_map(draft.study, mapped.chosen(draft.study, "pmp", name, hours), f"map_{number}")
        except PmpxlError as refusal:
            draft.text("{name} could not be mapped. {reason}", name=name, reason=str(refusal))
        else:
            draft.text("[] maps the storm {name} from its gauges.", drawn.key, name=name)
            draft.place(drawn)
    if len(storms) > _MOST_MAPS:
        draft.text(f"The workbook has the gauges of {len(storms) - _MOST_MAPS} more, which are not mapped here.")


def data(draft: Draft) -> None:
    draft.heading("The storms")
    common.source(draft)
    draft.table("table_storms", "[] lists the storms. {doc_extraction}")
    _storm_maps(draft)
    if draft.has("out_sd"):
        draft.heading("The annual maxima")
        station.record(draft)
    common.checks(draft)


def _wind(draft: Draft, own: Row, symbols: dict[str, Symbol]) -> str:
    if draft.value("calc_with_wind"):
        draft.method("Wind factor")
    draft.omit("Wind factor")
    if not (draft.value("calc_with_wind") and own.has("out_wind_factors")):
        return ""
    symbols["f_W"] = Symbol("the wind factor", own["out_wind_factors"])
    draft.equation(
        "wind",
        "For the same storm it is (Afzali-Gorouh and others 2018, eq. 4):",
        "f_W = v_max/v_s",
        v_max=Symbol("the highest persisting wind", own["calc_max_winds"], 1),
        v_s=Symbol("the storm's", own["calc_winds"], 1),
        **symbols,
    )
    return "*f_W" if own["out_wind_factors"] >= 1 else "*max(1, f_W)"


def _maximisation(draft: Draft) -> None:
    """Write the equations of maximisation, with the numbers of the controlling storm."""
    own, height_m = Row.highest(draft.study, "out_maximised"), draft.number("in_station_elevation_m", 0)
    draft.method("Moisture factor")
    factor, symbols = moisture.factor(draft, own, own.text("out_storms"), height_m)
    factor = moisture.capped(draft, factor + _wind(draft, own, symbols), symbols)
    factor += moisture.moved(draft, own, height_m, symbols)
    draft.equation(
        "maximised",
        "The PMP at a point is the greatest maximised depth (Afzali-Gorouh and others 2018, eq. 5), times the "
        "fixed-interval factor:",
        f"P_max = P*{factor}",
        "PMP = f_I*P_max",
        P_max=draft.depth("the maximised depth", "out_pmp_physical"),
        P=draft.depth("the storm's observed depth", "out_controlling_depth"),
        PMP=draft.depth("the physical PMP at a point", "out_pmp_physical_factored"),
        f_I=draft.factor(statistical.INTERVAL, "out_interval_factor"),
        **symbols,
    )


def _over_the_basin(draft: Draft) -> None:
    draft.method("Depth, area and duration")
    result = draft.depth("the physical PMP over the basin", "out_pmp_basin")
    if draft.has("out_basin_envelope"):
        envelope = draft.depth("the envelope of the maximised curves at the basin's area", "out_basin_envelope")
        interval = draft.factor(statistical.INTERVAL, "out_interval_factor")
        draft.equation("basin", "Here there are curves:", "PMP_A = f_I*E_A", PMP_A=result, f_I=interval, E_A=envelope)
    elif draft.study.number("out_area_factor") != 1:
        point = draft.depth("that at a point", "out_pmp_physical_factored")
        areal = draft.factor(statistical.AREAL, "out_area_factor")
        draft.equation("basin", "Here there are no curves:", "PMP_A = f_A*PMP", PMP_A=result, f_A=areal, PMP=point)


def methods(draft: Draft) -> None:
    draft.study.number("out_pmp_basin")
    draft.heading("Storm maximisation")
    draft.method("Persisting values")
    shown = {label: draft.said(name) or _IF_EMPTY.get(name) for name, label in _SETTINGS.items()}
    rows = [[label, value] for label, value in shown.items() if value]
    draft.own_table("settings", "The settings", ["Setting", "Value"], rows, "[] has the settings of this study.")
    draft.method("Fixed-interval factor")
    _maximisation(draft)
    _over_the_basin(draft)
    statistical.methods(draft)
    storm.methods(draft)


def results(draft: Draft) -> None:
    draft.heading("The maximised storms")
    unused = [] if draft.value("calc_with_wind") else ["Highest wind", "Wind factor"]
    factors = {"Transposition": "out_transposition_factors", "Barrier": "out_barrier_factors"}
    unused += [heading for heading, name in factors.items() if set(draft.numbers(name)) <= {1}]
    says = (
        "[] takes each storm through [maximised]. The greatest is {out_pmp_physical:depth}, at a point and before the "
        "fixed-interval factor."
    )
    note = "A moisture or wind factor below 1 is used as 1. Any cap applies to their product."
    draft.table("table_maximised", says, without=unused, note=note)
    draft.figure("figure_storms", "[] shows each storm before and after.")
    if draft.has("out_envelope"):
        draft.heading("Depth, area and duration")
        says = "[] has each storm's maximised curve, and [table_envelope] their envelope."
        draft.table("table_curves", says, caption="Maximised depth-area curves, before the interval factor ({unit})")
        draft.table("table_envelope", caption="The envelope of those curves ({unit})")
        draft.figure("figure_depth_area", "[] draws the envelope.")
    draft.heading("The estimates compared")
    draft.table(
        "table_estimates", "[] compares the estimates. All have the fixed-interval factor of {out_interval_factor}."
    )
    statistical.limits(draft)
    storm.results(draft)


def appendices(draft: Draft) -> None:
    if draft.has("out_sd"):
        station.maxima(draft)
    statistical.appendix(draft)
    storm.appendix(draft)
