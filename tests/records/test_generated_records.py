"""The same rain in random layouts and units gives the maxima that were put in, or a question that leads to them."""

import zipfile

import pytest

from pmpxl import actions
from pmpxl.records.options import Options
from pmpxl.records.sources import sheets
from tests.support.tables import generated_record, is_reached

SPACES = ("office", "table", "text", "manifest")


def gives_its_maxima(seed, folder):
    path, maxima = generated_record(seed, folder)

    def is_right(found):
        mm = 25.4 if found.headings[-1] == "depth_in" else 1
        return len(found.headings) == 2 and {year: mm * depth for year, depth in found.rows} == pytest.approx(maxima)

    return is_reached(lambda options: actions.maxima([path], options), is_right, Options())


def test_generated_records(folder):
    assert [seed for seed in range(80) if not gives_its_maxima(seed, folder)] == []


def test_a_line_of_units_under_headings_that_spaces_separate(saved):
    rows = "".join(f"{2001 + number} 0 {1.5 + number * 7 % 5} 31\n" for number in range(8))
    found = actions.maxima([saved(f"Year Code Rain Tmax\n(yyyy) () (in) (C)\n{rows}")])
    assert found.headings == ["year", "depth_in"] and found.rows[:2] == [(2001, 1.5), (2002, 3.5)]


def test_a_merged_cell_of_an_ods_file_holds_for_all_its_rows(folder):
    """The rows and columns before it are written as repeats, as LibreOffice writes empty ones."""

    def cell(text, more=""):
        return f'<table:table-cell office:value-type="string" {more}><text:p>{text}</text:p></table:table-cell>'

    gap = '<table:table-cell table:number-columns-repeated="2"/>'
    rows = [
        cell("Area") + cell("Depth"),
        cell("828 km2", 'table:number-rows-spanned="2"') + cell("540 mm"),
        "<table:covered-table-cell/>" + cell("660 mm"),
    ]
    body = f'<table:table-row table:number-rows-repeated="3">{gap}</table:table-row>'
    body += "".join(f"<table:table-row>{gap}{row}</table:table-row>" for row in rows)
    spaces = " ".join(f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"' for each in SPACES)
    sheet = f'<office:spreadsheet><table:table table:name="PMP">{body}</table:table></office:spreadsheet>'
    with zipfile.ZipFile(path := folder / "published.ods", "w") as ods:
        ods.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        ods.writestr("META-INF/manifest.xml", f"<manifest:manifest {spaces}/>")
        ods.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body>{sheet}</office:body></office:document-content>",
        )
    (grid,) = sheets.read(path.read_bytes(), path.name)
    assert [grid.row(row)[2:] for row in (4, 5)] == [["828 km2", "540 mm"], ["828 km2", "660 mm"]]
