"""Profile-likelihood limits of a GEV depth.

They are the least and greatest depths over all parameters whose likelihood is close enough to the best. Write
-ln F(x) = rate x exp(-y), with y measured from the record's median. For a given scale and shape, the range of
rates that is close enough has a closed form, which leaves a search in two dimensions.
"""

import numpy as np
from scipy import special

from pmpxl.core.distributions import gev
from pmpxl.core.fitting.models import Model, fit
from pmpxl.core.numerics import Floats, Parameters, floats, stretch, unstretch, variate
from pmpxl.errors import OutOfRange, WrongKind

_HEAVIEST = 2.0
_GRID = np.linspace(-1, 1, 13)


def _limit(record: Floats, best: Parameters, free: bool, target: float, allowance: float, side: int) -> float:
    """Find the furthest depth whose likelihood is within `allowance` of the best fit's.

    `side` is 1 for the upper limit and -1 for the lower; `target` is the Gumbel variate of the depth.
    """
    count, centre = record.size, float(np.median(record))
    ceiling = allowance - gev.log_density(record, best).sum()

    def least_scale(shape: Floats) -> Floats:
        return floats(np.maximum(shape * (centre - record.min()), shape * (centre - record.max())))

    def depths(log_room: Floats, shape: Floats) -> Floats:
        scale = least_scale(shape) + np.exp(log_room)
        y = unstretch((record - centre) / scale[..., None], shape[..., None])
        rate = count / np.exp(-y).sum(axis=-1)
        slack = (ceiling - (1 + shape) * y.sum(axis=-1)) / count - np.log(scale / rate) - 1
        # The rate may be multiplied by any m with m - 1 - ln m <= slack.
        multiple = -special.lambertw(-np.exp(-1 - slack), -1 if side > 0 else 0).real
        return np.where(slack > 0, side * (centre + scale * stretch(target + np.log(rate * multiple), shape)), -np.inf)

    shape = float(best.shape)
    log_room = float(np.log(best.scale * np.exp(shape * variate(centre, best)) - least_scale(np.array(shape))))
    reach, depth = 4 / np.sqrt(count), -np.inf
    for _ in range(300):
        shapes = np.clip(shape + reach * (_GRID if free else _GRID[6:7]), -1, _HEAVIEST)
        rooms, shapes = np.meshgrid(log_room + 3 * reach * _GRID, shapes)
        found = np.nan_to_num(depths(rooms, shapes), nan=-np.inf, neginf=-np.inf)
        at = np.unravel_index(found.argmax(), found.shape)
        travel = max(abs(rooms[at] - log_room) / 3, abs(shapes[at] - shape)) / reach
        log_room, shape, depth = float(rooms[at]), float(shapes[at]), float(found[at])
        reach *= 1 if travel > 0.6 else 0.5
        if reach < 1e-5:
            break
    if shape >= _HEAVIEST or reach >= 1e-5:
        raise OutOfRange(
            "The likelihood sets no limit on that depth: the record is too short for a free shape. Fix the "
            "shape, or use the bootstrap."
        )
    return side * depth


def interval(record: Floats, model: Model, return_period: float, confidence: float) -> tuple[float, float]:
    if model.method != "ml":
        raise WrongKind('The profile technique belongs to maximum likelihood. Set method to "ml", or use "bootstrap".')
    in_logarithms = model.distribution == "frechet"
    best = model.family.location_scale_form[0](fit(record, model).parameters)
    values = np.log(record) if in_logarithms else record
    target, allowance = float(gev.gumbel_variate(1 / return_period)), float(special.chdtri(1, 1 - confidence)) / 2
    lower, upper = (_limit(values, best, model.parameter_count == 3, target, allowance, side) for side in (-1, 1))
    return (float(np.exp(lower)), float(np.exp(upper))) if in_logarithms else (lower, upper)
