"""How often rain that a fit has not seen exceeds the 100-year depths of short durations made from a daily record.

The calendar years are put in one random order, which all gauges share. Each gauge's 24-hour maxima of its first 30
years are fitted as the station study fits them, and its other years are scored. Neighbours lend only those 30 years,
so that no withheld storm leaks in. Every depth comes from the worksheet functions.
"""

from collections import defaultdict

import numpy as np
import pandas as pd

from pmpxl import evaluate
from pmpxl.core.regions.interpolation import distance_km
from pmpxl.errors import PmpxlError
from pmpxl.studies.sheets.storm.borrowed import NEAREST
from tests.support.helpers import shared_table

MINUTES = (5, 15, 30, 60, 120, 360, 720)
DAY, PERIOD, SHAPE = 1440, 100, 0.15
FITTED_YEARS, FEWEST_SCORED = 30, 10
HOURS = [each / 60 for each in MINUTES]
NEIGHBOURS, DEFAULT = "The three nearest recording gauges", "The default: an hour ratio of 0.45"
RULES = {
    DEFAULT: {},
    "CETESB": {"rule": "cetesb"},
    "The one-third rule": {"rule": "one-third rule"},
    "The exponent 0.5": {"rule": "exponent", "exponent": 0.5},
}


def canada():
    """Each gauge's maxima by year and duration, and its position. The 24 hours are sliding, so they take no factor."""
    rows = shared_table("networks/canada_multi_ams.csv").astype({"station": str}).query("depth_mm > 0")
    maxima = rows.pivot_table("depth_mm", ["station", "year"], "duration_min").dropna(subset=DAY)
    places = shared_table("networks/canada_multi_stations.csv").astype({"station": str}).set_index("station")
    gauges = {station: own.droplevel("station") for station, own in maxima.groupby("station")}
    return gauges, {station: tuple(places.loc[station, ["latitude", "longitude"]]) for station in gauges}


def _cells(depths):
    return [None if np.isnan(each) else each for each in depths]


def lent_ratios(donors, years):
    """The mean of the ratios of the nearest donors that have enough of those years."""
    lent = []
    for donor in donors:
        own = donor[donor.index.isin(years)]
        try:
            lent.append([evaluate("MAXIMA_RATIO", _cells(own[each]), _cells(own[DAY]), each / 60) for each in MINUTES])
        except PmpxlError:
            continue
        if len(lent) == NEAREST:
            break
    return np.mean(lent, axis=0)


def exceedance(seeds):
    """The percentage of withheld years above the 100-year depth, by method and duration, and how many were scored."""
    gauges, places = canada()
    sites = [name for name, own in gauges.items() if len(own) >= FITTED_YEARS + FEWEST_SCORED]
    nearest = {
        site: sorted(gauges.keys() - {site}, key=lambda name: (distance_km(places[site], places[name]), name))
        for site in sites
    }
    shares = {name: np.array(evaluate("DURATION_RATIO", HOURS, **rule)) for name, rule in RULES.items()}
    calendar = sorted({year for own in gauges.values() for year in own.index})
    above, scored = defaultdict(int), 0
    for seed in seeds:
        order = np.random.RandomState(seed).permutation(calendar)
        for site in sites:
            years = [year for year in order if year in gauges[site].index]
            fitted, withheld = years[:FITTED_YEARS], gauges[site].loc[years[FITTED_YEARS:], list(MINUTES)]
            day = evaluate("DESIGN_RAINFALL", list(gauges[site].loc[fitted, DAY]), PERIOD, shape=SHAPE)
            lent = lent_ratios((gauges[name] for name in nearest[site]), fitted)
            for name, share in {NEIGHBOURS: lent, **shares}.items():
                above[name] += (withheld > day * share).sum()
            scored += withheld.count()
    return pd.DataFrame({name: 100 * count / scored for name, count in above.items()}).T, len(sites), scored.min()


def ranges():
    """The tenth, fiftieth and ninetieth percentiles of two ratios of 100-year depths, at gauges of 25 years or more."""
    found = []
    for own in canada()[0].values():
        if own[[15, 60, DAY]].count().min() >= 25:
            quarter, hour, day = (
                evaluate("DESIGN_RAINFALL", list(own[each].dropna()), PERIOD, shape=SHAPE) for each in (15, 60, DAY)
            )
            found.append({"1 h / 24 h": hour / day, "15 min / 1 h": quarter / hour})
    return pd.DataFrame(found).quantile([0.1, 0.5, 0.9]).T, len(found)


if __name__ == "__main__":
    table, gauge_count, years_scored = exceedance(range(20))
    print(
        f"Percent of withheld years above the 100-year depth, by minutes: {gauge_count} gauges, 20 orders of the years"
    )
    print(table.round(1).to_string(), f"\nAt least {years_scored:,} years are scored for each duration.\n")
    percentiles, gauge_count = ranges()
    print(f"Percentiles over {gauge_count} gauges\n{percentiles.round(2).to_string()}")
