"""The peaks over a threshold: the Peaks sheet, and their fits beside the annual maxima, as in Koutsoyiannis (2004)."""

from pmpxl.records.record import Record
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.charts import OFF_THE_CHART
from pmpxl.studies.kit.checks import Check, Gravity, only_if, refusal, stray_entries
from pmpxl.studies.kit.formulas import UNIT, attempt, either, for_each, given, numbers, own_or, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.gauge.data import MOST_YEARS
from pmpxl.studies.station.figures import FIGURES

HAS_PEAKS = "COUNTA(in_peak_depths)>0"
_POINTS, _CURVE_POINTS = 60, 25


def _pareto(shape: str) -> str:
    return call("GPD_FIT", "in_peak_depths", "calc_peak_threshold", method=text("lmom"), shape=shape)


def _fits(page: Page) -> None:
    page.section("Peaks over a threshold: optional, from the Peaks sheet", new_page=True)
    used = when(HAS_PEAKS, own_or("in_peak_threshold", "MIN(in_peak_depths)"))
    page.field("Threshold, as used", used, "depth", "calc_peak_threshold", unit=UNIT)
    page.field("Years, as used", when(HAS_PEAKS, own_or("in_peak_years", "out_years")), "count", "calc_peak_years")
    page.field(
        "Peaks in a year", when(HAS_PEAKS, attempt("COUNT(in_peak_depths)/calc_peak_years")), "ratio", "calc_peak_rate"
    )

    page.section("Fits by L-moments. The Pareto is turned into the GEV that it implies")
    pareto = Array(when(HAS_PEAKS, attempt(_pareto("@@fixed"))), 3)
    as_gev = call("GPD_TO_GEV", "@@threshold", scale="@@scale", shape="@@shape", events_per_year="calc_peak_rate")
    implied = Array(when(HAS_PEAKS, attempt(as_gev)), 3)
    columns = [
        Column("Shape of the Pareto", ("As the adopted fit's", "Estimated"), "left"),
        Column("Held at", (F("calc_shape"), None), "ratio", key="fixed"),
        Column("Threshold", pareto, "ratio", key="threshold"),
        Column("Scale", style="ratio", key="scale"),
        Column("Shape", style="factor", key="shape", name="out_pareto_shapes"),
        Column("GEV location", implied, "ratio", name="calc_implied_locations"),
        Column("GEV scale", style="ratio", name="calc_implied_scales"),
        Column("GEV shape", style="factor"),
    ]
    page.table(columns, 2, name="table_pareto")


def _implied_depths(periods: str, row: int) -> str:
    fit = {"location": "calc_implied_locations", "scale": "calc_implied_scales", "shape": "out_pareto_shapes"}
    return call("GEV_QUANTILE", periods, **{argument: f"INDEX({name},{row})" for argument, name in fit.items()})


def _depths(page: Page) -> None:
    page.section("Depths by L-moments, at the Design sheet's return periods")
    held, free = (
        Array(when(HAS_PEAKS, attempt(for_each("@@period", _implied_depths("@@period", row))))) for row in (1, 2)
    )
    by_l_moments = {"distribution": text("GEV"), "method": text("lmom"), "shape": "calc_shape"}
    maxima = Array(attempt(for_each("@@period", call("DESIGN_RAINFALL", "calc_record", "@@period", **by_l_moments))))
    columns = [
        Column(
            "Return period (years)", for_each("@[in_return_periods]", "@[in_return_periods]"), "count left", "period"
        ),
        Column(with_unit("From the maxima"), maxima, "key depth", key="maxima"),
        Column(with_unit("From the peaks"), held, "key depth", key="peaks", name="out_peak_depths"),
        Column("Ratio", for_each("@peaks", given("@peaks", "@maxima", then="@peaks/@maxima")), "ratio"),
        Column("Peaks, shape estimated", free, "depth"),
    ]
    page.table(columns, page.book.names["in_return_periods"].shape[0], name="table_peak_depths")


def _entries(book: StudyBook, record: Record) -> None:
    page = book.page("Peaks", [24, 12, 9, 40])
    subtitle = "Optional. From a daily or finer record, pmpxl takes as many peaks as years, a day or more apart."
    page.title("Peaks over a threshold", subtitle)
    book.optional(page, HAS_PEAKS)
    threshold = record.peaks.threshold if record.peaks else None
    note, rule = "Empty: the smallest peak.", between(0, 30_000)
    page.input("Threshold", "in_peak_threshold", threshold, style="depth", unit=UNIT, note=note, rule=rule)
    note, years = "Empty: the years of the annual maxima.", len(record.maxima) if record.peaks else None
    page.input("Years that they come from", "in_peak_years", years, unit="years", note=note, rule=between(1, 10_000))
    peaks, series = record.peaks, record.series
    dates = [series.stamp(each) for each in peaks.ends] if peaks and series else []
    depths = peaks.depths.tolist() if peaks else []
    columns = [
        Column("Date", dates, "entry text", name="in_peak_dates"),
        Column(with_unit("Peak"), depths, "entry depth", name="in_peak_depths", rule=between(0, 30_000)),
    ]
    page.keep_headings(frozen=True)
    page.table(columns, MOST_YEARS, name="table_peaks", open_ended=True)
    page.shade_entries(book.names["table_peaks"], "COUNTA(in_peak_depths)")
    book.checks.append(stray_entries(page, "in_peak_depths", below=2000))


def _points(page: Page) -> None:
    """Write the chart's points: the peaks, at ranks that crowd towards the largest, and the Pareto curve.

    A rate of r peaks a year is a yearly chance of 1 - exp(-r).
    """
    page.section("The peaks over a threshold")
    page.field("Legend", either(HAS_PEAKS, "Peaks ({calc_unit})", "Peaks: none entered"), name="plot_peaks")
    page.field("Peaks drawn", F(f"IF({numbers('calc_peak_rate')},COUNT(in_peak_depths),0)"), name="calc_peak_count")
    rank = F(f"MIN(calc_peak_count,MAX(@#,ROUND(calc_peak_count*(@#/{_POINTS})^3,0)))")
    periods = F(f"IF(@rank=0,{OFF_THE_CHART},1/(1-EXP(-@rank/(calc_peak_years+1))))")
    columns = [
        Column("Rank", rank, key="rank"),
        Column("Return period", periods, name="plot_peaks_x"),
        Column("Depth", F("IF(@rank=0,0,LARGE(in_peak_depths,@rank))"), name="plot_peaks_y"),
    ]
    page.table(columns, _POINTS)
    columns = [
        Column("Return period", F(f"1.5*(calc_longest/1.5)^((@#-1)/{_CURVE_POINTS - 1})*0.999999"), key="period"),
        Column("Pareto", Array(when(HAS_PEAKS, attempt(_implied_depths("@@period", 1)))), key="depth"),
        Column("x", F(f"IF(ISNUMBER(@depth),@period,{OFF_THE_CHART})"), name="plot_pareto_x"),
        Column("y", F("N(@depth)"), name="plot_pareto_y"),
    ]
    page.table(columns, _CURVE_POINTS)


def write(book: StudyBook, page: Page, record: Record) -> None:
    """Write the Peaks sheet, and what follows from it on a page of results."""
    _entries(book, record)
    _fits(page)
    _depths(page)
    book.chart(page, FIGURES["figure_peaks"], 18)
    _points(book.workings)
    differ = attempt("OR(ABS(MAX(in_peak_depths)-out_largest)>0.000001,ABS(calc_peak_years-out_years)>0.5)")
    book.workings.field("They differ from the maxima", when(HAS_PEAKS, differ), name="calc_peaks_differ")


CHECKS = only_if(
    HAS_PEAKS,
    [
        refusal("Peaks", "INDEX(out_pareto_shapes,1)", _pareto("calc_shape")),
        Check(
            "Peaks against the annual maxima",
            "calc_peaks_differ",
            "The Peaks sheet does not match the annual maxima, in its largest depth or its years. Peaks do not follow "
            "an edit of the Data sheet: edit them too, or clear them.",
            needs=numbers("out_largest", "calc_peak_years"),
            gravity=Gravity.ADVICE,
        ),
        Check(
            "Peaks stored as text",
            "COUNTA(in_peak_depths)>COUNT(in_peak_depths)",
            "The Peaks sheet has text among its depths, so the peaks in a year are miscounted. Clear any heading, and "
            "turn the rest into numbers.",
        ),
    ],
)
