"""Invented tables that go with a study, and a writer that lays them out at random.

The expected values are the invented ones. Each unit's factor is its definition: 25.4 mm to the inch, 1.609344 km to the
mile, and 640 acres to the square mile.
"""

import csv
import io
import math

import xlsxwriter

from pmpxl.errors import Question
from pmpxl.records.companions import published, side_tables
from pmpxl.records.companions.roles import KINDS, ROLES
from pmpxl.records.options import Options
from pmpxl.records.reading import Source

NAMES, MILE = ["Alder", "Río Seco", "Wind River"], 1.609344**2
PLACES = {"latitude": [40.025, -39.95, 0.5], "longitude": [-105.45, 145.35, -0.275]}
TABLES = {
    "coordinates": {"station": NAMES, **PLACES},
    "weights": {"station": NAMES, "weight": [0.625, 0.37, 0.005]},
    "statistics": {
        "station": NAMES,
        "years": [30, 45, 61],
        "mean": [50.8, 63.5, 38.1],
        "sd": [12.7, 25.4, 6.35],
        "maximum": [127, 190.5, 88.9],
    },
    "storms": {"storm": ["A", "B", "C"], "month": [7, 8, 1], "depth": [254, 127, 88.9], "dew_point": [20, 22.5, 15]},
    "monthly": {"year": [2001, 2001, 2002], "month": [6, 7, 6], "dew_point": [20, 22.5, 15]},
    "isohyets": {"storm": ["A"] * 3, "duration": [24, 24, 72], "area": [25, 640, 1300], "isohyet": [190.5, 127, 50.8]},
    "gauges": {"storm": ["A"] * 3, **PLACES, "depth": [254, 127, 88.9]},
    "totals": {
        "storm": ["July"] * 4,
        "station": ["Alder", "Alder", "Birch", "Birch"],
        "duration": [24, 48, 24, 48],
        "depth": [127, 190.5, 88.9, 254],
    },
    "published": {
        "duration": [24, 24, 72, 72],
        "return_period": [50, 1000, 50, 1000],
        "depth": [88.9, 127, 190.5, 254],
    },
}
HEADINGS = {
    "station": ["Station", "Gauge", "Site name", "STATION_ID", "Estación"],
    "storm": ["Storm", "Event", "Storm name"],
    "latitude": ["Latitude", "lat", "LAT_DD"],
    "longitude": ["Longitude", "Long.", "lon"],
    "weight": ["Weight", "Thiessen weight"],
    "years": ["Years", "N", "No. of years"],
    "mean": ["Mean", "Mean of the maxima"],
    "sd": ["SD", "Standard deviation"],
    "maximum": ["Maximum", "Largest"],
    "year": ["Year"],
    "month": ["Month"],
    "duration": ["Duration", "Storm duration"],
    "area": ["Area", "Enclosed area"],
    "isohyet": ["Isohyet", "Isohyet value"],
    "depth": ["Depth", "Rainfall", "Total rain"],
    "dew_point": ["Dew point", "Persisting dewpoint"],
    "return_period": ["Return period", "ARI"],
}
# Each quantity's name in a note, and its units: how they are spelt, with the factor and offset to them.
UNITS = {
    "depth": ("Depths", [("mm", 1, 0), ("inches", 1 / 25.4, 0), ("cm", 0.1, 0)]),
    "duration": ("Durations", [("hours", 1, 0), ("min", 60, 0), ("days", 1 / 24, 0)]),
    "area": ("Areas", [("km²", 1, 0), ("sq mi", 1 / MILE, 0), ("acres", 640 / MILE, 0), ("ha", 100, 0)]),
    "temperature": ("Dew points", [("°C", 1, 0), ("°F", 1.8, 32)]),
    "share": ("Weights", [("%", 100, 0)]),
}
DECOYS = {
    "Elevation (m)": ["1850", "1990", "2010", "1702"],
    "Remarks": ["checked", "", "moved once", ""],
    "Max temperature (°C)": ["31", "28", "19", "25"],
    "Peak intensity (mm/h)": ["31", "28", "19", "25"],
    "Radar rain (mm)": ["11", "12", "13", "14"],
    "Old latitude": ["41", "38", "1", "2"],
}
MONTHS = {1: "January", 6: "Jun", 7: "Jul", 8: "August"}


def _angle(value, role, style):
    letter = ("NS" if role == "latitude" else "EW")[value < 0]
    whole, rest = divmod(round(abs(value) * 3600), 3600)
    return [
        f"{value}",
        f"{abs(value)} {letter}",
        f"{whole}°{rest // 60}'{rest % 60}\"{letter}",
        f"{letter} {whole} {rest / 60:g}",
    ][style]


def _column(chance, role, found, notes, units_of_depth):
    """Write one column as its heading, its unit and its cells. The unit may go to the cells or the notes instead."""
    heading, quantity = chance.choice(HEADINGS[role]), ROLES[role].quantity
    if quantity == "angle":
        style = chance.randrange(4)
        return heading, "", [_angle(each, role, style) for each in found]
    if quantity == "month":
        return heading, "", chance.choice([list(map(str, found)), [MONTHS[each] for each in found]])
    if quantity == "period":
        spelt = chance.choice([str, "{}-year".format, "1 in {}".format, lambda years: f"{100 / years:g}%"])
        return heading, "", list(map(spelt, found))
    if quantity not in UNITS:
        return heading, "", list(map(str, found))
    said, choices = UNITS[quantity]
    unit, factor, offset = units_of_depth if quantity == "depth" else chance.choice(choices)
    cells, place = (
        [f"{each * factor + offset:.9g}" for each in found],
        chance.choice(["heading"] * 2 + ["cells", "note"]),
    )
    if place == "note":
        notes.append(f"{said} in {unit}")
    return heading, unit * (place == "heading"), [f"{cell} {unit}" for cell in cells] if place == "cells" else cells


def _across(columns, role):
    """Turn the rows of one role's two values into columns."""
    (_, unit, own), (_, depth_unit, depths) = columns.pop(role), columns.pop("depth")
    for name, (heading, each_unit, cells) in columns.items():
        columns[name] = heading, each_unit, cells[::2]
    for first in 0, 1:
        columns[f"across {first}"] = f"{own[first]} {unit}".strip(), depth_unit, depths[first::2]


def laid_out(kind, chance):
    """Lay out one kind's table as rows of text."""
    notes, units_of_depth = [], chance.choice(UNITS["depth"][1])
    columns = {role: _column(chance, role, found, notes, units_of_depth) for role, found in TABLES[kind].items()}
    role = {"totals": "duration", "published": "return_period"}.get(kind)
    if role and chance.random() < 0.5:
        _across(columns, role)
    count = len(next(iter(columns.values()))[2])
    decoys = [(heading, "", DECOYS[heading][:count]) for heading in chance.sample(list(DECOYS), chance.randrange(3))]
    if kind in ("monthly", "published"):  # which a column of rain, or of positions, would make a gauge's record
        decoys = [each for each in decoys if each[0] in ("Remarks", "Max temperature (°C)")]
    order = chance.sample([*columns.values(), *decoys], len(columns) + len(decoys))
    if chance.random() < 0.3:
        top = [[heading for heading, _, _ in order], [unit for _, unit, _ in order]]
    else:
        top = [[f"{heading} ({unit})" if unit else heading for heading, unit, _ in order]]
    body = [list(row) for row in zip(*(cells for _, _, cells in order), strict=True)]
    title, notes = [["Table 4"], []] * chance.randrange(2), [[each] for each in dict.fromkeys(notes)]
    return [*title, *notes, *top, *body] if chance.random() < 0.5 else [*title, *top, *body, [], *notes]


def saved(rows, path, chance):
    """Save rows as text with any separator, or as one of a workbook's sheets."""
    if chance.random() < 0.75:
        text, separator = io.StringIO(), chance.choice(",;\t")
        if separator == ";":
            rows = [[cell.replace(".", ",") if cell[:1] in "-0123456789" else cell for cell in row] for row in rows]
        csv.writer(text, delimiter=separator).writerows(rows)
        path.with_suffix(".csv").write_bytes(text.getvalue().encode(chance.choice(["utf-8", "utf-16", "cp1252"])))
        return path.with_suffix(".csv")
    return workbook(path.with_suffix(".xlsx"), Cover=[["Project", "Dam"], ["Revision", "3"]], Table=rows)


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path, {"strings_to_numbers": True, "in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def listing_of(path, kind, options=None):
    return side_tables.sort_out([Source.open(path)], options or Options(), (kind,))[0][kind]


def read(path, kind, options=None, roles=None):
    """Read a table's entries, sorted, with depths in mm."""
    if kind == "published":
        assert published.looks_like(path, options)
        found = published.read_published(path, "mm", options).values
        return sorted((each.hours, each.return_period, each.depth) for each in found)
    listing = listing_of(path, kind, options)
    readers = {"text": listing.texts, "depth": lambda role: listing.depths("mm", role)}
    columns = [readers.get(ROLES[role].quantity, listing.numbers)(role) for role in roles or TABLES[kind]]
    assert KINDS[kind].words in listing.source.notes[0].text
    return sorted(zip(*columns, strict=True))


def is_right(found, kind):
    expected = sorted(zip(*TABLES[kind].values(), strict=True))
    pairs = (pair for rows in zip(found, expected, strict=False) for pair in zip(*rows, strict=True))
    return len(found) == len(expected) and all(
        own == right or (isinstance(own, float) and math.isclose(own, right, rel_tol=1e-6)) for own, right in pairs
    )


def questions_to_right(path, kind, options=None, most=3):
    """Count the questions on the way to the right values, or return None if no answers lead to them."""
    options = options or Options()
    try:
        return 0 if is_right(read(path, kind, options), kind) else None
    except Question as question:
        counts = (questions_to_right(path, kind, options.answered(each.flags), most - 1) for each in question.answers)
        return next((count + 1 for count in counts if count is not None), None) if most else None
