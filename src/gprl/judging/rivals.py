"""The two rivals that map earlier earthquakes: `long_term` and `recent`.

Each ranks the map's cells and lays its zone on the best. So all that matters of its map is how much
area comes before a target's cell, and that is worked out once, for a zone of any size.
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

# The weight of a cell that had an earthquake this many months before the target's month.
_WEIGHTS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "long_term": np.ones_like,
    "recent": lambda age: 1 / (age - 0.5),
}


class Ranks(NamedTuple):
    """For each target, the shares of the map that are ranked above its cell, and level with it."""

    above: np.ndarray
    level: np.ndarray

    def hits(self, zone_shares: np.ndarray) -> np.ndarray:
        """1 or 0; or, if the zone runs out among level cells, the chance of covering the target."""
        return ((zone_shares - self.above) / self.level).clip(0, 1).round(6)


class RivalMaps:
    """The rivals' maps of a box. Each month's are made from the `history` before it alone."""

    def __init__(self, events: pd.DataFrame, box: Box, history: range) -> None:
        self.grid = _map_of(box)
        self.areas = np.cos(np.radians(self.grid.centres[1]))  # each cell's share of the box
        self.areas /= self.areas.sum()
        past = select_events(events, box, history)
        # A cell counts once a month, so that one great sequence does not rule the map.
        active = np.unique(event_epochs(past) * self.grid.size + _cells(self.grid, past))
        self._epochs, self._cells = np.divmod(active, self.grid.size)

    def density(self, rival: str, epoch: int) -> np.ndarray:
        known = slice(np.searchsorted(self._epochs, epoch))
        weights = _WEIGHTS[rival]((epoch - self._epochs[known]).astype(float))
        counts = np.bincount(self._cells[known], weights, self.grid.size).astype(float)
        layer = counts.reshape(self.grid.shape[1:])
        smoothed = gaussian_filter(layer, RIVAL_SMOOTHING_CELLS, mode="constant").ravel()
        return (smoothed / self.areas).astype(np.float32)  # rounded, so that equals stay equal


def rank_targets(
    events: pd.DataFrame, box: Box, first_epoch: int, targets: pd.DataFrame
) -> dict[str, Ranks]:
    epochs = targets["epoch"].to_numpy()
    maps = RivalMaps(events, box, range(first_epoch, epochs.max(initial=first_epoch)))
    cells = _cells(maps.grid, targets)
    ranks = {name: Ranks(*np.zeros((2, len(targets)))) for name in _WEIGHTS}
    for epoch in np.unique(epochs):
        for name, (above, level) in ranks.items():
            density = maps.density(name, epoch)
            for target in np.flatnonzero(epochs == epoch):
                own = density[cells[target]]
                above[target] = maps.areas[density > own].sum()
                level[target] = maps.areas[density == own].sum()
    return ranks


def _map_of(box: Box) -> Grid:
    width, height, depth = box.extent
    side = max(RIVAL_CELL_DEGREES, math.sqrt(width * height / _MOST_CELLS))
    columns, rows = (max(1, round(extent / side)) for extent in (width, height))
    return Grid(box, (width / columns, height / rows, depth))


def _cells(grid: Grid, events: pd.DataFrame) -> np.ndarray:
    return grid.locate(events["longitude"], events["latitude"], events["depth"])
