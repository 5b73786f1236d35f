"""Each distribution's entry in the report: that it has one, and that its equations are its own and can fail."""

from functools import cache

import pytest
from scipy import stats

from pmpxl.core.fitting.models import FAMILIES, Fit
from pmpxl.core.numerics import Parameters
from pmpxl.reports.standard.parts import frequency
from pmpxl.reports.standard.parts.distributions import ENTRIES
from pmpxl.reports.standard.parts.draft import Draft
from pmpxl.reports.standard.parts.frequency import Fitted
from tests.support.firm import station
from tests.support.helpers import cells

SKEWED = [round(float(depth), 1) for depth in stats.genextreme.rvs(-0.15, 60, 18, size=47, random_state=3)]
SYMMETRIC = [50 + 1.5 * (7 * at % 31) for at in range(31)]
FITS = [(distribution, method) for distribution, family in FAMILIES.items() for method in family.estimators]
SEARCHES = ("ml", "wls")  # their parameters are found by a search, and have no equation


@cache
def fitted(distribution, method, record):
    return Fitted(distribution, method, False, *cells("DISTRIBUTION_FIT", [*record], distribution, method))


def new_draft():
    """On a study of its own settings, since a fault adds a warning to the study."""
    return Draft(station("in_return_period=200"))


def estimator(fit, record):
    frequency.estimator(draft := new_draft(), fit, record)
    return draft.pieces[-1]


def results(equation):
    return {line.sides[0].id: float(line.sides[2].value) for line in equation.worked if len(line.sides) == 3}


def test_every_distribution_has_an_entry_with_an_equation_for_each_of_its_methods():
    reported = {code: set(entry.estimators) for code, entry in ENTRIES.items()}
    assert reported == {code: set(family.estimators) for code, family in FAMILIES.items()}


@pytest.mark.parametrize("record", [SKEWED, SYMMETRIC], ids=["skewed", "symmetric"])
@pytest.mark.parametrize("distribution", FAMILIES)
def test_the_quantile_s_equation_gives_the_distribution_s_own_depth(distribution, record):
    """The depth is core's, and the equation works it out again by other arithmetic."""
    fit = fitted(distribution, next(iter(FAMILIES[distribution].estimators)), tuple(record))
    depth = Fit(FAMILIES[distribution], Parameters(fit.location, fit.scale, fit.shape)).depth(200)
    frequency.quantile(draft := new_draft(), "quantile", "({}):", fit, "x_T", draft.depth("the depth", depth))
    assert draft.pieces[-1].faults == [] and results(draft.pieces[-1])["x_T"] == round(depth, 1)


@pytest.mark.parametrize("record", [SKEWED, SYMMETRIC], ids=["skewed", "symmetric"])
@pytest.mark.parametrize(("distribution", "method"), FITS)
def test_an_estimator_s_equation_gives_the_fit_and_no_other(distribution, method, record):
    """The fit is the worksheet function's. A scale that is 5% too large must be found out."""
    fit = fitted(distribution, method, tuple(record))
    equation = estimator(fit, record)
    assert equation.worked and equation.faults == []
    if method not in SEARCHES:
        assert results(equation)[fit.entry.parameters[1].symbol] == pytest.approx(fit.scale, abs=0.005)
        assert estimator(fit._replace(scale=1.05 * fit.scale), record).faults


@pytest.mark.parametrize("distribution", ["gev", "gumbel", "frechet"])
def test_the_likelihood_is_scipy_s(distribution):
    fit = fitted(distribution, "ml", tuple(SKEWED))
    expected = stats.genextreme.logpdf(SKEWED, -fit.shape, fit.location, fit.scale).sum()
    assert results(estimator(fit, SKEWED))["L"] == pytest.approx(expected, abs=0.005)


def test_order_statistics_are_worked_from_the_record():
    """Seven values make a group of 5 and one of 2. By hand, with Lieblein's weights to four decimals:

    40, 50, 60, 80, 100 give 0.4189 x 40 + 0.2463 x 50 + 0.1676 x 60 + 0.1088 x 80 + 0.0584 x 100 = 53.67, and
    -0.5031 x 40 + 0.0065 x 50 + 0.1305 x 60 + 0.1817 x 80 + 0.1845 x 100 = 21.01.
    45, 70 give 0.9164 x 45 + 0.0836 x 70 = 47.09, and 0.7213 x 25 = 18.03.
    So the location is (5 x 53.67 + 2 x 47.09) / 7 = 51.79, and the scale (5 x 21.01 + 2 x 18.03) / 7 = 20.16.
    """
    record, fit = [60, 100, 40, 80, 50, 70, 45], Fitted("gumbel", "osa", False, 51.79, 20.16, 0)
    assert results(estimator(fit, record)) == {"mu": 51.79, "lam": 20.16}
    (fault,) = estimator(fit._replace(location=55), record).faults
    assert "the location the workbook holds 55.00 mm, but its equation gives 51.79 mm" in fault
