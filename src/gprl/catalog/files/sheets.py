"""Tables with typed cells: Parquet files and Excel workbooks."""

import datetime
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from gprl.catalog.files.cells import Cells, collect, shorten
from gprl.catalog.files.columns import assign_roles, stated_depth_unit
from gprl.catalog.files.header import find_layout, is_repeated_header
from gprl.catalog.files.layout import Layout
from gprl.catalog.files.opening import check_limits
from gprl.catalog.files.preview import PREVIEW_ROWS
from gprl.catalog.footprint import affordable_blocks
from gprl.catalog.options import ReadOptions
from gprl.core.errors import InputError


def is_gprl_file(path: Path) -> bool:
    """Whether this is Parquet that gprl wrote, and which so carries its own description."""
    try:
        return b"gprl" in (pq.read_schema(path).metadata or {})
    except (pa.ArrowException, OSError, ValueError):
        return False


def read_parquet(path: Path, stream: IO[bytes], options: ReadOptions) -> Cells:
    try:
        file = pq.ParquetFile(stream, page_checksum_verification=True)
        check_limits(path, rows=file.metadata.num_rows)
        names = file.schema_arrow.names
        roles = assign_roles(path, names, _first_rows(file), options)
        headers = {role: names[at] for role, at in roles.items()}
        stored = file.read(list(dict.fromkeys(headers.values())), use_threads=False)
        table = pd.DataFrame({role: _series(role, stored[name]) for role, name in headers.items()})
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, KeyError, ValueError) as error:
        raise InputError(
            f"{path} is damaged or cut off, or is not a Parquet table of events "
            f"({shorten(str(error), 80)}); fetch or make it again"
        ) from None
    table.index = pd.Index(np.arange(1, len(table) + 1))
    unit = stated_depth_unit(path, headers.get("depth", ""))
    return Cells(path, table, headers, counted_in="row", depth_unit=unit, used_settings={"columns"})


def _first_rows(file: pq.ParquetFile) -> list[list[str]]:
    batch = next(file.iter_batches(PREVIEW_ROWS, use_threads=False), None)
    if batch is None:
        return []
    columns = []
    for column in batch.columns:
        try:
            columns.append(column.cast(pa.string()).fill_null("").to_pylist())
        except pa.ArrowException:  # lists, geometries and the like
            columns.append([""] * len(column))
    return [list(row) for row in zip(*columns, strict=True)]


def _series(role: str, column: pa.ChunkedArray) -> pd.Series:
    # All else goes through text, which also gives the float32 36.3 as 36.3, not 36.299999.
    if pa.types.is_timestamp(column.type) and role == "time":
        return column.cast(pa.timestamp("us", column.type.tz), safe=False).to_pandas()
    if pa.types.is_float64(column.type) and role in ("longitude", "latitude", "depth", "mag"):
        return column.to_pandas()
    return column.cast(pa.large_string()).fill_null("").to_pandas()


def read_workbook(path: Path, stream: IO[bytes], options: ReadOptions) -> Cells:
    import openpyxl

    try:
        archive = zipfile.ZipFile(stream)
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(f"{path} is a zip archive, but not of one file or xlsx; unpack it")
        check_limits(path, size=sum(member.file_size for member in archive.infolist()))
        for name in (name for name in archive.namelist() if name.endswith(".xml")):
            with archive.open(name) as member:
                for _ in affordable_blocks(path, member, "xml"):
                    pass
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            sheets = {sheet.title: _rows_of(sheet) for sheet in book.worksheets}
            return read_sheets(path, sheets, options)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(
            f"{path} is not a readable xlsx workbook ({shorten(str(error), 80)}); save it again"
        ) from None


def _rows_of(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some writers state a size that would cut the table short
    return ([_text(value) for value in row] for row in sheet.iter_rows(values_only=True))


def read_sheets(
    path: Path, sheets: Mapping[str, Iterator[list[str]]], options: ReadOptions
) -> Cells:
    """The one sheet that holds a catalog, among the rows of text of each title."""
    if not sheets:
        raise InputError(f"{path} is a workbook with no sheets; export or fetch it again")
    found, refusals = [], []
    for title, rows in sheets.items():
        head = list(islice(rows, PREVIEW_ROWS))
        width = max(map(len, head), default=0)
        try:
            layout = find_layout(path, {"\t": [_pad(row, width) for row in head]}, options)
        except InputError as error:
            refusals.append((len(head) * width, error))
        else:
            found.append((title, layout, chain(head, rows)))
    if not found:
        raise max(refusals, key=lambda refusal: refusal[0])[1]
    if len(found) > 1:
        titles = shorten(", ".join(title for title, _, _ in found), 100)
        raise InputError(f"{path} has catalogs on several sheets ({titles}); save each as a file")
    _, layout, all_rows = found[0]
    table = collect(path, layout.roles, _events(path, all_rows, layout, options))
    return layout.cells(path, table, counted_in="row")


def _events(
    path: Path, rows: Iterator[list[str]], layout: Layout, options: ReadOptions
) -> Iterator[tuple[int, list[str]]]:
    for number, row in islice(enumerate(rows, 1), layout.lines_before_data, None):
        row = _pad(row, len(layout.names))
        picked = [row[at] for at in layout.roles.values()]
        if row[layout.roles["latitude"]][-1:].isdigit() or (
            "".join(picked).strip() and not is_repeated_header(path, number, row, layout, options)
        ):
            yield number, picked


def _pad(row: list[str], width: int) -> list[str]:
    return row + [""] * (width - len(row))


def _text(value: Any) -> str:
    if isinstance(value, datetime.datetime | datetime.date | datetime.time):
        return value.isoformat()
    return "" if value is None else str(value)
