"""Scores of rate forecasts. Rates and counts are [month, cell]."""

import numpy as np
from scipy.special import gammaln
from scipy.stats import poisson

SIGNIFICANCE = 0.05
_RANK_STEP = 1e-3


def log_likelihoods(rates: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Each month's Poisson log-likelihood."""
    months, cells = np.nonzero(counts)
    observed = counts[months, cells]
    terms = observed * np.log(rates[months, cells].astype(float)) - gammaln(observed + 1)
    return np.bincount(months, terms, len(counts)) - rates.sum(axis=1, dtype=float)


def gain_interval(
    gains: np.ndarray, events: np.ndarray, resamples: int, seed: int
) -> tuple[float, float, float]:
    """Nats per event, and a 95% interval from resampling whole months, since events cluster."""
    if not events.any():
        return np.nan, np.nan, np.nan
    drawn = np.random.default_rng(seed).integers(len(gains), size=(resamples, len(gains)))
    totals = events[drawn].sum(axis=1)
    low, high = np.quantile(
        gains[drawn].sum(axis=1)[totals > 0] / totals[totals > 0], [0.025, 0.975]
    )
    return gains.sum() / events.sum(), low, high


def molchan(
    rates: np.ndarray, counts: np.ndarray, sizes: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The share of space-time under alarm and the share of events missed, as the alarm widens.

    `sizes` is each cell-month's area times its length. Rates per size that agree to 0.1% enter
    together, so a uniform forecast lies on the diagonal.
    """
    levels = np.rint(np.log(rates / sizes) / _RANK_STEP).astype(np.int64).ravel()
    ranks = levels.max() - levels + 1
    alarmed = np.cumsum(np.bincount(ranks, sizes.ravel()))
    caught = np.cumsum(np.bincount(ranks, counts.ravel()))
    used = np.r_[True, np.diff(alarmed) > 0]
    return alarmed[used] / alarmed[-1], 1 - caught[used] / (caught[-1] or np.nan)


def area_skill(alarmed: np.ndarray, missed: np.ndarray) -> float:
    """The area above the Molchan curve: 1 is perfect, 0.5 is chance, and less is worse."""
    return float(1 - np.trapezoid(missed, alarmed))


def number_test(expected: np.ndarray, observed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The Poisson chances of at least, and of at most, the observed number."""
    return poisson.sf(observed - 1, expected), poisson.cdf(observed, expected)


def spatial_test(
    rates: np.ndarray, counts: np.ndarray, simulations: int, generator: np.random.Generator
) -> float:
    """The share of catalogs drawn from one month's map that are no likelier than the real one."""
    if not counts.any():
        return np.nan
    logs, cumulative = np.log(rates.astype(float)), np.cumsum(rates, dtype=float)
    observed = np.repeat(np.arange(len(counts)), counts)

    def likelihood(cells: np.ndarray) -> np.ndarray:
        # In sorted rows the k-th event of a cell costs ln k, which adds up to ln n!.
        position = np.arange(cells.shape[1])
        first = np.maximum.accumulate(position * (np.diff(cells, prepend=-1) > 0), axis=1)
        return (logs[cells] - np.log(position - first + 1)).sum(axis=1)

    real, lower = likelihood(observed[None])[0], 0
    for batch in np.array_split(np.arange(simulations), 1 + simulations * len(observed) // 10**6):
        draws = np.sort(generator.random((len(batch), len(observed)))) * cumulative[-1]
        lower += (likelihood(np.searchsorted(cumulative, draws)) <= real + 1e-9).sum()
    return lower / simulations
