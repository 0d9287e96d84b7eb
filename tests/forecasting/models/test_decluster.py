from dataclasses import replace

import numpy as np
import pytest
from forecasting import simulation
from forecasting.simulation import LAWS, as_events, as_mapped

from gprl.forecasting.models.etas.background import declustered_maps, plain_maps
from gprl.forecasting.models.etas.decluster import background_chances, triggered_rates
from gprl.forecasting.models.etas.fit import fit_etas

BOX = [20, 22, -1, 1]


def test_triggered_rates_equal_the_laws_summed_over_earlier_events():
    """Events sit at cell centres 30 km or more apart, where a cell's mean rate is its centre's."""
    rows = np.array(
        [[3, 20.55, 0.05, 6], [9, 20.85, 0.05, 4], [40, 20.55, 0.45, 5], [44, 21.05, -0.35, 3.6]]
    )
    expected = np.zeros(len(rows))
    for n, (day, *place, _) in enumerate(rows):
        for then, *source, magnitude in rows[:n]:
            r2 = (111.2**2 * np.subtract(place, source) ** 2).sum()
            d2 = (LAWS.width_km * np.exp(LAWS.gamma * (magnitude - 4))) ** 2
            share = 11.12**2 * LAWS.q / (np.pi * d2) * (1 + r2 / d2) ** -(1 + LAWS.q)
            born = LAWS.productivity * np.exp(LAWS.alpha * (magnitude - 4))
            expected[n] += born * (day - then + LAWS.c_days) ** -LAWS.p * share
    found = triggered_rates(as_mapped(as_events(rows), BOX, 2), LAWS)
    np.testing.assert_allclose(found, expected, rtol=0.1)


def test_the_chances_tell_simulated_background_events_from_their_aftershocks():
    rng, months, per_month = np.random.default_rng(0), 120, 8
    first = simulation.background(rng, BOX, months, per_month)
    rows = np.r_[first, simulation.descendants(rng, first, 0, months * 30.4375)]
    mapped = as_mapped(as_events(rows), BOX, months)
    chances = background_chances(mapped, LAWS, np.full((10, 400), per_month / 400))
    chances, magnitudes = chances[mapped.cell >= 0], mapped.mag[mapped.cell >= 0]
    is_background = np.isin(magnitudes, first[:, 3])
    assert 0.2 < is_background.mean() < 0.8
    for low, high in ((0, 0.2), (0.2, 0.7), (0.7, 1)):
        chosen = (chances > low) & (chances <= high)
        assert is_background[chosen].mean() == pytest.approx(chances[chosen].mean(), abs=0.08)


def test_a_declustered_map_counts_each_event_by_its_chance():
    """In the west an event repeats after two days, and far to the east one after two years.

    Every event has a neighbour as near, so all are smoothed alike, and each half of the map holds
    the chances of its own pair. The laws give those chances by hand.
    """
    laws, per_cell_and_day = replace(LAWS, width_km=20), 4 / 400 / 30.4375
    rows = [[2, 21.45, 0.05, 4], [30, 20.55, 0.05, 4], [32, 20.55, 0.05, 4], [700, 21.45, 0.05, 4]]
    in_own_cell = 11.12**2 / (np.pi * 20**2)
    triggered = laws.productivity * in_own_cell * (np.array([2, 698]) + laws.c_days) ** -laws.p
    west, east = 1 + per_cell_and_day / (per_cell_and_day + triggered)

    mapped = as_mapped(as_events(rows), BOX, 36)
    maps = declustered_maps(mapped, laws, [4, 0, 0])[2]
    in_west = maps[mapped.grid.centres[0] < 21].sum(axis=0)
    assert in_west[:3] == pytest.approx(0.5, abs=0.005)  # the maps that are not declustered
    assert in_west[3] == pytest.approx(west / (west + east), abs=0.01)


def test_the_fitted_background_discounts_an_old_sequence_of_aftershocks():
    """All background events lie in the west. The east has only an M7.5 and what it triggers."""
    rng, months = np.random.default_rng(0), 60
    in_west = simulation.background(rng, [20.2, 20.8, -0.8, 0.8], months, 2)
    first = np.r_[in_west, [[5, 21.6, 0, 7.5]]]
    rows = np.r_[first, simulation.descendants(rng, first, 0, months * 30.4375)]
    mapped = as_mapped(as_events(rows), BOX, months)
    etas = fit_etas(mapped).untuned()
    without_triggering = replace(etas, forecast_laws=replace(etas.laws, productivity=1e-9))
    background = without_triggering.forecast_from(mapped, months - 1)[0]
    in_east = mapped.grid.centres[0] > 21.2
    in_plain_map = plain_maps(mapped)[-1, in_east, 1].sum()
    assert background[in_east].sum() / background.sum() < 0.6 * in_plain_map
    assert background.sum() == pytest.approx(2, rel=0.15)
    assert sum(etas.background[:3]) < 0.05 * sum(etas.background)  # the maps not declustered
