import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der

from gprl.forecasting.models.search import search


def valley(point):
    return rosen(point), rosen_der(point)


def test_a_search_names_the_parameter_that_a_bound_holds():
    best, outcome = search(valley, np.zeros(2), [(-2, 0.5), (-2, 2)], ["x", "y"])
    assert best == pytest.approx([0.5, 0.25], abs=1e-4)
    assert outcome.warnings("valley") == ["the fit (valley) ended at a bound of x"]


def test_a_search_cut_short_says_so():
    _, outcome = search(valley, np.array([-1.2, 1]), [(-2, 2)] * 2, ["x", "y"], iterations=1)
    assert outcome.warnings("valley") == ["the fit (valley) did not converge"]
