"""The 95% interval of a score that is summed over months, and the power that an interval shows."""

from collections.abc import Callable

import numpy as np

# From fewer, resampling gives intervals that are far too narrow: from one, of no width at all.
LEAST_BLOCKS = 8

# A true lead of this many standard errors gives a 95% interval above zero four times in five.
_DETECTABLE_ERRORS = 2.8


def interval_over_months(
    statistic: Callable[[np.ndarray], np.ndarray],
    has_events: np.ndarray,
    block_months: int = 1,
    resamples: int = 2000,
    seed: int = 0,
) -> tuple[float, float]:
    """The 95% percentile interval of a statistic of months, by the circular block bootstrap.

    Earthquakes cluster, so whole months are redrawn, or blocks of them.

    `statistic` takes month numbers as [resample, month], and returns a value for each resample, or
    NaN if it has none. `has_events` marks the months with something to score. If fewer than
    LEAST_BLOCKS blocks have such a month, both ends are NaN.
    """
    months = len(has_events)
    if len(np.unique(np.flatnonzero(has_events) // block_months)) < LEAST_BLOCKS:
        return np.nan, np.nan
    blocks = -(-months // block_months)
    starts = np.random.default_rng(seed).integers(months, size=(resamples, blocks, 1))
    drawn = (starts + np.arange(block_months)).reshape(resamples, -1) % months
    with np.errstate(invalid="ignore", divide="ignore"):
        values = statistic(drawn)
    low, high = np.quantile(values[np.isfinite(values)], [0.025, 0.975])
    return float(low), float(high)


def detectable_lead(low: float, high: float) -> float:
    """The lead that a test finds four times in five, from a 95% interval that it gave."""
    return _DETECTABLE_ERRORS * (high - low) / (2 * 1.96)
