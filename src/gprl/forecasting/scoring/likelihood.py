"""The Poisson log-likelihood, and the information gain per event (Rhoades et al. 2011).

With rate r and count n in each cell, ln L = sum of n ln r - r - ln n!. The gain of model A over
model B is (ln L_A - ln L_B) / N for N events, in *nats*: units of natural logarithm.

A few great sequences decide that score. A second score asks only whether a cell was *active*, that
is, had a scored event that month. It sums ln(1 - exp(-r)) over those cells, and -r over the others.
"""

import numpy as np
from scipy.special import gammaln

from gprl.core.resampling import interval_over_months


def log_likelihoods(rates: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Each month's Poisson log-likelihood."""
    months, cells = np.nonzero(counts)
    observed = counts[months, cells]
    terms = observed * np.log(rates[months, cells].astype(float)) - gammaln(observed + 1)
    return np.bincount(months, terms, len(counts)) - rates.sum(axis=1, dtype=float)


def active_log_likelihoods(rates: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Each month's log-likelihood of which cells were active."""
    months, cells = np.nonzero(counts)
    active = rates[months, cells].astype(float)
    terms = np.log(-np.expm1(-active)) + active
    return np.bincount(months, terms, len(counts)) - rates.sum(axis=1, dtype=float)


def gain_interval(
    gains: np.ndarray, events: np.ndarray, resamples: int, seed: int
) -> tuple[float, float, float]:
    """The gain per event and its 95% interval, which is NaN if too few months have events."""
    if not events.any():
        return np.nan, np.nan, np.nan

    def gain(months: np.ndarray) -> np.ndarray:
        return gains[months].sum(axis=1) / events[months].sum(axis=1)

    return gains.sum() / events.sum(), *interval_over_months(gain, events > 0, 1, resamples, seed)
