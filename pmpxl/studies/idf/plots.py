"""The points of the IDF study's charts, on the Workings sheet. A row with no value repeats another."""

from pmpxl.studies.idf import curves, tables
from pmpxl.studies.idf.data import MOST_DURATIONS
from pmpxl.studies.idf.figures import IDF_CURVES
from pmpxl.studies.kit.charts import OFF_THE_CHART
from pmpxl.studies.kit.formulas import attempt, for_each, sentence, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F


def _drawn(cell: str, otherwise: float) -> F:
    return F(f"IF(@row=0,{otherwise},IF(ISNUMBER({cell}),{cell},{otherwise}))")


def _row(column: str, spare: str) -> Column:
    repeated = f"IF(COUNT({column})=0,0,MATCH({spare}({column}),{column},0))"
    return Column("Row", F(f"IF(ISNUMBER(INDEX({column},@#)),@#,{repeated})"), key="row")


def _intensities(page: Page, row: Column, name: str) -> None:
    columns = [
        row,
        Column("x", _drawn("INDEX(in_table_minutes,@row)", OFF_THE_CHART), name=f"{name}_x"),
        *(
            Column("y", _drawn(f"INDEX(calc_factored_intensities_{index},@row)", 1), name=f"{name}_y{index}")
            for index in range(IDF_CURVES)
        ),
    ]
    page.table(columns, tables.ROWS)


def write(page: Page) -> None:
    page.section("The IDF curves: dashed throughout, and solid over the durations that are not assumed")
    for index in range(IDF_CURVES):
        label = f"{{INDEX(in_return_periods,1,{index + 1})}} years" + ("" if index else " ({calc_unit}/h)")
        page.field("Legend", sentence(label), name=f"plot_idf_{index}")
    _intensities(page, _row("calc_factored_intensities_0", "MIN"), "plot_idf_all")
    sound = "calc_table_sound"
    nearest = f"MATCH(IF(@#<MATCH(MIN({sound}),{sound},0),MIN({sound}),MAX({sound})),{sound},0)"
    row = F(f"IF(COUNT({sound})=0,0,IF(ISNUMBER(@[{sound}]),@#,{nearest}))")
    _intensities(page, Column("Row", row, key="row"), "plot_idf")

    page.section("The model, and each duration fitted alone")
    model = for_each("@hours", attempt(curves.depth("@hours", "calc_return_period")))
    columns = [
        Column("Hours", for_each("@[calc_table_hours]", curves.within("@[calc_table_hours]")), "hours", "hours"),
        Column("Depth", model, "depth", "model"),
        _row("@@model", "MAX"),
        Column("x", _drawn("60*INDEX(@@hours,@row)", OFF_THE_CHART), name="plot_model_x"),
        Column("y", _drawn("INDEX(@@model,@row)", 0), name="plot_model_y"),
    ]
    page.table(columns, tables.ROWS)
    page.field("Legend", with_unit("Fitted alone"), name="plot_own")
    columns = [
        _row("out_own_depths", "MAX"),
        Column("x", _drawn("INDEX(out_own_minutes,@row)", OFF_THE_CHART), name="plot_own_x"),
        Column("y", _drawn("INDEX(out_own_depths,@row)", 0), name="plot_own_y"),
    ]
    page.table(columns, MOST_DURATIONS)
