"""Digests of what made a result: the code, the settings and the files that were read.

A workflow job writes that digest into its results, under `made_from`. So a result can be checked
wherever it has been copied, with no help from Snakemake's own records.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gprl.core.storage import JOB_STAMP, PathLike, digest

_STAMP = re.compile(rb"made_from\W{1,4}([0-9a-f]{16})")
_HEAD_BYTES = 4096


def made_from(settings: Iterable[Any], inputs: Iterable[PathLike]) -> str:
    """The digest of a job with these `params`, as its inputs are now."""
    return digest([list(settings), sorted(filter(None, map(identity, inputs)))])[:16]


@contextmanager
def stamped(settings: Iterable[Any], inputs: Iterable[PathLike]) -> Iterator[str]:
    """Have every result that is written meanwhile say what it was made from. Yields that digest."""
    outer = dict(JOB_STAMP)
    JOB_STAMP["made_from"] = made_from(settings, inputs)
    try:
        yield JOB_STAMP["made_from"]
    finally:
        JOB_STAMP.clear()
        JOB_STAMP.update(outer)


def stored_stamp(path: Path) -> str | None:
    """The `made_from` in a result. Parquet has it at the end of the file, the rest at the start."""
    path = path / "manifest.json" if path.is_dir() else path
    try:
        with path.open("rb") as file:
            if path.suffix != ".parquet":
                text = file.read(_HEAD_BYTES)
            else:
                file.seek(-8, 2)
                length = int.from_bytes(file.read(4), "little")
                file.seek(-8 - length, 2)
                text = file.read(length)
    except OSError:
        return None
    found = _STAMP.search(text)
    return found[1].decode() if found else None


def identity(path: PathLike) -> str | None:
    """A large result is known by its stamp, which is quick to read; others by their content."""
    path = Path(path)
    if not path.is_file() or path.suffix in (".parquet", ".png"):
        return stored_stamp(path)
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
