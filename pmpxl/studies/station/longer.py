"""The design depths of the record's own 2- and 3-day maxima, which a design storm of that length nests."""

from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, Gravity, Step, only_if, refusal
from pmpxl.studies.kit.formulas import attempt, either, for_each, given, numbers, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.sheets import storm
from pmpxl.studies.sheets.gauge.pmp import AT_THE_GAUGE
from pmpxl.studies.station import longer_maxima
from pmpxl.studies.station.fits import ADOPTED, adopted_depth
from pmpxl.studies.station.longer_maxima import HOURS, TYPED, USED, is_sound

_ENOUGH = 0.9  # of the record's years, for a longer duration's own fit to stand without a warning


def _design_depth(used: str) -> str:
    return call("DESIGN_RAINFALL", used, "in_return_period", **ADOPTED)


def _if_sound(formula: str) -> list[F]:
    """Return a column's formulas, with each duration's maxima in place of {}. Unsound maxima leave a cell empty."""
    return [when(is_sound(index), formula.format(used)) for index, used in enumerate(USED)]


def _depths(page: Page) -> None:
    page.section("Maxima of 2 and 3 days: optional, and only for the design storm", new_page=True)
    columns = [
        Column("Duration (h)", HOURS, "left"),
        Column("Its maxima on the Data sheet", longer_maxima.state(), "wrap", name="out_longer_states", span=6),
    ]
    page.table(columns, len(HOURS))
    page.section("Their design depths, by the adopted fit and at the summary's return period")
    charted = attempt(
        "MIN(FIXED_INTERVAL_FACTOR(MAX(1,N(in_observation_units))*@hours/in_duration_h),out_interval_factor+0)"
    )
    interval = for_each("@hours", f"IF(AND(N(@own)>=1,N(@own)<=2),@own,{charted})")
    factored = for_each("@hours", given("@depth", "@interval", then="@depth*@interval"))
    depths = _if_sound(attempt(_design_depth("{}")))
    hours = [when(is_sound(index), str(each)) for index, each in enumerate(HOURS)]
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
    ratio = for_each("@hours", attempt("@mean/@[calc_shorter_means]"))
    depth = f"IF(calc_is_pmp,{given('out_storm_base', '@ratio', then='out_storm_base*@ratio')},@[out_longer_depths])"
    columns = [
        Column("Duration (h)", for_each("@[out_longer_hours]", "@[out_longer_hours]"), "left", key="hours"),
        Column(with_unit("Mean maximum"), for_each("@hours", "@[calc_longer_means]"), "depth", key="mean"),
        Column("Ratio to the study's mean", ratio, "factor", "ratio", "out_longer_ratios"),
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
        "that PMP times the ratio of the means, in the years that have both. That is an assumption, and no PMP "
        "estimate of its own.",
        name="doc_longer",
    )


def _falls(workings: Page) -> None:
    """Write whether each longer depth that the storm nests is below that of a shorter duration."""
    for row, hours in enumerate(HOURS, start=2):
        depth = f"INDEX(out_nested_depths,{row})"
        shorter = ",".join(f"N(INDEX(out_nested_depths,{earlier}))" for earlier in range(1, row))
        falls = F(f"IF(ISNUMBER({depth}),{depth}<MAX({shorter}),FALSE)")
        workings.field(f"{hours} h is below a shorter depth", falls, name=f"calc_falls_{hours}h")


def write(book: StudyBook, page: Page) -> None:
    """Write the longer durations' results on a page of results, and their workings."""
    longer_maxima.write_workings(book.workings)
    _falls(book.workings)
    _depths(page)
    _for_the_storm(page)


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
    """Return a duration's checks. Where its depth could come by either of two ways, they give both values."""

    def own(column: str) -> str:
        return f"INDEX({column},{index + 1})"

    depth, pairs, factor = own("out_longer_depths"), own("calc_longer_pairs"), own("in_longer_intervals")
    typed = Step("Your own factor", f"calc_factor_{hours}h", when(is_sound(index), for_each(factor, factor)))
    verdict = own("calc_longer_verdicts")
    unused = when(f"AND(COUNT({USED[index]})>0,NOT({is_sound(index)}))", attempt(_design_depth(USED[index])))
    fitted = Step("Their design depth, if unused", f"calc_unused_{hours}h", unused)
    would = either(numbers(fitted.name), f" They would give a design depth of {{{fitted.name}:depth}}.")
    would_give = Step("In words", f"calc_would_give_{hours}h", would)
    instead = Step(
        "The storm without them",
        "calc_storm_instead",
        either(
            f"AND({numbers('out_storm_depth')},calc_storm_h>N(in_duration_h))",
            " Without them, the storm of {calc_storm_h} h has {out_storm_depth:depth}.",
        ),
    )
    by_ratio = Step("By the ratio", f"calc_by_ratio_{hours}h", attempt(f"out_design_depth*{own('out_longer_ratios')}"))
    both = Step(
        "By either way",
        f"calc_either_way_{hours}h",
        either(
            numbers(depth, by_ratio.name),
            f"Their fit is used: {{{depth}:depth}}. The ratio of the means gives {{{by_ratio.name}:depth}}.",
        ),
    )
    return [
        Check(
            f"Maxima of {hours} h",
            f"NOT({is_sound(index)})",
            f"The {hours} h maxima are not used. {{{verdict}}}{{{would_give.name}}}{{{instead.name}}}",
            applies=f"COUNTA({TYPED[index]})>0",
            otherwise=F(verdict),
            steps=[fitted, would_give, instead],
        ),
        Check(
            f"Years with maxima of {hours} h",
            f"{pairs}<{_ENOUGH}*out_years",
            f"Only {{{pairs}}} of the {{out_years}} years have a {hours} h maximum. {{{both.name}}}",
            applies=is_sound(index),
            steps=[by_ratio, both],
            gravity=Gravity.ASSUMPTION,
        ),
        Check(
            f"Own interval factor for {hours} h",
            f"{typed.name}<>{own('out_longer_intervals')}",
            f"Your interval factor for {hours} h, {{{factor}}}, is not from 1 to 2. WMO's is used: "
            f"{{{own('out_longer_intervals')}:3}}.",
            applies=f'{typed.name}<>""',
            steps=[typed],
        ),
        refusal(
            f"Design depth of {hours} h",
            depth,
            _design_depth(USED[index]),
            applies=f"AND({is_sound(index)},{numbers('out_design_depth')})",
        ),
    ]


CHECKS = [
    *(check for index, hours in enumerate(HOURS) for check in _checks_of(index, hours)),
    *longer_maxima.CHECKS,
    *only_if(
        "COUNT(out_nested_hours)>1",
        [
            Check(
                "Longer depths against shorter",
                f"OR({','.join(f'calc_falls_{hours}h' for hours in HOURS)})",
                "A depth that the storm nests is below that of a shorter duration, and is raised to it, so part of the "
                "storm is dry. Check the longer maxima, or fix the GEV's shape.",
                gravity=Gravity.ASSUMPTION,
            ),
            Check(
                "Storm by the longer maxima",
                f"OR(calc_is_pmp,AND(in_duration_h<24,calc_storm_h<{HOURS[0]}))",
                either(
                    "calc_is_pmp",
                    "Beyond {in_duration_h} h the PMP storm is an assumption: the PMP is scaled by the ratios of the "
                    "record's mean maxima, on the Design sheet.",
                    "The design storm's depth is an assumption: it is read between the record's {in_duration_h} h and "
                    "its maxima of 2 days or more.",
                ),
                gravity=Gravity.ASSUMPTION,
            ),
        ],
    ),
]
