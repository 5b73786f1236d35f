"""The WMO procedure as a table of formulas, a step to a row, around the readings of its charts."""

from typing import NamedTuple

from pmpxl.core.statistical_pmp.wmo import ADVISED_YEARS, STEP_LABELS
from pmpxl.core.statistical_pmp.wmo_charts import OBSERVATION_UNITS, POINT_AREA_KM2, YEARS
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.formulas import attempt, either, given, own_or, provided, sentence
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between

INTERVAL = "FIXED_INTERVAL_FACTOR(in_observation_units)"
AREA = "AREAL_REDUCTION(in_area_km2+0,in_duration_h)"
_MOST_UNITS = OBSERVATION_UNITS[-1]


class _Sum(NamedTuple):
    """Describes a step of arithmetic, and names the cell that holds its result."""

    name: str
    formula: F
    style: str = "depth"
    note: Content = None


class _Reading(NamedTuple):
    """Describes a step that reads a chart, unless the user types a value from `low` to `high` in the cell `own`."""

    name: str
    chart: str
    own: str
    low: float = 0.1
    high: float = 2
    note: str = f'{{IF(out_years>{YEARS[-1]},"The {YEARS[-1]}-year value is used.","")}}'


def _product(*steps: str) -> F:
    return given(*steps, then="*".join(steps))


def _with_spread(formula: str) -> F:
    return provided("AND(out_years>2,out_sd>0)", formula)


_SQUARES_WITHOUT = "DEVSQ(calc_record)-(out_largest-out_mean)^2*out_years/(out_years-1)"
_SHORT = either(
    f"AND(out_years>0,out_years<{ADVISED_YEARS})", f"Fewer than the {ADVISED_YEARS} years that WMO advises."
)
_RATIO = "Without / with the largest value."
_STEPS: dict[str, _Sum | _Reading] = {
    "years": _Sum("", F("COUNT(calc_record)"), "count", _SHORT),
    "largest": _Sum("", provided("out_years>0", "MAX(calc_record)")),
    "mean": _Sum("", provided("out_years>0", "AVERAGE(calc_record)")),
    "mean_without": _Sum("calc_mean_without", _with_spread("(SUM(calc_record)-out_largest)/(out_years-1)")),
    "mean_ratio": _Sum("calc_mean_ratio", _with_spread("calc_mean_without/out_mean"), "factor", _RATIO),
    "mean_for_maximum": _Reading(
        "calc_mean_max_factor", 'WMO_MAXIMUM_FACTOR("mean",calc_mean_ratio,out_years)', "in_mean_max_factor"
    ),
    "mean_for_length": _Reading(
        "calc_mean_length_factor", 'WMO_LENGTH_FACTOR("mean",out_years)', "in_mean_length_factor"
    ),
    "adjusted_mean": _Sum(
        "calc_adjusted_mean",
        _product("out_mean", "calc_mean_max_factor", "calc_mean_length_factor"),
        note="Mean x its two factors.",
    ),
    "sd": _Sum("", provided("out_years>1", "_xlfn.STDEV.S(calc_record)"), note="Sample standard deviation."),
    "sd_without": _Sum("calc_sd_without", _with_spread(f"SQRT(MAX(0,{_SQUARES_WITHOUT})/(out_years-2))")),
    "sd_ratio": _Sum("calc_sd_ratio", _with_spread("calc_sd_without/out_sd"), "factor", _RATIO),
    "sd_for_maximum": _Reading(
        "calc_sd_max_factor", 'WMO_MAXIMUM_FACTOR("sd",calc_sd_ratio,out_years)', "in_sd_max_factor"
    ),
    "sd_for_length": _Reading("calc_sd_length_factor", 'WMO_LENGTH_FACTOR("sd",out_years)', "in_sd_length_factor"),
    "adjusted_sd": _Sum(
        "calc_adjusted_sd",
        _product("out_sd", "calc_sd_max_factor", "calc_sd_length_factor"),
        note="SD x its two factors.",
    ),
    "km": _Reading(
        "calc_km",
        call(
            "HERSHFIELD_KM_CHART", "calc_adjusted_mean", duration_h="in_duration_h", curve=text("wmo"), units="in_units"
        ),
        "in_wmo_km",
        low=1,
        high=100,
        note="At the adjusted mean, between the curves for 1, 6 and 24 h.",
    ),
    "point": _Sum(
        "calc_point_pmp",
        given("calc_adjusted_mean", "calc_km", "calc_adjusted_sd", then="calc_adjusted_mean+calc_km*calc_adjusted_sd"),
        note="Adjusted mean + Km x adjusted SD.",
    ),
    "interval": _Reading(
        "out_interval_factor",
        INTERVAL,
        "in_interval_factor",
        low=1,
        note=f'{{IF(in_observation_units>{_MOST_UNITS},"The value for {_MOST_UNITS} units is used.","")}}',
    ),
    "after_interval": _Sum(
        "calc_after_interval",
        _product("calc_point_pmp", "out_interval_factor"),
        note="Point PMP x the fixed-interval factor.",
    ),
    "area": _Reading(
        "out_area_factor",
        AREA,
        "in_area_factor",
        high=1,
        note=f'{{IF(in_area_km2>{POINT_AREA_KM2},"Curves from the western United States.",'
        f'"1 up to {POINT_AREA_KM2} km2.")}}',
    ),
    "pmp": _Sum(
        "calc_wmo_pmp",
        _product("calc_after_interval", "out_area_factor"),
        "key depth",
        "After the interval and areal factors.",
    ),
}
assert list(_STEPS) == list(STEP_LABELS)
# The cells in which the user may override a reading, by the argument of PMP_WMO that takes each.
OVERRIDES = {
    "mean_max_factor": "in_mean_max_factor",
    "mean_length_factor": "in_mean_length_factor",
    "sd_max_factor": "in_sd_max_factor",
    "sd_length_factor": "in_sd_length_factor",
    "km": "in_wmo_km",
    "interval_factor": "in_interval_factor",
    "area_factor": "in_area_factor",
}
assert list(OVERRIDES.values()) == [step.own for step in _STEPS.values() if isinstance(step, _Reading)]


def _source(step: _Reading) -> F:
    by_user = either(
        "ISNUMBER(@chart)",
        "Set by the user. The chart gives {@chart:3}.",
        "Set by the user. The chart does not reach this case.",
    )
    return F(f'IF(@own="",TRIM({sentence("WMO chart, read second-hand. " + step.note)}),{by_user})')


def write(page: Page) -> None:
    """Write the table of steps, and name its results and its cells for overrides."""
    steps = list(_STEPS.values())
    values = [step.formula if isinstance(step, _Sum) else own_or(step.own, "@chart") for step in steps]
    styles = [step.style if isinstance(step, _Sum) else "factor" for step in steps]
    own_styles = ["number" if isinstance(step, _Sum) else "input factor" for step in steps]
    sources = [step.note if isinstance(step, _Sum) else _source(step) for step in steps]
    readings = [None if isinstance(step, _Sum) else attempt(step.chart) for step in steps]
    columns = [
        Column("Step", list(STEP_LABELS.values()), "left"),
        Column(sentence("Value (depths in {calc_unit})"), values, styles, key="value"),
        Column("Override", style=own_styles, key="own"),
        Column("Source", sources, "note indent", span=3),
        Column("Chart reading", readings, "factor", key="chart", aside=True),
    ]
    cells = page.table(columns, len(steps), name="table_wmo_steps")
    for index, step in enumerate(steps):
        if step.name:
            page.book.define(step.name, cells["value"].row(index))
        if isinstance(step, _Reading):
            page.book.define(step.own, cells["own"].row(index))
            page.validate(cells["own"].row(index), between(step.low, step.high))
    page.make_room(page.book.names["calc_km"].top, 2)
