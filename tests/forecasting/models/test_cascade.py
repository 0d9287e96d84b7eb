"""Simulated catalogs, against the analytic forecast and against the tests' own simulator."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from forecasting import simulation
from forecasting.simulation import LAWS, as_events, as_mapped, descendants, simulate
from scipy import stats

from gprl.forecasting.magnitudes import MagnitudeLaw
from gprl.forecasting.mapped_events import MARGIN
from gprl.forecasting.models.etas.cascade import Cascade
from gprl.forecasting.models.etas.fit import fit_etas
from gprl.forecasting.models.etas.laws import Laws, etas_basis

# So far north that a cell is half as wide as it is high.
BOX = [20, 23, 59, 61]
SHOCK, START = [1799.9, 21.25, 60.25, 6.5], 1800.0
MAGNITUDES = MagnitudeLaw(3.5, 7.0, 1.0)


@pytest.fixture(scope="module")
def mapped():
    events = simulate(1, BOX, 58, 8)
    shock = as_events([SHOCK])
    return as_mapped(pd.concat([events, shock]), BOX, 60)


@pytest.fixture(scope="module")
def etas(mapped):
    return fit_etas(mapped.before(58))


def draw(cascade, count, seed=0):
    return cascade.draw(count, np.random.default_rng(seed))


def counts(born, mapped, count):
    """[catalog, ring]: events on the map, by their distance from the shock."""
    longitude, latitude = BOX[0] + (born.column - MARGIN) / 10, BOX[2] + (born.row - MARGIN) / 10
    cell = mapped.grid.locate(longitude, latitude, np.zeros(len(latitude)))
    table = np.zeros((count, 4))
    np.add.at(table, (born.catalog[cell >= 0], rings(mapped)[cell[cell >= 0]]), 1)
    return table


def rings(mapped):
    longitude, latitude, _ = mapped.grid.centres
    return np.digitize(np.hypot(longitude - SHOCK[1], latitude - SHOCK[2]), [0.16, 0.45, 1.0])


def assert_mean_is_the_forecast(etas, mapped, start, days, magnitudes=MAGNITUDES, count=4000):
    forecast = etas.forecast_days(mapped, np.array([start]), days)[0]
    born, stopped = draw(Cascade(etas, mapped, start, days, magnitudes), count)
    table = counts(born, mapped, count)
    assert not stopped
    error = stats.sem(table.sum(axis=1))
    assert error < 0.025 * forecast.sum()
    assert table.sum() / count == pytest.approx(
        forecast.sum(), abs=4 * error + 0.005 * forecast.sum()
    )
    # The forecast rounds the spread of later generations to the nearest ranges, hence the 5%.
    by_ring = np.bincount(rings(mapped), forecast)
    assert (abs(table.mean(axis=0) - by_ring) < 4 * stats.sem(table) + 0.05 * by_ring).all()


@pytest.mark.parametrize(("start", "days"), [(START, 0.1), (START, 7), (1700.0, 30), (1500.0, 300)])
@pytest.mark.parametrize("tuned", [False, True])
def test_the_mean_is_the_analytic_forecast(etas, mapped, start, days, tuned):
    count = 4000 if days < 100 else 600
    assert_mean_is_the_forecast(etas if tuned else etas.untuned(), mapped, start, days, count=count)


@pytest.mark.parametrize("seed", range(6))
def test_it_is_so_for_any_laws_and_limit_of_magnitudes(etas, mapped, seed):
    random = np.random.default_rng(seed)
    laws = Laws(
        *random.uniform([0.03, 0.3, 0.01, 0.8, 3, 0.1, 0.3], [0.06, 1.5, 0.1, 1.3, 9, 0.6, 3])
    )
    magnitudes = MagnitudeLaw(3.5, random.uniform(4, 7), random.uniform(0.8, 1.4))
    assert_mean_is_the_forecast(replace(etas, laws=laws).untuned(), mapped, START, 7, magnitudes)


@pytest.mark.parametrize("threshold", [3.8, 4.5])  # one small event for each above, and nine
def test_events_under_the_threshold_trigger_but_are_not_reported(mapped, threshold):
    mapped, magnitudes = replace(mapped, threshold=threshold), MagnitudeLaw(threshold, 7, 1)
    etas = fit_etas(mapped.before(58)).untuned()
    assert_mean_is_the_forecast(etas, mapped, START, 30, magnitudes, count=8000)
    born, _ = draw(Cascade(etas, mapped, START, 30, magnitudes), 100)
    assert born.mag.min() >= threshold


def test_counts_times_places_and_sizes_are_those_of_an_independent_simulator(etas):
    random, count = np.random.default_rng(1), 800
    sources = etas_basis(3.5).tent_matrix(simulation.magnitudes(random, 400_000)).mean(axis=0)
    quiet = [1e-9] * len(etas.background)
    etas = replace(etas, laws=LAWS, background=quiet, sources=list(sources)).untuned()
    born, _ = draw(
        Cascade(etas, as_mapped(as_events([SHOCK]), BOX, 60), START, 7, MAGNITUDES), count
    )
    theirs = [descendants(random, np.array([SHOCK]), START, START + 7) for _ in range(count)]
    sizes = np.bincount(born.catalog, minlength=count)
    assert stats.ks_2samp(sizes, [*map(len, theirs)]).pvalue > 0.01
    assert sizes.var() > 2 * sizes.mean()

    day, longitude, latitude, mag = np.concatenate(theirs).T
    ours = START + born.day, BOX[0] + (born.column - MARGIN) / 10, BOX[2] + (born.row - MARGIN) / 10
    for mine, other in zip((*ours, born.mag), (day, longitude, latitude, mag), strict=True):
        assert stats.ks_2samp(mine, other).statistic < 0.03
    assert 0 <= born.day.min() <= born.day.max() < 7


def test_magnitudes_follow_the_cut_off_law():
    law, shares = MagnitudeLaw(4.0, 5.5, 0.8), np.linspace(0, 1, 11)
    rate = 0.8 * np.log(10)
    theirs = stats.truncexpon(1.5 * rate, loc=4, scale=1 / rate)
    np.testing.assert_allclose(law.at(shares), theirs.ppf(shares))
    assert law.mean(np.exp) == pytest.approx(theirs.expect(np.exp), rel=1e-5)


def test_laws_that_would_run_away_are_held_as_the_forecast_holds_them(etas, mapped):
    wild = replace(etas, laws=replace(LAWS, productivity=0.17, alpha=0.3)).untuned()
    assert "runs away" in wild.describe(mapped, 7)["warnings"][-1]
    assert_mean_is_the_forecast(wild, mapped, START, 7, count=3000)


def test_a_steep_law_is_not_carried_beyond_the_largest_fitted_event(etas, mapped):
    """Or the mean would rest on events too rare to be drawn."""
    steep = replace(etas, laws=replace(LAWS, alpha=2.6, productivity=0.01)).untuned()
    magnitudes = MagnitudeLaw(3.5, 9.5, 1)
    assert_mean_is_the_forecast(steep, mapped, 1700.0, 30, magnitudes, count=20_000)


def test_a_catalog_that_grows_too_large_is_stopped_and_the_others_go_on(etas, mapped):
    cascade = Cascade(etas.untuned(), mapped, 1700.0, 30, MAGNITUDES)
    free = np.bincount(draw(cascade, 5000)[0].catalog)
    cascade.most_events = 40
    born, stopped = draw(cascade, 5000)
    sizes = np.bincount(born.catalog)
    assert sizes.max() < 60 < free.max()
    assert stopped == pytest.approx((free > 40).sum(), rel=0.4)
    assert np.median(sizes) == pytest.approx(np.median(free), abs=1)
