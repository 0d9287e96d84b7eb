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
    assert catalog.events["time"].dt.day.tolist() == [1, 2, 3, 4, 10, 11]
    assert catalog.events["depth"].isna().tolist() == [False] * 4 + [True] * 2
    assert catalog.left_out == {
        "not an earthquake": 2,
        "no magnitude": 2,
        "impossible magnitude": 1,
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


@pytest.mark.parametrize("numbers", [range(36), range(10**6, 10**6 + 36), range(72, 0, -2)])
def test_exact_copies_go_although_each_has_its_own_row_number(read, caplog, numbers):
    assert_same(read(pd.concat([EVENTS] * 3).assign(id=numbers).to_csv(index=False)), EVENTS)
    assert "left out as copies (24)" in caplog.text


def test_an_agencys_numeric_ids_are_no_row_numbers(read):
    twins = pd.concat([EVENTS[:1], EVENTS[:1]]).assign(id=[38457511, 38457687])
    assert len(read(twins.to_csv(index=False)).events) == 2


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("first", ["id", "colour"])
def test_a_first_cell_that_begins_like_a_comment_keeps_its_row(read, caplog, separator, first):
    table = EVENTS[["time", "longitude", "latitude", "depth", "mag"]].copy()
    table["time"] = table["time"].map(pd.Timestamp.isoformat)
    table.insert(0, first, [f"{mark}a{n}" for n, mark in enumerate(["#", "%", "//", ""] * 3)])
    header, *rows = table.to_csv(index=False, sep=separator).splitlines()
    text = "\n".join([header, "# checked in 2020", *rows, f"# {rows[3]}".replace("20", "19", 1)])
    catalog = read(text)
    assert_same(catalog, EVENTS)
    assert catalog.left_out == {"commented out": 1}
    assert "9 rows begin with a comment mark (first on line 3), and are read" in caplog.text
    assert "1 row begins with a comment mark (first on line 15), and is left out" in caplog.text
    positions = dict(zip(table.columns[1:], "23456", strict=True))
    assert_same(read("\n".join(rows), columns=positions), EVENTS)


def test_a_mark_right_before_a_date_comments_its_row_out(read):
    table = EVENTS[["time", "longitude", "latitude", "depth", "mag"]]
    header, first, *rows = table.to_csv(index=False).splitlines()
    catalog = read("\n".join([header, *rows, f"#{first}"]))
    assert_same(catalog, EVENTS[1:])
    assert catalog.left_out == {"commented out": 1}


@pytest.mark.parametrize("placeholder", [0, -1])
@pytest.mark.parametrize("is_apart", [True, False])
def test_the_same_rows_give_the_same_events_as_a_download_a_file_or_many(
    serve, fetch, read, tmp_path, placeholder, is_apart
):
    """Only the last months have small events, which show that the value is a real magnitude."""
    events = random_events(90, start="2018-01-01", end="2019-12-31")
    events = events.assign(longitude=-117.0, latitude=35.0, mag=3.0)
    events.loc[:60:10, "mag"] = placeholder
    events.loc[80:, "mag"] = 3.0 if is_apart else 0.1
    expected = events[events["mag"] != placeholder] if is_apart else events
    (parts := tmp_path / "parts").mkdir()
    for start in (0, 30, 60):
        text = writers.comcat_csv(events[start : start + 30])
        (parts / f"{start}.csv").write_text(text, encoding="utf-8")
    assert_same(fetch(serve(events, cap=30)), expected)
    assert_same(read(writers.comcat_csv(events)), expected)
    assert_same(load_catalog(parts), expected)
