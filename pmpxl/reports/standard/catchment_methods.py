"""The methods of a catchment study. Their numbers are of the duration nearest to a day, and its heaviest gauge."""

from pmpxl import evaluate
from pmpxl.core.sample import Summary
from pmpxl.reports.equations import Symbol
from pmpxl.reports.figures.catchment_map import CatchmentMap
from pmpxl.reports.standard.parts import areal, frequency, moisture, statistical, storm
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.frequency import Fitted
from pmpxl.reports.standard.parts.rows import Row

_TERMS = {
    "Mean": ("out_gauge_means", "out_means"),
    "SD": ("out_gauge_sds", "out_sds"),
    "{in_return_period}-year depth": ("calc_gauge_depths_0", "calc_point_depths_0"),
    "PMP, WMO": ("out_gauge_pmps_wmo", "calc_charted_wmo"),
    "PMP, GEV": ("out_gauge_pmps_gev", "calc_charted_gev"),
}
_CHARTED = {"wmo": ("W", "the WMO procedure"), "gev": ("G", "the GEV")}


def _weights(draft: Draft) -> None:
    if not draft.has("calc_thiessen"):
        draft.omit("Area and weights")
        draft.text("The user gave the gauges' weights, in place of Thiessen's.")
        return
    draft.method("Area and weights", without=["consider your own"])
    gauge, area = Row.highest(draft.study, "calc_thiessen"), draft.study.number("calc_outline_km2")
    cell_km2 = CatchmentMap(draft.study).cell_km2(gauge["calc_latitudes"], gauge["calc_longitudes"])
    draft.equation(
        "thiessen",
        "Thiessen's weights take no account of height. Each is:",
        "w_i = A_i/A",
        w_i=Symbol(f"the weight, here of {gauge.text('out_gauges')}", gauge["calc_thiessen"], 4),
        A_i=Symbol("the area of its cell in km²", cell_km2, 1),
        A=Symbol("that of the catchment", area, 1),
    )


def _weighting(draft: Draft, day: Row, gauges: list[Row]) -> None:
    draft.method("Durations")
    draft.equation(
        "weighting",
        "Every value at a point is weighted in the same way:",
        "X = c*Sum(w_i*f_i*x_i)",
        X=Symbol("the catchment's value at a point"),
        c=Symbol("that scale, which is 1 where every gauge has the duration"),
        w_i=Symbol("a gauge's weight"),
        f_i=Symbol("its fixed-interval factor"),
        x_i=Symbol("its own value, as read"),
    )
    rows = [
        [
            each.text("out_record_gauges"),
            each.text("calc_weights"),
            f"{each['calc_gauge_factors'] / each['calc_weights']:.3f}",
        ]
        + [each.text(own) for own, _ in _TERMS.values()]
        for each in gauges
    ]
    rows.append(["The catchment, X", "", "", *(day.text(whole) for _, whole in _TERMS.values())])
    hours = day.text("out_durations_h")
    says = f"[] has this study's numbers for {hours} h, where the scale is {day.text('calc_scales')}."
    caption = f"The gauges' values for {hours} h, and the catchment's at a point ({{unit}})"
    draft.own_table("terms", caption, ["Gauge", "Weight", "Interval factor", *_TERMS], rows, says)


def _design_depths(draft: Draft, day: Row, gauge: Row) -> None:
    draft.heading("Design depths")
    draft.method("Design depths")
    if not (day.has("out_design_depths") and gauge.has("calc_gauge_depths_0")):
        return
    fit = Fitted(*frequency.chosen(draft), *(gauge[f"out_gauge_{name}s"] for name in ("location", "scale", "shape")))
    where = f"{day.text('out_durations_h')} h"
    place = f"{where} at {gauge.text('out_record_gauges')}"
    draft.text("This study uses the {fit}. The numbers here are for {place}.", fit=fit.words, place=place)
    column = (row[gauge.index] for row in draft.study.book.read("in_gauge_maxima"))
    frequency.estimator(draft, fit, [depth for depth in column if isinstance(depth, float)])
    depth = draft.depth("the depth at the gauge", gauge["calc_gauge_depths_0"])
    frequency.quantile(draft, "quantile", "The quantile is ({}):", fit, "x_T", depth)
    draft.equation(
        "design",
        "Over the catchment that becomes:",
        "P_T = f_A*X_T",
        P_T=draft.depth(f"the catchment's design depth for {where}", day["out_design_depths"]),
        f_A=Symbol(statistical.AREAL, day["out_areal_factors"]),
        X_T=draft.depth("the gauges' depths, weighted", day["calc_point_depths_0"]),
    )


def _at_a_gauge(draft: Draft, gauge: Row) -> None:
    columns = "out_gauge_means", "out_gauge_sds", "out_gauge_largests"
    record, hours = (
        Summary(int(gauge["out_gauge_years"]), *(gauge[each] for each in columns)),
        gauge["calc_gauge_hours"],
    )
    meaning = f"the PMP at the gauge, here for {hours:g} h at {gauge.text('out_record_gauges')}"
    if gauge.has("out_gauge_pmps_wmo"):
        statistical.wmo_from(draft, record, hours, draft.depth(meaning, gauge["out_gauge_pmps_wmo"]))
    if gauge.has("out_gauge_pmps_gev"):
        shape = evaluate("GEV_SHAPE_FROM_MEAN", record.mean, hours, draft.study.unit)
        statistical.gev_equation(draft, record, hours, shape, draft.depth(meaning, gauge["out_gauge_pmps_gev"]), {})


def _of_duration(draft: Draft, row: Row) -> dict[str, Symbol]:
    return {
        "f_A": Symbol(f"the areal factor for {row.text('out_durations_h')} h", row["out_pmp_areal_factors"]),
        "Xbar": draft.depth(f"the weighted mean maximum for {row.text('out_durations_h')} h", row["out_means"]),
        "S": draft.depth("the weighted standard deviation", row["out_sds"]),
    }


def _over_the_catchment(draft: Draft, day: Row) -> None:
    lines, symbols = [], _of_duration(draft, day)
    if day.has("out_pmps_hershfield"):
        lines.append("PMP_H = f_A*(Xbar + K_m*S)")
        symbols["PMP_H"] = draft.depth("the PMP by Hershfield's plain form", day["out_pmps_hershfield"])
        symbols["K_m"] = draft.factor("its frequency factor", "out_km_hershfield", 2)
    for key, (letter, title) in _CHARTED.items():
        if day.has(f"out_pmps_{key}"):
            lines.append(f"PMP_{letter} = f_A*X_{letter}")
            symbols[f"PMP_{letter}"] = draft.depth(f"the PMP by {title}", day[f"out_pmps_{key}"])
            symbols[f"X_{letter}"] = draft.depth("its weighted value at a point", day[f"out_point_{key}"])
    if lines:
        draft.equation(
            "pmps", "Over the catchment the estimates are (after Dhar and Kamte 1969, eq. 3):", *lines, **symbols
        )


def _beyond_a_day(draft: Draft, day: Row, longest: Row) -> None:
    lines, symbols = [], _of_duration(draft, longest)
    symbols |= {"Xbar_24": draft.depth("the weighted mean maximum for 24 h", day["out_means"])}
    symbols |= {"S_24": draft.depth("its standard deviation", day["out_sds"])}
    for key, (letter, title) in _CHARTED.items():
        if longest.has(f"out_pmps_{key}"):
            lines += [f"K_{letter} = (X_{letter} - Xbar_24)/S_24", f"PMP_{letter} = f_A*(Xbar + K_{letter}*S)"]
            symbols[f"K_{letter}"] = draft.factor(f"the Km of {title}", f"out_km_{key}", 2)
            symbols[f"X_{letter}"] = draft.depth("its PMP at a point for 24 h", day[f"out_point_{key}"])
            meaning = f"the PMP by {title} for {longest.text('out_durations_h')} h"
            symbols[f"PMP_{letter}"] = draft.depth(meaning, longest[f"out_pmps_{key}"])
    if lines:
        draft.equation("held", "Beyond 24 h, Km is held (Koutsoyiannis 1999, eq. 12 to 14):", *lines, **symbols)


def _physical(draft: Draft) -> None:
    """Write the equations of the physical estimate, with the numbers of the storm that gives the greatest."""
    study, greatest = draft.study, max(draft.numbers("out_pmps_physical"))
    kind = "gauged" if greatest in draft.numbers("out_gauged_maximised") else "tabled"
    curve = Row(study, study.column(f"out_{kind}_maximised").index(greatest))
    name, hours = curve.text(f"out_{kind}_storms"), curve[f"out_{kind}_hours"]
    if kind == "gauged":
        depth = max(curve[each] for each in ("out_storm_means", "calc_gauged_0") if curve.has(each))
        interval = curve["calc_total_intervals"]
    else:
        steps = "calc_table_steps" if "calc_table_steps" in study.book.names() else "in_table_steps"  # before format 3
        depth, interval = curve["calc_tabled_0"], evaluate("FIXED_INTERVAL_FACTOR", hours / curve[steps])
    own = Row(study, [str(each).casefold() for each in study.column("out_storm_names")].index(name.casefold()))
    draft.method("Physical PMP")
    factor, symbols = moisture.factor(draft, own, name, own["calc_storm_m"])
    factor = moisture.capped(draft, factor, symbols) + moisture.moved(draft, own, own["calc_storm_m"], symbols)
    draft.equation(
        "maximised",
        "The storm is then maximised (Afzali-Gorouh and others 2018, eq. 5):",
        f"PMP = f_I*P*{factor}",
        PMP=draft.depth(f"the physical estimate, here from the storm's wettest {hours:g} h", greatest),
        f_I=Symbol(statistical.INTERVAL, interval),
        P=draft.depth("the storm's depth over the catchment's area", depth),
        **symbols,
    )


def methods(draft: Draft) -> None:
    durations = Row.having(draft.study, "out_durations_h")
    if lacking := [row for row in durations if not row.has("out_pmps_adopted")] or not durations:
        raise draft.study.refusal("out_pmps_adopted", "has no value for some duration" if lacking else "has no value")
    day = min(durations, key=lambda row: abs(row["out_durations_h"] - 24))
    gauges = [
        row
        for row in Row.having(draft.study, "calc_gauge_factors")
        if row["calc_gauge_hours"] == day["out_durations_h"]
    ]
    heaviest = max(gauges, key=lambda row: row["calc_weights"])
    draft.heading("From the gauges to the catchment")
    _weights(draft)
    _weighting(draft, day, gauges)
    draft.method("Areal factors")
    areal.equations(draft)
    _design_depths(draft, day, heaviest)
    draft.heading("Statistical PMP")
    draft.method("Statistical PMP")
    if day.has("out_means") and day.has("out_pmp_areal_factors"):
        _at_a_gauge(draft, heaviest)
        _over_the_catchment(draft, day)
        if day["out_durations_h"] == 24 < durations[-1]["out_durations_h"] and durations[-1].has(
            "out_pmps_statistical"
        ):
            _beyond_a_day(draft, day, durations[-1])
    draft.heading("Observed storms")
    if draft.has("out_storm_means") or draft.has("out_storm_envelope"):
        draft.method("Storms", without=[] if draft.has("out_tabled_hours") else ["^A grid's"])
    if draft.has("out_pmps_physical"):
        _physical(draft)
    draft.omit("Storms", "Physical PMP")
    draft.heading("Adoption")
    draft.method("Adoption")
    storm.methods(draft)
