"""The local, spatial and spatio-temporal information index."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog, event_epochs
from gprl.core.errors import InputError
from gprl.core.geodesy import geocentric
from gprl.core.grid import Grid
from gprl.core.portable_math import exp_of_array
from gprl.epochs.frame import Frame
from gprl.index.convolution import TOLERANCE, Convolution, Tiles
from gprl.index.model import Index
from gprl.index.settings import IndexSettings

_ROOT_TWO_PI = math.sqrt(2 * math.pi)
UNDERFLOW = 1e-300


def local_index(events: pd.DataFrame) -> np.ndarray:
    """M / 10, the weight of each event."""
    return events["mag"].to_numpy() / 10


def spatial_index(events: pd.DataFrame, grid: Grid, range_km: float) -> np.ndarray:
    """The local index of one month's events, convolved in space (Eq. 1)."""
    sums = convolution_of(events, Tiles(grid.positions), np.zeros(len(events), int)).sums(
        range_km, np.ones((1, 1))
    )
    return sums[0, 0] / (range_km * _ROOT_TWO_PI) ** 3


def compute_index(
    catalog: Catalog, frame: Frame, settings: IndexSettings, depth: float | None = None
) -> Index:
    """The spatio-temporal index (Eq. 2) and its derivatives, from the frame's history alone.

    With `depth`, the events of the whole box are summed at that one layer of cells.
    """
    info, grid = catalog.info, frame.grid if depth is None else frame.grid.layer(depth)
    frame.check_covered(info.name, info.first_epoch, info.last_epoch)
    settings.check_memory(grid)
    events = settings.events_read(catalog.events, frame.grid.box, frame.history)
    if events.empty:
        raise InputError(
            f"catalog {info.name} has no earthquake in the history of {frame}; "
            "check the box (W E S N TOP BOTTOM) and the catalog"
        )
    convolution = convolution_of(
        events, Tiles(grid.positions), frame.history[-1] - event_epochs(events)
    )

    weights = np.concatenate(temporal_weights(np.arange(frame.history_epochs), settings))
    sums = np.empty((len(settings.spatial_km), len(settings.temporal_epochs), 2, 4, grid.size))
    for range_km, part in zip(settings.spatial_km, sums, strict=True):
        part[:] = convolution.sums(range_km, weights).reshape(part.shape)
    scale = settings.scale_for(events, info)
    fields = normalised_fields(sums, settings, scale)
    return Index(fields, replace(frame, grid=grid), settings, info, len(events), scale)


def few_indexes(
    events: pd.DataFrame,
    frames: Sequence[Frame],
    settings: IndexSettings,
    catalog: CatalogInfo,
    tiles: Tiles,
) -> Iterator[Index]:
    """The indexes of a few months on one grid, in one pass, with the cells in the order of `tiles`.

    The frames are in order of time. `events` are those of the whole box, of which the grid may be a
    part. A history without events gives zero. `auto` is settled by the first frame.
    """
    events = settings.large_enough(events)
    last, epochs = frames[-1].history[-1], event_epochs(events)
    scale = settings.scale_for(events[np.isin(epochs, frames[0].history)], catalog)
    ages = np.arange(last + 1 - frames[0].history.start)
    is_known = (epochs <= last) & (epochs >= frames[0].history.start)
    # In a large box a month's events lie far apart, so it pays to test each by itself.
    convolution = convolution_of(events[is_known], tiles, last - epochs[is_known], size=1)
    by_frame = [temporal_weights(ages - (last - each.history[-1]), settings) for each in frames]
    weights, cells = np.reshape(by_frame, (-1, len(ages))), frames[0].grid.size
    sums = np.empty((len(frames), len(settings.spatial_km), len(by_frame[0]), 2, 4, cells))
    for number, range_km in enumerate(settings.spatial_km):
        own = convolution.sums_in_tile_order(range_km, weights, TOLERANCE)
        sums[:, number] = own[..., :cells].reshape(sums[:, number].shape)
    for frame, own in zip(frames, sums, strict=True):
        used = np.count_nonzero((epochs >= frame.history.start) & (epochs < frame.target))
        fields = normalised_fields(own, settings, scale)
        yield Index(fields, frame, settings, catalog, int(used), scale)


def temporal_weights(age: np.ndarray, settings: IndexSettings) -> np.ndarray:
    """[T, now and a month before, month]: the half Gaussian over months of this age."""
    lag = age - np.array([[0], [1]])
    ranges = np.array(settings.temporal_epochs)[:, None, None]
    return np.where(
        (lag >= 0) & (age < settings.history_epochs), exp_of_array(-0.5 * (lag / ranges) ** 2), 0
    )


def normalised_fields(
    sums: np.ndarray, settings: IndexSettings, events_per_epoch: float
) -> np.ndarray:
    """`Index.fields`, in place, from [L, T, now and a month before, value and gradient, cell]."""
    if settings.normalisation == "upper_bound":
        # The Gaussians' own constants cancel against those of the bound.
        sums /= settings.bound_epochs * events_per_epoch
    elif settings.normalisation == "min_max":
        _scale_to_unit_range(sums)
    else:
        volumes = np.outer([km * km * km for km in settings.spatial_km], settings.temporal_epochs)
        sums /= math.tau * math.tau * volumes[..., None, None, None]
    # The month before gives way to the rate. Where the index underflows, all rows become zero.
    now, before = sums[:, :, 0], sums[:, :, 1]
    np.subtract(now, before, out=before)
    sums *= (now[:, :, :1] > UNDERFLOW)[:, :, None]
    return sums.reshape(-1, 8, sums.shape[-1])


def convolution_of(
    events: pd.DataFrame, tiles: Tiles, age: np.ndarray, size: int = 32
) -> Convolution:
    positions = geocentric(*events[["longitude", "latitude", "depth"]].to_numpy().T)
    return Convolution(tiles, positions, local_index(events), age, size)


def _scale_to_unit_range(sums: np.ndarray) -> None:
    """Min-max scaling of [..., value and gradient, cell], each epoch by its own range."""
    value = sums[..., :1, :]
    value -= value.min(axis=-1, keepdims=True)
    span = value.max(axis=-1, keepdims=True)
    sums /= np.where(span > 0, span, 1)
