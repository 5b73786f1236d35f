"""The IDF sheet: one model across durations, its tables, and each duration's own fit beside it."""

from collections.abc import Sequence

from pmpxl.studies import storm
from pmpxl.studies.figures import FIGURES, IDF_CURVES
from pmpxl.studies.idf.data import FIRST_COLUMN, MOST_DURATIONS
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.formulas import UNIT, attempt, either, for_each, given, provided, sentence, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.kit.study import StudyBook

FIT = "IDF_FIT(in_duration_maxima,in_durations_h,in_distribution,calc_shape)"
SINGLE_FIT = f'DISTRIBUTION_FIT({FIRST_COLUMN},in_distribution,"L-moments",calc_shape)'
MODEL = "out_idf_location,out_idf_scale,out_idf_shape,out_idf_theta,out_idf_eta"
ROWS = 14
_PERIODS = (2, 5, 10, 25, 50, 100)
_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
assert len(_PERIODS) == IDF_CURVES


def within(hours: str) -> str:
    """The nearest duration that the model covers."""
    return f"MIN(calc_longest_h,MAX(calc_shortest_h,{hours}))"


def depth(hours: str, nearest: str, period: str) -> str:
    """By the model, and outside its durations by scaling from the nearest of them."""
    return f"SCALE_DURATION(IDF_DEPTH({nearest},{period},{MODEL}),{nearest},{hours},in_exponent,{storm.RATIOS})"


def interval(hours: str) -> F:
    return F(f'IF(in_step_h="",1,{attempt(f"FIXED_INTERVAL_FACTOR(MAX(1,{hours}/in_step_h))")})')


DESIGN_DEPTH = depth("in_duration_h", "calc_nearest_h", "in_return_period")


def _record(page: Page) -> None:
    page.section("The record")
    page.field("Years", F(f"COUNT({FIRST_COLUMN})"), "count", "out_years")
    page.field("Durations", F("COUNT(in_durations_h)"), "count", "calc_durations")
    page.field("Shortest", F("MIN(in_durations_h)"), "hours", "calc_shortest_h", unit="hours")
    page.field("Longest", F("MAX(in_durations_h)"), "hours", "calc_longest_h", unit="hours")
    page.field("Nearest to the summary's", F(within("in_duration_h")), "hours", "calc_nearest_h", unit="hours")


def _parameters(page: Page) -> None:
    page.section("The model: intensity = a(T) / (duration + theta) ^ eta, with a(T) a GEV quantile")
    inputs.shape_held(page)
    # One duration alone has no curve: its own fit stands in, as a model whose depth is the same at every duration.
    alone = [*(f"INDEX({SINGLE_FIT},1,{place})" for place in (1, 2, 3)), "0", "1"]
    labels = {
        "location": "Location of a",
        "scale": "Scale of a",
        "shape": "Shape of a",
        "theta": "Theta (hours)",
        "eta": "Eta",
    }
    for index, (key, label) in enumerate(labels.items()):
        parameter = attempt(f"IF(calc_durations=1,{alone[index]},INDEX({FIT},1,{index + 1}))")
        page.field(label, parameter, "factor", f"out_idf_{key}")


def _for_the_storm(page: Page) -> None:
    page.section("For the design storm")
    page.field("Nearest recorded duration", F(within("calc_storm_h")), "hours", "calc_storm_nearest_h", unit="hours")
    found = attempt(depth("calc_storm_h", "calc_storm_nearest_h", "in_return_period"))
    page.field("Depth for its duration", found, "depth", "calc_storm_model_depth", unit=UNIT)


def _period(page: Page, index: int) -> str:
    return str(page.book.names["in_return_periods"].column(index)).rpartition("!")[2]


def _by_period(page: Page, contents: Sequence[F | Array | tuple[()]], name: str) -> list[Column]:
    return [
        Column(sentence(f"{{{_period(page, index)}}} years"), content, "depth", f"t{index}", f"calc_{name}_{index}")
        for index, content in enumerate(contents)
    ]


def _return_periods(page: Page) -> None:
    page.row += 1
    page.put(page.row, 1, "Return periods (years)", "ruled")
    for index, period in enumerate(_PERIODS):
        page.validate(page.put(page.row, index + 2, period, "input count"), inputs.PERIODS)
    page.book.define("in_return_periods", page.area(page.row, 2, 1, IDF_CURVES))
    page.row += 1


def _depths(page: Page, longest_h: float) -> None:
    page.section(with_unit("Depth, before any factor"))
    minutes = [*_MINUTES, *(each for each in (2880, 4320) if each <= longest_h * 60)]
    depths = [
        for_each("@minutes", attempt(f"@factor*IDF_DEPTH(@nearest,{_period(page, index)},{MODEL})"))
        for index in range(IDF_CURVES)
    ]
    basis = when("ISNUMBER(@t0)", either("ABS(@minutes/60-@nearest)>0.001", "Assumed", "Fitted"))
    nearest = when("AND(calc_has_data,ISNUMBER(@minutes))", within("@minutes/60"))
    factor = for_each("@nearest", attempt(f"SCALE_DURATION(1,@nearest,@minutes/60,in_exponent,{storm.RATIOS})"))
    columns = [
        Column("Duration (minutes)", minutes, "input count left", "minutes", "in_table_minutes", between(1, 43_200)),
        *_by_period(page, depths, "depths"),
        Column("Basis", basis, "note indent", name="out_idf_basis"),
        Column("Nearest recorded (h)", nearest, "hours", key="nearest", name="calc_table_nearest", aside=True),
        Column("Scaled from it by", factor, "factor", key="factor", name="calc_table_factors", aside=True),
    ]
    first = page.table(columns, ROWS, name="table_idf_depths")["t0"]
    page.book.define("out_idf_depths", first._replace(right=IDF_CURVES + 1))


def _intensities(page: Page) -> None:
    page.section(sentence("Intensity ({calc_unit} per hour)"))
    depths = [f"@[calc_depths_{index}]" for index in range(IDF_CURVES)]
    columns = [
        Column(
            "Duration (minutes)", for_each("@[in_table_minutes]", "@[in_table_minutes]"), "count left", key="minutes"
        ),
        *_by_period(page, [given(each, then=f"{each}*60/@minutes") for each in depths], "intensities"),
    ]
    first = page.table(columns, ROWS, name="table_idf_intensities")["t0"]
    page.book.define("out_idf_intensities", first._replace(right=IDF_CURVES + 1))


def _own_fits(page: Page) -> None:
    page.section(with_unit("Each duration fitted alone"), new_page=True)
    record, heading = "INDEX(in_duration_maxima,0,@#)", "INDEX(in_durations_h,1,@#)"

    def alone(period: str) -> F:
        return for_each("@hours", attempt(f'DESIGN_RAINFALL({record},{period},in_distribution,"L-moments",calc_shape)'))

    depths = "calc_own_fits"
    crossings = f"SUMPRODUCT((@@hours<@hours)*ISNUMBER({depths})*({depths}>INDEX({depths},@#,0)))"
    model = for_each("@hours", attempt(f"IDF_DEPTH(@hours,in_return_period,{MODEL})"))
    columns = [
        Column("Duration (minutes)", given("@hours", then="ROUND(60*@hours,1)"), "count left", name="out_own_minutes"),
        *_by_period(
            page, [Array(alone("in_return_periods"), IDF_CURVES, each_row=True), *[()] * (IDF_CURVES - 1)], "own"
        ),
        Column("At the design period", alone("in_return_period"), "key depth", key="own", name="out_own_depths"),
        Column("The model there", model, "key depth", key="model", name="out_model_depths"),
        Column(
            "Model / alone",
            given("@own", then=provided("ISNUMBER(@model)", "@model/@own")),
            "ratio",
            name="out_model_ratios",
        ),
        Column(
            "Crosses?",
            when("COUNT(@t0,@own)=2", either(f"{crossings}>0", "crosses")),
            "warning indent",
            name="out_crossings",
        ),
        Column("Largest observed", given("@own", then=f"MAX({record})"), "depth", name="out_own_largests"),
        Column(
            "Hours",
            when("@#<=COLUMNS(in_durations_h)", for_each(heading, heading)),
            "hours",
            "hours",
            "calc_own_h",
            aside=True,
        ),
    ]
    cells = page.table(columns, MOST_DURATIONS, name="table_own_fits", open_ended=True)
    page.book.define(depths, cells["t0"]._replace(right=cells["own"].right))
    page.text("A duration's own fit crosses when it gives less than a shorter duration's, which rain cannot do.")


def write(book: StudyBook, longest_h: float) -> None:
    page = book.page("IDF", [24] + [9.5] * 12)
    subtitle = "Koutsoyiannis (1999), eq. 12. Depth never falls as duration or return period grows."
    page.title("Intensity, duration and frequency", subtitle)
    _record(page)
    _parameters(page)
    _for_the_storm(page)
    _return_periods(page)
    _depths(page, longest_h)
    _intensities(page)
    _own_fits(page)
    book.chart(page, FIGURES["figure_idf_fits"], 20)
