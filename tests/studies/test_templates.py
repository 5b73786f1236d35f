"""A study is described once, by its Template, and everything else asks that."""

import ast
import io
import zipfile

import pandas as pd
import pytest

from pmpxl.actions.workbooks import compute
from pmpxl.reports.fields import Fields
from pmpxl.reports.firm import word_template
from pmpxl.reports.study import Study
from pmpxl.saved import upgrade
from pmpxl.studies import templates
from pmpxl.studies.kit.charts import drawable
from pmpxl.studies.kit.saved_values import numbers_in
from pmpxl.xlsx.workbook import Workbook
from tests.support.firm import document_of, saved
from tests.support.helpers import ROOT


def names_compared(source):
    """The lines on which something is compared with a study's name. A kind of map is no study."""
    return [
        node.lineno
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Compare)
        and "template" in ast.unparse(node.left).casefold()
        and not ast.unparse(node.left).endswith(".map")
        and any(getattr(part, "value", None) in templates.NAMES for part in ast.walk(node))
    ]


def test_no_code_branches_on_a_study_s_name():
    assert names_compared('if study.template.name in ("idf", "station"): pass') == [1]
    sources = {path: path.read_text(encoding="utf-8") for path in (ROOT / "pmpxl").rglob("*.py")}
    assert {path.name: lines for path, source in sources.items() if (lines := names_compared(source))} == {}


@pytest.mark.parametrize("name", templates.NAMES)
def test_a_template_describes_its_workbook(name):
    template, book = templates.template(name), Workbook.open(ROOT / "templates" / f"{name}.xlsx")
    assert templates.of(book) is template
    assert template.place in book.names()
    assert template.has_storm == ("out_hyetograph" in book.names())
    assert drawable(template.figures, book.names()) == template.figures


def test_a_firm_s_template_places_the_catchment_s_map():
    fields = Fields(Study(ROOT / "workbooks" / "boulder_creek.xlsx"))
    filled = zipfile.ZipFile(io.BytesIO(word_template.fill(saved(document_of("{{ figure_map }}")), "firm", fields)))
    assert len([name for name in filled.namelist() if name.startswith("word/media/")]) == 1
    assert "Thiessen cells" in filled.read("word/document.xml").decode()


def test_an_upgraded_idf_table_keeps_its_days(studies):
    rows = "".join(f"{1990 + i},{40 + i},{60 + 2 * i},{70 + 2 * i}\n" for i in range(15))
    studies.make("idf", studies.file("long.csv", f"year,24 h (mm),48 h (mm),72 h (mm)\n{rows}"))
    carried = upgrade.carry(Workbook.open(studies.path))
    assert numbers_in(carried.book, "in_table_minutes")[-2:] == [2880, 4320] and carried.not_carried == []


@pytest.mark.parametrize(("typed", "warns"), [(6, False), (24, True)])
def test_an_upgraded_physical_study_remembers_the_duration_of_its_storms(studies, typed, warns):
    times = pd.date_range("2001", "2004", freq="3h", inclusive="left")
    wet = (times.month == 7) & (times.day == 10)
    table = pd.DataFrame({"date": times, "rain (mm)": wet * (times.year - 1995), "dew point (C)": wet * 10 + 8})
    studies.make("physical", studies.file("3-hourly.csv", table.to_csv(index=False)), "--duration", 6, "--storms", 2)
    old = Workbook.open(studies.path)
    old.set_input("in_duration_h", [float(typed)])
    warnings = compute(upgrade.carry(old).book).warnings
    assert [each for each in warnings if "storms were taken" in each] == (
        ["The storms were taken over 6 h, and Data now says 24 h. Make the study again."] if warns else []
    )
