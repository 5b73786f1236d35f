"""The IDF sheet's tables by duration and return period. They are read from the table of durations, as the storm is."""

from collections.abc import Callable

from pmpxl.studies.idf.figures import IDF_CURVES
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.formulas import attempt, for_each, given, provided, sentence, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.sheets.gauge.pmp import confidence_in_percent
from pmpxl.studies.sheets.storm.basis import ASSUMED, OWN, in_minutes

ROWS = 14
# The arguments that choose the fit of one duration alone.
FITTED_ALONE = {"distribution": "in_distribution", "method": text("L-moments"), "shape": "calc_shape"}
_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
_ROW, _SOURCE = "@[calc_table_rows]", "@[out_idf_sources]"
_TYPED = "@[in_table_minutes]"


def _from_grid(column: str) -> str:
    return f"INDEX(calc_grid_{column},{_ROW})"


def _in_each_row(formula: str) -> F:
    return for_each(_ROW, attempt(formula))


def _by_period(name: str, content: Callable[[int], F], unit: str = "") -> list[Column]:
    headings = (sentence(f"{{INDEX(in_return_periods,1,{index + 1})}} years{unit}") for index in range(IDF_CURVES))
    return [
        Column(heading, content(index), "depth", name=f"calc_{name}_{index}") for index, heading in enumerate(headings)
    ]


def _table(page: Page, name: str, columns: list[Column]) -> None:
    """Write the table table_idf_NAME, and name its columns for the return periods out_idf_NAME."""
    page.table(columns, ROWS, name=f"table_idf_{name}")
    page.book.define(f"out_idf_{name}", page.book.names[f"table_idf_{name}"]._replace(left=2, right=IDF_CURVES + 1))


def _duration() -> Column:
    return Column("Duration (minutes)", for_each(_TYPED, _TYPED), "count left")


def _source() -> Column:
    return Column("Source", F(_SOURCE), "hours indent", span=2)


def _per_hour(depths: str) -> Callable[[int], F]:
    return lambda index: given(f"@[calc_{depths}_{index}]", then=f"@[calc_{depths}_{index}]*60/{_TYPED}")


def _with_every_factor(page: Page, longest_h: float) -> None:
    page.section("Depth, with every factor")
    page.text("For true durations, over the catchment, and with any warming. These are the design storm's bursts.")
    minutes = [*_MINUTES, *(each for each in (2880, 4320) if each <= longest_h * 60)]

    def factored(index: int) -> F:
        return _in_each_row(f"{_from_grid(f'points_{index + 1}')}*@areal*@uplift")

    columns = [
        Column("Duration (minutes)", minutes, "input count left", name="in_table_minutes", rule=between(1, 43_200)),
        *_by_period("factored", factored, " ({calc_unit})"),
        Column("Source", _in_each_row(_from_grid("sources")), "hours indent", name="out_idf_sources", span=2),
        Column(
            "Interval factor", _in_each_row(_from_grid("intervals")), "factor", name="calc_table_intervals", aside=True
        ),
        Column("Areal factor", _in_each_row(_from_grid("areals")), "factor", "areal", aside=True),
        Column("Climate factor", _in_each_row(_from_grid("uplifts")), "factor", "uplift", aside=True),
    ]
    _table(page, "design_depths", columns)
    page.section("Intensity, with every factor")
    intensities = _by_period("factored_intensities", _per_hour("factored"), " ({calc_unit}/h)")
    _table(page, "design_intensities", [_duration(), *intensities, _source()])


def _limits(page: Page) -> None:
    for side in ("lower", "upper"):

        def limit(index: int, side: str = side) -> F:
            alone = f"INDEX(calc_own_{index},@[calc_table_columns])"
            return _in_each_row(f"@[calc_factored_{index}]*@[calc_{side}_alone_{index}]/{alone}")

        page.section(sentence(f"{side.title()} {{calc_confidence_words}} limit of the depth"), new_page=side == "lower")
        _table(page, f"{side}s", [_duration(), *_by_period(f"{side}s", limit, " ({calc_unit})"), _source()])
    page.text(
        "The limits are in proportion to those of one recorded duration fitted alone: the same, or else the nearest "
        "shorter, or the shortest. They take a fixed shape, every factor and any ratio between durations as known, so "
        "an assumed depth is far less sure than they say. Given depths have none.",
        name="doc_idf_limits",
    )


def _before_any_factor(page: Page) -> None:
    page.section(with_unit("Depth at the gauge, before any factor"), new_page=True)

    def as_read(index: int) -> F:
        return _in_each_row(f"{_from_grid(f'points_{index + 1}')}/@[calc_table_intervals]")

    basis = when("ISNUMBER(@[calc_depths_0])", f'IF({_SOURCE}="{OWN}","Fitted",{_SOURCE})')
    columns = [
        _duration(),
        *_by_period("depths", as_read),
        Column("Basis", basis, "hours indent", name="out_idf_basis", span=2),
        Column("Unit", for_each(_ROW, "calc_unit"), "right"),
    ]
    _table(page, "depths", columns)
    page.section(sentence("Intensity at the gauge, before any factor ({calc_unit} per hour)"))
    columns = [
        _duration(),
        *_by_period("intensities", _per_hour("depths")),
        Column("Basis", F("@[out_idf_basis]"), "hours indent", span=2),
        Column("Unit", for_each(_ROW, 'calc_unit&"/h"'), "right"),
    ]
    _table(page, "intensities", columns)


def limits_alone(column: str, period: str) -> str:
    """Return the call that gives the confidence limits of one column of the Data sheet, fitted alone."""
    record = f"INDEX(calc_maxima,0,{column})"
    return call("DESIGN_INTERVAL", record, period, confidence="in_confidence", **FITTED_ALONE)


def _workings(page: Page) -> None:
    page.section("The rows of the IDF tables")
    share = sentence(f"{{{confidence_in_percent('in_confidence')}}}%")
    page.field("The confidence", share, name="calc_confidence_words")
    ends = ",".join(f'INDEX(calc_grid_kinds,{_from_grid(side)})="given"' for side in ("befores", "afters"))
    recorded = "SMALL(calc_own_h,MAX(1,SUMPRODUCT(ISNUMBER(calc_own_h)*(calc_own_h<=1.01*@hours))))"
    column = 'IF(@is_given,"n/a",MATCH(@recorded,calc_own_h,0))'
    columns = [
        Column(
            "Hours", when(f"AND(calc_has_data,N({_TYPED})>0)", f"{_TYPED}/60"), "hours", "hours", "calc_table_hours"
        ),
        Column("Minutes", in_minutes("@hours"), "hours", "minutes", "calc_table_keys"),
        Column("Row", for_each("@minutes", attempt("MATCH(@minutes,calc_grid_minutes,0)")), name="calc_table_rows"),
        Column("Minutes, unless assumed", _sound(), "hours", name="calc_table_sound"),
        Column("It rests on a given depth", _in_each_row(f"OR({ends})"), key="is_given"),
        Column("Recorded hours for its limits", _in_each_row(recorded), "hours", "recorded"),
        Column("Column for its limits", _in_each_row(column), key="column", name="calc_table_columns"),
    ]
    for index in range(IDF_CURVES):
        found = attempt(limits_alone("@column", f"INDEX(calc_periods,1,{index + 1})"))
        limits = Array(for_each("@column", provided("ISNUMBER(@column)", found)), 2, each_row=True)
        columns += [
            Column("Lower, fitted alone", limits, "depth", name=f"calc_lower_alone_{index}"),
            Column("Upper", style="depth", name=f"calc_upper_alone_{index}"),
        ]
    page.table(columns, ROWS, open_ended=True)


def _sound() -> F:
    return when(f'AND(ISNUMBER(@[calc_factored_0]),{_SOURCE}<>"{ASSUMED}")', _TYPED)


def write(page: Page, workings: Page, longest_h: float) -> None:
    _with_every_factor(page, longest_h)
    _limits(page)
    _before_any_factor(page)
    _workings(workings)
