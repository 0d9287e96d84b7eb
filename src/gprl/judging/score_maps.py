"""A gridded forecast put through a trial: its zone is its best cells."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import pandas as pd

from gprl.core.grid import Box
from gprl.judging.moments import spans_between
from gprl.judging.past_maps import CellRanks, Measure
from gprl.judging.trial import Record, Trial
from gprl.judging.zones import area_south_of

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

    @cached_property
    def areas(self) -> np.ndarray:
        return np.outer(np.diff(area_south_of(self.box, self.y)), np.diff(self.x)).ravel()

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


def rival_ranks(maps: ScoreMaps, trial: Trial) -> CellRanks:
    """The targets on another method's maps, by area. With no map, its zone is laid at random."""
    cells, numbers = maps.cells_of(trial.targets), maps.holding_at(trial.moments)
    ranks = np.zeros((2, len(cells)))
    for number in np.unique(numbers):
        own = numbers == number
        ranks[:, own] = cell_ranks(maps.levels(number), maps.areas, cells[own])
    return CellRanks(*ranks)


def score_outcomes(
    trial: Trial, maps: ScoreMaps, area: float
) -> tuple[pd.DataFrame, dict[Measure, CellRanks]]:
    """A row for each target, for a zone of up to this `area`; and the targets' ranks."""
    cells, count, months = maps.cells_of(trial.targets), len(trial.targets), trial.months
    hit, sizes = np.zeros(count), np.zeros((count, len(Measure)))
    covered, monthly_sizes = np.zeros((len(months), count)), np.zeros((len(months), len(Measure)))
    ranks, known_until = np.zeros((len(Measure), 2, count)), np.zeros(count)

    @lru_cache(maxsize=1)
    def zone_of(number: int) -> tuple[np.ndarray, np.ndarray]:
        """The cells' levels, and the part of each cell that is in the zone."""
        levels = maps.levels(number)
        return levels, cell_ranks(levels, maps.areas, slice(None)).hits(area) * (levels > 0)

    for start, stop, number in _spans(maps, months):
        month, (levels, zone) = int(start), zone_of(number)
        known = month if number == NO_MAP else max(month, maps.starts[number])
        seismicity = trial.maps.seismicity(known).on_grid(maps.x, maps.y).ravel()
        size = np.array([zone @ maps.areas, zone @ seismicity])
        monthly_sizes[month - months.start] += size * (stop - start)
        covered[month - months.start] += zone[cells] * (stop - start)
        if (now := (start <= trial.moments) & (trial.moments < stop)).any():
            hit[now], sizes[now], known_until[now] = zone[cells[now]], size, known
            for own, weights in zip(ranks, (maps.areas, seismicity), strict=True):
                own[:, now] = cell_ranks(levels, weights, cells[now])

    trial.let_rivals_see(known_until)
    unknown = np.full(count, np.nan)
    record = Record(np.nan, hit, sizes, covered, monthly_sizes, unknown, unknown)
    by_measure = {measure: CellRanks(*own) for measure, own in zip(Measure, ranks, strict=True)}
    return trial.outcomes(record), by_measure


def _spans(maps: ScoreMaps, months: range) -> Iterator[tuple[float, float, int]]:
    """The parts of each month, and the map that holds in each."""
    edges = spans_between(months, maps.starts, maps.ends)
    for (start, stop), number in zip(pairwise(edges), maps.holding_at(edges[:-1]), strict=True):
        yield start, stop, number
