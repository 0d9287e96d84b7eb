"""What cannot be read safely is refused, with its place, its cause and its cure."""

import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from catalog import writers
from catalog.writers import assert_same, random_events

from gprl.catalog.files import delimited, opening
from gprl.core.errors import InputError

EVENTS = random_events()
CSV = writers.comcat_csv(EVENTS)
HEADER, *ROWS = CSV.splitlines(keepends=True)
IN_METRES = EVENTS.assign(depth=(EVENTS["depth"] * 1000).round())


def zipped(text):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("other.csv", text)
        archive.writestr("events.csv", text)
    return content.getvalue()


def two_sheets():
    with pd.ExcelWriter(content := io.BytesIO()) as book:
        for name in ("2018", "2019"):
            EVENTS.astype(str).to_excel(book, sheet_name=name)
    return content.getvalue()


REFUSALS = {
    "is empty": "\n",
    "holds no earthquakes, as it has no rows": HEADER,
    r"every row is left out: no magnitude \(12\)": EVENTS.assign(mag=None).to_csv(),
    "HTML page": "<!DOCTYPE html>\n<html><body>Not found</body></html>",
    "Git LFS": "version https://git-lfs.github.com/spec/v1\noid sha256:0\n",
    "is binary": bytes(range(256)) * 8,
    "no known catalog format": "a,b\n1,2\n",
    "no line names time": "a,b,c,d,e,f,g,h,i,j\n" + writers.zmap(EVENTS, ","),
    "zip archive": zipped(CSV),
    "several sheets": two_sheets(),
    "cut off or damaged": gzip.compress(CSV.encode())[:-20],
    "damaged or cut off": EVENTS.to_parquet()[:-20],
    "line 13: .*as if it were cut off": CSV[:-60],
    "JSON is cut off": writers.geojson(EVENTS)[:-9],
    "not GeoJSON": '{"error": "try later"}',
    "XML is cut off": writers.quakeml(EVENTS)[:-9],
    "not QuakeML": '<?xml version="1.0"?><kml/>',
    "entities, which are never expanded": (
        '<?xml version="1.0"?><!DOCTYPE q [<!ENTITY a "b">]><quakeml>&a;</quakeml>'
    ),
    "no magnitude column.*--columns mag=NAME": CSV.replace(",mag,", ",size,"),
    "ML or Mw could be the mag column": CSV.replace("mag,magType", "ML,Mw"),
    "no depth column.*fixed_depth_km": CSV.replace("depth", "z"),
    "look like metres.*depth_unit: m": writers.fdsn_text(IN_METRES),
    "small earthquakes.*look like metres": EVENTS.assign(depth=400, mag=0.5).to_csv(),
    "look like km.*depth_unit": writers.quakeml(EVENTS.assign(depth=0.029)),
    "look like heights": EVENTS.assign(depth=-EVENTS["depth"]).to_csv(),
    "no longitude column": CSV.replace("longitude", "Longitude (W)"),
    "N/S 'X' is not N or S": "time,lat,N/S,lon,E/W,depth,mag\n2020-01-01,33,X,70,W,10,4\n",
    "line 2: latitude .*swapped": CSV.replace("latitude,longitude", "longitude,latitude"),
    "is not a magnitude": EVENTS.assign(mag=45).to_csv(),
    "thousands separator": 'time,lat,lon,depth_m,mag\n2020-01-01,33.5,70,"1,234",4\n',
    "line 14: a second header": CSV + CSV.replace("depth,mag", "mag,depth"),
    "line 1: .*above the header": ROWS[0] + CSV,
    "stacks 2 catalogs": writers.pycsep(EVENTS)
    .replace("-1,\n", "0,\n", 1)
    .replace("-1,\n", "1,\n"),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals_are_one_line_and_name_the_file(read, message):
    with pytest.raises(InputError, match=f"events.dat.*{message}") as refusal:
        read(REFUSALS[message])
    assert "\n" not in str(refusal.value)


def test_each_setting_settles_its_doubt(read):
    assert_same(read(writers.fdsn_text(IN_METRES), depth_unit="m"), EVENTS)
    in_km = writers.quakeml(EVENTS.assign(depth=0.029))
    assert_same(read(in_km, depth_unit="km"), EVENTS.assign(depth=29.0))
    assert_same(read(CSV.replace("depth", "z"), fixed_depth_km=7), EVENTS.assign(depth=7.0))
    assert_same(read(CSV.replace("mag,magType", "ML,Mw"), columns={"mag": "ml"}), EVENTS)
    russian = CSV.replace("depth", "Глубина").replace("Cañón", "Каньон").encode("cp1251")
    assert_same(read(russian, columns={"depth": "Глубина"}, encoding="cp1251"), EVENTS)
    with pytest.raises(InputError, match="has no column 'Mw'"):
        read(CSV, columns={"mag": "Mw"})


@pytest.mark.parametrize("block", [100, 2**22])
@pytest.mark.parametrize("bad", ["1,2,3\n", ROWS[0].replace("Z,", "Z,about "), "x" + ROWS[0]])
def test_an_unreadable_row_is_named_by_its_line(read, monkeypatch, caplog, block, bad):
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", block)
    above = "Title\n\n" + HEADER + ROWS[0].replace(" of ", "\n") + "\n" + "".join(ROWS[1:5])
    text, line = above + bad + "".join(ROWS[5:]), above.count("\n") + 1
    with pytest.raises(InputError, match=f"line {line}: .*skip_unreadable"):
        read(text)
    catalog = read(text, skip_unreadable=True)
    assert_same(catalog, EVENTS)
    assert catalog.left_out == {"unreadable": 1}
    assert f"line {line}:" in caplog.text


@pytest.mark.parametrize(
    "content", [CSV, gzip.compress(CSV.encode()), EVENTS.to_parquet()], ids=type
)
def test_limits(read, monkeypatch, content):
    monkeypatch.setattr(opening, "MAX_ROWS", 11)
    with pytest.raises(InputError, match="over the limit of 11 rows"):
        read(content)
    monkeypatch.setattr(opening, "MAX_ROWS", 12)
    assert read(content).info.events == 12
    monkeypatch.setattr(opening, "MAX_BYTES", len(CSV) - 1)
    with pytest.raises(InputError, match=r"over the limit of .* GiB"):
        read(content)


@pytest.mark.parametrize(
    "write", [writers.comcat_csv, writers.zmap, writers.scedc, writers.geojson, writers.quakeml]
)
def test_random_damage_never_crashes_or_loses_rows_in_silence(read, write):
    random, content = np.random.default_rng(0), write(EVENTS).encode()
    for _ in range(25):
        at = random.integers(len(content))
        damaged = (
            content[:at] + bytes([random.choice(list(b'\0\n ",-.9e<|\xff'))]) + content[at + 1 :]
        )
        try:
            catalog = read(damaged)
        except InputError as refusal:
            assert "\n" not in str(refusal)
        else:
            assert catalog.info.events + sum(catalog.left_out.values()) == len(EVENTS), damaged
