"""The PMP sheet, with a row for each station, in the order of the Data sheet's columns."""

from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.formulas import attempt, for_each, given, own_or, sentence, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import PMP_LIMITS, StudyBook
from pmpxl.studies.regional.data import TABLE
from pmpxl.studies.regional.matching import COLUMN, listed

_STATISTICS = {"n": "@years", "mean": "@mean", "sd": "@sd", "largest": "@largest"}
_FUNCTIONS = {"mean": "AVERAGE", "sd": "_xlfn.STDEV.S", "largest": "MAX"}
_READINGS = {"duration_h": "in_duration_h", "observation_units": "in_observation_units", "units": "in_units"}
_STANDARD = call("PMP_WMO_FROM_STATS", **_STATISTICS, **_READINGS, area_km2=0, interval_factor="in_interval_factor")


def _statistic(of_maxima: str, typed: str) -> F:
    otherwise = when('@[calc_sources]="Typed"', listed(typed))
    return F(f'IF(@[calc_sources]="Data",{of_maxima},{otherwise})')


def _of_years_used(key: str) -> F:
    return _statistic(f"IF(calc_cut,@[calc_kept_{key}],{_FUNCTIONS[key]}({COLUMN}))", f"in_{key}")


def _without_years_left_out(page: Page, count: int) -> None:
    page.section("Each station's statistics, if any year is left out")
    is_needed = 'AND(calc_cut,@[calc_sources]="Data")'
    columns = []
    for key, function in _FUNCTIONS.items():
        found = Array(when(is_needed, f"{function}(IF(ISNUMBER({COLUMN})*{TABLE.kept},{COLUMN}))"), each_row=True)
        columns.append(Column("SD" if key == "sd" else key.title(), found, "depth", name=f"calc_kept_{key}"))
    page.table(columns, count, open_ended=True)


def _depth(growth: str, frequency_factor: str) -> F:
    return given("@own", then=attempt(f"IF(calc_by_growth,@mean*{growth},@mean+@sd*{frequency_factor})"))


def _limits(kind: str, **km: str) -> list[Column]:
    """Return the two columns of a PMP's limits. Without a `km` they are those of the WMO procedure."""
    whole_columns = {name: f"@{cell}" for name, cell in _STATISTICS.items()}
    limits = call("PMP_INTERVAL_FROM_STATS", **whole_columns, **_READINGS, confidence=0.95, **km)
    found = Array(attempt(for_each(f"@@{kind}", f"{limits}*calc_interval_ratio")), width=2)
    return [
        Column(f"{kind.title()}: {side} limit", content, "depth", name=f"out_{side}s_{kind}", aside=True)
        for side, content in (("lower", found), ("upper", ()))
    ]


def write(book: StudyBook, count: int) -> None:
    page = book.page("PMP", [22] + [9.5] * 18, landscape=True)
    subtitle = "Point depths ({calc_unit}). Both PMPs include the interval factor; the other depths do not."
    page.title("PMP at each station", sentence(subtitle))
    page.text(PMP_LIMITS.format(95), name="doc_pmp_limits")
    unnamed = for_each("@[calc_sources]", own_or("@[calc_listed_names]", '"Station "&@[calc_columns]'))
    envelope = given("@own", then=attempt(own_or("in_own_km", "out_envelope_a*EXP(-out_envelope_b*@mean)") + "+0"))
    modified = given("@km", then=attempt("out_interval_factor*(@mean+@km*@sd)"))
    pooling = given("@own", then=attempt(call("HERSHFIELD_KM_FROM_STATS", **_STATISTICS, form=text("pooling"))))
    columns = [
        Column("Station", own_or("@[calc_headings]", unnamed), "left", name="out_stations"),
        Column("Years", _statistic("@[calc_counts]", "in_years"), "count", key="years", name="out_record_years"),
        Column("Mean", _of_years_used("mean"), "depth", key="mean", name="out_means"),
        Column("SD", _of_years_used("sd"), "depth", key="sd", name="out_sds"),
        Column("Largest", _of_years_used("largest"), "depth", key="largest", name="out_largests"),
        Column(
            "Own Km",
            for_each("@years", attempt(call("HERSHFIELD_KM_FROM_STATS", **_STATISTICS))),
            "ratio",
            "own",
            "out_station_kms",
        ),
        Column("Envelope Km", envelope, "ratio", key="km", name="out_envelope_kms"),
        Column("Modified PMP", modified, "key depth", key="modified", name="out_pmps_modified"),
        Column(
            "Modified / largest", given("@modified", then="@modified/@largest"), "ratio", name="out_ratios_modified"
        ),
        Column("Standard PMP", given("@own", then=attempt(_STANDARD)), "key depth", "standard", "out_pmps_standard"),
        Column(
            "Standard / largest", given("@standard", then="@standard/@largest"), "ratio", name="out_ratios_standard"
        ),
        Column("50-year depth", _depth("calc_growth_50", "calc_factor_50"), "depth", name="out_depths_50"),
        Column("Design depth", _depth("out_growth_factor", "calc_design_factor"), "depth", name="out_design_depths"),
        *_limits("modified", km="@@km"),
        *_limits("standard"),
        Column("Km for pooling", pooling, "ratio", key="pooling", name="out_pooling_kms", aside=True),
        Column("Years pooled", given("@pooling", then="@years"), "count", name="calc_lengths", aside=True),
    ]
    page.keep_headings()
    page.sheet.freeze_panes(page.row, 1)
    page.table(columns, count, name="table_pmp", open_ended=True)
    _without_years_left_out(book.workings, count)
