"""How much a past event counts by its magnitude, age and distance, for comparing models."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gprl.forecasting.mapped_events import MONTH_DAYS, MappedEvents

Curves = dict[str, dict[str, list[float]]]
Weight = Callable[[np.ndarray], Any]


def trigger_curves(
    training: MappedEvents,
    magnitudes: np.ndarray,
    by_magnitude: Weight,
    by_age: Weight,
    by_distance: Weight,
) -> Curves:
    """The three curves, scaled to 1 at the threshold, one month and 10 km: only shapes matter."""
    days, km = np.geomspace(0.1, training.month_edges[-1], 60), np.geomspace(1, 300, 60)
    return {
        "magnitude": scaled_curve(magnitudes, by_magnitude(magnitudes), unit_at=training.threshold),
        "age": scaled_curve(days, by_age(days), unit_at=MONTH_DAYS),
        "distance": scaled_curve(km, by_distance(km), unit_at=10),
    }


def scaled_curve(x: np.ndarray, y: np.ndarray, unit_at: float) -> dict[str, list[float]]:
    return {"x": x.tolist(), "y": (y / np.exp(np.interp(unit_at, x, np.log(y)))).tolist()}
