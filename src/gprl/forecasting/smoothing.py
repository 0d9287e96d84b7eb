"""Adaptively smoothed seismicity (Helmstetter, Kagan and Jackson 2007).

Each event is spread over the map by the kernel

    K(r) = d / (2 pi (r² + d²)^1.5),

where d is the distance to its n-th nearest neighbour. So the map is sharp along busy faults, and
smooth where events are few.
"""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from gprl.core.geodesy import geocentric
from gprl.forecasting.gaussians import RANGES_KM, WIDEST_DIRECT_KM, deposit, power_law_shares, widen
from gprl.forecasting.mapped_events import MARGIN, MappedEvents

# The values of n: the first gives a sharp map, and the second a broader one.
NEIGHBOURS = (1, 4)

_WIDTH_LIMITS_KM = (0.5, 200.0)
_TAIL = 0.5


def smoothed_maps(
    events: MappedEvents, weights: np.ndarray, neighbours: Sequence[int], first_year: int = 0
) -> np.ndarray:
    """[year, cell, neighbours]: maps that sum to 1 over the region, each from earlier years.

    Years count from the first month, and the maps start with `first_year`. A year with no earlier
    event gets a uniform map.
    """
    years = range(first_year, -(-events.months // 12))
    box, step = events.grid.box, events.grid.step
    longitude = box.west + (events.column - MARGIN) * step[0]
    positions = geocentric(longitude, box.south + (events.row - MARGIN) * step[1], 0.0)
    kernels = [_Kernels(events, weights) for _ in neighbours]
    fields = np.zeros((len(RANGES_KM), len(years), len(kernels), *events.padded_shape), np.float32)
    for place, year in enumerate(years):
        known = positions[: events.during(12 * year).start]
        if len(known):
            distances, _ = KDTree(known, balanced_tree=False).query(known, np.add(neighbours, 1))
            for n, widths in enumerate(distances.clip(*_WIDTH_LIMITS_KM).T):
                fields[:, place, n] = kernels[n].resize(widths)
    maps = np.tile(1e-6 * events.area_shares, (len(years) * len(kernels), 1))
    for km, field in zip(RANGES_KM, fields, strict=True):
        maps += widen(field.reshape(-1, *events.padded_shape), events, km)
    maps /= maps[:, events.in_region].sum(axis=1, keepdims=True)
    return maps.reshape(len(years), len(kernels), -1).swapaxes(1, 2)


class _Kernels:
    """The sum of all events' kernels. It is updated in place, as few widths change in a year."""

    def __init__(self, events: MappedEvents, weights: np.ndarray) -> None:
        self._events, self._weights = events, weights
        self._widths = np.zeros(len(weights))
        self._shares = np.zeros((len(weights), len(RANGES_KM)))
        self._field = np.zeros((len(RANGES_KM), *events.padded_shape))

    def resize(self, widths: np.ndarray) -> np.ndarray:
        """Set the kernel widths of the first len(widths) events. Returns [range, row, column]."""
        changed = np.flatnonzero(widths != self._widths[: len(widths)])
        shares = self._weights[changed, None] * power_law_shares(widths[changed], _TAIL)
        events, change = self._events.select(changed), shares - self._shares[changed]
        self._widths[changed], self._shares[changed] = widths[changed], shares
        narrow = np.count_nonzero(RANGES_KM < WIDEST_DIRECT_KM)
        # One pass for each narrow range, then one for all that `deposit` caps to the same width.
        for rungs in map(slice, range(narrow + 1), [*range(1, narrow + 1), None]):
            deposit(self._field[rungs], events, RANGES_KM[rungs.start], change[:, rungs])
        return self._field * (self._field > 1e-12)


def active_cell_maps(mapped: MappedEvents) -> np.ndarray:
    """`smoothed_maps` in which a cell counts once for each month with an event of any size."""

    def smooth() -> np.ndarray:
        active = one_per_cell_and_month(mapped)
        return smoothed_maps(active, np.ones(len(active.day)), NEIGHBOURS)

    return mapped.once("active cell maps", smooth)


def one_per_cell_and_month(mapped: MappedEvents) -> MappedEvents:
    """Keep only the first event in each cell and month, which declusters without a model."""
    return mapped.select(np.sort(np.unique(mapped.cell_month, return_index=True)[1]))
