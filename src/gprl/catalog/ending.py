"""Whether a catalog reaches the end of its last month. A file does not say, so its events must."""

import numpy as np

from gprl.core.months import epoch_of, epoch_start

_DAY, _WEEK = np.timedelta64(1, "D"), np.timedelta64(7, "D")


def ordinary_pause(times: np.ndarray) -> np.timedelta64:
    """How long a catalog may be silent at its end without seeming cut short: a day to a week."""
    if len(times) < 2:
        return _WEEK
    usual = np.quantile(np.diff(times[-1000:]), 0.95, method="higher")
    return max(_DAY, min(usual, _WEEK))


def cut_off_day(times: np.ndarray, last_epoch: int) -> str | None:
    """The day of the last event if the catalog seems to stop inside `last_epoch`, or else None.

    That month is whole if it is over, and its last event is within an ordinary pause of its end.
    A last month with no event at all was named by whoever made the catalog, who vouches for it.
    """
    if not len(times):
        return None
    end = epoch_start(last_epoch + 1)
    stops_early = epoch_of(times[-1]) == last_epoch and end - times[-1] > ordinary_pause(times)
    return str(times[-1].astype("M8[D]")) if stops_early or end > np.datetime64("now") else None
