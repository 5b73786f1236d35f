"""The actions that read station files."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from pmpxl.actions.outcome import Listing, Outcome, Progress, unwatched
from pmpxl.actions.outputs import check_output
from pmpxl.actions.workbooks import compute, save
from pmpxl.errors import PmpxlError
from pmpxl.records.options import Options, hours
from pmpxl.records.record import Note


def _weight(text: str) -> float:
    """Read one of a catchment's typed weights, such as 0.9 or 90%. An empty one is 0."""
    from pmpxl.hosts.recalc import typed

    weight = typed(text) or 0.0
    if not isinstance(weight, float):
        raise PmpxlError(f'--set in_weights has "{text.strip()}", which is not a weight. Write it like 0.9 or 90%.')
    return weight


def _settings_as_options(
    settings: Iterable[str], options: Options, reads_one_duration: bool
) -> tuple[list[str], Options]:
    """Move the settings that decide how the files are read into the options, and return the others with those.

    The unit and the duration are never just a new label on the same depths. A catchment's typed weights stay among
    the settings, but also choose its storms.
    """
    from pmpxl.hosts.recalc import split_setting

    rest, options = [], replace(options)
    for setting in settings:
        name, text = split_setting(setting)
        if name.casefold() == "in_units":
            options.units = options.units or Options(units=text).units
        elif name.casefold() == "in_duration_h" and reads_one_duration:
            options.duration_h = options.duration_h or hours(text)
        else:
            rest.append(setting)
        if name.casefold() == "in_weights":
            options.weights = tuple(map(_weight, text.split(",")))
    return rest, options


def study(
    paths: Sequence[Path],
    output: Path,
    options: Options | None = None,
    template: str | None = None,
    settings: Iterable[str] = (),
    *,
    force: bool = False,
    progress: Progress = unwatched,
) -> Outcome:
    """Make a live, computed workbook from station files. Each setting is NAME=VALUE."""
    from pmpxl.saved.update.recording import record_reading
    from pmpxl.studies import templates
    from pmpxl.xlsx.workbook import Workbook

    options = options or Options()
    check_output(output, (".xlsx",), force, reads=[*paths, *options.nearby, options.basin])
    reads_one_duration = not template or templates.template(template).reads_one_duration
    settings, options = _settings_as_options(settings, options, reads_one_duration)
    progress("Reading the files and laying out the workbook", 0, 3)
    book = Workbook(templates.from_files(template, paths, options))
    record_reading(book, options)
    progress("Computing", 1, 3)
    outcome = compute(book, settings, is_new=True)
    progress("Writing", 2, 3)
    return save(book, output, outcome)


def update(
    workbook: Path,
    paths: Sequence[Path],
    output: Path,
    options: Options | None = None,
    *,
    force: bool = False,
    progress: Progress = unwatched,
) -> Outcome:
    """Put newer files into a copy of a study. The notes list what changed in its data and in its results."""
    from pmpxl.saved import changes
    from pmpxl.saved.update import steps, telling
    from pmpxl.saved.upgrade import take
    from pmpxl.studies import templates
    from pmpxl.studies.kit.study import FORMAT_VERSION
    from pmpxl.xlsx.workbook import Workbook

    options, old = options or Options(), Workbook.open(workbook)
    check_output(output, (".xlsx",), force, reads=[workbook, *paths, *options.nearby, options.basin])
    progress("Reading the files and merging them into the study", 0, 3)
    carried, headlines_before, changed = steps.with_files(take(old), paths, options)
    progress("Computing", 1, 3)
    outcome = compute(carried.book)
    outcome.headlines = telling.headlines(headlines_before, outcome.headlines)
    outcome.notes = [*changed, *telling.result_lines(carried.before, changes.results(carried.book))]
    if templates.format_of(old) < FORMAT_VERSION:
        upgraded = "The study was upgraded too, which may change results. To see that alone, run pmpxl upgrade."
        outcome.notes += [upgraded, *carried.new_defaults]
    outcome.warnings += [f"Not carried. {sentence}" for sentence in carried.not_carried]
    progress("Writing", 2, 3)
    return save(carried.book, output, outcome)


def maxima(paths: Sequence[Path], options: Options | None = None) -> Listing:
    """List the annual maxima, with a column for each station."""
    from pmpxl.records import reading
    from pmpxl.records.companions import given_roles, side_tables
    from pmpxl.records.series import annual, selection

    options = options or Options()
    given_roles.require_known_files(paths, options)
    sources, positions = [reading.Source.open(path) for path in paths], dict[str, side_tables.Listing]()
    if len(sources) > 1:
        positions, sources = side_tables.sort_out(sources, options, ("coordinates",))
    stations = selection.by_station(reading.read_sources(sources, options), options)
    records, notes = selection.network(stations, options)
    notes += [Note(f"Passed over, as a table of positions: {each.source.path.name}.") for each in positions.values()]
    notes += [note for record in records for note in (*record.notes, *annual.unit_warnings(record))]
    notes = list(dict.fromkeys(notes))
    if len(records) == 1:
        only = records[0]
        return Listing(["year", f"depth_{only.units}"], [(each.year, each.depth) for each in only.maxima], notes)
    depths = [{each.year: each.depth for each in record.maxima} for record in records]
    years = sorted({year or 0 for station in depths for year in station})
    headings = ["year", *(f"{record.station} ({record.units})" for record in records)]
    return Listing(headings, [[year, *(station.get(year) for station in depths)] for year in years], notes)


def peaks(
    paths: Sequence[Path], options: Options | None = None, threshold: float | None = None, separation_h: float = 24
) -> Listing:
    """List the independent peaks over a threshold. With none given, there are as many peaks as years."""
    from pmpxl.core.series.annual_maxima import peaks as find_peaks
    from pmpxl.records import reading
    from pmpxl.records.series import selection

    options = options or Options()
    if options.role:
        raise PmpxlError(
            "--role is for a table that goes with a study, and peaks reads none. Use --column and its kin."
        )
    record = selection.one_station(reading.read(paths, options), options)[0]
    if (series := record.series) is None:
        raise PmpxlError(f"{record.source} holds maxima only. Peaks need a daily or finer record.")
    found = find_peaks(series, series.steps_in(options.duration_h or series.usual_hours), separation_h, threshold)
    summary = Note(f"Threshold {found.threshold:g} {record.units}; {found.events_per_year:.4f} events a year.")
    counted = Note(
        f"The years are counted as the time that has readings, {series.years:.2f} years, and peaks are taken from all "
        "of it. A study takes only the years or seasons that have an annual maximum, and counts each as one, so its "
        "peaks and threshold may differ."
    )
    rows = zip(map(series.stamp, found.ends), found.depths.tolist(), strict=True)
    return Listing(["date", f"depth_{record.units}"], list(rows), [*record.notes, counted, summary])
