"""Maps of earlier earthquakes: rivals lay their zones on them, and they weigh any zone.

Such a rival ranks the map's cells and lays its zone on the best. So all that matters of its map is
how much comes before a target's cell, and that is worked out once, for a zone of any size.
"""

import math
from collections.abc import Callable, Mapping
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter

from gprl.catalog.model import event_times
from gprl.core.grid import Box, Grid
from gprl.core.sphere import Places
from gprl.epochs.select import select_events
from gprl.judging.moments import moments_of
from gprl.judging.settings import RIVAL_CELL_DEGREES, RIVAL_KERNEL
from gprl.judging.zones import Zone, zone_round

_MOST_CELLS = 250_000  # a larger box gets larger cells
# This much of an earthquake is spread over the whole box. So every cell has some seismicity, and
# with no earthquake yet, a zone's share of the seismicity is its share of the area.
_EVEN_SEISMICITY = 1e-3

# The weight of a cell that had an earthquake, by how many months before the target's that was.
Weight = Callable[[np.ndarray], np.ndarray]


class Measure(StrEnum):
    """The two ways to say how large a zone is, as a share of the box."""

    AREA = "area"
    SEISMICITY = "seismicity"


class CellRanks(NamedTuple):
    """For each target, the shares of the map that are ranked above its cell, and level with it."""

    above: np.ndarray
    level: np.ndarray

    def hits(self, zone_shares: np.ndarray | float) -> np.ndarray:
        """1 or 0; or, if the zone runs out among level cells, the chance of covering the target."""
        # The margin is for rounding: a zone that ends with a tiny cell still covers it.
        covered = (zone_shares + 1e-11 - self.above) / np.maximum(self.level, 1e-300)
        return covered.clip(0, 1).round(6) * (zone_shares > 0)


class Spread:
    """Each cell's share of something, as [row, column]. The cells are equal, and even within."""

    def __init__(self, shares: np.ndarray) -> None:
        self.shares = shares

    def on_grid(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """The shares in other cells, whose edges are given as shares of the width and height."""
        corners = _between_rows(_between_rows(self._sums, y).T, x).T
        return np.diff(np.diff(corners, axis=0), axis=1).clip(0)

    def share_in(self, zone: Zone) -> float:
        return self.in_strips(zone.edges, *zone.intervals)

    def in_strips(
        self, edges: np.ndarray, strip: np.ndarray, west: np.ndarray, east: np.ndarray
    ) -> float:
        """The share in some intervals, which are given as a Zone gives them."""
        if not len(strip):
            return 0.0
        is_new = np.diff(strip, prepend=-1) > 0
        south, north = (_between_rows(self._sums, edges[strip[is_new] + n]) for n in (0, 1))
        # The share of a strip that lies west of each column's edge, for one strip after another.
        running, columns = (north - south).ravel(), self.shares.shape[1]
        places = (is_new.cumsum() - 1) * (columns + 1) + columns * np.array([west, east])
        before = places.astype(int).clip(max=len(running) - 2)
        ends = running[before] + (places - before) * (running[before + 1] - running[before])
        return round(max(float((ends[1] - ends[0]).sum()), 0), 12)

    @cached_property
    def _sums(self) -> np.ndarray:
        """The share that lies south-west of each corner of a cell."""
        sums = np.zeros(np.add(self.shares.shape, 1))
        sums[1:, 1:] = self.shares.cumsum(axis=0).cumsum(axis=1)
        return sums


class PastMaps:
    """The maps of a box. Each is made from the events of `history` before its moment alone."""

    def __init__(
        self,
        events: pd.DataFrame,
        box: Box,
        history: range,
        kernel: Mapping[float, float] = RIVAL_KERNEL,
    ) -> None:
        self.grid, self._kernel = _map_of(box), kernel
        self.areas = np.cos(np.radians(self.grid.centres[1]))  # each cell's share of the box
        self.areas /= self.areas.sum()
        if events["depth"].hasnans:  # a map has no use for depths
            events = events.fillna({"depth": box.top})
        past = select_events(events, box, history).sort_values("time", kind="stable")
        moments, cells = moments_of(event_times(past)), _cells(self.grid, past)
        # A cell counts once a month, so that one great sequence does not rule the map.
        keys = moments.astype(np.int64) * self.grid.size + cells
        firsts = np.sort(np.unique(keys, return_index=True)[1])
        self._moments, self._cells = moments[firsts], cells[firsts]
        self.inside: np.ndarray | None = None  # the part of each cell that rivals may use
        self.seismicity = lru_cache(maxsize=1)(self._seismicity)
        self._smoothed = lru_cache(maxsize=1)(self._smooth)

    def confine(self, areas_on_grid: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> None:
        """Keep the rivals' zones in a region, which tells its area in the cells of any grid."""
        y, x = (np.linspace(0, 1, count + 1) for count in self.grid.shape[1:])
        self.inside = areas_on_grid(x, y) / self.areas

    def density(self, weight: Weight, moment: float) -> np.ndarray:
        smoothed = self._smoothed(weight, moment)
        return (smoothed / self.areas).astype(np.float32)  # rounded, so that equals stay equal

    def rank(
        self, targets: pd.DataFrame, known_until: np.ndarray, weight: Weight
    ) -> dict[Measure, CellRanks]:
        """Where each target's cell stands on the map of its moment in `known_until`."""
        cells = _cells(self.grid, targets)
        ranks = {measure: CellRanks(*np.zeros((2, len(targets)))) for measure in Measure}
        for moment in np.unique(known_until):
            density, seismicity = self.density(weight, moment), self.seismicity(moment)
            sizes = {Measure.AREA: self.areas, Measure.SEISMICITY: seismicity.shares.ravel()}
            if (inside := self.inside) is not None:
                sizes = {
                    measure: size * inside / (size @ inside) for measure, size in sizes.items()
                }
            for target in np.flatnonzero(known_until == moment):
                own = density[cells[target]]
                is_above, is_level = density > own, density == own
                for measure, size in sizes.items():
                    ranks[measure].above[target] = size[is_above].sum()
                    ranks[measure].level[target] = size[is_level].sum()
        return ranks

    def seismicity_near(self, alarms: Places, km: float, epoch: int) -> float:
        """The share of the seismicity before `epoch` that lies within `km` of an alarm."""
        return round(self.seismicity(epoch).share_in(zone_round(self.grid.box, alarms, km)), 4)

    def _seismicity(self, moment: float) -> Spread:
        """Molchan's measure: the map of all past earthquakes, as the weight of each cell."""
        weights = self._smoothed(np.ones_like, moment) + _EVEN_SEISMICITY * self.areas
        return Spread((weights / weights.sum()).reshape(self.grid.shape[1:]))

    def _smooth(self, weight: Weight, moment: float) -> np.ndarray:
        known = slice(np.searchsorted(self._moments, moment))
        ages = moment - np.floor(self._moments[known])
        # A whole month's middle lies its age less 0.5 back. Keep that true of an unfinished one.
        ages = np.where(ages < 1, 0.5 + ages / 2, ages)
        counts = np.bincount(self._cells[known], weight(ages), self.grid.size).astype(float)
        layer = counts.reshape(self.grid.shape[1:])
        parts = [
            share * gaussian_filter(layer, width, mode="constant")
            for width, share in self._kernel.items()
        ]
        return np.sum(parts, axis=0).ravel()


def _between_rows(table: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Rows by linear interpolation. The table's first is at 0, and its last at 1."""
    rows = places * (len(table) - 1)
    before = rows.astype(int).clip(max=len(table) - 2)
    return table[before] + (rows - before)[:, None] * (table[before + 1] - table[before])


def _map_of(box: Box) -> Grid:
    width, height, depth = box.extent
    side = max(RIVAL_CELL_DEGREES, math.sqrt(width * height / _MOST_CELLS))
    columns, rows = (max(1, round(extent / side)) for extent in (width, height))
    return Grid(box, (width / columns, height / rows, depth))


def _cells(grid: Grid, events: pd.DataFrame) -> np.ndarray:
    return grid.locate(events["longitude"], events["latitude"], np.full(len(events), grid.box.top))
