from datetime import UTC, datetime
from itertools import product

import numpy as np
import pytest
from forecasting.simulation import as_events, as_mapped, simulate
from scipy.stats import bernoulli, mannwhitneyu, multinomial, poisson

from gprl.forecasting.csep import cell_table, write_csep
from gprl.forecasting.models.calibrated_rules import calibrate
from gprl.forecasting.scoring.alarms import alarm_scores, alarms_from_rates, large_event_months
from gprl.forecasting.scoring.consistency import number_test, spatial_test
from gprl.forecasting.scoring.likelihood import (
    active_log_likelihoods,
    gain_interval,
    log_likelihoods,
)
from gprl.forecasting.scoring.molchan import area_skill, molchan_curve

BOX = [-0.5, 0.5, 37, 37.6]


@pytest.fixture
def forecast():
    rng = np.random.default_rng(0)
    rates = rng.lognormal(-2, 1, (30, 60))
    return rates, rng.poisson(rates)


def test_log_likelihood_equals_scipy(forecast):
    rates, counts = forecast
    expected = poisson.logpmf(counts, rates).sum(axis=1)
    np.testing.assert_allclose(log_likelihoods(rates, counts), expected)


def test_the_likelihood_of_active_cells_equals_scipy(forecast):
    rates, counts = forecast
    expected = bernoulli.logpmf(counts > 0, poisson.sf(0, rates)).sum(axis=1)
    np.testing.assert_allclose(active_log_likelihoods(rates, counts), expected)


def test_area_skill_is_the_chance_that_an_event_outranks_a_random_cell(forecast):
    rates, counts = forecast
    at_events = np.repeat(rates.ravel(), counts.ravel())
    chance = mannwhitneyu(at_events, rates.ravel()).statistic / at_events.size / rates.size

    def skill(values, sizes=1.0):
        return area_skill(*molchan_curve(values, counts, np.broadcast_to(sizes, values.shape)))

    assert skill(rates) == pytest.approx(chance, abs=1e-4)
    assert skill(1 / rates) == pytest.approx(1 - chance, abs=1e-4)
    assert skill(3 * rates, sizes=rates) == pytest.approx(0.5)


def test_an_interval_resamples_months_so_one_great_month_cannot_narrow_it():
    gains, events = np.r_[1000.0, np.zeros(49)], np.r_[1000, np.full(49, 10)]
    gain, low, high = gain_interval(gains, events, 2000, 0)
    assert gain == pytest.approx(1000 / 1490)
    assert low == 0
    assert high > gain
    assert np.isnan(gain_interval(gains, 0 * events, 100, 0)).all()


@pytest.mark.parametrize(("months", "has_interval"), [(1, False), (7, False), (8, True)])
def test_an_interval_needs_eight_months_with_events(months, has_interval):
    events = np.where(np.arange(100) < months, 300, 0)
    gain, *ends = gain_interval(np.arange(100.0), events, 100, 0)
    assert gain == pytest.approx(4950 / 300 / months)
    assert np.isfinite(ends).tolist() == [has_interval] * 2


def test_spatial_test_equals_enumeration():
    rates, counts = np.array([0.5, 0.2, 0.9]), np.array([1, 2, 1])
    law = multinomial(4, rates / rates.sum())
    chances = np.array([law.pmf(n) for n in product(range(5), repeat=3) if sum(n) == 4])
    simulated = spatial_test(rates, counts, 40_000, np.random.default_rng(0))
    assert simulated == pytest.approx(chances[chances <= law.pmf(counts)].sum(), abs=0.01)


def test_calibration_recovers_a_rising_rate_and_flattens_a_falling_one():
    rng = np.random.default_rng(0)
    predicted, lengths = rng.uniform(0, 5, (100, 2000)), np.ones((100, 1))
    counts = rng.poisson(0.02 * np.exp(predicted))
    edges, rates = calibrate(predicted, counts, lengths)
    at = np.array([1.25, 2.75, 4.25])
    np.testing.assert_allclose(rates[np.searchsorted(edges, at)], 0.02 * np.exp(at), rtol=0.1)
    np.testing.assert_allclose(calibrate(-predicted, counts, lengths)[1], counts.mean(), rtol=0.05)
    assert calibrate(0 * predicted, counts, lengths)[1] == pytest.approx([counts.mean()], 1e-3)


def test_alarms_are_tallied_cell_by_cell():
    mapped = as_mapped(as_events([[1, -0.45, 37.05, 6.6], [2, -0.35, 37.05, 4]]), BOX, 1)
    rates = np.zeros((1, 60))
    rates[0, [0, 5, 9]] = 3, 2, 0.1
    predicted = alarms_from_rates(rates, 3.49)
    assert np.flatnonzero(predicted).tolist() == [0, 5]
    tally = {"hits": 1, "misses": 1, "alarmed_share": 2 / 60}
    assert tally.items() <= alarm_scores(predicted, 4.0 * mapped.counts, mapped).items()
    (row,) = large_event_months(mapped, {"rule": predicted}, 6.5)
    assert (tally | {"month": "2000-01", "magnitude": 6.6, "alarmed": True}).items() <= row.items()


@pytest.mark.filterwarnings("ignore")
def test_pycsep_reads_the_export_and_gets_our_gain_and_number_test(tmp_path):
    csep = pytest.importorskip("csep")
    events = simulate(0, BOX, 1, 40)
    mapped = as_mapped(events, BOX, 1)
    events = events[events["time"] < "2000-02"]
    maps = np.random.default_rng(0).lognormal(-0.5, 0.7, (2, 1, mapped.grid.size))
    loaded = []
    for number, rates in enumerate(maps):
        write_csep(
            path := tmp_path / f"{number}.dat", cell_table(mapped.grid, rates[0]), "a\nb 地震", 3.5
        )
        month = [datetime(2000, n, 1, tzinfo=UTC) for n in (1, 2)]
        loaded.append(csep.load_gridded_forecast(str(path), start_date=month[0], end_date=month[1]))
    rows = [
        (str(n), int(e.time.timestamp() * 1000), e.latitude, e.longitude, e.depth, e.mag)
        for n, e in enumerate(events.itertuples())
    ]
    catalog = csep.core.catalogs.CSEPCatalog(data=rows, region=loaded[0].region).filter_spatial()
    assert catalog.event_count == mapped.counts.sum()

    ours = [log_likelihoods(rates, mapped.counts) for rates in maps]
    gain = gain_interval(ours[0] - ours[1], mapped.counts.sum(axis=1), 100, 0)[0]
    tests = csep.poisson_evaluations
    assert tests.paired_t_test(*loaded, catalog).observed_statistic == pytest.approx(gain, 1e-6)
    chances = number_test(maps[0].sum(), mapped.counts.sum())
    assert tests.number_test(loaded[0], catalog).quantile == pytest.approx(chances, 1e-5)
