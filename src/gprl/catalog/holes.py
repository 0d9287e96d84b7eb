"""Stretches of time or of the map that a catalog seems to leave out, as opposed to quiet ones.

A file does not say what it covers, so its events must. Both tests count each day or place once, so
that one great sequence does not make all else look empty.

They miss a hole with under a year on either side, a stretch that lacks only some events, a cut
along a circle or a border, a missing corner, and any cut in a catalog of under 160 places.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

_LEAST_PAUSES, _LEAST_DAYS = 15, 365  # beside a silence, to tell what is usual
_MOST_SILENCES = 50

_PLACE_DEGREES = 0.1
_NARROWEST_DEGREES = 0.3
_ROUND_DEGREES = 0.02  # an edge this near a half degree was probably typed
_RIM_PLACES, _INNER_PLACES = 20, 60  # the places nearest an empty band, and those next behind them
_EDGE_PLACES = 5  # the outermost of the rim, which show the thin tail of a natural cluster
_MOST_THINNING = 2  # how much sparser than the inner places the rim of a cut may be
_RIM_WIDTHS = 5  # an empty band is at least this many times as wide as its rim


class Silence(NamedTuple):
    """Days with no event, from `first` up to but not including `stop`."""

    first: np.datetime64
    stop: np.datetime64

    @property
    def days(self) -> int:
        return int((self.stop - self.first) / np.timedelta64(1, "D"))


def silences(
    times: np.ndarray, start: np.datetime64, end: np.datetime64, in_one_box: bool = False
) -> Iterator[Silence]:
    """The pauses from `start` to `end` that are far longer than those before and after them.

    Activity comes and goes `in_one_box`, so there a silence must be longer, and follow a busy time.
    """
    # At a steady rate, one pause in 20 million lasts ten usual ones.
    least_days, usual_pauses = (365, 30) if in_one_box else (28, 10)
    first, stop = start.astype("M8[D]"), end.astype("M8[D]")
    days = np.unique(times.astype("M8[D]"))
    bounds = np.r_[first - 1, days[(days >= first) & (days < stop)], stop]
    pauses = np.diff(bounds).astype(int)
    for at in np.sort(np.argsort(-pauses, kind="stable")[:_MOST_SILENCES]):
        # A pause of over half this one may be another hole, so it says nothing of what is usual.
        before, after = (side[2 * side < pauses[at]] for side in (pauses[:at], pauses[at + 1 :]))
        is_known = _is_enough(before) or (_is_enough(after) and not in_one_box)
        # The nearest pauses count by themselves too, as a network may have thinned.
        sides = before, after, before[-_LEAST_PAUSES:], after[:_LEAST_PAUSES]
        usual = max(map(_usual_pause, sides))
        if is_known and pauses[at] > max(least_days, usual_pauses * usual):
            yield Silence(bounds[at] + 1, bounds[at + 1])


def sparse_start(times: np.ndarray) -> np.datetime64 | None:
    """The day on which the steady record begins, if a few scattered events come before it."""
    days = np.unique(times.astype("M8[D]"))
    pauses, few = np.diff(days).astype(int), len(days) // 20
    is_long = pauses[:few] > max(_LEAST_DAYS, 10 * _usual_pause(pauses[few:]))
    return days[np.flatnonzero(is_long)[-1] + 1] if is_long.any() else None


def _is_enough(pauses: np.ndarray) -> bool:
    return bool(len(pauses) >= _LEAST_PAUSES and pauses.sum() >= _LEAST_DAYS)


def _usual_pause(pauses: np.ndarray) -> float:
    """Half of all time passes in pauses no longer than this. Aftershocks hardly shorten it."""
    if not len(pauses):
        return 0
    return float(np.quantile(pauses, 0.5, weights=pauses, method="inverted_cdf"))


def empty_bands(
    across: np.ndarray, along: np.ndarray, is_near: np.ndarray, low: float, high: float
) -> Iterator[tuple[float, float]]:
    """The ranges of `across`, from `low` to `high`, at which events stop as if cut by a ruler.

    `across` and `along` are the epicentres' two coordinates. Towards an empty sea events thin out,
    but at a cut they are as dense as further in. `is_near` marks those beside the user's box: a cut
    that none of them comes close to costs that box nothing.
    """
    bounds = np.r_[low, np.sort(across[(across > low) & (across < high)]), high]
    for at in np.flatnonzero(np.diff(bounds) >= _NARROWEST_DEGREES):
        start, stop = float(bounds[at]), float(bounds[at + 1])
        for edge, distance in ((start, start - across), (stop, across - stop)):
            anywhere, near = distance >= 0, (distance >= 0) & is_near
            is_reached = (distance[near] < _NARROWEST_DEGREES).any()
            is_round = abs(edge - round(2 * edge) / 2) < _ROUND_DEGREES
            views = (
                _is_cut(distance[each], along[each], stop - start, is_round)
                for each in (near, anywhere)
            )
            if is_reached and any(views):
                yield start, stop
                break


def _is_cut(distance: np.ndarray, along: np.ndarray, empty_width: float, is_round: bool) -> bool:
    """Whether events at these distances from an empty band run up to a straight edge."""
    cells = np.floor(distance / _PLACE_DEGREES) + 1j * np.floor(along / _PLACE_DEGREES)
    places = np.unique(cells, return_index=True)[1]
    if len(places) < 2 * (_RIM_PLACES + _INNER_PLACES):  # or the inner ones reach the far side
        return False
    places = places[np.argsort(distance[places])]
    rim, inner = np.diff(distance[places[[0, _RIM_PLACES, _RIM_PLACES + _INNER_PLACES]]])
    is_abrupt = rim / _RIM_PLACES <= _MOST_THINNING * inner / _INNER_PLACES
    edge = distance[places[_EDGE_PLACES]] - distance[places[0]]
    is_abrupt &= is_round or edge / _EDGE_PLACES <= _MOST_THINNING * inner / _INNER_PLACES
    # The rim of one round cluster is abrupt too, but it is no longer than it is wide.
    is_straight = np.ptp(along[places[:_RIM_PLACES]]) >= 2 * rim
    return bool(is_abrupt and is_straight and empty_width >= _RIM_WIDTHS * rim)
