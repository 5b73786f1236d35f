"""The physical study's keyed tables, into which newer files are merged."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from pmpxl.errors import PmpxlError
from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.records.series import selection
from pmpxl.studies.kit.keyed import Keyed, Update
from pmpxl.studies.kit.saved_values import SavedStudy
from pmpxl.studies.physical import inputs
from pmpxl.studies.sheets import updating
from pmpxl.studies.sheets.storm import borrowed

_STORMS = Keyed(
    what="Storms",
    keys=("in_storms",),
    data={
        "in_storm_depths": "depth",
        "in_storm_months": "month",
        "in_storm_dew_points": "dew point",
        "in_storm_winds": "wind",
    },
    own=("in_max_dew_points", "in_max_winds", "in_storms_left_out"),
    depths=("in_storm_depths",),
    role="storms",
)
_ISOHYETS = Keyed(
    what="Isohyets",
    keys=("in_isohyet_storms", "in_isohyet_hours", "in_isohyet_depths"),
    data={"in_isohyet_areas": "area"},
    depths=("in_isohyet_depths",),
)
_GAUGES = Keyed(
    what="Depths at gauges",
    keys=("in_gauge_storms", "in_gauge_hours", "in_gauge_latitudes", "in_gauge_longitudes"),
    data={"in_gauge_depths": "depth"},
    depths=("in_gauge_depths",),
)


def _read(paths: Sequence[Path], options: Options) -> inputs.Evidence:
    """Read the files as a new study's, or else as a record of rain alone, which cannot make one but can extend one."""
    try:
        return inputs.read(paths, options)
    except PmpxlError as refusal:
        try:
            records = reading.read(borrowed.records_among(paths, options), replace(options, weather=True))
        except PmpxlError:
            raise refusal from None
        if any(record.weather.get("dew_point") for record in records):
            raise
    record = selection.one_duration(selection.one_station(records, options), options)
    return inputs.Evidence(record, lent=borrowed.read(record, paths, options))


def _wind_unit(study: SavedStudy) -> str:
    found = re.search(r"Persisting wind \((.+?)\)", " ".join(map(str, study.book.read("table_storms_headings")[0])))
    return found[1] if found else ""


def _prepare(saved: SavedStudy, newer: SavedStudy) -> None:
    ours, theirs = _wind_unit(saved), _wind_unit(newer)
    if ours and theirs and ours != theirs:
        raise PmpxlError(f"The study's winds are in {ours}, and the files' are in {theirs}. Give them in {ours}.")
    updating.match_lenders(saved, newer)


def described(build: Callable[[inputs.Evidence], bytes]) -> Update:
    return Update(
        tables=(
            updating.gauge_record(),
            _STORMS,
            updating.monthly("in_monthly_dew_points", "dew point"),
            updating.monthly("in_monthly_winds", "wind"),
            _ISOHYETS,
            _GAUGES,
            updating.NEARBY,
            updating.GIVEN_DEPTHS,
        ),
        from_files=lambda _, paths, options: build(_read(paths, options)),
        prepare=_prepare,
        step="in_observation_units",
        is_of_one_gauge=True,
    )
