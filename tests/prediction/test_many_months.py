"""Alarms found through the kernel's bounds, against the NumPy rule on each month's own index."""

from dataclasses import replace

import numpy as np
import pytest

from gprl.core.grid import Box
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.prediction import many_months
from gprl.prediction.many_months import alarms_by_month
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.settings import CostSettings, RuleShape
from gprl.training.genome import Lattice
from gprl.training.kernel import stencils
from gprl.training.settings import TrainingSettings

SETTINGS = IndexSettings()
BOX = Box.parse([-118.6, -116.5, 34, 37.1, -5, 20])  # 3,255 cells, so the last block is short
# The Ridgecrest earthquakes enter the history in the second of these months.
FRAMES = [SETTINGS.frame(BOX, target) for target in range(10474, 10477)]
SHAPES = [
    RuleShape(),
    RuleShape(combination="product", vorticity_type="height"),
    RuleShape(index_link="spline", vorticity_type="horizontal"),
    RuleShape(factors=("energy", "laplacian", "gradient_maximum")),
]


@pytest.fixture(scope="module")
def indexes(bundled):
    return [compute_index(bundled, frame, SETTINGS) for frame in FRAMES]


def rules_of(shape, index):
    """Random rules, with thresholds that leave no, few, half and all cells alarmed."""
    lattice = Lattice.over_full_ranges(shape.parameter_names(SETTINGS.pairs), TrainingSettings())
    for parameters in lattice.decode(lattice.random(12, np.random.default_rng(0))):
        rule = Rule(parameters, shape)
        levels = np.quantile(apply_rule(rule, index).magnitude, [1, 0.995, 0.5, 0])
        for threshold in levels + np.array([1, 0, 0, -1]):
            yield replace(rule, cost=CostSettings(threshold))


@pytest.fixture(params=["rolling", "in one pass"])
def _either_index(request, monkeypatch):
    monkeypatch.setattr(many_months, "_FEW_MONTHS", 0 if request.param == "rolling" else 3)


@pytest.mark.usefixtures("_either_index")
def test_alarms_of_mixed_shapes_and_thresholds(bundled, indexes):
    rules = [rule for shape in SHAPES for rule in rules_of(shape, indexes[1])]
    rules = list(np.random.default_rng(1).permutation(rules))
    counts = []
    months = list(alarms_by_month(bundled, FRAMES, SETTINGS, rules))
    for index, month in zip(indexes, months, strict=True):
        for rule, (cells, magnitudes) in zip(rules, month, strict=True):
            expected, threshold = apply_rule(rule, index).magnitude, rule.cost.threshold
            assert (np.diff(cells) > 0).all()
            assert (magnitudes > threshold).all()
            # The kernel works in float32, and the vorticity is a difference of large numbers.
            np.testing.assert_allclose(magnitudes, expected[cells], rtol=1e-3, atol=5e-3)
            assert (np.delete(expected, cells) < threshold + 1e-3).all()
            counts.append(len(cells))
    size = FRAMES[0].grid.size
    assert np.histogram(counts, [0, 1, 50, size, size + 1])[0].min() > 30


@pytest.mark.usefixtures("_either_index")
def test_a_shape_that_is_not_compiled_uses_the_numpy_rule(bundled, indexes, monkeypatch):
    monkeypatch.delitem(stencils.STENCILS, "laplacian")
    rules = list(rules_of(SHAPES[-1], indexes[1]))
    months = alarms_by_month(bundled, FRAMES, SETTINGS, rules)
    for index, month in zip(indexes, months, strict=True):
        for rule, (cells, magnitudes) in zip(rules, month, strict=True):
            expected = apply_rule(rule, index).magnitude
            np.testing.assert_allclose(magnitudes, expected[cells], atol=1e-6)
            assert (np.delete(expected, cells) < rule.cost.threshold + 1e-6).all()


def test_no_months_give_nothing(bundled):
    assert not list(alarms_by_month(bundled, [], SETTINGS, []))
