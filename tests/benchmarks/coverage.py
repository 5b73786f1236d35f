"""How often the 95% interval holds the true 100-year depth of a GEV of shape 0.15, or the true PMP."""

from scipy import stats

from pmpxl.functions import call
from pmpxl.functions.machinery.cells import CellError
from tests.support.helpers import simulated

RECORDS = 2000
TRUTH = stats.genextreme(-0.15, 50, 15).isf(0.01)
CASES = [("lmom", None, "bootstrap"), ("ml", None, "bootstrap"), ("ml", None, "profile"), ("mom", None, "bootstrap")]
CASES += [("wls", None, "bootstrap"), ("lmom", 0.15, "bootstrap"), ("lmom", 0, "bootstrap")]


def shares(rows, truth):
    given = [row for row in rows if not isinstance(row[0], CellError)]
    held = sum(lower < truth < upper for lower, upper in given) / len(given)
    return f"{held:.1%} held; {1 - len(given) / RECORDS:.1%} refused"


if __name__ == "__main__":
    for case in CASES:
        for count in (30, 100):
            rows = [
                call("DESIGN_INTERVAL", simulated(count, seed), 100, 0.95, "gev", *case)[0] for seed in range(RECORDS)
            ]
            print(f"{case} n = {count}: {shares(rows, TRUTH)}", flush=True)
    for shape in (0.01, 0.15, 0.3):
        mean, sd = (moment(-shape, 50, 15) for moment in (stats.genextreme.mean, stats.genextreme.std))
        pmp = 1.13 * (mean + call("HERSHFIELD_KM_CHART", mean)[0][0] * sd)
        for count in (10, 30, 100):
            rows = [call("PMP_INTERVAL", simulated(count, seed, shape), 24, 1)[0] for seed in range(RECORDS)]
            print(f"PMP_INTERVAL, shape {shape}, n = {count}: {shares(rows, pmp)}", flush=True)
