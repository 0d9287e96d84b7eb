"""Tell alarms that were copied from the catalog, and so catch the very earthquakes they came from.

An honest alarm for aftershocks lies on an epicentre too, but on that of an earlier earthquake. So
only alarms with no earthquake at their centre in the month before them count here.
"""

import numpy as np
import pandas as pd
from scipy.special import betainc

from gprl.catalog.model import event_times
from gprl.core.sphere import EARTH_RADIUS_KM, unit_vectors
from gprl.core.verdicts import LEAST_TARGETS
from gprl.judging.moments import moments_of
from gprl.judging.settings import COPY_CHANCE, COPY_KM, HONEST_SHARES, NEAR_KM
from gprl.judging.targets import places_of
from gprl.judging.trial import Trial
from gprl.judging.zones import km_between


def copied_targets(trial: Trial, alarms: pd.DataFrame, events: pd.DataFrame) -> int:
    """How many targets an alarm pinpoints in its first month, if no forecast could; or else 0.

    Each target gets the share of the new alarms within NEAR_KM that lie on it. A dense grid has a
    cell on every target, but many more beside it.
    """
    if alarms.empty:
        return 0
    alarms, events = _unbroken(alarms), events.sort_values("time")
    starts, ends = alarms["start"].to_numpy(), alarms["end"].to_numpy()
    centres, epicentres = unit_vectors(places_of(alarms)), unit_vectors(places_of(events))
    moments = moments_of(event_times(events))
    pinpointed, shares = 0, []
    for point, moment in zip(trial.points, trial.moments, strict=True):
        new = slice(*starts.searchsorted([moment - 1, moment], side="right"))
        near = new.start + np.flatnonzero(
            _within(NEAR_KM, centres[new], point) & (ends[new] > moment)
        )
        km = km_between(point, centres[near])
        pinpointed += bool((km <= COPY_KM).any())
        before = slice(*moments.searchsorted([moment - 2, moment]))
        is_close = _within(NEAR_KM + COPY_KM, epicentres[before], point)
        ages = starts[near, None] - moments[before][is_close]
        is_on_it = _within(COPY_KM, centres[near], epicentres[before][is_close].T)
        if len(unexplained := km[~(is_on_it & (ages >= 0) & (ages <= 1)).any(axis=1)]):
            shares.append([np.mean(unexplained <= limit) for limit in HONEST_SHARES])
    for exact, honest in zip(np.transpose(shares), HONEST_SHARES.values(), strict=False):
        count = exact.sum()
        # The binomial's upper tail, for a count that need not be whole.
        if count >= LEAST_TARGETS and betainc(count, len(exact) - count + 1, honest) < COPY_CHANCE:
            return pinpointed
    return 0


def _unbroken(alarms: pd.DataFrame) -> pd.DataFrame:
    """In the order of their starts. A row that renews an alarm at its place is joined to that."""
    place = ["longitude", "latitude"]
    rows = alarms[[*place, "start", "end"]].sort_values([*place, "start"], ignore_index=True)
    is_new = rows[place].diff().ne(0).any(axis=1) | (rows["start"] > rows["end"].shift())
    ends = np.maximum.reduceat(rows["end"].to_numpy(), np.flatnonzero(is_new))
    return rows[is_new].assign(end=ends).sort_values("start")


def _within(km: float, points: np.ndarray, others: np.ndarray) -> np.ndarray:
    return points @ others >= np.cos(km / EARTH_RADIUS_KM)
