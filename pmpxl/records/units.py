"""The units that headings, cells, titles and footnotes name: depths, rates, durations, areas, shares and positions.

Every table is read with these functions, and so is --set. Each returns None where the text names no such unit, and
none of them supplies a default: that is for the caller to note, or to ask about.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

from pmpxl.core.storms.areal_factors import KM2_PER_SQUARE_MILE
from pmpxl.records import words

# Name: the unit that depths are given back in, and the factor to it.
DEPTHS = {
    "mm": ("mm", 1.0),
    "in": ("in", 1.0),
    "cm": ("mm", 10.0),
    "m": ("mm", 1000.0),
    "0.1mm": ("mm", 0.1),
    "0.01in": ("in", 0.01),
}
# The units of area that a question offers, and the km2 in each.
AREAS = {"km2": 1.0, "mi2": KM2_PER_SQUARE_MILE, "ha": 0.01, "acres": 0.0040468564224, "m2": 1e-6}

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")

# The patterns of the next two tables are searched for in `words.plain` text.
_DEPTH_WORDS = {
    "0.1mm": r"\b(0[.,]1|1 10|tenths?( of)?( an?)?) (mm|mil+im\w+)\b"
    r"|\bmm 10\b(?! ?(m|min\w*|mn|h|hrs?|hours?|d|days?)\b)",
    "0.01in": r"\b(0[.,]01|1 100|hundredths( of)?( an)?) (in|inch\w*)\b",
    "mm": r"(?<!dd )(?<!yy )\bmm(?:p?h|hr)?\b(?! dd)|\bmil+im\w+|\b(kg|l) m 2\b",
    "in": r"\b(inch|inches|pulgadas|polegadas|pouces|zoll|inci)\b",
    "cm": r"\b(cms?|centimet\w+)\b",
}
_AREA_WORDS = {
    "km2": r"km 2|sq km|sqkm|km|square kilomet\w+",
    "mi2": r"mi 2|sq mi|sqmi|mi|miles?",
    "ha": r"ha|hectares?|hectareas?|hektar",
    "acres": r"ac|acres?",
    "m2": r"m 2|sq m|sqm|square met\w+",
}

_MINUTES = "m mn min mins mns minuti minute minutes minuten minutos menit"
_HOURS = "h hr hrs hour hours hourly hora horas heure heures std stunde stunden jam ora ore"
_DAYS = "d day days dia dias j jour jours tag tage hari giorni"
_HOURS_PER_UNIT = {
    word: hours for names, hours in ((_MINUTES, 1 / 60), (_HOURS, 1.0), (_DAYS, 24.0)) for word in names.split()
}
_HOURS_PER_RATE_UNIT = {word: hours for word, hours in _HOURS_PER_UNIT.items() if word != "m"} | dict.fromkeys(
    ("s", "sec", "second", "seconds"), 1 / 3600
)
_COUNTS = {
    **{
        word: count
        for count, word in enumerate(["one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"], 1)
    },
    **{"twelve": 12, "fifteen": 15, "twenty": 20, "thirty": 30, "forty": 40, "sixty": 60, "half": 0.5},
}
_DURATION_WORDS = {
    **dict.fromkeys(["hourly", "horaria", "horario", "horaire", "stundlich", "stundliche"], 1.0),
    **dict.fromkeys(["daily", "diaria", "diario", "journalier", "journaliere", "taglich", "harian"], 24.0),
}

# A unit written alone, once `_compact`: its depth, then perhaps its time as "/3h" or "h-1".
_AMOUNTS = {
    "0.1mm": r"0[.,]1mm|1/10mm|mm/10",
    "0.01in": r"0[.,]01in(?:ch|ches)?|1/100in(?:ch|ches)?",
    "mm": r"mm|mil+imet(?:er|re|ro)s?|(?:kg|l)(?:m-2|/m2)",
    "cm": r"cm|centimet(?:er|re|ro)s?",
    "m": r"m|met(?:er|re|ro)s?(?:ofwater(?:equivalent)?)?|mofwaterequivalent",
    "in": r'in|ins|inch|inches|"',
}
_TIME = "|".join(sorted(_HOURS_PER_RATE_UNIT, key=len, reverse=True))
_RATE_IN_TEXT = re.compile(
    rf"(?<![a-z])(?:mm|cm|in|inch|inches|mil+imet\w+|kg[ ./]?m-?2)"
    rf"(?:\s*(?:/|[ _]per[ _])\s*(?P<count>\d+)?[ -]?(?P<over>{_TIME})|[ ._]?(?P<times>{_TIME})-1|ph)(?![a-z\d])"
)

# Units of what is not rain, each as a whole unit once `_compact`.
_OTHER_QUANTITIES = {
    "temperature": r"(°|o|deg|degrees?|grados?|graus?)?(c|f|k|celsius|fahrenheit|kelvin|centigrade)",
    "speed": r"m/s|ms-1|m/sec|mps|km/hr?|kmh(-1)?|kph|mph|kts?|kn|knots?",
    "pressure": r"[hk]?pa|mb|mbar|millibars?|mmhg|inhg",
    "flow": r"m3/s|m3s-1|cumecs?|cfs|ft3/s|l/s|ml/d(ay)?",
    "radiation": r"(w|[mk]?j|k?wh|cal)(/c?m2|c?m-2)(/d|/day|d-1)?",
    "share": r"%|percent|percentage|pct|fraction",
    "angle": r"°|deg|degrees?|dd|decimaldegrees?|dms|(°|deg|degrees?)_?(n|s|e|w|north|south|east|west)",
}
_SPEEDS = {"mph": "mph", "km ?h|kph": "km/h", "m s|ms|mps": "m/s", "kts?|kn|knots?": "knots"}
# What brackets hold that is plainly no unit: a format, a remark on the series, or a number.
_REMARKS = re.compile(
    r"[\d\s.,:/*%-]*|(yy|yyyy|mm|dd|hh|ss|jj|aaaa|tt|[\s/:.t-])+|utc.*|gmt.*|lst|local.*"
    r"|obs|observed|measured|raw|checked|corrected|adjusted|filled|totals?|sum|max|maximum|annual|daily|hourly|monthly"
)

_SCALED = re.compile(
    r"(?:(?<![\d.,])(?:0[.,]0*1|1/10+|10\^?-?\d|1,?0+|'?000s?)|tenths?|hundredths?|thousands?|millions?)"
    r"(?: of)?(?: an?)? ?x? ?(?:mm|cm|in|inch|inches|m2|km2|mi2|sq|square|ha|acres)\b"
)

_FIGURE = re.compile(r"([+-]?(?:\d[\d ]*(?:[.,]\d+)*|[.,]\d+)(?:[eE][+-]?\d+)?)\s*-?\s*(.*)", re.S)
_INDONESIAN = {"LU": "N", "LS": "S", "BT": "E", "BB": "W"}
_ANGLE = re.compile(
    r"(?P<before>[NSEWO])?\s*(?P<sign>[+-])?\s*(?P<degrees>\d{1,3}(?:[.,]\d+)?)\s*(?:[°:]|o(?=\s*\d)|deg|d)?"
    r"(?:[\s-]*(?<![\d.,])(?P<minutes>\d{1,2}(?:[.,]\d+)?)\s*(?:[':]|min|m)?"
    r"(?:[\s-]*(?<![\d.,])(?P<seconds>\d{1,2}(?:[.,]\d+)?)\s*(?:\"|'')?)?)?\s*(?P<after>[NSEWO])?",
    re.I,
)


def _is_scaled(text: str) -> bool:
    """Whether a heading counts in a multiple or a part of its unit, as "Area (1000 km2)" and "Rain (0.1 in)" do."""
    return any(_SCALED.search(_typed_plainly(each).casefold()) for each in in_brackets(text))


def _typed_plainly(text: str) -> str:
    """Turn superscripts, typeset signs and quotation marks into those of a keyboard."""
    signs = str.maketrans("−–’′´”″·⋅º˚", "--'''\"\"..°°")  # noqa: RUF001
    return unicodedata.normalize("NFKC", text.translate(signs)).replace("−", "-")


def _compact(text: str) -> str:
    """Spell a unit with no spaces, stars, carets or points: "kg m**-2 s**-1" becomes "kgm-2s-1"."""
    text = re.sub(r"[ _]per[ _]", "/", _typed_plainly(text).casefold())
    return re.sub(r"[\s*^(){}\[\]]|(?<=[a-z2])\.", "", text)


def in_brackets(text: str) -> list[str]:
    """List what a text has in round or square brackets."""
    return [each.strip() for each in _BRACKETS.findall(text) if each.strip()]


@lru_cache(maxsize=8192)
def rain_unit(text: str) -> tuple[str, float | None] | None:
    """Read a text that is a unit of rain and nothing else, such as "in", "mm/3hr" or "kg m-2 s-1".

    Return its name in DEPTHS and, for a rate, the hours in its unit of time.
    """
    bare = _compact(text)
    for name, amount in _AMOUNTS.items():
        if re.fullmatch(amount, bare):
            return name, None
        if found := re.fullmatch(rf"(?:{amount})(?:/([1-9]\d*)?-?({_TIME})|({_TIME})-1)", bare):
            return name, int(found[1] or 1) * _HOURS_PER_RATE_UNIT[found[2] or found[3]]
    return None


def _unit_of_rain(text: str) -> str | None:
    """Name the depth in a unit written alone. Metres a second are a wind's speed, and not a rate of rain."""
    unit = rain_unit(text)
    return unit[0] if unit and quantity(text) != "speed" else None


def _in_metres(text: str, *, is_heading: bool) -> bool:
    """Whether a text gives depths in metres. In a title, that must be said of the rain, and not of a height."""
    if is_heading:
        is_bracketed = any(_unit_of_rain(each) == "m" for each in in_brackets(text))
        return is_bracketed or bool(re.search(r"(?<!\d )(?<!kg )(?<!l )\b(m|met(er|re)s?)$", words.plain(text)))
    said = r"(?:\(m\)|\[m\]|\bin met(?:er|re)s\b|(?<=[:=])\s*(?:m|met(?:er|re)s)\s*$)"
    return any(
        words.means("rain", found[1]) or words.means("unit", found[1])
        for found in re.finditer(rf"(\w+)(?:\s+(?:is|are|depths?|totals?))?[\s:=]*{said}", text, re.I | re.M)
    )


@lru_cache(maxsize=8192)
def depth_unit(text: str, *, is_heading: bool = True) -> str | None:
    """Find the one unit of depth that a heading, a title or a footnote names, by its name in DEPTHS.

    A bare "in" counts only in brackets, in a rate, or at the end of a heading.
    """
    plain = words.plain(text)
    found = [name for name, pattern in _DEPTH_WORDS.items() if re.search(pattern, plain)]
    is_bracketed = any(_unit_of_rain(each) == "in" for each in in_brackets(text))
    rate = _RATE_IN_TEXT.search(_typed_plainly(text).casefold().replace("^", ""))
    if (
        is_bracketed
        or (rate and rate[0].startswith("in"))
        or re.search(r"units?\W+in\b(?! *\w)", text, re.I)
        or (is_heading and not found and re.search(r"(^| )in$|^in \d", plain))
    ):
        found.append("in")
    elif not found and _in_metres(text, is_heading=is_heading):
        found.append("m")
    if found and found[0][0] == "0":
        return found[0]
    return found[0] if len(set(found)) == 1 and not (is_heading and _is_scaled(text)) else None


@lru_cache(maxsize=8192)
def hours_of_rate(text: str) -> float | None:
    """Find the hours in the unit of a rate of rain: 1 for "mm/h" or "mm h-1", and 1/6 for "mm/10 min"."""
    for alone in (text, *in_brackets(text)):
        if (unit := rain_unit(alone)) and unit[1]:
            return unit[1]
    found = _RATE_IN_TEXT.search(re.sub(r"[*^{}]", "", _typed_plainly(text).casefold()))
    if not found:
        return None
    return int(found["count"] or 1) * _HOURS_PER_RATE_UNIT[found["over"] or found["times"] or "h"] or None


def _in_figures(plain: list[str]) -> list[str]:
    """Write the numbers that are spelt out in figures: "twenty four hour" becomes "24 hour"."""
    found: list[str] = []
    for before, word in pairwise(["", *plain]):
        if word in _COUNTS and _COUNTS.get(before, 0) >= 20:
            found[-1] = str(_COUNTS[before] + _COUNTS[word])
        else:
            found.append(str(_COUNTS.get(word, word)))
    return found


@lru_cache(maxsize=8192)
def hours_in(text: str, *, bare_m: bool = True, in_words: bool = False) -> float | None:
    """Find the one duration that a text names, such as "mm_30min" or "Two-day", in hours.

    Unset `bare_m` for a title, where "32 m" is a height. With `in_words`, "Hourly" and "Daily" are durations too,
    if no number gives one: set it only where they cannot be the step of the readings that maxima came from.
    """
    plain = _in_figures(words.plain(re.sub(r"(?i)(?<=[a-z])\^?[-−⁻][1¹](?![\d.,])(?![ _-]?[a-z])", "", text)).split())
    found = {
        float(number.replace(",", ".")) * _HOURS_PER_UNIT[unit]
        for number, unit in pairwise(plain)
        if unit in _HOURS_PER_UNIT and number[0].isdigit() and (bare_m or unit != "m")
    }
    if in_words and not found:
        found = {_DURATION_WORDS[word] for word in plain if word in _DURATION_WORDS}
    return found.pop() or None if len(found) == 1 else None


def hours_per_unit(text: str) -> float | None:
    """Find the hours in the one unit of time that a text names: 24 for "Duration (days)"."""
    found = {_HOURS_PER_UNIT[word] for word in words.plain(text).split() if word in _HOURS_PER_UNIT}
    return found.pop() if len(found) == 1 else None


def km2_per_unit(text: str) -> float | None:
    """Find the km2 in the unit of area that a text names: 2.59 for "Area (sq mi)"."""
    plain = "" if _is_scaled(text) else words.plain(text)
    return next((AREAS[name] for name, unit in _AREA_WORDS.items() if re.search(rf"\b({unit})\b", plain)), None)


def is_percent(text: str) -> bool:
    """Whether a heading or a cell gives a share in percent."""
    return "%" in text or bool(
        re.search(r"\b(per ?cent\w*|pct|porcent\w+|pourcent\w*|prozent|persen)\b", words.plain(text))
    )


def is_fahrenheit(text: str) -> bool:
    """Whether a heading or a cell gives a temperature in Fahrenheit."""
    return bool(re.search(r"\b(f|degf|fahrenheit)\b", words.plain(text.replace("º", "°"))))


def celsius(degrees: float, unit: str) -> float:
    """Convert a temperature to Celsius from the unit that a heading or a cell names."""
    if is_fahrenheit(unit):
        return (degrees - 32) / 1.8
    return degrees - 273.15 if re.search(r"\b(k|kelvin)\b", words.plain(unit)) else degrees


def metres_per_unit(unit: str) -> float | None:
    """Find the metres in a unit of height, written alone."""
    bare = _compact(unit)
    return 1.0 if re.fullmatch(r"m|met(er|re)s?", bare) else 0.3048 if re.fullmatch(r"ft|feet|foot", bare) else None


def speed_unit(text: str) -> str | None:
    """Find the unit of wind speed that a text names."""
    return next((unit for pattern, unit in _SPEEDS.items() if re.search(rf"\b({pattern})\b", words.plain(text))), None)


def quantity(unit: str) -> str | None:
    """Say what a text that is a unit and nothing else measures, or None if the unit is not known.

    The answer is "depth", "rate", "duration", "area", or a key of _OTHER_QUANTITIES such as "speed". Metres are a
    depth, and metres a second a speed.
    """
    bare, plain = _compact(unit), words.plain(unit)
    if other := next((name for name, pattern in _OTHER_QUANTITIES.items() if re.fullmatch(pattern, bare)), None):
        return other
    if rain := rain_unit(unit):
        return "rate" if rain[1] else "depth"
    if plain in _HOURS_PER_UNIT:
        return "duration"
    return "area" if any(re.fullmatch(pattern, plain) for pattern in _AREA_WORDS.values()) else None


def quantity_of(heading: str) -> str | None:
    """Say what the unit in a heading's brackets measures: "speed" for "Max (km/h)"."""
    return next(filter(None, map(quantity, in_brackets(heading))), None)


def unknown_unit(heading: str, wanted: str) -> str | None:
    """Return what a heading has in brackets, if that could be a unit and the heading names none of the `wanted` kind.

    `wanted` is "depth", which takes a rate too, "duration", "area", "share", "angle", "temperature" or "speed". Such
    a heading is a question for the user, and never gets the default unit.
    """
    readers: dict[str, Callable[[str], object]] = {
        "duration": hours_per_unit,
        "area": km2_per_unit,
        "speed": speed_unit,
    }
    brackets = in_brackets(heading)
    if wanted == "depth" and (unit := depth_unit(heading)):
        # "mm/week" names millimetres, but is no depth.
        rates = (each for each in brackets if re.search(r"[a-z] ?/ ?[a-z]|[a-z]\^?-1", _typed_plainly(each).casefold()))
        return next(
            (each for each in rates if depth_unit(each) == unit and not (hours_of_rate(each) or rain_unit(each))), None
        )
    if (wanted in readers and readers[wanted](heading)) or wanted in map(quantity, brackets):
        return None
    is_of_rain = wanted == "depth"
    doubtful = (each for each in brackets if not _REMARKS.fullmatch(each.casefold()))
    return next((each for each in doubtful if not (is_of_rain and hours_in(each))), None)


def figure_and_unit(text: str) -> tuple[str, str] | None:
    """Split a cell such as "25 in" or "3-day" into its number, still as text, and whatever follows that."""
    found = _FIGURE.fullmatch(text.strip().lstrip("'").replace("−", "-"))
    return (found[1].strip(), found[2].strip()) if found else None


def degrees(text: str, axis: str | None = None, heading: str = "") -> float | None:
    """Read a latitude or longitude, such as -105.3, "40.02 N" or "105°16'30\\" W", as degrees north or east.

    `axis` is "latitude" or "longitude". The other one's letters, or a value beyond its range, then give None. A bare
    number under a `heading` such as "Longitude (°W)" is to the west.
    """
    text = re.sub(r"(?<![A-Za-z])(LU|LS|BT|BB)$", lambda word: _INDONESIAN[word[0]], _typed_plainly(text).strip())
    found = _ANGLE.fullmatch(text.removeprefix("'"))
    if not found or (found["before"] and found["after"]):
        return None
    whole, minutes, seconds = (
        float((found[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    if max(minutes, seconds) >= 60 or (found["minutes"] and whole % 1) or (found["seconds"] and minutes % 1):
        return None
    letter = (found["before"] or found["after"] or "").upper()
    if letter == "O" or (letter in ("N", "E") and found["sign"] == "-"):
        return None  # O is west in French and Spanish, but east in German
    if not letter and (said := re.search(r"\b(s|south|w|west)$", words.plain(heading))):
        letter = said[1][0].upper()
    angle = whole + minutes / 60 + seconds / 3600
    if letter and axis and (letter in "NS") != (axis == "latitude"):
        return None
    if angle > (90 if axis == "latitude" else 360):
        return None
    return round(-angle if found["sign"] == "-" or letter in ("S", "W") else angle, 8)
