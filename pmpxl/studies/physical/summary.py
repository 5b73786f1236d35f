"""The physical study's Summary sheet: one A4 page."""

from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.formulas import UNIT, either, given, highest, numbers, provided, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between
from pmpxl.studies.kit.study import FIRST_ESTIMATE, StudyBook
from pmpxl.studies.physical.figures import FIGURES
from pmpxl.studies.sheets.gauge import pmp

_LOWER_BOUND = "One station's storms give a lower bound of the physical PMP. "
_STATISTICAL = {"wmo": "WMO", "hershfield": "Hershfield", "gev": "GEV"}


def _controlling_storm(page: Page) -> None:
    page.section("The controlling storm")
    row = "MATCH(out_pmp_physical,out_maximised,0)"
    page.field("Storm", given("out_pmp_physical", then=f"INDEX(out_storms,{row})"), "wrap", "out_controlling_storm")
    observed = given("out_pmp_physical", then=f"INDEX(out_storm_depths,{row})")
    page.field("Observed", observed, "depth", "out_controlling_depth", unit=UNIT)
    note = "At a point, before the interval factor."
    page.field("Maximised", highest("out_maximised"), "key depth", "out_pmp_physical", unit=UNIT, note=note)


def _factored(storms: str, condition: str) -> F:
    return provided(f"AND({condition},ISNUMBER(out_interval_factor))", f"MAX({storms})*out_interval_factor")


def _side_by_side(page: Page) -> None:
    page.section("The estimates side by side")
    points = {
        "Physical, as chosen": _factored("out_pmp_physical", numbers("out_pmp_physical")),
        "Physical, moisture alone": _factored("calc_moisture_pmps", "COUNT(calc_moisture_pmps)>0"),
        "Physical, moisture and wind": _factored("calc_wind_pmps", "COUNT(calc_wind_pmps)*COUNT(out_wind_factors)>0"),
        **{title: F(f"INDEX(out_point_pmps,{row})") for row, title in enumerate(pmp.ESTIMATES.values(), start=1)},
    }
    by_factor = given("@point", "out_area_factor", then="@point*out_area_factor")
    by_envelope = given("@point", then="out_basin_envelope*out_interval_factor")
    basin: list[Content] = [
        F(f"IF(ISNUMBER(out_basin_envelope),{by_envelope},{by_factor})"),
        None,
        None,
        *[by_factor] * 3,
    ]
    styles = ["key depth"] + ["depth"] * 5
    columns = [
        Column("Estimate", list(points), "left"),
        Column(with_unit("At a point"), list(points.values()), styles, key="point"),
        Column("Over the largest", given("@point", then="@point/out_largest_observed"), "ratio"),
        Column(with_unit("Over the basin"), basin, styles, key="basin", name="out_basin_pmps"),
    ]
    cells = page.table(columns, len(points), name="table_estimates")
    page.book.define("out_pmp_physical_factored", cells["point"].row(0))
    page.book.define("out_pmp_basin", cells["basin"].row(0))
    how = either(numbers("out_basin_envelope"), "the depth-area envelope", "areal factor {out_area_factor:3}")
    basis = f"All with interval factor {{out_interval_factor:3}}. The physical value over the basin is by {{{how}}}."
    page.text(either(numbers("out_pmp_basin"), basis))
    limits = "&".join(f"calc_{key}_limits_in_words" for key in _STATISTICAL)
    said = f"Limits over the basin: {{{limits}}}{{doc_pmp_limits}}"
    page.text(either("COUNT(out_pmp_wmo_lower,out_pmp_hershfield_lower,out_pmp_gev_lower)>0", said), lines=2)


def _limits(page: Page) -> None:
    page.section("The statistical estimates' limits, for the summary")
    for key, title in _STATISTICAL.items():
        page.field(title, pmp.limits_in_words(key, title), "wrap", f"calc_{key}_limits_in_words")


def _compared(page: Page) -> None:
    page.section("What the checks compare")
    page.field("Largest observation", F("MAX(calc_record,out_storm_depths)"), "depth", "out_largest_observed")
    compared = [F("out_pmp_physical_factored"), *(F(f"INDEX(out_point_pmps,{row})") for row in (1, 2, 3))]
    page.table([Column("PMPs at a point", compared, "depth", name="out_compared_pmps")], len(compared))


def write(book: StudyBook, station: str) -> Page:
    page = book.summary(
        "Physical PMP study",
        subtitle="{ROUND(in_duration_h,3)}-hour PMP from {COUNT(out_maximised)} storms",
        to_begin="To begin, type storms and their dew points into the Storms sheet. Unit and duration are on Data.",
        place=("Station", station),
        widths=(32, 16, 14, 38),
    )
    _side_by_side(page)
    page.text(_LOWER_BOUND + FIRST_ESTIMATE, name="doc_pmp_caution")
    page.section("Choices")
    note = "For storms driven against mountains."
    page.input("Maximise for wind too", "in_use_wind", "no", note=note, rule=inputs.YES_OR_NO)
    page.input("Cap on the factors", "in_cap", note="Empty: none.", rule=between(1, 100))
    _controlling_storm(page)
    page.text(
        either(numbers("out_storm_depth"), "The design storm is the {calc_storm_basis}: {out_storm_depth:depth}.")
    )
    book.chart(page, FIGURES["figure_storms"], 12)
    _limits(book.workings)
    _compared(book.workings)
    return page
