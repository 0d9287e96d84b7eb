"""Zones, targets and the rivals' maps, against closed forms and brute force."""

import numpy as np
import pandas as pd
import pytest
from brute_force import KERNEL, gaussian, haversine_km
from scipy.stats import qmc
from synthetic import catalog_of, clustered_catalog

from gprl.catalog.model import event_epochs
from gprl.core.grid import Box
from gprl.core.sphere import Places, unit_vectors
from gprl.judging.past_maps import PastMaps
from gprl.judging.rivals import RIVALS
from gprl.judging.targets import are_followers, find_targets, sequences_of
from gprl.judging.zones import km_to_nearest, nearest_on_map, zone_round


def test_one_alarms_zone_is_a_spherical_cap():
    box = Box.parse([10, 20, 55, 65, 0, 10])
    cap = 2 * np.pi * (1 - np.cos(200 / 6371))
    whole = np.radians(10) * (np.sin(np.radians(65)) - np.sin(np.radians(55)))
    share = zone_round(box, Places(np.array([15.0]), np.array([60.0])), 200).area_share
    assert share == pytest.approx(cap / whole, rel=0.01)


@pytest.mark.parametrize(
    "edges", [[-120, -115, 30, 36], [176, 184, -24, -17], [-10, 10, 70, 78]], ids=str
)
@pytest.mark.parametrize("count", [3, 40, 400])
def test_overlapping_zones_and_those_past_the_edge_equal_a_count_of_points(edges, count):
    west, east, south, north = edges
    random = np.random.default_rng(count)
    longitude = (random.uniform(west - 1, east + 1, count).round(1) + 180) % 360 - 180
    alarms = Places(longitude, random.uniform(south - 0.3, north + 0.3, count).round(1))
    x, y = qmc.Sobol(2, rng=0).random(2**14).T
    low, high = np.sin(np.radians([south, north]))
    points = Places(west + x * (east - west), np.degrees(np.arcsin(low + y * (high - low))))
    km = haversine_km(points.longitude[:, None], points.latitude[:, None], *alarms).min(axis=1)
    share = zone_round(Box.parse([*edges, 0, 10]), alarms, 50).area_share
    assert share == pytest.approx((km <= 50).mean(), rel=0.015, abs=0.001)
    assert km_to_nearest(unit_vectors(points), unit_vectors(alarms)) == pytest.approx(km)


def test_only_the_largest_of_a_months_neighbours_is_a_target():
    rows = [
        (10001, 0.0, 0.0, 5, 6.0),  # 89 km from the next, which is larger
        (10001, 0.8, 0.0, 5, 7.0),
        (10001, 1.8, 0.0, 5, 5.5),  # 111 km from it
        (10002, 0.8, 0.0, 5, 5.1),  # another month
        (10002, 3.0, 0.0, 5, 5.0),  # not above the threshold
        (10002, 4.0, 0.0, 50, 8.0),  # below the box
    ]
    events = catalog_of(*zip(*rows, strict=True), 10000, 10003).events
    targets = find_targets(events, Box.parse([-1, 5, -1, 1, 0, 20]), range(10000, 10004), 5)
    assert sorted(targets["mag"]) == [5.1, 5.5, 7.0]


@pytest.mark.parametrize(
    ("top", "depths"), [(0, [-2, 0, 5, 20]), (-1, [-2, 0, 5, 20]), (5, [5, 20])]
)
def test_targets_may_lie_on_the_floor_and_above_a_box_that_starts_at_the_surface(top, depths):
    rows = [(10000 + n, 0, 0, depth, 6) for n, depth in enumerate([-2, 0, 5, 20, 20.01])]
    events = catalog_of(*zip(*rows, strict=True), 10000, 10005).events
    targets = find_targets(events, Box.parse([-1, 5, -1, 1, top, 20]), range(10000, 10006), 5)
    assert targets["depth"].tolist() == depths


def test_a_sequence_is_all_within_100_km_and_12_months_of_its_largest():
    rows = [
        (10000, 0.0, 0, 5, 5),  # 13 months before the largest
        (10002, 0.8, 0, 5, 5),
        (10013, 0.0, 0, 5, 7),
        (10014, 1.0, 0, 5, 6),  # 111 km from it, though near the second
        (10024, 0.0, 0, 5, 5),
    ]
    events = catalog_of(*zip(*rows, strict=True), 10000, 10030).events
    assert sequences_of(events).tolist() == [0, 2, 2, 3, 2]


@pytest.mark.parametrize(
    ("rival", "weight"), [("long_term", lambda age: 1), ("recent", lambda age: 1 / (age - 0.5))]
)
def test_a_rival_ranks_cells_as_a_sum_over_earlier_active_cells_does(rival, weight):
    edges = [10, 13, 40, 42, 0, 20]
    box, events = Box.parse(edges), clustered_catalog(edges, 10000, 10040, 500, 1, 3).events
    targets = find_targets(events, box, range(10030, 10041), 3.5)
    inside = events[events["longitude"].between(10, 13) & events["latitude"].between(40, 42)]
    inside = inside[inside["depth"].between(0, 20)]
    cells = np.floor(10 * (inside[["longitude", "latitude"]].to_numpy() - [10, 40]))
    active = {(epoch, *cell) for epoch, cell in zip(event_epochs(inside), cells, strict=True)}
    x, y = np.meshgrid(np.arange(30), np.arange(20))
    area = np.cos(np.radians(40.05 + y / 10))
    expected = []
    for target in targets.itertuples():
        density = sum(
            weight(target.epoch - epoch)
            * share
            * gaussian(x[:1] - u, width)
            * gaussian(y[:, :1] - v, width)
            for epoch, u, v in active
            if epoch < target.epoch
            for width, share in KERNEL.items()
        )
        density /= area
        own = density[int(10 * (target.latitude - 40)), int(10 * (target.longitude - 10))]
        expected.append(area[density > own].sum() / area.sum())
    assert len(expected) > 10
    maps = PastMaps(events, box, range(10000, 10500))
    found = maps.rank(targets, targets["epoch"].to_numpy(), RIVALS[rival].weight)["area"].above
    assert found == pytest.approx(expected, abs=0.004)


@pytest.mark.parametrize(
    ("epoch", "degrees_east", "depth", "mag", "follows"),
    [
        (10020, 0.3, 500, 6.0, True),  # deep, and across the date line
        (10020, 0.0, 5, 5.9, False),  # too small
        (10020, 0.47, 5, 6.0, True),  # an M6 reaches 53 km
        (10020, 0.49, 5, 6.0, False),
        (10020, 1.1, 5, 9.0, True),  # and an M9 125 km
        (10011, 0.0, 5, 7.0, False),  # 13 months before
        (10012, 0.0, 5, 7.0, True),
        (10024, 0.0, 5, 7.0, False),  # in the same month
    ],
)
def test_a_follower_is_in_reach_of_a_sizeable_earthquake_of_the_year_before_its_month(
    epoch, degrees_east, depth, mag, follows
):
    earlier = catalog_of([epoch], [179.9 + degrees_east], [0], [depth], [mag], 10000, 10030).events
    target = pd.DataFrame({"time": pd.to_datetime(["1982-01-20"], utc=True), "epoch": 10024})
    target = target.assign(longitude=179.9, latitude=0)
    assert are_followers(target, earlier, 6.8, np.array([10024.0])).item() == follows


@pytest.mark.parametrize("edges", [[176, 184, -24, -17], [-10, 10, 60, 78]], ids=str)
def test_the_nearest_point_of_a_box_is_the_nearest_of_a_fine_grid(edges):
    random, box = np.random.default_rng(0), Box.parse([*edges, 0, 10])
    longitude = (random.uniform(edges[0] - 30, edges[1] + 30, 30) + 180) % 360 - 180
    places = Places(longitude, random.uniform(edges[2] - 10, edges[3] + 10, 30))
    x, y = np.meshgrid(np.linspace(*edges[:2], 300), np.linspace(*edges[2:], 300))
    expected = haversine_km(x.reshape(-1, 1), y.reshape(-1, 1), *places).min(axis=0)
    assert haversine_km(*nearest_on_map(box, places), *places) == pytest.approx(expected, abs=5)
