"""The catchment's design storm, on the sheet that the studies share, and the Patterns sheet behind it."""

from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.catchment.durations import areal_call
from pmpxl.studies.catchment.each_gauge import fitted_depth
from pmpxl.studies.catchment.pasting import TO_THE_END, watch
from pmpxl.studies.kit.by_duration import DURATION, per_duration
from pmpxl.studies.kit.checks import Check
from pmpxl.studies.kit.entries import entry_table, rows_of
from pmpxl.studies.kit.formulas import attempt, either, for_each, when
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets import storm
from pmpxl.studies.sheets.storm.basis import Area, in_minutes

_LONGEST_H = 72
_BLANK_POINTS = 25
_DEPTHS = {"PMP adopted": "out_pmps_adopted", "Design depth": "out_design_depths"}
_FACTORS = {"PMP adopted": "out_pmp_areal_factors", "Design depth": "out_areal_factors"}
_FITS = "ABS(calc_parts_h-calc_storm_h)<0.001"


def _patterns(book: StudyBook, basin: Basin) -> None:
    points = max([_BLANK_POINTS, book.entered.columns("in_pattern_shares"), *(len(row) - 2 for row in basin.patterns)])
    page = book.page("Patterns", [30, 9] + [6] * points, landscape=True)
    page.title("Storm patterns", "Optional. The share that has fallen at equal parts of the storm, from 0 to 1.")
    book.print_rows(page, 0)
    columns = [
        Column("Name, to choose it by", style="input text", name="in_pattern_names"),
        Column("Duration (h)", style="input hours", name="in_pattern_hours"),
    ]
    shares = [[row[index] if index < len(row) else None for row in basin.patterns] for index in range(2, points + 2)]
    count = max(len(basin.patterns), book.entered.rows("in_pattern_")) + 4
    block = page.entries([None] * points, shares, count, left=3)
    entry_table(book, page, columns, basin.patterns, count, "table_patterns")
    book.define("in_pattern_shares", block)
    page.shade_entries(block, "1000")
    page.sheet.freeze_panes(block.top - 1, 2)
    watch(book, "patterns", block._replace(left=1), below=TO_THE_END, beside=3)
    read_durations(book, "in_pattern_hours", "calc_pattern_hours", "Durations on the Patterns sheet")


def _chosen_pattern(page: Page) -> None:
    page.section("The pattern chosen from the Patterns sheet")
    count, points = page.book.names["in_pattern_shares"].shape
    rows = "ROW(in_pattern_names)-ROW(table_patterns_headings)"
    row = F(f'SUMPRODUCT(MAX((in_pattern_names<>"")*(in_pattern_names=TRIM(in_storm_pattern))*({rows})))')
    page.field("Its row", row, name="calc_parts_row")
    page.field(
        "Its duration", F("IF(calc_parts_row=0,0,N(INDEX(calc_pattern_hours,calc_parts_row)))"), name="calc_parts_h"
    )
    share = "INDEX(in_pattern_shares,calc_parts_row,@#)"
    is_chosen = "AND(calc_parts_row>0,@#<=COLUMNS(in_pattern_shares))"
    columns = [
        Column("Share, as entered", when(is_chosen, for_each(share, share)), key="entered"),
        Column("If its duration fits", when(is_chosen, f'IF({_FITS},@entered,"n/a")'), name="calc_parts"),
    ]
    page.table(columns, points, open_ended=True)
    own = when("@#-{0}<=ROWS(in_pattern_names)", 'INDEX(in_pattern_names,@#-{0})&""').format(len(storm.PATTERNS))
    choices = [*storm.PATTERNS, *[F(own)] * count]
    page.table(
        [Column("The list of patterns", choices, "left", name="calc_pattern_list")], len(choices), open_ended=True
    )


def _of_the_basis(columns: dict[str, str]) -> F:
    """Return the formula of a column that has the values of whichever basis is chosen."""
    chosen = "calc_no_value"
    for words, values in columns.items():
        chosen = f'IF(calc_storm_basis="{words}",@[{values}],{chosen})'
    return per_duration(chosen)


def _published(page: Page) -> None:
    """Write the published depths that the design storm can use.

    A published PMP that is not the one adopted lends only its proportions, from the study's nearest duration.
    """
    page.section("The published depths that the design storm can use")
    hours, depth = "@[out_published_hours]", "@[out_published_depths]"
    is_alike = f'AND(N({depth})>0,@[out_published_periods]=IF(calc_is_pmp,"PMP",in_return_period))'
    nearest = f"MAX(1,SUMPRODUCT(ISNUMBER(out_durations_h)*(out_durations_h<={hours})))"
    scale = "IF(calc_is_pmp,IFERROR(INDEX(out_pmps_adopted,@nearest)/INDEX(out_pmps_published,@nearest),1),1)"
    columns = [
        Column("Of the storm's basis", F(is_alike), key="is_alike"),
        Column("Minutes", when("@is_alike", in_minutes(hours)), "hours", "minutes", "calc_published_minutes"),
        Column("The study's nearest", for_each("@minutes", nearest), key="nearest"),
        Column("Adopted / published", for_each("@minutes", scale), "factor", "scale", "calc_published_scales"),
        Column("Depth", F(f'IF(@minutes="",0,{depth}*@scale)'), "depth", name="calc_published_lent"),
    ]
    page.table(columns, rows_of(page, "out_published_hours"), open_ended=True)
    is_scaled = "AND(COUNT(calc_published_scales)>0,OR(MAX(calc_published_scales)>1,MIN(calc_published_scales)<1))"
    page.field("Their source", either(is_scaled, "Published, in proportion", "Published"), name="calc_published_words")


def _growth(page: Page) -> str:
    """Write each gauge's depth where the given depths end, and return the design depth's ratio to their mean."""
    page.section("Each gauge's depth at the return period where the given depths end")
    is_used = "COUNT(@[calc_gauge_depths_0],calc_given_edges)=2"
    at_edge = when(is_used, attempt(fitted_depth("MAX(calc_given_edges)")))
    page.table([Column("Depth", at_edge, "depth", name="calc_edge_depths")], rows_of(page, "calc_gauge_hours"))
    design, edge = (f"SUMPRODUCT(calc_gauge_factors,calc_{each})" for each in ("gauge_depths_0", "edge_depths"))
    return f"{design}/{edge}"


def _area(page: Page) -> Area:
    page.section("The design storm's areal method")
    method = "IF(calc_is_pmp,calc_pmp_areal_choice,calc_areal_choice)"
    page.field("Method", F(method), name="calc_storm_areal_method")
    page.field("Return period", when("NOT(calc_is_pmp)", "in_return_period"), name="calc_storm_period")
    first = "INDEX(calc_own_areals,1)"
    return Area(
        lambda hours: areal_call(hours, "calc_storm_areal_method", "calc_storm_period"),
        F(f"IF(ISNUMBER({first}),{first},1)"),
        "INDEX(out_durations_h,1)",
    )


def write(book: StudyBook, basin: Basin) -> list[Check]:
    """Write the Patterns sheet and the design storm, and return their checks."""
    _patterns(book, basin)
    _chosen_pattern(book.workings)
    count = rows_of(book.workings, "out_durations_h")
    _published(book.workings)
    growth = _growth(book.workings)
    is_standard = f'AND(TRIM(in_storm_pattern)<>"",TRIM(in_storm_pattern)<>"{storm.PATTERNS[0]}")'
    basis = storm.Basis(
        depths=_DEPTHS,
        hours=[F(DURATION)] * count,
        known=[_of_the_basis(_DEPTHS)] * count,
        factors=[_of_the_basis(_FACTORS)] * count,
        area=_area(book.workings),
        period="in_return_period",
        growth=lambda period, other: growth,
        burst_hours=(*storm.BURST_HOURS, 24, 48),
        duration=f"IF(calc_parts_row>0,calc_parts_h,IF({is_standard},24,MIN({_LONGEST_H},MAX(out_durations_h))))",
    )
    mismatch = Check(
        "Pattern's duration",
        f"NOT({_FITS})",
        "Pattern's duration: it is {calc_parts_h} h, and the storm's is {calc_storm_h} h. A pattern is never "
        "stretched. Clear the storm's duration, or choose another pattern.",
        applies="calc_parts_row>0",
    )
    return [mismatch, *storm.write(book, basis, basin.lent)]
