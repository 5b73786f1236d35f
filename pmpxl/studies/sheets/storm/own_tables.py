"""The Own tables sheet: depths that are typed or published, and the user's ratios, areal factors and pattern."""

from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.checks import Check, refusal
from pmpxl.studies.kit.formulas import attempt, for_each, given, provided, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F, between, one_of
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.storm.basis import Basis
from pmpxl.studies.sheets.storm.borrowed import PMP, Given

RATIO_ROWS = 24
_BLANK_ROWS, _BLANK_COLUMNS = 20, 10
_EXTENTS = _POINT, _CATCHMENT = "A point", "The catchment"
OVER_CATCHMENT = f'TRIM(in_given_extent)="{_CATCHMENT}"'
_HAS_DEPTHS = "COUNTA(in_given_depths)>0"
_RATIOS_TRIED = 'SCALE_DURATION(1,MIN(in_ratio_hours),MAX(in_ratio_hours)*1.001,"",in_ratio_hours,in_ratios)'


def _depths(book: StudyBook, page: Page, table: Given, count: int) -> None:
    page.section(with_unit("Published or typed depths, for true durations"))
    page.text(
        "They stand as they are wherever the record has no such duration. Head each column with its years, or with "
        f'"{PMP}". To use depths only in proportion, put them among the ratios below.'
    )
    page.input("Source", "in_given_source", table.source, style="text")
    page.input("They are for", "in_given_extent", _EXTENTS[table.over_catchment], rule=one_of(_EXTENTS))
    kind = inputs.PERIOD_KINDS[table.are_intervals]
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
    page.validate(hours, between(0.01, 10_000))
    page.validate(block, between(0, 30_000))
    for name, area in (("periods", periods), ("hours", hours), ("depths", block)):
        page.book.define(f"in_given_{name}", area)
    page.row = block.bottom + 1


def _others(page: Page, basis: Basis) -> list[str]:
    """Returns the names of its columns."""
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
    columns = [Column(heading, style="input number", name=name, rule=between(0, 1e6)) for name, heading in own.items()]
    page.table(columns, RATIO_ROWS)
    return list(own)


def _headings(page: Page, count: int) -> None:
    page.section("Each column of the given depths")
    heading = "INDEX(in_given_periods,1,@#)"
    is_filled = "IF(@#<=COLUMNS(in_given_depths),COUNTA(INDEX(in_given_depths,0,@#))>0,FALSE)"
    years = inputs.as_return_period(heading, "in_given_period_kind")
    variate = f'IF(TRIM({heading}&"")="{PMP}","{PMP}",{attempt(f"-LN(-LN(1-1/{years}))")})'
    columns = [
        Column("Gumbel variate", when(is_filled, variate), "factor", "variate", "calc_given_variates"),
        Column("Columns alike", for_each("@variate", "SUMPRODUCT(--(@@variate=@variate))"), name="calc_given_repeats"),
    ]
    page.table(columns, count, open_ended=True)


def _periods(page: Page, basis: Basis) -> None:
    """Between two columns, depth is straight in the Gumbel variate. Beyond them it grows as the study's own does."""
    page.section("The columns of the given depths that each return period reads")
    variates = "calc_given_variates"
    wanted = when(f"AND(NOT(calc_is_pmp),COUNT({variates})>0)", attempt("-LN(-LN(1-1/@period))"))
    within = given("@wanted", then=f"MAX(MIN({variates}),MIN(MAX({variates}),@wanted))")
    so_far = f"SUMPRODUCT(ISNUMBER({variates})*({variates}<=@within+0.000001))"
    pmp = f'IF(calc_is_pmp,IFERROR(MATCH("{PMP}",{variates},0),0),0)'
    lower = F(f"IF(ISNUMBER(@within),MATCH(SMALL({variates},{so_far}),{variates},0),{pmp})")
    is_between = f"IF(ISNUMBER(@within),@within>INDEX({variates},@lower)+0.000001,FALSE)"
    upper = F(f"IF({is_between},MATCH(SMALL({variates},{so_far}+1),{variates},0),@lower)")
    span = f"(INDEX({variates},@upper)-INDEX({variates},@lower))"
    edge = when("IF(ISNUMBER(@within),ABS(@within-@wanted)>0.000001,FALSE)", "1/(1-EXP(-EXP(-@within)))")
    periods = [F(each) for each in (basis.period, *basis.other_periods)]
    columns = [
        Column("Return period", periods, key="period"),
        Column("Its variate", wanted, "factor", "wanted"),
        Column("Nearest within the columns", within, "factor", "within"),
        Column("From column", lower, key="lower", name="calc_given_lowers"),
        Column("To column", upper, key="upper", name="calc_given_uppers"),
        Column(
            "Share of the way",
            F(f"IF(@upper=@lower,0,(@within-INDEX({variates},@lower))/{span})"),
            "factor",
            name="calc_given_shares",
        ),
        Column("Carried on from (years)", edge, "years", "edge", "calc_given_edges"),
        Column(
            "By the study's own growth",
            F(f'IF(@edge="",1,{attempt(basis.growth("@period", "@edge"))})'),
            "factor",
            name="calc_given_growths",
        ),
    ]
    page.table(columns, len(periods))


def has_depth(row: str) -> str:
    """The condition that a row of the given depths has one for the design storm."""
    cells = [f"N(INDEX(in_given_depths,{row},INDEX(calc_given_{side},1)))>0" for side in ("lowers", "uppers")]
    return f"IF(INDEX(calc_given_lowers,1)>0,AND({','.join(cells)}),FALSE)"


def depth(row: str, period: int) -> F:
    """A row's depth at one of the return periods, of which the design's is 0."""
    share, growth = (f"INDEX(calc_given_{name},{period + 1})" for name in ("shares", "growths"))
    lower, upper = (
        f"INDEX(in_given_depths,{row},INDEX(calc_given_{side},{period + 1}))" for side in ("lowers", "uppers")
    )
    return attempt(provided(f"N({lower})*N({upper})>0", f"{growth}*({lower}+{share}*({upper}-{lower}))"))


def write(book: StudyBook, basis: Basis, table: Given) -> None:
    count = max(_BLANK_COLUMNS, len(table.periods), book.entered.columns("in_given_periods", "in_given_depths"))
    page = book.page("Own tables", [20, 18] + [10] * (count - 1))
    page.title("Your own tables", "All optional. The design storm uses those that have entries.")
    page.row += 1  # for the line that `optional` writes, which needs the names below
    _depths(book, page, table, count)
    names = _others(page, basis)
    page.row = 3
    book.optional(page, f"COUNTA(in_given_depths,{','.join(names)})>0")
    _headings(book.workings, count)
    _periods(book.workings, basis)
    tried = when("COUNTA(in_ratio_hours,in_ratios)>0", attempt(_RATIOS_TRIED))
    book.workings.field("Your ratios, tried", tried, "factor", "calc_ratios_tried")


_UNUSED = "Some of the depths on the Own tables sheet are not used."
CHECKS = [
    refusal("Your ratios", "calc_ratios_tried", _RATIOS_TRIED, applies='calc_ratios_tried<>""'),
    Check(
        "Given depths or ratios that stop short",
        "OR(MAX(in_ratio_hours)<0.99*calc_first_known_h,MIN(in_ratio_hours)>1.01*calc_last_known_h)",
        "Your ratios stop short of the durations that the study has, so they are joined to those by other means. On "
        "the Own tables sheet, add a row for one of them.",
        applies="ISNUMBER(calc_ratios_tried)",
    ),
    Check(
        "Given depths",
        "OR(COUNTA(in_given_depths)>SUM(calc_given_counts),MAX(calc_given_row_repeats)>1)",
        f"{_UNUSED} Each must be a number above 0, beside a duration in hours that stands only once.",
        applies=_HAS_DEPTHS,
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
    ),
    Check(
        "Given depths against the study's own",
        "OR(MAX(calc_given_against_own)>1.2,MIN(calc_given_against_own)<0.8)",
        "Where both have a duration, the Own tables sheet's depths are {MIN(calc_given_against_own):2} to "
        "{MAX(calc_given_against_own):2} times the study's own, and the storm mixes the two. Check their unit "
        "and their place.",
        applies='AND(COUNTIF(calc_grid_kinds,"given")>0,COUNT(calc_given_against_own)>0)',
    ),
]
