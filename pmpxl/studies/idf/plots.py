"""The points of the IDF study's charts, on the Workings sheet. A row with no value repeats another."""

from pmpxl.studies.figures import IDF_CURVES
from pmpxl.studies.idf import curves
from pmpxl.studies.idf.data import MOST_DURATIONS
from pmpxl.studies.kit.charts import OFF_THE_CHART
from pmpxl.studies.kit.formulas import attempt, sentence, with_unit
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F


def _drawn(cell: str, otherwise: float) -> F:
    return F(f"IF(@row=0,{otherwise},IF(ISNUMBER({cell}),{cell},{otherwise}))")


def _row(column: str, spare: str) -> Column:
    repeated = f"IF(COUNT({column})=0,0,MATCH({spare}({column}),{column},0))"
    return Column("Row", F(f"IF(ISNUMBER(INDEX({column},@#)),@#,{repeated})"), key="row")


def write(page: Page) -> None:
    page.section("The IDF curves")
    for index in range(IDF_CURVES):
        label = f"{{INDEX(in_return_periods,1,{index + 1})}} years" + ("" if index else " ({calc_unit}/h)")
        page.field("Legend", sentence(label), name=f"plot_idf_{index}")
    design = Array(attempt(f"calc_table_factors*IDF_DEPTH(calc_table_nearest,in_return_period,{curves.MODEL})"))
    columns = [
        Column("Design depth", design, key="design"),
        _row("calc_intensities_0", "MIN"),
        Column("x", _drawn("INDEX(in_table_minutes,@row)", OFF_THE_CHART), name="plot_idf_x"),
        Column("y", _drawn("INDEX(@@design,@row)", 0), name="plot_model_y"),
        *(
            Column("y", _drawn(f"INDEX(calc_intensities_{i},@row)", 1), name=f"plot_idf_y{i}")
            for i in range(IDF_CURVES)
        ),
    ]
    page.table(columns, curves.ROWS)
    page.field("Legend", with_unit("Fitted alone"), name="plot_own")
    columns = [
        _row("out_own_depths", "MAX"),
        Column("x", _drawn("INDEX(out_own_minutes,@row)", OFF_THE_CHART), name="plot_own_x"),
        Column("y", _drawn("INDEX(out_own_depths,@row)", 0), name="plot_own_y"),
    ]
    page.table(columns, MOST_DURATIONS)
