"""Files that would not fit in memory are refused before they are parsed."""

import bz2
import gzip
import io
import lzma
import resource
import zipfile

import pandas as pd
import psutil
import pytest

from gprl.catalog.load import load_catalog
from gprl.core import machine
from gprl.core.errors import InputError, reporting

HEADER, ROW = b"time,latitude,longitude,depth,mag\n", b"2019-07-06,35,-117,8,4\n"
TABLE = HEADER + ROW * 50_000


def workbook():
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        archive.writestr("xl/worksheets/sheet1.xml", "<row/>" * 50_000)
    return content.getvalue()


FILES = {
    "plain": lambda: TABLE,
    "old Mac": lambda: TABLE.replace(b"\n", b"\r"),
    "gzip": lambda: gzip.compress(TABLE),
    "bz2": lambda: bz2.compress(TABLE),
    "xz": lambda: lzma.compress(TABLE),
    "JSON": lambda: b"[" + b"{}," * 100_000 + b"{}]",
    "QuakeML": lambda: b"<quakeml><a>" + b"<event/>" * 50_000 + b"</a></quakeml>",
    "other elements": lambda: b"<quakeml>" + b"<a/>" * 1_000_000,
    "xlsx": workbook,
    "Parquet": lambda: pd.read_csv(io.BytesIO(TABLE)).to_parquet(),
}


def limit(monkeypatch, kind, size):
    limits = {kind: (size, size)}
    unlimited = (resource.RLIM_INFINITY,) * 2
    monkeypatch.setattr(resource, "getrlimit", lambda asked: limits.get(asked, unlimited))


@pytest.mark.parametrize("kind", FILES)
def test_a_file_too_large_for_memory_is_refused(tmp_path, monkeypatch, kind):
    (tmp_path / "events").write_bytes(FILES[kind]())
    limit(monkeypatch, resource.RLIMIT_AS, 410_000_000)
    with pytest.raises(InputError, match=r"events is too large to read in the 0\.4 GB"):
        load_catalog(tmp_path / "events")


def test_windows_line_ends_count_once(tmp_path, monkeypatch):
    (tmp_path / "events").write_bytes(TABLE.replace(b"\n", b"\r\n"))
    limit(monkeypatch, resource.RLIMIT_AS, 430_000_000)
    assert load_catalog(tmp_path / "events").info.events


@pytest.mark.parametrize("start", [HEADER + ROW, b'{"a": "', b"<quakeml>"])
def test_an_enormous_line_is_refused(tmp_path, start):
    (tmp_path / "events").write_bytes(start + b"1" * 2**23)
    with pytest.raises(InputError, match="over a million characters"):
        load_catalog(tmp_path / "events")


@pytest.mark.parametrize("kind", [resource.RLIMIT_AS, resource.RLIMIT_DATA])
def test_a_ulimit_applies_to_each_process(monkeypatch, kind):
    limit(monkeypatch, kind, 1000)
    assert (machine.memory_bytes(), machine.memory_bytes(processes=3)) == (1000, 3000)
    assert machine.memory_bytes(processes=10**15) <= psutil.virtual_memory().total


def test_running_out_of_memory_is_one_line(capsys):
    with pytest.raises(SystemExit), reporting():
        raise MemoryError
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("error: out of memory; ")
