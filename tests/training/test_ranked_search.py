from dataclasses import replace

import numpy as np
import pytest

from gprl.training.generation import Generation, read_generation, write_generation
from gprl.training.genome import Lattice
from gprl.training.ranked_search import RankedSearch
from gprl.training.ranks import Ranks
from gprl.training.scoring import Scores
from gprl.training.settings import TrainingSettings, TrainingSetup
from gprl.training.train import train

NAMES = [f"energy.a{n}" for n in range(1, 6)]
SETTINGS = TrainingSettings(search="ranked", population=200, generations=25)
BEST = np.array([-1.5, -0.3, 0.1, 0.9, 1.7])


def bowl(organisms, cutoff, limit, enough):
    """As the kernel may, it says of an organism over the limit only that it is."""
    exact = np.abs(organisms - BEST).sum(axis=1)
    return Scores(
        np.minimum(exact, limit), np.where(exact > limit, np.inf, exact), exact, 0 * exact
    )


def test_each_search_has_its_own_size_unless_one_is_given():
    assert TrainingSettings().population == 100_000
    assert TrainingSettings(search="ranked").population == 1000
    assert TrainingSettings(search="ranked", population=100_000).population == 100_000


def test_it_finds_the_bottom_of_a_bowl_and_never_loses_its_best():
    *_, last = RankedSearch(bowl, NAMES, SETTINGS, Ranks()).evolve()
    np.testing.assert_allclose(last.lattice.decode(last.best), BEST, atol=0.05)
    assert (np.diff([row["objective"] for row in last.history]) <= 0).all()


def test_survivors_keep_their_scores_and_are_not_scored_again():
    scored = []

    def counting(organisms, *efforts):
        scored.append(len(organisms))
        return bowl(organisms, *efforts)

    _, *bred = RankedSearch(counting, NAMES, SETTINGS, Ranks()).evolve()
    assert sum(scored) < SETTINGS.random_start + len(bred) * (SETTINGS.population - 1)
    for each in bred:
        exact = np.abs(each.lattice.decode(each.levels) - BEST).sum(axis=1)
        known = each.objective == each.greatest_objective
        np.testing.assert_array_equal(each.objective[known], exact[known])


def test_it_resumes_exactly_from_any_stored_generation(tmp_path):
    search = RankedSearch(bowl, NAMES, replace(SETTINGS, generations=4, rounds=2), Ranks())
    generations = list(search.evolve())
    for stored in generations[:-1]:
        write_generation(tmp_path / "checkpoint", stored, {})
        *_, last = search.evolve(last=read_generation(tmp_path / "checkpoint")[0])
        np.testing.assert_array_equal(last.levels, generations[-1].levels)


@pytest.mark.parametrize(("update", "parents"), [(True, {0, 2}), (False, {0, 1})])
def test_the_bayesian_fitness_ranks_the_first_parents(update, parents):
    def by_first_level(organisms, *_):
        return Scores(*[organisms[:, 0] + 2] * 4)

    levels = np.repeat(np.arange(4, dtype=np.uint8)[:, None], 5, axis=1)
    prior = Generation(
        levels, np.array([5.0, 5, 0, 5]), Lattice.over_full_ranges(NAMES, SETTINGS), NAMES, []
    )
    settings = replace(SETTINGS, population=16, mutation_rate=0, bayesian_update=update)
    generations = RankedSearch(by_first_level, NAMES, settings, Ranks()).evolve(prior)
    next(generations)
    assert set(next(generations).levels.flat) == parents


def test_it_fits_a_real_frame_better_than_the_papers_search_of_its_size(ridgecrest):
    def fit(search, population):
        settings = TrainingSettings(population, 12, alarm_penalty=0.1, search=search)
        setups = [TrainingSetup(training=replace(settings, seed=seed)) for seed in range(7)]
        return np.median([train(*ridgecrest, each).generation.objective.min() for each in setups])

    assert fit("ranked", 300) < fit("paper", 800)
