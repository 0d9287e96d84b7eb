"""Which rows are left out, and how several files become one catalog."""

import pandas as pd
import pytest
from catalog import writers
from catalog.writers import assert_same, random_events

from gprl.catalog.load import load_catalog
from gprl.catalog.model import write_catalog
from gprl.core.errors import InputError

EVENTS = random_events()


def test_rows_are_counted_by_reason(read):
    catalog = read(
        "time,lat,lon,depth,mag,magType,type,status\n"
        "2020-01-01,35,-117,-1.5,-0.4,ml,Earthquake,\n"
        "2020-01-02,35,-117,5,2,ml,,\n"
        "2020-01-03,35,-117,5,2,ml,not reported,\n"
        "2020-01-04,35,-117,5,0,ml,induced or triggered event,\n"
        "2020-01-05,35,-117,5,2,ml,Quarry_Blast,\n"
        "2020-01-06,35,-117,5,2,ml,nuclear explosion,\n"
        "2020-01-07,35,-117,5,,ml,earthquake,\n"
        "2020-01-08,35,-117,5,0.00,Unk,earthquake,\n"
        "2020-01-09,35,-117,5,-9.99,ml,earthquake,\n"
        "2020-01-10,35,-117,NaN,2,ml,earthquake,\n"
        "2020-01-11,35,-117,-999,2,ml,earthquake,\n"
        "2020-01-12,,-117,5,2,ml,earthquake,\n"
        "2020-01-13,35,-117,5,2,ml,earthquake,deleted\n"
        "#2020-01-14,35,-117,5,2,ml,earthquake,\n"
        "2020-01-02,35,243,5,2,ml,,\n"
    )
    assert catalog.events["time"].dt.day.tolist() == [1, 2, 3, 4]
    assert catalog.left_out == {
        "not an earthquake": 2,
        "no magnitude": 2,
        "impossible magnitude": 1,
        "no depth": 2,
        "no time or location": 1,
        "deleted": 1,
        "commented out": 1,
        "duplicate": 1,
    }


def test_the_latest_revision_of_an_id_stays(read):
    catalog = read(
        "id,time,lat,lon,depth,mag,updated,type\n"
        "a,2020-01-01T00:00:01,35,-117,5,3.1,2020-03-01,\n"
        "a,2020-01-01T00:00:00,35,-117,5,3.0,2020-02-01,\n"
        "b,2020-01-02T00:00:00,35,-117,5,2.0,2020-02-01,\n"
        "b,2020-01-02T00:00:00,35,-117,5,2.0,2020-03-01,explosion\n"
    )
    assert catalog.events["mag"].tolist() == [3.1]
    assert catalog.left_out == {"duplicate": 2, "not an earthquake": 1}


def test_ids_that_are_row_numbers_or_placeholders_drop_nothing(read):
    assert_same(read(EVENTS.assign(id=[1, 2, 3] * 4).to_csv()), EVENTS)
    burst = random_events(start="2020-01-01T00:00", end="2020-01-01T00:03").assign(latitude=35.0)
    assert_same(read(burst.assign(id=-1).to_csv()), burst)


def test_equal_events_with_their_own_ids_both_stay(read):
    twins = pd.concat([EVENTS[:1], EVENTS[:1].assign(id="other")])
    assert_same(read(twins.to_csv()), twins)


def test_overlapping_files_of_any_format_make_one_catalog(tmp_path):
    folder = tmp_path / "my events"
    (folder / "older").mkdir(parents=True)
    (folder / "a.csv").write_text(writers.comcat_csv(EVENTS[:5]), encoding="utf-8")
    (folder / "older" / "b.zmap").write_text(writers.zmap(EVENTS[3:9]))
    (folder / "c.xml").write_text(writers.quakeml(EVENTS[8:].assign(id=list("wxyz"))))
    (folder / "none.csv").write_text(writers.comcat_csv(EVENTS[:0]))
    for clutter in ("README.md", ".DS_Store", "~$a.xlsx"):
        (folder / clutter).write_text("no catalog")
    catalog = load_catalog(folder)
    assert_same(catalog, EVENTS)
    assert (catalog.info.name, catalog.left_out) == ("my events", {"duplicate": 3})

    write_catalog(tmp_path / "saved.parquet", load_catalog(folder / "a.csv"))
    listed = load_catalog([folder / "c.xml", tmp_path / "saved.parquet", folder / "older"])
    assert listed.info.checksum == catalog.info.checksum


def test_a_depth_unit_for_one_file_does_not_shrink_another(tmp_path):
    EVENTS.to_csv(tmp_path / "km.csv")
    EVENTS.assign(depth=EVENTS["depth"] * 1000).to_csv(tmp_path / "metres.csv")
    with pytest.raises(InputError, match=r"km\.csv: depths look like km"):
        load_catalog(tmp_path, {"depth_unit": "m"})
