"""The paper's index for a run of months, with each month's events convolved in space only once."""

from collections.abc import Iterator, Sequence

import numpy as np

from gprl.catalog.model import Catalog, event_epochs
from gprl.core.machine import require_memory
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events
from gprl.index.compute import convolution_of, normalised_fields, temporal_weights
from gprl.index.convolution import Tiles
from gprl.index.model import Index
from gprl.index.settings import IndexSettings

_BATCH_MONTHS = 8
# Tiny weights times tiny sums would be subnormal numbers, which are slow, so weights are scaled up.
_SCALE = 2.0**900


def rolling_indexes(
    catalog: Catalog, frames: Sequence[Frame], settings: IndexSettings
) -> Iterator[Index]:
    """What `compute_index` gives for frames of successive months on one grid.

    A history that starts before the catalog is shorter, and one without events gives zero.
    """
    grid, history = frames[0].grid, settings.history_epochs
    shape = (history + _BATCH_MONTHS, len(settings.spatial_km), 4, grid.size)
    needed = settings.rolling_memory_bytes(grid)
    require_memory(needed, f"the index of {grid.size:,} cells", "choose a smaller box")
    # Month m is kept in slot m modulo the length, until a later month takes its place.
    spatial, held = np.zeros(shape), np.full(shape[0], -history)
    epochs = range(frames[0].history.start, frames[-1].target)
    events = select_events(catalog.events, grid.box, epochs)
    starts = np.searchsorted(event_epochs(events), [*epochs, epochs.stop])
    tiles, unweighted = Tiles(grid.positions), np.ones((1, 1))
    # [frame, T, now and a month before, L, value and gradient, cell], used again by each batch
    summed = np.empty((_BATCH_MONTHS, len(settings.temporal_epochs), 2, *shape[1:]))

    for first in range(0, len(frames), _BATCH_MONTHS):
        batch = frames[first : first + _BATCH_MONTHS]
        for epoch in range(max(epochs.start, held.max() + 1), batch[-1].target):
            slot, month = epoch % len(held), slice(*starts[epoch - epochs.start :][:2])
            held[slot], own = epoch, events.iloc[month]
            convolution = convolution_of(own, tiles, np.zeros(len(own), int))
            for range_km, sums in zip(settings.spatial_km, spatial[slot], strict=True):
                sums[:] = convolution.sums(range_km, unweighted)[0]
        weights = [temporal_weights(frame.target - 1 - held, settings) for frame in batch]
        by_month, rows = np.reshape(weights, (-1, len(held))), spatial.reshape(len(held), -1)
        np.matmul(_SCALE * by_month, rows, out=summed[: len(batch)].reshape(len(by_month), -1))
        for frame, sums in zip(batch, summed, strict=False):
            unscaled = np.multiply(np.moveaxis(sums, 2, 0), 1 / _SCALE, order="C")
            fields = normalised_fields(unscaled, settings, catalog.info)
            used = starts[frame.target - epochs.start] - starts[frame.history.start - epochs.start]
            yield Index(fields, frame, settings, catalog.info, int(used))
