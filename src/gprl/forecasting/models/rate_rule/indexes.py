"""The rate rule's indexes: weighted sums over past events, in events per cell and month."""

import numpy as np

from gprl.forecasting.gaussians import WIDEST_DIRECT_KM, widen
from gprl.forecasting.mapped_events import MONTH_DAYS, MappedEvents
from gprl.forecasting.models.rate_rule.marks import MARKS
from gprl.forecasting.running_sums import fade, running_maps
from gprl.forecasting.smoothing import active_cell_maps

RANGES_KM = np.array([1.5, 4, 10, 25, 60, 150])
MEMORIES_DAYS = np.array([0.3, 1.5, 7, 30, 120, 500, 2000, 1e5])


def per_month(mapped: MappedEvents) -> np.ndarray:
    """[month, memory]: 1 / the months a memory has covered so far. It turns a sum into a rate."""
    spans = np.maximum(mapped.month_edges[:-1], MONTH_DAYS)[:, None]
    return MONTH_DAYS / (-MEMORIES_DAYS * np.expm1(-spans / MEMORIES_DAYS))


def regional_rates(mapped: MappedEvents, marks: np.ndarray) -> np.ndarray:
    """[month, mark, memory]: the whole region's monthly rate before each month."""
    sums, edges = np.zeros((mapped.months, len(MARKS), len(MEMORIES_DAYS))), mapped.month_edges
    for month in range(1, mapped.months):
        span = mapped.during(month - 1)
        inside = marks[span] * (mapped.cell[span, None] >= 0)
        sums[month] = sums[month - 1] * fade(edges[month] - edges[month - 1], MEMORIES_DAYS)
        sums[month] += inside.T @ fade(edges[month] - mapped.day[span], MEMORIES_DAYS)
    return sums * per_month(mapped)[:, None]


def smoothed_indexes(
    mapped: MappedEvents, regional: np.ndarray, months: np.ndarray | int, cells: np.ndarray
) -> np.ndarray:
    """[point, map]: `active_cell_maps` times the region's long-run rate of mark "large/area"."""
    bursts = regional[months, list(MARKS).index("large/area"), -1]
    return active_cell_maps(mapped)[months // 12, cells] * bursts[..., None]


def index_maps(
    mapped: MappedEvents, marks: np.ndarray, links: list[np.ndarray], first: int
) -> np.ndarray:
    """[month, index, cell] from month `first` on, for the links k, f and g of each index."""
    by_range, by_mark, by_memory = links
    count, starts = len(by_range), mapped.month_edges[first:-1]
    regional = np.einsum("nmt,im,it->ni", regional_rates(mapped, marks)[first:], by_mark, by_memory)
    maps = (regional * by_range[:, -1]).astype("f4")[:, :, None] * mapped.area_shares.astype("f4")
    # Keep one running sum for each index and memory. `readouts` mixes each index's own memories.
    weights = np.repeat(marks @ by_mark.T, len(MEMORIES_DAYS), axis=1)
    readouts = np.einsum("ij,it,nt->nijt", np.eye(count), by_memory, per_month(mapped)[first:])
    readouts, memories = readouts.reshape(len(starts), count, -1), np.tile(MEMORIES_DAYS, count)
    for km, shares in zip(RANGES_KM, by_range.T[:-1], strict=True):
        if km <= WIDEST_DIRECT_KM:  # the wider ranges are blurred from the last of these
            sums = running_maps(mapped, km, weights, memories, starts, readouts)
        for index, share in enumerate(shares.tolist()):
            maps[:, index] += share * widen(sums[:, index], mapped, km)
    return maps
