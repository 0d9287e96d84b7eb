"""Where a command will write: whose files are there, and what a file's name promises.

A hidden ledger lists the name and the SHA-256 of what gprl wrote into a folder. A file with other
bytes is the user's, whatever its name.
"""

import hashlib
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from gprl.core.errors import InputError, logger
from gprl.core.storage import PathLike, atomic_files

SET_ASIDE = "set_aside"  # the folder for a user's files that were in the way
MOVED = "not as gprl wrote it, so moved"  # these words open the line that says so
LEDGER = ".gprl-written"

# Endings that promise a format. Any other, or none, may stand for whatever we write.
_FORMATS = {
    "Parquet": ".parquet",
    "JSON": ".json",
    "text": ".csv .dat .tsv .txt",
    "other": ".bz2 .geojson .gif .gz .h5 .htm .html .jpeg .jpg .nc .npy .pdf .png .svg .tif .tiff "
    ".webp .xls .xlsx .xml .xz .yaml .zip",
}


def check_ending(path: PathLike, written_as: str, ending: str) -> None:
    """Refuse a name such as `next.png` for a file that is `written_as` Parquet, JSON or text."""
    given = Path(path).suffix.lower()
    if any(given in each.split() for name, each in _FORMATS.items() if name != written_as):
        raise InputError(
            f"{path} would hold {written_as}, which a name in {given} does not promise; "
            f"name it {Path(path).with_suffix(ending)}"
        )


@contextmanager
def filling(folder: PathLike) -> Iterator[Path]:
    """`atomic_files`, for a folder that may hold a user's files under the same names."""
    with atomic_files(folder) as scratch:
        yield scratch
        files = sorted(filter(Path.is_file, scratch.rglob("*")))
        by_place = {Path(folder, file.relative_to(scratch)): file for file in files}
        make_room(Path(folder), by_place, Path(folder, LEDGER))


def make_room(folder: Path, new_files: dict[Path, Path], ledger: Path) -> None:
    """Move a user's files out of the way of `new_files`, which are by their places in `folder`."""
    arriving = {place: _entry(folder, place, file) for place, file in new_files.items()}
    known = _entries(ledger)
    ours, moves = known | set(arriving.values()), []
    for place in filter(os.path.lexists, arriving):
        if not (place.is_file() and _entry(folder, place, place) in ours):
            new_place = _free_name(folder / SET_ASIDE / place.relative_to(folder))
            new_place.parent.mkdir(parents=True, exist_ok=True)
            moves.append(f"{place} to {place.rename(new_place)}")
    if moves:
        more = f", and {len(moves) - 3} more likewise" * (len(moves) > 3)
        logger.warning("%s: %s%s", MOVED, ", ".join(moves[:3]), more)
    # The ledger only grows, so jobs can add to it at the same time, and a kill loses nothing.
    with ledger.open("ab", buffering=0) as written:
        written.write(b"".join(entry + b"\n" for entry in sorted(ours - known)))


def ours_among(folder: Path, files: Iterable[Path], ledger: Path) -> list[Path]:
    known = _entries(ledger)
    return [file for file in files if file.is_file() and _entry(folder, file, file) in known]


def _entries(ledger: Path) -> set[bytes]:
    return set(ledger.read_bytes().splitlines()) if ledger.exists() else set()


def _entry(folder: Path, place: Path, content: Path) -> bytes:
    with content.open("rb") as file:
        checksum = hashlib.file_digest(file, "sha256").hexdigest()
    return os.fsencode(f"{checksum}  {place.relative_to(folder)}")


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}_{n}") if n > 1 else path for n in count(1))
    return next(name for name in names if not os.path.lexists(name))
