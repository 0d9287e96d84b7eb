"""The rivals. A new one is one entry in RIVALS: every table, figure and page follows from it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gprl.judging.past_maps import CellRanks, Weight
from gprl.judging.settings import LEAST_SHIFT_MONTHS


@dataclass(frozen=True)
class Contest:
    """What a rival may know of the alarms that it meets, at one radius."""

    month: np.ndarray  # [target]: its month's number in the test
    zone_share: np.ndarray  # [target]: the share of the box under alarm in that month
    is_near: np.ndarray  # [month, target]: whether that month's zone covers the target's epicentre
    ranks: Callable[[Weight], CellRanks]  # the targets on a map of the months before each


@dataclass(frozen=True)
class Rival:
    """`hits` gives 1, 0 or a chance for each target, and must use nothing from its month on."""

    words: str  # its name in figures and sentences
    zone: str  # for the pages: where it lays its zone
    hits: Callable[[Contest], np.ndarray]
    weight: Weight | None = None  # if it is a map of past earthquakes, which the report can draw


def map_rival(words: str, zone: str, weight: Weight) -> Rival:
    """One that covers the best cells of a map of past earthquakes, with the alarms' area."""

    def hits(contest: Contest) -> np.ndarray:
        return contest.ranks(weight).hits(contest.zone_share)

    return Rival(words, zone, hits, weight)


def _shifted_hits(contest: Contest) -> np.ndarray:
    """Later alarms were made from the target's own aftershocks, so only earlier ones are lent."""
    months, targets = contest.is_near.shape
    is_lent = np.arange(months)[:, None] <= contest.month - LEAST_SHIFT_MONTHS
    lent = is_lent.sum(axis=0)
    mean_hit = (contest.is_near & is_lent).sum(axis=0) / np.maximum(lent, 1)
    own_hit = contest.is_near[contest.month, np.arange(targets)]
    return np.where(lent, mean_hit, own_hit)  # in the first year nothing is lent, which is a draw


RIVALS = {
    "long_term": map_rival(
        "a map of all past earthquakes",
        "the same area, where earthquakes have been most frequent",
        weight=np.ones_like,
    ),
    "recent": map_rival(
        "a map of recent earthquakes",
        "the same area, where earthquakes were most frequent lately",
        weight=lambda age: 1 / (age - 0.5),
    ),
    "shifted": Rival(
        "the same alarms from earlier years",
        "the method's own zones from a year or more before, to ask whether their timing matters",
        _shifted_hits,
    ),
}

# A zone laid anywhere knows nothing, so it is a floor and no rival.
RANDOM = "random"
_FLOOR = Rival("a zone laid at random", "the same area, anywhere", lambda each: each.zone_share)
RIVALS_AND_FLOOR = RIVALS | {RANDOM: _FLOOR}
RIVAL_NAMES = {name: rival.words for name, rival in RIVALS_AND_FLOOR.items()}
MAP_WEIGHTS = {name: rival.weight for name, rival in RIVALS.items() if rival.weight}
