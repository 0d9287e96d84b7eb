"""What happened in a frame's month. Every rule and naive forecast is scored against it here."""

from functools import cached_property

import numpy as np
import pandas as pd

from gprl.epochs.frame import Frame
from gprl.epochs.select import observed_magnitudes
from gprl.rule.cost import Alarms, Score, alarm_magnitude, cost_of_alarms, nearest_alarms, score
from gprl.rule.settings import CostSettings

NAIVE_FORECASTS = ("everywhere", "never", "last_month")


class ObservedMonth:
    """`events` hold the frame's target month and, for the naive forecasts, the one before."""

    def __init__(self, events: pd.DataFrame, frame: Frame) -> None:
        self._events, self._frame, self._grid = events, frame, frame.grid
        self.magnitudes = observed_magnitudes(events, frame.grid, frame.target)
        self._active = Alarms.above(self.magnitudes, 0)
        self._largest_cell = self.magnitudes.argmax()
        self.largest = self.magnitudes[self._largest_cell]
        self._naive: dict[CostSettings, dict[str, Score]] = {}

    def score(self, predicted: np.ndarray, cost: CostSettings) -> Score:
        """Of a magnitude for every cell."""
        return score(predicted, self.magnitudes, self._grid, cost)

    def score_alarms(self, alarms: Alarms, cost: CostSettings) -> Score:
        """The same cost from the alarms alone, which is far quicker. `lowest` is not known."""
        is_above = self._active.magnitudes > cost.threshold
        observed = Alarms(self._active.cells[is_above], self._active.magnitudes[is_above])
        peak = alarms.magnitudes.max(initial=0)
        total = cost_of_alarms(alarms, observed, self._grid, cost)
        return Score(len(observed.cells), len(alarms.cells), peak, total)

    def naive_scores(self, cost: CostSettings) -> dict[str, Score]:
        """Of alarming everywhere, of never alarming and of repeating the month before."""
        if cost not in self._naive:
            forecasts = {
                "everywhere": np.full(self._grid.size, round(alarm_magnitude(cost.threshold), 1)),
                "never": np.zeros(self._grid.size),
                "last_month": self._month_before,
            }
            self._naive[cost] = {name: self.score(each, cost) for name, each in forecasts.items()}
        return self._naive[cost]

    def alarm_nearest_the_largest(self, alarms: Alarms) -> tuple[float, float] | None:
        """Its distance in km and its magnitude; None if there is no alarm, or no event."""
        if not len(alarms.cells) or not self.largest:
            return None
        ((cell, km),) = nearest_alarms(self._grid, np.array([self._largest_cell]), alarms.cells)
        return km, float(alarms.magnitudes[np.searchsorted(alarms.cells, cell)])

    @cached_property
    def _month_before(self) -> np.ndarray:
        return observed_magnitudes(self._events, self._grid, self._frame.target - 1)
