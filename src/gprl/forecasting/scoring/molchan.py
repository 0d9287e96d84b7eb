"""The Molchan diagram, and its area skill score (Zechar and Jordan 2008).

An alarm is widened from the cell-months of highest rate downwards. The diagram plots the share of
events missed, nu, against the share of space and time alarmed, tau. Chance is nu = 1 - tau, and the
area skill is 1 - the integral of nu d tau.

Every event counts, where pyCSEP counts each active cell once.
"""

import numpy as np

_RANK_STEP = 1e-3


def molchan_curve(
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
