"""Where a small edit changes how a physical study finds a result, a warning gives the value by each way.

The first storm's isohyets fall evenly from 200 to 100 mm over 1,000 km2, so their mean over 500 km2 is 175 mm.
"""

from tests.support.helpers import ROOT, cells
from tests.support.studies import GAUGES


def test_the_envelope_and_the_areal_factor_and_isohyets_and_gauges(studies):
    book = studies.with_mapped_storms()
    point = book["out_pmp_physical"] * 1.13
    both = f"by the depth-area envelope, {point * 175 / 200:.1f} mm. With no curves it would be {point * 0.75:.1f} mm"
    own_factor = studies.edit(
        studies.path, in_area_factor=0.75, in_gauge_storms=["2001-07-10"] * 4, in_curve_storms=["2001-07-10"] * 2
    )
    assert both in own_factor.text("Checks") and "has isohyets, which are used" not in book.text("Checks")
    by_gauges = cells("DEPTH_AREA_GAUGES", *zip(*GAUGES, strict=True), 500)
    assert f"they give 175.0 mm and {by_gauges:.1f} mm" in own_factor.text("Checks")

    beyond = studies.edit(studies.path, in_area_km2=3000, in_area_factor=0.7, in_curve_storms=["2001-07-10"])
    said = f"by the areal factor, {point * 0.7:.1f} mm, and not by the envelope of 24 h, which ends with"
    assert f"{said} {point * 150 / 200:.1f} mm at 1000 km2" in beyond.text("Checks")


def test_a_storm_that_loses_its_month_takes_the_whole_year_s_dew_point_with_a_warning(studies):
    book = studies.edit(ROOT / "workbooks" / "jfk_physical.xlsx", in_storm_months=["", *[4] * 19])
    whole_year, april = book["calc_max_dew_points"][:2]
    said = f"is the whole year's, {whole_year:.1f} C. The seasons of the others give from {april:.1f} C."
    assert said in book.text("Checks") and whole_year > april
