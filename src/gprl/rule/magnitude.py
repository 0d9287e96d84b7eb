"""The magnitude rule (Eq. 6)."""

from dataclasses import dataclass

import numpy as np

from gprl.index.model import Index
from gprl.rule.energy import Field, released_energy
from gprl.rule.links import sigmoid, spline_value
from gprl.rule.model import Rule
from gprl.rule.vorticity import chosen_vorticity, curl

_HUGE = 1e30


@dataclass(frozen=True)
class Quantities:
    """Every step from the index to the predicted magnitude, cell by cell."""

    energy: Field
    vorticity_vector: np.ndarray
    vorticity: np.ndarray
    magnitude: np.ndarray


@np.errstate(over="ignore", invalid="ignore")
def apply_rule(rule: Rule, index: Index) -> Quantities:
    """An index far above 1 overflows the links. A cell left with no number raises no alarm."""
    shape, grid = rule.shape, index.frame.grid
    energy = released_energy(rule, index)
    velocity = grid.geodetic_gradient(energy.rate_gradient)
    vector = curl(velocity, grid, shape.vorticity)
    vorticity = chosen_vorticity(vector, shape.vorticity_type)
    arguments = (
        energy.value,
        sigmoid(shape.power_scale * energy.rate),
        sigmoid(shape.vorticity_scale * vorticity),
    )
    factors = np.array(list(map(spline_value, arguments, rule.factor_links)))
    magnitude = np.nan_to_num(factors.prod(axis=0)).clip(-_HUGE, _HUGE)
    return Quantities(energy, vector, vorticity, magnitude)
