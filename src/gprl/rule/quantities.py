"""The quantities that a rule can be made of. Each is computed from the released energy.

To add one, write its function and give it a line in QUANTITIES (docs/factors.md).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from gprl.core.geodesy import EQUATORIAL_RADIUS_KM
from gprl.core.grid import Grid
from gprl.rule.energy_field import Field
from gprl.rule.vorticity import (
    COMPONENTS,
    CurlChoice,
    chosen_vorticity,
    curl,
    derivative,
    difference_steps,
)

E_SQUARED = round(math.e * math.e, 10)

# The paper gives no scale for the quantities that it dropped, and per radian they would saturate
# any sigmoid. So they get its e², with lengths counted in its shortest range L.
_LENGTH_KM = 10


@dataclass(frozen=True)
class Quantity:
    """`compute` gives a value for each cell. The rule's spline is applied to sigmoid(scale value).

    `symbol` and `definition` are its words in a printed formula.
    """

    symbol: str
    definition: str
    compute: Callable[[Field, Grid, CurlChoice], np.ndarray]
    scale: float = E_SQUARED


def vorticity_vector(energy: Field, grid: Grid, shape: CurlChoice) -> np.ndarray:
    """Eq. 5, as [axis, cell]."""
    return curl(grid.geodetic_gradient(energy.rate_gradient), grid, shape.vorticity)


def _vorticity(energy: Field, grid: Grid, shape: CurlChoice) -> np.ndarray:
    velocity = grid.geodetic_gradient(energy.rate_gradient)
    return chosen_vorticity(velocity, grid, shape.vorticity, shape.vorticity_type)


def _gradient(axis: int, energy: Field, grid: Grid, shape: CurlChoice) -> np.ndarray:
    return grid.geodetic_gradient(energy.gradient)[axis]


def _gradient_rate(axis: int, energy: Field, grid: Grid, shape: CurlChoice) -> np.ndarray:
    return grid.geodetic_gradient(energy.rate_gradient)[axis]


def _local_extreme(pick: np.ufunc, energy: Field, grid: Grid, shape: CurlChoice) -> np.ndarray:
    """The greatest or least length of the gradient, in a cell and the six that share its faces."""
    length = np.sqrt((energy.gradient**2).sum(axis=0)).reshape(grid.shape)
    padded = np.pad(length, 1, mode="edge")
    shifted = [np.roll(padded, way, axis) for axis in range(3) for way in (-1, 1)]
    return np.asarray(pick.reduce([padded, *shifted]))[1:-1, 1:-1, 1:-1].ravel()


def _laplacian(energy: Field, grid: Grid, shape: CurlChoice) -> np.ndarray:
    """The divergence of the gradient, by differences in km. The Earth's curvature is left out."""
    per_km = grid.geodetic_gradient(energy.gradient) / grid.unit_lengths
    steps = difference_steps(grid, "consistent")
    along = [derivative(per_km[axis], grid, axis, steps[axis]) for axis in range(3)]
    return np.asarray((along / grid.unit_lengths).sum(axis=0))


def _along_each_axis(name: str, symbol: str, of: str, compute: Callable) -> dict[str, Quantity]:
    lengths = (_LENGTH_KM / EQUATORIAL_RADIUS_KM, _LENGTH_KM / EQUATORIAL_RADIUS_KM, _LENGTH_KM)
    return {
        name.format(axis): Quantity(
            f"{symbol}_{axis[:3]}",
            f"d{of}/d({axis}), per {'km' if axis == 'height' else 'radian'}",
            partial(compute, number),
            E_SQUARED * length,
        )
        for number, (axis, length) in enumerate(zip(COMPONENTS, lengths, strict=True))
    }


# The energy alone meets its spline without a sigmoid, and the scales of the power and the
# vorticity are settings: see `RuleShape.sigmoid_scale`.
QUANTITIES = {
    "energy": Quantity("E", "the released energy", lambda energy, *_: energy.value),
    "power": Quantity("P", "dE/dt", lambda energy, *_: energy.rate),
    "vorticity": Quantity("w", "curl(grad P)", _vorticity),
    **_along_each_axis("gradient_{}", "g", "E", _gradient),
    **_along_each_axis("gradient_{}_rate", "v", "P", _gradient_rate),
    "gradient_maximum": Quantity(
        "g_max",
        "the greatest |grad E| of a cell and its six neighbours, per km",
        partial(_local_extreme, np.maximum),
        E_SQUARED * _LENGTH_KM,
    ),
    "gradient_minimum": Quantity(
        "g_min",
        "the least |grad E| of a cell and its six neighbours, per km",
        partial(_local_extreme, np.minimum),
        E_SQUARED * _LENGTH_KM,
    ),
    "laplacian": Quantity(
        "lap", "div(grad E), per square km", _laplacian, E_SQUARED * _LENGTH_KM**2
    ),
}
