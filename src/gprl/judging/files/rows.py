"""From a file or a DataFrame to numbered rows of text."""

import csv
import os
import re
import warnings
from collections import deque
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import IO, NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import csv as arrow_csv

from gprl.catalog.files.cells import shorten
from gprl.catalog.files.comments import MARKS
from gprl.catalog.files.layout import SEPARATORS, data_rows, split_line
from gprl.catalog.files.opening import (
    HEAD_BYTES,
    check_limits,
    check_size,
    detect_encoding,
    open_bytes,
    open_text,
    without_marks,
)
from gprl.core.errors import InputError

Rows = Iterator[tuple[int, Sequence[str]]]
IsHeader = Callable[[Sequence[str]], bool]

LINES_TO_SEARCH = 200  # for the header
_MOST_LINES_IN_A_CELL = 50


class OpenTable(NamedTuple):
    path: Path
    rows: Rows
    counted_in: str  # `line` or `row`
    size: int  # about how many rows there are
    frame: pd.DataFrame | None = None  # the same rows with their types, if the source has types
    separator: str = ""  # of a text file
    encoding: str = ""


@contextmanager
def open_table(
    source: object, noun: str, encoding: str | None, is_header: IsHeader
) -> Iterator[OpenTable]:
    """A text file's separator, and a workbook's sheet, is the one that gives a header."""
    if not isinstance(source, str | os.PathLike):
        yield _of_frame(Path("DataFrame"), _as_frame(source, noun))
        return
    path = Path(source).expanduser()
    if not path.is_file():
        raise InputError(f"there is no file of {noun} {path}; check the path")
    with open_bytes(path) as stream:
        start = stream.read(HEAD_BYTES)
        if start.startswith((b"PAR1", b"PK\x03\x04")):
            check_size(path, "binary")
            stream.seek(0)
            yield _of_binary(path, stream, start, noun, is_header)
            return
    size, encoding = check_size(path, "table"), detect_encoding(start, encoding)
    with open_text(path, encoding) as text:
        lines = _lines(text)
        head = list(islice(lines, LINES_TO_SEARCH))
        separator = _separator(head, is_header)
        rows = _split(chain(head, lines), separator)
        yield OpenTable(path, rows, "line", size, None, separator, encoding)


def read_at_once(
    table: OpenTable, first_line: int, width: int, numbers: Collection[int]
) -> pd.DataFrame | None:
    """A text file from this line on, ten times as fast as row by row, and in less memory.

    It is None unless each line is a row of this width, with plain numbers in the columns `numbers`.
    """
    types = {str(at): pa.float64() if at in numbers else pa.string() for at in range(width)}
    options = (
        arrow_csv.ReadOptions(
            use_threads=False,
            skip_rows=first_line - 1,
            column_names=list(types),
            encoding=table.encoding,
        ),
        arrow_csv.ParseOptions(delimiter=table.separator, ignore_empty_lines=False),
        arrow_csv.ConvertOptions(column_types=types),
    )
    try:
        with open_bytes(table.path) as stream:
            frame = arrow_csv.read_csv(stream, *options).to_pandas(split_blocks=True)
    except (pa.ArrowInvalid, UnicodeError):
        return None
    has_comments = 0 not in numbers and frame["0"].str.lstrip().str.startswith(MARKS).any()
    has_line_breaks = first_line - 1 + len(frame) < table.size
    return None if has_comments or has_line_breaks else frame.set_axis(frame.index + first_line)


def _lines(text: IO[str]) -> Iterator[str]:
    while block := text.read(HEAD_BYTES) + text.readline():
        yield from without_marks(block).removesuffix("\n").split("\n")


def _separator(head: Sequence[str], is_header: IsHeader) -> str:
    unmarked = [line.lstrip("#%/ ") for line in head]
    first_headers = {
        separator: next((n for n, row in _split(iter(unmarked), separator) if is_header(row)), None)
        for separator in SEPARATORS
    }
    found = {separator: line for separator, line in first_headers.items() if line}
    return min(found, key=found.__getitem__, default="\n")


def _split(lines: Iterator[str], separator: str) -> Rows:
    """A row that runs over several lines has the number of its first."""
    numbered, blanks = enumerate(lines, 1), None if separator == " " else separator
    ahead: deque[tuple[int, str]] = deque()  # read in search of a closing quote
    for item in numbered:
        if '"' not in item[1]:
            yield item[0], item[1].lstrip(" ").split(blanks)
            continue
        ahead.append(item)
        while ahead:
            number, line = ahead.popleft()
            if line.count('"') % 2:
                ahead.extend(islice(numbered, _MOST_LINES_IN_A_CELL - len(ahead)))
                rest = _rest_of_row(line, [each for _, each in ahead], separator)
                line = " ".join([line, *(ahead.popleft()[1] for _ in range(rest))])
            yield number, split_line(line.lstrip(" "), separator)


def _rest_of_row(line: str, later: Sequence[str], separator: str) -> int:
    """How many later lines it takes to close an open quote. A stray quote takes no row with it."""
    if _is_whole(line, separator):
        return 0
    for count, more in enumerate(later, 1):
        if '"' not in more and data_rows([split_line(more, separator)]):
            break
        if _is_whole(line := f"{line} {more}", separator):
            return count
    return 0


def _is_whole(line: str, separator: str) -> bool:
    with suppress(csv.Error, ValueError):
        next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
        return True
    return False


def _as_frame(source: object, noun: str) -> pd.DataFrame:
    """A DataFrame itself, or one made from a dict of columns or a list of dicts."""
    with suppress(TypeError, ValueError):
        frame = pd.DataFrame(source)
        if isinstance(source, pd.DataFrame) or any(isinstance(name, str) for name in frame.columns):
            return frame
    raise InputError(
        f"this {type(source).__name__} is no table of {noun}; give a file's path, or a DataFrame "
        "with named columns"
    )


def _of_frame(path: Path, frame: pd.DataFrame) -> OpenTable:
    check_limits(path, rows=len(frame))
    frame = frame.reset_index(drop=not any(frame.index.names), allow_duplicates=True)
    parts = (frame.iloc[first : first + 10_000] for first in range(0, len(frame), 10_000))
    texts = chain.from_iterable(part.astype("str").fillna("").to_numpy().tolist() for part in parts)
    names = [str(name) for name in frame.columns]
    return OpenTable(
        path, enumerate(chain([names], texts)), "row", len(frame), frame.set_axis(frame.index + 1)
    )


def _of_binary(
    path: Path, stream: IO[bytes], start: bytes, noun: str, is_header: IsHeader
) -> OpenTable:
    try:
        if start.startswith(b"PAR1"):
            check_limits(path, rows=pq.read_metadata(stream).num_rows)
            return _of_frame(path, pd.read_parquet(stream))
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            sheets = pd.read_excel(stream, None, header=None, dtype="str", engine="openpyxl")
    except (InputError, MemoryError):
        raise
    except Exception as error:  # the zip, XML and Arrow readers each have their own
        raise InputError(
            f"{path} is not readable Parquet or xlsx, nor a zip of one file "
            f"({shorten(str(error), 80)}); save the table again as a file of its own"
        ) from None
    # A workbook keeps a date as its midnight.
    midnight = re.compile(r"(?<=^\d{4}-\d\d-\d\d) 00:00:00$")
    tables = [
        [[midnight.sub("", cell) for cell in row] for row in sheet.fillna("").to_numpy().tolist()]
        for sheet in sheets.values()
    ]
    with_header = [rows for rows in tables if any(map(is_header, rows[:LINES_TO_SEARCH]))]
    if len(with_header) > 1:
        raise InputError(f"{path} has {noun} on several sheets; put them on one")
    rows = (with_header or tables or [[]])[0]
    return OpenTable(path, enumerate(rows, 1), "row", len(rows))
