"""Pseudo vorticity: the curl of the gradient of the power (Eqs. 4 and 5).

The exact curl of a gradient is zero. What the paper uses comes from differencing a per-radian
gradient over steps in degrees, so the setting `vorticity` chooses how the steps are measured.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from gprl.core.grid import Grid

# The geodetic axes, and so the components of the curl: the paper's VORTICITY_TYPE 1 to 3.
COMPONENTS = ("longitude", "latitude", "height")
# For each component, the axes (i, j) of its D_i(v_j) - D_j(v_i).
CURL_AXES = ((1, 2), (2, 0), (0, 1))


class CurlChoice(Protocol):
    """The two settings of a rule's shape that say how its vorticity is computed."""

    @property
    def vorticity(self) -> str: ...

    @property
    def vorticity_type(self) -> str: ...


def difference_steps(grid: Grid, setting: str) -> np.ndarray:
    """The steps from cell to cell in longitude, latitude and height, which falls with depth."""
    if setting == "none":
        return np.full(3, np.inf)
    angles = np.radians(grid.step[:2]) if setting == "consistent" else grid.step[:2]
    return np.array([*angles, -grid.step[2]])


def derivative(values: np.ndarray, grid: Grid, axis: int, step: float) -> np.ndarray:
    """Central differences along a geodetic axis, one-sided on the faces; zero across one cell."""
    if grid.shape[2 - axis] == 1 or np.isinf(step):
        return np.zeros(grid.size)
    return np.asarray(np.gradient(values.reshape(grid.shape), step, axis=2 - axis)).ravel()


def curl(
    velocity: np.ndarray, grid: Grid, setting: str, axes: Sequence[tuple[int, int]] = CURL_AXES
) -> np.ndarray:
    """The curl of a geodetic vector [axis, cell]; with some of CURL_AXES, those components."""
    steps = difference_steps(grid, setting)
    return np.array(
        [
            derivative(velocity[j], grid, i, steps[i]) - derivative(velocity[i], grid, j, steps[j])
            for i, j in axes
        ]
    )


def chosen_vorticity(velocity: np.ndarray, grid: Grid, setting: str, part: str) -> np.ndarray:
    """One component of the curl, or the length of its horizontal part."""
    if part == "horizontal":
        return np.asarray(np.hypot(*curl(velocity, grid, setting, CURL_AXES[:2])))
    return curl(velocity, grid, setting, [CURL_AXES[COMPONENTS.index(part)]])[0]
