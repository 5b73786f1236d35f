"""The worksheet functions. Each is declared once, in its topic's module; every host reads `FUNCTIONS`."""

from importlib import import_module

from pmpxl.functions.calling import call
from pmpxl.functions.registry import FUNCTIONS

__all__ = ["FUNCTIONS", "call"]

_TOPICS = (
    "frequency",
    "gumbel",
    "threshold",
    "uncertainty",
    "record",
    "series",
    "statistical_pmp",
    "regional_pmp",
    "regions",
    "spatial",
    "physical_pmp",
    "persistence",
    "storms",
    "support",
)
for _topic in _TOPICS:
    import_module(f"{__name__}.{_topic}")
