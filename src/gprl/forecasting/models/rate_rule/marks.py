"""The *marks*: the weights by which the rate rule can count a past event.

Every mark is scaled to the events above the threshold, so one rule serves catalogs of any
completeness. A mark depends on no event later than the end of its own event's month.
"""

import numpy as np
from scipy.ndimage import uniform_filter
from scipy.signal import lfilter

from gprl.forecasting.mapped_events import MappedEvents

# m is the magnitude less the threshold. An event is large if m > 0.
MARKS = {
    "any": "every event, weighted by min(1, exp(1.15 m))",
    "any/cell": "every event, divided by the number of events in and around its cell",
    "any/area": "every event, divided by the number within 3 cells that month: a burst counts once",
    "large/area": "a large event, divided by the number of large ones within 3 cells that month",
    "large": "a large event",
    "exp(m)": "a large event, weighted by exp(m) / 2",
    "exp(2m)": "a large event, weighted by exp(2 m) / 8",
}
COUNTS_SMALL_EVENTS = np.array([name.startswith("any") for name in MARKS])

_LARGEST_EXCESS = 4
_RESCALING_MONTHS = 36


def marks(mapped: MappedEvents) -> np.ndarray:
    """[event, mark], in the order of MARKS."""
    excess = mapped.mag - mapped.threshold
    large = (excess > 0).astype(float)
    (in_cell, in_area), of_large = crowds(mapped, np.ones(len(large))), crowds(mapped, large)
    return np.c_[
        _rescaled(mapped, np.exp(1.15 * np.minimum(excess, 0)), large),
        _rescaled(mapped, 1 / in_cell, large / of_large[0]),
        _rescaled(mapped, 1 / in_area, large / of_large[1]),
        large / of_large[1],
        large[:, None] * by_size(excess),
    ]


def by_size(excess: np.ndarray) -> np.ndarray:
    """The marks "large", "exp(m)" and "exp(2m)" of events `excess` above the threshold."""
    return np.exp(np.minimum(excess, _LARGEST_EXCESS)[:, None] * [0, 1, 2]) / [1, 2, 8]


def crowds(mapped: MappedEvents, counted: np.ndarray) -> np.ndarray:
    """[2, event]: each event's *crowd*, the number of `counted` events around it, at least 1.

    Row 0 ("cell") is sqrt(those in its cell that month * those in 3 x 3 cells in the 12 months that
    end with that one). Row 1 ("area") is those in 7 x 7 cells that month.
    """
    crowd = np.empty((2, len(mapped.day)))
    this_year = np.zeros(mapped.padded_shape)
    places = np.ravel_multi_index(
        (mapped.row.astype(int), mapped.column.astype(int)), this_year.shape
    )

    def count(month: int) -> np.ndarray:
        span = mapped.during(month)
        return np.bincount(places[span], counted[span], this_year.size).reshape(this_year.shape)

    for month in range(mapped.months):
        span, this_month = mapped.during(month), count(month).astype(float)
        this_year += this_month - count(month - 12)
        around = 9 * uniform_filter(this_year, 3, mode="constant").flat[places[span]]
        crowd[0, span] = this_month.flat[places[span]] * around
        crowd[1, span] = 49 * uniform_filter(this_month, 7, mode="constant").flat[places[span]]
    return np.maximum(crowd, 1) ** [[0.5], [1]]


def _rescaled(mapped: MappedEvents, weights: np.ndarray, like: np.ndarray) -> np.ndarray:
    """`weights`, scaled so that their total over the last few years matches that of `like`.

    So a network that begins to record smaller events does not seem to have more earthquakes.
    """

    def recent_total(values: np.ndarray) -> np.ndarray:
        monthly = np.bincount(mapped.month, values, mapped.months)
        return 1 + lfilter([1.0], [1, -np.exp(-1 / _RESCALING_MONTHS)], monthly)

    return weights * (recent_total(like) / recent_total(weights))[mapped.month]
