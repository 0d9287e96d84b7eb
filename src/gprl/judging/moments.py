"""Instants as numbers: the epoch of the month, plus the share of that month that has passed.

So 10474.5 is noon on 16 July 2019, and the same point of the month a year before is 12 less.
"""

import numpy as np

from gprl.core.months import epoch_of, epoch_start

_LAST = 1 - 1e-10  # so that a month's last microsecond does not round into the next


def moments_of(times: np.ndarray) -> np.ndarray:
    """From UTC `datetime64`. NaT gives NaN."""
    month = times.astype("M8[M]")
    begin, end = month.astype("M8[us]"), (month + 1).astype("M8[us]")
    return epoch_of(times) + np.minimum((times - begin) / (end - begin), _LAST)


def moment_label(moment: float) -> str:
    """`2019-07-16T12:00`."""
    begin, end = (epoch_start(int(moment) + later) for later in (0, 1))
    half_a_minute = np.timedelta64(30, "s")
    return str((begin + (end - begin) * (moment % 1) + half_a_minute).astype("M8[m]"))


def spans_between(months: range, *changes: np.ndarray) -> np.ndarray:
    """The edges of the spans into which these moments, and the months' own edges, cut `months`."""
    edges = np.concatenate([months, [months.stop], *changes])
    return np.unique(edges.clip(months.start, months.stop))
