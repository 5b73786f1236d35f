"""The roles that a column can have in a table that goes with a study, and the kinds of table that they make up."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from pmpxl.records import units, words
from pmpxl.records.layouts import dates, values

PMP = re.compile(r"\b(pmp|probable max\w*)\b")
_NO_VALUE = re.compile(r"|[-–—?*.]+|na|n/a|n\.a\.?|nan|null|none|m|missing|unknown|n/?d|s/d|#n/a|-9{3,}([.,][09]+)?")


class Role(NamedTuple):
    """What a column holds.

    A heading proposes the role if it has one of the `meanings` in words.ROLES or its plain text matches `also`, unless
    that matches `unless`.
    """

    quantity: str
    meanings: tuple[str, ...] = ()
    also: str = "(?!)"
    unless: str = "(?!)"


_PART_OF_AN_ANGLE = r"^(?!.*\b(deg\w*|d)\b).*\b(min|mins|minutes?|sec|secs|seconds?)$"
_NOT_RAIN = r"\b(temp\w*|dew\w*|wind\w*|elev\w*|alt|altitude|snow\w*|rank|flags?|quality|gauges?$|stations?$|ratio)\b"
ROLES = {
    "station": Role("text", ("station",)),
    "name": Role("text", ("name",), r"\b(station|gauge|gage|site|location)( name| id)?$"),
    "storm": Role("text", ("storm",)),
    "source": Role("text", also=r"\b(source|reference|publication|study|report|fuente|fonte|quelle|sumber)\b"),
    "unit": Role("text", ("unit",)),
    "date": Role("date", ("date",)),
    "year": Role("year", ("year",)),
    "month": Role("month", ("month",), r"^storm month$"),
    "years": Role("count", ("count",), r"^((n|no|number)( of)? (years|yrs)|years of \w+|record (length )?years)$"),
    "latitude": Role("angle", ("latitude",), unless=_PART_OF_AN_ANGLE),
    "longitude": Role("angle", ("longitude",), r"\blaenge", unless=rf"{_PART_OF_AN_ANGLE}|\blong term\b"),
    "weight": Role("share", ("weight",), unless=r"\barea$"),
    "duration": Role("duration", ("duration",), r"^(h|hrs?|min|minutes|days)$", r"\bpercent\w* of\b"),
    "area": Role("area", ("area",), r"^(sq \w+|square \w+|mi 2|acres|hectares|ha)$", r"\b(reduction|factor)\b"),
    "return_period": Role(
        "period",
        also=r"\b(return|recurrence|ari|aep|exceedance|retorno|retour|wiederkehr\w*|ulang)\b|^(t|tr|rp)( y\w*| a\w*)?$",
    ),
    "depth": Role("depth", ("rain", "depth", "total"), rf"{PMP.pattern}|\bintensity\b", _NOT_RAIN),
    "isohyet": Role("depth", ("isohyet",)),
    "mean": Role("depth", ("mean",), unless=_NOT_RAIN),
    "sd": Role("depth", ("sd",), r"^s d\b|\bst dev\b", _NOT_RAIN),
    "maximum": Role("depth", ("maximum",), unless=rf"{_NOT_RAIN}|\b(year|date) of\b"),
    "dew_point": Role("temperature", ("dew_point",)),
    "wind": Role("speed", ("wind",), unless=r"\b(dir|direction|gusts?)\b"),
}
LABELS = ("text", "date")  # the quantities that only name a row


class Kind(NamedTuple):
    """A kind of table.

    Attributes:
        words: What it is a table of, in a message.
        studies: The templates that take it.
        roles: All that it can have. A heading that proposes two of them takes the earlier.
        marks: The roles by which it is known.
        needs: The other roles without which it cannot be used.
        across: The roles whose values may head its columns, as "24 h" and "48 h" do.
        value: The role of the cells under such headings.
    """

    words: str
    studies: tuple[str, ...]
    roles: tuple[str, ...]
    marks: tuple[str, ...]
    needs: tuple[str, ...] = ()
    across: tuple[str, ...] = ()
    value: str = "depth"


_POSITION, _NAMES = ("latitude", "longitude"), ("station", "name")
# A table that could be of two kinds is of the earlier one that the study takes.
KINDS = {
    "isohyets": Kind(
        "isohyets", ("physical",), ("area", "duration", "isohyet", "storm"), marks=("isohyet", "area"), value="isohyet"
    ),
    "monthly": Kind(
        "monthly persisting values",
        ("physical",),
        ("dew_point", "wind", "year", "month"),
        marks=("year", "month", "dew_point"),
        across=("month",),
        value="dew_point",
    ),
    "storms": Kind(
        "storms",
        ("physical",),
        ("dew_point", "wind", "month", "duration", "depth", "date", "storm", "name"),
        marks=("dew_point",),
        needs=("depth", "storm"),
        across=("duration",),
    ),
    "gauges": Kind(
        "a storm's depths at gauges",
        ("physical",),
        (*_POSITION, "duration", "depth", "date", "storm"),
        marks=("storm", *_POSITION),
        needs=("depth",),
        across=("duration",),
    ),
    "statistics": Kind(
        "stations' statistics",
        ("regional",),
        ("years", "sd", "mean", "maximum", *_POSITION, "duration", *_NAMES),
        marks=("years", "mean", "sd", "maximum"),
        needs=("station",),
        value="mean",
    ),
    "totals": Kind(
        "storm totals",
        ("catchment",),
        ("duration", *_NAMES, "depth", "date", "storm"),
        marks=("storm", "station"),
        needs=("depth", "duration"),
        across=("duration",),
    ),
    "coordinates": Kind(
        "positions", ("regional", "catchment"), (*_POSITION, "weight", *_NAMES), marks=_POSITION, needs=("station",)
    ),
    "weights": Kind("weights", ("catchment",), ("weight", *_NAMES), marks=("weight",), needs=("station",)),
    "published": Kind(
        "published depths",
        ("station", "idf", "physical", "catchment"),
        ("return_period", "duration", "area", "unit", "depth", "source"),
        marks=("duration", "depth"),
        across=("return_period", "duration", "area"),
    ),
}


def spelt(role: str) -> str:
    """Spell a role as --role takes it."""
    return role.replace("_", "-")


def in_words(role: str) -> str:
    """Spell a role for a message."""
    return {"sd": "SD", "years": "number of years"}.get(role, role.replace("_", " "))


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or has a mark of no value."""
    return bool(_NO_VALUE.fullmatch(cell.strip().casefold()))


def proposes(heading: str, role: str) -> bool:
    """Whether a heading names a role, and has no unit of another quantity."""
    own = ROLES[role]
    spellings = {words.plain(heading), words.plain(re.sub(r"[(\[].*", "", heading))}
    is_named = any(re.search(own.also, each) or any(words.means(m, each) for m in own.meanings) for each in spellings)
    if not is_named or len(heading) > 80 or re.search(own.unless, words.plain(heading)):
        return False
    if role == "duration" and units.hours_in(heading) and not re.match(r"dur|dauer", words.plain(heading)):
        return False  # "Rain in 24 hours"
    if own.quantity in LABELS:
        return units.quantity_of(heading) is None
    if own.quantity not in ("depth", "duration", "area", "share", "angle", "temperature", "speed"):
        return True
    other = units.unknown_unit(heading, own.quantity)
    harmless = (None, "angle") if role == "dew_point" else (None,)  # a bare degree sign reads as an angle
    return not (other and len(other) > 1 and units.quantity(other) not in harmless)


def is_figure(cell: str) -> bool:
    """Whether a cell is a number, with or without a unit after it."""
    found = units.figure_and_unit(cell.replace("\xa0", " ").replace("\u202f", " "))
    return found is not None and not re.match(r"[/:°]? ?\d", found[1]) and not dates.is_date(cell)


def in_full(cell: str) -> str:
    """Write a number without an exponent or a needless ".0". Any other text stays as it is."""
    number = values.number(cell)
    return cell if number is None else f"{number:.10f}".rstrip("0").rstrip(".")


def fits(cell: str, role: str) -> bool:
    """Whether a cell could hold a value of that role."""
    match ROLES[role].quantity:
        case "text":
            return True
        case "date":
            return dates.is_serial(cell) or dates.is_date(cell) or (bool(re.search(r"\d{4}", cell)) and len(cell) > 3)
        case "year":
            return bool(dates.year_of(in_full(cell)))
        case "month":
            return words.month_number(in_full(cell)) is not None
        case "angle":
            return units.degrees(in_full(cell), role) is not None
        case "count":
            return (number := values.number(cell)) is not None and 0 < number < 1000
        case "period":
            return bool(re.search(r"\d", cell) or PMP.search(words.plain(cell)))
        case "duration":
            return is_figure(cell) or bool(re.fullmatch(r"\d+:\d\d(:00)?", cell) or units.hours_in(cell, in_words=True))
        case _:
            return is_figure(cell) or (role == "area" and words.plain(cell) == "point")


def bear_out(cells: Iterable[str], role: str) -> bool:
    """Whether at least half of a column's filled cells fit a role. The others are then refused by their lines."""
    filled = [cell for cell in cells if not is_blank(cell)]
    return bool(filled) and 2 * sum(fits(cell, role) for cell in filled) >= len(filled)
