from dataclasses import replace

import numpy as np
import pytest
from forecasting.simulation import as_events, as_mapped, simulate
from scipy.stats import norm

from gprl.forecasting.gaussians import share_in_region, widen
from gprl.forecasting.models.etas.laws import MEMORIES_DAYS, Laws, etas_basis
from gprl.forecasting.running_sums import running_maps, sums_at

BOX = [10, 11.5, 44, 45]


@pytest.mark.parametrize("km", [1.5, 4, 25, 60])
def test_the_running_sums_equal_a_sum_over_events(km):
    mapped = as_mapped(simulate(0, [9.5, 12, 43.5, 45.5], 8, 10), BOX, 8)
    memories, days = np.array([3.0, 200]), np.array([0, 31, 47.3, 200])
    marks = np.c_[mapped.mag > 4, mapped.mag <= 4, np.zeros(len(mapped.mag))] * mapped.mag[:, None]
    longitude, latitude, _ = mapped.grid.centres
    squeeze = np.cos(np.radians(43 + mapped.row / 10))
    east = (longitude[:, None] - (9 + mapped.column / 10)) * 111.2 * squeeze
    north = (latitude[:, None] - (43 + mapped.row / 10)) * 111.2
    share = norm.cdf(east + 5.56 * squeeze, 0, km) - norm.cdf(east - 5.56 * squeeze, 0, km)
    share *= norm.cdf(north + 5.56, 0, km) - norm.cdf(north - 5.56, 0, km)
    ages = (days[:, None] - mapped.day)[..., None]
    fading = np.exp(-np.abs(ages) / memories) * (ages > 0)
    expected = np.einsum("ce,em,det->dcmt", share, marks, fading)

    day, cell = np.nonzero(np.random.default_rng(0).random(expected.shape[:2]) < 0.3)
    at_points = sums_at(mapped, np.array([km]), marks, memories, days[day], cell)[:, 0]
    np.testing.assert_allclose(at_points, expected[day, cell], rtol=2e-3, atol=1e-5)
    sums = running_maps(mapped, km, marks[:, :2], memories, days, np.ones((len(days), 1, 2)))
    maps = widen(sums[:, 0], mapped, km)
    np.testing.assert_allclose(maps, np.einsum("dcmm->dc", expected[:, :, :2]), 0.04, 1e-3)


@pytest.mark.parametrize("magnitude", [3.7, 6.8])
def test_etas_kernel_equals_its_power_laws_integrated_over_cells(magnitude):
    laws, basis = Laws(width_km=2), etas_basis(3.5)
    mapped = as_mapped(as_events([[20.0, 10.68, 44.53, magnitude]]), BOX, 2)
    point = np.full(mapped.grid.size, 31.0), np.arange(mapped.grid.size)
    sums = sums_at(mapped, basis.ranges_km, basis.tent_matrix(mapped.mag), MEMORIES_DAYS, *point)
    field = np.tensordot(sums, laws.intensity_table(basis), 3)

    east, north = np.meshgrid(10 + (np.arange(600) + 0.5) / 400, 44 + (np.arange(400) + 0.5) / 400)
    squeeze = np.cos(np.radians(north))
    r2 = 111.2**2 * (((east - 10.68) * squeeze) ** 2 + (north - 44.53) ** 2)
    d2 = (laws.width_km * np.exp(laws.gamma * (magnitude - 4))) ** 2
    mass = laws.q / (np.pi * d2) * (1 + r2 / d2) ** -(1 + laws.q) * squeeze * (111.2 / 400) ** 2
    rate = laws.productivity * np.exp(laws.alpha * (magnitude - 4)) * (11 + laws.c_days) ** -laws.p
    expected = rate * mass.reshape(10, 40, 15, 40).sum(axis=(1, 3)).ravel()
    np.testing.assert_allclose(field, expected, rtol=0.1)
    assert field.sum() == pytest.approx(expected.sum(), rel=0.02)


@pytest.mark.parametrize("p", [0.9, 1.1, 1.4])
def test_exponentials_add_up_to_the_omori_law(p):
    laws, days = Laws(p=p), np.geomspace(1e-4, 1e4, 50)
    summed = np.exp(-days[:, None] / MEMORIES_DAYS) @ laws.in_time()
    np.testing.assert_allclose(summed, (days + laws.c_days) ** -p, rtol=0.035)


def test_half_of_an_event_on_the_edge_and_a_quarter_on_the_corner_fall_inside():
    mapped = as_mapped(as_events([[0, 10, 44.5, 4], [1, 10, 44, 4]]), BOX, 1)
    np.testing.assert_allclose(share_in_region(mapped, np.array([2.0]))[:, 0], [0.5, 0.25], 1e-4)


def test_half_of_an_event_on_a_regions_own_edge_falls_inside():
    mapped = as_mapped(as_events([[0, 10.7, 44.5, 4]]), BOX, 1)
    western = replace(mapped, in_region=mapped.grid.centres[0] < 10.7)
    assert share_in_region(western, np.array([2.0]))[0, 0] == pytest.approx(0.5, abs=1e-4)
