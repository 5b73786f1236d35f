"""The error of the pooled fit of Km, in simulated networks of a known shape."""

import time

import numpy as np
from scipy import stats

from pmpxl.core.distributions import gev
from pmpxl.core.statistical_pmp import pooled_km
from pmpxl.errors import OutOfRange
from pmpxl.functions import call

SHAPE, VARIATION = 0.13, 0.38
STANDARD = stats.genextreme(-SHAPE)
NETWORKS = {
    "Hershfield's 2,645 lengths": pooled_km.HERSHFIELD_LENGTHS,
    "64 of his lengths": pooled_km.HERSHFIELD_LENGTHS[20::41][:64],
    "64 of 60 years": np.full(64, 60.0),
}


def simulated_kms(lengths, runs, seed=0):
    """By form, run and station. SciPy draws the records, so they share nothing with the product's simulation."""
    random = np.random.RandomState(seed)
    kms = {form: np.empty((runs, lengths.size)) for form in ("true", "own", "pooling")}
    for years in np.unique(lengths).astype(int):
        stations = lengths == years
        standard = (STANDARD.rvs((runs, stations.sum(), years), random) - STANDARD.mean()) / STANDARD.std()
        standard.sort()
        others = standard[..., :-1]
        kms["true"][:, stations] = standard[..., -1]
        kms["own"][:, stations] = (standard[..., -1] - others.mean(axis=-1)) / others.std(axis=-1, ddof=1)
        kms["pooling"][:, stations] = pooled_km.pooling_kms(1 + VARIATION * standard)
    return kms


def fitted(lengths, networks, method="likelihood"):
    """The shape and the yearly chance of Km = 15, for the networks that have a fit."""
    found = []
    for kms in networks:
        try:
            fit = pooled_km.pooled_fit(lengths[~np.isnan(kms)], kms[~np.isnan(kms)], method)
        except OutOfRange:
            continue
        found.append((fit.shape, gev.exceedance(15.0, fit)))
    return np.array(found).T


def show(label, lengths, networks, method="likelihood"):
    shapes, chances = fitted(lengths, networks, method)
    years = " ".join(f"{1 / each:,.0f}" if each else "never" for each in np.quantile(chances, [0.95, 0.5, 0.05]))
    print(f"  {label:22} {shapes.mean():6.3f}, SD {shapes.std(ddof=1):.3f}; {years}; {shapes.size} fits")


def off_the_charts(lengths, runs):
    """The Km of networks in which a station is off the charts, with that station kept and left out."""
    kms = simulated_kms(lengths, runs)
    chosen = np.isclose(kms["own"], kms["pooling"], rtol=1e-9, atol=0)
    networks = chosen.any(axis=1)
    return kms["pooling"][networks], np.where(chosen, np.nan, kms["pooling"])[networks]


if __name__ == "__main__":
    print(f"True shape {SHAPE}, with Km = 15 at {1 / STANDARD.sf(STANDARD.mean() + 15 * STANDARD.std()):,.0f} years.")
    print("The fitted shape's mean and SD; the 5%, 50% and 95% points of the years for Km = 15.")
    for name, lengths in NETWORKS.items():
        print(name)
        for form, networks in simulated_kms(lengths, 200 if lengths.size > 1000 else 400).items():
            for method in pooled_km.METHODS:
                show(f"{form} Km, {method}", lengths, networks, method)
    print("Those of 200 networks of Hershfield's lengths that have a station off the charts")
    for label, networks in zip(
        ("its own Km", "left out"), off_the_charts(pooled_km.HERSHFIELD_LENGTHS, 200), strict=True
    ):
        show(label, pooled_km.HERSHFIELD_LENGTHS, networks)
    for count in (64, 1000):
        lengths = np.random.RandomState(0).choice(pooled_km.HERSHFIELD_LENGTHS, count).tolist()
        start = time.perf_counter()
        row = call("HERSHFIELD_POOLED_ERROR", lengths)
        print(f"HERSHFIELD_POOLED_ERROR, {count:,} stations: {time.perf_counter() - start:.2f} s, {row}")
