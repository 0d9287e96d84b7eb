"""The paper's holistic cost: errors of magnitude, of place and of count."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gprl.core.grid import Grid
from gprl.rule.settings import CostSettings

# Alarms whose distances differ by less are equally near, and the lowest cell is the match.
TIE_KM = 1e-6


@dataclass(frozen=True)
class Score:
    """`peak` and `lowest` are the greatest and least magnitudes predicted."""

    observed_cells: int
    alarm_cells: int
    peak: float
    cost: float
    lowest: float = 0


class Alarms(NamedTuple):
    """The cells above a threshold, in rising order of their numbers, and their magnitudes."""

    cells: np.ndarray
    magnitudes: np.ndarray

    @classmethod
    def above(cls, magnitudes: np.ndarray, threshold: float) -> "Alarms":
        cells = np.flatnonzero(magnitudes > threshold)
        return cls(cells, magnitudes[cells])


def alarm_magnitude(threshold: float) -> float:
    """What a forecast with no magnitudes of its own predicts: about the usual size."""
    return threshold + 0.5


def nearest_alarms(grid: Grid, cells: np.ndarray, alarms: np.ndarray) -> list[tuple[int, float]]:
    """For each of `cells`, the nearest of the ascending `alarms` and its distance in km."""
    if not len(alarms) or not len(cells):
        return [(-1, math.inf)] * len(cells)
    x, y, z = np.ascontiguousarray(grid.positions.take(alarms, axis=0).T)
    nearest = []
    for at in grid.positions[cells]:
        distance = np.sqrt((x - at[0]) ** 2 + (y - at[1]) ** 2 + (z - at[2]) ** 2)
        match = np.argmax(distance <= distance.min() + TIE_KM)
        nearest.append((int(alarms[match]), float(distance[match])))
    return nearest


def score(predicted: np.ndarray, observed: np.ndarray, grid: Grid, settings: CostSettings) -> Score:
    """Score predicted against observed magnitudes, one of each for every cell."""
    alarms, top = (Alarms.above(each, settings.threshold) for each in (predicted, observed))
    # NumPy's last bits depend on the processor. Rounded off, they can reach no file or ranking.
    peak, lowest = (float(f"{end:.7g}") for end in (predicted.max(), predicted.min()))
    cost = cost_of_alarms(alarms, top, grid, settings)
    return Score(len(top.cells), len(alarms.cells), peak, cost, lowest)


def cost_of_alarms(alarms: Alarms, observed: Alarms, grid: Grid, settings: CostSettings) -> float:
    """The cost J, from the predicted and the observed cells that are above the threshold.

    As in the paper's Methods, with M an observed cell's magnitude, M' that of its nearest alarm,
    r their distance, and n and n' the numbers of observed cells and of alarms:

        J = (1 - a_cnt) mean(exp(M / 10) E_MD) + a_cnt E_cnt
        E_MD = a_M erf(|M - M'| / M) + (1 - a_M) erf(r / r_max)
        E_cnt = erf(|n - n'| / n) / 2 + erf(mean over unmatched alarms of M' / threshold - 1) / 2
    """
    threshold, weight = settings.threshold, settings.magnitude_weight
    count, unused = len(observed.cells), np.full(len(alarms.cells), True)
    nearest = nearest_alarms(grid, observed.cells, alarms.cells)

    match_error = 0.0
    for magnitude, (cell, km) in zip(observed.magnitudes, nearest, strict=True):
        error = 1.0
        if km <= settings.r_max_km:
            alarm = np.searchsorted(alarms.cells, cell)
            unused[alarm] = False
            error = weight * math.erf(abs(magnitude - alarms.magnitudes[alarm]) / magnitude)
            error += (1 - weight) * math.erf(km / settings.r_max_km)
        match_error += math.exp(magnitude / 10) * error / count

    miscount = math.erf(abs(count - len(unused)) / count) if count else len(unused) > 0
    excess = math.erf(np.mean(alarms.magnitudes[unused] / threshold - 1)) if unused.any() else 0
    count_error = (miscount + excess) / 2
    cost = (1 - settings.count_weight) * match_error + settings.count_weight * count_error
    return round(float(cost), 9)
