"""A gridded forecast: its maps, and the region and times in which it speaks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from gprl.catalog.model import event_times
from gprl.core.grid import Box
from gprl.judging.moments import moments_of
from gprl.judging.past_maps import CellRanks, Spread
from gprl.judging.zones import Zone, area_south_of

NO_MAP = -1


@dataclass(frozen=True)
class ScoreMaps:
    """Maps of one grid, which fills the box. Each holds for a period, and the newest one counts."""

    box: Box
    x: np.ndarray  # the edges of the columns, as shares of the box's width, from 0 to 1
    y: np.ndarray  # and those of the rows
    starts: np.ndarray  # [map]: moments, in rising order
    ends: np.ndarray
    cells: list[np.ndarray]  # [map]: those that have a score, numbered longitude first
    scores: list[np.ndarray]
    # [cell]: where the forecast speaks, while a map holds. With None it speaks of the whole box at
    # all times, and expects nothing where it has no score.
    region: np.ndarray | None = None

    @cached_property
    def areas(self) -> np.ndarray:
        return np.outer(np.diff(area_south_of(self.box, self.y)), np.diff(self.x)).ravel()

    @cached_property
    def areas_in_region(self) -> np.ndarray:
        return self.areas if self.region is None else self.areas * self.region

    def region_on_grid(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """The region's area in each cell of another grid, as a share of the box."""
        return self._region.on_grid(self._in_columns(x), self._in_rows(y)).ravel()

    def region_under(self, zone: Zone) -> float:
        """The area that the region and a zone have in common, as a share of the box."""
        strip, west, east = zone.intervals
        edges = self._in_rows(zone.edges)
        return self._region.in_strips(edges, strip, self._in_columns(west), self._in_columns(east))

    def areas_shared_with(self, other: "ScoreMaps") -> np.ndarray:
        """The part of each cell that lies in both regions, as a share of the box."""
        return other.region_on_grid(self.x, self.y) * (self.areas_in_region > 0)

    @cached_property
    def _region(self) -> Spread:
        return Spread(self.areas_in_region.reshape(len(self.y) - 1, -1))

    def _in_columns(self, x: np.ndarray) -> np.ndarray:
        """A Spread has equal cells, so places are moved to where they would then lie."""
        return np.interp(x, self.x, np.linspace(0, 1, len(self.x)))

    def _in_rows(self, y: np.ndarray) -> np.ndarray:
        places, edges = area_south_of(self.box, y), area_south_of(self.box, self.y)
        return np.interp(places, edges, np.linspace(0, 1, len(edges)))

    def speaks_of(self, events: pd.DataFrame) -> np.ndarray:
        """Whether each lies in the region, at a time when a map holds."""
        is_inside = self.box.contains(
            events["longitude"], events["latitude"], [self.box.top] * len(events)
        )
        is_inside[is_inside] = self.areas_in_region[self.cells_of(events[is_inside])] > 0
        return is_inside & (self.holding_at(moments_of(event_times(events))) != NO_MAP)

    def cells_of(self, events: pd.DataFrame) -> np.ndarray:
        east, north, _ = self.box.offsets(events["longitude"], events["latitude"], events["depth"])
        width, height, _ = self.box.extent
        column = self.x.searchsorted(east / width, side="right") - 1
        return (self.y.searchsorted(north / height, side="right") - 1) * (len(self.x) - 1) + column

    def holding_at(self, moments: np.ndarray) -> np.ndarray:
        """The number of the map that counts at each moment, or NO_MAP."""
        found = np.full(len(moments), NO_MAP)
        for number, (start, end) in enumerate(zip(self.starts, self.ends, strict=True)):
            found[(start <= moments) & (moments < end)] = number
        return found

    def levels(self, number: int) -> np.ndarray:
        """Each cell's rank, from 1 for the worst. Cells with no score, or no chance, have 0."""
        levels = np.zeros(len(self.areas), int)
        if number != NO_MAP:
            cells, scores = self.cells[number], self.scores[number]
            counts = scores != 0 if scores.min(initial=0) >= 0 else slice(None)
            levels[cells[counts]] = 1 + np.unique(scores[counts], return_inverse=True)[1]
        return levels


def cell_ranks(levels: np.ndarray, sizes: np.ndarray, cells: np.ndarray | slice) -> CellRanks:
    """Where some `cells` stand, if each cell of the map has these `levels` and `sizes`."""
    level = np.bincount(levels, sizes)
    above = np.cumsum(level[::-1])[::-1] - level
    return CellRanks(above[levels[cells]], level[levels[cells]])


def rival_ranks(maps: ScoreMaps, targets: pd.DataFrame, areas: np.ndarray) -> CellRanks:
    """The targets on a rival's maps, whose cells have these areas. NaN where it is silent."""
    cells, numbers = maps.cells_of(targets), maps.holding_at(moments_of(event_times(targets)))
    ranks, is_met = np.full((2, len(cells)), np.nan), maps.speaks_of(targets)
    for number in np.unique(numbers[is_met]):
        own = is_met & (numbers == number)
        ranks[:, own] = cell_ranks(maps.levels(number), areas, cells[own])
    return CellRanks(*ranks)
