"""From a SOURCE to a catalog."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow.csv

from gprl.catalog import notices
from gprl.catalog.download.manifest import MANIFEST_KIND, Manifest, window_files
from gprl.catalog.ending import cut_off_day
from gprl.catalog.files.cells import Cells, shorten
from gprl.catalog.files.depths import DEEPEST_KM
from gprl.catalog.files.events import FileEvents, read_events, without_placeholders
from gprl.catalog.files.placeholders import LARGEST_ON_RECORD, suspect_among
from gprl.catalog.files.recognise import read_cells
from gprl.catalog.files.sheets import is_gprl_file
from gprl.catalog.info import BUNDLED, BUNDLED_SPAN
from gprl.catalog.merge import merge_events
from gprl.catalog.model import (
    COLUMNS,
    Catalog,
    event_epochs,
    event_times,
    make_catalog,
    read_catalog,
    select,
    with_info,
)
from gprl.catalog.options import DownloadOptions, ReadOptions, options_from, setting
from gprl.catalog.sources import (
    BUNDLED_FILE,
    CatalogRequest,
    Source,
    is_bundled,
    is_world,
    service_url,
    source_files,
    source_names,
)
from gprl.catalog.summary import list_reasons
from gprl.catalog.tables import table_cells
from gprl.catalog.twins import second_records
from gprl.catalog.world import WORLD, WORLD_FILE, is_near
from gprl.core.errors import InputError, logger
from gprl.core.months import parse_epoch
from gprl.core.sphere import wrapped
from gprl.core.storage import read_json

# A Source, a Catalog, or a table of pandas, ObsPy or pyCSEP. Naming the last two would import them.
CatalogLike: TypeAlias = Source | Catalog | pd.DataFrame | Any


def load_catalog(
    source: CatalogLike = BUNDLED,
    options: ReadOptions | Mapping[str, Any] | None = None,
    download: DownloadOptions | Mapping[str, Any] | None = None,
) -> Catalog:
    """Read earthquakes from a catalog in the package, files, a table or an event service.

    Parameters
    ----------
    source : str, path, list of paths or table
        `"bundled"`, `"world"`, `"comcat"`, the base URL of an FDSN event service, a file, a folder,
        or a list of files. Or a pandas DataFrame, whose columns and index are read as a file's
        columns are; an ObsPy `Catalog`; or a pyCSEP `CSEPCatalog`.
    options : dict or ReadOptions, optional
        The keys of the config's `catalog_options`, for what a file leaves open.
    download : dict or DownloadOptions, optional
        The keys of the config's `download`: what to ask a service for.

    Returns
    -------
    Catalog
        The earthquakes in time order, each once.

    Raises
    ------
    InputError
        If the source cannot be read without guessing. The message names the cure.

    Examples
    --------
    >>> import gprl
    >>> catalog = gprl.load_catalog("bundled")
    >>> len(catalog.events), float(catalog.events["mag"].max())
    (14555, 7.3)
    """
    options = options_from(ReadOptions, options)
    return _with_users_word(_load(source, options, download), options)


def _with_users_word(catalog: Catalog, options: ReadOptions) -> Catalog:
    return with_info(catalog, lulls_are_real=True) if options.lulls_are_real else catalog


def _load(
    source: CatalogLike, options: ReadOptions, download: DownloadOptions | Mapping[str, Any] | None
) -> Catalog:
    if isinstance(source, Catalog):
        notices.warn_of_unused_settings(options, [], source.info.name)
        return source
    if cells := table_cells(source, options):
        return _joined([read_events(cells, options)], str(cells.path), options)
    if url := service_url(source):
        from gprl.catalog.download.fetch import download_catalog

        return load_download(
            download_catalog(url, options_from(DownloadOptions, download)), options
        )
    if options_from(DownloadOptions, download).query() != DownloadOptions().query():
        logger.warning("the download settings have no effect, as nothing is downloaded")
    if is_bundled(source):
        notices.warn_of_unused_settings(options, [], BUNDLED)
        return _load_bundled()
    if is_world(source):
        notices.warn_of_unused_settings(options, [], WORLD)
        return load_world()
    files = source_files(source)
    if len(files) == 1 and is_gprl_file(files[0]):
        saved = read_catalog(files[0])
        if _is_usable_as_saved(saved, options):
            notices.warn_of_unused_settings(options, [], str(files[0]))
            return saved
    return _load_files(files, _name(source_names(source)), options)


def load_requested(
    request: CatalogRequest, manifest_file: str | None, download: Mapping[str, Any] | None
) -> Catalog:
    """For the workflow. `download` has the config's settings, so as to warn if they are unused."""
    options = options_from(ReadOptions, request.options)
    if request.region:
        return load_region(request.region, request.edges) if request.edges else load_world()
    if manifest_file:
        manifest = read_json(manifest_file, MANIFEST_KIND)
        return _with_users_word(load_download(manifest, options), options)
    return load_catalog(request.source, options, download)


def load_world() -> Catalog:
    """The world catalog. Its file is our own, so the slower reader of any format is not needed."""
    events = pyarrow.csv.read_csv(WORLD_FILE).to_pandas()[COLUMNS]
    events["time"] = events["time"].dt.as_unit("us")
    events["longitude"] = events["longitude"].where(events["longitude"] < 180, wrapped)
    return _of_whole_span(events, "ComCat of the world")


def load_region(name: str, edges: Sequence[float]) -> Catalog:
    """The world catalog in and round the region W E S N."""
    events = load_world().events
    return _of_whole_span(events[is_near(events, edges)], f"ComCat of {name.title()}")


def _of_whole_span(events: pd.DataFrame, name: str) -> Catalog:
    """Its last month is whole, however quiet its end."""
    first, last = map(parse_epoch, BUNDLED_SPAN)
    catalog = make_catalog(events, name, first_epoch=first, last_epoch=last)
    return with_info(catalog, cut_off_day=None)


def load_download(manifest: Manifest, options: ReadOptions) -> Catalog:
    """The catalog in a finished download. Its name has the date, since services revise events."""
    # A service's columns, dates and zone follow the standard, whatever the user's own files need.
    standard = replace(options, columns={}, date_order=None, time_zone=None, encoding=None)
    files, has_types = [], True
    is_text = any(window["format"] == "text" and window["events"] for window in manifest["windows"])
    for path in window_files(manifest):
        cells = replace(read_cells(path, standard), standard_zone="utc", used_settings=set())
        has_types &= "type" in cells.table
        files.append(read_events(cells, standard, from_service=True))
    name = f"{manifest['name']}, downloaded {manifest['downloaded'][:10]}"
    if not any(len(file.rows) for file in files):
        raise InputError(f"{manifest['service']} has no events in that box and those months")
    if not has_types:
        logger.warning("%s gives no event types, so blasts stay in the catalog", manifest["name"])
    if is_text:
        logger.warning(
            "%s came as FDSN text, which may round magnitudes and list deleted events; if the "
            "service has QuakeML, remove the kept windows to get that",
            manifest["name"],
        )
    files = without_placeholders(files, options)
    events, left_out = merge_events(files)
    notices.warn_about_reading(files, options, name)
    notices.warn_of_losses(name, len(events), Counter(left_out))
    first, last = (parse_epoch(manifest["query"][key]) for key in ("start", "end"))
    catalog = make_catalog(events, name, first_epoch=first, last_epoch=last, left_out=left_out)
    catalog = select(catalog, min_magnitude=manifest["query"]["min_magnitude"])
    if manifest.get("has_later_events"):
        return with_info(catalog, cut_off_day=None)
    return _ending_with_last_event(catalog)


def _ending_with_last_event(catalog: Catalog) -> Catalog:
    """Cut off empty months at the end: a service that lags would make them pass for quiet."""
    if catalog.events.empty:
        return catalog
    notices.warn_of_early_end(catalog)
    last = int(event_epochs(catalog.events)[-1])
    day = cut_off_day(event_times(catalog.events), last)
    return with_info(select(catalog, last_epoch=last), cut_off_day=day)


def _load_bundled() -> Catalog:
    plain = ReadOptions()
    events, left_out = merge_events([read_events(read_cells(BUNDLED_FILE, plain), plain)])
    first, last = map(parse_epoch, BUNDLED_SPAN)
    return make_catalog(
        events,
        "bundled ComCat",
        first_epoch=first,
        last_epoch=last,
        bundled=True,
        left_out=left_out,
    )


def _load_files(paths: Sequence[Path], name: str, options: ReadOptions) -> Catalog:
    files, saved = [], []
    for path in paths:
        if is_gprl_file(path):
            saved.append(read_catalog(path))
            files.append(_as_file(saved[-1], options))
            continue
        cells = read_cells(path, options)
        files.append(read_events(cells, options))
        if len(paths) > 1 and options.depth_unit == "m":
            _refuse_mixed_units(cells, files[-1])
    return _joined(files, name, options, saved)


def _joined(
    files: Sequence[FileEvents], name: str, options: ReadOptions, saved: Sequence[Catalog] = ()
) -> Catalog:
    """One catalog of all `files`. Those that were `saved` as catalogs bring their own spans."""
    span = [epoch for each in saved for epoch in (each.info.first_epoch, each.info.last_epoch)]
    files = without_placeholders(files, options)
    events, left_out = merge_events(files)
    if events.empty and not span:
        why = f"every row is left out: {list_reasons(left_out)}" if left_out else "it has no rows"
        raise InputError(f"{name} holds no earthquakes, as {why}; check the file")
    notices.warn_about_reading(files, options, name)
    # A saved catalog brings the count of what it once left out, which is no news.
    earlier = sum((Counter(each.left_out) for each in saved), Counter[str]())
    notices.warn_of_losses(name, len(events), Counter(left_out) - earlier)
    if len(events):
        epochs = event_epochs(events)
        span += [int(epochs.min()), int(epochs.max())]
        if (largest := events["mag"].max()) > LARGEST_ON_RECORD:
            logger.warning("%s has an M%g, larger than any on record; check it", name, largest)
    return make_catalog(
        events, name, first_epoch=min(span), last_epoch=max(span), left_out=left_out
    )


def _is_usable_as_saved(saved: Catalog, options: ReadOptions) -> bool:
    """A saved catalog with twins, placeholders or depths to fill in is read as any file is."""
    rows = _as_file(saved, options).rows
    has_placeholders = rows["mag"].isin(options.placeholder_magnitudes or []).any()
    is_suspect = has_placeholders or suspect_among(rows["mag"].to_numpy())
    is_filled_in = rows["depth"].count() > saved.events["depth"].count()
    return not (is_suspect or is_filled_in or len(second_records(rows.assign(file=0))))


def _as_file(saved: Catalog, options: ReadOptions) -> FileEvents:
    events = saved.events
    marks = {"updated": "", "preferred": False, "is_mw": False, "reason": np.int8(0)}
    rows = events[COLUMNS].assign(time=event_times(events), id=events.get("id", ""), **marks)
    used = set()
    if options.fixed_depth_km is not None and rows["depth"].hasnans:
        rows, used = rows.fillna({"depth": options.fixed_depth_km}), {"fixed_depth_km"}
    return FileEvents(saved.info.name, rows, Counter(saved.left_out), used)


def _refuse_mixed_units(cells: Cells, file: FileEvents) -> None:
    """One setting covers every file, and must not shrink the km of some a thousandfold."""
    metres_anyway = (cells.depth_unit or cells.standard_depth_unit) == "m"
    if not metres_anyway and 0 < 1000 * file.rows["depth"].abs().max() <= DEEPEST_KM:
        raise InputError(
            f"{cells.path}: depths look like km, but {setting('depth_unit', 'm')} covers all "
            "files; convert each with `gprl catalog`, then list the Parquet files"
        )


def _name(names: Sequence[str]) -> str:
    first = shorten(Path(names[0]).absolute().name, 80)
    return first if len(names) == 1 else f"{first} and {len(names) - 1} more"
