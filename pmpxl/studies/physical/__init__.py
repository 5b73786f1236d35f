"""The physical study: observed storms maximised for moisture and wind, beside the statistical estimates."""

from collections.abc import Sequence
from pathlib import Path

from pmpxl.records.options import Options
from pmpxl.studies.kit.formulas import attempt, for_each, when
from pmpxl.studies.kit.parts import F
from pmpxl.studies.kit.saved_values import Entered, SavedStudy
from pmpxl.studies.kit.study import StudyBook
from pmpxl.studies.kit.tabs import Job, Tab
from pmpxl.studies.kit.template import Template, Upgrade
from pmpxl.studies.physical import areas, inputs, storms, summary, texts, updating, upgrading
from pmpxl.studies.physical.figures import FIGURES
from pmpxl.studies.sheets import storm, weather
from pmpxl.studies.sheets.gauge import data, pmp, record
from pmpxl.studies.sheets.storm.basis import area_of_a_station, at_duration

_TABS = (
    Tab("Storms", Job.TYPING, "The storms, and their maximisation"),
    Tab("Weather", Job.TYPING, "Each month's highest dew point and wind"),
    Tab("Data", Job.TYPING, "The annual maxima"),
    Tab("Isohyets", Job.TYPING, "A storm's isohyets and their areas"),
    Tab("Gauges", Job.TYPING, "A storm's depths at gauges"),
    Tab("Depth-area", Job.RESULTS, "Depth-area-duration curves, and their envelope"),
    Tab("Statistical", Job.RESULTS, "Three statistical PMPs, to compare"),
    *storm.TABS,
    Tab("Record", Job.WORKINGS, "The record as it is used"),
)
_IS_PHYSICAL = 'calc_storm_basis="PMP physical"'


def _storm_basis(book: StudyBook) -> storm.Basis:
    """Return what this study gives its design storm.

    The envelope is already over the basin, so each of its depths is divided by the areal factor that it takes.
    """
    others = book.names["table_envelope"].shape[0] - 1
    hours = when(f"AND({_IS_PHYSICAL},ISNUMBER(@[calc_basin_envelopes]))", "@[plot_envelope_hours]")
    depth = for_each("@hours", attempt(f"@[calc_basin_envelopes]/{at_duration('calc_grid_areals', '@minutes')}"))
    interval = for_each("@hours", attempt("FIXED_INTERVAL_FACTOR(MAX(1,in_observation_units*@hours/in_duration_h))"))
    by_envelope = f"AND({_IS_PHYSICAL},ISNUMBER(out_basin_envelope))"
    choices = ",".join(f'"{words}"' for words in ("PMP physical", "", "", *pmp.AT_THE_GAUGE))
    return storm.Basis(
        depths={"PMP physical": "out_pmp_physical", **pmp.AT_THE_GAUGE},
        hours=[F("in_duration_h"), *[hours] * others],
        known=[F("out_storm_base"), *[depth] * others],
        intervals=[F("out_interval_factor"), *[interval] * others],
        area=area_of_a_station(
            f"IF({by_envelope},out_basin_envelope/out_pmp_physical,{for_each('in_area_factor', 'in_area_factor')})"
        ),
        same_record="calc_same_record",
        automatic=("Highest PMP", attempt(f"CHOOSE(MATCH(MAX(out_basin_pmps),out_basin_pmps,0),{choices})")),
    )


def build(evidence: inputs.Evidence | None = None, entered: Entered | None = None) -> bytes:
    """Lay out the workbook, or the blank template. Its values are not yet computed."""
    evidence = evidence or inputs.Evidence()
    book = StudyBook(
        "physical", "Physical PMP study", _TABS, has_data="COUNTA(in_storm_depths,in_maxima)>0", entered=entered
    )
    storms.write(book, evidence)
    weather.write(book, evidence.monthly)
    areas.write(book, evidence)
    data.write(book, evidence.lent.credited(evidence.record))
    record.write(book)
    pmp.write(book, "Statistical")
    storm_checks = storm.write(book, _storm_basis(book), evidence.lent)
    return book.close(
        summary.write(book, evidence.record.title),
        checks=[*texts.CHECKS, *storm_checks, *texts.STATISTICAL_CHECKS],
        methods=texts.methods_of(evidence.persisting_h),
        references=texts.REFERENCES,
        notes=[*evidence.record.notes, *evidence.lent.notes],
    )


def from_files(paths: Sequence[Path], options: Options) -> bytes:
    return build(inputs.read(paths, options))


def _rebuild(saved: SavedStudy) -> bytes:
    return build(upgrading.provenance(saved), saved.entered)


TEMPLATE = Template(
    name="physical",
    label="Physical PMP",
    title="Physical PMP study",
    blank=build,
    from_files=from_files,
    headlines=(
        ("Station", "{in_station}"),
        ("Controlling storm", "{out_controlling_storm}: {out_controlling_depth:depth} in {in_duration_h} h"),
        ("PMP, physical", "{out_pmp_physical_factored:depth} at a point, with interval factor {out_interval_factor}"),
        ("Over the basin", "{out_pmp_basin:depth}"),
        (
            "PMP, statistical",
            "{out_pmp_hershfield_factored:depth} by Hershfield; {out_pmp_gev_factored:depth} by the GEV",
        ),
    ),
    figures=FIGURES,
    upgrade=Upgrade(rebuild=_rebuild, faults=upgrading.faults, old_defaults=upgrading.old_defaults),
    update=updating.described(build),
    map="storm",
    has_storm=True,
)
