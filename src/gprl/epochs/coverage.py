"""Where a catalog seems to miss a result's months or box outright, or to cover them twice."""

from collections.abc import Iterator

import numpy as np

from gprl.catalog.holes import Silence, empty_bands, silences
from gprl.catalog.model import Catalog, event_times
from gprl.catalog.twins import twin_warnings
from gprl.core.grid import Box
from gprl.core.months import epoch_start
from gprl.epochs.select import select_events

_DAY = np.timedelta64(1, "D")
_MOST_NAMED = 5
_NEAR_DEGREES = 1  # the edge of an empty band is judged along the box, and this far beyond it


def coverage_caveats(
    catalog: Catalog, box: Box, months: range, until: np.datetime64 | None = None
) -> list[str]:
    """For a result that uses these `months`, and any further time `until` an instant."""
    start, end = epoch_start(months.start), epoch_start(months.stop) if until is None else until
    used = select_events(catalog.events, box, months)
    return [
        *_holes_in_time(catalog, box, start, end),
        *_holes_in_the_map(catalog, box),
        *(f"in the box, {warning}" for warning in twin_warnings(used)),
    ]


def _holes_in_time(
    catalog: Catalog, box: Box, start: np.datetime64, end: np.datetime64
) -> Iterator[str]:
    events, info, times = catalog.events, catalog.info, event_times(catalog.events)
    # A file may begin on any day of its first month, and an early end has a caveat of its own.
    start = max(start, epoch_start(info.first_epoch + 1))
    end = min(end, epoch_start(info.last_epoch + 1))
    if info.cut_off_day:
        end = min(end, np.datetime64(info.cut_off_day, "us"))
    if start >= end:
        return
    # Events outside the result's months still show what a usual pause is.
    span = min([start, *times[:1]]), max([end, *times[-1:]])
    anywhere = list(silences(times, *span))
    if not anywhere and not ((times >= start) & (times < end)).any() and end - start > 365 * _DAY:
        anywhere = [Silence(start.astype("M8[D]"), end.astype("M8[D]"))]
    in_box = box.contains(events["longitude"], events["latitude"], events["depth"])
    in_box_alone = [
        own
        for own in silences(times[in_box], *span, in_one_box=True)
        if not any(_is_most_of(each, own) for each in anywhere)
    ]
    for place, found in (("the catalog", anywhere), ("the box", in_box_alone)):
        if used := [each for each in found if each.first < end and each.stop > start]:
            named = [f"from {each.first} to {each.stop - _DAY}" for each in used[:_MOST_NAMED]]
            more = f", and in {len(used) - len(named)} more stretches" * (len(used) > len(named))
            yield (
                f"{place} has no event {', '.join(named)}{more}, which looks like a hole in the "
                "record but counts as quiet; add the missing events, or use only months on one side"
            )


def _is_most_of(part: Silence, whole: Silence) -> bool:
    return bool(whole.first <= part.first < whole.stop and 2 * part.days > whole.days)


def _holes_in_the_map(catalog: Catalog, box: Box) -> Iterator[str]:
    longitude = box.unwrap(catalog.events["longitude"])
    latitude = catalog.events["latitude"].to_numpy()
    axes = {
        "longitude": (longitude, box.west, box.east),
        "latitude": (latitude, box.south, box.north),
    }
    for name, other in (("longitude", "latitude"), ("latitude", "longitude")):
        (across, low, high), (along, first, last) = axes[name], axes[other]
        is_near = (along > first - _NEAR_DEGREES) & (along < last + _NEAR_DEGREES)
        for start, stop in empty_bands(across, along, is_near, low, high):
            yield (
                f"the catalog stops at a straight edge, and has no event from {name} {start:.1f} "
                f"to {stop:.1f}: that {(stop - start) / (high - low):.0%} of the box looks like a "
                "hole in the record but counts as quiet; add the missing events, or shrink the box"
            )
