"""The Catchment and Outline sheets, where the area and the gauges are entered, and the weights that they give."""

from dataclasses import replace

from pmpxl.studies.catchment.basin import Basin
from pmpxl.studies.catchment.figures import FIGURES
from pmpxl.studies.catchment.lists import Listed, write_lists
from pmpxl.studies.catchment.pasting import TO_THE_END, watch
from pmpxl.studies.kit import inputs
from pmpxl.studies.kit.calls import call
from pmpxl.studies.kit.checks import Check, Gravity, refusal, stray_entries
from pmpxl.studies.kit.entries import Row, all_used, entry, entry_table, key_entry, room
from pmpxl.studies.kit.formulas import attempt, either, for_each, is_kept, own_or, provided, sentence, when
from pmpxl.studies.kit.headings import read_durations
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F, between
from pmpxl.studies.kit.study import StudyBook

OUTLINE = {"outline_latitudes": "in_outline_latitudes", "outline_longitudes": "in_outline_longitudes"}  # as arguments
_HAS_OUTLINE = "COUNTA(in_outline_latitudes,in_outline_longitudes)>0"
_AREA = call("OUTLINE_AREA", **OUTLINE)
_THIESSEN = call("THIESSEN_WEIGHTS", "calc_latitudes", "calc_longitudes", **OUTLINE)
_IN_USE = '@use="yes"'


def _area(page: Page) -> None:
    page.field("Inside the outline", when(_HAS_OUTLINE, attempt(_AREA)), "tenths", "calc_outline_km2", unit="km2")
    note = "Empty: the outline's."
    page.input("Your own area", "in_area_km2", style="tenths", unit="km2", note=note, rule=between(0.001, 1e7))
    area = own_or("in_area_km2", "calc_outline_km2")
    page.field("Area", provided(f"N({area})>0", area), "key tenths", "out_area_km2", unit="km2")


def _gauges(book: StudyBook, page: Page, basin: Basin, count: int) -> None:
    page.text(
        "A weight that you type replaces Thiessen's, and the other gauges share what is left. With no outline, type "
        "weights that add up to 1. The Each gauge sheet shows the weights and a map."
    )
    page.keep_headings(frozen=True)
    columns = [
        Column("Gauge, as on the Data sheet", style="input text", name="in_gauges"),
        Column("Name", style="input left", name="in_gauge_titles"),
        Column("Latitude", style="input decimals_4", name="in_latitudes", rule=between(-90, 90)),
        Column("Longitude", style="input decimals_4", name="in_longitudes", rule=between(-360, 360)),
        Column("Read every (h)", style="input hours", name="in_steps_h"),
        Column("Your own weight", style="input decimals_4", name="in_weights", rule=between(0, 1)),
        Column("Leave out?", style="input right", name="in_leave_out", rule=inputs.YES_OR_NO),
    ]
    rows: list[Row] = []
    for each in basin.gauges:
        left_out = "yes" if each.is_left_out else None
        rows.append((each.name, each.title, *(each.position or (None, None)), each.step_h, each.weight, left_out))
    entry_table(book, page, columns, rows, count, "table_gauges")
    watch(book, "gauges", book.names["table_gauges"], below=TO_THE_END)
    read_durations(book, "in_steps_h", "calc_gauge_steps", "Times between the gauges' readings")


def _conditions(workings: Page) -> None:
    """Write the conditions on which the weights can be used."""
    workings.section("Whether the weights can be used")
    workings.field("Your own add up to", F("SUM(calc_own_weights)"), "decimals_4", "calc_typed_share")
    others = F('SUMPRODUCT(--(calc_own_weights=""),calc_thiessen)')
    workings.field("Thiessen's, for the others", others, "decimals_4", "calc_other_share")
    are_numbers = 'AND(SUMPRODUCT(--(calc_own_weights<>""))=COUNT(calc_own_weights),MIN(calc_own_weights)>=0)'
    workings.field("Your own are numbers, 0 or more", F(are_numbers), name="calc_weights_are_numbers")
    twice = 'SUMPRODUCT(--(calc_gauge_repeats>1),--(out_gauges<>""))'
    workings.field("Rows that share a gauge's name", F(twice), name="calc_gauges_twice")
    can_share = 'AND(calc_typed_share<1,calc_other_share>0,COUNTIF(calc_gauges_in_use,"yes")=COUNT(calc_thiessen))'
    workings.field("The others can share the rest", F(can_share), name="calc_can_share")
    is_whole = "ABS(calc_typed_share-1)<=0.005"
    was_whole = f"AND(ABS(SUM(in_weights)-1)<=0.005,calc_typed_share>0,NOT({is_whole}),NOT(calc_can_share))"
    workings.field("Whole with those left out", F(was_whole), name="calc_typed_are_scaled")
    workings.field("Your own are all the weights", F(f"OR({is_whole},calc_typed_are_scaled)"), name="calc_all_typed")
    is_sound = F("AND(calc_weights_are_numbers,calc_gauges_twice=0,OR(calc_all_typed,calc_can_share))")
    workings.field("The weights can be used", is_sound, name="calc_has_weights")


def _weights(page: Page, count: int) -> None:
    page.section("Their weights. Thiessen's is the share of the area that is nearest to the gauge")
    shared = own_or("@own", "@thiessen*(1-calc_typed_share)/calc_other_share")
    weight = provided("calc_has_weights", f"IF(calc_all_typed,N(@own)/calc_typed_share,{shared})")
    in_use = for_each("@gauge", either(is_kept("INDEX(in_leave_out,@#)"), "yes", "no"))
    thiessen = Array(when(_HAS_OUTLINE, attempt(for_each("calc_latitudes", _THIESSEN))))
    repeats = for_each("@gauge", "SUMPRODUCT(--(out_gauges=@gauge))")
    columns = [
        Column("Gauge", key_entry("in_gauges"), "left", "gauge", "out_gauges"),
        Column("In use?", in_use, "right", "use", "calc_gauges_in_use"),
        Column("Latitude", when(_IN_USE, entry("in_latitudes")), "decimals_4", name="calc_latitudes"),
        Column("Longitude", when(_IN_USE, entry("in_longitudes")), "decimals_4", name="calc_longitudes"),
        Column("Thiessen's weight", thiessen, "decimals_4", "thiessen", "calc_thiessen"),
        Column("Your own", when(_IN_USE, entry("in_weights")), "decimals_4", "own", "calc_own_weights"),
        Column("Weight", when(_IN_USE, weight), "key decimals_4", name="out_gauge_weights"),
        Column("Read every (h)", when(_IN_USE, "@[calc_gauge_steps]"), "hours", name="calc_steps_h", aside=True),
        Column("Rows of that name", repeats, name="calc_gauge_repeats", aside=True),
    ]
    page.table(columns, count, name="table_weights", open_ended=True)
    page.field("Gauges with a weight", F('COUNTIF(out_gauge_weights,">0")'), "count", "out_gauge_count")


def _doubts(workings: Page, count: int) -> None:
    """List the gauges that are left out, that have the user's weight, or that a slip has put far from the others."""
    workings.section("Gauges that a warning names")
    for axis in ("latitude", "longitude"):
        middle = f"IF(COUNT(in_outline_{axis}s)>0,MEDIAN(in_outline_{axis}s),IFERROR(MEDIAN(calc_{axis}s),0))"
        workings.field(f"The middle {axis}", F(middle), "decimals_4", f"calc_mid_{axis[:3]}")
    gauge, lat, lon = "@[out_gauges]", "@[calc_latitudes]", "@[calc_longitudes]"
    off = when(f"COUNT({lat},{lon})=2", f"ABS({lat}-calc_mid_lat)+ABS(MOD({lon}-calc_mid_lon+180,360)-180)")
    slips = {"If swapped": (lon, lat), "If east is west": (lat, f"-{lon}"), "If north is south": (f"-{lat}", lon)}
    steps = [Column("Degrees from the middle", off, "tenths", "off")]
    for index, (heading, (north, east)) in enumerate(slips.items()):
        mended = for_each("@off", f"ABS({north}-calc_mid_lat)+ABS({east}-calc_mid_lon)")
        steps.append(Column(heading, mended, "tenths", f"slip{index}"))
    both = sentence(f"{{{gauge}}} ({{@[out_gauge_weights]:3}} for {{@[calc_thiessen]:3}})")
    is_replaced = "COUNT(@[calc_own_weights],@[calc_thiessen],@[out_gauge_weights])=3"
    steps.append(Column("Both weights", when(is_replaced, both), "left", "both"))
    is_misplaced = f'IF(@off="",FALSE,OR(ABS({lat})>90,AND(@off>5,MIN(@slip0:@slip2)<@off/4)))'
    lists = [
        Listed("Misplaced", "calc_misplaced_gauges", is_misplaced, gauge),
        Listed("Left out", "calc_left_out_gauges", '@[calc_gauges_in_use]="no"', gauge),
        Listed("With your own weight", "calc_reweighted_gauges", '@both<>""', "@both"),
    ]
    write_lists(workings, steps, lists, count)


def _outline(book: StudyBook, basin: Basin) -> None:
    page = book.page("Outline", [14, 14, 60])
    page.title("Outline", "Its corners in order, in decimal degrees. An empty row starts another part, or a hole.")
    book.print_rows(page, 0)
    columns = [[row[index] for row in basin.outline] for index in range(2)]
    used = max(len(basin.outline), book.entered.rows("in_outline_"))
    page.keep_headings(frozen=True)
    block = page.entries(["Latitude", "Longitude"], columns, room(used, 100, 1000))
    book.define("in_outline_latitudes", block.column(0))
    book.define("in_outline_longitudes", block.column(1))
    page.shade_entries(block, "COUNT(in_outline_latitudes)")
    book.checks.append(stray_entries(page, "in_outline_latitudes", below=5000))
    watch(book, "corners", block, below=0)


def _points(workings: Page, count: int) -> None:
    """Write the map's points. A gauge that is not in a series is drawn on top of the first that has a position."""
    workings.section("The map")
    has_place = "COUNT(@[calc_latitudes],@[calc_longitudes])=2"
    rows = {"near": when(has_place, "@#"), "weighted": when(f"AND({has_place},N(@[out_gauge_weights])>0)", "@#")}
    columns = []
    for key, row in rows.items():
        drawn = f'IF(@{key}="",MIN(@@{key}),@{key})'
        columns.append(Column("Row", row, key=key))
        for axis, name in (("x", "calc_longitudes"), ("y", "calc_latitudes")):
            otherwise = "0" if key == "near" else f"@near_{axis}"
            place = F(f"IF({drawn}=0,{otherwise},INDEX({name},{drawn}))")
            columns.append(Column(axis, place, key=f"{key}_{axis}", name=f"plot_{key}_{axis}"))
    workings.table(columns, count)


def write(book: StudyBook, basin: Basin, results: Page) -> None:
    """Write the Catchment and Outline sheets, and on `results` the weights and the map."""
    entered = book.entered.rows("in_gauges", "in_lat", "in_lon", "in_weights", "in_total_gauges", "in_storm_totals")
    count = room(max(len(basin.gauges), entered), 3, 12)
    page = book.page("Catchment", [26, 26, 11, 11, 11, 11, 10])
    page.title("The catchment and its gauges", "Positions are in decimal degrees. West and south are negative.")
    _area(page)
    inputs.units(page, basin.units)
    book.source(basin.source, basin.checksum)
    _gauges(book, page, basin, count)
    _outline(book, basin)
    _conditions(book.workings)
    _weights(results, count)
    results.section("The map. pmpxl map draws it to scale, with each gauge's share")
    book.chart(results, FIGURES["figure_gauges"], 22)
    _doubts(book.workings, count)
    _points(book.workings, count)


_CAUSES = [
    Check(
        "Gauges' columns",
        "COUNT(calc_latitudes)<>COUNT(calc_longitudes)",
        "On the Catchment sheet {COUNT(calc_latitudes)} gauges have a latitude, and {COUNT(calc_longitudes)} a "
        "longitude. If a pasted table had no column of names, paste its positions again, under Latitude.",
    ),
    Check(
        "Gauges' positions",
        'calc_misplaced_gauges<>""',
        "Latitude and longitude seem to be swapped or to have the wrong sign, in the outline or for these gauges: "
        "{calc_misplaced_gauges}. A misplaced gauge loses its weight. Correct them.",
    ),
    refusal("The outline", "calc_outline_km2", _AREA, applies=_HAS_OUTLINE),
    Check(
        "Area",
        "COUNT(out_area_km2)=0",
        "The catchment has no area. Type it on the Catchment sheet (in_area_km2), or give an outline.",
    ),
    refusal("Thiessen weights", "calc_thiessen", _THIESSEN, applies="ISNUMBER(calc_outline_km2)"),
    Check(
        "Gauges' names", "calc_gauges_twice>0", "A gauge is listed twice on the Catchment sheet. Keep one row for it."
    ),
    all_used("Gauges", "COUNTA(in_gauges)", "COUNT(calc_gauge_repeats)", "Run pmpxl upgrade, which makes room."),
    Check(
        "Weights",
        "NOT(calc_has_weights)",
        "The gauges have no weights: those typed add up to {calc_typed_share:3}. On the Catchment sheet, type weights "
        "that add up to 1 (in_weights), or give an outline and every gauge's position.",
    ),
]
CHECKS = [
    *(replace(check, gravity=Gravity.DATA) for check in _CAUSES),
    Check(
        "Your own area",
        "ABS(out_area_km2/calc_outline_km2-1)>0.02",
        "The area set by the user, {out_area_km2:0} km2, is not the outline's {calc_outline_km2:0} km2.",
        applies="COUNT(in_area_km2,calc_outline_km2)=2",
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Your own weights",
        "COUNT(calc_own_weights)>0",
        "Weights set by the user in place of Thiessen's: {COUNT(calc_own_weights)}. {calc_reweighted_gauges}",
        applies="COUNT(calc_thiessen)>0",
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Your own weights, scaled",
        "calc_typed_are_scaled",
        "Without the gauges that are left out, the weights set by the user add up to {calc_typed_share:3}. They are "
        "raised in proportion, to add up to 1.",
        applies="COUNT(calc_own_weights)>0",
        gravity=Gravity.ASSUMPTION,
    ),
    Check(
        "Gauges left out",
        'calc_left_out_gauges<>""',
        "Gauges left out on the Catchment sheet: {calc_left_out_gauges}.",
        gravity=Gravity.ADVICE,
    ),
]
