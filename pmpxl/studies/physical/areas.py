"""The Depth-area sheet: each storm's curves, their envelope, and the basin's PMP; and the Isohyets sheet under it."""

from pmpxl.studies.figures import ENVELOPE_CURVES, FIGURES
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.charts import OFF_THE_CHART
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between
from pmpxl.studies.physical.inputs import Evidence, Rows
from pmpxl.xlsx.addresses import Area

_AREAS = (10, 25, 100, 250, 500, 1000, 2500, 5000)
_CURVES = 12
# Not COUNTIFS, which would take a storm's name for a date or a pattern.
_HAS_ISOHYETS = "SUMPRODUCT((in_isohyet_storms=@storm)*(in_isohyet_hours=@hours))>0"


def _table(page: Page, prefix: str, headings: dict[str, Content], rows: Rows, room: int) -> None:
    columns = [
        Column(
            heading, [row[index] for row in rows], "entry number" if index else "entry text", name=f"in_{prefix}_{name}"
        )
        for index, (name, heading) in enumerate(headings.items())
    ]
    page.table(columns, max(room, len(rows) + 20), name=f"table_{prefix}s", open_ended=True)
    page.shade_entries(page.book.names[f"table_{prefix}s"], f"COUNTA(in_{prefix}_storms)")


def _inputs(book: Book, evidence: Evidence) -> None:
    common: dict[str, Content] = {"storms": "Storm", "hours": "Duration (h)"}
    page = book.page("Isohyets", [28, 14, 18, 14, 14])
    page.title("Isohyets", "Optional. The whole area inside each isohyet; an area of 0 marks the storm's peak.")
    _table(
        page,
        "isohyet",
        common | {"areas": "Area inside (km2)", "depths": frame.with_unit("Isohyet")},
        evidence.isohyets,
        200,
    )
    page = book.page("Gauges", [28, 14, 14, 14, 14])
    page.title("Storm depths at gauges", "Optional. Used for a storm and duration that has no isohyets.")
    headings: dict[str, Content] = common | {
        "latitudes": "Latitude",
        "longitudes": "Longitude",
        "depths": frame.with_unit("Depth"),
    }
    _table(page, "gauge", headings, evidence.gauges, 400)


# Kind of source: its function, and the arguments around one storm's depths.
_SOURCES = {
    "isohyet": "DEPTH_AREA({},in_isohyet_areas,",
    "gauge": "DEPTH_AREA_GAUGES(in_gauge_latitudes,in_gauge_longitudes,{},",
}


def _depths(storm: Area, hours: Area, areas: Area, kind: str) -> str:
    own = f'IF((in_{kind}_storms={storm})*(in_{kind}_hours={hours}),in_{kind}_depths,"")'
    return f"{_SOURCES[kind].format(own)}{areas})"


def _curves(page: Page, pairs: Rows, areas: Area) -> dict[str, Area]:
    """A row for each storm and duration. Each kind of source has an array of its own, to keep the formulas short."""
    count, top = max(_CURVES, len(pairs) + 2), page.row + 1
    cells: list[list[Content]] = [[] for _ in range(areas.shape[1])]
    for row in range(top, top + count):
        storm, hours = page.area(row, 1), page.area(row, 2)
        isohyets, gauges = (
            page.book.array(f'IF({storm}="","",IFERROR({_depths(storm, hours, areas, kind)},""))', 1, len(cells))
            for kind in _SOURCES
        )
        for index, column in enumerate(cells):
            source = f"IF({_HAS_ISOHYETS},{isohyets.column(index)},{gauges.column(index)})"
            column.append(F(f'IF(@storm="","",IFERROR(@factor*{source},""))'))
    position = "MATCH(@storm,out_storms,0)"
    factor = F(
        f'IF(@storm="","",IFERROR(INDEX(out_maximised,{position})/INDEX(out_storm_depths,{position}),"no such storm"))'
    )
    return page.table(
        [
            Column(
                "Storm, as on the Storms sheet", [pair[0] for pair in pairs], "input text", "storm", "in_curve_storms"
            ),
            Column("Duration (h)", [pair[1] for pair in pairs], "input number", "hours", "in_curve_hours"),
            Column("Its whole factor", factor, "ratio", "factor", "out_curve_factors"),
            *(Column(_heading(areas, index), column, "depth", f"a{index}") for index, column in enumerate(cells)),
        ],
        count,
        name="table_curves",
    )


def _heading(areas: Area, index: int) -> Content:
    return F(f'{areas.column(index)}&" km2"') if index else "The basin"


def write(book: Book, evidence: Evidence) -> None:
    page = book.page("Depth-area", [28] + [10] * 11, landscape=True)
    page.title(
        "Depth-area-duration curves",
        F('"Mean depths ("&calc_unit&") over the wettest area, maximised, before the interval factor."'),
    )
    page.put(page.row, 1, "Areas (km2): the basin's, then the curves'", "ruled", 3)
    page.put(page.row, 4, F("in_area_km2+0"), "ruled count")
    for index, area in enumerate(_AREAS):
        page.validate(page.put(page.row, 5 + index, area, "input count"), between(0, 1e6))
    areas = page.area(page.row, 4, 1, len(_AREAS) + 1)
    book.define("in_curve_areas", areas._replace(left=5))
    page.row += 1
    page.section("Each storm, from the Isohyets or Gauges sheet")
    pairs: Rows = list(dict.fromkeys(row[:2] for row in evidence.isohyets + evidence.gauges))
    curves = _curves(page, pairs, areas)
    book.define("out_curve_basin_depths", curves["a0"])

    page.section("The envelope: the greatest depth of any storm within each duration")
    others = sorted({pair[1] for pair in pairs if isinstance(pair[1], float)} - {evidence.record.duration_h or 24})
    durations: list[Content] = [F("in_duration_h"), *others]
    count, top = max(ENVELOPE_CURVES, len(durations)), page.row + 1
    columns = [
        Column("Duration (h)", durations, ["left"] + ["input left"] * (count - 1), name="plot_envelope_hours", span=3)
    ]
    for index in range(areas.shape[1]):
        depths, cells = curves[f"a{index}"], []
        for hours in (page.area(row, 1) for row in range(top, top + count)):
            greatest = book.array(f"MAX(IF(ISNUMBER({depths})*(in_curve_hours<={hours}),{depths},0))", 1, 1)
            cells.append(F(f'IF(COUNTIFS(in_curve_hours,{hours},{depths},">0")=0,"",{greatest})'))
        columns.append(Column(_heading(areas, index), cells, "key depth", f"a{index}"))
    envelope = page.table(columns, count, name="table_envelope")
    book.define("out_basin_envelope", envelope["a0"].row(0))
    book.define("in_envelope_hours", book.names["plot_envelope_hours"]._replace(top=top + 1))
    book.define("calc_basin_envelopes", envelope["a0"])
    book.define("out_envelope", envelope["a1"]._replace(right=areas.right))
    lacking = ": none until a storm is entered on the Isohyets or Gauges sheet"
    page.section(F(f'"The envelopes"&IF(COUNT(out_envelope)=0,"{lacking}","")'), new_page=True)
    page.place(FIGURES["figure_depth_area"], 22)
    _inputs(book, evidence)


def write_workings(workings: Page) -> None:
    """A curve stops at the last area that its storms cover."""
    columns = []
    for number in range(1, ENVELOPE_CURVES + 1):
        place = f"MIN(@#,COUNT(INDEX(out_envelope,{number},0)))"
        hours = f"INDEX(plot_envelope_hours,{number})"
        label = F(f'IF(COUNT(INDEX(out_envelope,{number},0))=0," ",ROUND({hours},2)&" h ("&calc_unit&")")')
        workings.field("Legend", label, "right", f"plot_area_{number}")
        columns += [
            Column(
                "x", F(f"IF({place}=0,{OFF_THE_CHART},INDEX(in_curve_areas,1,{place}))"), name=f"plot_area_x{number}"
            ),
            Column("y", F(f"IF({place}=0,0,INDEX(out_envelope,{number},{place}))"), name=f"plot_area_y{number}"),
        ]
    workings.table(columns, len(_AREAS))
    curves = "SUMPRODUCT((in_curve_storms=@[out_storms])*(in_curve_hours=in_duration_h))"
    could_control = "AND(COUNT(@[out_maximised],out_basin_envelope)=2,@[out_maximised]>out_basin_envelope)"
    unmapped = Column("Unmapped", F(f"IF({could_control},IF({curves}=0,1,0),0)"), name="calc_unmapped")
    workings.table([unmapped], workings.book.names["in_storms"].shape[0])
