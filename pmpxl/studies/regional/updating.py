"""The regional study's keyed tables, into which newer files are merged."""

from collections.abc import Callable

from pmpxl.studies.kit.keyed import Keyed, Update
from pmpxl.studies.kit.saved_values import PEAK_HEADINGS, SavedStudy, is_blank
from pmpxl.studies.regional import inputs
from pmpxl.studies.sheets import updating

_COLUMNS = Keyed(what="Stations", keys=("in_network_names",), across=True)
_STATIONS = Keyed(
    what="Stations",
    keys=("in_names",),
    data={
        "in_latitudes": "latitude",
        "in_longitudes": "longitude",
        "in_years": "years",
        "in_mean": "mean",
        "in_sd": "SD",
        "in_largest": "largest",
    },
    own=("in_leave_out",),
    depths=("in_mean", "in_sd", "in_largest"),
)
_PEAKS = Keyed(
    what="Peaks over a threshold",
    keys=(PEAK_HEADINGS,),
    data={"in_peaks": ""},
    depths=("in_peaks",),
    across=True,
    has_whole_rows=True,
    role="peaks",
)


def _name_by_order(saved: SavedStudy, _: SavedStudy) -> None:
    """Name the rows of Stations and the columns of Peaks that stand for the Data sheet's column in the same order."""
    entries = saved.entered.entries
    headings, peak_headings = entries["in_network_names"][0], entries[PEAK_HEADINGS][0]
    named = {name for (name,) in entries["in_names"]}
    for row, heading in zip(entries["in_names"], headings, strict=False):
        if is_blank(row[0]) and heading not in named:
            row[0] = heading
    for column, heading in enumerate(headings[: len(peak_headings)]):
        has_peaks = any(not is_blank(row[column]) for row in entries["in_peaks"] if column < len(row))
        if has_peaks and is_blank(peak_headings[column]):
            peak_headings[column] = heading


def described(build: Callable[[inputs.Region], bytes]) -> Update:
    """Describe the update. Newer files may hold only one of the stations."""
    return Update(
        tables=(updating.annual_maxima("in_network", _COLUMNS, "in_network_left_out"), _STATIONS, _PEAKS),
        from_files=lambda _, paths, options: build(inputs.read(paths, options, fewest=1)),
        prepare=_name_by_order,
        step="in_observation_units",
    )
