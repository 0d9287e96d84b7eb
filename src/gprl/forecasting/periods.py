"""Which months of a catalog are fitted, and which are forecast."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gprl.catalog.completeness import SLACK, estimate_completeness
from gprl.catalog.model import Catalog, event_epochs, event_times, with_info
from gprl.core.errors import InputError, logger, name_of
from gprl.core.machine import require_memory
from gprl.core.months import epoch_start, month_label, parse_epoch
from gprl.epochs.coverage import IF_REAL, check_depths, check_map, find_gaps
from gprl.epochs.recording import outside_the_depths, shortfalls
from gprl.forecasting.mapped_events import MappedEvents
from gprl.forecasting.settings import LEAST_TRAINING_MONTHS, SkillSettings

LEAST_FITTED_EVENTS = 10
_USUAL_DEPTH_KM = 10.0  # what agencies write where they cannot tell
_LEAST_MONTHS_AFTER_A_FAULT = 36  # to fit on. With fewer, the level is that of a sequence or two.


def whole_months(catalog: Catalog) -> range:
    """The catalog's epochs, less a last month that seems cut short."""
    info = catalog.info
    if not info.cut_off_day:
        return range(info.first_epoch, info.last_epoch + 1)
    month = month_label(info.last_epoch)
    logger.info("%s looks unfinished in %s, so it is left out", month, info.name)
    return range(info.first_epoch, info.last_epoch)


def tested_months(catalog: Catalog, settings: SkillSettings) -> range:
    """All test periods as one range. Unless lulls are real, it ends with a whole month."""
    info, end = catalog.info, settings.test_end
    asked = info.lulls_are_real and end is not None and parse_epoch(end) <= info.last_epoch
    months = range(info.first_epoch, info.last_epoch + 1) if asked else whole_months(catalog)
    periods = settings.periods(info.name, months)
    return range(periods[0].start, periods[-1].stop)


def recorded_part(
    catalog: Catalog, settings: SkillSettings, scored: range, until: np.datetime64 | None = None
) -> tuple[Catalog, list[str]]:
    """The catalog since the region's record last had a fault, and what that leaves out.

    A fault in the months `scored`, or too shortly before them, is refused. For a forecast that is
    not scored, pass an empty range that starts at its month, and any later start as `until`.
    """
    check_threshold(catalog, settings)
    info, box, warnings = catalog.info, settings.grid.box, []
    end = epoch_start(scored.stop) if until is None else until
    known = replace(catalog, events=catalog.events[event_times(catalog.events) < end])
    used, in_region = range(info.first_epoch, scored.stop), _in_region(known, settings)
    if settings.depths_km is not None:
        box = replace(box, top=settings.depths_km[0], bottom=settings.depths_km[1])
        warnings += check_depths(in_region, box, used)
        warnings += outside_the_depths(in_region, box, scored, settings.threshold)
    check_map(known, box)
    faults = [
        (gap.resumes, gap.cause, gap.refusal(f"choose months before {month_label(gap.first + 1)}"))
        for gap in find_gaps(known, box, used, until)
    ]
    in_region = in_region if settings.depths_km else in_region.assign(depth=0.0)
    periods = () if info.lulls_are_real else (range(used.start, scored.start), scored)
    found = [
        each for own in periods for each in shortfalls(in_region, box, own, settings.threshold)
    ]
    for each in sorted(found, key=lambda each: -each.complete_from):
        cause = each.words(settings.threshold)
        cure = f"raise {name_of('skill.threshold')} to {each.least_threshold:g}"
        faults.append((each.months.stop, cause, InputError(f"{cause}; {cure}. {IF_REAL}")))
    if not faults:
        return catalog, warnings
    for first, _, refusal in faults:
        if scored.start - first < _LEAST_MONTHS_AFTER_A_FAULT:
            raise refusal
    first, cause, _ = max(faults, key=lambda fault: fault[0])
    part = replace(catalog, events=catalog.events[event_epochs(catalog.events) >= first])
    warnings.append(f"{cause}; the fit starts after that, in {month_label(first)}")
    return with_info(part, first_epoch=first), warnings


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
    depths = events["depth"][chosen].dropna().to_numpy(float)
    return depths if len(depths) else np.array([_USUAL_DEPTH_KM])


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
