"""The Data sheet's maxima of 2 and 3 days: which of them are used, and what is wrong with the others.

A value that cannot be right is lost alone. A whole duration is set aside only if its column cannot be this record's.
"""

from pmpxl.core.series.record_checks import SUBJECTS
from pmpxl.core.statistical_pmp.wmo import FEWEST_YEARS
from pmpxl.studies.kit.checks import Check, Gravity, Step
from pmpxl.studies.kit.formulas import attempt, either, for_each, numbers, sentence, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.sheets.gauge import data, record

HOURS = (48, 72)
TYPED = [data.longer_name(hours) for hours in HOURS]
ENTERED = [f"calc_entered_{hours}h" for hours in HOURS]
USED = [f"calc_record_{hours}h" for hours in HOURS]
_SOUND = "They match the record."
_LEAST_CORRELATION, _YEARS_TO_CORRELATE = 0.3, 20
_OF_VALUES = ("Missing-value codes", "Units", "Repeated values")
_OF_STATISTICS = ("Outliers", "Trend", "Change point", "Serial correlation")


def is_sound(index: int) -> str:
    """Return the condition that the maxima of one of the HOURS are used."""
    return f'INDEX(calc_longer_verdicts,{index + 1})="{_SOUND}"'


def _as_used(index: int) -> F:
    """Return the formula for a year's maximum, which is "n/a" if it is text, below a shorter one, or too deep."""
    entered = f"@[{ENTERED[index]}]"
    shorter = ",".join(f"@[{each}]" for each in ("calc_record", *USED[:index]))
    possible = f"AND({numbers(entered)},{entered}>=MAX({shorter})-0.000001,{entered}<=calc_most_{HOURS[index]}h)"
    return for_each(entered, f'IF({possible},{entered},"n/a")')


def columns() -> list[Column]:
    """Return the columns that the Record sheet's table has for the longer durations."""
    found = []
    for index, hours in enumerate(HOURS):
        found += [
            Column(f"In {hours} h, if not left out", record.kept(TYPED[index]), "depth", name=ENTERED[index]),
            Column(f"In {hours} h, as used", _as_used(index), "key depth", name=USED[index]),
        ]
    return found


def _each(formula: str) -> list[F]:
    """Return a column's formulas, with each duration's names in place of {typed}, {entered} and {used}."""
    names = zip(TYPED, ENTERED, USED, strict=True)
    return [F(formula.format(typed=typed, entered=entered, used=used)) for typed, entered, used in names]


def _against_the_record(page: Page) -> None:
    """Write how each duration's maxima compare with the study's own, in the years that have both."""
    page.section("The longer maxima against the record, in the years that have both")
    for hours in HOURS:
        most = F(f"IFERROR(out_largest*({hours}/in_duration_h+1),0)")
        page.field(f"The most that {hours} h can hold", most, "depth", f"calc_most_{hours}h")

    def mean(products: str) -> list[F]:
        return _each(when("@pairs>0", f"SUMPRODUCT({products})/@pairs"))

    table = [
        Column("Duration (h)", HOURS),
        Column("Typed", _each("COUNTA({typed})"), name="calc_longer_counts"),
        Column("Above 0", _each('COUNTIF({entered},">0")'), key="wet", name="calc_longer_wet"),
        Column("Of those, not used", _each('@wet-COUNTIF({used},">0")'), name="calc_longer_misfits"),
        Column(
            "Years with both",
            _each("SUMPRODUCT(ISNUMBER({used})*ISNUMBER(calc_record))"),
            key="pairs",
            name="calc_longer_pairs",
        ),
        Column("Their mean", mean("--ISNUMBER(calc_record),{used}"), "depth", "mean", "calc_longer_means"),
        Column("The record's mean", mean("--ISNUMBER({used}),calc_record"), "depth", "own", "calc_shorter_means"),
        Column("Mean product", mean("calc_record,{used}"), "count", key="product"),
        Column("Their SD", _each(when("@pairs>1", "_xlfn.STDEV.S({used})")), "depth", key="sd"),
        Column(
            "Correlation",
            F('IFERROR((@product-@mean*@own)/@sd/out_sd,"")'),
            "ratio",
            name="calc_longer_correlations",
        ),
    ]
    page.table(table, len(HOURS))


def _verdicts(page: Page) -> None:
    """Write the first reason why a duration's maxima are not used, or that they match the record."""
    page.section("Whether the longer maxima belong to the record")
    misfits, pairs = "@[calc_longer_misfits]", "@[calc_longer_pairs]"
    can_correlate = f"in_duration_h>=24,{pairs}>=MAX({_YEARS_TO_CORRELATE},0.9*out_years)"
    faults = {
        "None are entered.": "@[calc_longer_counts]=0",
        "The Data sheet gives no record.": "out_years=0",
        "They are no longer than the study's own duration. Clear them.": "@hours<=N(in_duration_h)",
        "Many do not fit their years' shorter maxima. Check their rows and their unit.": (
            f"{misfits}>MAX(3,0.15*@[calc_longer_wet])"
        ),
        f"Fewer than {FEWEST_YEARS} years have both durations. Add more, or clear them.": (
            f"{pairs}<MAX(1,MIN({FEWEST_YEARS},out_years-1))"
        ),
        "They are deeper than the shorter maxima allow. Check their unit.": (
            "IFERROR(@[calc_longer_means]>@[calc_shorter_means]*(@hours/in_duration_h+1),TRUE)"
        ),
        "They do not rise and fall with the shorter maxima. Are they of another record?": (
            f"AND({can_correlate},@[calc_longer_correlations]<{_LEAST_CORRELATION})"
        ),
    }
    first = len(faults) + 1
    cases = [
        Column(f"Fault {at}", F(f"IF({test},{at},{first})"), key=f"f{at}") for at, test in enumerate(faults.values(), 1)
    ]
    verdict = F(f"INDEX(calc_longer_faults,MIN(@f1:@f{len(faults)}))")
    table = [Column("Duration (h)", HOURS, key="hours"), *cases]
    page.table([*table, Column("Verdict", verdict, "indent", name="calc_longer_verdicts", span=6)], len(HOURS))
    words = [*faults, _SOUND]
    table = [
        Column("Fault", range(1, first + 1)),
        Column("In words", words, "indent", name="calc_longer_faults", span=6),
    ]
    page.table(table, len(words))


def _screening(page: Page) -> None:
    """Write the record checks of each longer duration, with the findings that those of the study's own lack."""
    for index, (hours, used) in enumerate(zip(HOURS, USED, strict=True)):
        page.section(f"The record checks of {hours} h")
        findings = Array(when(is_sound(index), attempt(record.checked(used, str(hours)))), width=3)
        other_year = f'AND(@subject="Outliers",MATCH(MAX({used}),{used},0)<>calc_largest_row)'
        is_new = f'OR(INDEX(calc_screening,@#,2)<>"Warning",{other_year})'
        new = when('@result="Warning"', either(is_new, f"In {hours} h: {{@finding}} "))
        table = [
            Column("Check", findings, "left", key="subject"),
            Column("Result", style="left", key="result"),
            Column("Finding", style="left", key="finding"),
            Column("If it is new", new, "left", name=f"calc_found_{hours}h"),
        ]
        page.table(table, len(SUBJECTS))


def write_workings(page: Page) -> None:
    _against_the_record(page)
    _verdicts(page)
    _screening(page)


def state() -> F:
    """Return the formula that says whether the maxima of a row's duration are used, and if not why."""
    verdict = "@[calc_longer_verdicts]"
    return F(f'IF(OR(@[calc_longer_counts]=0,{verdict}="{_SOUND}"),"","Not used. ")&{verdict}')


def _lost_values() -> Check:
    steps = []
    for index, (hours, used) in enumerate(zip(HOURS, USED, strict=True)):
        count = Step("Values lost", f"calc_lost_{hours}h", f'COUNTIF({used},"n/a")')
        row = Step("The first of them", f"calc_lost_row_{hours}h", f'IFERROR(MATCH("n/a",{used},0),"")')
        year = Step("Its year", f"calc_lost_year_{hours}h", for_each(row.name, record.year_in_words(row.name)))
        others = either(f"{count.name}>1", f" and {{({count.name}-1)}} more")
        said = sentence(f" {hours} h of {{{year.name}}} ({{INDEX({ENTERED[index]},{row.name})}}){{{others}}}.")
        steps += [count, row, year, Step("In words", f"calc_lost_said_{hours}h", when(f"{count.name}>0", said))]
    lost = "&".join(f"calc_lost_said_{hours}h" for hours in HOURS)
    return Check(
        "Single longer maxima",
        f'{lost}<>""',
        f"Not used, being text, below the year's shorter maximum, or far too deep:{{{lost}}} See the Data sheet.",
        applies=f"AND(out_years>0,COUNTA({','.join(TYPED)})>0)",
        steps=steps,
    )


def _screened(subject: str, key: str, subjects: tuple[str, ...], gravity: Gravity) -> Check:
    steps = [
        Step(
            f"Found in {hours} h",
            f"calc_{key}_{hours}h",
            "&".join(f"INDEX(calc_found_{hours}h,{SUBJECTS.index(each) + 1})" for each in subjects),
        )
        for hours in HOURS
    ]
    found = "&".join(step.name for step in steps)
    applies = "COUNT(out_longer_hours)>0"
    return Check(subject, f'{found}<>""', F(f"TRIM({found})"), applies=applies, steps=steps, gravity=gravity)


CHECKS = [
    _lost_values(),
    _screened("Values of the longer maxima", "odd_values", _OF_VALUES, Gravity.RESULT),
    _screened("Tests of the longer maxima", "failed_tests", _OF_STATISTICS, Gravity.ADVICE),
]
