import numpy as np
import pytest
from forecasting.simulation import as_events, as_mapped

from gprl.forecasting.models.baselines import fit_last_month, fit_uniform

# Of these 24 months, the first 6 only build up memory. The other 18 have 549 days.
MONTHS, FITTED_DAYS = 24, 549


def mid_month(month):
    return 30.4375 * (month + 0.5)


def test_uniform_shares_the_rate_of_events_above_the_threshold_by_area_on_the_sphere():
    rows = [[mid_month(month), 10.05, 60, mag] for month in range(MONTHS) for mag in (3.49, 3.5)]
    mapped = as_mapped(as_events(rows), [10, 10.1, 50, 80], MONTHS)
    bands = np.diff(np.sin(np.radians(np.linspace(50, 80, 301))))
    expected = 18 / FITTED_DAYS * 31 * bands / bands.sum()
    np.testing.assert_allclose(fit_uniform(mapped).forecast(mapped)[-1], expected, rtol=1e-5)


def test_last_month_is_trusted_as_far_as_events_have_repeated():
    """A month's one event stays in its cell twice, then moves to the next of ten cells.

    With a share s on last month's cell, the likelihood is (s + (1 - s) / 10)^2 (1 - s) / 10. That
    is greatest where last month's cell gets 2/3 of the rate, and each other cell 1/27.
    """
    rows = [[mid_month(month), 10.05 + month // 3 / 10, 0.05, 4] for month in range(MONTHS)]
    mapped = as_mapped(as_events(rows), [10, 11, 0, 0.1], MONTHS)
    expected = np.where(np.arange(10) == 7, 2 / 3, 1 / 27)
    assert fit_last_month(mapped).forecast(mapped)[-1] == pytest.approx(expected, rel=0.03)
