"""One constructed record, saved in many ways. Its maxima are worked out by pandas."""

import io

import numpy as np
import openpyxl
import pandas as pd

from pmpxl.records import reading
from pmpxl.records.options import Options
from pmpxl.records.series import selection

DAYS = pd.date_range("1999-01-01", "2002-12-31")
RAIN = pd.Series(np.round(np.random.RandomState(1).gamma(0.12, 35, DAYS.size), 1), DAYS)
YEARS = range(1999, 2003)
EXPECTED = RAIN.groupby(DAYS.year).max().to_dict()
MONTHLY = RAIN.groupby([DAYS.year, DAYS.month]).max().unstack()
MONTHS = {
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "es": "Enero Febrero Marzo Abril Mayo Junio Julio Agosto Septiembre Octubre Noviembre Diciembre",
    "fr": "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    "id": "Jan Peb Mar Apr Mei Juni Juli Agt Sept Okt Nop Des",
}
MONTHS = {language: names.split() for language, names in MONTHS.items()}


def lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def daily(spelling="%Y-%m-%d", heading=("Date", "Rain (mm)")):
    return [list(heading), *([day.strftime(spelling), depth] for day, depth in RAIN.items())]


def in_parts(heading, months=range(1, 13)):
    return [heading, *([day.year, months[day.month - 1], day.day, depth] for day, depth in RAIN.items())]


def day_by_month(year, dry=0.0):
    table = RAIN[str(year)].groupby([lambda day: day.day, lambda day: day.month]).sum().unstack()
    body = [[day, *("" if pd.isna(cell) else cell or dry for cell in row)] for day, row in table.iterrows()]
    return [["Tgl", *MONTHS["id"]], *body, ["Jumlah", *table.sum().round(1)]]


def year_by_month(title):
    return [[title], ["Año", *MONTHS["es"]], *([year, *row] for year, row in MONTHLY.iterrows())]


TEXTS = {
    "plain": lines(daily()),
    "no heading": lines(daily()[1:]),
    "tabs": lines(daily("%Y/%m/%d"), "\t"),
    "spaces": lines(daily("%Y%m%d"), "   "),
    "German": lines(daily("%d.%m.%Y", ("Datum", "Niederschlagshöhe in mm")), ";").replace(".0\n", "\n"),
    "decimal commas": lines(daily("%d/%m/%Y", ("Data", "Precipitação (mm)")), ";").replace(".", ","),
    "American": lines(daily("%m/%d/%Y 9:00 AM")),
    "month names": lines(daily('"%B %d, %Y"')),
    "short years": lines(daily("%d-%b-%y")),
    "serial numbers": lines([["Date", "mm"], *([36161 + number, depth] for number, depth in enumerate(RAIN))]),
    "shuffled": lines(daily()[:1] + [daily()[1 + i] for i in np.random.RandomState(0).permutation(DAYS.size)]),
    "titles and notes": lines(
        [
            ["Gauge 7"],
            ["Start", "1999-01-01"],
            [],
            ["Fecha", "Lluvia"],
            ["", "mm"],
            *daily()[1:99],
            [],
            *daily()[99:],
            ["Total", 9000],
            ["By the owner"],
        ]
    ),
    "other columns": lines([["Tmax", "Date", "Precip", "Flag"], *([21, *row, "ok"] for row in daily()[1:])]),
    "traces and codes": lines(daily())
    .replace(",0.1\n", ",T\n")
    .replace(",3.3\n", ",-999\n")
    .replace(",4.4\n", ",NA\n"),
    "repeated rows": lines(daily() + daily()[5:50]),
    "year, month, day": lines(in_parts(["Year", "Month", "Day", "Rain"])),
    "parts, no heading": lines(in_parts([])),
    "French": lines(in_parts(["Année", "Mois", "Jour", "Pluie"], MONTHS["fr"]), ";"),
    "year and maximum": lines([["Tahun", "Hujan maksimum"], *EXPECTED.items(), ["Rata-rata", 80]]),
    "water-year labels": lines([["Year", "Max"], *([f"{y - 1}/{y % 100:02}", depth] for y, depth in EXPECTED.items())]),
    "dates of maxima": lines([["Date", "Depth"], *([f"0{y % 9 + 1}/03/{y}", depth] for y, depth in EXPECTED.items())]),
    "year by month": lines(year_by_month("Precipitación máxima en 24 h (mm)")),
    "stacked years": lines([row for year in YEARS for row in ([f"Tahun {year}"], *day_by_month(year, "-"), [])]),
    "year, day, months": lines(
        [["Year", "Day", *MONTHS["en"]], *([y, *row] for y in YEARS for row in day_by_month(y)[1:-1])]
    ),
    "31 days a row": lines(
        [["Year", "Month", *range(1, 32)], *([*key, *days] for key, days in RAIN.groupby([DAYS.year, DAYS.month]))]
    ),
    "durations": lines([["Year", "1 h", "24 h"], *([year, 20, depth] for year, depth in EXPECTED.items())]),
    "hourly": lines(
        [
            ["Time", "Rain"],
            *(
                [f"{day:%Y-%m-%d} {hour:02}:00", depth * (hour == 9)]
                for day, depth in RAIN.items()
                for hour in range(24)
            ),
        ]
    ),
}


def maxima(*paths, **flags):
    options = Options(**flags)
    record = selection.one_duration(selection.one_station(reading.read(paths, options), options), options)
    return {each.year: each.depth for each in record.maxima}


def workbook(sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


DATED = workbook({"Rain": [["Gauge 7"], [], ["Date", "mm"], *([day.date(), depth] for day, depth in RAIN.items())]})
