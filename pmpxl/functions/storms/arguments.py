"""What the functions for design storms share."""

from typing import Annotated

from pmpxl.core.numerics import Floats
from pmpxl.core.storms.nesting import Assumption, DepthCurve
from pmpxl.errors import WrongKind
from pmpxl.functions.machinery.kinds import Number, Whole, Word, aligned, read_depths
from pmpxl.functions.machinery.registry import declarer

declare = declarer("Design storms")

Exponent = Annotated[
    float, Number("Depth grows as duration to this power; 0.5 errs low below a day.", 0, 1, cure="Try 0.25 to 0.35.")
]
Theta = Annotated[float, Number("Theta, in hours.", 0, 1000)]
RatioHours = Annotated[Floats, Whole("The durations of your own ratios, in hours.", read_depths)]
Ratios = Annotated[Floats, Whole("Each of those durations' depth, as a ratio to any one of them.", read_depths)]
KnownHours = Annotated[Floats, Whole("The durations whose depths are known, in hours.", read_depths)]
KnownDepths = Annotated[Floats, Whole("The depth at each of them; a blank leaves it out.", read_depths)]
Scaling = Annotated[
    str, Word('"exponent", or "wmo" for the ratios of a PMP from 1 to 24 h. Your own come first.', ("exponent", "wmo"))
]


def read_table(**ranges: Floats | None) -> list[Floats] | None:
    """Read a user's optional table of two columns."""
    given = {name: column for name, column in ranges.items() if column is not None}
    if len(given) == 1:
        raise WrongKind(f"Only one of {' and '.join(ranges)} is given. Give both, or neither.")
    return aligned(2, **given) if given else None


def read_assumption(exponent: float, scaling: str, ratio_hours: Floats | None, ratios: Floats | None) -> Assumption:
    table = read_table(ratio_hours=ratio_hours, ratios=ratios) or []
    return Assumption(exponent, scaling == "wmo", *(tuple(column.tolist()) for column in table))


def read_curve(known_hours: Floats, known_depths: Floats, assumption: Assumption) -> DepthCurve:
    hours, depths = aligned(1, known_hours=known_hours, known_depths=known_depths)
    return DepthCurve.through(hours, depths, assumption)
