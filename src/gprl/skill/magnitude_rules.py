"""The paper's magnitude rules, applied to every month and calibrated into rates."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from scipy.optimize import isotonic_regression

from gprl.catalog.model import Catalog
from gprl.epochs.frame import Frame
from gprl.errors import logger
from gprl.grid import Box, Grid
from gprl.index.settings import IndexSettings
from gprl.rule.magnitude import apply_rule
from gprl.rule.model import Rule
from gprl.skill.forecasts import Forecasts
from gprl.skill.rolling_index import rolling_indexes
from gprl.skill.settings import CELL_DEGREES, SkillSettings, period_label
from gprl.skill.walk import scored_periods, split_record

# Bins of the calibration, as shares of the cell-months above them: finer towards the top.
_UPPER_SHARES = np.r_[np.linspace(0.9, 0.1, 9), np.geomspace(0.1, 1e-4, 13)[1:]]
_PRIOR_TARGETS = 0.5


def forecast_magnitudes(
    catalog: Catalog, settings: SkillSettings, rules: Mapping[str, Rule]
) -> Forecasts:
    """Each rule's `rate/NAME` and `magnitude/NAME`, its largest prediction over depth."""
    periods = scored_periods(catalog, settings)
    tested = range(periods[0].start, periods[-1].stop)
    training, record = split_record(catalog, settings, tested)
    maps = {}
    for index in dict.fromkeys(rule.index for rule in rules.values()):
        sharing = {name: rule for name, rule in rules.items() if rule.index == index}
        first = min(index.history_epochs, training.months // 2)
        epochs = range(record.first_epoch + first, tested.stop)
        logger.info("applying %s to %s", ", ".join(sharing), period_label(epochs))
        predicted = np.stack(list(_predict(catalog, settings, index, sharing, epochs)), axis=1)
        lengths = record.month_lengths[first:, None]
        split = training.months - first
        for name, magnitudes in zip(sharing, predicted, strict=True):
            edges, rates = calibrate(magnitudes[:split], training.counts[first:], lengths[:split])
            calibrated = rates[np.searchsorted(edges, magnitudes[split:])] * lengths[split:]
            maps[f"rate/{name}"] = calibrated.astype(np.float32)
            maps[f"magnitude/{name}"] = magnitudes[split:]
    return Forecasts(record.grid, tested, maps, catalog.info, {})


def _predict(
    catalog: Catalog,
    settings: SkillSettings,
    index: IndexSettings,
    rules: Mapping[str, Rule],
    epochs: range,
) -> Iterator[np.ndarray]:
    index = replace(index, step=(CELL_DEGREES, CELL_DEGREES, index.step[2]))
    top, bottom = settings.rule_depths_km
    bottom = top + index.step[2] * math.ceil((bottom - top) / index.step[2] - 1e-9)
    grid = Grid(Box.parse([*settings.box, top, bottom]), index.step)
    frames = [Frame(grid, epoch, index.history_epochs) for epoch in epochs]
    for monthly in rolling_indexes(catalog, frames, index):
        with np.errstate(over="ignore", invalid="ignore"):
            cells = np.array([apply_rule(rule, monthly).magnitude for rule in rules.values()])
        cells = np.nan_to_num(cells).clip(-1e30, 1e30).astype(np.float32)
        yield cells.reshape(len(rules), grid.shape[0], -1).max(axis=1)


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
    observed = np.bincount(bins, counts.ravel()) + _PRIOR_TARGETS
    return edges, isotonic_regression(observed / exposure, weights=exposure).x
