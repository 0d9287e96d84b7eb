"""Down to which magnitude a box is recorded, and so whether a month can be trained on or scored."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from gprl.catalog.completeness import SLACK, completeness_range, estimate_completeness
from gprl.catalog.model import Catalog, event_epochs
from gprl.core.grid import Box
from gprl.core.months import month_label, period_label
from gprl.core.words import counted
from gprl.epochs.coverage import find_gaps, lacking_depths
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events

# A period has at least this many months and events. Large ones show a slight shortfall, and small
# ones a short time.
_PERIOD_MONTHS, _PERIOD_EVENTS = 12, (150, 40)
_TOO_MANY_MISSED = 0.3  # of the events above a threshold, by a b-value of 1
_LEAST_EVENTS = 30  # for an estimate of completeness
_MOST_NAMED = 10
# With a b-value of 1, this many events in a row all lie this far above a magnitude of completeness
# once in 10,000 times.
_LATEST_EVENTS, _TELLING_GAP = 10, 0.4


class Recording(NamedTuple):
    """In these months, the box surely misses events that are under `complete_from`."""

    months: range
    complete_from: float

    @property
    def least_threshold(self) -> float:
        """An event counts if it is strictly above a threshold."""
        return round(self.complete_from - 0.01, 2)

    def words(self, threshold: float) -> str:
        return (
            f"the box is complete only from about M{self.complete_from:.1f} in "
            f"{period_label(self.months)}, so it misses events above M{threshold:g}"
        )


def shortfalls(events: pd.DataFrame, box: Box, months: range, threshold: float) -> list[Recording]:
    """The periods in which the box misses events above the threshold. The worst comes first."""
    events, found = select_events(events, box, months), []
    for period, magnitudes in _periods(events, months):
        least = completeness_range(magnitudes)[0]
        expected = (magnitudes >= least - 1e-6).sum() * 10 ** (least - threshold)
        is_short = (magnitudes > threshold).sum() < (1 - _TOO_MANY_MISSED) * expected
        if is_short and threshold < least - SLACK:
            found.append(Recording(period, least))
    if all(each.months.stop < months.stop for each in found):
        found += _no_small_events_lately(events, months.stop, threshold)
    return sorted(found, key=lambda each: -each.complete_from)


def _no_small_events_lately(events: pd.DataFrame, stop: int, threshold: float) -> list[Recording]:
    """For a quiet box, which may have had too few events for an estimate since its network changed.

    The events must span a year, as any network misses small ones just after a large earthquake.
    """
    epochs = event_epochs(events)
    a_year_before_the_last = np.flatnonzero(epochs <= epochs.max(initial=0) - _PERIOD_MONTHS)
    if len(events) < _LATEST_EVENTS or not len(a_year_before_the_last):
        return []
    first = min(a_year_before_the_last[-1], len(events) - _LATEST_EVENTS)
    least = float(events["mag"].iloc[first:].min())
    is_telling = least > threshold + _TELLING_GAP
    return [Recording(range(epochs[first], stop), round(least, 1))] if is_telling else []


def _periods(events: pd.DataFrame, months: range) -> Iterator[tuple[range, np.ndarray]]:
    """Networks come and go, so each period of `months` has its magnitudes judged by themselves."""
    epochs, magnitudes = event_epochs(events), events["mag"].to_numpy()
    for size in _PERIOD_EVENTS:
        stop = months.stop
        while (end := int(epochs.searchsorted(stop))) >= _LEAST_EVENTS:
            start = min(int(epochs[max(end - size, 0)]), stop - _PERIOD_MONTHS)
            if epochs.searchsorted(start) < _LEAST_EVENTS:
                start = months.start
            yield range(start, stop), magnitudes[epochs.searchsorted(start) : end]
            stop = start


def worst_completeness(events: pd.DataFrame, box: Box, months: range) -> float | None:
    """The magnitude from which the box is complete in all of these months."""
    overall = estimate_completeness(select_events(events, box, months)["mag"].to_numpy())
    if overall is None:
        return None
    worse = shortfalls(events, box, months, Recording(months, overall).least_threshold)
    return worse[0].complete_from if worse else overall


def target_shortfall(catalog: Catalog, frame: Frame, threshold: float) -> Recording | None:
    """The period that ends with the target month, if it misses events above the threshold."""
    if catalog.info.lulls_are_real:
        return None
    found = shortfalls(catalog.events, frame.grid.box, frame.months, threshold)
    return next((each for each in found if frame.target in each.months), None)


def why_unrecorded(catalog: Catalog, frame: Frame, threshold: float) -> str:
    """Why the catalog may lack any event of the target month; empty if it has them."""
    box, target = frame.grid.box, frame.months[-1:]
    if frame.target > catalog.info.last_epoch:
        return f"the catalog ends before {month_label(frame.target)}"
    for gap in find_gaps(catalog, box, target):
        return gap.cause
    large = catalog.events[catalog.events["mag"] > threshold]
    lacking, is_many = lacking_depths(large, box, target)
    return f"above M{threshold:g}, {lacking}" if is_many else ""


def outside_the_depths(
    events: pd.DataFrame, box: Box, scored: range, threshold: float
) -> list[str]:
    """A sentence on the large events that only their depth keeps out of a score."""
    column = replace(box, top=-1e4, bottom=1e4)
    large = select_events(events[events["mag"] > threshold], column, scored)
    lost = large[~box.contains(large["longitude"], large["latitude"], large["depth"])]
    if lost.empty:
        return []
    named = [
        f"M{round(event.mag, 2)} at {event.depth:g} km on {event.time:%Y-%m-%d}"
        for event in lost.nlargest(_MOST_NAMED, "mag").itertuples()
    ]
    more = f", and {len(lost) - len(named):,} more" if len(lost) > len(named) else ""
    return [
        f"the box spans depths of {box.top:g} to {box.bottom:g} km, which leaves out of the "
        f"score {counted(len(lost), 'event')} above M{threshold:g}: {', '.join(named)}{more}"
    ]
