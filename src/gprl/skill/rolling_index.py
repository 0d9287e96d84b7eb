"""The paper's index for a run of months, with each month's events convolved in space only once."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from gprl.catalog.model import Catalog, event_epochs
from gprl.compiled import compiled, exp64
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events
from gprl.geodesy import geocentric
from gprl.index.compute import local_index
from gprl.index.model import Index
from gprl.index.settings import IndexSettings
from gprl.memory import require_memory

_BATCH_MONTHS = 8
_BLOCK_CELLS = 256
_UNDERFLOW = 1e-300


def rolling_indexes(
    catalog: Catalog, frames: Sequence[Frame], settings: IndexSettings
) -> Iterator[Index]:
    """What `compute_index` gives for frames of successive months on one grid.

    A history that starts before the catalog is shorter, and one without events gives zero.
    """
    grid, history = frames[0].grid, settings.history_epochs
    shape = (history + _BATCH_MONTHS, len(settings.spatial_km), 4, grid.size)
    needed = 8 * math.prod(shape) * (1.25 + len(settings.temporal_epochs) / 8)
    require_memory(needed, f"the index of {grid.size:,} cells", "choose a smaller skill.box")
    # Month m is kept in slot m modulo the length, until a later month takes its place.
    spatial, held = np.zeros(shape), np.full(shape[0], -history)
    epochs = range(frames[0].history.start, frames[-1].target)
    events = select_events(catalog.events, grid.box, epochs)
    starts = np.searchsorted(event_epochs(events), [*epochs, epochs.stop])
    positions = geocentric(*events[["longitude", "latitude", "depth"]].to_numpy().T)
    masses, points = local_index(events), np.ascontiguousarray(grid.positions.T)
    ranges = np.array(settings.temporal_epochs)[:, None, None]

    for first in range(0, len(frames), _BATCH_MONTHS):
        batch = frames[first : first + _BATCH_MONTHS]
        for epoch in range(max(epochs.start, held.max() + 1), batch[-1].target):
            slot, month = epoch % len(held), slice(*starts[epoch - epochs.start :][:2])
            spatial[slot], held[slot] = 0, epoch
            for range_km, sums in zip(settings.spatial_km, spatial[slot], strict=True):
                _add_gaussians(points, positions[month], masses[month], float(range_km), sums)
        age = np.array([frame.target - 1 - held for frame in batch])[:, None, None]
        lag = age - np.array([[0], [1]])
        weights = np.where((lag >= 0) & (age < history), np.exp(-0.5 * (lag / ranges) ** 2), 0)
        for frame, sums in zip(batch, np.tensordot(weights, spatial, 1), strict=True):
            fields = _finish(np.moveaxis(sums, 2, 0), settings, catalog)
            used = starts[frame.target - epochs.start] - starts[frame.history.start - epochs.start]
            yield Index(fields, frame, settings, catalog.info, int(used))


def _finish(sums: np.ndarray, settings: IndexSettings, catalog: Catalog) -> np.ndarray:
    """Normalise [L, T, now and a month before, value and gradient, cell], and difference it."""
    if settings.normalisation == "upper_bound":
        sums /= settings.bound_epochs * settings.events_per_epoch_for(catalog.info)
    elif settings.normalisation == "min_max":
        value = sums[..., :1, :]
        value -= value.min(axis=-1, keepdims=True)
        span = value.max(axis=-1, keepdims=True)
        sums /= np.where(span > 0, span, 1)
    else:
        volumes = np.outer(np.power(settings.spatial_km, 3), settings.temporal_epochs)
        sums /= (2 * math.pi) ** 2 * volumes[..., None, None, None]
    now, before = sums[:, :, 0], sums[:, :, 1]
    np.subtract(now, before, out=before)
    sums *= (now[:, :, :1] > _UNDERFLOW)[:, :, None]
    return sums.reshape(-1, 8, sums.shape[-1])


@compiled
def _add_gaussians(
    points: np.ndarray, positions: np.ndarray, masses: np.ndarray, range_km: float, sums: np.ndarray
) -> None:
    slope = 1 / range_km**2
    for start in range(0, points.shape[1], _BLOCK_CELLS):
        stop = start + _BLOCK_CELLS
        x, y, z = points[0, start:stop], points[1, start:stop], points[2, start:stop]
        value, by_x = sums[0, start:stop], sums[1, start:stop]
        by_y, by_z = sums[2, start:stop], sums[3, start:stop]
        for event in range(len(masses)):
            at_x, at_y, at_z = positions[event, 0], positions[event, 1], positions[event, 2]
            mass = masses[event]
            for cell in range(len(x)):
                dx, dy, dz = at_x - x[cell], at_y - y[cell], at_z - z[cell]
                term = mass * exp64(-0.5 * slope * (dx * dx + dy * dy + dz * dz))
                value[cell] += term
                by_x[cell] += slope * term * dx
                by_y[cell] += slope * term * dy
                by_z[cell] += slope * term * dz
