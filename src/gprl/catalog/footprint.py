"""The memory that reading a catalog file would take, estimated without parsing it."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO

from gprl.core.errors import InputError
from gprl.core.machine import memory_bytes

ROW_BYTES = 400  # measured: the peak for each row, apart from its text

_PROGRAM_BYTES = 4e8
_BLOCK_BYTES = 2**22
# For each kind of file: the memory that a byte of it takes, and what each of these marks adds.
# Bulletins and XML are read piece by piece, and most of their text is dropped.
_COSTS = {
    "table": (1, {b"\n": ROW_BYTES, b"\r": ROW_BYTES}),
    "bulletin": (0, {b"\n": ROW_BYTES // 4, b"\r": ROW_BYTES // 4}),
    "json": (3, {b"{": 200, b"[": 100}),
    "xml": (0, {b"<": 16, b"<event": ROW_BYTES, b"<row": ROW_BYTES, b"<Row": ROW_BYTES}),
    "binary": (0, {}),  # Parquet and xlsx, whose readers check what is packed inside
}


def check_footprint(path: Path, needed_bytes: float) -> None:
    if _PROGRAM_BYTES + needed_bytes > (available := memory_bytes()):
        raise InputError(
            f"{path} is too large to read in the {available / 1e9:,.1f} GB of memory that this "
            "machine allows; cut it to your region and months, or use more memory"
        )


def affordable_blocks(path: Path, stream: IO[bytes], kind: str) -> Iterator[tuple[bytes, int]]:
    """Blocks with their counts of lines, until a file of this kind is clearly too large."""
    per_byte, per_mark = _COSTS[kind]
    needed = 0
    while block := stream.read(_BLOCK_BYTES):
        marks = per_mark.keys() - {b"\r"} if b"\n" in block else per_mark  # Windows writes both
        counts = {mark: block.count(mark) for mark in marks}
        if len(block) == _BLOCK_BYTES and counts and not any(counts.values()):
            raise InputError(
                f"{path} has a line or value of over a million characters; is it a table?"
            )
        needed += per_byte * len(block) + sum(per_mark[mark] * counts[mark] for mark in counts)
        check_footprint(path, needed)
        yield block, counts.get(b"\n") or counts.get(b"\r", 0)
