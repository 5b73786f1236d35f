"""The Depth-area sheet: each storm's curves and their envelope; and the Isohyets and Gauges sheets behind it."""

from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.charts import OFF_THE_CHART, curve_columns
from pmpxl.studies.kit.checks import stray_entries
from pmpxl.studies.kit.formulas import attempt, either, for_each, sentence, when, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, Content, F, between
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.physical import area_checks
from pmpxl.studies.physical.area_checks import KINDS
from pmpxl.studies.physical.figures import ENVELOPE_CURVES, FIGURES
from pmpxl.studies.physical.inputs import Evidence, Rows
from pmpxl.xlsx.addresses import Area

_AREAS = (10, 25, 100, 250, 500, 1000, 2500, 5000)
_WIDTH = len(_AREAS) + 1  # the basin's area comes first
_CURVES = 12
_HOURS = "@[calc_curve_hours]"
_CHARTED_AREAS = (10, 25, 50, 100, 200, 300, 500, 750, 1000)  # to the end of WMO's curves


def _hours(typed: str) -> F:
    """Return the hours in a cell that holds a number, or a duration as people type it: "72 h" or "3 days"."""
    worded = f'IFERROR(VALUE({typed}&"E0"),IFERROR(DURATION_HOURS({typed}),"n/a"))'
    return for_each(typed, f"IF(ISNUMBER({typed}),{typed},{worded})")


def _entries(book: StudyBook, page: Page, kind: str, headings: dict[str, Content], rows: Rows, room: int) -> None:
    book.optional(page, f"COUNTA(in_{kind}_storms)>0")
    styles = {"storms": "entry text", "depths": "entry depth"}
    headings = {"storms": "Storm", "hours": "Duration (h)", **headings}
    columns = [
        Column(heading, [row[index] for row in rows], styles.get(key, "entry number"), key, f"in_{kind}_{key}")
        for index, (key, heading) in enumerate(headings.items())
    ]
    columns.append(Column("Hours, as read", _hours("@hours"), "aside right", name=f"calc_{kind}_h", aside=True))
    page.keep_headings(frozen=True)
    used = max(len(rows), book.entered.rows(f"in_{kind}_"))
    page.table(columns, max(room, used + 20), name=f"table_{kind}s", open_ended=True)
    page.shade_entries(book.names[f"table_{kind}s"], f"COUNTA(in_{kind}_storms)")
    book.checks.append(stray_entries(page, f"in_{kind}_depths", below=500))


def _inputs(book: StudyBook, evidence: Evidence) -> None:
    page = book.page("Isohyets", [28, 14, 18, 14, 14])
    page.title("Isohyets", "Optional. The whole area inside each isohyet; an area of 0 marks the storm's peak.")
    _entries(
        book, page, "isohyet", {"areas": "Area inside (km2)", "depths": with_unit("Isohyet")}, evidence.isohyets, 200
    )
    page = book.page("Gauges", [28, 14, 14, 14, 14, 14])
    page.title("Storm depths at gauges", "Optional. Used for a storm and duration that has no isohyets.")
    headings: dict[str, Content] = {"latitudes": "Latitude", "longitudes": "Longitude", "depths": with_unit("Depth")}
    _entries(book, page, "gauge", headings, evidence.gauges, 400)


def _is_of_this_curve(kind: str) -> str:
    """Return the array condition that picks the entries of this row's storm and duration.

    It does not use COUNTIFS, which would take a storm's name for a date or a pattern. The typed hours count too, since
    an inserted row has no formula to read them.
    """
    return f"(in_{kind}_storms=@[in_curve_storms])*((in_{kind}_hours={_HOURS})+(calc_{kind}_h={_HOURS})>0)"


def _count(kind: str) -> F:
    """Return the formula for how many entries of a kind this row's curve has."""
    return F(f"IF(ISNUMBER({_HOURS}),SUMPRODUCT({_is_of_this_curve(kind)}),0)")


def _by_area(page: Page, contents: list[F | Array | tuple[()]], style: str, prefix: str) -> list[Column]:
    areas = page.book.names["calc_areas"]
    headings = ["The basin", *(sentence(f"{{{areas.column(index).cells}}} km2") for index in range(1, _WIDTH))]
    return [
        Column(heading, content, style, name=f"calc_{prefix}_{index}")
        for index, (heading, content) in enumerate(zip(headings, contents, strict=True))
    ]


def _observed(page: Page, kind: str, curve: str, count: int) -> None:
    """Write the observed curves of one kind. The call `curve` has {} for the depths of one storm and duration."""
    page.section(f"As observed, from the {kind.title()}s sheet")
    used = f"@[calc_{kind}_counts]>0"
    depths = Array(
        when(used, attempt(curve.format(when(_is_of_this_curve(kind), f"in_{kind}_depths")))), _WIDTH, each_row=True
    )
    columns = [
        Column("Storm", when(used, "@[in_curve_storms]"), "left"),
        Column("Duration (h)", when(used, _HOURS), span=2),
        *_by_area(page, [depths, *[()] * len(_AREAS)], "depth", kind),
    ]
    page.table(columns, count, open_ended=True)


def _maximised(page: Page, pairs: Rows, count: int) -> None:
    page.section("Each storm's curve, maximised")
    row = "MATCH(@storm,out_storms,0)"
    factor = for_each("@storm", f'IFERROR(INDEX(out_maximised,{row})/INDEX(out_storm_depths,{row}),"no such storm")')
    source = for_each("@storm", either("@[calc_isohyet_counts]>0", "Isohyets", "Gauges"))
    observed = [f'IF(@source="Isohyets",@[calc_isohyet_{index}],@[calc_gauge_{index}])' for index in range(_WIDTH)]
    columns = [
        Column("Storm, as on the Storms sheet", [pair[0] for pair in pairs], "input text", "storm", "in_curve_storms"),
        Column("Duration (h)", [pair[1] for pair in pairs], "input number", name="in_curve_hours"),
        Column("Its whole factor", factor, "ratio", key="factor", name="out_curve_factors"),
        *_by_area(page, [for_each("@storm", attempt(f"@factor*{each}")) for each in observed], "depth", "curve"),
        Column("From", source, key="source", name="calc_curve_sources", aside=True),
        Column("Hours, as read", _hours("@[in_curve_hours]"), name="calc_curve_hours", aside=True),
        *(Column(f"Its {kind}s", _count(kind), "tally", name=f"calc_{kind}_counts", aside=True) for kind in KINDS),
    ]
    page.table(columns, count, name="table_curves")
    page.book.define("out_curve_basin_depths", page.book.names["calc_curve_0"])


def _envelope(page: Page, other_hours: list[float], entered: int) -> None:
    page.section("The envelope: the greatest depth of any storm within each duration")
    durations: list[Content] = [F("in_duration_h"), *other_hours]
    count = max(ENVELOPE_CURVES, len(durations), 1 + entered)
    greatest: list[F | Array | tuple[()]] = []
    for depths in (f"calc_curve_{index}" for index in range(_WIDTH)):
        has_curve = f"SUM(ISNUMBER({depths})*(calc_curve_hours=@read))>0"
        greatest.append(
            Array(when(has_curve, f"MAX(IF(ISNUMBER({depths})*(calc_curve_hours<=@read),{depths},0))"), each_row=True)
        )
    styles = ["left"] + ["input left"] * (count - 1)
    columns = [
        Column("Duration (h)", durations, styles, key="hours"),
        Column(None, (), "left", span=2),
        *_by_area(page, greatest, "key depth", "envelope"),
        Column("Hours, as read", _hours("@hours"), key="read", name="plot_envelope_hours", aside=True),
    ]
    hours = page.table(columns, count, name="table_envelope")["hours"]
    basin = page.book.names["calc_envelope_0"]
    page.book.define("in_envelope_hours", hours._replace(top=hours.top + 1))
    page.book.define("calc_basin_envelopes", basin)
    page.book.define("out_basin_envelope", basin.row(0))
    page.book.define("out_envelope", basin._replace(left=basin.left + 1, right=basin.left + len(_AREAS)))


def _areas(page: Page) -> Area:
    page.put(page.row, 1, "Areas (km2): the basin's, then the curves'", "ruled", 3)
    page.put(page.row, 4, F('IF(in_area_km2="",0,in_area_km2)'), "ruled count")
    for index, area in enumerate(_AREAS):
        page.validate(page.put(page.row, 5 + index, area, "input count"), between(0, 1e6))
    page.row += 1
    return page.area(page.row - 1, 4, 1, _WIDTH)


def _points(workings: Page) -> None:
    """Write the envelope's points, and find the storms that need a curve.

    A curve stops at the last area that its storms cover.
    """
    workings.section("The depth-area curves")
    columns = []
    for number in range(1, ENVELOPE_CURVES + 1):
        reach = f"COUNT(INDEX(out_envelope,{number},0))"
        label = either(
            f"{reach}=0", "No envelope", f"{{ROUND(INDEX(plot_envelope_hours,{number}),2)}} h ({{calc_unit}})"
        )
        workings.field("Legend", label, name=f"plot_area_{number}")
        x = F(f"IF({reach}=0,{OFF_THE_CHART},INDEX(in_curve_areas,1,MIN(@#,{reach})))")
        y = F(f"IF({reach}=0,0,INDEX(out_envelope,{number},MIN(@#,{reach})))")
        columns += [Column("x", x, name=f"plot_area_x{number}"), Column("y", y, name=f"plot_area_y{number}")]
    workings.table(columns, len(_AREAS))
    curves = "SUMPRODUCT((in_curve_storms=@[out_storms])*(calc_curve_hours=in_duration_h))"
    could_control = "AND(COUNT(@[out_maximised],out_basin_envelope)=2,@[out_maximised]>out_basin_envelope)"
    unmapped = Column("Storms that need a curve", F(f"IF({could_control},IF({curves}=0,1,0),0)"), name="calc_unmapped")
    workings.table([unmapped], workings.book.names["in_storms"].shape[0])


def _by_areal_factors(workings: Page) -> None:
    """Write the curve that the study uses while no storm is mapped. It stops where WMO's curves do."""
    workings.section("The controlling storm, maximised, times WMO's areal factors")
    workings.field("Legend", with_unit("Controlling storm x WMO's areal factors"), name="plot_reduced")
    depths = Array(attempt("out_pmp_physical*AREAL_REDUCTION(@@area,in_duration_h)"))
    columns = [
        Column("Area (km2)", _CHARTED_AREAS, key="area"),
        Column("Depth", depths, key="reduced"),
        *curve_columns("reduced", "@@area", "@@reduced", (OFF_THE_CHART, 0)),
    ]
    workings.table(columns, len(_CHARTED_AREAS))


def write(book: StudyBook, evidence: Evidence) -> None:
    page = book.page("Depth-area", [28] + [10] * 15, landscape=True)
    subtitle = sentence("Mean depths ({calc_unit}) over the wettest area, before the interval factor.")
    page.title("Depth-area-duration curves", subtitle)
    book.optional(page, "COUNTA(in_curve_storms)>0")
    book.define("calc_areas", areas := _areas(page))
    book.define("in_curve_areas", areas._replace(left=areas.left + 1))
    pairs: Rows = list(dict.fromkeys(row[:2] for row in evidence.isohyets + evidence.gauges))
    count = max(_CURVES, len(pairs) + 2, book.entered.rows("in_curve_storms", "in_curve_hours") + 2)
    _maximised(page, pairs, count)
    other_hours = {hours for _, hours in pairs if isinstance(hours, float)} - {evidence.record.duration_h or 24}
    _envelope(page, sorted(other_hours), book.entered.rows("in_envelope_hours"))
    lacking = "The envelopes: none until a storm is entered on the Isohyets or Gauges sheet"
    page.section(either("COUNT(out_envelope)=0", lacking, "The envelopes"), new_page=True)
    page.text(
        "The dashed line is not a mapped storm. It is the controlling storm, maximised, times WMO's areal factors, "
        "which come from the western United States. With no envelope, those factors give the basin's PMP, unless you "
        "override them."
    )
    book.chart(page, FIGURES["figure_depth_area"], 22)
    _observed(page, "isohyet", "DEPTH_AREA({},in_isohyet_areas,calc_areas)", count)
    by_gauges = call(
        "DEPTH_AREA_GAUGES", "in_gauge_latitudes", "in_gauge_longitudes", depths="{}", area_km2="calc_areas"
    )
    _observed(page, "gauge", by_gauges, count)
    _inputs(book, evidence)
    _points(book.workings)
    _by_areal_factors(book.workings)
    book.checks += area_checks.write(book.workings, count)
