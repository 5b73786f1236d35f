"""The physical study: observed storms maximised for moisture and wind, beside the statistical estimates."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.records.options import Options
from pmpxl.studies import storm
from pmpxl.studies.figures import FIGURES
from pmpxl.studies.kit import frame
from pmpxl.studies.kit.book import Book
from pmpxl.studies.kit.frame import UNIT, gated, quiet
from pmpxl.studies.kit.page import Page
from pmpxl.studies.kit.parts import Column, Content, F, between, one_of
from pmpxl.studies.physical import areas, inputs, storms, texts
from pmpxl.studies.station import data, pmp, usage

_SUBTITLE = (
    'IF(calc_has_data,ROUND(in_duration_h,3)&"-hour PMP from "&COUNT(out_maximised)&" storms",'
    '"To begin, type storms and their dew points into the Storms sheet. Unit and duration are on the Data sheet.")'
)
_BY_ENVELOPE = 'AND(ISNUMBER(out_basin_envelope),calc_storm_basis="pmp physical")'
_LOWER_BOUND = "One station's storms give a lower bound of the physical PMP. "


def _storm_basis(book: Book) -> storm.Basis:
    """The envelope is already over the basin, so its depths are divided by the areal factor that the storm takes."""
    depths = {"pmp physical": "out_pmp_physical", **pmp.AT_THE_GAUGE}
    others = range(1, book.names["table_envelope"].shape[0])
    hours, basin = book.names["plot_envelope_hours"], book.names["calc_basin_envelopes"]
    used = [f'AND(calc_storm_basis="pmp physical",ISNUMBER({basin.row(row)}))' for row in others]
    words = ",".join(f'"{word}"' for word in ("pmp physical", "", "", *pmp.AT_THE_GAUGE))
    readings = "MAX(1,in_observation_units*@hours/in_duration_h)"
    return storm.Basis(
        depths,
        [F("in_duration_h"), *(F(f'IF({test},{hours.row(row)},"")') for row, test in zip(others, used, strict=True))],
        [F("out_storm_base"), *(quiet(f'IF(@hours="","",{basin.row(row)}/out_storm_areal)') for row in others)],
        [quiet("out_interval_factor"), *[quiet(f'IF(@hours="","",FIXED_INTERVAL_FACTOR({readings}))')] * len(others)],
        f'IF({_BY_ENVELOPE},out_basin_envelope/out_pmp_physical,IF(in_area_factor="","",in_area_factor))',
        ("highest pmp", f"CHOOSE(MATCH(MAX(out_basin_pmps),out_basin_pmps,0),{words})"),
    )


def _greatest(depths: str) -> str:
    return f'IF(COUNT({depths})=0,"",MAX({depths}))'


def _side_by_side(page: Page) -> None:
    page.section("The estimates side by side")
    estimates = {
        "Physical, as chosen above": "out_pmp_physical*out_interval_factor",
        "Physical, moisture alone": f"{_greatest('calc_moisture_pmps')}*out_interval_factor",
        "Physical, moisture and wind": 'IF(COUNT(out_wind_factors)=0,"",'
        f"{_greatest('calc_wind_pmps')})*out_interval_factor",
        **{title: f"INDEX(out_point_pmps,{number})+0" for number, title in enumerate(pmp.ESTIMATES.values(), start=1)},
    }
    basin: list[Content] = [F("out_pmp_basin"), None, None, *[quiet("@point*out_area_factor")] * 3]
    columns = page.table(
        [
            Column("Estimate", list(estimates), "left"),
            Column(
                frame.with_unit("At a point"),
                [quiet(each) for each in estimates.values()],
                ["key depth"] + ["depth"] * 5,
                "point",
            ),
            Column("Over the largest", quiet("@point/out_largest_observed"), "ratio"),
            Column(frame.with_unit("Over the basin"), basin, ["key depth"] + ["depth"] * 5, name="out_basin_pmps"),
        ],
        len(estimates),
        name="table_estimates",
    )
    page.book.define("out_pmp_physical_factored", columns["point"].row(0))
    how = 'IF(ISNUMBER(out_basin_envelope),"the depth-area envelope","areal factor "&FIXED(out_area_factor,3))'
    page.text(
        gated(
            'IFERROR("All with interval factor "&FIXED(out_interval_factor,3)&". The physical value over the basin '
            f'is by "&{how}&".","")'
        )
    )


def _summary(page: Page, station: str) -> None:
    page.title("Physical PMP study", F(_SUBTITLE))
    frame.project_block(page, "Station", "in_station", station)
    page.section("Choices")
    page.field(
        "Maximise for wind too",
        "no",
        "input right",
        "in_use_wind",
        note="For storms driven against mountains.",
        rule=one_of(("yes", "no")),
    )
    page.field("Cap on the factors", None, "input number", "in_cap", note="Empty: none.", rule=between(1, 100))
    page.section("The controlling storm")
    row = "MATCH(out_pmp_physical+0,out_maximised,0)"
    page.field("Storm", quiet(f"INDEX(out_storms,{row})"), "wrap", "out_controlling_storm")
    page.field("Observed", quiet(f"INDEX(out_storm_depths,{row})"), "depth", "out_controlling_depth", UNIT)
    page.field(
        "Maximised",
        F(_greatest("out_maximised")),
        "key depth",
        "out_pmp_physical",
        UNIT,
        "At a point, before the interval factor.",
    )
    _side_by_side(page)
    page.text(_LOWER_BOUND + frame.FIRST_ESTIMATE, name="doc_pmp_caution")
    exported = f'"The design storm is the "&calc_storm_basis&": "&{frame.in_words("out_storm_depth")}&"."'
    page.text(gated(quiet(exported).text))
    page.place(FIGURES["figure_storms"], 12)
    frame.summary_footer(page)


def _workings(book: Book, evidence: inputs.Evidence) -> Page:
    page = frame.workings_page(book, "physical", "COUNTA(in_storm_depths,in_maxima)>0")
    usage.statistics(page)
    page.field("Largest observation", F("MAX(out_largest,out_storm_depths)"), "depth", "out_largest_observed")
    basin = "out_interval_factor*IF(ISNUMBER(out_basin_envelope),out_basin_envelope,out_pmp_physical*out_area_factor)"
    page.field("PMP over the basin", quiet(basin), "depth", "out_pmp_basin")
    page.field("Legend", frame.with_unit("Observed"), "right", "plot_observed")
    compared = [F("out_pmp_physical_factored"), *(F(f"INDEX(out_point_pmps,{number})") for number in (1, 2, 3))]
    page.table([Column("The PMPs that are checked", compared, name="out_compared_pmps")], 4)
    storms.write_workings(page)
    row = F("IF(ISNUMBER(@[out_maximised]),@#,IFERROR(MATCH(out_pmp_physical+0,out_maximised,0),0))")
    points = [
        Column(key, F(f"IF(@row=0,0,INDEX({name},@row))"), name=f"plot_storm_{key}")
        for key, name in (("observed", "out_storm_depths"), ("maximised", "out_maximised"))
    ]
    page.table([Column("Storm", row, key="row", name="plot_storm_x"), *points], book.names["in_storms"].shape[0])
    pmp.write_workings(page)
    usage.write(page, evidence.record)
    return page


def build(evidence: inputs.Evidence | None = None) -> bytes:
    """The workbook, or the blank template. Its values are not yet computed."""
    evidence = evidence or inputs.Evidence()
    book = Book("Physical PMP study")
    summary_page = book.page("Summary", [32, 16, 14, 36])
    storms.write(book, evidence)
    areas.write(book, evidence)
    data.write(book, evidence.record)
    pmp.write(book, "Statistical", quiet)
    basis = _storm_basis(book)
    storm.write(book, basis)
    checks_page = frame.checks_sheet(book)
    frame.methods_page(book, texts.methods_of(evidence.persisting_h), texts.REFERENCES)
    workings_page = _workings(book, evidence)
    areas.write_workings(workings_page)
    storm.write_workings(workings_page, basis)
    frame.checks_page(checks_page, workings_page, texts.CHECKS, evidence.record.notes)
    _summary(summary_page, evidence.record.title)
    return book.to_bytes()


def from_files(paths: Sequence[Path], options: Options) -> bytes:
    return build(inputs.read(paths, options))


HEADLINES = (
    ("Station", "{in_station}"),
    ("Controlling storm", "{out_controlling_storm}: {out_controlling_depth:depth} in {in_duration_h} h"),
    ("PMP, physical", "{out_pmp_physical_factored:depth} at a point, with interval factor {out_interval_factor}"),
    ("Over the basin", "{out_pmp_basin:depth}"),
    ("PMP, statistical", "{out_pmp_hershfield_factored:depth} by Hershfield; {out_pmp_gev_factored:depth} by the GEV"),
)
