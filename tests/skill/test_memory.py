import numpy as np
import pytest
from scipy.stats import norm
from skill.simulation import as_events, as_record, simulate

from gprl.grid import Box
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.skill.etas_laws import MEMORIES_DAYS, Laws, etas_basis
from gprl.skill.kernels import share_in_region
from gprl.skill.memory import Basis, Memory
from gprl.skill.rate_indexes import crowding
from gprl.skill.rolling_index import rolling_indexes

BOX = [10, 11.5, 44, 45]


def test_memory_equals_a_sum_over_events():
    record = as_record(simulate(0, [9.5, 12, 43.5, 45.5], 8, 10), BOX, 8)
    basis = Basis(np.array([1.5, 4, 25]), np.array([3.5, 5, 8]), np.array([3.0, 200]))
    table = np.random.default_rng(0).random(basis.shape)
    longitude, latitude, _ = record.grid.centres
    memory = Memory(record, basis)
    for month in memory:
        past, expected = record.before(month), np.zeros(record.grid.size)
        east = (longitude[:, None] - (9 + past.column / 10)) * 111.2
        east *= np.cos(np.radians(43 + past.row / 10))
        north = (latitude[:, None] - (43 + past.row / 10)) * 111.2
        half = 5.56 * np.cos(np.radians(43 + past.row / 10))
        for km, by_range in zip(basis.ranges_km, table, strict=True):
            share = norm.cdf(east + half, 0, km) - norm.cdf(east - half, 0, km)
            share *= norm.cdf(north + 5.56, 0, km) - norm.cdf(north - 5.56, 0, km)
            for days, by_magnitude in zip(basis.memories_days, by_range.T, strict=True):
                fading = np.exp((past.day - record.month_edges[month]) / days)
                expected += share @ (fading * np.interp(past.mag, basis.magnitudes, by_magnitude))
        field = memory.field(table[None])[:, 0]
        np.testing.assert_allclose(field, expected, rtol=0.04, atol=2e-4)
        cells = np.array([0, 17, 149])
        np.testing.assert_allclose((memory.at(cells) * table).sum((1, 2, 3)), field[cells], 1e-4)


@pytest.mark.parametrize("magnitude", [3.7, 6.8])
def test_etas_kernel_equals_its_power_laws_integrated_over_cells(magnitude):
    laws, basis = Laws(width_km=2), etas_basis(3.5)
    record = as_record(as_events([[20.0, 10.68, 44.53, magnitude]]), BOX, 2)
    memory = Memory(record, basis)
    field = [memory.field(laws.intensity_table(basis)[None]) for _ in memory][1]

    east, north = np.meshgrid(10 + (np.arange(600) + 0.5) / 400, 44 + (np.arange(400) + 0.5) / 400)
    squeeze = np.cos(np.radians(north))
    r2 = 111.2**2 * (((east - 10.68) * squeeze) ** 2 + (north - 44.53) ** 2)
    d2 = (laws.width_km * np.exp(laws.gamma * (magnitude - 4))) ** 2
    mass = laws.q / (np.pi * d2) * (1 + r2 / d2) ** -(1 + laws.q) * squeeze * (111.2 / 400) ** 2
    rate = laws.productivity * np.exp(laws.alpha * (magnitude - 4)) * (11 + laws.c_days) ** -laws.p
    expected = rate * mass.reshape(10, 40, 15, 40).sum(axis=(1, 3)).ravel()
    np.testing.assert_allclose(field[:, 0], expected, rtol=0.1)
    assert field.sum() == pytest.approx(expected.sum(), rel=0.02)


@pytest.mark.parametrize("p", [0.9, 1.1, 1.4])
def test_exponentials_add_up_to_the_omori_law(p):
    laws, days = Laws(p=p), np.geomspace(1e-4, 1e4, 50)
    summed = np.exp(-days[:, None] / MEMORIES_DAYS) @ laws.in_time()
    np.testing.assert_allclose(summed, (days + laws.c_days) ** -p, rtol=0.035)


def test_half_of_an_event_on_the_edge_and_a_quarter_on_the_corner_fall_inside():
    record = as_record(as_events([[0, 10, 44.5, 4], [1, 10, 44, 4]]), BOX, 1)
    np.testing.assert_allclose(share_in_region(record, np.array([2.0]))[:, 0], [0.5, 0.25], 1e-4)


def test_crowding_counts_the_cell_that_month_and_its_neighbours_that_year():
    rows = [
        [1, 10.55, 44.55, 4],
        [2, 10.55, 44.55, 4],
        [40, 10.65, 44.55, 4],
        [900, 10.55, 44.55, 4],
    ]
    np.testing.assert_allclose(crowding(as_record(as_events(rows), BOX, 31)) ** 2, [4, 4, 3, 1])


@pytest.mark.parametrize("normalisation", ["upper_bound", "min_max", "none"])
def test_rolling_index_equals_the_index_of_each_frame(bundled, normalisation):
    settings = IndexSettings(history_epochs=14, normalisation=normalisation)
    box = Box.parse([-117, -116, 33.5, 34.7, -5, 15])
    frames = [settings.frame(box, target) for target in range(10145, 10175)]
    for rolled in list(rolling_indexes(bundled, frames, settings))[::7]:
        direct = compute_index(bundled, rolled.frame, settings)
        assert rolled.events_used == direct.events_used
        np.testing.assert_allclose(
            rolled.value,
            direct.value,
            rtol=1e-7,
            atol=1e-9 * direct.value.max() * (normalisation == "min_max"),
        )
        np.testing.assert_allclose(rolled.fields, direct.fields, atol=1e-7 * direct.value.max())
