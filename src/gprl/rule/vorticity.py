"""Pseudo vorticity: the curl of the gradient of the power (Eqs. 4 and 5).

The exact curl of a gradient is zero. What the paper uses comes from differencing a per-radian
gradient over steps in degrees, so the setting `vorticity` chooses how the steps are measured.
"""

import numpy as np

from gprl.grid import Grid
from gprl.rule.settings import COMPONENTS


def difference_steps(grid: Grid, setting: str) -> np.ndarray:
    """The steps from cell to cell in longitude, latitude and height, which falls with depth."""
    if setting == "none":
        return np.full(3, np.inf)
    angles = np.radians(grid.step[:2]) if setting == "consistent" else grid.step[:2]
    return np.array([*angles, -grid.step[2]])


def curl(velocity: np.ndarray, grid: Grid, setting: str) -> np.ndarray:
    """Central differences of a geodetic vector [axis, cell], one-sided on the faces."""
    steps = difference_steps(grid, setting)

    def derivative(component: int, along: int) -> np.ndarray:
        if grid.shape[2 - along] == 1 or setting == "none":
            return np.zeros(grid.size)
        return np.gradient(
            velocity[component].reshape(grid.shape), steps[along], axis=2 - along
        ).ravel()

    return np.array([derivative(j, i) - derivative(i, j) for i, j in ((1, 2), (2, 0), (0, 1))])


def chosen_vorticity(vector: np.ndarray, vorticity_type: str) -> np.ndarray:
    if vorticity_type == "horizontal":
        return np.hypot(vector[0], vector[1])
    return vector[COMPONENTS.index(vorticity_type)]
