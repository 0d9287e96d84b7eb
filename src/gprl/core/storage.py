"""Files that stages hand on: written atomically, and stamped with a format version."""

import csv
import hashlib
import json
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gprl.core.documents import parse_json
from gprl.core.documents import read_yaml as read_yaml
from gprl.core.errors import InputError
from gprl.core.version import __version__

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

FORMAT_VERSION = 1

_UNENCODABLE = "replace"  # for the bytes of a file's name that is not UTF-8

PathLike = str | os.PathLike[str]

PACKAGE = Path(__file__).parents[1]

# In a workflow job, `made_from` and its digest: see `gprl.core.fingerprints`.
JOB_STAMP: dict[str, str] = {}


@contextmanager
def atomic(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path for a file or folder, which becomes `path` only if all goes well."""
    path = Path(path)
    scratch = path.with_name(f".{uuid.uuid4().hex[:12]}.partial{path.suffix}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        if scratch.is_file():
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
        scratch.replace(path)
    except OSError as error:
        if error.filename and not str(error.filename).startswith(str(scratch)):
            raise
        reason = os.strerror(error.errno) if error.errno else error
        raise InputError(f"cannot write {path}: {reason}; check the path and free space") from None
    finally:
        if scratch.is_dir():
            shutil.rmtree(scratch)
        elif scratch.exists():
            scratch.unlink()


@contextmanager
def atomic_files(folder: PathLike) -> Iterator[Path]:
    """Yield a scratch folder, whose files take their places in `folder` only if all goes well.

    The old files all go before the first new one comes, so that the two sets never stand mixed.
    """
    check_writable(folder)
    scratch = Path(folder, f".{uuid.uuid4().hex[:12]}.partial")
    scratch.mkdir(parents=True)
    try:
        yield scratch
        written = filter(Path.is_file, scratch.rglob("*"))
        places = {file: Path(folder, file.relative_to(scratch)) for file in written}
        for place in places.values():
            place.parent.mkdir(exist_ok=True)
            place.unlink(missing_ok=True)
        for file, place in places.items():
            file.replace(place)
    finally:
        shutil.rmtree(scratch)


def check_writable(folder: PathLike) -> None:
    """Refuse, before any work, a folder that cannot be made or written to. Leaves nothing."""
    folder = Path(folder)
    nearest = next(path for path in (folder, *folder.parents) if os.path.lexists(path))
    try:
        tempfile.TemporaryFile(dir=nearest).close()
    except OSError as error:
        raise InputError(
            f"cannot write in {nearest.absolute()}: {error.strerror}; "
            "make it a writable folder, or choose another"
        ) from None


def digest(value: Any) -> str:
    """The SHA-256 of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()


def write_text(path: PathLike, text: str) -> None:
    with atomic(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors=_UNENCODABLE)


def write_json(path: PathLike, kind: str, content: Mapping[str, Any]) -> None:
    write_text(path, json.dumps(_stamp(kind, content), indent=2, allow_nan=False) + "\n")


def read_json(path: PathLike, kind: str) -> dict[str, Any]:
    _require_file(path, kind)
    text = Path(path).read_bytes()
    try:
        content = parse_json(path, text)
    except InputError:
        raise
    except ValueError:
        content = None
    if isinstance(content, dict) and "format_version" in content:
        return _check_stamp(path, kind, content)
    # Only a file that began as ours may be called damaged, with the advice to remove it.
    if not text.strip(b"\0") or b'"format": "gprl.' in text[:100]:
        raise damaged(path, kind)
    raise _other_kind(path, kind)


def write_table(
    path: PathLike, kind: str, table: "pd.DataFrame | pa.Table", about: Mapping[str, Any]
) -> None:
    """Write Parquet with page checksums, and with `about` as JSON under the metadata key `gprl`."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    if not isinstance(table, pa.Table):
        table = pa.Table.from_pandas(table, preserve_index=False)
    table = table.replace_schema_metadata({"gprl": json.dumps(_stamp(kind, about))})
    with atomic(path) as scratch:
        pq.write_table(table, scratch, use_dictionary=False, write_page_checksum=True)


def read_arrow(path: PathLike, kind: str) -> tuple["pa.Table", dict[str, Any]]:
    """The table and the `about` that `write_table` stored."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    _require_file(path, kind)
    try:
        with pq.ParquetFile(path, page_checksum_verification=True) as file:
            about = _check_stamp(path, kind, parse_json(path, file.schema_arrow.metadata[b"gprl"]))
            return file.read(use_threads=False), about
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, KeyError, TypeError, ValueError):
        raise damaged(path, kind) from None


def read_table(path: PathLike, kind: str) -> tuple["pd.DataFrame", dict[str, Any]]:
    table, about = read_arrow(path, kind)
    return table.replace_schema_metadata().to_pandas(), about


def write_csv(path: PathLike, table: "pd.DataFrame") -> None:
    """Write CSV in which no text can run as a spreadsheet formula."""
    with (
        atomic(path) as scratch,
        scratch.open("w", encoding="utf-8", errors=_UNENCODABLE, newline="") as file,
    ):
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(_inert, table.columns))
        for row in table.astype(object).where(table.notna(), "").itertuples(index=False):
            writer.writerow(map(_inert, row))


def damaged(path: PathLike, kind: str) -> InputError:
    return InputError(
        f"{path} is damaged, or is not a gprl {kind} file; remove it and make it again"
    )


def _other_kind(path: PathLike, kind: str) -> InputError:
    cures = {
        "rule": "give `published` or what `gprl train` wrote; a table of alarms is for --alarms"
    }
    return InputError(f"{path} is not a gprl {kind} file; {cures.get(kind, 'check the path')}")


def _inert(cell: Any) -> Any:
    """A leading apostrophe makes a spreadsheet show text that it would otherwise run."""
    if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")):
        try:
            float(cell)
        except ValueError:
            return "'" + cell
    return cell


def _require_file(path: PathLike, kind: str) -> None:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the {kind} is a {type(path).__name__}; give the path of its file")
    if not Path(path).is_file():
        raise InputError(f"there is no {kind} file {path}; check the path")


def _stamp(kind: str, content: Mapping[str, Any]) -> dict[str, Any]:
    stamp = {"format": f"gprl.{kind}", "format_version": FORMAT_VERSION, "gprl": __version__}
    stamp |= JOB_STAMP
    # The stamp comes first in the file, and wins over keys of the same name.
    return {**stamp, **content, **stamp}


def _check_stamp(path: PathLike, kind: str, content: Any) -> dict[str, Any]:
    if not isinstance(content, dict):
        raise damaged(path, kind)
    if content.get("format") != f"gprl.{kind}":
        raise _other_kind(path, kind)
    version = content.get("format_version")
    if not isinstance(version, int):
        raise damaged(path, kind)
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, and this gprl reads up to {FORMAT_VERSION}; "
            "upgrade gprl"
        )
    return content
