"""Which months of a catalog are fitted, and which are forecast."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gprl.catalog.completeness import SLACK, estimate_completeness
from gprl.catalog.model import Catalog, event_times
from gprl.core.errors import InputError, logger, name_of
from gprl.core.machine import require_memory
from gprl.core.months import month_label, parse_epoch
from gprl.epochs.caveats import recording_caveats
from gprl.epochs.coverage import coverage_caveats
from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.settings import LEAST_TRAINING_MONTHS, SkillSettings

LEAST_FITTED_EVENTS = 10


def whole_months(catalog: Catalog) -> range:
    """The catalog's epochs, less a last month that seems cut short."""
    info = catalog.info
    if not info.cut_off_day:
        return range(info.first_epoch, info.last_epoch + 1)
    month = month_label(info.last_epoch)
    logger.info("%s looks unfinished in %s, so it is left out", month, info.name)
    return range(info.first_epoch, info.last_epoch)


def tested_months(catalog: Catalog, settings: SkillSettings) -> range:
    """All test periods as one range. A last month named by `test_end` counts even if unfinished."""
    info, end = catalog.info, settings.test_end
    asked = end is not None and parse_epoch(end) <= info.last_epoch
    months = range(info.first_epoch, info.last_epoch + 1) if asked else whole_months(catalog)
    periods = settings.periods(info.name, months)
    return range(periods[0].start, periods[-1].stop)


def region_caveats(
    catalog: Catalog, settings: SkillSettings, scored: range, until: np.datetime64 | None = None
) -> list[str]:
    """Warnings of what the catalog lacks in the region, before and during the months `scored`.

    For a forecast that will not be scored, pass an empty range that starts at its month. If it
    starts inside that month, `until` is that instant.
    """
    in_region = replace(catalog, events=_in_region(catalog, settings))
    box = settings.grid.box
    if settings.depths_km is not None:
        box = replace(box, top=settings.depths_km[0], bottom=settings.depths_km[1])
    history = range(catalog.info.first_epoch, scored.start)
    return [
        *coverage_caveats(catalog, box, range(history.start, scored.stop), until),
        *recording_caveats(in_region, box, history, scored, settings.threshold),
    ]


def _in_region(catalog: Catalog, settings: SkillSettings) -> pd.DataFrame:
    """The region's events at any depth, if they are large enough for the models to read."""
    events = catalog.events
    events = events[events["mag"] >= min(settings.smallest_magnitude, settings.threshold)]
    cell = settings.grid.locate(events["longitude"], events["latitude"], np.zeros(len(events)))
    return events[cell >= 0 if settings.cells is None else np.isin(cell, settings.cells)]


def scored_depths(catalog: Catalog, settings: SkillSettings, before: np.datetime64) -> np.ndarray:
    """The depths in km of the region's earlier events above the threshold."""
    events = _within_depths(_in_region(catalog, settings), settings)
    chosen = (events["mag"] > settings.threshold) & (event_times(events) < before)
    return events["depth"][chosen].to_numpy(float)


def _within_depths(events: pd.DataFrame, settings: SkillSettings) -> pd.DataFrame:
    if settings.depths_km is None:
        return events
    return events[events["depth"].between(*settings.depths_km, inclusive="left")]


def check_threshold(catalog: Catalog, settings: SkillSettings) -> None:
    """Refuse a threshold far below the catalog's completeness, as forecasts would be too low."""
    complete, magnitudes = catalog.info.complete_from, catalog.events["mag"].to_numpy()
    threshold = settings.threshold
    if complete is None or not len(magnitudes) or threshold >= complete - SLACK:
        return
    # One region of a catalog may be better recorded than the whole.
    in_region = estimate_completeness(_in_region(catalog, settings)["mag"].to_numpy())
    if in_region is not None and threshold >= in_region - SLACK:
        return
    # The magnitude at which the catalog was cut off, ignoring up to 10 stray smaller events.
    cut = np.sort(magnitudes)[min(10, len(magnitudes) // 100)]
    if threshold < cut - SLACK or threshold <= complete - 1:
        raise InputError(
            f"catalog {catalog.info.name} is complete only from about M{complete:.1f}, so a "
            f"forecast above M{threshold:g} would be far too low; raise "
            f"{name_of('skill.threshold')} to {complete - 0.01:.2f}"
        )


def map_events(catalog: Catalog, settings: SkillSettings, epochs: range) -> MappedEvents:
    """The events of these epochs that the models may read."""
    events = _within_depths(catalog.events, settings)
    used = events["mag"] >= min(settings.smallest_magnitude, settings.threshold)
    return MappedEvents.build(
        events[used], settings.grid, settings.threshold, epochs, settings.cells
    )


def split_events(
    catalog: Catalog, settings: SkillSettings, forecast: range
) -> tuple[MappedEvents, MappedEvents]:
    """The training events, which precede the epochs `forecast`, and all events up to their end."""
    check_threshold(catalog, settings)
    epochs = range(min(catalog.info.first_epoch, forecast.start), forecast.stop)
    mapped = map_events(catalog, settings, epochs)
    # Start at the region's first event, which may come long after the catalog's first.
    if len(mapped.month) and mapped.month[0] > 0:
        epochs = epochs[mapped.month[0] :]
        mapped = map_events(catalog, settings, epochs)
    padded_cells = np.prod(mapped.padded_shape)
    require_memory(
        1e9 + padded_cells * (8000 + 100 * mapped.months) + 50_000 * mapped.is_scored.sum(),
        f"forecasting {mapped.grid.size:,} cells from {mapped.is_scored.sum():,} events",
        "choose a smaller box or a higher threshold",
    )
    training = mapped.before(max(forecast.start - epochs.start, 0))
    fitted = training.fitted_events.sum()
    if training.months < LEAST_TRAINING_MONTHS or fitted < LEAST_FITTED_EVENTS:
        box = " ".join(f"{edge:g}" for edge in settings.box)
        raise InputError(
            f"catalog {catalog.info.name} has {fitted} events above M{settings.threshold:g} in "
            f"{training.months} months to fit on in box {box} before {month_label(forecast.start)}"
            f", and a fit needs {LEAST_FITTED_EVENTS} in {LEAST_TRAINING_MONTHS}; change "
            f"{name_of('skill.box')}, {name_of('skill.threshold')} or the months"
        )
    return training, mapped
