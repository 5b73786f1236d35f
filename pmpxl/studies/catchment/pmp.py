"""The second part of the PMP sheet: the three statistical estimates for each duration."""

from pmpxl.core.statistical_pmp import hershfield
from pmpxl.core.statistical_pmp.wmo_charts import LONGEST_HOURS
from pmpxl.studies.catchment.durations import weighted, write_completeness
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.by_duration import HOURS, duration_column, from_numbers, per_duration
from pmpxl.studies.kit.checks import Check, Gravity, first_row
from pmpxl.studies.kit.entries import rows_of
from pmpxl.studies.kit.formulas import attempt, either, for_each, highest, own_or, provided, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.kit.study import StudyBook

HELD = "24 h, held"
_IS_CHARTED = f"{HOURS}<={LONGEST_HOURS:g}"
_MEAN, _SD, _AREAL = "@[out_means]", "@[out_sds]", "@[out_pmp_areal_factors]"


def _choices(page: Page) -> None:
    page.section("The statistical estimates, from the gauges' own on the Each gauge sheet", new_page=True)
    note = f"{hershfield.WORLD_KM:g} is Hershfield's envelope of 2,645 stations."
    page.input("Km of the plain form", "in_km", hershfield.WORLD_KM, note=note, rule=between(1, 99))
    km = own_or("in_km", f"{hershfield.WORLD_KM:g}")
    page.field("As it is used", provided(f"AND(N({km})>0,N({km})<100)", km), "ratio", "out_km_hershfield")
    period = hershfield.PMP_RETURN_PERIOD
    note = f"At {period:,.0f} years the GEV matches Hershfield's chart."
    page.input(
        "The GEV's return period",
        "in_pmp_return_period",
        period,
        style="count",
        unit="years",
        note=note,
        rule=inputs.PERIODS,
    )


def _at_the_gauges(page: Page, count: int) -> None:
    page.section(with_unit("The gauges' values, weighted, with their interval factors"))
    columns = [
        duration_column(),
        Column("Mean maximum", weighted("out_gauge_means"), "depth", name="out_means"),
        Column("SD", weighted("out_gauge_sds"), "depth", name="out_sds"),
        *(
            Column(
                title,
                when(f"N({HOURS})<={LONGEST_HOURS:g}", weighted(f"out_gauge_pmps_{key}")),
                "depth",
                name=f"calc_charted_{key}",
            )
            for key, title in (("wmo", "WMO procedure"), ("gev", "GEV"))
        ),
    ]
    page.table(columns, count, name="table_weighted")


def _held(page: Page) -> None:
    page.section("Beyond the charts, which end at 24 h")
    page.text(
        "Koutsoyiannis (1999), eq. 12 to 14, shows that Km is the same at every duration where the maxima scale "
        "alike. So each method's Km of 24 h is held, on the longer durations' own mean and SD.",
        name="doc_held_km",
    )
    for key, title in (("wmo", "WMO"), ("gev", "GEV")):
        pmp, mean, sd = (
            f"INDEX({each},MATCH(24,out_durations_h,0))" for each in (f"calc_charted_{key}", "out_means", "out_sds")
        )
        note = "(PMP - mean) / SD, at 24 h."
        page.field(f"Km, by {title}", attempt(f"({pmp}-{mean})/{sd}"), "ratio", f"out_km_{key}", note=note)


def _by_km(key: str) -> F:
    return provided(f"COUNT({_MEAN},{_SD},out_km_{key})=3", f"{_MEAN}+out_km_{key}*{_SD}")


def _at_a_point(page: Page, count: int) -> None:
    page.section(with_unit("PMP at a point, with the interval factor"))
    wmo, gev = (per_duration(f"IF({_IS_CHARTED},@[calc_charted_{key}],{_by_km(key)})") for key in ("wmo", "gev"))
    record = Array(attempt(for_each("out_durations_h", "WORLD_RECORD_RAINFALL(out_durations_h,in_units)")))
    columns = [
        duration_column(),
        Column("WMO", wmo, "depth", name="out_point_wmo"),
        Column("Hershfield", per_duration(_by_km("hershfield")), "depth", name="out_point_hershfield"),
        Column("GEV", gev, "depth", name="out_point_gev"),
        Column("Km is that of", per_duration(either(_IS_CHARTED, "Its duration", HELD)), "right", name="out_km_bases"),
        Column("World record", record, "depth", name="out_world_records"),
    ]
    page.table(columns, count, name="table_point_pmps")


def _over_the_catchment(page: Page, count: int) -> None:
    page.section(with_unit("PMP over the catchment"))
    columns = [duration_column(), Column("Areal factor", per_duration(_AREAL), "factor")]
    for key, title in (("wmo", "WMO"), ("hershfield", "Hershfield"), ("gev", "GEV")):
        pmp = from_numbers(f"@[out_point_{key}]", _AREAL, then=f"@[out_point_{key}]*{_AREAL}")
        columns.append(Column(title, pmp, "key depth", key, f"out_pmps_{key}"))
    columns.append(Column("The highest", per_duration(highest("@wmo:@gev")), "key depth", name="out_pmps_statistical"))
    page.table(columns, count, name="table_catchment_pmps")


def write(book: StudyBook, page: Page) -> None:
    count = rows_of(page, "out_durations_h")
    _choices(page)
    _at_the_gauges(page, count)
    weighed = {
        "out_gauge_means": "Mean",
        "out_gauge_sds": "SD",
        "out_gauge_pmps_wmo": "WMO",
        "out_gauge_pmps_gev": "GEV",
    }
    write_completeness(book.workings, "the PMP sheet", weighed)
    _held(page)
    _at_a_point(page, count)
    _over_the_catchment(page, count)


_HIGHEST_KM = first_row("Gauge with the highest Km", "calc_highest_km_row", "MAX(out_gauge_kms)", "out_gauge_kms")
CHECKS = [
    Check(
        "Km", "COUNT(out_km_hershfield)=0", "Km: the plain form needs a number from 1 to 99. Mend it on the PMP sheet."
    ),
    Check(
        "Km against the gauges' own",
        "MAX(out_gauge_kms)>out_km_hershfield",
        "Km is {out_km_hershfield:1}, which is not an envelope of {calc_high_km_gauges}. The highest is "
        "{MAX(out_gauge_kms):1}, at {INDEX(calc_column_labels,calc_highest_km_row)}.",
        needs="AND(COUNT(out_gauge_kms)>0,ISNUMBER(out_km_hershfield))",
        steps=[_HIGHEST_KM],
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Km beyond 24 h",
        "COUNTIF(out_durations_h,24)=0",
        "Km beyond 24 h: the WMO and GEV estimates need the maxima of 24 h, which the Data sheet lacks. Add them.",
        applies="MAX(out_durations_h)>24",
    ),
]
