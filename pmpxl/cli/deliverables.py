"""The commands that make something for others from a study. Each recalculates it first."""

import sys
from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

from pmpxl import files
from pmpxl.cli.options import Force, Output, Settings, check_output
from pmpxl.errors import PmpxlError

Book = Annotated[Path, typer.Argument(metavar="BOOK.xlsx", help="A study.", show_default=False)]
_WORD, _EXCEL = (".docx", ".docm"), (".xlsx", ".xlsm")


def report(
    workbook: Book,
    output: Output,
    template: Annotated[Path | None, typer.Option(help="A firm's own .docx or .xlsx, with placeholders.")] = None,
    settings: Settings = None,
    force: Force = False,
) -> None:
    """Write the report, or fill a firm's own template."""
    from pmpxl.reports.documents import default_template, spreadsheet, word
    from pmpxl.reports.documents.fields import Fields
    from pmpxl.reports.study import Study

    kind = template.suffix.lower() if template else ".docx"
    if kind not in _WORD + _EXCEL:
        raise PmpxlError(f"{template} cannot be a template. Save it as one of: {', '.join(_WORD + _EXCEL)}.")
    check_output(output, (kind,), force)
    if output.resolve() in (workbook.resolve(), template and template.resolve()):
        raise PmpxlError(f"{output} is the study or the template itself. Choose another name.")
    content = files.read_bytes(template) if template else default_template.build()
    found = Fields(Study(workbook, settings or []))
    if kind in _WORD:
        content = word.fill(content, str(template or "The default template"), found, has_macros=kind == ".docm")
    else:
        content, problems = spreadsheet.fill(content, str(template), found)
        for problem in problems:
            print(problem, file=sys.stderr)
    files.write_bytes(output, content)
    print(f"Wrote {output}")


def fields(workbook: Book) -> None:
    """List what a template can place from a study."""
    from pmpxl.reports.documents.contents import CAPTIONS
    from pmpxl.reports.documents.fields import Fields
    from pmpxl.reports.study import Study
    from pmpxl.studies.figures import FIGURES

    study = Study(workbook)
    captions = CAPTIONS | {name: figure.caption for name, figure in FIGURES.items()}
    for name, kind in sorted(Fields(study).kinds.items(), key=lambda field: (field[1] != "value", *field[::-1])):
        shown = (
            (study.extras[name] if name in study.extras else study.shown(study.book.locate(name)))
            if kind == "value"
            else captions.get(name, "")
        )
        print(f"{name:<30}{kind:<8}{shown[:70]}".rstrip())


def isohyets(
    workbook: Book,
    output: Annotated[Path, typer.Option("--output", "-o", help="A .png or .geojson; the other is written beside it.")],
    value: Annotated[str, typer.Option(help="pmp, pmp-standard, design, 50-year, mean or largest.")] = "pmp",
    basin: Annotated[Path | None, typer.Option(help="The basin's outline, as GeoJSON.")] = None,
    settings: Settings = None,
    force: Force = False,
) -> None:
    """Draw the isohyets of a regional study, as PNG and as GeoJSON."""
    from pmpxl.reports.figures import maps
    from pmpxl.reports.figures.isohyets import Isohyets, read_basin
    from pmpxl.reports.study import Study

    check_output(output, (".png", ".geojson"), force)
    picture, layers = output.with_suffix(".png"), output.with_suffix(".geojson")
    if basin and basin.resolve() == layers.resolve():
        raise PmpxlError(f"{layers} is the basin's own file. Choose another name.")
    for path in (picture, layers):
        files.check_target(path, force=force)
    found = Isohyets(Study(workbook, settings or []), value.strip().casefold(), read_basin(basin) if basin else None)
    for path, content in {picture: maps.draw(found), layers: found.geojson()}.items():
        files.write_bytes(path, content)
    print(*found.notes, f"Wrote {picture} and {layers}", sep="\n")


def storm(
    workbook: Book,
    output: Annotated[Path, typer.Option("--output", "-o", help="A .csv for HEC-HMS, or a .dat for SWMM.")],
    start: Annotated[datetime, typer.Option(formats=["%Y-%m-%d", "%Y-%m-%d %H:%M"], help="When it begins.")] = datetime(
        2000, 1, 1
    ),
    settings: Settings = None,
    force: Force = False,
    file_format: Annotated[
        str | None,
        typer.Option(
            "--format",
            help="hec-hms (the default for .csv), swmm (a time series, the default for .dat), or swmm-gage "
            "(a rain gage file, whose unit SWMM converts).",
        ),
    ] = None,
) -> None:
    """Write a study's design storm for a flood model."""
    from pmpxl.reports.model_files import storm_files
    from pmpxl.reports.study import Study

    chosen = storm_files.choose(file_format, output.suffix)
    check_output(output, (chosen.suffix,) if file_format else (".csv", ".dat"), force)
    study = Study(workbook, settings or [])
    if "out_hyetograph" not in study.book.names():
        raise PmpxlError(f"{workbook} has no design storm. Use a station, physical or IDF study.")
    design_storm = storm_files.Storm.of(study, start)
    content, advice = chosen.write(design_storm)
    files.write_bytes(output, content.encode("utf-8"))
    for warning in (*study.warnings, *design_storm.warnings):
        print(f"Warning: {warning}", file=sys.stderr)
    print(
        f"{study.text('out_storm_depth')} {study.unit} in {study.text('calc_storm_h')} h. "
        f"{study.text('doc_storm_shape')}"
    )
    print(*advice, f"Wrote {output}", sep="\n")
