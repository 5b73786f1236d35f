"""The keyed tables of the sheets that several studies share."""

from statistics import median

from pmpxl.core.units import MM_PER_UNIT
from pmpxl.studies.kit.keyed import Keyed
from pmpxl.studies.kit.saved_values import SHARE_RECORDED, SavedStudy, is_blank, years_beside

_OWN = "Own record"
_OTHER_UNIT = 5  # times larger or smaller, about halfway to the 25.4 between inches and mm


def gauge_record(*longer_hours: int) -> Keyed:
    """Describe the Data sheet of one gauge, with a column for each of its longer durations."""
    data = {"in_maxima": "maximum"} | {f"in_maxima_{hours}h": f"{hours} h" for hours in longer_hours}
    return Keyed(
        what="Years",
        keys=("in_years",),
        data=data,
        details=("in_dates", SHARE_RECORDED),
        depths=tuple(data),
        leave_out="in_leave_out",
        share=SHARE_RECORDED,
        by_year=True,
        role="record",
    )


def annual_maxima(block: str, columns: Keyed, leave_out: str = "") -> Keyed:
    """Describe a study's record as a block, with a row for each year."""
    return Keyed(
        what="Years",
        keys=(years_beside(block),),
        data={block: "maximum"},
        depths=(block,),
        leave_out=leave_out,
        columns=columns,
        by_year=True,
        role="record",
    )


def monthly(block: str, what: str) -> Keyed:
    data = {block: f"{what} of month {{}}"}
    return Keyed(what=f"Years of {what}s", keys=(years_beside(block),), data=data, by_year=True)


NEARBY = Keyed(
    what="Years on the Nearby sheet",
    keys=(years_beside("in_nearby_maxima"),),
    data={"in_nearby_maxima": "maximum"},
    leave_out="in_nearby_left_out",
    columns=Keyed(
        what="Columns on the Nearby sheet",
        keys=("in_nearby_gauges", "in_nearby_hours"),
        own=("in_nearby_uses", "in_nearby_steps_h"),
        step="in_nearby_steps_h",
        hours={"in_nearby_hours": "calc_nearby_hours"},
        across=True,
    ),
    by_year=True,
)
GIVEN_DEPTHS = Keyed(
    what="Published depths",
    data=dict.fromkeys(
        (
            "in_given_depths",
            "in_given_periods",
            "in_given_hours",
            "in_given_source",
            "in_given_extent",
            "in_given_period_kind",
        ),
        "",
    ),
    depths=("in_given_depths",),
)


def _lenders(study: SavedStudy) -> list[str]:
    """Name the gauge of each column of the Nearby sheet that is in use. An empty name is that to its left."""
    entries, names = study.entered.entries, list[str]()
    (typed,), (hours,) = (entries.get(name, [[]]) for name in ("in_nearby_gauges", "in_nearby_hours"))
    for column, (name, duration) in enumerate(zip(typed, hours, strict=False)):
        if is_blank(name) and not is_blank(duration) and names:
            typed[column] = typed[column - 1]
        names.append(str(typed[column] or ""))
    return names


def _own_name(study: SavedStudy, names: list[str]) -> str | None:
    (uses,) = study.entered.entries.get("in_nearby_uses", [[]])
    return next((name for name, use in zip(names, uses, strict=False) if use == _OWN), None)


def _usual_depth(study: SavedStudy, names: list[str], gauge: str) -> float:
    """Return a lender's median depth of 24 h, or 0 if it has none."""
    entries = study.entered.entries
    columns = [at for at, name in enumerate(names) if name == gauge and entries["in_nearby_hours"][0][at] == 24]
    cells = (row[at] for row in entries.get("in_nearby_maxima", []) for at in columns)
    return median([cell for cell in cells if isinstance(cell, float)] or [0])


def match_lenders(saved: SavedStudy, newer: SavedStudy) -> None:
    """Give the files' lenders the study's names and units.

    The study's own record may be named after its file. Each lender may be in any unit, which is not recorded.
    """
    ours, theirs, entries = _lenders(saved), _lenders(newer), newer.entered.entries
    if (own := _own_name(saved, ours)) and (renamed := _own_name(newer, theirs)):
        theirs = [own if name == renamed else name for name in theirs]
        entries["in_nearby_gauges"][0][:] = theirs
    for gauge in set(ours) & set(theirs) - {""}:
        old, new = _usual_depth(saved, ours, gauge), _usual_depth(newer, theirs, gauge)
        if old and new and not 1 / _OTHER_UNIT < old / new < _OTHER_UNIT:
            factor = MM_PER_UNIT["in"] ** (1 if old > new else -1)
            for row in entries["in_nearby_maxima"]:
                row[:] = [
                    round(cell * factor, 8) if name == gauge and isinstance(cell, float) else cell
                    for name, cell in zip(theirs, row, strict=True)
                ]
