"""No likelihood fit is silently wrong: 10,000 records against a search that shares no code with the fit."""

import numpy as np
import pytest

from pmpxl.core.fitting import likelihood
from tests.support.helpers import simulated

SHAPES = np.linspace(-0.98, 0.98, 50)[:, None, None]
ROOM = np.linspace(-7, 4, 12)[:, None]


def cost(record, location, scale, shape):
    t = 1 + shape * (record - location) / scale
    return record.size * np.log(scale) + ((1 + 1 / shape) * np.log(t) + t ** (-1 / shape)).sum()


def profile(record):
    """The least cost at each of SHAPES. Given the shape and the distribution's bound, the scale has a closed form."""
    x = (record - record.mean()) / record.std()
    gaps = np.where(SHAPES > 0, x - x.min(), x.max() - x)

    def costs(room):
        logs = np.log(np.abs(SHAPES) * gaps + np.exp(room))
        return x.size * (np.log(np.exp(-logs / SHAPES).mean(axis=-1)) + 1) + ((1 + 1 / SHAPES) * logs).sum(axis=-1)

    room, reach = ROOM[costs(ROOM).argmin(axis=1)][:, None], 1.0
    for _ in range(5):
        tried = room + reach * np.array([[-0.6], [-0.3], [0], [0.3], [0.6]])
        found = costs(tried)
        room, reach = np.take_along_axis(tried, found.argmin(axis=1)[:, None, None], axis=1), reach * 0.35
    return found.min(axis=1) + x.size * np.log(record.std())


@pytest.mark.sweep
def test_ten_thousand_records():
    random, refused = np.random.RandomState(4), 0
    for seed in range(10_000):
        count, unit = int(15 * 10 ** random.rand()), random.choice([1 / 25.4, 1, 10])
        record = np.round(simulated(count, seed, random.uniform(-0.3, 0.5)), 1) * unit
        found, costs = likelihood.fit_gev(record), profile(record)
        dips = costs[1:-1][(costs[1:-1] < costs[:-2] - 2e-3) & (costs[1:-1] < costs[2:] - 2e-3)]
        if np.isnan(found.scale):
            refused += 1
            assert dips.size == 0, f"record {seed} has a maximum that was missed"
        else:
            least, here = cost(record, *found), np.interp(found.shape, SHAPES.ravel(), costs)
            assert -0.2 < least - here < 1e-3 or abs(found.shape) > 0.9, f"record {seed} is off the profile"
            assert (least < dips + 1e-6).all(), f"record {seed} has a higher maximum"
    assert 50 < refused < 300, "short records sometimes have none"
