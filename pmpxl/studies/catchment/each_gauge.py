"""The Each gauge sheet: the statistics, PMPs and fit of each column of the Data sheet whose gauge has a weight."""

from dataclasses import replace

from pmpxl.core.statistical_pmp.wmo_charts import LONGEST_HOURS
from pmpxl.records.record import INCOMPLETE
from pmpxl.studies.catchment.data import RECORD
from pmpxl.studies.catchment.lists import Listed, write_lists
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.checks import Check, Gravity, Step, first_row, in_row, refusal
from pmpxl.studies.kit.entries import all_used, key_heading, looked_up
from pmpxl.studies.kit.formulas import attempt, either, for_each, given, provided, sentence, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook

PERIODS = 7  # the design return period, and those of the table
GAUGE = "@[calc_column_gauges]"  # the gauge of this row's column of the Data sheet
# A gauge's values, by the key that stands for each in the calls below: its label and its column.
_COLUMNS = {
    "years": ("Its years", "out_gauge_years"),
    "mean": ("Its mean", "out_gauge_means"),
    "sd": ("Its SD", "out_gauge_sds"),
    "largest": ("Its largest", "out_gauge_largests"),
    "hours": ("Its duration (h)", "calc_gauge_hours"),
}
_STATISTICS = {"n": "{years}", "mean": "{mean}", "sd": "{sd}", "largest": "{largest}"}
_MODEL = {"distribution": "in_distribution", "method": "in_method", "shape": "calc_shape"}
# The calls that may refuse, for the row that a check names or for each row of a table.
_WMO = call(
    "PMP_WMO_FROM_STATS",
    **_STATISTICS,
    duration_h="{hours}",
    observation_units=1,
    area_km2=0,
    units="in_units",
    interval_factor=1,
)
_GEV = call("PMP_GEV", RECORD, return_period="in_pmp_return_period", duration_h="{hours}", units="in_units")
_FIT = call("DISTRIBUTION_FIT", RECORD, **_MODEL)
_LIMITS = call("DESIGN_INTERVAL", RECORD, return_period="in_return_period", confidence="in_confidence", **_MODEL)
_USED = "@[calc_gauge_hours]"


def _in_row(pattern: str) -> str:
    """Return a call for each row of a table, with that row's cells in place of the keys."""
    return pattern.format(row="@#", **{key: f"@[{name}]" for key, (_, name) in _COLUMNS.items()})


def fitted_depth(period: str) -> F:
    """Return the call for this row's gauge's depth at a return period, from its fit."""
    fit = {"location": "@[out_gauge_locations]", "scale": "@[out_gauge_scales]", "shape": "@[out_gauge_shapes]"}
    return call("GEV_QUANTILE", period, **fit)


def if_used(formula: str) -> F:
    """Return a formula that is empty unless this row's column has depths, and its gauge a weight."""
    return for_each(_USED, formula)


def labels() -> list[Column]:
    """Return the first columns of a table that has a row for each column of the Data sheet."""
    return [Column("Gauge", if_used("@[calc_column_gauges]"), "left"), Column("Hours", F(_USED), "hours")]


def _statistics(page: Page, count: int) -> None:
    page.section(with_unit("Their annual maxima, as read"), new_page=True)
    record, hours = _in_row(RECORD), "@[calc_maxima_hours]"
    is_sound = f"AND(@years>2,@[calc_column_entries]=@years,MIN({record})>=0)"
    weight = for_each("@gauge", looked_up("@gauge", "out_gauges", "out_gauge_weights"))
    step = looked_up("@gauge", "out_gauges", "calc_steps_h")
    own_km = attempt(_in_row(call("HERSHFIELD_KM_FROM_STATS", **_STATISTICS)))
    columns = [
        Column("Gauge", if_used("@gauge"), "left", name="out_record_gauges"),
        Column(
            "Hours",
            when("N(@weight)>0", when(f"AND(N({hours})>0,N(@[calc_column_entries])>0)", hours)),
            "hours",
            "hours",
            "calc_gauge_hours",
        ),
        Column("Years", if_used(f"COUNT({record})"), "count", "years", "out_gauge_years"),
        Column("Mean", if_used(provided(is_sound, f"AVERAGE({record})")), "depth", "mean", "out_gauge_means"),
        Column("SD", given("@mean", then=f"_xlfn.STDEV.S({record})"), "depth", name="out_gauge_sds"),
        Column("Largest", given("@mean", then=f"MAX({record})"), "depth", name="out_gauge_largests"),
        Column("Its own Km", given("@mean", then=own_km), "ratio", name="out_gauge_kms"),
        Column("Interval factor", if_used(attempt(f"FIXED_INTERVAL_FACTOR(@hours/{step})")), "factor", "interval"),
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
    fit = Array(if_used(attempt(_in_row(_FIT))), 3, each_row=True)
    limits = Array(if_used(attempt(_in_row(_LIMITS))), 2, each_row=True)
    columns = [
        *labels(),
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
    depths = if_used(provided("calc_is_gev", attempt(fitted_depth("calc_periods"))))
    columns = [
        Column(
            sentence(f"{{INDEX(calc_periods,1,{index + 1})}} years"),
            () if index else Array(depths, PERIODS, each_row=True),
            "depth",
            name=f"calc_gauge_depths_{index}",
        )
        for index in range(PERIODS)
    ]
    page.table([*labels(), *columns], count, name="table_gauge_depths", open_ended=True)


def _workings(page: Page, count: int) -> None:
    page.section("Each column of the Data sheet")
    is_same_gauge = "(calc_column_gauges=@[calc_column_gauges])"
    in_a_day = if_used(f"SUMPRODUCT({is_same_gauge}*(calc_gauge_hours=24),calc_gauge_factors,out_gauge_means)")
    repeats = if_used(f"SUMPRODUCT({is_same_gauge}*(calc_gauge_hours={_USED}))")
    record = _in_row(RECORD)
    entries = for_each(GAUGE, f'COUNTA({record})-COUNTIF({record},"{INCOMPLETE}*")')
    is_known = f"AND(SUMPRODUCT(--(out_gauges={GAUGE}))>0,N(@[calc_maxima_hours])>0)"
    depths = for_each(GAUGE, f"IF({is_known},COUNTA({record}),0)")
    label = if_used(sentence(f"{{{GAUGE}}} in {{{_USED}}} h"))
    steps = [
        Column("Its part of the mean in 24 h", in_a_day, name="calc_day_parts"),
        Column("Columns of that gauge and duration", repeats, name="calc_column_repeats"),
        Column("Entries, less the incomplete", entries, name="calc_column_entries"),
        Column("Depths of a listed gauge", depths, name="calc_column_depths"),
        Column("In a sentence", label, "left", "label", "calc_column_labels"),
    ]
    is_lost = f"IF(AND({is_known},N(@[calc_column_entries])>0),COUNTIF(calc_gauge_hours,@[calc_maxima_hours])=0,FALSE)"
    steps.append(
        Column("No weight has its duration", for_each(GAUGE, when(is_lost, "@[calc_maxima_hours]")), key="lost")
    )
    lists = [
        Listed("Maxima that are unsound", "calc_unsound_columns", '@[out_gauge_means]="n/a"', "@label"),
        Listed("Km above the plain form's", "calc_high_km_gauges", "N(@[out_gauge_kms])>N(out_km_hershfield)", GAUGE),
        Listed("Durations with no weight", "calc_lost_hours", '@lost<>""', "@lost"),
    ]
    write_lists(page, steps, lists, count)


def write(book: StudyBook, page: Page) -> None:
    count = book.names["in_gauge_maxima"].shape[1]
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
    """Return the part of a sentence that names a row's gauge and duration."""
    return f"{{INDEX(calc_column_labels,{row})}}"


def _refusal(subject: str, key: str, results: str, pattern: str, cure: str = "") -> Check:
    """Return the check that says why a call refuses the first gauge that it does. `key` names its steps."""
    row = first_row("First gauge that is refused", f"calc_no_{key}_row", text("n/a"), results)
    values = {
        each: in_row(label, f"calc_no_{key}_{each}", column, row)
        for each, (label, column) in _COLUMNS.items()
        if f"{{{each}}}" in pattern
    }
    place = in_row("Its gauge and duration", f"calc_no_{key}_at", "calc_column_labels", row)
    refused = pattern.format(row=row.name, **{each: step.name for each, step in values.items()})
    count = Step("Columns that are refused", f"calc_no_{key}_count", f'COUNTIF({results},"n/a")')
    others = Step(
        "The others",
        f"calc_no_{key}_others",
        either(f"{count.name}>1", f" and {{({count.name}-1)}} more (n/a on the Each gauge sheet)"),
    )
    why = refusal(subject, results, refused).says
    where = sentence(f" That is at {{{place.name}}}{{{others.name}}}. {cure}")
    return Check(
        subject,
        f"{count.name}>0",
        F(f"{why}&{where}"),
        steps=[row, *values.values(), place, count, others],
    )


_LEAVE_OUT = "Mend its record, or leave it out on the Catchment sheet."
_ENTRIES = [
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
        "The maxima: those of {calc_unsound_columns} hold text or a negative number, or are fewer than 3. Clear any "
        "marks of missing years.",
    ),
]
CHECKS = [
    *(replace(check, gravity=Gravity.DATA) for check in _ENTRIES),
    Check(
        "Interval factor",
        'COUNTIF(calc_gauge_factors,"n/a")>0',
        f"Interval factor: there is none for {_which(_first('calc_gauge_factors'))}. On the Catchment sheet, say "
        "how often that gauge is read, which must be at least once in each of its durations.",
    ),
    _refusal("WMO PMP", "wmo", "out_gauge_pmps_wmo", _WMO, _LEAVE_OUT),
    _refusal("GEV PMP", "gev", "out_gauge_pmps_gev", _GEV),
    _refusal("The fit", "fit", "out_gauge_locations", _FIT),
    _refusal("Limits of the design depth", "limits", "calc_gauge_lowers", _LIMITS),
    Check("Distribution", "NOT(calc_is_gev)", "Distribution: a catchment study takes GEV or Gumbel. Choose one."),
]
