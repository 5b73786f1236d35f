"""The PMP sheet: the WMO procedure step by step, and two other statistical estimates beside it."""

from pmpxl.core.statistical_pmp import hershfield, wmo
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, Gravity, refusal
from pmpxl.studies.kit.formulas import (
    UNIT,
    attempt,
    either,
    given,
    numbers,
    own_or,
    provided,
    sentence,
    when,
    with_unit,
)
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.kit.study import PMP_LIMITS, StudyBook
from pmpxl.studies.sheets.gauge import wmo_steps
from pmpxl.studies.sheets.gauge.reasons import explained, needs_reason, why
from pmpxl.studies.sheets.gauge.wmo_steps import OVERRIDES

ESTIMATES = {"wmo": "WMO procedure", "hershfield": "Hershfield, plain form", "gev": "GEV (Koutsoyiannis)"}
# Each PMP before the interval and areal factors, by the words that choose it for the design storm.
AT_THE_GAUGE = {"PMP WMO": "calc_wmo_at_gauge", "PMP Hershfield": "out_pmp_hershfield", "PMP GEV": "out_pmp_gev"}
USUAL_CONFIDENCE = 0.95
# What the functions take for an empty cell.
PLAIN_KM = own_or("in_km", f"{hershfield.WORLD_KM:g}")
GEV_PERIOD = own_or("in_pmp_return_period", f"{hershfield.PMP_RETURN_PERIOD:g}")
_THE_RECORD = {"data": "calc_record", "duration_h": "in_duration_h", "units": "in_units"}
_HERSHFIELD = "PMP_HERSHFIELD(calc_record,in_km)"
_GEV = call("PMP_GEV", **_THE_RECORD, return_period="in_pmp_return_period", shape="in_pmp_shape")


def _by_wmo(area_km2: str, **overrides: str) -> F:
    return call("PMP_WMO", **_THE_RECORD, observation_units="in_observation_units", area_km2=area_km2, **overrides)


def _wmo(page: Page) -> None:
    """Write the WMO procedure's steps, and the same result by one function. Its note says why, if it is refused."""
    page.section("The WMO procedure (WMO-No. 1045, chapter 4)")
    wmo_steps.write(page)
    # The overrides are in the table just above, and their names would double the formula's length.
    whole = _by_wmo("in_area_km2", **{argument: page.book.names[name].cells for argument, name in OVERRIDES.items()})
    usual = sentence("It also judges the inputs. A check compares it with the last step.")
    note = F(f"IF(AND(calc_can_check,COUNT(out_pmp_wmo)=0),{why(whole)},{usual})")
    page.field("The same, by one function", attempt(whole), "key depth", "out_pmp_wmo", unit=UNIT, note=note, lines=2)
    page.book.define("calc_wmo_refusal", page.area(page.row - 1, 4))
    point = provided(numbers("out_pmp_wmo"), "calc_point_pmp")
    page.field("Point PMP, no factors", point, "depth", "calc_wmo_at_gauge", unit=UNIT)


def _hershfield(page: Page) -> None:
    page.section("Hershfield's plain form: mean + Km x SD")
    note = "The largest value against the others. Not a design value."
    page.field("The station's own Km", attempt("HERSHFIELD_KM(calc_record)"), "ratio", "out_station_km", note=note)
    note = f"{hershfield.WORLD_KM:g} is Hershfield's envelope of 2,645 stations."
    page.input("Km", "in_km", hershfield.WORLD_KM, note=note, rule=between(1, 99))
    page.field("Point PMP, no factors", attempt(_HERSHFIELD), "depth", "out_pmp_hershfield", unit=UNIT)


def _gev(page: Page) -> None:
    page.section("PMP as a GEV quantile (Koutsoyiannis 1999)")
    period = hershfield.PMP_RETURN_PERIOD
    note = f"At {period:,.0f} years the GEV matches Hershfield's chart."
    page.input(
        "Return period", "in_pmp_return_period", period, style="count", unit="years", note=note, rule=inputs.PERIODS
    )
    shape = attempt("GEV_SHAPE_FROM_MEAN(out_mean,in_duration_h,in_units)")
    page.field("Shape from the mean", shape, "factor", "out_pmp_shape", note="Eq. 11 and 17.")
    note = "Empty uses the shape above."
    page.input("Your own shape", "in_pmp_shape", style="factor", note=note, rule=between(-0.5, 0.49))
    page.field("Point PMP, no factors", attempt(_GEV), "depth", "out_pmp_gev", unit=UNIT)


def _side_by_side(page: Page) -> None:
    page.section("The estimates on one basis")
    record, note = attempt("WORLD_RECORD_RAINFALL(in_duration_h,in_units)"), "NOAA's list. A check, never a cap."
    page.field("World record for the duration", record, "depth", "out_world_record", unit=UNIT, note=note)
    page.row += 1
    points = [given(each, "out_interval_factor", then=f"{each}*out_interval_factor") for each in AT_THE_GAUGE.values()]
    factored = given("@point", "out_area_factor", then="@point*out_area_factor")
    share = given("@point", "out_world_record", then="@point/out_world_record")
    columns = [
        Column("Estimate", list(ESTIMATES.values()), "left"),
        Column(with_unit("PMP, with both factors"), factored, "key depth", key="pmp"),
        Column("Point value / largest", given("@point", then="@point/out_largest"), "ratio"),
        Column(with_unit("At a point"), points, "depth", key="point", name="out_point_pmps"),
        Column("Share of the world record", share, "percent", span=2),
    ]
    cells = page.table(columns, len(ESTIMATES), name="table_pmp")
    for index, key in enumerate(ESTIMATES):
        page.book.define(f"out_pmp_{key}_factored", cells["pmp"].row(index))


def limits_in_words(key: str, opening: str, otherwise: str = "") -> F:
    """Return a sentence for a summary that gives the sampling limits of one of the ESTIMATES."""
    lower, upper = f"out_pmp_{key}_lower", f"out_pmp_{key}_upper"
    return either(numbers(lower), f"{opening} {{{lower}:depth}} to {{{upper}:depth}}. ", otherwise)


def confidence_in_percent(cell: str) -> str:
    """Return the formula for the confidence in that cell as a percentage, for a sentence or a legend."""
    return f"IFERROR(ROUND(100*{own_or(cell, str(USUAL_CONFIDENCE))},1),0)"


def _limits(km: str, confidence: str) -> F:
    return call("PMP_INTERVAL", **_THE_RECORD, observation_units="in_observation_units", confidence=confidence, km=km)


def _sampling_limits(book: StudyBook, page: Page, confidence: str) -> None:
    """Write each estimate's sampling limits.

    PMP_INTERVAL takes the charts' own factors, so its limits are scaled to those that the study uses.
    """
    page.section("Their sampling limits")
    kms = [None, PLAIN_KM, given("out_pmp_gev", then="(out_pmp_gev-out_mean)/out_sd")]
    by_charts = attempt(_by_wmo(area_km2="0"))
    plain = attempt(f"PMP_HERSHFIELD(calc_record,@km,{wmo_steps.INTERVAL})")
    lower, upper = (
        [given(f"out_pmp_{key}_factored", side, then=f"out_pmp_{key}_factored*{side}/@point") for key in ESTIMATES]
        for side in ("@low", "@high")
    )
    columns = [
        Column("Estimate", list(ESTIMATES.values()), "left"),
        Column(with_unit("Lower, with both factors"), lower, "key depth", key="lower", name="calc_pmp_lowers"),
        Column(with_unit("Upper, with both factors"), upper, "key depth", key="upper"),
        Column("Km held at", kms, "ratio", key="km", aside=True),
        Column("At a point, by the charts' factors", [by_charts, plain, plain], "depth", key="point", aside=True),
        Column("Its lower limit", Array(attempt(_limits("@@km", confidence)), 2), "depth", key="low", aside=True),
        Column("Its upper limit", style="depth", key="high", aside=True),
    ]
    cells = page.table(columns, len(ESTIMATES), name="table_pmp_limits")
    for index, key in enumerate(ESTIMATES):
        for side in ("lower", "upper"):
            page.book.define(f"out_pmp_{key}_{side}", cells[side].row(index))
    at_world_km = _limits(f"{hershfield.WORLD_KM:g}", confidence)
    refused = when(needs_reason("calc_pmp_lowers"), why(at_world_km))
    book.workings.field("Why a PMP has no limits", refused, "wrap", "calc_pmp_limits_refusal")
    no_value = '"An estimate that has no value has no limits. See the Checks sheet."'
    reason = f'IF(calc_pmp_limits_refusal="OK",{no_value},calc_pmp_limits_refusal)'
    page.text(explained("calc_pmp_lowers", reason), name="doc_no_pmp_limits")
    share = confidence_in_percent(confidence) if confidence.startswith("in_") else f"{100 * float(confidence):g}"
    page.text(sentence(PMP_LIMITS.format(f"{{{share}}}")), name="doc_pmp_limits")
    is_long_enough = f"out_years>={wmo.FEWEST_YEARS}"
    book.checks.append(refusal("Limits of the PMPs", "out_pmp_hershfield_lower", at_world_km, is_long_enough))


def _for_the_checks(workings: Page) -> None:
    workings.section("For the checks of the statistical PMPs")
    workings.field("Factors overridden", F(f"COUNTA({','.join(OVERRIDES.values())})"), name="calc_wmo_overrides")
    differ = attempt("IF(ISNUMBER(calc_wmo_pmp),ABS(calc_wmo_pmp/out_pmp_wmo-1)>0.000001,TRUE)")
    workings.field("The steps differ from PMP_WMO", differ, name="calc_wmo_steps_differ")


def write(book: StudyBook, name: str = "PMP", confidence: str = str(USUAL_CONFIDENCE)) -> Page:
    """Write the sheet of statistical PMPs. `confidence` is a number, or the name of the input that holds one.

    A PMP that is refused is "n/a", with its reason among the CHECKS, and the rest of the study stands.
    """
    page = book.page(name, [31, 13, 12, 14, 14, 22, 9])
    page.title("Probable maximum precipitation", "Statistical estimates. Type in a shaded cell to override a factor.")
    page.section("The catchment")
    note = "Empty for a point. The curves end at 1,000 km2."
    page.input("Catchment area", "in_area_km2", unit="km2", note=note, rule=between(0, 1e6))
    _wmo(page)
    _hershfield(page)
    _gev(page)
    _side_by_side(page)
    _for_the_checks(book.workings)
    _sampling_limits(book, page, confidence)
    page.sheet.fit_to_pages(1, 1)
    return page


FACTOR_CHECKS = [
    refusal("Interval factor", "out_interval_factor", wmo_steps.INTERVAL),
    refusal("Areal factor", "out_area_factor", wmo_steps.AREA),
    Check(
        "Overridden factors",
        "calc_wmo_overrides>0",
        "Factors of the WMO procedure set by the user: {calc_wmo_overrides}. See its steps.",
        gravity=Gravity.ADVICE,
    ),
]
CHECKS = [
    Check("WMO PMP", "COUNT(out_pmp_wmo)=0", "WMO PMP: {calc_wmo_refusal}"),
    refusal("Hershfield PMP", "out_pmp_hershfield", _HERSHFIELD),
    refusal("GEV PMP", "out_pmp_gev", _GEV),
    Check(
        "WMO steps against PMP_WMO",
        "calc_wmo_steps_differ",
        "The WMO steps do not end at PMP_WMO's {out_pmp_wmo:depth}. A step has been overtyped: restore its formula, "
        "and use an Override cell.",
        needs=numbers("out_pmp_wmo"),
        otherwise="Both give {out_pmp_wmo:depth}.",
    ),
    Check(
        "Duration",
        "in_duration_h<1",
        "Below 1 h no Km chart was available: the 1 h curve is scaled by the square root of duration.",
        gravity=Gravity.ASSUMPTION,
    ),
]
