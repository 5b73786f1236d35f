"""The Gumbel sheet: five methods with their standard errors, as in tables 4, 5 and 7 of Vivekanandan and Roy."""

from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.formulas import UNIT, attempt, for_each, given, sentence, with_unit
from pmpxl.studies.kit.inputs import METHOD_NAMES
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.station.fits import GUMBEL_METHODS

_IN_THE_PAPER = ("MOM", "MLM", "MLS", "OSA", "PWM")
_PERIODS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)


def _depths(period: str) -> str:
    return f"GUMBEL_QUANTILE({period},calc_gumbel_locations,calc_gumbel_scales)"


def _errors(period: str) -> str:
    return call("GUMBEL_SE", period, scale="calc_gumbel_scales", n="out_years", method="calc_gumbel_methods")


def _with_error(period: str) -> list[Column]:
    depths, errors = Array(attempt(_depths(period))), Array(attempt(_errors(period)))
    return [
        Column(with_unit("Depth"), depths, "depth", key="depth"),
        Column("Standard error (SE)", errors, "depth", key="error"),
    ]


def _fits(page: Page) -> None:
    page.section("The five fits, at the summary's return period")
    fits = Array(attempt("GUMBEL_FIT(calc_record,@@method)"), width=2)
    columns = [
        Column(
            "Method", [METHOD_NAMES[each] for each in GUMBEL_METHODS], "left", "method", "calc_gumbel_methods", span=2
        ),
        Column("In the paper", _IN_THE_PAPER),
        Column("Location", fits, "ratio", key="location", name="calc_gumbel_locations"),
        Column("Scale", style="ratio", key="scale", name="calc_gumbel_scales"),
        *_with_error("in_return_period"),
        Column(
            with_unit("Depth + SE"),
            given("@depth", "@error", then="@depth+@error"),
            "key depth",
            name="out_gumbel_plus_se",
        ),
    ]
    page.table(columns, len(GUMBEL_METHODS), name="table_gumbel")


def _by_period(page: Page) -> None:
    page.section("By return period (tables 4 and 5)")
    page.put(page.row, 1, "Return periods (years)", "ruled", 2)
    periods = page.area(page.row, 3, 1, len(_PERIODS))
    for index, years in enumerate(_PERIODS):
        page.put(page.row, periods.left + index, years, "input count")
    page.validate(periods, inputs.PERIODS)
    page.book.define("in_gumbel_periods", periods)
    page.row += 1
    headings = [
        for_each(cell, sentence(f"{{{cell}}} years"))
        for cell in (periods.column(at).cells for at in range(len(_PERIODS)))
    ]
    tables = {
        "table_gumbel_depths": ("Depth", _depths("in_gumbel_periods"), "key depth"),
        "table_gumbel_errors": ("Its SE", _errors("in_gumbel_periods"), "depth"),
    }
    for name, (title, formula, style) in tables.items():
        page.row += 1
        found = Array(attempt(for_each("in_gumbel_periods", formula)), len(_PERIODS))
        columns = [Column(with_unit(title), F("@[calc_gumbel_methods]"), "left", span=2)]
        columns += [Column(heading, () if at else found, style) for at, heading in enumerate(headings)]
        page.table(columns, len(GUMBEL_METHODS), name=name)


def _against_pmp(page: Page) -> None:
    page.section("Depth + SE against Hershfield's PMP (table 7)")
    page.input("Return period", "in_gumbel_period", 1000, style="count", unit="years", rule=inputs.PERIODS)
    own, note = attempt("PMP_HERSHFIELD(calc_record,out_station_km)"), "As in the paper. It is not a design value."
    page.field("PMP by its own Km", own, "depth", "calc_own_km_pmp", unit=UNIT, note=note)
    page.row += 1
    pmps = {"From the PMP by its own Km": "calc_own_km_pmp", "From the study's plain PMP": "out_pmp_hershfield"}
    columns = [
        Column("Method", F("@[calc_gumbel_methods]"), "left"),
        *_with_error("in_gumbel_period"),
        Column(with_unit("Depth + SE"), given("@depth", "@error", then="@depth+@error"), "key depth", key="sum"),
        *(Column(title, given("@sum", pmp, then=f"@sum/{pmp}-1"), "percent", span=2) for title, pmp in pmps.items()),
    ]
    page.table(columns, len(GUMBEL_METHODS), name="table_gumbel_pmp")
    page.text(
        "A negative difference is a depth below the PMP; the paper prints no sign. Nearness to a PMP is no reason to "
        "choose a method. The standard errors assume that the distribution is Gumbel."
    )


def write(book: StudyBook) -> None:
    page = book.page("Gumbel", [21] + [8.5] * 10)
    page.title("Gumbel by five methods", "After Vivekanandan and Roy. SE is the standard error. No factor is applied.")
    _fits(page)
    _by_period(page)
    _against_pmp(page)
