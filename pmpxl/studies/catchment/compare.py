"""The first part of the PMP sheet: every estimate on one basis, and the one that is adopted."""

from typing import NamedTuple

from pmpxl.studies.catchment.pasting import watch
from pmpxl.studies.catchment.pmp import HELD
from pmpxl.studies.kit.by_duration import DURATION, HOURS, duration_column, falls, per_duration
from pmpxl.studies.kit.checks import Check, Gravity, Step, first_row, in_row
from pmpxl.studies.kit.entries import all_used, entry_table, rows_of
from pmpxl.studies.kit.formulas import attempt, count_where, either, for_each, provided, sentence, when, with_unit
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between, one_of
from pmpxl.studies.kit.study import StudyBook

HIGHEST, OWN = "Highest statistical", "Your own"
ESTIMATES = ("WMO", "Hershfield", "GEV", "Physical", "Published")  # the first columns of the comparison
CHOICES = (HIGHEST, *ESTIMATES)
NOT_REVIEWED = "Not yet reviewed"


class _Candidates(NamedTuple):
    """The depths, in the rows where a condition holds, whose greatest is compared. The column `counts` counts them."""

    heading: str
    counts: str
    depths: str
    condition: str


def _published(heading: str, counts: str, period: str) -> _Candidates:
    condition = f"(out_published_hours={HOURS})*(out_published_periods={period})"
    return _Candidates(heading, counts, "out_published_depths", condition)


_PUBLISHED_PMPS = _published("Published PMPs", "calc_published_pmp_counts", '"PMP"')
_PUBLISHED_DEPTHS = _published("Published design depths", "calc_published_depth_counts", "in_return_period")
_STORMS = _Candidates(
    "Storms within it", "calc_storm_counts", "out_storm_means_factored", f"(out_total_hours<={HOURS})"
)
_OWN_ROW = f"MATCH({HOURS},calc_adopted_hours,0)"


def _greatest(among: _Candidates) -> Array:
    highest = provided(f"@[{among.counts}]>0", f"MAX(IF({among.condition},{among.depths}))")
    return Array(per_duration(highest), each_row=True)


def _workings(page: Page, count: int) -> None:
    page.section("Steps of the comparison")
    columns = [duration_column()]
    for each in (_PUBLISHED_PMPS, _PUBLISHED_DEPTHS, _STORMS):
        columns.append(Column(each.heading, per_duration(count_where(each.condition, each.depths)), name=each.counts))
    own = when(f'@[calc_single_choices]="{OWN}"', f"N(INDEX(in_adopted_depths,{_OWN_ROW}))")
    columns.append(Column("Your own PMP", own, "depth", name="calc_own_pmps"))
    estimates = "COUNT(@[calc_wmo],@[calc_hershfield],@[calc_gev])"
    is_of_fewer = f'AND(@[calc_choices]="{HIGHEST}",ISNUMBER(@[out_pmps_adopted]),{estimates}<3)'
    page.table(
        [*columns, Column("The highest of fewer than three", when(is_of_fewer, "1"), name="calc_of_fewer")], count
    )


def _comparison(page: Page, count: int) -> None:
    page.section(with_unit("Over the catchment, for true durations"))
    rare = attempt("INDEX(out_catchment_depths,@#,MATCH(out_rare_period,calc_periods,0))")
    columns = [
        duration_column(),
        *(
            Column(f"PMP, {title}", per_duration(f"@[out_pmps_{title.lower()}]"), "depth", name=f"calc_{title.lower()}")
            for title in ESTIMATES[:4]
        ),
        Column("PMP, published", _greatest(_PUBLISHED_PMPS), "depth", name="out_pmps_published"),
        Column("Largest storm", _greatest(_STORMS), "depth", name="out_largest_storms"),
        Column(sentence("{in_return_period} years"), per_duration("@[out_design_depths]"), "depth"),
        Column(
            sentence("{in_return_period} years, published"),
            _greatest(_PUBLISHED_DEPTHS),
            "depth",
            name="out_design_published",
        ),
        Column(sentence("{out_rare_period} years"), per_duration(rare), "depth", name="out_rare_depths"),
    ]
    page.table(columns, count, name="table_comparison")
    page.book.define("calc_estimates", page.book.names["calc_wmo"]._replace(right=1 + len(ESTIMATES)))
    basis = (
        "Every value is over the catchment, with its interval factor. Beyond 24 h, WMO and GEV hold "
        "their Km of 24 h. Of several published values the highest is shown. n/a: there is none."
    )
    page.text(basis, name="doc_comparison")


def _own_choices(book: StudyBook, page: Page, count: int) -> None:
    page.section("Choices for single durations")
    page.text("Optional. They take the place of the Summary's choice, and a depth takes the place of any estimate.")
    columns = [
        Column("Duration (h)", style="input left", name="in_adopted_hours"),
        Column("Estimate", style="input hours", name="in_adopted_estimates", rule=one_of(CHOICES)),
        Column(with_unit("Or your own depth"), style="input depth", name="in_adopted_depths", rule=between(0, 30_000)),
    ]
    entry_table(book, page, columns, [], count, "table_own_choices")
    watch(book, "choices for single durations", book.names["table_own_choices"], below=1)
    page.row += 1
    read_durations(book, "in_adopted_hours", "calc_adopted_hours", "Durations of your choices of PMP")


def _adoption(page: Page, count: int) -> None:
    page.section("The adopted PMP")
    depth, estimate = f"INDEX(in_adopted_depths,{_OWN_ROW})", f"INDEX(in_adopted_estimates,{_OWN_ROW})"
    single = f'IFERROR(IF({depth}="",TRIM({estimate}),"{OWN}"),"")'
    choice = F(f'IF(@single<>"",@single,IF(TRIM(in_adopted_estimate)="","{HIGHEST}",TRIM(in_adopted_estimate)))')
    names = "{" + ",".join(f'"{each}"' for each in ESTIMATES) + "}"
    highest = attempt(f"INDEX({names},1,MATCH(@[out_pmps_statistical]+0,@[calc_wmo]:@[calc_gev],0))")
    own = provided("@[calc_own_pmps]>0", "@[calc_own_pmps]")
    listed = attempt(f"INDEX(calc_estimates,@#,MATCH(@estimate,{names},0))")
    adopted = f'IF(@single="{OWN}",{own},{listed})'
    is_held = f'AND(@[out_km_bases]="{HELD}",OR(@estimate="WMO",@estimate="GEV"))'
    columns = [
        duration_column(),
        Column("Choice", per_duration(choice), "right", "choice", "calc_choices", span=2),
        Column("Estimate", per_duration(f'IF(@choice="{HIGHEST}",{highest},@choice)'), "right", "estimate"),
        Column(with_unit("PMP"), per_duration(adopted), "key depth", "depth", "out_pmps_adopted"),
        Column("Over the largest storm", _over("out_largest_storms"), "ratio", name="out_over_storms"),
        Column("Over the rare depth", _over("out_rare_depths"), "ratio", name="out_over_rare"),
        Column(
            "Basis",
            per_duration(either(is_held, "{@estimate}, Km of 24 h", "{@estimate}")),
            "indent",
            name="out_adopted_bases",
            span=2,
        ),
        Column("Its own choice", per_duration(single), "right", "single", "calc_single_choices", aside=True),
        Column("Falls?", falls("depth"), "tally", name="calc_adopted_falls", aside=True),
    ]
    page.table(columns, count, name="table_adoption")


def _over(depths: str) -> F:
    return per_duration(provided(f"AND(ISNUMBER(@depth),N(@[{depths}])>0)", f"@depth/@[{depths}]"))


def _sentences(page: Page, count: int) -> None:
    page.section("The adopted depths in words")
    page.field(
        "A choice is made",
        F('COUNTA(in_adopted_estimate)+SUMPRODUCT(--(calc_single_choices<>""))>0'),
        name="calc_is_chosen",
    )
    page.field("And has its reason", F('AND(calc_is_chosen,TRIM(in_adoption_reason)<>"")'), name="calc_is_reviewed")
    depth = either("ISNUMBER(@[out_pmps_adopted])", "{@[out_pmps_adopted]:depth}", "n/a")
    said = f'{depth}&" in "&{DURATION}&" h"'
    later = F(f'IF({DURATION}="",@^words,@^words&"; "&{said})')
    so_far = [for_each(DURATION, said), *[later] * (count - 1)]
    words = page.table([Column("So far", so_far, "left", "words")], count)["words"]
    page.book.define("doc_adopted", words.row(count - 1))


def write(book: StudyBook, page: Page) -> None:
    count = rows_of(page, "out_durations_h")
    _comparison(page, count)
    _own_choices(book, page, count)
    _adoption(page, count)
    _workings(book.workings, count)
    _sentences(book.workings, count)


def _at(value: str, column: str) -> str:
    """Return the part of a sentence that names the first duration with that value."""
    return f"{{INDEX(out_durations_h,MATCH({value},{column},0))}} h"


_OF_FEWER = first_row("First duration that lacks an estimate", "calc_of_fewer_row", "1", "calc_of_fewer")
_ITS_HOURS = in_row("Its hours", "calc_of_fewer_h", "out_durations_h", _OF_FEWER)


def _without_the_refused(title: str) -> list[Step]:
    """Return the steps to a sentence that gives a lacking estimate from the gauges that it does not refuse."""
    key, row = title.lower(), _OF_FEWER.name
    those, pmps = f"(calc_gauge_hours={_ITS_HOURS.name})", f"out_gauge_pmps_{key}"
    weight = Step("Weight that has it", f"calc_{key}_weight", f"SUMPRODUCT({those}*ISNUMBER({pmps}),calc_weights)")
    mean = attempt(f"SUMPRODUCT(--{those},calc_gauge_factors,{pmps})/{weight.name}")
    point = Step("Their PMP at a point", f"calc_{key}_of_some", mean)
    factors = "*".join(
        f"INDEX({each},{row})" for each in ("calc_scales", "calc_duration_shares", "out_pmp_areal_factors")
    )
    depth = Step("Over the catchment", f"calc_{key}_over_area", for_each(row, attempt(f"{point.name}*{factors}")))
    said = either(
        f"ISNUMBER({depth.name})",
        f" {title} would give {{{depth.name}:depth}} without the gauges that it refuses.",
        f" {title} gives none.",
    )
    words = for_each(row, when(f"NOT(ISNUMBER(INDEX(out_pmps_{key},{row})))", said))
    return [weight, point, depth, Step("In words", f"calc_{key}_lacking", words)]


_SHOWN_ROW = Step("The duration that it quotes", "calc_review_row", "IFERROR(MATCH(24,out_durations_h,0),1)")
_THREE = ",".join(f"INDEX(calc_{key},{_SHOWN_ROW.name})" for key in ("wmo", "hershfield", "gev"))
_LOWEST = Step("Its lowest statistical estimate", "calc_review_lowest", f"MIN({_THREE})")
_HIGHEST = Step("Its highest", "calc_review_highest", f"MAX({_THREE})")
_RANGE = Step(
    "Their range",
    "calc_review_range",
    either(
        f"{_LOWEST.name}>0",
        f" For {{INDEX(out_durations_h,{_SHOWN_ROW.name})}} h the statistical estimates run from "
        f"{{{_LOWEST.name}:depth}} to {{{_HIGHEST.name}:depth}}.",
    ),
)
_NA = '"n/a"'
_ABOVE_RECORD = Step(
    "PMPs above the world record",
    "calc_above_record",
    "SUMPRODUCT(ISNUMBER(out_pmps_adopted)*ISNUMBER(out_world_records)*(out_pmps_adopted>out_world_records))",
)
CHECKS = [
    Check(
        "Adopted PMP",
        'COUNTIF(out_pmps_adopted,"n/a")>0',
        f"No PMP is adopted for {_at(_NA, 'out_pmps_adopted')}: the estimate chosen has no value there, or is not on "
        "its list. See the PMP sheet.",
    ),
    Check(
        "Estimates behind the highest",
        "COUNT(calc_of_fewer)>0",
        f"The PMP adopted for {{{_ITS_HOURS.name}}} h, {{INDEX(out_pmps_adopted,{_OF_FEWER.name}):depth}}, is the "
        "highest of fewer than three estimates, and may be too low.{calc_wmo_lacking}{calc_gev_lacking}",
        steps=[_OF_FEWER, _ITS_HOURS, *_without_the_refused("WMO"), *_without_the_refused("GEV")],
    ),
    Check(
        "Adopted PMP against duration",
        "SUM(calc_adopted_falls)>0",
        f"The adopted PMP falls with duration: that of {_at('1', 'calc_adopted_falls')} is below the one before it. "
        "Adopt another value. The design storm raises it to the shorter duration's.",
    ),
    Check(
        "Adopted PMP against the largest storm",
        "MIN(out_over_storms)<1",
        f"The adopted PMP of {_at('MIN(out_over_storms)', 'out_over_storms')} is below an observed storm: it is "
        "{MIN(out_over_storms):2} times the largest. Do not adopt it.",
        needs="COUNT(out_over_storms)>0",
    ),
    Check(
        "Adopted PMP against a rare design depth",
        "MIN(out_over_rare)<1",
        f"The adopted PMP of {_at('MIN(out_over_rare)', 'out_over_rare')} is below the {{out_rare_period}}-year design "
        "depth: it is {MIN(out_over_rare):2} times that.",
        needs="COUNT(out_over_rare)>0",
    ),
    Check(
        "Adopted PMP against the world record",
        f"{_ABOVE_RECORD.name}>0",
        "An adopted PMP exceeds the world record at a point for its duration. Check the unit and the inputs.",
        needs="COUNT(out_pmps_adopted)>0",
        steps=[_ABOVE_RECORD],
        gravity=Gravity.DATA,
    ),
    all_used(
        "Choices for single durations",
        'SUMPRODUCT(--((in_adopted_estimates<>"")+(in_adopted_depths<>"")>0))',
        'SUMPRODUCT(--(calc_single_choices<>""))',
        "Each needs one of the study's durations, once.",
    ),
    Check(
        "Review",
        "NOT(calc_is_reviewed)",
        f"{NOT_REVIEWED}: the PMP awaits an engineer's choice of estimate, and the reason for it, on the Summary."
        f"{{{_RANGE.name}}}",
        steps=[_SHOWN_ROW, _LOWEST, _HIGHEST, _RANGE],
        gravity=Gravity.ASSUMPTION,
    ),
]
