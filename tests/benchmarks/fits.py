"""Fits, through the worksheet functions' own entry point where there is one."""

import numpy as np
from lmoments3 import distr
from scipy import stats

from pmpxl.core.distributions import gev
from pmpxl.functions import call
from tests.benchmarks import compare, seconds
from tests.support.helpers import simulated

if __name__ == "__main__":
    records = [simulated(100, seed) for seed in range(50)]
    scipy_fit = seconds(lambda: [stats.genextreme.fit(record) for record in records], 2) / len(records)
    ours = seconds(lambda: [call("GEV_FIT", record, "ml") for record in records]) / len(records)
    compare("One GEV likelihood fit, n = 100", ours, scipy_fit, "SciPy")
    ours = seconds(lambda: call("DESIGN_INTERVAL", records[0], 100, 0.95, "gev", "ml"))
    compare("A 1,000-resample likelihood interval", ours, 1000 * scipy_fit, "1,000 SciPy fits")
    network = np.array([simulated(36, seed) for seed in range(2645)])
    peer = seconds(lambda: [distr.gev.lmom_fit(record) for record in network], 2)
    compare("L-moment fits of 2,645 records", seconds(lambda: gev.fit_lmoments(network)), peer, "lmoments3")
