"""What a physical study is made from: an hourly record, or tables of storms and persisting values."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import isnan
from pathlib import Path

from pmpxl.core.physical_pmp import persisting_values
from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import reading
from pmpxl.records.companions import side_tables
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Record, listed
from pmpxl.records.series import annual, selection
from pmpxl.studies.kit.parts import Content
from pmpxl.studies.sheets.storm import borrowed

Rows = list[tuple[Content, ...]]
_COARSEST_MINUTES = 360


@dataclass
class Evidence:
    """All that was read for a physical study.

    `storms` are name, month, depth, dew point and wind. Monthly values are by year.
    """

    record: Record = field(default_factory=lambda: Record("", "mm"))
    storms: Rows = field(default_factory=list)
    monthly: dict[str, dict[int, list[float]]] = field(default_factory=dict)
    isohyets: Rows = field(default_factory=list)
    gauges: Rows = field(default_factory=list)
    extraction: str = "The storms were given as a table."
    persisting_h: float | None = None  # known only where pmpxl found the persisting values itself
    lent: borrowed.Borrowed = field(default_factory=borrowed.Borrowed)


def _known(value: float) -> float | None:
    return None if isnan(value) else value


def _extract(evidence: Evidence, options: Options) -> None:
    record = evidence.record
    rain, series, hours = record.series, dict(record.weather), options.persisting_h
    if rain is None or "dew_point" not in series or rain.step_minutes > _COARSEST_MINUTES:
        raise PmpxlError(
            f"{record.source} has no dew points read every 6 hours or less. Give such a record, with a column headed "
            '"Dew point", or a table of storms.'
        )
    directions, sector = series.pop("direction", None), "from any direction"
    if options.sector:
        if directions is None or "wind" not in series:
            raise PmpxlError(f"{record.source} has no wind speeds with directions. Leave out --sector.")
        series["wind"] = persisting_values.within_sector(series["wind"], directions.depths, *options.sector)
        sector = "from {:g} to {:g} degrees".format(*options.sector)
    for storm in persisting_values.storms(rain, options.duration_h or 24, hours, options.storms):
        held = (
            _known(storm.persisting(series[name], hours)) if name in series else None for name in ("dew_point", "wind")
        )
        evidence.storms.append((rain.stamp(storm.ends), int(str(storm.ends)[5:7]), storm.depth, *held))
    evidence.persisting_h = hours
    evidence.monthly = {name: persisting_values.monthly_highest(each, hours) for name, each in series.items()}
    evidence.extraction = (
        f"The {len(evidence.storms)} largest independent storms in {rain.years:.1f} years of data, named by "
        "their ends. "
        f"Values persist for {hours:g} h, with wind {sector}."
    )


def _monthly(listing: side_tables.Listing) -> dict[str, dict[int, list[float]]]:
    found: dict[str, dict[int, list[float]]] = {"dew_point": {}, "wind": {}}
    for name, years in found.items():
        for index, (year, month, value) in enumerate(
            zip(listing.numbers("year"), listing.months(), listing.numbers(name), strict=True)
        ):
            if not (year and month) or not isnan(years.setdefault(int(year), [float("nan")] * 12)[month - 1]):
                raise PmpxlError(f"{listing.where(index)} lacks a year or a month, or repeats one. Mend it.")
            years[int(year)][month - 1] = float("nan") if value is None else value
    return found


def _of_the_duration(storms: side_tables.Listing, hours: float) -> list[int]:
    """Choose for each storm its entry of the study's duration, or else of the longest shorter one.

    A storm that has only longer ones is refused, since its depth would be taken for that of fewer hours.
    """
    names, own = storms.texts("storm"), [each or hours for each in storms.hours()]
    longest = {
        name: max((h for each, h in zip(names, own, strict=True) if each == name and h <= hours), default=0)
        for name in names
    }
    if longer := [entry for entry, name in enumerate(names) if not longest[name]]:
        first = longer[0]
        answers = [Answer.of(f"Make the study one of {own[first]:g} h", duration=f"{own[first]:g}")]
        for index in storms.plan.fitting.get("duration", ()):
            said = f"That is how long the storms lasted, and the depths are of their wettest {hours:g} h"
            answers.append(Answer.of(said, role=f"{storms.plan.prefix}{index + 1}=ignore"))
        raise Question(
            f"{storms.where(first)}: storm {names[first]} is of {own[first]:g} h, and the study of {hours:g} h. Give "
            f"its greatest depth in {hours:g} h, or:",
            answers,
        )
    if shorter := [f"{name} ({each:g} h)" for name, each in longest.items() if each < hours]:
        storms.note(
            f"has storms of under {hours:g} h, whose depths were taken as those of {hours:g} h: {listed(shorter)}"
        )
    kept = [entry for entry, name in enumerate(names) if own[entry] == longest[name]]
    if len(kept) < len(names):
        storms.note(f"has depths of other durations than {hours:g} h, which were not read", is_warning=False)
    return kept


def _add_lists(evidence: Evidence, found: dict[str, side_tables.Listing]) -> None:
    units, hours = evidence.record.units, evidence.record.duration_h or 24
    if storms := found.get("storms"):
        columns = storms.months(), storms.depths(units), storms.numbers("dew_point"), storms.numbers("wind")
        rows: Rows = list(zip(storms.texts("storm"), *columns, strict=True))
        evidence.storms = [rows[entry] for entry in _of_the_duration(storms, hours)]
        evidence.record.wind_unit = storms.unit("wind") or ""
    if monthly := found.get("monthly"):
        evidence.monthly = _monthly(monthly)
        if len({monthly.unit("wind") or "", evidence.record.wind_unit} - {""}) > 1:
            raise PmpxlError(f"{monthly.place} has its winds in another unit than the storms'. Use one unit.")
    for kind, numbers, depth in (("isohyets", ("area",), "isohyet"), ("gauges", ("latitude", "longitude"), "depth")):
        if listing := found.get(kind):
            names = [storm or "Storm" for storm in listing.texts("storm")]
            durations = [each or hours for each in listing.hours()]
            entries = zip(names, durations, *map(listing.numbers, numbers), listing.depths(units, depth), strict=True)
            setattr(evidence, kind, list(entries))


def read(paths: Sequence[Path], options: Options) -> Evidence:
    sources = [reading.Source.open(path) for path in borrowed.records_among(paths, options)]
    found, others = side_tables.sort_out(sources, options, ("storms", "monthly", "isohyets", "gauges"))
    own: list[borrowed.Lender] = []
    if others:
        records = selection.one_station(reading.read_sources(others, replace(options, weather=True)), options)
        evidence, own = Evidence(records[0]), borrowed.own_record(records, options)
        if "storms" not in found:
            _extract(evidence, options)
        try:
            evidence.record = selection.one_duration(records, options)
        except annual.NoCompleteYear as refusal:
            evidence.record = replace(
                records[0], duration_h=options.duration_h, notes=[*records[0].notes, Note(str(refusal), True)]
            )
    elif storms := found.get("storms"):
        stated = set(storms.hours())
        hours = options.duration_h or (stated.pop() if len(stated) == 1 else None)
        evidence = Evidence(Record(storms.source.path.stem, storms.unit("depth") or "mm", duration_h=hours))
    else:
        raise PmpxlError(
            "A physical study needs storms. Add an hourly record, or a table of storms with their dew points."
        )
    _add_lists(evidence, found)
    evidence.record.notes += [note for listing in found.values() for note in listing.source.notes]
    evidence.record.source, evidence.record.checksum = reading.provenance(sources)
    evidence.lent = borrowed.read(evidence.record, paths, options)
    evidence.lent.lenders[:0] = own
    return evidence
