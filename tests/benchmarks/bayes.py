"""GEV_BAYES: how often its 95% limits hold, and its speed beside emcee, which must be installed for this."""

import time

import emcee
import numpy as np
from scipy import stats

from pmpxl.functions import call
from pmpxl.functions.machinery.cells import CellError
from tests.benchmarks import compare, seconds
from tests.support.helpers import column, simulated

RECORDS = 2000
PERIODS = np.array([2, 5, 10, 20, 50, 100, 200, 500, 1000, 10_000, 100_000])
WALKERS, BURN_IN, STEPS = 64, 300, 2000


def sampled_limits(record, seed):
    """The limits by emcee, with every walker's likelihood in one NumPy call."""

    def log_posterior(points):
        location, log_scale, shape = points.T[..., None]
        variates = np.log1p(shape * (record - location) / np.exp(log_scale)) / shape
        found = (-log_scale - (1 + shape) * variates - np.exp(-variates)).sum(axis=-1)
        return np.nan_to_num(found - ((shape[:, 0] - 0.1) / 0.122) ** 2 / 2, nan=-np.inf, neginf=-np.inf)

    np.random.seed(seed)
    sampler = emcee.EnsembleSampler(WALKERS, 3, log_posterior, vectorize=True, moves=emcee.moves.DEMove())
    with np.errstate(all="ignore"):
        sampler.run_mcmc(np.random.normal((50, np.log(15), 0.1), 0.02, (WALKERS, 3)), BURN_IN + STEPS)
    location, log_scale, shape = sampler.get_chain(discard=BURN_IN, flat=True).T[..., None]
    depths = location + np.exp(log_scale) * ((-np.log1p(-1 / PERIODS)) ** -shape - 1) / shape
    return np.quantile(depths, [0.5, 0.025, 0.975], axis=0).T


def speed():
    """emcee's time is scaled to the draws with which 95% of its runs would be within 0.5% at 100 years, and 1% at
    10,000. Its error falls as the square root of the draws."""
    record, start = simulated(50), time.perf_counter()
    runs = np.array([sampled_limits(record, seed) for seed in range(12)])
    each = (time.perf_counter() - start) / len(runs)
    exact = np.array(call("GEV_BAYES", record, column(PERIODS.tolist())))[:, :3]
    errors = np.sqrt(((runs / exact - 1) ** 2).mean(axis=0)).max(axis=-1)
    more = max(1.96 * errors[5] / 0.005, 1.96 * errors[9] / 0.01) ** 2
    ours = seconds(lambda: call("GEV_BAYES", record, column(PERIODS.tolist())))
    compare("11 return periods", ours, each, f"emcee, {WALKERS * STEPS:,} draws, {errors[9]:.1%} off at 10,000 years")
    compare("The same", ours, each * more, f"emcee, scaled to {WALKERS * STEPS * more:,.0f} draws")
    compare("The same", ours, 10 * seconds(lambda: stats.genextreme.fit(record)), "ten SciPy fits")


def coverage(title, shapes):
    for count in (20, 50, 100):
        held, refused = [], 0
        for seed, shape in enumerate(shapes):
            rows = call("GEV_BAYES", simulated(count, seed, shape), [[100], [10_000]])
            if any(isinstance(row[0], CellError) for row in rows):
                refused += 1
                continue
            truth = stats.genextreme.isf([0.01, 0.0001], -shape, 50, 15)
            held.append([row[1] < depth < row[2] for row, depth in zip(rows, truth, strict=True)])
        common, rare = np.mean(held, axis=0)
        print(f"{title}, n = {count}: {common:.1%} at 100 years, {rare:.1%} at 10,000; {refused} refused", flush=True)


if __name__ == "__main__":
    speed()
    coverage("Shape from the prior", np.random.RandomState(RECORDS).normal(0.1, 0.122, RECORDS))
    for fixed in (-0.15, 0.15, 0.35):
        coverage(f"Shape {fixed}", np.full(RECORDS // 4, fixed))
