"""The Own tables sheet: depths that are typed or published, and the user's ratios, areal factors and pattern."""

from pmpxl.core.storms.nesting import ABOVE_TABLE, BELOW_TABLE
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, Gravity, refusal, stray_entries
from pmpxl.studies.kit.entries import entry
from pmpxl.studies.kit.formulas import attempt, either, for_each, given, provided, sentence, when, with_unit
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F, between, one_of
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.storm.basis import OWN_AREAL, Basis, at_duration
from pmpxl.studies.sheets.storm.borrowed import PMP, Given

RATIO_ROWS = 24
_BLANK_ROWS, _BLANK_COLUMNS = 20, 10
_GAP = 2  # rows under the given depths, where a table that is too long is noticed
_EXTENTS = _POINT, _CATCHMENT = "A point", "The catchment"
OVER_CATCHMENT = "calc_given_is_areal"
_HAS_DEPTHS = "COUNTA(in_given_depths)>0"
_RATIOS_TRIED = call(
    "SCALE_DURATION",
    depth=1,
    from_h="MIN(calc_ratio_hours)",
    to_h="MAX(calc_ratio_hours)*1.001",
    ratio_hours="calc_ratio_hours",
    ratios="calc_ratios",
)


def _depths(book: StudyBook, page: Page, table: Given, count: int) -> None:
    page.section(with_unit("Published or typed depths, for true durations"))
    page.text(
        "They stand as they are wherever the record has no such duration. Head each column with its years, or with "
        f'"{PMP}". Durations are hours, or as "30 min". To use depths only in proportion, put them among the ratios.'
    )
    page.input("Source", "in_given_source", table.source, style="text")
    page.input("They are for", "in_given_extent", _CATCHMENT if table.over_catchment else _POINT, rule=one_of(_EXTENTS))
    return_period, recurrence_interval = inputs.PERIOD_KINDS
    kind = recurrence_interval if table.are_intervals else return_period
    page.input("The years are a", "in_given_period_kind", kind, rule=one_of(inputs.PERIOD_KINDS))
    page.put(page.row, 1, "Duration (h)", "heading left")
    periods = page.area(page.row, 2, 1, count)
    for index in range(count):
        page.put(page.row, index + 2, table.periods[index] if index < len(table.periods) else None, "input key hours")
    rows = max(_BLANK_ROWS, len(table.depths), book.entered.rows("in_given_hours", "in_given_depths"))
    hours, block = page.area(page.row + 1, 1, rows), page.area(page.row + 1, 2, rows, count)
    page.put_down(hours, [*(round(each, 4) for each in table.depths), *[None] * rows][:rows], "input left")
    for index in range(count):
        depths = [row[index] if index < len(row) else None for row in table.depths.values()]
        page.put_down(block.column(index), [*depths, *[None] * rows][:rows], "input depth")
    page.validate(block, between(0, 30_000))
    for name, area in (("periods", periods), ("hours", hours), ("depths", block)):
        page.book.define(f"in_given_{name}", area)
    read_durations(book, "in_given_hours", "calc_given_hours", "Durations of the given depths")
    book.checks.append(stray_entries(page, "in_given_depths", below=_GAP, sideways=True))
    page.row = block.bottom + 1 + _GAP


def _others(page: Page, basis: Basis) -> list[str]:
    """Write the table for the user's ratios, areal factors and pattern, and return the names of its columns."""
    own = {"in_ratio_hours": "Ratios: duration (h)", "in_ratios": "Ratio"}
    said = "Ratios, at a point: each duration's depth over that of any one duration. Include one that the study has."
    if not basis.over_catchment:
        own |= {"in_own_areas": "Area (km2)", "in_own_area_factors": "Areal factor", "in_pattern": "Pattern"}
        said += (
            " Areal factors: for the storm's duration. Pattern: the share of the depth in each of some equal parts of "
            "the storm."
        )
    page.section("Ratios" if basis.over_catchment else "Ratios, areal factors and a pattern")
    page.text(said)
    columns = [
        Column(heading, style="input number", name=name, rule=None if name == "in_ratio_hours" else between(0, 1e6))
        for name, heading in own.items()
    ]
    page.table(columns, RATIO_ROWS)
    return list(own)


def _ratio_rows(book: StudyBook) -> None:
    """Write the user's ratios beside their hours, so that the two stay of one length when a row is deleted."""
    read_durations(book, "in_ratio_hours", "calc_ratio_hours", "Durations of your ratios")
    ratios = when("@#<=ROWS(in_ratios)", entry("in_ratios"))
    book.workings.table([Column("Their ratios", ratios, "factor", name="calc_ratios")], RATIO_ROWS, open_ended=True)


def _headings(page: Page, count: int) -> None:
    page.section("Each column of the given depths")
    is_filled = F("IF(@#<=COLUMNS(in_given_depths),COUNTA(INDEX(in_given_depths,0,@#))>0,FALSE)")
    years = attempt(inputs.as_return_period("@figure", "in_given_period_kind"))
    before_years = 'LEFT(@heading,FIND("y",SUBSTITUTE(LOWER(@heading),"-y","y")&"y")-1)'  # of "100-yr" or "2 years"
    figure = f"IF(ISNUMBER(@heading),@heading,TRIM({before_years}))"
    variate = f'IF(TRIM(@heading&"")="{PMP}","{PMP}",{attempt("-LN(-LN(1-1/@years))")})'
    columns = [
        Column("It has depths", is_filled, key="filled"),
        Column("Its heading", when("@filled", attempt("INDEX(in_given_periods,1,@#)")), key="heading"),
        Column("Its years", when("@filled", attempt(figure)), key="figure"),
        Column("As a return period", when("@filled", years), "years", "years"),
        Column("Gumbel variate", when("@filled", variate), "factor", "variate", "calc_given_variates"),
        Column("Columns alike", for_each("@variate", "SUMPRODUCT(--(@@variate=@variate))"), name="calc_given_repeats"),
    ]
    page.table(columns, count, open_ended=True)


def _periods(page: Page, basis: Basis) -> None:
    """Write which two columns of the given depths each return period reads, and how far between them it lies.

    Between two columns, depth is straight in the Gumbel variate. Beyond them it grows as the study's own does.
    """
    page.section("The columns of the given depths that each return period reads")
    variates = "calc_given_variates"
    wanted = when(f"AND(NOT(calc_is_pmp),COUNT({variates})>0)", attempt("-LN(-LN(1-1/@period))"))
    within = given("@wanted", then=f"MAX(MIN({variates}),MIN(MAX({variates}),@wanted))")
    so_far = given("@within", then=f"SUMPRODUCT(ISNUMBER({variates})*({variates}<=@within+0.000001))")
    pmp = f'IF(calc_is_pmp,IFERROR(MATCH("{PMP}",{variates},0),0),0)'
    lower = F(f"IF(ISNUMBER(@within),MATCH(SMALL({variates},@so_far),{variates},0),{pmp})")
    is_between = f"IF(ISNUMBER(@within),@within>INDEX({variates},@lower)+0.000001,FALSE)"
    upper = F(f"IF({is_between},MATCH(SMALL({variates},@so_far+1),{variates},0),@lower)")
    span = f"(INDEX({variates},@upper)-INDEX({variates},@lower))"
    edge = when("IF(ISNUMBER(@within),ABS(@within-@wanted)>0.000001,FALSE)", "1/(1-EXP(-EXP(-@within)))")
    growth = F(f'IF(@edge="",1,{attempt(basis.growth("@period", "@edge"))})') if basis.growth else F("1")
    periods = [F(each) for each in (basis.period, *basis.other_periods)]
    columns = [
        Column("Return period", periods, key="period", name="calc_given_periods"),
        Column("Its variate", wanted, "factor", "wanted"),
        Column("Nearest within the columns", within, "factor", "within"),
        Column("Columns up to it", so_far, key="so_far"),
        Column("From column", lower, key="lower", name="calc_given_lowers"),
        Column("To column", upper, key="upper", name="calc_given_uppers"),
        Column(
            "Share of the way",
            F(f"IF(@upper=@lower,0,(@within-INDEX({variates},@lower))/{span})"),
            "factor",
            name="calc_given_shares",
        ),
        Column("Carried on from (years)", edge, "years", "edge", "calc_given_edges"),
        Column("By the study's own growth", growth, "factor", name="calc_given_growths"),
    ]
    page.table(columns, len(periods))


def has_depth(row: str) -> str:
    """Return the condition that a row of the given depths has a depth for the design storm."""
    cells = [f"N(INDEX(in_given_depths,{row},INDEX(calc_given_{side},1)))>0" for side in ("lowers", "uppers")]
    return f"IF(INDEX(calc_given_lowers,1)>0,AND({','.join(cells)}),FALSE)"


def depth_columns(row: str, period: int, key: str) -> list[Column]:
    """Return the columns that read a row of the given depths at one of the return periods, of which the design's is 0.

    The first two read the columns on each side of that period. The last has the depth between them, and the `key`.
    """

    def read(side: str) -> F:
        column = f"INDEX(calc_given_{side},{period + 1})"
        return for_each(row, provided(f"{column}>0", attempt(f"N(INDEX(in_given_depths,{row},{column}))")))

    share, growth = (f"INDEX(calc_given_{name},{period + 1})" for name in ("shares", "growths"))
    lower, upper = f"@{key}_from", f"@{key}_to"
    depth = attempt(provided(f"N({lower})*N({upper})>0", f"{growth}*({lower}+{share}*({upper}-{lower}))"))
    return [
        Column("Given: from", read("lowers"), "depth", f"{key}_from"),
        Column("Given: to", read("uppers"), "depth", f"{key}_to"),
        Column("As given", for_each(row, depth), "depth", key),
    ]


def _as_used(page: Page, basis: Basis) -> None:
    """Write what the storm and its checks need to know of the sheet's entries."""
    page.section("The Own tables sheet, as it is used")
    page.field("Its depths are for the catchment", F(f'TRIM(in_given_extent)="{_CATCHMENT}"'), name=OVER_CATCHMENT)
    source = either('TRIM(in_given_source)=""', "Your depths", "Given: {TRIM(in_given_source)}")
    page.field("Their source in words", source, "wrap", "calc_given_words")
    is_mixed = 'AND(COUNTIF(calc_grid_kinds,"given")>0,COUNT(calc_given_against_own)>0)'
    for side, extreme in (("least", "MIN"), ("most", "MAX")):
        ratio = when(is_mixed, f"{extreme}(calc_given_against_own)")
        page.field(f"Given / own, at {side}", ratio, "ratio", f"calc_given_{side}")
    tried = when("COUNTA(in_ratio_hours,in_ratios)>0", attempt(_RATIOS_TRIED))
    page.field("Your ratios, tried", tried, "factor", "calc_ratios_tried")
    ends_before = f"MAX(calc_ratio_hours)<{BELOW_TABLE}*calc_first_known_h"
    starts_after = f"MIN(calc_ratio_hours)>{ABOVE_TABLE}*calc_last_known_h"
    stop_short = when("ISNUMBER(calc_ratios_tried)", attempt(f"OR({ends_before},{starts_after})"))
    page.field("They miss the known durations", stop_short, name="calc_ratios_stop_short")
    if not basis.over_catchment:
        has_table = F("COUNTA(in_own_areas,in_own_area_factors)>0")
        page.field("It has areal factors", has_table, name="calc_has_areal_table")
        factor = when("calc_has_areal_table", attempt(OWN_AREAL))
        page.field("The areal factor by them", factor, "factor", "calc_areal_by_table")


def _passed_over(page: Page) -> None:
    """Write the first row of the given depths that has depths but none for the design storm, and what stands in."""
    page.section("Given depths that the design storm passes over")
    row = 'IFERROR(MATCH("n/a",calc_given_minutes,0),"")'
    minutes = "ROUND(60*INDEX(calc_given_hours,@row),0)"
    has = "That row has {MIN(INDEX(in_given_depths,@row,0)):depth} to {MAX(INDEX(in_given_depths,@row,0)):depth}."
    columns = [
        Column("Row", F(row), key="row", name="calc_passed_row"),
        Column("Minutes", for_each("@row", minutes), key="minutes", name="calc_passed_minutes"),
        Column("In its place", for_each("@row", at_duration("calc_grid_points_0", "@minutes")), "depth", "depth"),
        Column("From", for_each("@row", at_duration("calc_grid_sources", "@minutes")), "hours", "source"),
        Column(
            "In words",
            either("ISNUMBER(@depth)", "It takes {@depth:depth} ({@source}). "),
            "hours",
            name="calc_passed_depth",
        ),
        Column("The row", for_each("@row", sentence(has)), "indent", name="calc_passed_range"),
    ]
    page.table(columns, 1)


def write(book: StudyBook, basis: Basis, table: Given) -> None:
    """Write the Own tables sheet, filled with any published depths, and the workings that read it."""
    count = max(_BLANK_COLUMNS, len(table.periods), book.entered.columns("in_given_periods", "in_given_depths"))
    page = book.page("Own tables", [20, 18] + [10] * (count - 1))
    page.title("Your own tables", "All optional. The design storm uses those that have entries.")
    page.row += 1  # for the line that `optional` writes, which needs the names below
    _depths(book, page, table, count)
    names = _others(page, basis)
    page.row = 3
    book.optional(page, f"COUNTA(in_given_depths,{','.join(names)})>0")
    _ratio_rows(book)
    _passed_over(book.workings)
    _headings(book.workings, count)
    _periods(book.workings, basis)
    _as_used(book.workings, basis)


_UNUSED = "Some of the depths on the Own tables sheet are not used."
CHECKS = [
    refusal("Your ratios", "calc_ratios_tried", _RATIOS_TRIED, applies='calc_ratios_tried<>""'),
    Check(
        "Given depths or ratios that stop short",
        "calc_ratios_stop_short",
        "Your ratios stop short of the durations that the study has, so they are joined to those by other means. On "
        "the Own tables sheet, add a row for one of them.",
        applies="ISNUMBER(calc_ratios_tried)",
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Given depths",
        "OR(COUNTA(in_given_depths)>SUM(calc_given_counts),MAX(calc_given_row_repeats)>1)",
        f"{_UNUSED} Each must be a number above 0, beside a duration that stands only once.",
        applies=_HAS_DEPTHS,
    ),
    Check(
        "Given depths passed over",
        'calc_passed_row<>""',
        "The Own tables sheet has a gap at {calc_passed_minutes} minutes, where the design storm reads it. "
        "{calc_passed_depth}{calc_passed_range}",
        applies="INDEX(calc_given_lowers,1)>0",
    ),
    Check(
        "Given depths' headings",
        'OR(COUNTIF(calc_given_variates,"n/a")>0,MAX(calc_given_repeats)>1)',
        f'{_UNUSED} Head each column with its own years, or with "{PMP}". A return period must be above 1.',
        applies=_HAS_DEPTHS,
    ),
    Check(
        "Given depths' extent",
        f'NOT(OR({OVER_CATCHMENT},TRIM(in_given_extent)="{_POINT}",in_given_extent=""))',
        'On the Own tables sheet, "They are for" is not on its list, and a point is taken. '
        f"Choose: {', '.join(_EXTENTS)}.",
        applies=_HAS_DEPTHS,
    ),
    Check(
        "Given depths' return periods",
        "COUNT(calc_given_edges)>0",
        "The Own tables sheet's depths do not reach every return period in use. Beyond their last column, they are "
        "made to grow as the study's own depths do.",
        applies='COUNTIF(calc_grid_kinds,"given")>0',
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Given depths against the study's own",
        "OR(calc_given_most>1.2,calc_given_least<0.8)",
        "Where both have a duration, the Own tables sheet's depths are {calc_given_least:2} to {calc_given_most:2} "
        "times the study's own, and the storm mixes the two. Check their unit and their place.",
        applies="ISNUMBER(calc_given_least)",
        gravity=Gravity.ASSUMPTION,
    ),
]
