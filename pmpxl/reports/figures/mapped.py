"""What a map can show: a column of a regional study, or a storm at a physical study's gauges."""

from typing import NamedTuple

from pmpxl.errors import PmpxlError
from pmpxl.records.record import listed
from pmpxl.reports.study import Study
from pmpxl.xlsx.sheet import Stored
from pmpxl.xlsx.workbook import Workbook

# The word for --value: its column in the workbook, and its title.
VALUES = {
    "pmp": ("out_pmps_modified", "Modified PMP"),
    "pmp-standard": ("out_pmps_standard", "Standard PMP"),
    "design": ("out_design_depths", "{}-year depth"),
    "50-year": ("out_depths_50", "50-year depth"),
    "mean": ("out_means", "Mean annual maximum"),
    "largest": ("out_largests", "Largest observation"),
    "km": ("out_station_kms", "Each station's own Km"),
}
Station = tuple[str, float, float, float]  # name, latitude, longitude and value


class Mapped(NamedTuple):
    """The values that a map shows.

    `unit` is empty for a value that is no depth. The `unplaced` have a value but no position.
    """

    title: str
    unit: str
    stations: list[Station]
    unplaced: list[str]


def _placed(rows: list[tuple[Stored, ...]]) -> tuple[list[Station], list[str]]:
    placed, unplaced = [], []
    for name, latitude, longitude, value in rows:
        if isinstance(value, float) and isinstance(latitude, float) and isinstance(longitude, float):
            placed.append((str(name), latitude, longitude, value))
        elif isinstance(value, float):
            unplaced.append(str(name))
    return placed, unplaced


def stations(study: Study, column: str) -> tuple[list[Station], list[str]]:
    """Return a regional study's stations that have a position, and the names of the others."""
    matched = "out" if "out_latitudes" in study.book.names() else "in"  # format 1 pairs them by order
    names = "out_stations", f"{matched}_latitudes", f"{matched}_longitudes", column
    return _placed(list(zip(*map(study.column, names), strict=True)))


def has_map(study: Study) -> bool:
    """Whether figure_map can be drawn."""
    if study.template.map == "catchment":
        return any(isinstance(cell, float) for cell in study.column("calc_thiessen"))
    return study.template.map == "stations" and len(stations(study, "out_pmps_modified")[0]) > 2


def _of_region(study: Study, value: str) -> Mapped:
    if value not in VALUES:
        raise PmpxlError(f'--value is "{value}". Use one of: {", ".join(VALUES)}.')
    column, subject = VALUES[value]
    placed, unplaced = stations(study, column)
    if len(placed) < 3:
        raise PmpxlError(
            f"{study.book.label} has {len(placed)} stations with both a position and that depth, and a map needs 3. "
            "Enter latitudes and longitudes on its Stations sheet."
        )
    unit = "" if value == "km" else study.unit
    title = f"{subject.format(study.text('in_return_period'))} in {study.text('in_duration_h')} h"
    return Mapped(f"{title} ({unit})" if unit else title, unit, placed, unplaced)


def gauged_storms(book: Workbook) -> dict[tuple[str, float], list[tuple[Stored, ...]]]:
    """Group the rows of a physical study's Gauges sheet by storm and duration. A gauge is named by its row."""
    found: dict[tuple[str, float], list[tuple[Stored, ...]]] = {}
    for row, (storm, hours, *gauge) in enumerate(book.read("table_gauges"), start=book.locate("table_gauges").top):
        if all(cell in (None, "") for cell in (storm, hours, *gauge)):
            continue
        if storm in (None, "") or not isinstance(hours, float) or not isinstance(gauge[-1], float) or gauge[-1] < 0:
            raise PmpxlError(
                f"{book.label}: row {row} of the Gauges sheet lacks its storm, duration or depth. Mend it."
            )
        if hours <= 0:
            raise PmpxlError(
                f"{book.label}: row {row} of the Gauges sheet has a duration of {hours:g} h. Enter one above 0."
            )
        name = f"{storm:g}" if isinstance(storm, float) else str(storm).strip()
        found.setdefault((name, hours), []).append((f"row {row}", *gauge))
    if not found:
        raise PmpxlError(f"{book.label} has no storm to map. Enter one's depths and positions on its Gauges sheet.")
    return found


def _of_storm(study: Study, storm: str | None, hours: float | None) -> Mapped:
    storms = gauged_storms(study.book)
    chosen = [
        (name, duration)
        for name, duration in storms
        if (storm or name).strip().casefold() == name.casefold() and abs((hours or duration) / duration - 1) < 0.01
    ]
    if len(chosen) != 1:
        raise PmpxlError(
            f"The Gauges sheet of {study.book.label} has: {listed(f'{name} in {each:g} h' for name, each in storms)}. "
            "Choose one with --storm, and with --duration if it has several."
        )
    (name, duration), (placed, unplaced) = chosen[0], _placed(storms[chosen[0]])
    if len(placed) < 3:
        raise PmpxlError(f"{name} has {len(placed)} gauges with a position, and a map needs 3. Add them on Gauges.")
    depths = [(f"{depth:g}", latitude, longitude, depth) for _, latitude, longitude, depth in placed]
    return Mapped(f"{name}: observed depth in {duration:g} h ({study.unit})", study.unit, depths, unplaced)


def chosen(study: Study, value: str = "pmp", storm: str | None = None, hours: float | None = None) -> Mapped:
    if study.template.map == "storm" and value == "pmp":
        return _of_storm(study, storm, hours)
    if study.template.map == "stations" and storm is None and hours is None:
        return _of_region(study, value)
    raise PmpxlError(
        f"{study.book.label} is a {study.template.name} study. A map needs a regional one, with --value; a physical "
        "one, with --storm; or a catchment one."
    )
