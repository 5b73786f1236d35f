"""One use of each button, with what it must give, for any way of clicking."""

import csv
import json
import tempfile
from functools import cache
from pathlib import Path

import docx
import pytest
import xlsxwriter

from pmpxl import actions
from pmpxl.actions.menu_entries import entries
from pmpxl.studies.kit.study import FORMAT_VERSION
from tests.support.books import Stored, formulas
from tests.support.helpers import CENTRAL_PARK, ROOT, series

PARK, COLORADO, BOULDER = (
    ROOT / "workbooks" / f"{name}.xlsx" for name in ("central_park", "colorado", "boulder_creek")
)
COMMANDS = [command for entry in entries() for command in entry.commands]
FIRST_CHOICES = [next(iter(entry.commands)) for entry in entries()]
# By R's lmom, with the shape estimated. The saved study has 100 years and a fixed shape.
EDITS, EDITED_DEPTH = ["in_return_period=1000", "in_shape="], 263.1
_INPUTS = ROOT / "workbooks" / "inputs"


@cache
def _recalculated(settings):
    with tempfile.TemporaryDirectory() as scratch:
        return actions.recalc(PARK, Path(scratch, "edited.xlsx"), settings).written[0].read_bytes()


def edited(folder, *settings):
    """Central Park as it stands on the screen."""
    path = folder / "on screen.xlsx"
    path.write_bytes(_recalculated(settings or tuple(EDITS)))
    return path


def own_workbook(path, return_period):
    """A user's own fit to Central Park's record, which is far quicker to make portable than a whole study."""
    record = series("central_park")[0]
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Own")
        sheet.write_column("A1", record)
        sheet.write_array_formula("B1:D1", f"{{=GEV_FIT(A1:A{record.size})}}")
        sheet.write_column("B2", [return_period, "=GEV_QUANTILE(B2,B1,C1,D1)"])
        book.define_name("out_design_depth", "=Own!$B$3")
    return path


def catchment(click, folder):
    paths = [_INPUTS / f"{name}.csv" for name in ("boulder_maxima", "boulder_storms", "colorado_places")]
    assert click(paths, "yes", _INPUTS / "boulder_outline.geojson", folder / "new.xlsx").opened == [folder / "new.xlsx"]
    assert Stored(folder / "new.xlsx")["doc_adopted"] == Stored(BOULDER)["doc_adopted"]


def with_nearby_gauges(click, folder):
    user = click(1, [CENTRAL_PARK], [_INPUTS / "jfk_maxima.csv"], folder / "new.xlsx")
    assert user.opened == [folder / "new.xlsx"] and Stored(folder / "new.xlsx")["doc_template"] == "station"


def study(click, folder, choice):
    if other := {"catchment": catchment, "nearby": with_nearby_gauges}.get(choice):
        other(click, folder)
        return
    paths = {"idf": ["jfk_maxima.csv"], "physical": ["jfk_storms.csv", "jfk_persisting.csv"]}.get(
        choice, [CENTRAL_PARK]
    )
    typed = ["--set in_return_period=1000 --set in_shape="] * (choice == "options")
    user = click([_INPUTS / path for path in paths], *typed, folder / "new.xlsx")
    assert user.opened == [folder / "new.xlsx"]
    made = Stored(folder / "new.xlsx")
    assert made["doc_template"] == (choice if choice in ("idf", "physical") else "station")
    if typed:
        assert made["out_design_depth"] == pytest.approx(EDITED_DEPTH, abs=0.05)


def sheet_of(path, rows):
    """A workbook with a table from C5, among other cells and sheets that would spoil it if they were read."""
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Other").write_column("A1", ["Year", *range(1950, 1990)])
        sheet = book.add_worksheet("Bob's data")
        sheet.write_column("A1", range(900, 1100))
        for index, row in enumerate(rows):
            sheet.write_row(4 + index, 2, [float(cell) if cell.replace(".", "").isdigit() else cell for cell in row])
    return path


def rows_of(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.reader(line for line in file if not line.startswith("#")))


def cells(click, folder, choice):
    """The saved workbook is empty, so the table is an unsaved edit. It must give what its file gives."""
    name = {"idf": "jfk_durations", "physical": "jfk_storms", "catchment": "boulder_maxima"}.get(choice)
    source = _INPUTS / f"{name}.csv" if name else CENTRAL_PARK
    saved, on_screen = sheet_of(folder / "own.xlsx", []), sheet_of(folder / "on screen.xlsx", rows_of(source))
    replies = {"nearby": [1, [_INPUTS / "jfk_maxima.csv"]], "options": ["--units mm"], "catchment": ["no"]}
    screen = {"workbook": saved, "on_screen": on_screen, "cell": ("Bob's data", "$D$7", "$D$7")}
    assert click(*replies.get(choice, []), folder / "new.xlsx", **screen).opened == [folder / "new.xlsx"]
    made, template = Stored(folder / "new.xlsx"), choice if name else None
    expected = Stored(actions.study([source], folder / "by command.xlsx", template=template).written[0])
    depths = {"idf": "in_duration_maxima", "physical": "in_storm_depths", "catchment": "in_gauge_maxima"}
    assert made[depths.get(choice, "in_maxima")] == expected[depths.get(choice, "in_maxima")]
    assert made["doc_source"].startswith("""own.xlsx, sheet "Bob's data", cells C5:""")


def blank(click, folder, template):
    assert click(folder / "blank").opened == [folder / "blank.xlsx"]
    assert Stored(folder / "blank.xlsx")["doc_template"] == template


def update(click, folder, choice):
    """The edits on the screen must be in the updated study."""
    (later := folder / "later.csv").write_text("year,maximum (mm)\n2031,70\n2032,80\n2033,60\n", encoding="utf-8")
    typed = ["--column 2"] if choice == "options" else []
    user = click([later], *typed, folder / "new.xlsx", workbook=PARK, on_screen=edited(folder))
    assert user.opened == [folder / "new.xlsx"] and "Years added: 2031 to 2033." in user.saw("say", "confirm")
    made = Stored(folder / "new.xlsx")
    assert (made["in_return_period"], made["out_years"]) == (1000, Stored(PARK)["out_years"] + 3)


def report(click, folder, choice):
    template = [ROOT / "templates" / "report.docx"] * (choice == "firm")
    click(*template, folder / "report.docx", workbook=PARK, on_screen=edited(folder))
    text = docx.Document(folder / "report.docx").element.xml
    assert ('<w:pgSz w:w="12240"' in text) == (choice == "letter")  # 8.5 inches
    assert f"{EDITED_DEPTH}" in text and "central_park, as it stood on the screen" in text


def gauged_storms(folder):
    """A physical study with two constructed storms at three gauges."""
    gauges = {"storms": "A,A,A,B,B,B", "hours": "24,24,24,6,6,6", "depths": "9,8,7,3,4,5"}
    gauges |= {"latitudes": "40,40.3,40,40,40.3,40", "longitudes": "-74,-74,-73.6,-74,-74,-73.6"}
    settings = [f"in_gauge_{name}={values}" for name, values in gauges.items()]
    return actions.recalc(ROOT / "workbooks" / "jfk_physical.xlsx", folder / "storms.xlsx", settings).written[0]


def storm_map(click, folder):
    click(2, "no", folder / "map.png", workbook=gauged_storms(folder))
    assert json.loads((folder / "map.geojson").read_bytes())["name"] == "B: observed depth in 6 h (in)"


def isohyets(click, folder, value):
    if value == "storm":
        storm_map(click, folder)
        return
    book, replies, value = (BOULDER, [], "pmp") if value == "catchment" else (COLORADO, ["no"], value)
    click(*replies, folder / "map.png", workbook=book)
    expected = actions.isohyets(book, folder / "by command.png", value).written[1]
    assert json.loads((folder / "map.geojson").read_bytes()) == json.loads(expected.read_bytes())
    assert (folder / "map.png").read_bytes().startswith(b"\x89PNG")


def storm(click, folder, file_format):
    suffix = {"hec-hms": ".csv", "dss": ".dss"}.get(file_format, ".dat")
    click(folder / "storm", workbook=PARK, on_screen=edited(folder))
    if suffix == ".dss":  # the file holds the time at which it was written
        assert (folder / "storm.dss").read_bytes().startswith(b"ZDSS")
        return
    expected = actions.storm(PARK, folder / f"by command{suffix}", file_format, settings=EDITS).written[0]
    assert (folder / f"storm{suffix}").read_bytes() == expected.read_bytes()


def storms(click, folder, file_format):
    book, suffix = ROOT / "workbooks" / "jfk_idf.xlsx", {"hec-hms": ".csv", "dss": ".dss"}.get(file_format, ".dat")
    user = click("1, 6", "50", folder / "storms", workbook=book)
    assert "50yr_6h: " in user.saw("say", "confirm")
    if suffix == ".dss":
        assert (folder / "storms.dss").read_bytes().startswith(b"ZDSS")
        return
    expected = actions.storm(book, folder / f"by command{suffix}", file_format, durations="1,6", return_periods="50")
    assert (folder / f"storms{suffix}").read_bytes() == expected.written[0].read_bytes()


def copy(click, folder, kind):
    if kind == "portable":
        saved, on_screen = own_workbook(folder / "own.xlsx", 100), own_workbook(folder / "on screen.xlsx", 1000)
    else:
        saved, on_screen = PARK, edited(folder)
    assert click(folder / "copy.xlsx", workbook=saved, on_screen=on_screen).opened == [folder / "copy.xlsx"]
    assert Stored(folder / "copy.xlsx")["out_design_depth"] == pytest.approx(EDITED_DEPTH, abs=0.05)
    kept = formulas(folder / "copy.xlsx").values()
    assert bool(kept) == (kind == "portable") and not any("GEV_QUANTILE(" in formula for formula in kept)


def upgrade(click, folder, _):
    user = click(folder / "upgraded.xlsx", workbook=ROOT / "tests" / "fixtures" / "format_1" / "station.xlsx")
    assert user.opened == [folder / "upgraded.xlsx"]
    assert Stored(folder / "upgraded.xlsx")["doc_format_version"] == FORMAT_VERSION


def explain(click, folder, _):
    place = Stored(PARK).names["out_design_depth"].destinations
    user = click(workbook=PARK, on_screen=edited(folder, "in_return_period=0.99"), cell=next(place))
    assert "return_period is 0.99" in user.saw("say")


def check(click, folder, _):
    user = click()
    assert "its functions compute" in user.saw("say", "refuse", "confirm")
    assert Stored(user.opened[0])["out_verdict"] == "NOT RUN"


def manual(click, folder, _):
    user = click()
    assert user.saw("refuse") == ""


USES = {
    each.__name__: each for each in (study, cells, blank, update, report, storm, storms, copy, upgrade, explain, check)
}
USES |= {"map": isohyets, "help": manual}


def use(command, click, folder):
    name, _, choice = command.partition(".")
    USES[name](lambda *replies, **screen: click(command, *replies, **screen), folder, choice)
