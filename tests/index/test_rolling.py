import numpy as np
import pytest
from synthetic import catalog_of, clustered_catalog

from gprl.core.grid import Box
from gprl.index.compute import compute_index
from gprl.index.rolling import rolling_indexes
from gprl.index.settings import IndexSettings

EDGES = [20, 23.1, 40, 41.1, 0, 15]  # 1,023 cells, so the last tile is short
BOX = Box.parse(EDGES)


def rolled(catalog, settings, targets):
    frames = [settings.frame(BOX, target) for target in targets]
    return list(rolling_indexes(catalog, frames, settings))


def assert_each_cell_agrees(catalog, indexes):
    """To a share of the cell's own index, however small that is."""
    for index in indexes:
        direct = compute_index(catalog, index.frame, index.settings)
        assert index.events_used == direct.events_used
        slack = 1e-9 * (index.settings.normalisation == "min_max")
        np.testing.assert_allclose(index.value, direct.value, rtol=2e-9, atol=slack)
        size = direct.value + np.abs(direct.fields[:, 4])
        assert (np.abs(index.fields - direct.fields) <= 2e-8 * size[:, None] + slack).all()


@pytest.mark.parametrize(
    "settings",
    [
        IndexSettings(history_epochs=60),
        IndexSettings(history_epochs=14, normalisation="min_max"),
        IndexSettings((30, 7, 80), (4, 1, 2), history_epochs=60, normalisation="none"),
        IndexSettings((15,), (2,), history_epochs=1),
    ],
)
def test_rolling_index_equals_the_index_of_each_frame(settings):
    catalog = clustered_catalog(EDGES, 10000, 10100, count=2000)
    assert_each_cell_agrees(catalog, rolled(catalog, settings, range(10060, 10100))[::6])


def test_a_very_old_event_counts_where_no_newer_one_is_near():
    """One event in the west is followed only by events 250 km to the east, until it is too old."""
    months = np.arange(10000, 10125)
    longitude = np.where(months == 10000, 20.05, 23.05)
    catalog = catalog_of(months, longitude, [40.5] * 125, [5] * 125, [4] * 125, 10000, 10125)
    indexes = rolled(catalog, IndexSettings(), range(10119, 10122))
    assert_each_cell_agrees(catalog, indexes)
    last_with, first_without = (index.value[1, 5 * 31] for index in indexes[:2])
    assert 1e-80 > last_with > 1e20 * first_without > 0


def test_more_months_can_matter_than_were_allowed_for(monkeypatch):
    monkeypatch.setattr(IndexSettings, "kept_epochs", 1)
    catalog = clustered_catalog(EDGES, 10000, 10062)
    settings = IndexSettings(history_epochs=60)
    assert_each_cell_agrees(catalog, rolled(catalog, settings, range(10060, 10062)))


def test_a_month_has_the_same_bits_wherever_the_run_starts():
    catalog, settings = clustered_catalog(EDGES, 10000, 10100), IndexSettings(history_epochs=60)
    early, late = (rolled(catalog, settings, range(first, 10090))[-1] for first in (10010, 10089))
    np.testing.assert_array_equal(early.fields, late.fields)


def test_a_history_without_events_gives_zero():
    catalog = catalog_of([10000], [21], [40.5], [5], [4], 10000, 10010)
    indexes = rolled(catalog, IndexSettings(history_epochs=2), range(10000, 10005))
    assert [index.events_used for index in indexes] == [0, 1, 1, 0, 0]
    assert [index.fields.any() for index in indexes] == [False, True, True, False, False]
