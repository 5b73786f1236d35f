"""The actions that make something for others from a study. Each recalculates it first."""

from collections.abc import Iterable
from pathlib import Path

from pmpxl import files
from pmpxl.actions.outcome import Listing, Outcome
from pmpxl.actions.outputs import check_output
from pmpxl.errors import PmpxlError
from pmpxl.records.record import Note

_WORD, _EXCEL = (".docx", ".docm"), (".xlsx", ".xlsm")


def report(
    workbook: Path,
    output: Path,
    template: Path | None = None,
    settings: Iterable[str] = (),
    *,
    force: bool = False,
    is_snapshot: bool = False,
    paper: str | None = None,
) -> Outcome:
    """Write the report on A4 or Letter `paper`, or fill a firm's own template.

    A snapshot of the screen is no file that could be checked.
    """
    from pmpxl.reports.fields import Fields
    from pmpxl.reports.figures import lettering
    from pmpxl.reports.firm import spreadsheet, word_template
    from pmpxl.reports.study import Study
    from pmpxl.reports.word import default_template, table_of_contents

    kind = template.suffix.lower() if template else ".docx"
    if kind not in _WORD + _EXCEL:
        raise PmpxlError(f"{template} cannot be a template. Save it as one of: {', '.join(_WORD + _EXCEL)}.")
    if template and paper:
        raise PmpxlError(f"{template} has its own page size. Set it there, and leave out --paper.")
    check_output(output, (kind,), force, reads=[workbook, template])
    content = files.read_bytes(template) if template else default_template.build(paper or "A4")
    found = Fields(Study(workbook, settings, is_snapshot=is_snapshot))
    outcome = Outcome([output])
    if kind in _WORD:
        content = word_template.fill(
            content, str(template or "The default template"), found, has_macros=kind == ".docm"
        )
        if listed := table_of_contents.fill(content):
            content, outcome.notes = listed, [table_of_contents.ADVICE]
    else:
        content, problems = spreadsheet.fill(content, str(template), found)
        outcome.add_problems(problems)
    outcome.warnings[:0] = [*found.study.cautions, *lettering.warnings(found.study.undrawn)]
    files.write_bytes(output, content)
    return outcome


def fields(workbook: Path) -> Listing:
    """List what a template can place from a study: each field's name, its kind, and its value or caption."""
    from pmpxl.reports.fields import Fields
    from pmpxl.reports.standard.parts.captions import CAPTIONS
    from pmpxl.reports.study import Study

    study = Study(workbook)
    captions = CAPTIONS | {name: figure.caption for name, figure in study.figures.items()}

    def shown(name: str, kind: str) -> str:
        if kind != "value":
            return captions.get(name, "")
        return study.extras[name] if name in study.extras else study.shown(study.book.locate(name))

    ordered = sorted(Fields(study).kinds.items(), key=lambda field: (field[1] != "value", *field[::-1]))
    notes = [Note(caution, is_warning=True) for caution in study.cautions]
    return Listing(["name", "kind", "shows"], [(name, kind, shown(name, kind)) for name, kind in ordered], notes)


def gauged_storms(workbook: Path) -> list[tuple[str, float]]:
    """List the name and duration of each storm of a physical study that can be mapped."""
    from pmpxl.reports.figures import mapped
    from pmpxl.xlsx.workbook import Workbook

    return list(mapped.gauged_storms(Workbook.open(workbook)))


def isohyets(
    workbook: Path,
    output: Path,
    value: str = "pmp",
    basin: Path | None = None,
    settings: Iterable[str] = (),
    *,
    storm_name: str | None = None,
    duration_h: float | None = None,
    force: bool = False,
) -> Outcome:
    """Map a regional study, a storm of a physical one, or a catchment, as a PNG and as GeoJSON beside it."""
    from pmpxl.records.companions.outlines import read_outline
    from pmpxl.reports.figures import lettering, mapped, maps
    from pmpxl.reports.figures.catchment_map import CatchmentMap
    from pmpxl.reports.figures.isohyets import Isohyets
    from pmpxl.reports.study import Study

    suffixes = (".png", ".geojson")
    check_output(output, suffixes, force, reads=[workbook, basin])
    picture, layers = map(output.with_suffix, suffixes)
    for path in (picture, layers):
        check_output(path, suffixes, force, reads=[workbook, basin])
    study = Study(workbook, settings)
    value, outline = value.strip().casefold(), None
    found: CatchmentMap | Isohyets
    if study.template.map == "catchment":
        if basin or value != "pmp" or storm_name or duration_h:
            raise PmpxlError(
                f"{workbook} is a {study.template.name} study, whose map shows its own outline and gauges. Leave out "
                "--basin, --value, --storm and --duration."
            )
        found = CatchmentMap(study)
        drawn = found.draw(study.undrawn)
    else:
        outline = read_outline(basin, mend=True) if basin else None
        found = Isohyets(mapped.chosen(study, value, storm_name, duration_h), outline.shape if outline else None)
        drawn = maps.draw(found, study.undrawn)
    for path, content in {picture: drawn, layers: found.geojson()}.items():
        files.write_bytes(path, content)
    read = outline.notes if outline else []
    notes = [*found.notes, *(note.text for note in read if not note.is_warning)]
    warnings = [*study.cautions, *(note.text for note in read if note.is_warning), *lettering.warnings(study.undrawn)]
    return Outcome([picture, layers], notes=notes, warnings=warnings)
