"""The magnitude above which a catalog holds about every event, and what follows from it."""

import numpy as np

from gprl.catalog.info import THIN_MAGNITUDE

_PAPER_EVENTS = 200
# Events of M3.5 and above carry about a hundredth of a full catalog's summed magnitude.
_BUNDLED_EVENTS = 2

SLACK = 0.15  # a threshold this little under an estimate of completeness is within its error

_FULL_CATALOG, _BUNDLED_CATALOG = 1.0, 3.5  # where each is complete


def estimate_completeness(magnitudes: np.ndarray) -> float | None:
    """The lower edge of the fullest bin of 0.1: the maximum curvature of Wiemer and Wyss (2000).

    Counts fall with magnitude wherever all events are recorded, so they peak where that begins.
    """
    if not len(magnitudes):
        return None
    edges, counts = _bins(magnitudes)
    return float(edges[counts.argmax()])


def completeness_range(magnitudes: np.ndarray) -> tuple[float, float]:
    """The lowest and the highest bin that could be the fullest, were it not for chance.

    Those are the bins whose count is within two standard errors of the greatest.
    """
    edges, counts = _bins(magnitudes)
    plausible = edges[counts.max() - counts <= 2 * np.sqrt(counts.max() + counts)]
    return float(plausible[0]), float(plausible[-1])


def _bins(magnitudes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The lower edge and the count of each bin of 0.1 that holds an event."""
    tenths, counts = np.unique(np.floor(10 * magnitudes + 1e-6), return_counts=True)
    return tenths / 10, counts


def suitable_events_per_epoch(completeness: float) -> float:
    """The paper's 200 for a catalog about as full as its own, and else less: 2 from M3.5 up.

    The fall is at a constant ratio from M1 to M3.5, and is rounded to one digit.
    """
    if completeness < THIN_MAGNITUDE:
        return _PAPER_EVENTS
    steps = min(1, (completeness - _FULL_CATALOG) / (_BUNDLED_CATALOG - _FULL_CATALOG))
    return int(float(f"{_PAPER_EVENTS * (_BUNDLED_EVENTS / _PAPER_EVENTS) ** steps:.1g}"))
