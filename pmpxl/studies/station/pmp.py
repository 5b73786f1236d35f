"""The PMP sheet: the WMO procedure step by step, and two other statistical estimates beside it."""

from collections.abc import Callable

from pmpxl.core.statistical_pmp import hershfield
from pmpxl.core.statistical_pmp.wmo import STEP_LABELS
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import UNIT, gated, quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, Content, F, between

Result = Callable[[str], F]

# Step: the name of its override and that cell's range, in the order of PMP_WMO's arguments.
_OVERRIDES = {
    "mean_for_maximum": ("in_mean_max_factor", 0.1, 2),
    "mean_for_length": ("in_mean_length_factor", 0.1, 2),
    "sd_for_maximum": ("in_sd_max_factor", 0.1, 2),
    "sd_for_length": ("in_sd_length_factor", 0.1, 2),
    "km": ("in_wmo_km", 1, 100),
    "interval": ("in_interval_factor", 1, 2),
    "area": ("in_area_factor", 0.1, 1),
}
OVERRIDE_NAMES = ",".join(name for name, _, _ in _OVERRIDES.values())
WMO_ARGUMENTS = f"calc_record,in_duration_h,in_observation_units,in_area_km2,in_units,{OVERRIDE_NAMES}"
GEV_ARGUMENTS = "calc_record,in_pmp_return_period,in_duration_h,in_pmp_shape,in_units"
HERSHFIELD_ARGUMENTS = "calc_record,in_km"
# Each PMP before the interval and areal factors, by the word that chooses it for the design storm.
AT_THE_GAUGE = {
    "pmp wmo": "out_pmp_wmo/out_interval_factor/out_area_factor",
    "pmp hershfield": "out_pmp_hershfield",
    "pmp gev": "out_pmp_gev",
}
ESTIMATES = {"wmo": "WMO procedure", "hershfield": "Hershfield, plain form", "gev": "GEV (Koutsoyiannis)"}


def _style(step: str) -> str:
    if step in _OVERRIDES or step.endswith("ratio"):
        return "factor"
    return {"years": "count", "pmp": "key depth"}.get(step, "depth")


def _wmo(page: Page, result: Result) -> None:
    page.section("The WMO procedure (WMO-No. 1045, chapter 4)")
    steps = list(STEP_LABELS)
    columns = page.table(
        [
            Column("Step", list(STEP_LABELS.values()), "left"),
            Column(
                F('"Value (depths in "&calc_unit&")"'),
                F("INDEX(calc_wmo_steps,@#,2)"),
                [_style(s) for s in steps],
            ),
            Column("Override", (), ["input factor" if step in _OVERRIDES else "number" for step in steps], "own"),
            Column("Source", F("INDEX(calc_wmo_steps,@#,3)"), "note indent", span=3),
        ],
        len(steps),
        name="table_wmo_steps",
    )
    page.make_room(columns["own"].top + steps.index("km"), 2)
    for step, (name, low, high) in _OVERRIDES.items():
        cell = columns["own"].row(steps.index(step))
        page.book.define(name, cell)
        page.validate(cell, between(low, high))
    page.field("PMP by the WMO procedure", result(f"PMP_WMO({WMO_ARGUMENTS})"), "key depth", "out_pmp_wmo", UNIT)


def write_workings(page: Page) -> None:
    steps = Array(f'IFERROR(PMP_WMO_STEPS({WMO_ARGUMENTS}),"")', 3)
    page.section("The WMO steps")
    page.table([Column("Step", steps), Column("Value"), Column("Note")], len(STEP_LABELS), name="calc_wmo_steps")


def _others(page: Page, result: Result) -> None:
    page.section("Hershfield's plain form: mean + Km x SD")
    own = "The largest value against the others. Not a design value."
    page.field("The station's own Km", quiet("HERSHFIELD_KM(calc_record)"), "ratio", "out_station_km", note=own)
    source = "15 is Hershfield's envelope of 2,645 stations."
    page.field("Km", hershfield.WORLD_KM, "input number", "in_km", note=source, rule=between(1, 99))
    page.field(
        "Point PMP, no factors",
        result(f"PMP_HERSHFIELD({HERSHFIELD_ARGUMENTS})"),
        "depth",
        "out_pmp_hershfield",
        UNIT,
    )

    page.section("PMP as a GEV quantile (Koutsoyiannis 1999)")
    page.field(
        "Return period", hershfield.PMP_RETURN_PERIOD, "input count", "in_pmp_return_period", "years",
        "At 60,000 years the GEV matches Hershfield's chart.", rule=between(1.001, 1e9),
    )  # fmt: skip
    from_mean = quiet("GEV_SHAPE_FROM_MEAN(out_mean,in_duration_h,in_units)")
    page.field("Shape from the mean", from_mean, "factor", "out_pmp_shape", note="Eq. 11 and 17.")
    page.field(
        "Your own shape",
        None,
        "input factor",
        "in_pmp_shape",
        note="Empty uses the shape above.",
        rule=between(-0.5, 0.49),
    )
    page.field("Point PMP, no factors", result(f"PMP_GEV({GEV_ARGUMENTS})"), "depth", "out_pmp_gev", UNIT)


def _side_by_side(page: Page, result: Result) -> None:
    page.section("The estimates on one basis")
    interval = 'IF(in_interval_factor="",FIXED_INTERVAL_FACTOR(in_observation_units),in_interval_factor)'
    area = 'IF(in_area_factor="",AREAL_REDUCTION(IF(in_area_km2="",0,in_area_km2),in_duration_h),in_area_factor)'
    page.field("Fixed-interval factor", result(interval), "factor", "out_interval_factor")
    page.field("Areal factor", result(area), "factor", "out_area_factor")
    record = quiet("WORLD_RECORD_RAINFALL(in_duration_h,in_units)")
    page.field(
        "World record for the duration",
        record,
        "depth",
        "out_world_record",
        UNIT,
        "NOAA's list. A check, never a cap.",
    )
    page.row += 1
    factors = "out_interval_factor*out_area_factor"
    depths: list[Content] = [result(f"out_pmp_{key}" + ("" if key == "wmo" else f"*{factors}")) for key in ESTIMATES]
    columns = page.table(
        [
            Column("Estimate", list(ESTIMATES.values()), "left"),
            Column(frame.with_unit("PMP, with both factors"), depths, "key depth", "pmp"),
            Column("Point value / largest", quiet("@point/out_largest"), "ratio"),
            Column(
                frame.with_unit("At a point"),
                quiet("@pmp/out_area_factor"),
                "depth",
                "point",
                "out_point_pmps",
            ),
            Column("Share of the world record", quiet("@point/out_world_record"), "percent", span=2),
        ],
        len(ESTIMATES),
        name="table_pmp",
    )
    for index, key in enumerate(ESTIMATES):
        page.book.define(f"out_pmp_{key}_factored", columns["pmp"].row(index))


def write(book: Book, name: str = "PMP", result: Result = gated) -> None:
    """`result` says what a result that fails becomes: an error, or with `quiet` an empty cell."""
    page = book.page(name, [31, 13, 12, 14, 14, 26])
    page.title("Probable maximum precipitation", "Statistical estimates. Type in a shaded cell to override a factor.")
    page.section("The catchment")
    note = "Empty for a point. The curves end at 1,000 km2."
    page.field("Catchment area", None, "input number", "in_area_km2", "km2", note, rule=between(0, 1e6))
    _wmo(page, result)
    _others(page, result)
    _side_by_side(page, result)
    page.sheet.fit_to_pages(1, 1)
