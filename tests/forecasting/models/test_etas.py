from dataclasses import replace

import numpy as np
import pytest
from forecasting import simulation
from forecasting.simulation import LAWS, as_events, as_mapped, descendants, simulate

from gprl.forecasting.models.etas import fit
from gprl.forecasting.models.etas.fit import fit_etas
from gprl.forecasting.models.etas.laws import etas_basis
from gprl.forecasting.models.search import FitOutcome, has_converged, search

BOX = [20, 22, 37, 39]


@pytest.fixture(scope="module")
def fitted():
    mapped = as_mapped(simulate(1, BOX, 240, 8), BOX, 240)
    return mapped, fit_etas(mapped)


def test_the_fit_recovers_the_laws_of_a_simulated_catalog(fitted):
    _, etas = fitted
    laws = etas.laws
    assert laws.productivity == pytest.approx(LAWS.productivity, rel=0.15)
    assert laws.alpha == pytest.approx(LAWS.alpha, abs=0.12)
    assert laws.p == pytest.approx(LAWS.p, abs=0.05)
    assert laws.c_days == pytest.approx(LAWS.c_days, rel=0.4)
    assert laws.width_km == pytest.approx(LAWS.width_km, rel=0.25)
    assert laws.gamma == pytest.approx(LAWS.gamma, abs=0.15)
    assert laws.q == pytest.approx(LAWS.q, rel=0.25)
    assert sum(etas.background) == pytest.approx(8, rel=0.15)


def test_forecasts_of_the_fitted_months_add_up_to_their_events(fitted):
    mapped, etas = fitted
    months, events = mapped.fitted_months, mapped.counts[mapped.fitted_months].sum()
    assert etas.forecast(mapped)[months].sum() == pytest.approx(events, 0.03)
    assert etas.untuned().forecast(mapped)[months].sum() == pytest.approx(events, 0.06)


def test_a_tuning_that_does_not_converge_gives_the_untuned_fit(fitted, monkeypatch):
    mapped, etas = fitted
    converges = iter([True, True, False])
    monkeypatch.setattr(
        fit, "search", lambda *args: (search(*args)[0], FitOutcome(next(converges), []))
    )
    fallen_back = fit_etas(mapped)
    assert np.allclose(fallen_back.forecast(mapped), etas.untuned().forecast(mapped), rtol=1e-4)
    description = fallen_back.describe(mapped)
    assert has_converged(description)
    assert any("etas_ml" in warning for warning in description["warnings"])


def test_the_forecast_is_the_mean_of_simulated_cascades(fitted):
    rng, runs, shock = np.random.default_rng(2), 8000, [30.0, 21.05, 38.05, 6.5]
    basis = etas_basis(3.5)
    sources = basis.tent_matrix(simulation.magnitudes(rng, 400_000)).mean(axis=0)
    quiet = [1e-9] * len(fitted[1].background)
    etas = replace(fitted[1], forecast_laws=LAWS, forecast_background=quiet, sources=list(sources))
    mapped = as_mapped(as_events([shock]), BOX, 2)
    forecast = etas.forecast(mapped)[1] / mapped.month_lengths[1]

    born = descendants(rng, np.tile(shock, (runs, 1)), 31, 31 + 30.4375)
    simulated = as_mapped(as_events(born), BOX, 3).counts.sum(axis=0) / runs
    longitude, latitude, _ = mapped.grid.centres
    rings = np.digitize(np.hypot(longitude - 21.05, latitude - 38.05), [0.05, 0.15, 0.3, 0.6])
    np.testing.assert_allclose(np.bincount(rings, forecast), np.bincount(rings, simulated), 0.12)
    assert forecast.sum() == pytest.approx(simulated.sum(), rel=0.03)
    direct = LAWS.productivity * np.exp(2.5 * LAWS.alpha) * (1.02**-0.15 - 31.46**-0.15) / 0.15
    assert forecast.sum() > 1.3 * direct


@pytest.mark.parametrize("days", [1, 7])
def test_a_forecast_of_days_is_the_mean_of_cascades_from_that_instant(fitted, days):
    rng, runs, shock, start = np.random.default_rng(4), 6000, [40.2, 21.05, 38.05, 6.5], 40.25
    sources = etas_basis(3.5).tent_matrix(simulation.magnitudes(rng, 400_000)).mean(axis=0)
    quiet = [1e-9] * len(fitted[1].background)
    etas = replace(fitted[1], forecast_laws=LAWS, forecast_background=quiet, sources=list(sources))
    mapped = as_mapped(as_events([shock, [start, 21.05, 38.05, 7]]), BOX, 2)
    born = descendants(rng, np.tile(shock, (runs, 1)), start, start + days)
    simulated = as_mapped(as_events(born), BOX, 2).counts.sum() / runs
    assert etas.forecast_days(mapped, np.array([start]), days).sum() == pytest.approx(
        simulated, 0.04
    )


@pytest.mark.parametrize("days", [1, 30, 365])
def test_the_true_laws_forecast_the_mean_of_catalogs_with_a_background(fitted, days):
    rng, runs, per_month = np.random.default_rng(5), 100_000 // (days + 4), 8
    sources = etas_basis(3.5).tent_matrix(simulation.magnitudes(rng, 400_000)).mean(axis=0)
    uniform = [per_month] + [0] * (len(fitted[1].background) - 1)
    etas = replace(fitted[1], laws=LAWS, background=uniform, sources=list(sources)).untuned()
    nothing_yet = as_mapped(as_events([[400, 21, 38, 4]]), BOX, 14)
    forecast = etas.forecast_days(nothing_yet, np.array([0.0]), days)[0]

    first = simulation.background(rng, BOX, days / 30.4375, runs * per_month)
    catalogs = as_events(np.r_[first, descendants(rng, first, 0, days)])
    simulated = as_mapped(catalogs, BOX, 14).counts.sum(axis=0) / runs
    assert forecast.sum() == pytest.approx(simulated.sum(), rel=0.04)
    assert forecast.sum() > 1.2 * per_month * days / 30.4375
    # Aftershocks leave over the edge, and none come in, so the rim gets fewer than the middle.
    rim = np.pad(np.zeros((18, 18), bool), 1, constant_values=True).ravel()
    assert forecast[rim].sum() == pytest.approx(simulated[rim].sum(), rel=0.06)


def test_the_fit_reports_the_simulations_branching_ratio_and_no_trouble(fitted):
    mapped, etas = fitted
    sizes = np.exp(LAWS.alpha * (simulation.magnitudes(np.random.default_rng(0), 10**6) - 4))
    early, late = (np.array([0, mapped.month_edges[-1]]) + LAWS.c_days) ** (1 - LAWS.p)
    about = etas.untuned().describe(mapped)
    true_ratio = LAWS.productivity * sizes.mean() * (early - late) / (LAWS.p - 1)
    assert about["branching_ratio"] == pytest.approx(true_ratio, rel=0.1)
    assert about["warnings"] == []


def test_a_runaway_cascade_is_held_back_and_reported(fitted):
    mapped, etas = fitted
    runaway = replace(etas, forecast_laws=replace(LAWS, productivity=0.5, c_days=1e-3, p=1.5))
    assert np.isfinite(runaway.forecast_from(mapped, mapped.months - 1)).all()
    assert "runs away" in runaway.describe(mapped)["warnings"][-1]


def test_background_events_bring_their_own_aftershocks():
    rng, basis = np.random.default_rng(3), etas_basis(3.5)
    first = simulation.background(rng, BOX, 1, 200_000)
    _, spread = LAWS.cascade_tables(basis, basis.tent_matrix(first[:, 3]).mean(axis=0))
    born = descendants(rng, first, 0, 30.4375)
    assert spread.sum() == pytest.approx(1 + len(born) / len(first), rel=0.02)
