"""The settings for a study of a user's region, by fixed rules that look at no prediction."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gprl.catalog.completeness import suitable_events_per_epoch
from gprl.catalog.holes import sparse_start
from gprl.catalog.model import Catalog, event_epochs, event_times, select
from gprl.catalog.world import DEEPEST_KM
from gprl.core.errors import InputError, logger, warned
from gprl.core.grid import ANY_DEPTH, Box, Grid
from gprl.core.months import epoch_of, month_label, period_label
from gprl.core.words import counted
from gprl.epochs.coverage import check_depths, covered_part, recorded_run
from gprl.epochs.recording import worst_completeness
from gprl.epochs.select import select_events
from gprl.index.settings import IndexSettings
from gprl.judging.targets import find_targets
from gprl.studies.judged_rule import whole_cells

TRAINING_MONTHS, SEEDS = 4, 3
WANTED_TARGETS, _LEAST_TARGETS = 40, 10
MOST_CELLS = 170_000  # those of Japan, our own largest region
HELD_SHARE = 0.99  # of the epicentres along each axis, and of the depths

_CELL_DEGREES, _LAYER_KM = (0.1, 0.2, 0.25, 0.5), 10
_THRESHOLDS = (6.8, *(halves / 2 for halves in range(13, 1, -1)))  # the paper's, then 6.5 to 1
_LEAST_MONTHS, _LEAST_IN_HISTORY = 36, 20
_MOST_TOO_DEEP = 0.25  # the share of the events that may lie under the depths that we choose
_LONGEST_TEST_MONTHS = 432  # about that of our own study


@dataclass(frozen=True)
class StudyDesign:
    grid: Grid
    history_epochs: int
    completeness: float  # the worst from the first history on
    events_per_epoch: float
    threshold: float
    training_months: list[int]
    blind_from: int  # the first month of which the catalog has nothing
    targets: int  # after the last training month
    events: int  # in the box
    events_below: int  # under its bottom
    events_unsized: int  # in it, but of M0 or less


def design_study(catalog: Catalog, box: Box | None = None) -> StudyDesign:
    """A `box` with the depths ANY_DEPTH leaves those to be chosen."""
    info = catalog.info
    _refuse_future_events(catalog)
    box = box or covered_part(catalog, _box_round(catalog.events))
    _finest_grid(replace(box, top=0, bottom=2 * _LAYER_KM))  # refuses a box that is far too large
    span = _recorded_span(catalog, box)
    if len(span) < _LEAST_MONTHS:
        raise InputError(
            f"{info.name} is too short: it covers {counted(len(span), 'month')}, from "
            f"{period_label(span)}, and a study needs {_LEAST_MONTHS}; give a longer catalog"
        )
    column = select_events(catalog.events, replace(box, top=-1e4, bottom=1e4), span)
    if (box.top, box.bottom) == ANY_DEPTH and len(column):
        box = fitted_to_depths(box, column["depth"].to_numpy())
    grid = _finest_grid(box)
    warned(check_depths(catalog.events, grid.box, span))
    events = select_events(catalog.events, grid.box, span)
    history = min(IndexSettings.history_epochs, len(span) // 3)
    usable = months_with_history(catalog, grid.box, history, span)
    if not usable:
        raise InputError(
            f"{info.name} is too quiet: box {grid.box} has {counted(len(events), 'earthquake')}, "
            f"and a training month needs {_LEAST_IN_HISTORY} in the {history} months before it; "
            "check the box (--box W E S N TOP BOTTOM), or add smaller earthquakes"
        )

    used = range(usable[0] - history, span.stop)
    completeness = worst_completeness(events, grid.box, used) or 0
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
        events_per_epoch=suitable_events_per_epoch(completeness),
        threshold=threshold,
        training_months=months,
        blind_from=info.last_epoch + 1,
        targets=targets,
        events=len(events),
        events_below=int((column["depth"] >= grid.box.bottom).sum()),
        events_unsized=int((select(catalog, grid.box).events["mag"] <= 0).sum()),
    )


def _refuse_future_events(catalog: Catalog) -> None:
    """A few of them are slips of the pen. Many are a simulation."""
    future = catalog.events[event_times(catalog.events) > np.datetime64("now")]
    if 0 < len(future) <= (1 - HELD_SHARE) * len(catalog.events):
        raise InputError(
            f"{catalog.info.name} has an earthquake on {future['time'].iloc[0]:%Y-%m-%d}, which is "
            "yet to come; correct its date"
        )


def _recorded_span(catalog: Catalog, box: Box) -> range:
    """The longest run of whole months with no hole, after any scattered events of earlier times."""
    info, first = catalog.info, catalog.info.first_epoch
    if (start := sparse_start(event_times(catalog.events))) and not info.lulls_are_real:
        first = int(epoch_of(np.array(start)))
        logger.info("the few earthquakes before %s are too far apart to use", month_label(first))
    months = range(first, max(first, info.last_whole_epoch) + 1)
    span, left_out = recorded_run(catalog, box, months, 0)
    warned(left_out)
    return span


def months_with_history(
    catalog: Catalog, box: Box, history_epochs: int, span: range | None = None
) -> list[int]:
    """Those that could train a rule: their history is recorded, and not nearly empty."""
    span = span or _recorded_span(catalog, box)
    first, stop = span.start, span.stop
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


def fitted_to_depths(box: Box, depths: np.ndarray) -> Box:
    """Some networks put earthquakes above sea level. The vorticity needs two layers."""
    if (too_deep := int((depths >= DEEPEST_KM + _LAYER_KM).sum())) > _MOST_TOO_DEEP * len(depths):
        edges = " ".join(f"{edge:g}" for edge in box.edges[:4])
        bottom = _LAYER_KM * (math.floor(np.quantile(depths, HELD_SHARE) / _LAYER_KM) + 1)
        raise InputError(
            f"{too_deep:,} of {len(depths):,} earthquakes lie well below the {DEEPEST_KM} km at "
            f"which our studies end; give the depths to study, as in --box {edges} 0 {bottom}"
        )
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
