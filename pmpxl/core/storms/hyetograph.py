"""A storm's depth spread over its time steps."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from pmpxl.core.numerics import Floats, floats
from pmpxl.core.storms.nesting import DepthCurve
from pmpxl.errors import OutOfRange

MOST_STEPS = 20_000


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


def worst_depth(depths: Floats, steps: int) -> float:
    """Return the greatest depth that any run of that many steps holds."""
    so_far = np.append(0, depths.cumsum())
    return float((so_far[steps:] - so_far[:-steps]).max())


def _filling_order(count: int, peak_position: float) -> NDArray[np.int64]:
    """Return the order in which a storm's steps take its blocks, largest first.

    The peak is first. Each next step is beside those placed, on the side that is less filled, or after the peak if the
    sides are level.
    """
    peak = min(int(peak_position * count - 1e-9), count - 1)
    offsets = np.arange(count) - peak
    filling = np.where(offsets > 0, (offsets - 0.5) / max(1, offsets[-1]), (-offsets - 0.499) / max(1, peak))
    return np.argsort(np.where(offsets == 0, -1, filling), kind="stable")


def alternating_blocks(growth: Floats, peak_position: float) -> Floats:
    """Return each step's share of a storm, from the depth of 1, 2, ... steps, with the largest block at the peak."""
    blocks = np.sort(np.maximum(np.diff(growth, prepend=0), 0))[::-1]
    shares = np.empty(blocks.size)
    shares[_filling_order(blocks.size, peak_position)] = blocks / blocks.sum()
    return shares


def _falling_blocks(depths: Floats) -> Floats:
    """Return what each further step adds.

    Where a later step would add more than an earlier one, they share it evenly.
    """
    runs: list[tuple[float, int]] = []
    for block in np.diff(depths, prepend=0).tolist():
        total, steps = block, 1
        while runs and runs[-1][0] / runs[-1][1] < total / steps:
            earlier_total, earlier_steps = runs.pop()
            total, steps = total + earlier_total, steps + earlier_steps
        runs.append((total, steps))
    return floats([total / steps for total, steps in runs for _ in range(steps)])


def _corners(hours: Floats, depths: Floats) -> tuple[Floats, Floats]:
    """Return the corners of the lowest line from the origin that covers every depth and never gets steeper."""
    corners = [(0.0, 0.0)]
    for later_h, later in zip(hours.tolist(), depths.tolist(), strict=True):
        while len(corners) > 1:
            (earlier_h, earlier), (last_h, last) = corners[-2:]
            if (last - earlier) / (last_h - earlier_h) >= (later - last) / (later_h - last_h):
                break
            corners.pop()
        corners.append((later_h, later))
    corner_hours, corner_depths = floats(corners).T
    return corner_hours, corner_depths


def _nestable(hours: Floats, depths: Floats, is_target: NDArray[np.bool_]) -> Floats:
    """Return the depths, with those between the targets moved so that they deepen no target. No target is lowered.

    Nested blocks hold a depth only if each further step adds less than the one before. A line on log-log axes can break
    that just beside a target, so there it is held under the target's tangent.
    """
    at, corners = _corners(hours[is_target], depths[is_target])
    chords = np.diff(corners) / np.diff(at)
    powers = np.diff(np.log(corners[1:])) / np.diff(np.log(at[1:]))
    tangents = np.clip(powers * corners[1:-1] / at[1:-1], chords[1:], chords[:-1])
    held, following = depths, np.searchsorted(at[1:-1], hours)
    for beside in (following - 1, following) if tangents.size else ():
        index = np.clip(beside, 0, tangents.size - 1)
        held = np.minimum(held, corners[1:-1][index] + tangents[index] * (hours - at[1:-1][index]))
    return np.maximum(held, np.interp(hours, at, corners))


def _around(core: Floats, order: NDArray[np.int64], level: float) -> Floats:
    """Build a storm around a core of blocks, which stay at the peak.

    Each other step gets `level`, or as much as deepens none of the core's runs.
    """
    storm, limits = np.zeros(order.size), core.cumsum()
    storm[order[: core.size]] = core
    for place in order[core.size :].tolist():
        inwards = storm[place::-1] if place > order[0] else storm[place:]
        storm[place] = max(0, min(level, (limits - inwards[: core.size].cumsum()).min()))
    return storm


@lru_cache(maxsize=8)
def nested_blocks(curve: DepthCurve, count: int, step_h: float, peak_position: float) -> Floats:
    """Return each step's share of a storm, such that the worst run of each length holds at least its target depth.

    The targets are the known depths within the storm, the assumed ones outside those, and the whole. Where they cannot
    all be nested, those that lie too low between others are raised.

    Beyond the longest known duration, the assumption may add rain faster than the known depths do at their end. Plain
    blocks would then deepen the known durations, so that rain is kept away from the peak, and of the assumed depths
    there only the whole is held.
    """
    hours = floats(step_h * np.arange(1, count + 1))
    depths, order = curve.at(hours), _filling_order(count, peak_position)
    if curve.arr_warming_c and depths.max() > depths[-1] * (1 + 1e-9):
        raise OutOfRange(
            f"With this warming, ARR's rates make {hours[depths.argmax()]:.3g} h deeper than the whole storm. Use one "
            "rate for all durations, or a shorter storm."
        )
    is_target = curve.is_target(hours) | (hours == hours[-1])
    storm = np.empty(count)
    storm[order] = _falling_blocks(_nestable(hours, depths, is_target))
    known = int((hours < curve.hours[-1] * (1 + 1e-6)).sum())
    if 0 < known < count and storm[order[:known]].sum() > depths[known - 1] * (1 + 1e-9):
        is_target[known - 1] = True
        core = _falling_blocks(_nestable(hours[:known], depths[:known], is_target[:known]))
        low, high = 0.0, float(core[0])
        if _around(core, order, high).sum() >= depths[-1]:
            for _ in range(32):
                middle = (low + high) / 2
                low, high = (middle, high) if _around(core, order, middle).sum() < depths[-1] else (low, middle)
            storm = _around(core, order, high)
    return floats(storm / storm.sum())


def _looks_cumulative(pattern: Floats, depth: float) -> bool:
    if pattern.size < 3 or pattern[0] >= pattern[-1]:
        return False
    rises = np.diff(pattern)
    if pattern[-1] in (1, 100) and (rises >= 0).all():
        return True
    if np.isclose(pattern.sum(), (1, 100, depth), rtol=0.005).any():
        return False
    if pattern[0] == 0 and pattern[-1] in (1, 100) and pattern.size > 5 and (rises < 0).sum() == 1:
        return True  # one value is mistyped
    starts_or_ends_so = pattern[0] == 0 or (rises[-1] < 0.9 * rises.max() and pattern[0] < pattern[-1] / 2)
    return bool(starts_or_ends_so and -rises[rises < 0].sum() <= 0.1 * pattern[-1])


def _require_sound_curve(pattern: Floats, depth: float) -> None:
    if (dips := np.flatnonzero(np.diff(pattern) < 0)).size:
        fault = f"it dips from {pattern[dips[0]]:g} to {pattern[dips[0] + 1]:g} at value {dips[0] + 2}. Mend that"
    elif pattern[0]:
        fault = "does not start at 0. Start it with 0"
    elif not np.isclose(pattern[-1], (1, 100, depth), rtol=0.005).any():
        fault = f"it ends at {pattern[-1]:g}, not at 1 or 100. Divide it by its last value"
    else:
        return
    raise OutOfRange(f"The pattern looks cumulative but {fault}, or give each part's share, adding up to 1.")


def from_pattern(pattern: Floats, count: int, depth: float) -> Floats:
    """Return each step's share of a storm, from the user's pattern.

    The pattern is of equal parts, or cumulative if it rises from 0 to 1, 100 or the depth.
    """
    if _looks_cumulative(pattern, depth):
        _require_sound_curve(pattern, depth)
        so_far = pattern
    else:
        so_far = np.append(0, pattern.cumsum())
    if not so_far[-1]:
        raise OutOfRange("The pattern is all zeros. Give each part's share of the depth.")
    return floats(np.diff(np.interp(np.linspace(0, 1, count + 1), np.linspace(0, 1, so_far.size), so_far / so_far[-1])))
