"""Catalogs that a notebook already holds."""

import subprocess
import sys

import pandas as pd
import pytest
from catalog import writers
from catalog.writers import QUANTITIES, assert_same, random_events

import gprl
from gprl.core.errors import InputError

EVENTS = random_events()
TIMES = EVENTS["time"].dt
TABLES = {
    "as it is": EVENTS,
    "time in a named index": EVENTS.set_index("time"),
    "time in an unnamed index": EVENTS.set_index("time").rename_axis(None),
    "time in both": EVENTS.set_index("time", drop=False),
    "an index of two levels": EVENTS.set_index(["id", "time"]),
    "a shuffled, repeated index": EVENTS.iloc[::-1].set_axis([7] * 12),
    "another zone": EVENTS.assign(time=TIMES.tz_convert("Asia/Tokyo")),
    "no zone, in nanoseconds": EVENTS.assign(time=TIMES.tz_localize(None).dt.as_unit("ns")),
    "times headed date": EVENTS.rename(columns={"time": "Date"}),
    "all text": EVENTS.astype(str),
    "Python objects": EVENTS.astype(object),
    "nullable types": EVENTS.convert_dtypes(),
    "Arrow types": EVENTS.convert_dtypes(dtype_backend="pyarrow"),
    "single precision": EVENTS.astype({"depth": "float32", "mag": "float32", "type": "category"}),
    "metres": EVENTS.assign(depth_m=(EVENTS["depth"] * 1000).round()).drop(columns="depth"),
    "lists beside": EVENTS.assign(picks=[[1, 2]] * 12),
    "SeismoStats' names": EVENTS.rename(columns={"mag": "magnitude", "type": "event_type"}).assign(
        magnitude_type="MLhc", magnitude_MLv=1.0
    ),
}


@pytest.mark.parametrize("kind", TABLES)
def test_a_dataframe_gives_its_events_and_is_left_as_it_was(kind):
    table = TABLES[kind].copy()
    assert_same(gprl.load_catalog(table), EVENTS)
    pd.testing.assert_frame_equal(table, TABLES[kind])


def test_a_dataframe_follows_the_rules_of_a_file(read):
    table = EVENTS.assign(type=["quarry blast", *[None] * 11], mag=[*[2.5] * 11, None])
    table = table.rename(columns={"depth": "z"})
    with pytest.raises(InputError, match=r"DataFrame has no depth column.*depth=z"):
        gprl.load_catalog(table)
    catalog = gprl.load_catalog(table, {"columns": {"depth": "z"}})
    from_file = read(table.to_csv(), columns={"depth": "z"})
    assert catalog.info.checksum == from_file.info.checksum
    assert catalog.left_out == from_file.left_out == {"no magnitude": 1, "not an earthquake": 1}


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (EVENTS[:0], "no rows"),
        (pd.DataFrame(), "no longitude"),
        (EVENTS.assign(mag=["big", *[1] * 11]), "DataFrame, row 1: mag 'big'"),
        ([EVENTS, EVENTS], "one DataFrame"),
        (EVENTS["mag"], "one DataFrame"),
        (EVENTS.to_numpy(), "one DataFrame"),
    ],
)
def test_what_is_no_catalog_is_refused_in_one_line(source, words):
    with pytest.raises(InputError, match=words) as refusal:
        gprl.load_catalog(source)
    assert "\n" not in str(refusal.value)


def test_an_obspy_catalog(tmp_path):
    obspy = pytest.importorskip("obspy")
    events = EVENTS.assign(type=["quarry blast", *["earthquake"] * 11])
    (tmp_path / "events.xml").write_text(writers.quakeml(events))
    catalog = obspy.read_events(tmp_path / "events.xml", format="QUAKEML")
    catalog.append(obspy.core.event.Event())
    loaded = gprl.load_catalog(catalog)
    assert_same(loaded, events[1:])
    assert loaded.left_out == {"no time or location": 1, "not an earthquake": 1}


def test_a_pycsep_catalog_and_the_json_that_it_writes(tmp_path):
    catalogs = pytest.importorskip("csep.core.catalogs")
    rows = EVENTS.assign(time=EVENTS["time"].to_numpy(dtype="M8[ms]").astype("int64"))
    rows = rows[["id", "time", "latitude", "longitude", "depth", "mag"]]
    catalog = catalogs.CSEPCatalog(data=list(rows.itertuples(index=False, name=None)))
    catalog.write_json(tmp_path / "events.json")
    for source in (catalog, tmp_path / "events.json"):
        assert_same(gprl.load_catalog(source), EVENTS)
    with pytest.raises(InputError, match="no rows"):
        gprl.load_catalog(catalogs.CSEPCatalog())


def test_neither_library_is_imported_for_a_dataframe(tmp_path):
    EVENTS.to_parquet(tmp_path / "events.parquet")
    code = (
        "import sys, gprl, pandas; gprl.load_catalog(pandas.read_parquet('events.parquet')); "
        "sys.exit(bool({'obspy', 'csep'} & set(sys.modules)))"
    )
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True)


def test_every_function_takes_a_table_or_a_path(bundled, tmp_path):
    table = bundled.events[QUANTITIES].query("35 <= latitude < 36 and -118 <= longitude < -117")
    table.to_csv(tmp_path / "events.csv", index=False)
    box, small = [-118, -117, 35, 36, 0, 15], {"population": 30, "generations": 1}
    results = [
        (
            gprl.predict(source, box, "2019-08").summary["cost"],
            gprl.train(source, box, "2019-08", training=small).rule.parameters.tolist(),
            gprl.forecast(source, box, "2019-08", model="uniform").cells.to_dict(),
        )
        for source in (gprl.load_catalog(table), table, str(tmp_path / "events.csv"))
    ]
    assert results[0] == results[1] == results[2]
