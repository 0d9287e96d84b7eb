"""What a SOURCE names, worked out without reading it: the Snakefile calls this on every run."""

import hashlib
import os
import re
import reprlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from gprl.catalog.download.manifest import MANIFEST_KIND
from gprl.catalog.info import BUNDLED, BUNDLED_SPAN
from gprl.catalog.options import DownloadOptions, ReadOptions, options_from
from gprl.catalog.world import WORLD, WORLD_FILE
from gprl.core.errors import InputError
from gprl.core.grid import Box
from gprl.core.months import parse_epoch
from gprl.core.storage import PACKAGE, PathLike, digest, read_json

BUNDLED_FILE = PACKAGE / "data/bundled_catalog.csv.gz"
COMCAT = "comcat"
COMCAT_URL = "https://earthquake.usgs.gov/fdsnws/event/1/"

Source = PathLike | Sequence[PathLike]

_QUICK_TO_HASH_BYTES = 2**26

# What lies in a folder beside its tables: hidden files, office locks, notes and pictures.
_NOT_A_TABLE = re.compile(
    r"^(\.|~\$|__macosx$|readme|licen[cs]e|thumbs\.db$|desktop\.ini$)|\.(md|pdf|png|jpe?g)$", re.I
)


def source_names(source: Source) -> list[str]:
    items: Sequence[Any] = source if isinstance(source, list | tuple) else [source]
    if not items or not all(isinstance(item, str | os.PathLike) and item for item in items):
        shown = " ".join(reprlib.repr(source).split())
        raise InputError(
            f"catalog is {shown}; give bundled, comcat, a service's URL, a folder or files, "
            "or in Python one DataFrame"
        )
    names = [os.fspath(item) for item in items]
    for name in names if len(names) > 1 else []:
        if name in (BUNDLED, COMCAT) or "://" in name or is_world(name):
            raise InputError(
                f"only files and folders can be joined; save {name} with `gprl catalog` first"
            )
    return names


def is_bundled(source: Source) -> bool:
    return source_names(source) == [BUNDLED]


def is_world(source: Source) -> bool:
    """A file or folder of the user's that has this name comes first."""
    return source_names(source) == [WORLD] and not Path(WORLD).exists()


def service_url(source: Source) -> str | None:
    """The address to which `query` and `count` are appended; None unless `source` is a service."""
    name = source_names(source)[0]
    if name == COMCAT:
        return COMCAT_URL
    if "://" not in name:
        return None
    try:
        url = urlsplit(name.strip())
        valid = url.scheme in ("http", "https") and url.hostname and url.port != 0
    except ValueError:
        valid = False
    if valid and "@" in url.netloc:
        raise InputError(f"the URL of {url.hostname} holds a login, which results would record")
    if not valid or url.query or url.fragment:
        raise InputError(
            f"{name} is not the base URL of an event service, such as {COMCAT_URL}; "
            "if it is a file or a search, save it and give its path"
        )
    path = url.path.rstrip("/").removesuffix("/query") or "/fdsnws/event/1"
    return f"{url.scheme}://{url.netloc}{path}/"


def files_in(folder: Path) -> list[Path]:
    """Those that may be tables, at any depth."""
    return [
        file
        for file in sorted(folder.rglob("*"))
        if not file.is_dir() and not any(map(_NOT_A_TABLE.search, file.relative_to(folder).parts))
    ]


def source_files(source: Source) -> list[Path]:
    """The user's files, with folders opened; none for a catalog in the package or a service."""
    if is_bundled(source) or is_world(source) or service_url(source):
        return []
    files: list[Path] = []
    for name in source_names(source):
        path = Path(os.path.expanduser(name))  # noqa: PTH111 (Path's raises on an unknown user)
        if path.is_dir():
            if not (inside := files_in(path)):
                raise InputError(f"the folder {name} holds no catalog files; check the path")
            files += inside
        else:
            files.append(path)
    for file in files:
        if not file.exists():
            raise InputError(
                f"there is no catalog file {file}; give bundled, comcat, a service's URL, "
                f"or a path (relative paths start at {Path.cwd()})"
            )
        if not file.is_file():
            raise InputError(f"{file} is a pipe or a device; save the catalog to a file first")
    return list(dict.fromkeys(files))


def files_digest(files: Sequence[Path]) -> str:
    """Changes when a file does, even to an older copy, which Snakemake's dates would miss."""
    stats = [file.stat() for file in files]
    if sum(stat.st_size for stat in stats) > _QUICK_TO_HASH_BYTES:
        return digest([(stat.st_size, int(stat.st_mtime)) for stat in stats])
    return digest([hashlib.sha256(file.read_bytes()).hexdigest() for file in files])


def short_name(text: str, identity: Any) -> str:
    """A folder name that is safe anywhere, recalls `text`, and differs with `identity`."""
    stem = re.sub(r"[^A-Za-z0-9]+", "_", text).strip("_")[:32] or "catalog"
    return f"{stem}-{digest(identity)[:8]}"


def folder_name(config: Mapping[str, Any]) -> str:
    """The folder for the results of this config's catalog."""
    source = config.get("catalog", BUNDLED)
    names = source_names(source)
    if names in ([BUNDLED], [COMCAT]) or is_world(source):
        return names[0]
    if url := service_url(source):
        return short_name(urlsplit(url).hostname or "", url)
    paths = [str(Path(name)) for name in names]
    return short_name(Path(paths[0]).name.split(".")[0], paths)


def declared_span(config: Mapping[str, Any]) -> tuple[int, int] | None:
    """Check the catalog's settings; return its first and last epoch, if known without reading."""
    source = config.get("catalog", BUNDLED)
    options_from(ReadOptions, config.get("catalog_options"))
    download = options_from(DownloadOptions, config.get("download"))
    if is_bundled(source) or is_world(source):
        return parse_epoch(BUNDLED_SPAN[0]), parse_epoch(BUNDLED_SPAN[1])
    if service_url(source):
        return download.span()
    source_files(source)
    return None


def download_request(config: Mapping[str, Any], last_manifest: PathLike) -> dict[str, Any]:
    """All that decides a download's events, so that a change of patience alone reruns nothing.

    The manifest repeats `as_of`, which moves to today's date while the last months may change.
    """
    download = options_from(DownloadOptions, config.get("download"))
    today, as_of = f"{datetime.now(UTC):%Y-%m-%d}", None
    with suppress(InputError):
        manifest = read_json(last_manifest, MANIFEST_KIND)
        is_current = manifest.get("settled") or manifest.get("asked_on") == today
        as_of = manifest.get("as_of") if is_current else today
    return {
        "service": service_url(config.get("catalog", BUNDLED)),
        "folder": str(download.folder),
        "as_of": as_of,
        **download.query(),
    }


def check_downloaded(config: Mapping[str, Any], region: str, box: Box) -> None:
    """Refuse a region that the download does not hold, where it would seem free of earthquakes."""
    fetched = options_from(DownloadOptions, config.get("download")).region()
    west = fetched.west + (box.west - fetched.west + 1e-9) % 360
    fits = fetched.extent[0] == 360 or west + box.extent[0] <= fetched.east + 1e-8
    if not (fits and fetched.south <= box.south and box.north <= fetched.north):
        raise InputError(
            f"the region {region} ({box}) reaches outside download.box {fetched.edges[:4]}; "
            "set download.box to W E S N round all regions in use"
        )


@dataclass(frozen=True)
class CatalogRequest:
    """A `region` takes the place of `source`: the world catalog, whole or round these `edges`."""

    source: Source
    options: Mapping[str, Any]
    region: str | None = None
    edges: Sequence[float] | None = None

    @property
    def files(self) -> list[Path]:
        if self.region or is_world(self.source):
            return [WORLD_FILE]
        return [BUNDLED_FILE] if is_bundled(self.source) else source_files(self.source)
