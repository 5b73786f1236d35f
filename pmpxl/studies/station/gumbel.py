"""The Gumbel sheet: five methods with their standard errors, as in tables 4, 5 and 7 of Vivekanandan and Roy."""

from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.formulas import UNIT, attempt, for_each, given, sentence, with_unit
from pmpxl.studies.kit.inputs import METHOD_NAMES
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.station.fits import GUMBEL_METHODS
from pmpxl.xlsx.addresses import Area

_IN_THE_PAPER = ("MOM", "MLM", "MLS", "OSA", "PWM")
_PERIODS = (2, 5, 10, 20, 50, 100, 200, 500, 1000)


def _with_error(period: str, location: str, scale: str, method: str) -> list[Column]:
    depth = given(scale, then=attempt(f"GUMBEL_QUANTILE({period},{location},{scale})"))
    error = given("@depth", then=attempt(f"GUMBEL_SE({period},{scale},out_years,{method})"))
    return [Column(with_unit("Depth"), depth, "depth", key="depth"), Column("Its SE", error, "depth", key="error")]


def _fits(page: Page) -> dict[str, Area]:
    page.section("The five fits, at the summary's return period")
    fits = Array(attempt("GUMBEL_FIT(calc_record,@@method)"), width=2)
    columns = [
        Column("Method", [METHOD_NAMES[each] for each in GUMBEL_METHODS], "left", "method", "calc_gumbel_methods"),
        Column("In the paper", _IN_THE_PAPER),
        Column("Location", fits, "ratio", key="location", name="calc_gumbel_locations"),
        Column("Scale", style="ratio", key="scale", name="calc_gumbel_scales"),
        *_with_error("in_return_period", "@location", "@scale", "@method"),
        Column(with_unit("Depth + SE"), given("@error", then="@depth+@error"), "key depth", name="out_gumbel_plus_se"),
    ]
    return page.table(columns, len(GUMBEL_METHODS), name="table_gumbel")


def _by_period(page: Page, fits: dict[str, Area]) -> None:
    page.section(sentence("Depths ({calc_unit}) and their standard errors, by return period (tables 4 and 5)"))
    columns = [
        Column("Return period (years)", _PERIODS, "input count left", "period", "in_gumbel_periods", inputs.PERIODS)
    ]
    for row, code in enumerate(_IN_THE_PAPER):
        method, location, scale = (fits[key].row(row).cells for key in ("method", "location", "scale"))
        calls = f"GUMBEL_QUANTILE(@@period,{location},{scale})", f"GUMBEL_SE(@@period,{scale},out_years,{method})"
        depths, errors = (Array(attempt(for_each("@@period", call))) for call in calls)
        columns += [Column(code, depths, "key depth"), Column("SE", errors, "depth")]
    page.table(columns, len(_PERIODS), name="table_gumbel_periods")


def _against_pmp(page: Page) -> None:
    page.section("Depth + SE against Hershfield's PMP (table 7)")
    page.input("Return period", "in_gumbel_period", 1000, style="count", unit="years", rule=inputs.PERIODS)
    own, note = attempt("PMP_HERSHFIELD(calc_record,out_station_km)"), "As in the paper. It is not a design value."
    page.field("PMP by its own Km", own, "depth", "calc_own_km_pmp", unit=UNIT, note=note)
    page.row += 1
    pmps = {"From the PMP by its own Km": "calc_own_km_pmp", "From the study's plain PMP": "out_pmp_hershfield"}
    columns = [
        Column("Method", F("@[calc_gumbel_methods]"), "left", key="method"),
        *_with_error("in_gumbel_period", "@[calc_gumbel_locations]", "@[calc_gumbel_scales]", "@method"),
        Column(with_unit("Depth + SE"), given("@error", then="@depth+@error"), "key depth", key="sum"),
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
    _by_period(page, _fits(page))
    _against_pmp(page)
