"""What a catalog lacks outright in a box: months, a part of the map, or depths.

None of it may count as quiet. So a result keeps to the months that are recorded, or is refused.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from gprl.catalog.holes import Silence, empty_bands, silences
from gprl.catalog.model import Catalog, event_epochs, event_times, may_lie_in
from gprl.catalog.options import setting
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import epoch_of, epoch_start, month_label, period_label
from gprl.core.words import counted
from gprl.epochs.frame import Frame
from gprl.epochs.select import select_events

IF_REAL = f"If the lull is real, set {setting('lulls_are_real', True)}"

_DAY = np.timedelta64(1, "D")
_NEAR_DEGREES = 1  # the edge of an empty band is judged along the box, and this far beyond it
# Events with no depth are too many to leave out at this share of all, or this share of one month's.
_DEPTHLESS_SHARE, _DEPTHLESS_SHARE_OF_A_MONTH, _DEPTHLESS_IN_A_MONTH = 0.05, 0.2, 3


class Gap(NamedTuple):
    """Events are missing from some day of the epoch `first` to some day of `resumes`."""

    first: int
    resumes: int
    cause: str
    is_at_end: bool = False

    def spoils(self, months: range, memory: int) -> bool:
        """Whether it lies in these months, or in the `memory` months before them."""
        return self.first < months.stop and months.start < self.resumes + memory

    def refusal(self, other_cure: str) -> InputError:
        cure = "bring the catalog up to date" if self.is_at_end else "add the missing events"
        return InputError(f"{self.cause}; {cure}, or {other_cure}. {IF_REAL}")


def find_gaps(
    catalog: Catalog, box: Box, months: range, until: np.datetime64 | None = None
) -> list[Gap]:
    """In order of time, those in these `months` and in any further time `until` an instant."""
    info = catalog.info
    if info.lulls_are_real:
        return []
    start, end = epoch_start(months.start), epoch_start(months.stop) if until is None else until
    gaps = [
        Gap(
            int(epoch_of(np.array(hole.first))),
            int(epoch_of(np.array(hole.stop))),
            f"{place} has no event from {hole.first} to {hole.stop - _DAY}, which looks like a "
            "hole in the record",
        )
        for place, hole in _holes_in_time(catalog, box, start, end)
    ]
    if info.cut_off_day and info.last_epoch in months:
        cause = (
            f"{month_label(info.last_epoch)} looks unfinished, as the catalog's last event is on "
            f"{info.cut_off_day}"
        )
        gaps.append(Gap(info.last_epoch, info.last_epoch + 1, cause, is_at_end=True))
    return sorted(gaps)


def check_history(catalog: Catalog, frame: Frame, memory: int) -> list[str]:
    """Refuse a frame whose index would lack events. Returns what a reader should still be told.

    Only the last `memory` months of the history weigh in that index.
    """
    box, weighed = frame.grid.box, frame.history[-memory:]
    check_map(catalog, box)
    for gap in reversed(find_gaps(catalog, box, weighed)):
        if gap.spoils(weighed, 0):
            cure = f"choose a target up to {month_label(gap.first)}"
            raise gap.refusal(
                cure + f" or from {month_label(gap.resumes + memory)}" * (not gap.is_at_end)
            )
    return check_depths(catalog.events, box, weighed)


def recorded_run(catalog: Catalog, box: Box, months: range, memory: int) -> tuple[range, list[str]]:
    """The longest run of `months` that no gap spoils, and a sentence if that is not all of them."""
    check_map(catalog, box)
    gaps = find_gaps(catalog, box, range(months.start - memory, months.stop))
    if not (gaps := [gap for gap in gaps if gap.spoils(months, memory)]):
        return months, []
    runs, start = [], months.start
    for gap in gaps:
        runs.append(range(start, gap.first))
        start = max(start, gap.resumes + memory)
    if not (run := max([*runs, range(start, months.stop)], key=len)):
        raise gaps[0].refusal("choose other months")
    causes = "; ".join(gap.cause for gap in gaps[:3]) + f" ({len(gaps)} gaps in all)" * (
        len(gaps) > 3
    )
    return run, [f"{causes}; so of {period_label(months)}, only {period_label(run)} is used"]


def check_map(catalog: Catalog, box: Box) -> None:
    for name, start, stop in _holes_in_the_map(catalog, box):
        covered = covered_part(catalog, box)
        edges = " ".join(f"{edge:g}" for edge in covered.edges[:4])
        raise InputError(
            f"the catalog stops at a straight edge, and has no event from {name} {start:.1f} to "
            f"{stop:.1f}, which looks like a hole in the record; add the missing events, or shrink "
            f"the box to {edges}. {IF_REAL}"
        )


def covered_part(catalog: Catalog, box: Box) -> Box:
    """The box, cut in tenths of a degree to the wider side of each hole in the map."""
    for name, start, stop in _holes_in_the_map(catalog, box):
        low, high = ("west", "east") if name == "longitude" else ("south", "north")
        if start - getattr(box, low) > getattr(box, high) - stop:
            box = replace(box, **{high: min(getattr(box, high), math.ceil(10 * start - 1e-6) / 10)})
        else:
            box = replace(box, **{low: max(getattr(box, low), math.floor(10 * stop + 1e-6) / 10)})
    return box


def check_depths(events: pd.DataFrame, box: Box, months: range) -> list[str]:
    """For a result that needs depths: refuse if many events lack one, and count them if few do."""
    lacking, is_many = lacking_depths(events, box, months)
    if is_many:
        raise InputError(f"{lacking}; give them one with {setting('fixed_depth_km')}")
    return [f"{lacking}, and are left out"] if lacking else []


def lacking_depths(events: pd.DataFrame, box: Box, months: range) -> tuple[str, bool]:
    """Words on the box's events with no depth, if any; and whether they are too many to ignore."""
    if not events["depth"].hasnans:
        return "", False
    marked = events.assign(is_lacking=events["depth"].isna()).fillna({"depth": box.top})
    own = select_events(marked, box, months)
    if not (count := int(own["is_lacking"].sum())):
        return "", False
    monthly = own["is_lacking"].groupby(event_epochs(own)).agg(["sum", "mean"])
    has_bad_month = (
        (monthly >= [_DEPTHLESS_IN_A_MONTH, _DEPTHLESS_SHARE_OF_A_MONTH]).all(axis=1).any()
    )
    events_of_box = f"the box's {counted(len(own), 'event')} in {period_label(months)}"
    words = f"{count:,} of {events_of_box} have no depth"
    return words, bool(has_bad_month or count > _DEPTHLESS_SHARE * len(own))


def _holes_in_time(
    catalog: Catalog, box: Box, start: np.datetime64, end: np.datetime64
) -> Iterator[tuple[str, Silence]]:
    info, times = catalog.info, event_times(catalog.events)
    # A file may begin on any day of its first month, and an early end is a gap of its own.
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
    in_box_alone = [
        own
        for own in silences(times[may_lie_in(catalog.events, box)], *span, in_one_box=True)
        if not any(_is_most_of(each, own) for each in anywhere)
    ]
    for place, found in (("the catalog", anywhere), ("the box", in_box_alone)):
        yield from ((place, each) for each in found if each.first < end and each.stop > start)


def _is_most_of(part: Silence, whole: Silence) -> bool:
    return bool(whole.first <= part.first < whole.stop and 2 * part.days > whole.days)


def _holes_in_the_map(catalog: Catalog, box: Box) -> Iterator[tuple[str, float, float]]:
    """Each empty band of the box: its axis, and where it starts and stops."""
    if catalog.info.lulls_are_real:
        return
    longitude = box.unwrap(catalog.events["longitude"])
    latitude = catalog.events["latitude"].to_numpy()
    axes = {
        "longitude": (longitude, box.west, box.east),
        "latitude": (latitude, box.south, box.north),
    }
    for name, other in (("longitude", "latitude"), ("latitude", "longitude")):
        (across, low, high), (along, first, last) = axes[name], axes[other]
        is_near = (along > first - _NEAR_DEGREES) & (along < last + _NEAR_DEGREES)
        yield from ((name, *band) for band in empty_bands(across, along, is_near, low, high))
