"""CSEP's number and spatial tests (Zechar, Gerstenberger and Rhoades 2010).

Each asks whether the real events could have been drawn from the forecast. The number test looks at
their total alone. The spatial test fixes the total, and looks at the likelihood of their places.
"""

import numpy as np
from scipy.stats import poisson

SIGNIFICANCE = 0.05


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
        # A row is a catalog, as sorted cell numbers. A cell with n events adds n ln(rate) - ln n!,
        # so its k-th event adds ln(rate) - ln k. `first` is where each event's cell starts.
        position = np.arange(cells.shape[1])
        first = np.maximum.accumulate(position * (np.diff(cells, prepend=-1) > 0), axis=1)
        return (logs[cells] - np.log(position - first + 1)).sum(axis=1)

    real, lower = likelihood(observed[None])[0], 0
    for batch in np.array_split(np.arange(simulations), 1 + simulations * len(observed) // 10**6):
        draws = np.sort(generator.random((len(batch), len(observed)))) * cumulative[-1]
        lower += (likelihood(np.searchsorted(cumulative, draws)) <= real + 1e-9).sum()
    return lower / simulations
