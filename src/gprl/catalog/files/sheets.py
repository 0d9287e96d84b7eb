"""Tables with typed cells: DataFrames, Parquet files and Excel workbooks."""

import warnings
import zipfile
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from gprl.catalog.files.cells import Cells, cell_text, collect, shorten
from gprl.catalog.files.layout import COMMENT_MARKS, Layout, TableKind
from gprl.catalog.files.opening import check_limits
from gprl.catalog.files.preview import PREVIEW_ROWS
from gprl.catalog.footprint import affordable_blocks
from gprl.core.errors import InputError


def is_gprl_file(path: Path) -> bool:
    """Whether this is Parquet that gprl wrote, and which so carries its own description."""
    try:
        return b"gprl" in (pq.read_schema(path).metadata or {})
    except (pa.ArrowException, OSError, ValueError):
        return False


def read_frame(frame: pd.DataFrame, kind: TableKind) -> Cells:
    """Its index counts as columns, unless that only numbers the rows."""
    columns = [(str(label), column) for label, column in frame.items()]
    for at, label in enumerate(frame.index.names):
        level = frame.index.get_level_values(at)
        is_row_number = label is None and level.dtype.kind in "iu"
        if not is_row_number and str(label) not in dict(columns):
            columns.append(("index" if label is None else str(label), level.to_series()))
    path, heads = Path("DataFrame"), [_as_text(each.head(PREVIEW_ROWS)) for _, each in columns]
    layout = kind.layout_of(path, [name for name, _ in columns], list(zip(*heads, strict=True)))
    check_limits(path, rows=len(frame), most_rows=layout.most_rows)
    return _typed_cells(path, layout, {role: columns[at][1] for role, at in layout.roles.items()})


def read_parquet(path: Path, stream: IO[bytes], kind: TableKind) -> Cells:
    try:
        file = pq.ParquetFile(stream)
        check_limits(path, rows=file.metadata.num_rows)
        names, first = file.schema_arrow.names, islice(file.iter_batches(PREVIEW_ROWS), 1)
        rows = [list(map(cell_text, row.values())) for batch in first for row in batch.to_pylist()]
        layout = kind.layout_of(path, names, rows)
        check_limits(path, rows=file.metadata.num_rows, most_rows=layout.most_rows)
        wanted = {role: names[at] for role, at in layout.roles.items()}
        frame = pd.read_parquet(
            stream,
            columns=[*dict.fromkeys(wanted.values())],
            to_pandas_kwargs={"ignore_metadata": True, "integer_object_nulls": True},
            page_checksum_verification=True,
        )
        return _typed_cells(path, layout, {role: frame[name] for role, name in wanted.items()})
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, KeyError, ValueError) as error:
        raise InputError(
            f"{path} is damaged or cut off, or is not a Parquet table of {kind.noun} "
            f"({shorten(str(error), 80)}); fetch or make it again"
        ) from None


def _typed_cells(path: Path, layout: Layout, columns: Mapping[str, pd.Series]) -> Cells:
    """Times and doubles stay as they are. All else is read as a file's text would be."""
    table = {}
    for role, column in columns.items():
        is_time = role == "time" and isinstance(column.array, pd.arrays.DatetimeArray)
        stays = is_time or (role in layout.numbers and column.dtype == float)
        table[role] = (column if stays else _as_text(column)).set_axis(range(1, len(column) + 1))
    return layout.cells(path, pd.DataFrame(table, copy=False), counted_in="row")


def _as_text(column: pd.Series) -> pd.Series:
    """It gives the float32 36.3 as 36.3, and writes each distinct value only once."""
    if column.dtype.kind == "O":
        return column.astype("str").fillna("")
    codes, values = pd.factorize(column, use_na_sentinel=False)
    return pd.Series(pd.Series(values).astype("str").fillna("").array.take(codes))


def read_workbook(path: Path, stream: IO[bytes], kind: TableKind) -> Cells:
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
            return read_sheets(path, sheets, kind)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(
            f"{path} is not a readable xlsx workbook ({shorten(str(error), 80)}); save it again"
        ) from None


def _rows_of(sheet: Any) -> Iterator[list[str]]:
    sheet.reset_dimensions()  # some writers state a size that would cut the table short
    return ([cell_text(value) for value in row] for row in sheet.iter_rows(values_only=True))


def read_sheets(path: Path, sheets: Mapping[str, Iterator[list[str]]], kind: TableKind) -> Cells:
    """The one sheet that holds a table, among the rows of text of each title."""
    if not sheets:
        raise InputError(f"{path} is a workbook with no sheets; export or fetch it again")
    found, refusals = [], []
    for title, rows in sheets.items():
        head = list(islice(rows, PREVIEW_ROWS))
        width = max(map(len, head), default=0)
        try:
            layout = kind.find_layout(path, {"\t": [_pad(row, width) for row in head]})
        except InputError as error:
            refusals.append((len(head) * width, error))
        else:
            found.append((title, layout, chain(head, rows)))
    if not found:
        raise max(refusals, key=lambda refusal: refusal[0])[1]
    if len(found) > 1:
        titles = shorten(", ".join(title for title, _, _ in found), 100)
        raise InputError(
            f"{path} has {kind.noun} on several sheets ({titles}); save each as a file"
        )
    _, layout, all_rows = found[0]
    table = collect(path, layout.roles, _picked(path, all_rows, layout, kind))
    return layout.cells(path, table, counted_in="row")


def _picked(
    path: Path, rows: Iterator[list[str]], layout: Layout, kind: TableKind
) -> Iterator[tuple[int, list[str]]]:
    for number, row in islice(enumerate(rows, 1), layout.lines_before_data, None):
        row = _pad(row, len(layout.names))
        picked = [row[at] for at in layout.roles.values()]
        if row[layout.roles[layout.place[-1]]][-1:].isdigit() or (
            "".join(picked).strip()
            and not (row[0].startswith(COMMENT_MARKS) and not any(row[1:]))
            and not kind.is_repeated_header(path, number, row, layout)
        ):
            yield number, picked


def _pad(row: list[str], width: int) -> list[str]:
    return row + [""] * (width - len(row))
