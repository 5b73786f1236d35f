"""Choosing, from all that the files hold, the annual maxima that a study needs."""

from dataclasses import replace
from math import isclose

import numpy as np

from pmpxl.errors import Answer, PmpxlError, Question
from pmpxl.records import words
from pmpxl.records.options import Options
from pmpxl.records.record import Note, Record, listed
from pmpxl.records.series.annual import NoCompleteYear, as_maxima

_IDF_MINUTES = (5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 4320)


class SeveralStations(Question):
    """The question of which station to use, where one was expected.

    It keeps the `stations`, so that they need not be read again.
    """

    stations: list[list[Record]]


def _warn_of_like_names(stations: dict[str, list[Record]]) -> None:
    spellings: dict[str, list[str]] = {}
    for name in stations:
        spellings.setdefault(words.plain(name), []).append(name)
    for names in (names for key, names in spellings.items() if key and len(names) > 1):
        text = f"These were read as different stations: {listed(names)}. If they are one, spell them alike."
        for record in (record for name in names for record in stations[name]):
            record.notes.append(Note(text, is_warning=True))


def by_station(records: list[Record], options: Options) -> list[list[Record]]:
    """Group the records by station, with one for each duration. If a station was asked for, only that one is kept."""
    stations: dict[str, list[Record]] = {}
    for record in records:
        stations.setdefault(record.station, []).append(record)
    _warn_of_like_names(stations)
    if options.station in stations:
        return [stations[options.station]]
    wanted = words.plain(options.station or "")
    chosen = [
        each for each in stations.values() if not wanted or wanted in map(words.plain, (each[0].station, each[0].name))
    ]
    if not chosen:
        raise PmpxlError(f'{records[0].source} has no station "{options.station}". It has: {listed(stations)}.')
    return chosen


def _with_values(record: Record) -> str:
    """Name a station, with a few of its depths."""
    depths = record.series.depths if record.series else np.array([each.depth for each in record.maxima])
    return f"{record.title} ({listed(f'{depth:g}' for depth in depths[depths > 0][:3]) or 'no rain'} {record.units})"


def one_station(records: list[Record], options: Options) -> list[Record]:
    stations = by_station(records, options)
    if len(stations) > 1:
        question = SeveralStations(
            f"There are {len(stations):,} stations: {listed((each[0].station for each in stations), 5)}. Which one?",
            (Answer.of(_with_values(each[0]), station=each[0].station) for each in stations),
            records[0].by_hand,
        )
        question.stations = stations
        raise question
    return stations[0]


def _with_readings(record: Record, durations: list[Record]) -> Record:
    """Set how many of the gauge's readings make up the record's duration.

    A table of several durations comes from a recording gauge, read at least as often as its shortest.
    """
    shortest = min(each.duration_h or 24 for each in durations)
    count = round((record.duration_h or 24) / shortest)
    note = Note(
        f"The gauge was taken to be read every {shortest:.3g} h, its shortest duration. That sets the interval factor."
    )
    return replace(record, observation_units=count, notes=[*record.notes, note])


def one_duration(durations: list[Record], options: Options) -> Record:
    """Choose the annual maxima of the duration asked for: by default the only one, or else 24 h."""
    first = durations[0]
    if len(durations) == 1 and not (options.duration_h and first.duration_h):
        return as_maxima(first, options.duration_h, options.rule)
    wanted, stated = options.duration_h or 24, listed((f"{each.duration_h or 24:.3g}" for each in durations), 30)
    chosen = next((each for each in durations if isclose(each.duration_h or 24, wanted, rel_tol=0.02)), None)
    if chosen is None:
        raise Question(
            f"{first.source} has maxima of {stated} h, and none of {wanted:g} h. Which are wanted?",
            (
                Answer.of(f"{hours:.3g} h", duration=f"{hours:.6f}".rstrip("0").rstrip("."))
                for hours in (each.duration_h or 24 for each in durations)
            ),
        )
    if len(durations) == 1:
        return as_maxima(chosen)
    if not options.duration_h:
        chosen = replace(
            chosen, notes=[*chosen.notes, Note(f"The 24 h maxima were used, of {stated} h. See --duration.")]
        )
    return as_maxima(_with_readings(chosen, durations))


def all_durations(durations: list[Record], options: Options) -> list[Record]:
    """Give the annual maxima of every duration, shortest first.

    A series gives the usual durations that are whole numbers of its steps.
    """
    series = durations[0].series
    if series:
        minutes = [each for each in _IDF_MINUTES if each % series.step_minutes == 0] or [series.step_minutes]
        return [as_maxima(durations[0], each / 60, options.rule) for each in minutes]
    chosen = [_with_readings(each, durations) for each in durations] if len(durations) > 1 else durations
    return sorted((as_maxima(each, options.duration_h) for each in chosen), key=lambda each: each.duration_h or 0)


def network(stations: list[list[Record]], options: Options) -> tuple[list[Record], list[Note]]:
    """Give each station's maxima for one duration, and a note of the stations that have none."""
    found, lacking, refusal = [], [], None
    for durations in stations:
        try:
            found.append(one_duration(durations, options))
        except NoCompleteYear as error:
            lacking.append(durations[0].station)
            refusal = error
    if refusal and not found:
        raise refusal
    if len({each.duration_h for each in found}) > 1:
        raise PmpxlError("The stations' maxima are for different durations. Choose one with --duration.")
    return found, [Note(f"Left out, having no complete year: {listed(lacking)}.", is_warning=True)] if lacking else []


def notes_of(records: list[Record]) -> list[Note]:
    """List the notes that all the stations share, and then each station's own under its name."""
    common = set(records[0].notes).intersection(*(record.notes for record in records))
    own = [(record, note) for record in records for note in record.notes if note not in common]
    shared = [note for note in records[0].notes if note in common]
    return shared + [note._replace(text=f"{record.station}: {note.text}") for record, note in own]
