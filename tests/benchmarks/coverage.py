"""How often the 95% interval holds the true 100-year depth of a GEV of shape 0.15."""

from scipy import stats

from pmpxl.functions import call
from pmpxl.functions.machinery.cells import CellError
from tests.support.helpers import simulated

RECORDS = 2000
TRUTH = stats.genextreme(-0.15, 50, 15).isf(0.01)
CASES = [("lmom", None, "bootstrap"), ("ml", None, "bootstrap"), ("ml", None, "profile"), ("mom", None, "bootstrap")]
CASES += [("wls", None, "bootstrap"), ("lmom", 0.15, "bootstrap"), ("lmom", 0, "bootstrap")]

if __name__ == "__main__":
    for case in CASES:
        for count in (30, 100):
            rows = [
                call("DESIGN_INTERVAL", simulated(count, seed), 100, 0.95, "gev", *case)[0] for seed in range(RECORDS)
            ]
            given = [row for row in rows if not isinstance(row[0], CellError)]
            held = sum(lower < TRUTH < upper for lower, upper in given) / len(given)
            print(f"{case} n = {count}: {held:.1%} held; {1 - len(given) / RECORDS:.1%} refused", flush=True)
