"""Studies of seeded, constructed records, computed in memory so that many edits can be tried."""

from collections import defaultdict
from functools import cache
from itertools import zip_longest

import numpy as np

from pmpxl.hosts.headless import Calculation
from pmpxl.hosts.recalc import recalculate
from pmpxl.saved.portable.agreement import computed_values
from pmpxl.xlsx.sheet import ErrorValue
from pmpxl.xlsx.workbook import Workbook
from tests.support.helpers import ROOT, simulated

DEPTH_INPUTS = (
    "in_maxima",
    "in_network",
    "in_duration_maxima",
    "in_storm_depths",
    "in_isohyet_depths",
    "in_gauge_maxima",
    "in_storm_totals",
)
IDF_HOURS = (1, 2, 3, 6, 12, 24)


@cache
def _blank(template):
    return (ROOT / "templates" / f"{template}.xlsx").read_bytes()


def _stored(cell):
    return cell if cell is None or isinstance(cell, str) else float(cell)


def enter(book, values):
    """A list goes down a range, and a list of lists into its columns."""
    for name, value in values.items():
        if not isinstance(value, list):
            value = [value]
        elif value and isinstance(value[0], list):
            padded = value + [[]] * (book.locate(name).shape[1] - len(value))
            value = [each[row] if row < len(each) else None for row in range(max(map(len, value))) for each in padded]
        book.set_input(name, [_stored(cell) for cell in value])


def _numbers(cells, message):
    assert not any(isinstance(cell, ErrorValue) for cell in cells), message
    return cells[0] if len(cells) == 1 else np.array([cell for cell in cells if isinstance(cell, float)])


class Computed:
    def __init__(self, template, **values):
        self.book = Workbook(_blank(template))
        enter(self.book, values)
        self.problems = recalculate(self.book)

    def __getitem__(self, name):
        """One value, or the numbers of a range."""
        return _numbers([cell for row in self.book.read(name) for cell in row], (name, self.problems[:3]))

    def results(self):
        return {name: np.atleast_1d(self[name]).tolist() for name in self.book.names() if name.startswith("out_")}

    @property
    def warnings(self):
        return " ".join(finding for _, result, finding in self.book.read("table_checks") if result == "Warning")

    def save(self, path):
        path.write_bytes(self.book.to_bytes())
        return path


class Results:
    """A study's out_ cells at one moment, read as those of `Computed` are."""

    def __init__(self, cells):
        self._cells = cells

    def __getitem__(self, name):
        return _numbers(self._cells[name], name)

    def results(self):
        return {name: np.atleast_1d(self[name]).tolist() for name in self._cells}


class OpenStudy:
    """A study that stays in the engine, so that an edit computes only what depends on it, as in a spreadsheet."""

    def __init__(self, template, **values):
        self.book = Workbook(_blank(template))
        enter(self.book, values)
        self._calculation, self._edited = Calculation(self.book), []
        self._computed = computed_values(self.book).keys()

    def given(self, **edits):
        """The results with these settings, and with no earlier call's. A record cannot be edited in this way."""
        assert edits.keys().isdisjoint(DEPTH_INPUTS)
        changes = defaultdict(dict)
        for name in {*self._edited, *edits}:
            area = self.book.locate(name)
            value = edits.get(name, [cell for row in self.book.read(name) for cell in row])
            cells = map(_stored, value if isinstance(value, list) else [value])
            changes[area.sheet] |= dict(zip_longest(area.positions(), cells))
        for sheet, cells in changes.items():
            self._calculation.suppose(sheet, cells)
        self._edited = list(edits)
        return Results({name: self._read(area) for name, area in self.book.names().items() if name.startswith("out_")})

    def _read(self, area):
        sheet = self.book.sheets[area.sheet]
        return [
            self._calculation.value(area.sheet, *at) if (area.sheet, at) in self._computed else sheet.value(at)
            for at in area.positions()
        ]


def _station(random):
    record = simulated(random.randint(20, 90), random.randint(1000), random.uniform(0.02, 0.2))
    return {"in_maxima": list((record * random.uniform(0.6, 1.8)).round(1))}


def _idf(random):
    hourly, power = simulated(random.randint(20, 50), random.randint(1000)) / 2, random.uniform(0.2, 0.4)
    columns = [hourly * hours**power * random.uniform(0.95, 1.05, hourly.size) for hours in IDF_HOURS]
    maxima = np.maximum.accumulate(columns).round(1).tolist()
    return {"in_durations_h": list(IDF_HOURS), "in_duration_maxima": maxima, "in_step_h": 1}


def _regional(random):
    network = [_station(random)["in_maxima"][:40] for _ in range(random.randint(6, 10))]
    return {"in_network_names": [f"Gauge {number}" for number in range(len(network))], "in_network": network}


def _physical(random):
    """Storm A has isohyets for 24 and 6 hours, and controls."""
    depth, share = random.uniform(200, 300), random.uniform(0.55, 0.7)
    return _station(random) | {
        "in_observation_units": 24,
        "in_storms": ["A", "B"],
        "in_storm_depths": [depth, 100],
        "in_storm_dew_points": [random.uniform(17, 21), 22],
        "in_max_dew_points": [24, 24],
        "in_curve_storms": ["A", "A"],
        "in_curve_hours": [24, 6],
        "in_envelope_hours": [6],
        "in_isohyet_storms": ["A"] * 4,
        "in_isohyet_hours": [24, 24, 6, 6],
        "in_isohyet_areas": [0, 2000, 0, 2000],
        "in_isohyet_depths": [depth, depth / 2, share * depth, share * depth / 3],
    }


def _catchment(random):
    """Three daily gauges in a rectangle of about 380 km2, and a storm at them."""
    names, columns = ["North", "South", "East"], []
    for _ in names:
        day = np.array(_station(random)["in_maxima"][:60])
        columns += [(day * growth).round(1).tolist() for growth in (1, 1.25, 1.4)]
    storm = random.uniform(120, 200, 3).round(1)
    return {
        "in_outline_latitudes": [40, 40, 40.2, 40.2],
        "in_outline_longitudes": [-105.2, -105, -105, -105.2],
        "in_gauges": names,
        "in_latitudes": [40.18, 40.02, 40.1],
        "in_longitudes": [-105.15, -105.15, -105.02],
        "in_steps_h": [24] * 3,
        "in_maxima_gauges": [name for name in names for _ in range(3)],
        "in_maxima_hours": [24, 48, 72] * 3,
        "in_gauge_maxima": columns,
        "in_storm_names": ["A"],
        "in_total_gauges": names,
        "in_total_storms": ["A"] * 3,
        "in_total_hours": [24, 48, 72],
        "in_total_steps": [24] * 3,
        "in_storm_totals": [(storm * growth).tolist() for growth in (1, 1.3, 1.5)],
    }


def record(template, seed):
    """The inputs of a study in mm."""
    makers = {"station": _station, "idf": _idf, "regional": _regional, "physical": _physical, "catchment": _catchment}
    return makers[template](np.random.RandomState(seed))


def in_inches(values):
    def converted(depths):
        return [converted(each) if isinstance(each, list) else each / 25.4 for each in depths]

    return values | {name: converted(values[name]) for name in DEPTH_INPUTS if name in values} | {"in_units": "in"}


def worst(steps, count):
    return max(sum(steps[start : start + count]) for start in range(len(steps) - count + 1))
