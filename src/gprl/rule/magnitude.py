"""The magnitude rule (Eq. 6): a product of splines, one for each factor."""

from dataclasses import dataclass

import numpy as np

from gprl.index.model import Index
from gprl.rule.energy import released_energy
from gprl.rule.energy_field import Field
from gprl.rule.field_table import on_grid, scaled
from gprl.rule.links import sigmoid, spline_value
from gprl.rule.model import Rule
from gprl.rule.quantities import QUANTITIES

_HUGE = 1e30


@dataclass(frozen=True)
class Steps:
    """Every step from the index to the predicted magnitude, cell by cell.

    For each factor of the rule, `values` holds it as it is, `arguments` as its spline gets it, and
    `linked` after that spline.
    """

    energy: Field
    values: dict[str, np.ndarray]
    arguments: dict[str, np.ndarray]
    linked: dict[str, np.ndarray]
    magnitude: np.ndarray


@np.errstate(over="ignore", invalid="ignore")
def apply_rule(rule: Rule, index: Index) -> Steps:
    """An index far above 1 overflows the links. A cell left with no number raises no alarm."""
    shape, grid = rule.shape, index.frame.grid
    energy = released_energy(rule, index)
    values, arguments, linked = {}, {}, {}
    for name, parameters in zip(shape.factors, rule.factor_links, strict=True):
        if field := shape.used_fields.get(name):
            values[name] = on_grid(field, grid)
            argument = scaled(field, values[name])
        else:
            values[name] = QUANTITIES[name].compute(energy, grid, shape)
            scale = shape.sigmoid_scale(name)
            argument = values[name] if scale is None else sigmoid(scale * values[name])
        arguments[name], linked[name] = argument, spline_value(argument, parameters)
    return Steps(energy, values, arguments, linked, _product(linked))


def with_quantity_at_zero(rule: Rule, steps: Steps, name: str) -> np.ndarray:
    """The magnitudes if a quantity that passes through a sigmoid were zero in every cell."""
    if name not in steps.linked:
        return steps.magnitude
    middle = np.full_like(steps.magnitude, 0.5)
    parameters = rule.factor_links[rule.shape.factors.index(name)]
    return _product(steps.linked | {name: spline_value(middle, parameters)})


@np.errstate(over="ignore", invalid="ignore")
def _product(linked: dict[str, np.ndarray]) -> np.ndarray:
    return np.nan_to_num(np.prod(list(linked.values()), axis=0)).clip(-_HUGE, _HUGE)
