"""The windows that a download keeps on disk, and the manifest that records them."""

import gzip
import hashlib
import zlib
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from gprl.core.errors import InputError
from gprl.core.storage import atomic, read_json, write_json

MANIFEST_KIND = "download_manifest"

Manifest = dict[str, Any]


@dataclass(frozen=True)
class Window:
    """One answer of the service.

    `final` says that the window's time was over when it was fetched. `sha256` is of the body,
    before it was gzipped into `file`. `session` is the time at which its download began.
    The service had events up to `latest_event` at least, which may lie beyond the window.
    """

    start: str
    end: str
    format: str
    events: int
    downloaded: str
    final: bool
    file: str | None
    sha256: str | None
    session: str | None = None
    latest_event: str | None = None


def keep_window(folder: Path, body: bytes, **about: Any) -> Window:
    """Store a body, and then its record."""
    window = Window(**about, file=None, sha256=None)
    if window.events:
        sha256 = hashlib.sha256(body).hexdigest()
        # With the checksum in the name, a new answer never replaces one that a manifest lists.
        path = folder / f"{_stem(window)}_{sha256[:8]}.{window.format}.gz"
        with atomic(path) as scratch:
            scratch.write_bytes(gzip.compress(body, compresslevel=3, mtime=0))
        window = replace(window, file=str(path), sha256=sha256)
    record_window(folder, window)
    return window


def record_window(folder: Path, window: Window) -> None:
    """Write the record by which later downloads find a window, unless its time is not over."""
    if window.final:
        record = {**asdict(window), "file": window.file and Path(window.file).name}
        write_json(folder / f"{_stem(window)}.json", "download_window", {"window": record})


def kept_windows(folder: Path) -> list[Window]:
    """The finished windows in a folder. One that is damaged counts as never fetched."""
    windows = []
    for path in sorted(folder.glob("[0-9]*.json")):
        try:
            record = read_json(path, "download_window")["window"]
            window = Window(**{**record, "file": record["file"] and str(folder / record["file"])})
        except (InputError, KeyError, TypeError):
            continue
        if _is_intact(window):
            windows.append(window)
    return windows


def window_files(manifest: Manifest) -> list[Path]:
    """The files of a manifest, once their checksums are verified."""
    windows = [Window(**record) for record in manifest["windows"]]
    for window in windows:
        if not _is_intact(window):
            raise InputError(
                f"{window.file} is missing or has changed since it was downloaded; "
                "run again with `--forcerun download_catalog`"
            )
    return [Path(window.file) for window in windows if window.file]


def _stem(window: Window) -> str:
    return f"{window.start}_{window.end}".replace(":", "")


def _is_intact(window: Window) -> bool:
    if window.file is None:
        return window.events == 0
    try:
        body = gzip.decompress(Path(window.file).read_bytes())
    except (OSError, EOFError, zlib.error):
        return False
    return hashlib.sha256(body).hexdigest() == window.sha256
