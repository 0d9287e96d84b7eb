"""The earthquakes that alarms are asked to catch."""

import numpy as np
import pandas as pd

from gprl.catalog.model import COLUMNS, event_epochs
from gprl.core.grid import Box
from gprl.core.sphere import EARTH_RADIUS_KM, Places, unit_vectors
from gprl.epochs.select import select_events
from gprl.judging.settings import SAME_SEQUENCE_KM


def find_targets(events: pd.DataFrame, box: Box, months: range, threshold: float) -> pd.DataFrame:
    """Events above the threshold with no larger target nearby in their month, with their `epoch`.

    Of two equal ones, the earlier counts.
    """
    large = select_events(events[events["mag"] > threshold], box, months)[COLUMNS]
    large = large.assign(epoch=event_epochs(large)).reset_index(drop=True)
    points, epochs = unit_vectors(places_of(large)), large["epoch"].to_numpy()
    chord = 2 * np.sin(SAME_SEQUENCE_KM / EARTH_RADIUS_KM / 2)
    ranked = np.lexsort((-large["mag"].to_numpy(), epochs))
    counts = np.ones(len(large), bool)
    for month in np.split(ranked, np.flatnonzero(np.diff(epochs[ranked])) + 1):
        for rank, event in enumerate(month):
            if counts[event]:
                smaller = month[rank + 1 :]
                counts[smaller] &= np.linalg.norm(points[smaller] - points[event], axis=1) > chord
    return large[counts].reset_index(drop=True)


def places_of(table: pd.DataFrame) -> Places:
    return Places(table["longitude"].to_numpy(float), table["latitude"].to_numpy(float))
