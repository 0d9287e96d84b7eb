"""The laws of ETAS, and the mean cascade of aftershocks that follows from them."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy.special import gammaln

from gprl.forecasting.gaussians import RANGES_KM, power_law_shares
from gprl.forecasting.mapped_events import MONTH_DAYS
from gprl.forecasting.running_sums import Basis

MEMORIES_DAYS = 1e-4 * 4.0 ** np.arange(17)
REFERENCE_MAGNITUDE = 4.0
GREATEST_MAGNITUDE = 9.5  # the last at which the laws are tabulated

# The forecast caps an event's direct aftershocks within its period at this number, and warns if it
# does. At 1 or more, each generation would be as large as the last and the cascade would run away.
MOST_BRANCHING = 0.95

_MOST_GENERATIONS = 400


def etas_basis(smallest_magnitude: float) -> Basis:
    start = math.floor(2 * min(smallest_magnitude, 8)) / 2
    magnitudes = np.arange(start, GREATEST_MAGNITUDE + 0.1, 0.5)
    return Basis(RANGES_KM, magnitudes, MEMORIES_DAYS, tilt=1.5)


def memory_integrals(days: float) -> np.ndarray:
    """The integral of exp(-t / T) from 0 to `days`, for each T in MEMORIES_DAYS."""
    return -MEMORIES_DAYS * np.expm1(-days / MEMORIES_DAYS)


@dataclass(frozen=True)
class Laws:
    """An event of magnitude M = 4 + m triggers scored events, t days later and r km away, at

    productivity * exp(alpha m) * (t + c)^-p * q / (pi d²) * (1 + r²/d²)^-(1 + q),

    where d = width_km * exp(gamma m). The three factors are the productivity law, the Omori law
    and a power law in distance that integrates to 1 (Ogata 1998).
    """

    productivity: float = 0.02
    alpha: float = 1.5
    c_days: float = 0.01
    p: float = 1.1
    width_km: float = 1.5
    gamma: float = 0.5
    q: float = 0.6

    def in_space(self, magnitudes: np.ndarray) -> np.ndarray:
        """Productivity, shared among the Gaussian ranges: [range, magnitude]."""
        excess = magnitudes - REFERENCE_MAGNITUDE
        shares = power_law_shares(self.width_km * np.exp(self.gamma * excess), self.q)
        return shares.T * self.productivity * np.exp(self.alpha * excess)

    def in_time(self) -> np.ndarray:
        """Weights that make a sum of exp(-t / T), over T in MEMORIES_DAYS, approximate (t + c)^-p.

        That power is the integral of s^p exp(-(t + c) s) / Gamma(p) over ln s. The sum samples it
        at s = 1 / T, in steps of ln 4.
        """
        rates = 1 / MEMORIES_DAYS
        return math.log(4) * np.exp(self.p * np.log(rates) - self.c_days * rates - gammaln(self.p))

    def intensity_table(self, basis: Basis) -> np.ndarray:
        """Direct aftershocks per day, as a table [range, magnitude, memory]."""
        return self.in_space(basis.magnitudes)[:, :, None] * self.in_time()

    def branching_ratio(self, basis: Basis, sources: np.ndarray, days: float) -> float:
        """An event's mean number of direct aftershocks within `days`. `sources` is as in `Etas`."""
        in_time = self.in_time() @ memory_integrals(days)
        return float(in_time * self.in_space(basis.magnitudes).sum(axis=0) @ sources)

    def damping(self, basis: Basis, sources: np.ndarray, days: float) -> float:
        """What divides the productivity of future events, to hold them to MOST_BRANCHING."""
        return max(1, self.branching_ratio(basis, sources, days) / MOST_BRANCHING)

    def cascade_tables(
        self, basis: Basis, sources: np.ndarray, days: float = MONTH_DAYS
    ) -> tuple[np.ndarray, np.ndarray]:
        """Scored events expected in the next `days`, with every generation born within them.

        `sources` is as in `Etas`. Returns a table [range, magnitude, memory] for past events, and
        the number of events in each range that one background event leads to, itself included.

        The mean needs no simulation. In each generation, where the descendants lie (`spread`,
        as shares of the Gaussian ranges) is independent of how many there are within a given lag
        (`descendants`). One more generation convolves the first with the spatial law (`widen`),
        and the second with the Omori law (`breed`).
        """
        space, time = self.in_space(basis.magnitudes), self.in_time()
        widen = np.einsum("ijk,k->ij", _added_ranges(), space @ sources)
        widen /= self.damping(basis, sources, days)
        convolutions = _convolutions(days)
        breed = np.tensordot(time, convolutions, 1)
        # Only the product of `widen` and `breed` matters. Rescale `breed` to 1, so that its powers
        # cannot overflow.
        growth = breed[-1].sum()
        widen, breed = widen * growth, breed / growth
        spreads, descendants = [np.eye(len(RANGES_KM))], [np.ones(len(breed))]
        while len(spreads) < _MOST_GENERATIONS and spreads[-1].sum() * descendants[-1][-1] > 1e-7:
            spreads.append(widen @ spreads[-1])
            descendants.append(breed @ descendants[-1])
        response = np.tensordot(spreads, descendants @ convolutions[:, -1].T, (0, 0))
        # The longest memory is constant over the period, as the background is.
        background = response[:, 0, -1] / days
        return space.T @ response * time, background


@cache
def _added_ranges() -> np.ndarray:
    """[i, j, k]: the share of range i in the convolution of the Gaussians j and k.

    That is a Gaussian of range hypot(L_j, L_k), which is split between the two nearest ranges.
    """
    rung = np.log2(np.hypot.outer(RANGES_KM, RANGES_KM) / RANGES_KM[0])
    return np.maximum(1 - np.abs(rung - np.arange(len(RANGES_KM))[:, None, None]), 0)


@lru_cache(maxsize=4)
def _convolutions(days: float) -> np.ndarray:
    """For each memory T, the matrix that convolves a function of time with exp(-t / T).

    The function H is known at a set of lags from 0 to `days`, and is linear between them. The
    matrix [lag, lag] turns those values into the integral of exp(-u / T) H(s - u) du, from 0 to s,
    at each lag s. Every interval between lags is integrated exactly: `upper` is the weight that
    falls on the value at its later end, and `whole - upper` on that at its earlier end.
    """
    lags = np.concatenate([[0], np.geomspace(1e-4, days, 48)])
    memory = MEMORIES_DAYS[:, None, None]
    steps = np.diff(lags) / memory
    since = lags[:, None] - lags[1:]
    scale = memory * np.exp(-np.maximum(since, 0) / memory) * (since >= 0)
    whole = -np.expm1(-steps)
    upper = np.where(steps < 1e-5, steps / 2, 1 - whole / steps)
    operator = np.zeros((len(MEMORIES_DAYS), len(lags), len(lags)))
    operator[:, :, 1:] += scale * upper
    operator[:, :, :-1] += scale * (whole - upper)
    return operator
