"""The worksheet functions. Each is declared once, in its topic's module; every host reads `FUNCTIONS`."""

from importlib import import_module

from pmpxl.functions.machinery.calling import call
from pmpxl.functions.machinery.registry import FUNCTIONS

__all__ = ["FUNCTIONS", "call"]

_TOPICS = (
    "fitting.design_depths",
    "fitting.gumbel",
    "fitting.peaks",
    "fitting.uncertainty",
    "fitting.bayes",
    "series.record_checks",
    "series.annual_maxima",
    "statistical_pmp.one_station",
    "statistical_pmp.limits",
    "statistical_pmp.many_stations",
    "regions.regional_frequency",
    "regions.scatter",
    "regions.interpolation",
    "regions.catchment",
    "physical_pmp.storm_maximisation",
    "physical_pmp.persisting_values",
    "storms.durations",
    "storms.ratios",
    "storms.factors",
    "storms.hyetographs",
    "support",
)
for _topic in _TOPICS:
    import_module(f"{__name__}.{_topic}")
