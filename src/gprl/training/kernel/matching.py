"""Each observed cell's nearest alarm, from its neighbours sorted once by distance."""

from typing import Any, NamedTuple

import numpy as np

from gprl.core.compiled import inlined
from gprl.core.grid import Grid
from gprl.core.portable_math import erf, erf_of_array, exp_of_array
from gprl.rule.cost import TIE_KM
from gprl.rule.settings import CostSettings
from gprl.training.kernel.layout import BLOCK

FAR = np.iinfo(np.int32).max


class ObservedCells(NamedTuple):
    """The cells with an earthquake above the threshold, and their neighbours within r_max.

    Each observed cell's neighbours are numbered from the nearest outward. That number is a rank,
    so the nearest alarm is the one of least rank. Ranks run on from one observed cell to the next.
    An entry is one block of one observed cell's neighbours. Entries come nearest first too.
    """

    magnitude: np.ndarray  # [observed]
    emphasis: np.ndarray  # [observed]: exp(magnitude / 10), over the number of observed cells
    entry_starts: np.ndarray  # [observed + 1]: where each observed cell's entries begin
    entry_block: np.ndarray  # [entry]
    entry_least_rank: np.ndarray  # [entry]
    entry_nearest: np.ndarray  # [entry]: the place in the block of the cell with that rank
    entry_ranks: np.ndarray  # [entry, cell of the block]: FAR for a cell beyond r_max
    ranked_cell: np.ndarray  # [rank]: the neighbour's number, in the kernel's order
    place_error: np.ndarray  # [rank]: erf(distance / r_max)
    threshold: float
    magnitude_weight: float
    count_weight: float


def find_observed_cells(
    grid: Grid, order: np.ndarray, observed: np.ndarray, cost: CostSettings
) -> ObservedCells:
    """`order[n]` is the grid's number of the kernel's n-th cell."""
    top = np.flatnonzero(observed > cost.threshold)
    x, y, z = np.ascontiguousarray(grid.positions[order].T)
    blocks: list[np.ndarray] = []
    # The empty first parts give the results their types and shapes when no cell is observed.
    ranks, cells, distances = [np.empty((0, BLOCK), np.int32)], [np.empty(0, np.int32)], [x[:0]]
    first_rank = 0
    for at in grid.positions[top]:
        km = np.sqrt((x - at[0]) ** 2 + (y - at[1]) ** 2 + (z - at[2]) ** 2)
        near = np.flatnonzero(km <= cost.r_max_km)
        near = near[np.argsort(km[near])]
        # Equally near cells are ranked in the grid's order, whatever order the sort left them in.
        tie = np.cumsum(np.diff(km[near], prepend=0) > TIE_KM)
        near = near[np.argsort(tie * grid.size + order[near], kind="stable")]

        block, least, entry = np.unique(near // BLOCK, return_index=True, return_inverse=True)
        table = np.full((len(block), BLOCK), FAR, np.int32)
        table[entry, near % BLOCK] = first_rank + np.arange(len(near))
        first_rank += len(near)
        blocks.append(block[np.argsort(least)])
        ranks.append(table[np.argsort(least)])
        cells.append(near.astype(np.int32))
        distances.append(km[near])
    entry_ranks = np.concatenate(ranks)
    return ObservedCells(
        observed[top],
        exp_of_array(observed[top] / 10) / max(len(top), 1),
        # Unsigned, which spares Numba a test for negative indices in its busiest loop.
        np.cumsum([0, *map(len, blocks)]).astype(np.uint64),
        np.concatenate([[], *blocks]).astype(np.uint32),
        entry_ranks.min(axis=1),
        entry_ranks.argmin(axis=1).astype(np.uint8),
        entry_ranks,
        np.concatenate(cells),
        erf_of_array(np.concatenate(distances) / cost.r_max_km).astype(np.float32),
        *map(float, (cost.threshold, cost.magnitude_weight, cost.count_weight)),
    )


@inlined
def nearest_in_block(
    observed: ObservedCells, entry: int, predicted: np.ndarray, threshold: Any
) -> int:
    """The rank of a block's nearest alarm, or FAR if it has none within r_max."""
    if predicted[observed.entry_nearest[entry]] > threshold:
        return int(observed.entry_least_rank[entry])  # without reading the large table of ranks
    best, ranks = np.int32(FAR), observed.entry_ranks[entry]
    for i in range(BLOCK):
        # FAR has every bit set, so `|` hides a cell with no alarm. A branch would not vectorise.
        hidden = np.int32(0) if predicted[i] > threshold else np.int32(FAR)
        best = min(best, np.int32(ranks[i] | hidden))
    return int(best)


@inlined
def match_error(observed: ObservedCells, n: int, rank: int, predicted: float) -> float:
    """The error in magnitude and distance, E_MD, of the alarm of this rank for observed cell n."""
    magnitude, weight = observed.magnitude[n], observed.magnitude_weight
    in_place = observed.place_error[rank]
    return weight * erf(abs(magnitude - predicted) / magnitude) + (1 - weight) * in_place


@inlined
def least_error(observed: ObservedCells, entry: int) -> float:
    """The least E_MD of any alarm in this entry's block or beyond: its error of place alone."""
    nearest = observed.entry_least_rank[entry]
    return float((1 - observed.magnitude_weight) * observed.place_error[nearest])
