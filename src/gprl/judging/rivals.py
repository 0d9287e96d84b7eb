"""The rivals. A new one is one entry in RIVALS: every table, figure and page follows from it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from gprl.core.verdicts import Verdict
from gprl.judging.past_maps import CellRanks, Measure, Weight
from gprl.judging.settings import LEAST_SHIFT_MONTHS


@dataclass(frozen=True)
class Contest:
    """What a rival may know of the alarms that it meets, at one radius."""

    month: np.ndarray  # [target]: its month's number in the test
    zone_share: Mapping[Measure, np.ndarray]  # [target]: the size of the zone at its instant
    # [month, target]: whether the zone covers the target's epicentre at that point of that month
    covered: np.ndarray
    ranks: Callable[[Weight], Mapping[Measure, CellRanks]]  # the targets on a map of the past


@dataclass(frozen=True)
class Rival:
    """`hits` gives 1, 0 or a chance for each target, and must use nothing from its month on."""

    words: str  # its name in figures and sentences
    zone: str  # for the pages: where it lays its zone
    hits: Callable[[Contest], np.ndarray]
    measure: Measure | None = None  # by which its zone is as large as that of the alarms
    weight: Weight | None = None  # if it is a map of past earthquakes, which the report can draw


def map_rival(words: str, zone: str, weight: Weight, measure: Measure = Measure.AREA) -> Rival:
    """One that covers the best cells of a map of past earthquakes."""

    def hits(contest: Contest) -> np.ndarray:
        return contest.ranks(weight)[measure].hits(contest.zone_share[measure])

    return Rival(words, zone, hits, measure, weight)


def _chance_rival(words: str, zone: str, measure: Measure) -> Rival:
    """One whose zone is laid at random, so that its chance of a hit is the zone's size."""
    return Rival(words, zone, lambda contest: contest.zone_share[measure], measure)


def _shifted_hits(contest: Contest) -> np.ndarray:
    """Later alarms were made from the target's own aftershocks, so only earlier ones are lent."""
    months, targets = contest.covered.shape
    is_lent = np.arange(months)[:, None] <= contest.month - LEAST_SHIFT_MONTHS
    lent = is_lent.sum(axis=0)
    mean_hit = contest.covered.sum(axis=0, where=is_lent) / np.maximum(lent, 1)
    own_hit = contest.covered[contest.month, np.arange(targets)]
    return np.where(lent, mean_hit, own_hit)  # in the first year nothing is lent, which is a draw


def _by_recency(age: np.ndarray) -> np.ndarray:
    return 1 / (age - 0.5)


SEISMICITY, SHIFTED, RECENT_BY_SEISMICITY = "seismicity", "shifted", "recent_by_seismicity"
RIVALS = {
    "long_term": map_rival(
        "a map of all past earthquakes",
        "the same area, where earthquakes have been most frequent",
        weight=np.ones_like,
    ),
    "recent": map_rival(
        "a map of recent earthquakes",
        "the same area, where earthquakes were most frequent lately",
        weight=_by_recency,
    ),
    SHIFTED: Rival(
        "the same alarms from earlier years",
        "the method's own zones from a year or more before, to ask whether their timing matters",
        _shifted_hits,
    ),
    SEISMICITY: _chance_rival(
        "chance weighted by seismicity",
        "the same share of seismicity, anywhere; so it catches what the zone would if large "
        "earthquakes simply fell where earlier ones did",
        Measure.SEISMICITY,
    ),
    RECENT_BY_SEISMICITY: map_rival(
        "a recent map of equal seismicity",
        "the same share of seismicity, where earthquakes were most frequent lately",
        weight=_by_recency,
        measure=Measure.SEISMICITY,
    ),
}

# A zone laid anywhere knows nothing, so it is a floor and no rival.
RANDOM = "random"
_FLOOR = _chance_rival("a zone laid at random", "the same area, anywhere", Measure.AREA)
RIVALS_AND_FLOOR = RIVALS | {RANDOM: _FLOOR}
RIVAL_NAMES = {name: rival.words for name, rival in RIVALS_AND_FLOOR.items()}
# A verdict on the alarms, as it stands on their rival's row.
ON_THE_RIVAL = {
    Verdict.BETTER: "rival loses",
    Verdict.WORSE: "rival wins",
    Verdict.UNDECIDED: "undecided",
}
MAP_WEIGHTS = {
    name: rival.weight
    for name, rival in RIVALS.items()
    if rival.weight and rival.measure == Measure.AREA
}


def words_for(rival: str) -> str:
    """A rival that the user gave goes by its own name."""
    return RIVAL_NAMES.get(rival, rival)


def measure_of(rival: str) -> Measure | None:
    return RIVALS_AND_FLOOR[rival].measure if rival in RIVALS_AND_FLOOR else Measure.AREA
