"""The query for an experiment's further seeds."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

from gprl.judging.settings import NEAR_KM, PAPER_NEAR_KM

# In the table of scores, by radius: the share of the seismicity that lies so near an alarm.
CHANCE_COLUMNS = {km: f"chance_{km}km" for km in (NEAR_KM, PAPER_NEAR_KM)}


@dataclass(frozen=True)
class RuleResult:
    """What one rule did on one frame.

    `largest` is the month's largest magnitude, if it is above the threshold. `km` and `predicted`
    are the distance and the magnitude of the alarm nearest to it, if there is any.
    """

    cost: float
    alarm_cells: int
    largest: float | None = None
    km: float | None = None
    predicted: float | None = None
    chance: Mapping[int, float] = field(default_factory=dict)  # of a hit, by its radius

    def is_within(self, km: float, magnitudes: float = math.inf) -> bool:
        """Whether it alarmed this near the largest event, in place and in size."""
        if self.largest is None or self.km is None or self.predicted is None:
            return False
        return self.km <= km and abs(self.predicted - self.largest) <= magnitudes

    def beats_constant(self, km: float, constant: float) -> bool:
        """Whether it alarmed this near the largest event, and nearer its size than a constant."""
        return self.is_within(km, abs(constant - (self.largest or 0)) - 1e-9)


@dataclass(frozen=True)
class Seeds:
    search: str
    results: list[RuleResult]


def results_in(scores: pd.DataFrame) -> list[RuleResult]:
    """From rows of the table of scores."""
    results = []
    for row in scores.itertuples():
        chance = {km: getattr(row, column) for km, column in CHANCE_COLUMNS.items()}
        result = RuleResult(row.cost, row.alarm_cells, chance=chance)
        if row.observed_cells:
            result = replace(result, largest=row.largest_observed)
        if row.observed_cells and row.alarm_cells:
            result = replace(result, km=row.distance_km, predicted=row.nearest_predicted)
        results.append(result)
    return results
