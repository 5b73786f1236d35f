"""The Records sheet: each column of the Data sheet, the row of Stations that it matches, and its record checks."""

from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.formulas import attempt, for_each, is_kept, when
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook

COLUMN = "INDEX(in_network,0,@[calc_columns])"


def listed(name: str) -> str:
    """Return a formula for this station's entry in a column of the Stations sheet."""
    return f"INDEX({name},@[calc_listed_rows])"


def _position(name: str) -> F:
    return when('AND(@row>0,@source<>"")', for_each(listed(name), listed(name)))


def write(book: StudyBook, count: int) -> None:
    page = book.page("Records", [8, 22, 8, 22, 8, 8, 9, 8, 11, 10, 10, 34, 10], landscape=True)
    page.title("The records", "Each column of the Data sheet, its row on the Stations sheet, and its record checks.")
    page.field("Any maxima", F("COUNTA(in_network)>0"), name="calc_has_network")
    page.field("Peaks to use", F("AND(COUNTA(in_peaks)>0,SUM(calc_stray_peaks)=0)"), name="calc_has_peaks")
    on_data, on_stations = "@column<=COLUMNS(in_network)", "@column<=ROWS(in_names)"
    by_name = 'IF(@heading="",0,IF(@beside=@heading,@column,IFERROR(MATCH(@heading,in_names,0),0)))'
    row = f'IF(@named>0,@named,IF(AND({on_stations},OR(@heading="",@beside="")),@column,0))'
    usable = f'IF(@count=0,"Typed",IF(MIN({COLUMN})<0,"Below zero",IF(@count<3,"Too short","Data")))'
    kept = when("@count>0", '"no"')
    left_out = F(f'IF(@row=0,{kept},IF({is_kept(listed("in_leave_out"))},{kept},"yes"))')
    warnings = call(
        "REGIONAL_CHECK",
        "in_network",
        duration_h="in_duration_h",
        units="in_units",
        leave_out="calc_leave_out",
        columns=text("Warnings"),
    )
    of_peaks = 'INDEX(calc_peak_headings,1,@column)&""'
    strays = F(f'IF(@column>COLUMNS(in_peaks),0,IF(OR({of_peaks}="",{of_peaks}=@heading),0,1))')
    columns = [
        Column("Column", list(range(1, count + 1)), "note", key="column", name="calc_columns"),
        Column(
            "Its heading", when(on_data, 'INDEX(in_network_names,1,@column)&""'), "left", "heading", "calc_headings"
        ),
        Column("Its depths", F(f"IF({on_data},COUNT({COLUMN}),0)"), "tally", key="count", name="calc_counts"),
        Column(
            "Name in that row of Stations",
            when(on_stations, 'INDEX(in_names,@column)&""'),
            "indent",
            "beside",
            "calc_beside",
        ),
        Column("Row, by name", F(by_name), "tally", key="named", name="calc_named_rows"),
        Column("Row used", F(row), "tally", key="row", name="calc_listed_rows"),
        Column("Statistics typed", F("IF(@row=0,0,COUNTA(INDEX(calc_typed,@row,0)))"), "tally", key="typed"),
        Column(
            "Left out",
            left_out,
            key="out",
            name="calc_leave_out",
        ),
        Column(
            "Source", when("@count+@typed>0", f'IF(@out="yes","Left out",{usable})'), key="source", name="calc_sources"
        ),
        Column("Latitude", _position("in_latitudes"), name="out_latitudes"),
        Column("Longitude", _position("in_longitudes"), name="out_longitudes"),
        Column(
            "Record checks that warn",
            Array(when("calc_has_network", attempt(warnings))),
            "note indent",
            name="out_record_warnings",
        ),
        Column("Another's peaks?", strays, "tally", name="calc_stray_peaks"),
    ]
    page.keep_headings()
    page.sheet.freeze_panes(page.row, 2)
    page.table(columns, count, open_ended=True)
