import logging
from dataclasses import replace

import numpy as np
import pytest
from synthetic import clustered_catalog

import gprl
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.index.compute import compute_index
from gprl.index.settings import IndexSettings
from gprl.rule.cost import Score
from gprl.rule.files import load_rule, load_top_rules
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.rule.settings import RuleShape
from gprl.training.breeding import breed
from gprl.training.generation import Generation, generation_path, load_prior
from gprl.training.genome import Lattice
from gprl.training.paper_search import PaperSearch, draw_parents
from gprl.training.ranks import Ranks
from gprl.training.scoring import Scores, objective
from gprl.training.settings import TrainingSettings, TrainingSetup
from gprl.training.train import train

NAMES = load_rule().parameter_names
LATTICE = Lattice.over_full_ranges(NAMES, TrainingSettings())


def setup(**changes):
    return TrainingSetup(
        training=TrainingSettings(
            **{"population": 300, "generations": 4, "alarm_penalty": 0, **changes}
        )
    )


def children(levels, mutation_rate, lattice=LATTICE):
    rng = np.random.default_rng(0)
    parents = rng.choice(np.array(levels, lattice.dtype), (2, 20_000, 1)).repeat(32, axis=-1)
    return breed(*parents, lattice, mutation_rate, rng)


@pytest.mark.parametrize(("genes", "alleles"), [(4, 4), (3, 10)])
def test_crossover_cuts_once_inside_each_parameter(genes, alleles):
    lattice = replace(LATTICE, genes=genes, alleles=alleles)
    top = lattice.top_level
    bred = children([0, top], 0, lattice)
    mixed = bred[np.ptp(bred, axis=1) > 0]
    tails = {alleles**cut - 1 for cut in range(1, genes)}
    levels, counts = np.unique(mixed, return_counts=True)
    assert set(levels) == tails | {top - tail for tail in tails}
    np.testing.assert_allclose(counts / mixed.size, 1 / len(levels), rtol=0.02)


@pytest.mark.parametrize("prior", [None, np.array([3, 0, 1, 0.5])])
def test_parents_are_drawn_in_proportion_to_their_fitness_however_loose_the_bounds(prior):
    true = np.array([0.1, 0.4, 1.0, 3.0])
    loose = Generation(
        true, true - [0, 0.3, 0.1, 2], LATTICE, NAMES, [], np.add(true, [0, 2, 0.1, 0])
    )
    drawn = draw_parents(
        loose, 400_000, lambda n, limits: true[n] <= limits, np.random.default_rng(0), prior
    )
    fitness = 1 / (1 + true) / (1 if prior is None else 1 + prior)
    np.testing.assert_allclose(np.bincount(drawn) / 400_000, fitness / fitness.sum(), atol=0.002)


def test_close_bounds_spare_nearly_all_exact_scores():
    true, asked = np.random.default_rng(0).uniform(0.1, 2, 10_000), []
    close = Generation(true, true - 0.005, LATTICE, NAMES, [], true + 0.005)
    draw_parents(
        close,
        20_000,
        lambda n, limits: asked.extend(n) or true[n] <= limits,
        np.random.default_rng(0),
    )
    assert 0 < len(asked) < 300


def test_mutation_redraws_each_gene_at_its_rate():
    genes = children([0b01010101], 0.02)[..., None] >> np.arange(0, 8, 2) & 3
    for allele in (0, 2, 3):
        np.testing.assert_allclose((genes == allele).mean(axis=(0, 1)), 0.02 / 4, rtol=0.08)


def test_the_alarm_penalty_by_hand():
    found = [objective(Score(5, alarms, peak=4, cost=1), 0.1) for alarms in (0, 5, 50)]
    assert found == pytest.approx([1, 1, 1 + 0.1 * np.log(10)])


@pytest.mark.parametrize(("update", "share"), [(True, 0.1), (False, 0.5)])
def test_the_prior_is_the_first_generation_and_weights_only_the_second(update, share):
    levels = np.repeat(np.array([[0] * 32, [255] * 32], np.uint8), 5000, axis=0)
    prior = Generation(levels, np.repeat([0.0, 8.0], 5000), LATTICE, NAMES, [])
    settings = setup(
        population=10_000, generations=3, mutation_rate=0, bayesian_update=update
    ).training
    search = PaperSearch(
        lambda rules, *_: Scores(*np.zeros((4, len(rules)))), NAMES, settings, Ranks()
    )
    first, *later = search.evolve(prior)
    np.testing.assert_array_equal(first.levels, levels)
    assert [each.levels.mean() / 255 for each in later] == pytest.approx([share] * 2, abs=0.02)


@pytest.mark.parametrize("shrink", [0.5, 0.3, 0.9])
def test_narrowed_ranges_hold_the_best_organism_and_stay_inside(shrink):
    for best in [*LATTICE.random(50, np.random.default_rng(0)), np.zeros(32), np.full(32, 255)]:
        narrow, levels = LATTICE.narrowed(best, shrink)
        np.testing.assert_allclose(narrow.decode(levels), LATTICE.decode(best), atol=1e-12)
        np.testing.assert_allclose(narrow.high - narrow.low, shrink * (LATTICE.high - LATTICE.low))
        assert (narrow.low >= LATTICE.low).all()
        assert (narrow.high <= LATTICE.high + 1e-12).all()


def test_the_best_organism_survives_every_generation_and_round(ridgecrest):
    last = train(*ridgecrest, setup(rounds=3)).generation
    best = [record["objective"] for record in last.history]
    assert len(best) == 12
    assert (np.diff(best) <= 1e-7).all()
    assert best[-1] < best[3]
    np.testing.assert_allclose(
        last.lattice.high - last.lattice.low, (LATTICE.high - LATTICE.low) / 4
    )


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_training_recovers_the_alarms_of_a_planted_rule(seed):
    box, settings = [20, 22, 40, 42, 0, 15], IndexSettings(history_epochs=24, events_per_epoch=2)
    index = compute_index(
        clustered_catalog(box, 10000, 10023), settings.frame(Box.parse(box), 10024), settings
    )
    line = [0, 0, 0, 1 / 6, 1 / 2, 5 / 6]
    planted = np.r_[2.5, 0.2, [0, 5] * 3, 0.2, 0.9, line, 1.6, 0, line, 1.6, 0, line]
    truth = apply_rule(Rule(planted), index).magnitude
    expected = truth > 3.49
    assert 10 < expected.sum() < 0.2 * expected.size

    training = train(
        index,
        np.where(expected, truth, 0),
        setup(population=5000, generations=20, rounds=3, seed=seed),
    )
    found = apply_rule(training.rule, index).magnitude > 3.49
    assert (found & expected).sum() / (found | expected).sum() > 0.8


def test_a_saved_training_gives_back_five_rules_and_a_prior(ridgecrest, tmp_path):
    path, training = tmp_path / "rule.json", train(*ridgecrest, setup())
    training.save(path)
    stored = [rule.parameters for rule in load_top_rules(path)]
    np.testing.assert_array_equal(stored, [rule.parameters for rule in training.rules])
    assert len(np.unique(stored, axis=0)) == 5
    assert [each.cost for each in training.scores] == sorted(each.cost for each in training.scores)
    resumed = train(*ridgecrest, setup(population=100, seed=1), load_prior(path))
    assert resumed.generation.history[0]["cost"] == training.generation.history[-1]["cost"]

    with pytest.raises(InputError, match="the prior has other links"):
        train(*ridgecrest, replace(setup(), shape=RuleShape("spline")), load_prior(path))
    resumed.save(tmp_path / "other.json")
    generation_path(tmp_path / "other.json").replace(generation_path(path))
    with pytest.raises(InputError, match="is from another training"):
        load_prior(path)
    with pytest.raises(InputError, match="needs its generation"):
        load_prior(tmp_path / "other.json")


@pytest.mark.parametrize("change", ["seed", "penalty", "observed", "index"])
def test_a_checkpoint_from_other_settings_or_data_is_not_reused(
    ridgecrest, tmp_path, caplog, change
):
    index, observed = ridgecrest
    other = {
        "seed": (index, observed, setup(seed=1)),
        "penalty": (index, observed, setup(alarm_penalty=0.1)),
        "observed": (index, observed * 1.01, setup()),
        "index": (replace(index, fields=index.fields * 2), observed, setup()),
    }[change]
    train(index, observed, setup(), checkpoint=tmp_path / "checkpoint")
    with caplog.at_level(logging.WARNING):
        again = train(*other, checkpoint=tmp_path / "checkpoint")
    assert "starting afresh" in caplog.text
    assert again.generation.history == train(*other).generation.history


def test_a_rule_keeps_the_number_that_auto_stood_for(ridgecrest, bundled):
    rule = train(*ridgecrest, setup()).rule
    by_path = replace(bundled, info=replace(bundled.info, bundled=False))
    box = ridgecrest[0].frame.grid.box.edges
    first, second = (gprl.predict(each, box, 10474, rule).cells for each in (bundled, by_path))
    assert rule.index.events_per_epoch == 2
    assert first.equals(second)


def test_a_quiet_month_and_a_huge_population_are_refused(ridgecrest):
    with pytest.raises(InputError, match=r"no event above M3\.49 .* nothing to train on"):
        train(ridgecrest[0], ridgecrest[1] * 0, setup())
    with pytest.raises(InputError, match=r"needs about [\d,.]+ GB .* lower the population"):
        train(*ridgecrest, setup(population=10**11))
