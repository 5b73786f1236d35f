"""The worksheet functions. Each is declared once, in its topic's module; every host reads `FUNCTIONS`."""

from pmpxl.functions import frequency, physical_pmp, statistical_pmp, support
from pmpxl.functions.calling import call
from pmpxl.functions.registry import FUNCTIONS

__all__ = ["FUNCTIONS", "call", "frequency", "physical_pmp", "statistical_pmp", "support"]
