"""The earthquakes that alarms are asked to catch."""

import numpy as np
import pandas as pd

from gprl.catalog.model import COLUMNS, event_epochs, event_times
from gprl.core.grid import Box
from gprl.core.months import epoch_start
from gprl.core.sphere import EARTH_RADIUS_KM, Places, unit_vectors
from gprl.epochs.select import select_events
from gprl.judging.settings import FOLLOWER_DAYS, FOLLOWER_KM, FOLLOWER_MAGNITUDES, SAME_SEQUENCE_KM
from gprl.judging.zones import km_to_nearest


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


def are_followers(targets: pd.DataFrame, events: pd.DataFrame, threshold: float) -> np.ndarray:
    """Whether each target has a large earthquake near it, in the year before its month.

    That earthquake may lie outside the box, and at any depth.
    """
    large = events[events["mag"] >= round(threshold - FOLLOWER_MAGNITUDES, 6)]
    times, earlier = event_times(large), unit_vectors(places_of(large))
    points, follows = unit_vectors(places_of(targets)), np.zeros(len(targets), bool)
    for epoch, rows in targets.groupby("epoch").indices.items():
        stop = epoch_start(epoch)
        is_recent = (times >= stop - np.timedelta64(FOLLOWER_DAYS, "D")) & (times < stop)
        follows[rows] = km_to_nearest(points[rows], earlier[is_recent]) <= FOLLOWER_KM
    return follows


def places_of(table: pd.DataFrame) -> Places:
    return Places(table["longitude"].to_numpy(float), table["latitude"].to_numpy(float))
