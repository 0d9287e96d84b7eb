"""The compiled kernel against the NumPy rule."""

from dataclasses import replace

import numpy as np
import pytest

from gprl.core.grid import Box
from gprl.epochs.select import observed_magnitudes
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.rule.quantities import QUANTITIES
from gprl.rule.settings import CostSettings, RuleShape
from gprl.training.genome import Lattice
from gprl.training.kernel.scorer import CompiledScorer
from gprl.training.scoring import numpy_scorer
from gprl.training.settings import TrainingSettings, TrainingSetup
from gprl.training.train import train

PENALTY = TrainingSettings(alarm_penalty=0.1)


def random_organisms(index, shape, count):
    lattice = Lattice.over_full_ranges(shape.parameter_names(index.settings.pairs), PENALTY)
    return lattice.decode(lattice.random(count, np.random.default_rng(0)))


def assert_agreement(index, observed, shape, organisms, each_kind=30, cost=None):
    """Check exact scores against NumPy's, and the bounds against a visit to every cell."""
    arguments = index, observed, TrainingSetup(shape, cost or CostSettings(), PENALTY)
    scorer = CompiledScorer(*arguments)
    exact, bounded = scorer(organisms), scorer(organisms, cutoff=-1)
    alarming, silent = np.flatnonzero(exact.alarm_cells), np.flatnonzero(exact.alarm_cells == 0)
    chosen = np.r_[alarming[:each_kind], silent[:each_kind]]
    assert len(chosen) == 2 * each_kind
    expected = numpy_scorer(*arguments)(organisms[chosen])
    np.testing.assert_allclose(exact.cost[chosen], expected.cost, atol=1e-4)
    np.testing.assert_allclose(exact.at_least[chosen], expected.at_least, atol=1e-4)
    np.testing.assert_allclose(exact.alarm_cells[chosen], expected.alarm_cells, rtol=1e-3)

    everywhere = CompiledScorer(*arguments, use_bounds=False)(organisms)
    np.testing.assert_allclose(exact.alarm_cells, everywhere.alarm_cells, rtol=1e-3)
    np.testing.assert_allclose(exact.at_most, everywhere.at_least, atol=1e-4)
    assert (bounded.at_least <= exact.at_least).all()
    assert (bounded.at_most >= exact.at_most).all()


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"vorticity": "consistent"},
        {"vorticity": "none"},
        {"vorticity_type": "latitude"},
        {"vorticity_type": "height"},
        {"vorticity_type": "horizontal"},
        {"combination": "product"},
        {"index_link": "spline"},
        {"index_link": "spline", "combination": "product", "vorticity_type": "height"},
        {"power_scale": 30, "vorticity_scale": 0.5},
    ],
    ids=str,
)
def test_random_organisms_of_every_shape(ridgecrest, changes):
    shape = RuleShape(**changes)
    assert_agreement(*ridgecrest, shape, random_organisms(ridgecrest[0], shape, 3000))


def test_evolved_organisms(ridgecrest):
    setup = TrainingSetup(
        training=TrainingSettings(population=3000, generations=15, alarm_penalty=0.1)
    )
    last = train(*ridgecrest, setup).generation
    organisms = last.lattice.decode(last.levels[np.argsort(last.objective)])
    assert_agreement(*ridgecrest, setup.shape, organisms, each_kind=100)


@pytest.mark.parametrize("seed", range(len(QUANTITIES) + 1))
def test_random_lists_of_factors(ridgecrest, tmp_path, seed):
    """Each quantity leads one list, and a field of the user's the last."""
    rng, names = np.random.default_rng(seed), [*QUANTITIES, "heat"]
    points = rng.uniform([-119, 33.5, 0], [-116, 37.5, 90], (400, 3))
    np.savetxt(tmp_path / "heat.txt", points, header="lon lat heat", comments="")
    shape = RuleShape(
        index_link=str(rng.choice(["exponential", "exponential", "spline"])),
        combination=str(rng.choice(["sum", "sum", "product"])),
        vorticity_type=str(rng.choice(["longitude", "latitude", "height", "horizontal"])),
        factors=dict.fromkeys([names[seed], *map(str, rng.choice(names, rng.integers(1, 4)))]),
        fields=[{"name": "heat", "file": str(tmp_path / "heat.txt"), "fill": "nearest"}],
    )
    organisms = random_organisms(ridgecrest[0], shape, 1500)
    assert_agreement(*ridgecrest, shape, organisms, 10, CostSettings(threshold=2.5))


def test_no_magnitude_passes_its_blocks_ceiling(ridgecrest):
    """A threshold under every magnitude makes the kernel bound and predict every block."""
    index, observed = ridgecrest
    setup = TrainingSetup(RuleShape(factors=["energy"]), CostSettings(threshold=-1e9))
    scorer = CompiledScorer(index, np.where(observed == observed.max(), 5, -np.inf), setup)
    progress, tighter = scorer._arguments[-1], 0
    for parameters in random_organisms(index, setup.shape, 300):
        parameters[1:8:2] /= 50  # low exponents give long ranges of energy, where splines turn
        scorer(parameters[None])
        _, high, ceiling = progress.bounds
        assert ((ceiling + 1e-4 * (1 + abs(ceiling)))[:-1] >= progress.predicted[:-1].T).all()
        tighter += np.mean(ceiling < high) / 300
    assert tighter > 0.5


def test_trainings_on_one_index_share_a_scorer_only_if_they_score_alike(ridgecrest):
    index, observed = replace(ridgecrest[0]), ridgecrest[1]
    setup = TrainingSetup(training=replace(PENALTY, population=300, generations=1))
    for change in [
        {},
        {"training": replace(setup.training, alarm_penalty=0)},
        {"cost": CostSettings(threshold=4)},
        {"shape": RuleShape(vorticity="none")},
        {"observed": np.roll(observed, 7)},
    ]:
        observed = change.pop("observed", observed)
        setup = replace(setup, **change)
        shared, fresh = (train(on, observed, setup).generation for on in (index, replace(index)))
        np.testing.assert_array_equal(shared.objective, fresh.objective)
    scorer = index.prepared["scorer"]
    train(index, observed, replace(setup, training=replace(setup.training, seed=1)))
    assert index.prepared["scorer"] is scorer


@pytest.mark.parametrize("limit", [0.6, np.inf])
def test_whatever_may_reach_the_cutoff_is_scored_exactly_and_in_any_order(ridgecrest, limit):
    scorer = CompiledScorer(*ridgecrest, TrainingSetup(training=PENALTY))
    organisms = random_organisms(ridgecrest[0], RuleShape(), 20_000)
    exact, partly = scorer(organisms), scorer(organisms, 0.6, limit)
    reaching = exact.at_least <= 0.6
    assert reaching.sum() > 20
    assert (partly.at_least < partly.at_most).sum() > 20
    np.testing.assert_array_equal(np.array(partly)[:, reaching], np.array(exact)[:, reaching])
    np.testing.assert_array_equal(np.array(scorer(organisms[::-1]))[:, ::-1], exact)


def test_bounds_are_narrowed_until_they_tell_which_side_of_a_limit_an_objective_is(ridgecrest):
    scorer = CompiledScorer(*ridgecrest, TrainingSetup(training=PENALTY))
    organisms = random_organisms(ridgecrest[0], RuleShape(), 20_000)
    exact = scorer(organisms).at_least
    limits = exact + np.random.default_rng(0).normal(0, 0.05, len(exact))
    partly = scorer(organisms, limits, limits, limits)
    np.testing.assert_array_equal(partly.at_most <= limits, exact <= limits)
    assert ((partly.at_least < partly.at_most) & (exact <= limits)).sum() > 20


@pytest.mark.parametrize(
    ("box", "changes"),
    [
        ([-118, -117.3, 35.4, 36.1, 0, 5], {}),
        ([-117.7, -117.6, 35, 37, 0, 15], {}),
        ([-120, -115, 35.7, 35.8, 0, 15], {}),
        ([-118, -117, 35, 36, 0, 10], {"step": (0.25, 0.2, 0.1)}),
        ([-118, -117, 35, 36, 0, 15], {"spatial_km": (5, 10, 50), "temporal_epochs": (2, 6, 24)}),
        ([-118, -117, 35, 36, 0, 15], {"spatial_km": (10,), "temporal_epochs": (12,)}),
        ([-118, -117, 35, 36, 0, 15], {"normalisation": "min_max"}),
        ([-118, -117, 35, 36, 0, 15], {"events_per_epoch": 0.01}),
    ],
    ids=str,
)
def test_odd_grids_and_indexes(bundled, box, changes):
    settings = replace(IndexSettings(), **changes)
    index = compute_index(bundled, settings.frame(Box.parse(box), 10474), settings)
    observed = observed_magnitudes(bundled.events, index.frame.grid, 10474)
    organisms = random_organisms(index, RuleShape(), 2000)
    assert_agreement(index, observed, RuleShape(), organisms, 20, CostSettings(4.2, 0.3, 0.4, 30))
