"""The Nearby sheet: recording gauges' annual maxima, and the ratios by duration that they lend."""

from pmpxl.studies.kit import by_year
from pmpxl.studies.kit.checks import Check, Gravity, refusal
from pmpxl.studies.kit.choosing import place_among
from pmpxl.studies.kit.entries import entry, heading_inputs, key_heading, room
from pmpxl.studies.kit.formulas import attempt, either, for_each, given, provided, sentence, when
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, one_of
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets.gauge.reasons import needs_reason
from pmpxl.studies.sheets.storm.basis import Basis, at_duration, in_minutes, next_longer
from pmpxl.studies.sheets.storm.borrowed import Lender

DURATIONS = 16
_USES = _NEARBY, _OWN, _LEFT_OUT = "Nearby", "Own record", "Left out"
_REPLACED = "Replaced"  # an own record, once the Data sheet holds another
_TABLE = by_year.YearTable(
    "in_nearby_maxima", "in_nearby_hours", "in_nearby_years", "in_nearby_left_out", "calc_nearby_table"
)


def _ratio(column: str, day: str, hours: str) -> str:
    return f"MAXIMA_RATIO(INDEX(in_nearby_maxima,0,{column}),INDEX(in_nearby_maxima,0,{day}),{hours},{_TABLE.left_out})"


def _steps_to_a_mean(use: str, key: str) -> list[Column]:
    """Return the columns that average the ratios of the gauges of one use.

    Where the mean falls as the duration grows, it is raised to the one before.
    """
    those = f'calc_nearby_uses,"{use}",calc_nearby_ratios,">0",calc_nearby_m,@minutes'
    has_any, mean = f"N(@{key}_count)>0", f"SUMIFS(calc_nearby_ratios,{those})/@{key}_count"
    highest = for_each("@minutes", f"MAX(N(@^{key}_most),IF({has_any},{mean},0))")
    return [
        Column(f"{use}: columns", for_each("@minutes", f"COUNTIFS({those})"), key=f"{key}_count", aside=True),
        Column("Highest so far", highest, "factor", f"{key}_most", aside=True),
        Column("Its hours", when(has_any, "@hours"), "factor", name=f"calc_{key}_ratio_hours", aside=True),
    ]


def _ratios(page: Page) -> None:
    page.section("Each duration's share of the true 24 hours, by the Nearby sheet")
    columns = [
        Column("Duration (h)", for_each("@minutes", "@minutes/60"), "factor left", "hours", "out_nearby_hours"),
        Column("Own record", when("N(@own_count)>0", "@own_most"), "key factor", name="out_own_ratios"),
        Column("Gauges nearby", when("N(@lent_count)>0", "@lent_most"), "key factor", name="out_nearby_ratios"),
        Column("Minutes", next_longer("calc_nearby_m"), "hours", "minutes", "calc_lent_minutes", aside=True),
        *_steps_to_a_mean(_OWN, "own"),
        *_steps_to_a_mean(_NEARBY, "lent"),
    ]
    page.table(columns, DURATIONS, name="table_nearby", open_ended=True)


def _entries(book: StudyBook, page: Page, lenders: list[Lender], count: int) -> None:
    by_year.write_hint(
        page, _TABLE, 'Paste from "Year", under durations such as "30 min" and "24 h". Any unit will do.'
    )
    records = [(each, hours, maxima) for each in lenders for hours, maxima in each.maxima.items()]
    firsts = [each if hours == next(iter(each.maxima)) else None for each, hours, _ in records]
    columns = page.area(1, 2, 1, count)
    uses = [(_OWN if each.is_own else _NEARBY) if each else None for each in firsts]
    heading_inputs(page, "Used as", "in_nearby_uses", uses, columns, "hours")
    page.validate(book.names["in_nearby_uses"], one_of(_USES))
    steps = [each.step_h if each else None for each in firsts]
    heading_inputs(page, "Read every (h)", "in_nearby_steps_h", steps, columns, "hours")
    heading_inputs(page, "Gauge", "in_nearby_gauges", [each.name for each, *_ in records], columns, "text hours")
    headings: list[Content] = [round(hours, 4) for _, hours, _ in records]
    maxima = [each for *_, each in records]
    rows = room(max(len(set().union(*maxima)), book.entered.rows("in_nearby_")), 15, 100)
    by_year.write(book, page, _TABLE, [*headings, *[None] * count][:count], maxima, rows=rows)
    read_durations(book, _TABLE.headings, "calc_nearby_hours", "Durations on the Nearby sheet")


def _each_column(page: Page, basis: Basis, count: int) -> None:
    page.section("Each column of the Nearby sheet")

    def own_or_first(name: str) -> str:
        return f'IF(INDEX({name},1,@#)="",{entry(name, "1,@first")},INDEX({name},1,@#))'

    gauge = (
        'IF(AND(@named="",ISNUMBER(@^number)),@^gauge,@named)'  # a name may stand over its gauge's first column alone
    )
    is_filled = "IF(@#<=COLUMNS(in_nearby_maxima),COUNTA(INDEX(in_nearby_maxima,0,@#))>0,FALSE)"
    first = when(is_filled, "ROWS(@@gauge)-SUMPRODUCT(MAX((@@gauge=@gauge)*(ROWS(@@gauge)-@@number)))")
    typed = for_each("@first", f'TRIM({own_or_first("in_nearby_uses")}&"")')
    own = either(basis.same_record, _OWN, _REPLACED) if basis.same_record else sentence(_OWN)
    use = f'IF(@typed="","{_NEARBY}",CHOOSE({place_among("@typed", _USES)},"{_NEARBY}",{own},""))'
    is_used = f'OR(@use="{_NEARBY}",@use="{_OWN}")'
    day = "SUMPRODUCT(MAX((@@gauge=@gauge)*(@@minutes=1440)*@@number))"
    repeats = "SUMPRODUCT((@@gauge=@gauge)*(@@minutes=@minutes))"
    ratio = provided("AND(@day>0,@repeats=1,ISNUMBER(@minutes))", attempt(_ratio("@#", "@day", "@minutes/60")))
    step = for_each("@day", own_or_first("in_nearby_steps_h"))
    by_chart = "FIXED_INTERVAL_FACTOR(@minutes/60/@step+0.000001)/FIXED_INTERVAL_FACTOR(24/@step)"
    columns = [
        Column("Column", list(range(1, count + 1)), key="number", name="calc_nearby_numbers"),
        Column("Its name", key_heading("in_nearby_gauges"), "indent", "named"),
        Column("Gauge", F(gauge), "indent", "gauge", "calc_nearby_gauges"),
        Column("Its first column", first, key="first"),
        Column("As typed", typed, "indent", "typed"),
        Column("Used as", for_each("@first", attempt(use)), "indent", "use", "calc_nearby_uses"),
        Column("Minutes", when(is_used, in_minutes("@[calc_nearby_hours]")), "hours", "minutes", "calc_nearby_m"),
        Column("Its column of 24 h", when(is_used, day), key="day", name="calc_nearby_days"),
        Column("Columns alike", for_each("@day", repeats), key="repeats", name="calc_nearby_repeats"),
        Column("Ratio of the means", for_each("@day", ratio), "factor", "ratio", "calc_nearby_means"),
        Column("Read every (h)", step, "hours", "step"),
        Column(
            "With the interval factors",
            given("@ratio", then=f'IF(@step="",@ratio,{attempt(f"@ratio*{by_chart}")})'),
            "factor",
            name="calc_nearby_ratios",
        ),
        Column(
            "Gauge, if it lends", when("ISNUMBER(@[calc_nearby_ratios])", "@gauge"), "indent", name="calc_nearby_used"
        ),
    ]
    page.table(columns, count, open_ended=True)


def _first_unused_column(page: Page) -> None:
    """Write why the first column that lends no ratio lends none, for the check to report."""
    page.section("The first of them that is not used")

    def of_it(name: str) -> F:
        return for_each("@column", f"INDEX({name},@column)")

    why = refusal("Its maxima", "", _ratio("@column", "@day", "@minutes/60")).says
    faults = {
        '@minutes=""': "It has no duration. Head it with one.",
        "@day=0": "Its gauge has no column of 24 h. Add one.",
        "@repeats>1": "Its gauge has two columns of that duration. Keep one.",
        "ISNUMBER(@ratio)": "Its gauge must be read at least once in that duration.",
    }
    for condition, words in reversed(faults.items()):
        why = F(f"IF({condition},{sentence(words)},{why})")
    first = when(needs_reason("calc_nearby_ratios"), 'MATCH("n/a",calc_nearby_ratios,0)')
    columns = [
        Column("Column", first, key="column", name="calc_unused_column"),
        Column("Minutes", of_it("calc_nearby_m"), "hours", "minutes"),
        Column("Its column of 24 h", of_it("calc_nearby_days"), key="day"),
        Column("Columns alike", of_it("calc_nearby_repeats"), key="repeats"),
        Column("Ratio of the means", of_it("calc_nearby_means"), "factor", "ratio"),
        Column("Why", for_each("@column", why), "indent", name="calc_unused_reason", span=8),
    ]
    page.table(columns, 1)


def _replaced(page: Page) -> None:
    """Write the first ratio of an own record that is set aside, and the ratio that the storm has in its place."""
    page.section("An own record that is no longer used")
    day = f'SUMPRODUCT(MAX((calc_nearby_uses="{_REPLACED}")*(calc_nearby_hours=24)*calc_nearby_numbers))'
    shorter, whole_day = (at_duration("calc_grid_growths", minutes) for minutes in ("ROUND(60*@hours,0)", "1440"))
    both = sentence("Its {ROUND(@hours,2)} h held {@own:2} of the day, and the storm's holds {(@shorter/@whole):2}. ")
    columns = [
        Column("Column", F(f'IFERROR(MATCH("{_REPLACED}",calc_nearby_uses,0),"")'), key="column"),
        Column("Hours", for_each("@column", "INDEX(calc_nearby_hours,@column)"), "hours", "hours"),
        Column("Its column of 24 h", for_each("@column", day), key="day"),
        Column("Its ratio", for_each("@column", attempt(_ratio("@column", "@day", "@hours"))), "factor", "own"),
        Column("The storm's there", for_each("@column", shorter), "factor", "shorter"),
        Column("And at 24 h", for_each("@column", whole_day), "factor", "whole"),
        Column("In words", when("COUNT(@own,@shorter,@whole)=3", both), "indent", name="calc_replaced_words"),
    ]
    page.table(columns, 1)


def write(book: StudyBook, basis: Basis, lenders: list[Lender]) -> None:
    """Write the Nearby sheet, filled with the lenders' maxima, and the workings of their ratios."""
    used = max(sum(len(each.maxima) for each in lenders), book.entered.columns("in_nearby_"))
    count = room(used, 12, 27)
    page = book.page("Nearby", [16] + [11] * (count + 1), landscape=True)
    about = "Optional. They lend their ratios. Each needs 24 h. Its first column may say how it is used and read."
    page.title("Recording gauges nearby", about)
    page.sheet.set_print_scale(55)
    book.optional(page, "COUNTA(in_nearby_maxima)>0")
    _entries(book, page, lenders, count)
    _each_column(book.workings, basis, count)
    _ratios(book.workings)
    _first_unused_column(book.workings)
    _replaced(book.workings)


_HAS_ANY = "COUNTA(in_nearby_maxima)>0"
CHECKS = [
    Check(
        "Gauges nearby",
        'COUNTIF(calc_nearby_ratios,"n/a")>0',
        "Column {calc_unused_column} of the Nearby sheet's maxima ({INDEX(calc_nearby_gauges,calc_unused_column)}) is "
        "not used. {calc_unused_reason}",
        applies=_HAS_ANY,
    ),
    Check(
        "Gauges nearby, their use",
        'COUNTIF(calc_nearby_uses,"n/a")>0',
        f'A gauge on the Nearby sheet is not used. Beside "Used as", choose: {", ".join(_USES)}.',
        applies=_HAS_ANY,
    ),
    Check(
        "Gauges nearby, the own record",
        f'COUNTIF(calc_nearby_uses,"{_REPLACED}")>0',
        "The Nearby sheet's own record is not used, since the Data sheet now holds another. {calc_replaced_words}Clear "
        f"it, or mark it {_NEARBY}.",
        applies=_HAS_ANY,
    ),
    Check(
        "Gauges nearby, years left out",
        f"SUMPRODUCT(1-{_TABLE.kept})>0",
        f"Years left out by the user on the Nearby sheet: {{SUMPRODUCT(1-{_TABLE.kept})}} in all.",
        applies=_HAS_ANY,
        gravity=Gravity.ADVICE,
    ),
    Check(
        "Gauges nearby, room for them",
        "MAX(calc_nearby_m)>MAX(calc_lent_minutes)",
        f"The Nearby sheet has more than {DURATIONS} durations, and the longest are not used. Clear some.",
        applies=_HAS_ANY,
    ),
]
