"""A gridded forecast put through a trial: its zone is its best cells."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np
import pandas as pd

from gprl.judging.moments import spans_between
from gprl.judging.past_maps import CellRanks, Measure
from gprl.judging.score_maps import NO_MAP, ScoreMaps, cell_ranks
from gprl.judging.trial import Record, Trial


def score_outcomes(
    trial: Trial, maps: ScoreMaps, area: float
) -> tuple[pd.DataFrame, list[CellRanks]]:
    """A row for each target, for a zone of up to this `area`; and its ranks by each of the sizes.

    The sizes are those of `Trial.sizes`. The area and the seismicity are shares of the region.
    """
    cells, count, months = maps.cells_of(trial.targets), len(trial.targets), trial.months
    areas = maps.areas_in_region / maps.areas_in_region.sum()
    shared = [maps.areas_shared_with(rival) for rival in trial.users_rivals.values()]
    hit, sizes = np.zeros(count), np.zeros((count, trial.size_count))
    covered, monthly_sizes = np.zeros((len(months), count)), np.zeros((len(months), len(Measure)))
    ranks, known_until = np.zeros((trial.size_count, 2, count)), np.zeros(count)
    spoken = np.zeros((len(months), 1))  # the share of each month in which the forecast speaks
    months_in_zone = np.zeros(len(areas))

    @lru_cache(maxsize=1)
    def zone_of(number: int) -> tuple[np.ndarray, np.ndarray]:
        """The cells' levels, and the part of each cell that is in the zone."""
        levels = maps.levels(number)
        return levels, cell_ranks(levels, areas, slice(None)).hits(area) * (levels > 0)

    for start, stop, number in _spans(maps, months):
        month, (levels, zone) = int(start), zone_of(number)
        known = month if number == NO_MAP else max(month, maps.starts[number])
        seismicity = trial.maps.seismicity(known).on_grid(maps.x, maps.y).ravel()
        if maps.region is not None:
            seismicity = seismicity * maps.region / (seismicity @ maps.region)
        weights = [areas, seismicity, *shared]
        size = np.array([zone @ each for each in weights])
        spoken[month - months.start] += stop - start
        monthly_sizes[month - months.start] += size[: len(Measure)] * (stop - start)
        months_in_zone += zone * (stop - start)
        covered[month - months.start] += zone[cells] * (stop - start)
        if (now := (start <= trial.moments) & (trial.moments < stop)).any():
            hit[now], sizes[now], known_until[now] = zone[cells[now]], size, known
            for own, each in zip(ranks, weights, strict=True):
                own[:, now] = cell_ranks(levels, each, cells[now])

    if trial.cover:
        trial.cover.add_cells(maps, months_in_zone)
    trial.let_rivals_see(known_until)
    unknown, spoken = np.full(count, np.nan), np.where(spoken > 0, spoken, np.nan)
    record = Record(np.nan, hit, sizes, covered / spoken, monthly_sizes / spoken, unknown, unknown)
    return trial.outcomes(record), [CellRanks(*own) for own in ranks]


def _spans(maps: ScoreMaps, months: range) -> Iterator[tuple[float, float, int]]:
    """The parts of each month in which the forecast speaks, and the map that holds in each."""
    edges = spans_between(months, maps.starts, maps.ends)
    for (start, stop), number in zip(pairwise(edges), maps.holding_at(edges[:-1]), strict=True):
        if number != NO_MAP or maps.region is None:
            yield start, stop, number
