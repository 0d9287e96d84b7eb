import numpy as np
import pytest
from scipy.stats import expon

from gprl.forecasting.magnitudes import b_value, bin_shares, lowest_magnitude

MAGNITUDES = 3 + np.random.default_rng(0).exponential(1 / (1.2 * np.log(10)), 200_000)


@pytest.mark.parametrize("decimals", [1, 2, 3, 9])
@pytest.mark.parametrize("threshold", [3.49, 3.949, 3.95, 4.0])
def test_the_lowest_bin_holds_our_events_and_gives_the_true_b(threshold, decimals):
    known = MAGNITUDES.round(decimals)
    lowest = lowest_magnitude(threshold, known)
    np.testing.assert_array_equal(known >= lowest, known > threshold)
    assert b_value(known[known > threshold], lowest) == pytest.approx(1.2, abs=0.03)


@pytest.mark.parametrize(
    ("step", "offset"), [(0.2, 0), (0.2, 0.1), (0.25, 0), (1 / 3, 0), (0.5, 0), (0.5, 0.25), (1, 0)]
)
@pytest.mark.parametrize("threshold", [3.49, 3.6, 4.0])
def test_the_b_value_finds_the_catalogs_own_step(step, offset, threshold):
    known = (offset + step * np.rint((MAGNITUDES - offset) / step)).round(2)
    known[::100] = MAGNITUDES[::100]  # a few events that someone measured more finely
    lowest = lowest_magnitude(threshold, known)
    assert b_value(known[known > threshold], lowest) == pytest.approx(1.2, abs=0.04)


@pytest.mark.parametrize(
    ("threshold", "decimals", "edge"),
    [(3.49, 2, 3.5), (4.949, 2, 4.95), (4.95, 1, 4.95), (4.95, 3, 4.9500001)],
)
def test_the_edge_is_round_where_the_catalog_allows(threshold, decimals, edge):
    assert lowest_magnitude(threshold, MAGNITUDES.round(decimals)) == edge


def test_bins_are_those_of_csep_and_follow_the_gutenberg_richter_law():
    lows, shares = bin_shares(4.95, 0.9)
    np.testing.assert_allclose(lows, np.linspace(4.95, 8.95, 41))
    law = expon(4.95, 1 / (0.9 * np.log(10)))
    np.testing.assert_allclose(shares, np.diff(law.cdf([*lows, np.inf])))
