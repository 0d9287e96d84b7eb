"""What each factor's spline is given. With F(x) = x for a spline, the prediction shows it."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from gprl.rule.files import load_rule
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape

IDENTITY = [0, 1, 0, 0, 0, 0.2, 0.5, 0.8]


def steps_of_one_factor(index, name, **shape):
    parameters = np.r_[load_rule().index_links.ravel(), IDENTITY]
    return apply_rule(Rule(parameters, RuleShape(factors=[name], **shape)), index)


@pytest.mark.parametrize(
    ("name", "scale"),
    [
        ("power", 30),
        ("vorticity", 0.5),
        ("gradient_longitude", np.e**2 * 10 / 6378.137),
        ("gradient_latitude_rate", np.e**2 * 10 / 6378.137),
        ("gradient_height", np.e**2 * 10),
        ("gradient_maximum", np.e**2 * 10),
        ("gradient_minimum", np.e**2 * 10),
        ("laplacian", np.e**2 * 100),
    ],
)
def test_a_quantity_enters_its_sigmoid_with_the_documented_scale(ridgecrest, name, scale):
    steps = steps_of_one_factor(ridgecrest[0], name, power_scale=30, vorticity_scale=0.5)
    np.testing.assert_allclose(steps.magnitude, expit(scale * steps.values[name]), atol=1e-9)


def test_a_field_is_held_to_its_range(ridgecrest, tmp_path):
    longitude, latitude, _ = ridgecrest[0].frame.grid.centres
    table = pd.DataFrame({"longitude": longitude, "latitude": latitude, "value": latitude})
    table.drop_duplicates().to_csv(tmp_path / "north.csv", index=False)
    field = {"name": "north", "file": str(tmp_path / "north.csv"), "range": (35, 35.5)}
    steps = steps_of_one_factor(ridgecrest[0], "north", fields=[field])
    np.testing.assert_allclose(steps.magnitude, np.interp(latitude, [35, 35.5], [0, 1]), atol=1e-9)
