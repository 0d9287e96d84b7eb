"""The windows that a download keeps on disk, and the manifest that records them."""

import gzip
import hashlib
import zlib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from gprl.errors import InputError
from gprl.storage import atomic, read_json, write_json

MANIFEST_KIND = "download_manifest"

Manifest = dict[str, Any]


@dataclass(frozen=True)
class Window:
    """One answer of the service. `sha256` is of the body, before it was gzipped into `file`."""

    start: str
    end: str
    format: str
    events: int
    downloaded: str
    final: bool
    file: str | None
    sha256: str | None


def keep_window(folder: Path, body: bytes, **about: Any) -> Window:
    """Store a body. Its record is written last, and only for a window that cannot grow."""
    stem = f"{about['start']}_{about['end']}".replace(":", "")
    path = folder / f"{stem}.{about['format']}.gz"
    if about["events"]:
        with atomic(path) as scratch:
            scratch.write_bytes(gzip.compress(body, compresslevel=3, mtime=0))
        window = Window(**about, file=str(path), sha256=hashlib.sha256(body).hexdigest())
    else:
        window = Window(**about, file=None, sha256=None)
    if window.final:
        record = {**asdict(window), "file": window.file and path.name}
        write_json(folder / f"{stem}.json", "download_window", {"window": record})
    return window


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


def _is_intact(window: Window) -> bool:
    if window.file is None:
        return window.events == 0
    try:
        body = gzip.decompress(Path(window.file).read_bytes())
    except (OSError, EOFError, zlib.error):
        return False
    return hashlib.sha256(body).hexdigest() == window.sha256
