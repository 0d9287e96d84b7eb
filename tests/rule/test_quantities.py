"""Each quantity of an energy that is one Gaussian, against closed forms and finite differences."""

import numpy as np
import pytest

from gprl.core.geodesy import geocentric
from gprl.core.grid import Box, Grid
from gprl.rule.energy_field import Field
from gprl.rule.quantities import QUANTITIES
from gprl.rule.settings import RuleShape

GRID = Grid(Box(20, 20.6, 50, 50.4, 0, 30), (0.02, 0.02, 1))
CENTRE, WIDTH_KM, GROWTH = geocentric(20.28, 50.22, 14), 12, 0.3


def gaussian(positions):
    offset = positions - CENTRE
    value = np.exp(-(offset**2).sum(axis=-1) / (2 * WIDTH_KM**2))
    return value, -offset.T * value / WIDTH_KM**2


VALUE, GRADIENT = gaussian(GRID.positions)
ENERGY = Field(VALUE, GROWTH * VALUE, GRADIENT, GROWTH * GRADIENT)


def computed(name, **shape):
    return QUANTITIES[name].compute(ENERGY, GRID, RuleShape(**shape))


def inner(values):
    return values.reshape(GRID.shape)[1:-1, 1:-1, 1:-1]


@pytest.mark.parametrize(
    ("axis", "unit"),
    [("longitude", [180 / np.pi, 0, 0]), ("latitude", [0, 180 / np.pi, 0]), ("height", [0, 0, -1])],
)
def test_gradients_and_their_rates_equal_finite_differences(axis, unit):
    step, centres = 1e-6 * np.c_[unit], np.array(GRID.centres)
    ahead, behind = (gaussian(geocentric(*(centres + way * step)))[0] for way in (1, -1))
    expected = (ahead - behind) / 2e-6
    close = {"atol": 1e-5 * np.abs(expected).max()}
    np.testing.assert_allclose(computed(f"gradient_{axis}"), expected, **close)
    np.testing.assert_allclose(computed(f"gradient_{axis}_rate"), GROWTH * expected, **close)


def test_the_laplacian_equals_that_of_a_gaussian():
    r2 = ((GRID.positions - CENTRE) ** 2).sum(axis=1)
    expected = (r2 / WIDTH_KM**4 - 3 / WIDTH_KM**2) * VALUE
    np.testing.assert_allclose(
        inner(computed("laplacian")), inner(expected), atol=0.03 / WIDTH_KM**2
    )


@pytest.mark.parametrize(("name", "pick"), [("gradient_maximum", max), ("gradient_minimum", min)])
def test_local_extremes_equal_a_search_of_the_neighbours(name, pick):
    length = np.linalg.norm(GRID.positions - CENTRE, axis=1) * VALUE / WIDTH_KM**2
    places, found = np.indices(GRID.shape).reshape(3, -1).T, computed(name)
    for cell in [0, GRID.size - 1, *np.random.default_rng(0).integers(GRID.size, size=60)]:
        touching = np.abs(places - places[cell]).sum(axis=1) <= 1
        assert found[cell] == pytest.approx(pick(length[touching]))


def test_the_papers_vorticity_is_a_mixed_derivative_that_the_units_fail_to_cancel():
    """D_phi per degree is pi / 180 of that per radian, so (pi / 180 - 1) d2P / dphi dh is left."""
    centres, mixed = np.array(GRID.centres), 0
    for north in (1, -1):
        for up in (1, -1):
            moved = centres + np.c_[[0, north * np.degrees(1e-6), -up * 1e-2]]
            mixed += north * up * GROWTH * gaussian(geocentric(*moved))[0] / 4e-8
    close = {"atol": 0.02 * np.abs(mixed).max()}
    np.testing.assert_allclose(
        inner(computed("vorticity")), inner(mixed) * (np.pi / 180 - 1), **close
    )
    np.testing.assert_allclose(inner(computed("vorticity", vorticity="consistent")), 0, **close)
