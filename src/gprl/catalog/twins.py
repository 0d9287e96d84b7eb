"""Earthquakes that a catalog lists twice, under two ids, as when two agencies' lists are joined.

Twins that have only dates, or that are few among dense aftershocks, are not found.
"""

import numpy as np
import pandas as pd

from gprl.catalog.model import event_times
from gprl.core.geodesy import geocentric

# Two agencies' records of one earthquake lie within these of each other.
_SECONDS, _KM, _MAGNITUDES = 16, 100, 0.7
# Aftershocks form such pairs by chance, and about as many that are one minute further apart.
_CONTROL_SECONDS = 60
_LEAST_TWINS, _TIMES_CHANCE = 10, 3
_MOST_NEIGHBOURS = 4  # of each event, in order of time


def twin_warnings(events: pd.DataFrame) -> list[str]:
    """A sentence on the twins among `events`, if there are more than chance explains."""
    if not (twins := find_twins(events)).any():
        return []
    first, last = event_times(events)[twins][[0, -1]].astype("M8[D]")
    return [
        f"{twins.sum():,} earthquakes from {first} to {last} seem to be listed twice, within "
        f"{_SECONDS} s and {_KM} km, as when two agencies' records are joined; each of these twins "
        "counts as two events, so keep only one agency's record of each"
    ]


def find_twins(events: pd.DataFrame) -> np.ndarray:
    """Marks the first of each pair. Two lists may overlap briefly, so each year is judged too."""
    is_twin, is_control = (_is_followed(events, delay) for delay in (0, _CONTROL_SECONDS))
    if _is_beyond_chance(is_twin.sum(), is_control.sum()):
        return is_twin
    year = np.unique(event_times(events).astype("M8[Y]"), return_inverse=True)[1]
    by_year = _is_beyond_chance(np.bincount(year, is_twin), np.bincount(year, is_control))
    return is_twin & by_year[year]


def _is_beyond_chance(twins: np.ndarray, controls: np.ndarray) -> np.ndarray:
    return twins >= _LEAST_TWINS + _TIMES_CHANCE * controls


def _is_followed(events: pd.DataFrame, delay: int) -> np.ndarray:
    """Whether each event has one of like place and size, `delay` to `delay + _SECONDS` later."""
    seconds = event_times(events).astype(np.int64) / 1e6
    longitude, latitude, mag = (events[key].to_numpy() for key in ("longitude", "latitude", "mag"))
    rows = np.arange(len(seconds))
    first = np.maximum(np.searchsorted(seconds, seconds + delay), rows + 1)
    stop = np.searchsorted(seconds, seconds + delay + _SECONDS, side="right")
    is_followed = np.full(len(seconds), False)
    for step in range(_MOST_NEIGHBOURS):
        earlier = rows[first + step < stop]
        later = first[earlier] + step
        here, there = (geocentric(longitude[at], latitude[at], 0) for at in (earlier, later))
        is_near = np.linalg.norm(here - there, axis=1) <= _KM
        is_alike = np.abs(mag[earlier] - mag[later]) <= _MAGNITUDES
        # Two events on the full hour probably have no known time of day.
        is_timed = (seconds[earlier] % 3600 != 0) | (seconds[later] % 3600 != 0)
        is_followed[earlier] |= is_near & is_alike & is_timed
    return is_followed
