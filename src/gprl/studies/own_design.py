"""The settings for a study of a user's region, by fixed rules that look at no prediction."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gprl.catalog.completeness import (
    BUNDLED_EVENTS_PER_EPOCH,
    estimate_completeness,
    suitable_events_per_epoch,
)
from gprl.catalog.model import Catalog, event_epochs
from gprl.catalog.world import DEEPEST_KM
from gprl.core.errors import InputError
from gprl.core.grid import Box, Grid
from gprl.core.months import month_label, period_label
from gprl.core.words import counted
from gprl.epochs.select import select_events
from gprl.index.settings import IndexSettings
from gprl.judging.targets import find_targets
from gprl.studies.judged_rule import whole_cells

TRAINING_MONTHS, SEEDS = 4, 3
WANTED_TARGETS, _LEAST_TARGETS = 40, 10
MOST_CELLS = 170_000  # those of Japan, our own largest region
HELD_SHARE = 0.99  # of the epicentres along each axis, and of the depths
ANY_DEPTH = (-10, 800)

_CELL_DEGREES, _LAYER_KM = (0.1, 0.2, 0.25, 0.5), 10
_THRESHOLDS = (6.8, *(halves / 2 for halves in range(13, 1, -1)))  # the paper's, then 6.5 to 1
_LEAST_MONTHS, _LEAST_IN_HISTORY = 36, 20
_LONGEST_TEST_MONTHS = 432  # about that of our own study


@dataclass(frozen=True)
class StudyDesign:
    grid: Grid
    history_epochs: int
    completeness: float  # the worse of the first history's and the test's
    events_per_epoch: float
    threshold: float
    training_months: list[int]
    targets: int  # after the last training month
    events: int  # in the box
    events_below: int  # under its bottom


def design_study(catalog: Catalog, box: Box | None = None) -> StudyDesign:
    """A `box` with the depths ANY_DEPTH leaves those to be chosen."""
    info = catalog.info
    span = range(info.first_epoch, info.last_epoch + 1)
    if len(span) < _LEAST_MONTHS:
        raise InputError(
            f"{info.name} is too short: it covers {counted(len(span), 'month')}, from "
            f"{period_label(span)}, and a study needs {_LEAST_MONTHS}; give a longer catalog"
        )
    box = box or _box_round(catalog.events)
    column = select_events(catalog.events, replace(box, top=-1e4, bottom=1e4), span)
    if (box.top, box.bottom) == ANY_DEPTH and len(column):
        box = _with_depths(box, column["depth"].to_numpy())
    grid = _finest_grid(box)
    events = select_events(catalog.events, grid.box, span)
    history = min(IndexSettings.history_epochs, len(span) // 3)
    usable = months_with_history(catalog, grid.box, history)
    if not usable:
        raise InputError(
            f"{info.name} is too quiet: box {grid.box} has {counted(len(events), 'earthquake')}, "
            f"and a training month needs {_LEAST_IN_HISTORY} in the {history} months before it; "
            "check the box (--box W E S N TOP BOTTOM), or add smaller earthquakes"
        )

    periods = range(usable[0] - history, usable[0]), range(usable[0], span.stop)
    samples = (select_events(events, grid.box, each)["mag"].to_numpy() for each in periods)
    completeness = max(estimate_completeness(sample) or 0 for sample in samples)
    months, targets = [], 0
    # Targets are strictly above the threshold, so the lowest one lies just under completeness.
    lowest = round(completeness - 0.01, 2)
    for threshold in [*(each for each in _THRESHOLDS if each > lowest), lowest]:
        months = first_months_above(catalog, grid.box, usable, threshold)[:TRAINING_MONTHS]
        later = range(months[-1] + 1 if months else span.stop, span.stop)
        targets = len(find_targets(catalog.events, grid.box, later, threshold))
        if targets >= WANTED_TARGETS:
            break
    if targets < _LEAST_TARGETS:
        raise InputError(
            f"{info.name} is too quiet: box {grid.box} is complete from about M{completeness:.1f}, "
            f"and from {month_label(usable[0])} on it has "
            f"{counted(len(months), 'month')} with such an earthquake to train on, and then "
            f"{targets} to test on. A study needs {TRAINING_MONTHS} and {_LEAST_TARGETS}; give a "
            "longer catalog, smaller earthquakes or a wider box"
        )
    return StudyDesign(
        grid=grid,
        history_epochs=history,
        completeness=completeness,
        events_per_epoch=max(suitable_events_per_epoch(completeness), BUNDLED_EVENTS_PER_EPOCH),
        threshold=threshold,
        training_months=months,
        targets=targets,
        events=len(events),
        events_below=int((column["depth"] >= grid.box.bottom).sum()),
    )


def months_with_history(catalog: Catalog, box: Box, history_epochs: int) -> list[int]:
    """Those that could train a rule: their history is in the catalog, and not nearly empty."""
    first, stop = catalog.info.first_epoch, catalog.info.last_epoch + 1
    epochs = event_epochs(select_events(catalog.events, box, range(first, stop)))
    months = np.arange(max(first + history_epochs, stop - _LONGEST_TEST_MONTHS), stop)
    counts = np.searchsorted(epochs, months) - np.searchsorted(epochs, months - history_epochs)
    return list(months[counts >= _LEAST_IN_HISTORY].tolist())


def first_months_above(catalog: Catalog, box: Box, among: list[int], threshold: float) -> list[int]:
    """Those of `among` in which the box has an earthquake above the threshold, in order."""
    span = range(catalog.info.first_epoch, catalog.info.last_epoch + 1)
    large = select_events(catalog.events[catalog.events["mag"] > threshold], box, span)
    return sorted(set(event_epochs(large).tolist()) & set(among))


def _box_round(events: pd.DataFrame) -> Box:
    """In whole degrees. A few stray epicentres do not widen it."""
    angles = np.radians(events["longitude"])
    middle = math.degrees(math.atan2(np.sin(angles).mean(), np.cos(angles).mean()))
    longitudes = Box(middle - 1, middle + 1, 0, 1, 0, 1).unwrap(events["longitude"])
    ends = [(1 - HELD_SHARE) / 2, (1 + HELD_SHARE) / 2]
    (west, east), (south, north) = (
        np.floor(np.quantile(axis, ends)) for axis in (longitudes, events["latitude"])
    )
    width, turn = min(east + 1 - west, 360), 360 * math.floor((west + 180) / 360)
    return Box(*map(float, (west - turn, west - turn + width, south, north + 1, *ANY_DEPTH)))


def _with_depths(box: Box, depths: np.ndarray) -> Box:
    """Some networks put earthquakes above sea level. The vorticity needs two layers."""
    layers = max(2, math.floor(np.quantile(depths, HELD_SHARE) / _LAYER_KM) + 1)
    top = -_LAYER_KM if depths.min() < 0 else 0
    return replace(box, top=top, bottom=min(layers * _LAYER_KM, DEEPEST_KM))


def _finest_grid(box: Box) -> Grid:
    for degrees in _CELL_DEGREES:
        step = (degrees, degrees, _LAYER_KM)
        if (grid := Grid(whole_cells(box, step), step)).size <= MOST_CELLS:
            return grid
    raise InputError(
        f"box {box} is too large for one study, even with cells of {degrees}°; choose a region "
        "with --box W E S N"
    )
