"""Which magnitude some alarms predict for an earthquake."""

from typing import NamedTuple

import numpy as np

from gprl.core.sphere import Places, unit_vectors
from gprl.judging.zones import km_between
from gprl.rule.cost import TIE_KM

# A rule's formula can overflow. Any larger prediction counts as this, so that means stay numbers.
LARGEST_MAGNITUDE = 10
_A_METRE_IN_KM = 1e-3


class SizedAlarms(NamedTuple):
    """Alarms with the magnitudes that they predict. An unknown depth or magnitude is NaN."""

    places: Places
    depths: np.ndarray
    magnitudes: np.ndarray

    def nearest_magnitude(self, point: np.ndarray, depth: float) -> float:
        """Of the alarm nearest a hypocentre in three dimensions, as in the paper's cost.

        Of alarms that are equally near, the largest counts. The `point` is a unit vector.
        """
        if not len(self.magnitudes):
            return np.nan
        # An earthquake between two layers of cells belongs to the lower one.
        down = np.nan_to_num(self.depths - depth - _A_METRE_IN_KM)
        km = np.hypot(km_between(point, unit_vectors(self.places)), down)
        nearest = np.fmax.reduce(self.magnitudes[km <= km.min() + TIE_KM])
        return float(np.minimum(nearest, LARGEST_MAGNITUDE))
