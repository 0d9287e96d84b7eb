"""The earthquakes that alarms are asked to catch, and how they belong together."""

import numpy as np
import pandas as pd

from gprl.catalog.model import COLUMNS, event_epochs, event_times
from gprl.core.grid import Box
from gprl.core.months import epoch_start
from gprl.core.sphere import EARTH_RADIUS_KM, Places, unit_vectors
from gprl.epochs.recording import outside_the_depths
from gprl.epochs.select import select_events
from gprl.judging.moments import moments_of
from gprl.judging.settings import (
    FOLLOWER_DAYS,
    FOLLOWER_MAGNITUDES,
    SAME_SEQUENCE_KM,
    SAME_SEQUENCE_MONTHS,
)
from gprl.judging.zones import km_between

ONE_TARGET = ["time", "longitude", "latitude"]  # these columns tell targets apart

_SAME_SEQUENCE_CHORD = 2 * np.sin(SAME_SEQUENCE_KM / EARTH_RADIUS_KM / 2)


def find_targets(events: pd.DataFrame, box: Box, months: range, threshold: float) -> pd.DataFrame:
    """Events above the threshold with no larger target nearby in their month, with their `epoch`.

    Of two equal ones, the earlier counts.
    """
    large, stand_ins = _with_stand_ins(events, box, months, threshold)
    return large[stand_ins == np.arange(len(large))].reset_index(drop=True)


def thinned_out(events: pd.DataFrame, box: Box, months: range, threshold: float) -> pd.DataFrame:
    """The other events above it. Columns such as `target_time` say which stands for each."""
    large, stand_ins = _with_stand_ins(events, box, months, threshold)
    targets = large.loc[stand_ins, ONE_TARGET].add_prefix("target_").reset_index(drop=True)
    return large.join(targets)[stand_ins != np.arange(len(large))]


def _with_stand_ins(
    events: pd.DataFrame, box: Box, months: range, threshold: float
) -> tuple[pd.DataFrame, np.ndarray]:
    large = events.loc[events["mag"] > threshold, COLUMNS].reset_index(drop=True)
    large = large.loc[select_events(_moved_into(box, large), box, months).index]
    large = large.assign(epoch=event_epochs(large)).reset_index(drop=True)
    return large, _largest_nearby(large, large["epoch"].to_numpy(), 0)


def too_deep_to_count(events: pd.DataFrame, box: Box, months: range, threshold: float) -> list[str]:
    """A sentence on the events that only their depth keeps from being targets."""
    large = events[events["mag"] > threshold]
    return outside_the_depths(_moved_into(box, large), box, months, threshold)


def _moved_into(box: Box, events: pd.DataFrame) -> pd.DataFrame:
    """A zone ignores depth, so events on the box's floor count as inside it.

    So do events above sea level or with no depth, if the box starts at the surface.
    """
    depth = events["depth"]
    counts = (depth == box.bottom) | (~(depth >= box.top) & (box.top <= 0))
    return events.assign(depth=depth.mask(counts, box.top))


def sequences_of(targets: pd.DataFrame) -> np.ndarray:
    """A number for each target, which those of one sequence share. `targets` are in time order."""
    return _largest_nearby(targets, moments_of(event_times(targets)), SAME_SEQUENCE_MONTHS)


def _largest_nearby(events: pd.DataFrame, moments: np.ndarray, months: float) -> np.ndarray:
    """For each event, the row of the one that stands for it. `moments` must be in rising order.

    From the largest down, each event that is still free takes all free ones that lie within
    SAME_SEQUENCE_KM and these months of it.
    """
    points, taken_by = unit_vectors(places_of(events)), np.full(len(events), -1)
    firsts = moments.searchsorted(moments - months)
    stops = moments.searchsorted(moments + months, side="right")
    for event in np.argsort(-events["mag"].to_numpy(), kind="stable"):
        if taken_by[event] < 0:
            span = slice(firsts[event], stops[event])
            is_near = np.linalg.norm(points[span] - points[event], axis=1) <= _SAME_SEQUENCE_CHORD
            taken_by[span][is_near & (taken_by[span] < 0)] = event
    return taken_by


def aftershock_km(magnitude: np.ndarray) -> np.ndarray:
    """How far an earthquake's aftershocks reach, by the usual Gardner-Knopoff window."""
    return 10 ** (0.1238 * magnitude + 0.983)


def are_followers(
    targets: pd.DataFrame, events: pd.DataFrame, threshold: float, known_until: np.ndarray
) -> np.ndarray:
    """Whether each target lies in the aftershock zone of a sizeable earthquake of the year before.

    That year ends with the month before the target's. If its moment in `known_until` is later,
    it runs on to that moment, as an alarm of that time could follow an earthquake of the same
    month. The earlier earthquake may lie outside the box, and at any depth.
    """
    large = events[events["mag"] >= round(threshold - FOLLOWER_MAGNITUDES, 6)]
    large = large.sort_values("time", kind="stable")
    times, centres = event_times(large), unit_vectors(places_of(large))
    moments, reach = moments_of(times), aftershock_km(large["mag"].to_numpy())
    points, own_moments = unit_vectors(places_of(targets)), moments_of(event_times(targets))
    follows = np.zeros(len(targets), bool)
    for n, epoch in enumerate(targets["epoch"]):
        first = times.searchsorted(epoch_start(epoch) - np.timedelta64(FOLLOWER_DAYS, "D"))
        stop = moments.searchsorted(known_until[n], "right" if known_until[n] > epoch else "left")
        earlier = slice(first, min(stop, moments.searchsorted(own_moments[n])))
        follows[n] = (km_between(points[n], centres[earlier]) <= reach[earlier]).any()
    return follows


def places_of(table: pd.DataFrame) -> Places:
    return Places(table["longitude"].to_numpy(float), table["latitude"].to_numpy(float))
