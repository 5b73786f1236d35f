"""The PMP sheet: the WMO procedure step by step, and two other statistical estimates beside it."""

from pmpxl.core.statistical_pmp import hershfield
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.checks import Check, refusal
from pmpxl.studies.kit.formulas import UNIT, attempt, either, given, numbers, own_or, provided, sentence, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.kit.study import PMP_LIMITS, StudyBook
from pmpxl.studies.sheets.gauge import wmo_steps
from pmpxl.studies.sheets.gauge.reasons import explained, why
from pmpxl.studies.sheets.gauge.wmo_steps import OVERRIDES

ESTIMATES = {"wmo": "WMO procedure", "hershfield": "Hershfield, plain form", "gev": "GEV (Koutsoyiannis)"}
# Each PMP before the interval and areal factors, by the words that choose it for the design storm.
AT_THE_GAUGE = {"PMP WMO": "calc_wmo_at_gauge", "PMP Hershfield": "out_pmp_hershfield", "PMP GEV": "out_pmp_gev"}
_WMO = f"PMP_WMO(calc_record,in_duration_h,in_observation_units,in_area_km2,in_units,{OVERRIDES})"
_HERSHFIELD = "PMP_HERSHFIELD(calc_record,in_km)"
_GEV = "PMP_GEV(calc_record,in_pmp_return_period,in_duration_h,in_pmp_shape,in_units)"


def _wmo(page: Page) -> None:
    page.section("The WMO procedure (WMO-No. 1045, chapter 4)")
    wmo_steps.write(page)
    note = "It also judges the inputs. A check compares it with the last step."
    page.field("The same, by one function", attempt(_WMO), "key depth", "out_pmp_wmo", unit=UNIT, note=note)
    point = provided(numbers("out_pmp_wmo"), "calc_point_pmp")
    page.field("Point PMP, no factors", point, "depth", "calc_wmo_at_gauge", unit=UNIT)


def _hershfield(page: Page) -> None:
    page.section("Hershfield's plain form: mean + Km x SD")
    note = "The largest value against the others. Not a design value."
    page.field("The station's own Km", attempt("HERSHFIELD_KM(calc_record)"), "ratio", "out_station_km", note=note)
    note = "15 is Hershfield's envelope of 2,645 stations."
    page.input("Km", "in_km", hershfield.WORLD_KM, note=note, rule=between(1, 99))
    page.field("Point PMP, no factors", attempt(_HERSHFIELD), "depth", "out_pmp_hershfield", unit=UNIT)


def _gev(page: Page) -> None:
    page.section("PMP as a GEV quantile (Koutsoyiannis 1999)")
    period, note = hershfield.PMP_RETURN_PERIOD, "At 60,000 years the GEV matches Hershfield's chart."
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
    """Of one of the ESTIMATES, for a summary."""
    lower, upper = f"out_pmp_{key}_lower", f"out_pmp_{key}_upper"
    return either(numbers(lower), f"{opening} {{{lower}:depth}} to {{{upper}:depth}}. ", otherwise)


def _limits(km: str, confidence: str) -> str:
    return f"PMP_INTERVAL(calc_record,in_duration_h,in_observation_units,{confidence},in_units,{km})"


def _sampling_limits(book: StudyBook, page: Page, confidence: str) -> None:
    """PMP_INTERVAL takes the charts' own factors, so its limits are scaled to those that the study uses."""
    page.section("Their sampling limits")
    kms = [
        None,
        own_or("in_km", f"{hershfield.WORLD_KM:g}"),
        given("out_pmp_gev", then="(out_pmp_gev-out_mean)/out_sd"),
    ]
    by_charts = attempt("PMP_WMO(calc_record,in_duration_h,in_observation_units,0,in_units)")
    plain = attempt(f"PMP_HERSHFIELD(calc_record,@km,{wmo_steps.INTERVAL})")
    lower, upper = (
        [given(f"out_pmp_{key}_factored", side, then=f"out_pmp_{key}_factored*{side}/@point") for key in ESTIMATES]
        for side in ("@low", "@high")
    )
    columns = [
        Column("Estimate", list(ESTIMATES.values()), "left"),
        Column(with_unit("Lower, with both factors"), lower, "key depth", key="lower"),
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
    refused = why(_limits(f"{hershfield.WORLD_KM:g}", confidence))
    no_value = '"An estimate that has no value has no limits. See the Checks sheet."'
    reason = f'IF({refused}="OK",{no_value},{refused})'
    page.text(explained(cells["lower"].cells, reason), name="doc_no_pmp_limits")
    share = f"IFERROR(ROUND(100*{own_or(confidence, '0.95')},1),0)" if confidence.startswith("in_") else "95"
    page.text(sentence(PMP_LIMITS.format(f"{{{share}}}")), name="doc_pmp_limits")
    book.checks.append(
        refusal("Limits of the PMPs", "out_pmp_hershfield_lower", _limits("15", confidence), "out_years>=10")
    )


def write(book: StudyBook, name: str = "PMP", confidence: str = "0.95") -> Page:
    """A PMP that is refused is "n/a", with its reason among the CHECKS, and the rest of the study stands."""
    page = book.page(name, [31, 13, 12, 14, 14, 22, 9])
    page.title("Probable maximum precipitation", "Statistical estimates. Type in a shaded cell to override a factor.")
    page.section("The catchment")
    note = "Empty for a point. The curves end at 1,000 km2."
    page.input("Catchment area", "in_area_km2", unit="km2", note=note, rule=between(0, 1e6))
    _wmo(page)
    _hershfield(page)
    _gev(page)
    _side_by_side(page)
    _sampling_limits(book, page, confidence)
    page.sheet.fit_to_pages(1, 1)
    return page


FACTOR_CHECKS = [
    refusal("Interval factor", "out_interval_factor", wmo_steps.INTERVAL),
    refusal("Areal factor", "out_area_factor", wmo_steps.AREA),
    Check(
        "Overridden factors",
        f"COUNTA({OVERRIDES})>0",
        f"Factors of the WMO procedure set by the user: {{COUNTA({OVERRIDES})}}. See its steps.",
    ),
]
CHECKS = [
    refusal("WMO PMP", "out_pmp_wmo", _WMO),
    refusal("Hershfield PMP", "out_pmp_hershfield", _HERSHFIELD),
    refusal("GEV PMP", "out_pmp_gev", _GEV),
    Check(
        "WMO steps against PMP_WMO",
        "IF(ISNUMBER(calc_wmo_pmp),ABS(calc_wmo_pmp/out_pmp_wmo-1)>0.000001,TRUE)",
        "The WMO steps do not end at PMP_WMO's {out_pmp_wmo:depth}. A step has been overtyped: restore its formula, "
        "and use an Override cell.",
        needs=numbers("out_pmp_wmo"),
        otherwise="Both give {out_pmp_wmo:depth}.",
    ),
    Check(
        "Duration",
        "in_duration_h<1",
        "Below 1 h no Km chart was available: the 1 h curve is scaled by the square root of duration.",
    ),
]
