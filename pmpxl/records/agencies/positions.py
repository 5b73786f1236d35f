"""A gauge's position, from the lines above its table or from columns that repeat it on every row."""

import re
from collections.abc import Sequence

from pmpxl.records import words
from pmpxl.records.record import Note, Readings
from pmpxl.records.sources.grid import Table
from pmpxl.records.units import degrees

Position = tuple[float, float]

_AXES = ("latitude", "longitude")
_NAMES = {
    "latitude": r"lat|latitud\w*|(?:geogr\w*\W*)?breite\w*|lintang",
    "longitude": r"lon|long|lng|longitud\w*|(?:geogr\w*\W*)?l[aä]nge\w*|bujur",
}
_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_MARK = r"""[ °º˚:'"′″’”]"""  # noqa: RUF001
_ANGLE = rf"(?:[NSEW] ?)?[-+−]?{_NUMBER}(?:{_MARK}{{1,2}}\d\d?(?:[.,]\d+)?(?!\d)){{0,2}}(?!\d){_MARK}{{0,3}}"
_SIDE = r"(?:(?:north|south|east|west|[NSEWO])(?![^\W\d]))?"
_LABEL = r"(?<![^\W\d_])(?:{names})(?![^\W\d_])\.?(?P<unit> ?[(\[][^)\]]*[)\]])?"
# What shows that an angle has more to it than was read: further figures, or its side in another cell or language.
_GOES_ON = re.compile(r"[ \t]*(\d|deg|gra[du]|min|(d|m|s|w|ls|bb|s[uü][rdl]|south|west|oeste|ouest)\b)", re.I)
_MOST_LINES = 80


def _angle(text: str, axis: str, heading: str = "") -> float | None:
    text = re.sub(r"(?i)(?<=[nsew])(orth|outh|ast|est)$", "", text.strip(" :\t"))
    return degrees(text, axis, heading)


def _labelled(title: str, axis: str) -> set[float | None]:
    """Read every angle that follows the name of that axis, as in "Latitude: 45 28'N"."""
    pattern = _LABEL.format(names=_NAMES[axis]) + rf"[ \t:=;,]*(?P<angle>{_ANGLE}{_SIDE})"
    return {
        None if _GOES_ON.match(title, found.end()) else _angle(found["angle"], axis, found["unit"] or "")
        for found in re.finditer(pattern, title, re.I)
    }


def _paired(title: str) -> set[tuple[float | None, float | None]]:
    """Read the pairs such as "Lat/Lon: 40.02, -105.27" and "40.02 N, 105.27 W"."""
    both = rf"\b(?:{_NAMES['latitude']}) ?[/,&-] ?(?:{_NAMES['longitude']})\b[ \t:=(]*"
    pairs = re.findall(rf"{both}(-?\d+\.\d+ ?[NS]?)[ \t,;/]+(-?\d+\.\d+(?: ?[EW]\b)?)", title, re.I)
    pairs += re.findall(rf"(?<![\w.,])({_ANGLE}[NS])[ \t,;/]+({_ANGLE}[EW])\b", title)
    return {(_angle(north, "latitude"), _angle(east, "longitude")) for north, east in pairs}


def _tabled(title: str) -> set[tuple[float | None, float | None]]:
    """Read the positions under a line of headings, as KNMI lists them: "STN LON(east) LAT(north) ALT(m) NAME"."""
    lines = [line.lstrip("# \t") for line in title.split("\n")]
    found: set[tuple[float | None, float | None]] = set()
    for number, line in enumerate(lines):
        for separator in (r"\t", r"\s+"):
            headings = re.split(separator, line)
            north, east = (
                [index for index, each in enumerate(headings) if re.match(_LABEL.format(names=names), each, re.I)]
                for names in _NAMES.values()
            )
            if len(north) != 1 or len(east) != 1 or north == east:
                continue
            for cells in (re.split(separator, each) for each in lines[number + 1 :]):
                if len(cells) < len(headings):
                    break
                pair = [
                    _angle(cells[at[0]], axis, headings[at[0]]) for at, axis in zip((north, east), _AXES, strict=True)
                ]
                if None in pair:
                    break
                found.add((pair[0], pair[1]))
            if found:
                return found
    return found


def _only(found: set[tuple[float | None, float | None]]) -> Position | None:
    north, east = next(iter(found)) if len(found) == 1 else (None, None)
    if north is None or east is None or north == east == 0:
        return None
    return north, round(east - 360, 8) if east > 180 else east


def in_title(title: str) -> Position | None:
    """Find the one position that the lines above a table give. Several, or half of one, give None."""
    title = "\n".join(line[:300] for line in title.split("\n")[:_MOST_LINES])
    labelled = {(north, east) for north in _labelled(title, "latitude") for east in _labelled(title, "longitude")}
    return _only(labelled or _paired(title) or _tabled(title))


def _in_columns(table: Table) -> Position | None:
    """Find the position in columns of latitude and longitude, if they end as they begin."""
    columns = [
        next((index for index, heading in enumerate(table.headings) if words.means(axis, heading)), None)
        for axis in _AXES
    ]
    north, east = columns
    if north is None or east is None or "ignored" in (table.roles.get(north), table.roles.get(east)):
        return None
    rows = (table.grid.row(int(row)) for row in table.rows[[0, -1]])
    position = _only(
        {
            (
                _angle(row[north], "latitude", table.headings[north]),
                _angle(row[east], "longitude", table.headings[east]),
            )
            for row in rows
        }
    )
    if position:
        table.roles = {north: "latitude", east: "longitude"} | table.roles
    return position


def in_words(position: Position) -> str:
    north, east = position
    return f"{abs(north):.6g} {'NS'[north < 0]}, {abs(east):.6g} {'EW'[east < 0]}"


def add(table: Table, parts: Sequence[Readings], notes: list[Note]) -> None:
    """Give the readings of a table of one gauge the position that it states, and note that in the plan."""
    if len({part.station for part in parts}) != 1:
        return
    if position := parts[0].position or _in_columns(table) or in_title(table.preamble):
        notes.append(Note(f"Plan: the gauge is at {in_words(position)}."))
        for part in parts:
            part.position = position
