"""The catchment study's keyed tables, into which newer files are merged."""

from collections.abc import Callable
from itertools import zip_longest

from pmpxl.studies.catchment import inputs
from pmpxl.studies.catchment.basin import Basin, Gauge
from pmpxl.studies.kit.keyed import Keyed, Update
from pmpxl.studies.kit.saved_values import SavedStudy, extent, is_blank
from pmpxl.studies.sheets import updating
from pmpxl.xlsx.sheet import Stored

_RECORDS = Keyed(
    what="Records",
    keys=("in_maxima_gauges", "in_maxima_hours"),
    hours={"in_maxima_hours": "calc_maxima_hours"},
    across=True,
)
_GAUGES = Keyed(
    what="Gauges",
    keys=("in_gauges",),
    data={"in_latitudes": "latitude", "in_longitudes": "longitude", "in_weights": "weight"},
    details=("in_gauge_titles",),
    own=("in_leave_out", "in_steps_h"),
    step="in_steps_h",
)
_OUTLINE = Keyed(what="Corners of the outline", data={"in_outline_latitudes": "", "in_outline_longitudes": ""})
_STORMS = Keyed(
    what="Storms",
    keys=("in_storm_names",),
    data={"in_storm_months": "month", "in_storm_dew_points": "dew point"},
    own=("in_max_dew_points", "in_dew_point_heights", "in_storm_heights", "in_storms_left_out"),
    role="storms",
)
_TOTALS = Keyed(
    what="Gauges with storm totals",
    keys=("in_total_gauges",),
    data={"in_storm_totals": "total"},
    depths=("in_storm_totals",),
    columns=Keyed(
        what="Storm totals",
        keys=("in_total_storms", "in_total_hours"),
        details=("in_total_steps", "in_total_ends"),
        hours={"in_total_hours": "calc_total_hours"},
        across=True,
    ),
    role="storms",
)
_STORM_TABLES = Keyed(
    what="Mapped storms",
    keys=("in_table_storms", "in_table_hours"),
    data={"in_table_depths": "depth"},
    details=("in_table_steps",),
    depths=("in_table_depths",),
    columns=Keyed(what="Areas of mapped storms", keys=("in_table_areas",), across=True, is_sorted=True),
    hours={"in_table_hours": "calc_table_hours"},
)
_PUBLISHED = Keyed(
    what="Published values",
    keys=("in_published_sources", "in_published_hours", "in_published_periods", "in_published_areas"),
    data={"in_published_depths": "depth"},
    depths=("in_published_depths",),
    hours={"in_published_hours": "calc_published_hours"},
)
_PATTERNS = Keyed(
    what="Patterns",
    keys=("in_pattern_names", "in_pattern_hours"),
    data={"in_pattern_shares": ""},
    hours={"in_pattern_hours": "calc_pattern_hours"},
    has_whole_rows=True,
)


def _number(cell: Stored) -> float | None:
    return cell if isinstance(cell, float) else None


def _known(saved: SavedStudy) -> Basin:
    """Return the saved study's outline and gauges, which newer files need not give again."""
    entries, basin = saved.entered.entries, Basin()

    def rows(*names: str) -> list[tuple[Stored, ...]]:
        columns = ([row[0] for row in entries[name]] for name in names)
        return list(zip_longest(*columns))[: extent(entries[names[0]])[0]]

    basin.outline = [tuple(map(_number, corner)) for corner in rows("in_outline_latitudes", "in_outline_longitudes")]
    for name, *numbers, left_out in rows("in_gauges", "in_latitudes", "in_longitudes", "in_weights", "in_leave_out"):
        latitude, longitude, weight = map(_number, numbers)
        position = None if latitude is None or longitude is None else (latitude, longitude)
        is_left_out = str(left_out or "").strip().casefold() not in ("", "no")
        if not is_blank(name):
            title = f"{name:.15g}" if isinstance(name, float) else str(name).strip()
            basin.gauges.append(Gauge(title, position=position, weight=weight, is_left_out=is_left_out))
    return basin


def described(build: Callable[[Basin], bytes]) -> Update:
    return Update(
        tables=(
            updating.annual_maxima("in_gauge_maxima", _RECORDS),
            _GAUGES,
            _OUTLINE,
            _STORMS,
            _TOTALS,
            _STORM_TABLES,
            updating.monthly("in_monthly_dew_points", "dew point"),
            _PUBLISHED,
            _PATTERNS,
            updating.NEARBY,
            updating.GIVEN_DEPTHS,
        ),
        from_files=lambda saved, paths, options: build(inputs.read(paths, options, _known(saved))),
        prepare=updating.match_lenders,
    )
