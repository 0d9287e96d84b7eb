"""A count n above 3 weighs as sqrt(3 n), so that a few great sequences do not decide a fit."""

import numpy as np
import pandas as pd
import pytest
from forecasting.simulation import as_events, as_mapped, simulate
from scipy.optimize import approx_fprime

from gprl.forecasting.mapped_events import tempered
from gprl.forecasting.models.etas.fit import fit_etas
from gprl.forecasting.models.rate_rule.adaptation import PRECISION, adapted
from gprl.forecasting.models.rate_rule.fit import fit_to_sample
from gprl.forecasting.models.rate_rule.pooling import read_pooled
from gprl.forecasting.models.rate_rule.sample import draw_sample

BOX = [10, 11, 44, 45]


def burst(day, longitude, latitude, size):
    """Events at one place, all within a few minutes."""
    return [[day + 1e-4 * n, longitude, latitude, 4] for n in range(size)]


def test_counts_worked_by_hand():
    np.testing.assert_allclose(tempered(np.array([0, 1, 2, 3, 12, 48])), [0, 1, 2, 3, 6, 12])


def test_the_tuning_of_etas_weighs_a_burst_of_48_as_12():
    """One cell has an event each month, and in the last year two bursts strike quiet corners.

    Only the uniform map, the first of the mixture, can explain the bursts. So its share of the
    background is their share of the weight, beside 36 single events in the fitted months.
    """
    steady = [[30.4375 * month + 5, 10.55, 44.55, 4] for month in range(48)]
    bursts = burst(1200, 10.05, 44.05, 48) + burst(1320, 10.95, 44.95, 48)
    mixture = fit_etas(as_mapped(as_events(steady + bursts), BOX, 48)).forecast_background
    assert mixture[0] / sum(mixture) == pytest.approx(2 * 12 / (2 * 12 + 36), abs=0.05)


def test_the_rate_rule_fits_its_shape_to_tempered_counts_and_its_level_to_true_ones():
    events = pd.concat([simulate(0, BOX, 40, 4), as_events(burst(900, 10.35, 44.65, 75))])
    mapped = as_mapped(events.sort_values("time"), BOX, 40)
    sample, pooled = draw_sample(mapped, 0), read_pooled()
    rule, counts = fit_to_sample(sample, pooled), sample.counts

    def steepest_slope(weights):
        """Of the penalised Poisson likelihood per event, at the fit. It is 0 at a maximum."""

        def likelihood(shifts):
            formula = adapted(pooled.vector, shifts)
            rates = formula.rate(formula.indexes(sample))
            prior = shifts @ PRECISION @ shifts / 2
            return (weights @ np.log(rates) - rates @ sample.exposure - prior) / weights.sum()

        return np.abs(approx_fprime(list(rule.shifts.values()), likelihood, 1e-3)).max()

    assert steepest_slope(np.where(counts > 3, np.sqrt(3 * counts), counts)) < 0.005
    assert steepest_slope(counts) > 0.05
    months = mapped.fitted_months
    assert rule.forecast(mapped)[months].sum() == pytest.approx(mapped.counts[months].sum(), 0.02)
