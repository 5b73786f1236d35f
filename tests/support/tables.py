"""One known record of rain, written as people and loggers lay it out: any unit, any order, and with decoys."""

import csv
import io
import random
from datetime import datetime, timedelta

import numpy as np
import xlsxwriter

from pmpxl.errors import PmpxlError, Question

MM_IN = {"mm": 1, "in": 25.4, "inches": 25.4, "cm": 10, "m": 1000, "0.1 mm": 0.1}
RATES = ["mm/h", "mm h-1", "mm hr^-1", "in/hr"]
RAIN_HEADINGS = ["Rain", "Precipitation", "PRCP", "Lluvia", "Total precip", "Value", "Gauge", "Csapadék"]


def rain_mm(chance, count, step_h):
    """Showers in steps of 0.254 mm, which every unit can give exactly."""
    numbers = np.random.default_rng(chance.getrandbits(32))
    is_wet = numbers.random(count) < (0.35 if step_h == 24 else 0.12)
    return 0.254 * np.ceil(numbers.exponential(9 * (step_h / 24) ** 0.5 / 0.254, count)) * is_wet


def time_columns(chance, times, step_h):
    def spelt(how):
        return [f"{time:{how}}" for time in times]

    day = chance.choice(["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d", "%d-%b-%Y"])
    heading = chance.choice(["Date", "Fecha", "DATUM", "Observed"])
    parts = {"Year": spelt("%Y"), "Month": spelt("%m"), "Day": spelt("%d")}
    if step_h == 24:
        by_number = {"Year": spelt("%Y"), "Day of year": spelt("%j")}
        return chance.choice([{heading: spelt(day)}, {heading: spelt(day)}, parts, by_number, by_number | parts])
    stamps = {heading: spelt(f"{day} %H:%M")}
    return chance.choice([stamps, {heading: spelt(day), "Time": spelt("%H:%M")}, parts | {"Hour": spelt("%H")}])


def decoys(chance, times):
    """Columns that are not the rain or its time, under headings that contain the same words."""

    def about(mean, spread):
        return [round(chance.gauss(mean, spread), 1) for _ in times]

    temperature = chance.choice(["Max temperature", "Max (°C)", "maxtem", "TMAX"])
    flags = [chance.choice(["", "", "M", "S", "A"]) for _ in times]
    groups = [
        {temperature: about(chance.choice([8, 28]), 5)},
        {"Mean temperature (°C)": about(12, 6), "Mean temperature flag": flags},
        {"Max gust (km/h)": about(45, 9), "Time of max gust": [f"{chance.randrange(24):02}:35" for _ in times]},
        {"Date opened": ["1961-05-01"] * len(times)},
        {"Humidity (%)": about(70, 8)},
        {"Evaporation (mm)": [abs(each) for each in about(4, 1)]},
        {"Battery": about(12.6, 0.1)},
    ]
    return chance.sample(groups, chance.randrange(4))


def rain_table(chance, times, depths_mm, step_h):
    """Lay out the rows of a table, and state its unit in one of the places where people do."""
    is_rate = step_h < 24 and chance.random() < 0.4
    unit = chance.choice(RATES if is_rate else list(MM_IN))
    figures = depths_mm / (MM_IN[unit[:2]] * step_h if is_rate else MM_IN[unit])
    cells = [float(f"{each:.10g}") for each in figures]
    heading, above, below = chance.choice(RAIN_HEADINGS), [], []
    place = chance.choice(["heading", "heading", "title", "footnote", "row", "column", "cells"])
    spelt = {"m": "metres", "in": "inches"}.get(unit, unit)
    rain = {f"{heading} ({unit})" if place == "heading" else heading: cells}
    if place == "title":
        above = [[f"Rainfall in {spelt}"], []]
    elif place == "footnote":
        below = [[], [f"Note: rainfall in {spelt}"]]
    elif place == "column":
        rain["Unit"] = [unit] * len(cells)
    elif place == "cells":
        rain[heading] = [f"{each:.10g} mm" for each in depths_mm]
    groups = [rain, *decoys(chance, times)]
    chance.shuffle(groups)
    groups.insert(chance.choice([0, 0, 1]), time_columns(chance, times, step_h))
    columns = {name: column for group in groups for name, column in group.items()}
    units = [[unit if name == heading else "" for name in columns]] if place == "row" else []
    return [*above, list(columns), *units, *map(list, zip(*columns.values(), strict=True)), *below]


def decoy_sheets(chance, times):
    winds = [["Date", "Max speed (km/h)"], *([f"{time:%Y-%m-%d %H:%M}", chance.randint(9, 70)] for time in times)]
    totals = [["Year", "Rain (mm)"], *([year, chance.randint(900, 1400)] for year in range(1995, 2004))]
    notes = [["Read me"], ["Checked against the observer's book."]]
    return dict(chance.sample([("Sheet2", winds), ("Yearly", totals), ("About", notes)], chance.randrange(3)))


def save(chance, folder, rows, other_sheets):
    if chance.random() < 0.35:
        sheets = [("Data", rows), *other_sheets.items()]
        with xlsxwriter.Workbook(path := folder / "gauge.xlsx") as book:
            for name, table in chance.sample(sheets, len(sheets)):
                sheet = book.add_worksheet(name)
                for number, row in enumerate(table):
                    sheet.write_row(number, 0, row)
        return path
    separator, text = chance.choice(",;\t"), io.StringIO()
    mark = "," if separator == ";" else "."
    csv.writer(text, delimiter=separator).writerows(
        [f"{cell:.10f}".rstrip("0").rstrip(".").replace(".", mark) if isinstance(cell, float) else cell for cell in row]
        for row in rows
    )
    (path := folder / "gauge.csv").write_bytes(text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "cp1252"])))
    return path


def generated_record(seed, folder):
    """Write a record for 2001 and 2002. Return its path, and each year's largest 24 hours in mm."""
    chance = random.Random(seed)
    step_h = chance.choice([24, 24, 24, 6])
    times = [datetime(2001, 1, 1) + timedelta(hours=step_h * number) for number in range(730 * 24 // step_h)]
    depths = rain_mm(chance, len(times), step_h)
    steps, half = 24 // step_h, len(times) // 2
    depths[half - steps : half + steps] = 0  # so that no storm lies in both years
    maxima = {
        year: float(np.convolve(part, np.ones(steps)).max())
        for year, part in ((2001, depths[:half]), (2002, depths[half:]))
    }
    return save(chance, folder, rain_table(chance, times, depths, step_h), decoy_sheets(chance, times)), maxima


def is_reached(read, is_right, options, questions=3):
    """Whether reading gives the right result, at once or by answers that are offered. Wrong answers may be refused."""
    try:
        return is_right(read(options))
    except Question as question:
        answered = (options.answered(answer.flags) for answer in question.answers) if questions else ()
        return any(is_reached(read, is_right, each, questions - 1) for each in answered)
    except PmpxlError:
        return False
