"""The paper's magnitude rules, applied to every month and calibrated into rates."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import isotonic_regression

from gprl.catalog.model import Catalog
from gprl.core.grid import Box, Grid
from gprl.epochs.frame import Frame
from gprl.forecasting.mapped_events import MARGIN, MappedEvents
from gprl.forecasting.models.interface import RateModel
from gprl.forecasting.settings import CELL_DEGREES, SkillSettings
from gprl.index.rolling import rolling_indexes
from gprl.index.settings import IndexSettings
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule

# Each edge between calibration bins has this share of cell-months above it: finer at the top.
_UPPER_SHARES = np.r_[np.linspace(0.9, 0.1, 9), np.geomspace(0.1, 1e-4, 13)[1:]]
_PRIOR_EVENTS = 0.5


@dataclass(frozen=True)
class CalibratedRule(RateModel):
    """Maps predicted `magnitudes` [month, cell] to `rates`, one for each bin between `edges`."""

    magnitudes: np.ndarray
    edges: np.ndarray
    rates: np.ndarray

    def forecast(self, mapped: MappedEvents) -> np.ndarray:
        """`magnitudes` covers the last months of `mapped`. Earlier months get the lowest rate."""
        bins = np.zeros((mapped.months, mapped.grid.size), np.int8)
        bins[-len(self.magnitudes) :] = np.searchsorted(self.edges, self.magnitudes)
        return (self.rates[bins] * mapped.month_lengths[:, None]).astype(np.float32)


def fit_calibration(training: MappedEvents, magnitudes: np.ndarray, first: int) -> CalibratedRule:
    """`magnitudes` start with month `first`. Only those of the training months are read."""
    known = magnitudes[: training.months - first]
    bins = calibrate(known, training.counts[first:], training.month_lengths[first:, None])
    return CalibratedRule(magnitudes, *bins)


def largest_over_depth(
    catalog: Catalog,
    settings: SkillSettings,
    index: IndexSettings,
    rules: Mapping[str, Rule],
    epochs: range,
) -> Iterator[np.ndarray]:
    """For each of the months, [rule, map cell]: the largest magnitude predicted at any depth.

    The index is computed on the box and its margin, so that a rule reads as far as ETAS does.
    """
    index = replace(index, step=(CELL_DEGREES, CELL_DEGREES, index.step[2]))
    top, bottom = settings.rule_depths_km
    bottom = top + index.step[2] * math.ceil((bottom - top) / index.step[2] - 1e-9)
    box, margin = settings.grid.box, MARGIN * CELL_DEGREES
    # A pole may leave room for only part of the margin.
    below, above = (
        min(MARGIN, int((90 + y) / CELL_DEGREES + 1e-6)) for y in (box.south, -box.north)
    )
    south, north = box.south - below * CELL_DEGREES, box.north + above * CELL_DEGREES
    grid = Grid(Box(box.west - margin, box.east + margin, south, north, top, bottom), index.step)
    frames = [Frame(grid, epoch, index.history_epochs) for epoch in epochs]
    for monthly in rolling_indexes(catalog, frames, index):
        cells = np.array([apply_rule(rule, monthly).magnitude for rule in rules.values()], "f4")
        maps = cells.reshape(len(rules), *grid.shape).max(axis=1)
        yield maps[:, below : grid.shape[1] - above, MARGIN:-MARGIN].reshape(len(rules), -1)


def calibrate(
    magnitudes: np.ndarray, counts: np.ndarray, lengths: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Bin edges, and for each bin a rate that never falls as the predicted magnitude rises.

    Isotonic regression gives the greatest Poisson likelihood under that order. Half an event in
    each bin keeps every rate above zero.
    """
    edges = np.unique(np.quantile(magnitudes, 1 - _UPPER_SHARES, method="lower"))
    edges = edges[edges < magnitudes.max()]
    bins = np.searchsorted(edges, magnitudes.ravel())
    exposure = np.bincount(bins, np.broadcast_to(lengths, magnitudes.shape).ravel())
    observed = np.bincount(bins, counts.ravel()) + _PRIOR_EVENTS
    return edges, isotonic_regression(observed / exposure, weights=exposure).x
