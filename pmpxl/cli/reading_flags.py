"""The flags that say how to read a station file, declared once for every command that reads one."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from pmpxl.core.series.annual_maxima import YearRule
from pmpxl.records.options import Options, hours


def _flag(name: str, kind: Any, help: str, default: object = None, **limits: Any) -> inspect.Parameter:
    annotation = Annotated[kind, typer.Option(help=help, show_default=default is not None, **limits)]
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)


_FLAGS = [
    _flag("units", str | None, "mm, in, cm, 0.1mm or 0.01in, where the file does not say."),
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
    _flag("duplicates", str | None, "Of two values for one time, take the first, last or larger, or missing."),
    _flag("missing", list[str] | None, "A further mark of a missing value. May be repeated."),
    _flag("first_month", int, "The month in which a year starts: 10 for October.", YearRule.first_month, min=1, max=12),
    _flag("months", int, "The months in a year or season.", YearRule.months, min=1, max=12),
    _flag("gap_days", float, "The days that a month may lack.", YearRule.gap_days, min=0),
    _flag("gappy_months", int, "Drop a year when this many months lack more.", YearRule.gappy_months, min=1),
]


def reads_station_files(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the flags in place of its `options` parameter."""

    @wraps(command)
    def with_flags(**arguments: Any) -> None:
        given = {flag.name: arguments.pop(flag.name) for flag in _FLAGS}
        rule = YearRule(*(given.pop(name) for name in ("first_month", "months", "gap_days", "gappy_months")))
        duration, missing = given.pop("duration"), tuple(given.pop("missing") or ())
        options = Options(**given, duration_h=hours(duration) if duration else None, missing=missing, rule=rule)
        command(**arguments, options=options)

    own = [each for each in inspect.signature(command).parameters.values() if each.name != "options"]
    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in own] + _FLAGS
    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_flags
