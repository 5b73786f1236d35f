"""What a new workbook's file holds of its charts."""

import re

from pmpxl.studies.kit.charts import Axis, Figure, Series, native
from pmpxl.studies.kit.file import File
from pmpxl.xlsx.addresses import Area
from pmpxl.xlsx.package import Package


def test_a_chart_takes_its_points_as_numbers_and_stores_no_copy_of_its_cells():
    """A copy would go stale, and one of formulas that are not yet computed would make the x values text."""
    file = File("Chart")
    sheet = file.writer.add_worksheet("Data")
    sheet.write_row(0, 0, ["Depth (mm)", "Fitted"])
    for row in (1, 2):
        sheet.write_formula(row, 0, f"={row}", None, "")
        sheet.write_number(row, 1, 10 * row)
    names = {"plot_label": Area.parse("Data!B1"), "x": Area.parse("Data!A2:A3"), "y": Area.parse("Data!B2:B3")}
    figure = Figure("Fit", Axis("Years"), Axis("=Data!$A$1"), (Series("plot_label", "x", "y"),))
    sheet.insert_chart(4, 0, native(figure, file.writer, names))
    chart = Package(file.to_bytes(), "chart").parts["xl/charts/chart1.xml"].decode()
    assert re.findall(r"<c:(num|str)Ref><c:f>Data!(.*?)</c:f>", chart) == [
        ("str", "$B$1"),
        ("num", "$A$2:$A$3"),
        ("num", "$B$2:$B$3"),
        ("str", "$A$1"),
    ]
    assert "<c:pt " not in chart
