"""The IDF study: depth and intensity for any duration and return period, and the design storm from them."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.records.record import Record
from pmpxl.records.series import selection
from pmpxl.studies import storm
from pmpxl.studies.figures import FIGURES
from pmpxl.studies.idf import curves, data, texts
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import UNIT, gated, quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, F, between, one_of

_SUBTITLE = (
    'IF(calc_has_data,"From "&out_years&" years of maxima, for "&calc_durations&IF(calc_has_curve," durations"," '
    'duration"),'
    '"To begin, paste a column of annual maxima for each duration into the Data sheet.")'
)


_KNOWN_ROWS = data.MOST_DURATIONS + curves.ROWS + len(storm.BURST_HOURS) + 1


def _interval(hours: str) -> str:
    return f'IF(in_step_h="",1,FIXED_INTERVAL_FACTOR(MAX(1,{hours}/in_step_h)))'


def _next_duration(row: int) -> F:
    """Each of the candidates once, shortest first."""
    later = "SMALL(calc_candidates,1+SUMPRODUCT(--(calc_candidates<1.001*@^hours)))"
    return quiet(f'IF(@^hours="","",{later})') if row else quiet('IF(calc_durations=0,"",calc_shortest_h)')


_STORM = storm.Basis(
    {"design depth": curves.depth("calc_storm_h", curves.within("calc_storm_h"), "in_return_period")},
    [_next_duration(row) for row in range(_KNOWN_ROWS)],
    [quiet(f'IF(@hours="","",IDF_DEPTH(@hours,in_return_period,{curves.MODEL}))')] * _KNOWN_ROWS,
    [quiet(f'IF(@hours="","",{_interval("@hours")})')] * _KNOWN_ROWS,
    '""',
)


def _summary(page: Page, station: str) -> None:
    page.title("IDF study", F(_SUBTITLE))
    frame.project_block(page, "Station", "in_station", station)
    page.section("Choices")
    page.field("Return period", 100, "input number", "in_return_period", "years", rule=frame.PERIODS)
    page.field("Duration", 24, "input number", "in_duration_h", "hours", rule=between(0.01, 720))
    page.field("Distribution", "gev", "input right", "in_distribution", rule=one_of(("gev", "gumbel")))
    frame.shape_input(page)
    page.field(
        "Catchment area",
        None,
        "input number",
        "in_area_km2",
        "km2",
        "For the design storm. Empty for a point.",
        rule=between(0, 1e6),
    )
    page.section("Design values")
    nearest = curves.within("in_duration_h")
    basis = gated(
        f'IF(ABS(in_duration_h-{nearest})>0.001,"An assumption: that duration is not recorded.","At the gauge, '
        'before any factor.")'
    )
    page.field(
        "Design depth",
        quiet(curves.depth("in_duration_h", nearest, "in_return_period")),
        "key depth",
        "out_design_depth",
        UNIT,
        basis,
    )
    page.field(
        "Its intensity", quiet("out_design_depth/in_duration_h"), "depth", "out_design_intensity", F('calc_unit&"/h"')
    )
    page.field("Fixed-interval factor", gated(quiet(_interval(nearest)).text), "factor", "out_interval_factor")
    page.field(
        "Design storm depth",
        F("out_storm_depth"),
        "depth",
        unit=UNIT,
        note="With the factors on the Design storm sheet.",
    )
    page.place(FIGURES["figure_idf"], 19)
    frame.summary_footer(page)


def build(records: list[Record] | None = None) -> bytes:
    """The workbook for each duration's annual maxima, or the blank template. Its values are not yet computed."""
    records = records or []
    book = Book("Intensity-duration-frequency study")
    summary_page = book.page("Summary", [32, 12, 7, 47])
    data.write(book, records)
    curves.write(book, max((record.duration_h or 24 for record in records), default=24))
    storm.write(book, _STORM)
    checks_page = frame.checks_sheet(book)
    frame.methods_page(book, texts.METHODS, texts.REFERENCES)
    page = frame.workings_page(book, "idf", "COUNTA(in_duration_maxima)>0")
    frame.shape_working(page)
    page.field("Years", F("COUNT(INDEX(in_duration_maxima,0,1))"), "count", "out_years")
    candidates = [
        *(f"INDEX(in_durations_h,1,{number + 1})" for number in range(data.MOST_DURATIONS)),
        *(f"INDEX(in_table_minutes,{number + 1})/60" for number in range(curves.ROWS)),
        *map(str, storm.BURST_HOURS),
        "calc_storm_h",
    ]
    within = [F(f"IFERROR({curves.within(each + '+0')},calc_shortest_h)") for each in candidates]
    page.table([Column("Durations to nest", within, name="calc_candidates")], len(within))
    book.define(
        "calc_screening",
        book.array('IFERROR(RECORD_CHECK(INDEX(in_duration_maxima,0,1),INDEX(in_durations_h,1,1),in_units),"")', 3, 3),
    )
    curves.write_workings(page)
    storm.write_workings(page, _STORM)
    frame.checks_page(checks_page, page, texts.CHECKS, [note for record in records for note in record.notes])
    _summary(summary_page, records[0].title if records else "")
    return book.to_bytes()


def from_files(paths: Sequence[Path], options: Options) -> bytes:
    return build(selection.all_durations(selection.one_station(reading.read(paths, options), options), options))


HEADLINES = (
    ("Station", "{in_station}"),
    ("Record", "{out_years} years, for {calc_durations} durations"),
    ("Model", "theta {out_idf_theta} h, eta {out_idf_eta}, shape {out_idf_shape}"),
    ("Design depth", "{out_design_depth:depth} in {in_duration_h} h at {in_return_period} years, before any factor"),
)
