"""One more ordinary year, or one minor gauge fewer, moves every headline only a little.

A year at the median changes the mean of 20 years by under 1%, and their SD by under 3%. The bound allows for the
limits and the frequency factors, which depend on the record's length too. A change of method would exceed it.
"""

import re
from statistics import median

import pytest

from pmpxl.studies import templates
from tests.support.varied import Computed, record

pytestmark = pytest.mark.sweep
A_LITTLE = 0.05
ANNUAL = ("in_maxima", "in_network", "in_duration_maxima", "in_gauge_maxima")
# Beside the depths that a command prints, where the study has them.
ALSO = (
    "out_storm_depth",
    "out_targets",
    "out_pmps_adopted",
    "out_design_depths",
    "out_growth_factor",
    "out_km_adopted",
)
LONG_STORM = {"in_storm_duration_h": 72, "in_return_period": 1000}


def study_of(template, seed):
    values = record(template, seed)
    if template == "station":  # whose longer maxima the new year will lack
        days = values["in_maxima"]
        values |= {"in_maxima_48h": [1.12 * each for each in days], "in_maxima_72h": [1.18 * each for each in days]}
    return values | (LONG_STORM if template == "station" else {})


def headlines(template, values):
    study = Computed(template, **values)
    printed = re.findall(r"\{(out_\w+):depth", " ".join(each for _, each in templates.template(template).headlines))
    results = study.results()
    found = {name: results[name] for name in (*printed, *ALSO) if name in results}
    assert len(found) >= 3 and all(isinstance(each, float) for cells in found.values() for each in cells)
    return found


def assert_steady(template, before, after):
    then, now = headlines(template, before), headlines(template, after)
    assert now != then, "the edit was not used"
    if template == "regional":  # a depth for each station, of which the last may be left out
        del then["out_design_depths"][len(now["out_design_depths"]) :]
    assert now == {name: pytest.approx(cells, rel=A_LITTLE) for name, cells in then.items()}


def with_a_year(depths):
    return [with_a_year(each) for each in depths] if isinstance(depths[0], list) else [*depths, median(depths)]


@pytest.mark.parametrize("template", templates.NAMES)
def test_one_more_ordinary_year(template):
    values = study_of(template, 3)
    assert_steady(template, values, values | {name: with_a_year(values[name]) for name in ANNUAL if name in values})


def test_a_region_without_a_short_record():
    """It is minor because its largest years are capped, so it does not set the envelope of Km."""
    values = record("regional", 3)
    first = values["in_network"][0][:12]
    values["in_network"].append([min(depth, sorted(first)[-2]) for depth in first])
    values["in_network_names"].append("Minor")
    assert_steady("regional", values, values | {"in_names": ["Minor"], "in_leave_out": ["yes"]})


def test_a_catchment_without_a_gauge_at_its_corner():
    values = record("catchment", 3)
    corner = {"in_gauges": ["Corner"], "in_latitudes": [40.235], "in_longitudes": [-104.965], "in_steps_h": [24]}
    corner |= {"in_maxima_gauges": ["Corner"] * 3, "in_maxima_hours": [24, 48, 72]}
    corner["in_gauge_maxima"] = [[1.2 * depth for depth in column] for column in values["in_gauge_maxima"][:3]]
    values |= {name: values[name] + more for name, more in corner.items()}
    assert_steady("catchment", values, values | {"in_leave_out": [None, None, None, "yes"]})
