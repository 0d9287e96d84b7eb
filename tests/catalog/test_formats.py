"""Every format, and every way of saving it, gives the events that were written."""

import bz2
import gzip
import io
import lzma
import re

import pandas as pd
import pytest
from catalog import writers
from catalog.writers import QUANTITIES, assert_same, random_events

from gprl.catalog.files import delimited

EVENTS = random_events()
CSV = writers.comcat_csv(EVENTS)
HEADER, *ROWS = CSV.splitlines(keepends=True)
TABLE = pd.read_csv(io.StringIO(CSV))

FORMATS = {
    "comcat": writers.comcat_csv,
    "geojson": writers.geojson,
    "fdsn": writers.fdsn_text,
    "quakeml": writers.quakeml,
    "zmap": writers.zmap,
    "zmap with commas": lambda events: writers.zmap(events, ","),
    "zmap with spaces": lambda events: writers.zmap(events, "   "),
    "pycsep": writers.pycsep,
    "pycsep without header": lambda events: writers.pycsep(events, ()),
    "scedc": writers.scedc,
    "ncedc": writers.ncedc,
    "split dates": writers.split_dates,
}
SAVINGS = {
    "plain": str.encode,
    "gzip": lambda text: gzip.compress(text.encode()),
    "mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
}
DIALECTS = {
    "bzip2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode()),
    "JSON records": EVENTS.to_json(orient="records", date_format="iso", date_unit="us"),
    "UTF-16 without a mark": CSV.encode("utf-16-be"),
    "cp1252": CSV.encode("cp1252"),
    "cp1251": CSV.replace("Cañón", "Каньон").encode("cp1251"),
    "old Mac line ends": CSV.replace("\n", "\r"),
    "no last line end": CSV.rstrip(),
    "capitals": CSV.upper(),
    "decimal commas": TABLE.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": TABLE.to_csv(index=False, decimal=","),
    "tabs and an index": TABLE.to_csv(sep="\t"),
    "all quoted": TABLE.to_csv(index=False, quoting=1),
    "spaces and quotes": TABLE.to_csv(index=False, sep=" "),
    "space after commas": TABLE.to_csv(index=False, quoting=1).replace('","', '", "'),
    "reversed columns": TABLE.iloc[:, ::-1].to_csv(index=False),
    "title": "sep=,\nTime, latitude, longitude, depth and magnitude\n\n" + CSV,
    "units row": HEADER + "UTC,deg,deg,km,,,,,,\n" + "".join(ROWS),
    "empty rows": CSV.replace("\n", "\n\n,,,,,,,,,\n  \n"),
    "trailing commas": HEADER + "".join(ROWS).replace("\n", ",\n"),
    "joined files": "".join(f"\ufeffMy events\n{HEADER}{row}" for row in ROWS),
    "line break in a field": CSV.replace(" of ", "\nof\n"),
    "stray quotes": writers.fdsn_text(EVENTS).replace("|OFF", '|"OFF'),
    "separator in a place name": writers.fdsn_text(EVENTS).replace("OFF ", "OFF|"),
    "typographic minus": re.sub(r",-", ",\u2212", CSV),
    "hemispheres": re.sub(r"Z,([\d.]+),-([\d.]+)", r"Z,\1°N,\2 W", CSV),
    "0 to 360": TABLE.assign(longitude=(TABLE["longitude"] + 360).round(4)).to_csv(),
    "metres": TABLE.assign(depth=(TABLE["depth"] * 1000).round())
    .rename(columns={"depth": "Depth [m]"})
    .to_csv(),
    "note at the end": CSV + "Source: made up,,,,,,,,,\n",
    "names of two words": writers.scedc(EVENTS).replace("EVID", "Event ID\n" + 70 * "-"),
    "one name for date and time": writers.ncedc(EVENTS).replace(",", "  "),
    "title over ZMAP": "My events,,,,,,,,,\n" + writers.zmap(EVENTS, ","),
    "saved web page": f"<html><body>\n{writers.scedc(EVENTS)}</body></html>\n",
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", FORMATS)
def test_formats(read, name, saving):
    assert_same(read(SAVINGS[saving](FORMATS[name](EVENTS))), EVENTS)


@pytest.mark.parametrize("name", DIALECTS)
def test_dialects(read, name):
    catalog = read(DIALECTS[name])
    assert_same(catalog, EVENTS)
    assert not catalog.left_out


@pytest.mark.parametrize("name", ["line break in a field", "joined files", "stray quotes"])
@pytest.mark.parametrize("block", [70, 333])
def test_the_block_size_changes_nothing(read, monkeypatch, name, block):
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", block)
    assert_same(read(DIALECTS[name]), EVENTS)


@pytest.mark.parametrize("name", ["comcat", "geojson", "quakeml", "scedc"])
def test_blasts_are_left_out_of_every_format_with_types(read, name):
    catalog = read(FORMATS[name](EVENTS.assign(type=["quarry blast"] + 11 * ["earthquake"])))
    assert_same(catalog, EVENTS[1:])
    assert catalog.left_out == {"not an earthquake": 1}


@pytest.mark.parametrize(
    "table",
    [
        EVENTS,
        EVENTS.set_index("time"),
        EVENTS.astype(dict.fromkeys(QUANTITIES[1:], "float32") | {"type": "category"}),
        EVENTS.assign(time=EVENTS["time"].dt.tz_convert("Asia/Tokyo").dt.as_unit("ns")),
        EVENTS.assign(time=EVENTS["time"].astype("int64") // 1000),
        EVENTS.assign(date=EVENTS["time"].dt.date, time=EVENTS["time"].dt.time),
        EVENTS.rename(columns={"time": "date"}),
        TABLE.astype(str),
    ],
)
def test_parquet(read, table):
    assert_same(read(table.to_parquet()), EVENTS)


@pytest.mark.parametrize("date_apart", [False, True])
def test_a_workbook_with_a_title_and_a_sheet_of_notes(read, date_apart):
    times = EVENTS["time"].dt.tz_localize(None)
    table = EVENTS.assign(time=times)
    if date_apart:
        table = table.assign(date=times.dt.normalize(), time=times.dt.time)
    with pd.ExcelWriter(content := io.BytesIO()) as book:
        pd.DataFrame({"Notes": ["made up"]}).to_excel(book, sheet_name="Notes")
        table.to_excel(book, sheet_name="Events", startrow=3)
        book.sheets["Events"]["A1"] = "My events"
    assert_same(read(content.getvalue()), EVENTS)


def test_a_depth_property_beats_a_height_in_the_geometry(read):
    catalog = read(
        '{"type": "FeatureCollection", "features": [{"geometry": {"coordinates": [13, 42, -9]},'
        '"properties": {"time": "2020-01-02T03:04:05Z", "depth": 9, "mag": 3}}]}'
    )
    assert catalog.events["depth"].tolist() == [9]


@pytest.mark.parametrize("seed", range(4))
def test_events_anywhere_and_at_any_date_survive_every_format(read, seed):
    events = random_events(40, seed, "1700-01-01", "2030-01-01", 175 - 90 * seed, 20 * seed - 50)
    for write in FORMATS.values():
        assert_same(read(write(events)), events)
