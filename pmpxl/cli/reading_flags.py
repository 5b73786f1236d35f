"""The flags that say how to read a station file, declared once for every command that reads one."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from pmpxl.cli.asking import with_answers
from pmpxl.core.series.annual_maxima import YearRule
from pmpxl.records.options import Options, hours


def _flag(name: str, kind: Any, help: str, default: object = None, **limits: Any) -> inspect.Parameter:
    annotation = Annotated[kind, typer.Option(help=help, show_default=default is not None, **limits)]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


_COLUMNS = {
    "date": "dates",
    "year": "years",
    "month": "months",
    "day": "days of the month",
    "day number": "days of the year",
    "time": "times of day",
    "station": "stations",
    "duration": "durations",
    "zone": "time zones",
    "flag": "the rain's quality flags",
}
_FLAGS = [
    _flag("units", str | None, "mm, in, cm, m, 0.1mm or 0.01in, where the file does not say."),
    _flag("duration", str | None, "Of the maxima: hours, or such as 30min or 2d. Usually 24 h."),
    _flag("station", str | None, "One station, of several in the file."),
    _flag("column", str | None, "The heading or number of the column of rain."),
    _flag("sheet", str | None, "One sheet of a workbook."),
    _flag("year", int | None, "The year of a day-by-month table that does not say.", min=1600, max=2400),
    _flag("encoding", str | None, "Such as cp1250, for text that is neither Unicode nor Western European."),
    _flag("dates", str | None, "day-first or month-first."),
    _flag("dash", str | None, 'Whether "-" is dry or missing.'),
    _flag("blank", str | None, "Whether empty cells and absent dates are dry or missing (the default)."),
    _flag("monthly", str | None, "Whether monthly values are maxima or totals."),
    _flag(
        "duplicates", str | None, "Of two values for one time, take the first, last or larger, their sum, or missing."
    ),
    _flag("missing", list[str] | None, "A further mark of a missing value. May be repeated."),
    _flag("dry", list[str] | None, "A further mark of no rain. May be repeated."),
    _flag("decimal", str | None, "Whether the decimal mark is a point or a comma."),
    _flag("footnoted", str | None, "keep or drop the numbers that have a footnote's mark."),
    _flag("mistyped", str | None, "skip: pass over the dates and depths that cannot be read."),
    _flag("heading_row", int | None, "The line or row of the headings; 0 if there is none.", min=0),
    *(
        _flag(f"{role.replace(' ', '_')}_column", str | None, f"The heading or number of the column of {what}.")
        for role, what in _COLUMNS.items()
    ),
    _flag("ignore", list[str] | None, "A column, or sheet:NAME, that has no part in the record. May be repeated."),
    _flag("where", list[str] | None, "Read only the rows with COLUMN=VALUE. May be repeated."),
    _flag("across", str | None, "What the columns of values are: stations, months, days or hours."),
    _flag("durations", str | None, "The duration of each column of maxima, such as 30min,1h,24h."),
    _flag("values", str | None, "depths, intensities (per hour) or running-total."),
    _flag("start", str | None, 'The time of the first of a list of bare values, such as "1990-01-01 09:00".'),
    _flag("step", str | None, "The time between bare values: hours, or such as 5min or 1d."),
    _flag("tip", float | None, "The depth of one tip, for a list of a tipping bucket's times.", min=0),
    _flag("uneven", str | None, "total or drop the readings that fall between the usual steps."),
    _flag("span", str | None, "The time that each reading covers: hours, or such as 15min."),
    _flag("calendar", str | None, "standard, 360-day or no-leap, for a climate model's dates."),
    _flag("blocks", str | None, "For sheets, or tables one under another: join, stations, or first."),
    _flag("at", str | None, "LAT,LON: the place whose nearest cell of a grid is read."),
    _flag(
        "role",
        list[str] | None,
        'FILE:COLUMN=ROLE, for a table that goes with a study, such as "storms.csv:3=depth (in)". May be repeated.',
    ),
    _flag("first_month", int, "The month in which a year starts: 10 for October.", YearRule.first_month, min=1, max=12),
    _flag("months", int, "The months in a year or season.", YearRule.months, min=1, max=12),
    _flag("gap_days", float, "The days that a month may lack.", YearRule.gap_days, min=0),
    _flag("gappy_months", int, "Drop a year when this many months lack more.", YearRule.gappy_months, min=1),
]


def take_options(arguments: dict[str, Any]) -> Options:
    """Take the reading flags' values out of a command's arguments, and return them as options."""
    given = {flag.name: arguments.pop(flag.name) for flag in _FLAGS}
    rule = YearRule(*(given.pop(name) for name in ("first_month", "months", "gap_days", "gappy_months")))
    duration = given.pop("duration")
    given |= {name: tuple(given[name] or ()) for name in ("missing", "dry", "ignore", "where", "role")}
    return Options(**given, duration_h=hours(duration) if duration else None, rule=rule)


def reads_station_files(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the reading flags in place of its `options` parameter."""

    @wraps(command)
    def with_flags(**arguments: Any) -> None:
        options = take_options(arguments)
        with_answers(lambda answered: command(**arguments, options=answered), options)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "options"]
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in own] + _FLAGS
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_flags
