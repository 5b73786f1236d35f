"""What a column's cells and unit say about whether it is rain, whatever its heading calls it."""

import re

import numpy as np

from pmpxl.core.numerics import Floats
from pmpxl.records import units
from pmpxl.records.layouts import values
from pmpxl.records.sources.grid import Table, Texts

_FEWEST_TO_JUDGE, _MANY_WET = 8, 100
_MOST_CODES = 2  # different values below zero that may still be marks of a missing value


def numeric(table: Table) -> list[int]:
    """List the columns that have no role yet, and hold numbers."""
    return [index for index in table.free if values.is_numeric(table.column(index))]


def other_quantity(text: str) -> str | None:
    """Say what a heading or a title measures, such as "speed", if it has a unit that rain cannot have.

    Outside brackets, a unit of one or two letters is more likely part of a name, as in "Erie PA".
    """
    if units.depth_unit(text):
        return None
    last = re.split(r"[\s_,]+", text.strip())[-1]
    is_plainly_a_unit = (len(last) > 2 and last.islower()) or bool(re.search(r"[°º%/]|[a-z][A-Z]", last))
    found = units.quantity_of(text) or (units.quantity(last) if is_plainly_a_unit else None)
    return None if found in ("depth", "rate", "duration", "area") else found


def is_seldom_dry(depths: Floats) -> bool:
    """Whether hardly any reading is near zero, as with a temperature, a pressure or a river's flow."""
    return bool((depths <= 0.1 * depths.mean()).mean() < 0.02)


def is_steady(depths: Floats) -> bool:
    """Whether readings are hardly ever 0 and stay near one value."""
    return bool((depths == 0).mean() < 0.02 and np.median(depths) > 0.7 * depths.mean() > depths.max() * 0.7 / 6)


def is_never_heavy(depths: Floats) -> bool:
    """Whether readings are often above zero and yet never far above their mean, as with wind or sunshine."""
    wet = depths[depths > 0]
    if wet.size < max(_MANY_WET, 0.3 * depths.size):
        return False
    return bool(wet.std() < 0.65 * wet.mean() and wet.max() < 4 * wet.mean())


def _goes_below_zero(known: Floats) -> bool:
    """Whether values are below zero by more than rounding, and too various to be codes."""
    return np.unique(known[known < -values.ROUNDING * known.max()]).size > _MOST_CODES


def counts_up(cells: Texts) -> bool:
    """Whether a column's first numbers mostly rise by one, as those of rows or of a bucket's tips do."""
    numbers = values.sample(cells[:_MANY_WET])
    steps = np.diff(numbers[~np.isnan(numbers)])
    return steps.size >= _FEWEST_TO_JUDGE and bool((steps == 1).mean() > 0.8)


def cannot_be_rain(sample: Floats) -> bool:
    """Whether a column's values rule it out: they go below zero, or they count up like the number of a row."""
    known = sample[~np.isnan(sample)]
    if known.size < _FEWEST_TO_JUDGE:
        return False
    steps = np.diff(known)
    return _goes_below_zero(known) or bool(steps[0] > 0 and (steps == steps[0]).all() and known.size == sample.size)


def could_be_rain(sample: Floats, period: str) -> bool:
    """Tell whether a column's values are like those of rain.

    Readings are often dry and now and then heavy. Maxima vary, and do not count up like an index.
    """
    known = sample[~np.isnan(sample)]
    if known.size < _FEWEST_TO_JUDGE:
        return True
    if cannot_be_rain(sample):
        return False
    known = known[known >= 0]
    wet = known[known > 0]
    if not wet.size or np.unique(wet).size < min(8, known.size // 3, 1 + wet.size // 3):
        return False
    if period == "D":
        if (steps := np.diff(known)).any() and (steps >= 0).mean() > 0.9 and (steps == 0).mean() > 0.3:
            return True  # a running total
        is_often_dry = wet.size < 0.95 * known.size
        return bool(is_often_dry or wet.max() > 5 * np.median(wet)) and not is_never_heavy(known)
    return bool(known.std() > 0.08 * known.mean() and np.unique(np.diff(known)).size > 2)
