"""The query for an experiment's further seeds."""

import math
from dataclasses import dataclass, replace

import pandas as pd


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

    def is_within(self, km: float, magnitudes: float = math.inf) -> bool:
        """Whether it alarmed this near the largest event, in place and in size."""
        if self.largest is None or self.km is None or self.predicted is None:
            return False
        return self.km <= km and abs(self.predicted - self.largest) <= magnitudes


@dataclass(frozen=True)
class Seeds:
    search: str
    results: list[RuleResult]


def seeds_of(scores: pd.DataFrame, experiment: str, frame: str) -> Seeds | None:
    """From the table of scores. None if the experiment has no further seeds."""
    own = scores[(scores["study"] == "seeds") & (scores["role"] != "control")]
    own = own[(own["experiment"] == experiment) & (own["frame"] == frame)]
    if own.empty:
        return None
    results = []
    for row in own.itertuples():
        result = RuleResult(row.cost, row.alarm_cells)
        if row.observed_cells:
            result = replace(result, largest=row.largest_observed)
        if row.observed_cells and row.alarm_cells:
            result = replace(result, km=row.distance_km, predicted=row.nearest_predicted)
        results.append(result)
    return Seeds(own["search"].iloc[0], results)
