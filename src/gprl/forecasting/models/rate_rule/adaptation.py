"""The few numbers by which one region's rule differs from the pooled rule."""

import numpy as np

from gprl.forecasting.models.rate_rule.formula import INDEXES, TERMS, Formula
from gprl.forecasting.models.rate_rule.indexes import MEMORIES_DAYS, RANGES_KM
from gprl.forecasting.models.rate_rule.marks import COUNTS_SMALL_EVENTS
from gprl.forecasting.smoothing import NEIGHBOURS

# For the shifts, the whole region counts as a range of 400 km, and memories stop at 10,000 days.
LOG_RANGES = np.log([*RANGES_KM, 400])
LOG_MEMORIES = np.log(np.minimum(MEMORIES_DAYS, 1e4))

# Where learning starts: a term for aftershocks, one for the background, and one between them.
FIRST_EXPONENTS = np.array(
    [[0.6, 0.4, 0, 0, 0, 0, 0], [0, 0, 0.5, 0.5, 0, 0, 0], [0, 0.5, 0, 0.5, 0, 0, 0]]
)

_TERMS = dict(enumerate(np.eye(TERMS), start=1))
_TOWARDS_MAPS = np.r_[np.full(INDEXES, -0.3 / INDEXES), np.full(len(NEIGHBOURS), 0.15)]

# The local numbers, or shifts: what one unit of each adds to the pooled formula.
SHIFTS = {
    **{f"size of term {n}": Formula.of(log_amplitudes=one) for n, one in _TERMS.items()},
    **{
        f"steepness of term {n}": Formula.of(exponents=0.2 * FIRST_EXPONENTS * one[:, None])
        for n, one in _TERMS.items()
    },
    "wider ranges": Formula.of(by_range=LOG_RANGES / 2),
    "longer memories": Formula.of(by_memory=LOG_MEMORIES / 4),
    "weight of small events": Formula.of(by_mark=COUNTS_SMALL_EVENTS),
    "weight of smoothed maps": Formula.of(exponents=_TOWARDS_MAPS),
}
DIRECTIONS = np.array([shift.vector for shift in SHIFTS.values()])

# The inverse covariance of a Gaussian prior on the shifts. Scaling all terms alike is almost free.
_IS_SIZE = np.arange(len(SHIFTS)) < TERMS
PRECISION = 4 * (np.eye(len(SHIFTS)) - 0.99 * np.outer(_IS_SIZE, _IS_SIZE) / TERMS)


def adapted(pooled: np.ndarray, shifts: np.ndarray) -> Formula:
    return Formula.from_vector(pooled + shifts @ DIRECTIONS)
