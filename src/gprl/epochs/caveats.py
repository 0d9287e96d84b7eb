"""What a catalog lacks in the box and months of a result. Each caveat is a sentence."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from gprl.catalog.completeness import SLACK, completeness_range
from gprl.catalog.info import CatalogInfo
from gprl.catalog.model import Catalog, event_epochs
from gprl.core.grid import Box
from gprl.core.months import month_label, period_label
from gprl.epochs.coverage import coverage_caveats
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events

# The recent part of a history has at least this many months, and this many events or half of all.
_RECENT_MONTHS, _RECENT_EVENTS = 12, 150
_LEAST_EVENTS = 30  # for an estimate of completeness
_CLEAR_CHANGE = 0.25  # of completeness, in magnitude
_MOST_NAMED = 10
# With a b-value of 1, this many events in a row all lie this far above a magnitude of completeness
# once in 10,000 times.
_LATEST_EVENTS, _TELLING_GAP = 10, 0.4


def frame_caveats(catalog: Catalog, frame: Frame, threshold: float) -> list[str]:
    """The caveats of one prediction or training. `catalog` holds `frame.months`."""
    box, target = frame.grid.box, range(frame.target, frame.target + 1)
    found = caveats(catalog, box, frame.history, target, threshold)
    month = month_label(frame.target)
    if frame.target > catalog.info.last_epoch:
        found.append(f"the catalog ends before {month}, so the cost means nothing")
    elif not (select_events(catalog.events, box, target)["mag"] > threshold).any():
        found.append(
            f"the box has no event above M{threshold:g} in {month}: there was "
            "nothing to predict, so a low cost is no success"
        )
    return found


def caveats(
    catalog: Catalog, box: Box, history: range, scored: range, threshold: float
) -> list[str]:
    """For a result that learns from the months of `history`, and is judged on those of `scored`."""
    return [
        *coverage_caveats(catalog, box, range(history.start, scored.stop)),
        *recording_caveats(catalog, box, history, scored, threshold),
    ]


def recording_caveats(
    catalog: Catalog, box: Box, history: range, scored: range, threshold: float
) -> list[str]:
    """Those that need only the events of the result's own region."""
    return [
        *_unfinished_month(catalog.info, range(history.start, scored.stop)),
        *_outside_the_depths(catalog.events, box, scored, threshold),
        *_incompleteness(catalog.events, box, history, scored, threshold),
    ]


def _unfinished_month(info: CatalogInfo, months: range) -> Iterator[str]:
    if info.cut_off_day and info.last_epoch in months:
        yield (
            f"{month_label(info.last_epoch)} looks unfinished: the catalog's last event is on "
            f"{info.cut_off_day}, and the rest of that month counts as quiet; bring the catalog up "
            "to date, or choose earlier months"
        )


def _outside_the_depths(
    events: pd.DataFrame, box: Box, scored: range, threshold: float
) -> Iterator[str]:
    column = replace(box, top=-1e4, bottom=1e4)
    large = select_events(events[events["mag"] > threshold], column, scored)
    lost = large[~box.contains(large["longitude"], large["latitude"], large["depth"])]
    if len(lost):
        named = [
            f"M{round(event.mag, 2)} at {event.depth:g} km on {event.time:%Y-%m-%d}"
            for event in lost.nlargest(_MOST_NAMED, "mag").itertuples()
        ]
        more = f", and {len(lost) - len(named):,} more" if len(lost) > len(named) else ""
        yield (
            f"the box spans depths of {box.top:g} to {box.bottom:g} km, which leaves out of the "
            f"score {len(lost):,} event{'s' if len(lost) > 1 else ''} above M{threshold:g}: "
            f"{', '.join(named)}{more}"
        )


def _incompleteness(
    events: pd.DataFrame, box: Box, history: range, scored: range, threshold: float
) -> Iterator[str]:
    """Networks come and go, so early, recent and scored months are each estimated on their own."""
    events = select_events(events, box, range(history.start, scored.stop))
    epochs, magnitudes = event_epochs(events), events["mag"].to_numpy()

    def with_enough_events(*periods: range) -> dict[range, np.ndarray]:
        samples = {each: magnitudes[np.isin(epochs, each)] for each in periods}
        return {each: sample for each, sample in samples.items() if len(sample) >= _LEAST_EVENTS}

    past, recent = epochs[epochs < history.stop], _RECENT_MONTHS
    if len(past):
        recent = max(recent, history.stop - past[-min(_RECENT_EVENTS, len(past) // 2)])
    samples = with_enough_events(history[:-recent], history[-recent:])
    if len(samples) < 2:
        samples = with_enough_events(history)
    samples |= with_enough_events(scored)
    if not samples:
        yield from _no_small_events_lately(events, threshold)
        return
    ranges = {period: completeness_range(sample) for period, sample in samples.items()}
    worst = max(reversed(ranges), key=lambda period: ranges[period][0])
    best = min(ranges, key=lambda period: ranges[period][1])
    estimate = {period: lowest for period, (lowest, _) in ranges.items()}
    if threshold < estimate[worst] - SLACK:
        yield (
            f"the box is complete only from about M{estimate[worst]:.1f} in "
            f"{_words(worst)}, so it misses events above M{threshold:g}; raise the "
            f"threshold to {estimate[worst] - 0.01:.2f} or more"
        )
    else:
        yield from _no_small_events_lately(events, threshold)
    if estimate[worst] - ranges[best][1] > _CLEAR_CHANGE:
        before, after = (
            f"about M{estimate[period]:.1f} in {_words(period)}"
            for period in sorted((best, worst), key=lambda period: period.start)
        )
        yield (
            f"the box's completeness changes: it is {before}, but {after}, so a "
            "change in the number of small events may come from the network"
        )


def _no_small_events_lately(events: pd.DataFrame, threshold: float) -> Iterator[str]:
    """For a quiet box, which may have had too few events for an estimate since its network changed.

    The events must span a year, as any network misses small ones just after a large earthquake.
    """
    latest = events[-_LATEST_EVENTS:]
    is_quiet = len(latest) == _LATEST_EVENTS and np.ptp(event_epochs(latest)) >= _RECENT_MONTHS
    if is_quiet and (least := latest["mag"].min()) > threshold + _TELLING_GAP:
        yield (
            f"the box seems complete only from about M{least:.1f} since "
            f"{latest['time'].iloc[0]:%Y-%m}, as none of its last {_LATEST_EVENTS} events is "
            f"smaller, so it misses events above M{threshold:g}; raise the threshold to "
            f"{round(least, 1) - 0.01:.2f} or more"
        )


def _words(period: range) -> str:
    return period_label(period) if len(period) > 1 else month_label(period.start)
