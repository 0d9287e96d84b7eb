"""From a path to bytes and text: compression, encodings and the limits on size."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from gprl.catalog.footprint import ROW_BYTES, affordable_blocks, check_footprint
from gprl.core.errors import InputError

MAX_BYTES = 8 * 2**30
MAX_ROWS = 50_000_000
HEAD_BYTES = 2**18


def _open_zip(path: Path, mode: str) -> IO[bytes]:
    """The one file in an archive. Any other archive, such as a workbook, is opened as it is."""
    with suppress(zipfile.BadZipFile, RuntimeError), zipfile.ZipFile(path) as archive:
        files = [name for name in archive.namelist() if not _BESIDE_THE_DATA.search(name)]
        if len(files) == 1 and not files[0].startswith("xl/"):
            return archive.open(files[0])
    return path.open(mode)


# Folders, hidden files and notes.
_BESIDE_THE_DATA = re.compile(r"/$|(^|/)(\.|__macosx/|readme|licen[cs]e)", re.IGNORECASE)
_OPENERS: dict[bytes, Callable[..., Any]] = {
    b"PK\x03\x04": _open_zip,
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def check_limits(path: Path, size: int = 0, rows: int = 0) -> None:
    if size > MAX_BYTES or rows > MAX_ROWS:
        limit = f"{MAX_BYTES / 2**30:g} GiB unpacked" if size > MAX_BYTES else f"{MAX_ROWS:,} rows"
        raise InputError(f"{path} is over the limit of {limit}; cut it to your region and months")
    check_footprint(path, rows * ROW_BYTES)


@contextmanager
def open_bytes(path: Path) -> Iterator[IO[bytes]]:
    """The file's content, unpacked if it is compressed."""
    check_limits(path, size=path.stat().st_size)
    with path.open("rb") as file:
        magic = file.read(8)
    opener = next((opener for mark, opener in _OPENERS.items() if magic.startswith(mark)), open)
    try:
        with opener(path, "rb") as stream:
            yield stream
    except (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile) as error:
        if getattr(error, "errno", None):
            raise
        raise InputError(f"{path} is cut off or damaged ({error}); fetch it again") from None


def check_size(path: Path, kind: str) -> int:
    """Refuse an oversized file in one pass that keeps nothing. Returns a table's count of lines."""
    size = line_feeds = returns = 0
    with open_bytes(path) as stream:
        for block in affordable_blocks(path, stream, kind):
            size += len(block)
            if kind == "table":
                found = block.count(b"\n")
                line_feeds += found
                returns += 0 if found else block.count(b"\r")
            check_limits(path, size, line_feeds + returns - 1)
    return line_feeds + returns


def detect_encoding(head: bytes, chosen: str | None) -> str:
    """What the file marks, else what the user chose, else UTF-8 if it fits, else cp1252.

    Numbers and dates are ASCII in every code page, so a wrong guess spoils only place names.
    """
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if chosen:
        return chosen
    even, odd = head[0:400:2].count(0), head[1:400:2].count(0)
    if abs(even - odd) > len(head[:400]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", head)
    try:
        # A declaration that reads as ASCII cannot be right about UTF-16.
        if declared and b"<?xml".decode(declared[1].decode()) == "<?xml":
            return declared[1].decode()
    except (LookupError, ValueError):
        pass
    text = head.decode("utf-8", errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    return "cp1252" if 2 * text.count("\ufffd") > beyond_ascii else "utf-8"


@contextmanager
def open_text(path: Path, encoding: str) -> Iterator[IO[str]]:
    """The file as text, with every kind of line end read as a line feed."""
    try:
        with open_bytes(path) as raw, io.TextIOWrapper(raw, encoding, errors="replace") as text:
            yield text
    except UnicodeError:
        raise InputError(f"{path} is not in the encoding {encoding}; save it as UTF-8") from None


def without_marks(text: str) -> str:
    """Drop the byte-order marks that joining files leaves, NUL padding and DOS end marks."""
    return text.replace("\ufeff", "").replace("\0", "").replace("\x1a", "")
