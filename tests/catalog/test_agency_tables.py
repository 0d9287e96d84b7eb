"""The cells, headers and types that agencies write, and the messages about them."""

import json
import re
import shlex

import numpy as np
import pytest
from catalog.writers import QUANTITIES, assert_same, comcat_csv, iso, lines, random_events

from gprl.catalog.load import load_catalog
from gprl.cli.main import main
from gprl.core.errors import InputError

EVENTS = random_events()
TABLE = EVENTS[QUANTITIES]


def one_event(read, **cells):
    cells = {"time": "2020-01-01T10:00Z", "lat": 1, "lon": 2, "depth": 3, "mag": 4} | cells
    text = "\t".join(cells) + "\n" + "\t".join(map(str, cells.values())) + "\n"
    return read(text).events.iloc[0]


@pytest.mark.parametrize(
    ("column", "quantity", "cell", "expected"),
    [
        ("lat", "latitude", "35°03.0\u2032N", 35.05),
        ("lat", "latitude", "35º 30' 36\u2033 S", -35.51),
        ("lat", "latitude", "S0 30", -0.5),
        ("lat", "latitude", "-0:30:36", -0.51),
        ("lat", "latitude", "36N30,6", 36.51),
        ("lat", "latitude", "8.25 LS", -8.25),
        ("lon", "longitude", "120-30.0W", -120.5),
        ("lon", "longitude", "東経139度6分", 139.1),
        ("depth", "depth", "8 km", 8),
        ("depth", "depth", "8,5Km", 8.5),
        ("depth", "depth", "750 m", 0.75),
        ("mag", "mag", "3.1 ML", 3.1),
        ("mag", "mag", "Mw 6.2", 6.2),
        ("mag", "mag", "4.4[mb]", 4.4),
    ],
)
def test_spellings_of_numbers(read, column, quantity, cell, expected):
    assert one_event(read, **{column: cell})[quantity] == expected


@pytest.mark.parametrize(
    "cell",
    [{"lat": "35 75 N"}, {"lat": "35.2 E"}, {"lat": "-35 S"}, {"lon": "9-"}, {"depth": "5 mi"}],
    ids=str,
)
def test_cells_that_make_no_sense_are_refused(read, cell):
    with pytest.raises(InputError, match=r"line 2: .*is not a number"):
        one_event(read, **cell)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("lat,N/S,lon,E/W", "0.5,S,70.51,W"),
        ("lat_deg,lat_min,lon_deg,lon_min", "-0,30,-70,30.6"),
        ("lat,min,sec,NS,lon,min,sec,EW", "0,30,0,S,70,30,36,W"),
    ],
)
def test_an_angle_in_several_columns(read, header, cells):
    event = read(f"time,{header},depth,mag\n2020-01-01T10:00Z,{cells},5,3\n").events.iloc[0]
    assert (iso(event.time), event.latitude, event.longitude) == (
        "2020-01-01T10:00:00.000",
        -0.5,
        -70.51,
    )


@pytest.mark.parametrize("placeholder", ["-.-", "***", "n.d.", "unknown", "不明"])
def test_placeholders(read, placeholder):
    catalog = read(TABLE.assign(mag=[placeholder, *TABLE["mag"][1:]]).to_csv())
    assert_same(catalog, EVENTS[1:])
    assert catalog.left_out == {"no magnitude": 1}


@pytest.mark.parametrize("groups_in_header", [1, 2])
def test_ragged_magnitudes_as_the_isc_serves_them(read, groups_in_header):
    def row(e):
        groups = [f",ISC ,mb ,{e.mag}", ",NEIC ,MS ,1.0", ",GCMT ,Mw ,2.0"][: e.Index % 4]
        origin = f"{e.time:%Y-%m-%d,%H:%M:%S.%f},{e.latitude},{e.longitude},{e.depth}"
        return f"{e.Index},ke ,ISC ,{origin},TRUE" + "".join(groups)

    header = "EVENTID,TYPE,AUTHOR,DATE,TIME,LAT,LON,DEPTH,DEPFIX"
    top = ["DATA_TYPE EVENT_CATALOGUE", header + ",AUTHOR ,TYPE ,MAG" * groups_in_header]
    catalog = read(lines(top, EVENTS, row) + "\nSTOP\n")
    assert_same(catalog, EVENTS[EVENTS.index % 4 > 0])
    assert catalog.left_out == {"no magnitude": 3}


def test_a_listing_whose_place_names_have_any_number_of_words(read):
    def row(e):
        origin = f"{e.time:%Y.%m.%d %H:%M:%S.%f}  {e.latitude}  {e.longitude}  {e.depth}"
        return f"{origin}  -.-  {e.mag}  {'FAR ' * (e.Index % 4)}AWAY  quick"

    top = ["<html><pre>", "Tarih Saat Enlem(N) Boylam(E) Derinlik(km) MD ML Yer Kind of solution"]
    text = lines(top, EVENTS, row)
    assert_same(read(text, columns={"mag": "ML"}), EVENTS)
    with pytest.raises(InputError, match="line 3: "):  # a blank cell would shift the others
        read(text.replace("-.-", "", 1), columns={"mag": "MD"})


def test_a_listing_with_suffixes_set_apart_by_blanks(read):
    def row(e):
        time = e.time.tz_convert("Asia/Tokyo").strftime("%Y-%m-%d %H:%M:%S.%f JST")
        return f"{time}  {e.latitude} N  {-e.longitude} W  {e.depth} km  {e.mag}  FAR AWAY"

    assert_same(read(lines(["Date Time Lat Lon Depth Mag Area"], EVENTS, row)), EVENTS)


def test_zero_is_a_magnitude_only_among_its_neighbours(read, caplog):
    events = random_events(600)
    measured = events.assign(
        mag=(np.random.default_rng(0).exponential(0.43, 600) - 0.2).round(1) + 0
    )
    assert_same(read(measured.to_csv()), measured)
    assert not caplog.text
    for magnitudes in (measured["mag"] + 0.7, measured["mag"] + 3):
        sparse = events.assign(mag=magnitudes.round(1).where(events.index % 3 > 0, 0))
        assert_same(read(sparse.to_csv()), sparse[sparse["mag"] > 0])
    assert "not measured" in caplog.text and "200 of 600 rows are left out" in caplog.text


def test_a_fixed_depth_fills_the_blanks_that_otherwise_stay_unknown(read, caplog):
    blanks = TABLE.assign(depth=TABLE["depth"].where(TABLE.index < 4))
    assert_same(read(blanks.to_csv(), fixed_depth_km=10), blanks.fillna(10.0))
    assert not caplog.text
    assert_same(read(blanks.to_csv()), blanks)


@pytest.mark.parametrize(
    "option", [{"fixed_depth_km": 0}, {"date_order": "dmy"}, {"time_zone": "Asia/Tokyo"}], ids=str
)
def test_no_setting_is_ignored_in_silence(read, caplog, option):
    assert_same(read(TABLE.to_csv(), **option), EVENTS)
    load_catalog("bundled", option)
    assert (
        len(re.findall(rf"catalog_options.{next(iter(option))} .* has no effect", caplog.text)) == 2
    )


def test_types_are_left_out_or_kept_and_unknown_ones_are_reported(read, caplog):
    others = "other,volcanic tremor,lahar,bomb detonation,artillery strike,rocket impact,calving"
    types = [*others.split(","), "pyroclastic flow", "not locatable", "outside of network interest"]
    catalog = read(comcat_csv(EVENTS.assign(type=[*types, "induced earthquake", "rumble"])))
    assert_same(catalog, EVENTS[10:])
    assert catalog.left_out == {"not an earthquake": 8, "poorly located": 2}
    assert "unknown event types stay in as earthquakes: 'rumble' (1)\n" in caplog.text


@pytest.mark.parametrize("separator", [" ", ",", ";"])
@pytest.mark.parametrize("top", ["", "Events of 2018 to 2019\n", "a b c d e\n"])
def test_columns_by_position(read, top, separator):
    rows = TABLE.assign(time=TABLE["time"].map(iso)).iloc[:, ::-1]
    decimal = "," if separator == ";" else "."
    text = rows.to_csv(header=False, index=False, sep=separator, decimal=decimal)
    text = top.replace("a b c d e", separator.join("abcde")) + text
    with pytest.raises(InputError, match=rf"5: (e \()?{iso(EVENTS['time'][0])}.*--columns time=N"):
        read(text)
    columns = {"mag": 1, "depth": 2, "latitude": 3, "longitude": 4, "time": 5}
    assert_same(read(text, columns=columns), EVENTS)


@pytest.mark.parametrize(
    "table",
    [
        TABLE.rename(columns={"mag": "Magn. $(local), it's", "latitude": "GeoLat"}),
        TABLE.rename(columns={"depth": f"Depth (km, below {'very ' * 12}deep sea)"}).assign(
            **{"Depth (km, below ground)": 99}
        ),
        TABLE.rename(columns={"mag": "xM"}).assign(MD=0, ML=[3] + [0] * 11),
    ],
)
def test_the_suggested_flag_works_as_it_stands(read, tmp_path, capsys, table):
    with pytest.raises(InputError) as refusal:
        read(table.to_csv(index=False))
    assert all(name in str(refusal.value) for name in table.columns[3:] if name not in QUANTITIES)
    flags = shlex.split(re.search(r"\((--columns .*)\)", str(refusal.value))[1])
    main(["catalog", str(tmp_path / "events.dat"), *flags])
    assert json.loads(capsys.readouterr().out)["checksum"] == read(TABLE.to_csv()).info.checksum


def test_skipping_is_not_suggested_for_many_rows(read):
    with pytest.raises(InputError, match="50% of the rows") as refusal:
        read(TABLE.assign(depth=["deep", 5] * 6).to_csv())
    assert "skip_unreadable" not in str(refusal.value)


@pytest.mark.parametrize(
    ("encoding", "header"),
    [
        ("big5", "地震時間,經度,緯度,深度,規模"),
        ("cp932", "時刻,経度,緯度,深さ,M"),
        ("cp1251", "Время,Долгота,Широта,Глубина,Магнитуда"),
    ],
)
def test_a_garbled_header_names_the_encoding(read, encoding, header):
    content = TABLE.to_csv(index=False, header=header.split(",")).encode(encoding)
    with pytest.raises(InputError, match=r"garbled.*--encoding"):
        read(content)
    assert_same(read(content, encoding=encoding), EVENTS)
