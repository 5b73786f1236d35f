"""The Longer sheet: the record's own 2- and 3-day maxima, which a design storm of that length nests.

Each row repeats the Data sheet's depth of its year. That is how the sheet knows, whoever filled it, that its maxima
still belong to the record.
"""

from pmpxl.records.record import Record
from pmpxl.records.series.longer import Longer
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, Gravity, only_if, refusal, stray_entries
from pmpxl.studies.kit.formulas import attempt, either, for_each, given, numbers, own_or, sentence, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets import storm
from pmpxl.studies.sheets.gauge.data import MOST_YEARS
from pmpxl.studies.sheets.gauge.pmp import AT_THE_GAUGE
from pmpxl.studies.station.fits import ADOPTED, adopted_depth

HOURS = (48, 72)
_ENTERED = [f"in_maxima_{hours}h" for hours in HOURS]
_USED = [f"calc_record_{hours}h" for hours in HOURS]
_HAS_LONGER = f"COUNTA({','.join(_ENTERED)})>0"
_SOUND, _NO_MATCH = "They match the record.", "no match"
_DEPTHS = between(0, 30_000)


def _as_used(entered: str) -> F:
    """Return the formula for the longer maximum of each year that the record uses.

    It gives "no match" where the row does not repeat the record's depth, or has a longer maximum below it.
    """
    depth, repeated = f"INDEX({entered},@row)", "N(INDEX(in_longer_repeated,@row))"
    belongs = f"AND(ABS({repeated}-@[calc_record])<0.000001,N({depth})>=@[calc_record])"
    return when(f"AND(calc_has_longer,{numbers('@[calc_record]')})", f'IF({belongs},{depth},"{_NO_MATCH}")')


# For the Record sheet's table.
AS_USED = [
    Column(f"{hours} h", _as_used(entered), "depth", name=used)
    for hours, entered, used in zip(HOURS, _ENTERED, _USED, strict=True)
]


def _design_depth(used: str) -> str:
    return call("DESIGN_RAINFALL", used, "in_return_period", **ADOPTED)


def _tests(workings: Page) -> None:
    """Write, for each longer duration, the steps that tell whether its maxima belong to the record."""
    workings.section("Whether the longer maxima belong to the record")
    workings.field("Longer maxima are entered", F(_HAS_LONGER), name="calc_has_longer")
    first = [when("AND(@entered>0,@matched<out_years)", attempt(f'MATCH("{_NO_MATCH}",{each},0)')) for each in _USED]
    mismatch = sentence(
        "Not used: entry {@first} of the table below must repeat the Data sheet's {INDEX(calc_record,@first):depth}, "
        "with a longer maximum that is no less. Mend the table, or clear it."
    )
    too_deep = [when("@matched>0", attempt(f"AVERAGE({each})>out_mean*(@hours/in_duration_h+1)")) for each in _USED]
    own = "INDEX(in_longer_intervals,@#)"
    columns = [
        Column("Duration (h)", HOURS, key="hours"),
        Column("Entered", [F(f"COUNTA({each})") for each in _ENTERED], key="entered", name="calc_longer_counts"),
        Column("That match", [F(f"COUNT({each})") for each in _USED], key="matched"),
        Column("The first that does not", first, key="first"),
        Column("Too deep", too_deep, name="calc_longer_too_deep"),
        Column("Own factor is out of range", F(f'AND({own}<>"",OR(N({own})<1,N({own})>2))'), name="calc_longer_odd"),
        Column("The mismatch", given("@first", then=mismatch), "indent", name="calc_longer_mismatches", span=10),
    ]
    workings.table(columns, len(HOURS))


def _state() -> F:
    """Return the formula that gives the first reason why a duration's maxima are not used, or says that they match."""
    faults = {
        "@[calc_longer_counts]=0": "None are entered.",
        "@hours<=in_duration_h": "Not used: they are no longer than the study's own duration. Clear them.",
        "out_years=0": "Not used: the Data sheet gives no record.",
        '@[calc_longer_mismatches]<>""': "{@[calc_longer_mismatches]}",
        "@[calc_longer_too_deep]": "Not used: they are deeper than the Data sheet's maxima allow. Check their unit.",
        "@[calc_longer_odd]": "Not used: your own interval factor must be from 1 to 2.",
    }
    state = sentence(_SOUND)
    for condition, words in reversed(faults.items()):
        state = F(f"IF({condition},{sentence(words)},{state})")
    return state


def _is_sound(index: int) -> str:
    return f'INDEX(out_longer_states,{index + 1})="{_SOUND}"'


def _if_sound(formula: str) -> list[F]:
    """Return a column's formulas, with each duration's maxima in place of {}. Unsound maxima leave a cell empty."""
    return [when(_is_sound(index), formula.format(used)) for index, used in enumerate(_USED)]


def _states(page: Page) -> None:
    page.section("Whether they belong to the record")
    columns = [
        Column("Duration (h)", HOURS, "left", key="hours"),
        Column("Its maxima", _state(), "wrap", name="out_longer_states", span=5),
    ]
    page.table(columns, len(HOURS), lines=2)


def _depths(page: Page) -> None:
    page.section("Their design depths, by the adopted fit and at the summary's return period")
    charted = attempt(
        "MIN(FIXED_INTERVAL_FACTOR(MAX(1,N(in_observation_units))*@hours/in_duration_h),out_interval_factor+0)"
    )
    interval = for_each("@hours", own_or("@own", charted))
    factored = for_each("@hours", given("@depth", "@interval", then="@depth*@interval"))
    depths = _if_sound(attempt(_design_depth("{}")))
    hours = [when(_is_sound(index), str(each)) for index, each in enumerate(HOURS)]
    columns = [
        Column("Duration (h)", hours, "left", key="hours", name="out_longer_hours"),
        Column(with_unit("Largest observed"), _if_sound("MAX({})"), "depth", name="out_longer_largests"),
        Column(with_unit("Design depth"), depths, "key depth", key="depth", name="out_longer_depths"),
        Column("Interval factor", interval, "factor", key="interval", name="out_longer_intervals"),
        Column(with_unit("With that factor"), factored, "depth", name="out_longer_factored"),
        Column("Your own factor", (), "input factor", "own", "in_longer_intervals", between(1, 2), aside=True),
    ]
    page.table(columns, len(HOURS), name="table_longer")
    page.text("The interval factor is WMO's for the readings in each duration, and no more than the study's own.")


def _for_the_storm(page: Page) -> None:
    page.section("For a design storm that is longer than the study's own duration")
    note = "With no, they come from the next best source."
    page.input("Nest them", "in_nest_longer", "yes", note=note, rule=inputs.YES_OR_NO)
    wanted = 'AND(COUNT(out_longer_hours)>0,LOWER(TRIM(in_nest_longer))<>"no",calc_storm_h>1.001*N(in_duration_h))'
    page.field("For this storm", either(wanted, "yes", "no"), name="calc_nests_longer")
    page.row += 1
    depth = f"IF(calc_is_pmp,{given('out_storm_base', '@ratio', then='out_storm_base*@ratio')},@[out_longer_depths])"
    columns = [
        Column("Duration (h)", for_each("@[out_longer_hours]", "@[out_longer_hours]"), "left", key="hours"),
        Column(with_unit("Mean maximum"), _if_sound("AVERAGE({})"), "depth", key="mean"),
        Column(
            "Ratio to the study's mean", for_each("@hours", "@mean/out_mean"), "factor", "ratio", "out_longer_ratios"
        ),
        Column(
            with_unit("Nested, before any factor"),
            when('AND(calc_nests_longer="yes",@hours<>"")', depth),
            "key depth",
            name="out_longer_nested",
        ),
    ]
    page.table(columns, len(HOURS), name="table_longer_storm")
    page.text(
        "A storm that is based on the design depth nests the design depths above. One that is based on a PMP takes "
        "that PMP times the ratio of the means. That is an assumption, and no PMP estimate of its own.",
        name="doc_longer",
    )


def _entries(book: StudyBook, page: Page, record: Record, longer: Longer) -> None:
    page.section("The annual maxima, in the rows of the Data sheet")
    page.text(
        "To paste your own, give each year's depth from the Data sheet too. A year left out there is left out here."
    )
    maxima = record.maxima if longer.depths else []
    years: list[Content] = [each.year for each in maxima]
    repeated = [each.depth for each in maxima]
    columns = [
        Column("Year", years, "entry left", name="in_longer_years"),
        Column(with_unit("As on the Data sheet"), repeated, "entry depth", name="in_longer_repeated", rule=_DEPTHS),
        *(
            Column(with_unit(f"{hours} h"), longer.depths.get(hours, ()), "entry depth", name=name, rule=_DEPTHS)
            for hours, name in zip(HOURS, _ENTERED, strict=True)
        ),
    ]
    page.keep_headings()
    page.table(columns, MOST_YEARS, name="table_longer_maxima", open_ended=True)
    page.shade_entries(book.names["table_longer_maxima"], "COUNTA(in_longer_repeated)")
    book.checks.append(stray_entries(page, "in_longer_repeated", below=2000))


def _falls(workings: Page) -> None:
    """Write whether each longer depth that the storm nests is below that of a shorter duration."""
    for row, hours in enumerate(HOURS, start=2):
        depth = f"INDEX(out_nested_depths,{row})"
        shorter = ",".join(f"N(INDEX(out_nested_depths,{earlier}))" for earlier in range(1, row))
        falls = F(f"IF(ISNUMBER({depth}),{depth}<MAX({shorter}),FALSE)")
        workings.field(f"{hours} h is below a shorter depth", falls, name=f"calc_falls_{hours}h")


def write(book: StudyBook, record: Record, longer: Longer) -> None:
    page = book.page("Longer", [20, 15, 15, 15, 15, 15])
    subtitle = "Optional. pmpxl takes them from a daily or finer record. Only the design storm uses them."
    page.title("Maxima of 2 and 3 days", subtitle)
    _tests(book.workings)
    _falls(book.workings)
    book.optional(page, "calc_has_longer")
    _states(page)
    _depths(page)
    _for_the_storm(page)
    _entries(book, page, record, longer)


def storm_basis() -> storm.Basis:
    """Return what the study gives its design storm: its own depth, and each longer one that the storm nests."""
    own = storm.Basis(
        {"Design depth": "out_design_depth", **AT_THE_GAUGE},
        period="in_return_period",
        growth=lambda period, other: f"out_design_depth/{adopted_depth(other)}",
        same_record="calc_same_record",
        burst_hours=(*storm.BURST_HOURS, 24),
    )
    hours, known, intervals = list(own.hours), list(own.known), list(own.intervals)
    for row, each in enumerate(HOURS, start=1):
        depth, interval = f"INDEX(out_longer_nested,{row})", f"INDEX(out_longer_intervals,{row})"
        hours.append(when(numbers(depth, interval), str(each)))
        known.append(for_each("@hours", depth))
        intervals.append(for_each("@hours", interval))
    return own._replace(hours=hours, known=known, intervals=intervals)


def _checks_of(index: int, hours: int) -> list[Check]:
    state, depth = f"INDEX(out_longer_states,{index + 1})", f"INDEX(out_longer_depths,{index + 1})"
    fitted = f"AND({_is_sound(index)},{numbers('out_design_depth')})"
    return [
        Check(
            f"Maxima of {hours} h",
            f"NOT({_is_sound(index)})",
            f"The Longer sheet's {hours} h maxima are not used. That sheet says why: mend them, or clear them.",
            applies=f"COUNTA({_ENTERED[index]})>0",
            otherwise=F(state),
        ),
        refusal(f"Design depth of {hours} h", depth, _design_depth(_USED[index]), applies=fitted),
    ]


CHECKS = [
    *(check for index, hours in enumerate(HOURS) for check in _checks_of(index, hours)),
    *only_if(
        "COUNT(out_nested_hours)>1",
        [
            Check(
                "Longer depths against shorter",
                f"OR({','.join(f'calc_falls_{hours}h' for hours in HOURS)})",
                "A depth that the storm nests is below that of a shorter duration, and is raised to it, so part of the "
                "storm is dry. Check the Longer sheet, or fix the GEV's shape.",
                gravity=Gravity.ASSUMPTION,
            ),
            Check(
                "Storm by the longer maxima",
                f"OR(calc_is_pmp,AND(in_duration_h<24,calc_storm_h<{HOURS[0]}))",
                either(
                    "calc_is_pmp",
                    "Beyond {in_duration_h} h the PMP storm is an assumption: the PMP is scaled by the ratios of the "
                    "record's mean maxima, on the Longer sheet.",
                    "The design storm's depth is an assumption: it is read between the record's {in_duration_h} h and "
                    "its maxima of 2 days or more.",
                ),
                gravity=Gravity.ASSUMPTION,
            ),
        ],
    ),
]
