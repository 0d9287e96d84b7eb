"""The rivals. A new one is one entry in RIVALS, and gets a row in every detailed table."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from gprl.core.verdicts import Verdict
from gprl.judging.past_maps import CellRanks, Measure, Weight
from gprl.judging.shifted import shifted_hits


@dataclass(frozen=True)
class Contest:
    """What a rival may know of the alarms that it meets, at one radius."""

    zone_share: Mapping[Measure, np.ndarray]  # [target]: the size of the zone at its instant
    covered: np.ndarray  # [lag, target], as `shifted_hits` takes them
    areas: np.ndarray
    ranks: Callable[[Weight], Mapping[Measure, CellRanks]]  # the targets on a map of the past


@dataclass(frozen=True)
class Rival:
    """`hits` gives the expected hit on each target, and must use no event from its month on."""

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


def _placeless_rival(words: str, zone: str, measure: Measure) -> Rival:
    """One whose zone may lie anywhere, so that its expected hit is the zone's size."""
    return Rival(words, zone, lambda contest: contest.zone_share[measure], measure)


def _by_recency(age: np.ndarray) -> np.ndarray:
    return 1 / (age - 0.5)


SHIFTED, RECENT, SEISMICITY = "shifted", "recent", "seismicity"
RIVALS = {
    "long_term": map_rival(
        "a map of all past earthquakes",
        "the same area, where earthquakes have been most frequent",
        weight=np.ones_like,
    ),
    RECENT: map_rival(
        "a map of recent earthquakes",
        "the same area, where earthquakes were most frequent lately",
        weight=_by_recency,
    ),
    SHIFTED: Rival(
        "the same alarms a year earlier",
        "the method's own zones of 12 to 23 months before, scaled to their present area",
        lambda contest: shifted_hits(contest.covered, contest.areas),
    ),
    SEISMICITY: _placeless_rival(
        "the zone's share of past earthquakes",
        "what the zone would catch if earthquakes fell as on a smoothed map of the past",
        Measure.SEISMICITY,
    ),
    "recent_by_seismicity": map_rival(
        "a recent map of equal seismicity",
        "the same share of seismicity, where earthquakes were most frequent lately",
        weight=_by_recency,
        measure=Measure.SEISMICITY,
    ),
}

# A zone laid anywhere knows nothing, so results keep it apart from the rivals, as a floor.
RANDOM = "random"
_FLOOR = _placeless_rival("a zone laid at random", "the same area, anywhere", Measure.AREA)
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
