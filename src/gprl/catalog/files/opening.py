"""From a path to bytes and text, within the limits on size."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

import chardet
from xopen import xopen

from gprl.catalog.footprint import ROW_BYTES, affordable_blocks, check_footprint
from gprl.core.errors import InputError

MAX_BYTES = 8 * 2**30
MAX_ROWS = 50_000_000
ZIP_MARK = b"PK\x03\x04"
_HEAD_BYTES = 2**18

# A table has too few letters to tell code pages apart: left free, chardet takes `°` for Thai.
_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252")
# What lies in an archive beside its table: folders, hidden files and notes.
_BESIDE_THE_DATA = re.compile(r"/$|(^|/)(\.|__macosx/|readme|licen[cs]e)", re.IGNORECASE)


def check_limits(path: Path, size: int = 0, rows: int = 0, most_rows: int | None = None) -> None:
    most_rows = most_rows or MAX_ROWS
    if size > MAX_BYTES or rows > most_rows:
        limit = f"{MAX_BYTES / 2**30:g} GiB unpacked" if size > MAX_BYTES else f"{most_rows:,} rows"
        raise InputError(f"{path} is over the limit of {limit}; cut it to your region and months")
    check_footprint(path, rows * ROW_BYTES)


@contextmanager
def open_bytes(path: Path) -> Iterator[IO[bytes]]:
    """The file's content, unpacked if it is compressed, or is a zip archive of one file."""
    check_limits(path, size=path.stat().st_size)
    # xopen would trust a name, and a browser may have unpacked a file that still ends in .gz.
    with path.open("rb") as named, open(named.fileno(), "rb", closefd=False) as file:
        member = _only_member(path) if file.peek().startswith(ZIP_MARK) else None
        with member or xopen(file, "rb", threads=0) as stream:
            yield stream


def _only_member(path: Path) -> IO[bytes] | None:
    with zipfile.ZipFile(path) as archive:
        files = [name for name in archive.namelist() if not _BESIDE_THE_DATA.search(name)]
        return archive.open(files[0]) if len(files) == 1 else None


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # each unpacker has errors of its own
        if isinstance(error, InputError | MemoryError) or getattr(error, "errno", None):
            raise
        raise InputError(f"{path} is cut off or damaged ({error}); fetch it again") from None


def read_head(path: Path) -> bytes:
    with _refusing_damage(path), open_bytes(path) as stream:
        return stream.read(_HEAD_BYTES)


def check_size(path: Path, kind: str, most_rows: int | None = None) -> int:
    """Refuse an oversized or damaged file before it is parsed. Returns a table's count of lines."""
    size = lines = 0
    with _refusing_damage(path), open_bytes(path) as stream:
        for block, line_ends in affordable_blocks(path, stream, kind):
            size, lines = size + len(block), lines + line_ends * (kind == "table")
            check_limits(path, size, lines - 1, most_rows)
    return lines


def encoding_of(head: bytes) -> str | None:
    """None for what is no text."""
    return chardet.detect(head, include_encodings=_ENCODINGS, no_match_encoding="utf-8")["encoding"]


def as_text(content: IO[bytes], encoding: str) -> IO[str]:
    """Every kind of line end is read as a line feed."""
    return io.TextIOWrapper(content, encoding, errors="replace")


@contextmanager
def open_text(path: Path, encoding: str) -> Iterator[IO[str]]:
    with open_bytes(path) as content, as_text(content, encoding) as text:
        yield text


def without_marks(text: str) -> str:
    """Drop the byte-order marks that joining files leaves, NUL padding and DOS end marks."""
    return text.replace("\ufeff", "").replace("\0", "").replace("\x1a", "")
