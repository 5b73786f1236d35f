"""Design storms as a HEC-DSS file, written by the Hydrologic Engineering Center's own library."""

from contextlib import chdir
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from pmpxl import files
from pmpxl.errors import PmpxlError
from pmpxl.reports.model_files import steps
from pmpxl.reports.model_files.storm import UNIT_NAMES, Delivery, Export, Storm

_FIRST_YEAR = 1000  # with a year of fewer digits, the library ends the whole process
_DRAFT = "storm.dss"
_EMPTY_BYTES, _STORM_BYTES, _STEP_BYTES = 500_000, 50_000, 32  # each is over twice what the library takes
_OTHERWISE = "write a .csv, which can be pasted into HEC-HMS"


def _library() -> Any:
    """Import hecdss, with its log turned off."""
    try:
        import hecdss

        hecdss.HecDss.set_global_debug_level(0)
    except ImportError:
        raise PmpxlError(
            f'A .dss file needs the optional extra "dss". Install pmpxl again as ".[dss]", or {_OTHERWISE}.'
        ) from None
    except OSError:
        raise PmpxlError(
            "The package hecdss cannot load its library, which it has for Windows and Linux only. Install it again "
            f"on one of those, or {_OTHERWISE}."
        ) from None
    return hecdss


def _interval(delivery: Delivery) -> str:
    storm = delivery.longest
    if storm.seconds in steps.INTERVALS:
        return steps.INTERVALS[storm.seconds]
    fitting = [str(step // 60) for step in steps.fitting([each.duration for each in delivery.storms], storm.room)]
    cure = f"Give --set in_storm_step_min= one of {', '.join(fitting)}" if fitting else "Change the storm's duration"
    raise PmpxlError(
        f"{storm.label}: the storm's step is {storm.exact_seconds / 60:.5g} minutes, and a .dss file for HEC-HMS has "
        f"no such interval. {cure}, or {_OTHERWISE}."
    )


def _ends(storm: Storm) -> list[datetime]:
    return [storm.after(number + 1) for number in range(len(storm.depths))]


def _is_kept(hecdss: Any, file: Any, pathname: str, storm: Storm) -> bool:
    """Whether the file gives the storm back once it is put there, since the library fails quietly."""
    series = hecdss.RegularTimeSeries.create(
        storm.depths, times=_ends(storm), units=storm.unit.upper(), data_type="PER-CUM", path=pathname
    )
    found = None if file.put(series) else file.get(pathname)
    return found is not None and (list(found.times), list(found.values)) == (_ends(storm), storm.depths)


def _require_room(delivery: Delivery) -> None:
    """Refuse if the current folder cannot take the file, since the library ends the whole process on a full disk."""
    size = _EMPTY_BYTES + sum(_STORM_BYTES + _STEP_BYTES * len(storm.depths) for storm in delivery.storms)
    try:
        Path(_DRAFT).write_bytes(bytes(size))
        Path(_DRAFT).unlink()
    except OSError as error:
        raise files.failure(f"The draft of the .dss file, in {Path.cwd()},", "written", error, "Try again.") from None


def write(delivery: Delivery) -> Export:
    """Write the storms as incremental depths, each at the end of its step, with a pathname for each storm."""
    longest, interval = delivery.longest, _interval(delivery)
    start = longest.start
    if start.year < _FIRST_YEAR:
        raise PmpxlError(f"--start is in the year {start.year}. For a .dss file, give {_FIRST_YEAR} or later.")
    named = {f"//{each.name or 'DESIGN STORM'}/PRECIP-INC//{interval}/PMPXL/": each for each in delivery.storms}
    hecdss = _library()
    # The library is given a bare name, because it passes a path on as UTF-8, which Windows takes for its own code page.
    with TemporaryDirectory() as folder, chdir(folder):
        _require_room(delivery)
        try:
            with hecdss.HecDss(_DRAFT) as file:
                is_kept = all(_is_kept(hecdss, file, pathname, storm) for pathname, storm in named.items())
        except Exception as error:  # it raises nothing more exact
            raise PmpxlError(
                f"hecdss could not write the storm in {folder} ({error}). Check --start, or {_OTHERWISE}."
            ) from None
        content = Path(_DRAFT).read_bytes()
    if not is_kept:
        raise PmpxlError(
            f"hecdss does not give back the storm that starts at {start:%Y-%m-%d %H:%M} as it was written. "
            f"Give another --start, or {_OTHERWISE}."
        )
    holds = f"incremental {UNIT_NAMES[longest.unit]}, from {start:%Y-%m-%d %H:%M}"
    pathname = next(iter(named))
    advice = (
        f"In HEC-HMS, give each gage this file and a storm's pathname, such as {pathname}. Each holds {holds} to its "
        "own end."
        if len(named) > 1
        else f"In HEC-HMS, give the gage this file and the pathname {pathname}. It holds {holds} to "
        f"{_ends(longest)[-1]:%Y-%m-%d %H:%M}."
    )
    return Export(content, [advice])
