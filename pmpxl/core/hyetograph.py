"""A storm's depth spread over its time steps."""

import numpy as np

from pmpxl.core.numerics import Floats, Real, floats
from pmpxl.errors import OutOfRange

MOST_STEPS = 20_000


def tabled_growth(hours: Real, table_hours: Floats, ratios: Floats) -> Floats:
    """A user's ratios of depth, interpolated on log-log axes."""
    order = np.argsort(table_hours)
    table_hours, ratios = table_hours[order], ratios[order]
    if min(table_hours[0], ratios[0]) <= 0 or (np.diff(table_hours) <= 0).any() or (np.diff(ratios) < 0).any():
        raise OutOfRange(
            "The ratios must be above 0 and never fall as the duration grows, with each duration once. Mend them."
        )
    if np.min(hours) < 0.99 * table_hours[0] or np.max(hours) > 1.01 * table_hours[-1]:  # 0.083 is 5 minutes
        raise OutOfRange(
            f"The ratios run from {table_hours[0]:g} to {table_hours[-1]:g} h, and {np.min(hours):.3g} to "
            f"{np.max(hours):.3g} h are needed. Add rows."
        )
    return floats(np.exp(np.interp(np.log(hours), np.log(table_hours), np.log(ratios))))


def step_count(duration_h: float, step_h: float) -> int:
    count = round(duration_h / step_h)
    if (
        not 1 <= count <= MOST_STEPS
        or abs(duration_h / step_h / count - 1) > 5e-3
        or abs(duration_h / step_h - count) > 0.2
    ):
        raise OutOfRange(
            f"{duration_h:g} h is not a whole number, from 1 to {MOST_STEPS:,}, of steps of {step_h:.4g} h. Choose "
            "another step: 5 minutes is 5/60."
        )
    return count


def alternating_blocks(growth: Floats, peak_position: float) -> Floats:
    """Shares of the whole, from the depth of 1, 2, ... steps. The largest block goes at the peak, and each next
    beside those placed, on the side that is less filled; after the peak if they are level."""
    blocks = np.sort(np.maximum(np.diff(growth, prepend=0), 0))[::-1]
    peak = min(int(peak_position * blocks.size - 1e-9), blocks.size - 1)
    offsets = np.arange(blocks.size) - peak
    filling = np.where(offsets > 0, (offsets - 0.5) / max(1, offsets[-1]), (-offsets - 0.499) / max(1, peak))
    shares = np.empty(blocks.size)
    shares[np.argsort(np.where(offsets == 0, -1, filling), kind="stable")] = blocks / blocks.sum()
    return shares


def from_pattern(pattern: Floats, count: int) -> Floats:
    """Shares of the whole. The pattern is of equal parts, or cumulative if it rises from 0 to 1 or to 100."""
    is_rising = (
        pattern.size > 2 and pattern[-1] in (1, 100) and (np.diff(pattern) >= 0).all() and pattern[0] < pattern[-1]
    )
    if is_rising and pattern[0]:
        raise OutOfRange(
            "The pattern looks cumulative but does not start at 0. Start it with 0, or give each part's share."
        )
    so_far = pattern if is_rising else np.append(0, pattern.cumsum())
    if not so_far[-1]:
        raise OutOfRange("The pattern is all zeros. Give each part's share of the depth.")
    return floats(np.diff(np.interp(np.linspace(0, 1, count + 1), np.linspace(0, 1, so_far.size), so_far / so_far[-1])))
