"""The events that belong to a box and to some months."""

import numpy as np
import pandas as pd

from gprl.catalog.model import event_epochs
from gprl.core.grid import Box, Grid


def select_events(events: pd.DataFrame, box: Box, epochs: range) -> pd.DataFrame:
    """Events with 0 < M < 10 inside the box, depth included, and inside the epochs."""
    epoch = event_epochs(events)
    events = events[(epoch >= epochs.start) & (epoch < epochs.stop)]
    inside = box.contains(events["longitude"], events["latitude"], events["depth"])
    return events[inside & (events["mag"] > 0) & (events["mag"] < 10)]


def observed_magnitudes(events: pd.DataFrame, grid: Grid, epoch: int) -> np.ndarray:
    """Each cell's largest magnitude in one month, and 0 where it had no event."""
    month = select_events(events, grid.box, range(epoch, epoch + 1))
    observed = np.zeros(grid.size)
    cells = grid.locate(month["longitude"], month["latitude"], month["depth"])
    np.maximum.at(observed, cells, month["mag"].to_numpy())
    return observed
