import numpy as np
import pytest
from forecasting.simulation import as_events, as_mapped, simulate

from gprl.forecasting.smoothing import one_per_cell_and_month, smoothed_maps

BOX = [10, 12, -1, 1]
ROWS = np.array([[5, 10.52, -0.48, 4], [50, 10.63, -0.41, 4], [90, 11.4, 0.3, 5], [99, 11, 0.6, 4]])


@pytest.mark.parametrize("neighbours", [1, 2])
def test_a_map_is_the_sum_of_power_laws_as_wide_as_the_neighbours_are_far(neighbours):
    weights, places = np.array([1, 0.5, 2, 1]), 111.2 * ROWS[:, 1:3]
    widths = np.sort(np.linalg.norm(places[:, None] - places, axis=-1))[:, neighbours]
    east, north = np.meshgrid(*(111.2 * (low + (np.arange(400) + 0.5) / 200) for low in (10, -1)))
    density = sum(
        weight * d / ((east - x) ** 2 + (north - y) ** 2 + d**2) ** 1.5
        for weight, d, (x, y) in zip(weights, widths, places, strict=True)
    )
    expected = density.reshape(20, 20, 20, 20).sum(axis=(1, 3)).ravel() / density.sum()
    maps = smoothed_maps(as_mapped(as_events(ROWS), BOX, 24), weights, [neighbours])[..., 0]
    np.testing.assert_allclose(maps[1], expected, rtol=0.1)
    assert np.abs(maps[1] - expected).sum() < 0.025


def test_a_year_is_mapped_from_earlier_years_alone():
    later = np.r_[ROWS, [[366.0, 11.9, 0.9, 7]]]
    before, after = (
        smoothed_maps(as_mapped(as_events(rows), BOX, 36), np.ones(len(rows)), [1])[..., 0]
        for rows in (ROWS, later)
    )
    np.testing.assert_allclose(before[0], 1 / 400, rtol=1e-3)
    np.testing.assert_array_equal(before[1], after[1])
    assert after[2, -1] > 2 * before[2, -1]


def test_maps_kept_up_from_year_to_year_equal_one_made_at_once():
    mapped = as_mapped(simulate(0, BOX, 60, 2), BOX, 60)
    kept_up, at_once = (smoothed_maps(mapped, mapped.mag, [1, 4], first) for first in (0, 4))
    np.testing.assert_allclose(kept_up[4], at_once[0], rtol=1e-4)


def test_a_burst_in_one_cell_and_month_counts_once():
    rows = [[1, 10.51, 0.01, 4], [2, 10.59, 0.09, 6], [3, 10.61, 0.01, 4], [40, 10.51, 0.01, 4]]
    assert one_per_cell_and_month(as_mapped(as_events(rows), BOX, 2)).day.tolist() == [1, 3, 40]
