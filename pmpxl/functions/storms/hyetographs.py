"""A design storm's steps, and its worst hours."""

from dataclasses import replace
from typing import Annotated

import numpy as np

from pmpxl.core.numerics import Floats, floats
from pmpxl.core.storms import hyetograph as storms
from pmpxl.core.storms import idf, patterns
from pmpxl.core.storms.nesting import USUAL_EXPONENT
from pmpxl.errors import OutOfRange, WrongKind
from pmpxl.functions.machinery.arguments import Depth, Hours, positive
from pmpxl.functions.machinery.cells import Value
from pmpxl.functions.machinery.example_data import STEPS
from pmpxl.functions.machinery.kinds import Number, Whole, Word, read_depths, read_record
from pmpxl.functions.machinery.registry import Example
from pmpxl.functions.storms.arguments import (
    Exponent,
    KnownDepths,
    KnownHours,
    RatioHours,
    Ratios,
    Scaling,
    Theta,
    declare,
    read_assumption,
    read_curve,
)

TimeStep = Annotated[float, positive("The time step in hours: 5/60 for 5 minutes.")]
StandardPattern = Annotated[
    str, Word('A 24-hour pattern in place of blocks: "NRCS II", "NRCS III", or "NOAA A" to "NOAA D".', patterns.TITLES)
]


@declare(Example((100, 4, 1), 50, "100 x (1 / 4)^0.5", cell=(3, 3)))
def hyetograph(
    depth: Depth,
    duration_h: Hours,
    step_h: TimeStep,
    peak_position: Annotated[float, Number("Where the peak falls: 0 is the start, and 1 the end.", 0, 1)] = 0.5,
    pattern: Annotated[Floats, Whole("Your own shares of equal parts of the storm, in place of blocks.", read_record)]
    | None = None,
    exponent: Exponent = USUAL_EXPONENT,
    theta: Theta = 0,
    ratio_hours: RatioHours | None = None,
    ratios: Ratios | None = None,
    step_number: Annotated[int, Number("One step, to get its row alone.", low=1, whole=True)] | None = None,
    known_hours: KnownHours | None = None,
    known_depths: KnownDepths | None = None,
    scaling: Scaling = "exponent",
    arr_warming_c: Annotated[
        float, Number("Degrees of warming by which the known depths rise, each duration at ARR's own rate.", 0, 10)
    ] = 0,
    standard_pattern: StandardPattern | None = None,
) -> list[tuple[Value, ...]]:
    """A design storm, by alternating blocks or a pattern. Returns a heading, then each step's start and
    end in hours, its depth, and the depth so far. The steps sum to the depth.

    Given known depths, the blocks nest them, in proportion, and outside them those of NESTED_DEPTH. Where they cannot
    all be nested, some are raised, and none is cut. Otherwise the blocks follow your ratios, WMO's, or depth =
    d / (d + theta)^(1 - exponent). The exponent 0.5 errs low below a day: take known depths from DURATION_RATIO.

    A pattern that rises from 0 to 1, to 100 or to the depth is
    read as cumulative; one that only looks so is an error. `arr_warming_c` sharpens the blocks, and changes neither
    the whole depth nor a pattern. A standard pattern is NRCS's, second-hand, and is for a storm of 24 h only.
    """
    count = storms.step_count(duration_h, step_h)
    if step_number and step_number > count:
        raise OutOfRange(f"step_number is {step_number}, and the storm has {count} steps. Give a lower one.")
    step_h, assumption = duration_h / count, read_assumption(exponent, scaling, ratio_hours, ratios)
    if standard_pattern and pattern is not None:
        raise WrongKind(f"Both your own pattern and {patterns.TITLES[standard_pattern]} are given. Clear one of them.")
    if standard_pattern:
        shares = patterns.shares(standard_pattern, duration_h, count)
    elif pattern is not None:
        shares = storms.from_pattern(pattern, count, depth)
    elif known_hours is not None and known_depths is not None and not theta:
        known = replace(read_curve(known_hours, known_depths, assumption), arr_warming_c=arr_warming_c)
        shares = storms.nested_blocks(known, count, step_h, peak_position)
    elif known_hours is not None or known_depths is not None:
        raise WrongKind("Known depths need both known_hours and known_depths, and no theta. Give both, or neither.")
    elif arr_warming_c:
        raise WrongKind("arr_warming_c raises known depths. Give known_hours and known_depths, or leave it out.")
    else:
        curve = assumption if assumption.ratios or assumption.by_wmo else idf.Curve(theta, 1 - exponent)
        shares = storms.alternating_blocks(curve.growth(floats(step_h * np.arange(1, count + 1))), peak_position)
    so_far, wanted = depth * shares.cumsum(), [step_number - 1] if step_number else range(count)
    rows: list[tuple[Value, ...]] = [(i * step_h, (i + 1) * step_h, depth * shares[i], so_far[i]) for i in wanted]
    return rows if step_number else [("From (h)", "To (h)", "Depth", "So far"), *rows]


@declare(Example((STEPS, 1, 2), 60, "20 + 40"))
def worst_depth(
    depths: Annotated[Floats, Whole("The depth in each step of a storm, in order.", read_depths)],
    step_h: TimeStep,
    duration_h: Hours,
) -> float:
    """The greatest depth that a storm holds within a duration, which must be a whole number of its steps."""
    steps, given = storms.step_count(duration_h, step_h), np.flatnonzero(~np.isnan(depths))
    if given.size < steps:
        raise OutOfRange(f"The storm has {given.size} steps, and {duration_h:g} h takes {steps}. Give a shorter time.")
    if given[-1] - given[0] >= given.size:
        raise WrongKind("A step inside the storm is empty. Type 0 if it is dry.")
    return storms.worst_depth(depths[given], steps)
