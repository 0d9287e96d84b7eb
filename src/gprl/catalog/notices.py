"""What reading a catalog assumed, passed over or lost."""

from collections import Counter
from collections.abc import Sequence

from gprl.catalog.files.cells import shorten
from gprl.catalog.files.events import FileEvents
from gprl.catalog.merge import TWIN
from gprl.catalog.model import Catalog, event_epochs, event_times
from gprl.catalog.options import ReadOptions, setting
from gprl.catalog.summary import list_reasons
from gprl.core.errors import InputError, logger
from gprl.core.months import month_label
from gprl.core.words import counted

_LARGE_SHARE = 0.1
# Events of an unknown type are too many to pass for earthquakes at this share, or at this count.
_MANY_SHARE, _MANY, _FEW = 0.01, 100, 5
_WHY_UNUSED = {
    "columns": "whose format fixes its columns",
    "depth_unit": "which has no depths to convert",
    "fixed_depth_km": "in which no depth is missing",
    "date_order": "which has no date such as 01/02/2020",
    "time_zone": "whose times state their own zone",
    "encoding": "which marks or fixes its own encoding",
}


def warn_about_reading(files: Sequence[FileEvents], options: ReadOptions, name: str) -> None:
    """Say each thing once, however many of the files it is true of."""
    files_by_remark: dict[str, list[str]] = {}
    for file in files:
        for remark in file.remarks:
            files_by_remark.setdefault(remark, []).append(file.name)
    for remark, (first, *others) in files_by_remark.items():
        logger.warning("%s%s: %s", first, f" and {len(others)} more" if others else "", remark)
    check_unknown_types(files, options, name)
    warn_of_unused_settings(options, files, name)


def check_unknown_types(files: Sequence[FileEvents], options: ReadOptions, name: str) -> None:
    counts = sum((Counter(file.unknown_types) for file in files), Counter[str]())
    if not counts:
        return
    labels = [shorten(label, 80) for label, _ in counts.most_common(20)]
    listed = ", ".join(f"{shorten(label)!r} ({n:,})" for label, n in counts.most_common(20))
    listed += " ..." * (len(counts) > 20)
    rows = sum(len(file.rows) for file in files)
    if counts.total() >= min(_MANY, max(_FEW, _MANY_SHARE * rows)):
        raise InputError(
            f"{name} has events of unknown types: {listed}; leave them out with "
            f"{setting('other_types', [*options.other_types, *labels])}, or keep them with "
            f"{setting('earthquake_types', [*options.earthquake_types, *labels])}"
        )
    logger.warning("%s: unknown event types stay in as earthquakes: %s", name, listed)


def warn_of_unused_settings(options: ReadOptions, files: Sequence[FileEvents], name: str) -> None:
    used = {key for file in files for key in file.used_settings}
    for key, why in _WHY_UNUSED.items():
        if getattr(options, key) not in (None, {}) and key not in used:
            why = why if files else "which is read as it is stored"
            logger.warning("%s has no effect on %s, %s", setting(key), name, why)


def warn_of_losses(name: str, kept: int, left_out: Counter[str]) -> None:
    if twins := left_out[TWIN]:
        logger.warning(
            f"{name}: merged {counted(twins, 'twin')}, each a second record of an earthquake, as "
            "when two agencies' lists are joined; the first file's stays, or else the earlier"
        )
    others = left_out - Counter({TWIN: twins})
    if (lost := others.total()) > _LARGE_SHARE * (kept + lost):
        cure = f"; {setting('columns')} can name a fuller column of magnitudes"
        cure *= others.most_common(1)[0][0] == "no magnitude"
        share = f"{lost:,} of {kept + lost:,} rows"
        logger.warning("%s: %s are left out: %s%s", name, share, list_reasons(others), cure)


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
