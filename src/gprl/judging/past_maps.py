"""Maps of earlier earthquakes, on which rivals lay their zones.

Such a rival ranks the map's cells and lays its zone on the best. So all that matters of its map is
how much area comes before a target's cell, and that is worked out once, for a zone of any size.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter

from gprl.catalog.model import event_epochs
from gprl.core.grid import Box, Grid
from gprl.epochs.select import select_events
from gprl.judging.settings import RIVAL_CELL_DEGREES, RIVAL_SMOOTHING_CELLS

_MOST_CELLS = 250_000  # a larger box gets larger cells

# The weight of a cell that had an earthquake, by how many months before the target's that was.
Weight = Callable[[np.ndarray], np.ndarray]


class CellRanks(NamedTuple):
    """For each target, the shares of the map that are ranked above its cell, and level with it."""

    above: np.ndarray
    level: np.ndarray

    def hits(self, zone_shares: np.ndarray) -> np.ndarray:
        """1 or 0; or, if the zone runs out among level cells, the chance of covering the target."""
        return ((zone_shares - self.above) / self.level).clip(0, 1).round(6)


class PastMaps:
    """The maps of a box. Each month's are made from the `history` before it alone."""

    def __init__(self, events: pd.DataFrame, box: Box, history: range) -> None:
        self.grid = _map_of(box)
        self.areas = np.cos(np.radians(self.grid.centres[1]))  # each cell's share of the box
        self.areas /= self.areas.sum()
        past = select_events(events, box, history)
        # A cell counts once a month, so that one great sequence does not rule the map.
        active = np.unique(event_epochs(past) * self.grid.size + _cells(self.grid, past))
        self._epochs, self._cells = np.divmod(active, self.grid.size)

    def density(self, weight: Weight, epoch: int) -> np.ndarray:
        known = slice(np.searchsorted(self._epochs, epoch))
        weights = weight((epoch - self._epochs[known]).astype(float))
        counts = np.bincount(self._cells[known], weights, self.grid.size).astype(float)
        layer = counts.reshape(self.grid.shape[1:])
        smoothed = gaussian_filter(layer, RIVAL_SMOOTHING_CELLS, mode="constant").ravel()
        return (smoothed / self.areas).astype(np.float32)  # rounded, so that equals stay equal

    def rank(self, targets: pd.DataFrame, weight: Weight) -> CellRanks:
        """Where each target's cell stands on the map of its month."""
        epochs, cells = targets["epoch"].to_numpy(), _cells(self.grid, targets)
        above, level = np.zeros((2, len(targets)))
        for epoch in np.unique(epochs):
            density = self.density(weight, epoch)
            for target in np.flatnonzero(epochs == epoch):
                own = density[cells[target]]
                above[target] = self.areas[density > own].sum()
                level[target] = self.areas[density == own].sum()
        return CellRanks(above, level)


def _map_of(box: Box) -> Grid:
    width, height, depth = box.extent
    side = max(RIVAL_CELL_DEGREES, math.sqrt(width * height / _MOST_CELLS))
    columns, rows = (max(1, round(extent / side)) for extent in (width, height))
    return Grid(box, (width / columns, height / rows, depth))


def _cells(grid: Grid, events: pd.DataFrame) -> np.ndarray:
    return grid.locate(events["longitude"], events["latitude"], events["depth"])
