"""The Each gauge sheet: the statistics, PMPs and fit of each column of the Data sheet whose gauge has a weight."""

from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.core.statistical_pmp.wmo_charts import LONGEST_HOURS
from pmpxl.studies.kit.checks import Check, refusal
from pmpxl.studies.kit.entries import all_used, key_heading, looked_up
from pmpxl.studies.kit.formulas import attempt, for_each, given, provided, sentence, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook

PERIODS = 7  # the design return period, and those of the table
_RECORD = "INDEX(in_gauge_maxima,0,{row})"
_STATISTICS = ",".join(f"{{{name}}}" for name in ("years", "mean", "sd", "largest"))
# The calls that may refuse, for the row that a check names or for each row of a table.
_WMO = f'PMP_WMO_FROM_STATS({_STATISTICS},{{hours}},1,0,in_units,"","","","","",1)'
_GEV = f'PMP_GEV({_RECORD},in_pmp_return_period,{{hours}},"",in_units)'
_FIT = f"DISTRIBUTION_FIT({_RECORD},in_distribution,in_method,calc_shape)"
_LIMITS = f"DESIGN_INTERVAL({_RECORD},in_return_period,in_confidence,in_distribution,in_method,calc_shape)"
_COLUMNS = {
    "years": "out_gauge_years",
    "mean": "out_gauge_means",
    "sd": "out_gauge_sds",
    "largest": "out_gauge_largests",
    "hours": "calc_gauge_hours",
}
_USED = "@[calc_gauge_hours]"


def _in_row(call: str) -> str:
    return call.format(row="@#", **{key: f"@[{name}]" for key, name in _COLUMNS.items()})


def _if_used(formula: str) -> F:
    return for_each(_USED, formula)


def _labels() -> list[Column]:
    return [Column("Gauge", _if_used("@[calc_column_gauges]"), "left"), Column("Hours", F(_USED), "hours")]


def _statistics(page: Page, count: int) -> None:
    page.section(with_unit("Their annual maxima, as read"))
    record, hours = _in_row(_RECORD), "INDEX(in_maxima_hours,1,@#)"
    is_sound = f"AND(@years>2,COUNTA({record})=@years,MIN({record})>=0)"
    weight = for_each("@gauge", looked_up("@gauge", "out_gauges", "out_gauge_weights"))
    step = looked_up("@gauge", "out_gauges", "calc_steps_h")
    own_km = attempt(_in_row(f"HERSHFIELD_KM_FROM_STATS({_STATISTICS})"))
    columns = [
        Column("Gauge", _if_used("@gauge"), "left", name="out_record_gauges"),
        Column("Hours", when("N(@weight)>0", when(f"N({hours})>0", hours)), "hours", "hours", "calc_gauge_hours"),
        Column("Years", _if_used(f"COUNT({record})"), "count", "years", "out_gauge_years"),
        Column("Mean", _if_used(provided(is_sound, f"AVERAGE({record})")), "depth", "mean", "out_gauge_means"),
        Column("SD", given("@mean", then=f"_xlfn.STDEV.S({record})"), "depth", name="out_gauge_sds"),
        Column("Largest", given("@mean", then=f"MAX({record})"), "depth", name="out_gauge_largests"),
        Column("Its own Km", given("@mean", then=own_km), "ratio", name="out_gauge_kms"),
        Column("Interval factor", _if_used(attempt(f"FIXED_INTERVAL_FACTOR(@hours/{step})")), "factor", "interval"),
        Column("Column's gauge", key_heading("in_maxima_gauges"), "indent", "gauge", "calc_column_gauges", aside=True),
        Column("Its weight", weight, "decimals_4", "weight", "calc_weights", aside=True),
        Column(
            "Weight x interval factor",
            given("@interval", then="@weight*@interval"),
            "decimals_4",
            name="calc_gauge_factors",
            aside=True,
        ),
    ]
    page.table(columns, count, name="table_gauge_statistics", open_ended=True)


def _pmps(page: Page, count: int) -> None:
    page.section(with_unit("Their PMPs and fits, before any factor"), new_page=True)
    is_charted = f"AND(ISNUMBER({_USED}),N({_USED})<={LONGEST_HOURS})"
    fit = Array(_if_used(attempt(_in_row(_FIT))), 3, each_row=True)
    limits = Array(_if_used(attempt(_in_row(_LIMITS))), 2, each_row=True)
    columns = [
        *_labels(),
        Column("PMP, WMO", when(is_charted, attempt(_in_row(_WMO))), "depth", name="out_gauge_pmps_wmo"),
        Column("PMP, GEV", when(is_charted, attempt(_in_row(_GEV))), "depth", name="out_gauge_pmps_gev"),
        Column("Location", fit, "depth", name="out_gauge_locations"),
        Column("Scale", style="depth", name="out_gauge_scales"),
        Column("Shape", style="factor", name="out_gauge_shapes"),
        Column("Design depth, lower limit", limits, "depth", name="calc_gauge_lowers"),
        Column("Upper limit", style="depth", name="calc_gauge_uppers"),
    ]
    page.table(columns, count, name="table_gauge_fits", open_ended=True)


def _depths(page: Page, count: int) -> None:
    page.section(with_unit("Their design depths, before any factor"), new_page=True)
    parameters = "@[out_gauge_locations],@[out_gauge_scales],@[out_gauge_shapes]"
    depths = _if_used(provided("calc_is_gev", attempt(f"GEV_QUANTILE(calc_periods,{parameters})")))
    columns = [
        Column(
            sentence(f"{{INDEX(calc_periods,1,{index + 1})}} years"),
            () if index else Array(depths, PERIODS, each_row=True),
            "depth",
            name=f"calc_gauge_depths_{index}",
        )
        for index in range(PERIODS)
    ]
    page.table([*_labels(), *columns], count, name="table_gauge_depths", open_ended=True)


def _workings(page: Page, count: int) -> None:
    page.section("Each column of the Data sheet")
    is_same_gauge = "(calc_column_gauges=@[calc_column_gauges])"
    in_a_day = _if_used(f"SUMPRODUCT({is_same_gauge}*(calc_gauge_hours=24),calc_gauge_factors,out_gauge_means)")
    repeats = _if_used(f"SUMPRODUCT({is_same_gauge}*(calc_gauge_hours={_USED}))")
    is_known = "AND(SUMPRODUCT(--(out_gauges=@[calc_column_gauges]))>0,N(INDEX(in_maxima_hours,1,@#))>0)"
    depths = for_each("@[calc_column_gauges]", f"IF({is_known},COUNTA({_in_row(_RECORD)}),0)")
    check = f'REGIONAL_CHECK({_in_row(_RECORD)},{_USED},in_units,"","Warnings")'
    columns = [
        Column("Its part of the mean in 24 h", in_a_day, name="calc_day_parts"),
        Column("Columns of that gauge and duration", repeats, name="calc_column_repeats"),
        Column("Depths of a listed gauge", depths, name="calc_column_depths"),
        Column("Record checks that warn", when(f"{_USED}=24", attempt(check)), "left", name="calc_record_warnings"),
    ]
    page.table(columns, count, open_ended=True)


def write(book: StudyBook) -> None:
    count = book.names["in_gauge_maxima"].shape[1]
    page = book.page("Each gauge", [16] + [9.5] * 7 + [15, 9.5, 9.5])
    page.title("Each gauge", "A row for each column of the Data sheet. A gauge that has no weight is left empty.")
    book.workings.section("The fit")
    is_gev = 'OR(in_distribution="",TRIM(in_distribution)="GEV",TRIM(in_distribution)="Gumbel")'
    book.workings.field("It is a GEV or a Gumbel", F(is_gev), name="calc_is_gev")
    _statistics(page, count)
    _pmps(page, count)
    _depths(page, count)
    _workings(book.workings, count)


def _first(results: str) -> str:
    return f'MATCH("n/a",{results},0)'


def _which(row: str) -> str:
    """In a sentence."""
    return f"{{INDEX(calc_column_gauges,{row})}} in {{INDEX(calc_gauge_hours,{row})}} h"


def _refusal(subject: str, results: str, call: str, cure: str) -> Check:
    """Why the first gauge that a call refuses is refused."""
    row = _first(results)
    call = call.format(row=row, **{key: f"INDEX({name},{row})" for key, name in _COLUMNS.items()})
    why = refusal(subject, results, call).says
    return Check(subject, f'COUNTIF({results},"n/a")>0', F(f"{why}&{sentence(f' That is at {_which(row)}. {cure}')}"))


def _screened(subject: str) -> Check:
    pattern = f'"*{subject}*"'
    count, row = f"COUNTIF(calc_record_warnings,{pattern})", f"MATCH({pattern},calc_record_warnings,0)"
    finding = f"INDEX(RECORD_CHECK({_RECORD.format(row=row)},24,in_units),{SUBJECTS.index(subject) + 1},3)"
    says = (
        f"{subject}: the check of the 24 h maxima warns at {{{count}}} of the gauges, first "
        f"{{INDEX(calc_column_gauges,{row})}}. {{{finding}}}"
    )
    return Check(subject, f"{count}>0", says, needs='COUNTIF(calc_record_warnings,"n/a")=0')


_LEAVE_OUT = "Mend its record, or leave it out on the Catchment sheet."
DATA_CHECKS = [
    all_used(
        "Depths on the Data sheet",
        "COUNTA(in_gauge_maxima)",
        "SUM(calc_column_depths)",
        "Each column needs a duration, and the name of a gauge on the Catchment sheet.",
    ),
    Check(
        "Repeated columns",
        "MAX(calc_column_repeats)>1",
        f"The Data sheet has two columns for {_which('MATCH(MAX(calc_column_repeats),calc_column_repeats,0)')}. "
        "Keep one.",
    ),
    Check(
        "The maxima",
        'COUNTIF(out_gauge_means,"n/a")>0',
        f"The maxima: those of {_which(_first('out_gauge_means'))} hold text or a negative number, or are fewer "
        "than 3. Clear any marks of missing years.",
    ),
    Check(
        "Interval factor",
        'COUNTIF(calc_gauge_factors,"n/a")>0',
        f"Interval factor: there is none for {_which(_first('calc_gauge_factors'))}. On the Catchment sheet, say "
        "how often that gauge is read, which must be at least once in each of its durations.",
    ),
    _refusal("WMO PMP", "out_gauge_pmps_wmo", _WMO, _LEAVE_OUT),
    _refusal("GEV PMP", "out_gauge_pmps_gev", _GEV, ""),
    _refusal("The fit", "out_gauge_locations", _FIT, ""),
    _refusal("Limits of the design depth", "calc_gauge_lowers", _LIMITS, ""),
    Check("Distribution", "NOT(calc_is_gev)", "Distribution: a catchment study takes GEV or Gumbel. Choose one."),
]
SCREENING = [_screened(subject) for subject in SUBJECTS]
