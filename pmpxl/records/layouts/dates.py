"""Dates and times, in the usual spellings."""

import re
from collections.abc import Callable
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pmpxl.core.series.annual_maxima import DAY_MINUTES, SERIAL_OF_1970, Times
from pmpxl.errors import Question
from pmpxl.records import words
from pmpxl.records.options import CHOICES
from pmpxl.records.record import Note
from pmpxl.records.sources.grid import Integers, Texts

FIRST_YEAR, LAST_YEAR = 1600, 2400

_CLOCK = r"(\d\d?)[:h](\d\d)(?::\d\d(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?\s*(?:z|utc|gmt|[-+]\d\d:?\d\d)?"
_TIME = re.compile(rf"(?:[\st,]+|^){_CLOCK}$", re.I)
_NUMERIC = re.compile(r"(\d{1,4})([-/. ]) ?(\d\d?)\2 ?(\d{1,4})\.?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[ t]?(\d\d)(\d\d)?(?:00)?)?", re.I)
_YEAR = re.compile(r"(\d{4})(?:[.,]0+|\s*[-/–]\s*(\d\d|\d{4}))?")
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?")
_SERIAL = re.compile(r"\d{1,5}(\.\d+)?")
_NOTHING = (0, 0, 0, 0, False)

Parts = tuple[int, int, int, int, bool]  # year, month, day, minutes, and whether month and day may be swapped


def year_of(text: str) -> int:
    """0 if it is none. A water year such as 1950/51 is named after the year in which it ends."""
    found = _YEAR.fullmatch(text.strip())
    year = int(found[1]) + bool(found[2]) if found else 0
    follows = not found or not found[2] or int(found[2]) in (year, year % 100)
    return year if follows and FIRST_YEAR <= year <= LAST_YEAR else 0


def minutes_of(text: str) -> int:
    """A time of day; -1 if it is none."""
    found = _TIME.fullmatch(text.strip())
    if not found or int(found[1]) > 24 or int(found[2]) > 59:
        return -1
    hour = int(found[1]) % 12 + 12 * (found[3].lower() == "p") if found[3] else int(found[1])
    return 60 * hour + int(found[2])


def _parts(text: str) -> Parts:
    text, minutes = text.strip().lstrip("'"), 0
    if (":" in text or "h" in text) and (clock := _TIME.search(text)):
        text, minutes = text[: clock.start()], minutes_of(clock[0].lstrip(" ,tT"))
    if found := _NUMERIC.fullmatch(text):
        first, middle, last = int(found[1]), int(found[3]), int(found[4])
        if len(found[1]) == 4:
            return first, middle, last, minutes, False
        return (last or 100, middle, first, minutes, found[2] != ".") if len(found[4]) in (2, 4) else _NOTHING
    if found := _COMPACT.fullmatch(text):
        return (
            int(found[1]),
            int(found[2]),
            int(found[3]),
            60 * int(found[4] or 0) + int(found[5] or 0) + minutes,
            False,
        )
    pieces = words.plain(text.replace(",", " ")).split() if len(text) < 45 else []
    months = [words.MONTHS[piece] for piece in pieces if piece in words.MONTHS]
    numbers = [piece for piece in pieces if piece.isdecimal() and len(piece) <= 4]
    if not months or len(numbers) != 2 or len(pieces) > 6:
        return _NOTHING
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return int(year) or 100, months[-1], int(day), minutes, False


def is_date(text: str) -> bool:
    year, month, day, _, swappable = _parts(text)
    month, day = sorted((month, day)) if swappable else (month, day)
    return (year <= 100 or FIRST_YEAR <= year <= LAST_YEAR) and 1 <= month <= 12 and 1 <= day <= 31


def is_serial(text: str) -> bool:
    return bool(_SERIAL.fullmatch(text.strip())) and float(text) > LAST_YEAR


def compose(year: Integers, month: Integers, day: Integers, minutes: Integers | int = 0) -> Times:
    """NaT where there is no such day."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    valid = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12) & (minutes >= 0)
    valid = valid & (days.astype("datetime64[M]") == months)
    return np.where(valid, days + np.asarray(minutes).astype("timedelta64[m]"), np.datetime64("NaT", "m"))


def years_of(times: Times) -> Integers:
    return times.astype("datetime64[Y]").astype(np.int64) + 1970


def each(texts: Texts, read: Callable[[str], int | None]) -> Integers:
    """Read each distinct text once."""
    codes, distinct = pd.factorize(texts)
    return np.array([read(text) or 0 for text in distinct], dtype=np.int64)[codes]


def _month_is_first(second: Integers, first: Integers, place: str, example: str, matters: bool) -> bool:
    """By the majority, so that one stray date is reported as such."""
    days_first, months_first = (first > 12).sum(), (second > 12).sum()
    if days_first == months_first and matters:
        raise Question(
            f'{place}: dates such as "{example}" could have the day or the month first. Say which: --dates '
            "day-first or --dates month-first.",
            "dates",
            CHOICES["dates"],
        )
    return bool(months_first > days_first)


def iso_spelling(text: str) -> str:
    """The format of an ISO date or time; empty for anything else."""
    if not _ISO.fullmatch(text):
        return ""
    return {10: "%Y-%m-%d", 16: "%Y-%m-%d{}%H:%M", 19: "%Y-%m-%d{}%H:%M:%S"}[len(text)].format(text[10:11])


def are_in_range(times: Times) -> NDArray[np.bool_]:
    return (times >= np.datetime64(str(FIRST_YEAR), "m")) & (times <= np.datetime64(str(LAST_YEAR), "m"))


def _iso(texts: Texts) -> Times | None:
    """The commonest spelling, quickly. What it leaves as NaT gets a second look."""
    if not (spelling := iso_spelling(texts[0])):
        return None
    parsed = pd.to_datetime(pd.Index(texts, dtype=object), format=spelling, errors="coerce", cache=False)
    times: Times = parsed.to_numpy().astype("datetime64[m]")
    times[~are_in_range(times)] = np.datetime64("NaT", "m")
    return times


def parse(texts: Texts, place: str, order: str | None, notes: list[Note], *, months_matter: bool = False) -> Times:
    """NaT where a text is no date. With one date a year, as of annual maxima, only the year usually matters."""
    if is_serial(texts[0]):
        notes.append(Note("The dates were read as a spreadsheet's day numbers, counted from 1900."))
        serials = np.array([float(text) if _SERIAL.fullmatch(text.strip()) else np.nan for text in texts])
        return np.asarray(np.round((serials - SERIAL_OF_1970) * DAY_MINUTES), dtype="datetime64[m]")
    quick = _iso(texts)
    times = np.full(texts.size, np.datetime64("NaT", "m")) if quick is None else quick
    rest = np.flatnonzero(np.isnat(times))
    year, month, day, minutes, swappable = np.array([_parts(text) for text in texts[rest]], np.int64).reshape(-1, 5).T
    if (swap := swappable > 0).any():
        example = texts[rest[swap][0]]
        matters = months_matter or np.unique(year[swap]).size < swap.sum()
        if order == "month-first" or (not order and _month_is_first(month[swap], day[swap], place, example, matters)):
            month, day = np.where(swap, day, month), np.where(swap, month, day)
    if (short := (year > 0) & (year <= 100)).any():
        latest = date.today().year
        year = np.where(short, latest - (latest - year) % 100, year)
        notes.append(Note(f"Two-digit years were taken to be from {latest - 99} to {latest}.", is_warning=True))
    times[rest] = compose(year, month, day, minutes)
    return times
