"""Dates and times, in the usual spellings."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.series.annual_maxima import DAY_MINUTES, SERIAL_OF_1970, Times
from pmpxl.errors import Answer, Question
from pmpxl.records import words
from pmpxl.records.layouts import zones
from pmpxl.records.record import Note, listed
from pmpxl.records.sources.grid import Integers, Texts, coded

FIRST_YEAR, LAST_YEAR = 1600, 2400

_CHUNK = 12_000  # rows whose digits fit in the processor's cache
_MONTH_STARTS = (
    np.arange(f"{FIRST_YEAR}-01", f"{LAST_YEAR + 1}-02", dtype="datetime64[M]").astype("datetime64[D]")
).astype(np.int64)
_ZONE = "|".join(zones.NAMES)
_NAMED_ZONE = re.compile(rf":\d\d ?(?:[ap]m )?({_ZONE})$", re.I)
_CLOCK = rf"(\d\d?)[:h](\d\d)(?::\d\d(?:[.,]\d+)?)?\s*(?:([ap])\.?m\.?)?\s*(?:{_ZONE}|(?:utc|gmt)?[-+]\d\d(?::?\d\d)?)?"
_TIME = re.compile(rf"(?:[\st,]+|^){_CLOCK}$", re.I)
_NUMERIC = re.compile(r"(\d{1,4})([-/. ]) ?(\d\d?)\2 ?(\d{1,4})\.?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:[ t]?(\d\d)(\d\d)?(?:00)?)?", re.I)
_YEAR = re.compile(r"(\d{4})(?:[.,]0+|\s*[-/–]\s*(\d\d|\d{4}))?")
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?", re.ASCII)
_SERIAL = re.compile(r"\d{1,5}(\.\d+)?")
_UNIX = re.compile(r"(?:[1-9]\d{8}|[12]\d{9})(?:\d{3})?(?:\.\d+)?", re.ASCII)
_OFFSET = re.compile(r"(?:(?<=[\dct])|(?<=\d ))(?:z|([-+])(\d\d)(?::?(\d\d))?)$", re.I)
_SHORT_YEAR = re.compile(r"'?(\d\d?)(?:\s*[-/–]\s*(\d\d))?")
_RESPELLINGS = tuple(
    (re.compile(spelling, re.I), usual)
    for spelling, usual in (
        (r"(\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?)[ _,]+(.+)", r"\2 \1"),  # 09:00 31/12/1999
        (r"(\d{8})[:_t-](\d\d)(\d\d)(?:\d\d)?z?", r"\1 \2:\3"),  # 19991231T090000Z
        (r"(.+?\d)[:_-](\d\d:\d\d(?::\d\d)?)", r"\1 \2"),  # 31DEC1999:09:00:00
        (r"(.+ \d\d?) (\d\d:\d\d:\d\d) (\d{4})", r"\1 \3 \2"),  # Fri Dec 31 09:00:00 1999
        (r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일](.*)", r"\1-\2-\3 \4"),
        (r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]? +(\d.+)", r"\1"),
        (r"(\d\S{7,9}) (\d\d?) ?([ap]m)", r"\1 \2:00 \3"),  # 12/31/1999 9 AM
        (r"(\d+\W\d+\W\d+)[ t](\d\d)\.?(\d\d)(?:\.\d\d)?", r"\1 \2:\3"),  # 31.12.1999 09.00
        (r"(\d+\W\d+\W\d+)[ t](\d\d?)h?", r"\1 \2:00"),  # 1999-12-31 09
    )
)
_NOTHING = (0, 0, 0, 0, False)

Build = Callable[[Integers, Integers, Integers, Integers | int], Times]
Parts = tuple[int, int, int, int, bool]  # year, month, day, minutes, and whether month and day may be swapped


def year_of(text: str) -> int:
    """Read a text as a year, or return 0 if it is none.

    A water year such as 1950/51 is named after the year in which it ends.
    """
    found = _YEAR.fullmatch(text.strip())
    year = int(found[1]) + bool(found[2]) if found else 0
    follows = not found or not found[2] or int(found[2]) in (year, year % 100)
    return year if follows and FIRST_YEAR <= year <= LAST_YEAR else 0


def _full_years(short: Integers, notes: list[Note]) -> Integers:
    latest = date.today().year
    notes.append(Note(f"Two-digit years were taken to be from {latest - 99} to {latest}.", is_warning=True))
    return latest - (latest - short) % 100


def _short_year(text: str) -> int:
    """Read a two-digit year. Return 100 for 00, and 0 for what is no such year."""
    found = _SHORT_YEAR.fullmatch(text.strip())
    if not found or (found[2] and int(found[2]) != (int(found[1]) + 1) % 100):
        return 0
    return int(found[2] or found[1]) or 100


def _other_year(text: str) -> int:
    """Read a year of another calendar, such as 1369 or 2533, or return 0."""
    return int(text) if re.fullmatch(r"\s*[12][0-9]{3}\s*", text) else 0


def could_be_year(text: str) -> bool:
    """Tell whether a text could be a year, in a column that is known to hold years."""
    return bool(year_of(text) or _short_year(text) or _other_year(text))


def years(texts: Texts, notes: list[Note]) -> Integers:
    """Read a column that is known to hold years, in whichever spelling most have. A text that is no year gives 0."""
    usual = each(texts, year_of)
    if 2 * np.count_nonzero(usual) >= np.count_nonzero(texts != ""):
        return usual
    short, other = each(texts, _short_year), each(texts, _other_year)
    if np.count_nonzero(short) > np.count_nonzero(other):
        return np.where(short > 0, _full_years(short, notes), usual)
    if (other > usual).any():
        notes.append(Note("The years are not of the Gregorian calendar, and were kept as they are."))
    return np.maximum(other, usual)


def year_starts(found: Integers) -> Times:
    return np.where(
        found > 0, (found - 1970).astype("datetime64[Y]").astype("datetime64[m]"), np.datetime64("NaT", "m")
    )


def _offset_of(text: str) -> int | None:
    """Read a time's offset from UTC in minutes, as in "09:00+01:00"."""
    found = _OFFSET.search(text := text.strip())
    if not found or not re.search(r":\d\d([.,]\d+)? ?(UTC|GMT)?$", text[: found.start()]):
        return None
    return int(f"{found[1] or '+'}1") * (60 * int(found[2] or 0) + int(found[3] or 0))


def zone_changes(names: Texts, place: str, notes: list[Note]) -> NDArray[np.timedelta64]:
    """Find what to take from each time, whose zone is named, so that all are in standard time."""
    codes, distinct = coded(names)
    ahead = zones.minutes_ahead(distinct, place)
    if any(ahead.values()):
        standard = min(ahead, key=ahead.__getitem__)
        notes.append(Note(f"The times are in {listed(ahead)}, and were all brought to {standard}."))
    return np.array([ahead.get(name, 0) for name in distinct], dtype="timedelta64[m]")[codes]


def clock_changes(texts: Texts, place: str, notes: list[Note]) -> NDArray[np.timedelta64] | int:
    """Find what to take from each time so that all are at the least of their UTC offsets, which is standard time."""
    sample = texts[:: max(1, texts.size // 20)]
    if any((found := _NAMED_ZONE.search(text.rstrip())) and found[1] not in ("Z", "UTC") for text in sample):
        names = [found[1] if (found := _NAMED_ZONE.search(text.rstrip())) else "" for text in texts]
        is_daily = len({trailing_minutes(text) for text in texts[:50]} - {-1}) < 2
        return 0 if is_daily else zone_changes(np.array(names, dtype=object), place, notes)
    if all(_offset_of(text) is None for text in sample):
        return 0
    codes, endings = coded(np.array([text.rstrip()[-12:] for text in texts], dtype=object))
    offsets = [_offset_of(ending) for ending in endings]
    least = min((offset for offset in offsets if offset is not None), default=0)
    if any(offset not in (None, least) for offset in offsets):
        notes.append(Note(f"The times have several UTC offsets, and were all brought to UTC{least / 60:+g}."))
    return np.array([0 if offset is None else offset - least for offset in offsets], dtype="timedelta64[m]")[codes]


def minutes_of(text: str) -> int:
    """Read a time of day as minutes since midnight, or return -1 if it is none."""
    found = _TIME.fullmatch(text.strip())
    if not found or int(found[2]) > 59 or 60 * int(found[1]) + int(found[2]) > DAY_MINUTES:
        return -1
    hour = int(found[1]) % 12 + 12 * (found[3].lower() == "p") if found[3] else int(found[1])
    return 60 * hour + int(found[2])


def trailing_minutes(text: str) -> int:
    """Read the time of day at the end of a text, in minutes, or return -1 if there is none.

    A spreadsheet writes it as in "01/01/1900 07:00".
    """
    found = _TIME.search(text.strip())
    return minutes_of(found[0].lstrip(" ,tT")) if found else -1


def _with_a_month_name(text: str, minutes: int) -> Parts:
    """Read the parts of a date such as "3 Jan 1999" or "January 3, 1999"."""
    pieces = words.plain(text.replace(",", " ")).split() if len(text) < 45 else []
    months = [words.MONTHS[piece] for piece in pieces if piece in words.MONTHS]
    numbers = [piece for piece in pieces if piece.isdecimal() and len(piece) <= 4]
    if not months or len(numbers) != 2 or len(pieces) > 6:
        return _NOTHING
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return int(year) or 100, months[-1], int(day), minutes, False


def _parts(text: str) -> Parts:
    parts = _usual_parts(text)
    if parts is _NOTHING and 8 < len(text) < 45:
        for spelling, usual in _RESPELLINGS:
            if found := spelling.fullmatch(text.strip()):
                return _usual_parts(found.expand(usual))
    return parts


def _usual_parts(text: str) -> Parts:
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
    return _with_a_month_name(text, minutes)


def is_date(text: str) -> bool:
    year, month, day, _, swappable = _parts(text)
    month, day = sorted((month, day)) if swappable else (month, day)
    return (year <= 100 or FIRST_YEAR <= year <= LAST_YEAR) and 1 <= month <= 12 and 1 <= day <= 31


def is_serial(text: str) -> bool:
    return bool(_SERIAL.fullmatch(text.strip())) and float(text) > LAST_YEAR


def is_count(text: str) -> bool:
    """Tell whether a text could be a spreadsheet's day number, or a Unix time in seconds or milliseconds."""
    return is_serial(text) or bool(_UNIX.fullmatch(text.strip()))


def _are_unix(texts: Texts) -> bool:
    """Tell Unix times from dates such as 1999123123, for which a few of them can pass."""
    if not _UNIX.fullmatch(texts[0].strip()):
        return False
    sample = [text for text in texts[:: texts.size // 50 + 1] if _UNIX.fullmatch(text.strip())]
    return sum(map(is_date, sample)) < len(sample) / 2


def _from_unix(texts: Texts, notes: list[Note]) -> Times:
    notes.append(Note("The times were read as Unix times, counted from 1970 in UTC."))
    counts = np.array([float(text) if _UNIX.fullmatch(text.strip()) else np.nan for text in texts])
    return np.asarray(np.floor(counts / (60_000 if np.nanmedian(counts) > 1e11 else 60)), dtype="datetime64[m]")


def compose(year: Integers, month: Integers, day: Integers, minutes: Integers | int = 0) -> Times:
    """Build times from their parts, with NaT where there is no such day."""
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    valid = (year >= FIRST_YEAR) & (year <= LAST_YEAR) & (month >= 1) & (month <= 12) & (minutes >= 0)
    valid = valid & (days.astype("datetime64[M]") == months)
    return np.where(valid, days + np.asarray(minutes).astype("timedelta64[m]"), np.datetime64("NaT", "m"))


def years_of(times: Times) -> Integers:
    return times.astype("datetime64[Y]").astype(np.int64) + 1970


def each(texts: Texts, read: Callable[[str], int | None]) -> Integers:
    """Turn each text into a whole number by `read`, which is called once for each distinct text."""
    codes, distinct = coded(texts)
    return np.array([read(text) or 0 for text in distinct], dtype=np.int64)[codes]


def _month_is_first(second: Integers, first: Integers, place: str, example: str, matters: bool) -> bool:
    """Tell whether dates have the month first. The majority decides, so that one stray date is reported as such."""
    days_first, months_first = (first > 12).sum(), (second > 12).sum()
    if days_first == months_first and matters:
        raise Question(
            f'{place}: dates such as "{example}" could have the day or the month first. Which is it?',
            [Answer.of("The day", dates="day-first"), Answer.of("The month", dates="month-first")],
        )
    return bool(months_first > days_first)


def iso_spelling(text: str) -> str:
    """Give the format of an ISO date or time, or an empty text for anything else."""
    if not _ISO.fullmatch(text):
        return ""
    return {10: "%Y-%m-%d", 16: "%Y-%m-%d{}%H:%M", 19: "%Y-%m-%d{}%H:%M:%S"}[len(text)].format(text[10:11])


def are_in_range(times: Times) -> NDArray[np.bool_]:
    return (times >= np.datetime64(str(FIRST_YEAR), "m")) & (times < np.datetime64(str(LAST_YEAR + 1), "m"))


def iso_times(column: NDArray[np.bytes_], example: str) -> Times:
    """Read ISO dates by arithmetic on their digits, because NumPy's own parser can crash on a bad date.

    Unless all are valid, and spelt like the example, it raises `ValueError`.
    """
    if column.itemsize != len(example):
        raise ValueError("the dates differ in length")
    pattern = np.frombuffer(re.sub(r"[0-9]", "0", example).encode() * _CHUNK, np.uint8)
    most = (pattern == ord("0")) * np.uint8(9)
    minutes = np.empty(column.size, np.int64)
    for start in range(0, column.size, _CHUNK):
        characters = column[start : start + _CHUNK].view(np.uint8)
        digits = (characters - pattern[: characters.size]).reshape(-1, column.itemsize)
        if (digits.ravel() > most[: characters.size]).any():
            raise ValueError("the dates are not all spelt alike")
        century, year, month, day, hour, minute, second = (
            (digits[:, place] * 10 + digits[:, place + 1]).astype(np.int32) if place < len(example) else np.int32(0)
            for place in (0, 2, 5, 8, 11, 14, 17)
        )
        months = (100 * century + year - FIRST_YEAR) * 12 + month - 1
        if months.min() < 0 or months.max() >= _MONTH_STARTS.size - 1 or month.min() < 1 or month.max() > 12:
            raise ValueError("a year or a month is out of range")
        days, clock = _MONTH_STARTS[months] + day - 1, 60 * hour + minute
        if (
            day.min() < 1
            or (days >= _MONTH_STARTS[months + 1]).any()
            or minute.max() > 59
            or clock.max() > DAY_MINUTES
            or second.max() > 59
        ):
            raise ValueError("a day or a time is out of range")
        minutes[start : start + _CHUNK] = days * DAY_MINUTES + clock
    return minutes.view("datetime64[m]")


def _iso(texts: Texts) -> Times | None:
    """Read ISO dates, which are the commonest spelling, quickly. What this leaves as NaT gets a second look."""
    if (
        (found := _ISO.match(texts[0]))
        and _offset_of(texts[0]) is not None
        and _OFFSET.fullmatch(texts[0], found.end())
    ):
        texts = np.array([text[: found.end()] if len(text) == len(texts[0]) else "" for text in texts], dtype=object)
    if not (spelling := iso_spelling(texts[0])):
        return None
    if max(map(len, texts)) == len(texts[0]):
        with suppress(ValueError):
            return iso_times(texts.astype(f"S{len(texts[0])}"), texts[0])

    import pandas as pd

    parsed = pd.to_datetime(pd.Index(texts, dtype=object), format=spelling, errors="coerce", cache=False)
    times: Times = parsed.to_numpy().astype("datetime64[m]")
    times[~are_in_range(times)] = np.datetime64("NaT", "m")
    return times


def _backward_steps(times: Times) -> int:
    steps = np.diff(times[~np.isnat(times)]).astype(np.int64)
    return int(min((steps < 0).sum(), (steps > 0).sum()))


def _unswapped(times: Times, as_text: NDArray[np.bool_], notes: list[Note]) -> Times:
    """Swap back the days and months that a spreadsheet has swapped.

    A spreadsheet in another locale converts the dates up to the 12th with day and month swapped, and leaves the rest as
    text. It shows in rows that are in order only when they are swapped back.
    """
    converted = np.flatnonzero(~as_text & ~np.isnat(times))
    months = times[converted].astype("datetime64[M]")
    within = (times[converted] - months).astype("timedelta64[m]").astype(np.int64)
    if not converted.size or within.max() >= 12 * DAY_MINUTES:
        return times
    swapped = times.copy()
    swapped[converted] = compose(
        years_of(months), within // DAY_MINUTES + 1, months.astype(np.int64) % 12 + 1, within % DAY_MINUTES
    )
    if 2 * _backward_steps(swapped) >= _backward_steps(times):
        return times
    text = f"A spreadsheet had swapped the day and the month of {converted.size:,} dates. They were swapped back."
    notes.append(Note(text, is_warning=True))
    return swapped


def parse(
    texts: Texts,
    place: str,
    order: str | None,
    notes: list[Note],
    *,
    months_matter: bool = False,
    build: Build = compose,
) -> Times:
    """Read texts as dates and times, with NaT where a text is no date.

    With one date a year, as of annual maxima, only the year usually matters. `build` makes times of their parts, for
    another calendar.
    """
    if _are_unix(texts):
        return _from_unix(texts, notes)
    if is_serial(texts[0]):
        notes.append(Note("The dates were read as a spreadsheet's day numbers, counted from 1900."))
        serials = np.array([float(text) if _SERIAL.fullmatch(text.strip()) else np.nan for text in texts])
        return np.asarray(np.round((serials - SERIAL_OF_1970) * DAY_MINUTES), dtype="datetime64[m]")
    quick = _iso(texts) if build is compose else None
    times = np.full(texts.size, np.datetime64("NaT", "m")) if quick is None else quick
    rest = np.flatnonzero(np.isnat(times))
    year, month, day, minutes, swappable = np.array([_parts(text) for text in texts[rest]], np.int64).reshape(-1, 5).T
    if (swap := swappable > 0).any():
        example = texts[rest[swap][0]]
        matters = months_matter or np.unique(year[swap]).size < swap.sum()
        if order == "month-first" or (not order and _month_is_first(month[swap], day[swap], place, example, matters)):
            month, day = np.where(swap, day, month), np.where(swap, month, day)
    if (short := (year > 0) & (year <= 100)).any():
        year = np.where(short, _full_years(year, notes), year)
    times[rest] = build(year, month, day, minutes)
    if rest.size and (quick is not None or any(map(iso_spelling, texts[:40]))):
        as_text = np.zeros(texts.size, dtype=bool)
        as_text[rest] = [not iso_spelling(text[:10]) for text in texts[rest]]
        times = _unswapped(times, as_text, notes) if (as_text & ~np.isnat(times)).any() else times
    return np.asarray(times - clock_changes(texts, place, notes))
