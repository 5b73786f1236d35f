"""The IDF sheet: one model across durations, its tables, and each duration's own fit beside it."""

from pmpxl.studies import storm
from pmpxl.studies.figures import FIGURES, IDF_CURVES
from pmpxl.studies.idf.data import MOST_DURATIONS
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.charts import OFF_THE_CHART
from pmpxl.studies.kit.frame import quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, Content, F, between

FIT = "in_duration_maxima,in_durations_h,in_distribution,calc_shape"
MODEL = "out_idf_location,out_idf_scale,out_idf_shape,out_idf_theta,out_idf_eta"
_PERIODS = (2, 5, 10, 25, 50, 100)
_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440)
ROWS = 14
assert len(_PERIODS) == IDF_CURVES


def within(hours: str) -> str:
    """The nearest duration that the model covers."""
    return f"MIN(calc_longest_h,MAX(calc_shortest_h,{hours}))"


def depth(hours: str, nearest: str, period: str) -> str:
    """By the model, and outside its durations by scaling from the nearest of them."""
    return f"SCALE_DURATION(IDF_DEPTH({nearest},{period},{MODEL}),{nearest},{hours},in_exponent,{storm.RATIOS})"


def _parameters(page: Page) -> None:
    page.section("The model: intensity = a(T) / (duration + theta) ^ eta, with a(T) a GEV quantile")
    # One duration alone has no curve: its own fit stands in, as a model whose depth is the same at every duration.
    single = page.book.array(
        'IFERROR(DISTRIBUTION_FIT(INDEX(in_duration_maxima,0,1),in_distribution,"lmom",calc_shape),"")', 1, 3
    )
    fitted = page.book.array(f'IFERROR(IDF_FIT({FIT}),"")', 1, 5)
    alone = [str(single.column(0)), str(single.column(1)), str(single.column(2)), "0", "1"]
    labels = {
        "location": "Location of a",
        "scale": "Scale of a",
        "shape": "Shape of a",
        "theta": "Theta (hours)",
        "eta": "Eta",
    }
    for index, (key, label) in enumerate(labels.items()):
        page.field(label, F(f"IF(calc_durations=1,{alone[index]},{fitted.column(index)})"), "factor", f"out_idf_{key}")


def _by_period(page: Page, cells: list[Array | F | tuple[()]], style: str) -> list[Column]:
    periods = page.book.names["in_return_periods"]
    return [Column(F(f'{periods.column(i)}&" years"'), cell, style, f"t{i}") for i, cell in enumerate(cells)]


def _tables(page: Page, longest_h: float) -> None:
    page.row += 1
    page.put(page.row, 1, "Return periods (years)", "ruled")
    for index, period in enumerate(_PERIODS):
        page.validate(page.put(page.row, index + 2, period, "input count"), frame.PERIODS)
    page.book.define("in_return_periods", page.area(page.row, 2, 1, IDF_CURVES))
    page.row += 1
    page.section(frame.with_unit("Depth, before any factor"))
    minutes = [*_MINUTES, *(each for each in (2880, 4320) if each <= longest_h * 60)]
    depths = Array(f'IFERROR({depth("calc_table_h", "calc_table_nearest", "in_return_periods")},"")', IDF_CURVES)
    basis = F('IF(ISNUMBER(@t0),IF(ABS(@minutes/60-INDEX(calc_table_nearest,@#))>0.001,"Assumed","Fitted"),"")')
    columns = page.table(
        [
            Column(
                "Duration (minutes)", minutes, "input count left", "minutes", "in_table_minutes", between(1, 43_200)
            ),
            *_by_period(page, [depths, *[()] * (IDF_CURVES - 1)], "depth"),
            Column("Basis", basis, "note indent", name="out_idf_basis"),
        ],
        ROWS,
        name="table_idf_depths",
    )
    for index in range(IDF_CURVES):
        page.book.names[f"row_t{index}"] = columns[f"t{index}"]
    page.book.define("out_idf_depths", columns["t0"]._replace(right=IDF_CURVES + 1))
    page.section(F('"Intensity ("&calc_unit&" per hour)"'))
    intensities: list[Array | F | tuple[()]] = [
        quiet(f"@[row_t{index}]*60/@[in_table_minutes]") for index in range(IDF_CURVES)
    ]
    shown = F('IF(@[in_table_minutes]="","",@[in_table_minutes])')
    columns = page.table(
        [Column("Duration (minutes)", shown, "count left"), *_by_period(page, intensities, "depth")],
        ROWS,
        name="table_idf_intensities",
    )
    page.book.define("out_idf_intensities", columns["t0"]._replace(right=IDF_CURVES + 1))


def _own_fits(page: Page) -> None:
    page.section(frame.with_unit("Each duration fitted alone"), new_page=True)
    rows = []
    for index in range(MOST_DURATIONS):
        record, hours = (
            page.book.names["in_duration_maxima"].column(index),
            page.book.names["in_durations_h"].column(index),
        )
        own = f'IF({hours}="","",IFERROR(DESIGN_RAINFALL({record},calc_periods,in_distribution,"lmom",calc_shape),""))'
        rows.append(page.book.array(own, 1, IDF_CURVES + 1))
    cells: list[list[Content]] = [[F(str(row.column(index))) for row in rows] for index in range(IDF_CURVES + 1)]
    headings = _by_period(page, [()] * IDF_CURVES, "depth")
    crossing = "+".join(
        f'COUNTIFS(@@minutes,"<"&@minutes,@@{key},">"&@{key}*1.000001)'
        for key in (*(each.key for each in headings), "own")
    )
    page.table(
        [
            Column(
                "Duration (minutes)",
                F('IF(INDEX(in_durations_h,1,@#)="","",IFERROR(ROUND(60*INDEX(in_durations_h,1,@#),1),""))'),
                "count left",
                "minutes",
                "out_own_minutes",
            ),
            *(Column(each.heading, column, "depth", each.key) for each, column in zip(headings, cells, strict=False)),
            Column("At the design period", cells[-1], "key depth", "own", "out_own_depths"),
            Column(
                "The model there",
                Array(f'IFERROR(IDF_DEPTH(calc_own_h,in_return_period,{MODEL}),"")'),
                "key depth",
                "model",
                "out_model_depths",
            ),
            Column(
                "Largest observed",
                F('IF(@own="","",MAX(INDEX(in_duration_maxima,0,@#)))'),
                "depth",
                "largest",
                "out_own_largests",
            ),
            Column("Model / alone", quiet("@model/@own"), "ratio", name="out_model_ratios"),
            Column(
                "Crosses?",
                F(f'IF(ISNUMBER(@own),IF(IFERROR({crossing},0)>0,"crosses",""),"")'),
                "warning indent",
                name="out_crossings",
            ),
        ],
        MOST_DURATIONS,
        name="table_own_fits",
        open_ended=True,
    )


def write(book: Book, longest_h: float) -> None:
    page = book.page("IDF", [22] + [9.5] * 11)
    page.title(
        "Intensity, duration and frequency",
        "Koutsoyiannis (1999), eq. 12. Depth never falls as duration or return period grows.",
    )
    _parameters(page)
    _tables(page, longest_h)
    _own_fits(page)
    page.text("A duration's own fit crosses when it gives less than a shorter duration's, which rain cannot do.")
    page.place(FIGURES["figure_idf_fits"], 20)


def write_workings(page: Page) -> None:
    page.field("Durations", F("COUNT(in_durations_h)"), "count", "calc_durations")
    page.field("There is a curve", F("calc_durations>1"), "right", "calc_has_curve")
    page.field("Shortest", F("MIN(in_durations_h)"), "number", "calc_shortest_h")
    page.field("Longest", F("MAX(in_durations_h)"), "number", "calc_longest_h")
    page.field("Legend", frame.with_unit("Fitted alone"), "right", "plot_own")
    for index in range(IDF_CURVES):
        page.field(
            "Legend",
            F(f'INDEX(in_return_periods,1,{index + 1})&" years"&' + ('" ("&calc_unit&"/h)"' if not index else '""')),
            "right",
            f"plot_idf_{index}",
        )
        page.put(page.row + IDF_CURVES - index - 1, index + 2, F(f"INDEX(in_return_periods,1,{index + 1})+0"), "number")
    page.put(page.row, IDF_CURVES + 2, F("in_return_period"), "number")
    page.book.define("calc_periods", page.area(page.row, 2, 1, IDF_CURVES + 1))
    page.row += 1
    hours = F('IF(@[in_table_minutes]="","",IFERROR(@[in_table_minutes]/60,""))')
    row = F(
        "IF(ISNUMBER(INDEX(out_idf_intensities,@#,1)),@#,IFERROR(MATCH(MIN(INDEX(out_idf_intensities,0,1)),"
        "INDEX(out_idf_intensities,0,1),0),0))"
    )

    def drawn(cell: str, otherwise: float = 1) -> F:
        return F(f"IF(@row=0,{otherwise},IF(ISNUMBER({cell}),{cell},{otherwise}))")

    page.table(
        [
            Column("Hours", hours, key="hours", name="calc_table_h"),
            Column("Nearest", F(f'IF(@hours="","",{within("@hours")})'), key="nearest", name="calc_table_nearest"),
            Column("Design", Array(f'IFERROR({depth("@@hours", "@@nearest", "in_return_period")},"")'), key="design"),
            Column("Row", row, key="row"),
            Column("x", drawn("INDEX(in_table_minutes,@row)", OFF_THE_CHART), name="plot_idf_x"),
            Column("y", drawn("INDEX(@@design,@row)", 0), name="plot_model_y"),
            *(
                Column("y", drawn(f"INDEX(out_idf_intensities,@row,{i + 1})"), name=f"plot_idf_y{i}")
                for i in range(IDF_CURVES)
            ),
        ],
        ROWS,
    )
    page.table(
        [
            Column("Hours", F('IF(INDEX(in_durations_h,1,@#)="","",INDEX(in_durations_h,1,@#))'), name="calc_own_h"),
            Column(
                "Row",
                F("IF(ISNUMBER(@[out_own_depths]),@#,IFERROR(MATCH(MAX(out_own_depths),out_own_depths,0),0))"),
                key="row",
            ),
            Column("x", drawn("INDEX(out_own_minutes,@row)", OFF_THE_CHART), name="plot_own_x"),
            Column("y", drawn("INDEX(out_own_depths,@row)", 0), name="plot_own_y"),
        ],
        MOST_DURATIONS,
    )
