import json
import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit

from gprl.core.errors import InputError
from gprl.core.grid import Box, Grid
from gprl.rule.energy import released_energy
from gprl.rule.files import load_rule, with_settings, write_rule
from gprl.rule.links import exponential, spline_value
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape
from gprl.rule.vorticity import chosen_vorticity, curl
from gprl.training.genome import Lattice
from gprl.training.settings import TrainingSettings

SPLINE = [0.7, 1.5, -1.2, 0.4, 1.9, 0.2, 0.5, 0.8]


def test_table_s2_lies_on_the_lattice_of_table_s4():
    rule = load_rule()
    lattice = Lattice.over_full_ranges(rule.parameter_names, TrainingSettings())
    levels = 255 * (rule.parameters - lattice.low) / (lattice.high - lattice.low)
    np.testing.assert_allclose(levels, levels.round(), atol=1e-3)


def test_the_spline_basis_is_the_bernoulli_kernel():
    x, knot = np.linspace(0, 1, 41), 0.3
    second, fourth = np.poly1d([1, -1, 1 / 6]), np.poly1d([1, -2, 1, 0, -1 / 30])
    expected = second(x) * second(knot) / 4 - fourth(np.abs(x - knot)) / 24
    np.testing.assert_allclose(
        spline_value(x, np.array([0, 0, 1, 0, 0, knot, 0, 0])), expected, atol=1e-15
    )


def test_zero_to_the_power_zero_is_one():
    assert exponential(np.zeros(1), np.array([2.0, 0.0]))[0] == pytest.approx(np.e**2 - 1)


@pytest.mark.parametrize("combination", ["sum", "product"])
@pytest.mark.parametrize(("link", "parameters"), [("exponential", [1.5, 0.4]), ("spline", SPLINE)])
def test_power_and_gradients_agree_with_finite_differences(
    ridgecrest, link, parameters, combination
):
    """Move a made-up index a little in time and along x, and difference the energy alone."""
    fields = np.random.default_rng(1).uniform(0.1, 0.9, (4, 8, 50))
    rule = Rule(np.r_[parameters * 4, SPLINE * 3], RuleShape(link, combination))

    def energy(t, x):
        moved = fields.copy()
        moved[:, 0] += t * fields[:, 4] + x * fields[:, 1] + t * x * fields[:, 5]
        return released_energy(rule, replace(ridgecrest[0], fields=moved))

    h, exact = 1e-4, energy(0, 0)
    mixed = sum(t * x * energy(t * h, x * h).value for t in (-1, 1) for x in (-1, 1)) / (4 * h * h)
    np.testing.assert_allclose(
        exact.rate, (energy(h, 0).value - energy(-h, 0).value) / (2 * h), rtol=1e-5
    )
    np.testing.assert_allclose(
        exact.gradient[0], (energy(0, h).value - energy(0, -h).value) / (2 * h), rtol=1e-5
    )
    np.testing.assert_allclose(exact.rate_gradient[0], mixed, rtol=1e-4, atol=1e-5)


def test_negative_energy_is_held_at_zero(ridgecrest):
    rule = Rule(np.r_[[-1, 1, 0, 0, 0, 0.2, 0.5, 0.8] * 4, SPLINE * 3], RuleShape("spline"))
    energy = released_energy(rule, ridgecrest[0])
    assert not any(part.any() for part in vars(energy).values())


def test_the_curl_of_a_linear_field_in_each_setting():
    grid = Grid(Box(10, 10.4, 20, 20.5, 0, 15))
    longitude, latitude, depth = grid.centres
    slopes = np.array([[0, 2, 3], [5, 0, 7], [11, 13, 0]])
    velocity = slopes @ [longitude, latitude, -depth]
    radian = np.degrees(1)
    expected = {
        "paper": [6, -8, 3],
        "consistent": [13 * radian - 7, 3 - 11 * radian, 3 * radian],
        "none": [0, 0, 0],
    }
    for setting, vector in expected.items():
        np.testing.assert_allclose(curl(velocity, grid, setting).T, [vector] * grid.size)
    types = ("longitude", "latitude", "height", "horizontal")
    chosen = [chosen_vorticity(velocity, grid, "paper", name) for name in types]
    np.testing.assert_allclose(np.transpose(chosen), [[6, -8, 3, 10]] * grid.size)


def test_the_printed_formula_gives_the_prediction(ridgecrest):
    rule, index = load_rule(), ridgecrest[0]
    steps, text = apply_rule(rule, index), str(rule)
    indexes = dict(zip(rule.index.pairs, index.value, strict=True))
    names = {"exp": np.exp, "max": np.maximum, "sigmoid": expit, "II": lambda *pair: indexes[pair]}
    names |= {"P": steps.energy.rate, "w": steps.values["vorticity"]}
    text = re.sub(r"\n +", " ", text).replace(" km", "").replace(" months", "").replace("^", "**")
    text = re.sub(r"\|(.+?)\|", r"abs(\1)", text).replace("[", "(").replace("]", ")")
    text = re.sub(r"(?<=[\d)]) (?=[\w(])", " * ", text)
    equations = dict(line.split(" = ") for line in text.splitlines() if " = " in line)
    for head, body in equations.items():
        if "(" in head:
            name, arguments = head[:-1].split("(")
            names[name] = eval(f"lambda {arguments}: {body}", names)
    names["E"] = eval(equations["E"], names)
    np.testing.assert_allclose(eval(equations["M"], names), steps.magnitude, atol=0.01)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda rule: rule["parameters"].pop("power.a2"), "'power.a2' is missing"),
        (lambda rule: rule["parameters"].update({"power.a2": None}), "finite number"),
        (lambda rule: rule["shape"].update(combination="mean"), "shape.combination"),
        (lambda rule: rule.update(format_version=2), "upgrade gprl"),
    ],
)
def test_a_spoilt_rule_file_is_named(tmp_path, spoil, words):
    path = tmp_path / "rule.json"
    write_rule(path, load_rule(), {})
    content = json.loads(path.read_text())
    spoil(content)
    path.write_text(json.dumps(content))
    with pytest.raises(InputError, match=f"rule.json.*{words}"):
        load_rule(path)


def test_a_stored_rule_keeps_its_links():
    with pytest.raises(InputError, match="fixes spatial_km"):
        with_settings(load_rule(), {"index": {"spatial_km": [5, 25]}})
