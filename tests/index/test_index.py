from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm
from synthetic import catalog_of, clustered_catalog

from gprl.catalog.model import event_epochs
from gprl.core.errors import InputError
from gprl.core.geodesy import geocentric
from gprl.core.grid import Box
from gprl.index.compute import compute_index, spatial_index
from gprl.index.model import read_index, write_index
from gprl.index.settings import IndexSettings

EDGES, TARGET = [20, 22, 40, 41.5, 0, 15], 10040
BOX = Box.parse(EDGES)
SETTINGS = IndexSettings((7, 30, 80), (1, 9), (0.25, 0.25, 5), 40, "none")


@pytest.fixture(scope="module")
def catalog():
    return clustered_catalog(EDGES, 10000, 10045, count=2500)


def brute_force(catalog, points, km, months, now):
    """Eqs. 1 and 2 with no shortcut, from SciPy's normal density."""
    events = catalog.events.assign(age=now - event_epochs(catalog.events))
    events = events.query(
        "age >= 0 and 20 <= longitude < 22 and 40 <= latitude < 41.5 and 0 <= depth < 15"
    )
    offsets = points[:, None] - geocentric(events.longitude, events.latitude, events.depth)
    return norm.pdf(offsets, scale=km).prod(axis=-1) @ (
        events.mag / 10 * norm.pdf(events.age, scale=months)
    )


def index_of(catalog, settings=SETTINGS):
    return compute_index(catalog, settings.frame(BOX, TARGET), settings)


def test_value_rate_and_gradients_agree_with_brute_force(catalog):
    index = index_of(catalog)
    cells = np.arange(0, index.frame.grid.size, 5)
    points = index.frame.grid.positions[cells]
    for fields, (km, months) in zip(index.fields[..., cells], SETTINGS.pairs, strict=True):

        def value_and_rate(at, km=km, months=months):
            now, before = (brute_force(catalog, at, km, months, TARGET - n) for n in (1, 2))
            return np.array([now, now - before])

        expected = value_and_rate(points)
        size = np.abs(expected).sum(axis=0)
        np.testing.assert_allclose(fields[0], expected[0], rtol=1e-8)
        np.testing.assert_allclose(fields[4] / size, expected[1] / size, atol=1e-8)
        for axis, step in enumerate(1e-4 * np.eye(3), start=1):
            slope = (value_and_rate(points + step) - value_and_rate(points - step)) / 2e-4
            np.testing.assert_allclose(fields[[axis, 4 + axis]] / size, slope / size, atol=1e-6)


def test_one_old_distant_event_is_not_cut_off():
    catalog = catalog_of([TARGET - 31], [20.01], [40.01], [1], [5], 10000, TARGET)
    index = index_of(catalog, replace(SETTINGS, spatial_km=(10,), temporal_epochs=(3,)))
    density = multivariate_normal(geocentric(20.01, 40.01, 1), 100).pdf(index.frame.grid.positions)
    assert index.value.min() < 1e-120
    np.testing.assert_allclose(index.value[0], 0.5 * density * norm.pdf(30, scale=3), rtol=1e-9)


def test_derivatives_are_zero_where_the_index_underflows():
    catalog = catalog_of([TARGET - 2], [20.01], [40.01], [1], [5], 10000, TARGET)
    index = index_of(catalog, replace(SETTINGS, spatial_km=(3,), temporal_epochs=(3,)))
    gone = index.value[0] == 0
    assert gone.any()
    assert not gone.all()
    assert not index.fields[..., gone].any()
    assert np.isfinite(index.relative).all()


def test_upper_bound_normalisation(catalog):
    bounded = index_of(catalog, replace(SETTINGS, normalisation="upper_bound"))
    bound = [
        60 * norm.pdf(0, scale=months) * 200 * norm.pdf(0, scale=km) ** 3
        for km, months in SETTINGS.pairs
    ]
    np.testing.assert_allclose(bounded.value, index_of(catalog).value / np.c_[bound], rtol=1e-12)


def test_min_max_normalisation_scales_each_epoch_by_its_own_range(catalog):
    def scaled(x):
        return (x - x.min(axis=1, keepdims=True)) / np.ptp(x, axis=1, keepdims=True)

    raw, index = index_of(catalog), index_of(catalog, replace(SETTINGS, normalisation="min_max"))
    np.testing.assert_allclose(index.value, scaled(raw.value), atol=1e-12)
    rate = scaled(raw.value) - scaled(raw.value - raw.fields[:, 4])
    np.testing.assert_allclose(index.fields[:, 4], rate * (index.value > 0), atol=1e-9)


def test_spatial_index_of_one_event_is_its_gaussian():
    events, grid = (
        catalog_of([10000], [21], [41], [5], [4], 10000, 10000).events,
        SETTINGS.frame(BOX, 0).grid,
    )
    density = multivariate_normal(geocentric(21, 41, 5), 25**2).pdf(grid.positions)
    np.testing.assert_allclose(spatial_index(events, grid, 25), 0.4 * density, rtol=1e-10)
    assert not spatial_index(events[:0], grid, 25).any()


def test_one_layer_equals_that_layer_of_the_box(catalog):
    layer = compute_index(catalog, SETTINGS.frame(BOX, TARGET), SETTINGS, depth=7.5)
    np.testing.assert_allclose(
        layer.value, index_of(catalog).value.reshape(6, 3, -1)[:, 1], rtol=1e-8
    )


def test_the_index_is_the_same_when_moved_across_the_date_line(catalog):
    events = catalog.events
    moved = catalog_of(
        event_epochs(events),
        events.longitude + 159,
        events.latitude,
        events.depth,
        events.mag,
        10000,
        10045,
    )
    index = compute_index(
        moved, SETTINGS.frame(Box.parse([179, -179, *EDGES[2:]]), TARGET), SETTINGS
    )
    np.testing.assert_allclose(index.value, index_of(catalog).value, rtol=1e-7)


def test_the_file_gives_the_index_back(catalog, tmp_path):
    index = index_of(catalog)
    write_index(tmp_path / "index.parquet", index)
    stored = read_index(tmp_path / "index.parquet")
    np.testing.assert_array_equal(stored.fields, index.fields)
    assert (stored.frame, stored.settings, stored.catalog) == (index.frame, SETTINGS, catalog.info)


def test_an_empty_box_and_a_huge_grid_are_refused(catalog):
    with pytest.raises(InputError, match="has no earthquake in the history"):
        compute_index(catalog, SETTINGS.frame(Box(0, 1, 0, 1, 0, 5), TARGET), SETTINGS)
    with pytest.raises(InputError, match=r"90,000,000,000 cells needs about [\d,.]+ GB"):
        index_of(catalog, replace(SETTINGS, step=(1e-5, 1e-5, 5)))
