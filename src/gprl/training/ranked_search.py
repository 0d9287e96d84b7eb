"""A quicker search than the paper's, on the same genes: only the best few organisms breed.

It starts from many random organisms. The best of them survive, and their children compete with
them. Two things keep it from settling on the first fair rule. Of organisms with nearly the same
objective, which are mostly the same rule, only one survives. And most children have one parent,
since two unlike rules seldom have a good child. The survivors grow fewer as the search goes on.
"""

import numpy as np

from gprl.training.evolution import Search
from gprl.training.generation import Generation

_TWO_PARENTS = 0.2  # the share of children with two parents
# From the first generation to the last: the share of the population that survives, and the
# difference in objective under which two organisms count as one.
_SURVIVING = (0.15, 0.008)
_SAME_OBJECTIVE = (1e-3, 1e-4)


class RankedSearch(Search):
    def next_levels(
        self, last: Generation, prior_objective: np.ndarray | None, rng: np.random.Generator
    ) -> np.ndarray:
        survivors = self.survivors(last, prior_objective)
        count = self.settings.population - len(survivors)
        mothers, fathers = rng.choice(survivors, (2, count))
        np.copyto(fathers, mothers, where=rng.random(count) >= _TWO_PARENTS)
        return np.concatenate([self.children(last, mothers, fathers, rng), last.levels[survivors]])

    def cutoff_and_limit(self, sample: np.ndarray, last: Generation | None) -> tuple[float, float]:
        """What is worse than every survivor is given up; at the start, all but the best few."""
        if last is None:
            worst = np.sort(sample)[: max(3, self.settings.population // 300)][-1]
        else:
            worst = last.objective[self.survivors(last)[-1]]
        return worst, worst

    def survivors(self, last: Generation, prior_objective: np.ndarray | None = None) -> np.ndarray:
        """Their places in `last`, best first."""
        objective = last.greatest_objective
        if prior_objective is not None:  # the Bayesian fitness, 1 / ((1 + new) (1 + old))
            best = objective.argmin()
            objective = (1 + objective) * (1 + prior_objective) - 1
            objective[best] = -1
        left = 1 - len(last.history) % self.settings.generations / self.settings.generations
        share, width = (
            end + (start - end) * left * left for start, end in (_SURVIVING, _SAME_OBJECTIVE)
        )
        ranked = np.argsort(objective, kind="stable")
        ranked = ranked[last.objective[ranked] == last.greatest_objective[ranked]]
        distinct = np.diff(np.floor(objective[ranked] / width), prepend=-np.inf) > 0
        return ranked[distinct][: max(1, round(share * self.settings.population))]
