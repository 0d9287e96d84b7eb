"""How long each place lay in the zone, for the map of a test."""

import numpy as np

from gprl.judging.score_maps import ScoreMaps
from gprl.judging.zones import Zone

_SIDE = 400
# The centres of the picture's rows or columns, as shares of the box.
_CENTRES = (np.arange(_SIDE) + 0.5) / _SIDE


class ZoneCover:
    """Give it each zone with the months for which it holds."""

    def __init__(self) -> None:
        # A zone is intervals along rows, so only the steps at their ends are added up.
        self._steps, self._of_cells = np.zeros(_SIDE**2 + 1), np.zeros((_SIDE, _SIDE))

    def add(self, zone: Zone, months: float) -> None:
        strips = (_CENTRES * zone.strips).astype(int)
        first, stop = (strips.searchsorted(zone.intervals[0], side) for side in ("left", "right"))
        counts = stop - first
        interval = np.repeat(np.arange(len(counts)), counts)
        row = np.arange(len(interval)) + (first + counts - counts.cumsum())[interval]
        for ends, step in zip(zone.intervals[1:], (months, -months), strict=True):
            np.add.at(self._steps, _SIDE * row + _CENTRES.searchsorted(ends)[interval], step)

    def add_cells(self, maps: ScoreMaps, months: np.ndarray) -> None:
        """`months` has a value for each cell of a grid of scores."""
        row, column = (edges.searchsorted(_CENTRES) - 1 for edges in (maps.y, maps.x))
        self._of_cells += months.reshape(len(maps.y) - 1, -1)[np.ix_(row, column)]

    @property
    def months(self) -> np.ndarray:
        """[row, column], from the south-west corner."""
        return (self._steps.cumsum()[:-1].reshape(_SIDE, _SIDE) + self._of_cells).round(9)
