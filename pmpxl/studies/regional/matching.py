"""The Records sheet: each column of the Data sheet, the row of Stations that it matches, and its record checks.

A column takes the row that has its name, or its own place if either has no name. The stations that have typed
statistics and no column take the empty columns, in order.
"""

from dataclasses import replace

from pmpxl.records.record import INCOMPLETE
from pmpxl.studies.kit.calls import call, text
from pmpxl.studies.kit.entries import entry, key_entry, key_heading
from pmpxl.studies.kit.formulas import attempt, for_each, is_kept, own_or, when
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Array, Column, F
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.regional.data import STATISTICS, TABLE

COLUMN = "INDEX(in_network,0,@[calc_columns])"
_NUMBER, _HEADING = "@[calc_columns]", "@[calc_headings]"


def listed(name: str) -> str:
    """Return a formula for this station's entry in a column of the Stations sheet."""
    return f"INDEX({name},@[calc_listed_rows])"


def _position(name: str) -> F:
    return when('AND(@row>0,@source<>"")', for_each(listed(name), listed(name)))


def _place(name: str, here: str, names: str) -> str:
    """Return a formula for a name's place in a column of names, or 0. It tries this row, `here`, before searching.

    It does not use MATCH, which would take a name with * or ? for a pattern.
    """
    return f'IF({name}="",0,IF({here}={name},{_NUMBER},SUMPRODUCT(MAX(({names}={name})*calc_columns))))'


def _station_rows(page: Page, count: int) -> None:
    """Write, for each row of the Stations sheet, whether it has statistics and no column, and whether it is used."""
    page.section("Each row of the Stations sheet")
    page.field("Any maxima", F("COUNTA(in_network)>0"), name="calc_has_network")
    page.field("Any headings", F("COUNTA(in_network_names)>0"), name="calc_has_headings")
    is_typed = f"IF({_NUMBER}<=ROWS(in_names),COUNTA(INDEX(calc_typed,{_NUMBER},0)),0)>0"
    by_name = when(is_typed, 'IF(AND(calc_has_headings,@name<>""),SUMPRODUCT(1*(calc_headings=@name)),0)')
    by_order = f'AND(@[calc_named_rows]=0,IF({_HEADING}="",@[calc_counts]>0,@name=""))'
    alone = f'N(@^so_far)+IF(@named="",0,IF(OR(@named>0,{by_order}),0,1))'
    is_here = f'AND(@[calc_listed_rows]={_NUMBER},@[calc_sources]<>"")'
    elsewhere = f'COUNTIFS(calc_listed_rows,{_NUMBER},calc_sources,"?*")'
    is_unused = f'IF(OR(@name="",{is_here}),0,IF({elsewhere}=0,1,0))'
    columns = [
        Column("Name", key_entry("in_names"), "left", "name", "calc_beside"),
        Column("If typed, columns of its name", by_name, "tally", "named"),
        Column("Typed alone, so far", F(alone), "tally", "so_far", "calc_alone_so_far"),
        Column("It has no record", F(is_unused), "tally", name="calc_unmatched"),
    ]
    page.table(columns, count, open_ended=True)


def _columns(page: Page, count: int) -> None:
    """Write, for each column of the Data sheet, the steps to its row of the Stations sheet."""
    page.section("Each column of the Data sheet")
    page.field("Any year is left out", F(f"SUMPRODUCT(1-{TABLE.kept})>0"), name="calc_cut")
    so_far = "calc_alone_so_far"
    is_level = f"MIN(@[{so_far}],@empties)={_NUMBER}"  # every row so far is typed, and every column empty
    alone = f"IF({is_level},{_NUMBER},IFERROR(MATCH(@empties,{so_far},0),0))"
    by_order = f'IF(AND({_NUMBER}<=ROWS(in_names),OR({_HEADING}="",@[calc_beside]="")),{_NUMBER},0)'
    texts = f'COUNTA({COLUMN})-COUNT({COLUMN})-COUNTIF({COLUMN},"{INCOMPLETE}*")'
    below_zero = f"IF(@[calc_counts]=0,0,IF(MIN({COLUMN})<0,SUMPRODUCT(({COLUMN}<0)*{TABLE.kept}),0))"
    columns = [
        Column("Empty, so far", F(f'N(@^empties)+IF(AND({_HEADING}="",@[calc_counts]=0),1,0)'), "tally", "empties"),
        Column("Row, by name", F(_place(_HEADING, "@[calc_beside]", "calc_beside")), "tally", name="calc_named_rows"),
        Column("Row, by order", F(f"IF(@empties>N(@^empties),{alone},{by_order})"), "tally", name="calc_ordered_rows"),
        Column("Texts", F(f"IF({_NUMBER}>COLUMNS(in_network),0,{texts})"), "tally", name="calc_texts"),
        Column("Depths below zero", F(below_zero), "tally", name="calc_below_zero"),
    ]
    page.table(columns, count, open_ended=True)


def write(book: StudyBook, count: int) -> None:
    page = book.page("Records", [22, 9, 10, 8, 22, 7, 7, 7, 8, 10, 34, 8, 22, 8, 9, 9], landscape=True)
    page.title("The records", "Each column of the Data sheet, what the Stations sheet has for it, and its checks.")
    kept_depths = f"SUMPRODUCT(ISNUMBER({COLUMN})*{TABLE.kept})"
    depths = f"IF(@column>COLUMNS(in_network),0,IF(calc_cut,{kept_depths},COUNT({COLUMN})))"
    row = "IF(@[calc_named_rows]>0,@[calc_named_rows],@[calc_ordered_rows])"
    typed = "IF(@row=0,0,COUNTA(INDEX(calc_typed,@row,0)))"
    usable = 'IF(@count=0,"Typed",IF(@[calc_below_zero]>0,"Below zero",IF(@count<3,"Too short","Data")))'
    kept = when("@count>0", '"no"')
    left_out = F(f'IF(@row=0,{kept},IF({is_kept(listed("in_leave_out"))},{kept},"yes"))')
    source = when("@count+@typed>0", f'IF(@out="yes","Left out",{usable})')
    warnings = call(
        "REGIONAL_CHECK",
        TABLE.whole,
        duration_h="in_duration_h",
        units="in_units",
        leave_out="calc_leave_out",
        columns=text("Warnings"),
    )
    columns = [
        Column("Station", own_or("@heading", "@name"), "left"),
        Column("Latitude", _position("in_latitudes"), name="out_latitudes"),
        Column("Longitude", _position("in_longitudes"), name="out_longitudes"),
        Column("Leave out?", left_out, key="out", name="calc_leave_out"),
        Column("Name", when("@row>0", listed("calc_beside")), "indent", "name", "calc_listed_names"),
        *(Column(each, when("@typed>0", entry(f"in_{each.lower()}", "@row"))) for each in STATISTICS),
    ]
    steps = [
        Column("Source", source, key="source", name="calc_sources"),
        Column(
            "Record checks that warn",
            Array(when("calc_has_network", attempt(warnings))),
            "note indent",
            name="out_record_warnings",
        ),
        Column("Column", list(range(1, count + 1)), "count", key="column", name="calc_columns"),
        Column("Its heading", key_heading(TABLE.headings), "indent", "heading", "calc_headings"),
        Column("Its depths", F(depths), "tally", key="count", name="calc_counts"),
        Column("Row of Stations", F(row), "tally", key="row", name="calc_listed_rows"),
        Column("Statistics typed", F(typed), "tally", "typed", "calc_statistics"),
    ]
    page.keep_headings(first_column=True, frozen=True)
    page.table(
        [*columns, *(replace(each, aside=True) for each in steps)], count, name="table_stations", open_ended=True
    )
    _station_rows(book.workings, count)
    _columns(book.workings, count)
