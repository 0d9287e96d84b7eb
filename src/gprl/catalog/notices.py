"""Warnings about what reading a catalog assumed, passed over or lost."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from gprl.catalog.files.cells import shorten
from gprl.catalog.files.events import FileEvents
from gprl.catalog.model import Catalog, event_epochs, event_times
from gprl.catalog.options import ReadOptions, setting
from gprl.catalog.summary import list_reasons
from gprl.catalog.twins import twin_warnings
from gprl.core.errors import logger
from gprl.core.months import epoch_start, month_label

_LARGE_SHARE = 0.1
_LONG_SILENCE = np.timedelta64(7, "D")
_WHY_UNUSED = {
    "columns": "whose format fixes its columns",
    "depth_unit": "which has no depths to convert",
    "fixed_depth_km": "in which no depth is missing",
    "date_order": "which has no date such as 01/02/2020",
    "time_zone": "whose times state their own zone",
    "encoding": "which marks or fixes its own encoding",
}
_CURES = {
    "no depth": f"{setting('fixed_depth_km')} keeps the events without a depth",
    "no magnitude": f"{setting('columns')} can name a fuller column of magnitudes",
}


def warn_about_reading(files: Sequence[FileEvents], options: ReadOptions, name: str) -> None:
    """Say each thing once, however many of the files it is true of."""
    files_by_remark: dict[str, list[str]] = {}
    for file in files:
        for remark in file.remarks:
            files_by_remark.setdefault(remark, []).append(file.name)
    for remark, (first, *others) in files_by_remark.items():
        logger.warning("%s%s: %s", first, f" and {len(others)} more" if others else "", remark)
    warn_of_unknown_types(files, name)
    warn_of_unused_settings(options, files, name)


def warn_of_unknown_types(files: Sequence[FileEvents], name: str) -> None:
    counts = sum((Counter(file.unknown_types) for file in files), Counter[str]())
    if counts:
        listed = ", ".join(f"{shorten(label)!r} ({n:,})" for label, n in counts.most_common(20))
        more = " ..." if len(counts) > 20 else ""
        logger.warning("%s: unknown event types stay in as earthquakes: %s%s", name, listed, more)


def warn_of_unused_settings(options: ReadOptions, files: Sequence[FileEvents], name: str) -> None:
    used = {key for file in files for key in file.used_settings}
    for key, why in _WHY_UNUSED.items():
        if getattr(options, key) not in (None, {}) and key not in used:
            why = why if files else "which is read as it is stored"
            logger.warning("%s has no effect on %s, %s", setting(key), name, why)


def warn_of_large_loss(name: str, kept: int, left_out: Mapping[str, int]) -> None:
    lost = sum(left_out.values())
    if lost > _LARGE_SHARE * (kept + lost):
        largest = max(left_out, key=lambda reason: left_out[reason])
        cure = f"; {_CURES[largest]}" if largest in _CURES else ""
        share = f"{lost:,} of {kept + lost:,} rows"
        logger.warning("%s: %s are left out: %s%s", name, share, list_reasons(left_out), cure)


def warn_of_twins(catalog: Catalog) -> None:
    for warning in twin_warnings(catalog.events):
        logger.warning("%s: %s", catalog.info.name, warning)


def warn_of_early_end(catalog: Catalog) -> None:
    """For a download whose service showed no event after the months that were asked for."""
    info, last_event = catalog.info, event_times(catalog.events)[-1]
    last_epoch, day = int(event_epochs(catalog.events)[-1]), last_event.astype("M8[D]")
    if last_epoch < info.last_epoch:
        logger.warning(
            "%s has no events after %s, and may not have published them yet: the empty months up "
            "to %s are left out, so the catalog ends in %s",
            *(info.name, day, month_label(info.last_epoch), month_label(last_epoch)),
        )
    elif epoch_start(last_epoch + 1) - last_event > _LONG_SILENCE:
        logger.warning("%s has no events after %s, so that month may be partial", info.name, day)
