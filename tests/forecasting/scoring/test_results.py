"""The table of scores, for forecasts and events few enough to work out by hand."""

from math import erf, exp

import numpy as np
import pytest
from forecasting.simulation import START
from synthetic import catalog_of

from gprl.forecasting.forecasts import Forecasts
from gprl.forecasting.scoring.consistency import number_test
from gprl.forecasting.scoring.results import score_forecasts
from gprl.forecasting.settings import SkillSettings

SETTINGS = SkillSettings((10, 10.1, 44, 44.1), test_starts=("2000-01",), resamples=10)


def scores_of_one_cell_and_month(rate, magnitudes):
    count = len(magnitudes)
    place = [10.05] * count, [44.05] * count, [8] * count
    catalog = catalog_of([START] * count, *place, magnitudes, START, START)
    maps = {"etas": np.array([[rate]], float)}
    forecasts = Forecasts(SETTINGS.grid, range(START, START + 1), maps, catalog.info, {})
    return score_forecasts(catalog, SETTINGS, forecasts)["scores"][0]


def test_both_chances_of_the_number_test_include_the_observed_number():
    none, one, two = exp(-3), 3 * exp(-3), 4.5 * exp(-3)
    assert number_test(3, 2) == pytest.approx((1 - none - one, none + one + two))


@pytest.mark.parametrize(
    ("rate", "passes"),
    [
        (0.02, False),  # the chance of one event or more is 2.0%
        (0.03, True),  # 3.0%
        (5.3, True),  # the chance of one event or none is 3.1%
        (5.9, False),  # 1.9%
    ],
)
def test_the_number_test_allows_two_and_a_half_percent_on_each_side(rate, passes):
    assert scores_of_one_cell_and_month(rate, [4])["number_test_passed"] == passes


def test_the_cost_compares_an_alarm_with_the_largest_event_of_its_cell():
    """The alarm is an M3.99 in the right cell, so only the error of magnitude is left."""
    cost = scores_of_one_cell_and_month(3, [4, 6, 5])["cost"]
    assert cost == pytest.approx(0.9 * exp(0.6) * erf((6 - 3.99) / 6) / 2)
