"""The words of headings and titles, in English, Spanish, Portuguese, French, German and Indonesian."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    """Reduce a text to lower-case words without accents, separated by single spaces.

    Digits stand apart from letters.
    """
    bare = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return " ".join(
        re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", bare).casefold())
    )


def _whole(words: str) -> re.Pattern[str]:
    return re.compile(rf"^(?:{words})$")


def _within(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{words})\b")


_YEAR = "years?|yr|yyyy|wy|anos?|anio|anno|annees?|an|jahr|jaar|tahun|thn"
_OTHER = (
    r"flags?|quality|qc|q|codes?|status|attributes|count|n|no|nr|index|rank|(missing|rain|rainy|wet|of) days"
    r"|missing|period|tmax|tmin|tavg|tobs|suhu|snwd|wind|hum[ie]d\w*|pressure|evap\w*|lat|latitude|lon|longitude"
    r"|elev\w*|altitude|completeness"
)
ROLES = {
    "year": _whole(rf"((water|hydro\w*|calendar) )?({_YEAR})( ({_YEAR}|hidro\w+|hydro\w+|yyyy))?"),
    "month": _whole("months?|mnth|mon|mo|mes|meses|mese|mois|monat|maand|bulan|bln"),
    "day": _whole("day|dy|dd|dia|jour|tag|hari|giorno|dag|tgl|tanggal"),
    "day_number": _whole("doy|day of (the )?year|day (no|number)|j ?day|y ?day|julian( day)?|dia juliano"),
    "hour": _whole(r"(hour|hr|hh|time|hora|heure|stunde|uhrzeit|zeit|jam|waktu)( utc| gmt| lst| local)?"),
    "minute": _whole("minutes?|minuto|menit"),
    "second": _whole("seconds?|sec"),
    "unit": _whole("units?|unidad(es|e)?|unite|einheit|satuan|uom"),
    "date": _within("date|datetime|timestamp|time|fecha|data|datum|tanggal|tgl|waktu|yyyymmdd|day|dia|jour|tag"),
    "station": _whole(
        r"(bureau of meteorology )?(station|stn|sta|site|gauge|gage|estacion|estacao|stasiun|pos|poste|postos?)"
        r"( (id|no|number|code|codigo|name|nr))?|stano|staid|id|stations id|num poste"
    ),
    "name": _whole("(station )?name|nombre|nome|nom( usuel)?|nama"),
    "rain": _within(
        r"rain|raining|rainfall|precip\w*|prcp|prec|ppt|pcp|lluvias?|chuvas?|pluies?|pluvio\w*|\w*niederschlag\w*|regen"
        r"|regenmenge|pioggia|hujan|neerslag|rr|ch"
    ),
    "depth": _within(r"depth|amount|value|valor|valeur|wert|nilai|max\w*|maks\w*|ams|amax|pmax|p|mm|in|inch|inches"),
    "amount": _within(r"depth|amount|value|valor|valeur|wert|nilai|p|mm|in|inch|inches"),
    "maximum": _within(r"max\w*|maks\w*|\w+maxim\w+|ams|amax|pmax|highest|largest|greatest|hochst\w*"),
    "total": _within(r"totals?|totales|totais|totaux|\w*summen?|sums?|suma|soma|somme|cumuls?|jumlah"),
    "annual": _within(r"annual|yearly|anual|annuel\w*|annu[ao]|jahres\w*|tahunan"),
    "footing": _within(
        r"totals?|\w*summe|sum|suma|soma|somme|jumlah|mean|average|avg|media|promedio|moyenne|mittel\w*|rata|rerata"
        r"|max\w*|min\w*|sd|std|count|notes?|source"
    ),
    "other": _within(rf"{_OTHER}|temp\w*|snow\w*|dew\w*"),
    "flag": _within(r"\w*flags?|quality|qual|qc|qa|q|status|remarks?|calidad|qualidade|qualite|qualitat"),
    "variable": _within(
        r"temp|temperatur\w*|tmax|tmin|suhu|snow(fall)?|snwd|nieve|neige|schnee\w*|wind(speed)?|viento|vento|vent|angin"
        r"|gusts?|hum[ie]d\w*|pressure|evap\w*|verdunstung|dew|sunshine|radiation|discharge|flow|runoff|level|stage"
        r"|elev\w*|altitude|diameter"
    ),
    # A station may be called Wind River or Snowden.
    "not_a_station": _whole(rf"{_OTHER}|temp(eratur\w*|max|min|avg|mean)?|snow(fall|depth)?|dew(p|pt|point)?"),
    "dew_point": _within(r"dew ?point|dewpt|dew|td|rocio|orvalho|rosee|taupunkt|embun"),
    "direction": _within(r"dir|direction|direccion|direcao|\w*richtung|arah|wd"),
    "gust": _within(r"gusts?|racha|rajada|rafale|boe"),
    "wind": _within(r"wind\w*|viento|vento|vent|angin|ws"),
    "latitude": _within(r"lat|latitud\w*|breite\w*|lintang"),
    "longitude": _within(r"lon|long|lng|longitud\w*|lange\w*|bujur"),
    "count": _whole("n|count|years|n years|record length|length|anos|annees|jahre"),
    "mean": _within("mean|average|avg|media|moyenne|mittel\\w*|rata|rerata"),
    "sd": _within("sd|std|stdev|standard deviation|sigma|desvio|desviacion|ecart type|standardabweichung"),
    "storm": _within("storms?|event|tormenta|tempestade|orage|ereignis|badai"),
    "duration": _within("duration|duracion|duracao|duree|dauer|durasi|hours"),
    "isohyet": _within(r"isoh\w+|isoyetas?|isoietas?"),
    "area": _within("area|aire|surface|flache|luas|km 2"),
    "weight": _within("weights?|thiessen|pesos?|poids|gewichte?|bobot"),
    "founding": _within(r"pendirian|dibangun|built|established|opened|installed|printed|created|since"),
}
_MONTH_NAMES = (
    "jan january ene enero janeiro janv janvier januar januari janner",
    "feb february febrero fev fevereiro fevr fevrier februar februari peb pebruari",
    "mar march marzo marco mars marz mrz maerz maret",
    "apr april abr abril avr avril",
    "may mayo mai maio mei",
    "jun june junio junho juin juni",
    "jul july julio julho juil juillet juli",
    "aug august ago agosto aou aout agt agu ags agust agustus",
    "sep sept september septiembre set setiembre setembro septembre",
    "oct october octubre out outubro octobre okt oktober",
    "nov november noviembre novembro novembre nop nopember",
    "dec december dic diciembre dez dezembro decembre dezember des desember",
)
MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, start=1) for name in names.split()}
_TIME_WORDS = _whole(
    "m|mn|mins?|minutes?|h|hrs?|hours?|horas?|heures?|jam|d|days?|dias?|j|jours?|tage?|hari|daily|hourly"
)

_OF_VARIABLES = {"speed", "speeds", "air", "water", "relative", "solar", "point", "data", "min", "minimum", "monthly"}


def means(role: str, text: str) -> bool:
    return bool(ROLES[role].search(plain(text)))


@lru_cache(maxsize=8192)
def month_number(text: str) -> int | None:
    """Read a month from its name, or from a number from 1 to 12."""
    word = plain(text).removesuffix(" mm").removesuffix(" in")
    return int(word) if word.isdecimal() and 1 <= int(word[:3]) <= 12 else MONTHS.get(word)


def names_rain_alone(heading: str) -> bool:
    """Tell whether a heading names rain and nothing else, as "Rain (mm)" does and "Rain Hill" does not."""
    roles = "rain", "depth", "total", "annual", "maximum"
    return all(
        word[0].isdigit() or _TIME_WORDS.match(word) or any(means(role, word) for role in roles)
        for word in plain(heading).split()
    )


def names_another_variable(text: str) -> bool:
    """Tell whether a text names a variable other than rain, as "Max wind speed" does and "Wind River" does not."""
    roles = "variable", "depth", "total", "annual", "maximum", "mean"
    is_a_height = re.search(r"elev|altitude|diameter", plain(text))
    return (
        means("variable", text)
        and not is_a_height
        and all(
            word[0].isdigit()
            or _TIME_WORDS.match(word)
            or word in _OF_VARIABLES
            or any(means(role, word) for role in roles)
            for word in plain(text).split()
        )
    )


def station_in(preamble: str) -> str:
    """Find the station's name in a line such as "Station: Uccle"."""
    label = r"(?:station|estaci[oó]n|esta[cç][aã]o|stasiun|nama pos hujan|gauge|site)(?: name)?"
    found = re.search(rf"(?im)^[#\s]*{label}[ ]*[:=\t][\t :]*([^\t\n]*\S)", preamble)
    return found[1] if found else ""
