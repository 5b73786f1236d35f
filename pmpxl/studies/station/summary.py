"""The Summary sheet: one A4 page."""

from pmpxl.studies.figures import FIGURES
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.frame import UNIT, gated, shown
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import F
from pmpxl.studies.station.pmp import ESTIMATES

_SUBTITLE = (
    'IF(calc_has_data,ROUND(in_duration_h,3)&"-hour rainfall from "&out_years&" annual maxima",'
    '"To begin, paste annual maxima into the Data sheet, and set their unit and duration there.")'
)


def _inputs(page: Page) -> None:
    page.section("Adopted fit")
    page.field("Return period", 100, "input number", "in_return_period", "years", rule=frame.PERIODS)
    page.field("Distribution", "gev", "input right", "in_distribution", rule=frame.DISTRIBUTIONS)
    note = "lmom: L-moments. See the Methods sheet for the others."
    page.field("Method", "lmom", "input right", "in_method", note=note, rule=frame.METHODS)
    frame.shape_input(page)


def _results(page: Page) -> None:
    page.section("Design values")
    label = F(
        'IFERROR(FIXED(in_return_period,IF(in_return_period=INT(in_return_period),0,2))&"-year d","D")&"esign depth"'
    )
    page.field(label, shown("out_design_depth"), "key depth", "", UNIT, "At the gauge, before any factor.")
    limits = (
        f'IFERROR(FIXED(100*IF(in_confidence="",0.95,in_confidence),1)&"%: "&{frame.in_words("out_design_lower+0")}'
        f'&" to "&{frame.in_words("out_design_upper")}&IF(calc_shape="",".",", if the shape is known."),"")'
    )
    page.field("Upper confidence limit", F("out_design_upper"), "depth", "", UNIT, gated(limits))
    factor = gated('IFERROR("Fixed-interval factor "&FIXED(out_interval_factor,3)&".","")')
    adjusted = gated('IFERROR(out_design_depth*out_interval_factor,"see warnings")')
    page.field("With the interval factor", adjusted, "depth", "out_design_depth_factored", UNIT, factor)
    page.field("Largest observation", F("out_largest"), "depth", unit=UNIT)
    basis = (
        'IFERROR("All three with interval factor "&FIXED(out_interval_factor,3)&IF(out_area_factor=1,'
        '", at a point."," and areal factor "&FIXED(out_area_factor,3)&"."),"")'
    )
    notes = {
        "wmo": gated(basis),
        "hershfield": gated('"Km = "&IF(in_km="",15,in_km)&"."'),
        "gev": gated(
            'IFERROR("The "&FIXED(IF(in_pmp_return_period="",60000,in_pmp_return_period),0)&"-year depth.","")'
        ),
    }
    for key, title in ESTIMATES.items():
        style = "key depth" if key == "wmo" else "depth"
        page.field(f"PMP: {title}", shown(f"out_pmp_{key}_factored"), style, "", UNIT, notes[key])


def write(page: Page, station: str) -> None:
    page.title("Design rainfall study", F(_SUBTITLE))
    frame.project_block(page, "Station", "in_station", station)
    _inputs(page)
    _results(page)
    page.text(frame.FIRST_ESTIMATE, name="doc_pmp_caution")
    page.place(FIGURES["figure_probability"], 17)
    frame.summary_footer(page)
