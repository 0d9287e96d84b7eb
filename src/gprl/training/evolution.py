"""What both searches share: generations that follow one another, with their work split among ranks.

Each generation draws from its own random streams, fixed by the seed and its number. So a run gives
the same rule however its work is shared, and wherever it was interrupted.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gprl.training.breeding import breed
from gprl.training.generation import Generation
from gprl.training.genome import Lattice
from gprl.training.ranks import Ranks
from gprl.training.scoring import Scorer, Scores
from gprl.training.settings import TrainingSettings

_BATCH = 4096  # organisms scored or bred at a time, which keeps their arrays in the cache
# The first organisms of a generation are scored exactly, and stand for it in the history.
_LEAST_SAMPLE, _SAMPLE_SHARE = 100, 0.005


@dataclass(frozen=True)
class Search(ABC):
    """Every one of `ranks` makes the same calls, and gets the same generations."""

    scorer: Scorer
    names: list[str]
    settings: TrainingSettings
    ranks: Ranks

    @abstractmethod
    def next_levels(
        self, last: Generation, prior_objective: np.ndarray | None, rng: np.random.Generator
    ) -> np.ndarray:
        """The generation after `last`. With `prior_objective`, by the Bayesian fitness."""

    @abstractmethod
    def cutoff_and_limit(self, sample: np.ndarray, last: Generation | None) -> tuple[float, float]:
        """How exactly to score a generation (see `Scorer`), from its sample's objectives.

        `last` is None if the generation was not bred.
        """

    def survivors(self, last: Generation) -> np.ndarray:
        """The places in `last` of exactly scored organisms, with which `next_levels` ends."""
        return np.empty(0, int)

    def evolve(
        self, prior: Generation | None = None, last: Generation | None = None
    ) -> Iterator[Generation]:
        """Yield each generation in turn, from the start or from after `last`."""
        settings = self.settings
        total, scores = settings.rounds * settings.generations, None
        for number in range(len(last.history) if last else 0, total):
            rng, parents = np.random.default_rng([settings.seed, number]), None
            known = np.empty((len(Scores._fields), 0))  # the survivors need no second scoring
            if last is None and prior is not None:
                lattice, levels = prior.lattice, prior.levels
            elif last is None:
                lattice = Lattice.over_full_ranges(self.names, settings)
                levels = lattice.random(settings.random_start, rng)
            elif number % settings.generations == 0:
                lattice, best = last.lattice.narrowed(last.best, settings.range_shrink)
                levels = lattice.random(settings.random_start, rng)
                levels[0] = best
            else:
                old = (
                    prior.objective if prior and number == 1 and settings.bayesian_update else None
                )
                lattice, levels, parents = last.lattice, self.next_levels(last, old, rng), last
                if scores and old is None:
                    known = np.take(scores, self.survivors(last), axis=1)

            size = max(_LEAST_SAMPLE, int(_SAMPLE_SHARE * len(levels)))
            new = levels[: len(levels) - known.shape[1]]
            sample, is_final = self.score(new[:size], lattice), number == total - 1
            effort = () if is_final else self.cutoff_and_limit(sample.at_least, parents)
            scores = Scores(*np.hstack([sample, self.score(new[size:], lattice, *effort), known]))
            history = [*(last.history if last else []), _history_row(number, scores, size)]
            at_most = None if is_final else scores.at_most
            last = Generation(levels, scores.at_least, lattice, self.names, history, at_most)
            yield last

    def score(
        self,
        levels: np.ndarray,
        lattice: Lattice,
        cutoff: ArrayLike = math.inf,
        limit: ArrayLike = math.inf,
        enough: ArrayLike = -math.inf,
    ) -> Scores:
        # Organisms differ a hundredfold in work, but come in random order: a stride balances them.
        efforts = [np.broadcast_to(each, len(levels)) for each in (cutoff, limit, enough)]
        scores, stride = np.zeros((len(Scores._fields), len(levels))), self.ranks.size
        for start in range(self.ranks.rank, len(levels), stride * _BATCH):
            batch = slice(start, start + stride * _BATCH, stride)
            organisms = lattice.decode(levels[batch])
            scores[:, batch] = self.scorer(organisms, *(each[batch] for each in efforts))
        return Scores(*self.ranks.sum(scores))

    def children(
        self, last: Generation, mothers: np.ndarray, fathers: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """A child of each pair of places in `last`. Each batch has a random stream of its own."""
        children = np.zeros((len(mothers), len(self.names)), last.lattice.dtype)
        starts = range(0, len(children), _BATCH)
        batches = list(zip(starts, rng.spawn(len(starts)), strict=True))
        for start, own_rng in batches[self.ranks.rank :: self.ranks.size]:
            batch = slice(start, start + _BATCH)
            mother, father = (last.levels.take(each[batch], 0) for each in (mothers, fathers))
            children[batch] = breed(
                mother, father, last.lattice, self.settings.mutation_rate, own_rng
            )
        return self.ranks.sum(children)


def _history_row(number: int, scores: Scores, sample_size: int) -> dict[str, float]:
    best = scores.at_most.argmin()
    return {
        "generation": number + 1,
        "objective": float(scores.at_most[best]),
        "cost": float(scores.cost[best]),
        "alarm_cells": int(scores.alarm_cells[best]),
        "mean_cost": float(scores.cost[:sample_size].mean()),
        "alarming_share": float((scores.alarm_cells[:sample_size] > 0).mean()),
    }
