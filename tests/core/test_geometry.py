from decimal import Decimal

import numpy as np
import pyproj
import pytest

from gprl.core import sphere
from gprl.core.errors import InputError
from gprl.core.geodesy import geocentric, jacobian
from gprl.core.grid import Box, Grid
from gprl.core.months import epoch_of, month_label, month_name, parse_epoch

POINTS = np.random.default_rng(0).uniform([-180, -89, -10], [180, 89, 700], (500, 3)).T


def test_coordinates_agree_with_pyproj():
    longitude, latitude, depth = POINTS
    transformer = pyproj.Transformer.from_crs("EPSG:4979", "EPSG:4978", always_xy=True)
    expected = np.transpose(transformer.transform(longitude, latitude, -1000 * depth)) / 1000
    # The paper rounds the polar radius to 0.1 m.
    np.testing.assert_allclose(geocentric(*POINTS), expected, rtol=0, atol=1e-4)


@pytest.mark.parametrize(("axis", "unit"), [(0, np.degrees(1)), (1, np.degrees(1)), (2, -1)])
def test_jacobian_agrees_with_finite_differences(axis, unit):
    step = 1e-5 * unit * np.eye(3)[axis][:, None]
    expected = (geocentric(*(POINTS + step)) - geocentric(*(POINTS - step))) / 2e-5
    np.testing.assert_allclose(jacobian(*POINTS)[axis].T, expected, rtol=0, atol=1e-5)


def test_an_event_on_any_edge_belongs_to_the_cell_above_it():
    grid = Grid(Box.parse([-120, -115, 30, 40, -10, 30]))
    steps = np.arange(400)
    longitude = [float(-120 + Decimal(int(n % 50)) / 10) for n in steps]
    latitude = [float(30 + Decimal(int(n % 100)) / 10) for n in steps]
    cells = grid.locate(longitude, latitude, -10 + 5 * (steps % 8))
    np.testing.assert_array_equal(cells, steps % 50 + 50 * (steps % 100) + 5000 * (steps % 8))
    assert grid.locate([-115, -117, -117], [35, 40, 35], [0, 0, 30]).tolist() == [-1, -1, -1]


def test_every_centre_lies_in_its_own_cell_across_the_date_line():
    grid = Grid(Box.parse([178, -177, -20, -18, 0, 20]))
    assert (
        grid.box
        == Box.parse([178, 183, -20, -18, 0, 20])
        == Box.parse([-182, -177, -20, -18, 0, 20])
    )
    longitude, latitude, depth = grid.centres
    wrapped = (longitude + 180) % 360 - 180
    np.testing.assert_array_equal(grid.locate(wrapped, latitude, depth), np.arange(grid.size))


@pytest.mark.parametrize(
    ("edges", "words"),
    [
        ([-115, -120, 30, 40, 0, 10], "west must be less than east"),
        ([10, -10, 30, 40, 0, 10], "west must be less than east"),
        ([-120, -115, 40, 30, 0, 10], "south must be less than north"),
        ([-120, -115, 30, 40, 10, 0], "depth is positive down"),
        ([30, 40, -120, -115, 0, 10], "off the globe"),
        ([-120, -115.05, 30, 40, 0, 10], "longitude step 0.1 does not divide"),
        ([-120, -115, 30, 40, 0, 12], "depth step 5 does not divide"),
    ],
)
def test_bad_boxes_are_named(edges, words):
    with pytest.raises(InputError, match=words):
        Grid(Box.parse(edges))


def test_epochs_are_numbered_as_in_table_s1():
    assert [parse_epoch(m) for m in ("1980-01", "1992-04", "2019-10", 10474)] == [
        10000,
        10147,
        10477,
        10474,
    ]
    assert (month_label(10363), month_name(10363)) == ("2010-04", "April 2010")
    edge = np.array(["2019-06-30T23:59:59.999999", "2019-07-01", "1969-12-31"], "datetime64[us]")
    assert epoch_of(edge).tolist() == [10473, 10474, 9879]


@pytest.mark.parametrize("text", ["2019", "2019-13", "July", "2019-07-01"])
def test_what_is_not_a_month_is_refused(text):
    with pytest.raises(InputError, match="2019-07, or as the epoch"):
        parse_epoch(text)


def test_a_wrapped_longitude_is_the_angle_of_its_unit_vector():
    longitude = np.random.default_rng(0).uniform(-900, 900, 200)
    angle = np.angle(np.exp(1j * np.radians(longitude)), deg=True)
    np.testing.assert_allclose(sphere.wrapped(longitude), angle, atol=1e-9)
