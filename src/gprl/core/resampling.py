"""The two bootstraps behind every 95% interval: one redraws months, and the other targets."""

from collections.abc import Callable

import numpy as np

# From fewer, resampling gives intervals that are far too narrow: from one, of no width at all.
LEAST_BLOCKS = 8

_RESAMPLES_OF_TARGETS, _AT_ONCE = 4000, 200
# A true lead of this many standard errors gives a 95% interval above zero four times in five.
DETECTABLE_ERRORS = 2.8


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
    return middle_95(values[np.isfinite(values)])


def means_over_targets(differences: np.ndarray) -> np.ndarray:
    """Resampled means of differences in hits, with one more target that is as likely won as lost.

    Without it, a few targets that all ended alike would give an interval of no width.
    """
    pool = np.r_[differences, differences, -1, 1]  # each real target is twice as likely as each end
    random, means = np.random.default_rng(0), []
    for _ in range(_RESAMPLES_OF_TARGETS // _AT_ONCE):
        drawn = random.integers(len(pool), size=(_AT_ONCE, len(differences)))
        means.append(pool[drawn].mean(axis=1))
    return np.concatenate(means)


def middle_95(resampled: np.ndarray) -> tuple[float, float]:
    low, high = np.quantile(resampled, [0.025, 0.975])
    return float(low), float(high)


def detectable_lead(low: float, high: float) -> float:
    """The lead that a test finds four times in five, from a 95% interval that it gave."""
    return DETECTABLE_ERRORS * (high - low) / (2 * 1.96)
