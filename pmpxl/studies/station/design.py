"""The Design sheet: depths with their limits, risk over a design life, and how rare each PMP is."""

from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import UNIT, quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between, one_of
from pmpxl.studies.station.fits import MODEL_COLUMNS, MODELS
from pmpxl.studies.station.pmp import AT_THE_GAUGE, ESTIMATES
from pmpxl.studies.station.workings import ADOPTED, LIMITS

_PERIODS = (2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000)
_FIXED = (
    'IF(calc_shape="","","The shape is held fixed. That narrows the limits only by assuming it known: the last two '
    'columns show them with the shape estimated.")'
)


def _depths(page: Page) -> None:
    page.section("Design depths by the adopted fit")
    page.field("Confidence", 0.95, "input percent", "in_confidence", rule=between(0.5, 0.998))
    techniques = one_of(("bootstrap", "profile"))
    page.field(
        "Limits by", "bootstrap", "input right", "in_technique", note="profile needs the method ml.", rule=techniques
    )
    for number, side in enumerate(("lower", "upper"), start=1):
        limit = quiet(f"INDEX(DESIGN_INTERVAL(calc_record,in_return_period,{LIMITS}),1,{number})")
        page.field(f"Design depth, {side} limit", limit, "depth", f"out_design_{side}", UNIT)
    page.row += 1
    free = 'DESIGN_INTERVAL(calc_record,@@period,in_confidence,in_distribution,in_method,"",in_technique)'
    page.table(
        [
            Column("Return period (years)", _PERIODS, "input count left", "period", "in_return_periods", frame.PERIODS),
            Column(
                frame.with_unit("Depth"),
                Array(f'IFERROR(DESIGN_RAINFALL(calc_record,@@period,{ADOPTED}),"")'),
                "key depth",
                "depth",
                "out_design_depths",
            ),
            Column("Lower limit", Array(f'IFERROR(DESIGN_INTERVAL(calc_record,@@period,{LIMITS}),"")', 2), "depth"),
            Column("Upper limit", (), "depth"),
            Column("Depth x interval factor", quiet("@depth*out_interval_factor"), "depth"),
            Column("Lower, shape estimated", Array(f'IFERROR({free},"")', 2), "depth"),
            Column("Upper, shape estimated", (), "depth"),
        ],
        len(_PERIODS),
        name="table_design",
    )
    page.text(F(_FIXED), lines=2, name="doc_fixed_shape")


def _risk(page: Page) -> None:
    page.section("Design life and risk")
    page.field("Design life", 100, "input number", "in_design_life", "years", rule=between(1, 10_000))
    note = "That the summary's design depth is exceeded in that life."
    page.field("Risk run", quiet("DESIGN_RISK(in_return_period,in_design_life)"), "percent", "out_risk", note=note)
    page.field("Risk accepted", 0.01, "input percent", "in_risk", rule=between(0.000001, 0.999))
    period = quiet("RISK_RETURN_PERIOD(in_risk,in_design_life)")
    page.field("Return period for that risk", period, "years", "out_risk_return_period", "years")
    depth = quiet(f"DESIGN_RAINFALL(calc_record,out_risk_return_period,{ADOPTED})")
    page.field("Depth for that risk", depth, "depth", "out_risk_depth", UNIT, "Before any factor.")


def _rarity(page: Page) -> None:
    page.section("The return period of each PMP, in years")
    periods = [
        Column(
            title,
            Array(f'IFERROR(RAINFALL_RETURN_PERIOD(calc_record,{AT_THE_GAUGE["pmp " + key]},{MODEL_COLUMNS}),"")'),
            "years",
        )
        for key, title in ESTIMATES.items()
    ]
    shape = "INDEX(in_fit_shapes,@#)"
    fit = f'INDEX(in_fit_distributions,@#)&", "&INDEX(in_fit_methods,@#)&IF({shape}="","",", shape "&{shape})'
    page.table([Column("Fit", F(fit), "left", span=2), *periods], len(MODELS), name="table_pmp_periods")
    page.text(
        "Each PMP is taken at the gauge, before the interval and areal factors, as the fits are. Empty: beyond the "
        "fit's upper bound, or rarer than once in 1e15 years."
    )


def write(book: Book) -> None:
    page = book.page("Design", [26] + [13.5] * 6)
    page.title("Design depths", "The limits show sampling error alone, if the distribution is the right one.")
    _depths(page)
    _risk(page)
    _rarity(page)
    page.sheet.fit_to_pages(1, 1)
