from math import erf, exp

import numpy as np
import pyproj
import pytest

from gprl.core.grid import Box, Grid
from gprl.rule.cost import score
from gprl.rule.settings import CostSettings

# One row of 40 cells on the equator at sea level.
GRID = Grid(Box(0, 4, -0.05, 0.05, -2.5, 2.5))
CELL_KM = pyproj.Geod(ellps="WGS84").inv(0, 0, 0.1, 0)[2] / 1000


def cost(predicted, observed, settings=None):
    fields = np.zeros((2, GRID.size))
    for field, cells in zip(fields, (predicted, observed), strict=True):
        field[list(cells)] = list(cells.values())
    return score(*fields, GRID, settings or CostSettings(threshold=3.5)).cost


def test_a_perfect_prediction_costs_nothing():
    assert cost({3: 5, 30: 4}, {3: 5, 30: 4}) == 0


def test_a_case_worked_by_hand():
    match = exp(0.5) * (erf(1 / 5) + erf(2 * CELL_KM / 200)) / 2
    count = erf(2 / 1) / 2 + erf((3.5 / 3.5 + 0.7 / 3.5) / 2) / 2
    assert cost({5: 4, 20: 7, 30: 4.2}, {3: 5}) == pytest.approx(
        0.9 * match + 0.1 * count, abs=1e-6
    )


def test_the_threshold_is_strict_and_silence_has_a_closed_form():
    assert cost({3: 3.5}, {3: 5, 9: 3.5}) == pytest.approx(0.9 * exp(0.5) + 0.05 * erf(1))


def test_an_alarm_beyond_r_max_matches_nothing_and_stays_unused():
    assert cost({39: 7}, {0: 5}) == pytest.approx(0.9 * exp(0.5) + 0.05 * erf(1))


def test_of_two_equally_near_alarms_the_lower_cell_is_the_match():
    expected = 0.9 * exp(0.5) * erf(CELL_KM / 200) / 2 + 0.05 * (erf(1) + erf(1))
    assert cost({9: 5, 11: 7}, {10: 5}) == pytest.approx(expected, abs=1e-6)


def test_a_month_with_no_observed_cell():
    assert cost({}, {}) == 0
    assert cost({1: 7}, {}) == pytest.approx(0.05 * (1 + erf(1)))


def test_each_weight_goes_with_its_own_error():
    settings = CostSettings(threshold=3.5, magnitude_weight=0.8, count_weight=0.3, r_max_km=50)
    match = exp(0.5) * (0.8 * erf(1 / 5) + 0.2 * erf(2 * CELL_KM / 50))
    count = erf(1) / 2 + erf(0.7 / 3.5) / 2
    assert cost({5: 4, 30: 4.2}, {3: 5}, settings) == pytest.approx(
        0.7 * match + 0.3 * count, abs=1e-6
    )
