"""The events that belong to a box and to some months."""

import numpy as np
import pandas as pd

from gprl.catalog.model import event_times
from gprl.core.grid import Box, Grid
from gprl.core.months import epoch_start


def select_events(events: pd.DataFrame, box: Box, epochs: range) -> pd.DataFrame:
    """Events with 0 < M < 10 inside the box, depth included, and inside the epochs."""
    times = event_times(events)
    rows = np.flatnonzero((times >= epoch_start(epochs.start)) & (times < epoch_start(epochs.stop)))
    *place, magnitude = (
        events[name].to_numpy()[rows] for name in ("longitude", "latitude", "depth", "mag")
    )
    return events.take(rows[box.contains(*place) & (magnitude > 0) & (magnitude < 10)])


def observed_magnitudes(events: pd.DataFrame, grid: Grid, epoch: int) -> np.ndarray:
    """Each cell's largest magnitude in one month, and 0 where it had no event."""
    month = select_events(events, grid.box, range(epoch, epoch + 1))
    observed = np.zeros(grid.size)
    cells = grid.locate(month["longitude"], month["latitude"], month["depth"])
    np.maximum.at(observed, cells, month["mag"].to_numpy())
    return observed
